/* The births and deaths that a model's rates stand for, one under another. */
#pragma once

#include "dynamics/system.h"
#include "plot/drawing/math-box.h"

/* The origin is the top left corner. */
SxMath *sx_reactions_typeset(const SxSystem *system, double size, double width);
