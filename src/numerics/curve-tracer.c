#include "numerics/curve-tracer.h"

#include "numerics/find-zero.h"
#include "numerics/tableau.h"
#include "numerics/vector.h"

#include <glib.h>

#define NUDGE 1e-7

/* Newton's method aims at the first correction, and settles for the second. */
#define EXACT 1e-10
#define ROUGH 1e-7
enum { NEWTON_ROUNDS = 10 };

/* A step aims to turn the tangent by the first, and is halved if it turns by the second or is stretched by the third.
 */
#define USUAL_TURN 0.06
#define MOST_TURN 0.2
#define MOST_STRETCH 1.3
#define STEP_GROWTH 1.6
#define SHORTEST_STEP 1e-7

/* Of a step: how well a zero is placed. Of the test at its ends: a larger value there is a pole or a jump. */
#define PLACED 1e-9
#define AT_ZERO 1e-3

/* With rows of size 1, over the tangent; and the residuals to match. */
static bool linearise(const SxCurveProblem *problem, const SxCurvePoint *point, const SxTableau *matrix,
                      double *residuals)
{
    const int size = problem->size;
    double nudged[SX_MOST_UNKNOWNS], beside[SX_MOST_UNKNOWNS];
    if (!problem->evaluate(point->at, residuals, problem->data))
        return false;
    for (int j = 0; j < size; j++) {
        sx_copy(nudged, point->at, size);
        nudged[j] += NUDGE;
        if (!problem->evaluate(nudged, beside, problem->data))
            return false;
        for (int i = 0; i + 1 < size; i++)
            sx_tableau_row(matrix, i)[j] = (beside[i] - residuals[i]) / NUDGE;
    }
    for (int i = 0; i + 1 < size; i++) {
        double *row = sx_tableau_row(matrix, i), largest = 0;
        for (int j = 0; j < size; j++)
            largest = fmax(largest, fabs(row[j]));
        for (int j = 0; j < size; j++)
            row[j] /= largest;
        residuals[i] /= largest;
    }
    sx_copy(sx_tableau_row(matrix, size - 1), point->tangent, size);
    residuals[size - 1] = 0;
    return sx_all_finite(matrix->entries, size * size) && sx_tableau_eliminate(matrix);
}

bool sx_curve_correct(const SxCurveProblem *problem, SxCurvePoint *point)
{
    const int size = problem->size;
    g_autofree double *entries = g_new0(double, (size_t)(size * size));
    int pivots[SX_MOST_UNKNOWNS];
    const SxTableau matrix = {size, size, size, size, entries, pivots};
    double change[SX_MOST_UNKNOWNS] = {0}, length = 1;
    for (int round = 0; round < NEWTON_ROUNDS && length > EXACT && length <= 1; round++) {
        if (!linearise(problem, point, &matrix, change))
            return false;
        sx_tableau_solve(&matrix, change);
        length = sqrt(sx_dot(change, change, size));
        for (int j = 0; j < size; j++)
            point->at[j] -= change[j];
    }
    if (!(length < ROUGH))
        return false;
    sx_fill(change, 0, size);
    change[size - 1] = 1;
    sx_tableau_solve(&matrix, change);
    length = sqrt(sx_dot(change, change, size));
    for (int j = 0; j < size; j++)
        point->tangent[j] = change[j] / length;
    return true;
}

static double distance(const double *a, const double *b, int size)
{
    double sum = 0;
    for (int j = 0; j < size; j++)
        sum += (a[j] - b[j]) * (a[j] - b[j]);
    return sqrt(sum);
}

bool sx_curve_advance(const SxCurveProblem *problem, SxCurvePoint *point, double *step)
{
    while (*step > SHORTEST_STEP) {
        SxCurvePoint next = *point;
        for (int j = 0; j < problem->size; j++)
            next.at[j] += *step * point->tangent[j];
        const bool is_near =
            sx_curve_correct(problem, &next) && distance(next.at, point->at, problem->size) < MOST_STRETCH * *step;
        const double turn = distance(next.tangent, point->tangent, problem->size);
        if (is_near && turn < MOST_TURN) {
            *point = next;
            *step *= fmin(USUAL_TURN / turn, STEP_GROWTH);
            return true;
        }
        *step /= 2;
    }
    return false;
}

typedef struct {
    const SxCurveProblem *problem;
    SxCurveTest *test;
    const SxCurvePoint *from, *to;
    SxCurvePoint *found;
} Search;

static double test_at(double share, void *data)
{
    const Search *self = data;
    *self->found = *self->from;
    for (int j = 0; j < self->problem->size; j++)
        self->found->at[j] += share * (self->to->at[j] - self->from->at[j]);
    return sx_curve_correct(self->problem, self->found) ? self->test(self->found, self->problem->data) : (double)NAN;
}

bool sx_curve_locate(const SxCurveProblem *problem, SxCurveTest *test, const SxCurvePoint *from, const SxCurvePoint *to,
                     SxCurvePoint *found)
{
    const SxBracket bracket = {0, 1, test(from, problem->data), test(to, problem->data)};
    if (!(bracket.at_a * bracket.at_b < 0))
        return false;
    Search search = {problem, test, from, to, found};
    const double value = test_at(sx_find_zero(test_at, &search, bracket, PLACED), &search);
    return fabs(value) < AT_ZERO * fmax(fabs(bracket.at_a), fabs(bracket.at_b));
}
