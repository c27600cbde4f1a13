/* The views of a scene. The screen and the exports both draw them through here. */
#pragma once

#include "plot/axes.h"
#include "scene/scene.h"

typedef enum {
    SX_PANEL_PLANE = 1 << 0,
    SX_PANEL_SPACE = 1 << 1,
    SX_PANEL_BIFURCATIONS = 1 << 2,
    SX_PANEL_MAP = 1 << 3,
    SX_PANEL_INFINITY = 1 << 4,
    SX_PANEL_TIME = 1 << 5,
} SxPanels;

enum { SX_PANEL_COUNT = 6 };

/* Panel i is the flag 1 << i. The name is the command line's. */
const char *sx_panel_name(int i);
const char *sx_panel_title(int i);

/* What has to be found for a panel, beyond the portrait. */
SxQuestion sx_panel_question(SxPanels panel);

/* Whether the document has what all these panels need. */
bool sx_panels_apply(SxPanels chosen, const SxDocument *document);

/* Draws one panel and returns where its axes came to lie, which is nowhere if it could only say why it is empty. */
SxFrame sx_panel_draw(SxPanels panel, cairo_t *cr, SxRectangle outer, const SxStyle *style, const SxScene *scene);
