#include "dynamics/stepping/stepper-private.h"

#include <float.h>

/* Steps grow without end on an orbit at rest, and an infinite one could never be shortened. */
#define LATEST_TIME 1e150

/* In time scales. It is only a guess, which the control corrects. */
#define FIRST_STEP 0.01

/* The next step aims at this share of the one that would just pass, and changes by no more than these factors. */
#define SAFETY 0.85
#define LEAST_FACTOR 0.2
#define GREATEST_FACTOR 4

/*
 * An orbit ends when its step is lost in the rounding of the time, or near t = 0 is this share of the time scale.
 */
#define SHORTEST_OF_TIME (4 * DBL_EPSILON)
#define SHORTEST_OF_TIME_SCALE 1e-60

/* An orbit ends beyond this size, whose square is still a number. */
#define LARGEST_STATE 1e150

/*
 * It has then blown up if x'/x times its age is above this. Exponential growth gives some hundreds, and growth as a
 * double exponential may pass for either.
 */
#define EXPLOSIVE_GROWTH 1e8

/*
 * When steps have shrunk to nothing, a variable is blowing up if it is about at its peak and still grows by a share of
 * itself in each; at a pole none does. A blow-up as slow as a logarithm is taken for the edge of the domain.
 */
#define NEAR_PEAK 0.99
#define GROWTH_IN_LAST_STEP 1e-4

/* A step of a map that ends this much after a time still counts as taken by then, as does an event this share later. */
#define WHOLE_STEP_SLACK 1e-9
#define EVENT_SLACK (4 * DBL_EPSILON)

/* No step takes an angle much further than this share of its turn. */
#define SHARE_OF_TURN 0.125

/* Switches in a row, with no way gone between them, after which an orbit is given up. */
enum { MOST_IDLE_SWITCHES = 16 };

/* Beside that of the equations; see base/work.h. */
enum { WORK_OF_STEP = 150, WORK_OF_VARIABLE = 50, WORK_OF_DELAY = 200 };

SxStepper *sx_stepper_new(const SxFlow *flow, double tolerance)
{
    SxStepper *self = g_new0(SxStepper, 1);
    const int n = flow->dimension;
    self->flow = flow;
    self->dimension = n;
    self->tolerance = tolerance;
    self->scheme = flow->kind->scheme;
    self->scheme_state = self->scheme->new_state ? self->scheme->new_state(flow, tolerance) : NULL;
    self->rates = sx_flow_scalar(flow, flow->rates);
    self->linear = sx_flow_scalar(flow, flow->system->linear);
    self->linear_values = g_new(double, (size_t)(n * (n + 1)));
    self->equations = sx_stepper_equations(self);
    if (flow->switches)
        sx_stepper_init_landing(self);
    if (sx_flow_has_events(flow))
        self->events = sx_events_new(flow);
    self->before = &self->points[0];
    self->now = &self->points[1];
    self->next = &self->points[2];
    return self;
}

void sx_stepper_free(SxStepper *self)
{
    g_clear_pointer(&self->scheme_state, self->scheme->free_state);
    g_clear_pointer(&self->events, sx_events_free);
    sx_stepper_clear_landing(self);
    g_free(self->rates);
    g_free(self->linear);
    g_free(self->linear_values);
    g_free(self);
}

void sx_stepper_focus(SxStepper *self, const double *centre, const double *size)
{
    self->focused = true;
    sx_copy(self->centre, centre, self->dimension);
    sx_copy(self->size, size, self->dimension);
}

void sx_stepper_stretch(SxStepper *self, const double *centre, double share)
{
    if (self->scheme->stretch_past)
        self->scheme->stretch_past(self, centre, share);
    for (int i = 0; i < self->dimension; i++)
        sx_stepper_stretch_inner(self, i, centre[i], share, &self->now->inner[i], &self->now->slope[i]);
    self->landing.condition = -1;
    sx_stepper_renew(self);
}

void sx_stepper_hold_history(SxStepper *self)
{
    self->holds_history = true;
}

void sx_stepper_set_tolerance(SxStepper *self, double tolerance)
{
    self->tolerance = tolerance;
}

static void begin(SxStepper *self, const double *state, double time, int direction)
{
    self->direction = direction;
    self->culprit = 0;
    self->on_edge = self->is_lost = self->has_jumped = false;
    self->now->sample.time = time;
    if (self->scheme->iterate) {
        sx_copy(self->now->sample.state, state, self->dimension);
        sx_copy(self->before->sample.state, state, self->dimension);
        self->before->sample.time = time;
        return;
    }
    for (int i = 0; i < self->dimension; i++)
        self->walls[i].place = 0;
    sx_stepper_choose_coordinates(self, state, self->now->inner);
    self->scheme->restart(self);
    self->last_method = self->method;
    if (self->landing.branches)
        sx_stepper_start_branches(self);
    self->step = sx_stepper_complete_point(self, self->now) ? FIRST_STEP * self->flow->time_scale : 0;
    if (self->events)
        sx_stepper_start_events(self);
    *self->before = *self->now;
}

void sx_stepper_start(SxStepper *self, const double *state, int direction)
{
    begin(self, state, 0, direction);
}

void sx_stepper_start_at(SxStepper *self, const double *state, double time)
{
    begin(self, state, time, 1);
}

void sx_stepper_jump(SxStepper *self, const double *state)
{
    *self->before = *self->now;
    self->has_jumped = true;
    if (self->scheme->iterate) {
        sx_copy(self->now->sample.state, state, self->dimension);
        return;
    }
    for (int i = 0; i < self->dimension; i++) {
        self->walls[i].place = 0;
        if (state[i] != self->before->sample.state[i])
            sx_stepper_set_variable(self, i, state[i]);
    }
    self->on_edge = self->is_lost = false;
    if (self->landing.branches)
        sx_stepper_restart_branches(self);
    sx_stepper_complete_point(self, self->now);
    if (self->scheme->forget_step) /* it keeps a past, which has both sides of the jump */
        self->scheme->accept_step(self);
}

size_t sx_stepper_attempts(const SxStepper *self)
{
    return self->attempts;
}

bool sx_stepper_has_jumped(const SxStepper *self)
{
    return self->has_jumped;
}

static SxStopReason judge_size(SxStepper *self)
{
    const SxSample *now = &self->now->sample;
    for (int i = 0; i < self->dimension; i++)
        if (fabs(now->state[i]) > LARGEST_STATE) {
            self->culprit = i;
            const double growth = fabs(now->rates[i] / now->state[i]) * now->time;
            return growth > EXPLOSIVE_GROWTH ? SX_STOP_BLOW_UP : SX_STOP_OVERFLOW;
        }
    return SX_STOP_NONE;
}

static SxStopReason judge_vanished_step(SxStepper *self)
{
    for (int i = 0; i < self->dimension; i++) {
        const double size = fabs(self->now->sample.state[i]), growth = size - fabs(self->before->sample.state[i]);
        if (size >= NEAR_PEAK * self->peak[i] && growth > GROWTH_IN_LAST_STEP * size && size > fabs(self->start[i])) {
            self->culprit = i;
            return SX_STOP_BLOW_UP;
        }
    }
    /* After ages at rest, even a long step is lost in the rounding of the time. */
    return self->step > self->flow->time_scale ? SX_STOP_BUDGET : SX_STOP_DOMAIN;
}

static void move_on(SxStepper *self)
{
    SxStepPoint *spare = self->before;
    self->before = self->now;
    self->now = self->next;
    self->next = spare;
    self->has_jumped = false;
}

static void accept(SxStepper *self)
{
    move_on(self);
    self->last_method = self->method;
    for (int i = 0; i < self->dimension; i++)
        self->peak[i] = MAX(self->peak[i], fabs(self->now->sample.state[i]));
    self->scheme->accept_step(self);
    self->is_lost = sx_stepper_watch_walls(self);
}

/* False if steps have shrunk to nothing. */
static bool take_step(SxStepper *self, double until)
{
    const double time = self->now->sample.time, exponent = -1.0 / self->method->type->order;
    while (self->step > SHORTEST_OF_TIME * time + SHORTEST_OF_TIME_SCALE * self->flow->time_scale) {
        self->attempts += (size_t)self->method->type->cost;
        sx_work_add((int64_t)self->method->type->cost * (WORK_OF_STEP + WORK_OF_VARIABLE * self->dimension +
                                                         WORK_OF_DELAY * (self->flow->columns - self->dimension)));
        double end = MIN(time + self->step, until);
        if (self->landing.branches)
            end = sx_stepper_limit_by_time(self, end);
        const double step = end - time, ratio = self->scheme->try_step(self, step),
                     ideal = SAFETY * pow(ratio, exponent);
        const double factor = CLAMP(ideal, LEAST_FACTOR, GREATEST_FACTOR);
        if (ratio <= 1) {
            const bool cut_short = end < time + self->step;
            self->step = cut_short ? MAX(self->step, step * factor) : step * factor;
            self->next->sample.time = end;
            accept(self);
            return true;
        }
        if (isinf(ratio))
            sx_stepper_pin_to_edge(self, step);
        else
            sx_stepper_end_flutter(self, step);
        self->step = MIN(step, self->step) * factor;
    }
    return false;
}

static SxStopReason step_map(SxStepper *self, double until)
{
    if (self->now->sample.time + 1 > until + WHOLE_STEP_SLACK)
        return SX_STOP_TIME;
    SxStopReason reason = judge_size(self);
    reason = reason == SX_STOP_NONE ? self->scheme->iterate(self) : reason;
    if (reason == SX_STOP_NONE)
        move_on(self);
    return reason;
}

/* What is looked at only at the ends of steps must not miss a turn. */
static double limit_by_angles(const SxStepper *self, double limit)
{
    for (int i = 0; i < self->dimension; i++)
        if (self->flow->turns[i] > 0)
            limit =
                fmin(limit, self->now->sample.time + SHARE_OF_TURN * self->flow->turns[i] / fabs(self->now->slope[i]));
    return limit;
}

SxStopReason sx_stepper_step(SxStepper *self, double until)
{
    if (self->scheme->iterate)
        return step_map(self, until);
    until = MIN(until, LATEST_TIME);
    for (;;) {
        SxStopReason at_event = SX_STOP_NONE;
        if (self->events && sx_stepper_take_events(self, &at_event))
            return at_event;
        if (!(self->now->sample.time < until))
            return SX_STOP_TIME;
        if (sx_flow_cancelled(self->flow))
            return SX_STOP_CANCELLED;
        const SxStopReason too_large = judge_size(self);
        if (too_large != SX_STOP_NONE)
            return too_large;
        if (self->is_lost)
            return SX_STOP_ROUNDING;
        if (self->landing.idle > MOST_IDLE_SWITCHES)
            return SX_STOP_CHATTER;
        double limit = until;
        if (self->scheme->begin_step)
            limit = fmin(until, self->scheme->begin_step(self));
        else if (self->landing.on_switch)
            sx_stepper_renew(self);

        if (self->flow->has_angles)
            limit = limit_by_angles(self, limit);
        if (!take_step(self, limit)) {
            const SxStopReason reason = judge_vanished_step(self);
            if (reason != SX_STOP_DOMAIN || !sx_stepper_run_out(self))
                return reason;
            self->step = FIRST_STEP * self->flow->time_scale;
            if (!take_step(self, limit))
                return reason;
        }
        if (!self->landing.branches || sx_stepper_land(self))
            return sx_stepper_has_passed_pole(self) ? SX_STOP_DOMAIN : SX_STOP_NONE;
    }
}

SxStopReason sx_stepper_run(SxStepper *self, double until, int *budget)
{
    until = sx_time_after_events(self->flow, until);
    SxStopReason reason = SX_STOP_NONE;
    while (reason == SX_STOP_NONE)
        reason = (*budget)-- > 0 ? sx_stepper_step(self, until) : SX_STOP_BUDGET;
    return reason;
}

double sx_time_after_events(const SxFlow *flow, double time)
{
    return sx_flow_has_events(flow) ? time + EVENT_SLACK * (fabs(flow->origin) + time) : time;
}

const SxSample *sx_stepper_now(const SxStepper *self)
{
    return &self->now->sample;
}

const SxSample *sx_stepper_before(const SxStepper *self)
{
    return &self->before->sample;
}

SxStop sx_stepper_stop(const SxStepper *self, SxStopReason reason)
{
    return (SxStop){reason, self->flow->origin + self->direction * self->now->sample.time, self->culprit};
}
