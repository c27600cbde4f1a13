/* Changes of what is shown: layers, formulas, series, the view and the figure. */
#include "base/number.h"
#include "document/changes-private.h"
#include "language/references.h"
#include "language/settings.h"

void sx_document_set_layers(SxDocument *self, SxLayers layers)
{
    g_return_if_fail(layers >> SX_LAYER_COUNT == 0);
    if (layers == self->layers)
        return;
    self->layers = layers;
    sx_document_report(self, SX_CHANGE_LAYERS);
}

void sx_document_switch_layers(SxDocument *self, SxLayers layers, bool on)
{
    sx_document_set_layers(self, on ? self->layers | layers : self->layers & ~layers);
}

bool sx_document_set_level(SxDocument *self, const char *formula, GError **error)
{
    g_autofree char *text = g_strstrip(g_strndup(formula, strcspn(formula, "#\n")));
    g_autoptr(SxGraph) graph = sx_graph_copy(self->system->model->graph);
    if (*text && sx_model_read_formula(self->system->model, text, (SxPlace){1, 1}, graph, error) == SX_NO_NODE)
        return false;
    self->layers = *text ? self->layers | SX_LAYER_LEVELS : self->layers & ~(SxLayers)SX_LAYER_LEVELS;
    g_free(self->level);
    self->level = *text ? g_steal_pointer(&text) : NULL;
    sx_document_report(self, SX_CHANGE_LAYERS);
    return true;
}

/* The one variable that all the formulas use, or -1 and an error. */
static int graph_variable(const SxModel *model, const char *list, GError **error)
{
    g_autoptr(SxGraph) graph = sx_graph_copy(model->graph);
    g_auto(GStrv) formulas = sx_settings_split(list);
    int variable = -1;
    bool fits = g_strv_length(formulas) <= SX_MOST_GRAPHS;
    for (char **formula = formulas; fits && *formula; formula++) {
        const SxNode node = sx_model_read_formula(model, *formula, (SxPlace){1, 1}, graph, error);
        if (node == SX_NO_NODE)
            return -1;
        g_autoptr(GArray) parts = sx_graph_reach(graph, &node, 1);
        for (guint k = 0; k < parts->len; k++) {
            const SxTerm term = sx_graph_term(graph, g_array_index(parts, SxNode, k));
            fits &= term.op != SX_OP_TIME && (term.op != SX_OP_VARIABLE || variable < 0 || variable == term.index);
            variable = term.op == SX_OP_VARIABLE ? term.index : variable;
        }
    }
    if (fits && variable >= 0)
        return variable;
    sx_fail(error, _("a graph takes up to %d formulas of one and the same variable, as in g(x), x^2"), SX_MOST_GRAPHS);
    return -1;
}

bool sx_document_set_graph(SxDocument *self, const char *list, GError **error)
{
    g_autofree char *text = g_strstrip(g_strndup(list, strcspn(list, "#\n")));
    if (*text && graph_variable(self->system->model, text, error) < 0)
        return false;
    g_free(self->graph);
    self->graph = *text ? g_steal_pointer(&text) : NULL;
    sx_document_report(self, SX_CHANGE_AXES);
    return true;
}

int sx_document_graph_variable(const SxDocument *self)
{
    return self->graph ? graph_variable(self->system->model, self->graph, NULL) : -1;
}

bool sx_document_set_series(SxDocument *self, const char *list, GError **error)
{
    const SxModel *model = self->system->model;
    GStrv names =
        list ? sx_model_read_names(model, list, SX_NAMES_SERIES, error) : g_new0(char *, SX_MAX_VARIABLES + 1);
    if (!names)
        return false;
    for (int i = 0; !list && i < MIN(model->variable_count, 8); i++)
        names[i] = g_strdup(model->variables[i].name);
    g_strfreev(self->series);
    self->series = names;
    sx_document_report(self, SX_CHANGE_AXES);
    return true;
}

bool sx_document_set_section(SxDocument *self, const char *text, GError **error)
{
    g_auto(GStrv) parts = g_strsplit(text, "=", 2);
    const bool is_given = parts[0] && *g_strstrip(parts[0]);
    const int variable = is_given ? sx_model_find(self->system->model, SX_SYMBOL_VARIABLE, parts[0], error) : -1;
    double level = NAN;
    if (is_given && variable < 0)
        return false;
    if (parts[0] && parts[1] && !(is_given && sx_number_parse(g_strstrip(parts[1]), &level)))
        return sx_fail(error, _("a section is a variable, perhaps with a number, as in z = 27"));
    self->section_variable = variable;
    self->section_level = level;
    sx_document_report(self, SX_CHANGE_AXES);
    return true;
}

char *sx_document_section_text(const SxDocument *self)
{
    const char *name = self->section_variable < 0 ? "" : self->system->model->variables[self->section_variable].name;
    return isnan(self->section_level) ? g_strdup(name)
                                      : g_strconcat(name, " = ", sx_number_exact(self->section_level).text, NULL);
}

void sx_document_set_field_time(SxDocument *self, double time)
{
    g_return_if_fail(isfinite(time));
    self->field_time = time;
}

void sx_document_set_view(SxDocument *self, SxPanels view)
{
    g_return_if_fail(__builtin_popcount(view) == 1 && view <= SX_PANEL_TIME);
    self->view = view;
    sx_document_report(self, SX_CHANGE_VIEW);
}

bool sx_document_set_figure(SxDocument *self, const SxFigure *figure, GError **error)
{
    if (!figure->panels)
        return sx_fail(error, _("choose at least one view"));
    if (!sx_figure_check(figure, error))
        return false;
    self->figure = *figure;
    sx_document_report(self, SX_CHANGE_FIGURE);
    return true;
}

void sx_document_set_draft(SxDocument *self, const char *text)
{
    char *draft = g_strcmp0(text, self->system->model->text) != 0 ? g_strdup(text) : NULL;
    g_free(self->draft);
    self->draft = draft;
    self->is_draft_stale = false;
    sx_document_report(self, SX_CHANGE_DRAFT);
}

void sx_document_note_choices(SxDocument *self, const SxAutomaticChoices *choices)
{
    g_return_if_fail(choices->colour_count >= 0 && choices->colour_count <= SX_MAX_ATTRACTORS);
    self->automatic = *choices;
}
