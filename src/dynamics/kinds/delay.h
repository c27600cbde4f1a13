/* The functions of equations with constant delays; dynamics/kind.h says what each does. */
#pragma once

#include "dynamics/kind.h"

/* The method of steps. It goes only forwards, and lands on the echoes of the start. */
extern const SxScheme sx_delay_scheme;

/* A steady state is a constant history. */
bool sx_delay_compile(SxSystem *system, SxNode *rates);

GArray *sx_delay_characteristic_roots(const SxFlow *flow, const double *point, bool *resolved);
