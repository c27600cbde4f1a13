/* Parameter values at the scale of the data, in whatever units those are. */
#pragma once

#include "analysis/fit/objective.h"

/*
 * Sets each parameter that keeps its sign so that it changes the variables at about `rate`, where they have these
 * sizes. One that moves nothing there, as a delay does not, is taken for a time.
 */
void sx_guess_balance(const SxProblem *problem, SxGuess *guess, const double *sizes, double rate, GRand *random);
