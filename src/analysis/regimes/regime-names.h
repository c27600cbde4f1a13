/* What a model does at one set of parameters, in a few words. */
#pragma once

#include "analysis/doubts/doubts.h"
#include "analysis/view/view.h"

/* By what attracts the orbits from the window, or with delays, by how many roots are unstable. Adds to the doubts. */
char *sx_regime_name(const SxFlow *flow, const SxView *view, SxDoubts *doubts);
