/*
 * A kind of dynamics, as a table of abilities and functions. It is decided once, in kinds/kinds.c. Everything above
 * this folder asks for an ability, and never which kind it has.
 */
#pragma once

#include "language/model.h"

#include <complex.h>

typedef struct SxAdvance SxAdvance;
typedef struct SxFlow SxFlow;
typedef struct SxKind SxKind;

typedef struct SxScheme SxScheme;
typedef struct SxStepper SxStepper;
typedef struct SxSystem SxSystem;

typedef enum {
    SX_ABILITY_FIELD = 1 << 0,         /* the rates at a place stay the same: arrows, nullclines, levels */
    SX_ABILITY_EQUILIBRIA = 1 << 1,    /* an orbit that rests will go on doing so */
    SX_ABILITY_BIFURCATIONS = 1 << 2,  /* these can be followed as parameters vary */
    SX_ABILITY_BASINS = 1 << 3,        /* a start decides a fate */
    SX_ABILITY_POINT_STATE = 1 << 4,   /* the present values are the whole state: eigenvectors, volumes, closing */
    SX_ABILITY_BACKWARD_TIME = 1 << 5, /* orbits have a past, and saddles have stable manifolds that can be drawn */
    SX_ABILITY_SHOOTING = 1 << 6,      /* `advance` exists, so cycles can be corrected and get multipliers */
    SX_ABILITY_LANES = 1 << 7,         /* the lane stepper can follow it */
    SX_ABILITY_PLANAR_THEORY = 1 << 8, /* with two variables, orbits cannot cross */
    SX_ABILITY_CYCLES = 1 << 9,        /* an orbit that repeats will go on doing so, and what attracts can be sought */
    SX_ABILITY_CONTINUOUS = 1 << 10,   /* an orbit is a curve, and has rates */
    SX_ABILITY_PERIOD_MAP = 1 << 11,   /* all that happens follows from the map over one period, or one step */
    SX_ABILITY_REGIMES = 1 << 12,      /* two parameters can be divided by what attracts */
    SX_ABILITIES_ALL = (1 << 13) - 1,
} SxAbilities;

/* Why some abilities are lacking. The texts are untranslated. */
typedef struct {
    SxAbilities denied;
    const char *sentence;
    const char *error; /* in the style of a message, where that differs; may be NULL */
} SxRefusal;

enum { SX_MOST_CAUSES = 3 };

struct SxKind {
    SxAbilities abilities;
    /* A list for each cause, ended by zeros. Together they cover every ability that is lacking. */
    const SxRefusal *refusals[SX_MOST_CAUSES];
    /* What the picture leaves out, with one variable and with more. Untranslated; NULL if it leaves out nothing. */
    const char *line_caveat, *plane_caveat;
    /* What a model of this kind becomes at parameters that make every delay zero; NULL if it has no delays. */
    const SxKind *without_lags;
    /* What it becomes at parameters where its forcing does not repeat; NULL unless it is forced and may repeat. */
    const SxKind *without_period;

    /*
     * Compiles the tapes that only this kind has, and rewrites `rates` into the residuals of a steady state. NULL if
     * the rates are those already. False if the model is too large.
     */
    bool (*compile)(SxSystem *system, SxNode *rates);

    const SxScheme *scheme; /* how the stepper takes a step; see stepping/stepper-private.h */

    /* Advances a state by a time, with the Jacobian of that. False if the orbit ends. */
    bool (*advance)(SxStepper *stepper, const double *state, double time, SxAdvance *result);

    /*
     * The rightmost roots at a steady state, as complex numbers, or NULL if they are the Jacobian's eigenvalues. The
     * function itself is NULL if they always are. `resolved` becomes false if unstable roots may be missing.
     */
    GArray *(*characteristic_roots)(const SxFlow *flow, const double *point, bool *resolved);

    /* The rate at which a mode with this eigenvalue grows; negative if it decays. */
    double (*growth)(double complex eigenvalue);
};

/* At the parameters of its file. */
const SxKind *sx_kind_of(const SxModel *model);

/* Whether it has all of them. */
static inline bool sx_kind_can(const SxKind *self, SxAbilities abilities)
{
    return (self->abilities & abilities) == abilities;
}

/* NULL if it has all of them, and otherwise a translated sentence that says why not. */
const char *sx_kind_why_not(const SxKind *self, SxAbilities abilities);

/* The same as an error. */
bool sx_kind_require(const SxKind *self, SxAbilities abilities, GError **error);

/* A translated sentence on what the picture of so many variables leaves out, or NULL. */
const char *sx_kind_caveat(const SxKind *self, int dimension);
