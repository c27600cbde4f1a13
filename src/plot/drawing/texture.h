/* Hatching and stippling. */
#pragma once

#include "plot/drawing/style.h"

typedef enum { SX_TEXTURE_PLAIN, SX_TEXTURE_HATCHED, SX_TEXTURE_STIPPLED } SxTexture;

/* Pixels to a unit of drawing, or 0 in a vector format. */
double sx_pixels_per_unit(cairo_t *cr);

/* Fills the current path. In a vector format the texture is made of lines. */
void sx_fill_textured(cairo_t *cr, const SxStyle *style, SxColour colour, SxTexture texture);
