#include "cli/formulas.h"

#include "base/shared.h"
#include "language/printer.h"
#include "plot/typeset/latex.h"
#include "portrait/wording.h"

enum { DIGITS = 6 };

/* With a spread, `sign` goes before it, and `unit` stands for the root of −1. */
static char *text_of(const SxFormulaLine *line, const char *sign, const char *unit)
{
    g_autofree char *middle = line->formula ? sx_formula_text(line->formula, SX_DIALECT_OWN) : NULL;
    if (!line->spread)
        return g_steal_pointer(&middle);
    g_autofree char *spread = sx_formula_text(line->spread, SX_DIALECT_OWN);
    const bool is_sum = line->spread->kind == SX_SYNTAX_ADD || line->spread->kind == SX_SYNTAX_SUBTRACT;
    g_autofree char *term = g_strdup_printf(is_sum ? "%s(%s)" : "%s%s", line->is_imaginary ? unit : "", spread);
    return middle ? g_strdup_printf("%s %s %s", middle, sign, term) : g_strconcat(*sign == '+' ? "" : sign, term, NULL);
}

static void add_lines(JsonBuilder *json, const SxClosedForm *form, SxLineKind kind, const char *name)
{
    const bool is_list = kind == SX_LINE_COORDINATE || kind == SX_LINE_EIGENVALUE;
    g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(g_free);
    for (int i = 0; form && kind == SX_LINE_COORDINATE && form->coordinates[i]; i++)
        g_ptr_array_add(texts, g_strdup(form->coordinates[i]));
    for (guint k = 0; form && kind != SX_LINE_COORDINATE && k < form->lines->len; k++) {
        const SxFormulaLine *line = sx_closed_form_line(form, k);
        for (int side = 0; line->kind == kind && side < (line->spread ? 2 : 1); side++)
            g_ptr_array_add(texts, text_of(line, side ? "-" : "+", "sqrt(-1)*"));
    }
    json_builder_set_member_name(json, name);
    if (texts->len == 0) {
        json_builder_add_null_value(json);
        return;
    }
    if (is_list)
        json_builder_begin_array(json);
    for (guint k = 0; k < texts->len; k++)
        sx_json_string(json, NULL, texts->pdata[k]);
    if (is_list)
        json_builder_end_array(json);
}

void sx_json_formulas(JsonBuilder *json, const SxFlow *flow, const SxEquilibrium *equilibrium)
{
    const char *why_not = NULL;
    g_autoptr(SxClosedForm) form = sx_closed_form_find(flow, equilibrium, &why_not);
    add_lines(json, form, SX_LINE_COORDINATE, "formulas");
    add_lines(json, form, SX_LINE_TRACE, "trace_formula");
    add_lines(json, form, SX_LINE_DETERMINANT, "determinant_formula");
    add_lines(json, form, SX_LINE_EIGENVALUE, "eigenvalue_formulas");
}

static void print_plainly(const SxClosedForm *form)
{
    static const char *const heads[] = {
        [SX_LINE_CUBIC] = "0", [SX_LINE_TRACE] = "tr J", [SX_LINE_DETERMINANT] = "det J", [SX_LINE_EIGENVALUE] = "λ"};
    for (guint k = 0; k < form->lines->len; k++) {
        const SxFormulaLine *line = sx_closed_form_line(form, k);
        g_autofree char *text = text_of(line, "±", "i*");
        sx_print("  %s = %s\n",
                 line->kind == SX_LINE_COORDINATE ? form->system->model->variables[line->variable].name
                                                  : heads[line->kind],
                 text);
    }
}

static void print_all(const SxFlow *flow, const SxEquilibriumSet *equilibria, bool as_latex)
{
    for (int k = 0; k < equilibria->in_view; k++) {
        const SxEquilibrium *equilibrium = sx_equilibrium_set_at(equilibria, (guint)k);
        const char *why_not = NULL;
        g_autoptr(SxClosedForm) form = sx_closed_form_find(flow, equilibrium, &why_not);
        g_autofree char *point = sx_point_title(equilibrium->point, equilibrium->dimension, DIGITS),
                        *latex = form && as_latex ? sx_closed_form_latex(form) : NULL;
        sx_print("\n%s%s, %s\n", as_latex ? "% " : "", point, sx_equilibrium_title(equilibrium));
        if (!form)
            sx_print("%s %s\n", as_latex ? "%" : " ", why_not);
        else if (latex)
            sx_print("%s", latex);
        else
            print_plainly(form);
    }
}

void sx_print_formulas(const SxFlow *flow, const SxEquilibriumSet *equilibria)
{
    print_all(flow, equilibria, false);
}

void sx_print_latex(const SxFlow *flow, const SxEquilibriumSet *equilibria)
{
    g_autofree char *equations = sx_equations_latex(flow->system->model);
    sx_print("%s", equations);
    print_all(flow, equilibria, true);
}
