#include "plot/panels/series-extras.h"

#include "plot/layers/layers.h"
#include "portrait/wording.h"

#include <glib/gi18n.h>

#define BAND_OPACITY 0.2
#define BAR_WIDTH 14.0

/* More periods than this could not be told apart. */
enum { MOST_REPEATS = 200 };

void sx_band_draw(const SxEnsemble *ensemble, int variable, const SxFrame *frame, cairo_t *cr, SxColour colour)
{
    const SxPath *band = ensemble->bands->pdata[variable];
    cairo_new_path(cr);
    for (int k = 0; k < 2 * band->count; k++) {
        const int row = k < band->count ? k : 2 * band->count - 1 - k;
        const SxPoint2 at = sx_frame_point(frame, sx_path_time(band, row),
                                           sx_path_state(band, row)[k < band->count ? SX_BAND_HIGH : SX_BAND_LOW]);
        if (!isnan(sx_path_state(band, row)[SX_BAND_HIGH]))
            cairo_line_to(cr, CLAMP(at.u, -1e5, 1e5), CLAMP(at.v, -1e5, 1e5));
    }
    sx_use_colour(cr, colour, BAND_OPACITY);
    cairo_fill(cr);
}

void sx_band_hold(const SxEnsemble *ensemble, int variable, SxRange *extent, bool logarithmic)
{
    const SxPath *band = ensemble->bands->pdata[variable];
    for (int k = 0; k < band->count; k++)
        for (int column = SX_BAND_LOW; column <= SX_BAND_HIGH; column++)
            if (sx_path_state(band, k)[column] > 0 || !logarithmic)
                *extent = (SxRange){fmin(extent->low, sx_path_state(band, k)[column]),
                                    fmax(extent->high, sx_path_state(band, k)[column]), false};
}

void sx_add_band_keys(SxLegend *legend, const SxStyle *style, const SxOrbitLayers *orbit_layers, SxColour colour)
{
    const SxEnsemble *ensemble = orbit_layers->ensemble;
    if (orbit_layers->why_no_ensemble)
        sx_legend_add_text(legend, (SxKey){SX_KEY_DOUBT}, orbit_layers->why_no_ensemble);
    if (!ensemble)
        return;
    const guint runs = ensemble->paths->len;
    g_autofree char *text = g_strdup_printf(ngettext("middle %d%% of %u run", "middle %d%% of %u runs", runs),
                                            (int)lround(100 * SX_BAND_SHARE), runs);
    sx_legend_add_text(legend, (SxKey){SX_KEY_AREA, .pen.colour = sx_colour_mix(style->paper, colour, BAND_OPACITY)},
                       text);
    g_autofree char *why = sx_stop_describe(ensemble->first_stop, orbit_layers->document->system),
                    *doubt = g_strdup_printf(_("A run %s."), why);
    if (ensemble->unfinished > 0)
        sx_legend_add_text(legend, (SxKey){SX_KEY_DOUBT}, doubt);
}

void sx_extinction_draw(const SxOrbitLayers *orbit_layers, const SxFrame *strip, cairo_t *cr, const SxStyle *style,
                        const char *time, SxRange dates)
{
    g_autofree char *label = g_markup_escape_text(_("extinct"), -1);
    sx_axes_draw(&(SxFrame){strip->area, dates, strip->up}, cr, style, (SxAxis){time}, (SxAxis){label});
    sx_frame_clip(strip, cr, 2);
    const SxEnsemble *ensemble = orbit_layers->ensemble;
    const SxDocument *document = orbit_layers->document;
    for (guint i = 0; i < ensemble->bands->len; i++) {
        if (!g_strv_contains((const char *const *)document->series, document->system->model->variables[i].name))
            continue;
        g_autoptr(GArray) curve = sx_curve_new();
        sx_curve_add_path(curve, strip, ensemble->bands->pdata[i], SX_COLUMN_TIME, SX_BAND_EXTINCT);
        SxPen pen = sx_style_variable_pen(style, (int)i);
        const int ink = orbit_layers->inks[document->selected];
        if (ink != SX_NO_INK || (document->layers & SX_LAYER_ALL_SERIES))
            pen.colour = sx_style_orbit_pen(style, ink).colour;
        sx_curve_stroke(curve, cr, pen);
    }
    cairo_restore(cr);
}

static void draw_basin_bar(const SxPlane *plane)
{
    const SxBasinLayers *basin_layers = plane->portrait->basin_layers;
    const SxFrame *frame = &plane->frame;
    const double left = sx_frame_point(frame, plane->model->start_time, 1).u;
    for (guint k = 0; k < basin_layers->regions->outlines->len; k++) {
        const SxOutline outline = g_array_index(basin_layers->regions->outlines, SxOutline, k);
        SxRange part = {INFINITY, -INFINITY, false};
        for (guint i = outline.first; i < outline.first + outline.count; i++) {
            const double place = g_array_index(basin_layers->regions->places, SxPoint2, i).u;
            part = (SxRange){fmin(part.low, place), fmax(part.high, place), false};
        }
        const SxRange values = sx_range_part(plane->view->window.of[0], part.low, part.high);
        const double top = sx_frame_point(frame, 1, values.high).v, bottom = sx_frame_point(frame, 1, values.low).v;
        cairo_rectangle(plane->cr, CLAMP(left, -1e5, 1e5), top, BAR_WIDTH, bottom - top);
        const SxKey key = sx_basin_key(plane, outline.label);
        sx_fill_textured(plane->cr, plane->style, key.pen.colour, key.texture);
    }
    sx_add_basin_keys(plane);
}

static void draw_solution(const SxPlane *plane, const SxCycle *cycle)
{
    const double start = plane->model->start_time;
    const double first = floor((plane->frame.across.low - start) / cycle->period),
                 repeats = (plane->frame.across.high - start) / cycle->period - first;
    const SxPen pen = sx_cycle_pen(plane->style, cycle);
    g_autoptr(SxPath) path = sx_path_new(1);
    for (int repeat = 0; repeat < repeats && repeats < MOST_REPEATS; repeat++)
        for (int k = repeat > 0 && plane->frame.turns[1] == 0; k < cycle->path->count; k++)
            sx_path_add(path, start + (first + repeat) * cycle->period + sx_path_time(cycle->path, k),
                        sx_path_state(cycle->path, k));
    g_autoptr(GArray) curve = sx_curve_new();
    sx_curve_add_path(curve, &plane->frame, path, SX_COLUMN_TIME, 0);
    sx_curve_stroke(curve, plane->cr, pen);
    sx_jumps_stroke(&plane->frame, path, SX_COLUMN_TIME, 0, plane->cr, (SxPen){pen.colour, 1.3, SX_DOTTED});
    if (curve->len)
        sx_legend_add_text(plane->legend, (SxKey){SX_KEY_LINE, .pen = pen}, sx_cycle_title(cycle));
}

void sx_periodic_solutions_draw(const SxPortrait *portrait, const SxFrame *frame, cairo_t *cr, const SxStyle *style,
                                SxLegend *legend)
{
    const SxFieldLayers *field_layers = portrait->field_layers;
    const SxBasinLayers *basin_layers = portrait->basin_layers;
    if (!basin_layers || !sx_kind_can(field_layers->kind, SX_ABILITY_PERIOD_MAP | SX_ABILITY_CONTINUOUS))
        return;
    const SxPlane plane = {cr,
                           style,
                           portrait,
                           field_layers->document->system->model,
                           &field_layers->view,
                           field_layers->document->layers,
                           *frame,
                           .legend = legend};
    if (basin_layers->regions)
        draw_basin_bar(&plane);
    for (guint k = 0; (plane.layers & SX_LAYER_CYCLES) && k < basin_layers->cycles->len; k++)
        draw_solution(&plane, basin_layers->cycles->pdata[k]);
    sx_add_portrait_doubts(legend, portrait, plane.layers);
}
