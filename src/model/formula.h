/* Graph nodes back to formulas, so that derived expressions can be typeset. */
#pragma once

#include "model/model.h"

/* `graph` is the model's graph or a copy that has grown. NULL if the formula would be too long to read. */
const SxSyntax *sx_formula_of(const SxModel *model, const SxGraph *graph, SxNode node, SxSyntaxArena *arena);
