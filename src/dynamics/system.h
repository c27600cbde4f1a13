/* A model compiled to tapes. It never changes, and is held with sx_shared_ref. */
#pragma once

#include "base/shared.h"
#include "dynamics/kind.h"
#include "expression/factor.h"
#include "expression/switches.h"
#include "expression/tape.h"

/* An expression whose zeros are sought. */
typedef struct {
    SxNode node;
    SxTape *value;
    SxTape *slope; /* the value, then its derivative by each variable */
} SxZeroSet;

typedef struct {
    int count;
    SxZeroSet factors[SX_MAX_FACTORS]; /* see sx_factor */
    SxZeroSet whole;
} SxEquation;

struct SxSystem {
    SxModel *model;
    const SxKind *kind; /* over all values of the parameters */
    SxGraph *graph;     /* the model's, with derivatives and factors added */
    int dimension;
    int columns; /* the variables and the delayed values */

    bool smooth; /* no jumps or corners */

    /* Of the variables alone. Their zeros are the steady states; with delays they hold for constant histories. */
    SxTape *field;    /* the rates */
    SxTape *linear;   /* the rates, then the Jacobian row by row */
    SxNode *jacobian; /* row by row */
    SxEquation equations[SX_MAX_VARIABLES];

    SxTape *rates; /* as an orbit has them, of every column; `field` itself unless the kind compiles its own */

    /* Of `rates` and of `field`. NULL if they neither jump nor depend on time. */
    SxSwitches *switches, *field_switches;

    /* For each of the model's rules: every variable's value after the event, or the factor of its noise. */
    SxTape *effects[SX_MAX_RULES];

    /* Only for the kinds with delays. */
    SxTape *column_jacobian; /* of `rates` */
    SxTape *history;         /* each variable's past, from its start and a time */
    SxTape *history_ticks;   /* see sx_switches_compile_ticks; may be NULL */
};

/* Takes the model, even on failure. A NULL model is passed on as a failure, so that calls can be chained. */
SxSystem *sx_system_new(SxModel *model, GError **error);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxSystem, sx_shared_unref)

/* Compiles a formula in the model's names to a tape of its value and its derivative by each variable. */
SxTape *sx_system_compile(const SxSystem *self, const char *formula, GError **error);

/* Compiles a formula to a tape of its value alone, which takes every column. */
SxTape *sx_system_compile_along(const SxSystem *self, const char *formula);

/* Fills the delayed values of a state as they are for a constant history. */
void sx_system_extend(const SxSystem *self, double *state);

/* For the kinds' compilers. The first returns each node's value and then its derivatives; NULL if they are too large.
 */
SxNode *sx_with_gradients(SxGraph *graph, int dimension, const SxNode *nodes, int count);

/* Of some rates together with the model's events. Without the delayed columns, histories are held constant. */
SxSwitches *sx_system_compile_switches(const SxSystem *self, int columns, const SxNode *rates);

/* Rewrites the nodes with each delayed value replaced by the present one. */
void sx_hold_histories(const SxModel *model, SxGraph *graph, SxNode *nodes, int count);
