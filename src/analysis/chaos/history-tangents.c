/* Deviations from a history, on an even grid by Heun's method (after Farmer, 1982). */
#include "analysis/chaos/tangent.h"
#include "numerics/vector.h"

#include <math.h>

/*
 * The grid has at least so many steps in the longest delay and in a time scale, which sets an error of about 10⁻³ of
 * the model's rates. A delay that would need more than the last is too long.
 */
enum { STEPS_IN_DELAY = 96, STEPS_IN_TIME_SCALE = 24, MOST_STEPS = 8192 };

/* The leading deviations: enough to tell a cycle, a torus and chaos apart. */
enum { COUNT = 3 };

/* They are set at right angles again after so many steps at most. */
enum { STRETCH = 64 };

typedef struct {
    const SxFlow *flow;
    SxStepper *stepper;
    SxScalar *jacobian;
    double step;
    long steps_taken;
    int slots;           /* in the ring of each deviation */
    double *rows;        /* for each deviation: the ring of its values, in units of the region */
    double *last, *next; /* Jacobians by every column */
} Tangents;

static void find_jacobian(const Tangents *self, double time, double *jacobian)
{
    const SxFlow *flow = self->flow;
    double state[SX_MAX_VARIABLES];
    sx_stepper_interpolate(self->stepper, time, state);
    sx_scalar_run(self->jacobian, time, state, jacobian);
    for (int k = 0; k < flow->dimension * flow->columns; k++)
        jacobian[k] *= flow->scale[k % flow->columns] / flow->scale[k / flow->columns];
}

static void *new_state(const SxFlow *flow, SxStepper *stepper, int *count)
{
    const double steps = ceil(fmax(STEPS_IN_DELAY, STEPS_IN_TIME_SCALE * flow->memory / flow->time_scale));
    if (sx_flow_has_guards(flow) || sx_flow_has_events(flow) || steps > MOST_STEPS)
        return NULL;
    const size_t entries = (size_t)(flow->dimension * flow->columns);
    const int slots = (int)steps + 2;
    Tangents *self = g_new(Tangents, 1);
    *self = (Tangents){flow,
                       stepper,
                       sx_flow_scalar(flow, flow->system->column_jacobian),
                       flow->memory / steps,
                       0,
                       slots,
                       g_new0(double, (size_t)(COUNT * slots * flow->dimension)),
                       g_new0(double, entries),
                       g_new0(double, entries)};
    double ignored[COUNT];
    sx_tangents_orthonormalise(self->rows, COUNT, slots * flow->dimension, ignored);
    find_jacobian(self, 0, self->last);
    *count = COUNT;
    return self;
}

static void free_state(void *state)
{
    Tangents *self = state;
    g_free(self->jacobian);
    g_free(self->rows);
    g_free(self->last);
    g_free(self->next);
    g_free(self);
}

static double *slot(const Tangents *self, double *ring, long step)
{
    return ring + (step + 2L * self->slots) % self->slots * self->flow->dimension;
}

static void find_slopes(const Tangents *self, const double *jacobian, double *ring, long step, double *slopes)
{
    const SxFlow *flow = self->flow;
    double columns[SX_MAX_VARIABLES];
    sx_copy(columns, slot(self, ring, step), flow->dimension);
    for (int j = flow->dimension; j < flow->columns; j++) {
        const int source = sx_model_source(flow->system->model, j);
        const double back = flow->lags[j - flow->dimension] / self->step, share = back - floor(back);
        columns[j] = (1 - share) * slot(self, ring, step - (long)back)[source] +
                     share * slot(self, ring, step - (long)back - 1)[source];
    }
    for (int i = 0; i < flow->dimension; i++)
        slopes[i] = sx_dot(jacobian + i * flow->columns, columns, flow->columns);
}

static void step_ring(const Tangents *self, double *ring)
{
    const int n = self->flow->dimension;
    const double *now = slot(self, ring, self->steps_taken);
    double *next = slot(self, ring, self->steps_taken + 1), first[SX_MAX_VARIABLES], second[SX_MAX_VARIABLES];
    find_slopes(self, self->last, ring, self->steps_taken, first);
    for (int i = 0; i < n; i++)
        next[i] = now[i] + self->step * first[i];
    find_slopes(self, self->next, ring, self->steps_taken + 1, second);
    for (int i = 0; i < n; i++)
        next[i] = now[i] + 0.5 * self->step * (first[i] + second[i]);
}

static SxStopReason advance(void *state, SxGrowth *growth, int *budget)
{
    Tangents *self = state;
    const SxFlow *flow = self->flow;
    const int length = self->slots * flow->dimension;
    for (int k = 0; k < STRETCH; k++, self->steps_taken++) {
        const double time = (double)(self->steps_taken + 1) * self->step;
        while (sx_stepper_now(self->stepper)->time < time) {
            const SxStopReason reason = sx_stepper_step(self->stepper, time + flow->memory);
            if (reason != SX_STOP_NONE)
                return reason;
        }
        find_jacobian(self, time, self->next);
        for (int row = 0; row < COUNT; row++)
            step_ring(self, self->rows + row * length);
        sx_copy(self->last, self->next, flow->dimension * flow->columns);
    }
    *budget -= STRETCH / 8; /* these steps are cheap */
    growth->time = STRETCH * self->step;
    sx_tangents_orthonormalise(self->rows, COUNT, length, growth->logarithms);
    return SX_STOP_NONE;
}

const SxTangentMethod sx_history_tangents = {new_state, free_state, advance};
