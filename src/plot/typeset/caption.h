/* What stands under a figure: the equations, and the parameters' values. */
#pragma once

#include "document/document.h"
#include "plot/drawing/math-box.h"

/* A block whose origin is its top left corner, or NULL if it would be empty. It may still be wider than `width`. */
SxMath *sx_caption_new(const SxDocument *document, bool equations, bool values, double width);
