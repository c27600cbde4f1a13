/* The orbit within the last step. GSL has no dense output, so exact values come from stepping again. */
#include "dynamics/stepping/stepper-private.h"
#include "numerics/find-zero.h"
#include "numerics/hermite.h"

static void interpolate(const SxStepper *self, double time, double *inner)
{
    const SxStepPoint *a = self->before, *b = self->now;
    const double step = b->sample.time - a->sample.time, s = step > 0 ? (time - a->sample.time) / step : 0;
    for (int i = 0; i < self->dimension; i++) {
        const double from = a->inner[i], to = b->inner[i];
        if (self->last_method->type->smooth_slopes)
            inner[i] = sx_hermite(from, to, step * a->slope[i], step * b->slope[i], s);
        else
            inner[i] = from + s * (to - from);
    }
}

const SxStepPoint *sx_stepper_point_at(SxStepper *self, double time)
{
    double errors[SX_MAX_VARIABLES];
    if (time >= self->now->sample.time)
        return self->now;
    if (time <= self->before->sample.time || self->scheme->iterate)
        return self->before;
    if (!sx_stepper_attempt(self, self->last_method, self->before, time - self->before->sample.time, self->next,
                            errors)) {
        interpolate(self, time, self->next->inner);
        sx_stepper_complete_point(self, self->next);
    }
    return self->next;
}

void sx_stepper_sample(SxStepper *self, double time, SxSample *sample)
{
    const SxSample *found = &sx_stepper_point_at(self, time)->sample;
    sample->time = time;
    sx_copy(sample->state, found->state, self->flow->columns);
    sx_copy(sample->rates, found->rates, self->flow->columns);
}

void sx_stepper_interpolate(SxStepper *self, double time, double *state)
{
    if (self->scheme->iterate || self->has_jumped || !self->last_method->type->short_steps) {
        sx_copy(state, sx_stepper_point_at(self, time)->sample.state, self->flow->columns);
        return;
    }
    double inner[SX_MAX_VARIABLES];
    interpolate(self, time, inner);
    sx_stepper_to_state(self, time, inner, state);
    sx_stepper_restore_depths(self, inner, state);
}

typedef struct {
    SxStepper *stepper;
    SxMeasure *measure;
    const void *data;
} Event;

static double event_value(double time, void *data)
{
    const Event *event = data;
    return event->measure(&sx_stepper_point_at(event->stepper, time)->sample, event->data);
}

void sx_stepper_locate(SxStepper *self, SxMeasure *measure, const void *data, SxSample *sample)
{
    Event event = {self, measure, data};
    const SxSample *a = &self->before->sample, *b = &self->now->sample;
    if (self->has_jumped) {
        *sample = *b;
        return;
    }
    const SxBracket bracket = {a->time, b->time, measure(a, data), measure(b, data)};
    sx_stepper_sample(self, sx_find_zero(event_value, &event, bracket, self->tolerance * (b->time - a->time)), sample);
}
