/* The functions of maps; dynamics/kind.h says what each does. */
#pragma once

#include "dynamics/kind.h"

/* Each step takes one unit of time. */
extern const SxScheme sx_map_scheme;

/* A fixed point is where the change in a step is zero, or for an angle a whole number of turns. */
bool sx_map_compile(SxSystem *system, SxNode *rates);

bool sx_map_advance(SxStepper *stepper, const double *state, double time, SxAdvance *result);
