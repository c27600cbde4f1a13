/*
 * Steps one orbit, by the scheme of its kind of dynamics. A variable whose axis is invariant is integrated as its
 * logarithm, so that a population stays positive and recovers from any depth on time.
 */
#pragma once

#include "dynamics/flow.h"
#include "dynamics/stop.h"

/* In time scales: the end for an orbit that is followed until something happens. */
#define SX_FOREVER 1e30

/*
 * A population is invading if x'/x times the orbit's age is above this. A slower one is taken to be at rest, unless the
 * orbit is followed for longer.
 */
#define SX_INVASION_GROWTH 0.01

/* A point of the orbit. Backwards in time, `time` still counts up and `rates` point the way the orbit goes. */
typedef struct {
    double time;
    double state[SX_MAX_VARIABLES], rates[SX_MAX_VARIABLES]; /* of every column */
} SxSample;

/* See SxKind.advance. */
struct SxAdvance {
    SxSample end;
    double *jacobian; /* the caller's; in units of the region */
    double error;     /* of its entries, as a share of the largest */
    double volume;    /* the logarithm of its determinant, exact however small that is; or NaN */
};

/* Borrows the flow. The tolerance is relative. */
SxStepper *sx_stepper_new(const SxFlow *flow, double tolerance);
void sx_stepper_free(SxStepper *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxStepper, sx_stepper_free)

/* Of steps in time, on all its orbits. One of a dearer method counts as several. */
size_t sx_stepper_attempts(const SxStepper *self);

/*
 * Measures errors against `size` plus the distance from `centre`, for orbits whose detail is small beside their
 * coordinates. Without this they are measured against each variable's own size.
 */
void sx_stepper_focus(SxStepper *self, const double *centre, const double *size);

/* Changes the tolerance of a fifth-order stepper for the steps to come. */
void sx_stepper_set_tolerance(SxStepper *self, double tolerance);

/* From the next start on, the past is the start held constant, even if the model gives a history. */
void sx_stepper_hold_history(SxStepper *self);

/* `direction` is 1 or -1. */
void sx_stepper_start(SxStepper *self, const double *state, int direction);

/* The same forwards from a later time than 0. It is only for a model without delays. */
void sx_stepper_start_at(SxStepper *self, const double *state, double time);

/* Moves the state, but not its past, in a step that takes no time. */
void sx_stepper_jump(SxStepper *self, const double *state);

/* Whether the last step was such a jump, as that of an event is. */
bool sx_stepper_has_jumped(const SxStepper *self);

/* Takes up to `budget` steps until a time, with the events that are due then. SX_STOP_TIME if it gets there. */
SxStopReason sx_stepper_run(SxStepper *self, double until, int *budget);

/* A time that is as good as the given one, but after any event that is timed for it, whatever the rounding. */
double sx_time_after_events(const SxFlow *flow, double time);

/* Takes one step, not past `until` or a switch. Anything but SX_STOP_NONE means that no step was taken, nor can be. */
SxStopReason sx_stepper_step(SxStepper *self, double until);

/* The ends of the last step. */
const SxSample *sx_stepper_now(const SxStepper *self);
const SxSample *sx_stepper_before(const SxStepper *self);

/* A reason with the present time, signed, and the equation that a failure was traced to. */
SxStop sx_stepper_stop(const SxStepper *self, SxStopReason reason);

/* The state at a time within the last step, well enough to draw. */
void sx_stepper_interpolate(SxStepper *self, double time, double *state);

/* The same to the full tolerance, by stepping again. */
void sx_stepper_sample(SxStepper *self, double time, SxSample *sample);

/* Finds where `measure` is zero in the last step, at whose ends it must have opposite signs. */
typedef double SxMeasure(const SxSample *sample, const void *data);
void sx_stepper_locate(SxStepper *self, SxMeasure *measure, const void *data, SxSample *sample);

/* The logarithm of the factor by which the jumps so far have changed volumes, forwards in time. */
double sx_stepper_volume_at_switches(const SxStepper *self);

/* Moves the state, with its past, further from a centre by a share of its distance. The orbit goes on from there. */
void sx_stepper_stretch(SxStepper *self, const double *centre, double share);

/* Whether a population is growing, however small it is. Beside a 0/0 origin, gaining on the largest one counts too. */
bool sx_stepper_is_invading(const SxStepper *self);

/* Whether every population is falling for good into an origin at which the equations are 0/0. */
bool sx_stepper_has_died_out(const SxStepper *self);
