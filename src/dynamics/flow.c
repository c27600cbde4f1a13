#include "dynamics/flow.h"

#include "dynamics/period.h"

#include <gsl/gsl_statistics_double.h>

/* Budgets shrink for a tape of over LARGE_TAPE operations, but not below LEAST_BUDGET steps. */
enum { SPEED_SAMPLES = 15, LARGE_TAPE = 240, OPERATIONS_PER_VARIABLE = 4, LEAST_BUDGET = 20 };

/* Speeds beyond these, in regions per unit of time, are rest or overflow and say nothing of the time scale. */
#define SLOWEST_SPEED 1e-150
#define FASTEST_SPEED 1e150

/*
 * x' = -sqrt(x) vanishes on the axis and still gets there, so an axis is invariant only if x'/x grows by no more than a
 * factor between two heights, in regions. A power of x between 0.96 and 1 passes, though its orbits reach the axis.
 */
#define NEAR_AXIS 1e-10
#define NEARER_AXIS 1e-60
#define MOST_GROWTH_PER_HEAD 100

/* Runs the field with one variable zero and the others unknown (NaN), to see whether its rate must be zero. */
static bool vanishes_on_axis(SxScalar *field, int variable)
{
    const SxTape *tape = field->tape;
    double *known = field->registers;
    for (int i = 0; i <= tape->variable_count; i++)
        known[i] = i == variable ? 0 : (double)NAN;
    for (int i = 0; i < tape->body_count; i++) {
        const SxInstruction *at = &tape->body[i];
        const double a = known[at->a], b = known[at->b], c = known[at->c];
        const bool zero = (at->op == SX_OP_MUL && (a == 0 || b == 0)) || (at->op == SX_OP_DIV && a == 0 && b != 0) ||
                          (at->op == SX_OP_SELECT && b == 0 && c == 0);
        known[at->to] = zero ? 0 : sx_op_apply(at->op, a, b, c);
    }
    return known[tape->outputs[variable]] == 0;
}

/* An angle passes its zero, and an event may lift a variable off its axis. A history cannot change sides at all. */
static bool keeps_to_side(const SxFlow *self, int variable)
{
    const SxModel *model = self->system->model;
    for (int k = 0; k < model->rule_count; k++) {
        if (model->rules[k].kind == SX_RULE_NOISE && self->memory == 0)
            continue;
        g_autoptr(SxScalar) effects = sx_flow_scalar(self, self->system->effects[k]);
        if (self->memory > 0 || !vanishes_on_axis(effects, variable))
            return false;
    }
    return self->turns[variable] == 0;
}

static double rate_per_head(const SxFlow *self, SxScalar *field, int variable, double height)
{
    double point[SX_MAX_VARIABLES], rates[SX_MAX_VARIABLES];
    sx_box_sample(&self->region, self->dimension, 1, point);
    point[variable] = self->scale[variable] * height;
    sx_scalar_run(field, 0, point, rates);
    return fabs(rates[variable] / point[variable]);
}

/* For a variable whose rate vanishes on its axis. */
static SxAxisKind classify_axis(const SxFlow *self, SxScalar *field, int variable)
{
    const double near = rate_per_head(self, field, variable, NEAR_AXIS),
                 nearer = rate_per_head(self, field, variable, NEARER_AXIS);
    if (!(nearer <= MOST_GROWTH_PER_HEAD * (near + 1 / self->time_scale)))
        return SX_AXIS_OPEN;
    const SxEquation *equation = &self->system->equations[variable];
    for (int k = 0; k < equation->count; k++) {
        const SxTerm term = sx_graph_term(self->system->graph, equation->factors[k].node);
        if (term.op == SX_OP_VARIABLE && term.index == variable)
            return SX_AXIS_FACTOR;
    }
    /* The stepper lifts such a variable off its axis to find x'/x, which it cannot do to a history. */
    return sx_flow_can(self, SX_ABILITY_POINT_STATE) ? SX_AXIS_CANCELS : SX_AXIS_OPEN;
}

static double measure_time_scale(const SxFlow *self, SxScalar *field)
{
    double speeds[SPEED_SAMPLES];
    size_t count = 0;
    for (int k = 0; k < SPEED_SAMPLES; k++) {
        double point[SX_MAX_VARIABLES], rates[SX_MAX_VARIABLES], speed = 0;
        sx_box_sample(&self->region, self->dimension, k, point);
        sx_scalar_run(field, k, point, rates);
        for (int i = 0; i < self->dimension; i++)
            speed = fmax(speed, fabs(rates[i]) / self->scale[i]);
        if (speed > SLOWEST_SPEED && speed < FASTEST_SPEED)
            speeds[count++] = speed;
    }
    return count ? 1 / gsl_stats_median(speeds, 1, count) : 1;
}

static bool is_singular_when_extinct(const SxFlow *self, SxScalar *field)
{
    double point[SX_MAX_VARIABLES], rates[SX_MAX_VARIABLES];
    int populations = 0;
    sx_box_sample(&self->region, self->dimension, 1, point);
    for (int i = 0; i < self->dimension; i++)
        if (self->axes[i] != SX_AXIS_OPEN) {
            point[i] = 0;
            populations++;
        }
    sx_scalar_run(field, 0, point, rates);
    return populations > 1 && !sx_all_finite(rates, self->dimension);
}

void sx_flow_drop_lags(SxFlow *self)
{
    if (!self->kind->without_lags)
        return;
    self->kind = self->kind->without_lags;
    self->rates = self->system->field;
    self->switches = self->system->field_switches;
    self->memory = 0;
}

SxScalar *sx_flow_scalar(const SxFlow *self, const SxTape *tape)
{
    SxScalar *evaluator = sx_scalar_new(tape, self->parameters);
    evaluator->origin = self->origin;
    return evaluator;
}

SxEnclosure *sx_flow_enclosure(const SxFlow *self, const SxTape *tape)
{
    SxEnclosure *evaluator = sx_enclosure_new(tape, self->parameters);
    evaluator->origin = self->origin;
    return evaluator;
}

void sx_flow_init(SxFlow *self, const SxSystem *system, const double *parameters, const SxBox *region)
{
    *self = (SxFlow){
        .system = system, .parameters = parameters, .dimension = system->dimension, .region = *region, .threads = 1};
    self->columns = system->columns;
    self->origin = system->model->start_time;
    for (int i = 0; i < self->columns; i++)
        self->scale[i] = sx_range_span(region->of[sx_model_source(system->model, i)]);
    sx_model_lags(system->model, parameters, self->lags, NULL);
    for (int k = 0; k < system->model->delay_count; k++)
        self->memory = fmax(self->memory, self->lags[k]);
    self->kind = system->kind;
    self->rates = system->rates;
    self->switches = system->switches;
    if (self->memory == 0)
        sx_flow_drop_lags(self);
    if (sx_flow_can(self, SX_ABILITY_PERIOD_MAP))
        self->period = self->kind->without_period ? sx_model_period(system->model, parameters) : 1;
    if (self->period == 0 && self->kind->without_period)
        self->kind = self->kind->without_period;
    for (int i = 0; i < self->columns; i++) {
        self->turns[i] = system->model->variables[sx_model_source(system->model, i)].turn;
        self->has_angles |= self->turns[i] > 0;
    }
    g_autoptr(SxScalar) field = sx_flow_scalar(self, system->field);
    self->time_scale = sx_flow_can(self, SX_ABILITY_CONTINUOUS) ? measure_time_scale(self, field) : 1;
    g_autoptr(SxScalar) rates = sx_flow_scalar(self, self->rates);
    for (int i = 0; i < self->dimension; i++)
        self->axes[i] =
            vanishes_on_axis(rates, i) && keeps_to_side(self, i) ? classify_axis(self, field, i) : SX_AXIS_OPEN;
    self->singular_when_extinct = is_singular_when_extinct(self, field);
}

int sx_flow_budget(const SxFlow *self, int steps)
{
    const double size = self->system->field->body_count + OPERATIONS_PER_VARIABLE * self->dimension;
    return (int)fmax(steps * fmin(1, LARGE_TAPE / size), fmin(steps, LEAST_BUDGET));
}

void sx_flow_wrap(const SxFlow *self, double *state)
{
    for (int i = 0; i < self->dimension && self->has_angles; i++)
        if (self->turns[i] > 0)
            state[i] -=
                self->turns[i] * floor((state[i] - self->system->model->variables[i].range.low) / self->turns[i]);
}

double sx_flow_extent(const SxFlow *self, const double *min, const double *max)
{
    double extent = 0;
    for (int i = 0; i < self->dimension; i++)
        extent = fmax(extent, fabs(max[i] - min[i]) / self->scale[i]);
    return extent;
}

double sx_flow_distance(const SxFlow *self, const double *a, const double *b)
{
    double distance = 0;
    for (int i = 0; i < self->dimension; i++) {
        const double part = fabs(sx_flow_difference(self, i, a[i], b[i])) / self->scale[i];
        distance = MAX(distance, part);
    }
    return distance;
}

static double distance_beyond(const SxFlow *self, int variable, double value)
{
    const SxRange range = self->region.of[variable];
    if (self->turns[variable] > 0)
        return 0;
    return MAX(0, MAX(range.low - value, value - range.high));
}

double sx_flow_gap(const SxFlow *self, const double *a, const double *b)
{
    double gap = 0;
    for (int i = 0; i < self->dimension; i++) {
        const double part =
            fabs(sx_flow_difference(self, i, a[i], b[i])) / (self->scale[i] + distance_beyond(self, i, a[i]));
        gap = MAX(gap, part);
    }
    return gap;
}

void sx_flow_widen(SxFlow *self, const double *point)
{
    for (int i = 0; i < self->dimension; i++) {
        SxRange *range = &self->region.of[i];
        if (distance_beyond(self, i, point[i]) > self->scale[i])
            *range = (SxRange){fmin(range->low, point[i]), fmax(range->high, point[i]), false};
    }
    for (int i = 0; i < self->columns; i++)
        self->scale[i] = sx_range_span(self->region.of[sx_model_source(self->system->model, i)]);
}

double sx_flow_outside(const SxFlow *self, const double *point)
{
    double distance = 0;
    for (int i = 0; i < self->dimension; i++) {
        const double part = distance_beyond(self, i, point[i]) / self->scale[i];
        distance = MAX(distance, part);
    }
    return distance;
}
