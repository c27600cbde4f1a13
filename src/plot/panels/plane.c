#include "plot/panels/plane.h"

#include "plot/drawing/text.h"
#include "plot/layers/layers.h"

#include <gsl/gsl_sort_double.h>

/* The same for every portrait, so that the plane does not jump as keys come and go. */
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

SxFrame sx_plane_frame(const SxDocument *document, const SxPortrait *portrait, SxRectangle outer)
{
    const SxView view = sx_document_view(document, 1, 1);
    const bool is_cobweb = view.axes[1] < 0 && document->system->model->is_map;
    const int second = is_cobweb ? view.axes[0] : view.axes[1];
    SxRange across = view.window.of[view.axes[0]];
    SxRange up = second >= 0 ? view.window.of[second] : graph_range(portrait ? portrait->field_layers : NULL);
    if (view.polar)
        across = up = (SxRange){-across.high, across.high, false};
    SxFrame frame = sx_frame_fit(outer, across, up, 12 + SX_LEGEND_ROW * legend_rows(document, outer.width), 18);
    frame.turns[0] = view.turns[view.axes[0]];
    frame.turns[1] = second >= 0 ? view.turns[second] : 0;
    frame.kind = view.polar ? SX_FRAME_POLAR : is_cobweb ? SX_FRAME_COBWEB : SX_FRAME_PLAIN;
    if (view.polar) { /* circles must be round */
        const double side = fmin(frame.area.width, frame.area.height);
        frame.area = (SxRectangle){frame.area.x + floor((frame.area.width - side) / 2), frame.area.y, side, side};
    }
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
static void draw_cobweb_axes(const SxPlane *plane)
{
    const SxVariable *variable = &plane->model->variables[0];
    g_autofree char *now = sx_name_at_step(variable->name, plane->model->scope->time, false),
                    *next = sx_name_at_step(variable->name, plane->model->scope->time, true);
    g_autofree char *across = sx_labelled_markup(variable->label, now), *up = sx_name_markup(next);
    sx_axes_draw(&plane->frame, plane->cr, plane->style, across, up);
}

static void draw_polar_axes(const SxPlane *plane)
{
    g_autofree char *radius = sx_column_markup(plane->model, plane->view->axes[0], false),
                    *angle = sx_column_markup(plane->model, plane->view->axes[1], false);
    g_autofree char *across = g_strconcat(radius, " cos ", angle, NULL),
                    *up = g_strconcat(radius, " sin ", angle, NULL);
    sx_axes_draw(&plane->frame, plane->cr, plane->style, across, up);
}

static void draw_axes(const SxPlane *plane)
{
    const int *axes = plane->view->axes;
    if (plane->frame.kind != SX_FRAME_PLAIN) {
        (plane->frame.kind == SX_FRAME_POLAR ? draw_polar_axes : draw_cobweb_axes)(plane);
        return;
    }
    g_autofree char *across = sx_column_markup(plane->model, axes[0], true),
                    *name = sx_column_markup(plane->model, MAX(axes[1], 0), axes[1] >= 0);
    g_autofree char *time = sx_name_markup(plane->model->scope->time);
    g_autofree char *up = axes[1] < 0 ? g_strdup_printf("d%s/d%s", name, time) : g_strdup(name);
    sx_axes_draw(&plane->frame, plane->cr, plane->style, across, up);
}

SxFrame sx_plane_draw(cairo_t *cr, SxRectangle outer, const SxStyle *style, const SxDocument *document,
                      const SxPortrait *portrait)
{
    const SxFieldLayers *field_layers = portrait->field_layers;
    /* A portrait cannot be moved into another model's window, or onto other axes. */
    if (document->system != field_layers->document->system || document->axes[0] != field_layers->document->axes[0] ||
        document->axes[1] != field_layers->document->axes[1] ||
        ((document->layers ^ field_layers->document->layers) & SX_LAYER_POLAR) ||
        document->window.of[document->axes[0]].logarithmic !=
            field_layers->view.window.of[document->axes[0]].logarithmic ||
        document->window.of[MAX(document->axes[1], 0)].logarithmic !=
            field_layers->view.window.of[MAX(document->axes[1], 0)].logarithmic)
        document = field_layers->document;
    g_autoptr(GArray) legend = sx_legend_new();
    SxPlane plane = {cr,
                     style,
                     portrait,
                     document->system->model,
                     &field_layers->view,
                     field_layers->document->layers,
                     sx_plane_frame(document, portrait, outer),
                     .legend = legend};
    plane.computed = locate_view(&plane.frame, plane.view);
    note_limits(&plane);

    sx_frame_clip(&plane.frame, cr, 0);
    sx_draw_basins(&plane);
    sx_draw_signs(&plane);
    sx_draw_field(&plane);
    sx_draw_levels(&plane);
    cairo_restore(cr);
    draw_axes(&plane);
    /* What lies along the border is drawn over it, in full. */
    sx_frame_clip(&plane.frame, cr, 1);
    sx_draw_frozen(&plane);
    if (plane.frame.kind == SX_FRAME_COBWEB) {
        sx_draw_cobweb(&plane);
    } else if (plane.view->axes[1] < 0) {
        sx_draw_phase_line(&plane);
    } else {
        sx_draw_runs(&plane);
        sx_draw_switching_lines(&plane);
        sx_draw_nullclines(&plane);
        sx_draw_orbits(&plane);
        sx_draw_separatrices(&plane);
        sx_draw_clouds(&plane);
        sx_draw_cycles(&plane);
        sx_draw_data(&plane);
    }
    cairo_restore(cr);
    sx_label_levels(&plane);
    sx_draw_seeds(&plane);
    sx_draw_equilibria(&plane);
    sx_add_portrait_doubts(legend, portrait, plane.layers);
    sx_legend_draw(legend, cr, style, &plane.frame, legend_rows(document, outer.width));
    return plane.frame;
}
