/* A Poincaré section, and the map from each maximum to the next. */
#pragma once

#include "plot/drawing/sheet.h"
#include "portrait/overview.h"

/* The panel is one of those two. */
SxFrame sx_section_draw(SxPanels panel, SxSheet *sheet, const SxOverview *overview);
