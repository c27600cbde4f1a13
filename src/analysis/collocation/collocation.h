/*
 * Periodic orbits as solutions of a boundary value problem, by collocation at Gauss's points (Doedel, Keller and
 * Kernévez, 1991; with delays, Engelborghs, Luzyanina, in 't Hout and Roose, 2000). An orbit is an SxPeriodic in inner
 * coordinates, whose extras are the logarithm of its period and the two fractions of a family.
 */
#pragma once

#include "analysis/collocation/inner-field.h"
#include "numerics/cyclic-system.h"
#include "numerics/tableau.h"

enum { SX_LOG_PERIOD, SX_FIRST_FRACTION, SX_SECOND_FRACTION };

/* It belongs to one thread. */
typedef struct {
    SxInnerField field;
    double tolerance; /* of the polynomials between mesh points, in shares of a variable's swing */
    int most_intervals;

    /* Of the last orbit that was looked at. */
    double swings[SX_MAX_VARIABLES];  /* from lowest to highest */
    double weights[SX_MAX_VARIABLES]; /* in the norm */

    /* At each Gauss point of the last orbit that was evaluated. */
    int point_count;
    double *slopes;      /* for each variable, those of width × period × rate by every column and every extra */
    SxStencil *stencils; /* of its own time, and then of each delay */

    /* The factors: of one or the other, since delays reach into other intervals. */
    SxCyclicSystem *cyclic;
    SxTableau dense;
} SxCollocation;

/* `point` is as for sx_inner_field_init. */
SxCollocation *sx_collocation_new(const SxFamily *family, const double *point, double tolerance);
void sx_collocation_free(SxCollocation *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxCollocation, sx_collocation_free)

static inline int sx_collocation_delays(const SxCollocation *self)
{
    return self->field.flow->columns - self->field.flow->dimension;
}

static inline double *sx_collocation_slopes(const SxCollocation *self, int point, int variable)
{
    const SxFlow *flow = self->field.flow;
    return self->slopes + (point * flow->dimension + variable) * (flow->columns + SX_EXTRAS);
}

static inline SxStencil *sx_collocation_stencils(const SxCollocation *self, int point)
{
    return self->stencils + point * (1 + sx_collocation_delays(self));
}

/* Takes the swings and the norm from an orbit. */
void sx_collocation_look_at(SxCollocation *self, const SxPeriodic *orbit);

/* The inner product of two changes of an orbit. */
double sx_collocation_dot(const SxCollocation *self, const SxPeriodic *a, const SxPeriodic *b);

/* Gives a change the length 1, and returns the one it had. */
double sx_collocation_normalise(const SxCollocation *self, SxPeriodic *change);

/* A change of one extra alone, on an orbit's mesh. */
SxPeriodic *sx_collocation_axis(const SxPeriodic *orbit, int extra);

/* Looks at an orbit, and moves it to a mesh that suits it. NULL if that would need far too many intervals. */
SxPeriodic *sx_collocation_adapt(SxCollocation *self, const SxPeriodic *orbit);

/*
 * Newton's method, which keeps the phase and moves at right angles to both `held`. Returns the rounds that it took, or
 * 0 if it failed. The factors are then those of an orbit near the solution.
 */
int sx_collocation_correct(SxCollocation *self, SxPeriodic *orbit, const SxPeriodic *const *held);

/* Evaluates and factors at this very orbit. */
bool sx_collocation_linearise(SxCollocation *self, const SxPeriodic *orbit, const SxPeriodic *const *held);

/* The right side of the equations that were last factored becomes their solution. */
void sx_collocation_solve(const SxCollocation *self, SxPeriodic *vector);

/* The change that stays among the solutions, has a product of 1 with one of the `held`, and 0 with the other. */
SxPeriodic *sx_collocation_tangent(const SxCollocation *self, const SxPeriodic *orbit, int which);
