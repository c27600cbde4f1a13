#include "analysis/formulas/closed-form.h"

#include "analysis/formulas/elimination.h"
#include "analysis/formulas/rational.h"
#include "analysis/formulas/writing.h"
#include "base/shared.h"
#include "expression/scalar.h"
#include "language/printer.h"
#include "language/references.h"
#include "numerics/matrix.h"

#include <glib/gi18n.h>

/* In nodes: the longest formula that is given, the longest eigenvalue, and what needs no shorter form. */
enum { LONGEST = 400, SIMPLE = 50, SHORT = 60 };
enum { BRIEF_TERMS = 2 };
/* The determinant is expanded by minors, which takes too long beyond so many variables. */
enum { MOST_LINEARISED = 6 };
/* Of its scale: a formula this near to a number agrees with it. A double root is known no better. */
#define AGREEMENT 1e-6

typedef struct {
    const SxFlow *flow;
    const SxEquilibrium *equilibrium;
    SxWriter writer;
    SxRatio rates[SX_MAX_VARIABLES];
    SxSolution solution;
} Derivation;

static void clear_form(gpointer data)
{
    SxClosedForm *self = data;
    sx_shared_unref(self->system);
    g_array_unref(self->lines);
    g_strfreev(self->coordinates);
    g_clear_pointer(&self->place, sx_tape_free);
    g_ptr_array_unref(self->arena);
}

/* From its text, so that what is checked is what is printed. */
static double value_of(const Derivation *self, const SxSyntax *formula)
{
    g_autofree char *text = sx_formula_text(formula, SX_DIALECT_OWN);
    g_autoptr(SxTape) tape = sx_system_compile_along(self->flow->system, text);
    g_autoptr(SxScalar) evaluator = tape ? sx_scalar_new(tape, self->flow->parameters) : NULL;
    double state[SX_MAX_VARIABLES] = {0}, value = NAN;
    sx_copy(state, self->equilibrium->point, self->flow->dimension);
    if (evaluator)
        sx_scalar_run(evaluator, 0, state, &value);
    return value;
}

static bool has_eigenvalue(const SxEquilibrium *equilibrium, double complex value, double size)
{
    for (int k = 0; k < equilibrium->eigenvalue_count; k++)
        if (cabs(equilibrium->eigenvalues[k] - value) <= AGREEMENT * size)
            return true;
    return false;
}

static bool agrees(const Derivation *self, const SxFormulaLine *line)
{
    const SxEquilibrium *equilibrium = self->equilibrium;
    double complex trace = 0, determinant = 1;
    double size = 1 / self->flow->time_scale;
    for (int k = 0; k < equilibrium->eigenvalue_count; k++) {
        trace += equilibrium->eigenvalues[k];
        determinant *= equilibrium->eigenvalues[k];
        size = fmax(size, cabs(equilibrium->eigenvalues[k]));
    }
    const double value = line->formula ? value_of(self, line->formula) : 0;
    if (line->kind == SX_LINE_TRACE)
        return cabs(value - trace) <= AGREEMENT * size;
    if (line->kind == SX_LINE_DETERMINANT)
        return cabs(value - determinant) <= AGREEMENT * pow(size, equilibrium->dimension);
    const double spread = line->spread ? value_of(self, line->spread) : 0;
    const double complex offset = line->is_imaginary ? sx_complex(0, spread) : sx_complex(spread, 0);
    return has_eigenvalue(equilibrium, value + offset, size) && has_eigenvalue(equilibrium, value - offset, size);
}

static int size_of(const SxFormulaLine *line)
{
    return (line->formula ? line->formula->size : 0) + (line->spread ? line->spread->size : 0);
}

static void offer(const Derivation *self, GArray *lines, SxFormulaLine line)
{
    if (!self->writer.algebra->exhausted && size_of(&line) <= (line.kind == SX_LINE_EIGENVALUE ? SIMPLE : LONGEST) &&
        agrees(self, &line))
        g_array_append_val(lines, line);
}

/* The factor of a rate that the solution makes exactly zero, or NULL. */
static SxPoly solved_factor(const Derivation *self, int variable)
{
    SxAlgebra *algebra = self->writer.algebra;
    g_autoptr(GArray) factors = sx_poly_factor(algebra, self->rates[variable].top);
    for (guint k = 1; k < factors->len; k++) {
        const SxPoly base = g_array_index(factors, SxPolyFactor, k).base;
        if (sx_poly_residual(algebra, base) > 1)
            continue;
        SxPoly left = sx_ratio_substitute(algebra, sx_ratio_of(algebra, base), self->solution.values).top;
        if (self->solution.cubic)
            left = sx_poly_remainder(algebra, left, self->solution.cubic,
                                     sx_algebra_variable(algebra, self->solution.free_variable));
        if (sx_poly_is_zero(left))
            return base;
    }
    return NULL;
}

/* Of the square part of a matrix from one row on, in the columns that are not taken. */
static SxRatio minor_of(SxAlgebra *algebra, const SxRatio *matrix, int row, guint taken)
{
    const int n = algebra->variable_count;
    SxRatio sum = sx_ratio_of(algebra, sx_poly_integer(algebra, row == n));
    bool is_negative = false;
    for (int column = 0; column < n && !algebra->exhausted; column++) {
        if (taken >> column & 1)
            continue;
        if (!sx_poly_is_zero(matrix[row * n + column].top)) {
            const SxRatio term = sx_ratio_multiply(algebra, matrix[row * n + column],
                                                   minor_of(algebra, matrix, row + 1, taken | 1U << column));
            sum = sx_ratio_add(algebra, sum, is_negative ? sx_ratio_negate(algebra, term) : term);
        }
        is_negative = !is_negative;
    }
    return sum;
}

/*
 * Where a rate is gh and g is zero, its gradient is h times that of g, which is the short form that a course finds. A
 * map's rate is its change in a step.
 */
static void find_jacobian(const Derivation *self, const SxPoly *factors, const SxRatio *values, SxRatio *matrix)
{
    SxAlgebra *algebra = self->writer.algebra;
    const int n = algebra->variable_count;
    for (int i = 0; i < n; i++) {
        const SxRatio rest = sx_ratio_substitute(
            algebra, sx_ratio_divide(algebra, self->rates[i], sx_ratio_of(algebra, factors[i])), values);
        for (int j = 0; j < n; j++) {
            const SxPoly slope = sx_poly_derive(algebra, factors[i], sx_algebra_variable(algebra, j));
            matrix[i * n + j] =
                sx_ratio_multiply(algebra, rest, sx_ratio_substitute(algebra, sx_ratio_of(algebra, slope), values));
        }
        if (self->equilibrium->has_multipliers)
            matrix[i * n + i] =
                sx_ratio_add(algebra, matrix[i * n + i], sx_ratio_of(algebra, sx_poly_integer(algebra, 1)));
    }
}

/* The roots of one factor of the characteristic polynomial, if its degree is 1 or 2. */
static void offer_roots(const Derivation *self, GArray *lines, SxPoly factor)
{
    SxAlgebra *algebra = self->writer.algebra;
    const int symbol = sx_algebra_eigenvalue(algebra), degree = sx_poly_degree(algebra, factor, symbol);
    if (degree != 1 && degree != 2)
        return;
    const SxPoly a = sx_poly_coefficient(algebra, factor, symbol, degree),
                 b = sx_poly_coefficient(algebra, factor, symbol, degree - 1),
                 below = sx_poly_scale(algebra, a, degree);
    SxFormulaLine line = {SX_LINE_EIGENVALUE};
    if (degree == 1 || !sx_poly_is_zero(b))
        line.formula = sx_write_ratio(&self->writer, sx_ratio_new(algebra, sx_poly_scale(algebra, b, -1), below));
    if (degree == 2) {
        const SxPoly discriminant = sx_poly_discriminant(algebra, factor, symbol);
        if (discriminant->length > SIMPLE || sx_poly_degree(algebra, discriminant, sx_algebra_root(algebra)) > 0)
            return;
        SxPoly radicand = NULL;
        const SxPoly outside = sx_poly_split_square(algebra, discriminant, &radicand);
        line.spread = sx_write_root(&self->writer, sx_ratio_new(algebra, outside, below), radicand, &line.is_imaginary);
    }
    offer(self, lines, line);
}

/* With those of the variables put in that have `values`. */
static GArray *linearise(const Derivation *self, const SxPoly *factors, const SxRatio *values)
{
    SxAlgebra *algebra = self->writer.algebra;
    const int n = algebra->variable_count;
    GArray *lines = g_array_new(FALSE, FALSE, sizeof(SxFormulaLine));
    g_autofree SxRatio *matrix = g_new(SxRatio, (gsize)(n * n));
    sx_algebra_renew(algebra);
    find_jacobian(self, factors, values, matrix);
    if (n > 1) {
        SxRatio trace = matrix[0];
        for (int i = 1; i < n; i++)
            trace = sx_ratio_add(algebra, trace, matrix[i * n + i]);
        offer(self, lines, (SxFormulaLine){SX_LINE_TRACE, sx_write_ratio(&self->writer, trace)});
        offer(self, lines,
              (SxFormulaLine){SX_LINE_DETERMINANT, sx_write_ratio(&self->writer, minor_of(algebra, matrix, 0, 0))});
    }
    const SxRatio shift =
        sx_ratio_negate(algebra, sx_ratio_of(algebra, sx_poly_symbol(algebra, sx_algebra_eigenvalue(algebra))));
    for (int i = 0; i < n; i++)
        matrix[i * n + i] = sx_ratio_add(algebra, matrix[i * n + i], shift);
    g_autoptr(GArray) parts = sx_poly_factor(algebra, minor_of(algebra, matrix, 0, 0).top);
    for (guint k = 1; k < parts->len; k++)
        for (int repeat = 0; repeat < g_array_index(parts, SxPolyFactor, k).power; repeat++)
            offer_roots(self, lines, g_array_index(parts, SxPolyFactor, k).base);
    return lines;
}

/* The size of the trace or the determinant, whichever is longer. One that is missing is too long. */
static int length_of(const GArray *lines, int dimension)
{
    const guint needed = (guint)MIN(dimension, 2);
    if (lines->len < needed || (dimension > 1 && g_array_index(lines, SxFormulaLine, 1).kind != SX_LINE_DETERMINANT))
        return 2 * LONGEST - (int)lines->len;
    return MAX(size_of(&g_array_index(lines, SxFormulaLine, 0)),
               size_of(&g_array_index(lines, SxFormulaLine, needed - 1)));
}

/* Short coordinates keep their formulas. Those with the root are put in terms of the first of them. */
static void abbreviate(const Derivation *self, SxRatio *values)
{
    SxAlgebra *algebra = self->writer.algebra;
    const int symbol = sx_algebra_root(algebra);
    SxRatio root = {NULL, NULL};
    for (int i = 0; i < algebra->variable_count; i++) {
        const SxRatio own = self->solution.values[i];
        const SxPoly factor = sx_poly_coefficient(algebra, own.top, symbol, 1);
        const SxRatio plain = sx_ratio_new(algebra, sx_poly_coefficient(algebra, own.top, symbol, 0), own.bottom),
                      slope = sx_ratio_new(algebra, factor, own.bottom),
                      variable = sx_ratio_of(algebra, sx_poly_symbol(algebra, sx_algebra_variable(algebra, i)));
        SxRatio value = own;
        if (!sx_poly_is_zero(factor) && root.top)
            value = sx_ratio_add(algebra, plain, sx_ratio_multiply(algebra, slope, root));
        else if (!sx_poly_is_zero(factor))
            root = sx_ratio_divide(algebra, sx_ratio_add(algebra, variable, sx_ratio_negate(algebra, plain)), slope);
        if (value.top->length <= BRIEF_TERMS && value.bottom->length == 1 &&
            sx_poly_degree(algebra, value.top, symbol) < 1)
            values[i] = value;
    }
}

/* In the parameters alone, unless it is shorter with the long coordinates left as they are. */
static void add_linearisation(const Derivation *self, const SxPoly *factors, SxClosedForm *form)
{
    const int n = self->flow->dimension;
    SxRatio brief[SX_MAX_VARIABLES] = {{0}};
    abbreviate(self, brief);
    g_autoptr(GArray) whole = linearise(self, factors, self->solution.values);
    g_autoptr(GArray) partial = length_of(whole, n) > SHORT ? linearise(self, factors, brief) : NULL;
    const GArray *chosen = partial && length_of(partial, n) < length_of(whole, n) ? partial : whole;
    g_array_append_vals(form->lines, chosen->data, chosen->len);
}

static void add_coordinate_lines(const Derivation *self, SxClosedForm *form)
{
    const SxSolution *solution = &self->solution;
    if (solution->cubic) {
        SxAlgebra *algebra = self->writer.algebra;
        const SxSyntax *cubic = sx_write_ratio(&self->writer, sx_ratio_of(algebra, solution->cubic));
        g_array_append_vals(form->lines, &(SxFormulaLine){SX_LINE_CUBIC, cubic}, 1);
    }
    for (int i = 0; i < self->flow->dimension; i++) {
        const SxFormulaLine line = {SX_LINE_COORDINATE, sx_write_ratio(&self->writer, solution->values[i]),
                                    .variable = i};
        if (!solution->cubic || i != solution->free_variable)
            g_array_append_val(form->lines, line);
    }
    for (guint k = 0; k < form->lines->len; k++)
        self->writer.algebra->exhausted |= sx_closed_form_line(form, k)->formula->size > LONGEST;
}

static bool add_coordinates(const Derivation *self, SxClosedForm *form)
{
    const SxModel *model = self->flow->system->model;
    const SxSolution *solution = &self->solution;
    add_coordinate_lines(self, form);
    SxWriter writer = self->writer;
    g_autofree char *root = solution->cubic
                                ? sx_write_cubic_root(&writer, solution->cubic,
                                                      sx_algebra_variable(writer.algebra, solution->free_variable))
                                : NULL;
    g_autofree char *stand_in = root ? g_strconcat("(", root, ")", NULL) : NULL;
    writer.stand_in = stand_in;
    g_autoptr(SxGraph) graph = sx_graph_copy(model->graph);
    SxNode nodes[SX_MAX_VARIABLES] = {0};
    for (int i = 0; i < model->variable_count; i++) {
        form->coordinates[i] = sx_formula_text(sx_write_ratio(&writer, solution->values[i]), SX_DIALECT_OWN);
        nodes[i] = writer.algebra->exhausted
                       ? SX_NO_NODE
                       : sx_model_read_formula(model, form->coordinates[i], (SxPlace){1, 1}, graph, NULL);
        if (nodes[i] == SX_NO_NODE)
            return false;
    }
    form->place = sx_tape_compile(graph, model->variable_count, nodes, model->variable_count);
    return sx_closed_form_fits(form, self->flow->parameters, &self->flow->region, self->equilibrium->point);
}

static bool derive(Derivation *self, SxClosedForm *form)
{
    const int n = self->flow->dimension;
    SxPoly polys[SX_MAX_VARIABLES] = {0};
    for (int i = 0; i < n; i++)
        polys[i] = self->rates[i].top;
    if (!sx_eliminate(self->writer.algebra, polys, &self->solution))
        return false;
    for (int i = 0; i < n; i++) {
        polys[i] = solved_factor(self, i);
        if (!polys[i])
            return false;
    }
    if (!add_coordinates(self, form))
        return false;
    if (n <= MOST_LINEARISED && self->equilibrium->eigenvectors && sx_flow_can(self->flow, SX_ABILITY_POINT_STATE) &&
        self->flow->columns == n)
        add_linearisation(self, polys, form);
    return true;
}

SxClosedForm *sx_closed_form_find(const SxFlow *flow, const SxEquilibrium *equilibrium, const char **why_not)
{
    if (!sx_system_is_rational(flow->system)) {
        *why_not = _("No formula: the equations are not ratios of polynomials.");
        return NULL;
    }
    g_autoptr(SxClosedForm) self = sx_shared_new(sizeof *self, clear_form);
    *self = (SxClosedForm){sx_shared_ref(flow->system), g_new0(char *, (size_t)flow->dimension + 1),
                           g_array_new(FALSE, FALSE, sizeof(SxFormulaLine)), NULL, sx_syntax_arena_new()};
    Derivation derivation = {flow, equilibrium};
    g_autoptr(SxAlgebra) algebra = sx_rational_rates(flow, equilibrium->point, derivation.rates);
    derivation.writer = (SxWriter){algebra, flow->system, self->arena};
    if (algebra && derive(&derivation, self))
        return g_steal_pointer(&self);
    *why_not =
        !algebra || algebra->exhausted ? _("No formula: the algebra grew too long.") : _("No formula was found.");
    return NULL;
}

bool sx_closed_form_fits(const SxClosedForm *self, const double *parameters, const SxBox *window, const double *point)
{
    g_autoptr(SxScalar) evaluator = sx_scalar_new(self->place, parameters);
    double place[SX_MAX_VARIABLES];
    sx_scalar_run(evaluator, 0, point, place);
    for (int i = 0; i < self->system->dimension; i++)
        if (!(fabs(place[i] - point[i]) <= AGREEMENT * fmax(sx_range_span(window->of[i]), fabs(point[i]))))
            return false;
    return true;
}
