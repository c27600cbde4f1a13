#include "analysis/formulas/rational.h"

/* Of the region: how far the point may be from the true equilibrium. A double root is known to about this. */
#define POINT_ERROR 1e-7
/* A number is taken for a fraction if one with a numerator and a denominator below these rounds to it. */
#define LARGEST_PART 1e15
enum { LARGEST_ODD_DENOMINATOR = 10000 };

static GArray *nodes_of_rates(const SxSystem *system)
{
    SxNode roots[SX_MAX_VARIABLES] = {0};
    for (int i = 0; i < system->dimension; i++)
        roots[i] = system->equations[i].whole.node;
    return sx_graph_reach(system->graph, roots, system->dimension);
}

static bool is_arithmetic(const SxGraph *graph, SxNode node)
{
    const SxOp op = sx_graph_term(graph, node).op;
    int exponent = 0;
    return op == SX_OP_NEG || (op >= SX_OP_ADD && op <= SX_OP_DIV) || sx_graph_is_whole_power(graph, node, &exponent);
}

bool sx_system_is_rational(const SxSystem *system)
{
    g_autoptr(GArray) nodes = nodes_of_rates(system);
    for (guint k = 0; k < nodes->len; k++) {
        const SxNode node = g_array_index(nodes, SxNode, k);
        const SxTerm term = sx_graph_term(system->graph, node);
        if ((term.uses & SX_USES_STATE) && term.op != SX_OP_VARIABLE && !is_arithmetic(system->graph, node))
            return false;
    }
    return true;
}

/* The denominator of a fraction such as 8/3 or 0.125, or 0. */
static double denominator_of(double value)
{
    for (int below = 1; below <= LARGEST_ODD_DENOMINATOR; below++)
        if (round(value * below) / below == value)
            return fabs(value * below) < LARGEST_PART ? below : 0;
    for (int digits = 1; pow(10, digits) * fmax(fabs(value), 1) < LARGEST_PART; digits++)
        if (round(value * pow(10, digits)) / pow(10, digits) == value)
            return pow(10, digits);
    return 0;
}

static bool is_symbol(const SxGraph *graph, SxNode node)
{
    const SxTerm term = sx_graph_term(graph, node);
    if (term.op == SX_OP_CONSTANT)
        return denominator_of(term.value) == 0;
    return term.op != SX_OP_VARIABLE && !is_arithmetic(graph, node);
}

/* Parameters go by the alphabet, as they would in a product, and before any other constant. */
static int compare_constants(gconstpointer a, gconstpointer b, gpointer data)
{
    const SxSystem *system = data;
    const SxTerm first = sx_graph_term(system->graph, *(const SxNode *)a),
                 second = sx_graph_term(system->graph, *(const SxNode *)b);
    if (first.op != SX_OP_PARAMETER || second.op != SX_OP_PARAMETER)
        return (second.op == SX_OP_PARAMETER) - (first.op == SX_OP_PARAMETER);
    return g_ascii_strcasecmp(system->model->parameters[first.index].name,
                              system->model->parameters[second.index].name);
}

static SxRatio convert(SxAlgebra *algebra, const SxGraph *graph, SxNode node, const SxRatio *ratios)
{
    const SxTerm term = sx_graph_term(graph, node);
    if (term.op == SX_OP_VARIABLE)
        return sx_ratio_of(algebra, sx_poly_symbol(algebra, sx_algebra_variable(algebra, term.index)));
    if (term.op == SX_OP_CONSTANT) {
        const double below = denominator_of(term.value);
        return sx_ratio_new(algebra, sx_poly_integer(algebra, llround(term.value * below)),
                            sx_poly_integer(algebra, llround(below)));
    }
    const SxRatio a = ratios[term.operands[0]];
    int exponent = 0;
    switch (term.op) {
    case SX_OP_NEG: return sx_ratio_negate(algebra, a);
    case SX_OP_ADD: return sx_ratio_add(algebra, a, ratios[term.operands[1]]);
    case SX_OP_SUB: return sx_ratio_add(algebra, a, sx_ratio_negate(algebra, ratios[term.operands[1]]));
    case SX_OP_MUL: return sx_ratio_multiply(algebra, a, ratios[term.operands[1]]);
    case SX_OP_DIV: return sx_ratio_divide(algebra, a, ratios[term.operands[1]]);
    default: sx_graph_is_whole_power(graph, node, &exponent);
    }
    return sx_ratio_new(algebra, sx_poly_power(algebra, exponent < 0 ? a.bottom : a.top, abs(exponent)),
                        sx_poly_power(algebra, exponent < 0 ? a.top : a.bottom, abs(exponent)));
}

SxAlgebra *sx_rational_rates(const SxFlow *flow, const double *point, SxRatio *rates)
{
    const SxSystem *system = flow->system;
    g_autoptr(GArray) nodes = nodes_of_rates(system), constants = g_array_new(FALSE, FALSE, sizeof(SxNode));
    for (guint k = 0; k < nodes->len && constants->len <= SX_MAX_SYMBOLS; k++)
        if (is_symbol(system->graph, g_array_index(nodes, SxNode, k)))
            g_array_append_val(constants, g_array_index(nodes, SxNode, k));
    if ((int)constants->len + system->dimension + 2 > SX_MAX_SYMBOLS)
        return NULL;
    g_array_sort_with_data(constants, compare_constants, (gpointer)system);

    SxAlgebra *algebra = sx_algebra_new((int)constants->len, system->dimension, flow->cancel);
    g_autofree SxRatio *ratios = g_new0(SxRatio, (size_t)sx_graph_size(system->graph));
    for (int k = 0; k < algebra->constant_count; k++) {
        algebra->nodes[k] = g_array_index(constants, SxNode, k);
        algebra->values[k] = sx_graph_value(system->graph, algebra->nodes[k], flow->parameters);
        ratios[algebra->nodes[k]] = sx_ratio_of(algebra, sx_poly_symbol(algebra, k));
    }
    for (int i = 0; i < system->dimension; i++) {
        algebra->values[sx_algebra_variable(algebra, i)] = point[i];
        algebra->errors[sx_algebra_variable(algebra, i)] = POINT_ERROR * fmax(flow->scale[i], fabs(point[i]));
    }
    for (guint k = 0; k < nodes->len && !algebra->exhausted; k++) {
        const SxNode node = g_array_index(nodes, SxNode, k);
        if (!ratios[node].top)
            ratios[node] = convert(algebra, system->graph, node, ratios);
    }
    for (int i = 0; i < system->dimension; i++)
        rates[i] = ratios[system->equations[i].whole.node];
    if (algebra->exhausted)
        g_clear_pointer(&algebra, sx_algebra_free);
    return algebra;
}
