/* A model's equations, then its functions and helpers, one under another. */
#pragma once

#include "plot/typeset/math-box.h"

/* How many of those lines there are, and how many of the first ones take about the room of so many short ones. */
int sx_equations_count(const SxModel *model);
int sx_equations_fitting(const SxModel *model, int room);

/* The first `count` lines, each made to fit the width. The origin is the top left corner. */
SxMath *sx_equations_typeset(const SxModel *model, int count, double size, double width);
