#include "dynamics/family.h"

#include "expression/derivative.h"

enum { LAG_WIDTH = 1 + SX_MOST_SWEEPS };

/* Writes the slopes of the first node of each row by the parameters to the end of that row. */
static void add_parameter_slopes(const SxFamily *self, SxGraph *graph, SxNode *rows, int count, int width)
{
    SxNode values[SX_MAX_VARIABLES] = {0}, slopes[SX_MAX_VARIABLES] = {0};
    for (int i = 0; i < count; i++)
        values[i] = rows[i * width];
    for (int k = 0; k < SX_MOST_SWEEPS && count > 0; k++) {
        if (k < self->count)
            sx_derive(graph, values, count, sx_graph_leaf(graph, SX_OP_PARAMETER, self->sweeps[k].parameter), slopes);
        for (int i = 0; i < count; i++)
            rows[(i + 1) * width - SX_MOST_SWEEPS + k] = k < self->count ? slopes[i] : sx_graph_constant(graph, 0);
    }
}

static SxTape *compile(const SxFamily *self)
{
    const SxSystem *system = self->flow.system;
    const int n = system->dimension, columns = system->columns, width = 1 + columns + SX_MOST_SWEEPS;
    const int count = n * width + (columns - n) * LAG_WIDTH;
    g_autoptr(SxGraph) graph = sx_graph_copy(system->graph);
    SxNode rates[SX_MAX_VARIABLES] = {0};
    for (int i = 0; i < n; i++)
        rates[i] = system->model->variables[i].rate;
    g_autofree SxNode *rows = g_new0(SxNode, (size_t)count);
    for (int j = -1; j < columns; j++) {
        SxNode slopes[SX_MAX_VARIABLES] = {0};
        if (j >= 0)
            sx_derive(graph, rates, n, sx_graph_leaf(graph, SX_OP_VARIABLE, j), slopes);
        for (int i = 0; i < n; i++)
            rows[i * width + 1 + j] = j >= 0 ? slopes[i] : rates[i];
    }
    for (int k = 0; k < columns - n; k++)
        rows[n * width + k * LAG_WIDTH] = system->model->delays[k].lag;
    add_parameter_slopes(self, graph, rows, n, width);
    add_parameter_slopes(self, graph, rows + n * width, columns - n, LAG_WIDTH);
    return sx_tape_compile(graph, columns, rows, count);
}

SxFamily *sx_family_new(const SxFlow *flow, const SxSweep *sweeps, int count)
{
    SxFamily family = {*flow, count};
    for (int k = 0; k < count; k++)
        family.sweeps[k] = sweeps[k];
    family.tape = compile(&family);
    return g_memdup2(&family, sizeof family);
}

void sx_family_free(SxFamily *self)
{
    sx_tape_free(self->tape);
    g_free(self);
}

bool sx_family_set_variant(const SxFamily *self, SxVariant *variant, const double *fractions)
{
    for (int k = 1; k < self->count; k++)
        variant->parameters[self->sweeps[k].parameter] = sx_range_at(self->sweeps[k].range, fractions[k]);
    return self->count == 0 || sx_variant_set(variant, self->sweeps[0], fractions[0]);
}

SxMember *sx_member_new(const SxFamily *family)
{
    const SxFlow *flow = &family->flow;
    SxMember *self = g_new0(SxMember, 1);
    self->family = family;
    self->width = 1 + flow->columns + SX_MOST_SWEEPS;
    self->rows = g_new0(double, (size_t)family->tape->output_count);
    self->jacobian = g_new0(double, (size_t)(flow->dimension * flow->columns));
    self->parameters = g_memdup2(flow->parameters, (size_t)flow->system->model->parameter_count * sizeof(double));
    for (int j = 0; j < flow->columns; j++)
        self->sources[j] = sx_model_source(flow->system->model, j);
    return self;
}

void sx_member_free(SxMember *self)
{
    g_free(self->rows);
    g_free(self->jacobian);
    g_free(self->parameters);
    g_free(self->scalar);
    g_free(self);
}

bool sx_member_move(SxMember *self, const double *fractions)
{
    const SxFamily *family = self->family;
    bool moved = !self->scalar;
    for (int k = 0; k < family->count; k++) {
        const double value = sx_range_at(family->sweeps[k].range, fractions[k]);
        moved |= value != self->parameters[family->sweeps[k].parameter];
        self->parameters[family->sweeps[k].parameter] = value;
        self->stretches[k] = sx_range_stretch(family->sweeps[k].range, value);
    }
    if (moved) {
        g_free(self->scalar);
        self->scalar = sx_scalar_new(family->tape, self->parameters);
    }
    bool possible = true;
    for (int j = 0; j < family->flow.columns - family->flow.dimension; j++) {
        const int *outputs = family->tape->outputs + family->flow.dimension * self->width + j * LAG_WIDTH;
        self->lags[j] = self->scalar->registers[outputs[0]];
        for (int k = 0; k < SX_MOST_SWEEPS; k++)
            self->lag_slopes[j][k] = self->scalar->registers[outputs[1 + k]] * self->stretches[k];
        possible &= self->lags[j] >= 0 && isfinite(self->lags[j]);
    }
    return possible;
}

void sx_member_run(SxMember *self, const double *columns)
{
    sx_scalar_run(self->scalar, 0, columns, self->rows);
    for (int i = 1; i <= self->family->flow.dimension; i++)
        for (int k = 0; k < SX_MOST_SWEEPS; k++)
            self->rows[i * self->width - SX_MOST_SWEEPS + k] *= self->stretches[k];
}

SxLinearDelays sx_member_linearise(SxMember *self, const double *point)
{
    const SxFlow *flow = &self->family->flow;
    const int n = flow->dimension;
    double columns[SX_MAX_VARIABLES];
    for (int j = 0; j < flow->columns; j++)
        columns[j] = point[self->sources[j]];
    sx_member_run(self, columns);
    for (int i = 0; i < n; i++)
        for (int j = 0; j < flow->columns; j++)
            self->jacobian[i * flow->columns + j] =
                self->rows[i * self->width + 1 + j] * flow->scale[j] / flow->scale[i];
    return (SxLinearDelays){n, flow->columns - n, self->jacobian, self->sources + n, self->lags};
}
