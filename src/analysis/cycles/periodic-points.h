/* The cycles of a map, and the periodic solutions of a forced flow: the points that the period map brings back. */
#pragma once

#include "analysis/cycles/cycle-scan.h"

/* Newton's method from a point that is nearly back after so many laps. The cycle may have fewer. NULL if it fails. */
SxCycle *sx_periodic_point_correct(const SxFlow *flow, const SxView *view, const double *point, int laps);

/* The cycle through a point that is exact already, with all those laps. NULL if its orbit ends. */
SxCycle *sx_periodic_point_measure(const SxFlow *flow, const SxView *view, const double *point, int laps);

/* The Jacobian of the map over so many laps, in units of the region. False if the orbit ends. */
bool sx_periodic_point_jacobian(const SxFlow *flow, const double *point, int laps, double *jacobian);

/* Whether one of a cycle's points is within so many regions of a state. */
bool sx_periodic_point_is_near(const SxCycle *cycle, const SxFlow *flow, const double *state, double reach);

/* Like sx_cycle_scan_add. */
const SxCycle *sx_periodic_points_add(SxCycleScan *scan, const SxFlow *flow, SxCycle *cycle);

/* Adds the short cycles that Newton's method finds from all over the view. A map's fixed points are not among them. In
 * haste they have one lap. */
void sx_periodic_points_find(SxCycleScan *scan, const SxFlow *flow, const SxView *view, bool is_hasty);

/* False where theory rules out cycles longer than those that were sought. */
bool sx_periodic_points_may_lack(const SxCycleScan *scan, const SxFlow *flow);
