#include "language/completion.h"

#include "language/builtins.h"
#include "language/lexer.h"
#include "language/source.h"

enum { SHORTEST_TYPED = 2, MOST_COMPLETIONS = 8, LONGEST_LINE = 2000 };

typedef struct {
    const char *typed;
    GPtrArray *names;
    bool is_whole;
} Completion;

static void offer(Completion *self, const char *name, size_t length)
{
    g_autofree char *own = g_strndup(name, length);
    self->is_whole |= strcmp(own, self->typed) == 0;
    if (length <= SX_LONGEST_COMPLETION && self->names->len < MOST_COMPLETIONS && g_str_has_prefix(own, self->typed) &&
        !g_ptr_array_find_with_equal_func(self->names, own, g_str_equal, NULL))
        g_ptr_array_add(self->names, g_steal_pointer(&own));
}

static bool is_prose(const char *line)
{
    return g_regex_match_simple("^\\h*((title|note|data|label\\h.*)\\h*:|scenario\\h[^:]*$)", line, 0, 0);
}

static void offer_names_of(Completion *self, const char *text)
{
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    g_autoptr(GStringChunk) strings = g_string_chunk_new(256);
    for (char **line = lines; *line; line++) {
        if (strlen(*line) > LONGEST_LINE || !strstr(*line, self->typed) || (strchr(*line, ':') && !strchr(*line, '?')))
            continue;
        g_autoptr(GArray) tokens = sx_lex(*line, (SxPlace){1, 1}, strings, NULL);
        for (guint k = 0; tokens && k < tokens->len; k++) {
            const SxToken *token = &g_array_index(tokens, SxToken, k);
            if (token->kind == SX_TOKEN_NAME)
                offer(self, token->text, strcspn(token->text, "'"));
        }
    }
}

GStrv sx_complete(const char *before, const char *typed, const char *after)
{
    Completion self = {typed, g_ptr_array_new_with_free_func(g_free), strcmp(typed, "in") == 0};
    const char *line = strrchr(before, '\n') ? strrchr(before, '\n') + 1 : before;
    if (g_utf8_strlen(typed, -1) >= SHORTEST_TYPED && !strpbrk(line, "#%") && !is_prose(line) &&
        !g_unichar_isalnum(g_utf8_get_char(after))) {
        offer_names_of(&self, before);
        offer_names_of(&self, after);
        const bool begins_line = line[strspn(line, " \t")] == '\0';
        for (const char *word = SX_KEYWORDS; begins_line && *word; word += strspn(word, ":, ")) {
            offer(&self, word, strcspn(word, ":"));
            word += strcspn(word, ":");
        }
        for (int k = 0; !begins_line && sx_builtin_nth(k); k++)
            offer(&self, sx_builtin_nth(k)->name, strlen(sx_builtin_nth(k)->name));
        for (int k = 0; sx_greek_name_nth(k); k++)
            offer(&self, sx_greek_name_nth(k), strlen(sx_greek_name_nth(k)));
    }
    if (self.is_whole)
        g_ptr_array_set_size(self.names, 0);
    g_ptr_array_add(self.names, NULL);
    return (GStrv)g_ptr_array_free(self.names, FALSE);
}
