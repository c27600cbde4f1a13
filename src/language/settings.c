#include "language/settings.h"

#include "language/lexer.h"
#include "language/missing.h"
#include "language/reader-private.h"

/* One of K = 25, x = 5, x(0) = 5, x in [0, 70], t in [0, 20], and for a seed t = 3. */
static bool read_setting(SxReading *self, SxParser *parser, SxSettingList list, SxSetting *setting)
{
    const SxToken *name = parser->token;
    if (!sx_parser_expect(parser, SX_TOKEN_NAME, _("a name")))
        return false;
    const SxToken *next = parser->token;
    const bool is_time = sx_scope_is_time(self->model->scope, name->text);
    if (next->kind == SX_TOKEN_IN && list == SX_LIST_SCENARIO) {
        setting->kind = is_time ? SX_SETTING_SPAN : SX_SETTING_RANGE;
        if (is_time)
            return sx_reading_span(self, parser, &setting->range);
        setting->index = sx_reading_find(self, SX_SYMBOL_VARIABLE, name->text, name->place);
        return setting->index >= 0 && sx_reading_window(self, parser, &setting->range);
    }
    const bool at_zero = next[0].kind == SX_TOKEN_OPEN && next[1].kind == SX_TOKEN_NUMBER && next[1].value == 0 &&
                         next[2].kind == SX_TOKEN_CLOSE;
    const SxSymbol *symbol = sx_scope_find(self->model->scope, name->text);
    const bool start = list != SX_LIST_SCENARIO || at_zero || is_time || (symbol && symbol->kind == SX_SYMBOL_VARIABLE);
    parser->token += at_zero ? 3 : 0;
    setting->kind = start ? SX_SETTING_START : SX_SETTING_PARAMETER;
    self->names.is_new |= is_time;
    if (is_time && list != SX_LIST_SLICE)
        setting->index = self->model->variable_count;
    else
        setting->index =
            sx_reading_find(self, start ? SX_SYMBOL_VARIABLE : SX_SYMBOL_PARAMETER, name->text, name->place);
    return setting->index >= 0 && sx_parser_expect(parser, SX_TOKEN_DEFINE, "“=”") &&
           sx_reading_number(self, parser, &setting->value) &&
           (!is_time || fabs(setting->value) < SX_LARGEST_END ||
            sx_fail_at(self->error, name->place, _("this number is too large")));
}

static bool resolve(SxReading *self, GArray **tokens, guint from)
{
    return sx_names_resolve(&self->names, tokens, from, NULL, self->error) &&
           sx_missing_check(&self->names, self->error);
}

GArray *sx_reading_settings(SxReading *self, const char *text, SxPlace place, SxSettingList list)
{
    g_autoptr(GArray) tokens = sx_lex(text, place, self->strings, self->error),
                      settings = g_array_new(FALSE, FALSE, sizeof(SxSetting));
    if (!tokens || !resolve(self, &tokens, 0))
        return NULL;
    SxParser parser = sx_reading_parser(self, &g_array_index(tokens, SxToken, 0));
    for (bool more = list != SX_LIST_SCENARIO || parser.token->kind != SX_TOKEN_END; more;
         more = sx_parser_accept(&parser, SX_TOKEN_COMMA)) {
        SxSetting setting = {0};
        if (!read_setting(self, &parser, list, &setting))
            return NULL;
        g_array_append_val(settings, setting);
    }
    return sx_parser_expect_end(&parser) ? g_steal_pointer(&settings) : NULL;
}

/* A finished model is shared, so everything that reading adds to is a copy. */
static void begin_afterwards(SxReading *self, const SxModel *model, GError **error)
{
    *self = (SxReading){.model = (SxModel *)model,
                        .arena = sx_syntax_arena_new(),
                        .strings = g_string_chunk_new(64),
                        .values = g_new(double, (size_t)model->parameter_count),
                        .error = error};
    for (int i = 0; i < model->parameter_count; i++)
        self->values[i] = model->parameters[i].value;
    sx_lowering_init(&self->lowering, model, sx_graph_copy(model->graph), error);
    sx_names_init(&self->names, model->scope, self->strings);
}

static void end_afterwards(SxReading *self)
{
    sx_graph_free(self->lowering.graph);
    sx_lowering_clear(&self->lowering);
    sx_names_clear(&self->names);
    g_ptr_array_unref(self->arena);
    g_string_chunk_free(self->strings);
    g_free(self->values);
}

GArray *sx_settings_read(const SxModel *model, const char *text, GError **error)
{
    SxReading reading;
    begin_afterwards(&reading, model, error);
    GArray *settings = sx_reading_settings(&reading, text, (SxPlace){1, 1}, SX_LIST_SCENARIO);
    end_afterwards(&reading);
    return settings;
}

char *sx_settings_split_range(const SxModel *model, const char *text, SxRange *range, GError **error)
{
    SxReading reading;
    begin_afterwards(&reading, model, error);
    g_autoptr(GArray) tokens = sx_lex(text, (SxPlace){1, 1}, reading.strings, error);
    char *subject = NULL;
    guint in = 0;
    while (tokens && in + 1 < tokens->len && g_array_index(tokens, SxToken, in).kind != SX_TOKEN_IN)
        in++;
    if (tokens && resolve(&reading, &tokens, in)) {
        SxParser parser = sx_reading_parser(&reading, &g_array_index(tokens, SxToken, in));
        const int length = parser.token->place.column - 1;
        if (parser.token->kind == SX_TOKEN_END ||
            (sx_reading_range(&reading, &parser, range) && sx_parser_expect_end(&parser)))
            subject = g_strstrip(g_utf8_substring(text, 0, length));
    }
    end_afterwards(&reading);
    return subject;
}

GStrv sx_settings_split(const char *text)
{
    g_autoptr(GStrvBuilder) parts = g_strv_builder_new();
    int depth = 0;
    for (const char *at = text, *start = text; *text; at++) {
        depth += (*at == '(' || *at == '[') - (*at == ')' || *at == ']');
        if (*at && (*at != ',' || depth > 0))
            continue;
        g_autofree char *part = g_strndup(start, (gsize)(at - start));
        g_strv_builder_add(parts, g_strstrip(part));
        start = at + 1;
        if (!*at)
            break;
    }
    return g_strv_builder_end(parts);
}

bool sx_settings_equal(const SxSettings *a, const SxSettings *b)
{
    bool same = a->settings->len == b->settings->len;
    for (guint k = 0; same && k < a->settings->len; k++) {
        const SxSetting own = g_array_index(a->settings, SxSetting, k),
                        other = g_array_index(b->settings, SxSetting, k);
        same = own.kind == other.kind && own.index == other.index && own.value == other.value &&
               sx_range_is_same(own.range, other.range);
    }
    return same;
}

const char *sx_find_comparison(const char *text, size_t *length)
{
    static const char *const signs[] = {"<=", ">=", "==", "≤", "≥", "<", ">", "="};
    for (int depth = 0; *text; text++) {
        depth += (*text == '(' || *text == '[') - (*text == ')' || *text == ']');
        for (size_t k = 0; k < G_N_ELEMENTS(signs) && depth == 0; k++)
            if (strncmp(text, signs[k], *length = strlen(signs[k])) == 0)
                return text;
    }
    *length = 0;
    return text;
}
