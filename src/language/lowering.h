/* Formulas to graph nodes: names are resolved, and helpers and functions written out. */
#pragma once

#include "language/model.h"

typedef struct {
    const SxScope *scope;
    SxGraph *graph;
    GError **error;
    GHashTable *helpers; /* symbol -> node, for those already lowered */
    GPtrArray *open;     /* the helpers and functions being written out, outermost first */
    int depth, operations;
    int variable_count, delay_count;
    SxDelay delays[SX_MAX_VARIABLES]; /* the model's, and those met since */
    bool trial;                       /* a function is being checked with dummy arguments */
} SxLowering;

void sx_lowering_init(SxLowering *self, const SxModel *model, SxGraph *graph, GError **error);
void sx_lowering_clear(SxLowering *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SxLowering, sx_lowering_clear)

/* Every name in the formula has to be known. SX_NO_NODE on an error. */
SxNode sx_lower(SxLowering *self, const SxSyntax *formula);

/* Checks a helper or a function that no equation may use. */
bool sx_lowering_check(SxLowering *self, const SxSymbol *symbol);
