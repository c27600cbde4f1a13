/* What chance and periodic forcing add to the time series. */
#pragma once

#include "plot/drawing/legend.h"
#include "portrait/portrait.h"

/* The band of quantiles of one variable. */
void sx_band_draw(const SxEnsemble *ensemble, int variable, const SxFrame *frame, cairo_t *cr, SxColour colour);

/* Widens a range of data to hold it. */
void sx_band_hold(const SxEnsemble *ensemble, int variable, SxRange *extent, bool logarithmic);

void sx_add_band_keys(SxLegend *legend, const SxStyle *style, const SxOrbitLayers *orbit_layers, SxColour colour);

/* The share of the runs in which each variable of the series is extinct, in a strip whose axis counts time as `dates`.
 */
void sx_extinction_draw(const SxOrbitLayers *orbit_layers, const SxFrame *strip, cairo_t *cr, const SxStyle *style,
                        const char *time, SxRange dates);

/* For one forced variable: its periodic solutions all along the frame, and at the start a bar of its basins. */
void sx_periodic_solutions_draw(const SxPortrait *portrait, const SxFrame *frame, cairo_t *cr, const SxStyle *style,
                                SxLegend *legend);
