/*
 * Linear equations for an SxPeriodic, in which each interval's equations hold only its own nodes and the extras, and
 * one more equation for each extra holds everything. Inner nodes are condensed away, and then neighbouring stretches
 * are joined in pairs (Amodio and Paprzycki, 1997). The cost is linear in the intervals.
 */
#pragma once

#include "numerics/periodic.h"

typedef struct SxCyclicSystem SxCyclicSystem;

/* With every coefficient zero. */
SxCyclicSystem *sx_cyclic_system_new(int dimension, int intervals);
void sx_cyclic_system_free(SxCyclicSystem *self);

/*
 * The coefficients, in one of an interval's equations, of a node from 0 to SX_DEGREE; those of the extras come at
 * SX_DEGREE + 1.
 */
double *sx_cyclic_system_entries(SxCyclicSystem *self, int interval, int equation, int node);

/* Takes the coefficients of the last equations. False if the system is singular. */
bool sx_cyclic_system_factor(SxCyclicSystem *self, SxPeriodic *const *borders);

/* The right side, interval by interval and then for the last equations, becomes the solution. */
void sx_cyclic_system_solve(const SxCyclicSystem *self, double *vector);

/* Once it is factored: the matrix that takes an interval's start to its end while the extras stay. */
bool sx_cyclic_system_transfer(const SxCyclicSystem *self, int interval, double *matrix);
