/* What sampler.c shares with the ways of taking a step: individuals.c and noise.c. */
#pragma once

#include "dynamics/chance/brownian.h"
#include "dynamics/chance/sampler.h"
#include "dynamics/path.h"
#include "dynamics/stepping/stepper.h"

typedef struct SxCensus SxCensus;

struct SxSampler {
    const SxFlow *flow;
    const SxReactions *reactions;
    SxChance chance;
    SxBrownian *brownian; /* a channel for each rule, and then for each reaction or, in a map, each variable */
    SxScalar *effects[SX_MAX_RULES];
    SxStepper *stepper; /* without individuals, or for a map */
    SxScalar *linear;   /* likewise */
    double *linear_values;
    SxCensus *census; /* otherwise */

    /* Of the run under way. */
    double time, state[SX_MAX_VARIABLES];
    double duration, longest_step;
    int budget, culprit;
    SxRowFunction *row;
    void *data;
};

/* sampler.c */

/* Halves the present stretch until it is no longer than a step, and much shorter if a time to stop at lies in it. */
void sx_sampler_shorten(SxSampler *self, double step, double stop);

/* noise.c */

/* Adds the noise of a stretch of that length to a state, by the present random numbers. */
void sx_sampler_kick(SxSampler *self, double time, double length, double *state);

SxStopReason sx_sampler_step_with_noise(SxSampler *self);

/* individuals.c */

SxCensus *sx_census_new(const SxSampler *sampler);
void sx_census_free(SxCensus *self);
void sx_census_start(SxSampler *sampler);
SxStopReason sx_census_step(SxSampler *sampler);
