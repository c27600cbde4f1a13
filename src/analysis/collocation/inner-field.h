/*
 * A family in the coordinates that cycles are collocated in. A variable is measured in regions, and a population as the
 * logarithm of that, so that a trough of any depth stays smooth.
 */
#pragma once

#include "dynamics/family.h"

/*
 * A parameter that the model lacks, in place of the first: it adds `rate` times its value times the distance from a
 * centre, within the plane of two orthonormal vectors or, if those are zero, in every direction.
 */
typedef struct {
    double rate, centre[SX_MAX_VARIABLES], plane[2][SX_MAX_VARIABLES];
} SxPush;

/* It belongs to one thread. */
typedef struct {
    const SxFlow *flow;
    SxMember *member;
    int signs[SX_MAX_VARIABLES];   /* of the columns that are logarithms, and otherwise 0 */
    bool absent[SX_MAX_VARIABLES]; /* populations that stay at zero */
    const SxPush *push;            /* may be NULL */
    double pushing;
} SxInnerField;

/* For cycles on the same side of each invariant axis as a point. */
void sx_inner_field_init(SxInnerField *self, const SxFamily *family, const double *point);
void sx_inner_field_clear(SxInnerField *self);

double sx_inner_field_enter(const SxInnerField *self, int column, double value);
double sx_inner_field_leave(const SxInnerField *self, int column, double inner);

/* False if a delay is negative there. */
bool sx_inner_field_move(SxInnerField *self, const double *fractions);

/* For a value in every column. Returns rows as a member's, which last until the next call. */
const double *sx_inner_field_run(SxInnerField *self, const double *inner);
