/* Results in words, for the window and the command line alike. */
#pragma once

#include "analysis/basins/attractors.h"
#include "analysis/regimes/regimes.h"
#include "base/number.h"

/* Such as “(0, 0.05)”. */
char *sx_point_title(const double *point, int dimension, int digits);

/* Such as “0.25 ± 3.86i, −1”: conjugates are joined, and the list is cut after `most` entries. */
char *sx_spectrum_title(const double complex *values, int count, int digits, int most);

/* Each of these gives at most so many digits, and no more than are known. */
char *sx_multipliers_title(const SxCycle *cycle, int digits, int most);
SxNumberText sx_period_text(const SxCycle *cycle, int digits);
SxNumberText sx_bifurcation_value_text(const SxBifurcation *point, int digits);

/* Such as “fold, 0.25”. */
char *sx_bifurcation_label(const SxBifurcation *point, int digits);

/* The two values, with no more digits than are known. */
char *sx_meeting_place_title(const SxRegimes *map, const SxMeeting *meeting, int digits);

/* Such as “0.91 ± 0.01”, with the digits that the error leaves. */
char *sx_exponent_title(double exponent, double error);

/* “chaotic”, “quasi-periodic”, or NULL. */
const char *sx_motion_title(SxMotionKind motion);

/* Such as “stable” or “semi-stable”. */
const char *sx_cycle_stability_title(const SxCycle *cycle);

/* Such as “stable cycle” or “saddle cycle”. */
const char *sx_cycle_title(const SxCycle *cycle);

/* An extreme or the mean of a variable. One that has underflowed is given as a bound. */
SxNumberText sx_cycle_value_text(const SxCycle *cycle, int variable, double value, int digits);

/* Why there are no basins, where nothing attracts. */
const char *sx_no_basins_title(bool conservative);

/* A sentence on whether the list of equilibria is known to be whole. */
const char *sx_completeness_title(const SxEquilibriumSet *equilibria);

/* The doubts that this sentence tells. */
enum { SX_DOUBTS_IN_COMPLETENESS = SX_DOUBT_UNDEFINED_EQUATIONS | SX_DOUBT_UNPROVED_EQUILIBRIA };

/* Such as “chaotic attractor, exponent 0.42 ± 0.01”. */
char *sx_cloud_title(const SxAttractor *attractor);

/* Such as “(0, 0.05)” or “cycle of period 1.79”. */
char *sx_attractor_title(SxShape shape, const double *point, double period, int dimension, int digits);
