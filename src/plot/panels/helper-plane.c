#include "plot/panels/helper-plane.h"

#include "plot/drawing/dots.h"
#include "plot/drawing/projection.h"
#include "plot/layers/layers.h"
#include "plot/layers/names.h"
#include "portrait/wording.h"

enum { LEGEND_ROWS = 2 };

typedef struct {
    const SxChartSetup *setup;
    const SxQuantities *quantities;
    SxArrowheads heads;
} Drawing;

/* The orbits of a map are points, and give an empty curve. */
static SxCurve *draw_path(Drawing *self, const SxDocument *document, const SxPath *path, double origin, SxPen pen,
                          bool has_heads)
{
    const SxFrame *frame = &self->setup->frame;
    cairo_t *cr = self->setup->sheet->cr;
    g_autoptr(SxPath) mapped = sx_quantities_along(self->quantities, document->parameters, path, origin);
    SxCurve *curve = sx_curve_new();
    if (document->system->model->is_map) {
        sx_dots_add_path(curve, frame, mapped, 0, (int[]){0, 1});
        sx_dots_draw(frame, cr, pen.colour, fmax(sx_dots_radius(curve->len), pen.width - 1), curve);
        return g_array_set_size(curve, 0);
    }
    sx_curve_add_path(curve, frame, mapped, 0, 1);
    sx_curve_stroke(curve, cr, pen);
    sx_jumps_stroke(frame, mapped, 0, 1, cr, pen);
    if (has_heads)
        sx_curve_draw_arrowheads(curve, frame, cr, pen, 1, 60, &self->heads);
    return curve;
}

/* Returns the curve of each. */
static GPtrArray *draw_orbits(Drawing *self, const SxOrbitLayers *orbit_layers, bool is_frozen)
{
    const SxSheet *sheet = self->setup->sheet;
    GPtrArray *curves = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (int k = 0; k < (int)orbit_layers->orbits->len && (orbit_layers->document->layers & SX_LAYER_ORBITS); k++) {
        const SxPen pen = sx_style_orbit_pen(sheet->style, orbit_layers->inks[k]);
        g_ptr_array_add(curves, draw_path(self, orbit_layers->document,
                                          ((const SxOrbit *)orbit_layers->orbits->pdata[k])->forward.path,
                                          sx_document_seed_time(orbit_layers->document, k),
                                          is_frozen ? sx_style_frozen_pen(sheet->style, pen) : pen, !is_frozen));
        if (!is_frozen && orbit_layers->inks[k] != SX_NO_INK)
            sx_add_orbit_key(sheet->legend, orbit_layers, k, pen);
    }
    return curves;
}

static void draw_cycles(Drawing *self, const SxPortrait *portrait)
{
    const SxSheet *sheet = self->setup->sheet;
    const SxDocument *document = self->setup->document;
    for (guint k = 0;
         portrait->basin_layers && (document->layers & SX_LAYER_CYCLES) && k < portrait->basin_layers->cycles->len;
         k++) {
        const SxCycle *cycle = portrait->basin_layers->cycles->pdata[k];
        const SxPen pen = sx_cycle_pen(sheet->style, cycle);
        if (document->system->model->is_map && cycle->stability != SX_STABLE)
            continue;
        g_array_unref(draw_path(self, document, cycle->path, document->system->model->start_time, pen, true));
        sx_legend_add_text(sheet->legend, (SxKey){SX_KEY_LINE, .pen = pen}, sx_cycle_title(cycle));
    }
}

static SxPoint2 point_of(const Drawing *self, double time, const double *state, int columns)
{
    double values[3];
    sx_quantities_at(self->quantities, time, state, columns, values);
    return sx_frame_point(&self->setup->frame, values[0], values[1]);
}

static SxPoint2 place_of(const Drawing *self, const SxEquilibrium *equilibrium)
{
    return point_of(self, self->setup->document->system->model->start_time, equilibrium->point, equilibrium->dimension);
}

static void draw_marks(const Drawing *self, const SxPortrait *portrait)
{
    const SxSheet *sheet = self->setup->sheet;
    const SxOrbitLayers *orbit_layers = portrait->orbit_layers;
    const SxDocument *document = orbit_layers->document;
    for (int k = 0; k < (int)orbit_layers->orbits->len && (document->layers & SX_LAYER_ORBITS); k++) {
        const SxPath *path = ((const SxOrbit *)orbit_layers->orbits->pdata[k])->forward.path;
        const double origin = sx_document_seed_time(document, k);
        const SxPoint2 seed = point_of(self, origin, sx_path_state(path, 0), path->dimension),
                       head = point_of(self, origin + sx_path_time(path, path->count - 1),
                                       sx_path_state(path, path->count - 1), path->dimension);
        if (sx_frame_has(&self->setup->frame, seed, 0.5))
            sx_seed_draw(sheet->cr, sheet->style, seed, k == document->selected);
        if (orbit_layers->is_under_way && sx_frame_has(&self->setup->frame, head, 0.5))
            sx_traveller_draw(sheet->cr, sheet->style, head,
                              sx_style_orbit_pen(sheet->style, orbit_layers->inks[k]).colour);
    }
    for (int k = 0; (document->layers & SX_LAYER_EQUILIBRIA) && k < portrait->field_layers->equilibria->in_view; k++) {
        const SxEquilibrium *equilibrium = sx_equilibrium_set_at(portrait->field_layers->equilibria, (guint)k);
        if (!sx_frame_has(&self->setup->frame, place_of(self, equilibrium), 0.5))
            continue;
        sx_mark_draw(sx_mark_of(equilibrium), sheet->cr, sheet->style, place_of(self, equilibrium));
        sx_legend_add_text(sheet->legend, (SxKey){SX_KEY_MARK, .mark = sx_mark_of(equilibrium)},
                           sx_equilibrium_title(equilibrium));
    }
}

static void place_names(const Drawing *self, const SxPortrait *portrait, const GPtrArray *orbits)
{
    const SxChartSetup *setup = self->setup;
    const SxStyle *style = setup->sheet->style;
    for (guint k = 0; k < sx_count_annotations(setup->annotated); k++) {
        const SxAnnotation *annotation = sx_document_annotation(setup->annotated, k);
        const SxEquilibrium *equilibrium = sx_named_equilibrium(annotation, portrait, setup->sheet->legend);
        if (equilibrium)
            sx_name_point(setup, annotation, style->ink, place_of(self, equilibrium));
        if (annotation->given.kind == SX_DRAW_ORBIT && annotation->index < (int)orbits->len)
            sx_name_curve(setup, annotation,
                          sx_style_orbit_pen(style, portrait->orbit_layers->inks[annotation->index]).colour,
                          orbits->pdata[annotation->index]);
    }
}

SxFrame sx_helper_plane_draw(SxSheet *sheet, const SxDocument *annotated, const SxPortrait *portrait)
{
    const SxDocument *document = portrait->orbit_layers->document;
    const SxQuantities *quantities = portrait->orbit_layers->quantities;
    SxFrame frame = sx_frame_fit(sheet->outer, sx_sheet_share(sheet, 0, quantities->ranges[0]),
                                 sx_sheet_share(sheet, 1, quantities->ranges[1]),
                                 sx_sheet_top(sheet, document->layers & SX_LAYER_LEGEND ? LEGEND_ROWS : 0), 18);
    if (document->layers & SX_LAYER_EQUAL_SCALES)
        sx_frame_equalise(&frame);
    g_autoptr(SxLabels) labels = sx_labels_new(&frame, sheet->style->paper, false);
    const SxChartSetup setup = {sheet,
                                frame,
                                annotated,
                                document,
                                document->quantities[0],
                                &(SxChartAxis){document->quantities[1], frame.up},
                                1,
                                .labels = labels};
    g_autoptr(SxChart) chart = sx_chart_new(&setup);
    g_autofree char *across = sx_axis_markup(document, 0), *up = sx_axis_markup(document, 1);
    sx_chart_draw_axes(chart, &frame, across, up);

    Drawing self = {&setup, quantities};
    sx_labels_watch(labels, sheet->cr);
    sx_frame_clip(&frame, sheet->cr, 1);
    if (portrait->frozen_layers) {
        g_ptr_array_unref(draw_orbits(&self, portrait->frozen_layers->orbit_layers, true));
        sx_add_frozen_key(sheet->legend, sheet->style, portrait);
    }
    g_autoptr(GPtrArray) orbits = draw_orbits(&self, portrait->orbit_layers, false);
    draw_cycles(&self, portrait);
    cairo_restore(sheet->cr);
    sx_chart_draw(chart, sheet->cr, sheet->legend);
    draw_marks(&self, portrait);
    place_names(&self, portrait, orbits);
    sx_chart_place_labels(chart);
    sx_labels_show(labels, sheet->cr, sheet->placed);
    sx_add_portrait_doubts(sheet->legend, portrait, document->layers & (SX_LAYER_EQUILIBRIA | SX_LAYER_CYCLES));
    return frame;
}
