/* The views of a scene. The screen and the exports both draw them through here. */
#pragma once

#include "plot/axes.h"
#include "scene/scene.h"

typedef enum {
    SX_PANEL_PLANE = 1 << 0,
    SX_PANEL_SPACE = 1 << 1,
    SX_PANEL_TIME = 1 << 2,
} SxPanels;

enum { SX_PANEL_COUNT = 3 };

/* Panel i is the flag 1 << i. The name is the command line's. */
const char *sx_panel_name(int i);
const char *sx_panel_title(int i);

/* Whether the document has what all these panels need. */
bool sx_panels_apply(SxPanels chosen, const SxDocument *document);

/* Draws one panel and returns where its axes came to lie. */
SxFrame sx_panel_draw(SxPanels panel, cairo_t *cr, SxRectangle outer, const SxStyle *style, const SxScene *scene);
