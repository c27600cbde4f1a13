/* Between cycles as results and as orbits of the collocation. */
#pragma once

#include "analysis/collocation/tracker.h"
#include "analysis/cycles/cycle.h"

/* Whether its cycles can be collocated. In the plane, sampling does better at a corner. */
bool sx_can_collocate(const SxFlow *flow);

/* Whether all of them can, which a rotation cannot. */
static inline bool sx_can_follow_cycles(const SxFlow *flow)
{
    return sx_can_collocate(flow) && !flow->has_angles;
}

/* The tolerance along branches. A single cycle gets SX_FINER times that. */
double sx_branch_tolerance(const SxFlow *flow);
#define SX_FINER 0.02

/* As sx_collocation_settle, but to a cycle that is fit to be drawn. `fraction`, which may be NULL, is its first. */
SxCycle *sx_cycle_settle(SxCollocation *collocation, const SxPeriodic *guess, const SxPeriodic *held, double *fraction);

/* The cycle at a place in a family that is near another, or NULL. */
SxCycle *sx_cycle_collocate(const SxFamily *family, const SxCycle *guess, const double *fractions);

/* Its path has so many points in each interval. With SX_DEGREE they are the nodes, and give the orbit back exactly. */
SxCycle *sx_cycle_from_orbit(const SxCollocation *collocation, const SxPeriodic *orbit,
                             const SxMultipliers *multipliers, int points);

/* A guess for Newton's method, from a path that goes once round. */
SxPeriodic *sx_orbit_from_path(const SxCollocation *collocation, const SxPath *path, const double *fractions);

/* A point that tells sx_collocation_new which populations a cycle has. */
static inline const double *sx_cycle_side(const SxCycle *cycle)
{
    return sx_path_state(cycle->path, 0);
}
