/* The many ways to write a map: x(n+1), N[t+1], x_{n+1}, and values of earlier steps. */
#pragma once

#include "language/statements.h"

/*
 * If the statements are those of a map, marks the model as one, and rewrites the next value of x as x' and the present
 * one as x. An earlier value becomes a variable of its own, called x_{n-1}.
 */
bool sx_steps_unify(SxModel *model, GArray *statements, GError **error);
