/* A Poincaré section, and the map from each maximum to the next. */
#pragma once

#include "plot/drawing/axes.h"
#include "portrait/overview.h"

/* The panel is one of those two. */
SxFrame sx_section_draw(SxPanels panel, cairo_t *cr, SxRectangle outer, const SxStyle *style,
                        const SxOverview *overview);
