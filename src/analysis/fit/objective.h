/* The sums of squares that a fit minimises on its way, and GSL's Levenberg-Marquardt method on them. */
#pragma once

#include "analysis/fit/fit.h"

/* The unknowns in coordinates of order 1: the logarithm of one that keeps its sign, and otherwise a multiple of its
 * scale. */
typedef struct {
    double at[SX_MAX_UNKNOWNS];
    double cost;
} SxGuess;

typedef struct {
    const SxFit *fit;
    int sign[SX_MAX_UNKNOWNS]; /* 0 for one that may change it */
    double scale[SX_MAX_UNKNOWNS];
    bool is_graded[SX_MAX_UNKNOWNS]; /* its coordinate is the inverse hyperbolic sine of that multiple */
    double unseen[SX_MAX_VARIABLES]; /* what stands in for a population's count of 0, or 0 */
    double *states; /* a row of every variable for each time, with gaps filled in; NULL unless all have been observed */
} SxProblem;

void sx_problem_init(SxProblem *self, const SxFit *fit);
void sx_problem_clear(SxProblem *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SxProblem, sx_problem_clear)

double sx_problem_value(const SxProblem *self, const SxGuess *guess, int unknown);
double sx_problem_coordinate(const SxProblem *self, int unknown, double value);

typedef enum {
    SX_STAGE_SLOPES,   /* the field against the data's own slopes; needs `states` */
    SX_STAGE_SEGMENTS, /* short orbits, each from an observed state; needs `states`, and an autonomous ODE */
    SX_STAGE_ROUGH,    /* one orbit */
    SX_STAGE_FINAL,    /* the same, to full accuracy */
} SxStageKind;

typedef struct {
    SxStageKind kind;
    int rows; /* in a segment, or that the one orbit has to reach */
} SxStage;

/* The sum of squares. */
double sx_stage_cost(const SxProblem *problem, SxStage stage, const SxGuess *guess);
/* Moves the guess and sets its cost. Returns whether the method converged. */
bool sx_stage_minimise(const SxProblem *problem, SxStage stage, SxGuess *guess);
/* Of the final stage: a row for each cell of the observations, and a column for each unknown. */
double *sx_stage_jacobian(const SxProblem *problem, const SxGuess *guess);

/* The direction from a guess in which everything happens faster, as nearly as the unknowns allow: e times for a step
 * of 1. */
SxGuess sx_guess_speedup(const SxProblem *problem, const SxGuess *guess);
/* How each residual correlates with the next: about 0 where only noise is left. */
double sx_guess_waviness(const SxProblem *problem, const SxGuess *guess);
/* See sx_misfit. */
double sx_guess_misfit(const SxProblem *problem, const SxGuess *guess);
/* How far the orbit travels during the observations, in regions. */
double sx_guess_travel(const SxProblem *problem, const SxGuess *guess);

/* Sets the standard errors and the groups of a fit whose result is the guess. */
void sx_fit_judge(SxFit *fit, const SxProblem *problem, const SxGuess *guess);
