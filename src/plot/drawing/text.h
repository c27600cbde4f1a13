/* Text in figures, as Pango markup in a book face. Users' words must be escaped on their way in. */
#pragma once

#include "language/model.h"

#include <pango/pangocairo.h>

#define SX_FIGURE_FONT "STIX Two Text,STIX,STIXGeneral,Times,serif"
#define SX_TICK_SIZE 13.5
#define SX_LABEL_SIZE 16.0

/* Laid out without hinting, so that it is the same at every scale and in every format. Sizes are in drawing units. */
PangoLayout *sx_text_layout(const char *markup, double size);
double sx_text_width(const char *markup, double size);

/* Puts the baseline at y, and x at a share `align` of the width. Returns the width. */
double sx_text_draw(cairo_t *cr, const char *markup, double size, double x, double y, double align);
void sx_text_show(cairo_t *cr, PangoLayout *layout, double x, double baseline);

/* A name as a book has it: “beta1” gives an italic β with the subscript 1, and “xstar” an x with a star. */
typedef struct {
    char *base, *subscript; /* markup; the subscript may be NULL */
    bool star;
} SxNameParts;

SxNameParts sx_name_parts(const char *name);
void sx_name_parts_clear(SxNameParts *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SxNameParts, sx_name_parts_clear)

char *sx_name_markup(const char *name);

/* The name of a map's variable at the present step or the next, such as x_{n+1}. An earlier value has its step already.
 */
char *sx_name_at_step(const char *name, const char *index, bool is_next);

/* Such as “prey x”. The label may be NULL. */
char *sx_labelled_markup(const char *label, const char *name);

/* A formula as typed, shortened if it is long; its names are set as a book has them. */
char *sx_formula_markup(const char *formula);

/* A variable, or a delayed value such as x(t − τ), after the variable's label if that is asked for. */
char *sx_column_markup(const SxModel *model, int column, bool labelled);
