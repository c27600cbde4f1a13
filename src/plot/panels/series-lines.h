/* The lines of a time series: their pens, and the scale that each goes by. */
#pragma once

#include "plot/drawing/style.h"
#include "portrait/portrait.h"

typedef struct {
    const SxSeries *series;
    const SxPath *path, *frozen; /* the second may be NULL */
    const char *formula;
    int variable; /* or -1 */
    char *name;   /* markup */
    int side;     /* 0 for the left scale, 1 for the right */
    SxPen pen;
    bool is_first; /* of the selected orbit, whose lines come first */
    bool is_coloured_by_orbit;
    SxRange extent;
    double mean; /* NaN unless it is shown */
} SxSeriesLine;

GArray *sx_series_lines_new(const SxPortrait *portrait, const SxStyle *style);

/* Returns the title of a scale, or NULL if no line is on that side. */
char *sx_series_lines_scale(const GArray *lines, int side, bool logarithmic, SxRange *range);
