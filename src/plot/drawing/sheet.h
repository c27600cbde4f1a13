/* Where one panel is drawn, and what it has in common with the others of its figure. */
#pragma once

#include "plot/drawing/legend.h"

/* The one or two scales of panels that frame themselves. Each panel widens them to its own. */
typedef struct {
    SxRange ranges[2];
} SxSharedScales;

typedef struct {
    cairo_t *cr;
    const SxStyle *style;
    SxRectangle outer;
    SxLegend *legend;            /* which the panel adds its keys to */
    double legend_height;        /* the least room to leave for it */
    bool is_in_grid;             /* the legend is elsewhere, and serves other panels too */
    bool hides_across, hides_up; /* a neighbour has the numbers and the title of that axis */
    SxSharedScales *scales;      /* may be NULL */
    GArray *placed;              /* SxPlacedLabel; may be NULL */
    double legend_room;          /* that the panel has left */
} SxSheet;

/* How far below the top its frame begins, for a panel whose legend usually takes so many rows, or with 0 has none. */
double sx_sheet_top(SxSheet *self, int rows);

SxRange sx_sheet_share(const SxSheet *self, int which, SxRange range);

/* As sx_axes_draw. */
void sx_sheet_draw_axes(const SxSheet *self, const SxFrame *frame, SxAxis across, SxAxis up);
