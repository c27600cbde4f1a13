/* The graphs of a model's functions, over the window of their variable. */
#pragma once

#include "plot/drawing/sheet.h"
#include "portrait/portrait.h"

SxFrame sx_functions_draw(SxSheet *sheet, const SxDocument *annotated, const SxPortrait *portrait);
