/* Curves of folds, branch points and Hopf points. */
#pragma once

#include "analysis/regimes/boundaries.h"
#include "dynamics/family.h"

/* Follows one both ways from a bifurcation at a place, while its equilibrium is among the states that are possible. */
void sx_boundaries_follow_local(SxBoundaries *self, const SxFamily *family, const SxBox *possible,
                                const SxBifurcation *seed, SxPoint2 place);
