/* A map of one variable: its graph over the diagonal, with each orbit as a cobweb. */
#include "plot/layers/layers.h"
#include "portrait/wording.h"

enum { MOST_STEPS = 400 };

static const int across_and_up[] = {0, 1};

/* The field layers have the change in a step. */
static void stroke_graph(const SxPlane *plane, const GPtrArray *changes, SxPen pen)
{
    g_autoptr(GPtrArray) graphs = sx_path_list_new();
    for (guint p = 0; changes && p < changes->len; p++) {
        SxPath *graph = sx_path_copy(changes->pdata[p]);
        for (int k = 0; k < graph->count; k++)
            graph->rows[3 * k + 2] += graph->rows[3 * k + 1];
        g_ptr_array_add(graphs, graph);
    }
    sx_curves_stroke(graphs, &plane->frame, across_and_up, plane->cr, pen);
}

static void stroke_web(SxPlane *plane, const SxPath *orbit, int steps, SxPen pen)
{
    g_autoptr(GArray) points = sx_curve_new(), curve = sx_curve_new();
    for (int k = 0; k <= MIN(steps, orbit->count - 1); k++) {
        const double value = *sx_path_state(orbit, k), last = *sx_path_state(orbit, MAX(k - 1, 0));
        const SxPoint2 corners[] = {sx_frame_state_point(&plane->frame, last, value),
                                    sx_frame_state_point(&plane->frame, value, value)};
        g_array_append_vals(points, corners, 2);
    }
    sx_curve_add_points(curve, &plane->frame, &g_array_index(points, SxPoint2, 0), (int)points->len);
    sx_curve_stroke(curve, plane->cr, pen);
    sx_curve_draw_arrowheads(curve, &plane->frame, plane->cr, pen, 1, 35, &plane->heads);
}

void sx_draw_cobweb(SxPlane *plane)
{
    const SxPortrait *portrait = plane->portrait;
    const SxRange range = plane->frame.across;
    const SxPoint2 ends[] = {sx_frame_point(&plane->frame, range.low, range.low),
                             sx_frame_point(&plane->frame, range.high, range.high)};
    g_autoptr(GArray) diagonal = sx_curve_new();
    sx_curve_add_points(diagonal, &plane->frame, ends, 2);
    sx_curve_stroke(diagonal, plane->cr, (SxPen){plane->style->muted, 1.2, SX_SOLID});

    const SxPen pen = {plane->style->hues[0], 2.2, SX_SOLID};
    if (portrait->frozen_layers)
        stroke_graph(plane, portrait->frozen_layers->field_layers->graph, sx_style_frozen_pen(plane->style, pen));
    stroke_graph(plane, portrait->field_layers->graph, pen);

    const SxOrbitLayers *orbit_layers = portrait->orbit_layers;
    for (guint k = 0; k < orbit_layers->orbits->len && (plane->layers & SX_LAYER_ORBITS); k++) {
        const bool is_chosen = (int)k == orbit_layers->document->selected;
        stroke_web(plane, ((const SxOrbit *)orbit_layers->orbits->pdata[k])->forward.path,
                   (int)fmin(orbit_layers->duration, MOST_STEPS),
                   orbit_layers->inks[k] != SX_NO_INK
                       ? sx_style_orbit_pen(plane->style, orbit_layers->inks[k])
                       : (SxPen){is_chosen ? plane->style->orbit : plane->style->past, 1, SX_SOLID});
    }
    const SxBasinLayers *basin_layers = plane->layers & SX_LAYER_CYCLES ? portrait->basin_layers : NULL;
    for (guint k = 0; basin_layers && k < basin_layers->cycles->len; k++) {
        const SxCycle *cycle = basin_layers->cycles->pdata[k];
        const SxPen heavy = {sx_style_pen(plane->style, SX_PEN_STABLE_SET).colour, cycle->laps > 4 ? 1.4 : 2.2,
                             SX_SOLID};
        if (cycle->stability == SX_STABLE)
            stroke_web(plane, cycle->path, cycle->laps, heavy);
        sx_draw_cycle_points(plane, cycle);
    }
    for (guint k = 0; basin_layers && k < basin_layers->clouds->len; k++) {
        g_autofree char *title = sx_cloud_title(&g_array_index(basin_layers->clouds, SxAttractor, k));
        sx_legend_add_text(plane->legend, (SxKey){SX_KEY_NOTE}, title);
    }
}
