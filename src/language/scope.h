/* The names that a model defines. */
#pragma once

#include "language/syntax.h"

typedef enum { SX_SYMBOL_VARIABLE, SX_SYMBOL_PARAMETER, SX_SYMBOL_HELPER, SX_SYMBOL_FUNCTION } SxSymbolKind;

typedef struct {
    SxSymbolKind kind;
    const char *name;
    SxPlace place;
    int index;               /* among the variables, or among the parameters */
    const SxSyntax *formula; /* the right-hand side */
    int argument_count;
    const char *arguments[];
} SxSymbol;

typedef struct {
    GPtrArray *symbols; /* in the order of the file */
    GHashTable *by_name;
    const char *time; /* what the independent variable is called */
} SxScope;

SxScope *sx_scope_new(void);
void sx_scope_free(SxScope *self);

/* Fails for a reserved name or one that is taken. Names are borrowed. */
SxSymbol *sx_scope_define(SxScope *self, SxSymbolKind kind, const char *name, SxPlace place, int argument_count,
                          GError **error);

const SxSymbol *sx_scope_find(const SxScope *self, const char *name);

/* The scene's lines may call time t, whatever the equations call it. */
bool sx_scope_is_time(const SxScope *self, const char *name);

/* The position of a name among a function's arguments, or -1. `function` may be NULL. */
int sx_symbol_argument(const SxSymbol *function, const char *name);

/* The near spelling that an unknown name may have meant, or NULL. */
char *sx_scope_suggest(const SxScope *self, const char *unknown);
