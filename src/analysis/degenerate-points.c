#include "analysis/degenerate-points.h"

#include "analysis/infinity/blowup.h"
#include "dynamics/stepping/return-map.h"

/* Lengths are in regions. */

/*
 * Orbits round the point are tried from SMALLEST_LOOP on, each twice as large as the last. The first that drifts
 * decides. If none does, it is a centre, as a focus too weak for the return map seems too.
 */
#define SMALLEST_LOOP 1e-4
enum { LOOPS = 10, FEWEST_CLOSED = 6 };

/*
 * Trial orbits start at TRIAL_RADIUS. The point is unstable if one gets to LEFT, and stable if each stays within
 * ARRIVED for STEPS_OF_ARRIVAL. A point whose orbits make so wide an excursion before they return is called unstable,
 * and a sector of other fates between two trials is not seen.
 */
#define TRIAL_RADIUS 1e-6
#define LEFT 0.02
#define ARRIVED (0.01 * TRIAL_RADIUS)
#define TRIAL_TOLERANCE 1e-5
enum { STEPS_OF_ARRIVAL = 20, TRIAL_STEPS = 500, TRIALS_IN_PLANE = 16, TRIALS_IN_SPACE = 40 };

/*
 * Whether the point is on an axis that is invariant, or where a switch holds orbits, and the region does not reach
 * behind that. Only its own side counts then.
 */
static bool is_one_sided(const SxEquilibrium *equilibrium, const SxFlow *flow, int variable)
{
    const bool is_barrier = flow->axes[variable] != SX_AXIS_OPEN || equilibrium->detail == SX_DETAIL_PSEUDO;
    return is_barrier && equilibrium->point[variable] == 0 && flow->region.of[variable].low >= 0;
}

static bool is_possible_way(const SxEquilibrium *equilibrium, const SxFlow *flow, double angle)
{
    return !(is_one_sided(equilibrium, flow, 0) && angle > 90 && angle < 270) &&
           !(is_one_sided(equilibrium, flow, 1) && angle > 180);
}

static SxStability judge_by_blow_up(const SxEquilibrium *equilibrium, const SxFlow *flow)
{
    g_autoptr(SxBlowUp) blown =
        equilibrium->eigenvalue_count ? sx_blow_up_new(flow, equilibrium->point, false, NULL) : NULL;
    if (!blown || !blown->resolved)
        return SX_UNDECIDED;
    SxStability verdict = SX_UNDECIDED;
    for (guint k = 0; k < blown->ways->len; k++) {
        const SxWay way = g_array_index(blown->ways, SxWay, k);
        if (!is_possible_way(equilibrium, flow, way.angle))
            continue;
        if (way.outwards)
            return SX_UNSTABLE;
        verdict = SX_STABLE;
    }
    return verdict;
}

/* A loop that goes far afield says nothing of the point. */
static SxStability judge_by_loops(const SxEquilibrium *equilibrium, const SxFlow *flow)
{
    for (int i = 0; i < 2; i++)
        if (flow->axes[i] != SX_AXIS_OPEN && equilibrium->point[i] == 0)
            return SX_UNDECIDED;
    g_autoptr(SxReturnMap) map = sx_return_map_new(flow, equilibrium->point, NULL);
    for (int k = 0; k < LOOPS; k++) {
        const double radius = ldexp(SMALLEST_LOOP, k);
        const SxReturn back = sx_return_map_apply(map, radius, 1);
        if (!back.returned || fabs(log2(back.position / radius)) > 1)
            return k >= FEWEST_CLOSED ? SX_NEUTRAL : SX_UNDECIDED;
        if (back.drift != 0)
            return back.drift > 0 ? SX_UNSTABLE : SX_STABLE;
    }
    return SX_NEUTRAL;
}

/* The first few run along the axes. Behind an invariant axis and outside the region, the trial is mirrored. */
static void place_trial(const SxEquilibrium *equilibrium, const SxFlow *flow, int trial, double *start)
{
    const int n = flow->dimension;
    SxBox cube = {0};
    for (int i = 0; i < n; i++)
        cube.of[i] = (SxRange){-1, 1, false};
    double direction[SX_MAX_VARIABLES], size = 0;
    sx_box_sample(&cube, n, trial, direction);
    if (trial < 2 * n) {
        sx_fill(direction, 0, n);
        direction[trial / 2] = trial % 2 ? -1 : 1;
    }
    for (int i = 0; i < n; i++)
        size = fmax(size, fabs(direction[i]));
    for (int i = 0; i < n; i++) {
        const bool one_sided = is_one_sided(equilibrium, flow, i);
        start[i] = equilibrium->point[i] +
                   TRIAL_RADIUS * (one_sided ? fabs(direction[i]) : direction[i]) / size * flow->scale[i];
    }
}

static SxStability follow_trial(SxStepper *stepper, const SxEquilibrium *equilibrium, const SxFlow *flow)
{
    int steps_within = 0;
    for (int steps = sx_flow_budget(flow, TRIAL_STEPS); steps > 0; steps--) {
        const SxStopReason reason = sx_stepper_step(stepper, INFINITY);
        const double distance = sx_flow_distance(flow, sx_stepper_now(stepper)->state, equilibrium->point);
        steps_within = distance < ARRIVED && !sx_stepper_is_invading(stepper) ? steps_within + 1 : 0;
        if (distance > LEFT)
            return SX_UNSTABLE;
        if (steps_within >= STEPS_OF_ARRIVAL || (reason == SX_STOP_TIME && steps_within > 0))
            return SX_STABLE;
        if (reason != SX_STOP_NONE)
            break;
    }
    return SX_UNDECIDED;
}

static SxStability judge_by_trials(const SxEquilibrium *equilibrium, const SxFlow *flow)
{
    const int n = flow->dimension;
    g_autoptr(SxStepper) stepper = sx_stepper_new(flow, TRIAL_TOLERANCE);
    double size[SX_MAX_VARIABLES], start[SX_MAX_VARIABLES];
    for (int i = 0; i < n; i++)
        size[i] = ARRIVED * flow->scale[i];
    sx_stepper_focus(stepper, equilibrium->point, size);
    sx_stepper_hold_history(stepper);
    int count = n == 2 ? TRIALS_IN_PLANE : TRIALS_IN_SPACE, arrived = 0, undecided = 0;
    if (n == 1)
        count = 2;
    for (int trial = 0; trial < count; trial++) {
        place_trial(equilibrium, flow, trial, start);
        sx_stepper_start(stepper, start, 1);
        if (!sx_all_finite(sx_stepper_now(stepper)->rates, n))
            continue;
        const SxStability verdict = follow_trial(stepper, equilibrium, flow);
        if (verdict == SX_UNSTABLE)
            return SX_UNSTABLE;
        if (verdict == SX_STABLE)
            arrived++;
        else
            undecided++;
    }
    return arrived > 0 && undecided == 0 ? SX_STABLE : SX_UNDECIDED;
}

void sx_judge_degenerate_point(SxEquilibrium *equilibrium, const SxFlow *flow)
{
    if (equilibrium->type != SX_TYPE_DEGENERATE || equilibrium->stability != SX_UNDECIDED ||
        equilibrium->detail == SX_DETAIL_LONG_DELAY)
        return;
    if (sx_flow_is_planar(flow))
        equilibrium->stability = judge_by_blow_up(equilibrium, flow);
    if (sx_flow_is_planar(flow) && equilibrium->stability == SX_UNDECIDED)
        equilibrium->stability = judge_by_loops(equilibrium, flow);
    if (equilibrium->stability == SX_UNDECIDED)
        equilibrium->stability = judge_by_trials(equilibrium, flow);
    if (sx_flow_cancelled(flow)) /* its orbits were not followed to their ends */
        equilibrium->stability = SX_UNDECIDED;
}

bool sx_point_draws_a_sector(const SxEquilibrium *equilibrium, const SxFlow *flow)
{
    if (equilibrium->type != SX_TYPE_DEGENERATE || !sx_flow_is_planar(flow) || equilibrium->eigenvalue_count == 0)
        return false;
    g_autoptr(SxBlowUp) blown = sx_blow_up_new(flow, equilibrium->point, false, NULL);
    for (guint k = 0; blown && blown->resolved && k < blown->ways->len; k++) {
        const SxWay way = g_array_index(blown->ways, SxWay, k),
                    next = g_array_index(blown->ways, SxWay, (k + 1) % blown->ways->len);
        const double middle = fmod(way.angle + fmod(360 + next.angle - way.angle, 360) / 2, 360);
        if (way.draws_sector && is_possible_way(equilibrium, flow, middle))
            return true;
    }
    return false;
}
