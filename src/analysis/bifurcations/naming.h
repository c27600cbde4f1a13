/* What happens where the number of an equilibrium's unstable roots changes. */
#pragma once

#include "analysis/bifurcations/diagram.h"
#include "dynamics/family.h"

/*
 * Sets the kind of a bifurcation whose point is known, or leaves it unnamed. The member and the flow are at its value.
 * `change` is that of the number, and `turns` tells whether the branch turns back.
 */
void sx_bifurcation_name_at(SxBifurcation *found, SxMember *member, const SxFlow *flow, int change, bool turns);

/* The first Lyapunov coefficient of a Hopf point, per radian and for a mode one region long. NaN if there is none. */
double sx_hopf_coefficient(SxMember *member, const double *point, double frequency);
