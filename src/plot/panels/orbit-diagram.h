/* The orbit diagram behind the branches, and under it a map's Lyapunov exponent. */
#pragma once

#include "plot/drawing/legend.h"
#include "portrait/overview.h"

void sx_orbit_diagram_draw(cairo_t *cr, const SxFrame *frame, const SxStyle *style, const SxOverview *overview,
                           SxLegend *legend);

SxRange sx_exponents_range(const SxOrbitDiagram *orbits);

/* With its axes. `across` is their label. */
void sx_exponents_draw(cairo_t *cr, const SxFrame *strip, const SxStyle *style, const SxOverview *overview,
                       const char *across);
