/* Follows the curve on which a few equations in one more unknown hold, by pseudo-arclength continuation. */
#pragma once

#include "base/limits.h"

#include <stdbool.h>

enum { SX_MOST_UNKNOWNS = SX_MAX_VARIABLES + 3 };

/* The unknowns should be of about size 1. The equations are differentiated by differences, and may have any scale. */
typedef struct {
    int size;
    bool (*evaluate)(const double *unknowns, double *residuals, void *data);
    void *data;
} SxCurveProblem;

typedef struct {
    double at[SX_MOST_UNKNOWNS], tangent[SX_MOST_UNKNOWNS];
} SxCurvePoint;

/* Newton's method across the tangent, which is then brought up to date. */
bool sx_curve_correct(const SxCurveProblem *problem, SxCurvePoint *point);

/* Takes a step of at most `step`, which becomes the length to try next. False if the curve cannot be followed. */
bool sx_curve_advance(const SxCurveProblem *problem, SxCurvePoint *point, double *step);

/* The point between two neighbours at which a test is zero. False unless it changes its sign, and by passing zero. */
typedef double SxCurveTest(const SxCurvePoint *point, void *data);
bool sx_curve_locate(const SxCurveProblem *problem, SxCurveTest *test, const SxCurvePoint *from, const SxCurvePoint *to,
                     SxCurvePoint *found);
