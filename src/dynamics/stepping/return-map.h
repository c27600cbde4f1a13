/* The first-return map on a ray from a point of the plane. The ray runs along one variable. */
#pragma once

#include "dynamics/stepping/stepper.h"

typedef struct SxReturnMap SxReturnMap;

typedef struct {
    double centre[2];
    int along;     /* the variable that changes along it */
    double length; /* signed: position 1 is one side of the region away */
} SxRay;

typedef struct {
    bool returned;
    double position; /* where; 0 if the orbit fell into the centre without going round, and otherwise NaN */
    double time;
    int drift;         /* 1 if it came back further out, -1 further in, 0 if closed to within the error or not back */
    int sense;         /* the sign of the other variable's rate at the start, forwards in time */
    guint64 company;   /* which of the other equilibria it went round, as bits */
    bool reached_axis; /* it ended at a rest point on an invariant axis, so that no cycle surrounds its start */
} SxReturn;

/* An equilibrium, as far as the map needs to know it. */
typedef struct {
    double point[2];
    int attracts; /* the direction of time in which everything near it tends to it, or 0 */
    bool degenerate;
} SxRestPoint;

/* Borrows `rest_points`, which may be NULL. They let orbits that are lost be given up early. */
SxReturnMap *sx_return_map_new(const SxFlow *flow, const double *centre, const GArray *rest_points);
void sx_return_map_free(SxReturnMap *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxReturnMap, sx_return_map_free)

/* The ray points to the farthest side of the region, and away from invariant axes, along which orbits crowd. */
SxRay sx_return_map_ray(const SxReturnMap *self);

/* Follows the orbit from a position once round the centre, forwards (1) or backwards (-1) in time. */
SxReturn sx_return_map_apply(SxReturnMap *self, double position, int direction);

/* How many it has taken in all. */
long sx_return_map_steps(const SxReturnMap *self);

void sx_ray_point(SxRay ray, double position, double *point);

/* An SxMeasure of how far a sample is from the line of the SxRay in `data`. */
double sx_ray_height(const SxSample *sample, const void *data);

static inline bool sx_rays_are_in_line(const SxRay *a, const SxRay *b)
{
    return a->along == b->along && a->centre[1 - a->along] == b->centre[1 - a->along];
}

static inline double sx_ray_position(const SxRay *ray, double coordinate)
{
    return (coordinate - ray->centre[ray->along]) / ray->length;
}
