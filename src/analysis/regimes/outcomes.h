/* What attracts the orbits that start anywhere in the window, wherever it lies; quickly enough for a sweep. */
#pragma once

#include "analysis/survey.h"

typedef struct {
    GArray *sinks; /* their points, a row each; also degenerate points that draw some orbits */
    int cycles;    /* only in the plane */
    bool has_centre, has_curve;
    bool are_countless; /* so that those outside the window are left out */

    /* Only if there is none of those. */
    bool has_distant_sink; /* which no orbit from the window was seen to reach */
    bool grows, leaves_domain;
    bool turns_negative; /* as it grows, in a variable that is framed as a population */
} SxOutcomes;

/* The survey's slice must hold no population at zero. */
SxOutcomes sx_outcomes_find(SxSurvey *survey);
void sx_outcomes_clear(SxOutcomes *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SxOutcomes, sx_outcomes_clear)
