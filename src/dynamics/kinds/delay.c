#include "dynamics/kinds/delay.h"

#include "dynamics/flow.h"
#include "numerics/delay-spectrum.h"

bool sx_delay_compile(SxSystem *system, SxNode *rates)
{
    const int n = system->dimension, columns = system->columns;
    g_autofree SxNode *rows = sx_with_gradients(system->graph, columns, rates, n);
    if (!rows)
        return false;
    SxNode pasts[SX_MAX_VARIABLES];
    for (int i = 0; i < n; i++) {
        const SxNode history = system->model->variables[i].history;
        memmove(rows + i * columns, rows + i * (columns + 1) + 1, (size_t)columns * sizeof *rows);
        pasts[i] = history != SX_NO_NODE ? history : sx_graph_leaf(system->graph, SX_OP_VARIABLE, i);
    }
    system->rates = sx_tape_compile(system->graph, columns, rates, n);
    system->column_jacobian = sx_tape_compile(system->graph, columns, rows, n * columns);
    system->history = sx_tape_compile(system->graph, n, pasts, n);
    system->history_ticks = sx_switches_compile_ticks(system->graph, n, pasts, n);
    system->switches = sx_system_compile_switches(system, columns, rates);
    sx_hold_histories(system->model, system->graph, rates, n);
    return true;
}

GArray *sx_delay_characteristic_roots(const SxFlow *flow, const double *point, bool *resolved)
{
    const int n = flow->dimension, columns = flow->columns;
    g_autoptr(SxScalar) jacobian = sx_scalar_new(flow->system->column_jacobian, flow->parameters);
    g_autofree double *rows = g_new0(double, (size_t)(n * columns));
    sx_scalar_run(jacobian, 0, point, rows);

    int sources[SX_MAX_VARIABLES];
    bool delays_matter = false;
    for (int j = 0; j < columns; j++) {
        sources[j] = sx_model_source(flow->system->model, j);
        for (int i = 0; i < n; i++) {
            rows[i * columns + j] *= flow->scale[j] / flow->scale[i];
            if (j >= n && rows[i * columns + j] != 0 && flow->lags[j - n] > 0)
                delays_matter = true;
        }
    }
    if (!delays_matter)
        return NULL;
    return sx_delay_spectrum(&(SxLinearDelays){n, columns - n, rows, sources + n, flow->lags}, resolved);
}
