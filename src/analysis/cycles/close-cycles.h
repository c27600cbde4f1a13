/*
 * Cycles in the plane that lie too close together for the return map, or that have merged. For loops of each size round
 * an orbit that all but closes, collocation finds the outward push that would close them exactly. Its zeros are the
 * cycles.
 */
#pragma once

#include "analysis/cycles/cycle.h"

/* Of the loop's distance from the centre: how far the search goes on both sides. */
#define SX_CLOSE_REACH 0.13

/* Returns the SxCycle from the inside outwards, which may be none, or NULL if they could not be made out. */
GPtrArray *sx_close_cycles_find(const SxFlow *flow, const double *centre, const SxPath *loop);
