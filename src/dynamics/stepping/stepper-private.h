/*
 * The layers of the stepper. A method takes one step in the inner coordinates; a kind's scheme chooses the method and
 * judges the step; stepper.c controls its length; landing.c ends it at a switch; dense-output.c looks inside the last
 * one.
 */
#pragma once

#include "dynamics/stepping/methods.h"
#include "dynamics/stepping/stepper.h"
#include "dynamics/switches/branches.h"
#include "dynamics/switches/clock.h"
#include "dynamics/switches/forcing.h"

/* A point of the orbit, also in the inner coordinates that a method sees: x, or the logarithm of x over its start. */
typedef struct {
    SxSample sample;
    double inner[SX_MAX_VARIABLES], slope[SX_MAX_VARIABLES];
} SxStepPoint;

/* How a kind of dynamics takes a step. */
struct SxScheme {
    /* For a map: fills the sample of `next` from that of `now`, or says why not. It then needs no other function. */
    SxStopReason (*iterate)(SxStepper *stepper);
    /* Returns the state that the other functions find in `scheme_state`. */
    void *(*new_state)(const SxFlow *flow, double tolerance);
    void (*free_state)(void *state);

    /* Forgets the last orbit, and sets `method`. */
    void (*restart)(SxStepper *stepper);

    /*
     * Prepares a step from `now`, and returns the time that it must not pass. It calls sx_stepper_renew if `on_switch`
     * is set, or if it knows of a jump there. May be NULL.
     */
    double (*begin_step)(SxStepper *stepper);

    /* Steps from `now` to `next`, and returns the error over what is allowed: infinite if there is no such step. */
    double (*try_step)(SxStepper *stepper, double length);

    /* Learns that the step has been taken, and may change `method` for the next. */
    void (*accept_step)(SxStepper *stepper);

    /* Takes that back, since the step is to end earlier. May be NULL. */
    void (*forget_step)(SxStepper *stepper);

    /* Stretches the past from a centre; see sx_stepper_stretch. May be NULL. */
    void (*stretch_past)(SxStepper *stepper, const double *centre, double share);

    /* Fills the columns after the variables in `state` and in `rates`. Either may be NULL. */
    void (*fill_columns)(const SxStepper *stepper, double time, double *state, double *rates);
};

/* What a stepper keeps of a model's switches. The pointers are NULL where the model has no use for them. */
typedef struct {
    SxBranches *branches;
    SxClock *clock;
    SxForcing *forcing;
    bool on_switch; /* the last step ended on one, and the branches are still those of that step */
    int condition;  /* that ended there, or -1 */
    int idle;       /* switches in a row with no way gone between them */
    double blind;   /* the share of a step below which a piece is judged by its end */
    double volume;  /* the logarithm of the change of volumes at all switches so far */

    int close_count; /* switches in a row beside a meeting of surfaces, or beside one another */
    double close_since, close_span, last_place[SX_MAX_VARIABLES];
    bool at_rest; /* for good, on a surface round which it wound ever faster */
} SxLanding;

/* What a stepper keeps of a model's events; see events.c. */
typedef struct SxEvents SxEvents;

/* A variable that is within rounding of an invariant plane; see walls.c. */
typedef struct {
    double place;          /* 0 while it is not */
    double height, lowest; /* the logarithm of its true distance over that on arrival, and the least of that */
    double growth;         /* of the height */
} SxWall;

struct SxStepper {
    const SxFlow *flow;
    const SxScheme *scheme;
    void *scheme_state;
    const SxMethod *method, *last_method; /* of the next step and of the last; the scheme owns them */
    int dimension, direction;
    double tolerance, step;
    size_t attempts;
    bool holds_history;
    int culprit; /* the variable that a failure was last traced to */
    SxWall walls[SX_MAX_VARIABLES];
    bool is_lost; /* in the rounding at one of them */

    SxScalar *rates, *linear;
    double *linear_values;
    gsl_odeiv2_system equations; /* in the inner coordinates */
    bool logarithmic[SX_MAX_VARIABLES], extinct[SX_MAX_VARIABLES];
    double start_level[SX_MAX_VARIABLES]; /* log(start / scale), kept only where ratios matter */
    double start[SX_MAX_VARIABLES], peak[SX_MAX_VARIABLES];
    bool on_edge;                    /* of the domain, where some variable is pinned */
    double pinned[SX_MAX_VARIABLES]; /* slopes between zero and this count as zero */

    bool focused; /* see sx_stepper_focus */
    double centre[SX_MAX_VARIABLES], size[SX_MAX_VARIABLES];

    SxLanding landing;
    SxEvents *events; /* NULL if there are none */
    bool has_jumped;  /* in the last step */
    SxStepPoint points[3], *before, *now, *next;
};

/* coordinates.c: the equations in the inner coordinates. */

gsl_odeiv2_system sx_stepper_equations(SxStepper *self);

/* Gives one variable of `now` another value, in other coordinates if it leaves its side of zero. */
void sx_stepper_set_variable(SxStepper *self, int variable, double value);

/* Chooses the coordinates for an orbit, and gives its start in them. */
void sx_stepper_choose_coordinates(SxStepper *self, const double *start, double *inner);

double sx_stepper_from_inner(const SxStepper *self, int variable, double inner);
void sx_stepper_to_state(const SxStepper *self, double time, const double *inner, double *state);

/* Turns the state that the equations see, in which the rarest populations are lifted, into the true one. */
void sx_stepper_restore_depths(const SxStepper *self, const double *inner, double *state);

/* Gives the state and the inner slope. False where the equations are undefined. */
bool sx_stepper_evaluate(SxStepper *self, double time, const double *inner, double *state, double *slope);

/* Completes a point whose time and inner coordinates are set. False likewise. */
bool sx_stepper_complete_point(SxStepper *self, SxStepPoint *point);

/* Stretches one inner value and its slope; see sx_stepper_stretch. */
void sx_stepper_stretch_inner(const SxStepper *self, int variable, double centre, double share, double *inner,
                              double *slope);

/* Moves a point to a nearby state. */
void sx_stepper_move_point(SxStepper *self, SxStepPoint *point, const double *state);

/* dense-output.c: the point at a time within the last step. It may be `next`. */
const SxStepPoint *sx_stepper_point_at(SxStepper *self, double time);

/* edges.c: where the equations become undefined. */

/* After a step has led there, pins the variables that have come to rest within rounding of it. */
void sx_stepper_pin_to_edge(SxStepper *self, double length);

/* After a step that was too inexact: sets the variable to blame to zero, if it is all but there and would stay. */
void sx_stepper_end_flutter(SxStepper *self, double length);

/* Once steps have shrunk to nothing, sets the variables that have run out to zero, if that is where they stay. */
bool sx_stepper_run_out(SxStepper *self);

/* Whether the last step went over a place where a rate is infinite. Steps would go to and fro across it for ever. */
bool sx_stepper_has_passed_pole(SxStepper *self);

/* landing.c: only for a flow with switches. */

void sx_stepper_init_landing(SxStepper *self);
void sx_stepper_clear_landing(SxStepper *self);

/* Takes the branches at the start, whose time and inner coordinates are set. */
void sx_stepper_start_branches(SxStepper *self);

/* Where a step from `now` to `until` has to end instead, at a jump or a pulse in time. */
double sx_stepper_limit_by_time(SxStepper *self, double until);

/* Cuts the last step short at the first switch in it. False if that leaves nothing of it. */
bool sx_stepper_land(SxStepper *self);

/* Chooses the branches at `now` anew, and completes that point with them. This one is for any flow. */
void sx_stepper_renew(SxStepper *self);

/* Takes the branches that hold after the state at `now` has been moved. */
void sx_stepper_restart_branches(SxStepper *self);

/* events.c */

SxEvents *sx_events_new(const SxFlow *flow);
void sx_events_free(SxEvents *self);

/* Notes which conditions hold at the start. */
void sx_stepper_start_events(SxStepper *self);

/* Takes the jump of the events that are due at `now` as a step, and returns whether there was one or `reason` is set.
 */
bool sx_stepper_take_events(SxStepper *self, SxStopReason *reason);

/* step.c: one step and its error. */

/* `errors` gets the method's estimate. False if the equations are undefined on the way. */
bool sx_stepper_attempt(SxStepper *self, const SxMethod *method, const SxStepPoint *from, double length,
                        SxStepPoint *to, double *errors);

/* The largest of some inner errors of the step from `now` to `next`, over what is allowed. */
double sx_stepper_error_ratio(SxStepper *self, const double *errors);

/* For one variable, in the step just attempted. */
double sx_stepper_allowed_error(const SxStepper *self, int i);

/* After each step. Returns whether rounding has come to decide what the orbit does. */
bool sx_stepper_watch_walls(SxStepper *self);
