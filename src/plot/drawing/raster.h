/* Draws long curves and many small shapes on images several times faster than Cairo, which tessellates and sorts every
 * join. */
#pragma once

#include "numerics/geometry.h"
#include "plot/drawing/style.h"

/*
 * Takes runs of points, each ended by a point of NaN, and uses the current source, line width and dashes. Returns
 * false, having drawn nothing, unless the target is an image and the transformation only scales and shifts.
 */
bool sx_raster_stroke(cairo_t *cr, const SxPoint2 *points, guint count);

/* Fills polygons that have so many corners each, none of them NaN. Returns false likewise. */
bool sx_raster_fill(cairo_t *cr, const SxPoint2 *points, guint count, int corners);
