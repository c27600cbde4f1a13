/* Where the period of a branch of cycles grows without bound. */
#pragma once

#include "analysis/bifurcations/diagram.h"

enum { SX_MOST_SADDLES = 6 };

/* The one with the longest stay comes first. */
typedef struct {
    int count;
    double points[SX_MOST_SADDLES][SX_MAX_VARIABLES];
} SxSaddles;

/* Those that a cycle all but touches, or none unless it spends much of its period by them. */
void sx_cycle_find_saddles(const SxFlow *flow, const SxCycle *cycle, SxSaddles *saddles);

/* Watches the parameter settle while the period grows. It starts as zero. */
typedef struct {
    double period, fraction; /* at the last review */
    double wander;           /* the farthest that the fraction has been from there since */
    double last_wander;      /* and between the two reviews before; 0 until there have been two */
} SxEndWatch;

/*
 * Call with each cycle of a branch, and the flow at its value. If it is all but a loop through saddles or through a
 * fold, this marks that in the diagram and returns true. With `is_last`, less evidence will do.
 */
bool sx_end_watch_step(SxEndWatch *self, SxDiagram *diagram, const SxFlow *flow, const SxCycle *cycle, double fraction,
                       bool is_last);
