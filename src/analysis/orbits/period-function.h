/* How the period of the closed orbits round a centre depends on their size. */
#pragma once

#include "analysis/orbits/orbit.h"

typedef struct {
    SxPath *curve; /* of the amplitude and the period, from the centre outwards while the orbits close */
    SxPath *seeds; /* the same for each seed; NaN unless its orbit is one of these */
} SxPeriodFunction;

/*
 * The amplitude is half the range of the view's first variable. It takes the centre in view that the seeds go round,
 * and goes a little beyond them, or without them to the window's edge. NULL if there is no centre.
 */
SxPeriodFunction *sx_period_function_new(const SxFlow *flow, const SxView *view, const SxPath *seeds);
void sx_period_function_free(SxPeriodFunction *self);
