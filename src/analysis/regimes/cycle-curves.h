/* Curves of folds of cycles, doublings, tori, and loops through saddles. */
#pragma once

#include "analysis/regimes/boundaries.h"
#include "dynamics/family.h"

/* Follows one both ways from a bifurcation at a place, which must have its cycle. */
void sx_boundaries_follow_cycle(SxBoundaries *self, const SxFamily *family, const SxBifurcation *seed, SxPoint2 place);
