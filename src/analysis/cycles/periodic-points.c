#include "analysis/cycles/periodic-points.h"

#include "base/parallel.h"
#include "dynamics/stepping/lane-map.h"
#include "dynamics/stepping/period-map.h"
#include "numerics/matrix.h"

#include <math.h>
#include <stdatomic.h>

/* Distances are in regions. A population is measured against itself where that is less. */

/* Newton's method ends with a correction below EXACT, or after its rounds with one below ROUGH. */
enum { NEWTON_ROUNDS = 14 };
#define EXACT 1e-9
#define ROUGH 1e-6

/* A correction is cut to this length. A population that one cuts to below the share is taken to be absent. */
#define LONGEST_CORRECTION 0.2
#define DYING_SHARE 1e-3

/* Points nearer than this are one. So a cycle that has only just doubled is taken for the one that it came from. */
#define SAME_POINT 1e-6

/*
 * The search is rough: on the lanes, with a Jacobian by differences. It ends with a correction below NEAR, and passes
 * over a point within KNOWN of a known cycle, so one of so close a pair is missed. A start that strays is dropped.
 */
#define ROUGH_TOLERANCE 1e-6
#define NUDGE 1e-4
#define NEAR 3e-4
#define KNOWN 2e-3
#define STRAYED 1
enum { ROUGH_ROUNDS = 10 };

/* Starts for each number of laps: on the lanes, and without. Large models get the shortest cycles only. */
enum {
    STARTS = 64,
    SINGLE_STARTS = 12,
    AXIS_STARTS = 2,
    MOST_LAPS_OF_MAP = 4,
    MOST_LAPS_OF_FLOW = 3,
    LARGE_MODEL = 6,
    MOST_CYCLES = 24
};

static bool advance(const SxFlow *flow, SxStepper *stepper, const double *point, int laps, SxAdvance *result)
{
    return flow->kind->advance(stepper, point, laps * flow->period, result);
}

bool sx_periodic_point_jacobian(const SxFlow *flow, const double *point, int laps, double *jacobian)
{
    g_autoptr(SxStepper) stepper = sx_cycle_stepper_new(flow, point);
    SxAdvance result = {.volume = NAN};
    result.jacobian = jacobian;
    return advance(flow, stepper, point, laps, &result);
}

/* One step of Newton's method, which spoils the Jacobian. Returns its length, or NaN. */
static double improve(const SxFlow *flow, double *point, const double *image, double *jacobian)
{
    const int n = flow->dimension;
    double change[SX_MAX_VARIABLES], longest = 0, length = 0;
    for (int i = 0; i < n; i++) {
        jacobian[i * n + i] -= 1;
        change[i] = sx_flow_difference(flow, i, point[i], image[i]) / flow->scale[i];
    }
    if (!sx_all_finite(change, n) || !sx_all_finite(jacobian, n * n) || !sx_matrix_solve(n, jacobian, change))
        return NAN;
    for (int i = 0; i < n; i++)
        longest = fmax(longest, fabs(change[i]));
    for (int i = 0; i < n; i++) {
        const double old = point[i], moved = old + change[i] * fmin(1, LONGEST_CORRECTION / longest) * flow->scale[i];
        const bool is_population = flow->axes[i] != SX_AXIS_OPEN;
        point[i] = is_population && (old == 0 || moved / old < DYING_SHARE) ? 0 : moved;
        if (point[i] != old)
            length =
                fmax(length, fabs(point[i] - old) / (is_population ? fmin(fabs(old), flow->scale[i]) : flow->scale[i]));
    }
    sx_flow_wrap(flow, point);
    return length;
}

static SxCycle *list_iterates(const SxFlow *flow, SxStepper *stepper, int laps)
{
    const int n = flow->dimension;
    SxCycle *cycle = g_new(SxCycle, 1);
    *cycle = (SxCycle){.dimension = n, .period = laps, .laps = laps, .error = EXACT, .path = sx_path_new(n)};
    sx_fill(cycle->min, INFINITY, n);
    sx_fill(cycle->max, -INFINITY, n);
    for (int lap = 0; lap <= laps; lap++, sx_stepper_step(stepper, laps)) {
        double point[SX_MAX_VARIABLES];
        sx_copy(point, lap < laps ? sx_stepper_now(stepper)->state : sx_path_state(cycle->path, 0), n);
        sx_flow_wrap(flow, point);
        sx_path_add(cycle->path, lap, point);
        for (int i = 0; i < n && lap < laps; i++) {
            cycle->min[i] = fmin(cycle->min[i], point[i]);
            cycle->max[i] = fmax(cycle->max[i], point[i]);
            cycle->mean[i] += point[i] / laps;
        }
    }
    return cycle;
}

static void set_multipliers(SxCycle *cycle, const SxAdvance *advance)
{
    const int n = cycle->dimension;
    double complex *values = cycle->multipliers, others = 1;
    cycle->stability = SX_UNDECIDED;
    if (!sx_matrix_eigen(n, advance->jacobian, values, NULL))
        return;
    sx_sort_by_modulus(values, n);
    cycle->multiplier_count = n;
    cycle->multiplier_error = advance->error * fmax(1, cabs(values[0]));
    for (int k = 0; k < n; k++) {
        values[k] = cabs(values[k]) < cycle->multiplier_error ? 0 : values[k];
        others *= k + 1 < n ? values[k] : 1;
    }
    if (!isnan(advance->volume) && others != 0 && cimag(values[n - 1]) == 0)
        values[n - 1] = exp(advance->volume) / creal(others);
    cycle->stability = sx_stability_of_exponent(log(cabs(values[0])), fmax(SX_NEUTRAL_EXPONENT, advance->error));
}

static SxCycle *measure(const SxFlow *flow, const SxView *view, SxStepper *stepper, const double *point, int laps,
                        const SxAdvance *advance)
{
    sx_stepper_start(stepper, point, 1);
    SxCycle *cycle = sx_flow_can(flow, SX_ABILITY_CONTINUOUS)
                         ? sx_cycle_follow(flow, view, stepper, laps * flow->period, 1)
                         : list_iterates(flow, stepper, laps);
    if (cycle)
        set_multipliers(cycle, advance);
    return cycle;
}

SxCycle *sx_periodic_point_measure(const SxFlow *flow, const SxView *view, const double *point, int laps)
{
    g_autoptr(SxStepper) stepper = sx_cycle_stepper_new(flow, point);
    g_autofree double *jacobian = g_new0(double, (size_t)(flow->dimension * flow->dimension));
    SxAdvance result = {.jacobian = jacobian};
    return advance(flow, stepper, point, laps, &result) ? measure(flow, view, stepper, point, laps, &result) : NULL;
}

static int count_true_laps(const SxCycle *cycle, const SxFlow *flow)
{
    for (int laps = 1; 2 * laps <= cycle->laps; laps++) {
        double point[SX_MAX_VARIABLES];
        sx_cycle_point(cycle, laps, point);
        if (cycle->laps % laps == 0 && sx_flow_distance(flow, point, sx_path_state(cycle->path, 0)) < SAME_POINT)
            return laps;
    }
    return cycle->laps;
}

SxCycle *sx_periodic_point_correct(const SxFlow *flow, const SxView *view, const double *point, int laps)
{
    const int n = flow->dimension;
    g_autoptr(SxStepper) stepper = sx_cycle_stepper_new(flow, point);
    g_autofree double *jacobian = g_new0(double, (size_t)(2 * n * n));
    SxAdvance result = {.jacobian = jacobian};
    double place[SX_MAX_VARIABLES], length = 1;
    sx_copy(place, point, n);
    for (int round = 0; round < NEWTON_ROUNDS && length > EXACT; round++) {
        if (!advance(flow, stepper, place, laps, &result))
            return NULL;
        sx_copy(jacobian + n * n, jacobian, n * n);
        length = improve(flow, place, result.end.state, jacobian + n * n);
    }
    if (!(length < ROUGH) || sx_flow_gap(flow, place, result.end.state) > NEAR)
        return NULL;
    g_autoptr(SxCycle) cycle = measure(flow, view, stepper, place, laps, &result);
    const int fewer = cycle ? count_true_laps(cycle, flow) : laps;
    return fewer < laps ? sx_periodic_point_correct(flow, view, place, fewer) : g_steal_pointer(&cycle);
}

bool sx_periodic_point_is_near(const SxCycle *cycle, const SxFlow *flow, const double *state, double reach)
{
    for (int lap = 0; lap < cycle->laps; lap++) {
        double point[SX_MAX_VARIABLES];
        sx_cycle_point(cycle, lap, point);
        if (sx_flow_distance(flow, point, state) < reach)
            return true;
    }
    return false;
}

const SxCycle *sx_periodic_points_add(SxCycleScan *scan, const SxFlow *flow, SxCycle *cycle)
{
    for (guint k = 0; k < scan->cycles->len; k++) {
        const SxCycle *known = scan->cycles->pdata[k];
        if (known->laps == cycle->laps &&
            sx_periodic_point_is_near(known, flow, sx_path_state(cycle->path, 0), SAME_POINT)) {
            sx_cycle_free(cycle);
            return known;
        }
    }
    g_ptr_array_add(scan->cycles, cycle);
    return cycle;
}

typedef struct {
    const SxFlow *flow;
    const SxView *view;
    SxCycleScan *scan;
    GPtrArray *unlisted; /* fixed points of a map, and cycles among neutral ones */
    SxPath *found;       /* by the rough search, and yet to be corrected */
    int laps, direction;
} Search;

static bool is_among(const Search *self, const GPtrArray *cycles, const double *point)
{
    for (guint k = 0; k < cycles->len; k++)
        if (self->laps % ((const SxCycle *)cycles->pdata[k])->laps == 0 &&
            sx_periodic_point_is_near(cycles->pdata[k], self->flow, point, KNOWN))
            return true;
    return false;
}

static bool is_isolated(const SxCycle *cycle)
{
    for (int k = 0; k < cycle->multiplier_count; k++)
        if (cabs(cycle->multipliers[k] - 1) < NUDGE)
            return false;
    return true;
}

/* A solution on a line that repels too strongly for Newton's method attracts as strongly backwards. */
static SxCycle *correct_backwards(const SxFlow *flow, const SxView *view, double point)
{
    g_autoptr(SxStepper) stepper = sx_cycle_stepper_new(flow, &point);
    for (int round = 0; round < NEWTON_ROUNDS; round++) {
        const double last = point;
        if (sx_period_map_apply(flow, stepper, &point, 1, -1) != SX_STOP_NONE)
            return NULL;
        if (fabs(point - last) < EXACT * flow->scale[0]) {
            sx_stepper_start(stepper, &point, -1);
            return sx_cycle_follow(flow, view, stepper, flow->period, -1);
        }
    }
    return NULL;
}

/* Points of different cycles, which are corrected side by side. */
typedef struct {
    const Search *search;
    const double *points[MOST_CYCLES];
    SxCycle *cycles[MOST_CYCLES];
    int count;
    atomic_int taken;
} Candidates;

static void correct_candidates(void *data)
{
    Candidates *self = data;
    const Search *search = self->search;
    for (int k; (k = atomic_fetch_add(&self->taken, 1)) < self->count;) {
        self->cycles[k] =
            search->direction < 0 ? correct_backwards(search->flow, search->view, *self->points[k]) : NULL;
        if (!self->cycles[k])
            self->cycles[k] = sx_periodic_point_correct(search->flow, search->view, self->points[k], search->laps);
    }
}

static void choose_candidates(Candidates *self, SxLaneMap *map)
{
    const Search *search = self->search;
    const int n = search->flow->dimension, laps = search->laps;
    g_autofree double *orbits = g_new0(double, (size_t)(MOST_CYCLES * laps * n));
    for (int k = 0; k < search->found->count && self->count < MOST_CYCLES; k++) {
        const double *point = sx_path_state(search->found, k);
        bool is_known = is_among(search, search->scan->cycles, point) || is_among(search, search->unlisted, point);
        for (int j = 0; j < self->count * laps && !is_known; j++)
            is_known = sx_flow_distance(search->flow, point, orbits + j * n) < KNOWN;
        if (is_known)
            continue;
        double *orbit = orbits + self->count * laps * n, state[SX_MAX_VARIABLES];
        sx_copy(orbit, point, n);
        sx_copy(state, point, n);
        if (laps > 1)
            sx_lane_map_apply(map, state, 1, laps - 1, orbit + n);
        self->points[self->count++] = point;
    }
}

static void take_found(const Search *self, SxLaneMap *map)
{
    Candidates candidates = {self};
    choose_candidates(&candidates, map);
    sx_parallel(sx_flow_can(self->flow, SX_ABILITY_CONTINUOUS) ? CLAMP(candidates.count, 1, MAX(self->flow->threads, 1))
                                                               : 1,
                correct_candidates, &candidates);
    for (int k = 0; k < candidates.count; k++) {
        SxCycle *cycle = candidates.cycles[k];
        const bool is_listed =
            cycle && is_isolated(cycle) && (cycle->laps > 1 || !sx_flow_can(self->flow, SX_ABILITY_EQUILIBRIA));
        if (is_listed && self->scan->cycles->len < MOST_CYCLES)
            sx_periodic_points_add(self->scan, self->flow, cycle);
        else if (cycle)
            g_ptr_array_add(self->unlisted, cycle);
    }
    self->found->count = 0;
}

static double nudge_of(const SxFlow *flow, const double *point, int variable)
{
    const double size = flow->axes[variable] != SX_AXIS_OPEN ? fmin(fabs(point[variable]), flow->scale[variable]) : 0;
    return NUDGE * (size > 0 ? size : flow->scale[variable]);
}

/* One round for all the points. Returns how many are left, at the front. */
static int improve_all(const Search *self, SxLaneMap *map, double *points, int count)
{
    const SxFlow *flow = self->flow;
    const int n = flow->dimension, block = n * (n + 1);
    g_autofree double *images = g_new0(double, (size_t)(count * block)), *jacobian = g_new0(double, (size_t)(n * n));
    for (int k = 0; k < count; k++)
        for (int j = 0; j <= n; j++) {
            sx_copy(images + k * block + j * n, points + k * n, n);
            if (j < n)
                images[k * block + j * n + j] += nudge_of(flow, points + k * n, j);
        }
    sx_lane_map_apply(map, images, count * (n + 1), self->laps, NULL);
    int left = 0;
    for (int k = 0; k < count; k++) {
        double *point = points + k * n;
        const double *nudged = images + k * block, *image = nudged + n * n;
        for (int i = 0; i < n; i++)
            for (int j = 0; j < n; j++)
                jacobian[i * n + j] = sx_flow_difference(flow, i, nudged[j * n + i], image[i]) /
                                      nudge_of(flow, point, j) * flow->scale[j] / flow->scale[i];
        const double length = improve(flow, point, image, jacobian);
        if (length < NEAR && sx_flow_gap(flow, point, image) < LONGEST_CORRECTION)
            sx_path_add(self->found, 0, point);
        else if (length >= NEAR && sx_flow_outside(flow, point) < STRAYED)
            sx_copy(points + left++ * n, point, n);
    }
    return left;
}

static void search(const Search *self, SxLaneMap *map)
{
    const int n = self->flow->dimension;
    const bool is_cheap = !sx_flow_can(self->flow, SX_ABILITY_CONTINUOUS);
    int count = sx_lane_map_is_parallel(map) ? STARTS * (is_cheap ? self->laps : 1) : SINGLE_STARTS;
    count = n == 1 ? MAX(count, STARTS / 2) : MAX(count * 2 / n, 1);
    g_autofree double *points = g_new0(double, (size_t)(count * n));
    for (int k = 0; k < count; k++) {
        sx_box_sample(&self->flow->region, n, k, points + k * n);
        /* Newton's method seldom gets onto an invariant axis, so the first start lacks every population, and some lack
         * one. */
        for (int i = 0; i < n; i++)
            if (self->flow->axes[i] != SX_AXIS_OPEN &&
                (k == 0 || (k <= AXIS_STARTS * n && k % n == i && 2 * k < count)))
                points[k * n + i] = 0;
    }
    for (int round = 0; round < ROUGH_ROUNDS && count > 0; round++)
        count = improve_all(self, map, points, count);
    take_found(self, map);
}

/* On a line, the period map of a flow without events keeps the order of its points. */
static bool is_monotone(const SxFlow *flow)
{
    return flow->dimension == 1 && !flow->has_angles && sx_flow_can(flow, SX_ABILITY_BACKWARD_TIME);
}

void sx_periodic_points_find(SxCycleScan *scan, const SxFlow *flow, const SxView *view, bool is_hasty)
{
    g_autoptr(GPtrArray) unlisted = g_ptr_array_new_with_free_func((GDestroyNotify)sx_cycle_free);
    g_autoptr(SxPath) found = sx_path_new(flow->dimension);
    Search self = {flow, view, scan, unlisted, found, 1, 1};
    g_autoptr(SxLaneMap) map = sx_lane_map_new(flow, ROUGH_TOLERANCE, 1);
    if (is_monotone(flow)) {
        /* Beside a solution that repels, orbits may not last for a period. */
        g_autoptr(SxLaneMap) inverse = sx_lane_map_new(flow, ROUGH_TOLERANCE, -1);
        search(&self, map);
        self.direction = -1;
        search(&self, inverse);
        return;
    }
    int most = sx_flow_can(flow, SX_ABILITY_CONTINUOUS) ? MOST_LAPS_OF_FLOW : MOST_LAPS_OF_MAP;
    if (flow->dimension > LARGE_MODEL || !sx_lane_map_is_parallel(map))
        most = 2;
    for (; self.laps <= (is_hasty ? 1 : most) && !sx_flow_cancelled(flow); self.laps++)
        search(&self, map);
}

/* Its cycles, unless they are neutral, take one period. */
static bool is_linear(const SxFlow *flow)
{
    const SxSystem *system = flow->system;
    for (int k = 0; k < flow->dimension * flow->dimension; k++)
        if (sx_graph_term(system->graph, system->jacobian[k]).uses & SX_USES_VARIABLE)
            return false;
    return system->smooth && !flow->has_angles && !sx_flow_has_events(flow);
}

/* On a line, a solution that repels lies between any two that attract, and the other way round. */
static bool alternate(const GPtrArray *cycles)
{
    for (guint k = 0; k < cycles->len; k++) {
        const SxCycle *own = cycles->pdata[k], *next = NULL;
        for (guint j = 0; j < cycles->len; j++) {
            const SxCycle *other = cycles->pdata[j];
            if (other->mean[0] > own->mean[0] && (!next || other->mean[0] < next->mean[0]))
                next = other;
        }
        if (next && next->stability == own->stability)
            return false;
    }
    return true;
}

/* By Sharkovsky's theorem, a continuous map of the line without a cycle of period 4 has none beyond period 2. */
bool sx_periodic_points_may_lack(const SxCycleScan *scan, const SxFlow *flow)
{
    if (is_monotone(flow))
        return !alternate(scan->cycles);
    if (is_linear(flow))
        return false;
    if (flow->dimension > 1 || flow->has_angles || !flow->system->smooth || sx_flow_can(flow, SX_ABILITY_CONTINUOUS))
        return true;
    for (guint k = 0; k < scan->cycles->len; k++)
        if (((const SxCycle *)scan->cycles->pdata[k])->laps > 2)
            return true;
    return false;
}
