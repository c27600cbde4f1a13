#include "plot/typeset/linearisation.h"

#include "base/number.h"
#include "expression/derivative.h"
#include "language/formula.h"
#include "numerics/matrix.h"
#include "plot/typeset/typeset.h"
#include "portrait/wording.h"

enum { LARGEST_SHOWN = 5, MOST_FORMULAS = 25, DIGITS = 3 };

static SxMath *set_matrix(const SxEquilibrium *equilibrium, double size)
{
    const int n = equilibrium->dimension, shown = MIN(n, LARGEST_SHOWN);
    SxMath *cells[LARGEST_SHOWN * LARGEST_SHOWN];
    for (int i = 0; i < shown; i++) {
        double largest = 0;
        for (int j = 0; j < n; j++)
            largest = fmax(largest, fabs(equilibrium->jacobian[i * n + j]));
        for (int j = 0; j < shown; j++) {
            const double entry = equilibrium->jacobian[i * n + j];
            const bool cut = n > shown && MAX(i, j) == shown - 1;
            cells[i * shown + j] = sx_math_text(
                cut ? "⋯" : sx_number_pretty(fabs(entry) < 1e-14 * largest ? 0 : entry, DIGITS).text, size);
        }
    }
    return sx_math_append(sx_math_text("<i>J</i> =", size), 0.3 * size,
                          sx_math_bracket(sx_math_table(cells, shown, shown, 0.5, size), "[]", size));
}

/* Scaled so that its largest entry is 1. A conjugate pair is written once, with ±. */
static SxMath *set_eigenvector(const SxEquilibrium *equilibrium, int which, double size)
{
    const int n = equilibrium->dimension, shown = MIN(n, LARGEST_SHOWN);
    const double complex *vector = equilibrium->eigenvectors + which * n;
    double complex largest = 0;
    for (int i = 0; i < n; i++)
        largest = cabs(vector[i]) > (1 + 1e-9) * cabs(largest) ? vector[i] : largest;
    SxMath *cells[LARGEST_SHOWN];
    for (int i = 0; i < shown; i++) {
        const double complex entry = vector[i] / largest;
        const double complex tidy = sx_complex(fabs(creal(entry)) < 1e-13 ? 0 : creal(entry),
                                               fabs(cimag(entry)) < 1e-13 ? 0 : fabs(cimag(entry)));
        g_autofree char *title = sx_spectrum_title(&tidy, 1, DIGITS, 1);
        g_autoptr(GString) text = g_string_new(n > shown && i == shown - 1 ? "⋮" : title);
        if (cimag(entry) < 0)
            g_string_replace(text, "±", "∓", 1);
        cells[i] = sx_math_text(text->str, size);
    }
    return sx_math_append(sx_math_text("<b>v</b> =", size), 0.3 * size,
                          sx_math_bracket(sx_math_table(cells, shown, 1, 0.5, size), "[]", size));
}

SxMath *sx_typeset_linearisation(const SxEquilibrium *equilibrium, double size)
{
    SxMath *block = sx_math_new();
    if (equilibrium->eigenvectors)
        sx_typeset_below(block, set_matrix(equilibrium, size), size);
    for (int k = 0; k < MIN(equilibrium->eigenvalue_count, 2 * LARGEST_SHOWN); k++) {
        if (cimag(equilibrium->eigenvalues[k]) < 0)
            continue;
        g_autofree char *value = sx_spectrum_title(equilibrium->eigenvalues + k, 1, DIGITS, 1),
                        *markup = g_strdup_printf("<i>λ</i> = %s%s", value, equilibrium->eigenvectors ? "," : "");
        sx_typeset_below(
            block,
            sx_math_append(sx_math_text(markup, size), 0.6 * size,
                           equilibrium->eigenvectors ? set_eigenvector(equilibrium, k, size) : sx_math_new()),
            size);
    }
    return block;
}

SxMath *sx_typeset_jacobian(const SxSystem *system, double size, double width)
{
    const int n = system->dimension;
    SxMath *block = sx_math_new();
    g_autoptr(SxGraph) own = system->model->is_map ? sx_graph_copy(system->model->graph) : NULL;
    const SxGraph *graph = own ? own : system->graph;
    g_autofree SxNode *slopes = g_memdup2(system->jacobian, (size_t)(n * n) * sizeof *slopes);
    for (int k = 0; k < n * n && own; k++) /* the system's is of the change in a step */
        sx_derive(own, &system->model->variables[k / n].rate, 1, sx_graph_leaf(own, SX_OP_VARIABLE, k % n), &slopes[k]);
    for (int k = 0, shown = 0; k < n * n && sx_kind_can(system->kind, SX_ABILITY_POINT_STATE); k++) {
        if (n > 2 && sx_graph_is_constant(graph, slopes[k], 0))
            continue;
        if (shown++ == MOST_FORMULAS)
            return sx_typeset_below(block, sx_math_text("⋮", size), size);
        g_autoptr(GPtrArray) arena = sx_syntax_arena_new();
        SxMath *left =
            sx_typeset_partial(system->model->variables[k / n].name, system->model->variables[k % n].name, size);
        sx_typeset_below(
            block, sx_typeset_equation(left, sx_formula_of(system->model, graph, slopes[k], arena), size, width), size);
    }
    return block;
}

static const SxSyntax *prepend_factor(const SxSyntax *factor, const SxSyntax *product, SxSyntaxArena *arena)
{
    if (product->kind != SX_SYNTAX_MULTIPLY)
        return sx_syntax_pair(arena, SX_SYNTAX_MULTIPLY, factor, product);
    return sx_syntax_pair(arena, SX_SYNTAX_MULTIPLY, prepend_factor(factor, product->children[0], arena),
                          product->children[1]);
}

/* A fraction that is far too wide becomes a product, which can go on in the next line. */
static const SxSyntax *breakable(const SxSyntax *formula, double size, double width, SxSyntaxArena *arena)
{
    const bool is_negative = formula->kind == SX_SYNTAX_NEGATE;
    const SxSyntax *fraction = is_negative ? formula->children[0] : formula;
    g_autoptr(SxMath) whole = sx_typeset_formula(formula, size);
    if (fraction->kind != SX_SYNTAX_DIVIDE || whole->width < 1.05 * width)
        return formula;
    const SxSyntax *first = sx_syntax_pair(arena, SX_SYNTAX_DIVIDE, sx_syntax_number(arena, 1), fraction->children[1]);
    return prepend_factor(is_negative ? sx_syntax_new(arena, SX_SYNTAX_NEGATE, &first, 1) : first,
                          fraction->children[0], arena);
}

static SxMath *set_line(const SxClosedForm *form, guint index, double size, double width)
{
    static const char *const heads[] = {[SX_LINE_CUBIC] = "0",
                                        [SX_LINE_TRACE] = "tr <i>J</i>",
                                        [SX_LINE_DETERMINANT] = "det <i>J</i>",
                                        [SX_LINE_EIGENVALUE] = "<i>λ</i>"};
    const SxFormulaLine *line = sx_closed_form_line(form, index);
    g_autofree char *name =
        line->kind == SX_LINE_COORDINATE ? sx_name_markup(form->system->model->variables[line->variable].name) : NULL;
    SxMath *head = sx_math_text(name ? name : heads[line->kind], size);
    g_autoptr(GPtrArray) arena = sx_syntax_arena_new();
    SxMath *whole = line->formula ? sx_typeset_equation(head, breakable(line->formula, size, width, arena), size, width)
                                  : sx_math_append(head, 0.27 * size, sx_math_text("=", size));
    if (!line->spread)
        return whole;
    SxMath *spread = sx_math_append(sx_math_text(line->is_imaginary ? "± i" : "±", size), 0.15 * size,
                                    sx_spread_is_unit(line) ? sx_math_new() : sx_typeset_factor(line->spread, size));
    if (whole->width + spread->width <= width || !line->formula)
        return sx_math_append(whole, 0.22 * size, spread);
    return sx_math_place(whole, spread, size, whole->descent + 0.3 * size + spread->ascent);
}

/* Each line is shrunk by itself, so that a long one leaves the others legible. */
SxMath *sx_typeset_closed_form(const SxClosedForm *form, double size, double width)
{
    SxMath *block = sx_math_new();
    for (guint k = 0; k < form->lines->len; k++) {
        g_autoptr(SxMath) whole = set_line(form, k, size, width);
        const double smaller = size * 0.98 * width / whole->width;
        sx_typeset_below(block, smaller < size ? set_line(form, k, smaller, width) : g_steal_pointer(&whole), size);
    }
    return block;
}
