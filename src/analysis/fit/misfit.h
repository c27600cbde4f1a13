/* Observations, and how far an orbit is from them. */
#pragma once

#include "base/shared.h"
#include "dynamics/flow.h"

enum { SX_MAX_OBSERVED = 64 };

/* A variable or a helper that has been observed. */
typedef struct {
    const char *name; /* the model's */
    int variable;     /* or -1 */
    SxTape *tape;
    SxRange extent; /* of its values */
} SxObserved;

/* They never change, and are held with sx_shared_ref. */
typedef struct {
    int rows, columns, count; /* the last is how many values are not missing */
    double origin;            /* the table's time at the model's start */
    double *times;            /* from 0, never falling */
    double *values;           /* row by row; NaN where one is missing */
    SxObserved observed[SX_MAX_OBSERVED];
} SxObservations;

/* With room for the rows. The caller fills them in, and the tapes, which it hands over, and then finishes. */
SxObservations *sx_observations_new(int rows, int columns);
void sx_observations_finish(SxObservations *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxObservations, sx_shared_unref)

static inline double sx_observation(const SxObservations *self, int row, int column)
{
    return self->values[(size_t)row * (size_t)self->columns + (size_t)column];
}

/* The first that was observed of a variable in a row, or NaN. */
double sx_observed_variable(const SxObservations *self, int row, int variable);

/* Follows the orbit that has `start` at row `first`, and fills the rows of `predicted` up to `end`. Returns how far it
 * came. */
int sx_predict(const SxObservations *self, const SxFlow *flow, const double *start, int first, int end,
               double tolerance, double *predicted);

/* The sum of squared differences, or of those of the logarithms. NaN if the orbit ends too soon or a logarithm does not
 * exist. */
double sx_misfit(const SxObservations *self, const SxFlow *flow, const double *start, bool logarithmic);
