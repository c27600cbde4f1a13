#include "expression/enclosure.h"

#include "base/work.h"

/* In runs on numbers, with the matrices that usually follow. */
enum { WORK_IN_RUNS = 10 };

static void enclose(const SxInstruction *code, int count, SxInterval *registers)
{
    for (const SxInstruction *at = code; count > 0; at++, count--)
        registers[at->to] = sx_interval_apply(at->op, registers[at->a], registers[at->b], registers[at->c]);
}

SxEnclosure *sx_enclosure_new(const SxTape *tape, const double *parameters)
{
    SxEnclosure *self = g_malloc0(sizeof *self + (size_t)tape->register_count * sizeof(SxInterval));
    self->tape = tape;
    for (int i = 0; i < tape->load_count; i++) {
        const SxLoad *load = &tape->loads[i];
        const double value = load->parameter < 0 ? load->value : parameters[load->parameter];
        self->registers[load->to] = isfinite(value) ? sx_interval_point(value) : (SxInterval){NAN, NAN, true};
    }
    enclose(tape->setup, tape->setup_count, self->registers);
    return self;
}

void sx_enclosure_run(SxEnclosure *self, const SxInterval *box, SxInterval *outputs)
{
    const SxTape *tape = self->tape;
    for (int i = 0; i < tape->variable_count; i++)
        self->registers[i] = box[i];
    enclose(tape->body, tape->body_count, self->registers);
    sx_work_add((int64_t)WORK_IN_RUNS * tape->work);
    for (int i = 0; i < tape->output_count; i++)
        outputs[i] = self->registers[tape->outputs[i]];
}
