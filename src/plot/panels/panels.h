/* The views of a scene. The screen and the exports both draw them through here. */
#pragma once

#include "plot/drawing/sheet.h"
#include "portrait/scene.h"

/*
 * Widens the sheet's room for the legend that has just been drawn, if that needed type below a size. Returns whether it
 * has, and the panel is to be drawn again.
 */
bool sx_panel_make_room(SxSheet *sheet, const SxFrame *frame, double least_type);

/* Draws one panel and returns where its axes came to lie, which is nowhere if it could only say why it is empty. */
SxFrame sx_panel_draw(SxPanels panel, SxSheet *sheet, const SxScene *scene);
