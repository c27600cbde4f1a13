/* A system's rates as exact ratios of polynomials. */
#pragma once

#include "analysis/formulas/algebra.h"
#include "dynamics/flow.h"

/* Whether only arithmetic and whole powers are done to the variables. */
bool sx_system_is_rational(const SxSystem *system);

/*
 * For such a system: an algebra that is guided by a point, and in it the rates. Each parameter is a constant, as is any
 * part without variables that is not rational, such as exp(a). NULL if there are too many.
 */
SxAlgebra *sx_rational_rates(const SxFlow *flow, const double *point, SxRatio *rates);
