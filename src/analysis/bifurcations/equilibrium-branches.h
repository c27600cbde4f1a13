/* The branches of equilibria in a diagram. */
#pragma once

#include "analysis/bifurcations/diagram.h"
#include "dynamics/family.h"

/*
 * Adds them with their bifurcations, for a family in the diagram's sweep, from `seeds` values and one more. A branch
 * that meets the region is followed beyond it, except in the variables that are `confined` to the window; that may be
 * NULL.
 */
void sx_diagram_add_equilibria(SxDiagram *diagram, const SxFamily *family, const SxView *view, const bool *confined,
                               int seeds);
