/* Lets labels learn where curves and marks go, without every layer's knowing of them. */
#pragma once

#include "numerics/geometry.h"

#include <cairo.h>

/* A `radius` of 0 means runs of a line, parted by NaN, and any other a mark at each point. */
typedef void SxInkNoted(void *data, const SxPoint2 *points, guint count, double radius);

/* In place of the last watcher of this context. NULL ends that. */
void sx_ink_watch(cairo_t *cr, SxInkNoted *noted, void *data);

/* A context that shows nothing, for learning what a drawing takes. */
cairo_t *sx_rehearsal_new(void);

/* Tells the watcher. Returns whether it is worth drawing, which in a rehearsal it is not. */
bool sx_ink_note(cairo_t *cr, const SxPoint2 *points, guint count, double radius);
