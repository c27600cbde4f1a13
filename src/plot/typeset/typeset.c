#include "plot/typeset/typeset.h"

#include "base/number.h"
#include "language/builtins.h"

enum { LONGEST_FORMULA = 400 };

#define SCRIPT 0.72

/* How tightly a formula holds together. It is bracketed where something tighter is needed. */
typedef enum {
    BINDS_CHOICE,
    BINDS_LOGIC,
    BINDS_COMPARISON,
    BINDS_SUM,
    BINDS_NEGATION,
    BINDS_PRODUCT,
    BINDS_FRACTION,
    BINDS_POWER,
    BINDS_ATOM
} Binding;

typedef struct {
    double size;
    bool script;    /* small type, which is set closer */
    bool is_inline; /* fractions take a slash */
} Type;

static SxMath *set(const SxSyntax *formula, Type type, Binding needed);

static Type smaller(Type type)
{
    return (Type){type.size * (type.script ? 0.85 : SCRIPT), true, true};
}

static bool is_call(const SxSyntax *formula, const char *name)
{
    return formula->kind == SX_SYNTAX_CALL && formula->count == 1 && strcmp(formula->name, name) == 0;
}

static Binding binding_of(const SxSyntax *formula, Type type)
{
    switch (formula->kind) {
    case SX_SYNTAX_NUMBER:
        return formula->value < 0                                       ? BINDS_NEGATION
               : strstr(sx_number_pretty(formula->value, 12).text, "×") ? BINDS_PRODUCT
                                                                        : BINDS_ATOM;
    case SX_SYNTAX_CALL: return is_call(formula, "exp") || is_call(formula, "sqrt") ? BINDS_POWER : BINDS_ATOM;
    case SX_SYNTAX_NAME:
    case SX_SYNTAX_AT_TIME: return BINDS_ATOM;
    case SX_SYNTAX_NEGATE: return BINDS_NEGATION;
    case SX_SYNTAX_ADD:
    case SX_SYNTAX_SUBTRACT: return BINDS_SUM;
    case SX_SYNTAX_MULTIPLY: return BINDS_PRODUCT;
    case SX_SYNTAX_DIVIDE: return type.is_inline ? BINDS_NEGATION : BINDS_FRACTION;
    case SX_SYNTAX_POWER: return BINDS_POWER;
    case SX_SYNTAX_AND:
    case SX_SYNTAX_OR: return BINDS_LOGIC;
    case SX_SYNTAX_CONDITIONAL: return BINDS_CHOICE;
    default: return BINDS_COMPARISON;
    }
}

static SxMath *set_name(const char *name, SxMath *exponent, Type type)
{
    g_auto(SxNameParts) parts = sx_name_parts(name);
    SxMath *upper = parts.star ? sx_math_text("∗", smaller(type).size) : NULL;
    upper = upper && exponent ? sx_math_append(upper, 0, exponent) : upper ? upper : exponent;
    return sx_math_scripts(sx_math_text(parts.base, type.size),
                           parts.subscript ? sx_math_text(parts.subscript, smaller(type).size) : NULL, upper,
                           type.size);
}

static SxMath *set_choice(const SxSyntax *formula, Type type)
{
    g_autofree char *when = g_markup_escape_text(_("if"), -1), *otherwise = g_markup_escape_text(_("otherwise"), -1);
    SxMath *cells[] = {
        set(formula->children[1], type, BINDS_CHOICE),
        sx_math_append(sx_math_text(when, type.size), 0.3 * type.size, set(formula->children[0], type, BINDS_LOGIC)),
        set(formula->children[2], type, BINDS_CHOICE), sx_math_text(otherwise, type.size)};
    return sx_math_bracket(sx_math_table(cells, 2, 2, 0, type.size), "{ ", type.size);
}

static SxMath *set_call(const SxSyntax *formula, Type type)
{
    if (is_call(formula, "sqrt"))
        return sx_math_root(set(formula->children[0], type, BINDS_CHOICE), type.size);
    if (is_call(formula, "abs"))
        return sx_math_bracket(set(formula->children[0], type, BINDS_CHOICE), "||", type.size);
    if (is_call(formula, "exp") && formula->size < 12)
        return sx_math_scripts(sx_math_text("e", type.size), NULL,
                               set(formula->children[0], smaller(type), BINDS_CHOICE), type.size);
    if (formula->count == 3 && strcmp(formula->name, "if") == 0)
        return sx_math_bracket(set_choice(formula, type), "()", type.size);
    SxMath *arguments = set(formula->children[0], type, BINDS_CHOICE);
    for (int i = 1; i < formula->count; i++)
        sx_math_append(sx_math_append(arguments, 0, sx_math_text(",", type.size)), 0.2 * type.size,
                       set(formula->children[i], type, BINDS_CHOICE));
    const bool word = formula->kind == SX_SYNTAX_CALL && sx_builtin_find(formula->name);
    SxMath *name = word ? sx_math_text(formula->name, type.size) : set_name(formula->name, NULL, type);
    return sx_math_append(name, 0.03 * type.size, sx_math_bracket(arguments, "()", type.size));
}

static SxMath *set_power(const SxSyntax *formula, Type type)
{
    const SxSyntax *base = formula->children[0], *exponent = formula->children[1];
    if (exponent->kind == SX_SYNTAX_NUMBER && exponent->value == 0.5)
        return sx_math_root(set(base, type, BINDS_CHOICE), type.size);
    SxMath *upper = set(exponent, smaller(type), BINDS_CHOICE);
    return base->kind == SX_SYNTAX_NAME ? set_name(base->name, upper, type)
                                        : sx_math_scripts(set(base, type, BINDS_ATOM), NULL, upper, type.size);
}

static const SxSyntax *outermost(const SxSyntax *formula, int side)
{
    while (formula->kind == SX_SYNTAX_MULTIPLY || (formula->kind == SX_SYNTAX_POWER && side == 0))
        formula = formula->children[side];
    return formula;
}

static bool is_word(const SxSyntax *formula)
{
    if (!formula->name || sx_greek_letter(formula->name) || is_call(formula, "exp") || is_call(formula, "abs"))
        return false;
    g_auto(SxNameParts) parts = sx_name_parts(formula->name);
    return g_utf8_strlen(parts.base, -1) > (glong)strlen("<i>x</i>") || formula->kind == SX_SYNTAX_CALL;
}

/* The operator and right operand of a sum or a product, with the space before them. */
static SxMath *set_continuation(const SxSyntax *formula, Type type, bool line_start)
{
    const SxSyntax *right = formula->children[1];
    const double space = (type.script ? 0.06 : 0.22) * type.size;
    if (formula->kind != SX_SYNTAX_MULTIPLY) {
        SxMath *sign = sx_math_append(sx_math_new(), line_start ? 0 : space,
                                      sx_math_text(formula->kind == SX_SYNTAX_ADD ? "+" : "−", type.size));
        return sx_math_append(sign, space, set(right, type, BINDS_PRODUCT));
    }
    const SxSyntax *next = outermost(right, 0), *last = outermost(formula->children[0], 1);
    SxMath *factor = set(right, type, BINDS_PRODUCT);
    /* A number before a fraction would read as a mixed number. */
    if (line_start || next->kind == SX_SYNTAX_NUMBER ||
        (last->kind == SX_SYNTAX_NUMBER && next->kind == SX_SYNTAX_DIVIDE))
        return sx_math_append(sx_math_append(sx_math_new(), space / 2, sx_math_text(line_start ? "×" : "·", type.size)),
                              line_start ? space : space / 2, factor);
    return sx_math_append(sx_math_new(), (is_word(next) || is_word(last) ? 0.18 : 0.05) * type.size, factor);
}

static SxMath *set_relation(const SxSyntax *formula, Type type)
{
    static const char *const signs[] = {"&lt;", "≤", "&gt;", "≥", "=", "≠", "∧", "∨"};
    const Binding inner =
        formula->kind == SX_SYNTAX_AND || formula->kind == SX_SYNTAX_OR ? BINDS_COMPARISON : BINDS_SUM;
    SxMath *left = sx_math_append(set(formula->children[0], type, inner), 0.27 * type.size,
                                  sx_math_text(signs[formula->kind - SX_SYNTAX_LESS], type.size));
    return sx_math_append(left, 0.27 * type.size, set(formula->children[1], type, inner));
}

static SxMath *set_bare(const SxSyntax *formula, Type type)
{
    const SxSyntax *const *children = formula->children;
    switch (formula->kind) {
    case SX_SYNTAX_NUMBER: return sx_math_text(sx_number_pretty(formula->value, 12).text, type.size);
    case SX_SYNTAX_NAME: return set_name(formula->name, NULL, type);
    case SX_SYNTAX_CALL:
    case SX_SYNTAX_AT_TIME: return set_call(formula, type);
    case SX_SYNTAX_NEGATE:
        return sx_math_append(sx_math_text("−", type.size), 0.03 * type.size, set(children[0], type, BINDS_PRODUCT));
    case SX_SYNTAX_ADD:
    case SX_SYNTAX_SUBTRACT:
    case SX_SYNTAX_MULTIPLY:
        return sx_math_append(set(children[0], type, formula->kind == SX_SYNTAX_MULTIPLY ? BINDS_NEGATION : BINDS_SUM),
                              0, set_continuation(formula, type, false));
    case SX_SYNTAX_DIVIDE:
        if (type.is_inline)
            return sx_math_append(
                sx_math_append(set(children[0], type, BINDS_NEGATION), 0, sx_math_text("/", type.size)), 0,
                set(children[1], type, BINDS_POWER));
        return sx_math_fraction(set(children[0], type, BINDS_CHOICE), set(children[1], type, BINDS_CHOICE), type.size);
    case SX_SYNTAX_POWER: return set_power(formula, type);
    case SX_SYNTAX_CONDITIONAL: return set_choice(formula, type);
    default: return set_relation(formula, type);
    }
}

static SxMath *set(const SxSyntax *formula, Type type, Binding needed)
{
    if (needed == BINDS_CHOICE && formula->kind == SX_SYNTAX_CALL && formula->count == 3 &&
        strcmp(formula->name, "if") == 0)
        return set_choice(formula, type);
    SxMath *bare = set_bare(formula, type);
    return binding_of(formula, type) < needed ? sx_math_bracket(bare, "()", type.size) : bare;
}

SxMath *sx_typeset_formula(const SxSyntax *formula, double size)
{
    return formula && formula->size <= LONGEST_FORMULA ? set(formula, (Type){size, false}, BINDS_CHOICE)
                                                       : sx_math_text("…", size);
}

SxMath *sx_typeset_factor(const SxSyntax *formula, double size)
{
    return set(formula, (Type){size}, BINDS_PRODUCT);
}

SxMath *sx_typeset_inline(const SxSyntax *formula, double size)
{
    return formula->size <= LONGEST_FORMULA ? set(formula, (Type){size, .is_inline = true}, BINDS_CHOICE)
                                            : sx_math_text("…", size);
}

SxMath *sx_typeset_equation(SxMath *left, const SxSyntax *formula, double size, double width)
{
    const Type type = {size, false};
    SxMath *whole = sx_math_append(left, 0.27 * size, sx_math_text("=", size));
    const double indent = whole->width + 0.27 * size;
    g_autoptr(SxMath) unbroken = sx_typeset_formula(formula, size);
    const Binding level = formula && formula->size <= LONGEST_FORMULA ? binding_of(formula, type) : BINDS_ATOM;
    /* A formula that is only a little too wide is better shrunk than broken. */
    if (indent + unbroken->width <= 1.12 * width || (level != BINDS_SUM && level != BINDS_PRODUCT))
        return sx_math_place(whole, g_steal_pointer(&unbroken), indent, 0);
    g_autoptr(GPtrArray) links = g_ptr_array_new();
    for (; formula->count == 2 && binding_of(formula, type) == level; formula = formula->children[0])
        g_ptr_array_add(links, (gpointer)formula);
    SxMath *line = set(formula, type, level == BINDS_SUM ? BINDS_SUM : BINDS_NEGATION);
    bool first = true;
    for (guint k = links->len; line;) {
        g_autoptr(SxMath) next = k ? set_continuation(links->pdata[--k], type, false) : NULL;
        if (next && (indent + line->width + next->width <= width || line->width < 2.5 * size)) {
            sx_math_append(line, 0, g_steal_pointer(&next));
            continue;
        }
        sx_math_place(whole, line, indent, first ? 0 : whole->descent + 0.3 * size + fmax(line->ascent, 0.7 * size));
        line = next ? set_continuation(links->pdata[k], type, true) : NULL;
        first = false;
    }
    return whole;
}

static SxMath *differential(const char *sign, const char *name, double size)
{
    return sx_math_append(sx_math_text(sign, size), 0.03 * size, set_name(name, NULL, (Type){size, false}));
}

SxMath *sx_typeset_partial(const char *rate, const char *variable, double size)
{
    return sx_math_fraction(sx_math_append(differential("∂", rate, size), 0.04 * size, sx_math_text("′", size)),
                            differential("∂", variable, size), size);
}

SxMath *sx_typeset_derivative(const char *variable, const char *time, double size)
{
    return sx_math_fraction(differential("d", variable, size), differential("d", time, size), size);
}

SxMath *sx_typeset_below(SxMath *block, SxMath *line, double size)
{
    line->descent = fmax(line->descent, 0.22 * size);
    return sx_math_place(block, line, 0,
                         block->descent + (block->marks->len ? 0.55 * size : 0) + fmax(line->ascent, 0.7 * size));
}
