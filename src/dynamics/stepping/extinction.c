/* Where the equations are 0/0 at extinction, no equilibrium there tells an orbit that it has arrived. */
#include "dynamics/stepping/stepper-private.h"

/*
 * Populations that fall exponentially must be this many e-foldings below their starts, and none may gain on the largest
 * by SETTLED_RATIO of its rate. An orbit that lingers so deep beside a ratio that repels it, and then recovers, is
 * misnamed.
 */
#define DEPTH 200
#define SETTLED_RATIO 1e-4

/*
 * Those that all fall as powers of time, with exponents between these, must be below a share of the region. An
 * equilibrium or a cycle nearer to extinction than that is taken for it.
 */
#define LEAST_POWER 0.1
#define GREATEST_POWER 10
#define REMNANT 1e-5

static bool fall_exponentially(const SxStepper *self)
{
    double greatest_size = -INFINITY, slope_of_greatest = 0, greatest_slope = -INFINITY;
    for (int i = 0; i < self->dimension; i++) {
        if (self->extinct[i])
            continue;
        if (self->now->inner[i] > -DEPTH)
            return false;
        const double size = self->now->inner[i] + log(fabs(self->start[i]) / self->flow->scale[i]);
        if (size > greatest_size) {
            greatest_size = size;
            slope_of_greatest = self->now->slope[i];
        }
        greatest_slope = fmax(greatest_slope, self->now->slope[i]);
    }
    return slope_of_greatest < 0 && greatest_slope < (1 - SETTLED_RATIO) * slope_of_greatest;
}

static bool fall_as_powers(const SxStepper *self)
{
    for (int i = 0; i < self->dimension; i++) {
        const double power = -self->now->slope[i] * self->now->sample.time;
        if (!self->extinct[i] && !(power > LEAST_POWER && power < GREATEST_POWER))
            return false;
    }
    return self->now->sample.time > GREATEST_POWER * GREATEST_POWER * self->flow->time_scale;
}

bool sx_stepper_has_died_out(const SxStepper *self)
{
    if (!self->flow->singular_when_extinct || self->flow->memory > 0 || self->events)
        return false;
    for (int i = 0; i < self->dimension; i++)
        if (!self->extinct[i] &&
            !(self->logarithmic[i] && fabs(self->now->sample.state[i]) < REMNANT * self->flow->scale[i]))
            return false;
    return fall_exponentially(self) || fall_as_powers(self);
}
