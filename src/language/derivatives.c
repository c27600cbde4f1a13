#include "language/derivatives.h"

#include "language/builtins.h"
#include "language/leibniz.h"

#define DOT 0x307
#define TWO_DOTS 0x308

/* The tables are sets of names. */
typedef struct {
    SxModel *model;
    GArray *statements;
    GHashTable *plain;     /* that stand alone before “=”, or are functions or their arguments */
    GHashTable *mentioned; /* anywhere without a prime, but for arguments */
    GHashTable *moving;    /* that have a prime before an “=” */
    const char *time;      /* NULL until a derivative names it */
    GError **error;
} Unifier;

static SxStatement *statement_at(const Unifier *self, guint index)
{
    return &g_array_index(self->statements, SxStatement, index);
}

static const char *keep(const Unifier *self, const char *text)
{
    return g_string_chunk_insert_const(self->model->strings, text);
}

static const char *with_primes(const Unifier *self, const char *name, int order)
{
    g_autofree char *primes = g_strnfill((gsize)order, '\''), *whole = g_strconcat(name, primes, NULL);
    return keep(self, whole);
}

static const char *without_primes(const Unifier *self, const char *name)
{
    g_autofree char *base = g_strndup(name, strcspn(name, "'"));
    return keep(self, base);
}

/* The index of the “=” after a lone name or a function's head, or 0. */
static guint end_of_plain_head(const SxStatement *statement)
{
    const SxToken *first = sx_statement_token(statement, 0);
    const guint sign = sx_statement_sign(statement);
    bool is_plain = first->kind == SX_TOKEN_NAME && first[sign].kind == SX_TOKEN_DEFINE &&
                    (sign == 1 || (first[1].kind == SX_TOKEN_OPEN && first[sign - 1].kind == SX_TOKEN_CLOSE));
    for (guint k = 0; is_plain && k < sign; k += 2)
        is_plain = first[k].kind == SX_TOKEN_NAME && sx_name_order(first[k].text) == 0;
    return is_plain ? sign : 0;
}

static bool is_argument(const SxToken *head, guint length, const char *name)
{
    for (guint k = 2; k < MIN(length, 2 * SX_MAX_VARIABLES + 2); k += 2)
        if (head[k].text == name)
            return true;
    return false;
}

static void take_stock(const Unifier *self)
{
    g_hash_table_remove_all(self->mentioned);
    g_hash_table_remove_all(self->moving);
    for (guint s = 0; s < self->statements->len; s++) {
        const SxStatement *statement = statement_at(self, s);
        if (!statement->tokens)
            continue;
        const SxToken *tokens = sx_statement_token(statement, 0);
        const guint head = end_of_plain_head(statement), sign = sx_statement_sign(statement);
        for (guint k = 0; k < head; k += 2)
            g_hash_table_add(self->plain, (gpointer)tokens[k].text);
        for (guint k = head; k < statement->tokens->len; k++) {
            if (tokens[k].kind != SX_TOKEN_NAME || is_argument(tokens, head, tokens[k].text))
                continue;
            if (sx_name_order(tokens[k].text) == 0)
                g_hash_table_add(self->mentioned, (gpointer)tokens[k].text);
            else if (k < sign)
                g_hash_table_add(self->moving, (gpointer)without_primes(self, tokens[k].text));
        }
    }
}

static bool is_defined(const Unifier *self, const char *name)
{
    return g_hash_table_contains(self->plain, name) || g_hash_table_contains(self->moving, name);
}

static bool set_time(Unifier *self, const char *name, SxPlace place)
{
    if (self->time && strcmp(self->time, name) != 0)
        return sx_fail_at(self->error, place, _("this derivative is by “%s”, but an earlier one is by “%s”"), name,
                          self->time);
    self->time = keep(self, name);
    return true;
}

static bool is_time(const Unifier *self, const char *name)
{
    return strcmp(name, self->time ? self->time : "t") == 0;
}

/* Rewrites the tokens at an index into `into`, and returns how many it took: at least 1, or 0 on an error. */
typedef guint Rewrite(Unifier *self, const SxStatement *statement, guint index, bool is_left, GArray *into);

static bool rewrite_all(Unifier *self, Rewrite *rewrite)
{
    for (guint s = 0; s < self->statements->len; s++) {
        SxStatement *statement = statement_at(self, s);
        if (!statement->tokens)
            continue;
        g_autoptr(GArray) tokens = g_array_sized_new(FALSE, FALSE, sizeof(SxToken), statement->tokens->len);
        const guint sign = sx_statement_sign(statement);
        for (guint k = 0, taken = 0; k < statement->tokens->len; k += taken)
            if ((taken = rewrite(self, statement, k, k < sign, tokens)) == 0)
                return false;
        g_array_unref(statement->tokens);
        statement->tokens = g_steal_pointer(&tokens);
    }
    take_stock(self);
    return true;
}

static guint pass_on(const SxToken *token, GArray *into)
{
    g_array_append_vals(into, token, 1);
    return 1;
}

/* One name in place of so many tokens. */
static guint put_name(const char *name, const SxToken *first, guint count, GArray *into)
{
    const SxToken token = {SX_TOKEN_NAME, first->place, first[count - 1].end, name, .spaced = first->spaced};
    g_array_append_val(into, token);
    return count;
}

/* On the right, dx/dt may be a quotient of two parameters. */
static guint rewrite_quotient(Unifier *self, const SxStatement *statement, guint index, bool is_left, GArray *into)
{
    const SxToken *token = sx_statement_token(statement, index);
    g_auto(SxQuotient) quotient = {0};
    const guint count = sx_quotient_read(token, &quotient);
    g_autofree char *below = count ? g_strconcat("d", quotient.time, NULL) : NULL;
    if (count == 0 || (!is_left && (is_defined(self, below) || !is_time(self, quotient.time))) ||
        (!is_left && g_hash_table_contains(self->plain, token->text)))
        return pass_on(token, into);
    if (!set_time(self, quotient.time, token->place))
        return 0;
    self->model->is_new |= index > 0 || *quotient.factor || token->text[0] != 'd' || !token->text[1] ||
                           token[count - 1].text[0] != 'd' || !token[count - 1].text[1];
    if (*quotient.factor)
        put_name(keep(self, quotient.factor), token, 1, into);
    return put_name(with_primes(self, quotient.variable, quotient.order), token, count, into);
}

/* The name that is alone in round or square brackets, or NULL. */
static const char *name_in_brackets(const SxToken *open)
{
    return (open->kind == SX_TOKEN_OPEN || open->kind == SX_TOKEN_OPEN_SQUARE) && open[1].kind == SX_TOKEN_NAME &&
                   sx_token_nesting(open + 2) < 0
               ? open[1].text
               : NULL;
}

/* x'(t), x'[t] and x(t)'. At the head of a statement, y'(x) names the independent variable. */
static guint rewrite_argument(Unifier *self, const SxStatement *statement, guint index, bool is_left, GArray *into)
{
    const SxToken *token = sx_statement_token(statement, index);
    const char *argument = token->kind == SX_TOKEN_NAME ? name_in_brackets(token + 1) : NULL;
    int primes = 0;
    while (argument && token[4 + primes].kind == SX_TOKEN_PRIME)
        primes++;
    if (!argument || primes + sx_name_order(token->text) == 0)
        return pass_on(token, into);
    if (index == 0 && sx_name_is_letter(argument) && !is_defined(self, argument) &&
        !set_time(self, argument, token->place))
        return 0;
    if (!is_time(self, argument) && strcmp(argument, "t") != 0)
        return pass_on(token, into);
    self->model->is_new |= token[1].kind == SX_TOKEN_OPEN_SQUARE;
    return put_name(with_primes(self, token->text, primes), token, 4 + (guint)primes, into);
}

/* The name without the dots over its last letter, or NULL. */
static char *without_dots(const char *name, int *order)
{
    g_autofree char *parts = g_str_is_ascii(name) ? NULL : g_utf8_normalize(name, -1, G_NORMALIZE_NFD);
    for (char *at = parts; at && *at; at = g_utf8_next_char(at)) {
        const gunichar mark = g_utf8_get_char(at);
        const char *rest = g_utf8_next_char(at);
        if ((mark == DOT || mark == TWO_DOTS) && (*rest == '_' || rest[strspn(rest, "0123456789")] == '\0')) {
            *order = mark == DOT ? 1 : 2;
            memmove(at, rest, strlen(rest) + 1);
            return g_utf8_normalize(parts, -1, G_NORMALIZE_NFC);
        }
    }
    return NULL;
}

/* What scripts call a rate: dxdt or dx_dt, and if `is_lax`, also dx, xdot or x_dot. Returns the variable or NULL. */
static char *variable_of_rate(const char *name, bool is_lax)
{
    const size_t length = strlen(name);
    size_t from = 1, to = length;
    if (name[0] == 'd' && g_str_has_suffix(name, "dt")) {
        to -= strlen("dt");
    } else if (is_lax && g_str_has_suffix(name, "dot")) {
        from = 0;
        to -= strlen("dot");
    } else if (!is_lax || name[0] != 'd') {
        return NULL;
    }
    to -= to > from && name[to - 1] == '_';
    return to > from && g_unichar_isalpha(g_utf8_get_char(name + from)) ? g_strndup(name + from, to - from) : NULL;
}

/* Such a name may be a helper's. It is a rate if nothing else defines its variable, and the model needs that. */
static bool is_rate_of(const Unifier *self, const char *variable, bool needs_mention)
{
    needs_mention |= g_hash_table_size(self->moving) > 0;
    return !is_defined(self, variable) && strcmp(variable, "t") != 0 &&
           (!needs_mention || g_hash_table_contains(self->mentioned, variable));
}

static guint rewrite_dots(Unifier *self, const SxStatement *statement, guint index, bool is_left, GArray *into)
{
    const SxToken *token = sx_statement_token(statement, index);
    int order = 1;
    if (token->kind != SX_TOKEN_NAME || sx_name_order(token->text) > 0)
        return pass_on(token, into);
    g_autofree char *variable = without_dots(token->text, &order);
    const bool is_plain = g_hash_table_contains(self->plain, token->text);
    if (!variable && is_plain)
        variable = variable_of_rate(token->text, false);
    if (!variable || g_hash_table_contains(self->moving, token->text) ||
        (is_plain && !is_rate_of(self, variable, false)))
        return pass_on(token, into);
    self->model->is_new = true;
    return put_name(with_primes(self, variable, order), token, 1, into);
}

/* Run only if there is no other equation. A short variable or a mention tells dx from a parameter such as “delta”. */
static guint rewrite_lax(Unifier *self, const SxStatement *statement, guint index, bool is_left, GArray *into)
{
    const SxToken *token = sx_statement_token(statement, index);
    g_autofree char *variable = token->kind == SX_TOKEN_NAME && g_hash_table_contains(self->plain, token->text)
                                    ? variable_of_rate(token->text, true)
                                    : NULL;
    if (!variable || !is_rate_of(self, variable, !sx_name_is_letter(variable)))
        return pass_on(token, into);
    self->model->is_new = true;
    return put_name(with_primes(self, variable, 1), token, 1, into);
}

/* Where the last letter of a name begins, with its digits or subscript; a Greek one may be spelt out. */
static const char *last_letter(const char *name)
{
    while (*name && !sx_name_is_letter(name))
        name = g_utf8_next_char(name);
    return name;
}

static bool ends_an_unknown_name(const Unifier *self, const char *ending)
{
    enum { MOST_TRIED = 200 };
    GHashTableIter names;
    gpointer name = NULL;
    g_hash_table_iter_init(&names, self->mentioned);
    for (int tried = 0; tried < MOST_TRIED && g_hash_table_iter_next(&names, &name, NULL);)
        if (!is_defined(self, name) && !sx_builtin_find(name) && ++tried && strcmp(last_letter(name), ending) == 0)
            return true;
    return false;
}

/* In mx'' + cx' + kx = 0 the variable is x. A name that is used without a prime too is the variable itself. */
static guint rewrite_coefficient(Unifier *self, const SxStatement *statement, guint index, bool is_left, GArray *into)
{
    const SxToken *token = sx_statement_token(statement, index);
    const int order = token->kind == SX_TOKEN_NAME ? sx_name_order(token->text) : 0;
    const char *whole = order && is_left ? without_primes(self, token->text) : "", *variable = last_letter(whole);
    if (variable == whole || !*variable || g_hash_table_contains(self->mentioned, whole) ||
        g_hash_table_contains(self->plain, variable))
        return pass_on(token, into);
    g_autofree char *factor = g_strndup(whole, (gsize)(variable - whole));
    const bool is_alone = order == 1 && sx_statement_sign(statement) == 1,
               is_factor = g_hash_table_contains(self->plain, factor) || sx_greek_letter(factor) ||
                           (sx_name_is_letter(factor) && !g_str_is_ascii(factor));
    if (is_alone ? !is_factor || g_hash_table_contains(self->moving, variable) ||
                       !g_hash_table_contains(self->mentioned, variable)
                 : !g_hash_table_contains(self->mentioned, variable) && !ends_an_unknown_name(self, variable))
        return pass_on(token, into);
    self->model->is_new = true;
    put_name(keep(self, factor), token, 1, into);
    return put_name(with_primes(self, variable, order), token, 1, into);
}

/* Books write y' = x − y for a function of x. */
static bool is_function_of_x(const Unifier *self)
{
    return g_hash_table_size(self->moving) == 1 && g_hash_table_contains(self->moving, "y") &&
           !g_hash_table_contains(self->plain, "x") && !g_hash_table_contains(self->mentioned, "t") &&
           (g_hash_table_contains(self->mentioned, "x") ||
            (g_hash_table_contains(self->mentioned, "xy") && !g_hash_table_contains(self->plain, "xy")));
}

bool sx_derivatives_unify(SxModel *model, GArray *statements, GError **error)
{
    g_autoptr(GHashTable) plain = g_hash_table_new(g_str_hash, g_str_equal),
                          mentioned = g_hash_table_new(g_str_hash, g_str_equal),
                          moving = g_hash_table_new(g_str_hash, g_str_equal);
    Unifier self = {model, statements, plain, mentioned, moving, .error = error};
    take_stock(&self);
    if (!rewrite_all(&self, rewrite_quotient) || !rewrite_all(&self, rewrite_argument))
        return false;
    rewrite_all(&self, rewrite_dots);
    if (g_hash_table_size(moving) == 0)
        rewrite_all(&self, rewrite_lax);
    rewrite_all(&self, rewrite_coefficient);
    model->scope->time = self.time ? self.time : is_function_of_x(&self) ? "x" : "t";
    model->is_new |= strcmp(model->scope->time, "t") != 0;
    return true;
}
