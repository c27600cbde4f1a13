/* The period map for a block of orbits at once, on the lanes where they can follow it. It belongs to one thread. */
#pragma once

#include "dynamics/stepping/lane-stepper.h"
#include "dynamics/stop.h"

typedef struct SxLaneMap SxLaneMap;

/* All its lanes are idle. Backwards needs backward time. */
SxLaneMap *sx_lane_map_new(const SxFlow *flow, double tolerance, int direction);
void sx_lane_map_free(SxLaneMap *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxLaneMap, sx_lane_map_free)

/* Whether a block of orbits costs little more than one. */
bool sx_lane_map_is_parallel(const SxLaneMap *self);

void sx_lane_map_start(SxLaneMap *self, int lane, const double *state);
void sx_lane_map_park(SxLaneMap *self, int lane);

/* Goes on until some lanes have finished a period or have been lost, and returns those. None if it was cancelled. */
SxLaneSet sx_lane_map_advance(SxLaneMap *self);

/* For one of those: its state with wrapped angles, or why it was lost. A lost lane must be started or parked. */
SxStopReason sx_lane_map_read(const SxLaneMap *self, int lane, const double **state);

/*
 * Applies it so many times to each of some states, which lie in rows. One that is lost becomes NaN. `orbits`, unless it
 * is NULL, gets a row for every lap of each.
 */
void sx_lane_map_apply(SxLaneMap *self, double *states, int count, int laps, double *orbits);

/* Of steps, for the periods that have ended. One that a stepper had to make counts as so many. */
size_t sx_lane_map_attempts(const SxLaneMap *self, size_t stepper_weight);
