#pragma once

#include "language/syntax.h"

/* The formula for a name from an equation that is linear in it. NULL and an error if the equation is not. */
const SxSyntax *sx_solve_for(const char *name, const SxSyntax *left, const SxSyntax *right, SxSyntaxArena *arena,
                             GError **error);
