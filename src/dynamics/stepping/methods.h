/* The one-step methods, all of them GSL's but Radau's. */
#pragma once

#include <gsl/gsl_odeiv2.h>
#include <stdbool.h>

typedef struct {
    const gsl_odeiv2_step_type *const *gsl_type;
    int order;             /* as the control of the step's length sees it */
    bool smooth_slopes;    /* they are fit for a cubic between the ends of a step; otherwise a chord has to do */
    int cost;              /* of a step, in those of Cash and Karp */
    bool overstates_error; /* its estimate is of order 3, and its result of order 5 */
    bool short_steps;      /* that cubic is good enough to draw */
    /* In times of the fastest decay: an explicit step beyond this is held back by stability, not by accuracy. */
    double stable_reach;
} SxMethodType;

extern const SxMethodType sx_cash_karp, sx_prince_dormand, sx_bulirsch_stoer, sx_radau;

/* A method with its working memory. */
typedef struct {
    const SxMethodType *type;
    gsl_odeiv2_step *gsl;
} SxMethod;

SxMethod sx_method_new(const SxMethodType *type, int dimension);

/* Accepts one that is all zeros. */
void sx_method_clear(SxMethod *self);
