#include "plot/drawing/dots.h"

#include "plot/drawing/ink.h"
#include "plot/drawing/texture.h"

#include <math.h>

/* So many dots are drawn one by one: on an image, and in a vector format. */
enum { FEW_DOTS = 250, MOST_VECTORS = 5000 };

/* Pixels to a unit in a vector format, and at most on a side. */
enum { VECTOR_SCALE = 3, MOST_PIXELS = 5000 };

/* The density of a dot's ink, and that beyond which a pixel is opaque. */
#define DOT_DENSITY 2.5F
#define OPAQUE 6
#define STUB 0.02
enum { SHADES = 256 };

SxFilm sx_film_new(const SxFrame *frame, cairo_t *cr)
{
    const double scale = sx_pixels_per_unit(cr);
    SxFilm self = {frame->area, scale > 0 ? scale : VECTOR_SCALE};
    self.scale = fmin(self.scale, MOST_PIXELS / fmax(frame->area.width, frame->area.height));
    /* On whole pixels, where it needs no resampling. */
    self.area.x = floor(frame->area.x * self.scale) / self.scale;
    self.area.y = floor(frame->area.y * self.scale) / self.scale;
    self.width = (int)ceil(frame->area.width * self.scale) + 1;
    self.height = (int)ceil(frame->area.height * self.scale) + 1;
    self.densities = g_new0(float, (size_t)self.width *(size_t)self.height);
    return self;
}

void sx_film_finish(SxFilm *self, cairo_t *cr, SxColour colour)
{
    guint32 shades[SHADES];
    for (int k = 0; k < SHADES; k++) {
        const double opacity = k + 1 < SHADES ? 1 - exp(-(double)k * OPAQUE / SHADES) : 1;
        shades[k] = (guint32)lround(255 * opacity) << 24 | sx_colour_mix(0, colour, opacity);
    }
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, self->width, self->height);
    guint32 *pixels = (guint32 *)(gpointer)cairo_image_surface_get_data(image);
    for (size_t k = 0; pixels && k < (size_t)self->width * (size_t)self->height; k++)
        pixels[k] = shades[(int)MIN(self->densities[k] * ((float)SHADES / OPAQUE), SHADES - 1)];
    cairo_surface_mark_dirty(image);
    cairo_save(cr);
    cairo_translate(cr, self->area.x, self->area.y);
    cairo_scale(cr, 1 / self->scale, 1 / self->scale);
    cairo_set_source_surface(cr, image, 0, 0);
    cairo_paint(cr);
    cairo_restore(cr);
    cairo_surface_destroy(image);
    g_clear_pointer(&self->densities, g_free);
}

static void add_dot(const SxFilm *self, SxPoint2 at, double radius)
{
    const double x = (at.u - self->area.x) * self->scale, y = (at.v - self->area.y) * self->scale,
                 reach = radius * self->scale + 0.5;
    const int right = MIN((int)(x + reach), self->width - 1), bottom = MIN((int)(y + reach), self->height - 1);
    for (int row = MAX((int)(y - reach), 0); row <= bottom; row++)
        for (int column = MAX((int)(x - reach), 0); column <= right; column++) {
            const double across = column + 0.5 - x, down = row + 0.5 - y,
                         cover = reach - sqrt(across * across + down * down);
            if (cover > 0)
                self->densities[(size_t)row * (size_t)self->width + (size_t)column] +=
                    DOT_DENSITY * (float)MIN(cover * cover, 1);
        }
}

void sx_dots_draw(const SxFrame *frame, cairo_t *cr, SxColour colour, double radius, const GArray *points)
{
    if (!sx_ink_note(cr, (const SxPoint2 *)(gconstpointer)points->data, points->len, radius))
        return;
    const bool is_on_image = sx_pixels_per_unit(cr) > 0,
               has_film = points->len > (is_on_image ? FEW_DOTS : MOST_VECTORS);
    SxFilm film = has_film ? sx_film_new(frame, cr) : (SxFilm){0};
    cairo_save(cr);
    sx_use_colour(cr, colour, 1);
    cairo_set_line_width(cr, 2 * radius);
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    cairo_set_dash(cr, NULL, 0, 0);
    for (guint k = 0; k < points->len; k++) {
        const SxPoint2 at = g_array_index(points, SxPoint2, k);
        if (!sx_frame_has(frame, at, radius))
            continue;
        if (has_film) {
            add_dot(&film, at, radius);
        } else if (is_on_image) {
            cairo_arc(cr, at.u, at.v, radius, 0, 2 * G_PI);
            cairo_fill(cr);
        } else {
            /* A round stub takes an eighth of the text that a circle does in SVG. */
            cairo_move_to(cr, at.u, at.v);
            cairo_rel_line_to(cr, STUB, 0);
        }
    }
    cairo_stroke(cr);
    cairo_restore(cr);
    if (has_film)
        sx_film_finish(&film, cr, colour);
}

void sx_dots_add_path(GArray *points, const SxFrame *frame, const SxPath *path, int first, const int *columns)
{
    const double across = frame->turns[0] / sx_range_span(frame->across) * frame->area.width;
    for (int k = first; k < path->count; k++) {
        const SxPoint2 at =
            sx_frame_state_point(frame, sx_path_state(path, k)[columns[0]], sx_path_state(path, k)[columns[1]]);

        if (!sx_frame_has(frame, at, 1))
            continue;
        g_array_append_val(points, at);
        /* A window of more than a turn shows it again. */
        for (int side = -1; side <= 1 && across > frame->area.width / 16; side += 2)
            for (int turns = side; sx_frame_has(frame, (SxPoint2){at.u + turns * across, at.v}, 1); turns += side)
                g_array_append_vals(points, &(SxPoint2){at.u + turns * across, at.v}, 1);
    }
}

double sx_dots_radius(guint count)
{
    return CLAMP(5.5 / pow(count + 1, 0.25), 0.45, 2.4);
}
