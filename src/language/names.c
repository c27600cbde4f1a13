#include "language/names.h"

#include "language/builtins.h"

/* A longer name is not split, and no more unknown ones are listed. */
enum { LONGEST_SPLIT = 48, MOST_UNKNOWN = 100 };

void sx_names_init(SxNames *self, const SxScope *scope, GStringChunk *strings)
{
    *self = (SxNames){scope, strings, .unknown = g_array_new(FALSE, FALSE, sizeof(SxUnknown))};
}

void sx_names_clear(SxNames *self)
{
    g_clear_pointer(&self->spellings, g_hash_table_unref);
    g_clear_pointer(&self->unknown, g_array_unref);
}

/* A spelling that two names share stands for neither. */
static void add_spelling(const SxNames *self, char *spelling, const char *name)
{
    gpointer other = NULL;
    const bool is_taken = g_hash_table_lookup_extended(self->spellings, spelling, NULL, &other) && other != name;
    g_hash_table_insert(self->spellings, spelling, is_taken ? NULL : (gpointer)name);
}

const char *sx_names_find(SxNames *self, const char *name)
{
    const SxSymbol *symbol = sx_scope_find(self->scope, name);
    if (symbol)
        return symbol->name;
    if (!self->spellings) {
        self->spellings = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
        for (guint k = 0; k < self->scope->symbols->len; k++) {
            const SxSymbol *own = self->scope->symbols->pdata[k];
            add_spelling(self, sx_name_key(own->name), own->name);
        }
    }
    g_autofree char *key = sx_name_key(name);
    return g_hash_table_lookup(self->spellings, key);
}

bool sx_names_know(const SxNames *self, const SxSymbol *function, const char *name)
{
    double value;
    return sx_scope_find(self->scope, name) || sx_symbol_argument(function, name) >= 0 ||
           sx_scope_is_time(self->scope, name) || sx_builtin_constant(name, &value) || sx_builtin_find(name);
}

typedef struct {
    SxNames *names;
    const SxSymbol *function;
    const SxToken *token; /* the name */
    const char *text;     /* folded */
    int length;
} Word;

static const char *keep(const Word *self, const char *text)
{
    return g_string_chunk_insert_const(self->names->strings, text);
}

static bool comes_before_argument(const SxToken *token)
{
    return sx_token_starts_factor(token + 1) || token[1].kind == SX_TOKEN_NUMBER;
}

static bool is_base_of_power(const SxToken *token)
{
    return token[1].kind == SX_TOKEN_POWER || token[1].kind == SX_TOKEN_RAISED;
}

static bool is_variable(const Word *self, const char *name)
{
    const char *own = sx_names_find(self->names, name);
    return own && sx_scope_find(self->names->scope, own)->kind == SX_SYMBOL_VARIABLE;
}

/*
 * What a part of the word stands for, or NULL. A built-in function counts only before its argument or a variable, and e
 * only before its exponent, so that a word such as “cost” stays unknown.
 */
static const char *find_part(const Word *self, int from, int to)
{
    g_autofree char *part = g_strndup(self->text + from, (gsize)(to - from));
    const bool is_last = to == self->length;
    if (sx_symbol_argument(self->function, part) >= 0 || strcmp(part, self->names->scope->time) == 0)
        return keep(self, part);
    const char *own = sx_names_find(self->names, part);
    if (own)
        return own;
    if (strcmp(part, "pi") == 0 || strcmp(part, "π") == 0 ||
        (strcmp(part, "e") == 0 && is_last && is_base_of_power(self->token)))
        return keep(self, part);
    const SxBuiltin *builtin = sx_builtin_find(part);
    if (builtin &&
        (is_last ? comes_before_argument(self->token) : builtin->most == 1 && is_variable(self, self->text + to)))
        return builtin->name;
    return NULL;
}

/* For each offset, the ways to split the rest: how many, up to 2, and where the first part of those two ends. */
typedef struct {
    int count, ends[2];
} Ways;

static bool is_boundary(const char *at)
{
    return (*at & 0xc0) != 0x80;
}

static void count_ways(const Word *self, Ways *ways)
{
    ways[self->length].count = 1;
    for (int from = self->length - 1; from >= 0; from--)
        for (int to = self->length; to > from && is_boundary(self->text + from); to--) {
            if (ways[to].count == 0 || !find_part(self, from, to))
                continue;
            if (ways[from].count == 0)
                ways[from].ends[0] = to;
            ways[from].ends[1] = to;
            ways[from].count = MIN(ways[from].count + ways[to].count, 2);
        }
}

static char *spell_way(const Word *self, const Ways *ways, int which)
{
    GString *product = g_string_new(NULL);
    for (int from = 0; from < self->length; from = ways[from].ends[which])
        g_string_append_printf(product, "%s%s", from ? "*" : "", find_part(self, from, ways[from].ends[which]));
    return g_string_free(product, FALSE);
}

static void add_part(const Word *self, const char *name, int from, GArray *into)
{
    SxToken token = *self->token;
    token.text = name;
    token.is_part = from > 0;
    token.spaced &= from == 0;
    g_array_append_val(into, token);
    self->names->is_new = true;
    self->names->has_power_of_e |= strcmp(name, "e") == 0 && !sx_scope_find(self->names->scope, "e");
}

static bool holds_list(const SxToken *open)
{
    int depth = 0;
    for (const SxToken *token = open; token->kind != SX_TOKEN_END && (depth += sx_token_nesting(token)) > 0; token++)
        if (depth == 1 && token->kind == SX_TOKEN_COMMA)
            return true;
    return false;
}

static void add_unknown(const Word *self)
{
    GArray *list = self->names->unknown;
    for (guint k = 0; k < list->len; k++)
        if (g_array_index(list, SxUnknown, k).token.text == self->token->text)
            return;
    const SxToken *next = self->token + 1;
    const SxUnknown unknown = {*self->token, self->function, is_base_of_power(self->token), next->kind == SX_TOKEN_OPEN,
                               holds_list(next)};
    g_array_append_val(list, unknown);
}

/* The other names that scripts and books have for what is built in. E is Mathematica's e, but not in E^2. */
static const char *find_synonym(const Word *self)
{
    const SxToken *token = self->token;
    const char *synonym = sx_builtin_synonym(self->text);
    if (strcmp(self->text, "E") == 0 && token[1].kind == SX_TOKEN_POWER && token[2].kind != SX_TOKEN_NUMBER)
        synonym = "e";
    if (!synonym || sx_scope_find(self->names->scope, synonym) || sx_symbol_argument(self->function, synonym) >= 0)
        return NULL;
    return !sx_builtin_find(synonym) || comes_before_argument(token) || is_base_of_power(token) ? synonym : NULL;
}

static bool resolve_word(const Word *self, GArray *into, GError **error)
{
    const char *whole = sx_names_know(self->names, self->function, self->text) ? keep(self, self->text)
                                                                               : sx_names_find(self->names, self->text);
    whole = whole ? whole : find_synonym(self);
    if (whole) {
        add_part(self, whole, 0, into);
        return true;
    }
    Ways ways[LONGEST_SPLIT + 1] = {0};
    if (self->length <= LONGEST_SPLIT && !sx_name_is_letter(self->text))
        count_ways(self, ways);
    if (ways[0].count > 1) {
        g_autofree char *first = spell_way(self, ways, 0), *second = spell_way(self, ways, 1);
        return sx_fail_at(error, self->token->place, _("“%s” is ambiguous: write %s or %s"), self->token->text, first,
                          second);
    }
    for (int from = 0; ways[0].count && from < self->length; from = ways[from].ends[0])
        add_part(self, find_part(self, from, ways[from].ends[0]), from, into);
    if (ways[0].count == 0) {
        add_unknown(self);
        g_array_append_vals(into, self->token, 1);
    }
    return true;
}

static void note_e(SxNames *self, const SxToken *token, const SxSymbol *function)
{
    /* One that is written np.e or \mathrm{e} is meant. */
    if (strcmp(token->text, "e") != 0 || sx_scope_find(self->scope, "e") || sx_symbol_argument(function, "e") >= 0)
        return;
    if (is_base_of_power(token) || token->is_new)
        self->has_power_of_e = true;
    else if (self->bare_e.line == 0)
        self->bare_e = token->place;
}

/* In a list of settings, what is set is no formula. */
static bool is_set(const SxToken *token, guint index, int depth)
{
    const SxToken *next =
        token[1].kind == SX_TOKEN_OPEN && token[2].kind == SX_TOKEN_NUMBER && token[3].kind == SX_TOKEN_CLOSE
            ? token + 4
            : token + 1;
    return depth == 0 && (index == 0 || token[-1].kind == SX_TOKEN_COMMA) &&
           (next->kind == SX_TOKEN_DEFINE || next->kind == SX_TOKEN_IN);
}

static bool ends_angle(const SxToken *token, guint index)
{
    return sx_token_is_name(token, "periodic") && index > 2 && token[1 - (int)index].kind == SX_TOKEN_IN &&
           token[1].kind == SX_TOKEN_END;
}

bool sx_names_resolve(SxNames *self, GArray **tokens, guint from, const SxSymbol *function, GError **error)
{
    g_autoptr(GArray) resolved = g_array_sized_new(FALSE, FALSE, sizeof(SxToken), (*tokens)->len);
    int depth = 0;
    for (guint k = 0; k < (*tokens)->len; k++) {
        const SxToken *token = &g_array_index(*tokens, SxToken, k);
        depth += sx_token_nesting(token);
        self->is_new |= token->is_new;
        const bool is_wanted =
            k >= from && token->kind == SX_TOKEN_NAME && !is_set(token, k, depth) && !ends_angle(token, k);
        if (is_wanted)
            note_e(self, token, function);
        if (!is_wanted || self->unknown->len == MOST_UNKNOWN || sx_names_know(self, function, token->text) ||
            (self->own && strcmp(token->text, self->own) == 0)) {
            g_array_append_vals(resolved, token, 1);
            continue;
        }
        g_autofree char *folded = sx_name_fold(token->text);
        if (!resolve_word(&(Word){self, function, token, folded, (int)strlen(folded)}, resolved, error))
            return false;
    }
    g_array_unref(*tokens);
    *tokens = g_steal_pointer(&resolved);
    return true;
}
