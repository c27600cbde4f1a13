/* Lyapunov exponents, and what they show of an orbit that neither rests nor repeats. */
#pragma once

#include "dynamics/flow.h"
#include "dynamics/stop.h"

typedef struct {
    int count; /* 0 if there are none: with both delays and jumps, with too long a delay, or if the orbit ends */
    double exponents[SX_MAX_VARIABLES]; /* largest first, per unit of time; NaN for one too far below 0 to measure */
    double errors[SX_MAX_VARIABLES];    /* standard ones, from the scatter between parts of the orbit */
    double time;                        /* over which they were measured */
    SxStop stop;                        /* SX_STOP_NONE unless the orbit ended */
} SxLyapunov;

/* Over about so many steps, of which the first tenth are left out. With delays, only the leading three. */
SxLyapunov sx_lyapunov_find(const SxFlow *flow, const double *start, int steps, bool holds_history);

typedef enum { SX_MOTION_UNKNOWN, SX_MOTION_CHAOTIC, SX_MOTION_QUASIPERIODIC } SxMotionKind;

/* The second needs other evidence too, since a neutral cycle has the same exponents. */
SxMotionKind sx_lyapunov_verdict(const SxLyapunov *self, const SxFlow *flow);
