/* The period of the closed orbits round a centre, against their amplitude. */
#pragma once

#include "plot/drawing/sheet.h"
#include "portrait/orbit-layers.h"
#include "portrait/overview.h"

/* The orbits are those of the overview's document. */
SxFrame sx_periods_draw(SxSheet *sheet, const SxOverview *overview, const SxOrbitLayers *orbit_layers);
