/* The time series of the selected orbit, or of all; with one variable, all the solutions over a slope field. */
#pragma once

#include "plot/drawing/sheet.h"
#include "portrait/portrait.h"

SxFrame sx_series_draw(SxSheet *sheet, const SxDocument *annotated, const SxPortrait *portrait);
