/* Exact ratios as a course would write them. */
#pragma once

#include "analysis/formulas/algebra.h"
#include "dynamics/system.h"

typedef struct {
    SxAlgebra *algebra;
    const SxSystem *system;
    SxSyntaxArena *arena;
    const char *stand_in; /* text that is written in place of any variable, or NULL */
} SxWriter;

/* Factored, and each factor with the sign that makes it positive at the guiding point. */
const SxSyntax *sx_write_ratio(const SxWriter *self, SxRatio ratio);

/* A ratio times the square root of a polynomial, or of its negative if that is what is positive there. */
const SxSyntax *sx_write_root(const SxWriter *self, SxRatio outside, SxPoly radicand, bool *is_imaginary);

/* The text of that root of a cubic in one symbol which the guiding point has. */
char *sx_write_cubic_root(const SxWriter *self, SxPoly cubic, int symbol);
