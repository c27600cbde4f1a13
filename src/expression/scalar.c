#include "expression/scalar.h"

#include "base/work.h"

__attribute__((noinline)) static double apply_rare(const SxInstruction *at, const double *registers)
{
    return sx_op_apply(at->op, registers[at->a], registers[at->b], registers[at->c]);
}

/* Arithmetic is tested for first: these branches predict better than one jump through a table. */
static inline void execute(const SxInstruction *code, int count, double *registers)
{
    for (const SxInstruction *at = code; count > 0; at++, count--) {
        const double a = registers[at->a], b = registers[at->b];
        if (at->op == SX_OP_MUL)
            registers[at->to] = a * b;
        else if (at->op == SX_OP_SUB)
            registers[at->to] = a - b;
        else if (at->op == SX_OP_ADD)
            registers[at->to] = a + b;
        else
            registers[at->to] = at->op == SX_OP_DIV ? a / b : apply_rare(at, registers);
    }
}

SxScalar *sx_scalar_new(const SxTape *tape, const double *parameters)
{
    SxScalar *self = g_malloc0(sizeof *self + (size_t)tape->register_count * sizeof(double));
    self->tape = tape;
    for (int i = 0; i < tape->load_count; i++) {
        const SxLoad *load = &tape->loads[i];
        self->registers[load->to] = load->parameter < 0 ? load->value : parameters[load->parameter];
    }
    execute(tape->setup, tape->setup_count, self->registers);
    return self;
}

void sx_scalar_run(SxScalar *self, double time, const double *state, double *outputs)
{
    const SxTape *tape = self->tape;
    for (int i = 0; i < tape->variable_count; i++)
        self->registers[i] = state[i];
    self->registers[tape->variable_count] = self->origin + time;
    execute(tape->body, tape->body_count, self->registers);
    sx_work_add(tape->work);
    for (int i = 0; i < tape->output_count; i++)
        outputs[i] = self->registers[tape->outputs[i]];
}
