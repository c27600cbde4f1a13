/* A key in rows above a plot, where it covers nothing. */
#pragma once

#include "analysis/doubts/doubts.h"
#include "plot/drawing/axes.h"
#include "plot/drawing/marks.h"
#include "plot/drawing/math-box.h"
#include "plot/drawing/texture.h"

#define SX_LEGEND_ROW 19.0

typedef enum { SX_KEY_NOTE, SX_KEY_LINE, SX_KEY_MARK, SX_KEY_RING, SX_KEY_AREA, SX_KEY_DOUBT } SxKeyKind;

typedef struct {
    SxKeyKind kind;
    SxPen pen;    /* of a line or a ring; only the colour for an area */
    bool has_dot; /* on a line that joins points */
    SxMark mark;
    SxTexture texture;
    char *identity; /* of its words */
    SxMath *words;  /* at SX_TICK_SIZE */
} SxKey;

typedef GArray SxLegend;

SxLegend *sx_legend_new(void);

/* Takes markup with printf's conversions; plain text must go through sx_legend_add_text. A repeat is left out. */
void sx_legend_add(SxLegend *self, SxKey key, const char *format, ...) G_GNUC_PRINTF(3, 4);
void sx_legend_add_text(SxLegend *self, SxKey key, const char *text);
/* Takes the words. */
void sx_legend_add_math(SxLegend *self, SxKey key, const char *identity, SxMath *words);
void sx_legend_add_doubts(SxLegend *self, SxDoubts doubts);

/*
 * One legend for those of a figure's panels, whose keys it takes. A key whose symbol means something else in another
 * panel, and a note that does not hold for all panels, get the letters of their own.
 */
SxLegend *sx_legend_join(SxLegend *const *legends, guint count);

/* a to z, and then aa, bb and so on. */
SxNumberText sx_panel_letter(guint index);

/* The room that its keys need in a width, in type of a size. */
double sx_legend_height(const SxLegend *self, double width, double size);

/* Its rows end at the bottom of the area. The type shrinks until every key fits. */
void sx_legend_draw(const SxLegend *self, cairo_t *cr, const SxStyle *style, SxRectangle area);
