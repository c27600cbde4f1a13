#pragma once

#include "plot/drawing/sheet.h"
#include "portrait/orbit-layers.h"
#include "portrait/overview.h"

/* The Poincaré disc. The frame that it returns is the square round the unit circle. */
SxFrame sx_disc_draw(SxSheet *sheet, const SxOverview *overview, const SxOrbitLayers *orbit_layers);
