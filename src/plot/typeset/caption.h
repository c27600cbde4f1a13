/* What stands under a figure: the equations, and the parameters' values. */
#pragma once

#include "document/document.h"
#include "plot/drawing/math-box.h"

/*
 * A block whose origin is its top left corner, or NULL if it would be empty. It may still be wider than `width`. Its
 * values are those that the `compared` documents have in common, if there are any.
 */
SxMath *sx_caption_new(const SxDocument *document, const GPtrArray *compared, bool equations, bool values,
                       double width);
