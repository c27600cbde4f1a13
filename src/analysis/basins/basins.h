/*
 * Basins of attraction in the plane, from coarse to fine. A cell is integrated only where its neighbours on the
 * coarser lattice disagree, along hints, and beside any cell that turns out to differ; the rest inherit their labels.
 */
#pragma once

#include "analysis/basins/attractors.h"
#include "analysis/basins/fates.h"
#include "analysis/view/regions.h"

typedef struct SxBasins SxBasins;

/*
 * Borrows the attractors, which must have been sampled. Takes `hints`, a list of borrowed paths along which basins may
 * be thin. With `exhaustive`, every cell is integrated.
 */
SxBasins *sx_basins_new(SxAttractors *attractors, int width, int height, GPtrArray *hints, bool exhaustive);
void sx_basins_free(SxBasins *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxBasins, sx_basins_free)

/*
 * Gives it so many times the budget of a picture, which is one of work and so the same on every machine. Once that is
 * spent it is refined no further, and what the first lattice has not reached is undecided.
 */
void sx_basins_limit(SxBasins *self, int patience);
bool sx_basins_are_cut_short(const SxBasins *self);

/* How many orbits like those so far the budget would pay for. */
double sx_basins_affordable_orbits(const SxBasins *self);

/*
 * Refines until the lattice's nodes are at most `spacing` cells apart. Above 1 that is a draft, which may miss larger
 * islands; a finer one then begins again. False if cancelled, which spoils it for good.
 */
bool sx_basins_refine(SxBasins *self, int spacing);

int sx_basins_spacing(const SxBasins *self);

/* The present lattice, and its labels row by row from the bottom, to be masked with SX_LABEL_MASK. */
const guint8 *sx_basins_labels(const SxBasins *self, SxGrid *grid);

/* Each label's share of the plane, for labels up to SX_LABEL_MASK. */
void sx_basins_shares(const SxBasins *self, double *shares);
