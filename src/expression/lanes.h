/* Runs a tape at a block of points at once. Lanes do not affect one another. An evaluator belongs to one thread. */
#pragma once

#include "base/work.h"
#include "expression/simd.h"
#include "expression/tape.h"

enum { SX_LANES = 64 };

/* One number for each lane. */
typedef struct {
    _Alignas(64) double at[SX_LANES];
} SxBlock;

/* NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is a name being declared */
#define SX_EACH_LANE(lane) _Pragma("omp simd") for (int lane = 0; lane < SX_LANES; lane++)

/*
 * Arithmetic runs in chains. The value so far stays in the processor's registers, since going through memory after each
 * operation would take longer than the operation.
 */
typedef enum {
    SX_LINK_ADD,
    SX_LINK_SUBTRACT,
    SX_LINK_SUBTRACT_FROM,
    SX_LINK_MULTIPLY,
    SX_LINK_DIVIDE,
    SX_LINK_DIVIDE_INTO,
    SX_LINK_NEGATE,
    SX_LINK_SQUARE,
    SX_LINK_NONE, /* the instruction is no part of a chain */
} SxLinkKind;

/* One for each instruction of the body, and one more that ends the last chain. */
typedef struct {
    SxLinkKind kind;
    int first; /* the register to start from, or -1 to go on with the value so far */
    int operand;
    int to;          /* -1 if nothing but the next link reads the result */
    bool is_uniform; /* the operand is the same in every lane */
} SxLink;

typedef void SxLanesKernel(const SxTape *tape, const SxLink *links, SxBlock *registers);
SxLanesKernel sx_lanes_kernel_baseline, sx_lanes_kernel_avx2, sx_lanes_kernel_avx512;

/* The caller writes variable i to registers[i] before a run. */
typedef struct {
    const SxTape *tape;
    SxLanesKernel *kernel;
    const SxLink *links;
    SxBlock registers[];
} SxLanes;

SxLanes *sx_lanes_new(const SxTape *tape, const double *parameters, SxSimd simd);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxLanes, g_aligned_free)

static inline void sx_lanes_run(SxLanes *self)
{
    enum { WORK_IN_RUNS = 6 };
    self->kernel(self->tape, self->links, self->registers);
    sx_work_add((int64_t)WORK_IN_RUNS * self->tape->work);
}

static inline const double *sx_lanes_output(const SxLanes *self, int output)
{
    return self->registers[self->tape->outputs[output]].at;
}
