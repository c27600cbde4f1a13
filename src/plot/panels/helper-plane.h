/* A plane with a helper on an axis. A place in it is no state, so it has only solutions. */
#pragma once

#include "plot/drawing/sheet.h"
#include "portrait/portrait.h"

SxFrame sx_helper_plane_draw(SxSheet *sheet, const SxDocument *annotated, const SxPortrait *portrait);
