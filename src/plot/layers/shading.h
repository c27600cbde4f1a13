/* The regions among the annotations, and the sign of a formula's rate. */
#pragma once

#include "plot/layers/chart.h"

typedef struct SxShading SxShading;

/* It borrows the setup. Without a view there is no flow, and so no rate. */
SxShading *sx_shading_new(const SxChartSetup *setup);
void sx_shading_free(SxShading *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxShading, sx_shading_free)

/* Whether it covers the whole plane, in place of the basins. */
bool sx_shading_is_opaque(const SxShading *self);

void sx_shading_fill(const SxShading *self, cairo_t *cr, SxLegend *legend);
void sx_shading_draw_edges(const SxShading *self, cairo_t *cr, SxLegend *legend);
void sx_shading_place_labels(const SxShading *self);

/* All at once, over a chart that has been drawn. */
void sx_shade_chart(const SxChartSetup *setup);
