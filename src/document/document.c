#include "document/document.h"

#include "base/number.h"
#include "document/library.h"
#include "language/spelling.h"

/* The range of a population may begin this share of its end below zero, to show the axis. */
#define POPULATION_MARGIN 0.1

static size_t parameter_bytes(const SxDocument *self)
{
    return ((size_t)self->system->model->parameter_count + 1) * sizeof(double);
}

SxDocument *sx_document_copy(const SxDocument *self)
{
    SxDocument *copy = g_memdup2(self, sizeof *self);
    copy->observer = (SxObserver){0};
    copy->system = sx_shared_ref(self->system);
    copy->parameters = g_memdup2(self->parameters, parameter_bytes(self));
    copy->seeds = g_array_copy(self->seeds);
    copy->level = g_strdup(self->level);
    copy->quantities = g_strdupv(self->quantities);
    copy->annotations = sx_annotation_list_copy(self->annotations);
    copy->authored = sx_annotation_list_copy(self->authored);
    copy->series = g_strdupv(self->series);
    copy->graph = g_strdup(self->graph);
    copy->upright = g_strdup(self->upright);
    copy->data = sx_shared_ref(self->data);
    copy->matches = g_strdupv(self->matches);
    copy->held = g_strdupv(self->held);
    copy->draft = g_strdup(self->draft);
    if (self->frozen.parameters) {
        copy->frozen.parameters = g_memdup2(self->frozen.parameters, parameter_bytes(self));
        copy->frozen.seeds = g_array_copy(self->frozen.seeds);
    }
    return copy;
}

void sx_document_free(SxDocument *self)
{
    sx_shared_unref(self->system);
    g_free(self->parameters);
    g_array_unref(self->seeds);
    g_free(self->level);
    g_strfreev(self->quantities);
    g_ptr_array_unref(self->annotations);
    g_ptr_array_unref(self->authored);
    g_strfreev(self->series);
    g_free(self->graph);
    g_free(self->upright);
    g_free(self->draft);
    sx_shared_unref(self->data);
    g_strfreev(self->matches);
    g_strfreev(self->held);
    g_free(self->frozen.parameters);
    g_clear_pointer(&self->frozen.seeds, g_array_unref);
    g_free(self);
}

/* `known` gets their names, for a message. */
static int find_name(const GPtrArray *names, const char *name, GString *known)
{
    g_string_assign(known, names->len ? "" : _("none"));
    for (guint k = 0; k < names->len; k++) {
        if (strcmp(names->pdata[k], name) == 0)
            return (int)k;
        g_string_append_printf(known, "%s“%s”", k ? ", " : "", (const char *)names->pdata[k]);
    }
    for (guint k = 0; k < names->len; k++)
        if (g_ascii_strcasecmp(names->pdata[k], name) == 0 || strcmp(names->pdata[k], sx_library_translate(name)) == 0)
            return (int)k;
    guint64 number = 0;
    return names->len && g_ascii_string_to_unsigned(name, 10, 1, names->len, &number, NULL) ? (int)number - 1 : -1;
}

int sx_document_find_scenario(const SxDocument *self, const char *name, GError **error)
{
    const GArray *scenarios = self->system->model->scenarios;
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    g_autoptr(GString) known = g_string_new(NULL);
    for (guint k = 0; k < scenarios->len; k++)
        g_ptr_array_add(names, (gpointer)g_array_index(scenarios, SxSettings, k).name);
    const int index = find_name(names, name, known);
    if (index < 0)
        sx_fail(error, _("there is no scenario “%s”; the model has: %s"), name, known->str);
    return index;
}

int sx_document_find_figure(const SxDocument *self, const char *name, GError **error)
{
    const GArray *figures = self->system->model->figures;
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    g_autoptr(GString) known = g_string_new(NULL);
    for (guint k = 0; k < figures->len; k++)
        g_ptr_array_add(names, (gpointer)g_array_index(figures, SxFigureLines, k).name);
    const int index = find_name(names, name, known);
    if (index < 0)
        sx_fail(error, _("there is no figure “%s”; the model has: %s"), name, known->str);
    return index;
}

/* Without a start in the file, a round point off the middle of the window, where an equilibrium often is. */
static double default_start(const SxDocument *self, int variable)
{
    const SxModel *model = self->system->model;
    if (model->variables[variable].start != SX_NO_NODE)
        return sx_graph_value(model->graph, model->variables[variable].start, self->parameters);
    return sx_number_round(sx_range_at(model->variables[variable].range, 0.6), 12);
}

void sx_document_seed(const SxDocument *self, int index, double *state)
{
    const bool exists = index >= 0 && index < (int)self->seeds->len;
    const double *row = exists ? &g_array_index(self->seeds, double, index *(self->system->dimension + 1)) : NULL;
    for (int i = 0; i < self->system->dimension; i++)
        state[i] = row && !isnan(row[i]) ? row[i] : default_start(self, i);
    sx_system_extend(self->system, state);
}

double sx_document_seed_time(const SxDocument *self, int index)
{
    const int n = self->system->dimension;
    const double own = index >= 0 && index < (int)self->seeds->len
                           ? g_array_index(self->seeds, double, index *(n + 1) + n)
                           : (double)NAN;
    return isnan(own) ? self->system->model->start_time : own;
}

bool sx_document_is_slope_field(const SxDocument *self)
{
    return sx_model_is_graph(self->system->model) ||
           (self->system->dimension == 1 &&
            (!sx_kind_can(self->system->kind, SX_ABILITY_FIELD) || sx_model_has_events(self->system->model)));
}

int sx_document_section_variable(const SxDocument *self)
{
    return self->section_variable >= 0 ? self->section_variable : self->axes[2] >= 0 ? self->axes[2] : 0;
}

bool sx_document_can_count(const SxDocument *self)
{
    const SxModel *model = self->system->model;
    for (int i = 0; i < model->variable_count; i++) {
        const SxRange range = self->home.of[i];
        if (model->variables[i].turn > 0 || range.low < -POPULATION_MARGIN * range.high || default_start(self, i) < 0 ||
            sx_name_order(model->variables[i].name) > 0)
            return false;
    }
    return !sx_model_is_graph(model);
}

bool sx_document_has_panels(const SxDocument *self, SxPanels panels)
{
    const SxSystem *system = self->system;
    const bool is_steady = sx_kind_can(system->kind, SX_ABILITY_CONTINUOUS | SX_ABILITY_EQUILIBRIA);
    if ((panels & SX_PANEL_SECTION) && !(is_steady && system->columns > 2))
        return false;
    if ((panels & SX_PANEL_MAXIMA) && !(is_steady && (system->columns > 2 || system->columns > system->dimension)))
        return false;
    if ((panels & SX_PANEL_PERIODS) && !(is_steady && system->columns == 2 && system->dimension == 2))
        return false;
    return (!(panels & SX_PANEL_SPACE) || self->axes[2] >= 0 || (self->quantities && self->quantities[2])) &&
           (!(panels & SX_PANEL_GRAPH) || self->graph);
}

bool sx_document_can_be_polar(const SxDocument *self)
{
    const SxModel *model = self->system->model;
    if (self->system->columns != 2 || self->axes[1] < 0 || sx_document_has_helper_plane(self) ||
        sx_model_count_angles(model) != 1)
        return false;
    const SxRange radius = self->window.of[model->variables[0].turn > 0 ? 1 : 0];
    return self->home.of[model->variables[0].turn > 0 ? 1 : 0].low >= 0 && radius.high > 0 && !radius.logarithmic;
}

bool sx_document_check(const SxDocument *self, GError **error)
{
    double lags[SX_MAX_VARIABLES];
    return sx_model_lags(self->system->model, self->parameters, lags, error);
}

SxView sx_document_view(const SxDocument *self, int width, int height)
{
    SxView view = {self->system->dimension,
                   self->window,
                   {self->axes[0], self->axes[1], self->axes[2]},
                   {0},
                   {MAX(width, 16), MAX(height, 16)}};
    for (int i = 0; i < view.dimension; i++)
        view.slice[i] = isnan(self->slice[i]) ? default_start(self, i) : self->slice[i];
    for (int i = 0; i < self->system->columns; i++)
        view.turns[i] = self->system->model->variables[sx_model_source(self->system->model, i)].turn;
    view.time = self->system->model->start_time + self->field_time;
    view.polar = (self->layers & SX_LAYER_POLAR) && sx_document_can_be_polar(self);
    if (view.polar && view.turns[view.axes[0]] > 0) {
        view.axes[0] = self->axes[1];
        view.axes[1] = self->axes[0];
    }
    return view;
}

void sx_document_flow(const SxDocument *self, SxFlow *flow)
{
    SxBox region = self->window;
    for (int i = 0; i < self->system->dimension; i++)
        region.of[i] = (SxRange){region.of[i].logarithmic ? 0 : fmin(region.of[i].low, self->home.of[i].low),
                                 fmax(region.of[i].high, self->home.of[i].high), false};
    sx_flow_init(flow, self->system, self->parameters, &region);
}

bool sx_document_same_field(const SxDocument *a, const SxDocument *b)
{
    if (a->system != b->system || a->layers != b->layers || g_strcmp0(a->level, b->level) != 0 ||
        g_strcmp0(a->graph, b->graph) != 0 || memcmp(a->axes, b->axes, sizeof a->axes) != 0 ||
        sx_document_has_helper_plane(a) != sx_document_has_helper_plane(b))
        return false;
    for (int i = 0; i < a->system->model->parameter_count; i++)
        if (a->parameters[i] != b->parameters[i])
            return false;
    for (int i = 0; i < a->system->columns; i++)
        if (!sx_range_is_same(a->window.of[i], b->window.of[i]) || !sx_range_is_same(a->home.of[i], b->home.of[i]) ||
            (a->slice[i] != b->slice[i] && !(isnan(a->slice[i]) && isnan(b->slice[i]))))
            return false;
    return true;
}

bool sx_document_same_seeds(const SxDocument *a, const SxDocument *b)
{
    return a->seeds->len == b->seeds->len &&
           (a->seeds->len == 0 ||
            memcmp(a->seeds->data, b->seeds->data, (size_t)a->seeds->len * g_array_get_element_size(a->seeds)) == 0);
}
