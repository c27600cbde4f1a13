/* The lane evaluator's inner loops, left to the compiler to vectorise for each instruction set. */
#include "expression/vector.h"

/* Tells GCC that glibc's libmvec has vector forms of these. Elsewhere they are called lane by lane. */
#if defined(SX_HAVE_LIBMVEC) && !defined(__clang__)
#pragma GCC diagnostic ignored "-Wredundant-decls"
#define VECTOR_FORM __attribute__((simd("notinbranch"), const))
#define DECLARE(NAME, name) VECTOR_FORM double name(double);
SX_LIBM_OPS(DECLARE)
VECTOR_FORM double pow(double, double);
VECTOR_FORM double atan2(double, double);
#endif

#define LOOP(op)                                                                  \
    case op:                                                                      \
        SX_EACH_LANE(lane) to[lane] = sx_op_apply(op, a[lane], b[lane], c[lane]); \
        break;
#define LIBM_LOOP(NAME, name) LOOP(SX_OP_##NAME)

static void run_alone(const SxInstruction *at, SxBlock *registers)
{
    double *to = registers[at->to].at;
    const double *a = registers[at->a].at, *b = registers[at->b].at, *c = registers[at->c].at;
    /* NOLINTBEGIN(bugprone-branch-clone): each loop has its own operation */
    switch (at->op) {
        LOOP(SX_OP_SQRT)
        LOOP(SX_OP_ABS)
        LOOP(SX_OP_SIGN)
        LOOP(SX_OP_FLOOR)
        SX_LIBM_OPS(LIBM_LOOP)
        LOOP(SX_OP_ATAN2)
        LOOP(SX_OP_MIN)
        LOOP(SX_OP_MAX)
        LOOP(SX_OP_LESS)
        LOOP(SX_OP_LESS_EQUAL)
        LOOP(SX_OP_EQUAL)
        LOOP(SX_OP_SELECT)
    case SX_OP_POW: /* without a branch round the call, which would keep it scalar */
        SX_EACH_LANE(lane) to[lane] = pow(a[lane], b[lane]) + (isunordered(a[lane], b[lane]) ? (double)NAN : 0);
        break;
    default: break;
    }
    /* NOLINTEND(bugprone-branch-clone) */
}

/* A chain holds so many vectors at once, which hides their latency and fits the registers of any processor. */
enum { HELD = 8 };
#define EACH_HELD _Pragma("GCC unroll 8") for (int k = 0; k < HELD; k++)

#define APPLY(kind, operand)                                                    \
    switch (kind) {                                                             \
    case SX_LINK_ADD: EACH_HELD value[k] += (operand); break;                   \
    case SX_LINK_SUBTRACT: EACH_HELD value[k] -= (operand); break;              \
    case SX_LINK_SUBTRACT_FROM: EACH_HELD value[k] = (operand)-value[k]; break; \
    case SX_LINK_MULTIPLY: EACH_HELD value[k] *= (operand); break;              \
    case SX_LINK_DIVIDE: EACH_HELD value[k] /= (operand); break;                \
    case SX_LINK_DIVIDE_INTO: EACH_HELD value[k] = (operand) / value[k]; break; \
    case SX_LINK_SQUARE: EACH_HELD value[k] *= value[k]; break;                 \
    default: EACH_HELD value[k] = -value[k]; break;                             \
    }

/* On a part of the lanes, which begins at `part` in the first register. Returns the link after the chain. */
__attribute__((always_inline)) static inline const SxLink *run_chain(const SxLink *link, SxVector *part)
{
    SxVector value[HELD] = {{0}};
    for (; link->kind != SX_LINK_NONE; link++) {
        const SxVector *operand = part + link->operand * SX_BLOCK_VECTORS, shared = operand[0];
        if (link->first >= 0) {
            const SxVector *first = part + link->first * SX_BLOCK_VECTORS;
            EACH_HELD value[k] = first[k];
        }
        if (link->is_uniform) {
            APPLY(link->kind, shared)
        } else {
            APPLY(link->kind, operand[k])
        }
        if (link->to >= 0) {
            SxVector *to = part + link->to * SX_BLOCK_VECTORS;
            EACH_HELD to[k] = value[k];
        }
    }
    return link;
}

void SX_KERNEL(sx_lanes_kernel)(const SxTape *tape, const SxLink *links, SxBlock *registers)
{
    for (const SxLink *link = links; link < links + tape->body_count;) {
        if (link->kind == SX_LINK_NONE) {
            run_alone(&tape->body[link++ - links], registers);
            continue;
        }
        const SxLink *chain = link;
        for (int first = 0; first < SX_BLOCK_VECTORS; first += HELD)
            link = run_chain(chain, sx_vectors(registers) + first);
    }
}
