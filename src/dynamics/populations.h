#pragma once

#include "dynamics/flow.h"

/* Keeps those of the candidates that are amounts of something, in that they never turn negative. */
void sx_populations_find(const SxFlow *flow, bool *candidates);

/* Such a system is shown round its origin, as books do, though it may keep to a quadrant. */
bool sx_is_linear_in_plane(const SxFlow *flow);
