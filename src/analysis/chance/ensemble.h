/* Many random runs from one start. The results do not depend on the threads. */
#pragma once

#include "dynamics/chance/sampler.h"
#include "dynamics/path.h"

enum { SX_MOST_DRAWN_RUNS = 500, SX_MOST_RUNS = 10000000 };

typedef struct {
    const SxFlow *flow;
    SxChance chance;
    const double *start;
    double duration;
    int runs;
} SxEnsembleRequest;

/* Of the runs that lasted, at their end. */
typedef struct {
    int finished;
    SxStop first_stop; /* of the first run that did not */
    double mean[SX_MAX_VARIABLES], deviation[SX_MAX_VARIABLES], extinct[SX_MAX_VARIABLES];
} SxEnsembleSummary;

SxEnsembleSummary sx_ensemble_summarise(const SxEnsembleRequest *request);

/* The columns of a band. The share that is extinct is of all runs, and the quantiles are known while all of them last.
 */
typedef enum { SX_BAND_LOW, SX_BAND_MEDIAN, SX_BAND_HIGH, SX_BAND_EXTINCT, SX_BAND_COLUMNS } SxBandColumn;

/* The band holds this share of the runs. */
#define SX_BAND_SHARE 0.8

/* For drawing. It never changes, and is held with sx_shared_ref. Its times count from the model's zero. */
typedef struct {
    GPtrArray *paths; /* with every column */
    GPtrArray *bands; /* a path for each variable */
    int unfinished;
    SxStop first_stop;
} SxEnsemble;

SxEnsemble *sx_ensemble_new(const SxEnsembleRequest *request);

/* The first run at evenly spaced times, as sx_sample_evenly gives an orbit. The request's duration is that of the rows.
 */
SxStop sx_ensemble_sample_evenly(const SxEnsembleRequest *request, double step, int intervals, SxRowFunction *row,
                                 void *data);
