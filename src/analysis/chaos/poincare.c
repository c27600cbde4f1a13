#include "analysis/chaos/poincare.h"

#include "analysis/chaos/peaks.h"
#include "base/number.h"
#include "numerics/vector.h"

#include <math.h>

#define TOLERANCE 1e-7

/* The orbit settles for so many steps, and its mean is taken over the later half. A slower transient shows. */
enum { SETTLING_STEPS = 12000, MOST_POINTS = 20000, LEVEL_DIGITS = 3 };

/* Regions: an orbit that stays within this for the later half is at rest, and its peaks are rounding. */
#define AT_REST 1e-5

/* The exponents take this share of the steps, each of which costs more. */
enum { STEPS_FOR_EACH_TANGENT = 4 };

static double height_above(const SxSample *sample, const void *data)
{
    const SxPoincareSection *self = data;
    return sample->state[self->variable] - self->level;
}

static SxStopReason settle(SxPoincareSection *self, const SxFlow *flow, SxStepper *stepper)
{
    const int steps = sx_flow_budget(flow, SETTLING_STEPS);
    double sum = 0, span = 0, travel = 0, anchor[SX_MAX_VARIABLES] = {0};
    for (int k = 0; k < steps; k++) {
        const SxStopReason reason = sx_stepper_step(stepper, SX_FOREVER * flow->time_scale);
        if (reason != SX_STOP_NONE)
            return reason == SX_STOP_TIME ? SX_STOP_EQUILIBRIUM : reason;
        const SxSample *before = sx_stepper_before(stepper), *now = sx_stepper_now(stepper);
        if (2 * k <= steps) {
            sx_copy(anchor, now->state, flow->dimension);
            continue;
        }
        sum += 0.5 * (before->state[self->variable] + now->state[self->variable]) * (now->time - before->time);
        span += now->time - before->time;
        travel = fmax(travel, sx_flow_distance(flow, anchor, now->state));
    }
    if (isnan(self->level))
        self->level = flow->turns[self->variable] > 0 ? 0 : sx_number_round(sum / span, LEVEL_DIGITS);
    return travel > AT_REST ? SX_STOP_NONE : SX_STOP_EQUILIBRIUM;
}

static void note_crossing(SxPoincareSection *self, const SxFlow *flow, SxStepper *stepper)
{
    SxPoincareSection plane = *self;
    const double turn = flow->turns[self->variable];
    if (turn > 0) /* the next copy of the plane */
        plane.level += turn * (floor(height_above(sx_stepper_before(stepper), self) / turn) + 1);
    if (sx_stepper_has_jumped(stepper) ||
        !(height_above(sx_stepper_before(stepper), &plane) < 0 && height_above(sx_stepper_now(stepper), &plane) >= 0))
        return;
    SxSample crossing;
    sx_stepper_locate(stepper, height_above, &plane, &crossing);
    sx_flow_wrap(flow, crossing.state);
    sx_path_add(self->crossings, crossing.time, crossing.state);
}

SxPoincareSection *sx_poincare_section_new(const SxFlow *flow, const double *start, int variable, double level,
                                           int steps)
{
    SxPoincareSection *self = g_new(SxPoincareSection, 1);
    *self = (SxPoincareSection){variable, level, sx_path_new(flow->columns), sx_path_new(2)};
    g_autoptr(SxStepper) stepper = sx_stepper_new(flow, TOLERANCE);
    g_autoptr(SxTape) tape = sx_peaks_compile(flow->system, flow->system->model->variables[variable].name);
    g_autoptr(SxScalar) quantity = sx_flow_scalar(flow, tape);
    sx_stepper_start(stepper, start, 1);
    SxStopReason reason = settle(self, flow, stepper);
    double pair[2] = {NAN, NAN};
    steps = sx_flow_budget(flow, steps);
    for (int k = 0;
         k < steps && reason == SX_STOP_NONE && MAX(self->crossings->count, self->maxima->count) < MOST_POINTS; k++) {
        reason = sx_stepper_step(stepper, SX_FOREVER * flow->time_scale);
        if (reason != SX_STOP_NONE)
            break;
        note_crossing(self, flow, stepper);
        if (!sx_peaks_find(quantity, stepper, &pair[1]))
            continue;
        if (!isnan(pair[0]))
            sx_path_add(self->maxima, 0, pair);
        pair[0] = pair[1];
    }
    self->stop = sx_stepper_stop(stepper, reason == SX_STOP_TIME ? SX_STOP_EQUILIBRIUM : reason);
    if (reason == SX_STOP_NONE) {
        const bool is_point = sx_flow_can(flow, SX_ABILITY_POINT_STATE);
        self->spectrum = sx_lyapunov_find(flow, is_point ? sx_stepper_now(stepper)->state : start,
                                          steps / STEPS_FOR_EACH_TANGENT, false);
        self->motion = sx_lyapunov_verdict(&self->spectrum, flow);
    }
    return self;
}

void sx_poincare_section_free(SxPoincareSection *self)
{
    sx_path_free(self->crossings);
    sx_path_free(self->maxima);
    g_free(self);
}
