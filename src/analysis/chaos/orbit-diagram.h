/* Where orbits end up as one parameter varies: their values at whole periods, or else their maxima. */
#pragma once

#include "dynamics/sweep.h"

/* It never changes, and is held with sx_shared_ref. Column k is at the fraction (k + 1/2) / columns of the sweep. */
typedef struct {
    int columns, room; /* for so many heights in each */
    int *counts;
    float *heights; /* as fractions of `unit`, which keeps their digits at any zoom */
    SxRange unit;
    double *exponents; /* of a map, the largest of Lyapunov's in each column, or NaN; otherwise NULL */
    bool is_cut_short; /* the budget has left columns empty */
} SxOrbitDiagram;

typedef struct {
    const SxFlow *flow;
    SxSweep sweep;
    const char *quantity; /* a formula in the model's names */
    const double *start;  /* of the first orbit; others start elsewhere in the region */
    SxRange focus;        /* if it is usable, only heights in it are kept, and orbits go on for longer to fill it */
    double zoom;          /* how many times narrower the sweep is than usual; orbits then settle for longer */
} SxOrbitDiagramRequest;

/* Whether a model's orbits can do more than its branches show. */
bool sx_orbit_diagram_applies(const SxFlow *flow);

SxOrbitDiagram *sx_orbit_diagram_new(const SxOrbitDiagramRequest *request);

static inline double sx_orbit_diagram_height(const SxOrbitDiagram *self, int column, int index)
{
    return self->unit.low + sx_range_span(self->unit) * (double)self->heights[column * self->room + index];
}
