/* The views of a scene. The screen and the exports both draw them through here. */
#pragma once

#include "plot/axes.h"
#include "scene/scene.h"

typedef enum {
    SX_PANEL_PLANE = 1 << 0,
    SX_PANEL_TIME = 1 << 1,
} SxPanels;

enum { SX_PANEL_COUNT = 2 };

/* Panel i is the flag 1 << i. The name is the command line's. */
const char *sx_panel_name(int i);
const char *sx_panel_title(int i);

/* Draws one panel and returns where its axes came to lie. */
SxFrame sx_panel_draw(SxPanels panel, cairo_t *cr, SxRectangle outer, const SxStyle *style, const SxScene *scene);
