/* The lines that describe the scene rather than the equations: “keyword subject: text”. */
#include "model/reading.h"

static bool read_title(SxReading *self, const SxLine *line)
{
    self->model->title = line->text;
    return true;
}

static bool read_note(SxReading *self, const SxLine *line)
{
    GString *note = self->model->note;
    g_string_append_printf(note, "%s%s", note->len ? "\n" : "", line->text);
    return true;
}

static bool read_label(SxReading *self, const SxLine *line)
{
    g_autoptr(GArray) tokens = sx_lex(line->subject, line->place, self->model->strings, NULL);
    const SxSymbol *symbol =
        tokens && tokens->len == 2 ? sx_scope_find(self->model->scope, g_array_index(tokens, SxToken, 0).text) : NULL;
    if (symbol && symbol->kind == SX_SYMBOL_VARIABLE)
        self->model->variables[symbol->index].label = line->text;
    else if (symbol && symbol->kind == SX_SYMBOL_PARAMETER)
        self->model->parameters[symbol->index].label = line->text;
    else
        return sx_fail_at(self->error, line->place,
                          _("“%s” is neither a variable nor a parameter, so it cannot have a label"), line->subject);
    return true;
}

/* One of K = 25, x = 5, x(0) = 5, x in [0, 70] and t in [0, 20]. */
static bool read_setting(SxReading *self, SxParser *parser, bool starts_only, SxSetting *setting)
{
    const SxToken *name = parser->token;
    if (!sx_parser_expect(parser, SX_TOKEN_NAME, _("a name")))
        return false;
    const SxToken *next = parser->token;
    if (next->kind == SX_TOKEN_IN && !starts_only) {
        setting->kind = sx_token_is_name(name, "t") ? SX_SETTING_DURATION : SX_SETTING_RANGE;
        if (setting->kind == SX_SETTING_DURATION)
            return sx_reading_duration(self, parser, &setting->value);
        setting->index = sx_reading_find(self, SX_SYMBOL_VARIABLE, name->text, name->place);
        return setting->index >= 0 && sx_reading_range(self, parser, &setting->range);
    }
    const bool at_zero = next[0].kind == SX_TOKEN_OPEN && next[1].kind == SX_TOKEN_NUMBER && next[1].value == 0 &&
                         next[2].kind == SX_TOKEN_CLOSE;
    const SxSymbol *symbol = sx_scope_find(self->model->scope, name->text);
    const bool start = starts_only || at_zero || (symbol && symbol->kind == SX_SYMBOL_VARIABLE);
    parser->token += at_zero ? 3 : 0;
    setting->kind = start ? SX_SETTING_START : SX_SETTING_PARAMETER;
    setting->index = sx_reading_find(self, start ? SX_SYMBOL_VARIABLE : SX_SYMBOL_PARAMETER, name->text, name->place);
    return setting->index >= 0 && sx_parser_expect(parser, SX_TOKEN_DEFINE, "“=”") &&
           sx_reading_number(self, parser, &setting->value);
}

static bool read_settings(SxReading *self, const SxLine *line, const char *name, GArray *list)
{
    g_autoptr(GArray) tokens = sx_lex(line->text, line->text_place, self->model->strings, self->error);
    if (!tokens)
        return false;
    const SxSettings entry = {name, g_array_new(FALSE, FALSE, sizeof(SxSetting))};
    g_array_append_val(list, entry);
    SxParser parser = sx_reading_parser(self, &g_array_index(tokens, SxToken, 0));
    if (name && parser.token->kind == SX_TOKEN_END)
        return true;
    do {
        SxSetting setting = {0};
        if (!read_setting(self, &parser, !name, &setting))
            return false;
        g_array_append_val(entry.settings, setting);
    } while (sx_parser_accept(&parser, SX_TOKEN_COMMA));
    return sx_parser_expect_end(&parser);
}

static bool read_scenario(SxReading *self, const SxLine *line)
{
    GArray *scenarios = self->model->scenarios;
    for (guint i = 0; i < scenarios->len; i++)
        if (strcmp(g_array_index(scenarios, SxSettings, i).name, line->subject) == 0)
            return sx_fail_at(self->error, line->place, _("there is already a scenario “%s”"), line->subject);
    if (scenarios->len == SX_MAX_SCENARIOS)
        return sx_fail_at(self->error, line->place, _("a model can have at most %d scenarios"), SX_MAX_SCENARIOS);
    return read_settings(self, line, line->subject, scenarios);
}

static bool read_orbit(SxReading *self, const SxLine *line)
{
    if (self->model->seeds->len + 1 >= SX_MAX_SEEDS)
        return sx_fail_at(self->error, line->place, _("a scene can have at most %d orbits"), SX_MAX_SEEDS);
    return read_settings(self, line, NULL, self->model->seeds);
}

static const char *without_comment(const SxReading *self, const SxLine *line)
{
    return g_strchomp(g_string_chunk_insert_len(self->model->strings, line->text, (gssize)strcspn(line->text, "#")));
}

static bool read_layers(SxReading *self, const SxLine *line)
{
    g_autoptr(GError) cause = NULL;

    return sx_layers_switch(&self->model->layers, without_comment(self, line), strcmp(line->name, "show") == 0,
                            &cause) ||
           sx_fail_at(self->error, line->text_place, "%s", cause->message);
}

static bool read_level(SxReading *self, const SxLine *line)
{
    if (self->model->level)
        return sx_fail_at(self->error, line->place, _("there is already a formula for the level curves"));
    self->model->level = without_comment(self, line);
    return sx_model_read_formula(self->model, line->text, line->text_place, self->model->graph, self->error) !=
           SX_NO_NODE;
}

static bool read_history(SxReading *self, const SxLine *line)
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
    return !(sx_graph_term(model->graph, node).uses & SX_USES_VARIABLE) ||
           sx_fail_at(self->error, line->text_place, _("a history can use t and parameters, but no variable"));
}

static bool read_slice(SxReading *self, const SxLine *line)
{
    return read_settings(self, line, NULL, self->model->slices);
}

static bool read_axes(SxReading *self, const SxLine *line)
{
    g_autoptr(GError) cause = NULL;
    self->model->axes = without_comment(self, line);
    return sx_model_read_axes(self->model, self->model->axes, (int[3]){0}, &cause) ||
           sx_fail_at(self->error, line->text_place, "%s", cause->message);
}

static bool read_names(SxReading *self, const SxLine *line)
{
    const bool series = strcmp(line->name, "series") == 0;
    const char *list = *(series ? &self->model->series : &self->model->logarithmic) = without_comment(self, line);
    g_autoptr(GError) cause = NULL;
    g_auto(GStrv) names = sx_model_read_names(self->model, list, series ? SX_NAMES_SERIES : SX_NAMES_SCALES, &cause);
    return names || sx_fail_at(self->error, line->text_place, "%s", cause->message);
}

bool sx_reading_directive(SxReading *self, const SxLine *line)
{
    static const struct {
        const char *keyword;
        bool has_subject;
        bool (*read)(SxReading *self, const SxLine *line);
    } directives[] = {
        {"title", false, read_title},      {"note", false, read_note},   {"label", true, read_label},
        {"scenario", true, read_scenario}, {"orbit", false, read_orbit}, {"show", false, read_layers},
        {"hide", false, read_layers},      {"level", false, read_level}, {"history", true, read_history},
        {"slice", false, read_slice},      {"axes", false, read_axes},   {"series", false, read_names},
        {"log", false, read_names},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(directives); i++) {
        if (strcmp(directives[i].keyword, line->name) != 0)
            continue;
        if (directives[i].has_subject == (*line->subject != '\0'))
            return directives[i].read(self, line);
        if (directives[i].has_subject)
            return sx_fail_at(self->error, line->place, _("“%s” needs a name before the colon"), line->name);
        return sx_fail_at(self->error, line->place, _("“%s” takes nothing before the colon"), line->name);
    }
    return sx_fail_at(
        self->error, line->place, _("“%s:” is not known; a line may begin with %s"), line->name,
        "title:, note:, label:, scenario:, orbit:, show:, hide:, level:, history:, slice:, axes:, series:, log:");
}
