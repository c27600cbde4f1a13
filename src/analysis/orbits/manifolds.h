/* The stable and unstable manifolds of the saddles of a period map in the plane. */
#pragma once

#include "analysis/orbits/separatrices.h"

/*
 * Of a map's fixed points, and of those of `cycles`, which may be NULL, that take one period. A row of NaN parts a path
 * where it leaves the surroundings. Where a map folds, only the part of a stable manifold that hangs together is found.
 */
SxSeparatrices *sx_manifolds_find(const SxFlow *flow, const SxView *view, const SxEquilibriumSet *equilibria,
                                  const GPtrArray *cycles);
