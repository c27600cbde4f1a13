/* The closed forms of equilibria, as analyze prints them. */
#pragma once

#include "analysis/equilibria/equilibrium-search.h"
#include "cli/output.h"

/* Adds members to the equilibrium's object. */
void sx_json_formulas(JsonBuilder *json, const SxFlow *flow, const SxEquilibrium *equilibrium);

/* Of those in view. The second begins with the equations. */
void sx_print_formulas(const SxFlow *flow, const SxEquilibriumSet *equilibria);
void sx_print_latex(const SxFlow *flow, const SxEquilibriumSet *equilibria);
