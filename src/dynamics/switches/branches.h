/*
 * The branch of every switch that an orbit is on, and the rates with those held. On a surface that the field points at
 * from both sides, the orbit slides. It belongs to one thread.
 */
#pragma once

#include "dynamics/flow.h"
#include "dynamics/switches/blend.h"
#include "expression/interval.h"

typedef struct SxBranches SxBranches;

/* A place on an orbit. Backwards in time, `time` still counts up. Only the rates of delayed values are read. */
typedef struct {
    double time;
    const double *state, *rates; /* of every column; `rates` may be NULL where there are no delays */
} SxMoment;

/* The flow must have switches. */
SxBranches *sx_branches_new(const SxFlow *flow);
void sx_branches_free(SxBranches *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxBranches, sx_branches_free)

/* Call before the first of the others if there are clocks, and at each of their ticks. */
void sx_branches_set_clocks(SxBranches *self, const double *values);

/* Takes the branches that the formulas give there. `direction` is that of time. */
void sx_branches_start(SxBranches *self, SxMoment at, int direction);

/* The inputs of the switches' tapes as they were last run, and the last rows of their slopes. */
const double *sx_branches_inputs(const SxBranches *self);
const double *sx_branches_slopes(const SxBranches *self);

/* Forwards in time, whichever way the orbit goes. */
void sx_branches_rates(SxBranches *self, SxMoment at, double *rates);

/* Runs another tape that takes the inputs of the rates, with the branches as they are held. */
void sx_branches_run(SxBranches *self, SxScalar *evaluator, SxMoment at, double *outputs);

/* On how many surfaces the orbit slides. */
int sx_branches_sliding(const SxBranches *self);

/* Moves a state onto those. */
void sx_branches_project(SxBranches *self, double time, double *state);

/*
 * The branches hold while some conditions do: one for each guard, and then one for each sliding surface. This tells by
 * how much one of them holds, and is negative if it does not.
 */
double sx_branches_margin(SxBranches *self, SxMoment at, int condition);

/* The first condition from `first` on that does not hold, or -1. */
int sx_branches_find_broken(SxBranches *self, SxMoment at, int first);

/* All the states and velocities of a piece of an orbit. */
typedef struct {
    double from, to;
    SxInterval states[SX_MAX_VARIABLES], rates[SX_MAX_VARIABLES];
} SxPiece;

typedef enum {
    SX_PIECE_CLEAR,    /* every condition holds all along it */
    SX_PIECE_MONOTONE, /* they do if they hold at its end */
    SX_PIECE_IN_DOUBT,
} SxPieceVerdict;

/* The conditions must hold at `start`, where the piece begins. */
SxPieceVerdict sx_branches_judge(SxBranches *self, SxMoment start, const SxPiece *piece);

/* Moves the state where a condition ends exactly onto its surface. */
void sx_branches_land(SxBranches *self, double time, double *state, int condition);

/*
 * Chooses the branches anew where `condition` has ended, or -1 if only a clock or a delayed value has jumped. `slack`
 * multiplies the allowance for rounding. Returns the logarithm of the factor by which volumes change across the jump.
 */
double sx_branches_switch(SxBranches *self, SxMoment at, int condition, double slack);

/* How many distinct surfaces are within so many regions. */
int sx_branches_count_near(SxBranches *self, SxMoment at, double reach);

/*
 * Slides on the surfaces within so many regions, whatever their fields are, and moves the state onto them: on all, or
 * on those whose bits are in `chosen`, the nearest first. Returns on how many.
 */
int sx_branches_straddle(SxBranches *self, SxMoment at, double reach, unsigned chosen, double *state);

/* The fields round the sliding surfaces, solved if they can be. It lasts until the next call. */
const SxBlend *sx_branches_blend(SxBranches *self, SxMoment at, bool *solved);

/* The mixture with the given weights, and how far the state is above each sliding surface, in regions. */
void sx_branches_mix(SxBranches *self, SxMoment at, const double *weights, double *rates, double *heights);

/* By how much a sliding surface's argument changes over one region, as it was last run. */
double sx_branches_steepness(const SxBranches *self, int surface);

/* A sliding surface's unit normal, in units of the region. */
const double *sx_branches_normal(const SxBranches *self, int surface);
