/* The cells that a path visits, and their neighbours: a rough outline of an attractor of any shape. */
#pragma once

#include "dynamics/flow.h"
#include "dynamics/path.h"

typedef struct {
    int dimension;
    SxBox bounds;
    double turns[SX_MAX_VARIABLES]; /* as in SxFlow */
    int axes[3], sides[3];          /* the cells divide the three variables that vary most; the rest are only bounded */
    double densities[3];            /* cells to a unit along those */
    double size;                    /* the longest side of the bounds, in units of the region */
    bool *cells;
} SxCellCover;

/* Of the points from `first` up to but not including `end`. They are joined, unless the flow has a period map. */
SxCellCover *sx_cell_cover_new(const SxFlow *flow, const SxPath *path, int first, int end);
void sx_cell_cover_free(SxCellCover *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxCellCover, sx_cell_cover_free)

/* Makes it the whole of its bounds. */
void sx_cell_cover_fill(SxCellCover *self);

bool sx_cell_cover_has(const SxCellCover *self, const double *state);
