/* Runs a tape at one point. An evaluator belongs to one thread. */
#pragma once

#include "expression/tape.h"

typedef struct {
    const SxTape *tape;
    double origin; /* added to every time; 0 at first */
    double registers[];
} SxScalar;

SxScalar *sx_scalar_new(const SxTape *tape, const double *parameters);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxScalar, g_free)

void sx_scalar_run(SxScalar *self, double time, const double *state, double *outputs);
