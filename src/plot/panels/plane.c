#include "plot/panels/plane.h"

#include "plot/drawing/text.h"
#include "plot/layers/layers.h"

#include <gsl/gsl_sort_double.h>

/* The same for every portrait, so that the plane does not jump as keys come and go. */
static int legend_rows(const SxDocument *document, double width)
{
    if (!(document->layers & SX_LAYER_LEGEND))
        return 0;
    return (width < 690 ? 3 : 2) + (document->system->columns > 2) - (document->system->columns == 1) +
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
    const SxRange up = document->axes[1] >= 0 ? document->window.of[document->axes[1]]
                                              : graph_range(portrait ? portrait->field_layers : NULL);
    return sx_frame_fit(outer, document->window.of[document->axes[0]], up,
                        12 + SX_LEGEND_ROW * legend_rows(document, outer.width), 18);
}

SxPoint2 sx_plane_point(const SxFrame *frame, const int *axes, const double *state)
{
    return sx_frame_point(frame, state[axes[0]], axes[1] < 0 ? 0 : state[axes[1]]);
}

static SxFrame locate_view(const SxFrame *frame, const SxView *view)
{
    return sx_frame_locate(frame, view->window.of[view->axes[0]],
                           view->axes[1] < 0 ? frame->up : view->window.of[view->axes[1]]);
}

static void note_limits(const SxPlane *plane)
{
    const SxView *view = plane->view;
    const SxKind *kind = plane->portrait->field_layers->kind;
    const char *why_no_field = sx_kind_why_not(kind, SX_ABILITY_FIELD), *caveat = sx_kind_caveat(kind, view->dimension);
    if (why_no_field) {
        sx_legend_add_text(plane->legend, (SxKey){SX_KEY_NOTE}, why_no_field);
        return;
    }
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

static void draw_axes(const SxPlane *plane)
{
    const int *axes = plane->view->axes;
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
    if (document->system != field_layers->document->system || document->axes[0] != field_layers->view.axes[0] ||
        document->axes[1] != field_layers->view.axes[1] ||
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
    if (plane.view->axes[1] < 0) {
        sx_draw_phase_line(&plane);
    } else {
        sx_draw_switching_lines(&plane);
        sx_draw_nullclines(&plane);
        sx_draw_orbits(&plane);
        sx_draw_separatrices(&plane);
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
