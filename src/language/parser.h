/* Tokens to formulas. */
#pragma once

#include "language/scope.h"
#include "language/token.h"

/* The parser needs the scope because a bracket after a name is a call, a time or a product, by what the name is. */
typedef struct {
    const SxToken *token; /* the next one */
    const SxScope *scope;
    const SxSymbol *function; /* whose body this is, or NULL */
    SxSyntaxArena *arena;
    GError **error;
    bool *is_new; /* set on notation that format 2 lacks */
    int nesting;
    bool in_bars, in_list; /* the innermost bracket is |…|, or holds a function's arguments */
} SxParser;

/* Reads the longest formula at the cursor. NULL on an error. */
const SxSyntax *sx_parser_formula(SxParser *self);

bool sx_parser_accept(SxParser *self, SxTokenKind kind);

/* Like accept, but anything else is an error, which says that `what` was expected. */
bool sx_parser_expect(SxParser *self, SxTokenKind kind, const char *what);

bool sx_parser_expect_end(SxParser *self);
