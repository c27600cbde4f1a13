/* Three variables or helpers in a box. Nearer lines are darker and heavier, and shadows on the floor show the height.
 */
#pragma once

#include "plot/drawing/sheet.h"
#include "portrait/portrait.h"

SxFrame sx_space_draw(SxSheet *sheet, const SxDocument *annotated, const SxPortrait *portrait);
