/* An equilibrium or a cycle, followed along a parameter. */
#pragma once

#include "analysis/cycles/cycle.h"

typedef enum { SX_BRANCH_EQUILIBRIUM, SX_BRANCH_CYCLE } SxBranchKind;

typedef struct {
    double value;            /* of the parameter */
    SxStability stability;   /* a neutral equilibrium counts as undecided */
    double period;           /* of a cycle */
    const double *min, *max; /* of each variable; an equilibrium has its point as both */
    const SxCycle *cycle;    /* NULL for an equilibrium, and where a cycle has shrunk to one */
} SxBranchSample;

typedef struct SxBranch SxBranch;

SxBranch *sx_branch_new(SxBranchKind kind, int dimension);
SxBranch *sx_branch_copy(const SxBranch *self);
void sx_branch_free(SxBranch *self);

SxBranchKind sx_branch_kind(const SxBranch *self);
int sx_branch_count(const SxBranch *self);

/* Its arrays belong to the branch, and last until that changes. */
SxBranchSample sx_branch_at(const SxBranch *self, int index);

/* Of the chord that ends at a sample. One end may be undecided only because it is where the stability changes. */
SxStability sx_branch_chord_stability(const SxBranch *self, int index);

/* Copies the sample, with its arrays and its cycle. */
void sx_branch_add(SxBranch *self, SxBranchSample sample);

void sx_branch_set_stability(SxBranch *self, int index, SxStability stability);
void sx_branch_reverse(SxBranch *self);
