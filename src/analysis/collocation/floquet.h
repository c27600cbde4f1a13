/* The multipliers of a collocated orbit. */
#pragma once

#include "analysis/collocation/collocation.h"

typedef struct {
    int count;                               /* 0 if they could not be had; with delays, only the leading ones */
    double complex values[SX_MAX_VARIABLES]; /* without the one that is always 1; largest first */
    double error;                            /* of the logarithm of one near the unit circle */
    int outside;                             /* of that circle, by more than the error */
} SxMultipliers;

/* The collocation must have just been corrected to the orbit. `held` are as they were then. */
void sx_multipliers_find(SxMultipliers *self, SxCollocation *collocation, const SxPeriodic *orbit,
                         const SxPeriodic *const *held);

/* The logarithm of the size of one of them. */
static inline double sx_multipliers_exponent(const SxMultipliers *self, int index)
{
    return index < self->count ? log(fmax(cabs(self->values[index]), G_MINDOUBLE)) : log(G_MINDOUBLE);
}

/* And counts those that are then surely outside. */
void sx_multipliers_set_error(SxMultipliers *self, double error);
