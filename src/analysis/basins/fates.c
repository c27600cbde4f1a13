#include "analysis/basins/fates.h"

#include "base/parallel.h"
#include "dynamics/stepping/lane-map.h"

#include <stdatomic.h>

/* Steps that an orbit gets at each effort, and once handed to a stepper. A slower one is undecided. */
enum { GLANCE_ATTEMPTS = 400, DRAFT_ATTEMPTS = 1500, FULL_ATTEMPTS = 5000, FALLBACK_STEPS = 3000 };

/* A period of forcing counts as so many of those. */
enum { STEPS_IN_LAP = 8 };

/*
 * A lane's step costs about a thousandth of an implicit one, so a lane puts up with stiffness for a long time before
 * it is handed over.
 */
enum { MOST_STRAIN = 1500 };

/* Regions: a spent lane whose last step was shorter is held back by a dying population, and is handed over too. */
#define CRAWLING_STEP 1e-3

/* Nodes that a thread takes at once, nodes that are worth a thread, and steps between two looks for a cancellation. */
enum { SHARE = SX_LANES, NODES_PER_THREAD = 192, CHECK_BUDGET = 640, CHECKS_IN_BUDGET = 20 };

/* In attempts of a lane: what a stepper's costs, and a lane's with delays. */
enum { STEPPER_WORK = 150, HISTORY_WORK = 10 };
/* In operations of the equations: what an attempt costs for each variable, for each trap, and for a look into a tube.
 */
enum { VARIABLE_OPERATIONS = 8, TRAP_OPERATIONS = 2, TUBE_OPERATIONS = 40 };

typedef struct {
    const SxTraps *traps;
    const SxLattice *lattice;
    const guint32 *nodes;
    size_t count;
    SxEffort effort;
    guint8 *labels;
    SxSimd simd;
    atomic_size_t taken, attempts;
} Batch;

/* One thread's part in a batch. */
typedef struct {
    Batch *batch;
    SxLaneStepper *lanes;
    SxStepper *stepper;
    size_t next, end; /* its share of the nodes */
    SxBlock *starts;  /* the states of that share, and then their rates */
    SxLaneSet busy;
    guint32 nodes[SX_LANES];
    SxStay stays[SX_LANES];
    double most_attempts;
    size_t attempts; /* on its lanes */
} Crew;

static int most_attempts(const Batch *batch)
{
    if (batch->effort == SX_EFFORT_GLANCE)
        return GLANCE_ATTEMPTS;
    const SxFlow *flow = batch->traps->flow;
    const bool has_dear_steps = flow->memory > 0 || !sx_flow_can(flow, SX_ABILITY_CONTINUOUS);
    return batch->effort == SX_EFFORT_DRAFT && has_dear_steps ? DRAFT_ATTEMPTS : FULL_ATTEMPTS;
}

static guint32 node_at(const Batch *batch, size_t index)
{
    return batch->nodes ? batch->nodes[index] : (guint32)index;
}

/* Gives a lane the next node, or returns false. */
static bool take_node(Crew *self, int lane)
{
    Batch *batch = self->batch;
    if (self->next == self->end && self->end < batch->count) {
        const size_t first = atomic_fetch_add(&batch->taken, SHARE);
        self->next = MIN(first, batch->count);
        self->end = MIN(first + SHARE, batch->count);
    }
    if (self->next == self->end)
        return false;
    self->nodes[lane] = node_at(batch, self->next);
    self->next++;
    self->stays[lane] = (SxStay){0, 0};
    return true;
}

static void prepare_share(const Crew *self, size_t first)
{
    const int n = self->lanes->flow->dimension;
    for (size_t k = 0; k < SHARE; k++) {
        double state[SX_MAX_VARIABLES];
        sx_lattice_state(self->batch->lattice, node_at(self->batch, MIN(first + k, self->end - 1)), state);
        for (int i = 0; i < n; i++)
            self->starts[i].at[k] = state[i];
    }
    sx_lane_stepper_find_rates(self->lanes, self->starts, self->starts + n);
}

static void refill(Crew *self, int lane)
{
    if (take_node(self, lane)) {
        const int index = (int)((self->next - 1) % SHARE);
        if (index == 0)
            prepare_share(self, self->next - 1);
        sx_lane_stepper_start_from(self->lanes, lane, self->starts, self->starts + self->lanes->flow->dimension, index);
        return;
    }
    self->busy &= ~((SxLaneSet)1 << lane);
    sx_lane_stepper_park(self->lanes, lane);
}

int sx_fate_of_failure(SxStopReason reason)
{
    if (reason == SX_STOP_DOMAIN)
        return SX_FATE_LEFT_DOMAIN;
    return reason == SX_STOP_BLOW_UP || reason == SX_STOP_OVERFLOW ? SX_FATE_ESCAPED : SX_FATE_UNDECIDED;
}

static int fall_back(Crew *self, const double *state)
{
    const SxTraps *traps = self->batch->traps;
    if (!self->stepper)
        self->stepper = sx_stepper_new(traps->flow, SX_BASIN_TOLERANCE);
    sx_stepper_hold_history(self->stepper);
    sx_stepper_start(self->stepper, state, 1);
    SxStay stay = {0, 0};
    const int budget = sx_flow_can(traps->flow, SX_ABILITY_LANES) ? FALLBACK_STEPS : (int)self->most_attempts;
    for (int steps = sx_flow_budget(traps->flow, budget); steps > 0; steps--) {
        const SxStopReason reason = sx_stepper_step(self->stepper, SX_FOREVER * traps->flow->time_scale);
        const int fate =
            reason == SX_STOP_NONE ? sx_traps_judge_stepper(traps, self->stepper, &stay) : sx_fate_of_failure(reason);
        if (fate != SX_FATE_PENDING)
            return fate;
    }
    return SX_FATE_UNDECIDED;
}

/* A stepper has not got the lane's history, so with delays it begins again. */
static int hand_over(Crew *self, int lane, double *state)
{
    if (self->lanes->pasts)
        sx_lattice_state(self->batch->lattice, self->nodes[lane], state);
    return fall_back(self, state);
}

static int look_closer(Crew *self, int lane)
{
    const SxLaneStepper *lanes = self->lanes;
    const SxFlow *flow = lanes->flow;
    double before[SX_MAX_VARIABLES], rates_before[SX_MAX_VARIABLES], now[SX_MAX_VARIABLES], rates[SX_MAX_VARIABLES];
    const int n = flow->dimension;
    for (int i = 0; i < n; i++) {
        before[i] = lanes->state_before[i].at[lane];
        rates_before[i] = lanes->rates_before[i].at[lane];
        now[i] = lanes->state[i].at[lane];
        rates[i] = lanes->rates[i].at[lane];
    }
    for (int i = n; lanes->pasts && i < flow->columns; i++)
        now[i] = lanes->state[i].at[lane];
    const SxStride stride = {before, rates_before, now, rates, lanes->stride.at[lane], lanes->time.at[lane]};
    const int fate = sx_traps_judge_marked(self->batch->traps, &stride, &self->stays[lane]);
    if (fate != SX_FATE_PENDING)
        return fate;
    if (!sx_all_finite(rates, flow->dimension))
        return hand_over(self, lane, now); /* which takes limits */
    const bool stalled = !(lanes->step.at[lane] > SX_STALLED_STEP * (flow->time_scale + stride.time));
    /* A step that was rejected does not tell whether the lane crawls. */
    const bool spent = lanes->attempts.at[lane] >= self->most_attempts * (stride.length > 0 ? 1 : 2);
    const bool crawling = spent && sx_flow_distance(flow, before, now) < CRAWLING_STEP;
    if (stalled || crawling || lanes->strain.at[lane] >= MOST_STRAIN)
        return self->batch->effort != SX_EFFORT_GLANCE ? hand_over(self, lane, now) : SX_FATE_UNDECIDED;
    return spent ? SX_FATE_UNDECIDED : SX_FATE_PENDING;
}

static void dismiss(Crew *self)
{
    atomic_fetch_add(&self->batch->attempts,
                     self->attempts * (self->batch->traps->flow->memory > 0 ? HISTORY_WORK : 1) +
                         (self->stepper ? STEPPER_WORK * sx_stepper_attempts(self->stepper) : 0));
    g_clear_pointer(&self->stepper, sx_stepper_free);
}

static void work(void *data)
{
    static SxTrapsKernel *const screens[SX_SIMD_COUNT] = SX_KERNEL_TABLE(sx_traps_kernel);
    Batch *batch = data;
    const SxFlow *flow = batch->traps->flow;
    g_autoptr(SxLaneStepper) lanes = sx_lane_stepper_new(flow, SX_BASIN_TOLERANCE, batch->simd);
    SxBlock starts[2 * SX_MAX_VARIABLES];
    Crew crew = {
        .batch = batch, .lanes = lanes, .starts = starts, .busy = ~(SxLaneSet)0, .most_attempts = most_attempts(batch)};
    for (int lane = 0; lane < SX_LANES; lane++)
        refill(&crew, lane);
    const unsigned between_checks = (unsigned)sx_flow_budget(flow, CHECK_BUDGET) / CHECKS_IN_BUDGET;
    for (unsigned round = 0; crew.busy && (round % between_checks || !sx_flow_cancelled(flow)); round++) {
        SxBlock fates;
        sx_lane_stepper_step(lanes);
        SxLaneSet marked =
            screens[batch->simd](batch->traps, lanes, crew.most_attempts, MOST_STRAIN, &fates) & crew.busy;
        for (; marked; marked &= marked - 1) {
            const int lane = __builtin_ctzll(marked);
            const int fate = fates.at[lane] != SX_FATE_PENDING ? (int)fates.at[lane] : look_closer(&crew, lane);
            if (fate != SX_FATE_PENDING) {
                crew.attempts += (size_t)lanes->attempts.at[lane];
                batch->labels[crew.nodes[lane]] = (guint8)fate;
                refill(&crew, lane);
            }
        }
    }
    dismiss(&crew);
}

static void refill_map(Crew *self, SxLaneMap *map, int lane)
{
    if (!take_node(self, lane)) {
        sx_lane_map_park(map, lane);
        return;
    }
    double state[SX_MAX_VARIABLES];
    sx_lattice_state(self->batch->lattice, self->nodes[lane], state);
    sx_lane_map_start(map, lane, state);
}

/* With a period map, orbits are looked at only at the end of each period. */
static void work_by_laps(void *data)
{
    Batch *batch = data;
    const SxFlow *flow = batch->traps->flow;
    g_autoptr(SxLaneMap) map = sx_lane_map_new(flow, SX_BASIN_TOLERANCE, 1);
    const int most_laps = most_attempts(batch) / (sx_flow_can(flow, SX_ABILITY_CONTINUOUS) ? STEPS_IN_LAP : 1);
    Crew crew = {.batch = batch};
    int laps[SX_LANES] = {0};
    const int n = flow->dimension;
    g_autofree double *earlier = g_new0(double, (size_t)(SX_LANES * n));
    for (int lane = 0; lane < SX_LANES; lane++)
        refill_map(&crew, map, lane);
    for (SxLaneSet finished; (finished = sx_lane_map_advance(map));)
        for (; finished; finished &= finished - 1) {
            const int lane = __builtin_ctzll(finished);
            const double *state = NULL;
            const SxStopReason reason = sx_lane_map_read(map, lane, &state);
            const int fate = reason == SX_STOP_NONE ? sx_traps_judge_lap(batch->traps, earlier + lane * n, state,
                                                                         laps[lane], &crew.stays[lane])
                                                    : sx_fate_of_failure(reason);
            if (batch->traps->resting != SX_FATE_PENDING)
                sx_copy(earlier + lane * n, state, n);
            if (fate == SX_FATE_PENDING && ++laps[lane] < most_laps)
                continue;
            batch->labels[crew.nodes[lane]] = (guint8)(fate == SX_FATE_PENDING ? SX_FATE_UNDECIDED : fate);
            laps[lane] = 0;
            refill_map(&crew, map, lane);
        }
    atomic_fetch_add(&batch->attempts, sx_lane_map_attempts(map, STEPPER_WORK));
}

/* For a kind of dynamics that the lanes cannot follow. */
static void work_singly(void *data)
{
    Batch *batch = data;
    Crew crew = {.batch = batch, .most_attempts = most_attempts(batch)};
    for (size_t k; (k = atomic_fetch_add(&batch->taken, 1)) < batch->count && !sx_flow_cancelled(batch->traps->flow);) {
        const guint32 node = node_at(batch, k);
        double state[SX_MAX_VARIABLES];
        sx_lattice_state(batch->lattice, node, state);
        batch->labels[node] = (guint8)fall_back(&crew, state);
    }
    dismiss(&crew);
}

double sx_fates_find(const SxTraps *traps, const SxLattice *lattice, const guint32 *nodes, size_t count,
                     SxEffort effort, guint8 *labels)
{
    Batch batch = {
        .traps = traps, .lattice = lattice, .nodes = nodes, .count = count, .effort = effort, .simd = sx_simd_best()};
    batch.labels = labels;
    if (traps->flow->period > 0)
        sx_parallel((int)MIN((size_t)traps->flow->threads, 1 + count / NODES_PER_THREAD), work_by_laps, &batch);
    else if (!sx_lane_stepper_can_follow(traps->flow))
        sx_parallel(traps->flow->threads, work_singly, &batch);
    else
        sx_parallel((int)MIN((size_t)traps->flow->threads, 1 + count / NODES_PER_THREAD), work, &batch);
    const guint traps_count = traps->ellipsoids->len + traps->cones->len + traps->gates->len;
    const bool looks_each_step = traps->flow->period == 0 && traps->flow->memory == 0 && traps->tubes->len > 0;
    return (double)batch.attempts *
           (traps->flow->system->field->body_count + VARIABLE_OPERATIONS * (traps->flow->dimension - 1) +
            TRAP_OPERATIONS * (double)(traps_count + traps->tubes->len + 1) +
            (looks_each_step ? TUBE_OPERATIONS * (traps->flow->dimension - 1) : 0));
}
