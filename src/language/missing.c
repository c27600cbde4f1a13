#include "language/missing.h"

#include "language/builtins.h"

/* With more new letters than this before its variables, or than 1 before time, a name is a word. */
enum { MOST_NEW_LETTERS = 2, LONGEST_SPLIT = 48, MOST_LISTED = 12, MOST_SUGGESTED = 20 };

typedef struct {
    SxNames *names;
    GPtrArray *wanted;
} Search;

static bool is_wanted(const Search *self, const char *name)
{
    return g_ptr_array_find_with_equal_func(self->wanted, name, g_str_equal, NULL);
}

typedef enum { PART_NEW, PART_CONSTANT, PART_TIME, PART_VARIABLE } Part;

static Part kind_of(const Search *self, const SxUnknown *unknown, const char *part)
{
    const char *own = sx_names_find(self->names, part);
    if (sx_symbol_argument(unknown->function, part) >= 0 ||
        (own && sx_scope_find(self->names->scope, own)->kind != SX_SYMBOL_PARAMETER))
        return PART_VARIABLE;
    if (strcmp(part, self->names->scope->time) == 0)
        return PART_TIME;
    return own || is_wanted(self, part) || strcmp(part, "pi") == 0 || strcmp(part, "π") == 0 ? PART_CONSTANT : PART_NEW;
}

/* The longest name that is known or is one letter, at the start of the text. NULL if none is. */
static char *first_part(const Search *self, const SxUnknown *unknown, const char *text)
{
    for (const char *end = text + strlen(text); end > text; end = g_utf8_prev_char(end)) {
        g_autofree char *part = g_strndup(text, (gsize)(end - text));
        const bool is_function = sx_builtin_find(part) && !*end && unknown->is_called;
        if (is_function || kind_of(self, unknown, part) != PART_NEW ||
            (sx_name_is_letter(part) && !strchr(part, '_')) || (sx_name_is_letter(part) && g_ascii_isdigit(end[-1])))
            return g_steal_pointer(&part);
    }
    return NULL;
}

/* Returns whether the name came apart. Coefficients stand before variables, so it has to end in one. */
static bool take_apart(const Search *self, const SxUnknown *unknown, const char *name)
{
    g_autoptr(GPtrArray) fresh = g_ptr_array_new_with_free_func(g_free);
    Part last = PART_NEW;
    if (strlen(name) > LONGEST_SPLIT || sx_name_is_letter(name))
        return false;
    while (*name) {
        g_autofree char *part = first_part(self, unknown, name);
        if (!part)
            return false;
        name += strlen(part);
        const bool is_built_in = !*name && (sx_builtin_find(part) || (strcmp(part, "e") == 0 && unknown->is_raised));
        last = is_built_in ? PART_VARIABLE : kind_of(self, unknown, part);
        if (last == PART_NEW && strcmp(part, "e") == 0 && self->names->has_power_of_e)
            return false;
        if (last == PART_NEW && !g_ptr_array_find_with_equal_func(fresh, part, g_str_equal, NULL))
            g_ptr_array_add(fresh, g_steal_pointer(&part));
    }
    if (fresh->len > (last == PART_VARIABLE ? MOST_NEW_LETTERS : last == PART_TIME))
        return false;
    g_ptr_array_extend_and_steal(self->wanted, g_steal_pointer(&fresh));
    return true;
}

/* In the order in which the text has them. */
static void put_in_order(const Search *self)
{
    guint placed = 0;
    gpointer *wanted = self->wanted->pdata;
    for (guint k = 0; k < self->names->unknown->len; k++) {
        g_autofree char *name = sx_name_fold(g_array_index(self->names->unknown, SxUnknown, k).token.text);
        const bool is_whole = is_wanted(self, name);
        for (const char *at = name; *at && at - name < (is_whole ? 1 : LONGEST_SPLIT); at++)
            for (guint j = placed; j < self->wanted->len; j++)
                if (is_whole ? strcmp(name, wanted[j]) == 0 : g_str_has_prefix(at, wanted[j])) {
                    gpointer found = wanted[j];
                    wanted[j] = wanted[placed];
                    wanted[placed++] = found;
                }
    }
}

/* Single letters first, so that the longer names can be made of them; and last the words. */
GStrv sx_missing_parameters(SxNames *names)
{
    enum { LETTERS, PRODUCTS, PRODUCTS_AGAIN, WORDS };
    const Search self = {names, g_ptr_array_new_with_free_func(g_free)};
    for (int round = LETTERS; round <= WORDS; round++)
        for (guint k = 0; k < names->unknown->len; k++) {
            const SxUnknown *unknown = &g_array_index(names->unknown, SxUnknown, k);
            g_autofree char *name = sx_name_fold(unknown->token.text);
            if (unknown->has_list || sx_name_order(name) > 0 || is_wanted(&self, name))
                continue;
            if (round == LETTERS ? sx_name_is_letter(name) : !take_apart(&self, unknown, name) && round == WORDS)
                g_ptr_array_add(self.wanted, g_steal_pointer(&name));
        }
    put_in_order(&self);
    if (names->bare_e.line && !names->has_power_of_e && !is_wanted(&self, "e"))
        g_ptr_array_add(self.wanted, g_strdup("e"));
    g_ptr_array_add(self.wanted, NULL);
    return (GStrv)g_ptr_array_free(self.wanted, FALSE);
}

char *sx_missing_list(const char *const *names)
{
    const guint count = g_strv_length((GStrv)names);
    g_autoptr(GString) first = g_string_new(NULL);
    for (guint k = 0; k < MIN(MAX(count - 1, 1), MOST_LISTED); k++)
        g_string_append_printf(g_string_append(first, k ? ", " : ""), _("“%s”"), names[k]);
    if (count == 1 || count - 1 > MOST_LISTED)
        return g_strconcat(first->str, count == 1 ? "" : ", …", NULL);
    return g_strdup_printf(_("%s and “%s”"), first->str, names[count - 1]);
}

static bool fail_one(const SxNames *names, const SxUnknown *unknown, GError **error)
{
    const char *name = unknown->token.text;
    const SxPlace place = unknown->token.place;
    g_autofree char *guess = sx_scope_suggest(names->scope, name);
    if (sx_name_order(name) > 0)
        return sx_fail_at(error, place, _("“%s” is not the derivative of a variable that has an equation"), name);
    if (guess)
        return sx_fail_at(error, place, _("“%s” is not defined; did you mean %s?"), name, guess);
    if (unknown->is_called)
        return sx_fail_at(error, place, _("“%s” is not defined, as a function or as a parameter"), name);
    return sx_fail_at(error, place, _("“%s” is not defined; to make it a parameter, add the line %s = 1"), name, name);
}

static char *find_slip(const SxNames *names, const char *const *wanted)
{
    for (int k = 0; wanted[k] && k < MOST_SUGGESTED; k++) {
        g_autofree char *guess = sx_name_is_letter(wanted[k]) ? NULL : sx_scope_suggest(names->scope, wanted[k]);
        if (guess)
            return g_strdup_printf(_("; by “%s”, did you mean %s?"), wanted[k], guess);
    }
    return g_strdup("");
}

bool sx_missing_check(SxNames *names, GError **error)
{
    if (names->unknown->len == 0)
        return true;
    const SxUnknown *first = &g_array_index(names->unknown, SxUnknown, 0);
    for (guint k = 0; k < names->unknown->len; k++)
        if (first[k].has_list || sx_name_order(first[k].token.text) > 0)
            return fail_one(names, &first[k], error);
    g_auto(GStrv) wanted = sx_missing_parameters(names);
    const guint count = g_strv_length(wanted);
    if (count == 0 || (count == 1 && strcmp(wanted[0], first->token.text) == 0))
        return fail_one(names, first, error);
    if (count == 1)
        return sx_fail_at(error, first->token.place,
                          _("“%s” is not defined; to make it a parameter, add the line %s = 1"), wanted[0], wanted[0]);
    g_autofree char *list = sx_missing_list((const char *const *)wanted),
                    *slip = find_slip(names, (const char *const *)wanted);
    return sx_fail_at(error, first->token.place,
                      _("%s are not defined; to make them parameters, add lines such as %s = 1%s"), list, wanted[0],
                      slip);
}
