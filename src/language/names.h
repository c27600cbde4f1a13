/* What the names in formulas stand for: a name that is run together or spelt another way, or one that is unknown. */
#pragma once

#include "language/scope.h"
#include "language/token.h"

typedef struct {
    SxToken token;
    const SxSymbol *function; /* in whose body it is, or NULL */
    bool is_raised;           /* an exponent follows */
    bool is_called;           /* a bracket follows */
    bool has_list;            /* with a comma in it, so it cannot be a factor */
} SxUnknown;

typedef struct {
    const SxScope *scope;
    GStringChunk *strings;
    const char *own;       /* the derivative that an equation is to be solved for, or NULL */
    GHashTable *spellings; /* of the scope's names; NULL until one is needed */
    GArray *unknown;       /* the first SxUnknown of each name */
    SxPlace bare_e;        /* the first built-in e that is not the base of a power; line 0 if there is none */
    bool has_power_of_e;
    bool is_new; /* it has met notation that format 2 lacks */
} SxNames;

void sx_names_init(SxNames *self, const SxScope *scope, GStringChunk *strings);
void sx_names_clear(SxNames *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SxNames, sx_names_clear)

/* Rewrites the tokens from an index on with the names that they stand for. Fails only where that is ambiguous. */
bool sx_names_resolve(SxNames *self, GArray **tokens, guint from, const SxSymbol *function, GError **error);

/* The scope's own spelling of a name, or NULL. */
const char *sx_names_find(SxNames *self, const char *name);

/* Whether a name is the model's, built in, or time. */
bool sx_names_know(const SxNames *self, const SxSymbol *function, const char *name);
