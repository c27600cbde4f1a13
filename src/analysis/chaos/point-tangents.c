/* Deviations from a point: by a map's Jacobian, by the variational equations, or across jumps by nearby orbits. */
#include "analysis/chaos/tangent.h"
#include "dynamics/limit.h"
#include "numerics/matrix.h"

#include <math.h>

/* The longest stretch, in time scales. An orbit at rest would otherwise take steps over which everything vanishes. */
#define LONGEST_STRETCH 2

/* Regions: how far away the nearby orbits start. What shrinks below the second share of that is lost in their error. */
#define NUDGE 1e-6
#define TWIN_TOLERANCE 1e-11
#define RESOLVED 1e-4

enum { TWIN_BUDGET = 1000000 }; /* steps for all the orbits of one stretch */

enum { MOST_TURNS = 10 };

/* Steps that long come near rest, where they are implicit and costly, and where the exponents are soon known. */
enum { COST_AT_REST = 15 };

/* Off the round times at which events come. */
#define ODD_STRETCH 0.437

typedef struct {
    const SxFlow *flow;
    SxStepper *stepper, *twin; /* the second only where the orbit or its rates jump */
    SxScalar *linear;
    double time, state[SX_MAX_VARIABLES]; /* with a twin */
    double *rows, *values, *matrices;
} Tangents;

static void *new_state(const SxFlow *flow, SxStepper *stepper, int *count)
{
    const size_t n = (size_t)flow->dimension;
    Tangents *self = g_new(Tangents, 1);
    const bool jumps = sx_flow_has_guards(flow) || sx_flow_has_events(flow);
    *self = (Tangents){flow,
                       stepper,
                       jumps ? sx_stepper_new(flow, TWIN_TOLERANCE) : NULL,
                       sx_flow_scalar(flow, flow->system->linear),
                       .rows = g_new0(double, n *n),
                       .values = g_new0(double, n *(n + 1)),
                       .matrices = g_new0(double, 4 * n * n)};
    sx_copy(self->state, sx_stepper_now(stepper)->state, flow->dimension);
    double ignored[SX_MAX_VARIABLES];
    sx_tangents_orthonormalise(self->rows, flow->dimension, flow->dimension, ignored);
    *count = flow->dimension;
    return self;
}

static void free_state(void *state)
{
    Tangents *self = state;
    g_clear_pointer(&self->twin, sx_stepper_free);
    g_free(self->linear);
    g_free(self->rows);
    g_free(self->values);
    g_free(self->matrices);
    g_free(self);
}

/* In units of the region. */
static void find_jacobian(const Tangents *self, double time, const double *state, double *jacobian)
{
    const int n = self->flow->dimension;
    sx_run_with_limits(self->flow, self->linear, time, state, self->values);
    for (int k = 0; k < n * n; k++)
        jacobian[k] = self->values[n + k] * self->flow->scale[k % n] / self->flow->scale[k / n];
}

static void carry(const Tangents *self, const double *matrix)
{
    const int n = self->flow->dimension;
    for (int row = 0; row < n; row++) {
        double old[SX_MAX_VARIABLES];
        sx_copy(old, self->rows + row * n, n);
        for (int i = 0; i < n; i++)
            self->rows[row * n + i] = sx_dot(matrix + i * n, old, n);
    }
}

static SxStopReason advance_map(Tangents *self, SxGrowth *growth)
{
    const int n = self->flow->dimension;
    const SxSample *now = sx_stepper_now(self->stepper);
    find_jacobian(self, now->time, now->state, self->matrices);
    for (int i = 0; i < n; i++)
        self->matrices[i * n + i] += 1;
    carry(self, self->matrices);
    sx_tangents_orthonormalise(self->rows, n, n, growth->logarithms);
    growth->time = 1;
    if (self->flow->has_angles) {
        sx_copy(self->state, now->state, n);
        sx_flow_wrap(self->flow, self->state);
        sx_stepper_start_at(self->stepper, self->state, now->time);
    }
    return sx_stepper_step(self->stepper, INFINITY);
}

/*
 * The commutator-free Magnus method of order 4 (Blanes and Moan, 2006), which stiffness does not upset. The last
 * deviation's growth comes from the divergence, so it is known however fast it shrinks.
 */
static SxStopReason advance_flow(Tangents *self, SxGrowth *growth)
{
    const int n = self->flow->dimension;
    const double from = sx_stepper_now(self->stepper)->time, offset = sqrt(3) / 6;
    const SxStopReason reason = sx_stepper_step(self->stepper, from + LONGEST_STRETCH * self->flow->time_scale);
    growth->time = sx_stepper_now(self->stepper)->time - from;
    if (reason != SX_STOP_NONE)
        return reason;
    double *early = self->matrices, *late = early + n * n, *mixed = late + n * n, *factor = mixed + n * n, volume = 0;
    for (int side = -1; side <= 1; side += 2) {
        const double time = from + (0.5 + side * offset) * growth->time;
        sx_stepper_interpolate(self->stepper, time, self->state);
        find_jacobian(self, time, self->state, side < 0 ? early : late);
    }
    for (int side = -1; side <= 1; side += 2) {
        for (int k = 0; k < n * n; k++)
            mixed[k] = growth->time * ((early[k] + late[k]) / 4 + side * offset * (late[k] - early[k]));
        for (int i = 0; i < n; i++)
            volume += mixed[i * n + i];
        sx_matrix_exponential(n, mixed, factor);
        carry(self, factor);
    }
    sx_tangents_orthonormalise(self->rows, n, n, growth->logarithms);
    for (int k = 0; k + 1 < n; k++)
        volume -= growth->logarithms[k];
    growth->logarithms[n - 1] = volume;
    /* The tolerance of an angle would grow with its turns. */
    sx_copy(self->state, sx_stepper_now(self->stepper)->state, n);
    bool is_far = false;
    for (int i = 0; i < n; i++)
        is_far |= self->flow->turns[i] > 0 && fabs(self->state[i]) > MOST_TURNS * self->flow->turns[i];
    if (is_far) {
        sx_flow_wrap(self->flow, self->state);
        sx_stepper_start_at(self->stepper, self->state, from + growth->time);
    }
    return SX_STOP_NONE;
}

static SxStopReason follow_twin(const Tangents *self, double *state, double until, int *budget)
{
    sx_stepper_start_at(self->twin, state, self->time);
    const SxStopReason reason = sx_stepper_run(self->twin, until, budget);
    sx_copy(state, sx_stepper_now(self->twin)->state, self->flow->dimension);
    return reason == SX_STOP_TIME ? SX_STOP_NONE : reason;
}

static SxStopReason advance_twins(Tangents *self, SxGrowth *growth, int *budget)
{
    const SxFlow *flow = self->flow;
    const int n = flow->dimension;
    double start[SX_MAX_VARIABLES];
    sx_copy(start, self->state, n);
    growth->time = ODD_STRETCH * flow->time_scale;
    int left = TWIN_BUDGET;
    SxStopReason reason = follow_twin(self, self->state, self->time + growth->time, &left);
    *budget -= (TWIN_BUDGET - left) * (n + 1);
    for (int row = 0; row < n && reason == SX_STOP_NONE; row++) {
        double *deviation = self->rows + row * n, nearby[SX_MAX_VARIABLES];
        for (int i = 0; i < n; i++)
            nearby[i] = start[i] + NUDGE * deviation[i] * flow->scale[i];
        reason = follow_twin(self, nearby, self->time + growth->time, &left);
        for (int i = 0; i < n; i++)
            deviation[i] = (nearby[i] - self->state[i]) / flow->scale[i] / NUDGE;
    }
    sx_tangents_orthonormalise(self->rows, n, n, growth->logarithms);
    for (int k = 0; k < n; k++)
        growth->logarithms[k] = growth->logarithms[k] > log(RESOLVED) ? growth->logarithms[k] : (double)NAN;
    self->time += growth->time;
    return reason;
}

static SxStopReason advance(void *state, SxGrowth *growth, int *budget)
{
    Tangents *self = state;
    --*budget;
    if (!sx_flow_can(self->flow, SX_ABILITY_CONTINUOUS))
        return advance_map(self, growth);
    if (self->twin)
        return advance_twins(self, growth, budget);
    const SxStopReason reason = advance_flow(self, growth);
    *budget -= 2 * growth->time > LONGEST_STRETCH * self->flow->time_scale ? COST_AT_REST : 0;
    return reason;
}

const SxTangentMethod sx_point_tangents = {new_state, free_state, advance};
