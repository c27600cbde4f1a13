/*
 * The jumps in a model's rates, compiled so that each can be held on one branch during a step. One that depends on time
 * alone is a clock. One that depends on the state has a guard: an argument, at whose edges it jumps.
 */
#pragma once

#include "base/range.h"
#include "expression/tape.h"

typedef struct {
    /* SX_OP_LESS, SX_OP_LESS_EQUAL and SX_OP_SIGN compare the argument with zero; SX_OP_FLOOR has an edge at each whole
     * number. */
    SxOp op;
    bool delayed; /* the argument uses a delayed value */
    SxTape *line; /* the argument with no branch held, then its derivative by each column */
} SxGuard;

typedef struct {
    int columns, clock_count, guard_count;
    SxGuard *guards; /* one whose argument uses another comes after it */

    /* Of time alone: each clock's value, and then a number that changes at each corner in time. NULL if there are none.
     */
    SxTape *ticks;

    /* These take the columns, then the value that each clock is held at, and then each guard's. */
    SxTape *rates;
    SxTape *slopes;   /* a row for each guard: its argument, and the derivatives of that by each column and by time */
    SxTape *triggers; /* of the events; NULL if there are none */
    SxTape *forcing;  /* the largest parts of the rates that depend on time alone; NULL if there are none */
} SxSwitches;

/* `formulas` holds the rates, and then so many triggers. NULL if none of them jumps or depends on time. */
SxSwitches *sx_switches_new(SxGraph *graph, int dimension, int columns, const SxNode *formulas, int trigger_count);
void sx_switches_free(SxSwitches *self);

static inline int sx_switches_input_count(const SxSwitches *self)
{
    return self->columns + self->clock_count + self->guard_count;
}

/* A tape like `ticks` for formulas in time whose variables do not change, or NULL. */
SxTape *sx_switches_compile_ticks(SxGraph *graph, int variable_count, const SxNode *formulas, int count);

/* The arguments at which a guard has a value. NaN has them all. */
SxRange sx_guard_range(const SxGuard *self, double value);

/* Its value at an argument, as the formula is written. */
double sx_guard_value(const SxGuard *self, double argument);

double sx_guard_nearest_edge(const SxGuard *self, double argument);
double sx_guard_value_beside(const SxGuard *self, double edge, bool above);
