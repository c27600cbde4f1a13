/* Whether a variable can be taken as an angle. */
#pragma once

#include "language/model.h"

/* Whether the equations are the same a turn further on, at sampled states and these parameters. */
bool sx_model_repeats_in(const SxModel *self, const double *parameters, int variable, double turn);
