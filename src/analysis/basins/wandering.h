/* Judges an orbit that has neither come to rest nor repeated itself by where it has been. */
#pragma once

#include "analysis/basins/attractors.h"

/* Of an orbit that is followed with patience. One that has shown nothing after so many steps is judged here. */
enum { SX_PATIENT_STEPS = 24000 };
#define SX_PATIENT_TOLERANCE 1e-7

typedef enum {
    SX_WANDERING_IRREGULAR,
    SX_WANDERING_REGULAR, /* its returns are evenly timed */
    SX_WANDERING_CHAIN,   /* it lingers ever longer by saddles */
} SxWandering;

/* Adds the attractor that the path wanders on, if there is one, and returns its fate. */
int sx_attractors_judge_wandering(SxAttractors *attractors, const SxPath *path, SxWandering manner);

/* The same for an orbit that has wound closer to saddles than it can be followed. Undecided if it has not gone round.
 */
int sx_attractors_add_chain(SxAttractors *attractors, const SxPath *path);
