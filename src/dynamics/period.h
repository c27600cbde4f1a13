/* The time after which a model's forcing repeats. */
#pragma once

#include "language/model.h"

/* Whether its rates or its events depend on time. */
bool sx_model_uses_time(const SxModel *model);

/*
 * The file's own period if the equations bear it out, or else the shortest that follows from the sines, remainders and
 * timed events in them. 0 if they are not known to repeat.
 */
double sx_model_period(const SxModel *model, const double *parameters);
