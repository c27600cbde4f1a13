/* The linearisation, typeset as blocks whose origin is their top left corner. Large systems are cut short. */
#pragma once

#include "analysis/equilibria/equilibrium.h"
#include "analysis/formulas/closed-form.h"
#include "plot/drawing/math-box.h"

/* The Jacobian's numbers, and each eigenvalue with its eigenvector. */
SxMath *sx_typeset_linearisation(const SxEquilibrium *equilibrium, double size);

/* An equilibrium's formulas. */
SxMath *sx_typeset_closed_form(const SxClosedForm *form, double size, double width);

/* The formula of each entry that is not zero. */
SxMath *sx_typeset_jacobian(const SxSystem *system, double size, double width);
