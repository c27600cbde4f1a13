/* A fit of parameters and the start to observations: what is asked, and what comes of it. */
#pragma once

#include "analysis/fit/misfit.h"

#include <stdatomic.h>

enum { SX_MAX_UNKNOWNS = 60 };

/* A parameter, or the start of a variable. */
typedef struct {
    bool start;
    int index;
    double value, error; /* the standard error; NaN if there is none */
    bool pinned;         /* at 0, by having to keep its sign */
    int group; /* from 1 for unknowns that the data cannot tell apart, or alone, cannot determine; otherwise 0 */
} SxUnknown;

typedef struct {
    const SxObservations *observations;
    const SxFlow *flow;  /* with the values to start from */
    const double *start; /* NaN for one that follows the model's formula */
    bool logarithmic;
    atomic_int *progress; /* per cent; may be NULL */

    int count;
    SxUnknown unknowns[SX_MAX_UNKNOWNS]; /* their values are those to start from, and then the result */

    double rss, deviation; /* the second is the residual standard error, or NaN */
    int groups;
    bool converged;
    bool confirmed; /* several starts came to it, or it leaves only noise */
} SxFit;
