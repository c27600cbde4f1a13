/*
 * The three-stage Radau IIA method (Hairer and Wanner, Solving Ordinary Differential Equations II, section IV.8), as a
 * step type of GSL's. Newton's method is taken to rounding, so that even a stiff variable's slope at the end of a step
 * is fit to interpolate with. That is not so for GSL's own implicit methods. It needs the slope at the start.
 */
#pragma once

#include <gsl/gsl_odeiv2.h>

extern const gsl_odeiv2_step_type *const sx_radau_step;
