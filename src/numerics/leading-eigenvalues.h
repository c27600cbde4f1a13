/* Eigenvalues of matrices that are not written out, largest in size first. */
#pragma once

#include <complex.h>
#include <stdbool.h>

/*
 * Of the product of `count` square matrices, the first of which acts first. Orthogonal iteration through the factors
 * parts eigenvalues of different sizes, so that small ones survive beside huge ones. Sizes are kept within 10^±300.
 */
bool sx_product_eigenvalues(int n, int count, const double *factors, double complex *values);

typedef void SxOperator(const double *vector, double *image, void *data);

/*
 * Arnoldi's estimates from up to `most` images, of which the large ones are good if the rest fall off quickly. Returns
 * how many there are, or 0.
 */
int sx_operator_eigenvalues(SxOperator *apply, void *data, int size, int most, double complex *values);
