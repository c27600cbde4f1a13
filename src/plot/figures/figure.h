/* A figure: one or more views of a document, drawn by the same code as the screen. */
#pragma once

#include "plot/figures/plate.h"
#include "plot/panels/panels.h"

/* The document's own figure, or else one of its view, at 192 dpi. It has no size yet unless it is the former. */
SxFigure sx_figure_of(const SxDocument *document);
/* The same, but always of the view that is shown, and with a size. */
SxFigure sx_figure_of_view(const SxDocument *document);
/* Gives a size that suits the panels and the caption. */
void sx_figure_choose_size(SxFigure *self, const SxDocument *document);
/* Sets the size of a PNG. With a `dpi` of 0, a large image gets large type and lines, rather than more room. */
void sx_figure_set_pixels(SxFigure *self, double width, double height, double dpi);

/* `previous`, which may be NULL, lends its basins' colours and its time span in place of the document's own. */
SxScene *sx_figure_compute(const SxFigure *self, const SxDocument *document, int threads, SxCancel cancel,
                           const SxScene *previous);
void sx_figure_draw(const SxFigure *self, cairo_t *cr, const SxScene *scene);

/* The same in two steps, so that the frames of an animation can share a plate. */
SxPlate *sx_figure_plate(const SxFigure *self, const SxDocument *document, guint scenes);
void sx_figure_draw_on(const SxFigure *self, SxPlate *plate, cairo_t *cr, const SxScene *scene);
