#include "language/lowering.h"

#include "base/limits.h"
#include "expression/derivative.h"
#include "language/builtins.h"

/* The function whose body is being lowered, and the values of its arguments. */
typedef struct {
    const SxSymbol *function;
    const SxNode *arguments;
} Frame;

static SxNode lower(SxLowering *self, const SxSyntax *formula, Frame frame);

void sx_lowering_init(SxLowering *self, const SxModel *model, SxGraph *graph, GError **error)
{
    *self = (SxLowering){model->scope,      graph, error, g_hash_table_new(NULL, NULL),
                         g_ptr_array_new(), 0,     0,     model->variable_count,
                         model->delay_count};
    memcpy(self->delays, model->delays, sizeof self->delays);
}

void sx_lowering_clear(SxLowering *self)
{
    g_clear_pointer(&self->helpers, g_hash_table_unref);
    g_clear_pointer(&self->open, g_ptr_array_unref);
}

static SxNode write_out(SxLowering *self, const SxSymbol *symbol, const SxNode *arguments, SxPlace place)
{
    guint first = 0;
    if (g_ptr_array_find(self->open, symbol, &first)) {
        g_autoptr(GString) circle = g_string_new(NULL);
        for (guint i = first; i < self->open->len; i++)
            g_string_append_printf(circle, "%s → ", ((const SxSymbol *)self->open->pdata[i])->name);
        sx_fail_at(self->error, place, _("“%s” is defined in terms of itself: %s%s"), symbol->name, circle->str,
                   symbol->name);
        return SX_NO_NODE;
    }
    g_ptr_array_add(self->open, (gpointer)symbol);
    const SxNode node = lower(self, symbol->formula, (Frame){symbol, arguments});
    g_ptr_array_set_size(self->open, (int)self->open->len - 1);
    return node;
}

static SxNode lower_helper(SxLowering *self, const SxSymbol *symbol, SxPlace place)
{
    gpointer known = NULL;
    if (g_hash_table_lookup_extended(self->helpers, symbol, NULL, &known))
        return GPOINTER_TO_INT(known);
    const bool trial = self->trial;
    self->trial = false;
    const SxNode node = write_out(self, symbol, NULL, place);
    self->trial = trial;
    g_hash_table_insert(self->helpers, (gpointer)symbol, GINT_TO_POINTER(node));
    return node;
}

static SxNode lower_name(SxLowering *self, const SxSyntax *formula, Frame frame)
{
    const int argument = sx_symbol_argument(frame.function, formula->name);
    if (argument >= 0 && frame.arguments)
        return frame.arguments[argument];
    const SxSymbol *symbol = sx_scope_find(self->scope, formula->name);
    double value;
    if (symbol && symbol->kind == SX_SYMBOL_HELPER)
        return lower_helper(self, symbol, formula->place);
    if (symbol)
        return sx_graph_leaf(self->graph, symbol->kind == SX_SYMBOL_VARIABLE ? SX_OP_VARIABLE : SX_OP_PARAMETER,
                             symbol->index);
    if (sx_scope_is_time(self->scope, formula->name))
        return sx_graph_leaf(self->graph, SX_OP_TIME, 0);
    sx_builtin_constant(formula->name, &value);
    return sx_graph_constant(self->graph, value);
}

static SxNode lower_call(SxLowering *self, const SxSyntax *formula, const SxNode *arguments)
{
    const SxSymbol *symbol = sx_scope_find(self->scope, formula->name);
    const SxBuiltin *builtin = symbol ? NULL : sx_builtin_find(formula->name);
    const int least = builtin  ? builtin->least
                      : symbol ? symbol->argument_count
                               : 0,
              most = builtin ? builtin->most : least;
    if (formula->count < least || formula->count > most) {
        sx_fail_at(self->error, formula->place,
                   ngettext("“%s” takes %d argument, not %d", "“%s” takes %d arguments, not %d", (unsigned long)least),
                   formula->name, least, formula->count);
        return SX_NO_NODE;
    }
    return symbol ? write_out(self, symbol, arguments, formula->place)
                  : sx_builtin_apply(builtin, self->graph, arguments, formula->count);
}

static SxNode lower_at_time(SxLowering *self, const SxSyntax *formula, SxNode time)
{
    SxGraph *graph = self->graph;
    const int variable = sx_scope_find(self->scope, formula->name)->index;
    const SxNode now = sx_graph_leaf(graph, SX_OP_TIME, 0), zero = sx_graph_constant(graph, 0);
    if (time == now || self->trial)
        return sx_graph_leaf(graph, SX_OP_VARIABLE, variable);
    SxNode pace, lag = time;
    sx_derive(graph, &time, 1, now, &pace);
    sx_graph_substitute(graph, &lag, 1, &now, &zero, 1);
    lag = sx_graph_unary(graph, SX_OP_NEG, lag);
    int k = 0;
    while (k < self->delay_count && (self->delays[k].variable != variable || self->delays[k].lag != lag))
        k++;
    const SxUses uses = sx_graph_term(graph, time).uses;
    if (uses & SX_USES_VARIABLE)
        sx_fail_at(self->error, formula->place,
                   _("this delay depends on the state, but a delay must be constant; for a product write %s*(t …)"),
                   formula->name);
    else if (!sx_graph_is_constant(graph, pace, 1) || (uses & SX_USES_SWITCH))
        sx_fail_at(self->error, formula->place,
                   _("this delay changes with time, but a delay must be constant, as in %s(t - tau)"), formula->name);
    else if (self->variable_count + k == SX_MAX_VARIABLES)
        sx_fail_at(self->error, formula->place, _("a model can have at most %d variables and delayed values together"),
                   SX_MAX_VARIABLES);
    else {
        if (k == self->delay_count)
            self->delays[self->delay_count++] = (SxDelay){variable, lag, formula->place};
        return sx_graph_leaf(graph, SX_OP_VARIABLE, self->variable_count + k);
    }
    return SX_NO_NODE;
}

static SxNode is_false(SxGraph *graph, SxNode node)
{
    return sx_graph_binary(graph, SX_OP_EQUAL, node, sx_graph_constant(graph, 0));
}

static SxNode lower_operator(SxGraph *graph, SxSyntaxKind kind, const SxNode *operands)
{
    const SxNode a = operands[0];
    if (kind == SX_SYNTAX_NEGATE)
        return sx_graph_unary(graph, SX_OP_NEG, a);
    const SxNode b = operands[1];
    switch (kind) {
    case SX_SYNTAX_ADD: return sx_graph_binary(graph, SX_OP_ADD, a, b);
    case SX_SYNTAX_SUBTRACT: return sx_graph_binary(graph, SX_OP_SUB, a, b);
    case SX_SYNTAX_MULTIPLY: return sx_graph_binary(graph, SX_OP_MUL, a, b);
    case SX_SYNTAX_DIVIDE: return sx_graph_binary(graph, SX_OP_DIV, a, b);
    case SX_SYNTAX_POWER:
        if (sx_graph_is_constant(graph, a, G_E))
            return sx_graph_unary(graph, SX_OP_EXP, b);
        return sx_graph_is_constant(graph, b, 0.5) ? sx_graph_unary(graph, SX_OP_SQRT, a)
                                                   : sx_graph_binary(graph, SX_OP_POW, a, b);
    case SX_SYNTAX_LESS: return sx_graph_binary(graph, SX_OP_LESS, a, b);
    case SX_SYNTAX_LESS_EQUAL: return sx_graph_binary(graph, SX_OP_LESS_EQUAL, a, b);
    case SX_SYNTAX_GREATER: return sx_graph_binary(graph, SX_OP_LESS, b, a);
    case SX_SYNTAX_GREATER_EQUAL: return sx_graph_binary(graph, SX_OP_LESS_EQUAL, b, a);
    case SX_SYNTAX_EQUAL: return sx_graph_binary(graph, SX_OP_EQUAL, a, b);
    case SX_SYNTAX_NOT_EQUAL: return is_false(graph, sx_graph_binary(graph, SX_OP_EQUAL, a, b));
    case SX_SYNTAX_AND:
        return sx_graph_select(graph, a, is_false(graph, is_false(graph, b)), sx_graph_constant(graph, 0));
    case SX_SYNTAX_OR:
        return sx_graph_select(graph, a, sx_graph_constant(graph, 1), is_false(graph, is_false(graph, b)));
    default: return sx_graph_select(graph, a, b, operands[2]);
    }
}

static SxNode lower_compound(SxLowering *self, const SxSyntax *formula, Frame frame)
{

    g_autofree SxNode *operands = g_new0(SxNode, (size_t)formula->count);
    for (int i = 0; i < formula->count; i++) {
        operands[i] = lower(self, formula->children[i], frame);
        if (operands[i] == SX_NO_NODE)
            return SX_NO_NODE;
    }
    if (formula->kind == SX_SYNTAX_CALL)
        return lower_call(self, formula, operands);
    if (formula->kind == SX_SYNTAX_AT_TIME)
        return lower_at_time(self, formula, operands[0]);
    return lower_operator(self->graph, formula->kind, operands);
}

static SxNode lower(SxLowering *self, const SxSyntax *formula, Frame frame)
{
    if (++self->operations > SX_MAX_EXPANSION) {
        sx_fail_at(self->error, formula->place,
                   _("the model is too large: written out, it has more than %d operations"), SX_MAX_EXPANSION);
        return SX_NO_NODE;
    }
    if (self->depth > SX_MAX_DEPTH) {
        sx_fail_at(self->error, formula->place, _("this formula has more than %d operations in a row"), SX_MAX_DEPTH);
        return SX_NO_NODE;
    }
    self->depth++;
    const SxNode node = formula->kind == SX_SYNTAX_NUMBER ? sx_graph_constant(self->graph, formula->value)
                        : formula->kind == SX_SYNTAX_NAME ? lower_name(self, formula, frame)
                                                          : lower_compound(self, formula, frame);
    self->depth--;
    return node;
}

SxNode sx_lower(SxLowering *self, const SxSyntax *formula)
{
    return lower(self, formula, (Frame){NULL, NULL});
}

bool sx_lowering_check(SxLowering *self, const SxSymbol *symbol)
{
    if (symbol->kind == SX_SYMBOL_HELPER)
        return lower_helper(self, symbol, symbol->place) != SX_NO_NODE;
    g_autofree SxNode *arguments = g_new(SxNode, (size_t)symbol->argument_count);
    for (int i = 0; i < symbol->argument_count; i++)
        arguments[i] = sx_graph_leaf(self->graph, SX_OP_TIME, 0);
    self->trial = true;
    const SxNode node = write_out(self, symbol, arguments, symbol->place);
    self->trial = false;
    return node != SX_NO_NODE;
}
