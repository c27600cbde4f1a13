/* Itô noise by Strang's splitting: the stepper follows the equations, and the noise of each stretch comes at its
 * middle. */
#include "dynamics/chance/sampler-private.h"
#include "numerics/vector.h"

#include <math.h>

/*
 * A stretch is at most this many times of the fastest change, by the equations or by the noise. Variances are then
 * right to about 1%.
 */
#define STEP 0.25

/* A stiff model gets no more than so many steps for that, and its fastest variables then scatter too little. */
enum { MOST_STEPS = 16384 };

/* The difference that gives a slope of the noise, as a share of a variable. */
#define NUDGE 1e-3

/* Milstein's step, without derivatives. A variable whose noise vanishes at zero does not pass it. */
static void kick_by(SxSampler *self, int rule, double time, double length, double *state)
{
    const int n = self->flow->dimension;
    const double root = sqrt(length), normal = sx_brownian_normals(self->brownian)[rule];
    double factors[SX_MAX_VARIABLES], beside[SX_MAX_VARIABLES], others[SX_MAX_VARIABLES];
    sx_scalar_run(self->effects[rule], time, state, factors);
    sx_copy(beside, state, self->flow->columns);
    for (int i = 0; i < n; i++)
        beside[i] += factors[i] * root;
    sx_scalar_run(self->effects[rule], time, beside, others);
    for (int i = 0; i < n; i++) {
        const double bend = isfinite(others[i]) ? others[i] - factors[i] : 0;
        beside[i] = state[i] + root * (factors[i] * normal + 0.5 * bend * (normal * normal - 1));
    }
    for (int i = 0; i < n; i++) {
        const bool crosses = state[i] * beside[i] < 0;
        state[i] = crosses ? 0 : beside[i];
        if (crosses)
            sx_scalar_run(self->effects[rule], time, state, others);
        if (crosses && others[i] != 0)
            state[i] = beside[i];
    }
}

void sx_sampler_kick(SxSampler *self, double time, double length, double *state)
{
    const SxModel *model = self->flow->system->model;
    for (int k = 0; k < model->rule_count; k++)
        if (model->rules[k].kind == SX_RULE_NOISE)
            kick_by(self, k, time, length, state);
}

/* About the largest eigenvalue, whatever the units, plus the rate at which the noise changes itself. */
static double fastest_rate(SxSampler *self)
{
    const SxModel *model = self->flow->system->model;
    const int n = model->variable_count;
    const double *jacobian = self->linear_values + n;
    sx_scalar_run(self->linear, self->time, self->state, self->linear_values);
    double square = 0, of_noise = 0;
    for (int i = 0; i < n; i++) {
        double sum = 0;
        for (int j = 0; j < n; j++)
            sum += fabs(jacobian[i * n + j] * jacobian[j * n + i]);
        square = fmax(square, sum);
    }
    double beside[SX_MAX_VARIABLES], here[SX_MAX_VARIABLES], there[SX_MAX_VARIABLES];
    for (int i = 0; i < self->flow->columns; i++)
        beside[i] = (1 + NUDGE) * self->state[i];
    for (int k = 0; k < model->rule_count; k++) {
        if (model->rules[k].kind != SX_RULE_NOISE)
            continue;
        sx_scalar_run(self->effects[k], self->time, self->state, here);
        sx_scalar_run(self->effects[k], self->time, beside, there);
        for (int i = 0; i < n; i++)
            of_noise = fmax(of_noise, pow((there[i] - here[i]) / (NUDGE * self->state[i]), 2));
    }
    return sqrt(square) + 2 * of_noise;
}

/* Both sides of an event's jump are given as rows. */
static SxStopReason drift(SxSampler *self, double until)
{
    SxStopReason reason = SX_STOP_NONE;
    while (reason == SX_STOP_NONE) {
        reason = self->budget-- > 0 ? sx_stepper_step(self->stepper, sx_time_after_events(self->flow, until))
                                    : SX_STOP_BUDGET;
        if (reason == SX_STOP_NONE && sx_stepper_has_jumped(self->stepper)) {
            self->row(sx_stepper_now(self->stepper)->time, sx_stepper_before(self->stepper)->state, self->data);
            self->row(sx_stepper_now(self->stepper)->time, sx_stepper_now(self->stepper)->state, self->data);
        }
    }
    self->time = reason == SX_STOP_TIME ? until : sx_stepper_now(self->stepper)->time;
    self->culprit = sx_stepper_stop(self->stepper, reason).variable;
    sx_copy(self->state, sx_stepper_now(self->stepper)->state, self->flow->columns);
    return reason == SX_STOP_TIME ? SX_STOP_NONE : reason;
}

SxStopReason sx_sampler_step_with_noise(SxSampler *self)
{
    sx_sampler_shorten(self, fmax(STEP / fastest_rate(self), self->duration / MOST_STEPS), INFINITY);
    const double start = self->time, end = fmin(sx_brownian_end(self->brownian), self->duration);
    SxStopReason reason = drift(self, 0.5 * (start + end));
    if (reason != SX_STOP_NONE)
        return reason;
    sx_sampler_kick(self, self->time, end - start, self->state);
    if (!sx_all_finite(self->state, self->flow->dimension))
        return SX_STOP_NONE; /* the next step says which */
    sx_stepper_jump(self->stepper, self->state);
    reason = drift(self, end);
    if (reason == SX_STOP_NONE)
        self->row(self->time, self->state, self->data);
    return reason;
}
