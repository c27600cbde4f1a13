/* Finds when a formula in time next jumps, however brief the pulse and however late. It belongs to one thread. */
#pragma once

#include "dynamics/flow.h"

typedef struct SxClock SxClock;

/* The tape's outputs are constant between their jumps, as in SxSwitches.ticks. */
SxClock *sx_clock_new(const SxFlow *flow, const SxTape *ticks);
void sx_clock_free(SxClock *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxClock, sx_clock_free)

/* Returns the outputs at a time. The tape sees each time multiplied by `direction`, and `variables` if it has any. */
const double *sx_clock_set(SxClock *self, double time, int direction, const double *variables);

/* The first time up to `until` at which they differ from those, or infinity. */
double sx_clock_next_tick(SxClock *self, double until);
