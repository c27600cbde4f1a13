#include "analysis/basins/wandering.h"

/*
 * An orbit wanders on an attractor if it has FEWEST_POINTS, and its middle and last thirds cover the same ground:
 * REVISITED of their points are in one another's cover, and the logarithms of their sizes agree to SIZE_CHANGE. It must
 * be larger than SMALLEST_ATTRACTOR, and have travelled LEAST_TRAVEL times that size. A long transient passes too.
 */
enum { FEWEST_POINTS = 90, LEAST_TRAVEL = 8 };
#define REVISITED 0.85
#define SIZE_CHANGE 0.2
#define SMALLEST_ATTRACTOR 1e-3

/* A torus must keep its size to this, since a slow spiral towards a cycle has the same exponents. */
#define SIZE_CHANGE_OF_TORUS 0.01

/* The exponents are measured over so many steps, and then over twice as many while they show no chaos. */
enum { FIRST_STEPS = 3000 };

/*
 * Volumes must shrink along it by this share of their gross change, to which GROSS_FLOOR is added against noise.
 * Otherwise it counts as closed, as a weakly damped orbit may too.
 */
#define LEAST_CONTRACTION 0.02
#define GROSS_FLOOR 10

/*
 * Where there are no exponents, it is chaotic if two orbits from it, at first TWIN_NUDGE of its size apart, part by
 * PARTED of that within the time that it was followed. They are compared so many times. Weaker chaos stays unnamed.
 */
#define TWIN_NUDGE 1e-6
#define PARTED 0.2
enum { TWIN_CHECKS = 200 };

/* How far later orbits must go in its tube, in its sizes. A transient that stays longer is claimed by it. */
#define WANDERING_STAY 15
#define CHAIN_STAY 4

/* The logarithm of how much volumes change along a path, against how much they would if the divergence kept its sign.
 */
static double net_expansion(const SxFlow *flow, const SxPath *path)
{
    const int n = flow->dimension;
    g_autoptr(SxScalar) linear = sx_scalar_new(flow->system->linear, flow->parameters);
    g_autofree double *values = g_new(double, (size_t)(n * (n + 1)));
    double net = 0, gross = 0;
    for (int k = 1; k + 1 < path->count; k++) {
        double divergence = 0;
        sx_scalar_run(linear, 0, sx_path_state(path, k), values);
        for (int i = 0; i < n; i++)
            divergence += values[n + i * n + i] * (sx_path_time(path, k + 1) - sx_path_time(path, k - 1)) / 2;
        net += divergence;
        gross += fabs(divergence);
    }
    return net / (gross + GROSS_FLOOR);
}

static bool twins_part(const SxFlow *flow, const SxPath *path, double size)
{
    const double *end = sx_path_state(path, path->count - 1);
    g_autoptr(SxStepper) first = sx_stepper_new(flow, SX_PATIENT_TOLERANCE),
                         second = sx_stepper_new(flow, SX_PATIENT_TOLERANCE);
    double nudged[SX_MAX_VARIABLES];
    for (int i = 0; i < flow->dimension; i++)
        nudged[i] = end[i] + TWIN_NUDGE * (flow->axes[i] == SX_AXIS_OPEN ? size * flow->scale[i] : end[i]);
    sx_stepper_hold_history(first);
    sx_stepper_hold_history(second);
    sx_stepper_start(first, end, 1);
    sx_stepper_start(second, nudged, 1);
    int budget = 2 * sx_flow_budget(flow, SX_PATIENT_STEPS);
    for (int k = 1; k <= TWIN_CHECKS; k++) {
        const double time = sx_path_time(path, path->count - 1) * k / TWIN_CHECKS;
        if (sx_stepper_run(first, time, &budget) != SX_STOP_TIME ||
            sx_stepper_run(second, time, &budget) != SX_STOP_TIME)
            break;
        if (sx_flow_distance(flow, sx_stepper_now(first)->state, sx_stepper_now(second)->state) > PARTED * size)
            return true;
    }
    return false;
}

int sx_attractors_judge_wandering(SxAttractors *attractors, const SxPath *path, SxWandering manner)
{
    const SxFlow *flow = attractors->flow;
    const bool chain = manner == SX_WANDERING_CHAIN;
    const int first = path->count / 3, second = 2 * first;
    const bool must_be_regular =
        sx_flow_is_planar(flow) || (flow->dimension == 1 && sx_flow_can(flow, SX_ABILITY_PLANAR_THEORY));
    if (path->count < FEWEST_POINTS || (!chain && must_be_regular))
        return SX_FATE_UNDECIDED;
    g_autoptr(SxCellCover) early = sx_cell_cover_new(flow, path, first, second),
                           late = sx_cell_cover_new(flow, path, second, path->count);
    g_autoptr(SxPath) tail = sx_path_new(flow->columns);
    int revisits = 0;
    double length = 0;
    for (int k = first; k < path->count; k++) {
        sx_path_add(tail, sx_path_time(path, k), sx_path_state(path, k));
        if (sx_cell_cover_has(k < second ? late : early, sx_path_state(path, k)))
            revisits++;
        length += sx_flow_distance(flow, sx_path_state(path, k - 1), sx_path_state(path, k));
    }
    if (revisits < REVISITED * tail->count || late->size < SMALLEST_ATTRACTOR || length < LEAST_TRAVEL * late->size ||
        fabs(log(late->size / early->size)) > SIZE_CHANGE)
        return SX_FATE_UNDECIDED;
    if (!chain && sx_flow_can(flow, SX_ABILITY_POINT_STATE) && !sx_flow_has_events(flow) &&
        net_expansion(flow, tail) > -LEAST_CONTRACTION)
        return manner == SX_WANDERING_REGULAR && !flow->has_angles ? SX_FATE_UNDECIDED : SX_FATE_CLOSED;
    if (chain)
        return sx_attractors_add_bounded(attractors, SX_SHAPE_CHAIN, tail, CHAIN_STAY);
    SxLyapunov spectrum = {0};
    for (int steps = FIRST_STEPS;
         steps <= SX_PATIENT_STEPS && sx_lyapunov_verdict(&spectrum, flow) != SX_MOTION_CHAOTIC; steps *= 2)
        spectrum = sx_lyapunov_find(flow, sx_path_state(path, path->count - 1), sx_flow_budget(flow, steps), true);
    const SxMotionKind verdict = sx_lyapunov_verdict(&spectrum, flow);
    const bool is_steady = fabs(log(late->size / early->size)) < SIZE_CHANGE_OF_TORUS;
    if (verdict == SX_MOTION_CHAOTIC || (verdict == SX_MOTION_QUASIPERIODIC && is_steady))
        return sx_attractors_add_wandering(attractors, &spectrum, tail, WANDERING_STAY);
    if (manner == SX_WANDERING_REGULAR)
        return SX_FATE_UNDECIDED;
    const bool parts = spectrum.count == 0 && twins_part(flow, path, late->size);
    return sx_attractors_add_bounded(attractors, parts ? SX_SHAPE_CHAOTIC : SX_SHAPE_UNNAMED, tail, WANDERING_STAY);
}

int sx_attractors_add_chain(SxAttractors *attractors, const SxPath *path)
{
    const SxFlow *flow = attractors->flow;
    g_autoptr(SxCellCover) cover = sx_cell_cover_new(flow, path, path->count / 2, path->count);
    g_autoptr(SxPath) tail = sx_path_new(flow->columns);
    double length = 0;
    int first = path->count - 1;
    for (; first > 0 && length < CHAIN_STAY * cover->size; first--)
        length += sx_flow_distance(flow, sx_path_state(path, first - 1), sx_path_state(path, first));
    if (first == 0)
        return SX_FATE_UNDECIDED;
    for (int k = first; k < path->count; k++)
        sx_path_add(tail, sx_path_time(path, k), sx_path_state(path, k));
    return sx_attractors_add_bounded(attractors, SX_SHAPE_CHAIN, tail, CHAIN_STAY);
}
