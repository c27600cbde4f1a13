/* Finds the curves of a map from diagrams along lines across it. A curve that meets none of the lines is missed. */
#pragma once

#include "analysis/regimes/boundaries.h"
#include "dynamics/family.h"

/* The diagrams of equilibria along the first lines. It never changes, and is held with sx_shared_ref. */
typedef struct SxTransects SxTransects;

/* Adds the curves of equilibria, for a family in two sweeps. */
SxTransects *sx_boundaries_add_local(SxBoundaries *self, const SxFamily *family, const SxView *view);

/* Then those of cycles, also from lines that pass by the meetings. It does nothing with delays or switches. */
void sx_boundaries_add_global(SxBoundaries *self, const SxFamily *family, const SxView *view,
                              const SxTransects *transects);
