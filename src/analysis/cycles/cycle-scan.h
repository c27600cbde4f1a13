/* The limit cycles of a planar system. */
#pragma once

#include "analysis/cycles/cycle.h"
#include "analysis/equilibria/equilibrium-search.h"
#include "dynamics/stepping/return-map.h"

/* A stretch of a ray from which every orbit has the same fate. */
typedef struct {
    SxRay ray;
    double from, to;
    int sense;                        /* as in SxReturn */
    const SxCycle *cycle;             /* the one that they tend to, or NULL */
    const SxEquilibrium *equilibrium; /* likewise; with neither, they are closed orbits */
} SxStretch;

typedef struct {
    GPtrArray *cycles; /* SxCycle, smallest first round each equilibrium */
    GArray *stretches;
    bool cut_short; /* the budget ran out before every equilibrium was scanned */
} SxCycleScan;

/*
 * Every cycle goes round an equilibrium that is no saddle, so this scans the return map round each. It misses a cycle
 * whose equilibria are not listed, and can miss pairs of cycles that lie within 2% of the region of one another.
 * In haste that is three times as much. Any other system gets an empty result.
 */
SxCycleScan *sx_cycle_scan_new(const SxFlow *flow, const SxView *view, const SxEquilibriumSet *equilibria,
                               bool is_hasty);
void sx_cycle_scan_free(SxCycleScan *self);

/* Whether a cycle in the plane could go round this equilibrium alone. */
bool sx_may_be_encircled(const SxFlow *flow, const SxEquilibrium *equilibrium);

/* Takes a cycle, and returns it or its twin among those known. */
const SxCycle *sx_cycle_scan_add(SxCycleScan *self, SxCycle *cycle);

bool sx_cycle_meets_window(const SxCycle *cycle, const SxView *view);
