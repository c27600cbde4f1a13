#include "dynamics/chance/reactions.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A part of a rate that would have more terms or factors, or lies deeper, is kept whole. */
enum { MOST_FACTORS = 16, MOST_DEPTH = 200, MOST_VISITS = 20000, HIGHEST_POWER = 4 };

/* Coefficients that agree to this share are one, as 0.1*3 and 0.3 are. */
#define SAME_COEFFICIENT 1e-12

/* A divisor is the complement of its node. The factors are sorted. */
typedef struct {
    double coefficient;
    int count;
    SxNode factors[MOST_FACTORS];
} Product;

typedef struct {
    SxGraph *graph;
    guint most_terms;
    int visits;
} Expansion;

static GArray *sum_of(Product product)
{
    return g_array_append_val(g_array_new(FALSE, FALSE, sizeof(Product)), product);
}

static GArray *whole(SxNode node)
{
    return sum_of((Product){1, 1, {node}});
}

static int compare_nodes(const void *a, const void *b)
{
    return *(const SxNode *)b - *(const SxNode *)a;
}

/* NULL if that would be too large. */
static GArray *multiply(const Expansion *self, const GArray *a, const GArray *b)
{
    if (a->len * b->len > self->most_terms)
        return NULL;
    g_autoptr(GArray) result = g_array_new(FALSE, FALSE, sizeof(Product));
    for (guint k = 0; k < a->len * b->len; k++) {
        Product product = g_array_index(a, Product, k / b->len);
        const Product *other = &g_array_index(b, Product, k % b->len);
        if (product.count + other->count > MOST_FACTORS)
            return NULL;
        memcpy(product.factors + product.count, other->factors, (size_t)other->count * sizeof(SxNode));
        product.count += other->count;
        product.coefficient *= other->coefficient;
        qsort(product.factors, (size_t)product.count, sizeof(SxNode), compare_nodes);
        g_array_append_val(result, product);
    }
    return g_steal_pointer(&result);
}

static void negate(GArray *sum)
{
    for (guint k = 0; k < sum->len; k++)
        g_array_index(sum, Product, k).coefficient *= -1;
}

/* A season such as 1 + cos(t) is one factor, and so is a chance such as 1 - exp(-x). */
static bool is_one_factor(const SxGraph *graph, SxTerm sum)
{
    const bool is_chance = sum.op == SX_OP_SUB && sx_graph_is_constant(graph, sum.operands[0], 1) &&
                           sx_graph_term(graph, sum.operands[1]).op == SX_OP_EXP;
    return is_chance || (sum.uses & SX_USES_STATE) == SX_USES_TIME;
}

static GArray *expand(Expansion *self, SxNode node, int depth);

static GArray *reciprocal(Expansion *self, SxNode node, int depth)
{
    g_autoptr(GArray) sum = expand(self, node, depth);
    Product product = sum->len == 1 ? g_array_index(sum, Product, 0) : (Product){1, 1, {node}};
    product.coefficient = 1 / product.coefficient;
    for (int k = 0; k < product.count; k++)
        product.factors[k] = ~product.factors[k];
    return sum_of(product);
}

static GArray *expand_power(Expansion *self, SxNode node, int depth)
{
    int exponent = 0;
    if (!sx_graph_is_whole_power(self->graph, node, &exponent) || exponent < 1 || exponent > HIGHEST_POWER)
        return NULL;
    g_autoptr(GArray) base = expand(self, sx_graph_term(self->graph, node).operands[0], depth);
    GArray *power = base->len == 1 ? sum_of((Product){1}) : NULL;
    for (int k = 0; k < exponent && power; k++) {
        g_autoptr(GArray) lower = power;
        power = multiply(self, lower, base);
    }
    return power;
}

static GArray *expand_operation(Expansion *self, SxNode node, int depth)
{
    const SxTerm term = sx_graph_term(self->graph, node);
    const bool is_sum = term.op == SX_OP_ADD || term.op == SX_OP_SUB;
    if (term.op == SX_OP_POW)
        return expand_power(self, node, depth);
    if (is_sum ? is_one_factor(self->graph, term)
               : term.op != SX_OP_NEG && term.op != SX_OP_MUL && term.op != SX_OP_DIV)
        return NULL;
    g_autoptr(GArray) first = expand(self, term.operands[0], depth);
    if (term.op == SX_OP_NEG) {
        negate(first);
        return g_steal_pointer(&first);
    }
    g_autoptr(GArray) second = (term.op == SX_OP_DIV ? reciprocal : expand)(self, term.operands[1], depth);
    if (!is_sum)
        return multiply(self, first, second);
    if (term.op == SX_OP_SUB)
        negate(second);
    return first->len + second->len > self->most_terms
               ? NULL
               : g_array_append_vals(g_steal_pointer(&first), second->data, second->len);
}

static GArray *expand(Expansion *self, SxNode node, int depth)
{
    if (sx_graph_term(self->graph, node).op == SX_OP_CONSTANT)
        return sum_of((Product){sx_graph_term(self->graph, node).value});
    GArray *sum = depth < MOST_DEPTH && self->visits++ < MOST_VISITS ? expand_operation(self, node, depth + 1) : NULL;
    return sum ? sum : whole(node);
}

static bool cancels(const Product *a, const Product *b)
{
    return a->count == b->count && memcmp(a->factors, b->factors, (size_t)a->count * sizeof(SxNode)) == 0 &&
           fabs(fabs(a->coefficient) - fabs(b->coefficient)) <= SAME_COEFFICIENT * fabs(a->coefficient);
}

/* Parameters come first, as a book has them. */
static SxNode node_of(SxGraph *graph, const Product *product)
{
    SxNode sides[2] = {fabs(product->coefficient) == 1 ? SX_NO_NODE
                                                       : sx_graph_constant(graph, fabs(product->coefficient)),
                       SX_NO_NODE};
    for (int of_state = 0; of_state < 2; of_state++)
        for (int k = product->count - 1; k >= 0; k--) {
            const bool divides = product->factors[k] < 0;
            SxNode factor = divides ? ~product->factors[k] : product->factors[k];
            int power = 1;
            for (; k > 0 && product->factors[k - 1] == product->factors[k]; k--)
                power++;
            if (((sx_graph_term(graph, factor).uses & SX_USES_STATE) != 0) != of_state)
                continue;
            factor = power > 1 ? sx_graph_binary(graph, SX_OP_POW, factor, sx_graph_constant(graph, power)) : factor;
            sides[divides] =
                sides[divides] == SX_NO_NODE ? factor : sx_graph_binary(graph, SX_OP_MUL, sides[divides], factor);
        }
    sides[0] = sides[0] == SX_NO_NODE ? sx_graph_constant(graph, 1) : sides[0];
    return sides[1] == SX_NO_NODE ? sides[0] : sx_graph_binary(graph, SX_OP_DIV, sides[0], sides[1]);
}

static void add_change(SxReaction *reaction, int variable, const Product *product)
{
    reaction->variables[reaction->count] = (guint8)variable;
    reaction->changes[reaction->count++] = product->coefficient > 0 ? 1 : -1;
}

/* Takes the same term out of the later equations, if it enters one variable and leaves another. */
static void join_twins(SxReaction *reaction, const Product *own, GPtrArray *sums)
{
    Product *twins[SX_MAX_VARIABLES] = {NULL};
    bool is_passage = false;
    for (guint i = reaction->variables[0] + 1U; i < sums->len; i++) {
        GArray *sum = sums->pdata[i];
        for (guint k = 0; k < sum->len && !twins[i]; k++)
            twins[i] = cancels(own, &g_array_index(sum, Product, k)) ? &g_array_index(sum, Product, k) : NULL;
        is_passage |= twins[i] && twins[i]->coefficient * own->coefficient < 0;
    }
    for (guint i = 0; i < sums->len && is_passage; i++)
        if (twins[i]) {
            add_change(reaction, (int)i, twins[i]);
            twins[i]->coefficient = 0;
        }
}

SxReactions *sx_reactions_new(const SxSystem *system)
{
    const SxModel *model = system->model;
    SxReactions *self = g_new(SxReactions, 1);
    *self = (SxReactions){sx_graph_copy(model->graph), g_array_new(FALSE, FALSE, sizeof(SxReaction))};
    g_autoptr(GPtrArray) sums = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (int i = 0; i < model->variable_count && !model->is_map; i++)
        g_ptr_array_add(sums, expand(&(Expansion){self->graph, SX_MOST_REACTIONS / (guint)model->variable_count, 0},
                                     model->variables[i].rate, 0));
    SxNode rates[SX_MOST_REACTIONS] = {0};
    for (guint i = 0; i < sums->len; i++) {
        const GArray *sum = sums->pdata[i];
        for (guint k = 0; k < sum->len; k++) {
            const Product *product = &g_array_index(sum, Product, k);
            if (product->coefficient == 0)
                continue;
            SxReaction reaction = {node_of(self->graph, product)};
            add_change(&reaction, (int)i, product);
            join_twins(&reaction, product, sums);
            rates[self->list->len] = reaction.rate;
            g_array_append_val(self->list, reaction);
        }
    }
    self->rates = self->list->len ? sx_tape_compile(self->graph, system->columns, rates, (int)self->list->len) : NULL;
    return self;
}

void sx_reactions_free(SxReactions *self)
{
    sx_graph_free(self->graph);
    g_array_unref(self->list);
    g_clear_pointer(&self->rates, sx_tape_free);
    g_free(self);
}
