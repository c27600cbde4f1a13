/* Where the orbits from many places in the plane end, on the lane integrator and all threads. */
#pragma once

#include "analysis/basins/lattice.h"
#include "analysis/basins/traps.h"
#include "analysis/view/grid.h"

#define SX_BASIN_TOLERANCE 1e-6

typedef enum {
    SX_EFFORT_GLANCE, /* a few hundred steps each */
    SX_EFFORT_DRAFT,  /* as the next, but fewer with delays, where each costs more */
    SX_EFFORT_FULL,   /* a few thousand, and an implicit method for orbits that turn out stiff */
} SxEffort;

/*
 * Sets labels[node] for each node listed, or for all if `nodes` is NULL. Returns the work that it took, in operations
 * on a lane. Neither depends on the threads.
 */
double sx_fates_find(const SxTraps *traps, const SxLattice *lattice, const guint32 *nodes, size_t count,
                     SxEffort effort, guint8 *labels);

/* The fate of an orbit that a stepper has given up. */
int sx_fate_of_failure(SxStopReason reason);
