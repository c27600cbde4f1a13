/* The branches of a period map: a map's fixed points and cycles, or a forced flow's periodic solutions. */
#pragma once

#include "analysis/bifurcations/diagram.h"
#include "analysis/view/view.h"

/* Those that take one period, with the cycles of their doublings. `confined` is as for sx_diagram_add_equilibria. */
void sx_diagram_add_fixed_points(SxDiagram *diagram, const SxFlow *flow, const SxView *view, const bool *confined);

/* Then the other cycles that surveys find along the sweep. */
void sx_diagram_add_periodic_points(SxDiagram *diagram, const SxFlow *flow, const SxView *view);
