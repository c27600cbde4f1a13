/* The first pass over a .sx file: what each statement is, and which names it defines. */
#pragma once

#include "language/names.h"
#include "language/statements.h"

/* Returns each SxStatement that says something, having filled the model's scope and counts. */
GArray *sx_outline(SxModel *model, const char *text, GError **error);

/* Resolves the names in all their formulas. */
bool sx_outline_resolve(GArray *statements, SxNames *names, GError **error);
