/* A flow as a function of up to two of its parameters, with the derivatives that continuation needs. */
#pragma once

#include "dynamics/sweep.h"
#include "numerics/characteristic.h"

enum { SX_MOST_SWEEPS = 2 };

/* Threads may share it. Parameters are given as fractions of their sweeps. */
typedef struct {
    SxFlow flow;
    int count;
    SxSweep sweeps[SX_MOST_SWEEPS];
    SxTape *tape;
} SxFamily;

/* It borrows what the flow does. */
SxFamily *sx_family_new(const SxFlow *flow, const SxSweep *sweeps, int count);
void sx_family_free(SxFamily *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxFamily, sx_family_free)

/* Sets a variant of its flow to a place in it. False if a delay is negative there. */
bool sx_family_set_variant(const SxFamily *self, SxVariant *variant, const double *fractions);

/* Evaluates a family at one place. It belongs to one thread. */
typedef struct {
    const SxFamily *family;
    int width;    /* of a row */
    double *rows; /* for each rate: its value, and its slopes by every column and by both fractions */
    double lags[SX_MAX_VARIABLES], lag_slopes[SX_MAX_VARIABLES][SX_MOST_SWEEPS];

    double *parameters, stretches[SX_MOST_SWEEPS];
    SxScalar *scalar;
    double *jacobian;
    int sources[SX_MAX_VARIABLES];
} SxMember;

SxMember *sx_member_new(const SxFamily *family);
void sx_member_free(SxMember *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxMember, sx_member_free)

/* Also gives the lags. False if one is negative. */
bool sx_member_move(SxMember *self, const double *fractions);

/* Fills the rows, for a value in every column. */
void sx_member_run(SxMember *self, const double *columns);

/* Fills the rows at a steady state, and returns its linearisation in units of the region, which lasts as they do. */
SxLinearDelays sx_member_linearise(SxMember *self, const double *point);
