#include "language/printer.h"

#include "base/number.h"

typedef enum { ANY, DISJUNCTION, CONJUNCTION, COMPARISON, SUM, PRODUCT, SIGNED, POWER, ATOM } Level;

static const struct {
    const char *signs[2]; /* by dialect */
    Level level, left, right;
} operators[] = {
    [SX_SYNTAX_NUMBER] = {.level = ATOM},
    [SX_SYNTAX_NAME] = {.level = ATOM},
    [SX_SYNTAX_CALL] = {.level = ATOM},
    [SX_SYNTAX_AT_TIME] = {.level = ATOM},
    [SX_SYNTAX_NEGATE] = {.level = SIGNED},
    [SX_SYNTAX_ADD] = {{" + ", "+"}, SUM, SUM, PRODUCT},
    [SX_SYNTAX_SUBTRACT] = {{" - ", "-"}, SUM, SUM, PRODUCT},
    [SX_SYNTAX_MULTIPLY] = {{"*", "*"}, PRODUCT, PRODUCT, POWER},
    [SX_SYNTAX_DIVIDE] = {{"/", "/"}, PRODUCT, PRODUCT, POWER},
    [SX_SYNTAX_POWER] = {{"^", "^"}, POWER, ATOM, ATOM},
    [SX_SYNTAX_LESS] = {{" < ", "<"}, COMPARISON, SUM, SUM},
    [SX_SYNTAX_LESS_EQUAL] = {{" <= ", "<="}, COMPARISON, SUM, SUM},
    [SX_SYNTAX_GREATER] = {{" > ", ">"}, COMPARISON, SUM, SUM},
    [SX_SYNTAX_GREATER_EQUAL] = {{" >= ", ">="}, COMPARISON, SUM, SUM},
    [SX_SYNTAX_EQUAL] = {{" == ", "=="}, COMPARISON, SUM, SUM},
    [SX_SYNTAX_NOT_EQUAL] = {{" != ", "!="}, COMPARISON, SUM, SUM},
    [SX_SYNTAX_AND] = {{" && ", "&"}, CONJUNCTION, CONJUNCTION, COMPARISON},
    [SX_SYNTAX_OR] = {{" || ", "|"}, DISJUNCTION, DISJUNCTION, CONJUNCTION},
    [SX_SYNTAX_CONDITIONAL] = {.level = ATOM},
};

static void print(const SxSyntax *formula, SxDialect dialect, Level least, bool leading, GString *text);

static void print_call(const SxSyntax *formula, SxDialect dialect, GString *text)
{
    const bool conditional = formula->kind == SX_SYNTAX_CONDITIONAL;
    g_string_append_printf(text, "%s(", conditional ? "if" : formula->name);
    for (int i = 0; i < formula->count; i++) {
        if (i > 0)
            g_string_append(text, dialect == SX_DIALECT_OWN ? ", " : !conditional ? "," : i == 1 ? ")then(" : ")else(");
        print(formula->children[i], dialect, ANY, true, text);
    }
    g_string_append_c(text, ')');
}

/* XPPAUT takes a minus sign only where a formula or a bracket begins, which is also where it reads best. */
static void print(const SxSyntax *formula, SxDialect dialect, Level least, bool leading, GString *text)
{
    const SxSyntaxKind kind = formula->kind;
    const bool bracket = operators[kind].level < least || (kind == SX_SYNTAX_NEGATE && !leading);
    g_string_append(text, bracket ? "(" : "");
    if (formula->count == 0) {
        g_string_append(text, kind == SX_SYNTAX_NUMBER ? sx_number_exact(formula->value).text : formula->name);
    } else if (kind == SX_SYNTAX_NEGATE) {
        const bool may_lead = dialect == SX_DIALECT_OWN && formula->children[0]->kind == SX_SYNTAX_DIVIDE;
        print(formula->children[0], dialect, may_lead ? PRODUCT : POWER, false, g_string_append_c(text, '-'));
    } else if (operators[kind].level == ATOM) {
        print_call(formula, dialect, text);
    } else {
        /* There, comparisons and logic bind as tightly as arithmetic. */
        const bool tight = dialect == SX_DIALECT_XPPAUT && operators[kind].level <= COMPARISON;
        print(formula->children[0], dialect, tight ? ATOM : operators[kind].left, leading || bracket, text);
        g_string_append(text, operators[kind].signs[dialect]);
        print(formula->children[1], dialect, tight ? ATOM : operators[kind].right, false, text);
    }
    g_string_append(text, bracket ? ")" : "");
}

char *sx_formula_text(const SxSyntax *formula, SxDialect dialect)
{
    GString *text = g_string_new(NULL);
    print(formula, dialect, ANY, true, text);
    return g_string_free(text, FALSE);
}
