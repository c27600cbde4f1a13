/* The few colours that a GIF has, chosen for figures: large flat areas keep theirs exactly. */
#pragma once

#include <glib.h>

enum { SX_PALETTE_SIZE = 255 };

typedef struct SxPalette SxPalette;

SxPalette *sx_palette_new(void);
void sx_palette_free(SxPalette *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxPalette, sx_palette_free)

/* Colours are 0xRRGGBB. First every pixel is counted, then the colours are chosen, and then they are looked up. */
void sx_palette_count(SxPalette *self, guint32 colour);
const guint32 *sx_palette_choose(SxPalette *self);
guint8 sx_palette_index(SxPalette *self, guint32 colour);
