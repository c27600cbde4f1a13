#include "plot/drawing/texture.h"

#include <math.h>

/* The distances between lines, between the dots of a row, and between rows. */
enum { HATCH = 9, DOTS = 6, ROWS = 5 };

double sx_pixels_per_unit(cairo_t *cr)
{
    if (cairo_surface_get_type(cairo_get_group_target(cr)) != CAIRO_SURFACE_TYPE_IMAGE)
        return 0;
    double scale = 1, ignored = 0, device = 1;
    cairo_user_to_device_distance(cr, &scale, &ignored);
    cairo_surface_get_device_scale(cairo_get_group_target(cr), &device, &ignored);
    return fabs(scale * device);
}

/* Over all that the clip leaves. */
static void draw_texture(cairo_t *cr, const SxStyle *style, SxTexture texture)
{
    double left, top, right, bottom;
    cairo_clip_extents(cr, &left, &top, &right, &bottom);
    sx_use_pen(cr, (SxPen){sx_colour_mix(style->paper, style->field, texture == SX_TEXTURE_HATCHED ? 0.36 : 0.7), 1,
                           SX_SOLID});
    for (int sum = (int)((left + top) / HATCH) * HATCH; texture == SX_TEXTURE_HATCHED && sum < right + bottom + 1;
         sum += HATCH) {
        cairo_move_to(cr, sum - top + 1, top - 1);
        cairo_line_to(cr, sum - bottom - 1, bottom + 1);
    }
    for (int y = (int)(top / ROWS) * ROWS; texture == SX_TEXTURE_STIPPLED && y < bottom; y += ROWS) {
        cairo_move_to(cr, (floor(left / DOTS) - y % 2 / 2.0) * DOTS, y + 0.5);
        cairo_line_to(cr, right, y + 0.5);
    }
    if (texture == SX_TEXTURE_STIPPLED)
        cairo_set_dash(cr, (double[]){1, DOTS - 1}, 2, 0);
    cairo_stroke(cr); /* once, since an SVG repeats the clip for each stroke */
}

/* One fill with a tile of whole pixels is many times faster than lines through a clip. */
static void fill_with_tiles(cairo_t *cr, const SxStyle *style, SxColour colour, SxTexture texture, double scale)
{
    const double width = texture == SX_TEXTURE_HATCHED ? HATCH : DOTS,
                 height = texture == SX_TEXTURE_HATCHED ? HATCH : 2 * ROWS;
    const double columns = fmax(round(width * scale), 1), rows = fmax(round(height * scale), 1);
    cairo_surface_t *tile = cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)columns, (int)rows);
    cairo_t *inside = cairo_create(tile);
    sx_use_colour(inside, colour, 1);
    cairo_paint(inside);
    cairo_scale(inside, columns / width, rows / height);
    draw_texture(inside, style, texture);
    cairo_destroy(inside);
    cairo_scale(cr, 1 / scale, 1 / scale);
    cairo_set_source_surface(cr, tile, 0, 0);
    cairo_pattern_set_extend(cairo_get_source(cr), CAIRO_EXTEND_REPEAT);
    cairo_pattern_set_filter(cairo_get_source(cr), CAIRO_FILTER_NEAREST);
    cairo_fill(cr);
    cairo_surface_destroy(tile);
}

void sx_fill_textured(cairo_t *cr, const SxStyle *style, SxColour colour, SxTexture texture)
{
    const double scale = sx_pixels_per_unit(cr);
    sx_use_colour(cr, colour, 1);
    cairo_save(cr);
    if (texture == SX_TEXTURE_PLAIN) {
        cairo_fill(cr);
    } else if (scale > 0) {
        fill_with_tiles(cr, style, colour, texture, scale);
    } else {
        cairo_fill_preserve(cr);
        cairo_clip(cr);
        draw_texture(cr, style, texture);
    }
    cairo_restore(cr);
}
