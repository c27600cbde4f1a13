/*
 * The random numbers of one run, as Brownian paths that are halved as finely as each moment needs (Lévy's
 * construction). A stretch of time has the same numbers whatever the parameters and the steps, so a picture moves
 * smoothly under a slider. It belongs to one thread.
 */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef struct SxBrownian SxBrownian;

/* With so many independent paths. */
SxBrownian *sx_brownian_new(int channels);
void sx_brownian_free(SxBrownian *self);

/* The paths end at this time. */
#define SX_BROWNIAN_SPAN 0x1p60

/* The present stretch is then the whole span. */
void sx_brownian_start(SxBrownian *self, guint64 seed, guint64 run);

double sx_brownian_end(const SxBrownian *self);
double sx_brownian_length(const SxBrownian *self);

/* Each path's change over the present stretch, as a standard normal number. */
const double *sx_brownian_normals(const SxBrownian *self);

/* Another number of the present stretch, evenly between 0 and 1. */
double sx_brownian_uniform(const SxBrownian *self, guint64 index);

/* Goes to the first half of the stretch. False if it is too short. */
bool sx_brownian_halve(SxBrownian *self);

/* Goes to the longest stretch that follows it. */
void sx_brownian_next(SxBrownian *self);

/* The Poisson number of a mean that has the same quantile as a standard normal one. */
double sx_poisson_quantile(double mean, double normal);

/* Likewise the exponential number, which is above the mean exactly when that Poisson number is 0. */
double sx_exponential_quantile(double normal);
