/* The views of a scene, and how a figure is made up of them. */
#pragma once

#include "base/error.h"

typedef enum {
    SX_PANEL_PLANE = 1 << 0,
    SX_PANEL_SPACE = 1 << 1,
    SX_PANEL_BIFURCATIONS = 1 << 2,
    SX_PANEL_MAP = 1 << 3,
    SX_PANEL_INFINITY = 1 << 4,
    SX_PANEL_SECTION = 1 << 5,
    SX_PANEL_MAXIMA = 1 << 6,
    SX_PANEL_TIME = 1 << 7,
    SX_PANEL_GRAPH = 1 << 8,
} SxPanels;
enum { SX_PANEL_COUNT = 9 };

/* Panel i is the flag 1 << i. The name is that of files and the command line. */
const char *sx_panel_name(int i);
const char *sx_panel_title(int i);
/* 0 if there is none of that name. */
SxPanels sx_panel_find(const char *name);

typedef enum { SX_STYLE_LIGHT, SX_STYLE_DARK, SX_STYLE_GREY, SX_STYLE_TRANSPARENT, SX_STYLE_COUNT } SxFigureStyle;

const char *sx_figure_style_name(SxFigureStyle style);
bool sx_figure_style_find(const char *name, SxFigureStyle *style);

/* Sizes are in drawing units, of which there are 96 to the inch. */
#define SX_UNITS_PER_INCH 96.0
enum { SX_MIN_FIGURE_SIDE = 160, SX_MAX_IMAGE_SIDE = 16000 };

typedef struct {
    SxPanels panels;
    double width, height;
    double scale; /* pixels to a unit, in a PNG */
    SxFigureStyle style;
    bool equations, values; /* in a caption */
    char title[400];
} SxFigure;

/* Takes any bytes, and keeps what fits as one line of text. */
void sx_figure_set_title(SxFigure *self, const char *title);
/* Fails if the figure is too small to draw or too large to hold. */
bool sx_figure_check(const SxFigure *self, GError **error);
