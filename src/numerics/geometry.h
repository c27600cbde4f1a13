/* Plane geometry. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* A point or a vector. In a view it is in fractions of the width and height, from the lower left corner. */
typedef struct {
    double u, v;
} SxPoint2;

static inline SxPoint2 sx_point2_between(SxPoint2 a, SxPoint2 b, double share)
{
    return (SxPoint2){a.u + share * (b.u - a.u), a.v + share * (b.v - a.v)};
}

/* The place at a share of the way from the middle of a view to its side, and a share of a turn anticlockwise. */
SxPoint2 sx_polar_place(double radius, double turns);

/* The squared distance from a point to the segment from a to b. */
double sx_segment_squared_distance(SxPoint2 place, SxPoint2 a, SxPoint2 b);

/* The shares of the way from a to b that lie in a rectangle, or false. A segment along its edge is inside. */
bool sx_segment_clip(SxPoint2 a, SxPoint2 b, SxPoint2 low, SxPoint2 high, double *enter, double *leave);

/* Douglas and Peucker's thinning of a line, in place. Returns how many points remain. */
guint sx_polyline_thin(SxPoint2 *places, guint count, double tolerance);
