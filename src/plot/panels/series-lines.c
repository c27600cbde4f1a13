#include "plot/panels/series-lines.h"

#include "plot/drawing/text.h"
#include "plot/panels/series-extras.h"

#define RIGHT_SCALE_RATIO 8 /* a variable this much smaller than the largest gets the scale on the right */
/* Spans of the live curves: frozen ones widen the scale so far, or else as far as their variable's window. */
#define FROZEN_REACH 0.6

static void clear_line(gpointer line)
{
    g_free(((SxSeriesLine *)line)->name);
}

static SxRange joined(SxRange a, SxRange b)
{
    return (SxRange){fmin(a.low, b.low), fmax(a.high, b.high), false};
}

/* The last moments of a blow-up would flatten all the rest. */
static SxRange extent_of(const SxDocument *document, const SxSeries *series, const SxPath *path)
{
    const SxRange whole = {sx_path_time(path, 0), sx_path_time(path, path->count - 1), false};
    const SxRange calm = sx_range_part(whole, series->start.reason == SX_STOP_BLOW_UP ? 0.05 : 0,
                                       series->stop.reason == SX_STOP_BLOW_UP ? 0.95 : 1);
    SxRange extent = {INFINITY, -INFINITY, false};
    for (int k = 0; k < path->count && sx_path_time(path, k) <= calm.high; k++) {
        const double value = *sx_path_state(path, k);
        if (sx_path_time(path, k) >= fmax(calm.low, document->time_from) && isfinite(value) &&
            (value > 0 || !document->logarithmic_series))
            extent = joined(extent, (SxRange){value, value, false});
    }
    return extent;
}

static void hold_observations(SxSeriesLine *line, const SxOrbitLayers *orbit_layers)
{
    const SxObservations *data = orbit_layers->observations;
    for (int c = 0; data && c < data->columns; c++) {
        SxRange extent = data->observed[c].extent;
        extent.low = extent.low > 0 || !orbit_layers->document->logarithmic_series ? extent.low : line->extent.low;
        if (strcmp(data->observed[c].name, line->formula) == 0)
            line->extent = joined(line->extent, extent);
    }
}

/* A twin that is far larger leaves the frame, and does not flatten the live line. */
static void add_frozen(SxSeriesLine *line, const SxOrbitLayers *frozen, guint series, guint quantity)
{
    const SxSeries *twin = series < frozen->series->len ? sx_orbit_layers_series(frozen, series) : NULL;
    if (!twin || quantity >= twin->values->len)
        return;
    line->frozen = twin->values->pdata[quantity];
    const double reach = FROZEN_REACH * fmax(sx_range_span(line->extent), 0);
    SxRange allowed = {line->extent.low - reach, line->extent.high + reach, false};
    if (line->variable >= 0)
        allowed = joined(allowed, frozen->document->window.of[line->variable]);
    const SxRange own = extent_of(frozen->document, twin, line->frozen);
    line->extent =
        joined(line->extent, line->variable < 0 ? own
                                                : (SxRange){fmax(own.low, fmin(allowed.low, line->extent.low)),
                                                            fmin(own.high, allowed.high), false});
}

static SxSeriesLine line_of(const SxPortrait *portrait, const SxStyle *style, guint index, guint quantity, int *helpers)
{
    const SxOrbitLayers *orbit_layers = portrait->orbit_layers;
    const SxDocument *document = orbit_layers->document;
    const SxModel *model = document->system->model;
    const SxSeries *series = sx_orbit_layers_series(orbit_layers, index);
    const bool is_level = quantity >= g_strv_length(document->series);
    SxSeriesLine line = {series,
                         series->values->pdata[quantity],
                         .formula = is_level ? document->level : document->series[quantity],
                         .side = is_level,
                         .is_first = index == 0,
                         .mean = g_array_index(series->means, double, quantity)};
    line.variable = is_level ? -1 : sx_model_find(model, SX_SYMBOL_VARIABLE, line.formula, NULL);
    line.name = line.variable >= 0 ? sx_column_markup(model, line.variable, false) : sx_formula_markup(line.formula);
    line.pen = is_level ? (SxPen){style->level, 1.9, SX_DOTTED}
                        : sx_style_variable_pen(style, line.variable >= 0 ? line.variable
                                                                          : model->variable_count + (*helpers)++);
    const int ink = orbit_layers->inks[series->seed];
    line.is_coloured_by_orbit = ink != SX_NO_INK || (document->layers & SX_LAYER_ALL_SERIES);
    if (line.is_coloured_by_orbit)
        line.pen.colour = sx_style_orbit_pen(style, ink).colour;
    if (series->values->len == 1 && line.is_coloured_by_orbit)
        line.pen = sx_style_orbit_pen(style, ink);
    else if (series->values->len == 1 && line.variable < 0)
        line.pen.dashes = SX_SOLID;
    line.extent = extent_of(document, series, line.path);
    if (portrait->frozen_layers)
        add_frozen(&line, portrait->frozen_layers->orbit_layers, index, quantity);
    if (line.variable >= 0 && orbit_layers->ensemble)
        sx_band_hold(orbit_layers->ensemble, line.variable, &line.extent, document->logarithmic_series);
    hold_observations(&line, orbit_layers);
    return line;
}

/* A variable goes by its window, so that it does not change sides under a slider. */
static double size_of(const SxDocument *document, const SxSeriesLine *line)
{
    const SxRange extent = line->variable >= 0 ? document->home.of[line->variable] : line->extent;
    const double size = fmax(fabs(extent.low), fabs(extent.high));
    return isfinite(size) ? size : (double)NAN;
}

static void choose_sides(GArray *lines, const SxDocument *document, guint count)
{
    double largest = 0;
    for (guint k = 0; k < count; k++)
        largest = fmax(largest, size_of(document, &g_array_index(lines, SxSeriesLine, k)));
    for (guint k = 0; k < lines->len; k++)
        g_array_index(lines, SxSeriesLine, k).side =
            size_of(document, &g_array_index(lines, SxSeriesLine, k % count)) * RIGHT_SCALE_RATIO < largest;
}

GArray *sx_series_lines_new(const SxPortrait *portrait, const SxStyle *style)
{
    const SxOrbitLayers *orbit_layers = portrait->orbit_layers;
    const SxDocument *document = orbit_layers->document;
    GArray *lines = g_array_new(FALSE, FALSE, sizeof(SxSeriesLine));
    g_array_set_clear_func(lines, clear_line);
    for (guint index = 0; index < orbit_layers->series->len; index++) {
        int helpers = 0;
        for (guint k = 0; k < sx_orbit_layers_series(orbit_layers, index)->values->len; k++) {
            const SxSeriesLine line = line_of(portrait, style, index, k, &helpers);
            g_array_append_val(lines, line);
        }
    }
    const guint named = g_strv_length(document->series);
    if (lines->len > 0 && named > 0 && sx_orbit_layers_series(orbit_layers, 0)->values->len == named &&
        !document->logarithmic_series)
        choose_sides(lines, document, named);
    return lines;
}

char *sx_series_lines_scale(const GArray *lines, int side, bool logarithmic, SxRange *range)
{
    enum { MOST_IN_TITLE = 4 };
    int count = 0;
    g_autoptr(GString) names = g_string_new(NULL);
    SxRange extent = {INFINITY, -INFINITY, false};
    for (guint k = 0; k < lines->len; k++) {
        const SxSeriesLine *line = &g_array_index(lines, SxSeriesLine, k);
        if (line->side != side)
            continue;
        extent = joined(extent, line->extent);
        if (line->is_first && ++count <= MOST_IN_TITLE + 1)
            g_string_append_printf(names, "%s%s", names->len ? ", " : "", count > MOST_IN_TITLE ? "…" : line->name);
    }
    *range = sx_range_around_data(extent.low, extent.high, logarithmic);
    return names->len ? g_strdup(names->str) : NULL;
}
