/* The stable and unstable manifolds of saddles, where they are curves. */
#pragma once

#include "analysis/orbits/orbit.h"

/* Held with sx_shared_ref. */
typedef struct {
    GPtrArray *stable, *unstable; /* paths that start at their saddles */
    bool cut_short;               /* there were too many saddles to trace them all */
} SxSeparatrices;

/* Without any. */
SxSeparatrices *sx_separatrices_new(void);

/* Saddle-nodes and weak saddles count too. In space, a manifold of two or more dimensions is left out. */
SxSeparatrices *sx_separatrices_find(const SxFlow *flow, const SxView *view, const SxEquilibriumSet *equilibria);
