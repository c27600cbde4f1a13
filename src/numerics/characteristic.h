/* The characteristic matrix of a linear system, which without delays is λ less the Jacobian. */
#pragma once

#include <complex.h>
#include <stdbool.h>

/* x' = A x + the sum over k of column k of B times x[sources[k]](t - lags[k]). */
typedef struct {
    int dimension, delay_count;
    const double *rows; /* each is a row of A and then a row of B */
    const int *sources;
    const double *lags;
} SxLinearDelays;

static inline double sx_linear_entry(const SxLinearDelays *self, int row, int column)
{
    return self->rows[row * (self->dimension + self->delay_count) + column];
}

/* With its derivative by the root, unless `slope` is NULL. */
void sx_characteristic_matrix(const SxLinearDelays *self, double complex root, double complex *matrix,
                              double complex *slope);

/* Of the matrix over `rate`, which keeps it within the range of doubles. */
double complex sx_characteristic_determinant(const SxLinearDelays *self, double complex root, double rate);

/* Newton's step towards a root of the determinant: 0 on one, and NaN on overflow. */
double complex sx_characteristic_step(const SxLinearDelays *self, double complex root);

/* No root in the right half-plane is larger. */
double sx_characteristic_bound(const SxLinearDelays *self);

/* The same, but far smaller where the large rates are those at which stiff variables decay. */
double sx_characteristic_tight_bound(const SxLinearDelays *self);

/* Whether a root is far enough from the imaginary axis to decide the stability. */
bool sx_characteristic_is_off_axis(const SxLinearDelays *self, double complex root);

/* The vectors that the matrix takes to zero at a root, with a largest entry of 1. `left` may be NULL. */
bool sx_characteristic_modes(const SxLinearDelays *self, double complex root, double complex *right,
                             double complex *left);

/*
 * How many roots have a positive real part, from the winding of the determinant along the imaginary axis; -1 if that
 * takes too long. `nearest` is Newton's estimate of the root that is nearest to the axis.
 */
int sx_characteristic_count(const SxLinearDelays *self, double complex *nearest);
