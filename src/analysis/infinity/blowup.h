/* The structure of a degenerate point in the plane, by blowing it up until every point on the divisor is elementary. */
#pragma once

#include "analysis/infinity/polynomial.h"

typedef enum { SX_HYPERBOLIC, SX_PARABOLIC, SX_ELLIPTIC } SxSectorKind;

typedef struct {
    SxSectorKind kind;
    double from, to; /* the directions of its sides, anticlockwise, in degrees; equal for a cusp or a whole turn */
} SxSector;

/* A ray along which orbits leave the point or come to it. */
typedef struct {
    double angle; /* in degrees; a hair to one side if it only touches an axis */
    bool outwards;
    bool draws_sector; /* the orbits between it and the next, anticlockwise, all come to the point */
} SxWay;

typedef struct {
    SxPlanar field;     /* with the point at the origin */
    bool at_infinity;   /* only y > 0 is then in the plane */
    double radius;      /* of a neighbourhood worth drawing */
    bool resolved;      /* otherwise the sectors are not known, and none is listed */
    GArray *ways;       /* SxWay */
    GArray *directions; /* characteristic, in degrees from 0 to 360 */
    GArray *sectors;    /* none if orbits only go round */
} SxBlowUp;

/* `place` is a point, or a direction at infinity. NULL and an error if that is no equilibrium, or has no power series.
 */
SxBlowUp *sx_blow_up_new(const SxFlow *flow, const double *place, bool at_infinity, GError **error);
void sx_blow_up_free(SxBlowUp *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxBlowUp, sx_blow_up_free)

typedef enum { SX_CHART_POLAR, SX_CHART_X, SX_CHART_Y } SxChartKind;

/* The blown-up system as a model, whose notes give the directions and the sectors. */
char *sx_blow_up_model(const SxBlowUp *self, SxChartKind chart);

/* The directions and the sectors in words, a line each. */
char *sx_blow_up_describe(const SxBlowUp *self);

const char *sx_sector_name(SxSectorKind kind);

/* Substitutes y = x u and divides by the highest power of x. False if the divisor x = 0 is then not invariant. */
bool sx_planar_blow_up(SxPlanar *self);
