#include "language/outline.h"

#include "base/number.h"
#include "language/builtins.h"
#include "language/derivatives.h"
#include "language/lexer.h"
#include "language/steps.h"

/* Joins the 0 , 5 of “a = 0,5” into one number. */
static bool join_decimal_comma(SxStatement *line, GError **error)
{
    SxToken *whole = sx_statement_token(line, line->body);
    whole += whole->kind == SX_TOKEN_MINUS || whole->kind == SX_TOKEN_PLUS;
    if (whole[0].kind != SX_TOKEN_NUMBER || whole[1].kind != SX_TOKEN_COMMA || whole[2].kind != SX_TOKEN_NUMBER ||
        whole[1].spaced || whole[2].spaced || (whole[3].kind != SX_TOKEN_END && whole[3].kind != SX_TOKEN_IN))
        return true;
    g_autofree char *text = g_strconcat(whole[0].text, ".", whole[2].text, NULL);
    /* Nobody pads a decimal to three places with zeros, but thousands are written so. */
    if (whole[0].value >= 1 && whole[0].value < 1000 && strlen(whole[2].text) == 3 && whole[2].text[2] == '0')
        return sx_fail_at(error, whole->place, _("%s,%s is ambiguous: write %s%s or %s"), whole[0].text, whole[2].text,
                          whole[0].text, whole[2].text, text);
    if (!sx_number_parse(text, &whole->value))
        return sx_fail_at(error, whole->place, _("%s,%s is not a number"), whole[0].text, whole[2].text);
    whole->end = whole[2].end;
    g_array_remove_range(line->tokens, (guint)(whole + 1 - sx_statement_token(line, 0)), 2);
    return true;
}

/* A value without names is a parameter; so is any value that is given a slider range. */
static bool defines_parameter(const SxToken *body)
{
    bool names = false;
    for (const SxToken *token = body; token->kind != SX_TOKEN_END; token++) {
        if (token->kind == SX_TOKEN_IN)
            return true;
        names |= token->kind == SX_TOKEN_NAME;
    }
    return !names;
}

static bool expect_define(const SxToken *token, SxStatement *line, GError **error)
{
    if (token->kind != SX_TOKEN_DEFINE)
        return sx_fail_at(error, token->place, _("expected “=”, as in x' = a*x, a = 1 or f(u) = u^2"));
    line->body = (guint)(token + 1 - sx_statement_token(line, 0));
    return join_decimal_comma(line, error);
}

static bool define(SxModel *model, SxStatement *line, const char *name, SxSymbolKind kind, int argument_count,
                   GError **error)
{
    line->symbol = sx_scope_define(model->scope, kind, name, line->place, argument_count, error);
    if (!line->symbol)
        return false;
    if (kind == SX_SYMBOL_VARIABLE && (line->symbol->index = model->variable_count++) == SX_MAX_VARIABLES)
        return sx_fail_at(error, line->place, _("a model can have at most %d variables"), SX_MAX_VARIABLES);
    if (kind == SX_SYMBOL_PARAMETER && (line->symbol->index = model->parameter_count++) == SX_MAX_PARAMETERS)
        return sx_fail_at(error, line->place, _("a model can have at most %d parameters"), SX_MAX_PARAMETERS);
    return true;
}

static bool read_function_head(SxModel *model, const SxToken *open, SxStatement *line, GError **error)
{
    const SxToken *token = open;
    int count = 0;
    do {
        if ((++token)->kind != SX_TOKEN_NAME)
            return sx_fail_at(error, token->place, _("expected the name of an argument, or the time of a start"));
        for (const SxToken *earlier = open + 1; earlier < token; earlier += 2)
            if (earlier->text == token->text)
                return sx_fail_at(error, token->place, _("the argument “%s” is named twice"), token->text);
        if (++count > SX_MAX_VARIABLES)
            return sx_fail_at(error, token->place, _("a function can have at most %d arguments"), SX_MAX_VARIABLES);
    } while ((++token)->kind == SX_TOKEN_COMMA);
    if (token->kind != SX_TOKEN_CLOSE)
        return sx_fail_at(error, open->place, _("this bracket is never closed"));
    if (!expect_define(token + 1, line, error) || !define(model, line, line->name, SX_SYMBOL_FUNCTION, count, error))
        return false;
    for (int i = 0; i < count; i++)
        line->symbol->arguments[i] = open[1 + 2 * i].text;
    return true;
}

static int order_of(const SxToken *token)
{
    return token->kind == SX_TOKEN_NAME ? sx_name_order(token->text) : 0;
}

/* The token after the “(0)” or “[-2]” of a start, or NULL. */
static const SxToken *read_time_of_start(const SxToken *first, double *time)
{
    if (first->kind != SX_TOKEN_NAME || (first[1].kind != SX_TOKEN_OPEN && first[1].kind != SX_TOKEN_OPEN_SQUARE))
        return NULL;
    const bool is_negative = first[2].kind == SX_TOKEN_MINUS;
    const SxToken *number = first + 2 + is_negative;
    if (number->kind != SX_TOKEN_NUMBER || sx_token_nesting(number + 1) >= 0)
        return NULL;
    *time = is_negative ? 0 - number->value : number->value;
    return number + 2;
}

static bool is_equation(const SxStatement *line)
{
    const SxToken *first = sx_statement_token(line, 0);
    const guint sign = sx_statement_sign(line);
    double time;
    if (first[1].kind == SX_TOKEN_IN || read_time_of_start(first, &time) == first + sign)
        return false;
    /* A helper or a function may use derivatives on its right. */
    const bool is_head = first->kind == SX_TOKEN_NAME && (sign == 1 || first[1].kind == SX_TOKEN_OPEN);
    for (guint k = 0; k < (is_head ? sign : line->tokens->len); k++)
        if (order_of(first + k) > 0)
            return true;
    return false;
}

static const char *lower_derivative(SxModel *model, const char *name, int by)
{
    g_autofree char *lower = g_strndup(name, strlen(name) - (gsize)by);
    return g_string_chunk_insert_const(model->strings, lower);
}

/* Its highest derivative of a variable that no other equation is for, on the left if there is one. */
static void choose_subject(SxModel *model, SxStatement *line, GHashTable *taken)
{
    const guint sign = sx_statement_sign(line);
    const char *variable = NULL;
    bool is_free = false;
    for (guint k = 0; k < line->tokens->len; k++) {
        const SxToken *token = sx_statement_token(line, k);
        const int order = order_of(token);
        const char *own = order ? lower_derivative(model, token->text, order) : NULL;
        if (!own)
            continue;
        const bool can_change = k < sign || !variable, own_is_free = !g_hash_table_contains(taken, own);
        const bool is_higher = !variable || order > sx_name_order(line->name);
        if (own == variable ? is_higher
                            : can_change && (own_is_free == is_free ? is_higher : own_is_free || !variable)) {
            variable = own;
            is_free = own_is_free;
            line->name = token->text;
        }
    }
    g_hash_table_add(taken, (gpointer)variable);
}

/* Those that are solved already choose first. */
static void find_equations(SxModel *model, GArray *lines)
{
    g_autoptr(GHashTable) taken = g_hash_table_new(NULL, NULL);
    for (int solved = 1; solved >= 0; solved--)
        for (guint k = 0; k < lines->len; k++) {
            SxStatement *line = &g_array_index(lines, SxStatement, k);
            if (!line->tokens || (sx_statement_sign(line) == 1) != solved || !is_equation(line))
                continue;
            line->kind = SX_STATEMENT_EQUATION;
            choose_subject(model, line, taken);
        }
}

/* The lower derivatives are variables too, and each is the rate of the one before. */
static bool define_variables(SxModel *model, SxStatement *line, GError **error)
{
    const guint sign = sx_statement_sign(line);
    const bool is_solved = sign == 1 && sx_statement_token(line, 0)->text == line->name;
    if (!expect_define(sx_statement_token(line, sign), line, error))
        return false;
    for (guint k = line->body; k < line->tokens->len; k++)
        if (!is_solved || sx_statement_token(line, k)->text == line->name)
            line->body = 0;
    model->is_new |= line->body == 0 || sx_name_order(line->name) > 1;
    for (int by = sx_name_order(line->name); by > 0; by--) {
        if (!define(model, line, lower_derivative(model, line->name, by), SX_SYMBOL_VARIABLE, 0, error))
            return false;
        line->symbol->formula = sx_syntax_name(model->arena, lower_derivative(model, line->name, by - 1));
    }
    return true;
}

static bool read_head(SxModel *model, SxStatement *line, GError **error)
{
    if (line->kind == SX_STATEMENT_EQUATION)
        return define_variables(model, line, error);
    const SxToken *first = sx_statement_token(line, 0), *after_time = read_time_of_start(first, &line->time);
    line->name = first->text;
    if (first->kind == SX_TOKEN_IN)
        return sx_fail_at(error, first->place, _("“in” is reserved for ranges; choose another name"));
    if (first->kind != SX_TOKEN_NAME)
        return sx_fail_at(error, first->place, _("a line must begin with a name, as in x' = a*x or a = 1"));
    if (first[1].kind == SX_TOKEN_IN) {
        line->kind = SX_STATEMENT_RANGE;
        line->body = 1;
        return true;
    }
    if (after_time) {
        line->kind = SX_STATEMENT_START;
        model->is_new |= line->time != 0 || first[1].kind == SX_TOKEN_OPEN_SQUARE;
        return expect_define(after_time, line, error);
    }
    if (first[1].kind == SX_TOKEN_OPEN)
        return read_function_head(model, first + 1, line, error);
    return expect_define(first + 1, line, error) &&
           define(model, line, line->name,
                  defines_parameter(sx_statement_token(line, line->body)) ? SX_SYMBOL_PARAMETER : SX_SYMBOL_HELPER, 0,
                  error);
}

/* A rate that another formula uses becomes a helper, which gets its formula once the equation has been read. */
static void define_used_rates(SxModel *model, const SxStatement *line)
{
    for (guint k = line->body; k < line->tokens->len; k++) {
        const SxToken *token = sx_statement_token(line, k);
        if (order_of(token) == 0 || token->text == line->name || sx_scope_find(model->scope, token->text))
            continue;
        const SxSymbol *variable = sx_scope_find(model->scope, lower_derivative(model, token->text, 1));
        if (variable && variable->kind == SX_SYMBOL_VARIABLE) {
            sx_scope_define(model->scope, SX_SYMBOL_HELPER, token->text, token->place, 0, NULL);
            model->is_new = true;
        }
    }
}

GArray *sx_outline(SxModel *model, const char *text, GError **error)
{
    g_autoptr(GArray) lines = sx_statements_read(model, text, error);
    if (!lines || !sx_steps_unify(model, lines, error) ||
        (!model->is_map && !sx_derivatives_unify(model, lines, error)))
        return NULL;
    find_equations(model, lines);
    for (guint k = 0; k < lines->len; k++)
        if (g_array_index(lines, SxStatement, k).tokens &&
            !read_head(model, &g_array_index(lines, SxStatement, k), error))
            return NULL;
    for (guint k = 0; k < lines->len; k++)
        if (g_array_index(lines, SxStatement, k).tokens)
            define_used_rates(model, &g_array_index(lines, SxStatement, k));
    return g_steal_pointer(&lines);
}

/* What follows a “%” is no comment if it could be the divisor of a remainder. */
static bool check_remark(const SxStatement *line, const SxNames *names, GError **error)
{
    g_autoptr(GArray) tokens = line->remark.text ? sx_lex(line->remark.text, line->place, names->strings, NULL) : NULL;
    bool is_formula = tokens && tokens->len > 1;
    for (guint k = 0; is_formula && k < tokens->len; k++) {
        const SxToken *token = &g_array_index(tokens, SxToken, k);
        is_formula = token->kind != SX_TOKEN_PERCENT && token->kind != SX_TOKEN_DEFINE &&
                     (token->kind != SX_TOKEN_NAME || sx_names_know(names, line->symbol, token->text));
    }
    return !is_formula || sx_fail_percent(&line->remark, error);
}

static bool check_time(const SxStatement *line, const SxScope *scope, GError **error)
{
    for (guint k = line->body; k < line->tokens->len && strcmp(scope->time, "t") != 0; k++)
        if (sx_token_is_name(sx_statement_token(line, k), "t") && sx_symbol_argument(line->symbol, "t") < 0)
            return sx_fail_at(error, sx_statement_token(line, k)->place,
                              _("time is called “%s” in this model, so “t” has no meaning here"), scope->time);
    return true;
}

bool sx_outline_resolve(GArray *statements, SxNames *names, GError **error)
{
    for (guint k = 0; k < statements->len; k++) {
        SxStatement *line = &g_array_index(statements, SxStatement, k);
        if (!line->tokens)
            continue;
        const char *own = line->symbol ? NULL : sx_names_find(names, line->name);
        names->is_new |= own && strcmp(own, line->name) != 0;
        line->name = own ? own : line->name;
        names->own = line->kind == SX_STATEMENT_EQUATION ? line->name : NULL;
        if (!check_remark(line, names, error) || !check_time(line, names->scope, error) ||
            !sx_names_resolve(names, &line->tokens, line->body, line->symbol, error))
            return false;
    }
    names->own = NULL;
    return true;
}
