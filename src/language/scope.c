#include "language/scope.h"

#include "language/builtins.h"

enum { LONGEST_GUESS = 40 };

SxScope *sx_scope_new(void)
{
    SxScope *self = g_new(SxScope, 1);
    self->symbols = g_ptr_array_new_with_free_func(g_free);
    self->by_name = g_hash_table_new(g_str_hash, g_str_equal);
    self->time = "t";
    return self;
}

void sx_scope_free(SxScope *self)
{
    g_ptr_array_unref(self->symbols);
    g_hash_table_unref(self->by_name);
    g_free(self);
}

SxSymbol *sx_scope_define(SxScope *self, SxSymbolKind kind, const char *name, SxPlace place, int argument_count,
                          GError **error)
{
    const SxSymbol *earlier = sx_scope_find(self, name);
    if (earlier) {
        if (earlier->kind == SX_SYMBOL_VARIABLE && kind == SX_SYMBOL_PARAMETER)
            sx_fail_at(error, place, _("“%s” is already a variable, on line %d; for its start write %s(0) = …"), name,
                       earlier->place.line, name);
        else
            sx_fail_at(error, place, _("“%s” is already defined on line %d"), name, earlier->place.line);
        return NULL;
    }
    if (sx_scope_is_time(self, name)) {
        sx_fail_at(error, place, _("“%s” is time and cannot be defined; choose another name"), name);
        return NULL;
    }
    SxSymbol *symbol = g_malloc0(sizeof *symbol + (size_t)argument_count * sizeof(gpointer));
    symbol->kind = kind;
    symbol->name = name;
    symbol->place = place;
    symbol->argument_count = argument_count;
    g_ptr_array_add(self->symbols, symbol);
    g_hash_table_insert(self->by_name, (gpointer)name, symbol);
    return symbol;
}

const SxSymbol *sx_scope_find(const SxScope *self, const char *name)
{
    return g_hash_table_lookup(self->by_name, name);
}

int sx_symbol_argument(const SxSymbol *function, const char *name)
{
    for (int i = 0; function && i < function->argument_count; i++)
        if (strcmp(function->arguments[i], name) == 0)
            return i;
    return -1;
}

bool sx_scope_is_time(const SxScope *self, const char *name)
{
    return strcmp(name, "t") == 0 || strcmp(name, self->time) == 0;
}

/* Such as cos(t) for “cost”. */
static char *as_call(const SxScope *self, const char *unknown)
{
    for (int i = 0; sx_builtin_nth(i); i++) {
        const char *name = sx_builtin_nth(i)->name,
                   *rest = g_str_has_prefix(unknown, name) ? unknown + strlen(name) : "";
        if (sx_scope_is_time(self, rest) || sx_scope_find(self, rest))
            return g_strdup_printf("%s(%s)", name, rest);
    }
    return NULL;
}

/* Whether two names differ only in case, or by one slip of the finger. */
static bool looks_like(const char *a, const char *b)
{
    if (g_ascii_strcasecmp(a, b) == 0)
        return true;
    if (g_utf8_strlen(a, -1) < 3 || g_utf8_strlen(b, -1) < 2)
        return false;
    while (*a && *a == *b)
        a++, b++;
    if ((*a && strcmp(a + 1, b) == 0) || (*b && strcmp(a, b + 1) == 0))
        return true;
    return *a && *b && (strcmp(a + 1, b + 1) == 0 || (a[0] == b[1] && a[1] == b[0] && strcmp(a + 2, b + 2) == 0));
}

char *sx_scope_suggest(const SxScope *self, const char *unknown)
{
    if (strlen(unknown) > LONGEST_GUESS)
        return NULL;
    char *call = as_call(self, unknown);
    if (call)
        return call;
    for (guint i = 0; i < self->symbols->len; i++) {
        const SxSymbol *symbol = self->symbols->pdata[i];
        if (looks_like(unknown, symbol->name))
            return g_strdup(symbol->name);
    }
    for (int i = 0; sx_builtin_nth(i); i++)
        if (looks_like(unknown, sx_builtin_nth(i)->name))
            return g_strdup(sx_builtin_nth(i)->name);
    return NULL;
}
