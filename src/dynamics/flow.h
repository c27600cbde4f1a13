/* A system at one set of parameter values, with what is known of its axes and scales. Threads may share it. */
#pragma once

#include "base/cancel.h"
#include "dynamics/system.h"
#include "expression/enclosure.h"
#include "expression/scalar.h"
#include "numerics/box.h"
#include "numerics/vector.h"

/* Whether orbits can cross x = 0, and if not, how x'/x can be had. */
typedef enum {
    SX_AXIS_OPEN,
    SX_AXIS_FACTOR,  /* x' has the factor x, so x'/x is accurate however small x is */
    SX_AXIS_CANCELS, /* x' vanishes by cancellation, as 1 - exp(-x) does */
} SxAxisKind;

struct SxFlow {
    const SxSystem *system;
    const double *parameters;   /* borrowed, like the system */
    const SxKind *kind;         /* at these parameters: a model whose delays are all zero is ordinary */
    const SxTape *rates;        /* as an orbit has them */
    const SxSwitches *switches; /* of those; may be NULL */
    int dimension, columns;
    double origin; /* the time at which orbits start; steppers count from it */
    double lags[SX_MAX_VARIABLES];
    double memory; /* how far the state reaches into the past: the longest lag */
    double period; /* of the period map; 0 if it has none */
    bool has_angles;
    double turns[SX_MAX_VARIABLES]; /* after which a column repeats, or 0 */

    SxBox region;                   /* where things of interest are; it sets the scales */
    double scale[SX_MAX_VARIABLES]; /* the sides of the region */
    double time_scale;              /* how long a typical point takes to cross it */
    SxAxisKind axes[SX_MAX_VARIABLES];
    bool singular_when_extinct; /* the rates are undefined where every population is zero, as ratios are */
    int threads;
    SxCancel cancel;
};

/* Starts with one thread and no way to cancel. */
void sx_flow_init(SxFlow *self, const SxSystem *system, const double *parameters, const SxBox *region);

static inline bool sx_flow_cancelled(const SxFlow *self)
{
    return sx_cancel_is_requested(self->cancel);
}

/* Evaluators at its parameters, whose times count from its origin. */
SxScalar *sx_flow_scalar(const SxFlow *self, const SxTape *tape);
SxEnclosure *sx_flow_enclosure(const SxFlow *self, const SxTape *tape);

/* Whether its kind has all of them. */
static inline bool sx_flow_can(const SxFlow *self, SxAbilities abilities)
{
    return sx_kind_can(self->kind, abilities);
}

/* Whether its rates jump somewhere in the state space. */
static inline bool sx_flow_has_guards(const SxFlow *self)
{
    return self->switches && self->switches->guard_count > 0;
}

/* How many of the columns tell one state from another. */
static inline int sx_flow_state_columns(const SxFlow *self)
{
    return sx_flow_can(self, SX_ABILITY_POINT_STATE) ? self->dimension : self->columns;
}

/* Whether the theory of the plane applies, in which orbits cannot cross. */
static inline bool sx_flow_is_planar(const SxFlow *self)
{
    return self->dimension == 2 && sx_flow_can(self, SX_ABILITY_PLANAR_THEORY) &&
           (self->turns[0] == 0 || self->turns[1] == 0);
}

/* Whether an orbit of a steady field can come back to where it was. On a line, one that cannot cross itself never does.
 */
static inline bool sx_flow_can_return(const SxFlow *self)
{
    return self->dimension > 1 || self->has_angles || !sx_flow_can(self, SX_ABILITY_PLANAR_THEORY);
}

static inline bool sx_flow_has_events(const SxFlow *self)
{
    return self->switches && self->switches->triggers;
}

/* a − b, which for an angle goes the short way round. */
static inline double sx_flow_difference(const SxFlow *self, int column, double a, double b)
{
    const double turn = self->turns[column];
    return turn > 0 ? a - b - turn * rint((a - b) / turn) : a - b;
}

/* Brings each angle of a state into the turn that its file gives. */
void sx_flow_wrap(const SxFlow *self, double *state);

/* The longest side of the box between two corners, in units of the region. */
double sx_flow_extent(const SxFlow *self, const double *min, const double *max);

/* Takes every delay as zero from now on. The steady states stay where they are, and are cheaper to describe. */
void sx_flow_drop_lags(SxFlow *self);

/* Scales a budget of steps down for large models, so that it stands for about the same time. */
int sx_flow_budget(const SxFlow *self, int steps);

/* The largest difference in any variable, in units of the region. */
double sx_flow_distance(const SxFlow *self, const double *a, const double *b);

/* The same, but outside the region in units that grow with the distance from it. */
double sx_flow_gap(const SxFlow *self, const double *a, const double *b);

/* Widens the region, and with it the scales, to hold a point that is far outside. */
void sx_flow_widen(SxFlow *self, const double *point);

/* How far a point is outside the region, in the same units; 0 inside. */
double sx_flow_outside(const SxFlow *self, const double *point);
