/* An orbit may come to rest on the edge of the domain in a finite time, as a tank runs dry. */
#include "dynamics/stepping/stepper-private.h"

#include <float.h>

/*
 * A variable that is below this share of its peak or of the region when steps have shrunk to nothing has run out. One
 * that gets there as abruptly as a cube root of time leaves the domain instead.
 */
#define RUN_OUT 1e-7

/* Away from zero, the edge is within this share of a variable when steps can no longer move it. */
#define ROUNDING (32 * DBL_EPSILON)

/*
 * In regions per time scale: a root's value so near its edge. A variable that is slower is at rest there, and a true
 * drift over the edge that is as slow is missed.
 */
#define RESTING_SPEED 1e-5

/*
 * Steps overshoot a zero that is reached in finite time, as by x' = -cbrt(x), by up to so many allowed errors. They go
 * on doing so round any other value, until the budget is spent.
 */
enum { FLUTTER = 1000 };

/*
 * In regions per time scale: a rate that changes its sign at this size may have passed a pole, and has if it grows by
 * POLE_GROWTH as the step is halved round the change. A weaker pole than the inverse square root is missed.
 */
#define POLE_SPEED 1e3
#define POLE_GROWTH 1e3
enum { POLE_HALVINGS = 24 };

void sx_stepper_pin_to_edge(SxStepper *self, double length)
{
    const SxFlow *flow = self->flow;
    for (int i = 0; i < self->dimension; i++) {
        const double slope = self->now->slope[i],
                     room = ROUNDING * (fabs(self->now->inner[i]) + (self->logarithmic[i] ? 1 : 0));
        const double slowest = RESTING_SPEED * (self->logarithmic[i] ? 1 : flow->scale[i]) / flow->time_scale;
        if (slope == 0 || fabs(slope) * length > room || fabs(slope) > slowest)
            continue;
        SxStepPoint beyond = *self->now;
        beyond.inner[i] += copysign(room, slope);
        if (sx_stepper_complete_point(self, &beyond))
            continue;
        if (!self->on_edge)
            sx_fill(self->pinned, 0, self->dimension);
        self->on_edge = true;
        self->pinned[i] = 2 * slope;
        sx_stepper_complete_point(self, self->now);
    }
}

void sx_stepper_end_flutter(SxStepper *self, double length)
{
    const int i = self->culprit;
    const double value = self->now->inner[i], slope = self->now->slope[i];
    if (self->logarithmic[i] || !(value * slope < 0) || fabs(value) > length * fabs(slope) ||
        fabs(value) > FLUTTER * sx_stepper_allowed_error(self, i))
        return;
    SxStepPoint at_zero = *self->now;
    at_zero.inner[i] = 0;
    if (sx_stepper_complete_point(self, &at_zero) && at_zero.slope[i] == 0)
        *self->now = at_zero;
}

bool sx_stepper_run_out(SxStepper *self)
{
    SxStepPoint empty = *self->now;
    bool emptied[SX_MAX_VARIABLES] = {false}, any = false;
    for (int i = 0; i < self->dimension; i++) {
        const double size = fabs(empty.inner[i]);
        emptied[i] = !self->logarithmic[i] && size > 0 && size < RUN_OUT * fmax(self->peak[i], self->flow->scale[i]);
        if (emptied[i])
            empty.inner[i] = 0;
        any |= emptied[i];
    }
    const int culprit = self->culprit;
    bool stays = any && sx_stepper_complete_point(self, &empty);
    self->culprit = culprit;
    for (int i = 0; i < self->dimension; i++)
        if (emptied[i] && empty.slope[i] * self->now->inner[i] < 0)
            stays = false;
    if (!stays)
        return false;
    *self->now = empty;
    return true;
}

static bool grows_towards_change(SxStepper *self, int variable)
{
    double shares[] = {0, 1}, slopes[] = {self->before->slope[variable], self->now->slope[variable]};
    const double first = fmin(fabs(slopes[0]), fabs(slopes[1]));
    for (int k = 0; k < POLE_HALVINGS; k++) {
        const double share = (shares[0] + shares[1]) / 2,
                     time = self->before->sample.time + share * (self->now->sample.time - self->before->sample.time);
        double inner[SX_MAX_VARIABLES], state[SX_MAX_VARIABLES], slope[SX_MAX_VARIABLES];
        for (int i = 0; i < self->dimension; i++)
            inner[i] = self->before->inner[i] + share * (self->now->inner[i] - self->before->inner[i]);
        if (!sx_stepper_evaluate(self, time, inner, state, slope))
            return false;
        const int side = slope[variable] * slopes[1] > 0;
        if (fabs(slope[variable]) < fabs(slopes[side]))
            return false;
        shares[side] = share;
        slopes[side] = slope[variable];
        if (fmin(fabs(slopes[0]), fabs(slopes[1])) > POLE_GROWTH * first)
            return true;
    }
    return false;
}

bool sx_stepper_has_passed_pole(SxStepper *self)
{
    for (int i = 0; i < self->dimension; i++) {
        const double before = self->before->sample.rates[i], now = self->now->sample.rates[i];
        if (before * now < 0 &&
            fmin(fabs(before), fabs(now)) * self->flow->time_scale > POLE_SPEED * self->flow->scale[i] &&
            grows_towards_change(self, i)) {
            self->culprit = i;
            return true;
        }
    }
    return false;
}
