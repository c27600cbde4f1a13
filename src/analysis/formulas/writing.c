#include "analysis/formulas/writing.h"

#include "language/formula.h"
#include "language/printer.h"

/* A product, of which NULL is the empty one, with its sign set apart. */
typedef struct {
    const SxSyntax *size;
    bool is_negative;
} Product;

static Product write_factored(const SxWriter *self, SxPoly poly, const SxSyntax *root);

/* Factors are chained to the left, so that none needs brackets. */
static const SxSyntax *times(const SxWriter *self, const SxSyntax *product, const SxSyntax *factor)
{
    if (!product || !factor)
        return product ? product : factor;
    if (factor->kind == SX_SYNTAX_MULTIPLY)
        return times(self, times(self, product, factor->children[0]), factor->children[1]);
    return sx_syntax_pair(self->arena, SX_SYNTAX_MULTIPLY, product, factor);
}

static const SxSyntax *raised(const SxWriter *self, const SxSyntax *base, int power)
{
    return power == 1 ? base : sx_syntax_pair(self->arena, SX_SYNTAX_POWER, base, sx_syntax_number(self->arena, power));
}

static const SxSyntax *or_one(const SxWriter *self, const SxSyntax *product)
{
    return product ? product : sx_syntax_number(self->arena, 1);
}

/* The sign of a product goes before its first factor. */
static const SxSyntax *negated(const SxWriter *self, const SxSyntax *formula)
{
    if (formula->kind == SX_SYNTAX_MULTIPLY)
        return times(self, negated(self, formula->children[0]), formula->children[1]);
    return sx_syntax_new(self->arena, SX_SYNTAX_NEGATE, &formula, 1);
}

static const SxSyntax *with_sign(const SxWriter *self, Product product)
{
    return product.is_negative ? negated(self, or_one(self, product.size)) : or_one(self, product.size);
}

static const SxSyntax *add_term(const SxWriter *self, const SxSyntax *sum, Product term)
{
    if (!sum)
        return with_sign(self, term);
    const SxSyntax *size = term.size;
    if (size && (size->kind == SX_SYNTAX_SUBTRACT || (size->kind == SX_SYNTAX_ADD && !term.is_negative)))
        return add_term(self, add_term(self, sum, (Product){size->children[0], term.is_negative}),
                        (Product){size->children[1], term.is_negative != (size->kind == SX_SYNTAX_SUBTRACT)});
    return sx_syntax_pair(self->arena, term.is_negative ? SX_SYNTAX_SUBTRACT : SX_SYNTAX_ADD, sum,
                          or_one(self, term.size));
}

static const SxSyntax *write_symbol(const SxWriter *self, int symbol)
{
    const SxAlgebra *algebra = self->algebra;
    if (self->stand_in && symbol >= algebra->constant_count)
        return sx_syntax_name(self->arena, self->stand_in);
    if (symbol >= algebra->constant_count)
        return sx_syntax_name(self->arena, self->system->model->variables[symbol - algebra->constant_count].name);
    const SxSyntax *constant =
        sx_formula_of(self->system->model, self->system->graph, algebra->nodes[symbol], self->arena);
    self->algebra->exhausted |= !constant;
    return or_one(self, constant);
}

static Product write_term(const SxWriter *self, SxPoly poly, int index)
{
    int powers[SX_MAX_SYMBOLS];
    const double coefficient = sx_poly_term(self->algebra, poly, index, powers);
    Product term = {fabs(coefficient) == 1 ? NULL : sx_syntax_number(self->arena, fabs(coefficient)), coefficient < 0};
    for (int symbol = 0; symbol < sx_algebra_eigenvalue(self->algebra); symbol++)
        if (powers[symbol] > 0)
            term.size = times(self, term.size, raised(self, write_symbol(self, symbol), powers[symbol]));
    return term;
}

/* What is added comes before what is taken away. */
static const SxSyntax *write_expanded(const SxWriter *self, SxPoly poly)
{
    const SxSyntax *sum = NULL;
    for (int negative = 0; negative < 2; negative++)
        for (int index = 0; index < poly->length; index++)
            if ((fmpz_sgn(poly->coeffs + index) < 0) == negative)
                sum = add_term(self, sum, write_term(self, poly, index));
    return sum;
}

static const SxSyntax *write_pair(const SxWriter *self, Product a, Product b)
{
    if (a.is_negative && !b.is_negative)
        return add_term(self, with_sign(self, b), a);
    return add_term(self, with_sign(self, a), b);
}

/* As the terms with one symbol and those without, each factored, if that is shorter. */
static const SxSyntax *write_sum(const SxWriter *self, SxPoly poly)
{
    enum { FEWEST_TERMS = 3, MOST_TERMS = 24 };
    SxAlgebra *algebra = self->algebra;
    const SxSyntax *shortest = write_expanded(self, poly);
    if (poly->length < FEWEST_TERMS || poly->length > MOST_TERMS)
        return shortest;
    SxPoly without = NULL;
    int fewest = (int)poly->length;
    for (int symbol = 0; symbol < sx_algebra_eigenvalue(algebra); symbol++) {
        const SxPoly rest = sx_poly_coefficient(algebra, poly, symbol, 0);
        if (rest->length == 0 || rest->length == poly->length)
            continue;
        int terms = 0;
        for (int part = 0; part < 2; part++) {
            g_autoptr(GArray) factors = sx_poly_factor(algebra, part ? rest : sx_poly_subtract(algebra, poly, rest));
            for (guint k = 1; k < factors->len; k++)
                terms += (int)g_array_index(factors, SxPolyFactor, k).base->length - 1;
        }
        if (terms < fewest || (terms == fewest && without && rest->length < without->length)) {
            fewest = terms;
            without = rest;
        }
    }
    if (!without || algebra->exhausted)
        return shortest;
    const SxSyntax *grouped = write_pair(self, write_factored(self, sx_poly_subtract(algebra, poly, without), NULL),
                                         write_factored(self, without, NULL));
    return grouped->size <= shortest->size ? grouped : shortest;
}

static const SxSyntax *write_square_root(const SxWriter *self, SxPoly radicand)
{
    const SxSyntax *inside = with_sign(self, write_factored(self, radicand, NULL));
    return sx_syntax_call(self->arena, "sqrt", &inside, 1);
}

static const SxSyntax *write_with_root(const SxWriter *self, SxPoly poly)
{
    const int root = sx_algebra_root(self->algebra);
    const SxPoly plain = sx_poly_coefficient(self->algebra, poly, root, 0);
    const Product rooted = write_factored(self, sx_poly_coefficient(self->algebra, poly, root, 1),
                                          write_square_root(self, self->algebra->radicand));
    if (sx_poly_is_zero(plain))
        return with_sign(self, rooted);
    return write_pair(self, write_factored(self, plain, NULL), rooted);
}

static const SxSyntax *write_irreducible(const SxWriter *self, SxPoly poly)
{
    const bool has_root = sx_poly_degree(self->algebra, poly, sx_algebra_root(self->algebra)) > 0;
    return has_root ? write_with_root(self, poly) : write_sum(self, poly);
}

/* One whose terms all have the same sign keeps it. */
static bool reads_better_negated(const SxAlgebra *algebra, SxPoly poly)
{
    bool is_mixed = false;
    for (int index = 1; index < poly->length; index++)
        is_mixed |= fmpz_sgn(poly->coeffs + index) != fmpz_sgn(poly->coeffs);
    return is_mixed && sx_poly_value(algebra, poly) < 0;
}

/* Single symbols come first, by their order, and a square root last. */
static int compare_factors(gconstpointer a, gconstpointer b, gpointer data)
{
    const SxAlgebra *algebra = data;
    const SxPoly first = ((const SxPolyFactor *)a)->base, second = ((const SxPolyFactor *)b)->base;
    const int by_root = sx_poly_degree(algebra, first, sx_algebra_root(algebra)) -
                        sx_poly_degree(algebra, second, sx_algebra_root(algebra));
    if (by_root != 0 || first->length != second->length)
        return by_root != 0 ? by_root : (int)(first->length - second->length);
    return fmpz_mpoly_cmp(second, first, algebra->context);
}

/* Times `root`, which may be NULL. */
static Product write_factored(const SxWriter *self, SxPoly poly, const SxSyntax *root)
{
    SxAlgebra *algebra = self->algebra;
    g_autoptr(GArray) factors = sx_poly_factor(algebra, poly);
    Product product = write_term(self, g_array_index(factors, SxPolyFactor, 0).base, 0);
    g_array_sort_with_data(g_array_remove_index(factors, 0), compare_factors, algebra);
    for (guint k = 0; k < factors->len; k++) {
        SxPolyFactor factor = g_array_index(factors, SxPolyFactor, k);
        if (reads_better_negated(algebra, factor.base)) {
            factor.base = sx_poly_scale(algebra, factor.base, -1);
            product.is_negative ^= factor.power % 2 == 1;
        }

        product.size = times(self, product.size, raised(self, write_irreducible(self, factor.base), factor.power));
    }
    product.size = times(self, product.size, root);
    return product;
}

static const SxSyntax *write_fraction(const SxWriter *self, SxRatio ratio, const SxSyntax *root)
{
    if (sx_poly_is_zero(ratio.top))
        return sx_syntax_number(self->arena, 0);
    Product top = write_factored(self, ratio.top, root);
    const Product bottom = write_factored(self, ratio.bottom, NULL);
    top.is_negative ^= bottom.is_negative;
    if (top.is_negative && top.size && top.size->kind == SX_SYNTAX_SUBTRACT) /* 2 − r, and not −(r − 2) */
        top = (Product){write_irreducible(self, sx_poly_scale(self->algebra, ratio.top, bottom.is_negative ? -1 : 1))};
    if (bottom.size)
        top.size = sx_syntax_pair(self->arena, SX_SYNTAX_DIVIDE, or_one(self, top.size), bottom.size);
    return with_sign(self, top);
}

const SxSyntax *sx_write_ratio(const SxWriter *self, SxRatio ratio)
{
    return write_fraction(self, ratio, NULL);
}

const SxSyntax *sx_write_root(const SxWriter *self, SxRatio outside, SxPoly radicand, bool *is_imaginary)
{
    SxAlgebra *algebra = self->algebra;
    *is_imaginary = sx_poly_value(algebra, radicand) < 0;
    radicand = sx_poly_scale(algebra, radicand, *is_imaginary ? -1 : 1);
    if (sx_poly_value(algebra, outside.top) * sx_poly_value(algebra, outside.bottom) < 0)
        outside = sx_ratio_negate(algebra, outside);
    return write_fraction(self, outside,
                          fmpz_mpoly_is_one(radicand, algebra->context) ? NULL : write_square_root(self, radicand));
}

static char *bracketed(const SxWriter *self, SxPoly poly)
{
    g_autofree char *text = sx_formula_text(sx_write_ratio(self, sx_ratio_of(self->algebra, poly)), SX_DIALECT_OWN);
    return g_strconcat("(", text, ")", NULL);
}

/* With w = 3ax + b, the cubic is w³ − 3pw = q. Three real roots take Viète's form, and one takes Cardano's. */
char *sx_write_cubic_root(const SxWriter *self, SxPoly cubic, int symbol)
{
    SxAlgebra *algebra = self->algebra;
    const SxPoly a = sx_poly_scale(algebra, sx_poly_coefficient(algebra, cubic, symbol, 3), 3),
                 b = sx_poly_coefficient(algebra, cubic, symbol, 2),
                 ac = sx_poly_multiply(algebra, a, sx_poly_coefficient(algebra, cubic, symbol, 1)),
                 aad = sx_poly_multiply(algebra, sx_poly_power(algebra, a, 2),
                                        sx_poly_coefficient(algebra, cubic, symbol, 0));
    const SxPoly p = sx_poly_subtract(algebra, sx_poly_power(algebra, b, 2), ac),
                 q = sx_poly_subtract(
                     algebra,
                     sx_poly_scale(algebra, sx_poly_subtract(algebra, sx_poly_multiply(algebra, b, ac), aad), 3),
                     sx_poly_scale(algebra, sx_poly_power(algebra, b, 3), 2));
    g_autofree char *a_text = bracketed(self, a), *b_text = bracketed(self, b), *p_text = bracketed(self, p),
                    *q_text = bracketed(self, q);
    const double size = sqrt(sx_poly_value(algebra, p));
    if (!(fabs(sx_poly_value(algebra, q)) < 2 * pow(size, 3))) {
        g_autofree char *root = g_strdup_printf("sqrt(%s^2/4 - %s^3)", q_text, p_text);
        return g_strdup_printf("(cbrt(%s/2 + %s) + cbrt(%s/2 - %s) - %s)/%s", q_text, root, q_text, root, b_text,
                               a_text);
    }
    const double w = sx_poly_value(algebra, a) * algebra->values[symbol] + sx_poly_value(algebra, b);
    const char *turn = w > size ? "" : w < -size ? " + 2*pi" : " - 2*pi";
    return g_strdup_printf("(2*sqrt%s*cos((acos(%s/(2*sqrt%s^3))%s)/3) - %s)/%s", p_text, q_text, p_text, turn, b_text,
                           a_text);
}
