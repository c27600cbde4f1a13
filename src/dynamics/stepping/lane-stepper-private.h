/* The parts of the lane integrator. */
#pragma once

#include "dynamics/stepping/lane-stepper.h"

/* The evaluations of the field in a step, and where in it they lie. */
enum { SX_LANE_STAGES = 6 };
static const double sx_lane_nodes[SX_LANE_STAGES] = {1.0 / 5, 3.0 / 10, 3.0 / 5, 1, 7.0 / 8, 1};

/* Undoes a lane's last step, and sets the length of its next. */
void sx_lane_stepper_take_back(SxLaneStepper *self, int lane, double step);

/*
 * lane-guards.c lands the lanes on the switches of a model. A lane's branches are held, and a step that passes an edge
 * is taken again, shorter. A lane that would slide is stalled, with a step of zero, for a stepper to take over.
 */
SxLaneGuards *sx_lane_guards_new(const SxFlow *flow, SxSimd simd);
void sx_lane_guards_free(SxLaneGuards *self);

/* Takes the branches at a lane's state. */
void sx_lane_guards_start(SxLaneGuards *self, SxLaneStepper *lanes, int lane);

/* Call after each step. */
void sx_lane_guards_check(SxLaneGuards *self, SxLaneStepper *lanes);

/* lane-pasts.c keeps a history for each lane of a flow with delays. */
SxLanePasts *sx_lane_pasts_new(const SxFlow *flow);
void sx_lane_pasts_free(SxLanePasts *self);
void sx_lane_pasts_start(SxLanePasts *self, SxLaneStepper *lanes, int lane);

/* Before each step: cuts it short at the echoes of the start, and finds the delayed values of its stages. */
void sx_lane_pasts_read(SxLanePasts *self, SxLaneStepper *lanes);

/* After each step: remembers it, or takes it back. */
void sx_lane_pasts_check(SxLanePasts *self, SxLaneStepper *lanes);
