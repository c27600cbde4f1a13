/* The map over one period of a forced flow, or one step of a map, for one orbit. It belongs to one thread. */
#pragma once

#include "dynamics/stepping/stepper.h"

/* Applies it so many times, in place, and wraps the angles. Backwards needs backward time. SX_STOP_NONE if it can. */
SxStopReason sx_period_map_apply(const SxFlow *flow, SxStepper *stepper, double *state, int laps, int direction);
