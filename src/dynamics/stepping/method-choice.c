#include "dynamics/stepping/method-choice.h"

#include <gsl/gsl_errno.h>

/* The implicit method gives way again once its step is shorter than this, in times of the fastest decay. */
#define IMPLICIT_REACH 1

/* Makes the start of the power iteration unlike any eigenvector that a model is likely to have. */
#define ODD_OFFSET 1.3

/* Steps between two checks for stiffness, and how many checks in a row must agree. A wrong choice costs only time. */
enum { EXPLICIT_CHECK_STEPS = 12, IMPLICIT_CHECK_STEPS = 4, VOTES_NEEDED = 2, POWER_ROUNDS = 6 };

struct SxMethodChoice {
    SxMethod explicit_method, implicit_method; /* the second is made when it is first needed */
    const SxMethodType *implicit_type;
    int steps_since_check, votes;
    double jacobian[];
};

SxMethodChoice *sx_method_choice_new(const SxMethodType *explicit_type, const SxMethodType *implicit_type,
                                     int dimension)
{
    SxMethodChoice *self = g_malloc0(sizeof *self + (size_t)(dimension * dimension) * sizeof(double));
    self->explicit_method = sx_method_new(explicit_type, dimension);
    self->implicit_type = implicit_type;
    return self;
}

void sx_method_choice_free(SxMethodChoice *self)
{
    sx_method_clear(&self->explicit_method);
    sx_method_clear(&self->implicit_method);
    g_free(self);
}

void sx_method_choice_restart(SxMethodChoice *self, SxStepper *stepper)
{
    self->steps_since_check = self->votes = 0;
    stepper->method = &self->explicit_method;
}

const double *sx_method_choice_stiff_jacobian(const SxMethodChoice *self, const SxStepper *stepper)
{
    return stepper->method == &self->implicit_method ? self->jacobian : NULL;
}

/* Roughly, by power iteration on the Jacobian. 0 where volumes do not shrink. */
static double fastest_decay(SxStepper *stepper, double *jacobian)
{
    const int n = stepper->dimension;
    double vector[SX_MAX_VARIABLES], image[SX_MAX_VARIABLES], unit[SX_MAX_VARIABLES];
    if (stepper->equations.jacobian(stepper->now->sample.time, stepper->now->inner, jacobian, image, stepper) !=
        GSL_SUCCESS)
        return 0;
    double trace = 0;
    for (int i = 0; i < n; i++) {
        unit[i] = stepper->logarithmic[i] ? 1 : stepper->flow->scale[i];
        vector[i] = 1 / (i + ODD_OFFSET);
        trace += jacobian[i * n + i];
    }
    if (!(trace < 0))
        return 0;

    double growth[2] = {0, 0};
    for (int round = 0; round < POWER_ROUNDS; round++) {
        double norm = 0;
        for (int i = 0; i < n; i++) {
            image[i] = 0;
            for (int j = 0; j < n; j++)
                image[i] += jacobian[i * n + j] * unit[j] / unit[i] * vector[j];
            norm = MAX(norm, fabs(image[i]));
        }
        for (int i = 0; i < n; i++)
            vector[i] = norm > 0 ? image[i] / norm : 0;
        growth[round % 2] = norm;
    }
    return sqrt(growth[0]) * sqrt(growth[1]);
}

void sx_method_choice_review(SxMethodChoice *self, SxStepper *stepper)
{
    const bool stiff = stepper->method == &self->implicit_method;
    self->steps_since_check++;
    if (self->steps_since_check < (stiff ? IMPLICIT_CHECK_STEPS : EXPLICIT_CHECK_STEPS))
        return;
    self->steps_since_check = 0;

    const double reach = stepper->step * fastest_decay(stepper, self->jacobian);
    const bool other_is_better = stiff ? reach < IMPLICIT_REACH : reach > self->explicit_method.type->stable_reach;
    self->votes = other_is_better ? self->votes + 1 : 0;
    if (self->votes < VOTES_NEEDED)
        return;
    self->votes = 0;
    if (!self->implicit_method.type)
        self->implicit_method = sx_method_new(self->implicit_type, stepper->dimension);
    stepper->method = stiff ? &self->explicit_method : &self->implicit_method;
}
