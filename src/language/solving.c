/* The terms keep the author's order and shape, since the result is what gets typeset. */
#include "language/solving.h"

#include "base/limits.h"

typedef struct {
    const char *name;
    SxSyntaxArena *arena;
    const SxSyntax *culprit; /* in which the name is not linear */
} Solver;

/* factor × name + rest, where NULL stands for 0. */
typedef struct {
    const SxSyntax *factor, *rest;
} Linear;

static bool is_number(const SxSyntax *formula, double value)
{
    return formula->kind == SX_SYNTAX_NUMBER && formula->value == value;
}

static bool is_sum(const SxSyntax *formula)
{
    return formula->kind == SX_SYNTAX_ADD || formula->kind == SX_SYNTAX_SUBTRACT;
}

/* The formula without the minus sign that it begins with, or NULL if it has none. */
static const SxSyntax *without_minus(const Solver *self, const SxSyntax *formula)
{
    if (formula->kind == SX_SYNTAX_NEGATE)
        return formula->children[0];
    const bool is_product = formula->kind == SX_SYNTAX_MULTIPLY || formula->kind == SX_SYNTAX_DIVIDE;
    const SxSyntax *first = is_product ? without_minus(self, formula->children[0]) : NULL;
    return first ? sx_syntax_pair(self->arena, formula->kind, first, formula->children[1]) : NULL;
}

static const SxSyntax *add(const Solver *self, const SxSyntax *sum, const SxSyntax *term, bool subtracts)
{
    if (!term || is_number(term, 0))
        return sum;
    if (is_sum(term) && (sum || subtracts))
        return add(self, add(self, sum, term->children[0], subtracts), term->children[1],
                   subtracts != (term->kind == SX_SYNTAX_SUBTRACT));
    const SxSyntax *positive = sum || subtracts ? without_minus(self, term) : NULL;
    if (positive)
        return add(self, sum, positive, !subtracts);
    if (sum)
        return sx_syntax_pair(self->arena, subtracts ? SX_SYNTAX_SUBTRACT : SX_SYNTAX_ADD, sum, term);
    return subtracts ? sx_syntax_new(self->arena, SX_SYNTAX_NEGATE, &term, 1) : term;
}

static const SxSyntax *multiply(const Solver *self, const SxSyntax *a, const SxSyntax *b)
{
    if (!a || !b)
        return NULL;
    return is_number(a, 1) ? b : is_number(b, 1) ? a : sx_syntax_pair(self->arena, SX_SYNTAX_MULTIPLY, a, b);
}

static const SxSyntax *divide(const Solver *self, const SxSyntax *above, const SxSyntax *below)
{
    return !above || is_number(below, 1) ? above : sx_syntax_pair(self->arena, SX_SYNTAX_DIVIDE, above, below);
}

static Linear take_apart(Solver *self, const SxSyntax *formula)
{
    if (formula->kind == SX_SYNTAX_NAME && strcmp(formula->name, self->name) == 0)
        return (Linear){sx_syntax_number(self->arena, 1), NULL};
    Linear parts[2] = {0};
    bool has_name = false;
    for (int i = 0; i < formula->count; i++) {
        parts[MIN(i, 1)] = take_apart(self, formula->children[i]);
        has_name |= parts[MIN(i, 1)].factor != NULL;
    }
    const Linear a = parts[0], b = parts[1];
    const bool subtracts = formula->kind == SX_SYNTAX_SUBTRACT;
    if (!has_name)
        return (Linear){NULL, formula};
    if (formula->kind == SX_SYNTAX_NEGATE)
        return (Linear){add(self, NULL, a.factor, true), add(self, NULL, a.rest, true)};
    if (is_sum(formula))
        return (Linear){add(self, a.factor, b.factor, subtracts), add(self, a.rest, b.rest, subtracts)};
    if (formula->kind == SX_SYNTAX_MULTIPLY && !a.factor)
        return (Linear){multiply(self, a.rest, b.factor), multiply(self, a.rest, b.rest)};
    if (formula->kind == SX_SYNTAX_MULTIPLY && !b.factor)
        return (Linear){multiply(self, a.factor, b.rest), multiply(self, a.rest, b.rest)};
    if (formula->kind == SX_SYNTAX_DIVIDE && !b.factor && b.rest)
        return (Linear){divide(self, a.factor, b.rest), divide(self, a.rest, b.rest)};
    self->culprit = formula;
    return (Linear){NULL, formula};
}

const SxSyntax *sx_solve_for(const char *name, const SxSyntax *left, const SxSyntax *right, SxSyntaxArena *arena,
                             GError **error)
{
    if (MAX(left->size, right->size) > SX_MAX_DEPTH) {
        sx_fail_at(error, left->place, _("this equation is too long to be solved; write it as %s = …"), name);
        return NULL;
    }
    Solver self = {name, arena};
    Linear own = take_apart(&self, left), other = take_apart(&self, right);
    if (!own.factor) {
        const Linear swapped = own;
        own = other;
        other = swapped;
    }
    const SxSyntax *factor = add(&self, own.factor, other.factor, true);
    if (self.culprit || !factor) {
        sx_fail_at(error, (self.culprit ? self.culprit : left)->place,
                   _("this equation is not linear in %s, so it cannot be solved for it"), name);
        return NULL;
    }
    const SxSyntax *rest = add(&self, add(&self, NULL, other.rest, false), own.rest, true);
    if (!rest)
        return sx_syntax_number(arena, 0);
    /* A rate per head, such as (1/N) N', leaves N as a factor. */
    if (factor->kind == SX_SYNTAX_DIVIDE)
        return divide(&self, multiply(&self, factor->children[1], rest), factor->children[0]);
    return divide(&self, rest, factor);
}
