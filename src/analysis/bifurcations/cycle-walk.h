/* Follows one branch of cycles into a diagram, and marks what happens along it. */
#pragma once

#include "analysis/bifurcations/diagram.h"
#include "analysis/collocation/tracker.h"

/* Where a branch was born or has ended, so that it is not followed again from there. */
typedef struct {
    SxBifurcationKind kind; /* a Hopf point or a period doubling */
    double fraction, period;
    double middle[SX_MAX_VARIABLES]; /* the point, or the means of the cycle */
    SxCycle *cycle;                  /* that doubles */
    int doublings;                   /* with this one, since the first cycle */
    bool touches_attractor, is_used;
} SxBirth;

typedef struct {
    SxDiagram *diagram;
    const SxFamily *family;
    GArray *births; /* SxBirth; each new doubling joins them */
} SxCycleWalks;

/*
 * Adds to a branch whose last sample is where the tracker starts. A cycle that has been doubled so many times passes
 * that on. Returns whether the branch has closed into a loop.
 */
bool sx_cycle_walk(const SxCycleWalks *walks, SxTracker *tracker, SxBranch *branch, int doublings);
