#include "numerics/radau.h"

#include "numerics/matrix.h"

#include <glib.h>
#include <gsl/gsl_linalg.h>
#include <math.h>

enum { STAGES = 3, ORDER = 5, MOST_ROUNDS = 10 };

#define ROOT_6 2.449489742783178
static const double nodes[STAGES] = {(4 - ROOT_6) / 10, (4 + ROOT_6) / 10, 1};
static const double tableau[STAGES][STAGES] = {
    {(88 - 7 * ROOT_6) / 360, (296 - 169 * ROOT_6) / 1800, (-2 + 3 * ROOT_6) / 225},
    {(296 + 169 * ROOT_6) / 1800, (88 + 7 * ROOT_6) / 360, (-2 - 3 * ROOT_6) / 225},
    {(16 - ROOT_6) / 36, (16 + ROOT_6) / 36, 1.0 / 9},
};

/* The real eigenvalue of the tableau, and in units of it the weights of the embedded estimate, which is of order 3. */
#define EIGENVALUE 0.2748888295956773
static const double error_weights[STAGES] = {(-13 - 7 * ROOT_6) / 3, (-13 + 7 * ROOT_6) / 3, -1.0 / 3};

/*
 * Newton's method ends once its next round, at the pace of the last, would move no value by more than this share. What
 * it would still move counts as an error.
 */
#define SETTLED 1e-14

/*
 * A variable that is enslaved by a fast decay is exact at the end of any step. This share of the step's cubic term
 * counts as an error too, or one step could pass over whole swings of it, and the switches and peaks in them.
 */
#define SHARE_OF_CUBIC_TERM 1e-4

typedef struct {
    size_t n;
    gsl_matrix *newton;
    gsl_permutation *pivots;
    double *jacobian, *filter;
    double *shifts, *slopes, *change; /* a row for each stage; the shifts are from the start */
    double *scratch;
} Radau;

static void *radau_alloc(size_t n)
{
    Radau *self = g_new(Radau, 1);
    *self = (Radau){n, gsl_matrix_alloc(STAGES * n, STAGES * n), gsl_permutation_alloc(STAGES * n),
                    g_new(double, n *(2 * n + 3 * STAGES + 1))};
    self->filter = self->jacobian + n * n;
    self->shifts = self->filter + n * n;
    self->slopes = self->shifts + STAGES * n;
    self->change = self->slopes + STAGES * n;
    self->scratch = self->change + STAGES * n;
    return self;
}

static void radau_free(void *state)
{
    Radau *self = state;
    gsl_matrix_free(self->newton);
    gsl_permutation_free(self->pivots);
    g_free(self->jacobian);
    g_free(self);
}

static int factorise(const Radau *self, double length)
{
    const size_t n = self->n;
    for (size_t row = 0; row < STAGES * n; row++)
        for (size_t column = 0; column < STAGES * n; column++)
            gsl_matrix_set(self->newton, row, column,
                           (row == column ? 1 : 0) -
                               length * tableau[row / n][column / n] * self->jacobian[row % n * n + column % n]);
    return gsl_linalg_LU_decomp(self->newton, self->pivots, &(int){0});
}

static int find_slopes(const Radau *self, const gsl_odeiv2_system *system, double time, double length,
                       const double *start)
{
    const size_t n = self->n;
    for (size_t stage = 0; stage < STAGES; stage++) {
        for (size_t i = 0; i < n; i++)
            self->scratch[i] = start[i] + self->shifts[stage * n + i];
        const int status =
            GSL_ODEIV_FN_EVAL(system, time + nodes[stage] * length, self->scratch, self->slopes + stage * n);
        if (status != GSL_SUCCESS)
            return status;
    }
    return GSL_SUCCESS;
}

static int find_change(const Radau *self, double length)
{
    const size_t n = self->n;
    for (size_t row = 0; row < STAGES; row++)
        for (size_t i = 0; i < n; i++) {
            self->change[row * n + i] = -self->shifts[row * n + i];
            for (size_t stage = 0; stage < STAGES; stage++)
                self->change[row * n + i] += length * tableau[row][stage] * self->slopes[stage * n + i];
        }
    gsl_vector_view change = gsl_vector_view_array(self->change, STAGES * n);
    return gsl_linalg_LU_svx(self->newton, self->pivots, &change.vector);
}

/* Returns the largest share by which a value moved. */
static double apply_change(const Radau *self, const double *start)
{
    double largest = 0;
    for (size_t stage = 0, k = 0; stage < STAGES; stage++)
        for (size_t i = 0; i < self->n; i++, k++) {
            self->shifts[k] += self->change[k];
            const double size = fabs(start[i]) + fabs(self->shifts[k]);
            if (fabs(self->change[k]) > largest * size)
                largest = fabs(self->change[k]) / size;
        }
    return largest;
}

/* The first round takes the start's slopes for all stages, which is only a guess if time enters the equations. */
static int solve_stages(const Radau *self, const gsl_odeiv2_system *system, double time, double length,
                        const double *start, const double *first_slopes)
{
    const size_t n = self->n;
    memset(self->shifts, 0, STAGES * n * sizeof *self->shifts);
    for (size_t stage = 0; stage < STAGES; stage++)
        memcpy(self->slopes + stage * n, first_slopes, n * sizeof *first_slopes);
    double last_move = 0;
    for (int round = 0; round < MOST_ROUNDS; round++) {
        if ((round > 0 && find_slopes(self, system, time, length, start) != GSL_SUCCESS) ||
            find_change(self, length) != GSL_SUCCESS)
            return GSL_FAILURE;
        const double move = apply_change(self, start), pace = round > 1 && move < last_move ? move / last_move : 1;
        last_move = move;
        if (round > 0 && pace * move <= SETTLED) {
            for (size_t k = 0; k < STAGES * n; k++)
                self->change[k] *= pace;
            break;
        }
    }
    return GSL_SUCCESS;
}

static double cubic_term(const Radau *self, size_t i)
{
    double term = 0;
    for (size_t stage = 0; stage < STAGES; stage++) {
        const double node = nodes[stage];
        term += self->shifts[stage * self->n + i] /
                (node * (node - nodes[(stage + 1) % STAGES]) * (node - nodes[(stage + 2) % STAGES]));
    }
    return term;
}

/* The estimate is filtered by the Jacobian, or a stiff variable's would be far too large. */
static bool estimate_errors(const Radau *self, double length, const double *first_slopes, double *errors)
{
    const size_t n = self->n;
    for (size_t i = 0; i < n; i++) {
        errors[i] = EIGENVALUE * length * first_slopes[i];
        for (size_t stage = 0; stage < STAGES; stage++)
            errors[i] += EIGENVALUE * error_weights[stage] * self->shifts[stage * n + i];
        for (size_t j = 0; j < n; j++)
            self->filter[i * n + j] = (i == j ? 1 : 0) - EIGENVALUE * length * self->jacobian[i * n + j];
    }
    const bool is_solved = sx_matrix_solve((int)n, self->filter, errors);
    for (size_t i = 0; i < n; i++)
        errors[i] = fabs(errors[i]) + fabs(self->change[(STAGES - 1) * n + i]) +
                    SHARE_OF_CUBIC_TERM * fabs(cubic_term(self, i));
    return is_solved;
}

static int radau_apply(void *state, size_t n, double time, double length, double y[], double errors[],
                       const double first_slopes[], double last_slopes[], const gsl_odeiv2_system *system)
{
    const Radau *self = state;
    int status = GSL_ODEIV_JA_EVAL(system, time, y, self->jacobian, self->scratch);
    if (status == GSL_SUCCESS)
        status = factorise(self, length);
    if (status == GSL_SUCCESS)
        status = solve_stages(self, system, time, length, y, first_slopes);
    if (status != GSL_SUCCESS || !estimate_errors(self, length, first_slopes, errors))
        return GSL_FAILURE;
    for (size_t i = 0; i < n; i++)
        y[i] += self->shifts[(STAGES - 1) * n + i];
    return last_slopes ? GSL_ODEIV_FN_EVAL(system, time + length, y, last_slopes) : GSL_SUCCESS;
}

static int radau_set_driver(void *state, const gsl_odeiv2_driver *driver)
{
    return GSL_SUCCESS;
}

static int radau_reset(void *state, size_t n)
{
    return GSL_SUCCESS;
}

static unsigned radau_order(void *state)
{
    return ORDER;
}

static const gsl_odeiv2_step_type radau = {"radau5",         1,           1,           radau_alloc, radau_apply,
                                           radau_set_driver, radau_reset, radau_order, radau_free};
const gsl_odeiv2_step_type *const sx_radau_step = &radau;
