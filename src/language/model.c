#include "language/model.h"

#include "base/number.h"

static void clear_settings(gpointer settings)
{
    g_array_unref(((SxSettings *)settings)->settings);
}

static GArray *settings_list_new(void)
{
    GArray *list = g_array_new(FALSE, FALSE, sizeof(SxSettings));
    g_array_set_clear_func(list, clear_settings);
    return list;
}

SxModel *sx_model_new(void)
{
    SxModel *self = g_new0(SxModel, 1);
    self->note = g_string_new(NULL);
    self->period = SX_NO_NODE;
    self->scenarios = settings_list_new();
    self->seeds = settings_list_new();
    self->slices = settings_list_new();
    self->scene = g_array_new(FALSE, FALSE, sizeof(SxSceneLine));
    self->figures = g_array_new(FALSE, FALSE, sizeof(SxFigureLines));
    self->scope = sx_scope_new();
    self->warnings = g_ptr_array_new_with_free_func((GDestroyNotify)g_error_free);
    self->graph = sx_graph_new();
    self->arena = sx_syntax_arena_new();
    self->strings = g_string_chunk_new(1024);
    return self;
}

void sx_model_free(SxModel *self)
{
    g_string_free(self->note, TRUE);
    g_free(self->parameters);
    for (int k = 0; k < self->rule_count; k++)
        g_array_unref(self->rules[k].effects);
    g_array_unref(self->scenarios);
    g_array_unref(self->seeds);
    g_array_unref(self->slices);
    g_array_unref(self->scene);
    for (guint k = 0; k < self->figures->len; k++)
        g_array_unref(g_array_index(self->figures, SxFigureLines, k).lines);
    g_array_unref(self->figures);
    sx_scope_free(self->scope);
    g_ptr_array_unref(self->warnings);
    sx_graph_free(self->graph);
    g_ptr_array_unref(self->arena);
    g_string_chunk_free(self->strings);
    g_free(self);
}

int sx_model_find(const SxModel *self, SxSymbolKind kind, const char *name, GError **error)
{
    const SxSymbol *symbol = sx_scope_find(self->scope, name);
    if (symbol && symbol->kind == kind)
        return symbol->index;
    const bool variables = kind == SX_SYMBOL_VARIABLE;
    const int count = variables ? self->variable_count : self->parameter_count;
    g_autoptr(GString) names = g_string_new(count ? "" : _("none"));
    for (int i = 0; i < count && names->len < 200; i++)
        g_string_append_printf(names, "%s%s", i ? ", " : "",
                               variables ? self->variables[i].name : self->parameters[i].name);
    if (variables)
        sx_fail(error, _("“%s” is not a variable; the model has: %s"), name, names->str);
    else
        sx_fail(error, _("“%s” is not a parameter; the model has: %s"), name, names->str);
    return -1;
}

bool sx_model_has_rule(const SxModel *self, SxRuleKind kind)
{
    for (int k = 0; k < self->rule_count; k++)
        if (self->rules[k].kind == kind)
            return true;
    return false;
}

int sx_model_count_angles(const SxModel *self)
{
    int count = 0;
    for (int i = 0; i < self->variable_count; i++)
        count += self->variables[i].turn > 0;
    return count;
}

bool sx_model_lags(const SxModel *self, const double *parameters, double *lags, GError **error)
{
    for (int k = 0; k < self->delay_count; k++) {
        lags[k] = sx_graph_value(self->graph, self->delays[k].lag, parameters);
        if (!(lags[k] >= 0 && isfinite(lags[k])))
            return sx_fail_at(error, self->delays[k].place,
                              _("the delay of %s is %s; it must be zero or more, since the future is not known"),
                              self->variables[self->delays[k].variable].name, sx_number_pretty(lags[k], 6).text);
    }
    return true;
}

static GArray *terms_of_rates(const SxModel *self)
{
    SxNode roots[SX_MAX_VARIABLES] = {0};
    for (int i = 0; i < self->variable_count + self->delay_count; i++)
        roots[i] = i < self->variable_count ? self->variables[i].rate : self->delays[i - self->variable_count].lag;
    g_autoptr(GArray) nodes = sx_graph_reach(self->graph, roots, self->variable_count + self->delay_count);
    /* Nodes are numbered by their places among these, since others come and go with the rest of the file. */
    g_autofree int *places = g_new0(int, (size_t)sx_graph_size(self->graph));
    GArray *terms = g_array_new(FALSE, FALSE, sizeof(double));
    for (guint k = 0; k < nodes->len; k++) {
        const SxTerm term = sx_graph_term(self->graph, g_array_index(nodes, SxNode, k));
        places[g_array_index(nodes, SxNode, k)] = (int)k;
        g_array_append_vals(terms, (double[]){term.op, term.index, term.value}, 3);
        for (int j = 0; j < sx_op_arity(term.op); j++)
            g_array_append_vals(terms, &(double){places[term.operands[j]]}, 1);
    }
    for (int i = 0; i < self->variable_count; i++)
        g_array_append_vals(terms, &(double){places[roots[i]]}, 1);
    return terms;
}

bool sx_model_same_equations(const SxModel *a, const SxModel *b)
{
    g_autoptr(GArray) first = terms_of_rates(a), second = terms_of_rates(b);
    return a->is_map == b->is_map && first->len == second->len &&
           memcmp(first->data, second->data, first->len * sizeof(double)) == 0;
}
