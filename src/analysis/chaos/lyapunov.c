#include "analysis/chaos/lyapunov.h"

#include "analysis/chaos/tangent.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

/* The orbit is divided into parts of as many steps. The first few only let it settle and the deviations line up. */
enum { PARTS = 20, SETTLING_PARTS = 2 };

enum { BETWEEN_CHECKS = 16 }; /* for a cancellation, which costs as much as a step of a map */
#define TOLERANCE 1e-7

/*
 * Chaos needs an exponent of so many errors, and so many e-foldings in all, which shear alone never gives. An exponent
 * is zero if it makes fewer than ZERO_FOLDINGS. Weaker chaos than that passes for quasi-periodic.
 */
#define SURE_ERRORS 3
#define CHAOTIC_FOLDINGS 16
#define ZERO_FOLDINGS 6

/* An exponent is known to be negative if it makes more e-foldings than this. */
#define SHRINKING_FOLDINGS 30

/* Insertion keeps those that are not known at the end. */
static void sort_exponents(SxLyapunov *self)
{
    for (int k = 1; k < self->count; k++)
        for (int j = k; j > 0 && self->exponents[j] > self->exponents[j - 1]; j--) {
            const double exponent = self->exponents[j], error = self->errors[j];
            self->exponents[j] = self->exponents[j - 1];
            self->errors[j] = self->errors[j - 1];
            self->exponents[j - 1] = exponent;
            self->errors[j - 1] = error;
        }
}

static void sum_up(SxLyapunov *self, const SxGrowth *parts)
{
    for (int p = 0; p < PARTS; p++)
        self->time += parts[p].time;
    for (int k = 0; k < self->count; k++) {
        double rates[PARTS];
        for (int p = 0; p < PARTS; p++) {
            rates[p] = parts[p].logarithms[k] / parts[p].time;
            self->exponents[k] += parts[p].logarithms[k] / self->time;
        }
        self->errors[k] = gsl_stats_sd(rates, 1, PARTS) / sqrt(PARTS);
    }
    sort_exponents(self);
}

SxLyapunov sx_lyapunov_find(const SxFlow *flow, const double *start, int steps, bool holds_history)
{
    const SxTangentMethod *method =
        sx_flow_can(flow, SX_ABILITY_POINT_STATE) ? &sx_point_tangents : &sx_history_tangents;
    g_autoptr(SxStepper) stepper = sx_stepper_new(flow, TOLERANCE);
    if (holds_history)
        sx_stepper_hold_history(stepper);
    sx_stepper_start(stepper, start, 1);
    SxLyapunov self = {.stop.time = flow->origin};
    void *tangents = method->new_state(flow, stepper, &self.count);
    if (!tangents)
        return self;

    SxGrowth parts[SETTLING_PARTS + PARTS] = {{0}};
    unsigned rounds = 0;
    for (int p = 0; p < SETTLING_PARTS + PARTS && self.stop.reason == SX_STOP_NONE; p++)
        for (int budget = MAX(steps / PARTS, 1); budget > 0 && self.stop.reason == SX_STOP_NONE;) {
            SxGrowth growth = {0};
            self.stop.reason = rounds++ % BETWEEN_CHECKS == 0 && sx_flow_cancelled(flow)
                                   ? SX_STOP_CANCELLED
                                   : method->advance(tangents, &growth, &budget);
            self.stop.time += growth.time;
            parts[p].time += growth.time;
            for (int k = 0; k < self.count; k++)
                parts[p].logarithms[k] += growth.logarithms[k];
        }
    method->free_state(tangents);
    self.stop.variable = sx_stepper_stop(stepper, self.stop.reason).variable;
    if (self.stop.reason == SX_STOP_NONE)
        sum_up(&self, parts + SETTLING_PARTS);
    else
        self.count = 0;
    return self;
}

SxMotionKind sx_lyapunov_verdict(const SxLyapunov *self, const SxFlow *flow)
{
    if (self->count == 0)
        return SX_MOTION_UNKNOWN;
    if (self->exponents[0] > SURE_ERRORS * self->errors[0] && self->exponents[0] * self->time > CHAOTIC_FOLDINGS)
        return SX_MOTION_CHAOTIC;
    int zeros = 0;
    while (zeros < self->count && fabs(self->exponents[zeros]) * self->time < ZERO_FOLDINGS)
        zeros++;
    const bool others_shrink = zeros == self->count || !(self->exponents[zeros] * self->time > -SHRINKING_FOLDINGS);
    /* A steady flow has one along the orbit anyway. */
    return zeros >= (flow->period > 0 ? 1 : 2) && others_shrink ? SX_MOTION_QUASIPERIODIC : SX_MOTION_UNKNOWN;
}
