/* The order in which a whole diagram is computed. It is fit to be shown after each stage. */
#pragma once

#include "analysis/bifurcations/diagram.h"
#include "dynamics/family.h"

typedef enum { SX_STAGE_EQUILIBRIA, SX_STAGE_BORN_CYCLES, SX_STAGE_FOUND_CYCLES, SX_DIAGRAM_STAGES } SxDiagramStage;

/* The family is in the diagram's sweep. `confined` is as for sx_diagram_add_equilibria. */
void sx_diagram_add_stage(SxDiagram *diagram, SxDiagramStage stage, const SxFamily *family, const SxView *view,
                          const bool *confined);

/* All the stages at once. */
SxDiagram *sx_diagram_compute(const SxFlow *flow, SxSweep sweep, const SxView *view, const bool *confined);
