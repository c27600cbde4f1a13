/* The flow on the centre manifold of an equilibrium with one zero eigenvalue or one imaginary pair. */
#pragma once

#include "dynamics/flow.h"

typedef struct {
    const double *point, *jacobian;
    double complex eigenvalue; /* zero, or imaginary */
    const double complex *eigenvector;

    /*
     * For several zero eigenvalues: orthonormal rows, in units of the region, that the Jacobian and its transpose take
     * to zero. The result is then that of Lyapunov and Schmidt's reduction along `eigenvector`, of which only the order
     * counts.
     */
    int kernel_count;
    const double *kernel, *left_kernel;
} SxCriticalMode;

/* The first term that is not zero in s' = a s^k, or in r' = a r^k for a pair, where a is a Lyapunov coefficient. */
typedef struct {
    int order;          /* k; 0 if all vanish up to the ninth, or if the equations have no power series there */
    double coefficient; /* a, along the eigenvector */
} SxNormalForm;

/* `doubt` is how far the point may be from the true one, in units of the region. */
SxNormalForm sx_normal_form(const SxFlow *flow, SxCriticalMode mode, double doubt);
