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
    SX_PANEL_PERIODS = 1 << 9,
} SxPanels;
enum { SX_PANEL_COUNT = 10 };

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
enum { SX_MAX_COMPARED = 12, SX_MAX_COLUMNS = 12 };

typedef struct {
    SxPanels panels;
    double width, height;
    double scale; /* pixels to a unit, in a PNG */
    SxFigureStyle style;
    bool equations, values; /* in a caption */
    char title[400];
    /* With either of these, the panels form a lettered grid under one legend. */
    int columns;         /* 0 leaves that to the program */
    char compared[1000]; /* see sx_document_compared */
} SxFigure;

/* Takes any bytes, and keeps what fits as one line of text. */
void sx_figure_set_title(SxFigure *self, const char *title);
static inline bool sx_figure_is_grid(const SxFigure *self)
{
    return self->columns > 0 || *self->compared;
}

/* Fails if the figure is too small to draw or too large to hold. */
bool sx_figure_check(const SxFigure *self, GError **error);
