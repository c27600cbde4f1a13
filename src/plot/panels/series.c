#include "plot/panels/series.h"

#include "base/number.h"
#include "document/data.h"
#include "plot/drawing/curves.h"
#include "plot/drawing/dots.h"
#include "plot/drawing/legend.h"
#include "plot/drawing/text.h"
#include "plot/layers/layers.h"
#include "plot/layers/names.h"
#include "plot/layers/shading.h"
#include "plot/panels/series-extras.h"
#include "plot/panels/series-lines.h"
#include "plot/typeset/words.h"

#define STRIP_SHARE 0.3 /* of the height, for the share that is extinct */
#define TALL 300.0      /* a panel with room for two rows of legend */
#define ROOM_FOR_DOT 4
#define MEAN_WIDTH 1.3
enum { MEAN_DIGITS = 3 };

/* Squares go with broken lines, so that the series differ in more than hue. */
static void draw_observations(const SxSeriesLine *line, const SxOrbitLayers *layers, const SxFrame *frame, cairo_t *cr,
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
    for (guint k = 1; k < orbit_layers->series->len; k++) {
        const SxSeries *series = sx_orbit_layers_series(orbit_layers, k);
        const int ink = orbit_layers->inks[series->seed];
        draw_path(cr, frame, series->path,
                  ink == SX_NO_INK ? sx_style_variable_pen(style, 0) : sx_style_orbit_pen(style, ink),
                  orbit_layers->document->system->model->is_map);
    }
}

/* Its band, and one run, unless all of them are drawn already. */
static void draw_chance(cairo_t *cr, const SxFrame *frame, const SxEnsemble *ensemble, const SxSeriesLine *line,
                        bool has_runs)
{
    if (line->variable < 0)
        return;
    sx_band_draw(ensemble, line->variable, frame, cr, line->pen.colour);
    g_autoptr(GArray) curve = sx_curve_new();
    if (!has_runs)
        sx_curve_add_path(curve, frame, ensemble->paths->pdata[0], SX_COLUMN_TIME, line->variable);
    sx_curve_stroke(curve, cr, (SxPen){line->pen.colour, 0.7, SX_SOLID});
}

/* What the table's own times are ahead of the model's. */
static double table_lead(const SxOrbitLayers *layers)
{
    return layers->observations ? layers->observations->origin - layers->document->system->model->start_time : 0;
}

static bool is_dated(const SxOrbitLayers *layers)
{
    return (layers->document->layers & SX_LAYER_DATES) && !layers->document->logarithmic_time &&
           table_lead(layers) != 0;
}

static char *time_label(const SxOrbitLayers *layers)
{
    const SxDocument *document = layers->document;
    const SxModel *model = document->system->model;
    for (int c = 0; is_dated(layers) && c < document->data->columns; c++)
        if (strcmp(document->matches[c], SX_TIME_NAME) == 0)
            return g_markup_escape_text(document->data->names[c], -1);
    g_autofree char *since = table_lead(layers) != 0
                                 ? g_strdup_printf(_("time since %s"), sx_number_pretty(table_lead(layers), 10).text)
                                 : NULL;
    const char *usual = model->is_map ? _("step") : strcmp(model->scope->time, "t") == 0 ? _("time") : NULL;
    return sx_labelled_markup(since ? since : usual, model->scope->time);
}

typedef struct {
    SxSheet *sheet;
    const SxPortrait *portrait;
    const SxOrbitLayers *layers;
    GArray *lines;
    bool is_family;    /* of the solutions of one variable, over their slopes */
    SxFrame frames[2]; /* by side */
    SxFrame strip;
    bool has_strip;
    char *titles[2]; /* of the scales; the second may be NULL */
} Drawing;

static const SxSeriesLine *line_at(const Drawing *self, guint index)
{
    return &g_array_index(self->lines, SxSeriesLine, index);
}

static void lay_out(Drawing *self)
{
    SxSheet *sheet = self->sheet;
    const SxDocument *document = self->layers->document;
    SxRange scales[2];
    for (int side = 0; side < 2; side++)
        self->titles[side] =
            sx_series_lines_scale(self->lines, side, side == 0 && document->logarithmic_series, &scales[side]);
    if (self->is_family || !self->titles[0]) {
        scales[0] = document->window.of[0];
        g_free(self->titles[0]);
        self->titles[0] = self->is_family ? sx_column_markup(document->system->model, 0, true) : g_strdup("");
    }
    for (int side = 0; side < 2; side++)
        scales[side] = sx_sheet_share(sheet, side, scales[side]);
    const double right_margin =
        self->titles[1] ? sx_frame_fit(sheet->outer, scales[0], scales[1], 0, 0).area.x - sheet->outer.x : 18;
    const bool has_many_keys = self->layers->ensemble || (self->is_family && self->portrait->field_layers->period > 0);
    const double top = sx_sheet_top(sheet, sheet->outer.height > TALL && has_many_keys ? 2 : 1);
    self->frames[0] = sx_frame_fit(sheet->outer, sx_orbit_layers_time(self->layers), scales[0], top, right_margin);
    self->has_strip = self->layers->ensemble && document->chance.individuals > 0;
    if (self->has_strip)
        self->strip = sx_frame_split(&self->frames[0], fmin(STRIP_SHARE * self->frames[0].area.height, TALL / 4),
                                     (SxRange){0, 1, false});
    self->frames[1] = self->frames[0];
    self->frames[1].up = scales[1];
}

static SxFrame with_dates(const Drawing *self, SxFrame frame)
{
    const double lead = is_dated(self->layers) ? table_lead(self->layers) : 0;
    frame.across.low += lead;
    frame.across.high += lead;
    return frame;
}

static void draw_axes(const Drawing *self, const SxChart *chart)
{
    const SxSheet *sheet = self->sheet;
    g_autofree char *time = time_label(self->layers);
    if (!self->is_family)
        sx_axes_draw_grid(&self->frames[0], sheet->cr, sheet->style);
    if (self->has_strip)
        sx_extinction_draw(self->layers, &self->strip, sheet->cr, sheet->style, sheet->hides_across ? NULL : time,
                           with_dates(self, self->strip).across);
    const SxFrame counted = with_dates(self, self->frames[0]);
    sx_chart_draw_axes(chart, &counted, self->has_strip ? NULL : time, self->titles[0]);
    if (self->titles[1])
        sx_axes_draw_right(&self->frames[1], sheet->cr, sheet->style, self->titles[1]);
}

static SxCurve *mean_of(const Drawing *self, const SxSeriesLine *line)
{
    const SxFrame *frame = &self->frames[line->side];
    SxCurve *curve = sx_curve_new();
    sx_curve_add_points(curve, frame,
                        (SxPoint2[]){sx_frame_point(frame, frame->across.low, line->mean),
                                     sx_frame_point(frame, frame->across.high, line->mean)},
                        2);
    return curve;
}

static void draw_lines(const Drawing *self)
{
    const SxSheet *sheet = self->sheet;
    const SxModel *model = self->layers->document->system->model;
    sx_frame_clip(&self->frames[0], sheet->cr, 1);
    for (guint k = 0; k < self->lines->len && self->layers->ensemble && line_at(self, k)->is_first; k++)
        draw_chance(sheet->cr, &self->frames[line_at(self, k)->side], self->layers->ensemble, line_at(self, k),
                    self->is_family);
    SxFrame wrapping = self->frames[0];
    wrapping.turns[1] = model->variables[0].turn;
    if (self->is_family)
        draw_solution_family(sheet->cr, sheet->style, &wrapping, self->portrait, sheet->legend);
    for (guint k = 0; k < self->lines->len; k++) {
        const SxSeriesLine *line = line_at(self, k);
        g_autoptr(GArray) twin = sx_curve_new(), mean = mean_of(self, line);
        if (line->frozen)
            sx_curve_add_path(twin, &self->frames[line->side], line->frozen, SX_COLUMN_TIME, 0);
        sx_curve_stroke(twin, sheet->cr, sx_style_frozen_pen(sheet->style, line->pen));
        sx_curve_stroke(mean, sheet->cr, (SxPen){line->pen.colour, MEAN_WIDTH, SX_DOTTED});
    }
    for (guint k = 0; k < self->lines->len; k++) {
        const SxSeriesLine *line = line_at(self, k);
        draw_path(sheet->cr, &self->frames[line->side], line->path,
                  (SxPen){line->pen.colour, line->pen.width * (self->is_family ? 1.5 : 1), line->pen.dashes},
                  model->is_map);
    }
    cairo_restore(sheet->cr);
    for (guint k = 0; k < self->lines->len; k++) {
        const SxSeriesLine *line = line_at(self, k);
        const SxFrame *frame = &self->frames[line->side];
        const SxPoint2 head = sx_frame_point(frame, sx_path_time(line->path, line->path->count - 1),
                                             *sx_path_state(line->path, line->path->count - 1));
        if (line->is_first)
            draw_observations(line, self->layers, frame, sheet->cr, sheet->style);
        if (self->layers->is_under_way && sx_frame_has(frame, head, 0.5))
            sx_traveller_draw(sheet->cr, sheet->style, head, line->pen.colour);
    }
}

/* Orbits round one centre have the same means, which get one label. */
static void label_means(const Drawing *self, SxLabels *labels)
{
    for (guint k = 0; k < self->lines->len; k++) {
        const SxSeriesLine *line = line_at(self, k);
        const SxNumberText value = sx_number_pretty(line->mean, MEAN_DIGITS);
        bool is_repeated = isnan(line->mean);
        for (guint j = 0; j < k; j++)
            is_repeated |= line_at(self, j)->formula == line->formula &&
                           strcmp(sx_number_pretty(line_at(self, j)->mean, MEAN_DIGITS).text, value.text) == 0;
        if (!isnan(line->mean))
            sx_legend_add_text(self->sheet->legend,
                               (SxKey){SX_KEY_LINE, .pen = {self->sheet->style->muted, MEAN_WIDTH, SX_DOTTED}},
                               line->series->loop ? _("mean over a period") : _("mean over the time shown"));
        if (is_repeated || self->layers->is_under_way)
            continue;
        g_autoptr(GArray) curve = mean_of(self, line);
        /* One that runs along the frame's edge has no anchors but its middle. */
        SxPoint2 anchors[SX_CURVE_ANCHORS] = {{self->frames[0].area.x + self->frames[0].area.width / 2,
                                               sx_frame_point(&self->frames[line->side], 1, line->mean).v}};
        const int found = sx_curve_anchors(curve, &self->frames[0], 0.5, anchors),
                  count = found ? found : curve->len > 0;
        g_autofree char *equals = g_strconcat(" = ", value.text, NULL);
        SxMath *name = sx_math_accent(sx_math_text(line->name, SX_TICK_SIZE), "¯", SX_TICK_SIZE);
        sx_labels_place(labels, (SxLabel){sx_math_append(name, 0, sx_math_text(equals, SX_TICK_SIZE)), line->pen.colour,
                                          anchors, count, .is_needed = true});
    }
}

/* Where the colours are those of the orbits, the quantities are told by their dashes. */
static void add_line_keys(const Drawing *self)
{
    const SxSheet *sheet = self->sheet;
    const SxModel *model = self->layers->document->system->model;
    const bool has_several = self->lines->len > 1 && line_at(self, 1)->is_first;
    for (guint k = 0; k < self->lines->len && has_several && line_at(self, k)->is_first; k++) {
        const SxSeriesLine *line = line_at(self, k);
        SxKey key = {SX_KEY_LINE, .pen = line->pen};
        key.pen.colour = line->is_coloured_by_orbit ? sheet->style->muted : key.pen.colour;
        g_autofree char *name = line->variable >= 0 ? sx_column_markup(model, line->variable, true) : NULL,
                        *side = g_markup_printf_escaped(" %s", _("(right scale)"));
        SxMath *words =
            name ? sx_math_text(name, SX_TICK_SIZE) : sx_typeset_relations(model, line->formula, SX_TICK_SIZE);
        sx_legend_add_math(sheet->legend, key, line->formula,
                           line->side ? sx_math_append(words, 0, sx_math_text(side, SX_TICK_SIZE)) : words);
    }
}

static void add_keys(const Drawing *self)
{
    const SxSheet *sheet = self->sheet;
    const SxOrbitLayers *layers = self->layers;
    add_line_keys(self);
    for (int seed = 0; seed < (int)layers->orbits->len; seed++)
        if (self->is_family || seed == layers->document->selected || (layers->document->layers & SX_LAYER_ALL_SERIES))
            sx_add_orbit_key(sheet->legend, layers, seed, sx_style_orbit_pen(sheet->style, layers->inks[seed]));
    if (self->portrait->frozen_layers && self->lines->len > 0)
        sx_add_frozen_key(sheet->legend, sheet->style, self->portrait);
    for (guint k = 0; k < self->lines->len; k++) {
        const SxStop ends[] = {line_at(self, k)->series->start, line_at(self, k)->series->stop};
        for (int end = 0; end < 2; end++) {
            g_autofree char *why =
                ends[end].reason == SX_STOP_TIME ? NULL : sx_stop_describe(ends[end], layers->document->system);
            if (why)
                sx_legend_add_text(sheet->legend, (SxKey){SX_KEY_NOTE}, why);
        }
    }
    sx_add_band_keys(sheet->legend, sheet->style, layers,
                     self->lines->len ? line_at(self, 0)->pen.colour : sheet->style->hues[0]);
}

SxFrame sx_series_draw(SxSheet *sheet, const SxDocument *annotated, const SxPortrait *portrait)
{
    const SxDocument *document = portrait->orbit_layers->document;
    const bool is_family = document->system->dimension == 1 && g_strv_length(document->series) == 1 &&
                           strcmp(document->series[0], document->system->model->variables[0].name) == 0 &&
                           (!document->logarithmic_series || document->window.of[0].logarithmic);
    g_autoptr(GArray) lines = sx_series_lines_new(portrait, sheet->style),
                      ups = g_array_new(FALSE, FALSE, sizeof(SxChartAxis));
    Drawing self = {sheet, portrait, portrait->orbit_layers, lines, is_family};
    lay_out(&self);
    for (guint k = 0; document->series[k]; k++)
        g_array_append_vals(
            ups, &(SxChartAxis){document->series[k], self.frames[k < lines->len ? line_at(&self, k)->side : 0].up}, 1);
    g_autoptr(SxLabels) labels = sx_labels_new(&self.frames[0], sheet->style->paper, is_family);
    g_autoptr(SxChart) chart = sx_chart_new(
        &(SxChartSetup){sheet, self.frames[0], annotated, document, "t", (const SxChartAxis *)(gconstpointer)ups->data,
                        (int)ups->len, .labels = labels, .has_strip = self.has_strip});
    draw_axes(&self, chart);
    if (sx_count_annotations(annotated) > 0 || (document->layers & SX_LAYER_MEANS))
        sx_labels_watch(labels, sheet->cr);
    draw_lines(&self);
    add_keys(&self);
    sx_chart_draw(chart, sheet->cr, sheet->legend);
    sx_chart_place_labels(chart);
    sx_shade_chart(sx_chart_setup(chart));
    label_means(&self, labels);
    sx_labels_show(labels, sheet->cr, sheet->placed);
    g_free(self.titles[0]);
    g_free(self.titles[1]);
    return self.frames[0];
}
