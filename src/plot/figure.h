/* A figure: one or more views of a document, drawn by the same code as the screen. */
#pragma once

#include "plot/panels.h"

/* Sizes are in drawing units, of which there are 96 to the inch. */
#define SX_UNITS_PER_INCH 96.0

enum { SX_MIN_FIGURE_SIDE = 160, SX_MAX_IMAGE_SIDE = 16000 };

typedef struct {
    SxPanels panels;
    double width, height;
    double scale; /* pixels to a unit, in a PNG */
    const SxStyle *style;
} SxFigure;

/* A size that suits the panels, at 192 dpi. */
SxFigure sx_figure_default(SxPanels panels);

/* Sets the size of a PNG. With a `dpi` of 0, a large image gets large type and lines, rather than more room. */
void sx_figure_set_pixels(SxFigure *self, double width, double height, double dpi);

/* Fails if the figure is too small to draw or too large to hold. */
bool sx_figure_check(const SxFigure *self, GError **error);

/* Computes what the figure needs. `colours_from`, which may be NULL, lends its basins' colours and its time span. */
SxScene *sx_figure_compute(const SxFigure *self, const SxDocument *document, int threads, SxCancel cancel,
                           const SxPortrait *colours_from);

void sx_figure_draw(const SxFigure *self, cairo_t *cr, const SxScene *scene);
