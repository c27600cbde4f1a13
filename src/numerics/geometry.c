#include "numerics/geometry.h"

#include <math.h>

double sx_segment_squared_distance(SxPoint2 place, SxPoint2 a, SxPoint2 b)
{
    const double du = b.u - a.u, dv = b.v - a.v, length = du * du + dv * dv;
    const double along = length > 0 ? CLAMP(((place.u - a.u) * du + (place.v - a.v) * dv) / length, 0, 1) : 0;
    const double gap_u = place.u - a.u - along * du, gap_v = place.v - a.v - along * dv;
    return gap_u * gap_u + gap_v * gap_v;
}

/* Keeps what is needed after `first` up to `last`. Long stretches are halved unseen, which bounds depth and cost. */
static guint thin(SxPoint2 *places, SxPoint2 from, guint first, guint last, double tolerance, guint kept)
{
    guint farthest = (first + last) / 2;
    double gap = last - first > 256 ? (double)INFINITY : 0;
    for (guint k = first + 1; k < last && isfinite(gap); k++) {
        const double here = sx_segment_squared_distance(places[k], from, places[last]);
        if (here > gap) {
            gap = here;
            farthest = k;
        }
    }
    if (gap <= tolerance * tolerance) {
        places[kept] = places[last];
        return kept + 1;
    }
    const SxPoint2 corner = places[farthest];
    return thin(places, corner, farthest, last, tolerance, thin(places, from, first, farthest, tolerance, kept));
}

guint sx_polyline_thin(SxPoint2 *places, guint count, double tolerance)
{
    return count < 3 ? count : thin(places, places[0], 0, count - 1, tolerance, 1);
}

/* After Liang and Barsky. */
bool sx_segment_clip(SxPoint2 a, SxPoint2 b, SxPoint2 low, SxPoint2 high, double *enter, double *leave)
{
    const double changes[] = {b.u - a.u, b.v - a.v}, to_low[] = {low.u - a.u, low.v - a.v},
                 to_high[] = {high.u - a.u, high.v - a.v};
    *enter = 0;
    *leave = 1;
    for (int k = 0; k < 2; k++) {
        if (!isfinite(changes[k]) || (fabs(changes[k]) < 1e-8 && (to_low[k] > 1e-8 || to_high[k] < -1e-8)))
            return false;
        if (fabs(changes[k]) >= 1e-8) {
            *enter = fmax(*enter, fmin(to_low[k] / changes[k], to_high[k] / changes[k]));
            *leave = fmin(*leave, fmax(to_low[k] / changes[k], to_high[k] / changes[k]));
        }
    }
    return *enter < *leave;
}

SxPoint2 sx_polar_place(double radius, double turns)
{
    return (SxPoint2){0.5 + 0.5 * radius * cos(2 * G_PI * turns), 0.5 + 0.5 * radius * sin(2 * G_PI * turns)};
}
