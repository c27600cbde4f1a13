/*
 * Exact polynomials and their ratios, by FLINT, within a budget. An algebra owns all that it makes, and belongs to one
 * thread. Once the budget is spent, or the work is cancelled, every result is 1 and `exhausted` is set.
 */
#pragma once

#include "base/cancel.h"
#include "expression/graph.h"

/* FLINT 2 has arguments that are called I, which is a macro of complex.h. */
#pragma push_macro("I")
#undef I
#include <flint/fmpz.h>
#include <flint/fmpz_mpoly_factor.h>
#include <flint/ulong_extras.h>
#pragma pop_macro("I")

enum { SX_MAX_SYMBOLS = 64 };

typedef const fmpz_mpoly_struct *SxPoly;

/* In lowest terms, and with no square root below the line. */
typedef struct {
    SxPoly top, bottom;
} SxRatio;

/* The symbols are numbered: first the constants, then the variables, an eigenvalue and a square root. */
typedef struct {
    fmpz_mpoly_ctx_t context;
    int constant_count, variable_count;
    SxNode nodes[SX_MAX_SYMBOLS];                          /* of the constants */
    double values[SX_MAX_SYMBOLS], errors[SX_MAX_SYMBOLS]; /* at the point that guides every choice */
    SxPoly radicand;                                       /* the square of the root; NULL while there is none */
    GPtrArray *polys;
    gint64 budget;
    SxCancel cancel;
    bool exhausted;
} SxAlgebra;

/* The caller fills in the nodes, values and errors. */
SxAlgebra *sx_algebra_new(int constant_count, int variable_count, SxCancel cancel);
void sx_algebra_free(SxAlgebra *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxAlgebra, sx_algebra_free)

/* Gives the next part of the work a budget of its own. */
void sx_algebra_renew(SxAlgebra *self);

static inline int sx_algebra_variable(const SxAlgebra *self, int variable)
{
    return self->constant_count + variable;
}

static inline int sx_algebra_eigenvalue(const SxAlgebra *self)
{
    return self->constant_count + self->variable_count;
}

static inline int sx_algebra_root(const SxAlgebra *self)
{
    return sx_algebra_eigenvalue(self) + 1;
}

SxPoly sx_poly_integer(SxAlgebra *self, gint64 value);
SxPoly sx_poly_symbol(SxAlgebra *self, int symbol);
SxPoly sx_poly_add(SxAlgebra *self, SxPoly a, SxPoly b);
SxPoly sx_poly_subtract(SxAlgebra *self, SxPoly a, SxPoly b);
SxPoly sx_poly_multiply(SxAlgebra *self, SxPoly a, SxPoly b);
SxPoly sx_poly_scale(SxAlgebra *self, SxPoly a, gint64 factor);
SxPoly sx_poly_power(SxAlgebra *self, SxPoly a, int exponent);
SxPoly sx_poly_derive(SxAlgebra *self, SxPoly a, int symbol);
/* Of one power of a symbol. */
SxPoly sx_poly_coefficient(SxAlgebra *self, SxPoly a, int symbol, int power);
/* What is left of a multiple of `a` after division by `b`, as polynomials in one symbol. */
SxPoly sx_poly_remainder(SxAlgebra *self, SxPoly a, SxPoly b, int symbol);

/* Of a quadratic in one symbol. */
SxPoly sx_poly_discriminant(SxAlgebra *self, SxPoly quadratic, int symbol);

/* -1 for zero. */
int sx_poly_degree(const SxAlgebra *self, SxPoly a, int symbol);

static inline bool sx_poly_is_zero(SxPoly a)
{
    return a->length == 0;
}

/* Returns the coefficient of a term, and fills in the power of every symbol. */
double sx_poly_term(const SxAlgebra *self, SxPoly a, int index, int *powers);

double sx_poly_value(const SxAlgebra *self, SxPoly a);
/* Its size at the guiding point, in units of what the errors allow. At most 1 if it may be zero there. */
double sx_poly_residual(const SxAlgebra *self, SxPoly a);

typedef struct {
    SxPoly base;
    int power;
} SxPolyFactor;

/* The irreducible SxPolyFactor of one that is not zero. The first is the whole number, to the power 1. */
GArray *sx_poly_factor(SxAlgebra *self, SxPoly a);

/* Parts a polynomial into a square and the rest. Returns the root of that square. */
SxPoly sx_poly_split_square(SxAlgebra *self, SxPoly a, SxPoly *rest);

/* A `bottom` of zero exhausts the algebra. */
SxRatio sx_ratio_new(SxAlgebra *self, SxPoly top, SxPoly bottom);
SxRatio sx_ratio_of(SxAlgebra *self, SxPoly a);
SxRatio sx_ratio_add(SxAlgebra *self, SxRatio a, SxRatio b);
SxRatio sx_ratio_negate(SxAlgebra *self, SxRatio a);
SxRatio sx_ratio_multiply(SxAlgebra *self, SxRatio a, SxRatio b);
SxRatio sx_ratio_divide(SxAlgebra *self, SxRatio a, SxRatio b);

/* Puts a value in for each variable whose `top` is not NULL. */
SxRatio sx_ratio_substitute(SxAlgebra *self, SxRatio a, const SxRatio *values);
