/* Regions from which an orbit's fate is known, so that it need not be followed further. */
#pragma once

#include "analysis/basins/cell-cover.h"
#include "analysis/cycles/cycle-scan.h"
#include "dynamics/stepping/lane-stepper.h"

/* An attractor's index, or one of these. */
typedef enum {
    SX_MAX_ATTRACTORS = 96,
    SX_FATE_CLOSED = 123, /* stays bounded and tends to nothing */
    SX_FATE_ESCAPED,      /* to infinity */
    SX_FATE_LEFT_DOMAIN,  /* or started outside it */
    SX_FATE_UNDECIDED,
    SX_FATE_PENDING,
} SxFate;

/* A lane whose step is below this share of its age and of the time scale has stalled, and is handed to a stepper. */
#define SX_STALLED_STEP 1e-14

/* Round a hyperbolic sink: where a quadratic Lyapunov function is below 1. */
typedef struct {
    int label;
    double centre[SX_MAX_VARIABLES];
    double *form; /* the upper triangle, with the terms off the diagonal doubled */
} SxEllipsoid;

/* Round a degenerate or singular point: the directions from which trial orbits reached it. */
typedef struct {
    int label;
    double centre[SX_MAX_VARIABLES], radius;
    int count;
    double *directions; /* unit vectors in units of the region */
    bool *arrives;
} SxCone;

/* In the plane: orbits that cross a stretch of a ray. */
typedef struct {
    int label;
    SxStretch stretch;
} SxGate;

/* Any other attractor: orbits that stay in its cover for a certain distance, and for the longest delay. */
typedef struct {
    int label;
    SxCellCover *cover;
    double distance; /* with a period map, in laps */
} SxTube;

typedef struct {
    const SxFlow *flow;
    const GPtrArray *equilibria; /* the isolated ones */
    GArray *ellipsoids, *cones, *gates, *tubes;
    int resting; /* the label of orbits that come to rest on a curve of equilibria, or SX_FATE_PENDING */

    /* Regions: an orbit this far away has escaped. It is raised when one is seen to come back; see
     * sx_attractors_check_escape. */
    double escape_distance;
} SxTraps;

/* One step of an orbit. Without rates at its start, gates are not looked at. */
typedef struct {
    const double *before, *rates_before, *now, *rates;
    double length, time;
} SxStride;

/* An orbit's stay in a tube; starts as zeros. */
typedef struct {
    guint tube;
    double distance, time;
} SxStay;

SxTraps *sx_traps_new(const SxFlow *flow, const GPtrArray *equilibria);
void sx_traps_free(SxTraps *self);

/* Both return whether a trap could be set. Variables marked in `extinct` are zero for good, and are left out. */
bool sx_traps_add_ellipsoid(SxTraps *self, int label, const SxEquilibrium *sink, const bool *extinct);
bool sx_traps_add_cone(SxTraps *self, int label, const double *centre, const bool *extinct);

/* The same round a point of a stable cycle of a period map. */
bool sx_traps_add_periodic_point(SxTraps *self, int label, const double *point, int laps);

/* The fate of an orbit after so many periods, the last of which began at `before`, or SX_FATE_PENDING. */
int sx_traps_judge_lap(const SxTraps *self, const double *before, const double *state, int laps, SxStay *stay);

/* The fate of an orbit after a step, or SX_FATE_PENDING. */
int sx_traps_judge(const SxTraps *self, const SxStride *stride, SxStay *stay);

/* The same without the ellipsoids and escape, for a lane that the kernel has marked. */
int sx_traps_judge_marked(const SxTraps *self, const SxStride *stride, SxStay *stay);

/* The same for a stepper's last step. */
int sx_traps_judge_stepper(const SxTraps *self, SxStepper *stepper, SxStay *stay);

/* Sets each lane's fate as far as ellipsoids and escape tell, and returns the lanes that need a closer look. */
typedef SxLaneSet SxTrapsKernel(const SxTraps *traps, const SxLaneStepper *lanes, double most_attempts,
                                double most_strain, SxBlock *fates);
SxTrapsKernel sx_traps_kernel_baseline, sx_traps_kernel_avx2, sx_traps_kernel_avx512;

/*
 * An orbit rests once it has moved less than this share of the region in all its time, at its present speed. A slower
 * drift along a curve of equilibria, or through a bottleneck, passes for rest.
 */
#define SX_RESTING_DRIFT 1e-4
#define SX_RESTING_TIME 50 /* time scales */
