/* One variable: the graph of its rate, over a line with arrows between the equilibria. */
#include "plot/layers/layers.h"

#define ARROW_SPACING 110.0

static double rate_at(const SxPath *graph, int k)
{
    return sx_path_state(graph, k)[1];
}

static void draw_arrows(const SxPlane *plane, const SxPath *path, int first, int last, double y)
{
    const double left = sx_frame_point(&plane->frame, *sx_path_state(path, first), 0).u,
                 right = sx_frame_point(&plane->frame, *sx_path_state(path, last), 0).u;
    const double rate = rate_at(path, (first + last) / 2);
    const int count = right - left < 26 || rate == 0 ? 0 : CLAMP((int)((right - left) / ARROW_SPACING), 1, 100);
    for (int k = 0; k < count; k++) {
        sx_arrowhead_path(plane->cr, (SxPoint2){left + (right - left) * (k + 0.5) / count, y},
                          (SxPoint2){copysign(1, rate), 0}, 14);
        cairo_fill(plane->cr);
    }
}

static bool holds_equilibrium(const SxEquilibriumSet *equilibria, double from, double to)
{
    for (guint k = 0; k < equilibria->points->len; k++)
        if (sx_equilibrium_set_at(equilibria, k)->point[0] >= from &&
            sx_equilibrium_set_at(equilibria, k)->point[0] < to)
            return true;
    return false;
}

void sx_draw_phase_line(SxPlane *plane)
{
    const SxFieldLayers *field_layers = plane->portrait->field_layers;
    const double y = sx_frame_point(&plane->frame, plane->frame.across.low, 0).v;
    SxPen pen = sx_style_variable_pen(plane->style, 0);
    pen.width = 2.2;
    sx_curves_stroke(field_layers->graph, &plane->frame, (int[]){0, 1}, plane->cr, pen);
    const SxRectangle area = plane->frame.area;
    g_autoptr(GArray) line = sx_curve_new();
    sx_curve_add_points(line, &plane->frame, (SxPoint2[]){{area.x, y}, {area.x + area.width, y}}, 2);
    sx_curve_stroke(line, plane->cr, (SxPen){plane->style->ink, 1.8, SX_SOLID});
    sx_use_colour(plane->cr, plane->style->ink, 1);
    for (guint p = 0; field_layers->graph && p < field_layers->graph->len; p++) {
        const SxPath *path = field_layers->graph->pdata[p];
        for (int first = 0, k = 1; k <= path->count; k++)
            if (k == path->count || (rate_at(path, k) > 0) != (rate_at(path, k - 1) > 0) ||
                holds_equilibrium(field_layers->equilibria, *sx_path_state(path, k - 1), *sx_path_state(path, k))) {
                draw_arrows(plane, path, first, k - 1, y);
                first = k;
            }
    }
}
