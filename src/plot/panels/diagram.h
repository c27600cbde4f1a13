/* The bifurcation diagram. A line shows the parameter's present value. */
#pragma once

#include "plot/drawing/sheet.h"
#include "portrait/overview.h"

SxFrame sx_diagram_draw(SxSheet *sheet, const SxDocument *document, const SxOverview *overview);

/* Where a bifurcation is marked: at the top of its cycle, or at the bottom. NaN if it has no place on this axis. */
SxPoint2 sx_diagram_mark_place(const SxFrame *frame, const SxOverview *overview, guint index, bool at_top);
