/* What an orbit's states at whole periods show. */
#pragma once

#include "dynamics/flow.h"
#include "dynamics/path.h"

/* After how many laps its last states repeat, or 0. */
int sx_laps_find_period(const SxPath *section, const SxFlow *flow);

/* After how many laps it is as good as on the cycle of that period which it ends on. */
int sx_laps_to_settle(const SxPath *section, const SxFlow *flow, int period);
