/* Follows a branch of periodic orbits in the first parameter of a family, by pseudo-arclength continuation. */
#pragma once

#include "analysis/collocation/floquet.h"

typedef struct {
    SxCollocation *collocation;          /* borrowed */
    SxPeriodic *orbit, *tangent;         /* which has length 1 */
    SxPeriodic *before, *tangent_before; /* on the same mesh; NULL until a step has been taken */
    double stride;                       /* of the last step */
    double step;                         /* that the next will try */
} SxTracker;

/* Takes the orbit and its tangent. */
void sx_tracker_init(SxTracker *self, SxCollocation *collocation, SxPeriodic *orbit, SxPeriodic *tangent, double step);
void sx_tracker_clear(SxTracker *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SxTracker, sx_tracker_clear)

/* Starts at a steady state, along a mode in units of the region whose root is `frequency` times i. */
void sx_tracker_init_at_hopf(SxTracker *self, SxCollocation *collocation, const double *point, const double *fractions,
                             double frequency, const double complex *mode);

/* Starts on a solution, towards a greater parameter or with -1 a lesser. False if the branch has no tangent there. */
bool sx_tracker_init_on(SxTracker *self, SxCollocation *collocation, const SxPeriodic *orbit, int direction);

/* Starts on the branch of twice the period, at an orbit with a multiplier of -1. */
bool sx_tracker_init_doubled(SxTracker *self, SxCollocation *collocation, const SxPeriodic *orbit);

/* Takes a step of at most `longest`. False if none can be taken. */
bool sx_tracker_advance(SxTracker *self, double longest);

/* Goes back to the start of the last step, to try a share of it. */
void sx_tracker_retreat(SxTracker *self, double share);

/* Those of the orbit that was last reached or located. */
void sx_tracker_multipliers(const SxTracker *self, const SxPeriodic *orbit, SxMultipliers *multipliers);

/* Those of the last orbit on a mesh twice as fine, as a check. False if it cannot be corrected there. */
bool sx_tracker_finer_multipliers(const SxTracker *self, SxMultipliers *multipliers);

/* The orbit in the last step at which a test is zero, given its values at both ends. NULL if that fails. */
typedef double SxOrbitTest(const SxTracker *tracker, const SxPeriodic *orbit, void *data);
SxPeriodic *sx_tracker_locate(const SxTracker *self, SxOrbitTest *test, void *data, double at_start, double at_end);

/* The same for a value of the first fraction. */
SxPeriodic *sx_tracker_locate_fraction(const SxTracker *self, double fraction);

/*
 * Corrects an orbit on ever better meshes, with the second fraction held, and either the first or, unless it is NULL,
 * the product with `held`. NULL if that fails, or if the orbit shrinks or grows by half.
 */
SxPeriodic *sx_collocation_settle(SxCollocation *collocation, const SxPeriodic *guess, const SxPeriodic *held);
