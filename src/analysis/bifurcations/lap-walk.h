/* Follows one branch of a period map into a diagram, and marks what happens along it. */
#pragma once

#include "analysis/bifurcations/diagram.h"
#include "analysis/view/view.h"

typedef struct {
    SxDiagram *diagram;
    const SxFlow *flow;
    const SxView *view;
} SxLapWalks;

/* Both ways from a point that is back after so many laps, and then along the first doublings of what is stable. */
void sx_lap_walk(const SxLapWalks *walks, const double *point, int laps, double fraction);
