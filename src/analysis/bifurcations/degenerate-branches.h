/* Branches along which an equilibrium stays degenerate, so that its eigenvalues decide nothing. */
#pragma once

#include "analysis/bifurcations/diagram.h"

/* Gives them the verdict that a survey would, and marks where that changes. */
void sx_diagram_judge_degenerate_branches(SxDiagram *diagram, const SxFlow *flow);
