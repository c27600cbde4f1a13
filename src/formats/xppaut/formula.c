/* XPPAUT's formulas. It has three levels of operators, and all of them group leftwards. */
#include "base/number.h"
#include "formats/xppaut/reader-private.h"

#include <math.h>

typedef enum { SUMS, PRODUCTS, POWERS, ATOMS } Level;

typedef struct {
    SxOdeReading *reading;
    SxOdeStatement *statement;
    const char *at;
    int nesting;
    const double *index; /* the i' of the sum that is being written out, or NULL */
} Parser;

/* Longer spellings come before those they begin with. */
static const struct {
    const char *signs;
    SxSyntaxKind kind;
    Level level;
} operators[] = {
    {"**", SX_SYNTAX_POWER, POWERS},         {"^", SX_SYNTAX_POWER, POWERS},
    {"<=", SX_SYNTAX_LESS_EQUAL, POWERS},    {"<", SX_SYNTAX_LESS, POWERS},
    {">=", SX_SYNTAX_GREATER_EQUAL, POWERS}, {">", SX_SYNTAX_GREATER, POWERS},
    {"==", SX_SYNTAX_EQUAL, POWERS},         {"!=", SX_SYNTAX_NOT_EQUAL, POWERS},
    {"*", SX_SYNTAX_MULTIPLY, PRODUCTS},     {"/", SX_SYNTAX_DIVIDE, PRODUCTS},
    {"&", SX_SYNTAX_AND, PRODUCTS},          {"+", SX_SYNTAX_ADD, SUMS},
    {"-", SX_SYNTAX_SUBTRACT, SUMS},         {"|", SX_SYNTAX_OR, SUMS},
};

static const SxSyntax *parse(Parser *self, Level level);
static const SxSyntax *parse_name(Parser *self, const char *at, const char *name);
static bool within_limits(Parser *self, const SxSyntax *formula);

static bool expect(Parser *self, const char *signs)
{
    if (sx_ode_accept(&self->at, signs))
        return true;
    g_autofree char *quoted = g_strdup_printf("“%s”", signs);
    return sx_ode_expected(self->reading, self->at, quoted);
}

/* A formula and the signs that end it. */
static const SxSyntax *parse_until(Parser *self, const char *signs)
{
    const SxSyntax *formula = parse(self, SUMS);
    return formula && expect(self, signs) ? formula : NULL;
}

static SxSyntax *parse_call(Parser *self, const char *name, int count)
{
    const SxSyntax *arguments[SX_MAX_VARIABLES];
    if (!expect(self, "("))
        return NULL;
    for (int i = 0; i < count; i++)
        if (!(arguments[i] = parse_until(self, i + 1 < count ? "," : ")")))
            return NULL;
    return sx_syntax_call(self->reading->arena, name, arguments, count);
}

static const SxSyntax *parse_conditional(Parser *self)
{
    const SxSyntax *test = expect(self, "(") ? parse_until(self, ")") : NULL;
    const SxSyntax *yes = test && expect(self, "then(") ? parse_until(self, ")") : NULL;
    const SxSyntax *no = yes && expect(self, "else(") ? parse_until(self, ")") : NULL;
    return no ? sx_syntax_new(self->reading->arena, SX_SYNTAX_CONDITIONAL, (const SxSyntax *[]){test, yes, no}, 3)
              : NULL;
}

/* After the bracket that opens delay or shift. Returns what the name stands for, or NULL and no error. */
static SxOdeStatement *read_named(Parser *self)
{
    const char *start = sx_ode_skip_blanks(self->at);
    self->at = sx_ode_skip_new_name(start);
    g_autofree char *name = g_strndup(start, (gsize)(self->at - start));
    return sx_ode_find_argument(self->statement, name) ? NULL : sx_ode_find(self->reading->names, name);
}

static const SxSyntax *parse_delay(Parser *self)
{
    SxOdeReading *reading = self->reading;
    if (!expect(self, "("))
        return NULL;
    const char *start = self->at;
    SxOdeStatement *variable = read_named(self);
    if (!variable || variable->kind != SX_ODE_VARIABLE) {
        sx_ode_expected(reading, start, _("a variable that has an equation"));
        return NULL;
    }
    if (reading->is_map) {
        sx_ode_refuse(reading, start, "delay", SX_ODE_OTHER_MAPS);
        return NULL;
    }
    const SxSyntax *lag = expect(self, ",") ? parse_until(self, ")") : NULL;
    if (!lag)
        return NULL;
    variable->delayed = self->statement->changing = true;
    const SxSyntax *time = sx_syntax_pair(reading->arena, SX_SYNTAX_SUBTRACT, sx_syntax_name(reading->arena, "t"), lag);
    SxSyntax *node = sx_syntax_new(reading->arena, SX_SYNTAX_AT_TIME, &time, 1);
    node->name = variable->own;
    return node;
}

/* Time starts at 0 here, and at t0 there. */
static const SxSyntax *time_of(Parser *self)
{
    SxSyntaxArena *arena = self->reading->arena;
    const double origin = self->reading->origin;
    const SxSyntax *time = sx_syntax_name(arena, "t");
    self->statement->changing = true;
    return origin == 0 ? time
                       : sx_syntax_pair(arena, origin > 0 ? SX_SYNTAX_ADD : SX_SYNTAX_SUBTRACT, time,
                                        sx_syntax_number(arena, fabs(origin)));
}

/* The value of a formula of numbers alone, or NaN. */
static double value_of(const SxSyntax *formula)
{
    const double a = formula->count > 0 ? value_of(formula->children[0]) : 0,
                 b = formula->count > 1 ? value_of(formula->children[1]) : 0;
    switch (formula->kind) {
    case SX_SYNTAX_NUMBER: return formula->value;
    case SX_SYNTAX_NEGATE: return -a;
    case SX_SYNTAX_ADD: return a + b;
    case SX_SYNTAX_SUBTRACT: return a - b;
    case SX_SYNTAX_MULTIPLY: return a * b;
    case SX_SYNTAX_DIVIDE: return a / b;
    case SX_SYNTAX_CALL:
        return strcmp(formula->name, "mod") == 0   ? a - b * floor(a / b)
               : strcmp(formula->name, "abs") == 0 ? fabs(a)
                                                   : (double)NAN;
    default: return NAN;
    }
}

static bool parse_index(Parser *self, const char *signs, const char *word, const char *at, int *index)
{
    const SxSyntax *formula = parse_until(self, signs);
    const double value = formula ? value_of(formula) : 0;
    if (!(fabs(value) <= SX_MAX_EXPANSION))
        return sx_ode_refuse(self->reading, at, word, SX_ODE_NETWORKS);
    *index = (int)value;
    return formula != NULL;
}

/* sum(0,9)of(…), whose formula is read anew for each i'. */
static const SxSyntax *parse_sum(Parser *self, const char *at)
{
    int first = 0, last = 0;
    if (!expect(self, "(") || !parse_index(self, ",", "sum", at, &first) || !parse_index(self, ")", "sum", at, &last) ||
        !expect(self, "of("))
        return NULL;
    const Parser body = *self;
    const SxSyntax *sum = NULL;
    for (int i = first; i <= MAX(first, last); i++) {
        Parser term = body;
        term.index = &(double){i};
        const SxSyntax *formula = parse_until(&term, ")");
        sum = sum && formula ? sx_syntax_pair(self->reading->arena, SX_SYNTAX_ADD, sum, formula) : formula;
        if (!sum || !within_limits(self, sum))
            return NULL;
        self->at = term.at;
    }
    return last < first ? sx_syntax_number(self->reading->arena, 0) : sum;
}

/* shift(x0,3) is the name that is defined third after x0, among those of its kind. */
static const SxSyntax *parse_shift(Parser *self, const char *at)
{
    SxOdeReading *reading = self->reading;
    if (!expect(self, "("))
        return NULL;
    const char *start = self->at;
    const SxOdeStatement *root = read_named(self);
    int by = 0;
    if (!root || root->kind > SX_ODE_FIXED) {
        sx_ode_expected(reading, start, _("a name"));
        return NULL;
    }
    if (!expect(self, ",") || !parse_index(self, ")", "shift", at, &by))
        return NULL;
    const GPtrArray *kin = reading->by_kind[root->kind];
    if (root->rank + by >= 0 && root->rank + by < (int)kin->len)
        return parse_name(self, at, ((const SxOdeStatement *)kin->pdata[root->rank + by])->name);
    sx_ode_fail(reading, at, _("this shift goes beyond the names that are defined"));
    return NULL;
}

static const SxSyntax *parse_word(Parser *self, const SxOdeWord *word, const char *at)
{
    SxSyntaxArena *arena = self->reading->arena;
    if (word->own)
        return parse_call(self, word->own, word->arguments);
    if (strcmp(word->name, "t") == 0)
        return time_of(self);
    if (strcmp(word->name, "pi") == 0)
        return sx_syntax_name(arena, "pi");
    if (strcmp(word->name, "if") == 0)
        return parse_conditional(self);
    if (strcmp(word->name, "delay") == 0)
        return parse_delay(self);
    if (strcmp(word->name, "sum") == 0)
        return parse_sum(self, at);
    if (strcmp(word->name, "shift") == 0)
        return parse_shift(self, at);

    if (word->feature)
        sx_ode_refuse(self->reading, at, word->name, word->feature);
    else
        sx_ode_expected(self->reading, at, _("a number, a name or a bracket"));
    return NULL;
}

static const SxSyntax *parse_name(Parser *self, const char *at, const char *name)
{
    SxOdeReading *reading = self->reading;
    const SxOdeStatement *argument = sx_ode_find_argument(self->statement, name);
    if (argument)
        return sx_syntax_name(reading->arena, argument->own);
    SxOdeStatement *named = sx_ode_find(reading->names, name);
    if (named) {
        named->users = named->users ? named->users : g_ptr_array_new();
        g_ptr_array_add(named->users, self->statement);
        if (named->assigned)
            return named->assigned;
        return named->arguments ? parse_call(self, named->own, (int)named->arguments->len)
                                : sx_syntax_name(reading->arena, named->own);
    }
    const SxOdeWord *word = sx_ode_word_find(name);
    if (word)
        return parse_word(self, word, at);
    if (sx_ode_find(reading->auxiliaries, name))
        sx_ode_fail(reading, at, _("“%s” is an aux quantity, which formulas cannot use"), name);
    else if (g_ascii_strcasecmp(name, "ceil") == 0) /* in XPPAUT's manual, but not reserved */
        return parse_call(self, "ceil", 1);
    else
        sx_ode_fail(reading, at, _("“%s” is not defined"), name);
    return NULL;
}

static const SxSyntax *parse_atom(Parser *self)
{
    if (sx_ode_accept(&self->at, "("))
        return parse_until(self, ")");
    if (self->index && sx_ode_accept(&self->at, "i'")) {
        const SxSyntax *size = sx_syntax_number(self->reading->arena, fabs(*self->index));
        return *self->index < 0 ? sx_syntax_new(self->reading->arena, SX_SYNTAX_NEGATE, &size, 1) : size;
    }
    const char *at = self->at, *name_end = sx_ode_skip_new_name(at);
    g_autofree char *name = g_strndup(at, (gsize)(name_end - at));
    const bool is_defined =
        *name && (sx_ode_find(self->reading->names, name) || sx_ode_find_argument(self->statement, name));
    const char *number_end = is_defined ? at : sx_ode_skip_number(at);
    self->at = number_end > at ? number_end : name_end;
    g_autofree char *text = g_strndup(at, (gsize)(self->at - at));
    double value;
    if (!*text)
        sx_ode_expected(self->reading, at, _("a number, a name or a bracket"));
    else if (number_end == at)
        return parse_name(self, at, text);
    else if (sx_number_parse(text, &value))
        return sx_syntax_number(self->reading->arena, value);
    else
        sx_ode_fail(self->reading, at, _("this number is too large"));
    return NULL;
}

/* A minus sign and “not” take in the powers and comparisons after them: -a<b is -(a<b). */
static const SxSyntax *parse_operand(Parser *self, Level level)
{
    SxSyntaxArena *arena = self->reading->arena;
    const char *at = self->at = sx_ode_skip_blanks(self->at);
    const bool negation = g_ascii_strncasecmp(at, "not", 3) == 0 && sx_ode_skip_name(at) == at + 3;
    if (!negation && *at != '-' && *at != '+')
        return parse_atom(self);
    self->at += negation ? 3 : 1;
    const SxSyntax *operand = parse(self, MAX(level, POWERS));
    if (!operand || *at == '+')
        return operand;
    return negation ? sx_syntax_call(arena, "not", &operand, 1) : sx_syntax_new(arena, SX_SYNTAX_NEGATE, &operand, 1);
}

static bool within_limits(Parser *self, const SxSyntax *formula)
{
    SxOdeReading *reading = self->reading;
    if (formula->depth > SX_MAX_DEPTH)
        return sx_ode_fail(reading, self->at, _("this formula has more than %d operations in a row"), SX_MAX_DEPTH);
    return MAX(reading->arena->len, (guint)formula->size) <= SX_MAX_EXPANSION ||
           sx_ode_fail(reading, self->at, _("the model is too large: written out, it has more than %d operations"),
                       SX_MAX_EXPANSION);
}

/* Reads operators of this level and of tighter ones. */
static const SxSyntax *parse(Parser *self, Level level)
{
    /* Every recursion passes through an operand, bar the few steps from level to level. */
    if (++self->nesting > SX_MAX_NESTING + 1) {
        sx_ode_fail(self->reading, self->at, _("this formula is nested more than %d deep"), SX_MAX_NESTING);
        return NULL;
    }
    const SxSyntax *left = parse_operand(self, level);
    self->nesting--;
    while (left && within_limits(self, left)) {
        const char *after = self->at = sx_ode_skip_blanks(self->at);
        size_t i = 0;
        while (i < G_N_ELEMENTS(operators) && !sx_ode_accept(&after, operators[i].signs))
            i++;
        if (i == G_N_ELEMENTS(operators) || operators[i].level < level)
            return left;
        self->at = after;
        const SxSyntax *right = parse(self, operators[i].level + 1);
        left = right ? sx_syntax_pair(self->reading->arena, operators[i].kind, left, right) : NULL;
    }
    return NULL;
}

bool sx_ode_parse(SxOdeReading *self, SxOdeStatement *statement)
{
    Parser parser = {self, statement, statement->body, 0};
    statement->formula = parse(&parser, SUMS);
    return statement->formula &&
           (!*parser.at || sx_ode_expected(self, parser.at, _("an operator or the end of the line")));
}
