#include "dynamics/period.h"

#include "expression/scalar.h"

#include <math.h>

/* Two periods have a common one if it is at most so many of the longer, to within this share. Others never repeat. */
enum { MOST_MULTIPLES = 12 };
#define SAME_PERIOD 1e-9

/* A drift with time that cancels to this share of its terms is none, as in t - floor(t). */
#define CANCELLED 1e-12

/*
 * Rates are compared at so many states and times, spread over as many periods, and agree to this share. A difference
 * that lasts for only a small part of the period may be missed.
 */
enum { SAMPLES = 48 };
#define SAME_RATE 1e-8

/* A period from the formulas may hold up to so many true ones, as that of sin(t)^2 holds two. */
enum { MOST_PARTS = 4 };

static GArray *list_formulas(const SxModel *model)
{
    GArray *nodes = g_array_new(FALSE, FALSE, sizeof(SxNode));
    for (int i = 0; i < model->variable_count; i++)
        g_array_append_val(nodes, model->variables[i].rate);
    for (int k = 0; k < model->rule_count; k++) {
        const SxRule *rule = &model->rules[k];
        if (rule->kind == SX_RULE_WHEN)
            g_array_append_val(nodes, rule->cause);
        for (guint j = 0; j < rule->effects->len && rule->kind != SX_RULE_NOISE; j++)
            g_array_append_val(nodes, g_array_index(rule->effects, SxEffect, j).value);
    }
    return nodes;
}

bool sx_model_uses_time(const SxModel *model)
{
    g_autoptr(GArray) formulas = list_formulas(model);
    for (guint k = 0; k < formulas->len; k++)
        if (sx_graph_term(model->graph, g_array_index(formulas, SxNode, k)).uses & SX_USES_TIME)
            return true;
    return sx_model_has_rule(model, SX_RULE_EVERY);
}

/* 0 stands for no period yet, and NaN for none ever. */
static double common_period(double a, double b)
{
    if (a == 0)
        return b;
    const double longer = a > b ? a : b, shorter = a > b ? b : a;
    for (int multiple = 1; multiple <= MOST_MULTIPLES; multiple++)
        if (fabs(remainder(multiple * longer, shorter)) < SAME_PERIOD * shorter)
            return multiple * longer;
    return NAN;
}

typedef struct {
    const SxGraph *graph;
    const double *parameters;
    double *drifts; /* each node is something periodic plus its drift times t; NaN if it is not */
    double period;
} Drifts;

static double factor_of(const Drifts *self, SxNode node)
{
    return sx_graph_term(self->graph, node).uses & SX_USES_STATE ? (double)NAN
                                                                 : sx_graph_value(self->graph, node, self->parameters);
}

static double sum_of(double a, double b)
{
    return fabs(a + b) <= CANCELLED * fabs(a) ? 0 : a + b;
}

static double drift_of(Drifts *self, SxTerm term)
{
    double own[3] = {0, 0, 0};
    for (int k = 0; k < sx_op_arity(term.op); k++)
        own[k] = self->drifts[term.operands[k]];
    if (own[0] == 0 && own[1] == 0 && own[2] == 0)
        return term.op == SX_OP_TIME ? 1 : 0;
    switch (term.op) {
    case SX_OP_NEG: return -own[0];
    case SX_OP_ADD: return sum_of(own[0], own[1]);
    case SX_OP_SUB: return sum_of(own[0], -own[1]);
    case SX_OP_MUL:
        return own[0] != 0 ? own[0] * factor_of(self, term.operands[1]) : own[1] * factor_of(self, term.operands[0]);
    case SX_OP_DIV: return own[0] / factor_of(self, term.operands[1]);
    case SX_OP_FLOOR: self->period = common_period(self->period, 1 / fabs(own[0])); return own[0];
    case SX_OP_SIN:
    case SX_OP_COS:
    case SX_OP_TAN: self->period = common_period(self->period, 2 * G_PI / fabs(own[0])); return 0;
    default: return NAN;
    }
}

static double read_period(const SxModel *model, const double *parameters, const GArray *formulas)
{
    g_autoptr(GArray) nodes = sx_graph_reach(model->graph, &g_array_index(formulas, SxNode, 0), (int)formulas->len);
    g_autofree double *drifts = g_new0(double, (size_t)sx_graph_size(model->graph));
    Drifts self = {model->graph, parameters, drifts, 0};
    for (guint k = 0; k < nodes->len; k++)
        drifts[g_array_index(nodes, SxNode, k)] =
            drift_of(&self, sx_graph_term(model->graph, g_array_index(nodes, SxNode, k)));
    for (guint k = 0; k < formulas->len; k++)
        if (drifts[g_array_index(formulas, SxNode, k)] != 0)
            return NAN;
    return self.period;
}

static bool repeats_after(const SxModel *model, SxScalar *formulas, double period)
{
    const int count = formulas->tape->output_count;
    g_autofree double *here = g_new(double, 2 * (size_t)count);
    double *later = here + count;
    for (int k = 0; k < SAMPLES; k++) {
        double state[SX_MAX_VARIABLES];
        for (int i = 0; i < model->variable_count; i++)
            state[i] = sx_range_at(model->variables[i].range, fmod((k + 1) * sqrt(i + G_PI), 1));
        const double time = model->start_time + period * (k + (k + G_LN2) / SAMPLES);
        sx_scalar_run(formulas, time, state, here);
        sx_scalar_run(formulas, time + period, state, later);
        for (int j = 0; j < count; j++)
            if (fabs(later[j] - here[j]) > SAME_RATE * fabs(here[j]))
                return false;
    }
    return true;
}

/* Any jump or corner but that of an absolute value, as in |sin t|. */
static bool may_have_pulses(const SxGraph *graph, const GArray *formulas)
{
    g_autoptr(GArray) nodes = sx_graph_reach(graph, &g_array_index(formulas, SxNode, 0), (int)formulas->len);
    for (guint k = 0; k < nodes->len; k++) {
        const SxTerm term = sx_graph_term(graph, g_array_index(nodes, SxNode, k));
        if ((term.uses & SX_USES_STATE) && term.op != SX_OP_ABS && sx_op_is_switch(term.op))
            return true;
    }
    return false;
}

/* Sampling cannot be trusted to see a brief pulse. And a term that is switched off repeats after any time. */
static double shorten(const SxModel *model, SxScalar *evaluator, const GArray *formulas, double period)
{
    if (may_have_pulses(model->graph, formulas))
        return period;
    for (int parts = MOST_PARTS; parts > 1; parts--)
        if (repeats_after(model, evaluator, period / parts))
            return repeats_after(model, evaluator, period / G_PI) ? period : period / parts;
    return period;
}

double sx_model_period(const SxModel *model, const double *parameters)
{
    g_autoptr(GArray) formulas = list_formulas(model);
    g_autoptr(SxTape) tape = sx_tape_compile(model->graph, model->variable_count + model->delay_count,
                                             &g_array_index(formulas, SxNode, 0), (int)formulas->len);
    g_autoptr(SxScalar) evaluator = sx_scalar_new(tape, parameters);
    double period = model->period == SX_NO_NODE ? 0 : sx_graph_value(model->graph, model->period, parameters);
    if (!(period > 0 && repeats_after(model, evaluator, period))) {
        period = read_period(model, parameters, formulas);
        period = period > 0 ? shorten(model, evaluator, formulas, period) : period;
    }
    for (int k = 0; k < model->rule_count; k++)
        if (model->rules[k].kind == SX_RULE_EVERY)
            period = common_period(period, sx_graph_value(model->graph, model->rules[k].cause, parameters));
    return period > 0 && isfinite(period) ? period : 0;
}
