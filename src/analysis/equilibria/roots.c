#include "analysis/equilibria/roots.h"

#include "numerics/matrix.h"

#include <float.h>

/* Lengths are in sides of the box. */

/* Newton's method gives up after so many steps, or so many in a row that are no shorter. No step is longer than this.
 */
enum { MAX_NEWTON_STEPS = 200, MOST_IDLE_STEPS = 8 };
#define LONGEST_STEP 0.5

/* A part this small is not divided but left in doubt, so roots closer than this cannot be proved apart. */
#define SMALLEST_PART 1e-12

/* Just off the middle, which roots favour. */
#define CUT_AT 0.4921875

/* A part is tested with a margin, in shares of that side and of its longest. More would only fail more tests. */
#define MARGIN_OF_SIDE 0.03
#define MARGIN_OF_SIZE 0.01

/* A proved root's enclosure is shrunk while it shrinks at all; below NARROW only while it halves, down to NARROWEST. */
#define NARROW 1e-9
#define NARROWEST 1e-30

/*
 * A point is a zero if every expression may vanish within this radius. An expression that only comes that near to
 * zero passes too. Newton's method stops at a step well inside it.
 */
#define ZERO_RADIUS 1e-13
#define LAST_STEP (0.01 * ZERO_RADIUS)

/* The box in which a zero that was approached is tried for a proof. One with a neighbour inside it gets none. */
#define PROOF_RADIUS 1e-9
#define PROOF_ROUNDING (1e3 * DBL_EPSILON)

/* The cube root of the rounding error: how well a triple root can be placed. One of higher order may be further off. */
#define UNPROVED_ERROR 1e-5

/*
 * Zeros form a continuum if the Jacobian has a singular value below FLAT, and along that direction there are zeros at
 * both distances, give or take the two factors. A shorter curve is taken for a point, and a root of very high order
 * for a curve.
 */
#define FLAT 1e-5
#define FAR_NEIGHBOUR 0.01
#define NEAR_NEIGHBOUR 0.003
#define LEAST_OF_DISTANCE 0.6
#define MOST_OF_DISTANCE 1.5

struct SxRootFinder {
    const SxFlow *flow;
    int n;
    SxBox box;
    double scale[SX_MAX_VARIABLES];
    SxEnclosure *values[SX_MAX_VARIABLES], *slopes[SX_MAX_VARIABLES];
    SxScalar *points[SX_MAX_VARIABLES];
    SxInterval *rows; /* for each expression, its value and gradient */
    double *matrix;
};

typedef enum { PART_EMPTY, PART_ONE_ROOT, PART_IN_DOUBT } Verdict;

SxRootFinder *sx_root_finder_new(const SxFlow *flow, const SxBox *box, const SxZeroSet *const *expressions)
{
    SxRootFinder *self = g_new0(SxRootFinder, 1);
    const int n = self->n = flow->dimension;
    self->flow = flow;
    self->box = *box;
    for (int i = 0; i < n; i++) {
        self->scale[i] = sx_range_span(box->of[i]);
        self->values[i] = sx_enclosure_new(expressions[i]->value, flow->parameters);
        self->slopes[i] = sx_enclosure_new(expressions[i]->slope, flow->parameters);
        self->points[i] = sx_scalar_new(expressions[i]->slope, flow->parameters);
    }
    self->rows = g_new(SxInterval, (size_t)(n * (n + 1)));
    self->matrix = g_new(double, (size_t)(n * n));
    return self;
}

void sx_root_finder_free(SxRootFinder *self)
{
    for (int i = 0; i < self->n; i++) {
        g_free(self->values[i]);
        g_free(self->slopes[i]);
        g_free(self->points[i]);
    }
    g_free(self->rows);
    g_free(self->matrix);
    g_free(self);
}

static double size_of(const SxRootFinder *self, const SxInterval *part, int *widest)
{
    double size = -1;
    for (int i = 0; i < self->n; i++) {
        const double side = sx_interval_width(part[i]) / self->scale[i];
        if (side > size) {
            size = side;
            *widest = i;
        }
    }
    return size;
}

/*
 * Krawczyk's operator, m - Y f(m) + (1 - Y f'(X)) (X - m), holds every root in X. If it lies strictly inside X there
 * is exactly one. Where it cannot be formed, `image` is X.
 */
static Verdict krawczyk(SxRootFinder *self, const SxInterval *part, SxInterval *image)
{
    enum { WORK_OF_PRODUCT = 6 };
    sx_work_add((int64_t)WORK_OF_PRODUCT * self->n * self->n * self->n);
    const int n = self->n;
    SxInterval middle[SX_MAX_VARIABLES], offset[SX_MAX_VARIABLES], at_middle[SX_MAX_VARIABLES];
    for (int j = 0; j < n; j++) {
        middle[j] = sx_interval_point(sx_interval_middle(part[j]));
        offset[j] = sx_interval_sub(part[j], middle[j]);
        image[j] = part[j];
    }
    bool regular = true;
    for (int i = 0; i < n; i++) {
        SxInterval *row = self->rows + i * (n + 1);
        sx_enclosure_run(self->slopes[i], part, row);
        sx_enclosure_run(self->values[i], middle, &at_middle[i]);
        SxInterval mean_value = at_middle[i];
        for (int j = 0; j < n; j++) {
            mean_value = sx_interval_add(mean_value, sx_interval_mul(row[1 + j], offset[j]));
            self->matrix[i * n + j] = sx_interval_middle(row[1 + j]);
        }
        if (row->broken || !sx_interval_is_bounded(mean_value))
            regular = false;
        else if (!sx_interval_has(mean_value, 0))
            return PART_EMPTY;
    }
    if (!regular || !sx_matrix_invert(n, self->matrix, self->matrix))
        return PART_IN_DOUBT;
    bool inside = true;
    for (int i = 0; i < n; i++) {
        const double *inverse = self->matrix + i * n;
        SxInterval shift = sx_interval_point(0);
        for (int j = 0; j < n; j++) {
            SxInterval entry = sx_interval_point(i == j);
            for (int k = 0; k < n; k++)
                entry = sx_interval_sub(
                    entry, sx_interval_mul(sx_interval_point(inverse[k]), self->rows[k * (n + 1) + 1 + j]));
            shift =
                sx_interval_add(shift, sx_interval_sub(sx_interval_mul(entry, offset[j]),
                                                       sx_interval_mul(sx_interval_point(inverse[j]), at_middle[j])));
        }
        const SxInterval found = sx_interval_add(middle[i], shift);
        inside &= found.low > part[i].low && found.high < part[i].high;
        image[i] = (SxInterval){fmax(found.low, part[i].low), fmin(found.high, part[i].high), false};
        if (image[i].low > image[i].high)
            return PART_EMPTY;
    }
    return inside ? PART_ONE_ROOT : PART_IN_DOUBT;
}

/* Shrinks a part that holds exactly one root as far as rounding allows. */
static SxRoot pin_down(SxRootFinder *self, SxInterval *part)
{
    SxInterval image[SX_MAX_VARIABLES];
    for (int round = 0; round < MAX_NEWTON_STEPS && krawczyk(self, part, image) != PART_EMPTY; round++) {
        bool shrunk = false;
        for (int i = 0; i < self->n; i++) {
            const double width = sx_interval_width(part[i]), ratio = width > NARROW * self->scale[i] ? 1 : 0.5;
            shrunk |= sx_interval_width(image[i]) < ratio * width && width > NARROWEST * self->scale[i];
            part[i] = image[i];
        }
        if (!shrunk)
            break;
    }
    SxRoot root = {.proved = true};
    for (int i = 0; i < self->n; i++) {
        root.point[i] = sx_interval_has(part[i], 0) ? 0 : sx_interval_middle(part[i]);
        root.error[i] = sx_interval_width(part[i]) + 2 * DBL_EPSILON * fabs(root.point[i]);
    }
    return root;
}

/* Tests a slightly larger box, so that a root on the part's edge is inside. What is in doubt is narrowed. */
static Verdict examine(SxRootFinder *self, SxInterval *part, double size, GArray *roots)
{
    SxInterval wider[SX_MAX_VARIABLES], image[SX_MAX_VARIABLES];
    for (int i = 0; i < self->n; i++) {
        SxInterval value;
        sx_enclosure_run(self->values[i], part, &value);
        if (!sx_interval_has(value, 0))
            return PART_EMPTY;
        const double margin = MARGIN_OF_SIDE * sx_interval_width(part[i]) +
                              (MARGIN_OF_SIZE * size + SMALLEST_PART) * self->scale[i] +
                              32 * DBL_EPSILON * sx_interval_magnitude(part[i]);
        wider[i] = (SxInterval){part[i].low - margin, part[i].high + margin, false};
    }
    const Verdict verdict = krawczyk(self, wider, image);
    if (verdict == PART_ONE_ROOT) {
        const SxRoot root = pin_down(self, image);
        g_array_append_val(roots, root);
    }
    for (int i = 0; verdict == PART_IN_DOUBT && i < self->n; i++) {
        part[i] = (SxInterval){fmax(part[i].low, image[i].low), fmin(part[i].high, image[i].high), false};
        if (part[i].low > part[i].high)
            return PART_EMPTY;
    }
    return verdict;
}

static void add_middle(GArray *doubts, const SxInterval *part, int n)
{
    double middle[SX_MAX_VARIABLES];
    for (int i = 0; i < n; i++)
        middle[i] = sx_interval_middle(part[i]);
    g_array_append_vals(doubts, middle, 1);
}

/* Breadth first, so that what the budget leaves over is evenly fine. */
GArray *sx_root_finder_search(SxRootFinder *self, int budget, GArray *roots)
{
    const int n = self->n;
    const size_t part_bytes = (size_t)n * sizeof(SxInterval);
    GArray *doubts = g_array_new(FALSE, FALSE, (guint)((size_t)n * sizeof(double)));
    g_autoptr(GArray) queue = g_array_new(FALSE, FALSE, (guint)part_bytes);
    SxInterval part[SX_MAX_VARIABLES] = {{0}};
    for (int i = 0; i < n; i++)
        part[i] = sx_range_enclosure(self->box.of[i]);
    g_array_append_vals(queue, part, 1);
    for (guint next = 0; next < queue->len; next++) {
        memcpy(part, queue->data + next * part_bytes, part_bytes);
        int widest = 0;
        const double size = size_of(self, part, &widest);
        const bool spent = (int)next >= budget || sx_flow_cancelled(self->flow);
        if (!spent && examine(self, part, size, roots) != PART_IN_DOUBT)
            continue;
        if (spent ||
            size < SMALLEST_PART + 8 * DBL_EPSILON * sx_interval_magnitude(part[widest]) / self->scale[widest]) {
            add_middle(doubts, part, n);
            continue;
        }
        if (size_of(self, part, &widest) > 0.5 * size) {
            const SxInterval whole = part[widest];
            part[widest].high = whole.low + CUT_AT * sx_interval_width(whole);
            g_array_append_vals(queue, part, 1);
            part[widest] = (SxInterval){part[widest].high, whole.high, false};
        }
        g_array_append_vals(queue, part, 1);
    }
    return doubts;
}

static bool encloses_zero(SxRootFinder *self, const double *point, double radius)
{
    SxInterval near[SX_MAX_VARIABLES], exact[SX_MAX_VARIABLES], value;
    for (int i = 0; i < self->n; i++) {
        near[i] = sx_interval_around(point[i], radius * self->scale[i] + 4 * DBL_EPSILON * fabs(point[i]));
        exact[i] = sx_interval_point(point[i]);
    }
    for (int i = 0; i < self->n; i++) {
        sx_enclosure_run(self->values[i], near, &value);
        if (value.broken) /* a jump over zero is no zero */
            sx_enclosure_run(self->values[i], exact, &value);
        if (!sx_interval_has(value, 0) || !sx_interval_is_bounded(value))
            return false;
    }
    return true;
}

/* The Jacobian in units of the box with rows of length 1, and the residuals to match. */
static bool linearise(SxRootFinder *self, int free_count, const double *point, double *residuals)
{
    const int n = self->n;
    for (int i = 0; i < n; i++) {
        double row[SX_MAX_VARIABLES + 1], norm = 0;
        sx_scalar_run(self->points[i], 0, point, row);
        for (int j = 0; j < n; j++) {
            row[1 + j] = j < free_count && isfinite(row[1 + j]) ? row[1 + j] * self->scale[j] : 0;
            norm = hypot(norm, row[1 + j]);
        }
        if (!isfinite(row[0]))
            return false;
        residuals[i] = norm > 0 ? row[0] / norm : 0;
        for (int j = 0; j < n; j++)
            self->matrix[i * n + j] = norm > 0 ? row[1 + j] / norm : 0;
    }
    return true;
}

static bool is_defined(SxRootFinder *self, const double *point)
{
    for (int i = 0; i < self->n; i++) {
        double row[SX_MAX_VARIABLES + 1];
        sx_scalar_run(self->points[i], 0, point, row);
        if (isnan(row[0]))
            return false;
    }
    return true;
}

/* A root may lie on the edge of the domain, so a step over that ends on it: at zero, or where bisection finds it. */
static void keep_in_domain(SxRootFinder *self, const double *from, double *to)
{
    const int n = self->n;
    double inside[SX_MAX_VARIABLES], outside[SX_MAX_VARIABLES];
    sx_copy(inside, from, n);
    sx_copy(outside, to, n);
    for (int i = 0; i < n; i++)
        if (sx_sign(to[i]) != sx_sign(from[i]))
            to[i] = 0;
    if (is_defined(self, to))
        return;
    for (int round = 0; round < DBL_MANT_DIG + 2; round++) {
        for (int i = 0; i < n; i++)
            to[i] = 0.5 * (inside[i] + outside[i]);
        sx_copy(is_defined(self, to) ? inside : outside, to, n);
    }
    sx_copy(to, inside, n);
}

bool sx_root_finder_approach(SxRootFinder *self, int free_count, double *point)
{
    const int n = self->n;
    double step[SX_MAX_VARIABLES], last[SX_MAX_VARIABLES], shortest = INFINITY;
    for (int round = 0, idle = 0; round < MAX_NEWTON_STEPS && idle < MOST_IDLE_STEPS && !sx_flow_cancelled(self->flow);
         round++) {
        bool defined = linearise(self, free_count, point, step);
        if (!defined && round > 0) {
            keep_in_domain(self, last, point);
            defined = linearise(self, free_count, point, step);
        }
        if (!defined || !sx_matrix_solve_shortest(n, self->matrix, step))
            break;
        sx_copy(last, point, n);
        double length = 0;
        for (int i = 0; i < n; i++)
            length = fmax(length, fabs(step[i]));
        /* In the noise round a multiple root, steps stop shrinking. */
        if (length >= shortest && encloses_zero(self, point, ZERO_RADIUS))
            return true;
        for (int i = 0; i < n; i++)
            point[i] -= step[i] * fmin(1, LONGEST_STEP / length) * self->scale[i];
        idle = length < shortest ? 0 : idle + 1;
        shortest = fmin(shortest, length);
        if (length < LAST_STEP)
            break;
    }
    for (int i = 0; i < free_count; i++)
        point[i] = fabs(point[i]) < ZERO_RADIUS * self->scale[i] ? 0 : point[i];
    return sx_all_finite(point, n) && encloses_zero(self, point, ZERO_RADIUS);
}

/* Rounding smears a multiple root. Within the smear, the roundest point is the likeliest to be meant. */
static void round_off(SxRootFinder *self, double *point)
{
    for (int digits = 3; digits <= 7; digits += 2) {
        double rounded[SX_MAX_VARIABLES];
        for (int i = 0; i < self->n; i++) {
            const double per_unit = pow(10, digits - floor(log10(self->scale[i])));
            rounded[i] = round(point[i] * per_unit) / per_unit;
        }
        if (encloses_zero(self, rounded, 0)) {
            sx_copy(point, rounded, self->n);
            return;
        }
    }
}

SxRoot sx_root_finder_describe(SxRootFinder *self, const double *point)
{
    SxInterval part[SX_MAX_VARIABLES], image[SX_MAX_VARIABLES];
    SxRoot root = {.proved = false};
    for (int i = 0; i < self->n; i++) {
        part[i] = sx_interval_around(point[i], PROOF_RADIUS * self->scale[i] + PROOF_ROUNDING * fabs(point[i]));
        root.point[i] = point[i];
        root.error[i] = UNPROVED_ERROR * self->scale[i];
    }
    if (krawczyk(self, part, image) == PART_ONE_ROOT)
        return pin_down(self, image);
    round_off(self, root.point);
    return root;
}

static bool has_zero_along(SxRootFinder *self, int free_count, const double *point, const double *direction,
                           double distance)
{
    double other[SX_MAX_VARIABLES], moved = 0;
    for (int i = 0; i < self->n; i++)
        other[i] = point[i] + distance * direction[i];
    if (!sx_root_finder_approach(self, free_count, other))
        return false;
    for (int i = 0; i < self->n; i++)
        moved = hypot(moved, (other[i] - point[i]) / self->scale[i]);
    return moved > LEAST_OF_DISTANCE * fabs(distance) && moved < MOST_OF_DISTANCE * fabs(distance);
}

/* How many independent directions lead to more zeros; `tangent` is one of them. */
static int count_tangents(SxRootFinder *self, int free_count, const double *point, double *tangent)
{
    const int n = self->n;
    double residuals[SX_MAX_VARIABLES], values[SX_MAX_VARIABLES], direction[SX_MAX_VARIABLES];
    g_autofree double *vectors = g_new(double, (size_t)(n * n));
    if (!linearise(self, free_count, point, residuals) || !sx_matrix_singular(n, self->matrix, values, vectors))
        return 0;
    int count = 0;
    for (int k = n - 1; k >= 0 && values[k] < FLAT && count < 2; k--) {
        for (int i = 0; i < n; i++)
            direction[i] = i < free_count ? vectors[k * n + i] * self->scale[i] : 0;
        for (int side = 1; side >= -1; side -= 2)
            if (has_zero_along(self, free_count, point, direction, side * FAR_NEIGHBOUR) &&
                has_zero_along(self, free_count, point, direction, side * NEAR_NEIGHBOUR)) {
                sx_copy(tangent, direction, n);
                count++;
                break;
            }
    }
    return count;
}

bool sx_root_finder_is_continuum(SxRootFinder *self, const double *point, double *tangent, int *free_count)
{
    *free_count = self->n;
    int count = count_tangents(self, self->n, point, tangent);
    if (count < 2)
        return count == 1;
    for (*free_count = 1; *free_count < self->n; ++*free_count)
        if (count_tangents(self, *free_count, point, tangent) > 0)
            break;
    return true;
}
