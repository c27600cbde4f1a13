/* Finds how large an ellipsoid round a stable point of a period map can be. It is tested by sampling, not proved. */
#include "analysis/basins/traps.h"
#include "analysis/cycles/periodic-points.h"
#include "dynamics/stepping/lane-map.h"
#include "numerics/matrix.h"

#include <math.h>

/*
 * Shells grow by a factor from a least radius, in regions, and each must be mapped into itself. Those below
 * SMALL_RADIUS may fail by the integrator's error before the first passes. A repelling shell thinner than one step of
 * growth is passed over.
 */
#define LEAST_RADIUS_OF_MAP 1e-7
#define LEAST_RADIUS_OF_FLOW 1e-4
#define SMALL_RADIUS 2e-3
#define GROWTH 1.4
#define TOLERANCE 1e-7

/* Of the radius that passed, since an outward gap between the samples may reach inside. */
#define TRUSTED_SHARE 0.75

enum { PLANAR_DIRECTIONS = 16, SPATIAL_DIRECTIONS = 64, DOUBLINGS = 24 };

/* Directions in the plane keep off the axes by this share of their spacing. */
#define ODD_TURN 0.37

/* Solves M'PM - P = -I by summing the series, twice as many terms each round. It spoils the map. */
static void find_form(int n, double *map, double *form)
{
    g_autofree double *term = g_new0(double, (size_t)(2 * n * n));
    double *transposed = term + n * n;
    sx_matrix_set_identity(n, form);
    for (int round = 0; round < DOUBLINGS; round++) {
        for (int k = 0; k < n * n; k++)
            transposed[k] = map[k % n * n + k / n];
        sx_copy(term, map, n * n);
        sx_matrix_apply(n, form, term);
        sx_matrix_apply(n, transposed, term);
        for (int k = 0; k < n * n; k++)
            form[k] += term[k];
        sx_copy(term, map, n * n);
        sx_matrix_apply(n, term, map);
    }
}

typedef struct {
    const SxFlow *flow;
    const double *centre;
    const double *form; /* in units of the region */
    int laps, count;
    double *directions; /* offsets of level 1 */
} Bowl;

static double level_at(const Bowl *self, const double *state)
{
    const int n = self->flow->dimension;
    double offsets[SX_MAX_VARIABLES], level = 0;
    for (int i = 0; i < n; i++)
        offsets[i] = sx_flow_difference(self->flow, i, state[i], self->centre[i]) / self->flow->scale[i];
    for (int i = 0; i < n; i++)
        level += offsets[i] * sx_dot(self->form + i * n, offsets, n);
    return level;
}

/* They are spread evenly over the ellipsoid however thin it is, and the longest is 1 region long. */
static bool lay_directions(const Bowl *self, double *form)
{
    const int n = self->flow->dimension;
    g_autofree double *axes = g_new0(double, (size_t)(n * n));
    double values[SX_MAX_VARIABLES];
    if (!sx_all_finite(form, n * n) || !sx_matrix_singular(n, form, values, axes))
        return false;
    for (int k = 0; k < n * n; k++)
        form[k] /= values[n - 1];
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int k = 0; k < self->count; k++) {
        const double angle = 2 * G_PI * (k + ODD_TURN) / self->count;
        double round[SX_MAX_VARIABLES] = {cos(angle), sin(angle)};
        for (int j = 0; j < n && n > 2; j++)
            round[j] = g_rand_double_range(random, -1, 1);
        const double length = sqrt(sx_dot(round, round, n));
        for (int i = 0; i < n; i++)
            for (int j = 0; j < n; j++)
                self->directions[k * n + i] +=
                    round[j] / length * sqrt(values[n - 1] / values[j]) * axes[j * n + i] * self->flow->scale[i];
    }
    return true;
}

/* No orbit of the region gets behind an invariant axis of a flow, nor to where a map is undefined. */
static bool is_unseen(const Bowl *self, const double *start, const double *image)
{
    const SxFlow *flow = self->flow;
    for (int i = 0; i < flow->dimension; i++)
        if (start[i] < 0 && flow->region.of[i].low >= 0 && flow->axes[i] != SX_AXIS_OPEN &&
            (sx_flow_can(flow, SX_ABILITY_CONTINUOUS) || isnan(image[i])))
            return true;
    return false;
}

/* Returns how many of some shells in a row, from a radius on, are mapped inwards. */
static int count_good_shells(const Bowl *self, SxLaneMap *map, double radius, int shells)
{
    const int n = self->flow->dimension, count = shells * self->count;
    g_autofree double *starts = g_new0(double, (size_t)(2 * count * n));
    double *images = starts + count * n;
    for (int k = 0; k < count * n; k++) {
        const int shell = k / n / self->count;
        starts[k] = images[k] =
            self->centre[k % n] + radius * pow(GROWTH, shell) * self->directions[k % (self->count * n)];
    }
    sx_lane_map_apply(map, images, count, self->laps, NULL);
    for (int k = 0; k < count; k++)
        if (!(level_at(self, images + k * n) < level_at(self, starts + k * n)) &&
            !is_unseen(self, starts + k * n, images + k * n))
            return k / self->count;
    return shells;
}

static double widest_radius(const Bowl *self)
{
    g_autoptr(SxLaneMap) map = sx_lane_map_new(self->flow, TOLERANCE, 1);
    const int shells = sx_lane_map_is_parallel(map) ? MAX(SX_LANES / self->count, 1) : 1;
    double radius = sx_flow_can(self->flow, SX_ABILITY_CONTINUOUS) ? LEAST_RADIUS_OF_FLOW : LEAST_RADIUS_OF_MAP,
           widest = 0;
    while (radius < 1 && (widest > 0 || radius < SMALL_RADIUS)) {
        const int good = count_good_shells(self, map, radius, shells);
        widest = good > 0 ? radius * pow(GROWTH, good - 1) : widest;
        if (good < shells && widest > 0)
            break;
        radius *= pow(GROWTH, MAX(good, 1));
    }
    return widest;
}

bool sx_traps_add_periodic_point(SxTraps *self, int label, const double *point, int laps)
{
    const SxFlow *flow = self->flow;
    const int n = flow->dimension, count = n == 1 ? 2 : n == 2 ? PLANAR_DIRECTIONS : SPATIAL_DIRECTIONS;
    g_autofree double *map = g_new0(double, (size_t)(n * n)), *form = g_new0(double, (size_t)(n * n)),
                      *directions = g_new0(double, (size_t)(count * n));
    if (!sx_periodic_point_jacobian(flow, point, laps, map))
        return false;
    find_form(n, map, form);
    /* Near a doubling, going round twice cancels the square terms, which would keep the trap tiny. */
    const Bowl bowl = {flow,  point,     form, sx_flow_can(flow, SX_ABILITY_CONTINUOUS) ? laps : 2 * laps,
                       count, directions};
    const double radius = lay_directions(&bowl, form) ? TRUSTED_SHARE * widest_radius(&bowl) : 0;
    if (radius == 0)
        return false;
    for (int k = 0; k < n * n; k++)
        form[k] *= (k % n == k / n ? 1 : 2) / (radius * radius * flow->scale[k % n] * flow->scale[k / n]);
    SxEllipsoid ellipsoid = {.label = label, .form = g_steal_pointer(&form)};
    sx_copy(ellipsoid.centre, point, n);
    g_array_append_val(self->ellipsoids, ellipsoid);
    return true;
}
