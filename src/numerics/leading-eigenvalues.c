#include "numerics/leading-eigenvalues.h"

#include "numerics/matrix.h"
#include "numerics/vector.h"

#include <glib.h>

/* Sweeps part sizes that differ by about 10^3 or more. A block of the remaining rotation below this has died away. */
enum { SWEEPS = 4 };
#define PARTED 1e-10

#define LARGEST_LOGARITHM 690

/* An image that keeps less than this share after the earlier ones are taken out of it brings nothing new. */
#define SPANNED 1e-13

/* Makes the first vector unlike any eigenvector. */
#define GOLDEN_SHARE 0.6180339887

static int compare_sizes(const void *first, const void *second)
{
    const double complex a = *(const double complex *)first, b = *(const double complex *)second;
    return cabs(a) != cabs(b) ? sx_sign(cabs(b) - cabs(a)) : sx_sign(cimag(b) - cimag(a));
}

/*
 * Takes the earlier rows out of row k, twice over, and gives it length 1. What it held of each, and then its length, go
 * to `shares` with a stride.
 */
static void orthonormalise(double *rows, int size, int k, double *shares, int stride)
{
    double *row = rows + k * size;
    for (int pass = 0; pass < 2; pass++)
        for (int j = 0; j < k; j++) {
            const double share = sx_dot(row, rows + j * size, size);
            shares[j * stride] = (pass ? shares[j * stride] : 0) + share;
            for (int i = 0; i < size; i++)
                row[i] -= share * rows[j * size + i];
        }
    const double length = sqrt(sx_dot(row, row, size));
    shares[k * stride] = length;
    for (int i = 0; i < size && length > 0; i++)
        row[i] /= length;
}

/* Takes a basis, a vector to a row, through every factor, and keeps the triangles that this leaves. */
static void sweep(int n, int count, const double *factors, double *basis, double *triangles, double *images)
{
    for (int f = 0; f < count; f++) {
        for (int k = 0; k < n; k++) {
            for (int i = 0; i < n; i++)
                images[k * n + i] = sx_dot(factors + (f * n + i) * n, basis + k * n, n);
            orthonormalise(images, n, k, triangles + f * n * n + k, n);
        }
        sx_copy(basis, images, n * n);
    }
}

/* `block` times the part of a matrix from row and column `first` on, from the left. */
static void multiply(const double *matrix, int n, int first, int size, double *block, double *scratch)
{
    for (int i = 0; i < size; i++)
        for (int j = 0; j < size; j++) {
            scratch[i * size + j] = 0;
            for (int k = 0; k < size; k++)
                scratch[i * size + j] += matrix[(first + i) * n + first + k] * block[k * size + j];
        }
    sx_copy(block, scratch, size * size);
}

static bool find_in_block(int n, int count, const double *matrices, int first, int size, double complex *values)
{
    g_autofree double *block = g_new0(double, (size_t)(2 * size * size));
    for (int i = 0; i < size; i++)
        block[i * size + i] = 1;
    double logarithm = 0;
    for (int f = 0; f < count; f++) {
        multiply(matrices + f * n * n, n, first, size, block, block + size * size);
        const double norm = sqrt(sx_dot(block, block, size * size));
        logarithm += log(norm);
        for (int k = 0; k < size * size && norm > 0; k++)
            block[k] /= norm;
    }
    if (size == 1)
        values[0] = block[0];
    else if (!sx_matrix_eigen(size, block, values, NULL))
        return false;
    for (int k = 0; k < size; k++)
        values[k] *= exp(CLAMP(logarithm, -LARGEST_LOGARITHM, LARGEST_LOGARITHM));
    return !isnan(logarithm);
}

static bool is_parted_at(const double *rotation, int n, int place)
{
    for (int i = place; i < n; i++)
        for (int j = 0; j < place; j++)
            if (fabs(rotation[i * n + j]) > PARTED)
                return false;
    return true;
}

bool sx_product_eigenvalues(int n, int count, const double *factors, double complex *values)
{
    g_autofree double *triangles = g_new0(double, (size_t)((count + 4) * n * n));
    double *rotation = triangles + count * n * n, *basis = rotation + n * n, *start = basis + n * n,
           *scratch = start + n * n;
    for (int k = 0; k < n; k++) {
        for (int i = 0; i < n; i++)
            basis[k * n + i] = i == k ? n : fmod(GOLDEN_SHARE * (1 + k * n + i), 1);
        orthonormalise(basis, n, k, scratch, 1);
    }
    for (int round = 0; round < SWEEPS; round++) {
        sx_copy(start, basis, n * n);
        sweep(n, count, factors, basis, triangles, scratch);
    }
    for (int k = 0; k < n * n; k++)
        rotation[k] = sx_dot(start + k / n * n, basis + k % n * n, n);
    for (int first = 0, place = 1; place <= n; place++) {
        if (!is_parted_at(rotation, n, place))
            continue;
        if (!find_in_block(n, count + 1, triangles, first, place - first, values + first))
            return false;
        first = place;
    }
    qsort(values, (size_t)n, sizeof *values, compare_sizes);
    return true;
}

int sx_operator_eigenvalues(SxOperator *apply, void *data, int size, int most, double complex *values)
{
    g_autofree double *basis = g_new(double, (size_t)((most + 1) * size)),
                      *shares = g_new0(double, (size_t)((most + 1) * most));
    for (int i = 0; i < size; i++)
        basis[i] = fmod(GOLDEN_SHARE * (i + 1) * (i + 1), 1);
    orthonormalise(basis, size, 0, shares, 1);
    int count = 0;
    bool spanned = false;
    while (count < MIN(most, size) && !spanned) {
        double *image = basis + (count + 1) * size;
        apply(basis + count * size, image, data);
        const double length = sqrt(sx_dot(image, image, size));
        orthonormalise(basis, size, count + 1, shares + count, most);
        spanned = !(shares[(count + 1) * most + count] > SPANNED * length);
        count++;
    }
    for (int k = 0; k < count * count; k++)
        shares[k] = shares[k / count * most + k % count];
    if (!sx_matrix_eigen(count, shares, values, NULL))
        return 0;
    qsort(values, (size_t)count, sizeof *values, compare_sizes);
    return count;
}
