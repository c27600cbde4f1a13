/* Typeset mathematics that is broken, and then shrunk, to fit the widget's width. */
#pragma once

#include "plot/drawing/math-box.h"

#include <gtk/gtk.h>

G_DECLARE_FINAL_TYPE(SxMathView, sx_math_view, SX, MATH_VIEW, GtkWidget)

/* Returns a block whose origin is its top left corner. */
typedef SxMath *SxTypesetter(void *data, double width);

GtkWidget *sx_math_view_new(SxTypesetter *typeset, void *data, const char *accessible_label);

/* Call when the typesetter would give something new. */
void sx_math_view_refresh(GtkWidget *view);
