/* One periodic orbit, measured. */
#pragma once

#include "analysis/equilibria/equilibrium.h"
#include "analysis/view/smooth-path.h"

typedef struct {
    int dimension;
    double period;
    int laps; /* how many periods of the forcing, or steps of a map, that is; otherwise 0 */
    SxStability stability;
    bool is_semi_stable; /* two have merged: it attracts from one side, and its stability is undecided */
    int multiplier_count;
    double complex
        multipliers[SX_MAX_VARIABLES]; /* largest first; without laps, the one that is always 1 is left out */
    double multiplier_error;           /* of each but the smallest of all, which may be known better */
    double error;                      /* of the period and the extremes, as a share of their sizes */
    double min[SX_MAX_VARIABLES], max[SX_MAX_VARIABLES], mean[SX_MAX_VARIABLES];
    SxPath *path; /* once round, forwards in time */
} SxCycle;

/* Goes once round from a point on it, in the direction of time in which it does not repel. NULL if that fails. */
SxCycle *sx_cycle_measure(const SxFlow *flow, const SxView *view, const double *point, double period, int direction);

/* The same from where a stepper is; with delays there is no other way. Only in the plane, and backwards on a line, does
 * either decide its stability. */
SxCycle *sx_cycle_follow(const SxFlow *flow, const SxView *view, SxStepper *stepper, double period, int direction);

/* A stepper that is exact enough for cycles through a point. */
SxStepper *sx_cycle_stepper_new(const SxFlow *flow, const double *point);

/* Moves it by whole turns into the range of each angle. One in which it goes all the way round spans that range. */
void sx_cycle_wrap(SxCycle *self, const SxFlow *flow);

/* For one with laps: where it is after so many. */
void sx_cycle_point(const SxCycle *self, int lap, double *point);

/* A mean that is zero by symmetry comes out as its error. This makes it zero. */
void sx_cycle_clean_means(SxCycle *self);

/* Widens `min` and `max` to hold a stepper's last step. */
void sx_cycle_note_extremes(SxCycle *self, SxStepper *stepper);

/* A cycle is neutral if the logarithm of its largest multiplier is within this of zero. A weaker attraction is not
 * seen. */
#define SX_NEUTRAL_EXPONENT 1e-7

SxStability sx_stability_of_exponent(double exponent, double noise);

/*
 * An orbit that nears its cycle from alternate sides repeats best after two turns or more. Returns how many laps agree
 * to a share of the size, or 1.
 */
int sx_cycle_count_laps(const SxCycle *self, const SxFlow *flow, double share);

SxCycle *sx_cycle_copy(const SxCycle *self);
void sx_cycle_free(SxCycle *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxCycle, sx_cycle_free)

bool sx_cycle_is_same(const SxCycle *a, const SxCycle *b);
