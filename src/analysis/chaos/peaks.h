/* The maxima of a quantity along an orbit. */
#pragma once

#include "dynamics/stepping/stepper.h"

/* A tape of a formula in the model's names and its derivative by each column, or NULL. */
SxTape *sx_peaks_compile(const SxSystem *system, const char *formula);

/* Whether the stepper's last step holds a maximum, and its height. The evaluator is of such a tape. */
bool sx_peaks_find(SxScalar *quantity, SxStepper *stepper, double *height);
