#include "plot/panels/periods.h"

#include "plot/drawing/text.h"
#include "plot/layers/layers.h"
#include "plot/layers/names.h"

#include <glib/gi18n.h>

static SxRange range_of(const SxPath *curve, int column)
{
    double low = INFINITY, high = -INFINITY;
    for (int k = 0; k < curve->count; k++) {
        low = fmin(low, sx_path_state(curve, k)[column]);
        high = fmax(high, sx_path_state(curve, k)[column]);
    }
    return sx_range_around_data(low, high, false);
}

SxFrame sx_periods_draw(SxSheet *sheet, const SxOverview *overview, const SxOrbitLayers *orbit_layers)
{
    const SxDocument *document = overview->document;
    const SxPeriodFunction *periods = overview->periods;
    const SxFrame frame =
        sx_frame_fit(sheet->outer, sx_sheet_share(sheet, 0, range_of(periods->curve, 0)),
                     sx_sheet_share(sheet, 1, range_of(periods->curve, 1)), sx_sheet_top(sheet, 1), 18);
    g_autoptr(SxLabels) labels = sx_labels_new(&frame, sheet->style->paper, true);
    g_autoptr(SxChart) chart = sx_chart_new(&(SxChartSetup){sheet, frame, document, document, "amplitude",
                                                            &(SxChartAxis){"period", frame.up}, 1, .labels = labels});
    g_autofree char *name = sx_column_markup(document->system->model, document->axes[0], false),
                    *across = g_strdup_printf(_("amplitude of %s"), name), *up = g_markup_escape_text(_("period"), -1);
    sx_axes_draw_grid(&frame, sheet->cr, sheet->style);
    sx_chart_draw_axes(chart, &frame, across, up);
    sx_labels_watch(labels, sheet->cr);
    g_autoptr(GArray) curve = sx_curve_new();
    sx_curve_add_path(curve, &frame, periods->curve, 0, 1);
    sx_curve_stroke(curve, sheet->cr, (SxPen){sheet->style->muted, 1.7, SX_SOLID});
    for (int k = 0; k < periods->seeds->count && (document->layers & SX_LAYER_ORBITS); k++) {
        const SxPoint2 at =
            sx_frame_point(&frame, sx_path_state(periods->seeds, k)[0], sx_path_state(periods->seeds, k)[1]);
        const SxPen pen = sx_style_orbit_pen(sheet->style, orbit_layers->inks[k]);
        if (!sx_frame_has(&frame, at, 1))
            continue;
        sx_traveller_draw(sheet->cr, sheet->style, at, pen.colour);
        sx_add_orbit_key(sheet->legend, orbit_layers, k, pen);
    }
    sx_chart_draw(chart, sheet->cr, sheet->legend);
    sx_chart_place_labels(chart);
    sx_labels_show(labels, sheet->cr, sheet->placed);
    return frame;
}
