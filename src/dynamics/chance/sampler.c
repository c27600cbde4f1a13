#include "dynamics/chance/sampler-private.h"
#include "numerics/vector.h"

#include <glib/gi18n.h>
#include <math.h>

/* A run has at least so many steps, and so many in a period of forcing. A briefer smooth pulse may be missed. */
enum { FEWEST_STEPS = 256, STEPS_IN_PERIOD = 24 };

/* The stretch in which a run has to stop is made so many times shorter, since both its parts use the same numbers. */
enum { SHORTER_AT_STOP = 64 };

/* No step is below this share of the run. Faster changes than that are followed inexactly. */
#define SHORTEST_STEP 1e-9

#define TOLERANCE 1e-6

/* A run ends beyond this size, as any orbit does. */
#define LARGEST_STATE 1e150

bool sx_chance_check(SxChance self, const SxModel *model, const double *start, GError **error)
{
    for (int i = 0; i < model->variable_count && self.individuals > 0; i++)
        if (!(start[i] >= 0) || model->variables[i].turn > 0)
            return sx_fail(error, _("“%s” is negative or an angle, so it cannot be a number of individuals"),
                           model->variables[i].name);
    return true;
}

SxSampler *sx_sampler_new(const SxFlow *flow, const SxReactions *reactions, SxChance chance)
{
    const SxModel *model = flow->system->model;
    SxSampler *self = g_new(SxSampler, 1);
    *self = (SxSampler){flow, reactions, chance};
    for (int k = 0; k < model->rule_count; k++)
        self->effects[k] = sx_flow_scalar(flow, flow->system->effects[k]);
    if (chance.individuals > 0 && sx_flow_can(flow, SX_ABILITY_CONTINUOUS)) {
        self->brownian = sx_brownian_new(model->rule_count + (int)reactions->list->len);
        self->census = sx_census_new(self);
        return self;
    }
    self->brownian = sx_brownian_new(model->rule_count + (chance.individuals > 0 ? flow->dimension : 0));
    self->stepper = sx_stepper_new(flow, TOLERANCE);
    self->linear = sx_flow_scalar(flow, flow->system->linear);
    self->linear_values = g_new0(double, (size_t)flow->system->linear->output_count);
    return self;
}

void sx_sampler_free(SxSampler *self)
{
    for (int k = 0; k < SX_MAX_RULES; k++)
        g_free(self->effects[k]);
    g_clear_pointer(&self->census, sx_census_free);
    g_clear_pointer(&self->stepper, sx_stepper_free);
    sx_brownian_free(self->brownian);
    g_free(self->linear);
    g_free(self->linear_values);
    g_free(self);
}

void sx_sampler_shorten(SxSampler *self, double step, double stop)
{
    step = fmax(fmin(step, self->longest_step), SHORTEST_STEP * self->duration);
    while (sx_brownian_end(self->brownian) <= self->time)
        sx_brownian_next(self->brownian);
    for (;;) {
        const double longest =
            stop < sx_brownian_end(self->brownian) && stop < self->duration ? step / SHORTER_AT_STOP : step;
        if (sx_brownian_length(self->brownian) <= longest || !sx_brownian_halve(self->brownian))
            return;
        if (sx_brownian_end(self->brownian) <= self->time)
            sx_brownian_next(self->brownian);
    }
}

/* The next generation is a Poisson number, except in a variable that only remembers another. */
static SxStopReason step_map(SxSampler *self)
{
    const SxModel *model = self->flow->system->model;
    const int n = model->variable_count;
    sx_sampler_shorten(self, 1, INFINITY);
    sx_stepper_start_at(self->stepper, self->state, self->time);
    const SxStopReason reason = sx_stepper_step(self->stepper, self->duration);
    if (reason != SX_STOP_NONE) {
        self->culprit = sx_stepper_stop(self->stepper, reason).variable;
        return reason;
    }
    const double *normals = sx_brownian_normals(self->brownian), individuals = self->chance.individuals;
    double next[SX_MAX_VARIABLES], factors[SX_MAX_VARIABLES];
    sx_copy(next, sx_stepper_now(self->stepper)->state, n);
    for (int k = 0; k < model->rule_count; k++) {
        sx_scalar_run(self->effects[k], self->time, self->state, factors);
        for (int i = 0; i < n; i++)
            next[i] += factors[i] * normals[k];
    }
    for (int i = 0; i < n && individuals > 0; i++)
        if (sx_graph_term(model->graph, model->variables[i].rate).op != SX_OP_VARIABLE)
            next[i] = sx_poisson_quantile(individuals * next[i], normals[model->rule_count + i]) / individuals;
    sx_copy(self->state, next, n);
    self->time++;
    self->row(self->time, self->state, self->data);
    return SX_STOP_NONE;
}

static SxStopReason step(SxSampler *self)
{
    for (int i = 0; i < self->flow->dimension; i++)
        if (!(fabs(self->state[i]) < LARGEST_STATE)) {
            self->culprit = i;
            return isnan(self->state[i]) ? SX_STOP_DOMAIN : SX_STOP_OVERFLOW;
        }
    if (self->time >= self->duration)
        return SX_STOP_TIME;
    if (self->budget-- <= 0 || self->time >= SX_BROWNIAN_SPAN)
        return SX_STOP_BUDGET;
    if (self->budget % FEWEST_STEPS == 0 && sx_flow_cancelled(self->flow))
        return SX_STOP_CANCELLED;
    if (self->census)
        return sx_census_step(self);
    return sx_flow_can(self->flow, SX_ABILITY_CONTINUOUS) ? sx_sampler_step_with_noise(self) : step_map(self);
}

SxStop sx_sampler_run(SxSampler *self, int run, const double *start, double duration, int budget, SxRowFunction *row,
                      void *data)
{
    const SxFlow *flow = self->flow;
    const double individuals = self->chance.individuals;
    self->time = 0;
    self->duration = duration;
    self->longest_step =
        fmin(duration / FEWEST_STEPS, flow->period > 0 ? flow->period / STEPS_IN_PERIOD : (double)INFINITY);
    if (!sx_flow_can(flow, SX_ABILITY_CONTINUOUS))
        self->longest_step = 1;
    self->budget = budget;
    self->culprit = 0;
    self->row = row;
    self->data = data;
    sx_brownian_start(self->brownian, self->chance.seed, (guint64)run);
    /* A population that is there at all has at least one member. */
    for (int i = 0; i < flow->dimension; i++)
        self->state[i] =
            individuals > 0 && start[i] > 0 ? fmax(round(start[i] * individuals), 1) / individuals : start[i];
    if (self->census) {
        sx_census_start(self);
    } else {
        sx_stepper_start(self->stepper, self->state, 1);
        sx_copy(self->state, sx_stepper_now(self->stepper)->state, flow->columns);
    }
    row(0, self->state, data);
    SxStopReason reason = SX_STOP_NONE;
    while (reason == SX_STOP_NONE)
        reason = step(self);
    return (SxStop){reason, flow->origin + self->time, self->culprit};
}
