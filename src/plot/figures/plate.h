/*
 * The panels of a figure. Side by side over the time series they have a legend each. In a grid they have letters, share
 * their axes, and have one legend.
 */
#pragma once

#include "plot/drawing/sheet.h"
#include "portrait/scene.h"

typedef struct SxPlate SxPlate;

/* For so many compared scenes, or 1. */
SxPlate *sx_plate_new(const SxFigure *figure, guint scenes, SxRectangle area);
void sx_plate_free(SxPlate *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxPlate, sx_plate_free)

/* A width and a height that suit them. */
SxPoint2 sx_plate_usual_size(const SxFigure *figure, guint scenes);

/* About the room of the plane. */
SxRectangle sx_plate_plane_area(const SxPlate *self, const SxDocument *document);

/* Widens the scales and the legends' room to hold a scene. After all the frames of an animation, they hold still. */
void sx_plate_fit(SxPlate *self, const SxScene *scene);

void sx_plate_draw(SxPlate *self, cairo_t *cr, const SxScene *scene);
