/* The branches of cycles in a diagram, which has its equilibria. */
#pragma once

#include "analysis/bifurcations/diagram.h"
#include "dynamics/family.h"

/* Follows them from every Hopf point, and from their doublings. The family is in the diagram's sweep. */
void sx_diagram_add_born_cycles(SxDiagram *diagram, const SxFamily *family);

/* Then from the other cycles that surveys find along the sweep. A model with switches gets all its cycles here. */
void sx_diagram_add_found_cycles(SxDiagram *diagram, const SxFamily *family, const SxView *view);

/* Then from the branches of a diagram over another range, which may have reached cycles that no survey finds. */
void sx_diagram_add_cycles_of(SxDiagram *diagram, const SxFamily *family, const SxDiagram *other);
