#include "plot/panels/functions.h"

#include "language/settings.h"
#include "plot/drawing/curves.h"
#include "plot/drawing/legend.h"
#include "plot/drawing/text.h"
#include "plot/layers/chart.h"
#include "plot/layers/layers.h"
#include "plot/typeset/words.h"

#include <gsl/gsl_sort.h>

static void collect_values(const GPtrArray *paths, GArray *values)
{
    for (guint p = 0; paths && p < paths->len; p++)
        for (int k = 0; k < ((const SxPath *)paths->pdata[p])->count; k++) {
            const double value = sx_path_state(paths->pdata[p], k)[1];
            if (isfinite(value))
                g_array_append_val(values, value);
        }
}

/* A pole is cut off, or it would flatten the rest. */
static SxRange choose_range(const GPtrArray *paths, const GPtrArray *frozen)
{
    g_autoptr(GArray) values = g_array_new(FALSE, FALSE, sizeof(double));
    collect_values(paths, values);
    collect_values(frozen, values);
    if (values->len == 0)
        return (SxRange){0, 1, false};
    double *sorted = &g_array_index(values, double, 0);
    gsl_sort(sorted, 1, values->len);
    const double low = sorted[values->len / 20], high = sorted[values->len * 19 / 20],
                 reach = fmax(high - low, fmax(fabs(low), fabs(high)));
    return sx_range_around_data(fmax(sorted[0], low - reach), fmin(sorted[values->len - 1], high + reach), false);
}

/* A line across a pole would be no part of the graph. */
static void stroke_function(const SxPath *path, const SxFrame *frame, cairo_t *cr, SxPen pen)
{
    g_autofree SxPoint2 *points = g_new(SxPoint2, (size_t)path->count);
    g_autoptr(GArray) curve = sx_curve_new();
    for (int k = 0, first = 0; k <= path->count; k++) {
        if (k < path->count)
            points[k] = sx_frame_point(frame, sx_path_state(path, k)[0], sx_path_state(path, k)[1]);
        if (k < path->count && (k == 0 || !(fabs(points[k].v - points[k - 1].v) > frame->area.height)))
            continue;
        sx_curve_add_points(curve, frame, points + first, k - first);
        first = k;
    }
    sx_curve_stroke(curve, cr, pen);
}

SxFrame sx_functions_draw(SxSheet *sheet, const SxDocument *annotated, const SxPortrait *portrait)
{
    cairo_t *cr = sheet->cr;
    const SxStyle *style = sheet->style;
    const SxFieldLayers *field_layers = portrait->field_layers;
    const GPtrArray *frozen = portrait->frozen_layers ? portrait->frozen_layers->field_layers->functions : NULL;
    if (!field_layers->functions)
        return (SxFrame){0};
    const SxDocument *document = field_layers->document;
    const SxFrame frame = sx_frame_fit(sheet->outer, document->window.of[field_layers->argument],
                                       sx_sheet_share(sheet, 0, choose_range(field_layers->functions, frozen)),
                                       sx_sheet_top(sheet, 1), 18);
    g_auto(GStrv) formulas = sx_settings_split(document->graph);
    SxLegend *legend = sheet->legend;
    g_autofree char *across = sx_column_markup(document->system->model, field_layers->argument, true),
                    *up = formulas[1] ? g_strdup("") : sx_formula_markup(formulas[0]);
    sx_axes_draw_grid(&frame, cr, style);
    g_autoptr(SxLabels) labels = sx_labels_new(&frame, style->paper, true);
    g_autoptr(SxChart) chart = sx_chart_new(&(SxChartSetup){
        sheet, frame, annotated, document,
        document->system->model->variables[sx_model_source(document->system->model, field_layers->argument)].name,
        .labels = labels});
    sx_chart_draw_axes(chart, &frame, across, up);
    sx_labels_watch(labels, cr);
    sx_frame_clip(&frame, cr, 1);
    for (guint k = 0; k < field_layers->functions->len; k++) {
        const SxPen pen = {style->hues[(k + 2) % SX_HUES], 2, sx_style_variable_pen(style, (int)k).dashes};

        if (frozen)
            stroke_function(frozen->pdata[k], &frame, cr, sx_style_frozen_pen(style, pen));
        stroke_function(field_layers->functions->pdata[k], &frame, cr, pen);
        if (formulas[1])
            sx_legend_add_math(legend, (SxKey){SX_KEY_LINE, .pen = pen}, formulas[k],
                               sx_typeset_relations(document->system->model, formulas[k], SX_TICK_SIZE));
    }
    cairo_restore(cr);
    if (frozen)
        sx_add_frozen_key(legend, style, portrait);
    sx_chart_draw(chart, cr, legend);
    sx_chart_place_labels(chart);
    sx_labels_show(labels, cr, sheet->placed);
    return frame;
}
