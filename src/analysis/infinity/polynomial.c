#include "analysis/infinity/polynomial.h"

#include "base/number.h"
#include "language/reader.h"
#include "numerics/find-zero.h"

#include <gsl/gsl_poly.h>
#include <gsl/gsl_sf_gamma.h>

/* A coefficient that cancels to this share of its terms is zero. A field that near to degenerate is taken to be so. */
#define CANCELLED 1e-10

/* Likewise a value, so that a multiple root is found. Two roots closer than its square root become one. */
#define ZERO_VALUE 1e-13

/* Operations that are expanded; a larger field counts as not rational. */
enum { EXPANSION_BUDGET = 1500 };

void sx_polynomial_add_term(SxPolynomial *self, int i, int j, double coefficient)
{
    if (i >= SX_TERMS || j >= SX_TERMS || i < 0 || j < 0)
        return;
    const double sum = self->of[i][j] + coefficient;
    self->of[i][j] = fabs(sum) <= CANCELLED * fabs(coefficient) ? 0 : sum;
}

double sx_polynomial_value(const SxPolynomial *self, int degree, double x, double y)
{
    double value = 0;
    for (int i = MIN(degree, SX_TERMS - 1); i >= 0; i--)
        value = value * x + gsl_poly_eval(self->of[i], MIN(degree - i + 1, SX_TERMS), y);
    return value;
}

int sx_polynomial_degree(const SxPolynomial *self)
{
    int degree = -1;
    SX_EACH_TERM(i, j)
    {
        if (self->of[i][j] != 0)
            degree = MAX(degree, i + j);
    }
    return degree;
}

int sx_polynomial_order(const SxPolynomial *self)
{
    int order = G_MAXINT;
    SX_EACH_TERM(i, j)
    {
        if (self->of[i][j] != 0)
            order = MIN(order, i + j);
    }
    return order;
}

static double evaluate(double y, void *coefficients)
{
    double size = 0;
    for (int j = SX_TERMS - 1; j >= 0; j--)
        size = size * fabs(y) + fabs(((const double *)coefficients)[j]);
    const double value = gsl_poly_eval(coefficients, SX_TERMS, y);
    return fabs(value) <= ZERO_VALUE * size ? 0 : value;
}

/* Between the roots of the derivative it is monotone. This places multiple roots exactly, as GSL's solver does not. */
static int roots_of(double *coefficients, double low, double high, double *roots)
{
    double slope[SX_TERMS] = {0}, turns[SX_TERMS + 2] = {low};
    bool constant = true;
    for (int j = 1; j < SX_TERMS; j++) {
        slope[j - 1] = j * coefficients[j];
        if (slope[j - 1] != 0)
            constant = false;
    }
    if (constant)
        return 0;
    const int last = 1 + roots_of(slope, low, high, turns + 1);
    turns[last] = high;
    int count = 0;
    for (int k = 0; k < last; k++) {
        const SxBracket bracket = {turns[k], turns[k + 1], evaluate(turns[k], coefficients),
                                   evaluate(turns[k + 1], coefficients)};
        if (bracket.at_a * bracket.at_b < 0)
            roots[count++] = coefficients[0] == 0 && bracket.a < 0 && bracket.b > 0
                                 ? 0
                                 : sx_find_zero(evaluate, coefficients, bracket, 0);
        else if (bracket.at_b == 0 && k + 1 < last)
            roots[count++] = bracket.b;
    }
    return count;
}

int sx_polynomial_roots(const SxPolynomial *self, double low, double high, double *roots)
{
    double coefficients[SX_TERMS], bound = 0, leading = 0;
    sx_copy(coefficients, self->of[0], SX_TERMS);
    for (int j = SX_TERMS - 1; j >= 0; j--) {
        if (leading == 0)
            leading = coefficients[j];
        if (leading != 0)
            bound = fmax(bound, 2 + fabs(coefficients[j] / leading));
    }
    return roots_of(coefficients, fmax(low, -bound), fmin(high, bound), roots);
}

static void write_power(const char *name, int exponent, GString *text)
{
    if (exponent > 1)
        g_string_append_printf(text, " %s^%d", name, exponent);
    else if (exponent == 1)
        g_string_append_printf(text, " %s", name);
}

void sx_polynomial_write(const SxPolynomial *self, const char *x, const char *y, GString *text)
{
    const gsize start = text->len;
    SX_EACH_TERM(i, j)
    {
        if (self->of[i][j] == 0)
            continue;
        const double size = sx_number_round(fabs(self->of[i][j]), 12);
        if (self->of[i][j] < 0)
            g_string_append(text, " - ");
        else
            g_string_append(text, text->len > start ? " + " : " ");
        if (size != 1 || i + j == 0)
            g_string_append(text, sx_number_exact(size).text);
        write_power(x, i, text);
        write_power(y, j, text);
    }
    g_string_append(text, text->len > start ? "" : " 0");
}

static bool multiply(SxPolynomial *self, const SxPolynomial *other)
{
    const SxPolynomial left = *self;
    *self = (SxPolynomial){{{0}}};
    SX_EACH_TERM(i, j)
    {
        if (left.of[i][j] != 0)
            SX_EACH_TERM(k, l) sx_polynomial_add_term(self, i + k, j + l, left.of[i][j] * other->of[k][l]);
    }
    return 2 * (sx_polynomial_degree(&left) + sx_polynomial_degree(other)) < SX_TERMS;
}

static bool expand(const SxGraph *graph, SxNode node, const SxFlow *flow, const double *units, int *budget,
                   SxPolynomial *result)
{
    const SxTerm term = sx_graph_term(graph, node);
    *result = (SxPolynomial){{{0}}};
    if (!(term.uses & SX_USES_STATE)) {
        result->of[0][0] = sx_graph_value(graph, node, flow->parameters);
        return isfinite(result->of[0][0]);
    }
    if (term.op == SX_OP_VARIABLE) {
        if (term.index == 0)
            result->of[1][0] = units[0];
        else
            result->of[0][1] = units[1];
        return true;
    }
    g_autofree SxPolynomial *other = g_new0(SxPolynomial, 1);
    if (--*budget < 0 || term.op == SX_OP_TIME || !expand(graph, term.operands[0], flow, units, budget, result) ||
        (sx_op_arity(term.op) == 2 && !expand(graph, term.operands[1], flow, units, budget, other)))
        return false;
    const double number = other->of[0][0];
    const bool fixed = sx_polynomial_degree(other) <= 0;
    if (term.op == SX_OP_ADD || term.op == SX_OP_SUB) {
        SX_EACH_TERM(i, j)
        sx_polynomial_add_term(result, i, j, term.op == SX_OP_ADD ? other->of[i][j] : -other->of[i][j]);
        return true;
    }
    if (term.op == SX_OP_NEG || (term.op == SX_OP_DIV && fixed && number != 0))
        other->of[0][0] = term.op == SX_OP_NEG ? -1 : 1 / number;
    else if (term.op != SX_OP_MUL &&
             !(term.op == SX_OP_POW && fixed && number >= 1 && number < SX_TERMS && number == floor(number)))
        return false;
    if (term.op == SX_OP_POW)
        *other = *result;
    for (int k = term.op == SX_OP_POW ? (int)number - 1 : 1; k > 0; k--)
        if (!multiply(result, other))
            return false;
    return true;
}

bool sx_planar_from_flow(const SxFlow *flow, const double *units, SxPlanar *field, SxPolynomial *denominator)
{
    if (!sx_flow_is_planar(flow))
        return false;
    g_autoptr(SxGraph) graph = sx_graph_copy(flow->system->graph);
    SxNode rates[] = {flow->system->equations[0].whole.node, flow->system->equations[1].whole.node};
    const SxNode common = sx_clear_denominators(graph, rates, 2);
    int budget = EXPANSION_BUDGET;
    if (!expand(graph, rates[0], flow, units, &budget, &field->p) ||
        !expand(graph, rates[1], flow, units, &budget, &field->q) ||
        !expand(graph, common, flow, units, &budget, denominator))
        return false;
    SX_EACH_TERM(i, j)
    {
        field->p.of[i][j] /= units[0];
        field->q.of[i][j] /= units[1];
    }
    return true;
}

void sx_planar_swap(SxPlanar *self)
{
    const SxPlanar old = *self;
    SX_EACH_TERM(i, j)
    {
        self->p.of[i][j] = old.q.of[j][i];
        self->q.of[i][j] = old.p.of[j][i];
    }
}

void sx_planar_mirror(SxPlanar *self, int x_sign, int y_sign)
{
    SX_EACH_TERM(i, j)
    {
        const int sign = (i % 2 ? x_sign : 1) * (j % 2 ? y_sign : 1);
        self->p.of[i][j] *= sign * x_sign;
        self->q.of[i][j] *= sign * y_sign;
    }
}

static void shift(SxPolynomial *self, double x, double y)
{
    const SxPolynomial old = *self;
    SxPolynomial sizes = {{{0}}};
    *self = sizes;
    SX_EACH_TERM(i, j)
    {
        if (old.of[i][j] == 0)
            continue;
        for (int k = 0; k <= i; k++)
            for (int l = 0; l <= j; l++) {
                const double term = old.of[i][j] * gsl_sf_choose((unsigned)i, (unsigned)k) *
                                    gsl_sf_choose((unsigned)j, (unsigned)l) * pow(x, i - k) * pow(y, j - l);
                self->of[k][l] += term;
                sizes.of[k][l] += fabs(term);
            }
    }
    SX_EACH_TERM(i, j)
    {
        if (fabs(self->of[i][j]) <= CANCELLED * sizes.of[i][j])
            self->of[i][j] = 0;
    }
}

void sx_planar_shift(SxPlanar *self, double x, double y)
{
    shift(&self->p, x, y);
    shift(&self->q, x, y);
}

SxSystem *sx_system_from_text(const char *text)
{
    return sx_system_new(sx_model_read(text, "derived", NULL), NULL);
}
