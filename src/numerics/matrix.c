#include "numerics/matrix.h"

#include "base/limits.h"
#include "base/work.h"
#include "numerics/vector.h"

#include <glib.h>
#include <gsl/gsl_blas.h>
#include <gsl/gsl_eigen.h>
#include <gsl/gsl_linalg.h>

#define SQUARE(data) gsl_matrix_view_array(data, (size_t)n, (size_t)n)
#define VECTOR(data) gsl_vector_view_array(data, (size_t)n)

/* A pivot below this share of the largest entry counts as zero. */
#define RANK_TOLERANCE 1e-11

/* Smith's series is summed until its ratio is below this. Rates over 2^45 apart get no Lyapunov function. */
#define SERIES_END 1e-8
enum { MOST_DOUBLINGS = 45 };

G_DEFINE_AUTOPTR_CLEANUP_FUNC(gsl_permutation, gsl_permutation_free)

/* A factorisation by GSL counts as 1. */
static void count_work(int n, int factorisations)
{
    enum { WORK_OF_CALL = 150, WORK_OF_ENTRY = 8 };
    sx_work_add(factorisations * (WORK_OF_CALL + (int64_t)n * n * (WORK_OF_ENTRY + n / 2)));
}

static double *copy_square(int n, const double *matrix)
{
    return g_memdup2(matrix, (size_t)(n * n) * sizeof *matrix);
}

/* Divides by the power of two that brings the largest entry to about 1, which is exact. Returns its exponent. */
static int normalise(int n, double *matrix)
{
    double largest = 0;
    for (int k = 0; k < n * n; k++)
        largest = fmax(largest, fabs(matrix[k]));
    int exponent = 0;
    frexp(largest, &exponent);
    for (int k = 0; k < n * n; k++)
        matrix[k] = ldexp(matrix[k], -exponent);
    return exponent;
}

bool sx_matrix_invert(int n, const double *matrix, double *inverse)
{
    if (n == 2) { /* by far the commonest, in the inner loop of the proofs */
        const double a = matrix[0], b = matrix[1], c = matrix[2], d = matrix[3], determinant = a * d - b * c;
        sx_copy(inverse, (double[]){d / determinant, -b / determinant, -c / determinant, a / determinant}, 4);
        return sx_all_finite(inverse, 4);
    }
    count_work(n, 3);
    memmove(inverse, matrix, (size_t)(n * n) * sizeof *matrix);
    g_autoptr(gsl_permutation) order = gsl_permutation_alloc((size_t)n);
    gsl_matrix_view view = SQUARE(inverse);
    int sign;
    return gsl_linalg_LU_decomp(&view.matrix, order, &sign) == GSL_SUCCESS &&
           gsl_linalg_LU_invx(&view.matrix, order) == GSL_SUCCESS && sx_all_finite(inverse, n * n);
}

bool sx_matrix_invert_complex(int n, double complex *matrix)
{
    count_work(n, 8);
    g_autoptr(gsl_permutation) order = gsl_permutation_alloc((size_t)n);
    gsl_matrix_complex_view view = gsl_matrix_complex_view_array((double *)matrix, (size_t)n, (size_t)n);
    int sign;
    return gsl_linalg_complex_LU_decomp(&view.matrix, order, &sign) == GSL_SUCCESS &&
           gsl_linalg_complex_LU_invx(&view.matrix, order) == GSL_SUCCESS && sx_all_finite((double *)matrix, 2 * n * n);
}

bool sx_matrix_solve(int n, double *matrix, double *vector)
{
    count_work(n, 1);
    g_autoptr(gsl_permutation) order = gsl_permutation_alloc((size_t)n);
    gsl_matrix_view a = SQUARE(matrix);
    gsl_vector_view b = VECTOR(vector);
    int sign;
    return gsl_linalg_LU_decomp(&a.matrix, order, &sign) == GSL_SUCCESS &&
           gsl_linalg_LU_svx(&a.matrix, order, &b.vector) == GSL_SUCCESS && sx_all_finite(vector, n);
}

bool sx_matrix_solve_complex(int n, double complex *matrix, double complex *vector)
{
    count_work(n, 3);
    g_autoptr(gsl_permutation) order = gsl_permutation_alloc((size_t)n);
    gsl_matrix_complex_view a = gsl_matrix_complex_view_array((double *)matrix, (size_t)n, (size_t)n);
    gsl_vector_complex_view b = gsl_vector_complex_view_array((double *)vector, (size_t)n);
    int sign;
    return gsl_linalg_complex_LU_decomp(&a.matrix, order, &sign) == GSL_SUCCESS &&
           gsl_linalg_complex_LU_svx(&a.matrix, order, &b.vector) == GSL_SUCCESS &&
           sx_all_finite((double *)vector, 2 * n);
}

bool sx_matrix_solve_shortest(int n, double *matrix, double *vector)
{
    if (!sx_all_finite(matrix, n * n))
        return false;
    count_work(n, 4);
    const int exponent = normalise(n, matrix); /* GSL takes the tolerance as absolute */
    g_autofree double *scratch = g_new0(double, 4 * (size_t)n);
    g_autoptr(gsl_permutation) order = gsl_permutation_alloc((size_t)n);
    gsl_matrix_view a = SQUARE(matrix);
    gsl_vector_view b = VECTOR(vector), left = VECTOR(scratch), right = VECTOR(scratch + n),
                    work = VECTOR(scratch + 2 * n), x = VECTOR(scratch + 3 * n);
    size_t rank = 0;
    if (gsl_linalg_COD_decomp_e(&a.matrix, &left.vector, &right.vector, order, RANK_TOLERANCE, &rank, &work.vector) !=
            GSL_SUCCESS ||
        rank == 0 ||
        gsl_linalg_COD_lssolve(&a.matrix, &left.vector, &right.vector, order, rank, &b.vector, &x.vector,
                               &work.vector) != GSL_SUCCESS)
        return false;
    for (int i = 0; i < n; i++)
        vector[i] = ldexp(x.vector.data[i], -exponent);
    return sx_all_finite(vector, n);
}

bool sx_matrix_singular(int n, const double *matrix, double *values, double *vectors)
{
    count_work(n, 20);
    g_autofree double *copy = copy_square(n, matrix), *scratch = g_new(double, (size_t)n);
    gsl_matrix_view a = SQUARE(copy), v = SQUARE(vectors);
    gsl_vector_view s = VECTOR(values), work = VECTOR(scratch);
    return sx_all_finite(matrix, n * n) &&
           gsl_linalg_SV_decomp(&a.matrix, &v.matrix, &s.vector, &work.vector) == GSL_SUCCESS &&
           gsl_matrix_transpose(&v.matrix) == GSL_SUCCESS;
}

static bool comes_before(double complex a, double complex b)
{
    return creal(a) != creal(b) ? creal(a) > creal(b) : cimag(a) > cimag(b);
}

bool sx_matrix_eigen(int n, const double *matrix, double complex *values, double complex *vectors)
{
    if (!sx_all_finite(matrix, n * n))
        return false;
    g_autofree double *copy = copy_square(n, matrix);
    count_work(n, 20);
    const int exponent = normalise(n, copy); /* GSL's balancing never ends once a sum of entries overflows */
    gsl_matrix_view a = SQUARE(copy);
    gsl_vector_complex_view found = gsl_vector_complex_view_array((double *)values, (size_t)n);
    gsl_matrix_complex_view rows = {0};
    int status;
    if (vectors) {
        rows = gsl_matrix_complex_view_array((double *)vectors, (size_t)n, (size_t)n);
        gsl_eigen_nonsymmv_workspace *workspace = gsl_eigen_nonsymmv_alloc((size_t)n);
        gsl_eigen_nonsymmv_params(1, workspace);
        status = gsl_eigen_nonsymmv(&a.matrix, &found.vector, &rows.matrix, workspace);
        gsl_eigen_nonsymmv_free(workspace);
        gsl_matrix_complex_transpose(&rows.matrix);
    } else {
        gsl_eigen_nonsymm_workspace *workspace = gsl_eigen_nonsymm_alloc((size_t)n);
        gsl_eigen_nonsymm_params(0, 1, workspace);
        status = gsl_eigen_nonsymm(&a.matrix, &found.vector, workspace);
        gsl_eigen_nonsymm_free(workspace);
    }
    if (status != GSL_SUCCESS)
        return false;
    for (int i = 0; i < n; i++)
        values[i] = sx_complex(ldexp(creal(values[i]), exponent), ldexp(cimag(values[i]), exponent));
    for (size_t i = 0; i < (size_t)n; i++) {
        size_t first = i;
        for (size_t j = i + 1; j < (size_t)n; j++)
            first = comes_before(values[j], values[first]) ? j : first;
        gsl_vector_complex_swap_elements(&found.vector, i, first);
        if (vectors)
            gsl_matrix_complex_swap_rows(&rows.matrix, i, first);
    }
    return sx_all_finite((const double *)values, 2 * n);
}

/* Smith's method: Cayley's transform turns the equation into a series, whose length doubles in each round. */
bool sx_matrix_lyapunov(int n, const double *a, double *p)
{
    g_autofree double complex *values = g_new(double complex, (size_t)n);
    if (!sx_matrix_eigen(n, a, values, NULL) || creal(values[0]) >= 0)
        return false;
    const double step = 1 / (sqrt(cabs(values[0])) * sqrt(cabs(values[n - 1])));
    g_autofree double *map = copy_square(n, a), *scratch = copy_square(n, a);
    gsl_matrix_view m = SQUARE(map), work = SQUARE(scratch), sum = SQUARE(p);
    gsl_matrix_scale(&m.matrix, -step);
    gsl_matrix_add_diagonal(&m.matrix, 1);
    if (!sx_matrix_invert(n, map, map))
        return false;
    gsl_blas_dgemm(CblasTrans, CblasNoTrans, 2 * step, &m.matrix, &m.matrix, 0, &sum.matrix);
    gsl_matrix_scale(&m.matrix, 2);
    gsl_matrix_add_diagonal(&m.matrix, -1);
    for (int round = 0; round < MOST_DOUBLINGS; round++) {
        gsl_blas_dgemm(CblasNoTrans, CblasNoTrans, 1, &sum.matrix, &m.matrix, 0, &work.matrix);
        gsl_blas_dgemm(CblasTrans, CblasNoTrans, 1, &m.matrix, &work.matrix, 1, &sum.matrix);
        gsl_blas_dgemm(CblasNoTrans, CblasNoTrans, 1, &m.matrix, &m.matrix, 0, &work.matrix);
        gsl_matrix_memcpy(&m.matrix, &work.matrix);
        if (gsl_matrix_norm1(&m.matrix) < SERIES_END)
            return sx_all_finite(p, n * n);
    }
    return false;
}

void sx_matrix_set_identity(int n, double *matrix)
{
    for (int k = 0; k < n * n; k++)
        matrix[k] = k % n == k / n ? 1 : 0;
}

void sx_matrix_apply(int n, const double *factor, double *matrix)
{
    for (int j = 0; j < n; j++) {
        double column[SX_MAX_VARIABLES];
        for (int i = 0; i < n; i++)
            column[i] = matrix[i * n + j];
        for (int i = 0; i < n; i++)
            matrix[i * n + j] = sx_dot(factor + i * n, column, n);
    }
}

static int compare_moduli(const void *a, const void *b)
{
    const double complex left = *(const double complex *)a, right = *(const double complex *)b;
    return cabs(right) != cabs(left) ? sx_sign(cabs(right) - cabs(left)) : sx_sign(cimag(right) - cimag(left));
}

void sx_sort_by_modulus(double complex *values, int count)
{
    qsort(values, (size_t)count, sizeof *values, compare_moduli);
}

void sx_matrix_exponential(int n, const double *matrix, double *result)
{
    count_work(n, 20);
    const gsl_matrix_const_view given = gsl_matrix_const_view_array(matrix, (size_t)n, (size_t)n);
    gsl_matrix_view power = gsl_matrix_view_array(result, (size_t)n, (size_t)n);
    if (!sx_all_finite(matrix, n * n) ||
        gsl_linalg_exponential_ss(&given.matrix, &power.matrix, GSL_PREC_SINGLE) != GSL_SUCCESS)
        sx_fill(result, NAN, n * n);
}
