/* Small deviations from an orbit, carried along it and kept at right angles (Benettin and others, 1980). */
#pragma once

#include "dynamics/stepping/stepper.h"

/* By how much the deviations have grown over a stretch of time. */
typedef struct {
    double time;
    double logarithms[SX_MAX_VARIABLES]; /* NaN for one that shrank by more than can be measured */
} SxGrowth;

/* A way to carry them. */
typedef struct {
    /* NULL if it cannot be done for this flow. The stepper has been started, and `count` becomes the number of them. */
    void *(*new_state)(const SxFlow *flow, SxStepper *stepper, int *count);
    void (*free_state)(void *state);
    /* Goes on for a stretch, and takes its steps from the budget. SX_STOP_NONE unless the orbit ends. */
    SxStopReason (*advance)(void *state, SxGrowth *growth, int *budget);
} SxTangentMethod;

/* For a state that is a point, and for one that is a history. */
extern const SxTangentMethod sx_point_tangents, sx_history_tangents;

/* Gram and Schmidt's method on so many rows of a length, which gives the logarithms of their growth. */
void sx_tangents_orthonormalise(double *rows, int count, int length, double *logarithms);
