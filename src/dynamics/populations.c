#include "dynamics/populations.h"

/* A variable's rate is sampled where it is zero, with the others at sizes from 10^-DECADES to 10^DECADES. */
enum { SAMPLES = 48, DECADES = 3 };

bool sx_is_linear_in_plane(const SxFlow *flow)
{
    bool is_linear = sx_flow_is_planar(flow);
    for (int k = 0; k < 4 && is_linear; k++)
        is_linear = !(sx_graph_term(flow->system->graph, flow->system->jacobian[k]).uses & SX_USES_STATE);
    if (!is_linear)
        return false;
    g_autoptr(SxScalar) field = sx_flow_scalar(flow, flow->system->field);
    double rates[2];
    sx_scalar_run(field, 0, (double[]){0, 0}, rates);
    return rates[0] == 0 && rates[1] == 0;
}

/* On its own, x' = 1 − x² is no population; an inflow counts only in a model whose parts act on one another. */
static bool is_coupled(const SxFlow *flow, int variable)
{
    const SxModel *model = flow->system->model;
    g_autoptr(GArray) nodes = sx_graph_reach(model->graph, &model->variables[variable].rate, 1);
    for (guint k = 0; k < nodes->len; k++) {
        const SxTerm term = sx_graph_term(model->graph, g_array_index(nodes, SxNode, k));
        if (term.op == SX_OP_VARIABLE && term.index != variable)
            return true;
    }
    return false;
}

static bool never_leaves(const SxFlow *flow, SxScalar *rates, const bool *candidates, int variable)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int k = 0; k < SAMPLES; k++) {
        double state[SX_MAX_VARIABLES], values[SX_MAX_VARIABLES];
        for (int j = 0; j < flow->columns; j++) {
            const bool is_negative = !candidates[sx_model_source(flow->system->model, j)] && g_rand_boolean(random);
            state[j] =
                j == variable ? 0 : (is_negative ? -1 : 1) * pow(10, g_rand_double_range(random, -DECADES, DECADES));
        }
        sx_scalar_run(rates, g_rand_double(random) * SAMPLES * flow->time_scale, state, values);
        if (values[variable] < 0)
            return false;
    }
    return true;
}

void sx_populations_find(const SxFlow *flow, bool *candidates)
{
    g_autoptr(SxScalar) rates = sx_flow_scalar(flow, flow->rates);
    const bool is_linear = sx_is_linear_in_plane(flow);
    for (int i = 0; i < flow->dimension; i++)
        candidates[i] &= !is_linear && (flow->axes[i] != SX_AXIS_OPEN || is_coupled(flow, i));
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        for (int i = 0; i < flow->dimension; i++)
            if (candidates[i] && flow->axes[i] == SX_AXIS_OPEN && !never_leaves(flow, rates, candidates, i)) {
                candidates[i] = false;
                has_changed = true;
            }
    }
    /* Nor is y in x' = x² − 1, y' = −y. */
    for (int i = 0; i < 2 && flow->dimension == 2; i++)
        candidates[i] &= candidates[1 - i] || is_coupled(flow, i);
}
