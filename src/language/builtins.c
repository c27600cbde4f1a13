#include "language/builtins.h"

static SxNode log_to_base(SxGraph *graph, SxNode a, double log_of_base)
{
    return sx_graph_binary(graph, SX_OP_DIV, sx_graph_unary(graph, SX_OP_LOG, a),
                           sx_graph_constant(graph, log_of_base));
}

static SxNode one_over(SxGraph *graph, SxOp op, SxNode a)
{
    return sx_graph_binary(graph, SX_OP_DIV, sx_graph_constant(graph, 1), sx_graph_unary(graph, op, a));
}

static SxNode build_log10(SxGraph *graph, const SxNode *arguments)
{
    return log_to_base(graph, arguments[0], M_LN10);
}

static SxNode build_log2(SxGraph *graph, const SxNode *arguments)
{
    return log_to_base(graph, arguments[0], M_LN2);
}

static SxNode build_sec(SxGraph *graph, const SxNode *arguments)
{
    return one_over(graph, SX_OP_COS, arguments[0]);
}

static SxNode build_csc(SxGraph *graph, const SxNode *arguments)
{
    return one_over(graph, SX_OP_SIN, arguments[0]);
}

static SxNode build_sech(SxGraph *graph, const SxNode *arguments)
{
    return one_over(graph, SX_OP_COSH, arguments[0]);
}

static SxNode build_cot(SxGraph *graph, const SxNode *arguments)
{
    const SxNode cosine = sx_graph_unary(graph, SX_OP_COS, arguments[0]);
    return sx_graph_binary(graph, SX_OP_DIV, cosine, sx_graph_unary(graph, SX_OP_SIN, arguments[0]));
}

static SxNode build_ceil(SxGraph *graph, const SxNode *arguments)
{
    return sx_graph_unary(graph, SX_OP_NEG,
                          sx_graph_unary(graph, SX_OP_FLOOR, sx_graph_unary(graph, SX_OP_NEG, arguments[0])));
}

static SxNode build_round(SxGraph *graph, const SxNode *arguments)
{
    return sx_graph_unary(graph, SX_OP_FLOOR,
                          sx_graph_binary(graph, SX_OP_ADD, arguments[0], sx_graph_constant(graph, 0.5)));
}

static SxNode build_mod(SxGraph *graph, const SxNode *arguments)
{
    const SxNode turns =
        sx_graph_unary(graph, SX_OP_FLOOR, sx_graph_binary(graph, SX_OP_DIV, arguments[0], arguments[1]));
    return sx_graph_binary(graph, SX_OP_SUB, arguments[0], sx_graph_binary(graph, SX_OP_MUL, arguments[1], turns));
}

static SxNode build_step(SxGraph *graph, const SxNode *arguments)
{
    return sx_graph_binary(graph, SX_OP_LESS_EQUAL, sx_graph_constant(graph, 0), arguments[0]);
}

static SxNode build_not(SxGraph *graph, const SxNode *arguments)
{
    return sx_graph_binary(graph, SX_OP_EQUAL, arguments[0], sx_graph_constant(graph, 0));
}

static const SxBuiltin builtins[] = {
    {"ln", 1, 1, SX_OP_LOG, NULL},
#define LIBM_ENTRY(NAME, name) {#name, 1, 1, SX_OP_##NAME, NULL},
    SX_LIBM_OPS(LIBM_ENTRY)
#undef LIBM_ENTRY
        {"arcsin", 1, 1, SX_OP_ASIN, NULL},
    {"arccos", 1, 1, SX_OP_ACOS, NULL},
    {"arctan", 1, 1, SX_OP_ATAN, NULL},
    {"sqrt", 1, 1, SX_OP_SQRT, NULL},
    {"abs", 1, 1, SX_OP_ABS, NULL},
    {"sign", 1, 1, SX_OP_SIGN, NULL},
    {"sgn", 1, 1, SX_OP_SIGN, NULL},
    {"floor", 1, 1, SX_OP_FLOOR, NULL},
    {"pow", 2, 2, SX_OP_POW, NULL},
    {"atan2", 2, 2, SX_OP_ATAN2, NULL},
    {"min", 2, G_MAXINT, SX_OP_MIN, NULL},
    {"max", 2, G_MAXINT, SX_OP_MAX, NULL},
    {"if", 3, 3, SX_OP_SELECT, NULL},
    {"log10", 1, 1, .build = build_log10},
    {"log2", 1, 1, .build = build_log2},
    {"sec", 1, 1, .build = build_sec},
    {"csc", 1, 1, .build = build_csc},
    {"cot", 1, 1, .build = build_cot},
    {"sech", 1, 1, .build = build_sech},
    {"ceil", 1, 1, .build = build_ceil},
    {"round", 1, 1, .build = build_round},
    {"mod", 2, 2, .build = build_mod},
    {"heaviside", 1, 1, .build = build_step},
    {"heav", 1, 1, .build = build_step},
    {"not", 1, 1, .build = build_not},
};

const SxBuiltin *sx_builtin_nth(int position)
{
    return position < (int)G_N_ELEMENTS(builtins) ? &builtins[position] : NULL;
}

const SxBuiltin *sx_builtin_find(const char *name)
{
    for (size_t i = 0; i < G_N_ELEMENTS(builtins); i++)
        if (strcmp(builtins[i].name, name) == 0)
            return &builtins[i];
    return NULL;
}

const char *sx_builtin_name_of(SxOp op)
{
    for (size_t i = 0; i < G_N_ELEMENTS(builtins); i++)
        if (builtins[i].op == op)
            return builtins[i].name;
    return NULL;
}

SxNode sx_builtin_apply(const SxBuiltin *self, SxGraph *graph, const SxNode *arguments, int count)
{
    if (self->build)
        return self->build(graph, arguments);
    if (self->op == SX_OP_SELECT)
        return sx_graph_select(graph, arguments[0], arguments[1], arguments[2]);
    if (count == 1)
        return sx_graph_unary(graph, self->op, arguments[0]);
    SxNode result = arguments[0];
    for (int i = 1; i < count; i++)
        result = sx_graph_binary(graph, self->op, result, arguments[i]);
    return result;
}

bool sx_builtin_constant(const char *name, double *value)
{
    const bool is_e = strcmp(name, "e") == 0;
    *value = is_e ? G_E : G_PI;
    return is_e || strcmp(name, "pi") == 0 || strcmp(name, "π") == 0;
}

const char *sx_builtin_synonym(const char *name)
{
    static const char *const synonyms[][2] = {{"Pi", "pi"},
                                              {"PI", "pi"},
                                              {"M_PI", "pi"},
                                              {"power", "pow"},
                                              {"fabs", "abs"},
                                              {"maximum", "max"},
                                              {"minimum", "min"},
                                              {"fmax", "max"},
                                              {"fmin", "min"},
                                              {"pmax", "max"},
                                              {"pmin", "min"},
                                              {"where", "if"},
                                              {"ifelse", "if"},
                                              {"arctan2", "atan2"},
                                              {"arcsinh", "asinh"},
                                              {"arccosh", "acosh"},
                                              {"arctanh", "atanh"},
                                              {"ceiling", "ceil"},
                                              {"UnitStep", "heaviside"},
                                              {"HeavisideTheta", "heaviside"},
                                              {"log_10", "log10"},
                                              {"log_2", "log2"},
                                              {"tg", "tan"},
                                              {"ctg", "cot"},
                                              {"cotg", "cot"},
                                              {"arctg", "atan"}};
    g_autofree char *lower = g_ascii_strdown(name, -1);
    for (size_t i = 0; i < G_N_ELEMENTS(synonyms); i++)
        if (strcmp(synonyms[i][0], name) == 0 || strcmp(synonyms[i][0], lower) == 0)
            return synonyms[i][1];
    const SxBuiltin *builtin = sx_builtin_find(lower);
    return builtin ? builtin->name : NULL;
}
