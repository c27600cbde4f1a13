#include "plot/typeset/latex.h"

#include "base/number.h"
#include "language/builtins.h"
#include "language/spelling.h"
#include "plot/typeset/equations.h"

#include <glib/gi18n.h>

/* How tightly a formula holds together. */
typedef enum { LOOSE, RELATION, SUM, SIGNED, PRODUCT, POWER, ATOM } Level;

static void write_formula(GString *text, const SxSyntax *formula, Level needed);

/* The command of a Greek letter, spelt out or not, or NULL. */
static const char *greek_command(const char *word)
{
    const char *letter = sx_greek_letter(word) ? sx_greek_letter(word) : word;
    for (int k = 0; sx_greek_name_nth(k); k++)
        if (strcmp(sx_greek_letter(sx_greek_name_nth(k)), letter) == 0)
            return strcmp(letter, "ε") == 0 ? "varepsilon" : sx_greek_name_nth(k);
    return NULL;
}

static void write_word(GString *text, const char *start, size_t length, const char *face)
{
    g_autofree char *word = g_strndup(start, length);
    g_autoptr(GString) escaped = g_string_new(word);
    g_string_replace(escaped, "_", "\\_", 0);
    if (greek_command(word))
        g_string_append_printf(text, "\\%s", greek_command(word));
    else if (!g_str_is_ascii(word))
        g_string_append_printf(text, "\\textit{%s}", escaped->str);
    else if (length == 1 || strspn(word, "0123456789") == length)
        g_string_append(text, escaped->str);
    else
        g_string_append_printf(text, "\\%s{%s}", face, escaped->str);
}

static void write_name(GString *text, const char *name)
{
    const char *step = strstr(name + 1, "_{");
    g_autofree char *own = g_strndup(name, step ? (size_t)(step - name) : strlen(name));
    const SxNameSpans spans = sx_name_spans(own);
    write_word(text, own, spans.base, "mathit");
    g_string_append(text, own + strcspn(own, "'"));
    if (spans.lowered < spans.end || step) {
        g_string_append(text, "_{");
        if (spans.lowered < spans.end)
            write_word(text, own + spans.lowered, spans.end - spans.lowered, "mathrm");
        g_string_append_printf(text, "%s%s", step && spans.lowered < spans.end ? "," : "", step ? step + 2 : "}");
    }
    g_string_append(text, spans.star ? "^{*}" : "");
}

static void write_number(GString *text, double value)
{
    const SxNumberText number = sx_number_exact(value);
    const char *exponent = strchr(number.text, 'e');
    if (exponent)
        g_string_append_printf(text, "%.*s \\times 10^{%d}", (int)(exponent - number.text), number.text,
                               (int)g_ascii_strtoll(exponent + 1, NULL, 10));
    else
        g_string_append(text, number.text);
}

static bool is_call(const SxSyntax *formula, const char *name, int count)
{
    return formula->kind == SX_SYNTAX_CALL && formula->count == count && strcmp(formula->name, name) == 0;
}

static Level level_of(const SxSyntax *formula)
{
    switch (formula->kind) {
    case SX_SYNTAX_NUMBER: return strpbrk(sx_number_exact(formula->value).text, "e-") ? SIGNED : ATOM;
    case SX_SYNTAX_NAME: return g_str_has_suffix(formula->name, "star") || strchr(formula->name, '\'') ? POWER : ATOM;
    case SX_SYNTAX_CALL: return is_call(formula, "if", 3) ? LOOSE : ATOM;
    case SX_SYNTAX_AT_TIME: return ATOM;
    case SX_SYNTAX_NEGATE: return SIGNED;
    case SX_SYNTAX_ADD:
    case SX_SYNTAX_SUBTRACT: return SUM;
    case SX_SYNTAX_MULTIPLY: return level_of(formula->children[0]) == SIGNED ? SIGNED : PRODUCT;
    case SX_SYNTAX_DIVIDE:
    case SX_SYNTAX_POWER: return POWER;
    case SX_SYNTAX_AND:
    case SX_SYNTAX_OR:
    case SX_SYNTAX_CONDITIONAL: return LOOSE;
    default: return RELATION;
    }
}

static void write_between(GString *text, const char *before, const SxSyntax *formula, Level needed, const char *after)
{
    write_formula(g_string_append(text, before), formula, needed);
    g_string_append(text, after);
}

static void write_cases(GString *text, const SxSyntax *formula)
{
    write_between(text, "\\begin{cases} ", formula->children[1], LOOSE, " & ");
    g_string_append_printf(text, "\\text{%s } ", _("if"));
    write_between(text, "", formula->children[0], LOOSE, " \\\\ ");
    write_formula(text, formula->children[2], LOOSE);
    g_string_append_printf(text, " & \\text{%s} \\end{cases}", _("otherwise"));
}

static void write_call(GString *text, const SxSyntax *formula)
{
    if (formula->kind == SX_SYNTAX_CALL && sx_builtin_find(formula->name))
        g_string_append_printf(text, "\\operatorname{%s}", formula->name);
    else
        write_name(text, formula->name);
    for (int i = 0; i < formula->count; i++)
        write_between(text, i ? ", " : "\\left(", formula->children[i], LOOSE, "");
    g_string_append(text, "\\right)");
}

/* Two numbers need a dot between them, and so does a number before a fraction. */
static const char *product_sign(const SxSyntax *formula)
{
    const SxSyntax *last = formula->children[0], *next = formula->children[1];
    while (last->kind == SX_SYNTAX_MULTIPLY || last->kind == SX_SYNTAX_NEGATE)
        last = last->children[last->count - 1];
    while (next->kind == SX_SYNTAX_MULTIPLY || next->kind == SX_SYNTAX_POWER)
        next = next->children[0];
    return next->kind == SX_SYNTAX_NUMBER || (last->kind == SX_SYNTAX_NUMBER && next->kind == SX_SYNTAX_DIVIDE)
               ? " \\cdot "
               : " ";
}

static void write_operation(GString *text, const SxSyntax *formula)
{
    static const struct {
        const char *before, *sign, *after;
        Level left, right;
    } operators[] = {
        [SX_SYNTAX_ADD] = {"", " + ", "", SUM, PRODUCT},
        [SX_SYNTAX_SUBTRACT] = {"", " - ", "", SUM, PRODUCT},
        [SX_SYNTAX_MULTIPLY] = {"", NULL, "", SIGNED, PRODUCT},
        [SX_SYNTAX_DIVIDE] = {"\\frac{", "}{", "}", LOOSE, LOOSE},
        [SX_SYNTAX_POWER] = {"", "^{", "}", ATOM, LOOSE},
        [SX_SYNTAX_LESS] = {"", " < ", "", SUM, SUM},
        [SX_SYNTAX_LESS_EQUAL] = {"", " \\le ", "", SUM, SUM},
        [SX_SYNTAX_GREATER] = {"", " > ", "", SUM, SUM},
        [SX_SYNTAX_GREATER_EQUAL] = {"", " \\ge ", "", SUM, SUM},
        [SX_SYNTAX_EQUAL] = {"", " = ", "", SUM, SUM},
        [SX_SYNTAX_NOT_EQUAL] = {"", " \\ne ", "", SUM, SUM},
        [SX_SYNTAX_AND] = {"", " \\land ", "", RELATION, RELATION},
        [SX_SYNTAX_OR] = {"", " \\lor ", "", RELATION, RELATION},
    };
    const SxSyntaxKind kind = formula->kind;
    write_between(text, operators[kind].before, formula->children[0], operators[kind].left,
                  operators[kind].sign ? operators[kind].sign : product_sign(formula));
    write_between(text, "", formula->children[1], operators[kind].right, operators[kind].after);
}

static void write_formula(GString *text, const SxSyntax *formula, Level needed)
{
    if (level_of(formula) < needed)
        write_between(text, "\\left(", formula, LOOSE, "\\right)");
    else if (formula->kind == SX_SYNTAX_NUMBER)
        write_number(text, formula->value);
    else if (formula->kind == SX_SYNTAX_NAME)
        write_name(text, formula->name);
    else if (formula->kind == SX_SYNTAX_NEGATE)
        write_between(text, "-", formula->children[0], PRODUCT, "");
    else if (formula->kind == SX_SYNTAX_CONDITIONAL || is_call(formula, "if", 3))
        write_cases(text, formula);
    else if (is_call(formula, "sqrt", 1))
        write_between(text, "\\sqrt{", formula->children[0], LOOSE, "}");
    else if (is_call(formula, "abs", 1))
        write_between(text, "\\left|", formula->children[0], LOOSE, "\\right|");
    else if (formula->name)
        write_call(text, formula);
    else
        write_operation(text, formula);
}

static GString *begin_row(GString *text)
{
    return g_string_append(text, text->len ? " \\\\\n  " : "\\begin{align*}\n  ");
}

static char *finish(GString *text)
{
    return g_string_free(g_string_append(text, "\n\\end{align*}\n"), FALSE);
}

static void write_rule(GString *text, const SxModel *model, const SxRule *rule)
{
    g_string_append_printf(begin_row(text), "\\text{%s } ", sx_rule_title(rule->kind));
    if (rule->formula)
        write_between(text, "", rule->formula, LOOSE, "\\colon ");
    for (guint k = 0; k < rule->effects->len; k++) {
        const SxEffect *effect = &g_array_index(rule->effects, SxEffect, k);
        write_name(g_string_append(text, k ? ", \\quad " : ""), model->variables[effect->variable].name);
        g_string_append(text, k ? " " : " &");
        write_between(text, rule->kind == SX_RULE_NOISE ? "\\colon " : "\\leftarrow ", effect->formula, LOOSE, "");
    }
}

char *sx_equations_latex(const SxModel *model)
{
    GString *text = g_string_new(NULL);
    g_autoptr(GPtrArray) symbols = sx_equations_list(model), arena = sx_syntax_arena_new();
    for (guint k = 0; k < symbols->len; k++) {
        const SxSymbol *symbol = symbols->pdata[k];
        const SxSyntax *head = sx_equation_head(model, symbol, arena);
        begin_row(text);
        if (head) {
            write_formula(text, head, LOOSE);
        } else {
            write_name(g_string_append(text, "\\frac{\\mathrm{d}"), symbol->name);
            write_name(g_string_append(text, "}{\\mathrm{d}"), model->scope->time);
            g_string_append_c(text, '}');
        }
        write_between(text, " &= ", sx_equation_body(model, symbol, arena), LOOSE, "");
    }
    for (int k = 0; k < model->rule_count; k++)
        write_rule(text, model, &model->rules[k]);
    return finish(text);
}

char *sx_closed_form_latex(const SxClosedForm *form)
{
    static const char *const heads[] = {[SX_LINE_CUBIC] = "0",
                                        [SX_LINE_TRACE] = "\\operatorname{tr} J",
                                        [SX_LINE_DETERMINANT] = "\\det J",
                                        [SX_LINE_EIGENVALUE] = "\\lambda"};
    GString *text = g_string_new(NULL);
    for (guint k = 0; k < form->lines->len; k++) {
        const SxFormulaLine *line = sx_closed_form_line(form, k);
        if (line->kind == SX_LINE_COORDINATE)
            write_name(begin_row(text), form->system->model->variables[line->variable].name);
        else
            g_string_append(begin_row(text), heads[line->kind]);
        g_string_append(text, " &=");
        if (line->formula)
            write_between(text, " ", line->formula, LOOSE, "");
        if (sx_spread_is_unit(line))
            g_string_append(text, " \\pm \\mathrm{i}");
        else if (line->spread)
            write_between(text, line->is_imaginary ? " \\pm \\mathrm{i} " : " \\pm ", line->spread, PRODUCT, "");
    }
    return finish(text);
}
