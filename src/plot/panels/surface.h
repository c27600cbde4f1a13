/* A helper as a surface over the plane of the two variables. */
#pragma once

#include "plot/drawing/projection.h"

typedef struct SxSurface SxSurface;

/* It borrows the projection. */
SxSurface *sx_surface_new(const SxQuantities *quantities, const SxProjection *projection);
void sx_surface_free(SxSurface *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxSurface, sx_surface_free)

void sx_surface_draw(const SxSurface *self, cairo_t *cr, const SxStyle *style);

/* Whether it lies between a place in the box and the eye. */
bool sx_surface_hides(const SxSurface *self, const double *place);
