/* A model's equations, then its functions and helpers, one under another. */
#pragma once

#include "plot/drawing/math-box.h"

/* The SxSymbol of those lines, in order. The model's rules come after them. */
GPtrArray *sx_equations_list(const SxModel *model);

/* The two sides of a line, with a map's variables at their steps. The head of a differential equation is NULL. */
const SxSyntax *sx_equation_head(const SxModel *model, const SxSymbol *symbol, SxSyntaxArena *arena);
const SxSyntax *sx_equation_body(const SxModel *model, const SxSymbol *symbol, SxSyntaxArena *arena);

/* The translated word that begins a rule. */
const char *sx_rule_title(SxRuleKind kind);

/* How many of those lines there are, and how many of the first ones take about the room of so many short ones. */
int sx_equations_count(const SxModel *model);
int sx_equations_fitting(const SxModel *model, int room);

/* The first `count` lines, each made to fit the width. The origin is the top left corner. */
SxMath *sx_equations_typeset(const SxModel *model, int count, double size, double width);
