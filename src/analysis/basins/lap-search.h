/* Finds the attractors of a period map, by following an orbit and seeing what it does. */
#pragma once

#include "analysis/basins/attractors.h"

/* As sx_attractors_search_from. */
int sx_attractors_search_by_laps(SxAttractors *attractors, const double *start);

/*
 * Points all over a chaotic, quasi-periodic or unnamed attractor of a period map: more than it was found with, and
 * with `is_fine`, enough for a figure of the window, however little of the attractor that shows.
 */
SxPath *sx_attractor_cloud(const SxAttractor *attractor, const SxFlow *flow, const SxView *view, bool is_fine);
