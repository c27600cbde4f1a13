#include "numerics/delay-spectrum.h"

#include "base/limits.h"
#include "numerics/matrix.h"
#include "numerics/vector.h"

#include <math.h>

/*
 * The nodes wanted are LEAST_NODES, and NODES_PER_RADIAN for each radian that the largest possible unstable root turns
 * in the longest delay. If the largest matrix falls short of that by more than SPARE_NODES, roots may be missing.
 */
enum { LEAST_NODES = 18, SPARE_NODES = 10, FEWEST_NODES = 4, LARGEST_MATRIX = 360 };
#define NODES_PER_RADIAN 0.7

/* Eigenvalues of the collocation beyond this many times its nodes belong to it, not to the equation. */
#define SPURIOUS_BEYOND 1.5

enum { STABLE_ROOTS = 8, NEWTON_STEPS = 60 };

/* The rest are shares of a root's size plus the bound on all of them. */

/* Newton's method aims at the first and settles for the second, which is all that a double root allows. */
#define EXACT_STEP 1e-14
#define ROUGH_STEP 1e-6

/* A guess this near its root was well resolved. Of the others, two roots closer than SAME_ROOT are taken for one. */
#define CLOSE_GUESS 1e-5
#define SAME_ROOT 1e-6

/* Smaller parts are rounding, so a root this near the axis leaves stability undecided. */
#define ZERO_REAL_PART 1e-13
#define ZERO_IMAGINARY_PART 1e-7

/* A stand-in for zero as a divisor. */
#define TINY_GAP 1e-200

/* Node j of 0 to `last`, as a share of the longest delay into the past, and its barycentric weight. */
static double node(int j, int last)
{
    return 0.5 - 0.5 * cos(G_PI * j / last);
}

static double weight(int j, int last)
{
    return (j % 2 ? -1 : 1) * (j == 0 || j == last ? 0.5 : 1);
}

static void lagrange_basis(double at, int last, double *basis)
{
    double sum = 0;
    for (int j = 0; j <= last; j++) {
        const double gap = at - node(j, last);
        basis[j] = weight(j, last) / (fabs(gap) > TINY_GAP ? gap : TINY_GAP);
        sum += basis[j];
    }
    for (int j = 0; j <= last; j++)
        basis[j] /= sum;
}

/* The unknowns are the present state, then the past of each delayed variable. Time is in longest delays. */
static double *collocate(const SxLinearDelays *self, const int *slots, int size, int last, double longest)
{
    const int n = self->dimension;
    double *matrix = g_new0(double, (size_t)(size * size));
    g_autofree double *basis = g_new0(double, (size_t)last + 1);
    for (int i = 0; i < n * n; i++)
        matrix[i / n * size + i % n] = longest * sx_linear_entry(self, i / n, i % n);
    for (int k = 0; k < self->delay_count; k++) {
        const int source = self->sources[k];
        lagrange_basis(self->lags[k] / longest, last, basis);
        for (int i = 0; i < n; i++)
            for (int j = 0; j <= last; j++)
                matrix[i * size + (j ? slots[source] + j : source)] +=
                    longest * sx_linear_entry(self, i, n + k) * basis[j];
    }
    for (int source = 0; source < n; source++)
        for (int j = 1; slots[source] >= 0 && j <= last; j++) {
            double *row = matrix + (slots[source] + j) * size;
            for (int l = 0; l <= last; l++) {
                const double slope = l == j ? 0 : weight(l, last) / weight(j, last) / (node(l, last) - node(j, last));
                row[l ? slots[source] + l : source] += slope;
                row[slots[source] + j] -= slope;
            }
        }
    return matrix;
}

/* NaN if it does not converge. A multiple root converges only as far as the square root of the rounding error. */
static double complex correct(const SxLinearDelays *self, double complex root, double rate)
{
    double step = INFINITY;
    for (int round = 0; round < NEWTON_STEPS && step > EXACT_STEP * (cabs(root) + rate); round++) {
        const double complex change = sx_characteristic_step(self, root);
        if (!(cabs(change) < step) && step < ROUGH_STEP * (cabs(root) + rate))
            return root;
        root -= change;
        step = cabs(change);
    }
    return step < ROUGH_STEP * (cabs(root) + rate) ? root : (double)NAN;
}

static int compare_roots(gconstpointer first, gconstpointer second)
{
    const double complex a = *(const double complex *)first, b = *(const double complex *)second;
    return creal(a) != creal(b) ? sx_sign(creal(b) - creal(a)) : sx_sign(cimag(b) - cimag(a));
}

/* A guess that had far to go counts only if it found a new root; close guesses may share a multiple one. */
static void add_root(GArray *roots, double complex guess, double complex root, double rate)
{
    const double size = cabs(root) + rate;
    for (guint k = 0; k < roots->len && cabs(guess - root) > CLOSE_GUESS * size; k++)
        if (cabs(g_array_index(roots, double complex, k) - root) < SAME_ROOT * size)
            return;
    const double real = fabs(creal(root)) > ZERO_REAL_PART * size ? creal(root) : 0,
                 imaginary = fabs(cimag(root)) > ZERO_IMAGINARY_PART * size ? fabs(cimag(root)) : 0;
    g_array_append_vals(roots, (double complex[]){sx_complex(real, imaginary), sx_complex(real, -imaginary)},
                        imaginary > 0 || (cimag(guess) > 0 && cabs(guess - root) < CLOSE_GUESS * size) ? 2 : 1);
}

GArray *sx_delay_spectrum(const SxLinearDelays *system, bool *resolved)
{
    const int n = system->dimension;
    int slots[SX_MAX_VARIABLES], delayed = 0;
    double longest = 0;
    for (int i = 0; i < n; i++)
        slots[i] = -1;
    for (int k = 0; k < system->delay_count; k++) {
        longest = fmax(longest, system->lags[k]);
        if (slots[system->sources[k]] < 0)
            slots[system->sources[k]] = delayed++;
    }
    const double rate = sx_characteristic_tight_bound(system), wanted = LEAST_NODES + NODES_PER_RADIAN * rate * longest;
    const int last = (int)fmax(FEWEST_NODES, fmin(wanted, (double)(LARGEST_MATRIX - n) / MAX(delayed, 1))),
              size = n + delayed * last;
    *resolved = last + SPARE_NODES >= wanted;
    for (int i = 0; i < n; i++)
        slots[i] = slots[i] < 0 ? -1 : n - 1 + slots[i] * last;
    g_autofree double *matrix = collocate(system, slots, size, last, longest);
    g_autofree double complex *guesses = g_new0(double complex, (size_t)size);
    GArray *roots = g_array_new(FALSE, FALSE, sizeof(double complex));
    *resolved &= sx_matrix_eigen(size, matrix, guesses, NULL);
    /* The well-resolved guesses go first, so that a poor one cannot take another's root. */
    for (int rough = 0, stable = 0; rough < 2; rough++)
        for (int k = 0; k < size && stable < 2 * STABLE_ROOTS; k++) {
            const double complex guess = guesses[k] / longest;
            if (cimag(guess) < 0 || cabs(guesses[k]) > SPURIOUS_BEYOND * last)
                continue;
            const double complex root = correct(system, guess, rate);
            if (isnan(cabs(root)) || (cabs(guess - root) > CLOSE_GUESS * (cabs(root) + rate)) != rough)
                continue;
            add_root(roots, guess, root, rate);
            stable += creal(root) < 0 ? 1 + (cimag(guess) > 0) : 0;
        }
    g_array_sort(roots, compare_roots);
    guint kept = 0;
    for (int stable = 0;
         kept < roots->len && (stable < STABLE_ROOTS || cimag(g_array_index(roots, double complex, kept)) < 0); kept++)
        stable += creal(g_array_index(roots, double complex, kept)) < 0;
    return g_array_set_size(roots, kept);
}
