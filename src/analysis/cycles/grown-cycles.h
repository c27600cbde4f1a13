/*
 * Cycles of any stability outside the plane. A term is added to the equations that makes a focus neutral, and the
 * cycles that are born there are followed until the term is gone.
 */
#pragma once

#include "analysis/cycles/cycle-scan.h"

/* Adds what it finds. A cycle that no such branch leads to is missed. */
void sx_cycles_grow(SxCycleScan *scan, const SxFlow *flow, const SxEquilibriumSet *equilibria);
