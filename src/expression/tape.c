#include "expression/tape.h"

#include <stdlib.h>

enum { WORK_OF_RUN = 12, WORK_OF_ARITHMETIC = 2, WORK_OF_FUNCTION = 16 };

typedef struct {
    const SxGraph *graph;
    SxTape *tape;
    GArray *loads, *setup, *body, *spare;
    int *registers; /* by node */
    int *readers;   /* by node: how many instructions and outputs have yet to read it */
} Compiler;

static int take_register(Compiler *self)
{
    if (self->spare->len == 0)
        return self->tape->register_count++;
    const int reused = g_array_index(self->spare, int, self->spare->len - 1);
    g_array_set_size(self->spare, self->spare->len - 1);
    return reused;
}

static int load(Compiler *self, int parameter, double value)
{
    const SxLoad entry = {take_register(self), parameter, value};
    g_array_append_val(self->loads, entry);
    return entry.to;
}

static void emit(GArray *code, SxInstruction instruction)
{
    g_array_append_val(code, instruction);
}

/* Whole powers become squares and products: quicker than pow(), and tighter on intervals. */
static int emit_whole_power(Compiler *self, GArray *code, int base, int exponent, int one)
{
    const unsigned size = (unsigned)abs(exponent);
    const int to = take_register(self);
    int from = base;
    for (int bit = (int)g_bit_storage(size) - 2; bit >= 0; bit--) {
        emit(code, (SxInstruction){SX_OP_SQUARE, to, from, 0, 0});
        if (size >> bit & 1)
            emit(code, (SxInstruction){SX_OP_MUL, to, to, base, 0});
        from = to;
    }
    if (exponent < 0)
        emit(code, (SxInstruction){SX_OP_DIV, to, one, from, 0});
    return to;
}

static void release_operands(Compiler *self, SxTerm term)
{
    for (int i = 0; i < sx_op_arity(term.op); i++) {
        const SxNode operand = term.operands[i];
        if (--self->readers[operand] == 0 && self->tape->fixed_end && self->registers[operand] >= self->tape->fixed_end)
            g_array_append_val(self->spare, self->registers[operand]);
    }
}

static int compile_node(Compiler *self, GArray *code, SxNode node, int one)
{
    const SxTerm term = sx_graph_term(self->graph, node);
    switch (term.op) {
    case SX_OP_CONSTANT: return load(self, -1, term.value);
    case SX_OP_PARAMETER: return load(self, term.index, 0);
    case SX_OP_VARIABLE: return term.index;
    case SX_OP_TIME: return self->tape->variable_count;
    default: break;
    }
    int from[3] = {0}, exponent = 0;
    for (int i = 0; i < sx_op_arity(term.op); i++)
        from[i] = self->registers[term.operands[i]];
    if (sx_graph_is_whole_power(self->graph, node, &exponent)) {
        const int to = emit_whole_power(self, code, from[0], exponent, one);
        release_operands(self, term);
        return to;
    }
    release_operands(self, term);
    const int to = take_register(self);
    emit(code, (SxInstruction){term.op, to, from[0], from[1], from[2]});
    return to;
}

static void *take_items(GArray *array, int *count)
{
    *count = (int)array->len;
    return g_array_free(array, FALSE);
}

SxTape *sx_tape_compile(const SxGraph *graph, int variable_count, const SxNode *outputs, int output_count)
{
    SxTape *tape = g_new0(SxTape, 1);
    tape->variable_count = variable_count;
    tape->register_count = variable_count + 1;
    g_autoptr(GArray) nodes = sx_graph_reach(graph, outputs, output_count),
                      spare = g_array_new(FALSE, FALSE, sizeof(int));
    g_autofree int *registers = g_new0(int, (size_t)sx_graph_size(graph)),
                   *readers = g_new0(int, (size_t)sx_graph_size(graph));
    Compiler self = {graph,
                     tape,
                     g_array_new(FALSE, FALSE, sizeof(SxLoad)),
                     g_array_new(FALSE, FALSE, sizeof(SxInstruction)),
                     g_array_new(FALSE, FALSE, sizeof(SxInstruction)),
                     spare,
                     registers,
                     readers};
    for (guint i = 0; i < nodes->len; i++) {
        const SxTerm term = sx_graph_term(graph, g_array_index(nodes, SxNode, i));
        for (int k = 0; k < sx_op_arity(term.op); k++)
            readers[term.operands[k]]++;
    }
    for (int i = 0; i < output_count; i++)
        readers[outputs[i]]++;

    const int one = load(&self, -1, 1);
    for (int moving = 0; moving < 2; moving++) {
        for (guint i = 0; i < nodes->len; i++) {
            const SxNode node = g_array_index(nodes, SxNode, i);
            if (((sx_graph_term(graph, node).uses & SX_USES_STATE) != 0) == moving)
                registers[node] = compile_node(&self, moving ? self.body : self.setup, node, one);
        }
        if (!moving)
            tape->fixed_end = tape->register_count;
    }
    tape->output_count = output_count;
    tape->outputs = g_new(int, (size_t)output_count);
    for (int i = 0; i < output_count; i++)
        tape->outputs[i] = registers[outputs[i]];
    tape->loads = take_items(self.loads, &tape->load_count);
    tape->setup = take_items(self.setup, &tape->setup_count);
    tape->body = take_items(self.body, &tape->body_count);
    tape->work = WORK_OF_RUN + variable_count + output_count;
    for (int k = 0; k < tape->body_count; k++) {
        const SxOp op = tape->body[k].op;
        tape->work += (op > SX_OP_FLOOR && op < SX_OP_ADD) || op == SX_OP_POW ? WORK_OF_FUNCTION : WORK_OF_ARITHMETIC;
    }
    return tape;
}

void sx_tape_free(SxTape *self)
{
    g_free(self->loads);
    g_free(self->setup);
    g_free(self->body);
    g_free(self->outputs);
    g_free(self);
}
