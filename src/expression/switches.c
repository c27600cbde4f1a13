#include "expression/switches.h"

#include "expression/derivative.h"

typedef struct {
    SxGraph *graph;
    int dimension, columns;
    GArray *clocks, *guards, *corners; /* SxNode */
} Finds;

/* What a node still moves with once every jump is held. */
typedef enum { MOVES_WITH_TIME = 1 << 0, MOVES_WITH_PRESENT = 1 << 1, MOVES_WITH_PAST = 1 << 2 } Motion;

static GArray *node_list_new(void)
{
    return g_array_new(FALSE, FALSE, sizeof(SxNode));
}

static const SxNode *nodes_of(const GArray *list)
{
    return (const SxNode *)(gconstpointer)list->data;
}

/* An equality holds only for an instant, and so moves no orbit. */
static bool is_jump(SxOp op)
{
    return op == SX_OP_SIGN || op == SX_OP_FLOOR || op == SX_OP_LESS || op == SX_OP_LESS_EQUAL;
}

static Motion motion_of(const Finds *self, SxTerm term, const Motion *known)
{
    if (term.op == SX_OP_TIME)
        return MOVES_WITH_TIME;
    if (term.op == SX_OP_VARIABLE && term.index < self->dimension)
        return MOVES_WITH_PRESENT;
    if (term.op == SX_OP_VARIABLE && term.index < self->columns)
        return MOVES_WITH_PAST;
    Motion motion = 0;
    for (int i = 0; i < sx_op_arity(term.op); i++)
        motion |= known[term.operands[i]];
    return motion;
}

static void note_corner(const Finds *self, SxTerm term)
{
    if (term.op != SX_OP_ABS && term.op != SX_OP_MIN && term.op != SX_OP_MAX)
        return;
    const SxNode other = term.op == SX_OP_ABS ? sx_graph_constant(self->graph, 0) : term.operands[1];
    const SxNode side = sx_graph_binary(self->graph, SX_OP_LESS, term.operands[0], other);
    g_array_append_val(self->corners, side);
}

/* Returns what each node moves with, a jump's entry being that of its argument. */
static Motion *find_switches(const Finds *self, const SxNode *roots, int count)
{
    g_autoptr(GArray) nodes = sx_graph_reach(self->graph, roots, count);
    g_autofree Motion *held = g_new0(Motion, (size_t)sx_graph_size(self->graph));
    Motion *motions = g_new0(Motion, (size_t)sx_graph_size(self->graph));
    for (guint k = 0; k < nodes->len; k++) {
        const SxNode node = nodes_of(nodes)[k];
        const SxTerm term = sx_graph_term(self->graph, node);
        motions[node] = motion_of(self, term, held);
        const bool of_time_alone = self->columns == 0 || !(term.uses & SX_USES_VARIABLE);
        if (motions[node] && is_jump(term.op)) {
            g_array_append_val(of_time_alone ? self->clocks : self->guards, node);
            continue;
        }
        held[node] = motions[node];
        if (motions[node] && of_time_alone)
            note_corner(self, term);
    }
    return motions;
}

static SxTape *compile_ticks(const Finds *self, int variable_count)
{
    g_autoptr(GArray) all = g_array_copy(self->clocks);
    g_array_append_vals(all, self->corners->data, self->corners->len);
    return all->len ? sx_tape_compile(self->graph, variable_count, nodes_of(all), (int)all->len) : NULL;
}

SxTape *sx_switches_compile_ticks(SxGraph *graph, int variable_count, const SxNode *formulas, int count)
{
    g_autoptr(GArray) clocks = node_list_new(), corners = node_list_new();
    const Finds finds = {.graph = graph, .clocks = clocks, .corners = corners};
    g_free(find_switches(&finds, formulas, count));
    return compile_ticks(&finds, variable_count);
}

static SxNode argument_of(SxGraph *graph, SxNode jump)
{
    const SxTerm term = sx_graph_term(graph, jump);
    if (sx_op_arity(term.op) == 1)
        return term.operands[0];
    return sx_graph_binary(graph, SX_OP_SUB, term.operands[1], term.operands[0]);
}

/* Replaces every jump in the nodes by the input that it is held at. */
static void hold(const Finds *self, SxNode *nodes, int count)
{
    g_autoptr(GArray) jumps = g_array_copy(self->clocks);
    g_array_append_vals(jumps, self->guards->data, self->guards->len);
    g_autofree SxNode *inputs = g_new(SxNode, jumps->len + 1);
    for (guint k = 0; k < jumps->len; k++)
        inputs[k] = sx_graph_leaf(self->graph, SX_OP_VARIABLE, self->columns + (int)k);
    sx_graph_substitute(self->graph, nodes, count, nodes_of(jumps), inputs, (int)jumps->len);
}

/* Each node, and then its derivatives by the columns and by time. */
static SxNode *with_slopes(const Finds *self, const SxNode *nodes, int count)
{
    const int width = self->columns + 2;
    SxNode *rows = g_new(SxNode, (size_t)(count * width));
    g_autofree SxNode *column = g_memdup2(nodes, (size_t)count * sizeof *nodes);
    for (int j = 0; j < width; j++) {
        if (j > self->columns)
            sx_derive(self->graph, nodes, count, sx_graph_leaf(self->graph, SX_OP_TIME, 0), column);
        else if (j > 0)
            sx_derive(self->graph, nodes, count, sx_graph_leaf(self->graph, SX_OP_VARIABLE, j - 1), column);
        for (int k = 0; k < count; k++)
            rows[k * width + j] = column[k];
    }
    return rows;
}

static void compile_guards(SxSwitches *self, const Finds *finds, const Motion *motions)
{
    const int count = self->guard_count, width = self->columns + 2;
    g_autofree SxNode *arguments = g_new0(SxNode, (size_t)count);
    for (int k = 0; k < count; k++)
        arguments[k] = argument_of(finds->graph, nodes_of(finds->guards)[k]);
    g_autofree SxNode *lines = with_slopes(finds, arguments, count);
    self->guards = g_new(SxGuard, (size_t)count);
    for (int k = 0; k < count; k++) {
        const SxNode jump = nodes_of(finds->guards)[k];
        self->guards[k] = (SxGuard){sx_graph_term(finds->graph, jump).op, motions[jump] & MOVES_WITH_PAST,
                                    sx_tape_compile(finds->graph, self->columns, lines + k * width, width - 1)};
    }
    hold(finds, arguments, count);
    g_autofree SxNode *rows = with_slopes(finds, arguments, count);
    self->slopes = sx_tape_compile(finds->graph, sx_switches_input_count(self), rows, count * width);
}

static SxTape *compile_forcing(const SxSwitches *self, const Finds *finds, const SxNode *held_rates)
{
    g_autoptr(GArray) nodes = sx_graph_reach(finds->graph, held_rates, finds->dimension), terms = node_list_new();
    g_autofree Motion *motions = g_new0(Motion, (size_t)sx_graph_size(finds->graph));
    g_autofree bool *meets_state = g_new0(bool, (size_t)sx_graph_size(finds->graph));
    for (int i = 0; i < finds->dimension; i++)
        meets_state[held_rates[i]] = true;
    for (guint k = 0; k < nodes->len; k++) {
        const SxNode node = nodes_of(nodes)[k];
        const SxTerm term = sx_graph_term(finds->graph, node);
        motions[node] = motion_of(finds, term, motions);
        for (int i = 0; i < sx_op_arity(term.op); i++)
            meets_state[term.operands[i]] |= motions[node] > MOVES_WITH_TIME;
    }
    for (guint k = 0; k < nodes->len; k++) {
        const SxNode node = nodes_of(nodes)[k];
        if (meets_state[node] && motions[node] == MOVES_WITH_TIME && sx_graph_term(finds->graph, node).op != SX_OP_TIME)
            g_array_append_val(terms, node);
    }
    return terms->len ? sx_tape_compile(finds->graph, sx_switches_input_count(self), nodes_of(terms), (int)terms->len)
                      : NULL;
}

SxSwitches *sx_switches_new(SxGraph *graph, int dimension, int columns, const SxNode *formulas, int trigger_count)
{
    const int count = dimension + trigger_count;
    SxUses uses = 0;
    for (int i = 0; i < count; i++)
        uses |= sx_graph_term(graph, formulas[i]).uses;
    if (!(uses & (SX_USES_TIME | SX_USES_SWITCH)))
        return NULL;

    g_autoptr(GArray) clocks = node_list_new(), guards = node_list_new(), corners = node_list_new();
    const Finds finds = {graph, dimension, columns, clocks, guards, corners};
    g_autofree Motion *motions = find_switches(&finds, formulas, count);
    if (guards->len == 0 && !(uses & SX_USES_TIME))
        return NULL;

    SxSwitches *self = g_new(SxSwitches, 1);
    *self = (SxSwitches){columns, (int)clocks->len, (int)guards->len, .ticks = compile_ticks(&finds, 0)};
    if (self->guard_count)
        compile_guards(self, &finds, motions);
    g_autofree SxNode *held = g_memdup2(formulas, (size_t)count * sizeof *formulas);
    hold(&finds, held, count);
    self->rates = sx_tape_compile(graph, sx_switches_input_count(self), held, dimension);
    if (trigger_count > 0)
        self->triggers = sx_tape_compile(graph, sx_switches_input_count(self), held + dimension, trigger_count);
    self->forcing = compile_forcing(self, &finds, held);
    return self;
}

void sx_switches_free(SxSwitches *self)
{
    for (int k = 0; k < self->guard_count; k++)
        sx_tape_free(self->guards[k].line);
    g_free(self->guards);
    g_clear_pointer(&self->ticks, sx_tape_free);
    g_clear_pointer(&self->slopes, sx_tape_free);
    g_clear_pointer(&self->forcing, sx_tape_free);
    g_clear_pointer(&self->triggers, sx_tape_free);
    sx_tape_free(self->rates);
    g_free(self);
}

SxRange sx_guard_range(const SxGuard *self, double value)
{
    if (isnan(value))
        return (SxRange){-INFINITY, INFINITY, false};
    if (self->op == SX_OP_FLOOR)
        return (SxRange){value, value + 1, false};
    if (value > 0)
        return (SxRange){0, INFINITY, false};
    return (SxRange){self->op == SX_OP_SIGN && value == 0 ? 0 : -(double)INFINITY, 0, false};
}

double sx_guard_value(const SxGuard *self, double argument)
{
    return sx_op_arity(self->op) == 1 ? sx_op_apply(self->op, argument, 0, 0) : sx_op_apply(self->op, 0, argument, 0);
}

double sx_guard_nearest_edge(const SxGuard *self, double argument)
{
    return self->op == SX_OP_FLOOR ? round(argument) : 0;
}

double sx_guard_value_beside(const SxGuard *self, double edge, bool above)
{
    return sx_guard_value(self, above ? edge + 0.5 : edge - 0.5);
}
