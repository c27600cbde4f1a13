#include "document/properties.h"

#include "base/number.h"
#include "base/shared.h"
#include "document/changes-private.h"
#include "document/comparing.h"
#include "document/data.h"
#include "language/formula.h"
#include "language/references.h"
#include "language/settings.h"
#include "language/source.h"

#define DEFAULT_SEED "start"

static const SxModel *model_of(const SxDocument *document)
{
    return document->system->model;
}

/* Takes the text. */
static void add(SxPropertyItems *items, const char *subject, char *text)
{
    g_ptr_array_add(items, g_strdup(subject));
    g_ptr_array_add(items, text ? text : g_strdup(""));
}

static void add_joined(SxPropertyItems *items, GString *text)
{
    add(items, "", g_string_free(text, FALSE));
}

static void join(GString *list, const char *separator, const char *text)
{
    g_string_append(g_string_append(list, list->len ? separator : ""), text);
}

static void join_value(GString *list, const char *name, double value)
{
    if (!isnan(value))
        g_string_append_printf(list, "%s%s = %s", list->len ? ", " : "", name, sx_number_exact(value).text);
}

/* Returns how many there are, or -1. */
static int read_numbers(const char *text, double *numbers, int least, int most, GError **error)
{
    g_auto(GStrv) parts = sx_settings_split(text);
    const int count = (int)g_strv_length(parts);
    bool good = count >= least && count <= most;
    for (int k = 0; good && k < count; k++)
        good = sx_number_parse(parts[k], &numbers[k]);
    return good ? count : (sx_fail(error, _("expected from %d to %d numbers, parted by commas"), least, most), -1);
}

static bool fail_range(GError **error)
{
    return sx_fail(error, _("this value is out of range"));
}

/* Either array may be NULL, and then no value for it is allowed. */
static bool read_assignments(const SxDocument *self, const char *text, double *parameters, double *state, bool has_time,
                             GError **error)
{
    g_autoptr(GArray) settings = sx_settings_read(model_of(self), text, error);
    for (guint k = 0; settings && k < settings->len; k++) {
        const SxSetting setting = g_array_index(settings, SxSetting, k);
        double *values = setting.kind == SX_SETTING_PARAMETER ? parameters
                         : setting.kind == SX_SETTING_START   ? state
                                                              : NULL;
        if (!values || (values == state && setting.index == self->system->dimension && !has_time))
            return sx_fail(error, _("this setting does not belong in this line"));
        values[setting.index] = setting.value;
    }
    return settings != NULL;
}

static bool read_values(SxDocument *self, const char *text, GError **error)
{
    return read_assignments(self, text, self->parameters, NULL, false, error);
}

static void write_values(const SxDocument *self, SxPropertyItems *items)
{
    for (int i = 0; i < model_of(self)->parameter_count; i++) {
        const char *name = model_of(self)->parameters[i].name;
        add(items, name, g_strdup_printf("%s = %s", name, sx_number_exact(self->parameters[i]).text));
    }
}

static GString *state_text(const SxDocument *self, const double *state)
{
    GString *text = g_string_new(NULL);
    for (int i = 0; i < self->system->dimension; i++)
        join_value(text, model_of(self)->variables[i].name, state[i]);
    return text;
}

/* Groups are parted by semicolons, and the starts in each make a seed. */
static bool read_seeds(const SxDocument *self, const char *text, double *parameters, GArray *seeds, GError **error)
{
    g_auto(GStrv) groups = g_strsplit(text, ";", SX_MAX_SEEDS + 2);
    for (char **group = groups; *group; group++) {
        double seed[SX_MAX_VARIABLES + 1];
        bool given = strcmp(g_strstrip(*group), DEFAULT_SEED) == 0;
        sx_fill(seed, NAN, SX_MAX_VARIABLES + 1);
        if (!given && !read_assignments(self, *group, parameters, seed, true, error))
            return false;
        for (int i = 0; i <= self->system->dimension; i++)
            given |= !isnan(seed[i]);
        if (given && seeds->len == SX_MAX_SEEDS)
            return sx_fail(error, _("a scene can have at most %d orbits"), SX_MAX_SEEDS);
        g_array_append_vals(seeds, seed, given);
    }
    return true;
}

static void join_seeds(GString *list, const SxDocument *self, const GArray *seeds)
{
    for (size_t k = 0; k < seeds->len; k++) {
        const double *row = &g_array_index(seeds, double, k *(size_t)(self->system->dimension + 1));
        g_autoptr(GString) seed = state_text(self, row);
        join_value(seed, "t", row[self->system->dimension]);
        join(list, "; ", seed->len ? seed->str : DEFAULT_SEED);
    }
}

static bool read_orbits(SxDocument *self, const char *text, GError **error)
{
    self->selected = 0;
    return read_seeds(self, text, NULL, g_array_set_size(self->seeds, 0), error);
}

static void write_orbits(const SxDocument *self, SxPropertyItems *items)
{
    GString *text = g_string_new(NULL);
    join_seeds(text, self, self->seeds);
    add_joined(items, text);
}

static bool read_selected(SxDocument *self, const char *text, GError **error)
{
    guint64 number = 0;
    if (!g_ascii_string_to_unsigned(text, 10, 1, MAX(self->seeds->len, 1), &number, NULL))
        return fail_range(error);
    self->selected = (int)number - 1;
    return true;
}

static void write_selected(const SxDocument *self, SxPropertyItems *items)
{
    add(items, "", g_strdup_printf("%d", self->selected + 1));
}

static bool read_slice(SxDocument *self, const char *text, GError **error)
{
    sx_fill(self->slice, NAN, SX_MAX_VARIABLES);
    return read_assignments(self, text, NULL, self->slice, false, error);
}

static void write_slice(const SxDocument *self, SxPropertyItems *items)
{
    add_joined(items, state_text(self, self->slice));
}

static bool read_frozen(SxDocument *self, const char *text, GError **error)
{
    if (!*text) {
        sx_document_freeze(self, false);
        return true;
    }
    sx_document_begin_frozen(self);
    return read_seeds(self, text, self->frozen.parameters, self->frozen.seeds, error);
}

static void write_frozen(const SxDocument *self, SxPropertyItems *items)
{
    GString *text = g_string_new(NULL);
    if (self->frozen.parameters) {
        for (int i = 0; i < model_of(self)->parameter_count; i++)
            join_value(text, model_of(self)->parameters[i].name, self->frozen.parameters[i]);
        join_seeds(text, self, self->frozen.seeds);
        g_string_append(text, text->len ? "" : ";");
    }
    add_joined(items, text);
}

static bool read_frozen_slice(SxDocument *self, const char *text, GError **error)
{
    sx_fill(self->frozen.slice, NAN, SX_MAX_VARIABLES);
    return read_assignments(self, text, NULL, self->frozen.slice, false, error);
}

static void write_frozen_slice(const SxDocument *self, SxPropertyItems *items)
{
    add_joined(items, self->frozen.parameters ? state_text(self, self->frozen.slice) : g_string_new(NULL));
}

static bool read_box(const SxDocument *self, const char *text, SxBox *box, GError **error)
{
    g_auto(GStrv) parts = sx_settings_split(text);
    for (char **part = parts; *part; part++) {
        SxRange range = {0};
        g_autofree char *name =
            part - parts < SX_MAX_VARIABLES ? sx_settings_split_range(model_of(self), *part, &range, error) : NULL;
        const int column = name ? sx_model_find_column(model_of(self), name, error) : -1;
        if (column < 0 || !sx_range_is_usable(range))
            return fail_range(error);
        box->of[column] = range;
    }
    return true;
}

static char *range_text(const char *name, SxRange range)
{
    g_autofree char *ends = sx_source_range(range);
    return g_strconcat(name, " ", ends, NULL);
}

static void write_box(const SxDocument *self, const SxBox *box, SxPropertyItems *items)
{
    for (int i = 0; i < self->system->columns; i++) {
        g_autofree char *name = sx_column_text(model_of(self), i);
        if (name)
            add(items, name, range_text(name, box->of[i]));
    }
}

static bool read_home(SxDocument *self, const char *text, GError **error)
{
    return read_box(self, text, &self->home, error) && read_box(self, text, &self->window, error);
}

static void write_home(const SxDocument *self, SxPropertyItems *items)
{
    write_box(self, &self->home, items);
}

static bool read_window(SxDocument *self, const char *text, GError **error)
{
    return read_box(self, text, &self->window, error);
}

static void write_window(const SxDocument *self, SxPropertyItems *items)
{
    write_box(self, &self->window, items);
}

static bool read_span(const char *text, double *span, GError **error)
{
    *span = 0;
    return read_numbers(text, span, 0, 1, error) >= 0 &&
           (*span == 0 || sx_range_is_usable((SxRange){0, *span, false}) || fail_range(error));
}

static void write_span(double span, SxPropertyItems *items)
{
    add(items, "", span > 0 ? g_strdup(sx_number_exact(span).text) : NULL);
}

static bool read_time_from(SxDocument *self, const char *text, GError **error)
{
    return read_numbers(text, &self->time_from, 1, 1, error) >= 0 &&
           (fabs(self->time_from) < SX_LARGEST_END || fail_range(error));
}

static void write_time_from(const SxDocument *self, SxPropertyItems *items)
{
    add(items, "", g_strdup(sx_number_exact(self->time_from).text));
}

static bool read_duration(SxDocument *self, const char *text, GError **error)
{
    return read_span(text, &self->duration, error);
}

static void write_duration(const SxDocument *self, SxPropertyItems *items)
{
    write_span(self->duration, items);
}

static bool read_usual_span(SxDocument *self, const char *text, GError **error)
{
    return read_span(text, &self->automatic.duration, error);
}

static void write_usual_span(const SxDocument *self, SxPropertyItems *items)
{
    write_span(self->automatic.duration, items);
}

static bool read_colours(SxDocument *self, const char *text, GError **error)
{
    double numbers[SX_MAX_ATTRACTORS];
    const int count = read_numbers(text, numbers, 0, SX_MAX_ATTRACTORS, error);
    for (int k = 0; k < count; k++) {
        if (!(numbers[k] >= 1 && numbers[k] <= SX_MAX_ATTRACTORS))
            return fail_range(error);
        self->automatic.colours[k] = (guint8)(numbers[k] - 1);
    }
    self->automatic.colour_count = MAX(count, 0);
    return count >= 0;
}

static void write_colours(const SxDocument *self, SxPropertyItems *items)
{
    GString *text = g_string_new(NULL);
    for (int k = 0; k < self->automatic.colour_count; k++)
        join(text, ", ", sx_number_exact(self->automatic.colours[k] + 1).text);
    add_joined(items, text);
}

static bool read_scenario(SxDocument *self, const char *text, GError **error)
{
    self->scenario = *text ? sx_document_find_scenario(self, text, error) : SX_NO_SCENARIO;
    return !*text || self->scenario >= 0;
}

static void write_scenario(const SxDocument *self, SxPropertyItems *items)
{
    add(items, "",
        self->scenario < 0 ? NULL
                           : g_strdup(g_array_index(model_of(self)->scenarios, SxSettings, self->scenario).name));
}

static bool read_show(SxDocument *self, const char *text, GError **error)
{
    return sx_layers_switch(&self->layers, text, true, error);
}

static bool read_hide(SxDocument *self, const char *text, GError **error)
{
    return sx_layers_switch(&self->layers, text, false, error);
}

static void write_layers(SxLayers layers, SxPropertyItems *items)
{
    for (int i = 0; i < SX_LAYER_COUNT; i++)
        if (layers >> i & 1)
            add(items, sx_layer_name(i), g_strdup(sx_layer_name(i)));
}

static void write_show(const SxDocument *self, SxPropertyItems *items)
{
    write_layers(self->layers, items);
}

static void write_hide(const SxDocument *self, SxPropertyItems *items)
{
    write_layers(~self->layers, items);
}

static bool read_level(SxDocument *self, const char *text, GError **error)
{
    const SxLayers layers = self->layers;
    const bool good = sx_document_set_level(self, text, error);
    self->layers = layers;
    return good;
}

static void write_level(const SxDocument *self, SxPropertyItems *items)
{
    add(items, "", g_strdup(self->level));
}

static void write_graph(const SxDocument *self, SxPropertyItems *items)
{
    add(items, "", g_strdup(self->graph));
}

static void write_axes(const SxDocument *self, SxPropertyItems *items)
{
    add(items, "", sx_document_axes_text(self));
}

static void write_series(const SxDocument *self, SxPropertyItems *items)
{
    add(items, "", g_strjoinv(", ", self->series));
}

static void write_scales(const SxDocument *self, SxPropertyItems *items)
{
    GString *text = g_string_new(self->logarithmic_time ? "t" : NULL);
    for (int i = 0; i < self->system->dimension; i++)
        if (self->window.of[i].logarithmic)
            join(text, ", ", model_of(self)->variables[i].name);
    if (self->logarithmic_series)
        join(text, ", ", "series");
    add_joined(items, text);
}

static bool read_camera(SxDocument *self, const char *text, GError **error)
{
    double numbers[3] = {0, 0, 1};
    if (read_numbers(text, numbers, 2, 3, error) < 0 || fabs(numbers[1]) > SX_STEEPEST_TILT ||
        numbers[2] < SX_LEAST_ZOOM || numbers[2] > SX_GREATEST_ZOOM)
        return fail_range(error);
    self->camera = (SxCamera){numbers[0], numbers[1], numbers[2]};
    return true;
}

static void write_camera(const SxDocument *self, SxPropertyItems *items)
{
    add(items, "",
        g_strdup_printf("%s, %s, %s", sx_number_exact(self->camera.turn).text, sx_number_exact(self->camera.tilt).text,
                        sx_number_exact(self->camera.zoom).text));
}

static bool read_sweeps(SxDocument *self, const char *text, GError **error)
{
    g_auto(GStrv) parts = sx_settings_split(text);
    for (int k = 0; parts[k]; k++) {
        SxRange range = {0};
        g_autofree char *name = sx_settings_split_range(model_of(self), parts[k], &range, error);
        const int parameter = name ? sx_model_find(model_of(self), SX_SYMBOL_PARAMETER, name, error) : -1;
        if (parameter < 0 || k > 1 || (k == 1 && parameter == self->sweeps[0].parameter))
            return sx_fail(error, _("at most two different parameters can vary"));
        sx_document_set_sweep(self, k, parameter);
        if (sx_range_is_usable(range))
            sx_document_set_sweep_range(self, k, range);
    }
    return true;
}

static void write_sweeps(const SxDocument *self, SxPropertyItems *items)
{
    GString *text = g_string_new(NULL);
    for (int k = 0; k < 2 && self->sweeps[k].parameter >= 0; k++) {
        const SxParameter *parameter = &model_of(self)->parameters[self->sweeps[k].parameter];
        g_autofree char *ranged = range_text(parameter->name, self->sweep_homes[k]);
        join(text, ", ", sx_range_is_same(parameter->range, self->sweep_homes[k]) ? parameter->name : ranged);
    }
    add_joined(items, text);
}

static bool read_sweep_window(SxDocument *self, const char *text, GError **error)
{
    g_auto(GStrv) parts = sx_settings_split(text);
    SxRange ranges[] = {self->sweep_homes[0], self->sweep_homes[1]};
    for (char **part = parts; *part; part++) {
        SxRange range = {0};
        g_autofree char *name = sx_settings_split_range(model_of(self), *part, &range, error);
        const int parameter = name ? sx_model_find(model_of(self), SX_SYMBOL_PARAMETER, name, error) : -1;
        const int which = parameter == self->sweeps[1].parameter;
        if (parameter < 0 || parameter != self->sweeps[which].parameter)
            return sx_fail(error, _("this setting does not belong in this line"));
        ranges[which] = range;
    }
    if (!sx_range_is_usable(ranges[0]) || !sx_range_is_usable(ranges[1]))
        return fail_range(error);
    for (int k = 0; k < 2; k++)
        self->sweeps[k].range = ranges[k];
    return true;
}

static void write_sweep_window(const SxDocument *self, SxPropertyItems *items)
{
    GString *text = g_string_new(NULL);
    for (int k = 0; k < 2 && self->sweeps[k].parameter >= 0; k++) {
        g_autofree char *ranged =
            range_text(model_of(self)->parameters[self->sweeps[k].parameter].name, self->sweeps[k].range);
        if (!sx_range_is_same(self->sweep_homes[k], self->sweeps[k].range))
            join(text, ", ", ranged);
    }
    add_joined(items, text);
}

static bool read_upright(SxDocument *self, const char *text, GError **error)
{
    SxRange range = {0};
    g_autofree char *name = sx_settings_split_range(model_of(self), text, &range, error);
    if (!name || !sx_document_set_upright(self, name, error))
        return false;
    self->upright_range = range;
    return true;
}

static void write_upright(const SxDocument *self, SxPropertyItems *items)
{
    add(items, "",
        sx_range_is_usable(self->upright_range) ? range_text(sx_document_upright(self), self->upright_range)
                                                : g_strdup(self->upright));
}

static bool read_view(SxDocument *self, const char *text, GError **error)
{
    const SxPanels view = sx_panel_find(text);
    if (!view || view > SX_PANEL_TIME)
        return sx_fail(error, _("there is no view “%s”"), text);
    self->view = sx_document_has_panels(self, view) || (view == SX_PANEL_SPACE && self->system->dimension > 2)
                     ? view
                     : SX_PANEL_PLANE;
    return true;
}

static void write_view(const SxDocument *self, SxPropertyItems *items)
{
    add(items, "", g_strdup(sx_panel_name(g_bit_nth_lsf(self->view, -1))));
}

static void join_panels(GString *list, SxPanels panels)
{
    for (int i = 0; i < SX_PANEL_COUNT; i++)
        if (panels >> i & 1)
            join(list, ", ", sx_panel_name(i));
}

/* Of a figure that has no size yet. */
static bool read_panels(SxDocument *self, const char *text, GError **error)
{
    g_auto(GStrv) names = sx_settings_split(text);
    SxPanels panels = 0;
    for (char **name = names; *name; name++) {
        if (!sx_panel_find(*name))
            return sx_fail(error, _("there is no view “%s”"), *name);
        panels |= sx_panel_find(*name);
    }
    self->figure.panels = panels;
    self->figure.width = self->figure.height = 0;
    return true;
}

static void write_panels(const SxDocument *self, SxPropertyItems *items)
{
    GString *text = g_string_new(NULL);
    join_panels(text, self->figure.width == 0 ? self->figure.panels : 0);
    add_joined(items, text);
}

static bool read_compared(SxDocument *self, const char *text, GError **error)
{
    return sx_figure_set_compared(&self->figure, self, text, error);
}

static void write_compared(const SxDocument *self, SxPropertyItems *items)
{
    add(items, "", g_strdup(self->figure.compared));
}

static bool read_columns(SxDocument *self, const char *text, GError **error)
{
    guint64 columns = 0;
    if (!g_ascii_string_to_unsigned(text, 10, 0, SX_MAX_COLUMNS, &columns, NULL))
        return fail_range(error);
    self->figure.columns = (int)columns;
    return true;
}

static void write_columns(const SxDocument *self, SxPropertyItems *items)
{
    add(items, "", g_strdup_printf("%d", self->figure.columns));
}

static void write_annotations(const SxDocument *self, SxPropertyItems *items)
{
    for (guint k = 0; k < self->annotations->len; k++)
        add(items, sx_document_annotation(self, k)->key, sx_annotation_text(sx_document_annotation(self, k)));
}

static bool read_erased(SxDocument *self, const char *text, GError **error)
{
    g_autoptr(SxAnnotation) annotation = sx_annotation_read(self->system, text, NULL);
    if (annotation)
        sx_document_erase(self, annotation->key);
    return true;
}

static void write_erased(const SxDocument *self, SxPropertyItems *items)
{
    for (guint k = 0; k < self->authored->len; k++) {
        const SxAnnotation *annotation = self->authored->pdata[k];
        if (sx_document_find_annotation(self, annotation->key) < 0)
            add(items, annotation->key, sx_annotation_text(annotation));
    }
}

/* Width, height and scale, and then words in any order. */
static bool read_figure(SxDocument *self, const char *text, GError **error)
{
    g_auto(GStrv) parts = sx_settings_split(text);
    SxFigure figure = {.columns = self->figure.columns};
    g_strlcpy(figure.compared, self->figure.compared, sizeof figure.compared);
    double *const numbers[] = {&figure.width, &figure.height, &figure.scale};
    for (int k = 0; parts[k]; k++) {
        bool *part = strcmp(parts[k], "equations") == 0 ? &figure.equations
                     : strcmp(parts[k], "values") == 0  ? &figure.values
                                                        : NULL;
        figure.panels |= sx_panel_find(parts[k]);
        if (part)
            *part = true;
        else if (k < 3 ? !sx_number_parse(parts[k], numbers[k])
                       : !sx_panel_find(parts[k]) && !sx_figure_style_find(parts[k], &figure.style))
            return sx_fail(error, _("this setting does not belong in this line"));
    }
    if (*text && !sx_figure_check(&figure, error))
        return false;
    if (!*text && self->figure.width == 0)
        return true;
    self->figure = figure;
    return true;
}

static void write_figure(const SxDocument *self, SxPropertyItems *items)
{
    const SxFigure *figure = &self->figure;
    GString *text = g_string_new(NULL);
    if (figure->width > 0)
        g_string_printf(text, "%s, %s, %s, %s%s%s", sx_number_exact(figure->width).text,
                        sx_number_exact(figure->height).text, sx_number_exact(figure->scale).text,
                        sx_figure_style_name(figure->style), figure->equations ? ", equations" : "",
                        figure->values ? ", values" : "");
    join_panels(text, figure->width > 0 ? figure->panels : 0);
    add_joined(items, text);
}

static bool read_figure_title(SxDocument *self, const char *text, GError **error)
{
    sx_figure_set_title(&self->figure, text);
    return true;
}

static void write_figure_title(const SxDocument *self, SxPropertyItems *items)
{
    add(items, "", g_strdup(self->figure.title));
}

static bool read_data(SxDocument *self, const char *text, GError **error)
{
    g_autoptr(SxDataset) data = *text ? sx_dataset_parse(text, error) : NULL;
    sx_document_set_data(self, data);
    return data || !*text;
}

static void write_data(const SxDocument *self, SxPropertyItems *items)
{
    add(items, "", self->data ? g_strdup(self->data->text) : NULL);
}

static void write_matches(const SxDocument *self, SxPropertyItems *items)
{
    add(items, "", sx_document_matches_text(self));
}

static void write_held(const SxDocument *self, SxPropertyItems *items)
{
    add(items, "", self->held ? g_strjoinv(", ", self->held) : NULL);
}

static bool read_misfit(SxDocument *self, const char *text, GError **error)
{
    self->logarithmic_misfit = strcmp(text, "log") == 0;
    return self->logarithmic_misfit || strcmp(text, "linear") == 0 ||
           sx_fail(error, _("the misfit is “linear” or “log”"));
}

static void write_misfit(const SxDocument *self, SxPropertyItems *items)
{
    add(items, "", g_strdup(self->logarithmic_misfit ? "log" : "linear"));
}

/* In the escapes of a URI, between quotes that tell an empty draft from none. */
static bool read_draft(SxDocument *self, const char *text, GError **error)
{
    const size_t length = strlen(text);
    g_free(self->draft);
    self->draft = length > 1 ? g_uri_unescape_segment(text + 1, text + length - 1, NULL) : NULL;
    if (self->draft && !g_utf8_validate(self->draft, -1, NULL))
        g_clear_pointer(&self->draft, g_free);
    return self->draft || length == 0 || fail_range(error);
}

static void write_draft(const SxDocument *self, SxPropertyItems *items)
{
    g_autofree char *escaped = self->draft ? g_uri_escape_string(self->draft, " '=*/+()[],:^<>#", FALSE) : NULL;
    add(items, "", escaped ? g_strconcat("\"", escaped, "\"", NULL) : NULL);
}

static void write_section(const SxDocument *self, SxPropertyItems *items)
{
    add(items, "", sx_document_section_text(self));
}

static bool read_individuals(SxDocument *self, const char *text, GError **error)
{
    double individuals = 0;
    return read_numbers(text, &individuals, 1, 1, error) > 0 && sx_document_set_individuals(self, individuals, error);
}

static void write_individuals(const SxDocument *self, SxPropertyItems *items)
{
    add(items, "", g_strdup(sx_number_exact(self->chance.individuals).text));
}

static bool read_runs(SxDocument *self, const char *text, GError **error)
{
    double runs = 0;
    return read_numbers(text, &runs, 1, 1, error) > 0 && sx_document_set_runs(self, runs, error);
}

static void write_runs(const SxDocument *self, SxPropertyItems *items)
{
    add(items, "", g_strdup_printf("%d", self->runs));
}

static bool read_chance_seed(SxDocument *self, const char *text, GError **error)
{
    guint64 seed = 0;
    if (!g_ascii_string_to_unsigned(text, 10, 0, G_MAXUINT32, &seed, NULL))
        return sx_fail(error, _("the seed of the random numbers is a whole number from 0 to %u"), G_MAXUINT32);
    sx_document_set_chance_seed(self, (guint32)seed);
    return true;
}

static void write_chance_seed(const SxDocument *self, SxPropertyItems *items)
{
    add(items, "", g_strdup_printf("%u", self->chance.seed));
}

const SxProperty sx_properties[] = {
    {"scenario", SX_PROPERTY_VERBATIM, read_scenario, write_scenario},
    {"values", 0, read_values, write_values},
    {"log", SX_PROPERTY_AUTHORED, sx_document_set_scales, write_scales},
    {"home", 0, read_home, write_home},
    {"window", 0, read_window, write_window},
    {"axes", SX_PROPERTY_AUTHORED, sx_document_set_axes, write_axes},
    {"slice", 0, read_slice, write_slice},
    {"orbits", 0, read_orbits, write_orbits},
    {"selected", 0, read_selected, write_selected},
    {"time from", 0, read_time_from, write_time_from},
    {"time", 0, read_duration, write_duration},
    {"individuals", SX_PROPERTY_AUTHORED, read_individuals, write_individuals},
    {"runs", SX_PROPERTY_AUTHORED, read_runs, write_runs},
    {"seed", SX_PROPERTY_AUTHORED, read_chance_seed, write_chance_seed},
    {"section", SX_PROPERTY_AUTHORED, sx_document_set_section, write_section},
    {"series", SX_PROPERTY_AUTHORED, sx_document_set_series, write_series},
    {"level", SX_PROPERTY_AUTHORED, read_level, write_level},
    {"graph", SX_PROPERTY_AUTHORED, sx_document_set_graph, write_graph},
    {"show", SX_PROPERTY_AUTHORED, read_show, write_show},
    {"hide", SX_PROPERTY_AUTHORED, read_hide, write_hide},
    {"frozen", SX_PROPERTY_AUTHORED, read_frozen, write_frozen},
    {"frozen slice", 0, read_frozen_slice, write_frozen_slice},
    {"camera", SX_PROPERTY_AUTHORED, read_camera, write_camera},
    {"vary", SX_PROPERTY_AUTHORED, read_sweeps, write_sweeps},
    {"vary window", 0, read_sweep_window, write_sweep_window},
    {"upright", SX_PROPERTY_AUTHORED, read_upright, write_upright},
    {"view", SX_PROPERTY_AUTHORED | SX_PROPERTY_PASSING, read_view, write_view},
    {"erase", SX_PROPERTY_LIST, read_erased, write_erased},
    {"draw", SX_PROPERTY_AUTHORED | SX_PROPERTY_LIST, sx_document_draw, write_annotations},
    {"panels", SX_PROPERTY_AUTHORED, read_panels, write_panels},
    {"figure", 0, read_figure, write_figure},
    {"compare", SX_PROPERTY_AUTHORED, read_compared, write_compared},
    {"columns", SX_PROPERTY_AUTHORED, read_columns, write_columns},
    {"figure title", SX_PROPERTY_VERBATIM, read_figure_title, write_figure_title},
    {"span", SX_PROPERTY_PASSING, read_usual_span, write_usual_span},
    {"colours", SX_PROPERTY_PASSING, read_colours, write_colours},
    {"data", SX_PROPERTY_AUTHORED | SX_PROPERTY_ROWS, read_data, write_data},
    {"match", SX_PROPERTY_AUTHORED, sx_document_match_list, write_matches},
    {"hold", SX_PROPERTY_AUTHORED, sx_document_set_held, write_held},
    {"misfit", SX_PROPERTY_AUTHORED, read_misfit, write_misfit},
    {"draft", SX_PROPERTY_VERBATIM, read_draft, write_draft},
    {NULL},
};
