/* Shapes are drawn into a mask, through which Cairo then paints. A stroke gives each pixel the greatest coverage of any
 * segment, by its distance. */
#include "plot/drawing/raster.h"

#include <math.h>

enum { MOST_DASHES = 8 };

#define WIDEST 8.0 /* pixels; beyond that there is no gain */

typedef struct {
    cairo_surface_t *surface;
    cairo_matrix_t matrix;
    SxPoint2 corner; /* in the target */
    guint8 *pixels;
    int width, height, stride;
    float reach; /* from the line's middle to where coverage ends */
    float peak;  /* below 1 for a line thinner than a pixel */
} Mask;

/* Steps along u, which must be the longer direction. The strides say which way that runs in the mask. */
static void cover(const Mask *mask, SxPoint2 a, SxPoint2 b, int length, int breadth, int along, int across)
{
    const float du = (float)(b.u - a.u), dv = (float)(b.v - a.v), squared = du * du + dv * dv,
                inverse = squared > 0 ? 1 / squared : 0;
    const float slope = du != 0 ? dv / du : 0, spread = mask->reach * sqrtf(1 + slope * slope);
    const int first = MAX(0, (int)(MIN(a.u, b.u) - (double)mask->reach + 0.5)),
              last = MIN(length - 1, (int)(MAX(a.u, b.u) + (double)mask->reach - 0.5));
    for (int i = first; i <= last; i++) {
        const float u = (float)i + 0.5F - (float)a.u, middle = (float)a.v + slope * u;
        const int top = MIN(breadth - 1, (int)(middle + spread - 0.5F));
        for (int j = MAX(0, (int)(middle - spread + 0.5F)); j <= top; j++) {
            const float v = (float)j + 0.5F - (float)a.v, free_share = (u * du + v * dv) * inverse,
                        share = CLAMP(free_share, 0, 1);
            const float gap_u = u - share * du, gap_v = v - share * dv,
                        coverage = mask->reach - sqrtf(gap_u * gap_u + gap_v * gap_v);
            const int value = (int)(255 * MIN(coverage, mask->peak));
            guint8 *pixel = mask->pixels + i * along + j * across;
            *pixel = (guint8)MAX(*pixel, value);
        }
    }
}

/* A thin line's joins cannot be seen, so the distance to the endless line serves, which needs no square root. */
static void cover_thinly(const Mask *mask, SxPoint2 a, SxPoint2 b, int length, int breadth, int along, int across)
{
    const float slope = b.u != a.u ? (float)((b.v - a.v) / (b.u - a.u)) : 0, secant = sqrtf(1 + slope * slope);
    const float spread = mask->reach * secant, fade = 255 / secant, peak = 255 * mask->peak;
    const int first = MAX(0, (int)(MIN(a.u, b.u) + 0.2)), last = MIN(length - 1, (int)(MAX(a.u, b.u) - 0.2));
    const float offset = (float)a.v + slope * (0.5F - (float)a.u) - 0.5F;
    for (int i = first; i <= last; i++) {
        const float middle = offset + slope * (float)i;
        const int top = CLAMP((int)middle - 1, 0, breadth - 4);
        guint8 *pixel = mask->pixels + i * along + top * across;
        for (int j = 0; j < 4; j++, pixel += across) {
            const float coverage = (spread - fabsf((float)(top + j) - middle)) * fade;
            const int value = (int)MIN(coverage, peak);
            *pixel = (guint8)MAX(*pixel, value);
        }
    }
}

static void cover_segment(const Mask *mask, SxPoint2 a, SxPoint2 b)
{
    const bool thin = mask->reach < 1.4F;
    if (fabs(b.u - a.u) >= fabs(b.v - a.v))
        (thin ? cover_thinly : cover)(mask, a, b, mask->width, mask->height, 1, mask->stride);
    else
        (thin ? cover_thinly : cover)(mask, (SxPoint2){a.v, a.u}, (SxPoint2){b.v, b.u}, mask->height, mask->width,
                                      mask->stride, 1);
}

typedef struct {
    double lengths[MOST_DASHES];
    int count, index;
    double left; /* of the present dash or gap */
} Dashes;

static void cover_dashes(const Mask *mask, Dashes *dashes, SxPoint2 a, SxPoint2 b)
{
    const double length = hypot(b.u - a.u, b.v - a.v);
    for (double done = 0; done < length;) {
        const double end = fmin(length, done + dashes->left);
        if (dashes->index % 2 == 0)
            cover_segment(mask, sx_point2_between(a, b, done / length), sx_point2_between(a, b, end / length));
        dashes->left -= end - done;
        done = end;
        if (dashes->left < 1e-6)
            dashes->left = dashes->lengths[dashes->index = (dashes->index + 1) % dashes->count];
    }
}

/* The ends come out round, so dashes are shortened to match Cairo's square ones. */
static Dashes read_dashes(cairo_t *cr, double scale, double width)
{
    Dashes dashes = {.count = cairo_get_dash_count(cr)};
    cairo_get_dash(cr, dashes.lengths, NULL);
    for (int k = 0; k < dashes.count; k++)
        dashes.lengths[k] = fmax(dashes.lengths[k] * scale + (k % 2 ? 0.8 : -0.8) * width, 0.1);
    dashes.left = dashes.lengths[0];
    return dashes;
}

/* The scale of the transformation, or 0 unless the target is an image and it only scales and shifts. */
static double scale_of_image(cairo_t *cr)
{
    cairo_matrix_t matrix;
    cairo_get_matrix(cr, &matrix);
    const bool is_plain = matrix.xy == 0 && matrix.yx == 0 && matrix.yy == matrix.xx && matrix.xx > 0;
    return is_plain && cairo_surface_get_type(cairo_get_group_target(cr)) == CAIRO_SURFACE_TYPE_IMAGE ? matrix.xx : 0;
}

/* An empty mask round some points, with a margin in pixels. Its pixels are NULL if there are no points. */
static Mask begin_mask(cairo_t *cr, const SxPoint2 *points, guint count, double margin)
{
    SxPoint2 low = {INFINITY, INFINITY}, high = {-INFINITY, -INFINITY};
    for (guint k = 0; k < count; k++)
        if (!isnan(points[k].u)) {
            low = (SxPoint2){MIN(low.u, points[k].u), MIN(low.v, points[k].v)};
            high = (SxPoint2){MAX(high.u, points[k].u), MAX(high.v, points[k].v)};
        }
    Mask mask = {0};
    if (low.u > high.u)
        return mask;
    cairo_get_matrix(cr, &mask.matrix);
    const double scale = mask.matrix.xx;
    mask.corner = (SxPoint2){floor(low.u * scale + mask.matrix.x0 - margin) - 1,
                             floor(low.v * scale + mask.matrix.y0 - margin) - 1};
    mask.width = (int)((high.u - low.u) * scale + 2 * margin) + 4;
    mask.height = (int)((high.v - low.v) * scale + 2 * margin) + 4;
    mask.surface = cairo_image_surface_create(CAIRO_FORMAT_A8, mask.width, mask.height);
    mask.pixels = cairo_image_surface_get_data(mask.surface);
    mask.stride = cairo_image_surface_get_stride(mask.surface);
    return mask;
}

static SxPoint2 place_in(const Mask *mask, SxPoint2 point)
{
    return (SxPoint2){point.u * mask->matrix.xx + mask->matrix.x0 - mask->corner.u,
                      point.v * mask->matrix.xx + mask->matrix.y0 - mask->corner.v};
}

static void paint_through(const Mask *mask, cairo_t *cr)
{
    if (!mask->surface)
        return;
    cairo_surface_mark_dirty(mask->surface);
    cairo_identity_matrix(cr);
    cairo_mask_surface(cr, mask->surface, mask->corner.u, mask->corner.v);
    cairo_set_matrix(cr, &mask->matrix);
    cairo_surface_destroy(mask->surface);
}

bool sx_raster_stroke(cairo_t *cr, const SxPoint2 *points, guint count)
{
    const double scale = scale_of_image(cr), width = cairo_get_line_width(cr) * scale;
    if (!(width > 0 && width < WIDEST) || cairo_get_dash_count(cr) > MOST_DASHES)
        return false;
    Mask mask = begin_mask(cr, points, count, width);
    mask.reach = (float)(width / 2 + 0.5);
    mask.peak = (float)fmin(width, 1);
    const Dashes start = read_dashes(cr, scale, width);
    Dashes dashes = start;
    for (guint k = 1; k < count && mask.pixels; k++) {
        const SxPoint2 a = place_in(&mask, points[k - 1]), b = place_in(&mask, points[k]);
        if (isnan(a.u) || isnan(b.u))
            dashes = start;
        else if (dashes.count)
            cover_dashes(&mask, &dashes, a, b);
        else
            cover_segment(&mask, a, b);
    }
    paint_through(&mask, cr);
    return true;
}

/*
 * Notes, for each row that an edge passes, how the area to its right changes from one pixel to the next. The sums along
 * a row are then a polygon's coverage, with the sign of its winding.
 */
static void add_edge(float *changes, int width, SxPoint2 a, SxPoint2 b)
{
    if (a.v == b.v)
        return;
    const SxPoint2 top = a.v < b.v ? a : b, bottom = a.v < b.v ? b : a;
    const double sign = a.v < b.v ? 1 : -1, slope = (bottom.u - top.u) / (bottom.v - top.v);
    for (int row = (int)top.v; row < bottom.v; row++) {
        const double from = MAX(row, top.v), to = MIN(row + 1, bottom.v), height = sign * (to - from);
        const double first = top.u + slope * (from - top.v), last = top.u + slope * (to - top.v),
                     left = MIN(first, last), right = MAX(first, last);
        const double per_width = (int)left < (int)right ? 1 / (right - left) : 0;
        for (int column = (int)left; column <= (int)right; column++) {
            const double enter = MAX(column, left), leave = MIN(column + 1, right);
            const double part = per_width > 0 ? height * (leave - enter) * per_width : height,
                         beyond = (enter + leave) / 2 - column;
            changes[row * width + column] += (float)(part * (1 - beyond));
            changes[row * width + column + 1] += (float)(part * beyond);
        }
    }
}

static void cover_polygon(const Mask *mask, const SxPoint2 *corners, int count, GArray *scratch)
{
    SxPoint2 low = {INFINITY, INFINITY}, high = {0, 0};
    for (int k = 0; k < count; k++) {
        const SxPoint2 at = place_in(mask, corners[k]);
        low = (SxPoint2){MIN(low.u, at.u), MIN(low.v, at.v)};
        high = (SxPoint2){MAX(high.u, at.u), MAX(high.v, at.v)};
    }
    const int left = (int)low.u, top = (int)low.v, width = (int)high.u - left + 3, height = (int)high.v - top + 1;
    g_array_set_size(g_array_set_size(scratch, 0), (guint)(width * height));
    float *changes = &g_array_index(scratch, float, 0);
    for (int k = 0; k < count; k++) {
        const SxPoint2 a = place_in(mask, corners[k]), b = place_in(mask, corners[(k + 1) % count]);
        add_edge(changes, width, (SxPoint2){a.u - left, a.v - top}, (SxPoint2){b.u - left, b.v - top});
    }
    for (int row = 0; row < height; row++) {
        guint8 *pixels = mask->pixels + (top + row) * mask->stride + left;
        float coverage = 0;
        for (int column = 0; column < width - 2; column++) {
            coverage += changes[row * width + column];
            const int value = pixels[column] + (int)(255 * fabsf(coverage) + 0.5F);
            pixels[column] = (guint8)MIN(value, 255);
        }
    }
}

bool sx_raster_fill(cairo_t *cr, const SxPoint2 *points, guint count, int corners)
{
    if (scale_of_image(cr) == 0)
        return false;
    const Mask mask = begin_mask(cr, points, count, 0);
    g_autoptr(GArray) scratch = g_array_new(FALSE, TRUE, sizeof(float));
    for (guint k = 0; k < count && mask.pixels; k += (guint)corners)
        cover_polygon(&mask, points + k, corners, scratch);
    paint_through(&mask, cr);
    return true;
}
