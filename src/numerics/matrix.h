/* Small dense matrices, row by row, on GSL. */
#pragma once

#include <complex.h>
#include <stdbool.h>

/* glibc keeps CMPLX from Clang. */
static inline double complex sx_complex(double real, double imaginary)
{
    return __builtin_complex(real, imaginary);
}

void sx_matrix_set_identity(int n, double *matrix);

/* Replaces `matrix` by `factor` times it. */
void sx_matrix_apply(int n, const double *factor, double *matrix);

/* NaN if the matrix is not finite. */
void sx_matrix_exponential(int n, const double *matrix, double *result);

/* Sorts complex numbers by falling modulus, and of a pair puts the upper one first. */
void sx_sort_by_modulus(double complex *values, int count);

/* False if the matrix is singular. The two may be the same. */
bool sx_matrix_invert(int n, const double *matrix, double *inverse);

bool sx_matrix_invert_complex(int n, double complex *matrix);

/* Solves in place: `matrix` is spoilt and `vector` becomes the solution. False if the matrix is singular. */
bool sx_matrix_solve(int n, double *matrix, double *vector);
bool sx_matrix_solve_complex(int n, double complex *matrix, double complex *vector);

/* The same in the least-squares sense, taking the shortest solution where there are many. */
bool sx_matrix_solve_shortest(int n, double *matrix, double *vector);

/* The singular values, largest first; row i of `vectors` is the right singular vector of value i. */
bool sx_matrix_singular(int n, const double *matrix, double *values, double *vectors);

/* Eigenvalues by falling real part. Row i of `vectors`, which may be NULL, is the unit eigenvector of value i. */
bool sx_matrix_eigen(int n, const double *matrix, double complex *values, double complex *vectors);

/* Solves A'P + PA = -I. False unless every eigenvalue of A has a negative real part. */
bool sx_matrix_lyapunov(int n, const double *a, double *p);
