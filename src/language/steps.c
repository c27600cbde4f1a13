#include "language/steps.h"

#include "base/limits.h"
#include "language/builtins.h"
#include "language/spelling.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

/* A name at a step, such as x(n - 1) or x_{n+1}. */
typedef struct {
    const char *name;
    char index;
    int offset;
    guint length; /* in tokens; 0 if it is none */
} Reference;

typedef struct {
    SxModel *model;
    GArray *statements;
    char index;
    int lead;            /* the offset on the left of the equations */
    GHashTable *depths;  /* for each variable, how many of its earlier values are used */
    GPtrArray *order;    /* those variables */
    GHashTable *defined; /* every other name that begins a statement */
    GError **error;
} Stepping;

static SxStatement *statement_at(const Stepping *self, guint index)
{
    return &g_array_index(self->statements, SxStatement, index);
}

static const char *keep(const Stepping *self, char *text)
{
    const char *kept = g_string_chunk_insert_const(self->model->strings, text);
    g_free(text);
    return kept;
}

static bool is_small_whole(const SxToken *token)
{
    return token->kind == SX_TOKEN_NUMBER && token->value == floor(token->value) && token->value <= SX_MAX_VARIABLES;
}

static Reference read_bracket(const SxToken *name)
{
    const SxToken *index = name + 2;
    if ((name[1].kind != SX_TOKEN_OPEN && name[1].kind != SX_TOKEN_OPEN_SQUARE) || index->kind != SX_TOKEN_NAME ||
        index->text[1] != '\0')
        return (Reference){0};
    if (sx_token_nesting(index + 1) < 0)
        return (Reference){name->text, index->text[0], 0, 4};
    if ((index[1].kind != SX_TOKEN_PLUS && index[1].kind != SX_TOKEN_MINUS) || !is_small_whole(index + 2) ||
        sx_token_nesting(index + 3) >= 0)
        return (Reference){0};
    return (Reference){name->text, index->text[0], (index[1].kind == SX_TOKEN_PLUS ? 1 : -1) * (int)index[2].value, 6};
}

static Reference read_subscript(const Stepping *self, const char *text)
{
    const char *mark = strrchr(text, '_');
    if (!mark || mark == text)
        return (Reference){0};
    const char *index = mark + 1 + (mark[1] == '{');
    char *end = NULL;
    const gint64 offset = mark[1] == '{' && g_ascii_isalpha(*index) ? g_ascii_strtoll(index + 1, &end, 10) : 0;
    if (!g_ascii_isalpha(*index) || (end ? strcmp(end, "}") != 0 : index[1] != '\0') || ABS(offset) > SX_MAX_VARIABLES)
        return (Reference){0};
    return (Reference){keep(self, g_strndup(text, (gsize)(mark - text))), *index, (int)offset, 1};
}

/* With an index of 0, any will do. */
static Reference read_reference(const Stepping *self, const SxToken *token, char index)
{
    if (token->kind != SX_TOKEN_NAME)
        return (Reference){0};
    const Reference bracket = read_bracket(token);
    if (bracket.length && (!index || bracket.index == index))
        return bracket;
    const Reference subscript = read_subscript(self, token->text);
    return !index || subscript.index == index ? subscript : (Reference){0};
}

static Reference read_head(const Stepping *self, const SxStatement *statement)
{
    if (!statement->tokens)
        return (Reference){0};
    const Reference head = read_reference(self, sx_statement_token(statement, 0), 0);
    const bool is_head = head.length && sx_statement_token(statement, head.length)->kind == SX_TOKEN_DEFINE;
    return is_head && sx_name_order(head.name) == 0 ? head : (Reference){0};
}

static bool recalls(const Stepping *self, const SxStatement *statement, Reference head)
{
    for (guint k = 1; statement->tokens && k < statement->tokens->len; k++) {
        const Reference used = read_reference(self, sx_statement_token(statement, k), head.index);
        if (used.length && used.offset < 0 && g_str_has_suffix(used.name, head.name))
            return true;
    }
    return false;
}

/* x(n) = … x(n - 1) … would be a function that calls itself, so it is a map too. */
static bool find_lead(Stepping *self)
{
    for (guint s = 0; s < self->statements->len; s++) {
        const Reference head = read_head(self, statement_at(self, s));
        if (head.length && (head.offset > self->lead ||
                            (head.offset == 0 && !self->index && recalls(self, statement_at(self, s), head)))) {
            self->index = head.index;
            self->lead = head.offset;
        }
    }
    return self->index != 0;
}

static bool is_recalled(const Stepping *self, Reference head)
{
    for (guint s = 0; s < self->statements->len; s++)
        if (recalls(self, statement_at(self, s), head))
            return true;
    return false;
}

static bool check_no_derivative(const Stepping *self, const SxStatement *statement)
{
    for (guint k = 0; k < statement->tokens->len; k++) {
        const SxToken *token = sx_statement_token(statement, k);
        const bool is_quotient = k == 0 && token->kind == SX_TOKEN_NAME && token[1].kind == SX_TOKEN_DIVIDE;
        if (is_quotient || (token->kind == SX_TOKEN_NAME && sx_name_order(token->text) > 0))
            return sx_fail_at(self->error, token->place,
                              _("this model is a map, so it cannot have a derivative; for jumps in a flow, write a "
                                "line such as every 1: x = x/2"));
    }
    return true;
}

static bool find_variables(const Stepping *self)
{
    for (guint s = 0; s < self->statements->len; s++) {
        const SxStatement *statement = statement_at(self, s);
        if (!statement->tokens)
            continue;
        const Reference head = read_head(self, statement);
        if (!check_no_derivative(self, statement))
            return false;
        if (head.offset != 0 && (head.index != self->index || head.offset != self->lead))
            return sx_fail_at(self->error, statement->place, _("every equation of this map must give the step %c%+d"),
                              self->index, self->lead);
        if (head.length && head.index == self->index && head.offset == self->lead &&
            self->order->len <= SX_MAX_VARIABLES && (self->lead > 0 || is_recalled(self, head))) {
            g_hash_table_insert(self->depths, (gpointer)head.name, NULL);
            g_ptr_array_add(self->order, (gpointer)head.name);
        } else if (sx_statement_token(statement, 0)->kind == SX_TOKEN_NAME) {
            g_hash_table_add(self->defined, (gpointer)sx_statement_token(statement, 0)->text);
        }
    }
    for (guint k = 0; k < self->order->len; k++)
        g_hash_table_remove(self->defined, self->order->pdata[k]);
    return true;
}

/* The variable that a name is, or ends in if a coefficient is run together with it; or NULL. */
static const char *variable_ending(const Stepping *self, const char *name)
{
    const char *longest = NULL;
    for (guint k = 0; k < self->order->len; k++)
        if (g_str_has_suffix(name, self->order->pdata[k]) &&
            (!longest || strlen(self->order->pdata[k]) > strlen(longest)))
            longest = self->order->pdata[k];
    const bool is_other = g_hash_table_contains(self->defined, name) || sx_builtin_find(name);
    return longest && (strcmp(longest, name) == 0 || !is_other) ? longest : NULL;
}

static const char *name_at_depth(const Stepping *self, const char *variable, int depth)
{
    if (depth > 0)
        return keep(self, g_strdup_printf("%s_{%c-%d}", variable, self->index, depth));
    return depth == 0 ? variable : keep(self, g_strconcat(variable, "'", NULL));
}

/* Without the index of each variable that is run together in it, as in aH_nP. */
static char *without_indices(const Stepping *self, const char *name, size_t length)
{
    GString *plain = g_string_new(NULL);
    for (size_t k = 0; k < length; k++) {
        const char *lowered = self->index == 'n' ? "ₙ" : self->index == 't' ? "ₜ" : "ₖ";
        if (name[k] == '_' && name[k + 1] == self->index && variable_ending(self, plain->str))
            k++;
        else if (g_str_has_prefix(name + k, lowered) && variable_ending(self, plain->str))
            k += strlen(lowered) - 1;
        else
            g_string_append_c(plain, name[k]);
    }
    return g_string_free(plain, FALSE);
}

static void put_name(GArray *into, const SxToken *first, guint length, const char *name)
{
    const SxToken token = {SX_TOKEN_NAME, first->place, first[length - 1].end, name, .spaced = first->spaced};
    g_array_append_val(into, token);
}

/* Returns how many tokens it took, or 0 on an error. */
static guint rewrite(const Stepping *self, const SxToken *token, GArray *into)
{
    const Reference used = read_reference(self, token, self->index);
    const bool is_own = used.length == 1 && g_hash_table_contains(self->defined, token->text);
    const char *variable = used.length && !is_own ? variable_ending(self, used.name) : NULL;
    if (!variable) {
        g_array_append_vals(into, token, 1);
        if (token->kind == SX_TOKEN_NAME && !g_hash_table_contains(self->defined, token->text))
            g_array_index(into, SxToken, into->len - 1).text =
                keep(self, without_indices(self, token->text, strlen(token->text)));
        return 1;
    }
    const int depth = self->lead - 1 - used.offset;
    if (depth < -1) {
        sx_fail_at(self->error, token->place, _("this step lies in the future, which is not known"));
        return 0;
    }
    if (depth > GPOINTER_TO_INT(g_hash_table_lookup(self->depths, variable)))
        g_hash_table_insert(self->depths, (gpointer)variable, GINT_TO_POINTER(depth));
    if (strcmp(variable, used.name) != 0)
        put_name(into, token, 1, keep(self, without_indices(self, used.name, strlen(used.name) - strlen(variable))));
    put_name(into, token, used.length, name_at_depth(self, variable, depth));
    return used.length;
}

static bool rewrite_statement(const Stepping *self, SxStatement *statement)
{
    g_autoptr(GArray) tokens = g_array_new(FALSE, FALSE, sizeof(SxToken));
    const SxToken *first = sx_statement_token(statement, 0);
    const bool is_of_earlier =
        first->kind == SX_TOKEN_NAME && strchr(first->text, '{') && first[1].kind != SX_TOKEN_DEFINE;
    if (is_of_earlier) /* its range or its start */
        g_array_append_vals(tokens, first, 1);
    for (guint k = tokens->len, taken = 0; k < statement->tokens->len; k += taken)
        if ((taken = rewrite(self, first + k, tokens)) == 0)
            return false;
    g_array_unref(statement->tokens);
    statement->tokens = g_steal_pointer(&tokens);
    return true;
}

static void add_earlier_values(const Stepping *self, const char *variable, SxPlace place)
{
    for (int depth = 1; depth <= GPOINTER_TO_INT(g_hash_table_lookup(self->depths, variable)); depth++) {
        const SxToken tokens[] = {
            {SX_TOKEN_NAME, place, place, name_at_depth(self, name_at_depth(self, variable, depth), -1)},
            {SX_TOKEN_DEFINE, place, place, "="},
            {SX_TOKEN_NAME, place, place, name_at_depth(self, variable, depth - 1)},
            {SX_TOKEN_END, place, place, ""}};
        const SxStatement statement = {
            .place = place,
            .tokens = g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(SxToken)), tokens, G_N_ELEMENTS(tokens))};
        g_array_append_val(self->statements, statement);
    }
}

static bool is_mentioned(const Stepping *self, const char *name)
{
    for (guint s = 0; s < self->statements->len; s++)
        for (guint k = 1; statement_at(self, s)->tokens && k < statement_at(self, s)->tokens->len; k++)
            if (sx_token_is_name(sx_statement_token(statement_at(self, s), k), name))
                return true;
    return false;
}

/* x_0 = 0.1 is the start of x, unless a formula uses it as a parameter. */
static void spell_start(const Stepping *self, const SxStatement *statement)
{
    SxToken *name = sx_statement_token(statement, 0);
    const char *mark = name->kind == SX_TOKEN_NAME ? strrchr(name->text, '_') : NULL;
    if (!mark || !g_ascii_isdigit(mark[1]) || mark[2] != '\0' || name[1].kind != SX_TOKEN_DEFINE)
        return;
    const char *variable = keep(self, g_strndup(name->text, (gsize)(mark - name->text)));
    if (!g_hash_table_contains(self->depths, variable) || is_mentioned(self, name->text))
        return;
    const SxToken time[] = {{SX_TOKEN_OPEN, name->end, name->end, "("},
                            {SX_TOKEN_NUMBER, name->end, name->end, mark + 1, g_ascii_digit_value(mark[1])},
                            {SX_TOKEN_CLOSE, name->end, name->end, ")"}};
    name->text = variable;
    g_array_insert_vals(statement->tokens, 1, time, G_N_ELEMENTS(time));
}

bool sx_steps_unify(SxModel *model, GArray *statements, GError **error)
{
    g_autoptr(GHashTable) depths = g_hash_table_new(g_str_hash, g_str_equal),
                          defined = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GPtrArray) order = g_ptr_array_new();
    Stepping self = {model, statements, .depths = depths, .order = order, .defined = defined, .error = error};
    if (!find_lead(&self))
        return true;
    if (!find_variables(&self))
        return false;
    model->is_map = true;
    model->scope->time = keep(&self, g_strndup(&self.index, 1));
    for (guint s = 0; s < statements->len; s++) {
        if (!statement_at(&self, s)->tokens)
            continue;
        spell_start(&self, statement_at(&self, s));
        if (!rewrite_statement(&self, statement_at(&self, s)))
            return false;
    }
    for (guint k = 0; k < order->len; k++)
        add_earlier_values(&self, order->pdata[k], statement_at(&self, statements->len - 1)->place);
    return true;
}
