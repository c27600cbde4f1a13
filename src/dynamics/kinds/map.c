#include "dynamics/kinds/map.h"

#include "dynamics/limit.h"
#include "dynamics/stepping/stepper-private.h"
#include "numerics/matrix.h"

#include <math.h>

/* The share of its largest entry to which a product of Jacobians is trusted. */
#define TRUSTED 1e-11

bool sx_map_compile(SxSystem *system, SxNode *rates)
{
    SxGraph *graph = system->graph;
    system->rates = sx_tape_compile(graph, system->dimension, rates, system->dimension);
    for (int i = 0; i < system->dimension; i++) {
        rates[i] = sx_graph_binary(graph, SX_OP_SUB, rates[i], sx_graph_leaf(graph, SX_OP_VARIABLE, i));
        if (system->model->variables[i].turn == 0)
            continue;
        const SxNode turn = sx_graph_constant(graph, system->model->variables[i].turn);
        const SxNode turns = sx_graph_binary(graph, SX_OP_ADD, sx_graph_binary(graph, SX_OP_DIV, rates[i], turn),
                                             sx_graph_constant(graph, 0.5));
        rates[i] = sx_graph_binary(graph, SX_OP_SUB, rates[i],
                                   sx_graph_binary(graph, SX_OP_MUL, turn, sx_graph_unary(graph, SX_OP_FLOOR, turns)));
    }
    return true;
}

static SxStopReason iterate(SxStepper *stepper)
{
    const SxSample *now = &stepper->now->sample;
    SxSample *next = &stepper->next->sample;
    sx_scalar_run(stepper->rates, now->time, now->state, next->state);
    for (int i = 0; i < stepper->dimension; i++) {
        stepper->culprit = i;
        if (isinf(next->state[i]))
            return SX_STOP_OVERFLOW;
        if (isnan(next->state[i]) &&
            !sx_take_limits(stepper->flow, stepper->rates, now->time, now->state, next->state, NULL))
            return SX_STOP_DOMAIN;
        next->rates[i] = 0;
    }
    next->time = now->time + 1;
    return SX_STOP_NONE;
}

const SxScheme sx_map_scheme = {.iterate = iterate};

bool sx_map_advance(SxStepper *stepper, const double *state, double time, SxAdvance *result)
{
    const SxFlow *flow = stepper->flow;
    const int n = flow->dimension;
    double *step = stepper->linear_values + n;
    sx_matrix_set_identity(n, result->jacobian);
    sx_stepper_start(stepper, state, 1);
    while (stepper->now->sample.time < time) {
        if (!sx_run_with_limits(flow, stepper->linear, stepper->now->sample.time, stepper->now->sample.state,
                                stepper->linear_values) ||
            sx_stepper_step(stepper, time) != SX_STOP_NONE)
            return false;
        for (int k = 0; k < n * n; k++)
            step[k] = step[k] * flow->scale[k % n] / flow->scale[k / n] + (k % n == k / n ? 1 : 0);
        sx_matrix_apply(n, step, result->jacobian);
    }
    result->end.time = time;
    sx_copy(result->end.state, stepper->now->sample.state, n);
    result->error = TRUSTED;
    result->volume = NAN;
    return true;
}
