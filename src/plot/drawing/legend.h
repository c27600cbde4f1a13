/* A key in rows above a plot, where it covers nothing. */
#pragma once

#include "analysis/doubts/doubts.h"
#include "plot/drawing/axes.h"
#include "plot/drawing/marks.h"
#include "plot/drawing/texture.h"

#define SX_LEGEND_ROW 19.0

typedef enum { SX_KEY_NOTE, SX_KEY_LINE, SX_KEY_MARK, SX_KEY_RING, SX_KEY_AREA, SX_KEY_DOUBT } SxKeyKind;

typedef struct {
    SxKeyKind kind;
    SxPen pen; /* of a line or a ring; only the colour for an area */
    SxMark mark;
    SxTexture texture;
    char *markup;
} SxKey;

typedef GArray SxLegend;

SxLegend *sx_legend_new(void);

/* Takes markup with printf's conversions; plain text must go through sx_legend_add_text. A repeat is left out. */
void sx_legend_add(SxLegend *self, SxKey key, const char *format, ...) G_GNUC_PRINTF(3, 4);
void sx_legend_add_text(SxLegend *self, SxKey key, const char *text);

void sx_legend_add_doubts(SxLegend *self, SxDoubts doubts);

/* How many rows its keys take in a width, in the smallest type. */
int sx_legend_rows(const SxLegend *self, double width);

/* Fills rows that end just above the frame. Type shrinks to fit, and then the last keys are left out, but no doubt. */
void sx_legend_draw(SxLegend *self, cairo_t *cr, const SxStyle *style, const SxFrame *frame, int rows);
