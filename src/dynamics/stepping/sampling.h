/* One orbit at evenly spaced times, as exactly as it can be had. */
#pragma once

#include "dynamics/stepping/stepper.h"

typedef void SxRowFunction(double time, const double *state, void *data);

/*
 * Gives the rows at the times from, from + step, ... from + intervals * step, or those that the orbit reaches from the
 * flow's origin. The stop is that of the future, unless only the past ends early.
 */
SxStop sx_sample_evenly(const SxFlow *flow, const double *start, double from, double step, int intervals,
                        SxRowFunction *row, void *data);
