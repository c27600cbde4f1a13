#include "plot/panels/series.h"

#include "base/number.h"
#include "plot/drawing/curves.h"
#include "plot/drawing/dots.h"
#include "plot/drawing/legend.h"
#include "plot/drawing/text.h"
#include "plot/layers/layers.h"
#include "plot/panels/series-extras.h"

#define RIGHT_SCALE_RATIO 8 /* a variable this much smaller than the largest gets the scale on the right */

#define STRIP_SHARE 0.3 /* of the height, for the share that is extinct */
#define TALL 300.0      /* a panel with room for two rows of legend */
#define ROOM_FOR_DOT 4

typedef struct {
    const SxPath *path, *frozen; /* the second may be NULL */
    int side;                    /* 0 for the left scale, 1 for the right */
    SxPen pen;
    char *name, *label; /* markup */
    const char *formula;
    SxRange extent;
    int variable; /* or -1 */
} Line;

static void clear_line(gpointer line)
{
    g_free(((Line *)line)->name);
    g_free(((Line *)line)->label);
}

/* The last moments of a blow-up would flatten all the rest. */
static SxRange extent_of(const SxOrbitLayers *layers, const SxPath *path)
{
    const SxRange whole = {sx_path_time(path, 0), sx_path_time(path, path->count - 1), false};
    const SxRange calm = sx_range_part(whole, layers->series_start.reason == SX_STOP_BLOW_UP ? 0.05 : 0,
                                       layers->series_stop.reason == SX_STOP_BLOW_UP ? 0.95 : 1);
    SxRange extent = {INFINITY, -INFINITY, false};
    for (int k = 0; k < path->count && sx_path_time(path, k) <= calm.high; k++) {
        const double value = *sx_path_state(path, k);
        if (sx_path_time(path, k) >= fmax(calm.low, layers->document->time_from) && isfinite(value) &&
            (value > 0 || !layers->document->logarithmic_series))
            extent = (SxRange){fmin(extent.low, value), fmax(extent.high, value), false};
    }
    return extent;
}

static double size_of(SxRange extent)
{
    return fmax(fabs(extent.low), fabs(extent.high));
}

static void hold_observations(Line *line, const SxOrbitLayers *orbit_layers)
{
    const SxObservations *data = orbit_layers->observations;
    for (int c = 0; data && c < data->columns; c++) {
        const SxRange extent = data->observed[c].extent;
        if (strcmp(data->observed[c].name, line->formula) == 0)
            line->extent = (SxRange){extent.low > 0 || !orbit_layers->document->logarithmic_series
                                         ? fmin(line->extent.low, extent.low)
                                         : line->extent.low,
                                     fmax(line->extent.high, extent.high), false};
    }
}

/* Squares go with broken lines, so that the series differ in more than hue. */
static void draw_observations(const Line *line, const SxOrbitLayers *layers, const SxFrame *frame, cairo_t *cr,
                              const SxStyle *style)
{
    const SxObservations *data = layers->observations;
    for (int c = 0; data && c < data->columns; c++)
        for (int r = 0; strcmp(data->observed[c].name, line->formula) == 0 && r < data->rows; r++) {
            const SxPoint2 at = sx_frame_point(frame, layers->document->system->model->start_time + data->times[r],
                                               sx_observation(data, r, c));
            if (!isnan(sx_observation(data, r, c)) && sx_frame_has(frame, at, 0.5))
                sx_draw_observation(cr, style, at, line->pen.colour, line->pen.dashes != SX_SOLID, data->rows);
        }
}

static char *time_label(const SxOrbitLayers *layers)
{
    const SxModel *model = layers->document->system->model;
    const double zero = layers->observations ? layers->observations->origin - model->start_time : 0;
    g_autofree char *since = zero != 0 ? g_strdup_printf(_("time since %s"), sx_number_pretty(zero, 10).text) : NULL;
    return sx_labelled_markup(since                                  ? since
                              : model->is_map                        ? _("step")
                              : strcmp(model->scope->time, "t") == 0 ? _("time")
                                                                     : NULL,
                              model->scope->time);
}

static GArray *choose_lines(const SxPortrait *portrait, const SxStyle *style)
{
    const SxOrbitLayers *orbit_layers = portrait->orbit_layers;
    const SxModel *model = orbit_layers->document->system->model;
    GArray *lines = g_array_new(FALSE, FALSE, sizeof(Line));
    g_array_set_clear_func(lines, clear_line);
    const SxDocument *document = orbit_layers->document;
    const guint named = g_strv_length(document->series);
    double sizes[SX_MAX_VARIABLES] = {0}, largest = 0;
    for (guint k = 0, helpers = 0; k < MIN(orbit_layers->quantities->len, SX_MAX_VARIABLES); k++) {
        const char *formula = k < named ? document->series[k] : document->level;
        const int variable = k < named ? sx_model_find(model, SX_SYMBOL_VARIABLE, formula, NULL) : -1;
        const SxPen pen =
            k < named ? sx_style_variable_pen(style, variable >= 0 ? variable : model->variable_count + (int)helpers++)
                      : (SxPen){style->level, 1.9, SX_DOTTED};
        const GPtrArray *frozen = portrait->frozen_layers ? portrait->frozen_layers->orbit_layers->quantities : NULL;
        Line line = {orbit_layers->quantities->pdata[k],
                     frozen && k < frozen->len ? frozen->pdata[k] : NULL,
                     k >= named,
                     pen,
                     variable >= 0 ? sx_column_markup(model, variable, false) : sx_formula_markup(formula),
                     variable >= 0 ? sx_column_markup(model, variable, true) : sx_formula_markup(formula),
                     formula,
                     extent_of(orbit_layers, orbit_layers->quantities->pdata[k])};
        const SxRange other = line.frozen ? extent_of(portrait->frozen_layers->orbit_layers, line.frozen) : line.extent;
        line.extent = (SxRange){fmin(line.extent.low, other.low), fmax(line.extent.high, other.high), false};
        if (orbit_layers->quantities->len == 1 && variable < 0)
            line.pen.dashes = SX_SOLID;
        line.variable = variable;
        if (variable >= 0 && orbit_layers->ensemble)
            sx_band_hold(orbit_layers->ensemble, variable, &line.extent, document->logarithmic_series);
        hold_observations(&line, orbit_layers);
        g_array_append_val(lines, line);
        /* A variable goes by its window, so that it does not change sides under a slider. */
        sizes[k] = size_of(variable >= 0 ? document->home.of[variable] : line.extent);
        largest = fmax(largest, isfinite(sizes[k]) ? sizes[k] : 0);
    }
    for (guint k = 0; k < lines->len && lines->len == named && !document->logarithmic_series; k++)
        g_array_index(lines, Line, k).side = sizes[k] * RIGHT_SCALE_RATIO < largest;
    return lines;
}

/* Returns the scale's label, or NULL if no line is on that side. */
static char *choose_scale(const GArray *lines, int side, bool logarithmic, SxRange *range)
{
    enum { MOST_IN_LABEL = 4 };
    int count = 0;
    g_autoptr(GString) names = g_string_new(NULL);
    SxRange extent = {INFINITY, -INFINITY, false};
    for (guint k = 0; k < lines->len; k++) {
        const Line *line = &g_array_index(lines, Line, k);
        if (line->side != side)
            continue;
        extent = (SxRange){fmin(extent.low, line->extent.low), fmax(extent.high, line->extent.high), false};
        if (++count <= MOST_IN_LABEL + 1)
            g_string_append_printf(names, "%s%s", names->len ? ", " : "", count > MOST_IN_LABEL ? "…" : line->name);
    }
    *range = sx_range_around_data(extent.low, extent.high, logarithmic);
    return names->len ? g_strdup(names->str) : NULL;
}

static void draw_slope_field(cairo_t *cr, const SxStyle *style, const SxFrame *frame, const SxOrbitLayers *orbit_layers)
{
    /* A low panel leaves rows out, so that the marks stand as far apart upwards as across. */
    const int stride =
        (int)CLAMP(round(frame->area.width * SX_SLOPE_ROWS / (frame->area.height * SX_SLOPE_COLUMNS)), 1, 4);
    const double spacing = fmin(frame->area.width / SX_SLOPE_COLUMNS, stride * frame->area.height / SX_SLOPE_ROWS);
    sx_use_pen(cr, (SxPen){style->field, 1, SX_SOLID});
    for (guint k = 0; orbit_layers->slopes && k < orbit_layers->slopes->len; k++) {
        const SxArrow slope = g_array_index(orbit_layers->slopes, SxArrow, k);
        if ((int)(slope.place.v * SX_SLOPE_ROWS) % stride != stride / 2)
            continue;
        const SxPoint2 at = sx_frame_place(frame, slope.place),
                       way = {slope.direction.u * frame->area.width, -slope.direction.v * frame->area.height};
        const double reach = fmin(7, 0.4 * spacing) / hypot(way.u, way.v);
        cairo_move_to(cr, at.u - reach * way.u, at.v - reach * way.v);
        cairo_line_to(cr, at.u + reach * way.u, at.v + reach * way.v);
        cairo_stroke(cr);
    }
}

/* A map's steps are dots on a thin line, and an event's jump is dotted. */
static void draw_path(cairo_t *cr, const SxFrame *frame, const SxPath *path, SxPen pen, bool is_map)
{
    g_autoptr(GArray) curve = sx_curve_new(), dots = sx_curve_new();
    sx_curve_add_path(curve, frame, path, SX_COLUMN_TIME, 0);
    sx_curve_stroke(curve, cr, (SxPen){pen.colour, is_map ? 1 : pen.width, pen.dashes});
    sx_jumps_stroke(frame, path, SX_COLUMN_TIME, 0, cr, (SxPen){pen.colour, 1.3, SX_DOTTED});
    if (is_map && path->count * ROOM_FOR_DOT < frame->area.width)
        sx_dots_add_path(dots, frame, path, 0, (int[]){SX_COLUMN_TIME, 0});
    sx_dots_draw(frame, cr, pen.colour, 2.3, dots);
}

static void draw_solution_family(cairo_t *cr, const SxStyle *style, const SxFrame *frame, const SxPortrait *portrait,
                                 SxLegend *legend)
{
    const SxOrbitLayers *orbit_layers = portrait->orbit_layers;
    draw_slope_field(cr, style, frame, orbit_layers);
    sx_periodic_solutions_draw(portrait, frame, cr, style, legend);
    if (orbit_layers->ensemble) {
        sx_runs_stroke(orbit_layers->ensemble, frame, (int[]){SX_COLUMN_TIME, 0}, cr, style);
        sx_add_runs_key(legend, style, orbit_layers);
    }
    const SxEquilibriumSet *equilibria = portrait->field_layers->equilibria;
    for (int k = 0; k < equilibria->in_view && (portrait->field_layers->document->layers & SX_LAYER_EQUILIBRIA); k++) {
        const SxEquilibrium *equilibrium = sx_equilibrium_set_at(equilibria, (guint)k);
        sx_use_pen(cr, (SxPen){style->ink, 1.3, equilibrium->stability == SX_STABLE ? SX_SOLID : SX_DASHED});
        cairo_move_to(cr, frame->area.x, sx_frame_point(frame, frame->across.low, equilibrium->point[0]).v);
        cairo_rel_line_to(cr, frame->area.width, 0);
        cairo_stroke(cr);
    }
    for (guint k = 1; k < orbit_layers->series->len; k++)
        draw_path(cr, frame, orbit_layers->series->pdata[k], sx_style_variable_pen(style, 0),
                  orbit_layers->document->system->model->is_map);
}

/* Its band, and one run, unless all of them are drawn already. */
static void draw_chance(cairo_t *cr, const SxFrame *frame, const SxEnsemble *ensemble, const Line *line, bool has_runs)
{
    if (line->variable < 0)
        return;
    sx_band_draw(ensemble, line->variable, frame, cr, line->pen.colour);
    g_autoptr(GArray) curve = sx_curve_new();
    if (!has_runs)
        sx_curve_add_path(curve, frame, ensemble->paths->pdata[0], SX_COLUMN_TIME, line->variable);
    sx_curve_stroke(curve, cr, (SxPen){line->pen.colour, 0.7, SX_SOLID});
}

static void add_keys(SxLegend *legend, const GArray *lines, const SxOrbitLayers *orbit_layers, bool two_scales)
{
    for (guint k = 0; k < lines->len && lines->len > 1; k++) {
        const Line *line = &g_array_index(lines, Line, k);
        sx_legend_add(legend, (SxKey){SX_KEY_LINE, .pen = line->pen},
                      two_scales && line->side ? _("%s (right scale)") : "%s", line->label);
    }
    const SxStop ends[] = {orbit_layers->series_start, orbit_layers->series_stop};
    for (int k = 0; k < 2 && orbit_layers->series->len; k++) {
        if (ends[k].reason == SX_STOP_TIME)
            continue;
        g_autofree char *why = sx_stop_describe(ends[k], orbit_layers->document->system);
        sx_legend_add_text(legend, (SxKey){SX_KEY_NOTE}, why);
    }
}

SxFrame sx_series_draw(cairo_t *cr, SxRectangle outer, const SxStyle *style, const SxPortrait *portrait)
{
    const SxOrbitLayers *orbit_layers = portrait->orbit_layers;
    const SxDocument *document = orbit_layers->document;
    const bool family = document->system->dimension == 1 && g_strv_length(document->series) == 1 &&
                        strcmp(document->series[0], document->system->model->variables[0].name) == 0 &&
                        (!document->logarithmic_series || document->window.of[0].logarithmic);
    g_autoptr(GArray) lines = choose_lines(portrait, style), legend = sx_legend_new();
    SxRange scales[2];
    g_autofree char *left = choose_scale(lines, 0, document->logarithmic_series, &scales[0]),
                    *right = choose_scale(lines, 1, false, &scales[1]);
    if (family || !left) {
        const SxVariable *variable = &document->system->model->variables[0];
        scales[0] = document->window.of[0];
        g_free(left);
        left = family ? sx_labelled_markup(variable->label, variable->name) : g_strdup("");
    }
    const double right_margin = right ? sx_frame_fit(outer, scales[0], scales[1], 0, 0).area.x - outer.x : 18;
    SxFrame frames[2];
    const SxEnsemble *ensemble = orbit_layers->ensemble;
    const int rows = outer.height > TALL && (ensemble || (family && portrait->field_layers->period > 0)) ? 2 : 1;
    frames[0] =
        sx_frame_fit(outer, sx_orbit_layers_time(orbit_layers), scales[0], 10 + rows * SX_LEGEND_ROW, right_margin);
    const bool has_strip = ensemble && document->chance.individuals > 0;
    const SxFrame strip = has_strip ? sx_frame_split(&frames[0], fmin(STRIP_SHARE * frames[0].area.height, TALL / 4),
                                                     (SxRange){0, 1, false})
                                    : frames[0];
    frames[1] = frames[0];
    frames[1].up = scales[1];

    if (!family)
        sx_axes_draw_grid(&frames[0], cr, style);
    g_autofree char *time = time_label(orbit_layers);
    if (has_strip)
        sx_extinction_draw(orbit_layers, &strip, cr, style, time);
    sx_axes_draw(&frames[0], cr, style, has_strip ? NULL : time, left);
    if (right)
        sx_axes_draw_right(&frames[1], cr, style, right);
    sx_frame_clip(&frames[0], cr, 1);
    SxFrame wrapping = frames[0];
    wrapping.turns[1] = document->system->model->variables[0].turn;

    for (guint k = 0; k < lines->len && ensemble; k++)
        draw_chance(cr, &frames[g_array_index(lines, Line, k).side], ensemble, &g_array_index(lines, Line, k), family);
    if (family)
        draw_solution_family(cr, style, &wrapping, portrait, legend);
    for (guint k = 0; k < lines->len; k++) {
        const Line *line = &g_array_index(lines, Line, k);
        g_autoptr(GArray) twin = sx_curve_new();
        if (line->frozen)
            sx_curve_add_path(twin, &frames[line->side], line->frozen, SX_COLUMN_TIME, 0);
        sx_curve_stroke(twin, cr, sx_style_frozen_pen(style, line->pen));
        draw_path(cr, &frames[line->side], line->path,
                  (SxPen){line->pen.colour, line->pen.width * (family ? 1.5 : 1), line->pen.dashes},
                  document->system->model->is_map);
    }
    cairo_restore(cr);
    for (guint k = 0; k < lines->len; k++)
        draw_observations(&g_array_index(lines, Line, k), orbit_layers, &frames[g_array_index(lines, Line, k).side], cr,
                          style);
    add_keys(legend, lines, orbit_layers, right != NULL);
    sx_add_band_keys(legend, style, orbit_layers);
    sx_legend_draw(legend, cr, style, &frames[0], rows);
    return frames[0];
}
