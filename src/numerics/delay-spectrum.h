/* The rightmost roots of the characteristic equation of a linear system with delays. */
#pragma once

#include "numerics/characteristic.h"

#include <glib.h>

/*
 * Returns complex numbers by falling real part: every root whose real part is not negative, and the next few. They
 * are eigenvalues of a Chebyshev collocation (Breda, Maset and Vermiglio, 2005), corrected by Newton's method.
 * `resolved` is false if the delay is too long for the largest matrix, so that unstable roots may be missing.
 */
GArray *sx_delay_spectrum(const SxLinearDelays *system, bool *resolved);
