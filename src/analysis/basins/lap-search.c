#include "analysis/basins/lap-search.h"

#include "analysis/basins/fates.h"
#include "analysis/cycles/periodic-points.h"
#include "dynamics/stepping/lane-map.h"
#include "dynamics/stepping/period-map.h"

#include <math.h>

/* What can be afforded, in laps. The orbit is reviewed each time that its age doubles. */
typedef struct {
    int first_review, first_verdict, most_laps;
    int longest_cycle; /* a longer one stays unnamed */
    int steps_in_lap;  /* for the exponents; a map, which is cheap, gets several times its laps */
    int cloud_laps;    /* of each lane, for the cover */
    int stay;          /* in the cover, after which an orbit is claimed; so is a transient that stays as long */
    int fine_laps;     /* of each lane at most, for a figure */
} Budget;

static const Budget of_map = {32, 2048, 32768, 512, 2, 96, 40, 30000};
static const Budget of_flow = {16, 64, 2048, 32, 30, 40, 12, 600};

/* Regions: a return this near is worth Newton's method, whose cycle must then be within the second of the orbit. */
#define NEAR_RETURN 2e-3
#define NEAR_CYCLE 0.05

/*
 * An orbit wanders on an attractor if it is larger than SMALLEST_ATTRACTOR regions, and the logarithms of the sizes of
 * its last two quarters agree to SIZE_CHANGE, or without chaos to the second. A slower spiral passes for a closed
 * curve.
 */
#define SMALLEST_ATTRACTOR 1e-4
#define SIZE_CHANGE 0.3
#define SIZE_CHANGE_OF_CURVE 0.01

/* An orbit along which volumes shrink by fewer e-foldings in all is neutral. So is one with a weaker damping. */
#define LEAST_CONTRACTION 0.05

/* Where in the region a nudge leads, which is no point of symmetry. */
#define INNER_SHARE 0.437
/* A cloud for a figure has up to so many points in the window. */
enum { FINE_POINTS = 40000, COST_WITHOUT_LANES = 20 };

typedef struct {
    SxAttractors *attractors;
    const SxFlow *flow;
    const Budget *budget;
    SxPath *path;
    bool seems_curve; /* by its exponents, so they are not measured again until it is old enough to be named */
} Search;

static const Budget *budget_of(const SxFlow *flow)
{
    return sx_flow_can(flow, SX_ABILITY_CONTINUOUS) ? &of_flow : &of_map;
}

static const double *last_point(const Search *self, int back)
{
    return sx_path_state(self->path, self->path->count - 1 - back);
}

static int take_cycle(const Search *self, int laps)
{
    SxAttractors *attractors = self->attractors;
    g_autoptr(SxCycle) cycle = sx_periodic_point_correct(self->flow, attractors->view, last_point(self, 0), laps);
    if (!cycle || cycle->stability != SX_STABLE ||
        !sx_periodic_point_is_near(cycle, self->flow, last_point(self, 0), NEAR_CYCLE))
        return SX_FATE_PENDING;
    if (cycle->laps > 1 || !sx_flow_can(self->flow, SX_ABILITY_EQUILIBRIA))
        return sx_attractors_add_cycle(attractors,
                                       sx_periodic_points_add(attractors->cycles, self->flow, g_steal_pointer(&cycle)));
    bool isolated = true;
    g_autoptr(SxEquilibrium) point = sx_equilibrium_near(self->flow, sx_path_state(cycle->path, 0), &isolated);
    return point ? sx_attractors_add_equilibrium(attractors, point, false) : SX_FATE_PENDING;
}

/* Tries each return that is clearly nearer than the shorter ones. `nearest` gets the least gap, in regions. */
static int seek_cycle(const Search *self, double *nearest)
{
    double tried = 2 * NEAR_RETURN;
    *nearest = INFINITY;
    for (int laps = 1; laps <= MIN(self->budget->longest_cycle, self->path->count / 2); laps++) {
        const double gap = sx_flow_gap(self->flow, last_point(self, 0), last_point(self, laps));
        *nearest = fmin(*nearest, gap);
        if (!(2 * gap < tried))
            continue;
        tried = gap;
        const int fate = take_cycle(self, laps);
        if (fate != SX_FATE_PENDING)
            return fate;
    }
    return SX_FATE_PENDING;
}

static double size_of_quarter(const Search *self, int quarter)
{
    const int length = self->path->count / 4;
    g_autoptr(SxCellCover) cover = sx_cell_cover_new(self->flow, self->path, quarter * length, (quarter + 1) * length);
    return cover->size;
}

/* Adds so many laps of each lane. Returns false if one is lost. */
static bool add_laps(SxLaneMap *map, const SxFlow *flow, double *states, int laps, const SxView *window, SxPath *cloud)
{
    const int n = flow->dimension;
    g_autofree double *orbits = g_new0(double, (size_t)(SX_LANES * laps * n));
    sx_lane_map_apply(map, states, SX_LANES, laps, orbits);
    for (int k = 0; k < SX_LANES * laps; k++)
        if (!window || sx_view_has(window, orbits + k * n))
            sx_path_add(cloud, 0, orbits + k * n);
    return sx_all_finite(states, SX_LANES * n);
}

/* From all along the later half of a path. The nudge lets orbits that began on one another part, if they can. */
static double *spread_starts(const SxPath *path)
{
    const int n = path->dimension;
    double *states = g_new0(double, (size_t)(SX_LANES * n));
    for (int k = 0; k < SX_LANES * n; k++) {
        const int lane = k / n;
        states[k] = sx_path_state(path, path->count - 1 - lane * (path->count / 2) / SX_LANES)[k % n] *
                    (1 + SX_BASIN_TOLERANCE * sin(k));
    }
    return states;
}

/* NULL if some orbits from the path leave it for a known fate, as they do from a transient. */
static SxPath *spread_cloud(const Search *self)
{
    g_autoptr(SxLaneMap) map = sx_lane_map_new(self->flow, SX_BASIN_TOLERANCE, 1);
    g_autofree double *states = spread_starts(self->path);
    g_autoptr(SxPath) cloud = sx_path_new(self->flow->dimension);
    for (int k = self->path->count / 2; k < self->path->count; k++)
        sx_path_add(cloud, 0, sx_path_state(self->path, k));
    if (!add_laps(map, self->flow, states, self->budget->cloud_laps, NULL, cloud))
        return NULL;
    for (int lane = 0; lane < SX_LANES; lane++)
        if (sx_traps_judge_lap(self->attractors->traps, states, states + lane * self->flow->dimension, 0,
                               &(SxStay){0}) != SX_FATE_PENDING)
            return NULL;
    return g_steal_pointer(&cloud);
}

static bool keeps_volume(const SxLyapunov *spectrum)
{
    double sum = 0;
    for (int k = 0; k < spectrum->count; k++)
        sum += spectrum->exponents[k];
    return spectrum->count > 0 && fabs(sum) * spectrum->time < LEAST_CONTRACTION;
}

static int judge_wandering(Search *self, bool repeats, bool is_last)
{
    const SxFlow *flow = self->flow;
    const double size = size_of_quarter(self, 3), change = fabs(log(size / size_of_quarter(self, 2)));
    const bool wanders = size > SMALLEST_ATTRACTOR && change < SIZE_CHANGE;
    const bool is_old = 4 * self->path->count >= self->budget->most_laps;
    if (!repeats && (!wanders || (self->seems_curve && !is_old && !is_last)))
        return SX_FATE_PENDING;
    SxLyapunov spectrum =
        sx_lyapunov_find(flow, last_point(self, 0), self->path->count * self->budget->steps_in_lap, false);
    if ((repeats || spectrum.count > 1) && keeps_volume(&spectrum))
        return SX_FATE_CLOSED;
    if (!wanders)
        return SX_FATE_PENDING;
    const SxMotionKind verdict = sx_lyapunov_verdict(&spectrum, flow);
    const bool can_be_curve = !repeats && change < SIZE_CHANGE_OF_CURVE && (flow->dimension > 1 || flow->has_angles);
    self->seems_curve = verdict == SX_MOTION_QUASIPERIODIC && can_be_curve;
    const bool is_curve = self->seems_curve && is_old;
    if (verdict != SX_MOTION_CHAOTIC && !is_curve) {
        if (!is_last || spectrum.count == 0 || repeats || change > SIZE_CHANGE_OF_CURVE)
            return SX_FATE_PENDING;
        spectrum.count = 0;
    }
    g_autoptr(SxPath) cloud = spread_cloud(self);
    return cloud ? sx_attractors_add_wandering(self->attractors, &spectrum, cloud, self->budget->stay)
                 : SX_FATE_PENDING;
}

/* On a curve of fixed points, as an epidemic ends. */
static bool is_on_curve(const Search *self)
{
    bool isolated = true;
    if (!sx_flow_can(self->flow, SX_ABILITY_EQUILIBRIA) ||
        sx_flow_gap(self->flow, last_point(self, 0), last_point(self, 1)) > SX_BASIN_TOLERANCE)
        return false;
    g_autoptr(SxEquilibrium) point = sx_equilibrium_near(self->flow, last_point(self, 0), &isolated);
    return point && !isolated && point->unstable == 0 &&
           sx_flow_gap(self->flow, last_point(self, 0), point->point) < NEAR_RETURN;
}

static int review(Search *self, bool is_last)
{
    if (is_on_curve(self))
        return sx_attractors_add_curve(self->attractors, last_point(self, 0));
    double nearest = 0;
    const int fate = seek_cycle(self, &nearest);
    if (fate != SX_FATE_PENDING || self->path->count < self->budget->first_verdict)
        return fate;
    return judge_wandering(self, nearest < SX_BASIN_TOLERANCE, is_last);
}

/* A map can land exactly on a cycle that repels. The orbits beside it are the ones that tell. */
static void nudge_off_repeller(const Search *self, double *state)
{
    const SxFlow *flow = self->flow;
    for (int laps = 1; laps < MIN(self->budget->first_review, self->path->count); laps++) {
        if (sx_flow_gap(flow, state, last_point(self, laps)) != 0)
            continue;
        for (int i = 0; i < flow->dimension; i++)
            state[i] += SX_BASIN_TOLERANCE * (sx_range_at(flow->region.of[i], INNER_SHARE) - state[i]);
        return;
    }
}

int sx_attractors_search_by_laps(SxAttractors *attractors, const double *start)
{
    const SxFlow *flow = attractors->flow;
    g_autoptr(SxStepper) stepper = sx_stepper_new(flow, SX_BASIN_TOLERANCE);
    g_autoptr(SxPath) path = sx_path_new(flow->dimension);
    Search self = {attractors, flow, budget_of(flow), path};
    const int most_laps = sx_flow_budget(flow, self.budget->most_laps);
    double state[SX_MAX_VARIABLES];
    sx_copy(state, start, flow->dimension);
    SxStay stay = {0};
    for (int lap = 1, next_review = self.budget->first_review; lap <= most_laps; lap++) {
        const SxStopReason reason = sx_period_map_apply(flow, stepper, state, 1, 1);
        int fate =
            reason == SX_STOP_NONE
                ? sx_traps_judge_lap(attractors->traps, lap > 1 ? last_point(&self, 0) : start, state, lap, &stay)
                : sx_fate_of_failure(reason);
        sx_path_add(path, 0, state);
        if (fate == SX_FATE_PENDING && (lap == next_review || lap == most_laps)) {
            fate = sx_flow_cancelled(flow) ? SX_FATE_UNDECIDED : review(&self, lap == most_laps);
            next_review *= 2;
            nudge_off_repeller(&self, state);
        }
        if (fate != SX_FATE_PENDING)
            return fate;
    }
    return SX_FATE_UNDECIDED;
}

SxPath *sx_attractor_cloud(const SxAttractor *attractor, const SxFlow *flow, const SxView *view, bool is_fine)
{
    SxPath *cloud = sx_path_copy(attractor->path);
    if (!is_fine)
        return cloud;
    g_autoptr(SxLaneMap) map = sx_lane_map_new(flow, SX_BASIN_TOLERANCE, 1);
    g_autofree double *states = spread_starts(attractor->path);
    const Budget *budget = budget_of(flow);
    const int laps = sx_flow_budget(flow, budget->fine_laps) / (sx_lane_map_is_parallel(map) ? 1 : COST_WITHOUT_LANES);
    const int stride = MIN(budget->cloud_laps, laps), most = cloud->count + FINE_POINTS;
    for (int done = 0; done < laps && cloud->count < most; done += stride)
        if (!add_laps(map, flow, states, stride, view, cloud))
            break;
    return cloud;
}
