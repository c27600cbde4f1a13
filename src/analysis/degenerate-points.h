/* The stability of an equilibrium whose Jacobian and normal form do not decide it, or which has neither. */
#pragma once

#include "analysis/equilibria/equilibrium.h"

/* By blowing it up, by the orbits round it, or by trial orbits from nearby. Any other equilibrium is left as it is. */
void sx_judge_degenerate_point(SxEquilibrium *equilibrium, const SxFlow *flow);

/* Whether blowing it up shows that a whole sector of orbits, however thin, comes to it. */
bool sx_point_draws_a_sector(const SxEquilibrium *equilibrium, const SxFlow *flow);
