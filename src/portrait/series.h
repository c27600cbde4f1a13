/* One orbit in time. */
#pragma once

#include "analysis/orbits/orbit.h"

typedef struct {
    int seed;
    SxPath *path;
    SxStop start, stop; /* why it ends, in the past and in the future */
    GPtrArray *values;  /* a path for each formula that has been added */
    GArray *means;      /* of each */
    SxCycle *loop;      /* that the means are over; or NULL, and they are over the time that is shown */
} SxSeries;

/* The tracer counts from the seed's own time. */
SxSeries *sx_series_new(const SxTracer *tracer, int seed, const double *start);
void sx_series_free(SxSeries *self);

/* Call before adding means. `forward` is the same orbit as the plane has it, which may have found its period. */
void sx_series_find_loop(SxSeries *self, const SxTracer *tracer, const SxTrace *forward);
void sx_series_add_formula(SxSeries *self, const char *formula, const SxFlow *flow, bool with_mean);

/* Its part up to a time. */
SxSeries *sx_series_until(const SxSeries *self, double time);
