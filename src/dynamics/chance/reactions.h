/* The births, deaths and passages from one class to another that a model's rates stand for. */
#pragma once

#include "dynamics/system.h"

enum { SX_MOST_REACTIONS = 512 };

typedef struct {
    SxNode rate; /* in the model's units; while it is negative, the reaction runs backwards */
    int count;   /* of the variables that it changes */
    guint8 variables[SX_MAX_VARIABLES];
    gint8 changes[SX_MAX_VARIABLES]; /* 1 or -1 */
} SxReaction;

typedef struct {
    SxGraph *graph;
    GArray *list;  /* SxReaction */
    SxTape *rates; /* of every column */
} SxReactions;

/*
 * Each rate is expanded into signed terms. A term that leaves some variables and enters others is one reaction. A map
 * has none.
 */
SxReactions *sx_reactions_new(const SxSystem *system);
void sx_reactions_free(SxReactions *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxReactions, sx_reactions_free)

static inline const SxReaction *sx_reaction_at(const SxReactions *self, guint index)
{
    return &g_array_index(self->list, SxReaction, index);
}
