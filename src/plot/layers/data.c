/* Observations, as a path through the plane in the order of time. */
#include "plot/drawing/ink.h"
#include "plot/layers/layers.h"

enum { MOST_DOTS = 400 }; /* beyond which they would hide one another and the orbit */

void sx_draw_observation(cairo_t *cr, const SxStyle *style, SxPoint2 at, SxColour colour, bool square, int count)
{
    const double radius = count > MOST_DOTS ? 1 : count > 80 ? 2 : 3.2;
    sx_ink_note(cr, &at, 1, radius + 1);
    cairo_new_path(cr);
    if (square)
        cairo_rectangle(cr, at.u - 0.9 * radius, at.v - 0.9 * radius, 1.8 * radius, 1.8 * radius);
    else
        cairo_arc(cr, at.u, at.v, radius, 0, 2 * G_PI);
    if (count <= MOST_DOTS) {
        sx_use_pen(cr, (SxPen){style->paper, 1.5, SX_SOLID});
        cairo_stroke_preserve(cr);
    }
    sx_use_colour(cr, colour, 1);
    cairo_fill(cr);
}

void sx_draw_data(SxPlane *plane)
{
    const SxObservations *data = plane->portrait->orbit_layers->observations;
    const int *axes = plane->view->axes;
    if (!data || axes[1] < 0)
        return;
    g_autoptr(GArray) points = sx_curve_new(), curve = sx_curve_new();
    for (int r = 0; r < data->rows; r++) {
        const double across = sx_observed_variable(data, r, axes[0]), up = sx_observed_variable(data, r, axes[1]);
        const SxPoint2 at = sx_frame_point(&plane->frame, across, up);
        if (!isnan(across + up))
            g_array_append_val(points, at);
    }
    if (points->len == 0)
        return;
    const SxPen pen = {plane->style->level, 1.1, SX_SOLID};
    const SxPoint2 *places = &g_array_index(points, SxPoint2, 0);
    sx_curve_add_points(curve, &plane->frame, places, (int)points->len);
    sx_curve_stroke(curve, plane->cr, pen);
    for (guint k = 1; k < points->len && points->len <= MOST_DOTS; k++) {
        const double length = hypot(places[k].u - places[k - 1].u, places[k].v - places[k - 1].v);
        if (length < 34 || !sx_frame_has(&plane->frame, sx_point2_between(places[k - 1], places[k], 0.5), 0))
            continue;
        sx_arrowhead_path(
            plane->cr, sx_point2_between(places[k - 1], places[k], 0.5),
            (SxPoint2){(places[k].u - places[k - 1].u) / length, (places[k].v - places[k - 1].v) / length}, 9);
        cairo_fill(plane->cr);
    }
    for (guint k = 0; k < points->len; k++)
        if (sx_frame_has(&plane->frame, places[k], 1))
            sx_draw_observation(plane->cr, plane->style, places[k], pen.colour, false, (int)points->len);
    sx_legend_add_text(plane->legend, (SxKey){SX_KEY_LINE, .pen = pen, .has_dot = true}, _("observations"));
}

/* Of many, only so many are dated, at even steps. */
void sx_place_dates(const SxPlane *plane, SxLabels *labels)
{
    enum { MOST_DATED = 40, DIGITS = 7 };
    const SxObservations *data = plane->portrait->orbit_layers->observations;
    const int *axes = plane->view->axes;
    if (!data || axes[1] < 0 || !(plane->layers & SX_LAYER_DATES))
        return;
    bool all = true;
    for (int r = 0; r < data->rows; r += (data->rows + MOST_DATED - 1) / MOST_DATED) {
        const SxPoint2 at = sx_frame_point(&plane->frame, sx_observed_variable(data, r, axes[0]),
                                           sx_observed_variable(data, r, axes[1]));
        if (sx_frame_has(&plane->frame, at, 1))
            all &= sx_labels_place_text(labels, plane->style->level,
                                        sx_number_pretty(data->origin + data->times[r], DIGITS).text, &at, 1);
    }
    if (!all)
        sx_legend_add_text(plane->legend, (SxKey){SX_KEY_DOUBT}, _("Some labels have no room."));
}
