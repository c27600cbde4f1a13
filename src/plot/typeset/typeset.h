/* Formulas and models as a book prints them. */
#pragma once

#include "plot/drawing/math-box.h"

/* A formula too long to read, or NULL, becomes an ellipsis. */
SxMath *sx_typeset_formula(const SxSyntax *formula, double size);

/* The same as a factor, in brackets if it needs them. */
SxMath *sx_typeset_factor(const SxSyntax *formula, double size);

/* The same within a line of text, where fractions take a slash. */
SxMath *sx_typeset_inline(const SxSyntax *formula, double size);

/* `left = formula`, broken at its outermost sums or products to fit `width` if it can be. Takes `left`. */
SxMath *sx_typeset_equation(SxMath *left, const SxSyntax *formula, double size, double width);

/* Such as dx/dt. */
SxMath *sx_typeset_derivative(const char *variable, const char *time, double size);

/* Such as ∂x'/∂y. */
SxMath *sx_typeset_partial(const char *rate, const char *variable, double size);

/* Adds a line under a block whose origin is its top left corner. */
SxMath *sx_typeset_below(SxMath *block, SxMath *line, double size);
