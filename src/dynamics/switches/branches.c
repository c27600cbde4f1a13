#include "dynamics/switches/branches-private.h"

#include <float.h>

/* In regions: a coordinate that passes through zero is placed no better than one of this size. */
#define LEAST_COORDINATE 1e-3

/* The share of the way gone since t = 0 that counts with a coordinate's size, since time is rounded too. */
#define SHARE_OF_TRAVEL 1e-3

SxBranches *sx_branches_new(const SxFlow *flow)
{
    const SxSwitches *switches = flow->switches;
    const size_t guards = (size_t)switches->guard_count, corners = (size_t)1 << MIN(guards, SX_MOST_SURFACES),
                 inputs = (size_t)sx_switches_input_count(switches), entries = guards * (size_t)(switches->columns + 2);
    SxBranches *self = g_new0(SxBranches, 1);
    self->flow = flow;
    self->switches = switches;
    self->guard_count = switches->guard_count;
    self->rates = sx_flow_scalar(flow, switches->rates);
    self->inputs = g_new0(double, inputs);
    self->fields = g_new0(double, corners *(size_t)flow->dimension);
    self->held = g_new0(double, corners *guards + 1);
    if (guards == 0)
        return self;
    self->slopes = sx_flow_scalar(flow, switches->slopes);
    self->rate_bounds = sx_flow_enclosure(flow, switches->rates);
    self->slope_bounds = sx_flow_enclosure(flow, switches->slopes);
    self->rows = g_new0(double, entries);
    self->box = g_new0(SxInterval, inputs);
    self->row_bounds = g_new0(SxInterval, entries);
    self->leeway = g_new0(double, guards);
    self->surface_of = g_new0(int, guards);
    return self;
}

void sx_branches_free(SxBranches *self)
{
    void *const owned[] = {self->rates,  self->slopes, self->rate_bounds, self->slope_bounds,
                           self->inputs, self->rows,   self->box,         self->row_bounds,
                           self->held,   self->fields, self->leeway,      self->surface_of};
    for (size_t k = 0; k < G_N_ELEMENTS(owned); k++)
        g_free(owned[k]);
    g_free(self);
}

void sx_branches_set_clocks(SxBranches *self, const double *values)
{
    sx_copy(self->inputs + self->switches->columns, values, self->switches->clock_count);
}

const double *sx_branches_inputs(const SxBranches *self)
{
    return self->inputs;
}

const double *sx_branches_slopes(const SxBranches *self)
{
    return self->rows;
}

int sx_branches_sliding(const SxBranches *self)
{
    return self->blend.count;
}

const double *sx_branches_normal(const SxBranches *self, int surface)
{
    return self->surfaces[surface].normal;
}

double sx_branches_steepness(const SxBranches *self, int surface)
{
    const double *gradient = sx_branches_row(self, self->surfaces[surface].guard) + 1;
    double steepness = 0;
    for (int i = 0; i < self->switches->columns; i++)
        steepness = hypot(steepness, gradient[i] * self->flow->scale[i]);
    return steepness;
}

static void run(SxBranches *self, SxScalar *evaluator, SxMoment at, int corner, double *outputs)
{
    const SxSwitches *switches = self->switches;
    sx_copy(self->inputs, at.state, switches->columns);
    sx_copy(self->inputs + switches->columns + switches->clock_count, sx_branches_held(self, corner),
            self->guard_count);
    sx_scalar_run(evaluator, self->direction * at.time, self->inputs, outputs);
}

void sx_branches_run(SxBranches *self, SxScalar *evaluator, SxMoment at, double *outputs)
{
    run(self, evaluator, at, 0, outputs);
}

/* A value with a delay of zero is the present one. */
void sx_branches_run_slopes(SxBranches *self, SxMoment at, int corner)
{
    const SxFlow *flow = self->flow;
    run(self, self->slopes, at, corner, self->rows);
    for (int column = flow->dimension; column < self->switches->columns; column++) {
        if (flow->lags[column - flow->dimension] > 0)
            continue;
        for (int k = 0; k < self->guard_count; k++) {
            double *gradient = sx_branches_row(self, k) + 1;
            gradient[sx_model_source(flow->system->model, column)] += gradient[column];
            gradient[column] = 0;
        }
    }
}

double sx_branches_speed(const SxBranches *self, SxMoment at, int guard, const double *field)
{
    const int n = self->flow->dimension, columns = self->switches->columns;
    const double *gradient = sx_branches_row(self, guard) + 1;
    double speed = gradient[columns];
    for (int i = 0; i < columns; i++)
        if (gradient[i] != 0)
            speed += gradient[i] * (i < n ? field[i] : at.rates[i]);
    return self->direction * speed;
}

double sx_branches_magnitude(const SxBranches *self, SxMoment at, int guard)
{
    const SxFlow *flow = self->flow;
    const int columns = self->switches->columns;
    const double *gradient = sx_branches_row(self, guard) + 1;
    double magnitude = fabs(gradient[columns]) * at.time;
    for (int i = 0; i < columns; i++) {
        const bool population = flow->axes[sx_model_source(flow->system->model, i)] != SX_AXIS_OPEN;
        const double travel = at.rates && isfinite(at.rates[i]) ? fabs(at.rates[i]) * at.time : 0;
        const double size =
            fabs(at.state[i]) + SHARE_OF_TRAVEL * travel + (population ? 0 : LEAST_COORDINATE * flow->scale[i]);
        if (isfinite(gradient[i]))
            magnitude += fabs(gradient[i]) * size;
    }
    return magnitude;
}

void sx_branches_run_corners(SxBranches *self, SxMoment at)
{
    for (int corner = 0; corner < 1 << self->blend.count; corner++)
        run(self, self->rates, at, corner, self->fields + corner * self->flow->dimension);
    sx_branches_run_slopes(self, at, 0);
    for (int s = 0; s < self->blend.count; s++)
        for (int corner = 0; corner < 1 << self->blend.count; corner++)
            self->blend.speeds[s][corner] =
                sx_branches_speed(self, at, self->surfaces[s].guard, self->fields + corner * self->flow->dimension);
}

const SxBlend *sx_branches_blend(SxBranches *self, SxMoment at, bool *solved)
{
    sx_branches_run_corners(self, at);
    *solved = sx_blend_solve(&self->blend);
    return &self->blend;
}

/* A rate that is only the rounding of its parts is zero, so that what sticks stays exactly where it is. */
static void mix_fields(const SxBranches *self, double *rates)
{
    const int n = self->flow->dimension;
    double sizes[SX_MAX_VARIABLES];
    sx_fill(rates, 0, n);
    sx_fill(sizes, 0, n);
    for (int corner = 0; corner < 1 << self->blend.count; corner++) {
        const double share = sx_blend_share(&self->blend, corner);
        for (int i = 0; i < n; i++) {
            rates[i] += share * self->fields[corner * n + i];
            sizes[i] += fabs(self->fields[corner * n + i]);
        }
    }
    for (int i = 0; i < n; i++)
        if (fabs(rates[i]) < 4 * DBL_EPSILON * sizes[i])
            rates[i] = 0;
}

void sx_branches_rates(SxBranches *self, SxMoment at, double *rates)
{
    if (self->blend.count == 0) {
        run(self, self->rates, at, 0, rates);
        return;
    }
    sx_branches_run_corners(self, at);
    sx_blend_solve(&self->blend);
    mix_fields(self, rates);
}

void sx_branches_mix(SxBranches *self, SxMoment at, const double *weights, double *rates, double *heights)
{
    sx_branches_run_corners(self, at);
    sx_copy(self->blend.weights, weights, self->blend.count);
    mix_fields(self, rates);
    for (int s = 0; s < self->blend.count; s++)
        heights[s] = (sx_branches_row(self, self->surfaces[s].guard)[0] - self->surfaces[s].edge) /
                     sx_branches_steepness(self, s);
}
