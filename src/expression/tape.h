/* A graph compiled to a list of register instructions, which every evaluator runs in its own arithmetic. */
#pragma once

#include "expression/graph.h"

typedef struct {
    SxOp op;
    int to, a, b, c; /* registers; `to` may be one of the operands */
} SxInstruction;

/* Fills a register with a parameter, or with `value` if `parameter` is negative. */
typedef struct {
    int to, parameter;
    double value;
} SxLoad;

/*
 * Registers: the variables, time, then those that keep their values, then scratch.
 * The loads and the setup run once for each set of parameters, and the body once for each point.
 */
typedef struct {
    int variable_count, fixed_end, register_count;
    int load_count, setup_count, body_count, output_count;
    SxLoad *loads;
    SxInstruction *setup, *body;
    int *outputs;
    int work; /* of running the body on numbers ; see base/work.h */
} SxTape;

SxTape *sx_tape_compile(const SxGraph *graph, int variable_count, const SxNode *outputs, int output_count);
void sx_tape_free(SxTape *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxTape, sx_tape_free)
