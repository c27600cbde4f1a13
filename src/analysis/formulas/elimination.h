/* The exact solution of polynomial equations that passes through the algebra's guiding point. */
#pragma once

#include "analysis/formulas/algebra.h"
#include "base/limits.h"

typedef struct {
    SxRatio values[SX_MAX_VARIABLES];
    /* If this is not NULL, the values are in terms of one variable, which is a root of it. */
    SxPoly cubic;
    int free_variable;
} SxSolution;

/* With as many equations as variables. It may give the algebra its square root. False if one root is not enough. */
bool sx_eliminate(SxAlgebra *algebra, const SxPoly *equations, SxSolution *solution);
