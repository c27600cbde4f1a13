/* One step of a method, and the error that it is allowed. */
#include "dynamics/stepping/stepper-private.h"

#include <float.h>
#include <gsl/gsl_errno.h>

/*
 * A variable's error is measured against its size, but not against less than these shares of its peak and of the
 * region, or steps would vanish at each zero. Detail below them is less exact than the tolerance says.
 */
#define SHARE_OF_PEAK 1e-4
#define SHARE_OF_REGION 1e-9

/* A logarithm may err by this share of its depth more, since a deep trough's length is what matters then. */
#define SHARE_OF_DEPTH 0.01

/* No step can be asked to beat its own rounding, nor that of the time, which shows where a late ramp sets in from 0. */
#define ROUNDING (8 * DBL_EPSILON)
#define ROUNDING_OF_TIME (4 * DBL_EPSILON)

/* Hairer and Wanner's rule for an estimate of order 3: the tolerance t is met by holding that to t^(2/3) over this. */
enum { LOW_ESTIMATE_SAFETY = 10 };

bool sx_stepper_attempt(SxStepper *self, const SxMethod *method, const SxStepPoint *from, double length,
                        SxStepPoint *to, double *errors)
{
    sx_copy(to->inner, from->inner, self->dimension);
    to->sample.time = from->sample.time + length;
    const int status = gsl_odeiv2_step_apply(method->gsl, from->sample.time, length, to->inner, errors, from->slope,
                                             NULL, &self->equations);
    if (method->type->overstates_error) {
        const double share = fmin(1, LOW_ESTIMATE_SAFETY * cbrt(self->tolerance));
        for (int i = 0; i < self->dimension; i++)
            errors[i] *= share;
    }
    return status == GSL_SUCCESS && sx_stepper_complete_point(self, to);
}

double sx_stepper_allowed_error(const SxStepper *self, int i)
{
    const double state = self->next->sample.state[i], size = MAX(fabs(state), fabs(self->now->sample.state[i]));
    const double unit = self->focused ? self->size[i] + fabs(state - self->centre[i])
                                      : size + SHARE_OF_PEAK * self->peak[i] + SHARE_OF_REGION * self->flow->scale[i];
    if (!self->logarithmic[i]) {
        const double jitter = ROUNDING_OF_TIME * self->next->sample.time * fabs(self->next->slope[i]);
        return self->tolerance * unit + ROUNDING * size + MIN(jitter, self->tolerance * self->flow->scale[i]);
    }

    const double depth = fabs(self->next->inner[i]), leeway = SHARE_OF_DEPTH * depth;
    const double relative_unit = size < unit ? unit / size + leeway : unit / size;
    return self->tolerance * MIN(1 + leeway, relative_unit) + ROUNDING * (1 + depth);
}

double sx_stepper_error_ratio(SxStepper *self, const double *errors)
{
    double worst = 0;
    for (int i = 0; i < self->dimension; i++) {
        const double ratio = fabs(errors[i]) / sx_stepper_allowed_error(self, i);
        if (!(ratio <= worst)) {
            worst = isnan(ratio) ? (double)INFINITY : ratio;
            self->culprit = i;
        }
    }
    return worst;
}
