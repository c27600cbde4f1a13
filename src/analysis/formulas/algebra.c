#include "analysis/formulas/algebra.h"

#include <math.h>

/*
 * FLINT cannot be interrupted, so it is given nothing large: at most so many terms, of at most that degree and with
 * coefficients of so many bits. A formula that needs more could not be read either.
 */
enum { MOST_TERMS = 1500, HIGHEST_DEGREE = 40, MOST_BITS = 400 };
/* In products of two terms. Any operation costs some, and factors cost so many for each term. */
enum { BUDGET = 6000000, OPERATION_COST = 40, DIVISOR_COST = 60, FACTORING_COST = 400 };
/* Whole numbers of up to so many bits are searched for squares. */
enum { FACTORED_BITS = 60 };
/* Of the sum of the terms' sizes: what rounding adds to a polynomial's value. */
#define ROUNDING 1e-12

SxAlgebra *sx_algebra_new(int constant_count, int variable_count, SxCancel cancel)
{
    SxAlgebra *self = g_new(SxAlgebra, 1);
    *self = (SxAlgebra){.constant_count = constant_count,
                        .variable_count = variable_count,
                        .polys = g_ptr_array_new_with_free_func(g_free),
                        .budget = BUDGET,
                        .cancel = cancel};
    fmpz_mpoly_ctx_init(self->context, sx_algebra_root(self) + 1, ORD_LEX);
    return self;
}

void sx_algebra_free(SxAlgebra *self)
{
    for (guint k = 0; k < self->polys->len; k++)
        fmpz_mpoly_clear(self->polys->pdata[k], self->context);
    g_ptr_array_unref(self->polys);
    fmpz_mpoly_ctx_clear(self->context);
    g_free(self);
    flint_cleanup(); /* of this thread's caches */
}

void sx_algebra_renew(SxAlgebra *self)
{
    self->budget = BUDGET;
    self->exhausted = false;
}

static bool can_afford(SxAlgebra *self, gint64 cost)
{
    self->budget -= OPERATION_COST + cost;
    self->exhausted |= self->budget < 0 || sx_cancel_is_requested(self->cancel);
    return !self->exhausted;
}

static fmpz_mpoly_struct *new_poly(SxAlgebra *self)
{
    fmpz_mpoly_struct *poly = g_new(fmpz_mpoly_struct, 1);
    fmpz_mpoly_init(poly, self->context);
    g_ptr_array_add(self->polys, poly);
    return poly;
}

static SxPoly checked(SxAlgebra *self, fmpz_mpoly_struct *poly)
{
    self->exhausted |= poly->length > MOST_TERMS || fmpz_mpoly_total_degree_si(poly, self->context) > HIGHEST_DEGREE ||
                       labs(fmpz_mpoly_max_bits(poly)) > MOST_BITS;
    if (self->exhausted)
        fmpz_mpoly_one(poly, self->context);
    return poly;
}

SxPoly sx_poly_integer(SxAlgebra *self, gint64 value)
{
    fmpz_mpoly_struct *result = new_poly(self);
    fmpz_mpoly_set_si(result, value, self->context);
    return result;
}

SxPoly sx_poly_symbol(SxAlgebra *self, int symbol)
{
    fmpz_mpoly_struct *result = new_poly(self);
    fmpz_mpoly_gen(result, symbol, self->context);
    return result;
}

typedef void Operation(fmpz_mpoly_t result, const fmpz_mpoly_t a, const fmpz_mpoly_t b, const fmpz_mpoly_ctx_t context);

static SxPoly apply(SxAlgebra *self, Operation *operation, SxPoly a, SxPoly b, gint64 cost)
{
    fmpz_mpoly_struct *result = new_poly(self);
    if (can_afford(self, cost))
        operation(result, a, b, self->context);
    return checked(self, result);
}

SxPoly sx_poly_add(SxAlgebra *self, SxPoly a, SxPoly b)
{
    return apply(self, fmpz_mpoly_add, a, b, a->length + b->length);
}

SxPoly sx_poly_subtract(SxAlgebra *self, SxPoly a, SxPoly b)
{
    return apply(self, fmpz_mpoly_sub, a, b, a->length + b->length);
}

SxPoly sx_poly_multiply(SxAlgebra *self, SxPoly a, SxPoly b)
{
    return apply(self, fmpz_mpoly_mul, a, b, a->length * b->length);
}

SxPoly sx_poly_scale(SxAlgebra *self, SxPoly a, gint64 factor)
{
    return sx_poly_multiply(self, a, sx_poly_integer(self, factor));
}

SxPoly sx_poly_power(SxAlgebra *self, SxPoly a, int exponent)
{
    SxPoly result = sx_poly_integer(self, 1);
    for (int k = 0; k < exponent && !self->exhausted; k++)
        result = sx_poly_multiply(self, result, a);
    return result;
}

SxPoly sx_poly_derive(SxAlgebra *self, SxPoly a, int symbol)
{
    fmpz_mpoly_struct *result = new_poly(self);
    fmpz_mpoly_derivative(result, a, symbol, self->context);
    return checked(self, result);
}

SxPoly sx_poly_coefficient(SxAlgebra *self, SxPoly a, int symbol, int power)
{
    fmpz_mpoly_struct *result = new_poly(self);
    fmpz_mpoly_get_coeff_vars_ui(result, a, &(slong){symbol}, &(ulong){(ulong)power}, 1, self->context);
    return checked(self, result);
}

SxPoly sx_poly_discriminant(SxAlgebra *self, SxPoly quadratic, int symbol)
{
    const SxPoly a = sx_poly_coefficient(self, quadratic, symbol, 2),
                 b = sx_poly_coefficient(self, quadratic, symbol, 1),
                 c = sx_poly_coefficient(self, quadratic, symbol, 0);
    return sx_poly_subtract(self, sx_poly_multiply(self, b, b), sx_poly_scale(self, sx_poly_multiply(self, a, c), 4));
}

int sx_poly_degree(const SxAlgebra *self, SxPoly a, int symbol)
{
    return (int)fmpz_mpoly_degree_si(a, symbol, self->context);
}

SxPoly sx_poly_remainder(SxAlgebra *self, SxPoly a, SxPoly b, int symbol)
{
    const int degree = sx_poly_degree(self, b, symbol);
    const SxPoly leading = sx_poly_coefficient(self, b, symbol, degree);
    for (int own = sx_poly_degree(self, a, symbol); own >= degree && !self->exhausted;
         own = sx_poly_degree(self, a, symbol)) {
        const SxPoly quotient = sx_poly_multiply(self, sx_poly_coefficient(self, a, symbol, own),
                                                 sx_poly_power(self, sx_poly_symbol(self, symbol), own - degree));
        a = sx_poly_subtract(self, sx_poly_multiply(self, leading, a), sx_poly_multiply(self, quotient, b));
    }
    return a;
}

double sx_poly_term(const SxAlgebra *self, SxPoly a, int index, int *powers)
{
    slong exponents[SX_MAX_SYMBOLS];
    fmpz_mpoly_get_term_exp_si(exponents, a, index, self->context);
    for (int k = 0; k <= sx_algebra_root(self); k++)
        powers[k] = (int)exponents[k];
    return fmpz_get_d(a->coeffs + index);
}

/* Returns the value, and in `error` a bound on what the errors of the symbols can add to it. */
static double evaluate(const SxAlgebra *self, SxPoly a, double *error)
{
    double sum = 0;
    *error = 0;
    for (int index = 0; index < a->length; index++) {
        int powers[SX_MAX_SYMBOLS];
        double term = sx_poly_term(self, a, index, powers), largest = fabs(term);
        for (int k = 0; k <= sx_algebra_root(self); k++)
            if (powers[k] > 0) {
                term *= pow(self->values[k], powers[k]);
                largest *= pow(fabs(self->values[k]) + self->errors[k], powers[k]);
            }
        sum += term;
        *error += largest - fabs(term) + ROUNDING * largest;
    }
    return sum;
}

double sx_poly_value(const SxAlgebra *self, SxPoly a)
{
    double error = 0;
    return evaluate(self, a, &error);
}

double sx_poly_residual(const SxAlgebra *self, SxPoly a)
{
    double error = 0;
    const double value = evaluate(self, a, &error);
    return value == 0 ? 0 : fabs(value) / error;
}

GArray *sx_poly_factor(SxAlgebra *self, SxPoly a)
{
    GArray *factors = g_array_new(FALSE, FALSE, sizeof(SxPolyFactor));
    fmpz_mpoly_factor_t found;
    fmpz_mpoly_factor_init(found, self->context);
    if (can_afford(self, FACTORING_COST * a->length) && !fmpz_mpoly_factor(found, a, self->context))
        self->exhausted = true;
    fmpz_mpoly_struct *number = new_poly(self);
    fmpz_mpoly_set_fmpz(number, found->constant, self->context);
    g_array_append_vals(factors, &(SxPolyFactor){checked(self, number), 1}, 1);
    for (slong k = 0; k < found->num && !self->exhausted; k++) {
        fmpz_mpoly_struct *base = new_poly(self);
        fmpz_mpoly_swap(base, found->poly + k, self->context);
        g_array_append_vals(factors, &(SxPolyFactor){base, (int)fmpz_get_si(found->exp + k)}, 1);
    }
    fmpz_mpoly_factor_clear(found, self->context);
    return factors;
}

/* The largest whole number whose square divides one, as far as that is quickly found. */
static gint64 whole_square_root(SxPoly number)
{
    gint64 root = 1;
    if (fmpz_bits(number->coeffs) > FACTORED_BITS)
        return root;
    n_factor_t primes;
    n_factor_init(&primes);
    n_factor(&primes, (ulong)labs(fmpz_get_si(number->coeffs)), 1);
    for (int k = 0; k < primes.num; k++)
        root *= (gint64)n_pow(primes.p[k], (ulong)primes.exp[k] / 2);
    return root;
}

SxPoly sx_poly_split_square(SxAlgebra *self, SxPoly a, SxPoly *rest)
{
    g_autoptr(GArray) factors = sx_poly_factor(self, a);
    SxPoly root = sx_poly_integer(self, whole_square_root(g_array_index(factors, SxPolyFactor, 0).base));
    for (guint k = 1; k < factors->len; k++) {
        const SxPolyFactor factor = g_array_index(factors, SxPolyFactor, k);
        root = sx_poly_multiply(self, root, sx_poly_power(self, factor.base, factor.power / 2));
    }
    *rest = sx_ratio_new(self, a, sx_poly_multiply(self, root, root)).top;
    return root;
}

static SxPoly reduce_root(SxAlgebra *self, SxPoly a)
{
    const int root = sx_algebra_root(self);
    if (sx_poly_degree(self, a, root) < 2)
        return a;
    const SxPoly square = sx_poly_power(self, sx_poly_symbol(self, root), 2);
    return sx_poly_remainder(self, a, sx_poly_subtract(self, square, self->radicand), root);
}

static SxPoly divide_exactly(SxAlgebra *self, SxPoly a, SxPoly divisor)
{
    fmpz_mpoly_struct *result = new_poly(self);
    fmpz_mpoly_divides(result, a, divisor, self->context);
    return checked(self, result);
}

SxRatio sx_ratio_new(SxAlgebra *self, SxPoly top, SxPoly bottom)
{
    bottom = reduce_root(self, bottom);
    if (sx_poly_degree(self, bottom, sx_algebra_root(self)) > 0) {
        const SxPoly plain = sx_poly_coefficient(self, bottom, sx_algebra_root(self), 0),
                     conjugate = sx_poly_subtract(self, sx_poly_scale(self, plain, 2), bottom);
        top = sx_poly_multiply(self, top, conjugate);
        bottom = reduce_root(self, sx_poly_multiply(self, bottom, conjugate));
    }
    top = reduce_root(self, top);
    fmpz_mpoly_struct *common = new_poly(self);
    self->exhausted |= sx_poly_is_zero(bottom);
    if (can_afford(self, DIVISOR_COST * (top->length + bottom->length)) &&
        !fmpz_mpoly_gcd(common, top, bottom, self->context))
        self->exhausted = true;
    checked(self, common);
    return (SxRatio){divide_exactly(self, top, common), divide_exactly(self, bottom, common)};
}

SxRatio sx_ratio_of(SxAlgebra *self, SxPoly a)
{
    return (SxRatio){a, sx_poly_integer(self, 1)};
}

SxRatio sx_ratio_add(SxAlgebra *self, SxRatio a, SxRatio b)
{
    const SxRatio shares = sx_ratio_new(self, a.bottom, b.bottom);
    return sx_ratio_new(
        self,
        sx_poly_add(self, sx_poly_multiply(self, a.top, shares.bottom), sx_poly_multiply(self, b.top, shares.top)),
        sx_poly_multiply(self, a.bottom, shares.bottom));
}

SxRatio sx_ratio_negate(SxAlgebra *self, SxRatio a)
{
    return (SxRatio){sx_poly_scale(self, a.top, -1), a.bottom};
}

SxRatio sx_ratio_multiply(SxAlgebra *self, SxRatio a, SxRatio b)
{
    return sx_ratio_new(self, sx_poly_multiply(self, a.top, b.top), sx_poly_multiply(self, a.bottom, b.bottom));
}

SxRatio sx_ratio_divide(SxAlgebra *self, SxRatio a, SxRatio b)
{
    return sx_ratio_multiply(self, a, (SxRatio){b.bottom, b.top});
}

/* By Horner's rule, times the value's denominator to the power `degree`. */
static SxPoly put_in(SxAlgebra *self, SxPoly a, int symbol, SxRatio value, int degree)
{
    SxPoly sum = sx_poly_integer(self, 0), below = sx_poly_integer(self, 1);
    for (int power = degree; power >= 0; power--) {
        sum = sx_poly_add(self, reduce_root(self, sx_poly_multiply(self, sum, value.top)),
                          sx_poly_multiply(self, sx_poly_coefficient(self, a, symbol, power), below));
        below = power > 0 ? sx_poly_multiply(self, below, value.bottom) : below;
    }
    return sum;
}

SxRatio sx_ratio_substitute(SxAlgebra *self, SxRatio a, const SxRatio *values)
{
    for (int i = 0; i < self->variable_count; i++) {
        const int symbol = sx_algebra_variable(self, i),
                  degree = MAX(sx_poly_degree(self, a.top, symbol), sx_poly_degree(self, a.bottom, symbol));
        if (values[i].top && degree > 0)
            a = sx_ratio_new(self, put_in(self, a.top, symbol, values[i], degree),
                             put_in(self, a.bottom, symbol, values[i], degree));
    }
    return a;
}
