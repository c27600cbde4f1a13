/* The lines that describe the scene rather than the equations: “keyword subject: text”. */
#include "language/lexer.h"
#include "language/reader-private.h"
#include "language/references.h"

static bool read_title(SxReading *self, const SxStatement *line)
{
    self->model->title = line->text;
    return true;
}

static bool read_note(SxReading *self, const SxStatement *line)
{
    GString *note = self->model->note;
    g_string_append_printf(note, "%s%s", note->len ? "\n" : "", line->text);
    return true;
}

static bool read_label(SxReading *self, const SxStatement *line)
{
    g_autoptr(GArray) tokens = sx_lex(line->subject, line->place, self->model->strings, NULL);
    const char *name =
        tokens && tokens->len == 2 ? sx_names_find(&self->names, g_array_index(tokens, SxToken, 0).text) : NULL;
    const SxSymbol *symbol = name ? sx_scope_find(self->model->scope, name) : NULL;
    self->names.is_new |= name && name != g_array_index(tokens, SxToken, 0).text;
    if (symbol && symbol->kind == SX_SYMBOL_VARIABLE)
        self->model->variables[symbol->index].label = line->text;
    else if (symbol && symbol->kind == SX_SYMBOL_PARAMETER)
        self->model->parameters[symbol->index].label = line->text;
    else
        return sx_fail_at(self->error, line->place,
                          _("“%s” is neither a variable nor a parameter, so it cannot have a label"), line->subject);
    return true;
}

static bool read_settings(SxReading *self, const SxStatement *line, SxSettingList kind, GArray *list)
{
    const SxSettings entry = {kind == SX_LIST_SCENARIO ? line->subject : NULL,
                              sx_reading_settings(self, line->text, line->text_place, kind)};
    if (entry.settings)
        g_array_append_val(list, entry);
    return entry.settings != NULL;
}

static bool read_scenario(SxReading *self, const SxStatement *line)
{
    GArray *scenarios = self->model->scenarios;
    for (guint i = 0; i < scenarios->len; i++)
        if (strcmp(g_array_index(scenarios, SxSettings, i).name, line->subject) == 0)
            return sx_fail_at(self->error, line->place, _("there is already a scenario “%s”"), line->subject);
    if (scenarios->len == SX_MAX_SCENARIOS)
        return sx_fail_at(self->error, line->place, _("a model can have at most %d scenarios"), SX_MAX_SCENARIOS);
    return read_settings(self, line, SX_LIST_SCENARIO, scenarios);
}

static bool read_orbit(SxReading *self, const SxStatement *line)
{
    if (self->model->seeds->len + 1 >= SX_MAX_SEEDS)
        return sx_fail_at(self->error, line->place, _("a scene can have at most %d orbits"), SX_MAX_SEEDS);
    return read_settings(self, line, SX_LIST_SEED, self->model->seeds);
}

static bool read_history(SxReading *self, const SxStatement *line)
{
    SxModel *model = self->model;
    const int index = sx_reading_find(self, SX_SYMBOL_VARIABLE, line->subject, line->place);
    const SxNode node =
        index < 0 ? SX_NO_NODE : sx_model_read_formula(model, line->text, line->text_place, model->graph, self->error);
    if (node == SX_NO_NODE)
        return false;
    if (model->variables[index].history != SX_NO_NODE)
        return sx_fail_at(self->error, line->place, _("“%s” already has a history"), line->subject);
    model->variables[index].history = node;
    model->is_new |= sx_model_formula_is_new(model, line->text);
    return !(sx_graph_term(model->graph, node).uses & SX_USES_VARIABLE) ||
           sx_fail_at(self->error, line->text_place, _("a history can use t and parameters, but no variable"));
}

static bool read_slice(SxReading *self, const SxStatement *line)
{
    return read_settings(self, line, SX_LIST_SLICE, self->model->slices);
}

/* The version has been checked before anything else was read. */
static bool read_format(SxReading *self, const SxStatement *line)
{
    self->model->saved = true;
    return true;
}

static bool read_figure(SxReading *self, const SxStatement *line)
{
    GArray *figures = self->model->figures;
    for (guint i = 0; i < figures->len; i++)
        if (strcmp(g_array_index(figures, SxFigureLines, i).name, line->subject) == 0)
            return sx_fail_at(self->error, line->place, _("there is already a figure “%s”"), line->subject);
    if (figures->len == SX_MAX_FIGURES)
        return sx_fail_at(self->error, line->place, _("a model can have at most %d figures"), SX_MAX_FIGURES);
    const SxFigureLines figure = {line->subject, g_array_new(FALSE, FALSE, sizeof(SxSceneLine))};
    g_array_append_val(figures, figure);
    return !*line->text || *line->text == '#' ||
           sx_fail_at(self->error, line->text_place, _("the lines of a figure go under its name, indented"));
}

static bool keep_scene_line(SxReading *self, const SxStatement *line)
{
    const bool saved = strcmp(line->name, "saved") == 0;
    g_autofree char *key =
        saved ? g_strdup(line->subject) : g_strchomp(g_strconcat(line->name, " ", line->subject, NULL));
    const SxSceneLine kept = {g_string_chunk_insert(self->strings, key), line->text, line->place, line->text_place,
                              saved};
    const GArray *figures = self->model->figures;
    g_array_append_val(line->is_in_figure && !saved ? g_array_index(figures, SxFigureLines, figures->len - 1).lines
                                                    : self->model->scene,
                       kept);
    return true;
}

bool sx_reading_directive(SxReading *self, const SxStatement *line)
{
    static const struct {
        const char *keyword;
        bool has_subject;
        bool (*read)(SxReading *self, const SxStatement *line);
    } directives[] = {
        {"title", false, read_title},      {"note", false, read_note},     {"label", true, read_label},
        {"scenario", true, read_scenario}, {"orbit", false, read_orbit},   {"history", true, read_history},
        {"slice", false, read_slice},      {"format", false, read_format}, {"figure", true, read_figure},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(directives) && !line->is_in_figure; i++) {
        if (strcmp(directives[i].keyword, line->name) != 0)
            continue;
        if (directives[i].has_subject == (*line->subject != '\0'))
            return directives[i].read(self, line);
        if (directives[i].has_subject)
            return sx_fail_at(self->error, line->place, _("“%s” needs a name before the colon"), line->name);
        return sx_fail_at(self->error, line->place, _("“%s” takes nothing before the colon"), line->name);
    }
    return keep_scene_line(self, line);
}
