/* Polynomials in x and y, and planar fields of them. A coefficient that cancels to rounding becomes exactly zero. */
#pragma once

#include "dynamics/flow.h"

enum { SX_TERMS = 28 }; /* powers of each unknown; higher ones are dropped */

/* The charts of a disc or a blow-up meet at this odd slope, on which no point is likely to lie. One that does is lost.
 */
#define SX_CHART_SEAM 1.0371

typedef struct {
    double of[SX_TERMS][SX_TERMS]; /* the coefficient of x^i y^j */
} SxPolynomial;

typedef struct {
    SxPolynomial p, q;
} SxPlanar;

/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names being declared */
#define SX_EACH_TERM(i, j)             \
    for (int i = 0; i < SX_TERMS; i++) \
        for (int j = 0; j < SX_TERMS; j++)
/* NOLINTEND(bugprone-macro-parentheses) */

void sx_polynomial_add_term(SxPolynomial *self, int i, int j, double coefficient);
/* Of the terms up to a degree. */
double sx_polynomial_value(const SxPolynomial *self, int degree, double x, double y);

/* The highest and the lowest total degree; -1 and G_MAXINT for zero. */
int sx_polynomial_degree(const SxPolynomial *self);
int sx_polynomial_order(const SxPolynomial *self);

/* The distinct real roots of self(0, y) in a range, ascending. */
int sx_polynomial_roots(const SxPolynomial *self, double low, double high, double *roots);

/* Appends it in the model language, with a text for each unknown. */
void sx_polynomial_write(const SxPolynomial *self, const char *x, const char *y, GString *text);

/*
 * The flow's two rates times their common denominator, which is given too, with the variables in `units`. False unless
 * the flow is planar, rational, and of a degree below half of SX_TERMS.
 */
bool sx_planar_from_flow(const SxFlow *flow, const double *units, SxPlanar *field, SxPolynomial *denominator);

/* Changes of coordinates, in place: x and y exchanged; each multiplied by a sign; the origin moved to a point. */
void sx_planar_swap(SxPlanar *self);
void sx_planar_mirror(SxPlanar *self, int x_sign, int y_sign);
void sx_planar_shift(SxPlanar *self, double x, double y);

/* Compiles generated text. NULL if a coefficient has overflowed. */
SxSystem *sx_system_from_text(const char *text);
