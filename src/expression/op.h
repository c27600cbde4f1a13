/* The operations that expression graphs and tapes are made of, and what they mean on numbers. */
#pragma once

#include <math.h>
#include <stdbool.h>

/* One-argument functions that the C library has under the same name as the language. */
/* clang-format off */
#define SX_LIBM_OPS(X) \
    X(EXP, exp) X(LOG, log) X(SIN, sin) X(COS, cos) X(TAN, tan) X(ASIN, asin) X(ACOS, acos) X(ATAN, atan) \
    X(SINH, sinh) X(COSH, cosh) X(TANH, tanh) X(ASINH, asinh) X(ACOSH, acosh) X(ATANH, atanh) \
    X(ERF, erf) X(ERFC, erfc) X(CBRT, cbrt)
/* clang-format on */

/* Ordered by the number of operands. */
typedef enum {
    SX_OP_CONSTANT,
    SX_OP_PARAMETER,
    SX_OP_VARIABLE,
    SX_OP_TIME,

    SX_OP_NEG,
    SX_OP_SQUARE, /* on tapes only; graphs use SX_OP_POW */
    SX_OP_SQRT,
    SX_OP_ABS,
    SX_OP_SIGN,
    SX_OP_FLOOR,
#define SX_ENUMERATE(NAME, name) SX_OP_##NAME,
    SX_LIBM_OPS(SX_ENUMERATE)
#undef SX_ENUMERATE

        SX_OP_ADD,
    SX_OP_SUB,
    SX_OP_MUL,
    SX_OP_DIV,
    SX_OP_POW,
    SX_OP_ATAN2,
    SX_OP_MIN,
    SX_OP_MAX,
    SX_OP_LESS,
    SX_OP_LESS_EQUAL,
    SX_OP_EQUAL,

    SX_OP_SELECT,
} SxOp;

static inline int sx_op_arity(SxOp op)
{
    return op < SX_OP_NEG ? 0 : op < SX_OP_ADD ? 1 : op < SX_OP_SELECT ? 2 : 3;
}

/* NaN means undefined, and spreads through everything but the branch that a conditional does not take. */
__attribute__((always_inline)) static inline double sx_op_apply(SxOp op, double a, double b, double c)
{
    switch (op) {
    case SX_OP_NEG: return -a;
    case SX_OP_SQUARE: return a * a;
    case SX_OP_SQRT: return sqrt(a);
    case SX_OP_ABS: return fabs(a);
    case SX_OP_SIGN: return a > 0 ? 1 : a < 0 ? -1 : a;
    case SX_OP_FLOOR: return floor(a);
#define SX_APPLY(NAME, name) \
    case SX_OP_##NAME: return name(a);
        SX_LIBM_OPS(SX_APPLY)
#undef SX_APPLY
    case SX_OP_ADD: return a + b;
    case SX_OP_SUB: return a - b;
    case SX_OP_MUL: return a * b;
    case SX_OP_DIV: return a / b;
    case SX_OP_POW: return isunordered(a, b) ? (double)NAN : pow(a, b);
    case SX_OP_ATAN2: return atan2(a, b);
    case SX_OP_MIN: return isunordered(a, b) ? (double)NAN : a < b ? a : b;
    case SX_OP_MAX: return isunordered(a, b) ? (double)NAN : a > b ? a : b;
    case SX_OP_LESS: return isunordered(a, b) ? (double)NAN : a < b;
    case SX_OP_LESS_EQUAL: return isunordered(a, b) ? (double)NAN : a <= b;
    case SX_OP_EQUAL: return isunordered(a, b) ? (double)NAN : a == b;
    case SX_OP_SELECT: return isnan(a) ? a : a != 0 ? b : c;
    default: return NAN;
    }
}

/* Whether it has a jump or a corner. */
static inline bool sx_op_is_switch(SxOp op)
{
    return (op >= SX_OP_ABS && op <= SX_OP_FLOOR) || (op >= SX_OP_MIN && op <= SX_OP_EQUAL);
}
