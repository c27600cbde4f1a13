/* The cycles of a model with switches: found afresh at many values, and more closely where their number changes. */
#pragma once

#include "analysis/bifurcations/diagram.h"

/* Adds them, and in the plane their ends. */
void sx_diagram_add_sampled_cycles(SxDiagram *diagram, const SxFlow *flow, const SxView *view);
