/* One long orbit of a steady flow, seen only where it crosses a plane and where it peaks. */
#pragma once

#include "analysis/chaos/lyapunov.h"
#include "dynamics/path.h"

typedef struct {
    int variable;
    double level;      /* at which the plane lies across that variable */
    SxPath *crossings; /* upwards through the plane, with every column */
    SxPath *maxima;    /* of the variable: each with the next */
    SxLyapunov spectrum;
    SxMotionKind motion;
    SxStop stop; /* SX_STOP_NONE if the orbit goes on, and SX_STOP_EQUILIBRIUM if it stops turning */
} SxPoincareSection;

/* The orbit settles first, and is then followed for so many steps. A level of NaN stands for the variable's mean. */
SxPoincareSection *sx_poincare_section_new(const SxFlow *flow, const double *start, int variable, double level,
                                           int steps);
void sx_poincare_section_free(SxPoincareSection *self);
