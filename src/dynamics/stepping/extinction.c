/* Whether rare populations recover or die out. Where the equations are 0/0 at extinction, their ratios decide. */
#include "dynamics/stepping/stepper-private.h"

/* Of the region: all populations must be below this. An equilibrium or a cycle nearer to extinction can pass for it. */
#define REMNANT 1e-5

/*
 * Populations that fall exponentially must be this many e-foldings below their starts, and none may gain on the largest
 * by SETTLED_RATIO of its rate. An orbit that lingers so deep beside a ratio that repels it, and then recovers, is
 * misnamed.
 */
#define DEPTH 200
#define SETTLED_RATIO 1e-4

/* Those that all fall as powers of time must have exponents between these, at an age of so many time scales. */
#define LEAST_POWER 0.1
#define GREATEST_POWER 10
#define LEAST_AGE 100

static bool is_beside_singular_origin(const SxStepper *self)
{
    if (!self->flow->singular_when_extinct)
        return false;
    for (int i = 0; i < self->dimension; i++)
        if (!self->extinct[i] &&
            !(self->logarithmic[i] && fabs(self->now->sample.state[i]) < REMNANT * self->flow->scale[i]))
            return false;
    return true;
}

static double slope_of_largest(const SxStepper *self)
{
    double largest = -INFINITY, slope = 0;
    for (int i = 0; i < self->dimension; i++) {
        const double size = self->start_level[i] + self->now->inner[i];
        if (!self->extinct[i] && size > largest) {
            largest = size;
            slope = self->now->slope[i];
        }
    }
    return slope;
}

static bool fall_exponentially(const SxStepper *self)
{
    const double slope = slope_of_largest(self);
    for (int i = 0; i < self->dimension; i++)
        if (!self->extinct[i] && !(self->now->inner[i] < -DEPTH && self->now->slope[i] < (1 - SETTLED_RATIO) * slope))
            return false;
    return slope < 0;
}

static bool fall_as_powers(const SxStepper *self)
{
    for (int i = 0; i < self->dimension; i++) {
        const double power = -self->now->slope[i] * self->now->sample.time;
        if (!self->extinct[i] && !(power > LEAST_POWER && power < GREATEST_POWER))
            return false;
    }
    return self->now->sample.time > LEAST_AGE * self->flow->time_scale;
}

bool sx_stepper_has_died_out(const SxStepper *self)
{
    return self->flow->memory == 0 && !self->events && is_beside_singular_origin(self) &&
           (fall_exponentially(self) || fall_as_powers(self));
}

bool sx_stepper_is_invading(const SxStepper *self)
{
    const double pace = is_beside_singular_origin(self) ? fmin(slope_of_largest(self), 0) : 0;
    for (int i = 0; i < self->dimension; i++)
        if (self->logarithmic[i] && (self->now->slope[i] - pace) * self->now->sample.time > SX_INVASION_GROWTH)
            return true;
    return false;
}
