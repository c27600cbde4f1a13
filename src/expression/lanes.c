#include "expression/lanes.h"

#include "expression/scalar.h"

static SxLinkKind link_kind(SxOp op, bool is_reversed)
{
    switch (op) {
    case SX_OP_ADD: return SX_LINK_ADD;
    case SX_OP_SUB: return is_reversed ? SX_LINK_SUBTRACT_FROM : SX_LINK_SUBTRACT;
    case SX_OP_MUL: return SX_LINK_MULTIPLY;
    case SX_OP_DIV: return is_reversed ? SX_LINK_DIVIDE_INTO : SX_LINK_DIVIDE;
    case SX_OP_NEG: return SX_LINK_NEGATE;
    case SX_OP_SQUARE: return SX_LINK_SQUARE;
    default: return SX_LINK_NONE;
    }
}

static bool is_fixed(const SxTape *tape, int index)
{
    return index > tape->variable_count && index < tape->fixed_end;
}

/* Backwards, so that it is known which results are still to be read from memory. */
static void link_instructions(const SxTape *tape, SxLink *links)
{
    g_autofree bool *is_read = g_new0(bool, (size_t)tape->register_count);
    for (int k = 0; k < tape->output_count; k++)
        is_read[tape->outputs[k]] = true;
    links[tape->body_count].kind = SX_LINK_NONE;
    for (int k = tape->body_count - 1; k >= 0; k--) {
        const SxInstruction *at = &tape->body[k];
        const int arity = sx_op_arity(at->op), operands[] = {at->a, at->b, at->c};
        const bool may_go_on =
            k > 0 && link_kind(at[-1].op, false) != SX_LINK_NONE && link_kind(at->op, false) != SX_LINK_NONE;
        int held = -1; /* the operand that is the value so far */
        if (may_go_on && at->a == at[-1].to)
            held = 0;
        else if (may_go_on && arity == 2 && at->b == at[-1].to)
            held = 1;
        const bool is_reversed = held == 1 || (held < 0 && arity == 2 && is_fixed(tape, at->a));
        const int first = is_reversed ? at->b : at->a, operand = is_reversed ? at->a : at->b;
        links[k] = (SxLink){link_kind(at->op, is_reversed), held < 0 ? first : -1, operand,
                            is_read[at->to] ? at->to : -1, is_fixed(tape, operand)};
        is_read[at->to] = false;
        for (int j = 0; j < (int)G_N_ELEMENTS(operands); j++)
            if (j < arity && j != held)
                is_read[operands[j]] = true;
    }
}

SxLanes *sx_lanes_new(const SxTape *tape, const double *parameters, SxSimd simd)
{
    static SxLanesKernel *const kernels[SX_SIMD_COUNT] = SX_KERNEL_TABLE(sx_lanes_kernel);
    SxLanes *self = g_aligned_alloc(1,
                                    sizeof *self + (size_t)tape->register_count * sizeof(SxBlock) +
                                        (size_t)(tape->body_count + 1) * sizeof(SxLink),
                                    _Alignof(SxBlock));
    SxLink *links = (SxLink *)(self->registers + tape->register_count);
    link_instructions(tape, links);
    self->links = links;
    self->tape = tape;
    self->kernel = kernels[simd];
    g_autoptr(SxScalar) fixed = sx_scalar_new(tape, parameters);
    for (int i = 0; i < tape->register_count; i++)
        for (int lane = 0; lane < SX_LANES; lane++)
            self->registers[i].at[lane] = fixed->registers[i];
    return self;
}
