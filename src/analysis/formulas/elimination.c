/*
 * Pseudo-division brings the equations into a triangle, as in Wu's method. Each is factored on the way, and only a
 * factor that is zero at the guiding point is kept, so they stay small. Where several are, each is tried.
 */
#include "analysis/formulas/elimination.h"

#include <math.h>

/* An equation, and the variable that it is solved for. */
typedef struct {
    SxPoly equation;
    int variable;
} Pivot;

typedef struct {
    SxAlgebra *algebra;
    Pivot triangle[SX_MAX_VARIABLES]; /* each has only its own variable and those of the later ones */
    SxSolution *solution;
} Solver;

static int degree_in(const Solver *self, SxPoly poly, int variable)
{
    return sx_poly_degree(self->algebra, poly, sx_algebra_variable(self->algebra, variable));
}

static SxPoly coefficient_of(const Solver *self, Pivot pivot, int power)
{
    return sx_poly_coefficient(self->algebra, pivot.equation, sx_algebra_variable(self->algebra, pivot.variable),
                               power);
}

static int compare_residuals(gconstpointer a, gconstpointer b, gpointer algebra)
{
    const double first = sx_poly_residual(algebra, *(const SxPoly *)a),
                 second = sx_poly_residual(algebra, *(const SxPoly *)b);
    return (first > second) - (first < second);
}

/* Its factors that have a variable and may be zero at the guiding point, the likeliest first. */
static GPtrArray *vanishing_factors(const Solver *self, SxPoly poly)
{
    GPtrArray *vanishing = g_ptr_array_new();
    g_autoptr(GArray) factors = sx_poly_is_zero(poly) ? NULL : sx_poly_factor(self->algebra, poly);
    for (guint k = 1; factors && k < factors->len; k++) {
        const SxPoly base = g_array_index(factors, SxPolyFactor, k).base;
        bool has_variable = false;
        for (int i = 0; i < self->algebra->variable_count; i++)
            has_variable |= degree_in(self, base, i) > 0;
        if (has_variable && sx_poly_residual(self->algebra, base) <= 1)
            g_ptr_array_add(vanishing, (gpointer)base);
    }
    g_ptr_array_sort_with_data(vanishing, compare_residuals, self->algebra);
    return vanishing;
}

/* All square roots of a solution have to be multiples of one. */
static bool solve_quadratic(const Solver *self, Pivot pivot)
{
    SxAlgebra *algebra = self->algebra;
    const int root = sx_algebra_root(algebra);
    const SxPoly a = coefficient_of(self, pivot, 2), b = coefficient_of(self, pivot, 1),
                 discriminant =
                     sx_poly_discriminant(algebra, pivot.equation, sx_algebra_variable(algebra, pivot.variable));
    SxPoly radicand = NULL;
    const SxPoly outside = sx_poly_split_square(algebra, discriminant, &radicand);
    if (sx_poly_degree(algebra, radicand, root) > 0 ||
        (algebra->radicand && !sx_poly_is_zero(sx_poly_subtract(algebra, radicand, algebra->radicand))))
        return false;
    algebra->radicand = radicand;
    algebra->values[root] = sqrt(fmax(sx_poly_value(algebra, radicand), 0));
    const double slope = 2 * sx_poly_value(algebra, a) * algebra->values[sx_algebra_variable(algebra, pivot.variable)] +
                         sx_poly_value(algebra, b);
    const SxPoly spread = sx_poly_scale(algebra, sx_poly_multiply(algebra, outside, sx_poly_symbol(algebra, root)),
                                        slope * sx_poly_value(algebra, outside) < 0 ? -1 : 1);
    self->solution->values[pivot.variable] =
        sx_ratio_new(algebra, sx_poly_subtract(algebra, spread, b), sx_poly_scale(algebra, a, 2));
    return true;
}

static bool solve(const Solver *self, Pivot pivot)
{
    SxAlgebra *algebra = self->algebra;
    SxSolution *solution = self->solution;
    const int degree = degree_in(self, pivot.equation, pivot.variable);
    if (degree == 1) {
        solution->values[pivot.variable] = sx_ratio_new(
            algebra, sx_poly_scale(algebra, coefficient_of(self, pivot, 0), -1), coefficient_of(self, pivot, 1));
        return true;
    }
    if (solution->cubic)
        return false;
    if (degree != 3 || algebra->radicand)
        return degree == 2 && solve_quadratic(self, pivot);
    solution->cubic = pivot.equation;
    solution->free_variable = pivot.variable;
    solution->values[pivot.variable] =
        sx_ratio_of(algebra, sx_poly_symbol(algebra, sx_algebra_variable(algebra, pivot.variable)));
    return true;
}

static bool substitute_back(const Solver *self)
{
    SxAlgebra *algebra = self->algebra;
    algebra->radicand = NULL;
    *self->solution = (SxSolution){0};
    for (int row = algebra->variable_count - 1; row >= 0; row--) {
        const SxRatio known =
            sx_ratio_substitute(algebra, sx_ratio_of(algebra, self->triangle[row].equation), self->solution->values);
        g_autoptr(GPtrArray) factors = vanishing_factors(self, known.top);
        const Pivot pivot = {factors->len ? factors->pdata[0] : NULL, self->triangle[row].variable};
        if (!pivot.equation || !solve(self, pivot))
            return false;
    }
    return !algebra->exhausted;
}

/*
 * The lowest degree, and then the fewest terms. A leading coefficient that is zero at the point would lose an equation.
 * The variable in `focus`, unless that is -1, is kept to until it is gone or another is linear.
 */
static int choose_pivot(const Solver *self, const SxPoly *equations, int count, int focus, Pivot *best)
{
    int index = -1;
    gint64 least = G_MAXINT64;
    for (int k = 0; k < count; k++)
        for (int i = 0; i < self->algebra->variable_count; i++) {
            const Pivot pivot = {equations[k], i};
            const int degree = degree_in(self, equations[k], i);
            if (degree < 1 || (degree > 1 && focus >= 0 && i != focus))
                continue;
            const SxPoly leading = coefficient_of(self, pivot, degree);
            const gint64 cost = (gint64)degree * G_MAXINT + leading->length * equations[k]->length;
            if (cost <= least && sx_poly_residual(self->algebra, leading) > 1) {
                least = cost;
                index = k;
                *best = pivot;
            }
        }
    return index;
}

static bool choose_factors(Solver *self, SxPoly *equations, int count, int chosen, int focus);

static bool divide(Solver *self, const SxPoly *equations, int count, int focus)
{
    Pivot pivot = {0};
    const int index = choose_pivot(self, equations, count, focus, &pivot);
    if (index < 0)
        return false;
    SxPoly rest[SX_MAX_VARIABLES];
    bool is_alone = true;
    for (int k = 0, kept = 0; k < count; k++) {
        if (k == index)
            continue;
        rest[kept] = sx_poly_remainder(self->algebra, equations[k], pivot.equation,
                                       sx_algebra_variable(self->algebra, pivot.variable));
        is_alone &= degree_in(self, rest[kept++], pivot.variable) < 1;
    }
    if (is_alone) {
        self->triangle[self->algebra->variable_count - count] = pivot;
        return choose_factors(self, rest, count - 1, 0, -1);
    }
    rest[count - 1] = pivot.equation;
    return choose_factors(self, rest, count, 0, pivot.variable);
}

/* For the equations from `chosen` on. */
static bool choose_factors(Solver *self, SxPoly *equations, int count, int chosen, int focus)
{
    if (self->algebra->exhausted)
        return false;
    if (chosen == count)
        return count == 0 ? substitute_back(self) : divide(self, equations, count, focus);
    const SxPoly whole = equations[chosen];
    g_autoptr(GPtrArray) factors = vanishing_factors(self, whole);
    bool solved = false;
    for (guint k = 0; k < factors->len && !solved; k++) {
        equations[chosen] = factors->pdata[k];
        solved = choose_factors(self, equations, count, chosen + 1, focus);
    }
    equations[chosen] = whole;
    return solved;
}

/* Most coordinates that are zero at the point are so always. Then as many equations say no more than that. */
static bool take_zeros(SxAlgebra *algebra, const SxPoly *equations, SxPoly *simpler)
{
    const int n = algebra->variable_count;
    SxRatio zeros[SX_MAX_VARIABLES] = {{0}};
    int count = 0;
    for (int i = 0; i < n; i++) {
        const SxPoly variable = sx_poly_symbol(algebra, sx_algebra_variable(algebra, i));
        if (sx_poly_residual(algebra, variable) <= 1) {
            zeros[i] = sx_ratio_of(algebra, sx_poly_integer(algebra, 0));
            simpler[count++] = variable;
        }
    }
    const bool has_zeros = count > 0;
    for (int i = 0; i < n && has_zeros; i++) {
        const SxPoly left = sx_ratio_substitute(algebra, sx_ratio_of(algebra, equations[i]), zeros).top;
        if (sx_poly_is_zero(left))
            continue;
        if (count == n)
            return false;
        simpler[count++] = left;
    }
    return count == n;
}

bool sx_eliminate(SxAlgebra *algebra, const SxPoly *equations, SxSolution *solution)
{
    const int n = algebra->variable_count;
    Solver solver = {algebra, .solution = solution};
    g_autofree SxPoly *own = g_new(SxPoly, (gsize)n);
    if (take_zeros(algebra, equations, own) && choose_factors(&solver, own, n, 0, -1))
        return true;
    for (int i = 0; i < n; i++)
        own[i] = equations[i];
    return choose_factors(&solver, own, n, 0, -1);
}
