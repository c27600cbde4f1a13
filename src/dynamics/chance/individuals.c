/*
 * Births and deaths. Reactions of a scarce population come one at a time, by Anderson's next reaction method (2007).
 * The others leap, by the trapezoidal rule of Hu, Li and Min (2011), which is of second order in means and covariances.
 */
#include "dynamics/chance/sampler-private.h"
#include "dynamics/switches/clock.h"
#include "numerics/vector.h"

#include <math.h>

/* A population of fewer is scarce, unless one of its reactions comes more than MOST_SINGLY times in a step. */
enum { FEW = 20, MOST_SINGLY = 50 };

/* In a step, the births and deaths of a population together come to at most this share of it, or of FEW. */
#define TURNOVER 0.25

/* A delay is at least so many steps long. */
enum { STEPS_IN_DELAY = 8 };

/* Of an interval: an event that is timed this much later is due. */
#define DUE 1e-9

struct SxCensus {
    int count; /* of reactions */
    SxScalar *rates, *conditions, *history;
    SxTape *condition_tape;
    SxClock *clock;
    SxPath *past; /* with delays */
    double heads[SX_MAX_VARIABLES];
    double triggers[SX_MAX_RULES]; /* whether a condition held, or how many intervals had passed */
    double shortest_lag;
    guint64 draws;                        /* numbers taken for rounding */
    double *propensities, *first, *waits; /* for each reaction; the first two are signed */
    int *firings;
    bool *is_single;
};

SxCensus *sx_census_new(const SxSampler *sampler)
{
    const SxFlow *flow = sampler->flow;
    const SxModel *model = flow->system->model;
    const size_t count = sampler->reactions->list->len;
    SxCensus *self = g_new0(SxCensus, 1);
    self->count = (int)count;
    self->rates = count ? sx_flow_scalar(flow, sampler->reactions->rates) : NULL;
    self->propensities = g_new0(double, 3 * count + 1);
    self->first = self->propensities + count;
    self->waits = self->first + count;
    self->firings = g_new0(int, count + 1);
    self->is_single = g_new0(bool, count + 1);
    if (sx_model_has_events(model)) {
        SxNode causes[SX_MAX_RULES] = {0};
        for (int k = 0; k < model->rule_count; k++)
            causes[k] = model->rules[k].kind == SX_RULE_NOISE ? model->variables[0].rate : model->rules[k].cause;
        self->condition_tape = sx_tape_compile(model->graph, flow->columns, causes, model->rule_count);
        self->conditions = sx_flow_scalar(flow, self->condition_tape);
    }
    if (flow->switches && flow->switches->ticks)
        self->clock = sx_clock_new(flow, flow->switches->ticks);
    if (flow->memory > 0)
        self->history = sx_flow_scalar(flow, flow->system->history);
    self->past = sx_path_new(flow->dimension);
    self->shortest_lag = INFINITY;
    for (int k = 0; k < model->delay_count; k++)
        self->shortest_lag = flow->lags[k] > 0 ? fmin(self->shortest_lag, flow->lags[k]) : self->shortest_lag;
    return self;
}

void sx_census_free(SxCensus *self)
{
    g_free(self->rates);
    g_free(self->conditions);
    g_free(self->history);
    g_clear_pointer(&self->condition_tape, sx_tape_free);
    g_clear_pointer(&self->clock, sx_clock_free);
    sx_path_free(self->past);
    g_free(self->propensities);
    g_free(self->firings);
    g_free(self->is_single);
    g_free(self);
}

/* From the head counts, with the delayed values at a time. */
static void set_state(SxSampler *sampler, double time)
{
    const SxCensus *self = sampler->census;
    const SxFlow *flow = sampler->flow;
    for (int i = 0; i < flow->dimension; i++)
        sampler->state[i] = self->heads[i] / sampler->chance.individuals;
    for (int j = flow->dimension; j < flow->columns; j++) {
        const double lag = flow->lags[j - flow->dimension];
        double then[SX_MAX_VARIABLES];
        if (lag == 0)
            sx_copy(then, sampler->state, flow->dimension);
        else if (time < lag)
            sx_scalar_run(self->history, time - lag, sx_path_state(self->past, 0), then);
        else
            sx_path_state_at(self->past, time - lag, then);
        sampler->state[j] = then[sx_model_source(flow->system->model, j)];
    }
}

/* Nobody dies who is not there, and a population whose zero is invariant does not come back. */
static bool is_blocked(const SxSampler *sampler, const SxReaction *reaction, double rate)
{
    for (int k = 0; k < reaction->count; k++) {
        const int i = reaction->variables[k];
        if (sampler->census->heads[i] == 0 &&
            (!(reaction->changes[k] * rate > 0) || sampler->flow->axes[i] != SX_AXIS_OPEN))
            return true;
    }
    return false;
}

/* False if a rate is undefined. */
static bool find_propensities(SxSampler *sampler, double time)
{
    SxCensus *self = sampler->census;
    set_state(sampler, time);
    if (self->rates)
        sx_scalar_run(self->rates, time, sampler->state, self->propensities);
    for (int k = 0; k < self->count; k++) {
        const SxReaction *reaction = sx_reaction_at(sampler->reactions, (guint)k);
        double *propensity = &self->propensities[k];
        *propensity = is_blocked(sampler, reaction, *propensity) ? 0 : *propensity * sampler->chance.individuals;
        if (!isfinite(*propensity)) {
            sampler->culprit = reaction->variables[0];
            return false;
        }
    }
    return true;
}

static void fire(SxSampler *sampler, int index, double times, double propensity)
{
    const SxReaction *reaction = sx_reaction_at(sampler->reactions, (guint)index);
    double *heads = sampler->census->heads;
    const int sign = sx_sign(propensity);
    for (int k = 0; k < reaction->count; k++)
        if (sign * reaction->changes[k] < 0)
            times = MIN(times, heads[reaction->variables[k]]);
    for (int k = 0; k < reaction->count; k++)
        heads[reaction->variables[k]] += sign * reaction->changes[k] * times;
}

/* Rounds up or down at random, which keeps the mean. */
static void set_heads(SxSampler *sampler, const double *state)
{
    SxCensus *self = sampler->census;
    for (int i = 0; i < sampler->flow->dimension; i++)
        if (state[i] != sampler->state[i]) {
            const double heads = floor(state[i] * sampler->chance.individuals +
                                       sx_brownian_uniform(sampler->brownian, ~self->draws++ >> 1));
            self->heads[i] = heads < 0 ? 0 : heads;
        }
}

static void read_triggers(SxSampler *sampler, double time, double *triggers)
{
    const SxModel *model = sampler->flow->system->model;
    sx_scalar_run(sampler->census->conditions, time, sampler->state, triggers);
    for (int k = 0; k < model->rule_count; k++)
        if (model->rules[k].kind != SX_RULE_WHEN)
            triggers[k] =
                model->rules[k].kind == SX_RULE_EVERY ? floor((sampler->flow->origin + time) / triggers[k] + DUE) : 0;
}

/* Gives the state as a row, and if the model's events are due, the state after them too. */
static void report(SxSampler *sampler, double time)
{
    SxCensus *self = sampler->census;
    const SxFlow *flow = sampler->flow;
    set_state(sampler, time);
    sampler->row(time, sampler->state, sampler->data);
    if (!self->conditions)
        return;
    double triggers[SX_MAX_RULES] = {0}, after[SX_MAX_VARIABLES];
    read_triggers(sampler, time, triggers);
    for (int k = 0; k < flow->system->model->rule_count; k++) {
        if (!(triggers[k] > self->triggers[k]))
            continue;
        sx_scalar_run(sampler->effects[k], time, sampler->state, after);
        set_heads(sampler, after);
        set_state(sampler, time);
        sampler->row(time, sampler->state, sampler->data);
    }
    read_triggers(sampler, time, self->triggers);
}

void sx_census_start(SxSampler *sampler)
{
    SxCensus *self = sampler->census;
    for (int i = 0; i < sampler->flow->dimension; i++)
        self->heads[i] = round(sampler->state[i] * sampler->chance.individuals);
    self->past->count = 0;
    sx_path_add(self->past, 0, sampler->state);
    set_state(sampler, 0);
    if (self->conditions)
        read_triggers(sampler, 0, self->triggers);
    if (self->clock)
        sx_clock_set(self->clock, 0, 1, NULL);
}

static double longest_step(const SxSampler *sampler)
{
    const SxCensus *self = sampler->census;
    double turnovers[SX_MAX_VARIABLES], step = self->shortest_lag / STEPS_IN_DELAY;
    sx_fill(turnovers, 0, sampler->flow->dimension);
    for (int k = 0; k < self->count; k++) {
        const SxReaction *reaction = sx_reaction_at(sampler->reactions, (guint)k);
        for (int j = 0; j < reaction->count; j++)
            turnovers[reaction->variables[j]] += fabs(self->propensities[k]);
    }
    for (int i = 0; i < sampler->flow->dimension; i++)
        step = MIN(step, TURNOVER * MAX(self->heads[i], FEW) / turnovers[i]);
    return step;
}

/* Returns whether any reaction comes singly. */
static bool choose_singles(const SxSampler *sampler, double length)
{
    const SxCensus *self = sampler->census;
    bool any = false;
    for (int k = 0; k < self->count; k++) {
        const SxReaction *reaction = sx_reaction_at(sampler->reactions, (guint)k);
        self->is_single[k] = false;
        for (int j = 0; j < reaction->count; j++)
            self->is_single[k] |=
                self->heads[reaction->variables[j]] < FEW && fabs(self->propensities[k]) * length < MOST_SINGLY;
        any |= self->is_single[k];
    }
    return any;
}

/* Their rates are taken at one time. The first wait of each has the quantile that a leap would have. */
static bool fire_singly(SxSampler *sampler, double from, double to, double time_of_rates)
{
    SxCensus *self = sampler->census;
    const double *normals = sx_brownian_normals(sampler->brownian) + sampler->flow->system->model->rule_count;
    for (int k = 0; k < self->count; k++) {
        self->waits[k] = NAN;
        self->firings[k] = 0;
    }
    for (double time = from; sampler->budget > 0; sampler->budget--) {
        int next = -1;
        double soonest = to - time;
        for (int k = 0; k < self->count; k++) {
            const double rate = self->is_single[k] ? fabs(self->propensities[k]) : 0;
            if (rate > 0 && isnan(self->waits[k]))
                self->waits[k] = sx_exponential_quantile(normals[k]);
            if (self->waits[k] < soonest * rate) {
                soonest = self->waits[k] / rate;
                next = k;
            }
        }
        if (next < 0)
            break;
        for (int k = 0; k < self->count; k++)
            self->waits[k] -= soonest * fabs(self->propensities[k]);
        time += soonest;
        self->waits[next] =
            -log(sx_brownian_uniform(sampler->brownian, (guint64)(self->firings[next]++ * self->count + next)));
        fire(sampler, next, 1, self->propensities[next]);
        report(sampler, time);
        if (!find_propensities(sampler, time_of_rates))
            return false;
    }
    return true;
}

/*
 * The first half leaps by the rates at the start, and the second by what makes up for that: twice the rates at the
 * middle, less those at the start.
 */
static bool take_half(SxSampler *sampler, double from, double to, bool is_second, bool has_singles)
{
    SxCensus *self = sampler->census;
    const double *normals = sx_brownian_normals(sampler->brownian) + sampler->flow->system->model->rule_count;
    if (is_second && !find_propensities(sampler, from))
        return false;
    for (int k = 0; k < self->count; k++) {
        const double own = self->propensities[k], leaping = is_second ? 2 * own - self->first[k] : own;
        self->first[k] = leaping * own > 0 ? leaping : 0;
    }
    if (has_singles && !fire_singly(sampler, from, to, from))
        return false;
    for (int k = 0; k < self->count; k++)
        if (!self->is_single[k])
            fire(sampler, k, sx_poisson_quantile(fabs(self->first[k]) * (to - from), normals[k]), self->first[k]);
    return true;
}

SxStopReason sx_census_step(SxSampler *sampler)
{
    SxCensus *self = sampler->census;
    const SxFlow *flow = sampler->flow;
    const double start = sampler->time;
    if (!find_propensities(sampler, start))
        return SX_STOP_DOMAIN;
    const double tick = self->clock
                            ? sx_clock_next_tick(self->clock, fmin(start + sampler->longest_step, sampler->duration))
                            : (double)INFINITY;
    sx_sampler_shorten(sampler, longest_step(sampler), tick);
    const double end = fmin(fmin(sx_brownian_end(sampler->brownian), tick), sampler->duration),
                 middle = 0.5 * (start + end);
    self->draws = 0;
    if (sx_model_has_rule(flow->system->model, SX_RULE_NOISE)) {
        double kicked[SX_MAX_VARIABLES];
        sx_copy(kicked, sampler->state, flow->columns);
        sx_sampler_kick(sampler, start, end - start, kicked);
        set_heads(sampler, kicked);
        if (!find_propensities(sampler, start))
            return SX_STOP_DOMAIN;
    }

    const bool has_singles = choose_singles(sampler, end - start), is_halved = sx_brownian_halve(sampler->brownian);
    if (!take_half(sampler, start, middle, false, has_singles))
        return SX_STOP_DOMAIN;
    if (is_halved)
        sx_brownian_next(sampler->brownian);
    if (!take_half(sampler, middle, end, true, has_singles))
        return SX_STOP_DOMAIN;
    sampler->time = end;
    if (end == tick)
        sx_clock_set(self->clock, end, 1, NULL);
    report(sampler, end);
    if (flow->memory > 0)
        sx_path_add(self->past, end, sampler->state);
    return SX_STOP_NONE;
}
