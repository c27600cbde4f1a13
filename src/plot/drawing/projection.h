/* The window as a box in space, seen in parallel projection, with its walls and scales. */
#pragma once

#include "document/document.h"
#include "plot/drawing/axes.h"
#include "portrait/quantities.h"

typedef struct {
    SxFrame frame; /* all the room there is */
    int axes[3];
    SxRange ranges[3];
    double right[3], up[3], near[3]; /* unit vectors in the box */
    double size;                     /* of its edge in the drawing */
} SxProjection;

/* With `quantities`, which may be NULL, it takes their three values in place of a state. */
SxProjection sx_projection_new(const SxDocument *document, const SxQuantities *quantities, SxRectangle area);

/* The title of one of a document's axes. */
char *sx_axis_markup(const SxDocument *document, int axis);

/* A place in the box is three fractions of its edges. */
void sx_projection_place(const SxProjection *self, const double *state, double *place);
SxPoint2 sx_projection_point(const SxProjection *self, const double *place);

/* From 0 at the box's farthest corner to 1 at its nearest. */
double sx_projection_nearness(const SxProjection *self, const double *place);

/* The three far walls with their grids, and a scale with its name along an outer edge for each axis. */
void sx_projection_draw_box(const SxProjection *self, cairo_t *cr, const SxStyle *style, const SxDocument *document);
