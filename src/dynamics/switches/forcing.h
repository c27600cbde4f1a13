/*
 * Finds a smooth pulse in time that a step would pass over, as the long steps of an orbit at rest do. It belongs to one
 * thread.
 */
#pragma once

#include "dynamics/flow.h"

typedef struct SxForcing SxForcing;

/* The switches must have forcing. */
SxForcing *sx_forcing_new(const SxFlow *flow);
void sx_forcing_free(SxForcing *self);

/* Whether it repeats, and has neither jumps nor pulses that steps of SX_GENTLE_STEP periods could pass over. */
bool sx_forcing_is_gentle(const SxFlow *flow);
#define SX_GENTLE_STEP (1.0 / 6)

/* A time between the two at which the forcing is unlike that at their ends and middle, or else `to`. */
double sx_forcing_find_pulse(SxForcing *self, const double *inputs, double from, double to);
