#include "plot/typeset/equations.h"

#include "language/printer.h"
#include "language/spelling.h"
#include "plot/typeset/typeset.h"

/* A line is shrunk to no less than this. One that is still too wide is set as running text, up to so many terms. */
#define LEAST_SHRINK 0.75
enum { LONGEST_RUNNING = 400, TERMS_IN_LINE = 30, LONGEST_PIECE = 12 };

static GPtrArray *list_lines(const SxModel *model)
{
    GPtrArray *lines = g_ptr_array_new();
    for (int equations = 1; equations >= 0; equations--)
        for (guint k = 0; k < model->scope->symbols->len; k++) {
            SxSymbol *symbol = model->scope->symbols->pdata[k];
            const bool is_rate = symbol->kind == SX_SYMBOL_HELPER && sx_name_order(symbol->name) > 0;
            if (symbol->kind != SX_SYMBOL_PARAMETER && !is_rate && (symbol->kind == SX_SYMBOL_VARIABLE) == equations)
                g_ptr_array_add(lines, symbol);
        }
    return lines;
}

int sx_equations_count(const SxModel *model)
{
    g_autoptr(GPtrArray) lines = list_lines(model);
    return (int)lines->len;
}

int sx_equations_fitting(const SxModel *model, int room)
{
    g_autoptr(GPtrArray) lines = list_lines(model);
    for (guint k = 0; k < lines->len; k++) {
        room -= 1 + MIN(((const SxSymbol *)lines->pdata[k])->formula->size, LONGEST_RUNNING) / TERMS_IN_LINE;
        if (room < 0 && k > 0)
            return (int)k;
    }
    return (int)lines->len;
}

static SxMath *set_head(const SxSymbol *symbol, const char *time, double size)
{
    if (symbol->kind == SX_SYMBOL_VARIABLE)
        return sx_typeset_derivative(symbol->name, time, size);
    g_autoptr(GPtrArray) arena = sx_syntax_arena_new();
    const SxSyntax *arguments[SX_MAX_VARIABLES];
    for (int i = 0; i < symbol->argument_count; i++)
        arguments[i] = sx_syntax_name(arena, symbol->arguments[i]);
    return sx_typeset_formula(symbol->argument_count
                                  ? sx_syntax_call(arena, symbol->name, arguments, symbol->argument_count)
                                  : sx_syntax_name(arena, symbol->name),
                              size);
}

/* It breaks at blanks, and a long stretch after any sign. */
static SxMath *set_running(SxMath *head, const SxSyntax *formula, double size, double width)
{
    g_autofree char *text = sx_formula_text(formula, SX_DIALECT_OWN);
    SxMath *block = sx_math_new(), *line = sx_math_append(head, 0.27 * size, sx_math_text("= ", size));
    for (const char *at = text; *at;) {
        const size_t word = strcspn(at, " "), stretch = word > LONGEST_PIECE ? MIN(strcspn(at, "*/"), word) : word;
        g_autofree char *piece = g_strndup(at, stretch + (at[stretch] != '\0'));
        at += strlen(piece);
        g_autofree char *plain = sx_formula_markup(piece);
        g_auto(GStrv) factors = g_strsplit(plain, "*", -1);
        g_autofree char *markup = g_strjoinv("·", factors);
        SxMath *part = sx_math_text(markup, size);
        if (line->width + part->width > width) {
            sx_typeset_below(block, line, 0.5 * size);
            line = sx_math_append(sx_math_new(), size, sx_math_new());
        }
        sx_math_append(line, 0, part);
    }
    return sx_typeset_below(block, line, 0.5 * size);
}

static SxMath *set_line(const SxSymbol *symbol, const char *time, double size, double width)
{
    g_autoptr(SxMath) whole = sx_typeset_equation(set_head(symbol, time, size), symbol->formula, size, width);
    if (whole->width <= width)
        return g_steal_pointer(&whole);
    const double smaller = size * fmax(0.98 * width / whole->width, LEAST_SHRINK);
    g_autoptr(SxMath) shrunk =
        sx_typeset_equation(set_head(symbol, time, smaller), symbol->formula, smaller, width / 1.12);
    if (shrunk->width <= 1.03 * width || symbol->formula->size > LONGEST_RUNNING)
        return g_steal_pointer(&shrunk);
    return set_running(set_head(symbol, time, smaller), symbol->formula, smaller, width);
}

SxMath *sx_equations_typeset(const SxModel *model, int count, double size, double width)
{
    g_autoptr(GPtrArray) lines = list_lines(model);
    SxMath *block = sx_math_new();
    for (int k = 0; k < MIN(count, (int)lines->len); k++)
        sx_typeset_below(block, set_line(lines->pdata[k], model->scope->time, size, width), size);
    return count < (int)lines->len ? sx_typeset_below(block, sx_math_text("⋮", size), size) : block;
}
