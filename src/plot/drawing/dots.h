/* Points by the thousand. Beyond what vectors can bear they are drawn as an image, at the resolution of the target. */
#pragma once

#include "dynamics/path.h"
#include "plot/drawing/axes.h"

/* A film of ink over a frame, which is laid on in one go. */
typedef struct {
    SxRectangle area;
    double scale; /* pixels to a unit */
    int width, height;
    float *densities; /* row by row from the top; a pixel lets through the exponential of minus its own */
} SxFilm;

SxFilm sx_film_new(const SxFrame *frame, cairo_t *cr);

/* Paints it, and frees it. */
void sx_film_finish(SxFilm *self, cairo_t *cr, SxColour colour);

/* Points of the drawing, which may be outside the frame or NaN. */
void sx_dots_draw(const SxFrame *frame, cairo_t *cr, SxColour colour, double radius, const GArray *points);

/* Adds to an array of SxPoint2 those rows of a path, from one on, that are in the frame. */
void sx_dots_add_path(GArray *points, const SxFrame *frame, const SxPath *path, int first, const int *columns);

/* At which so many dots neither vanish nor run together. */
double sx_dots_radius(guint count);
