#include "dynamics/system.h"

#include "expression/derivative.h"
#include "language/references.h"

#include <gsl/gsl_errno.h>
#include <pthread.h>

/* Derivatives multiply a model's size by its number of variables. */
enum { MAX_GRAPH_SIZE = 4 * SX_MAX_EXPANSION };

SxNode *sx_with_gradients(SxGraph *graph, int dimension, const SxNode *nodes, int count)
{
    g_autofree SxNode *rows = g_new(SxNode, (size_t)count * (size_t)(dimension + 1)),
                      *column = g_new(SxNode, (size_t)count);
    for (int i = 0; i < count; i++)
        rows[i * (dimension + 1)] = nodes[i];
    for (int j = 0; j < dimension; j++) {
        if (sx_graph_size(graph) > MAX_GRAPH_SIZE)
            return NULL;
        sx_derive(graph, nodes, count, sx_graph_leaf(graph, SX_OP_VARIABLE, j), column);
        for (int i = 0; i < count; i++)
            rows[i * (dimension + 1) + 1 + j] = column[i];
    }
    return g_steal_pointer(&rows);
}

static SxZeroSet compile_zero_set(const SxSystem *self, const SxNode *row)
{
    const int n = self->dimension;
    return (SxZeroSet){row[0], sx_tape_compile(self->graph, n, row, 1), sx_tape_compile(self->graph, n, row, n + 1)};
}

void sx_hold_histories(const SxModel *model, SxGraph *graph, SxNode *nodes, int count)
{
    SxNode delayed[SX_MAX_VARIABLES], present[SX_MAX_VARIABLES];
    for (int k = 0; k < model->delay_count; k++) {
        delayed[k] = sx_graph_leaf(graph, SX_OP_VARIABLE, model->variable_count + k);
        present[k] = sx_graph_leaf(graph, SX_OP_VARIABLE, model->delays[k].variable);
    }
    if (model->delay_count)
        sx_graph_substitute(graph, nodes, count, delayed, present, model->delay_count);
}

/* What changes at an event: its condition, or the number of intervals that have passed. Noise has none. */
static SxNode trigger_of(SxGraph *graph, const SxRule *rule)
{
    if (rule->kind != SX_RULE_EVERY)
        return rule->kind == SX_RULE_WHEN ? rule->cause : sx_graph_constant(graph, 0);
    return sx_graph_unary(graph, SX_OP_FLOOR,
                          sx_graph_binary(graph, SX_OP_DIV, sx_graph_leaf(graph, SX_OP_TIME, 0), rule->cause));
}

SxSwitches *sx_system_compile_switches(const SxSystem *self, int columns, const SxNode *rates)
{
    const int n = self->dimension, count = sx_model_has_events(self->model) ? self->model->rule_count : 0;
    SxNode formulas[SX_MAX_VARIABLES + SX_MAX_RULES] = {0};
    memcpy(formulas, rates, (size_t)n * sizeof *rates);
    for (int k = 0; k < count; k++)
        formulas[n + k] = trigger_of(self->graph, &self->model->rules[k]);
    if (columns == n)
        sx_hold_histories(self->model, self->graph, formulas + n, count);
    return sx_switches_new(self->graph, n, columns, formulas, count);
}

static SxTape *compile_effects(const SxSystem *self, const SxRule *rule)
{
    SxNode values[SX_MAX_VARIABLES] = {0};
    for (int i = 0; i < self->dimension; i++)
        values[i] = rule->kind == SX_RULE_NOISE ? sx_graph_constant(self->graph, 0)
                                                : sx_graph_leaf(self->graph, SX_OP_VARIABLE, i);
    for (guint k = 0; k < rule->effects->len; k++)
        values[g_array_index(rule->effects, SxEffect, k).variable] = g_array_index(rule->effects, SxEffect, k).value;
    return sx_tape_compile(self->graph, self->columns, values, self->dimension);
}

static bool compile(SxSystem *self)
{
    const int n = self->dimension;
    SxNode nodes[SX_MAX_VARIABLES * (SX_MAX_FACTORS + 1)] = {0};
    int count = n;
    for (int i = 0; i < n; i++)
        nodes[i] = self->model->variables[i].rate;
    if (self->kind->compile && !self->kind->compile(self, nodes))
        return false;
    for (int i = 0; i < n; i++) {
        const SxFactors factors = sx_factor(self->graph, nodes[i]);
        memcpy(nodes + count, factors.nodes, (size_t)factors.count * sizeof *nodes);
        self->equations[i].count = factors.count;
        count += factors.count;
        if (sx_graph_term(self->graph, nodes[i]).uses & SX_USES_SWITCH)
            self->smooth = false;
    }
    g_autofree SxNode *rows = sx_with_gradients(self->graph, n, nodes, count);
    if (!rows)
        return false;
    g_autofree SxNode *linear = g_new(SxNode, (size_t)(n * (n + 1)));
    const SxNode *factor_row = rows + n * (n + 1);
    for (int i = 0; i < n; i++) {
        SxEquation *equation = &self->equations[i];
        linear[i] = nodes[i];
        memcpy(linear + n + i * n, rows + i * (n + 1) + 1, (size_t)n * sizeof *linear);
        equation->whole = compile_zero_set(self, rows + i * (n + 1));
        for (int k = 0; k < equation->count; k++, factor_row += n + 1)
            equation->factors[k] = compile_zero_set(self, factor_row);
    }
    self->jacobian = g_memdup2(linear + n, (size_t)(n * n) * sizeof *linear);
    self->field = sx_tape_compile(self->graph, n, nodes, n);
    self->linear = sx_tape_compile(self->graph, n, linear, n * (n + 1));
    if (sx_kind_can(self->kind, SX_ABILITY_CONTINUOUS))
        self->field_switches = sx_system_compile_switches(self, n, nodes);
    for (int k = 0; k < self->model->rule_count; k++)
        self->effects[k] = compile_effects(self, &self->model->rules[k]);
    if (!self->rates) {
        self->rates = self->field;
        self->switches = self->field_switches;
    }
    return true;
}

static void clear_zero_set(SxZeroSet *set)
{
    g_clear_pointer(&set->value, sx_tape_free);
    g_clear_pointer(&set->slope, sx_tape_free);
}

static void clear_system(gpointer data)
{
    SxSystem *self = data;
    for (int i = 0; i < self->dimension; i++) {
        clear_zero_set(&self->equations[i].whole);
        for (int k = 0; k < self->equations[i].count; k++)
            clear_zero_set(&self->equations[i].factors[k]);
    }
    if (self->rates != self->field)
        g_clear_pointer(&self->rates, sx_tape_free);
    if (self->switches != self->field_switches)
        g_clear_pointer(&self->switches, sx_switches_free);
    g_clear_pointer(&self->field_switches, sx_switches_free);
    g_clear_pointer(&self->field, sx_tape_free);
    g_clear_pointer(&self->linear, sx_tape_free);
    g_clear_pointer(&self->column_jacobian, sx_tape_free);
    g_clear_pointer(&self->history_ticks, sx_tape_free);
    g_clear_pointer(&self->history, sx_tape_free);
    for (int k = 0; k < SX_MAX_RULES; k++)
        g_clear_pointer(&self->effects[k], sx_tape_free);
    g_free(self->jacobian);
    sx_graph_free(self->graph);
    sx_model_free(self->model);
}

/* GSL's own handler aborts. Every use of GSL follows the making of a system. */
static void silence_gsl(void)
{
    gsl_set_error_handler_off();
}

SxSystem *sx_system_new(SxModel *model, GError **error)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, silence_gsl);
    if (!model)
        return NULL;
    g_autoptr(SxSystem) self = sx_shared_new(sizeof *self, clear_system);
    self->model = model;
    self->kind = sx_kind_of(model);
    self->graph = sx_graph_copy(model->graph);
    self->dimension = model->variable_count;
    self->columns = model->variable_count + model->delay_count;
    self->smooth = true;
    if (compile(self))
        return g_steal_pointer(&self);
    sx_fail(error, _("%s: the model is too large: its derivatives have more than %d operations"), model->title,
            MAX_GRAPH_SIZE);
    return NULL;
}

SxTape *sx_system_compile(const SxSystem *self, const char *formula, GError **error)
{
    g_autoptr(SxGraph) graph = sx_graph_copy(self->model->graph);
    SxNode node = sx_model_read_formula(self->model, formula, (SxPlace){1, 1}, graph, error);
    if (node == SX_NO_NODE)
        return NULL;
    sx_hold_histories(self->model, graph, &node, 1);
    g_autofree SxNode *row = sx_with_gradients(graph, self->dimension, &node, 1);
    if (!row) {
        sx_fail(error, _("this formula is too large"));
        return NULL;
    }
    return sx_tape_compile(graph, self->dimension, row, self->dimension + 1);
}

SxTape *sx_system_compile_along(const SxSystem *self, const char *formula)
{
    g_autoptr(SxGraph) graph = sx_graph_copy(self->model->graph);
    const SxNode node = sx_model_read_formula(self->model, formula, (SxPlace){1, 1}, graph, NULL);
    return node == SX_NO_NODE ? NULL : sx_tape_compile(graph, self->columns, &node, 1);
}

void sx_system_extend(const SxSystem *self, double *state)
{
    for (int i = self->dimension; i < self->columns; i++)
        state[i] = state[sx_model_source(self->model, i)];
}
