/* The layers of the phase plane, each in a file of its own. */
#pragma once

#include "plot/drawing/curves.h"
#include "plot/drawing/labels.h"
#include "plot/drawing/legend.h"
#include "portrait/portrait.h"

typedef struct {
    cairo_t *cr;
    const SxStyle *style;
    const SxPortrait *portrait;
    const SxModel *model;
    const SxView *view; /* that the portrait was computed for */
    SxLayers layers;
    SxFrame frame;    /* which may have moved on since */
    SxFrame computed; /* where that view now lies in the drawing */
    SxLegend *legend;
    SxArrowheads heads;
    const SxLabels *labels; /* which the field and the level curves keep clear of */
    bool hides_shares;      /* of the basins, in a legend that serves other panels too */
} SxPlane;

/* Each draws if its layer is on and known, and adds its keys to the legend. */
void sx_draw_basins(SxPlane *plane);
void sx_draw_signs(SxPlane *plane);
void sx_draw_field(SxPlane *plane);
void sx_draw_levels(SxPlane *plane);
void sx_label_levels(SxPlane *plane);
void sx_draw_nullclines(SxPlane *plane);
void sx_draw_switching_lines(SxPlane *plane);
void sx_draw_separatrices(SxPlane *plane);
void sx_draw_orbits(SxPlane *plane);
void sx_draw_cycles(SxPlane *plane);
void sx_draw_seeds(SxPlane *plane);
void sx_draw_equilibria(SxPlane *plane);
void sx_draw_phase_line(SxPlane *plane);
void sx_draw_cobweb(SxPlane *plane);
void sx_draw_clouds(SxPlane *plane);
void sx_draw_runs(SxPlane *plane);
void sx_draw_frozen(SxPlane *plane);
void sx_draw_data(SxPlane *plane);

/* Places the date beside each observation, if that layer is on. */
void sx_place_dates(const SxPlane *plane, SxLabels *labels);

/* SxArrow of a view that now lies at `computed`, heavy enough to stand out on a curve. */
void sx_draw_crossing_arrows(const GArray *arrows, const SxFrame *computed, const SxView *view, const SxFrame *frame,
                             cairo_t *cr, SxColour colour);

/* Random runs as lines, the first of them heavier, and their key. */
void sx_runs_stroke(const SxEnsemble *ensemble, const SxFrame *frame, const int *columns, cairo_t *cr,
                    const SxStyle *style);
void sx_add_runs_key(SxLegend *legend, const SxStyle *style, const SxOrbitLayers *orbit_layers);

/* One of `count` points. */
void sx_draw_observation(cairo_t *cr, const SxStyle *style, SxPoint2 at, SxColour colour, bool square, int count);

/* The tint and the legend entries of a basin, for a panel that draws them itself. */
SxKey sx_basin_key(const SxPlane *plane, int label);
void sx_add_basin_keys(const SxPlane *plane);

/* Adds the doubts about those of the layers that are on. */
void sx_add_portrait_doubts(SxLegend *legend, const SxPortrait *portrait, SxLayers layers);

/* Names what differs between the frozen curves and the others. */
void sx_add_frozen_key(SxLegend *legend, const SxStyle *style, const SxPortrait *portrait);

SxPen sx_cycle_pen(const SxStyle *style, const SxCycle *cycle);

/* Draws a cycle of a period map as a mark at each of its points, and adds its key. */
void sx_draw_cycle_points(SxPlane *plane, const SxCycle *cycle);

/* Whether orbits are drawn only as their states at whole periods. */
bool sx_plane_is_dotted(const SxPlane *plane);

/* With one variable, points lie on the phase line, or on the diagonal of a cobweb. */
SxPoint2 sx_plane_point(const SxFrame *frame, const int *axes, const double *state);

/* Adds the outlines of one label to the current path. `frame` is where the plane that they were traced in lies. */
void sx_regions_path(const SxRegions *regions, int label, const SxFrame *frame, cairo_t *cr);
