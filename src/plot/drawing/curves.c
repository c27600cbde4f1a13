#include "plot/drawing/curves.h"

#include "plot/drawing/ink.h"
#include "plot/drawing/raster.h"

#include <stdlib.h>

enum { MOST_HEADS = 5, SHORT_CURVE = 60, PIECES_IN_TURN = 180, MOST_COPIES = 16 };

#define THINNING 0.15
#define OVERHANG 6.0 /* runs are cut this far outside the frame, beyond the reach of any pen */
#define HEAD_CLEARANCE 26.0
#define BORDER 2.0
#define SHORTEST_NAMED 24.0

SxCurve *sx_curve_new(void)
{
    return g_array_new(FALSE, FALSE, sizeof(SxPoint2));
}

static void end_run(SxCurve *self, guint *first)
{
    if (self->len == *first)
        return;
    g_array_set_size(self,
                     *first + sx_polyline_thin(&g_array_index(self, SxPoint2, *first), self->len - *first, THINNING));
    g_array_append_vals(self, &(SxPoint2){NAN, NAN}, 1);
    *first = self->len;
}

void sx_curve_add_points(SxCurve *self, const SxFrame *frame, const SxPoint2 *points, int count)
{
    const SxRectangle area = frame->area;
    const SxPoint2 low = {area.x - OVERHANG, area.y - OVERHANG},
                   high = {area.x + area.width + OVERHANG, area.y + area.height + OVERHANG};
    guint first = self->len;
    for (int k = 1; k < count; k++) {
        double enter = 0, leave = 1;
        const SxPoint2 a = points[k - 1], b = points[k];
        const bool seen = (sx_frame_has(frame, a, OVERHANG) && sx_frame_has(frame, b, OVERHANG)) ||
                          sx_segment_clip(a, b, low, high, &enter, &leave);
        const SxPoint2 ends[] = {sx_point2_between(a, b, enter), sx_point2_between(a, b, leave)};
        if (seen)
            g_array_append_vals(self, self->len == first ? ends : ends + 1, self->len == first ? 2 : 1);
        if (!seen || leave < 1)
            end_run(self, &first);
    }
    end_run(self, &first);
}

/* Only an orbit has times. */
static bool jumps_at(const SxPath *path, int row)
{
    return row > 0 && sx_path_time(path, row) == sx_path_time(path, row - 1) &&
           sx_path_time(path, 0) != sx_path_time(path, path->count - 1);
}

static void add_point(GArray *points, SxPoint2 point)
{
    g_array_append_val(points, point);
}

/* Along an arc, which goes the short way round. */
static void add_polar_step(GArray *points, const SxFrame *frame, SxPoint2 from, SxPoint2 to)
{
    const double turns = remainder(to.v - from.v, frame->turns[1]) / frame->turns[1];
    const int pieces = isnan(turns) ? 1 : 1 + (int)(fabs(turns) * PIECES_IN_TURN);
    for (int k = pieces - 1; k >= 0; k--)
        add_point(points, sx_frame_state_point(frame, to.u - (k ? (to.u - from.u) * k / pieces : 0),
                                               to.v - (k ? turns * frame->turns[1] * k / pieces : 0)));
}

/* What takes the angles of a point to one copy of the turn that begins at the frame's corner. */
static SxPoint2 shift_of(const SxFrame *frame, SxPoint2 point, SxPoint2 copy)
{
    const double *turns = frame->turns;
    return (SxPoint2){turns[0] > 0 ? turns[0] * (copy.u - floor((point.u - frame->across.low) / turns[0])) : 0,
                      turns[1] > 0 ? turns[1] * (copy.v - floor((point.v - frame->up.low) / turns[1])) : 0};
}

/* A step over the end of a turn is drawn on both sides. */
static void add_step(GArray *points, const SxFrame *frame, SxPoint2 from, SxPoint2 to, SxPoint2 copy)
{
    const SxPoint2 old = shift_of(frame, from, copy), shift = shift_of(frame, to, copy);
    if (old.u != shift.u || old.v != shift.v) {
        add_point(points, sx_frame_point(frame, to.u + old.u, to.v + old.v));
        add_point(points, (SxPoint2){NAN, NAN});
        add_point(points, sx_frame_point(frame, from.u + shift.u, from.v + shift.v));
    }
    add_point(points, sx_frame_point(frame, to.u + shift.u, to.v + shift.v));
}

static int count_copies(const SxFrame *frame, int axis)
{
    const double span = sx_range_span(axis == 0 ? frame->across : frame->up);
    return frame->turns[axis] > 0 && frame->kind != SX_FRAME_POLAR
               ? (int)CLAMP(ceil(span / frame->turns[axis] - 1e-9), 1, MOST_COPIES)
               : 1;
}

static void add_path(SxCurve *self, const SxFrame *frame, const SxPath *path, const int *columns, bool only_jumps)
{
    g_autoptr(GArray) points = g_array_sized_new(FALSE, FALSE, sizeof(SxPoint2), (guint)path->count);
    const int across = count_copies(frame, 0);
    for (div_t copy = {0, 0}; copy.quot < count_copies(frame, 1);
         copy = div(copy.quot * across + copy.rem + 1, across)) {
        SxPoint2 last = {NAN, NAN};
        for (int k = 0; k < path->count; k++) {
            const SxPoint2 point = {sx_path_state(path, k)[columns[0]], sx_path_state(path, k)[columns[1]]};
            if (k == 0 || jumps_at(path, k) != only_jumps) {
                add_point(points, (SxPoint2){NAN, NAN});
                last = point;
            }
            if (frame->kind == SX_FRAME_POLAR)
                add_polar_step(points, frame, last, point);
            else
                add_step(points, frame, last, point, (SxPoint2){copy.rem, copy.quot});
            last = point;
        }
    }
    sx_curve_add_points(self, frame, &g_array_index(points, SxPoint2, 0), (int)points->len);
}

void sx_curve_add_path(SxCurve *self, const SxFrame *frame, const SxPath *path, int across, int up)
{
    add_path(self, frame, path, (int[]){across, up}, false);
}

void sx_curve_add_rough_path(SxCurve *self, const SxFrame *frame, const SxPath *path, const int *columns,
                             double spacing)
{
    g_autoptr(SxPath) rough = sx_path_new(2);
    SxPoint2 last = {NAN, NAN};
    for (int k = 0; k < path->count; k++) {
        const double values[] = {sx_path_state(path, k)[columns[0]], sx_path_state(path, k)[columns[1]]};
        const SxPoint2 at = sx_frame_state_point(frame, values[0], values[1]);
        if (fabs(at.u - last.u) + fabs(at.v - last.v) < 2 * spacing && k + 1 < path->count && !jumps_at(path, k) &&
            !jumps_at(path, k + 1))
            continue;
        sx_path_add(rough, sx_path_time(path, k), values);
        last = at;
    }
    sx_curve_add_path(self, frame, rough, 0, 1);
}

bool sx_jumps_stroke(const SxFrame *frame, const SxPath *path, int across, int up, cairo_t *cr, SxPen pen)
{
    int row = 0;
    while (row < path->count &&
           !(jumps_at(path, row) && !isnan(sx_path_state(path, row)[up] + sx_path_state(path, row - 1)[up])))
        row++;
    if (row == path->count)
        return false;
    g_autoptr(GArray) curve = sx_curve_new();
    add_path(curve, frame, path, (int[]){across, up}, true);
    sx_curve_stroke(curve, cr, (SxPen){pen.colour, pen.width, SX_DOTTED});
    return curve->len > 0;
}

void sx_curve_stroke(const SxCurve *self, cairo_t *cr, SxPen pen)
{
    sx_use_pen(cr, pen);
    if (!sx_ink_note(cr, (const SxPoint2 *)(gconstpointer)self->data, self->len, 0))
        return;
    const bool has_many_pieces = self->len > SHORT_CURVE || pen.dashes == SX_DOTTED;
    if (has_many_pieces && sx_raster_stroke(cr, &g_array_index(self, SxPoint2, 0), self->len))
        return;
    for (guint k = 0; k < self->len; k++) {
        const SxPoint2 point = g_array_index(self, SxPoint2, k);
        if (isnan(point.u))
            cairo_stroke(cr);
        else
            cairo_line_to(cr, point.u, point.v);
    }
}

void sx_curves_stroke(const GPtrArray *paths, const SxFrame *frame, const int *columns, cairo_t *cr, SxPen pen)
{
    g_autoptr(GArray) curve = sx_curve_new();
    for (guint k = 0; paths && k < paths->len; k++)
        sx_curve_add_path(curve, frame, paths->pdata[k], columns[0], columns[1]);
    sx_curve_stroke(curve, cr, pen);
}

void sx_arrowhead_path(cairo_t *cr, SxPoint2 at, SxPoint2 heading, double length)
{
    static const SxPoint2 outline[] = {{0.55, 0}, {-0.45, 0.36}, {-0.24, 0}, {-0.45, -0.36}};
    sx_ink_note(cr, &at, 1, length / 2);
    cairo_new_sub_path(cr);
    for (size_t k = 0; k < G_N_ELEMENTS(outline); k++)
        cairo_line_to(cr, at.u + length * (outline[k].u * heading.u - outline[k].v * heading.v),
                      at.v + length * (outline[k].u * heading.v + outline[k].v * heading.u));
    cairo_close_path(cr);
}

/* Zero across the end of a run. */
static double length_between(SxPoint2 a, SxPoint2 b)
{
    const double squared = (b.u - a.u) * (b.u - a.u) + (b.v - a.v) * (b.v - a.v);
    return squared > 0 ? sqrt(squared) : 0;
}

/* What runs along the border does not count. */
static double inner_length(const SxFrame *frame, SxPoint2 a, SxPoint2 b)
{
    return sx_frame_has(frame, sx_point2_between(a, b, 0.5), -BORDER) ? length_between(a, b) : 0;
}

int sx_curve_anchors(const SxCurve *self, const SxFrame *frame, double first, SxPoint2 *anchors)
{
    const SxPoint2 *points = (const SxPoint2 *)(gconstpointer)self->data;
    double total = 0;
    for (guint k = 1; k < self->len; k++)
        total += inner_length(frame, points[k - 1], points[k]);
    int count = 0;
    for (int turn = 0; count < SX_CURVE_ANCHORS && turn < 2 * SX_CURVE_ANCHORS && total > SHORTEST_NAMED; turn++) {
        const int offset = turn % 2 ? (turn + 1) / 2 : -turn / 2;
        double left = total * (first + offset / (SX_CURVE_ANCHORS + 1.0));
        for (guint k = 1; k < self->len && left > 0; k++) {
            const double length = inner_length(frame, points[k - 1], points[k]);
            if (left < length)
                anchors[count++] = sx_point2_between(points[k - 1], points[k], left / length);
            left -= length;
        }
    }
    return count;
}

double sx_curve_distance(const SxCurve *self, SxPoint2 point)
{
    double least = INFINITY;
    for (guint k = 1; k < self->len; k++)
        least = fmin(least, sx_segment_squared_distance(point, g_array_index(self, SxPoint2, k - 1),
                                                        g_array_index(self, SxPoint2, k)));
    return sqrt(least);
}

static bool claim_place(SxArrowheads *drawn, SxPoint2 place)
{
    for (int k = 0; k < drawn->count; k++)
        if (fabs(drawn->places[k].u - place.u) + fabs(drawn->places[k].v - place.v) < HEAD_CLEARANCE)
            return false;
    if (drawn->count < (int)G_N_ELEMENTS(drawn->places))
        drawn->places[drawn->count++] = place;
    return true;
}

void sx_curve_draw_arrowheads(const SxCurve *self, const SxFrame *frame, cairo_t *cr, SxPen pen, int direction,
                              double first, SxArrowheads *drawn)
{
    const SxPoint2 *points = &g_array_index(self, SxPoint2, 0);
    double total = 0;
    for (guint k = 1; k < self->len; k++)
        total += length_between(points[k - 1], points[k]);
    double travelled = 0, next = fmin(first, total / 2), gap = 260;
    cairo_save(cr);
    cairo_reset_clip(cr); /* a head on the border is drawn whole */
    sx_use_colour(cr, pen.colour, 1);
    for (guint k = 1, heads = 0; k < self->len && heads < MOST_HEADS && total > 24; k++) {
        const SxPoint2 a = points[k - 1], b = points[k];
        const double length = length_between(a, b);
        while (next < travelled + length && next < total - 12) {
            const SxPoint2 place = sx_point2_between(a, b, (next - travelled) / length);
            if (!sx_frame_has(frame, place, 1) || !claim_place(drawn, place)) {
                next += HEAD_CLEARANCE;
                continue;
            }
            sx_arrowhead_path(cr, place, (SxPoint2){direction * (b.u - a.u) / length, direction * (b.v - a.v) / length},
                              7.5 + 2 * pen.width);
            cairo_fill(cr);
            next += gap *= 1.5;
            heads++;
        }
        travelled += length;
    }
    cairo_restore(cr);
}
