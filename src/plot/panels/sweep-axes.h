/* What the views with parameters on their axes share. */
#pragma once

#include "plot/drawing/sheet.h"
#include "portrait/overview.h"

/* A sweep's range in the document, which may have been panned since the overview was computed, unless it has another
 * parameter. */
SxRange sx_shown_range(const SxDocument *document, const SxOverview *overview, int which);

/* With room above for so many rows of legend. */
SxFrame sx_sweep_frame(SxSheet *sheet, SxRange across, SxRange up, int rows);

char *sx_sweep_markup(const SxDocument *document, SxSweep sweep);

/* Tells that more is coming if the view shows values that the overview has not covered. */
SxDoubts sx_shown_doubts(const SxDocument *document, const SxOverview *overview);

/* The axes alone, until the first stage comes. */
void sx_sweep_draw_empty(SxOverviewKind kind, SxSheet *sheet, const SxDocument *document);

/* For a variable, a helper or the period. */
char *sx_upright_markup(const SxModel *model, const char *quantity);

enum { SX_SWEEP_LEGEND_ROWS = 2 };
