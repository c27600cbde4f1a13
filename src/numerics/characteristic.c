#include "numerics/characteristic.h"

#include "base/limits.h"
#include "base/work.h"
#include "numerics/matrix.h"
#include "numerics/vector.h"

#include <glib.h>

/* A stand-in for zero as a divisor, and the size at which a matrix has overflowed rather than become singular. */
#define TINY_NORM 1e-300
#define OVERFLOWED 1e100

/* Of the bound on the roots: how far from a root inverse iteration works, and the line of counting is from the axis. */
#define BESIDE_ROOT 1e-11
#define BESIDE_AXIS 1e-13

/* Of the same: a root this near the axis leaves the stability undecided. */
#define NEUTRAL_ROOT 1e-11

/*
 * A step along the axis is this share of the way to the nearest root, by Newton's estimate, and turns no delayed term
 * by more than so many radians. It is halved if the determinant turns by more than the last.
 */
#define SHARE_OF_WAY 0.6
#define MOST_DELAY_TURN 0.7
#define MOST_TURN 1.3
enum { MOST_AXIS_STEPS = 100000 };

/* Radians in the longest delay, below which a bound on the roots is not worth tightening. */
enum { TIGHT_ENOUGH = 40 };

void sx_characteristic_matrix(const SxLinearDelays *self, double complex root, double complex *matrix,
                              double complex *slope)
{
    const int n = self->dimension;
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) {
            matrix[i * n + j] = (i == j ? root : 0) - sx_linear_entry(self, i, j);
            if (slope)
                slope[i * n + j] = i == j;
        }
    for (int k = 0; k < self->delay_count; k++) {
        const double complex factor = cexp(-root * self->lags[k]);
        for (int i = 0; i < n; i++) {
            const double entry = sx_linear_entry(self, i, n + k);
            const double complex term = entry == 0 ? 0 : entry * factor;
            matrix[i * n + self->sources[k]] -= term;
            if (slope)
                slope[i * n + self->sources[k]] += self->lags[k] * term;
        }
    }
}

static double size_of(double complex value)
{
    return fabs(creal(value)) + fabs(cimag(value));
}

/* Without the library's care for infinities, which takes most of the time. */
static double complex reciprocal_of(double complex value)
{
    const double size = size_of(value), real = creal(value) / size, imaginary = cimag(value) / size;
    return sx_complex(real, -imaginary) / (size * (real * real + imaginary * imaginary));
}

static void swap_rows(double complex *matrix, int n, int a, int b)
{
    for (int j = 0; matrix && j < n; j++) {
        const double complex kept = matrix[a * n + j];
        matrix[a * n + j] = matrix[b * n + j];
        matrix[b * n + j] = kept;
    }
}

/*
 * Returns the determinant over a power of `rate`. With a `slope` it differentiates the elimination too, and `growth` is
 * the determinant's derivative over itself.
 */
static double complex eliminate(int n, double complex *matrix, double complex *slope, double rate,
                                double complex *growth)
{
    enum { WORK_OF_CALL = 60 };
    sx_work_add(WORK_OF_CALL + 2 * (int64_t)n * n * n);
    double complex determinant = 1;
    *growth = 0;
    for (int k = 0; k < n; k++) {
        int best = k;
        for (int i = k + 1; i < n; i++)
            if (size_of(matrix[i * n + k]) > size_of(matrix[best * n + k]))
                best = i;
        swap_rows(matrix, n, k, best);
        swap_rows(slope, n, k, best);
        if (matrix[k * n + k] == 0) {
            *growth = INFINITY;
            return 0;
        }
        determinant *= matrix[k * n + k] / (best == k ? rate : -rate);
        const double complex reciprocal = reciprocal_of(matrix[k * n + k]);
        *growth += slope ? slope[k * n + k] * reciprocal : 0;
        for (int i = k + 1; i < n; i++) {
            const double complex factor = matrix[i * n + k] * reciprocal,
                                 change = slope ? (slope[i * n + k] - factor * slope[k * n + k]) * reciprocal : 0;
            for (int j = k + 1; j < n; j++) {
                matrix[i * n + j] -= factor * matrix[k * n + j];
                if (slope)
                    slope[i * n + j] -= factor * slope[k * n + j] + change * matrix[k * n + j];
            }
        }
    }
    return determinant;
}

double complex sx_characteristic_determinant(const SxLinearDelays *self, double complex root, double rate)
{
    g_autofree double complex *matrix = g_new(double complex, (size_t)(self->dimension * self->dimension));
    double complex growth = 0;
    sx_characteristic_matrix(self, root, matrix, NULL);
    return eliminate(self->dimension, matrix, NULL, rate, &growth);
}

/* `room` holds two matrices. */
static double complex step_from(const SxLinearDelays *self, double complex root, double rate, double complex *room,
                                double complex *determinant)
{
    double complex *slope = room + self->dimension * self->dimension, growth = 0;
    sx_characteristic_matrix(self, root, room, slope);
    if (!(size_of(slope[0]) < OVERFLOWED))
        return NAN;
    *determinant = eliminate(self->dimension, room, slope, rate, &growth);
    return isinf(creal(growth)) ? 0 : reciprocal_of(growth);
}

double complex sx_characteristic_step(const SxLinearDelays *self, double complex root)
{
    g_autofree double complex *room = g_new0(double complex, (size_t)(2 * self->dimension * self->dimension));
    double complex determinant = 0;
    return step_from(self, root, 1, room, &determinant);
}

/*
 * Bounds the Perron root of |A| + |B| by the norm of a power. With a `size` above 0, a variable's own decay is left
 * out, and its row is divided by the least that λ plus that decay can be for a root of that size in the right
 * half-plane.
 */
static double perron_bound(const SxLinearDelays *self, double size)
{
    enum { POWER = 16 };
    const int n = self->dimension;
    double vector[SX_MAX_VARIABLES], logarithm = 0;
    for (int i = 0; i < n; i++)
        vector[i] = 1;
    for (int round = 0; round < POWER; round++) {
        double image[SX_MAX_VARIABLES] = {0}, norm = TINY_NORM;
        for (int i = 0; i < n; i++) {
            const double decay = size > 0 ? fmax(-sx_linear_entry(self, i, i), 0) : 0;
            for (int j = 0; j < n + self->delay_count; j++)
                if (j != i || decay == 0)
                    image[i] += fabs(sx_linear_entry(self, i, j)) * vector[j < n ? j : self->sources[j - n]];
            if (size > 0)
                image[i] /= hypot(size, decay);
            norm = fmax(norm, image[i]);
        }
        for (int i = 0; i < n; i++)
            vector[i] = image[i] / norm;
        logarithm += log(norm);
    }
    return exp(logarithm / POWER);
}

double sx_characteristic_bound(const SxLinearDelays *self)
{
    return perron_bound(self, 0);
}

static double longest_lag(const SxLinearDelays *self)
{
    double longest = 0;
    for (int k = 0; k < self->delay_count; k++)
        longest = fmax(longest, self->lags[k]);
    return longest;
}

double sx_characteristic_tight_bound(const SxLinearDelays *self)
{
    const double lag = longest_lag(self);
    double bound = sx_characteristic_bound(self);
    while (isfinite(bound) && bound * lag > TIGHT_ENOUGH && perron_bound(self, bound / 2) < 1)
        bound /= 2;
    return bound;
}

bool sx_characteristic_is_off_axis(const SxLinearDelays *self, double complex root)
{
    return fabs(creal(root)) > NEUTRAL_ROOT * sx_characteristic_bound(self);
}

static void take_largest_line(const double complex *inverse, int n, int along, int across, double complex *vector)
{
    int best = 0;
    for (int k = 1; k < n * n; k++)
        if (cabs(inverse[k]) > cabs(inverse[best]))
            best = k;
    const int line = best / across % n;
    for (int i = 0; i < n; i++)
        vector[i] = inverse[i * along + line * across] / inverse[best];
}

/* Beside a simple root, the inverse is all but the product of the two. */
bool sx_characteristic_modes(const SxLinearDelays *self, double complex root, double complex *right,
                             double complex *left)
{
    const int n = self->dimension;
    g_autofree double complex *inverse = g_new(double complex, (size_t)(n * n));
    sx_characteristic_matrix(self, root + BESIDE_ROOT * (cabs(root) + sx_characteristic_bound(self)) + 1 / OVERFLOWED,
                             inverse, NULL);
    if (!sx_matrix_invert_complex(n, inverse))
        return false;
    take_largest_line(inverse, n, n, 1, right);
    if (left)
        take_largest_line(inverse, n, 1, n, left);
    return true;
}

/* Far enough up the axis, the matrix is so near to λ that its determinant is within a quarter turn of that power. */
int sx_characteristic_count(const SxLinearDelays *self, double complex *nearest)
{
    const int n = self->dimension;
    const double bound = sx_characteristic_bound(self) + 1 / OVERFLOWED, shift = BESIDE_AXIS * bound;
    const double memory = longest_lag(self), tight = sx_characteristic_tight_bound(self) + 1 / OVERFLOWED;
    g_autofree double complex *room = g_new0(double complex, (size_t)(2 * n * n));
    double complex determinant = 0, next = 0, way = step_from(self, shift, bound, room, &determinant);
    double height = 0, angle = 0, least = INFINITY, longest = INFINITY;
    for (int steps = 0; height <= (n + 1) * bound; steps++) {
        if (steps == MOST_AXIS_STEPS || !isfinite(size_of(determinant)) || determinant == 0)
            return -1;
        if (cabs(way) < least) {
            least = cabs(way);
            *nearest = sx_complex(shift, height) - way;
        }
        const double reach = height > 2 * tight ? height / (2 * n) : MOST_DELAY_TURN / fmax(memory, 1 / tight);
        const double step = fmin(fmin(SHARE_OF_WAY * cabs(way), reach), longest);
        const double complex next_way = step_from(self, sx_complex(shift, height + step), bound + height, room, &next);
        const double turn = carg(next * conj(determinant / size_of(determinant)));
        longest = fabs(turn) < MOST_TURN ? 4 * step : step / 2;
        if (!(fabs(turn) < MOST_TURN))
            continue;
        height += step;
        angle += turn;
        determinant = next;
        way = next_way;
    }
    return (int)lround(0.5 * n - angle / G_PI);
}
