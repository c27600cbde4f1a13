#include "plot/panels/plane.h"

#include "language/formula.h"
#include "plot/drawing/ink.h"
#include "plot/drawing/text.h"
#include "plot/layers/layers.h"
#include "plot/layers/names.h"
#include "plot/layers/shading.h"

#include <gsl/gsl_sort_double.h>

/* The least, which is the same for every portrait, so that the plane seldom jumps as keys come and go. */
static int legend_rows(const SxDocument *document, double width)
{
    if (!(document->layers & SX_LAYER_LEGEND))
        return 0;
    const SxKind *kind = document->system->kind;
    return (width < 690 ? 3 : 2) +
           (document->system->columns > 2 || !sx_kind_can(kind, SX_ABILITY_FIELD) ||
            sx_kind_can(kind, SX_ABILITY_PERIOD_MAP)) -
           (document->system->columns == 1) +
           (document->system->switches && document->system->switches->guard_count > 0);
}

/* What happens between the equilibria matters more than how steep the graph gets beside them, or at a pole. */
static SxRange graph_range(const SxFieldLayers *field_layers)
{
    g_autoptr(GArray) rates = g_array_new(FALSE, FALSE, sizeof(double));
    for (guint p = 0; field_layers && field_layers->graph && p < field_layers->graph->len; p++)
        for (int k = 0; k < ((const SxPath *)field_layers->graph->pdata[p])->count; k++)
            g_array_append_vals(rates, sx_path_state(field_layers->graph->pdata[p], k) + 1, 1);
    if (rates->len == 0)
        return (SxRange){-1, 1, false};
    double *sorted = &g_array_index(rates, double, 0);
    gsl_sort(sorted, 1, rates->len);
    const double typical = fmax(fabs(sorted[rates->len / 8]), fabs(sorted[rates->len * 7 / 8]));
    const double low = fmax(sorted[0], -2.5 * typical), high = fmin(sorted[rates->len - 1], 2.5 * typical),
                 span = fmax(high, 0) - fmin(low, 0);
    return span > 0 ? sx_range_around_data(fmin(1.05 * low, -0.2 * span), fmax(1.05 * high, 0.2 * span), false)
                    : (SxRange){-1, 1, false};
}

SxFrame sx_plane_frame(SxSheet *sheet, const SxDocument *document, const SxPortrait *portrait)
{
    const SxView view = sx_document_view(document, 1, 1);
    const bool is_cobweb = view.axes[1] < 0 && document->system->model->is_map;
    const int second = is_cobweb ? view.axes[0] : view.axes[1];
    SxRange across = view.window.of[view.axes[0]];
    SxRange up = second >= 0 ? view.window.of[second]
                             : sx_sheet_share(sheet, 0, graph_range(portrait ? portrait->field_layers : NULL));
    if (view.polar)
        across = up = (SxRange){-across.high, across.high, false};
    SxFrame frame =
        sx_frame_fit(sheet->outer, across, up, sx_sheet_top(sheet, legend_rows(document, sheet->outer.width)), 18);
    frame.turns[0] = view.turns[view.axes[0]];
    frame.turns[1] = second >= 0 ? view.turns[second] : 0;
    frame.kind = view.polar ? SX_FRAME_POLAR : is_cobweb ? SX_FRAME_COBWEB : SX_FRAME_PLAIN;
    if (view.polar || (second >= 0 && (document->layers & SX_LAYER_EQUAL_SCALES)))
        sx_frame_equalise(&frame);
    return frame;
}

SxPoint2 sx_plane_point(const SxFrame *frame, const int *axes, const double *state)
{
    if (axes[1] < 0)
        return sx_frame_state_point(frame, state[axes[0]], frame->kind == SX_FRAME_COBWEB ? state[axes[0]] : 0);
    return sx_frame_state_point(frame, state[axes[0]], state[axes[1]]);
}

static SxFrame locate_view(const SxFrame *frame, const SxView *view)
{
    const SxRange disc = {-view->window.of[view->axes[0]].high, view->window.of[view->axes[0]].high, false};
    if (view->polar)
        return sx_frame_locate(frame, disc, disc);
    return sx_frame_locate(frame, view->window.of[view->axes[0]],
                           view->axes[1] < 0 ? frame->up : view->window.of[view->axes[1]]);
}

static void note_times(const SxPlane *plane)
{
    const SxKind *kind = plane->portrait->field_layers->kind;
    const SxLayers of_field =
        SX_LAYER_FIELD | SX_LAYER_NULLCLINES | SX_LAYER_STREAMLINES | SX_LAYER_SIGNS | SX_LAYER_LEVELS;
    g_autofree char *time = sx_name_markup(plane->model->scope->time);
    if (!sx_kind_can(kind, SX_ABILITY_FIELD) && ((plane->layers & of_field) || plane->view->axes[1] < 0))
        /* Translators: the name of time and a value of it. */
        sx_legend_add(plane->legend, (SxKey){SX_KEY_NOTE}, _("Field at %s = %s."), time,
                      sx_number_pretty(plane->view->time, 4).text);
    if (sx_kind_can(kind, SX_ABILITY_PERIOD_MAP | SX_ABILITY_CONTINUOUS))
        /* Translators: the name of time, its first value, and the period of the forcing. */
        sx_legend_add(plane->legend, (SxKey){SX_KEY_NOTE}, _("Dots and basins at %s = %s, and then every %s."), time,
                      sx_number_pretty(plane->model->start_time, 6).text,
                      sx_number_pretty(plane->portrait->field_layers->period, 4).text);
}

static void note_limits(const SxPlane *plane)
{
    const SxView *view = plane->view;
    const SxKind *kind = plane->portrait->field_layers->kind;
    const char *caveat = sx_kind_caveat(kind, view->dimension);
    note_times(plane);
    const SxLayers of_slice =
        SX_LAYER_BASINS | SX_LAYER_FIELD | SX_LAYER_NULLCLINES | SX_LAYER_STREAMLINES | SX_LAYER_SIGNS;
    if (sx_view_is_lagged(view) || (view->dimension > 2 && !(plane->layers & of_slice)))
        return;
    if (caveat)
        sx_legend_add_text(plane->legend, (SxKey){SX_KEY_NOTE}, caveat);
    g_autoptr(GString) slice = g_string_new(NULL);
    for (int i = 0; i < view->dimension && slice->len < 90; i++)
        if (i != view->axes[0] && i != view->axes[1]) {
            g_autofree char *name = sx_name_markup(plane->model->variables[i].name);
            g_string_append_printf(slice, "%s%s = %s", slice->len ? ", " : "", name,
                                   sx_number_pretty(view->slice[i], 4).text);
            g_string_append(slice, slice->len >= 90 ? ", …" : "");
        }
    if (slice->len)
        sx_legend_add(plane->legend, (SxKey){SX_KEY_NOTE},
                      _("Field, nullclines and basins in the slice %s; the rest is projected."), slice->str);
}

/* Such as xₙ and xₙ₊₁. */
static void draw_cobweb_axes(const SxPlane *plane, const SxChart *chart)
{
    const SxVariable *variable = &plane->model->variables[0];
    g_autofree char *now = sx_name_at_step(variable->name, plane->model->scope->time, false),
                    *next = sx_name_at_step(variable->name, plane->model->scope->time, true);
    g_autofree char *across = sx_labelled_markup(variable->label, now), *up = sx_name_markup(next);
    sx_chart_draw_axes(chart, &plane->frame, across, up);
}

static void draw_polar_axes(const SxPlane *plane, const SxChart *chart)
{
    g_autofree char *radius = sx_column_markup(plane->model, plane->view->axes[0], false),
                    *angle = sx_column_markup(plane->model, plane->view->axes[1], false);
    g_autofree char *across = g_strconcat(radius, " cos ", angle, NULL),
                    *up = g_strconcat(radius, " sin ", angle, NULL);
    sx_chart_draw_axes(chart, &plane->frame, across, up);
}

static void draw_axes(const SxPlane *plane, const SxChart *chart)
{
    const int *axes = plane->view->axes;
    if (plane->frame.kind != SX_FRAME_PLAIN) {
        (plane->frame.kind == SX_FRAME_POLAR ? draw_polar_axes : draw_cobweb_axes)(plane, chart);
        return;
    }
    g_autofree char *across = sx_column_markup(plane->model, axes[0], true),
                    *name = sx_column_markup(plane->model, MAX(axes[1], 0), axes[1] >= 0);
    g_autofree char *time = sx_name_markup(plane->model->scope->time);
    g_autofree char *up = axes[1] < 0 ? g_strdup_printf("d%s/d%s", name, time) : g_strdup(name);
    sx_chart_draw_axes(chart, &plane->frame, across, up);
}

/* A portrait cannot be moved into another model's window, or onto other axes. */
static bool can_move(const SxFieldLayers *field_layers, const SxDocument *document)
{
    const SxDocument *own = field_layers->document;
    const int across = document->axes[0], up = MAX(document->axes[1], 0);
    return document->axes[0] == own->axes[0] && document->axes[1] == own->axes[1] &&
           !((document->layers ^ own->layers) & SX_LAYER_POLAR) && !sx_document_has_helper_plane(document) &&
           document->window.of[across].logarithmic == own->window.of[across].logarithmic &&
           document->window.of[up].logarithmic == own->window.of[up].logarithmic;
}

static void draw_ground(SxPlane *plane, const SxShading *shading)
{
    sx_frame_clip(&plane->frame, plane->cr, 0);
    if (!sx_shading_is_opaque(shading)) {
        sx_draw_basins(plane);
        sx_draw_signs(plane);
    }
    sx_shading_fill(shading, plane->cr, plane->legend);
    sx_draw_field(plane);
    sx_draw_levels(plane);
    cairo_restore(plane->cr);
}

/* What lies along the border is drawn over it, in full. */
static void draw_curves(SxPlane *plane, const SxChart *chart, const SxShading *shading)
{
    sx_frame_clip(&plane->frame, plane->cr, 1);
    sx_draw_frozen(plane);
    if (plane->frame.kind == SX_FRAME_COBWEB) {
        sx_draw_cobweb(plane);
    } else if (plane->view->axes[1] < 0) {
        sx_draw_phase_line(plane);
    } else {
        sx_draw_runs(plane);
        sx_draw_switching_lines(plane);
        sx_draw_nullclines(plane);
        sx_draw_orbits(plane);
        sx_draw_separatrices(plane);
        sx_draw_clouds(plane);
        sx_draw_cycles(plane);
        sx_draw_data(plane);
    }
    cairo_restore(plane->cr);
    sx_shading_draw_edges(shading, plane->cr, plane->legend);
    sx_chart_draw(chart, plane->cr, plane->legend);
    sx_label_levels(plane);
    sx_draw_seeds(plane);
    sx_draw_equilibria(plane);
}

/* The curves are rehearsed, so that the labels can keep clear of them, and the field under both clear of the labels. */
static void place_labels(const SxPlane *plane, const SxChartSetup *setup, const SxChart *chart,
                         const SxShading *shading)
{
    g_autoptr(GArray) legend = sx_legend_new();
    SxPlane rehearsed = *plane;
    rehearsed.cr = sx_rehearsal_new();
    rehearsed.legend = legend;
    sx_labels_watch(setup->labels, rehearsed.cr);
    draw_curves(&rehearsed, chart, shading);
    cairo_destroy(rehearsed.cr);
    sx_place_names(setup, plane->portrait);
    sx_chart_place_labels(chart);
    sx_shading_place_labels(shading);
    sx_place_dates(plane, setup->labels);
}

char *sx_plane_axis_name(const SxDocument *document, int axis)
{
    const SxView view = sx_document_view(document, 1, 1);
    if (sx_document_has_helper_plane(document))
        return sx_document_axis_name(document, axis);
    char *name = view.axes[axis] >= 0 ? sx_column_text(document->system->model, view.axes[axis])
                                      : g_strconcat(document->system->model->variables[0].name, "'", NULL);
    return name ? name : g_strdup("");
}

SxFrame sx_plane_draw(SxSheet *sheet, const SxDocument *annotated, const SxPortrait *portrait)
{
    const SxFieldLayers *field_layers = portrait->field_layers;
    const SxDocument *document = can_move(field_layers, annotated) ? annotated : field_layers->document;
    const SxFrame frame = sx_plane_frame(sheet, document, portrait);
    g_autoptr(SxLabels) labels = sx_labels_new(&frame, sheet->style->paper, false);
    SxPlane plane = {sheet->cr,
                     sheet->style,
                     portrait,
                     document->system->model,
                     &field_layers->view,
                     field_layers->document->layers,
                     frame,
                     locate_view(&frame, &field_layers->view),
                     sheet->legend,
                     .labels = labels,
                     .hides_shares = sheet->is_in_grid};

    SxView view = field_layers->view;
    view.window = document->window;
    view.pixels[0] = (int)fmax(frame.area.width, 16);
    view.pixels[1] = (int)fmax(frame.area.height, 16);
    g_autofree char *across = sx_plane_axis_name(field_layers->document, 0),
                    *up = sx_plane_axis_name(field_layers->document, 1);
    const SxChartSetup setup = {sheet,     frame,
                                annotated, field_layers->document,
                                across,    &(SxChartAxis){up, frame.up},
                                1,         view.axes[1] >= 0 && !sx_view_is_lagged(&view) ? &view : NULL,
                                labels};
    g_autoptr(SxChart) chart = sx_chart_new(&setup);
    g_autoptr(SxShading) shading = sx_shading_new(&setup);

    note_limits(&plane);
    if (sx_count_annotations(annotated) > 0 || (plane.layers & SX_LAYER_DATES))
        place_labels(&plane, &setup, chart, shading);
    draw_ground(&plane, shading);
    draw_axes(&plane, chart);
    draw_curves(&plane, chart, shading);
    sx_labels_show(labels, sheet->cr, sheet->placed);
    sx_add_portrait_doubts(sheet->legend, portrait, plane.layers);
    return frame;
}
