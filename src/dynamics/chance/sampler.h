/* Random runs of a model: with its noise, and if it is asked for, as the births and deaths of individuals. */
#pragma once

#include "dynamics/chance/reactions.h"
#include "dynamics/stepping/sampling.h"

typedef struct {
    double individuals; /* to a unit of each variable; 0 if they are not counted */
    guint32 seed;
} SxChance;

#define SX_FEWEST_INDIVIDUALS 1e-6
#define SX_MOST_INDIVIDUALS 1e15

static inline bool sx_chance_applies(SxChance self, const SxModel *model)
{
    return self.individuals > 0 || sx_model_has_rule(model, SX_RULE_NOISE);
}

/* Fails if individuals cannot be counted from this start. */
bool sx_chance_check(SxChance self, const SxModel *model, const double *start, GError **error);

/* It belongs to one thread. */
typedef struct SxSampler SxSampler;

/* Borrows the flow and the reactions, which may be NULL without individuals. */
SxSampler *sx_sampler_new(const SxFlow *flow, const SxReactions *reactions, SxChance chance);
void sx_sampler_free(SxSampler *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxSampler, sx_sampler_free)

/*
 * Gives the start and every later state, with all its columns and the time since the start. Each run of a seed has
 * numbers of its own. SX_STOP_TIME if it lasts for the whole duration within so many steps.
 */
SxStop sx_sampler_run(SxSampler *self, int run, const double *start, double duration, int budget, SxRowFunction *row,
                      void *data);
