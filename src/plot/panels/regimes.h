/* The regimes of two parameters, between their named curves. A dot shows the present values. */
#pragma once

#include "plot/drawing/sheet.h"
#include "portrait/overview.h"

SxFrame sx_regimes_draw(SxSheet *sheet, const SxDocument *document, const SxOverview *overview);

/* Where the sweeps that were computed lie in a frame that may have moved on. */
SxFrame sx_regimes_locate(const SxFrame *frame, const SxRegimes *map);
