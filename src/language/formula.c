#include "language/formula.h"

#include "language/builtins.h"
#include "language/printer.h"

enum { LONGEST_FORMULA = 300 };

static const SxSyntax *number(SxSyntaxArena *arena, double value)
{
    const SxSyntax *size = fabs(value) == G_PI ? sx_syntax_name(arena, "pi") : sx_syntax_number(arena, fabs(value));
    return value < 0 ? sx_syntax_new(arena, SX_SYNTAX_NEGATE, &size, 1) : size;
}

/* NULL if it is a delayed value whose delay is too long to write. */
static const SxSyntax *column_formula(const SxModel *model, int column, SxSyntaxArena *arena)
{
    const char *name = model->variables[sx_model_source(model, column)].name;
    if (column < model->variable_count)
        return sx_syntax_name(arena, name);
    const SxSyntax *lag = sx_formula_of(model, model->graph, model->delays[column - model->variable_count].lag, arena);
    if (!lag)
        return NULL;
    const SxSyntax *time = sx_syntax_pair(arena, SX_SYNTAX_SUBTRACT, sx_syntax_name(arena, "t"), lag);
    SxSyntax *delayed = sx_syntax_new(arena, SX_SYNTAX_AT_TIME, &time, 1);
    delayed->name = name;
    return delayed;
}

static const SxSyntax *convert(const SxModel *model, SxTerm term, const SxSyntax *const *operands, SxSyntaxArena *arena)
{
    static const SxSyntaxKind operators[] = {
        [SX_OP_NEG] = SX_SYNTAX_NEGATE,   [SX_OP_ADD] = SX_SYNTAX_ADD,
        [SX_OP_SUB] = SX_SYNTAX_SUBTRACT, [SX_OP_MUL] = SX_SYNTAX_MULTIPLY,
        [SX_OP_DIV] = SX_SYNTAX_DIVIDE,   [SX_OP_POW] = SX_SYNTAX_POWER,
        [SX_OP_LESS] = SX_SYNTAX_LESS,    [SX_OP_LESS_EQUAL] = SX_SYNTAX_LESS_EQUAL,
        [SX_OP_EQUAL] = SX_SYNTAX_EQUAL,  [SX_OP_SELECT] = SX_SYNTAX_CONDITIONAL,
    };
    switch (term.op) {
    case SX_OP_CONSTANT: return number(arena, term.value);
    case SX_OP_PARAMETER: return sx_syntax_name(arena, model->parameters[term.index].name);
    case SX_OP_VARIABLE: return column_formula(model, term.index, arena);
    case SX_OP_TIME: return sx_syntax_name(arena, "t");
    default: break;
    }
    if (operators[term.op] != SX_SYNTAX_NUMBER)
        return sx_syntax_new(arena, operators[term.op], operands, sx_op_arity(term.op));
    return sx_syntax_call(arena, sx_builtin_name_of(term.op), operands, sx_op_arity(term.op));
}

const SxSyntax *sx_formula_of(const SxModel *model, const SxGraph *graph, SxNode node, SxSyntaxArena *arena)
{
    g_autoptr(GArray) nodes = sx_graph_reach(graph, &node, 1);
    g_autofree const SxSyntax **formulas = g_new0(const SxSyntax *, (size_t)node + 1);
    for (guint i = 0; i < nodes->len; i++) {
        const SxNode at = g_array_index(nodes, SxNode, i);
        const SxTerm term = sx_graph_term(graph, at);
        const SxSyntax *operands[] = {formulas[term.operands[0]], formulas[term.operands[1]],
                                      formulas[term.operands[2]]};
        formulas[at] = convert(model, term, operands, arena);
        if (!formulas[at] || formulas[at]->size > LONGEST_FORMULA)
            return NULL;
    }
    return formulas[node];
}

char *sx_column_text(const SxModel *model, int column)
{
    g_autoptr(GPtrArray) arena = sx_syntax_arena_new();
    const SxSyntax *formula = column_formula(model, column, arena);
    return formula ? sx_formula_text(formula, SX_DIALECT_OWN) : NULL;
}
