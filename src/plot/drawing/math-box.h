/* Pieces of typeset mathematics. The origin is the left end of the baseline, and y grows downwards. */
#pragma once

#include "plot/drawing/text.h"

typedef struct {
    double width, ascent, descent;
    GArray *marks;
} SxMath;

SxMath *sx_math_new(void);
void sx_math_free(SxMath *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxMath, sx_math_free)

SxMath *sx_math_text(const char *markup, double size);

/* These take their arguments over, and return the whole. */
SxMath *sx_math_place(SxMath *self, SxMath *part, double x, double y);
SxMath *sx_math_append(SxMath *self, double gap, SxMath *part);
SxMath *sx_math_fraction(SxMath *above, SxMath *below, double size);
SxMath *sx_math_root(SxMath *radicand, double size);

/* Such as a dot or a bar, as a character of its own. */
SxMath *sx_math_accent(SxMath *base, const char *accent, double size);
/* Either script may be NULL. */
SxMath *sx_math_scripts(SxMath *base, SxMath *lower, SxMath *upper, double size);

/* `brackets` is two of ( ) [ ] { | and space, which grow to fit. */
SxMath *sx_math_bracket(SxMath *inside, const char *brackets, double size);

/* Lays cells out row by row, centred on the axis of fractions. `align` is 0 for left and 0.5 for centred. */
SxMath *sx_math_table(SxMath **cells, int rows, int columns, double align, double size);

/* In the current colour. */
void sx_math_draw(const SxMath *self, cairo_t *cr, double x, double baseline);
void sx_math_draw_scaled(const SxMath *self, cairo_t *cr, double x, double baseline, double scale);
