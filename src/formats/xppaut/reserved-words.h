/* The words that XPPAUT keeps for itself. */
#pragma once

#include <stdbool.h>

typedef enum {
    SX_ODE_SUPPORTED,
    SX_ODE_RANDOM,
    SX_ODE_CURVED_NOISE,
    SX_ODE_OTHER_EVENTS,
    SX_ODE_TABLES,
    SX_ODE_NETWORKS,
    SX_ODE_OTHER_MAPS,
    SX_ODE_INTEGRALS,
    SX_ODE_BOUNDARIES,
    SX_ODE_ALGEBRAIC,
    SX_ODE_OTHER_FILES,
    SX_ODE_SPECIAL_FUNCTIONS,
    SX_ODE_OTHER_TIMES,
} SxOdeFeature;

typedef struct {
    const char *name;
    int arguments;   /* 0 if it is not a plain function */
    const char *own; /* the function of the model language that is the same, or NULL */
    SxOdeFeature feature;
} SxOdeWord;

/* In any case. NULL for a name that a model may use. */
const SxOdeWord *sx_ode_word_find(const char *name);

/* XPPAUT's name for a function of the model language, or NULL. */
const char *sx_ode_word_for(const char *own);

/* Translated, for messages. */
const char *sx_ode_feature_name(SxOdeFeature feature);
