/* Standard errors from the linearisation at the optimum, and the combinations of unknowns that the data leave open. */
#include "analysis/fit/objective.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_linalg.h>

/*
 * Of singular values against the largest, once every column has length 1. Below the first a direction is within the
 * error of the differences, and below the second its unknowns are said not to be told apart. Both see only the
 * linearisation, and miss a second optimum or a curved valley.
 */
#define SINGULAR 1e-5
#define WEAK 1e-3

/* An unknown with this share in a weak direction is named, and with the second in a singular one gets no error. */
#define INVOLVED 0.1
#define TOUCHED 1e-3

/* An unknown whose column is below this share of the longest is not determined. */
#define IDLE 1e-6

static void join_groups(SxFit *fit, const double *direction, size_t stride)
{
    const int fresh = ++fit->groups;
    for (int k = 0; k < fit->count; k++) {
        const int old = fit->unknowns[k].group;
        if (fabs(direction[(size_t)k * stride]) < INVOLVED)
            continue;
        for (int j = 0; j < fit->count; j++)
            if (j == k || (old && fit->unknowns[j].group == old))
                fit->unknowns[j].group = fresh;
    }
}

void sx_fit_judge(SxFit *fit, const SxProblem *problem, const SxGuess *guess)
{
    const size_t count = (size_t)fit->count,
                 size = MAX((size_t)fit->observations->rows * (size_t)fit->observations->columns, count);
    g_autofree double *jacobian = sx_stage_jacobian(problem, guess), *directions = g_new(double, count *count);
    double lengths[SX_MAX_UNKNOWNS], values[SX_MAX_UNKNOWNS], scratch[SX_MAX_UNKNOWNS], longest = 0;
    gsl_matrix_view matrix = gsl_matrix_view_array(jacobian, size, count),
                    right = gsl_matrix_view_array(directions, count, count);
    for (size_t k = 0; k < count; k++) {
        const gsl_vector_view column = gsl_matrix_column(&matrix.matrix, k);
        lengths[k] = gsl_blas_dnrm2(&column.vector);
        longest = fmax(longest, lengths[k]);
    }
    for (size_t k = 0; k < count; k++) {
        gsl_vector_view column = gsl_matrix_column(&matrix.matrix, k);
        gsl_vector_scale(&column.vector, lengths[k] > IDLE * longest ? 1 / lengths[k] : 0);
    }
    gsl_vector_view singular = gsl_vector_view_array(values, count), work = gsl_vector_view_array(scratch, count);
    const bool known =
        gsl_linalg_SV_decomp(&matrix.matrix, &right.matrix, &singular.vector, &work.vector) == GSL_SUCCESS;
    const size_t found = known ? count : 0;
    int rank = 0;
    for (size_t j = 0; j < found; j++) {
        if (values[j] > SINGULAR * values[0])
            rank++;
        if (!(values[j] > WEAK * values[0]))
            join_groups(fit, directions + j, count);
    }
    fit->deviation = fit->observations->count > rank ? sqrt(fit->rss / (fit->observations->count - rank)) : (double)NAN;
    for (size_t k = 0; k < count; k++) {
        double variance = known ? 0 : (double)NAN;
        for (size_t j = 0; j < found; j++) {
            const double share = directions[k * count + j];
            if ((int)j < rank)
                variance += pow(share / values[j], 2);
            else if (fabs(share) > TOUCHED)
                variance = NAN;
        }
        const double unit = problem->sign[k] ? fabs(sx_problem_value(problem, guess, (int)k))
                                             : problem->scale[k] * (problem->is_graded[k] ? cosh(guess->at[k]) : 1);
        fit->unknowns[k].error = fit->deviation * sqrt(variance) / lengths[k] * unit;
        if (!(lengths[k] > IDLE * longest))
            fit->unknowns[k].group = ++fit->groups;
    }
}
