#include "language/parser.h"

#include "base/limits.h"
#include "language/builtins.h"

static const SxSyntax *parse_signed(SxParser *self);
static const SxSyntax *parse_atom(SxParser *self);

bool sx_parser_accept(SxParser *self, SxTokenKind kind)
{
    if (self->token->kind != kind)
        return false;
    self->token += kind != SX_TOKEN_END;
    return true;
}

static bool fail_expected(const SxParser *self, const char *what)
{
    if (self->token->kind == SX_TOKEN_END)
        return sx_fail_at(self->error, self->token->place, _("expected %s, but the line ends"), what);
    return sx_fail_at(self->error, self->token->place, _("expected %s, but found “%s”"), what, self->token->text);
}

bool sx_parser_expect(SxParser *self, SxTokenKind kind, const char *what)
{
    return sx_parser_accept(self, kind) || fail_expected(self, what);
}

static bool fail_comma_in_number(const SxParser *self)
{
    const char *whole = self->token[-1].text, *rest = self->token[1].text;
    g_autofree char *decimal = g_strconcat(whole, ".", rest, NULL);
    if (strlen(rest) == 3 && self->token[-1].value >= 1)
        return sx_fail_at(self->error, self->token->place, _("%s,%s is ambiguous: write %s%s or %s"), whole, rest,
                          whole, rest, decimal);
    return sx_fail_at(self->error, self->token->place, _("in a formula, write a decimal point: %s.%s"), whole, rest);
}

bool sx_parser_expect_end(SxParser *self)
{
    const SxToken *token = self->token;
    switch (token->kind) {
    case SX_TOKEN_END: return true;
    case SX_TOKEN_PERCENT: return sx_fail_percent(token, self->error);
    case SX_TOKEN_CLOSE:
    case SX_TOKEN_CLOSE_CURLY:
    case SX_TOKEN_CLOSE_BAR:
    case SX_TOKEN_CLOSE_SQUARE: return sx_fail_at(self->error, token->place, _("this bracket closes nothing"));
    case SX_TOKEN_DEFINE:
        return sx_fail_at(self->error, token->place, _("a line takes one “=”; to compare, write “==”"));
    default:
        if (sx_token_is_within_number(token))
            return fail_comma_in_number(self);
        return fail_expected(self, _("an operator or the end of the line"));
    }
}

static const SxSyntax *placed(SxSyntax *node, const SxToken *token)
{
    node->place = token->place;
    return node;
}

/* Passes a failure on, and keeps trees shallow enough for recursion. */
static const SxSyntax *join(const SxParser *self, SxSyntaxKind kind, const SxSyntax *left, const SxSyntax *right)
{
    if (!left || !right)
        return NULL;
    const SxSyntax *node = sx_syntax_pair(self->arena, kind, left, right);
    if (node->depth <= SX_MAX_DEPTH)
        return node;
    sx_fail_at(self->error, right->place, _("this formula has more than %d operations in a row"), SX_MAX_DEPTH);
    return NULL;
}

static bool close_bracket(SxParser *self, const SxToken *open)
{
    if (self->token->kind == SX_TOKEN_END)
        return sx_fail_at(self->error, open->place, _("this bracket is never closed"));
    if (sx_token_is_within_number(self->token))
        return fail_comma_in_number(self);
    switch (open->kind) {
    case SX_TOKEN_OPEN: return sx_parser_expect(self, SX_TOKEN_CLOSE, "“)”");
    case SX_TOKEN_OPEN_SQUARE: return sx_parser_expect(self, SX_TOKEN_CLOSE_SQUARE, "“]”");
    case SX_TOKEN_OPEN_CURLY: return sx_parser_expect(self, SX_TOKEN_CLOSE_CURLY, "“}”");
    default: return sx_parser_expect(self, open->kind == SX_TOKEN_BAR ? SX_TOKEN_BAR : SX_TOKEN_CLOSE_BAR, "“|”");
    }
}

static const SxSyntax *parse_inside(SxParser *self, bool in_bars, bool in_list)
{
    const SxParser outer = *self;
    self->in_bars = in_bars;
    self->in_list = in_list;
    const SxSyntax *inside = sx_parser_formula(self);
    self->in_bars = outer.in_bars;
    self->in_list = outer.in_list;
    return inside;
}

static const SxSyntax *parse_bracket(SxParser *self)
{
    const SxToken *open = self->token++;
    const SxSyntax *inside = parse_inside(self, open->kind == SX_TOKEN_BAR, false);
    return inside && close_bracket(self, open) ? inside : NULL;
}

static const SxSyntax *parse_bars(SxParser *self)
{
    const SxToken *open = self->token;
    /* In |2|x| - 1|, the third bar would seem to open. */
    if (open->kind == SX_TOKEN_BAR && !open->spaced && open[1].spaced &&
        (open[1].kind == SX_TOKEN_MINUS || open[1].kind == SX_TOKEN_PLUS)) {
        sx_fail_at(self->error, open->place, _("which bars belong together is ambiguous: write abs(…)"));
        return NULL;
    }
    if (sx_scope_find(self->scope, "abs")) {
        sx_fail_at(self->error, open->place, _("bars stand for “abs”, which this model defines otherwise"));
        return NULL;
    }
    const SxSyntax *inside = parse_bracket(self);
    return inside ? placed(sx_syntax_call(self->arena, "abs", &inside, 1), open) : NULL;
}

static bool starts_factor(const SxParser *self)
{
    return sx_token_starts_factor(self->token) || (self->token->kind == SX_TOKEN_BAR && !self->in_bars);
}

static const SxSymbol *symbol_of(const SxParser *self, const SxToken *name)
{
    return sx_symbol_argument(self->function, name->text) < 0 ? sx_scope_find(self->scope, name->text) : NULL;
}

static bool is_function(const SxParser *self, const SxToken *token)
{
    if (token->kind != SX_TOKEN_NAME || sx_symbol_argument(self->function, token->text) >= 0)
        return false;
    const SxSymbol *symbol = symbol_of(self, token);
    return symbol ? symbol->kind == SX_SYMBOL_FUNCTION : sx_builtin_find(token->text) != NULL;
}

static bool is_coefficient(const SxParser *self, const SxToken *token)
{
    if (token->kind != SX_TOKEN_NAME)
        return token->kind == SX_TOKEN_NUMBER;
    const SxSymbol *symbol = symbol_of(self, token);
    if (symbol)
        return symbol->kind == SX_SYMBOL_PARAMETER;
    return sx_symbol_argument(self->function, token->text) < 0 && !sx_scope_is_time(self->scope, token->text);
}

/* As in sin 2x and cos ωt: coefficients, and at most one more factor. */
static const SxSyntax *parse_bare_argument(SxParser *self, const SxToken *name)
{
    if (symbol_of(self, name) || !(starts_factor(self) || self->token->kind == SX_TOKEN_NUMBER)) {
        sx_fail_at(self->error, name->place, _("“%s” is a function: write its argument in brackets, as in %s(x)"),
                   name->text, name->text);
        return NULL;
    }
    *self->is_new = true;
    const SxToken *last = self->token;
    const SxSyntax *node = parse_signed(self);
    while (node && is_coefficient(self, last) && self->token->kind == SX_TOKEN_NAME &&
           !is_function(self, self->token)) {
        last = self->token;
        node = join(self, SX_SYNTAX_MULTIPLY, node, parse_signed(self));
    }
    if (node && (self->token->kind == SX_TOKEN_DIVIDE || (starts_factor(self) && !is_function(self, self->token)))) {
        sx_fail_at(self->error, self->token->place,
                   _("where the argument of “%s” ends is ambiguous: put it in brackets"), name->text);
        return NULL;
    }
    return node;
}

static bool parse_arguments(SxParser *self, const SxToken *name, GPtrArray *arguments)
{
    const SxToken *open = self->token;
    const bool is_bare = sx_token_nesting(open) <= 0 || open->kind == SX_TOKEN_OPEN_BAR;
    *self->is_new |= open->kind != SX_TOKEN_OPEN;
    self->token += !is_bare;
    do {
        const SxSyntax *argument = is_bare ? parse_bare_argument(self, name) : parse_inside(self, false, true);
        if (!argument)
            return false;
        g_ptr_array_add(arguments, (gpointer)argument);
    } while (!is_bare && sx_parser_accept(self, SX_TOKEN_COMMA));
    return is_bare || close_bracket(self, open);
}

/* The 2 of sin²x or sin^2 x. 1 if there is none, and 0 on an error. */
static double parse_power_of_function(SxParser *self, const SxToken *name)
{
    if (sx_parser_accept(self, SX_TOKEN_RAISED) || sx_parser_accept(self, SX_TOKEN_POWER)) {
        const SxToken *number = self->token - 1;
        const bool is_braced = number->kind == SX_TOKEN_POWER && sx_parser_accept(self, SX_TOKEN_OPEN_CURLY);
        if (number->kind == SX_TOKEN_POWER && sx_parser_accept(self, SX_TOKEN_NUMBER))
            number = self->token - 1;
        *self->is_new = true;
        if (number->value > 0 && (!is_braced || sx_parser_accept(self, SX_TOKEN_CLOSE_CURLY)))
            return number->value;
        sx_fail_at(self->error, name->place,
                   _("this power of “%s” is ambiguous: write it after the argument, or name the inverse function"),
                   name->text);
        return 0;
    }
    return 1;
}

static const SxSyntax *parse_call(SxParser *self, const SxToken *name)
{
    g_autoptr(GPtrArray) arguments = g_ptr_array_new();
    const double power = parse_power_of_function(self, name);
    if (power == 0 || !parse_arguments(self, name, arguments))
        return NULL;
    const SxSyntax *call =
        placed(sx_syntax_call(self->arena, name->text, (const SxSyntax **)arguments->pdata, (int)arguments->len), name);
    return power == 1 ? call : join(self, SX_SYNTAX_POWER, call, placed(sx_syntax_number(self->arena, power), name));
}

static bool is_condition(const SxToken *open)
{
    bool compares = false;
    int depth = 0;
    for (const SxToken *token = open; token->kind != SX_TOKEN_END && (depth += sx_token_nesting(token)) > 0; token++) {
        if (depth == 1 && token->kind == SX_TOKEN_QUESTION)
            return false;
        compares |= depth == 1 && token->kind >= SX_TOKEN_LESS && token->kind <= SX_TOKEN_OR;
    }
    return compares;
}

/* After a variable, a bracket that begins with time is its time, unless it is a condition. Of square ones, only x[t]
 * and x[t - …] are. */
static bool holds_time(const SxParser *self, const SxToken *open)
{
    if ((open->kind != SX_TOKEN_OPEN && open->kind != SX_TOKEN_OPEN_SQUARE) || open[1].kind != SX_TOKEN_NAME ||
        !sx_scope_is_time(self->scope, open[1].text))
        return false;
    const bool is_round = open->kind == SX_TOKEN_OPEN;
    const bool is_time =
        (is_round || open[2].kind == SX_TOKEN_CLOSE_SQUARE || (open[2].kind == SX_TOKEN_MINUS && !open->spaced)) &&
        !is_condition(open);
    *self->is_new |= is_time != is_round;
    return is_time;
}

static const SxSyntax *parse_name(SxParser *self)
{
    const SxToken *name = self->token++, *next = self->token;
    const SxSymbol *symbol = symbol_of(self, name);
    const bool bracket = next->kind == SX_TOKEN_OPEN;
    double constant;
    /* An unknown name before a bracket is read as a call, so that the message is about the name. */
    const bool unknown = sx_symbol_argument(self->function, name->text) < 0 && !symbol &&
                         sx_name_order(name->text) == 0 && !sx_builtin_constant(name->text, &constant) &&
                         !sx_scope_is_time(self->scope, name->text);
    if (is_function(self, name) || (unknown && bracket))
        return parse_call(self, name);
    if (symbol && symbol->kind == SX_SYMBOL_VARIABLE && holds_time(self, next)) {
        const SxSyntax *time = parse_bracket(self);
        if (!time)
            return NULL;
        SxSyntax *node = sx_syntax_new(self->arena, SX_SYNTAX_AT_TIME, &time, 1);
        node->name = name->text;
        return placed(node, name);
    }
    if (sx_name_order(name->text) > 0 && (!symbol || symbol->kind != SX_SYMBOL_VARIABLE) && holds_time(self, next)) {
        sx_fail_at(self->error, name->place,
                   _("the highest derivative of a variable cannot be delayed; for a product write %s*(t …)"),
                   name->text);
        return NULL;
    }
    if (bracket && symbol && next[1].kind == SX_TOKEN_NUMBER && next[1].value == 0 && next[2].kind == SX_TOKEN_CLOSE) {
        sx_fail_at(self->error, name->place, _("%s(0) cannot be used in a formula; give the value a name of its own"),
                   name->text);
        return NULL;
    }
    if (bracket && symbol && symbol->kind == SX_SYMBOL_HELPER && sx_token_is_name(next + 1, "t") &&
        next[2].kind == SX_TOKEN_CLOSE) {
        sx_fail_at(self->error, name->place, _("%s(t) is ambiguous: write %s alone, or %s*t"), name->text, name->text,
                   name->text);
        return NULL;
    }
    return placed(sx_syntax_name(self->arena, name->text), name);
}

static bool is_group_of_thousands(const SxToken *comma)
{
    return sx_token_is_within_number(comma) && strspn(comma[-1].text, "0123456789") == strlen(comma[-1].text) &&
           strlen(comma[-1].text) <= 3 && strspn(comma[1].text, "0123456789") == 3 && !strpbrk(comma[1].text, "e");
}

/* 1,000,000 is one number, except among a function's arguments. One comma alone might be a decimal comma. */
static const SxSyntax *parse_number(SxParser *self)
{
    const SxToken *first = self->token++;
    double value = first->value;
    if (!self->in_list && value >= 1 && is_group_of_thousands(first + 1) && is_group_of_thousands(first + 3)) {
        for (; is_group_of_thousands(self->token); self->token += 2)
            value = 1000 * value + self->token[1].value;
        *self->is_new = true;
    }
    return placed(sx_syntax_number(self->arena, value), first);
}

static const SxSyntax *parse_fraction(SxParser *self)
{
    const SxToken *command = self->token++, *digits = self->token;
    if (digits->kind == SX_TOKEN_NUMBER && strlen(digits->text) == 2 && strspn(digits->text, "0123456789") == 2) {
        self->token++;
        return join(self, SX_SYNTAX_DIVIDE, placed(sx_syntax_number(self->arena, digits->text[0] - '0'), command),
                    sx_syntax_number(self->arena, digits->text[1] - '0'));
    }
    const SxSyntax *parts[2] = {NULL, NULL};
    for (int k = 0; k < 2; k++) {
        const SxToken *token = self->token;
        if (token->kind == SX_TOKEN_OPEN_CURLY || (token->kind == SX_TOKEN_NUMBER && strlen(token->text) == 1))
            parts[k] = parse_atom(self);
        else
            fail_expected(self, "“{”");
        if (!parts[k])
            return NULL;
    }
    return join(self, SX_SYNTAX_DIVIDE, parts[0], parts[1]);
}

static const SxSyntax *parse_root(SxParser *self)
{
    const SxToken *sign = self->token++;
    const SxSyntax *radicand = parse_signed(self);
    if (radicand && self->token->is_part) {
        sx_fail_at(self->error, sign->place, _("where the argument of “%s” ends is ambiguous: put it in brackets"),
                   sign->text);
        return NULL;
    }
    return join(self, SX_SYNTAX_POWER, radicand, placed(sx_syntax_number(self->arena, 0.5), sign));
}

static const SxSyntax *parse_atom(SxParser *self)
{
    switch (self->token->kind) {
    case SX_TOKEN_NUMBER: return parse_number(self);
    case SX_TOKEN_NAME: return parse_name(self);
    case SX_TOKEN_OPEN:
    case SX_TOKEN_OPEN_CURLY:
    case SX_TOKEN_OPEN_SQUARE: return parse_bracket(self);
    case SX_TOKEN_BAR:
    case SX_TOKEN_OPEN_BAR: return parse_bars(self);
    case SX_TOKEN_FRACTION: return parse_fraction(self);
    case SX_TOKEN_ROOT: return parse_root(self);
    default: fail_expected(self, _("a number, a name or a bracket")); return NULL;
    }
}

static const SxSyntax *parse_power(SxParser *self)
{
    const SxToken *first = self->token;
    const SxSyntax *base = parse_atom(self);
    const SxToken *token = self->token;
    if (base && sx_parser_accept(self, SX_TOKEN_RAISED))
        return join(self, SX_SYNTAX_POWER, base, placed(sx_syntax_number(self->arena, token->value), token));
    if (!base || !sx_parser_accept(self, SX_TOKEN_POWER))
        return base;
    const SxSyntax *exponent = parse_signed(self);
    /* x^2y is x²y in any book, but e^2x is hardly e²x. */
    const bool runs_on = sx_token_is_name(first, "e") && !sx_scope_find(self->scope, "e") && starts_factor(self) &&
                         !self->token->spaced && self->token[-1].kind != SX_TOKEN_CLOSE &&
                         self->token[-1].kind != SX_TOKEN_CLOSE_CURLY;
    if (exponent && (runs_on || self->token->is_part)) {
        sx_fail_at(self->error, token->place, _("where this exponent ends is ambiguous: write e^(2x) or e^2*x"));
        return NULL;
    }
    return join(self, SX_SYNTAX_POWER, base, exponent);
}

/* Every recursion of the grammar passes through one of the two callers of this. */
static bool descend(SxParser *self)
{
    return ++self->nesting <= 2 * SX_MAX_NESTING + 2 ||
           sx_fail_at(self->error, self->token->place, _("this formula is nested more than %d deep"), SX_MAX_NESTING);
}

static const SxSyntax *parse_signed(SxParser *self)
{
    if (!descend(self))
        return NULL;
    const SxToken *token = self->token;
    const SxSyntax *node;
    if (sx_parser_accept(self, SX_TOKEN_MINUS)) {
        node = parse_signed(self);
        node = node ? placed(sx_syntax_new(self->arena, SX_SYNTAX_NEGATE, &node, 1), token) : NULL;
    } else {
        node = sx_parser_accept(self, SX_TOKEN_PLUS) ? parse_signed(self) : parse_power(self);
    }
    self->nesting--;
    return node;
}

static char *spell(const SxToken *from, const SxToken *to)
{
    GString *text = g_string_new(NULL);
    for (const SxToken *token = from; token < to; token++)
        g_string_append_printf(text, "%s%s", token > from && token->spaced ? " " : "", token->text);
    return g_string_free(text, FALSE);
}

static void fail_ambiguous_quotient(SxParser *self, const SxToken *first, const SxToken *slash)
{
    const SxToken *factor = self->token;
    if (!parse_power(self))
        return;
    g_autofree char *above = spell(first, slash), *below = spell(slash + 1, factor),
                    *after = spell(factor, self->token);
    sx_fail_at(self->error, factor->place, _("this product after “/” is ambiguous: write %s/(%s*%s) or (%s/%s)*%s"),
               above, below, after, above, below, after);
}

static const SxSyntax *parse_product(SxParser *self)
{
    const SxToken *first = self->token;
    const SxSyntax *node = parse_signed(self);
    while (node) {
        const SxToken *token = self->token;
        if (sx_parser_accept(self, SX_TOKEN_DIVIDE)) {
            node = join(self, SX_SYNTAX_DIVIDE, node, parse_signed(self));
            if (node && starts_factor(self)) {
                fail_ambiguous_quotient(self, first, token);
                return NULL;
            }
        } else if (sx_parser_accept(self, SX_TOKEN_TIMES) || starts_factor(self)) {
            node = join(self, SX_SYNTAX_MULTIPLY, node, parse_signed(self));
        } else {
            break;
        }
    }
    return node;
}

static const SxSyntax *parse_sum(SxParser *self)
{
    const SxSyntax *node = parse_product(self);
    while (node && (self->token->kind == SX_TOKEN_PLUS || self->token->kind == SX_TOKEN_MINUS)) {
        const SxSyntaxKind kind = self->token++->kind == SX_TOKEN_PLUS ? SX_SYNTAX_ADD : SX_SYNTAX_SUBTRACT;
        node = join(self, kind, node, parse_product(self));
    }
    return node;
}

/* A chain such as 0 < x < 1 means what it means on the blackboard. */
static const SxSyntax *parse_comparison(SxParser *self)
{
    const SxSyntax *left = parse_sum(self), *chain = NULL;
    while (left && self->token->kind >= SX_TOKEN_LESS && self->token->kind <= SX_TOKEN_NOT_EQUAL) {
        const SxSyntaxKind kind = (SxSyntaxKind)(SX_SYNTAX_LESS + (self->token++->kind - SX_TOKEN_LESS));
        const SxSyntax *right = parse_sum(self), *link = join(self, kind, left, right);
        chain = chain ? join(self, SX_SYNTAX_AND, chain, link) : link;
        left = chain ? right : NULL;
    }
    return chain ? chain : left;
}

static const SxSyntax *parse_conjunction(SxParser *self)
{
    const SxSyntax *node = parse_comparison(self);
    while (node && sx_parser_accept(self, SX_TOKEN_AND))
        node = join(self, SX_SYNTAX_AND, node, parse_comparison(self));
    return node;
}

const SxSyntax *sx_parser_formula(SxParser *self)
{
    if (!descend(self))
        return NULL;
    const SxSyntax *node = parse_conjunction(self);
    while (node && sx_parser_accept(self, SX_TOKEN_OR))
        node = join(self, SX_SYNTAX_OR, node, parse_conjunction(self));
    if (node && sx_parser_accept(self, SX_TOKEN_QUESTION)) {
        const SxSyntax *yes = sx_parser_formula(self);
        const SxSyntax *no = yes && sx_parser_expect(self, SX_TOKEN_COLON, "“:”") ? sx_parser_formula(self) : NULL;
        node = no ? sx_syntax_new(self->arena, SX_SYNTAX_CONDITIONAL, (const SxSyntax *[]){node, yes, no}, 3) : NULL;
    }
    self->nesting--;
    return node;
}
