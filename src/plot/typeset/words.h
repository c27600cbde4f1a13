/* What users type, set within a line. */
#pragma once

#include "language/model.h"
#include "plot/drawing/math-box.h"

/* Plain text, with TeX between dollar signs: scripts, \frac, \sqrt, accents, Greek and the usual signs. */
SxMath *sx_typeset_words(const char *text, double size);

/* Formulas in a model's names, perhaps with signs of comparison and commas between them. */
SxMath *sx_typeset_relations(const SxModel *model, const char *text, double size);
