#include "expression/graph.h"

#include <stdint.h>

struct SxGraph {
    SxTerm *terms;
    int size;
    SxNode *slots; /* an open hash table, at most half full */
    unsigned slot_count;
};

static bool commutes(SxOp op)
{
    return op == SX_OP_ADD || op == SX_OP_MUL;
}

static uint64_t value_bits(const SxTerm *term)
{
    uint64_t bits;
    memcpy(&bits, &term->value, sizeof bits);
    return bits;
}

static bool same_term(const SxTerm *a, const SxTerm *b)
{
    if (a->op != b->op || a->index != b->index || value_bits(a) != value_bits(b))
        return false;
    return memcmp(a->operands, b->operands, sizeof a->operands) == 0 ||
           (commutes(a->op) && a->operands[0] == b->operands[1] && a->operands[1] == b->operands[0]);
}

static SxNode *find_slot(const SxGraph *self, const SxTerm *term)
{
    const SxNode *operands = term->operands;
    const uint64_t words[] = {term->op,
                              (uint64_t)MIN(operands[0], operands[1]),
                              (uint64_t)MAX(operands[0], operands[1]),
                              (uint64_t)operands[2],
                              (uint64_t)term->index,
                              value_bits(term)};
    uint64_t hash = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(words); i++) {
        hash = (hash ^ words[i]) * 0x9e3779b97f4a7c15U;
        hash ^= hash >> 32;
    }
    for (;; hash++) {
        SxNode *slot = &self->slots[hash & (self->slot_count - 1)];
        if (*slot == SX_NO_NODE || same_term(&self->terms[*slot], term))
            return slot;
    }
}

static void grow(SxGraph *self, unsigned slot_count)
{
    self->slot_count = slot_count;
    self->terms = g_renew(SxTerm, self->terms, slot_count / 2);
    self->slots = g_renew(SxNode, self->slots, slot_count);
    for (unsigned i = 0; i < slot_count; i++)
        self->slots[i] = SX_NO_NODE;
    for (SxNode node = 0; node < self->size; node++)
        *find_slot(self, &self->terms[node]) = node;
}

static SxNode intern(SxGraph *self, SxTerm term)
{
    if ((unsigned)self->size == self->slot_count / 2)
        grow(self, 2 * self->slot_count);
    SxNode *slot = find_slot(self, &term);
    if (*slot == SX_NO_NODE) {
        self->terms[self->size] = term;
        *slot = self->size++;
    }
    return *slot;
}

SxGraph *sx_graph_new(void)
{
    SxGraph *self = g_new0(SxGraph, 1);
    grow(self, 256);
    return self;
}

SxGraph *sx_graph_copy(const SxGraph *self)
{
    SxGraph *copy = g_memdup2(self, sizeof *self);
    copy->terms = g_memdup2(self->terms, self->slot_count / 2 * sizeof *self->terms);
    copy->slots = g_memdup2(self->slots, self->slot_count * sizeof *self->slots);
    return copy;
}

void sx_graph_free(SxGraph *self)
{
    g_free(self->terms);
    g_free(self->slots);
    g_free(self);
}

int sx_graph_size(const SxGraph *self)
{
    return self->size;
}

SxTerm sx_graph_term(const SxGraph *self, SxNode node)
{
    return self->terms[node];
}

bool sx_graph_is_constant(const SxGraph *self, SxNode node, double value)
{
    return self->terms[node].op == SX_OP_CONSTANT && self->terms[node].value == value;
}

bool sx_graph_is_whole_power(const SxGraph *self, SxNode node, int *exponent)
{
    if (self->terms[node].op != SX_OP_POW)
        return false;
    const SxTerm *power = &self->terms[self->terms[node].operands[1]];
    if (power->op != SX_OP_CONSTANT || power->value != floor(power->value) || fabs(power->value) > 64 ||
        power->value == 0)
        return false;
    *exponent = (int)power->value;
    return true;
}

SxNode sx_graph_constant(SxGraph *self, double value)
{
    return intern(self, (SxTerm){.op = SX_OP_CONSTANT, .value = value == 0 ? 0 : value});
}

SxNode sx_graph_leaf(SxGraph *self, SxOp op, int index)
{
    const SxUses uses = op == SX_OP_PARAMETER ? SX_USES_PARAMETER : op == SX_OP_TIME ? SX_USES_TIME : SX_USES_VARIABLE;
    return intern(self, (SxTerm){.op = op, .index = index, .uses = uses});
}

static SxNode combine(SxGraph *self, SxOp op, SxNode a, SxNode b, SxNode c)
{
    SxTerm term = {.op = op, .operands = {a, b, c}};
    double values[3] = {0};
    for (int i = 0; i < sx_op_arity(op); i++) {
        term.uses |= self->terms[term.operands[i]].uses;
        values[i] = self->terms[term.operands[i]].value;
    }
    if (!term.uses)
        return sx_graph_constant(self, sx_op_apply(op, values[0], values[1], values[2]));
    if (sx_op_is_switch(op) && (term.uses & SX_USES_STATE))
        term.uses |= SX_USES_SWITCH;
    return intern(self, term);
}

SxNode sx_graph_unary(SxGraph *self, SxOp op, SxNode a)
{
    if (op == SX_OP_NEG && self->terms[a].op == SX_OP_NEG)
        return self->terms[a].operands[0];
    return combine(self, op, a, 0, 0);
}

static bool is_negative(const SxGraph *self, SxNode node)
{
    return self->terms[node].op == SX_OP_NEG || (self->terms[node].op == SX_OP_CONSTANT && self->terms[node].value < 0);
}

/* Signs move outwards, where they merge with sums: tapes get shorter and formulas read better. */
SxNode sx_graph_binary(SxGraph *self, SxOp op, SxNode a, SxNode b)
{
    switch (op) {
    case SX_OP_ADD:
    case SX_OP_SUB:
        if (sx_graph_is_constant(self, b, 0))
            return a;
        if (sx_graph_is_constant(self, a, 0))
            return op == SX_OP_ADD ? b : sx_graph_unary(self, SX_OP_NEG, b);
        if (is_negative(self, b))
            return sx_graph_binary(self, op == SX_OP_ADD ? SX_OP_SUB : SX_OP_ADD, a,
                                   sx_graph_unary(self, SX_OP_NEG, b));
        if (op == SX_OP_ADD && is_negative(self, a))
            return sx_graph_binary(self, SX_OP_SUB, b, sx_graph_unary(self, SX_OP_NEG, a));
        break;
    case SX_OP_MUL:
    case SX_OP_DIV:
        if (sx_graph_is_constant(self, b, 1))
            return a;
        if (op == SX_OP_MUL && sx_graph_is_constant(self, a, 1))
            return b;
        if (is_negative(self, a))
            return sx_graph_unary(self, SX_OP_NEG, sx_graph_binary(self, op, sx_graph_unary(self, SX_OP_NEG, a), b));
        if (is_negative(self, b))
            return sx_graph_unary(self, SX_OP_NEG, sx_graph_binary(self, op, a, sx_graph_unary(self, SX_OP_NEG, b)));
        break;
    case SX_OP_POW:
        if (sx_graph_is_constant(self, b, 1))
            return a;
        break;
    default: break;
    }
    return combine(self, op, a, b, 0);
}

SxNode sx_graph_select(SxGraph *self, SxNode condition, SxNode yes, SxNode no)
{
    return combine(self, SX_OP_SELECT, condition, yes, no);
}

GArray *sx_graph_reach(const SxGraph *self, const SxNode *roots, int count)
{
    SxNode last = 0;
    for (int i = 0; i < count; i++)
        last = MAX(last, roots[i]);
    g_autofree bool *needed = g_new0(bool, (size_t)last + 1);
    for (int i = 0; i < count; i++)
        needed[roots[i]] = true;
    for (SxNode node = last; node >= 0; node--)
        for (int i = 0; needed[node] && i < sx_op_arity(self->terms[node].op); i++)
            needed[self->terms[node].operands[i]] = true;
    GArray *nodes = g_array_new(FALSE, FALSE, sizeof(SxNode));
    for (SxNode node = 0; node <= last; node++)
        if (needed[node])
            g_array_append_val(nodes, node);
    return nodes;
}

void sx_graph_substitute(SxGraph *self, SxNode *roots, int count, const SxNode *parts, const SxNode *replacements,
                         int part_count)
{
    g_autoptr(GArray) nodes = sx_graph_reach(self, roots, count);
    g_autofree SxNode *images = g_new(SxNode, (size_t)self->size);
    for (SxNode node = 0; node < self->size; node++)
        images[node] = SX_NO_NODE;
    for (int k = 0; k < part_count; k++)
        images[parts[k]] = replacements[k];
    for (guint i = 0; i < nodes->len; i++) {
        const SxNode node = g_array_index(nodes, SxNode, i);
        const SxTerm term = self->terms[node];
        const SxNode a = images[term.operands[0]], b = images[term.operands[1]];
        if (images[node] != SX_NO_NODE)
            continue;
        switch (sx_op_arity(term.op)) {
        case 0: images[node] = node; break;
        case 1: images[node] = sx_graph_unary(self, term.op, a); break;
        case 2: images[node] = sx_graph_binary(self, term.op, a, b); break;
        default: images[node] = sx_graph_select(self, a, b, images[term.operands[2]]);
        }
    }
    for (int i = 0; i < count; i++)
        roots[i] = images[roots[i]];
}

double sx_graph_value(const SxGraph *self, SxNode node, const double *parameters)
{
    if (self->terms[node].op == SX_OP_CONSTANT)
        return self->terms[node].value;
    g_autoptr(GArray) nodes = sx_graph_reach(self, &node, 1);
    g_autofree double *values = g_new0(double, (size_t)node + 1);
    for (guint i = 0; i < nodes->len; i++) {
        const SxNode at = g_array_index(nodes, SxNode, i);
        const SxTerm *term = &self->terms[at];
        const SxNode *operands = term->operands;
        values[at] = term->op == SX_OP_CONSTANT ? term->value
                     : term->op == SX_OP_PARAMETER
                         ? parameters[term->index]
                         : sx_op_apply(term->op, values[operands[0]], values[operands[1]], values[operands[2]]);
    }
    return values[node];
}
