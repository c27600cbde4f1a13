/* The time series of the selected orbit; with one variable, all the solutions over a slope field. */
#pragma once

#include "plot/axes.h"
#include "scene/portrait.h"

SxFrame sx_series_draw(cairo_t *cr, SxRectangle outer, const SxStyle *style, const SxPortrait *portrait);
