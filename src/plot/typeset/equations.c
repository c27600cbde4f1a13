#include "plot/typeset/equations.h"

#include "language/printer.h"
#include "language/spelling.h"
#include "plot/typeset/typeset.h"

#include <glib/gi18n.h>

/* A line is shrunk to no less than this. One that is still too wide is set as running text, up to so many terms. */
#define LEAST_SHRINK 0.75
enum { LONGEST_RUNNING = 400, TERMS_IN_LINE = 30, LONGEST_PIECE = 12 };

GPtrArray *sx_equations_list(const SxModel *model)
{
    GPtrArray *lines = g_ptr_array_new();
    for (int equations = 1; equations >= 0; equations--)
        for (guint k = 0; k < model->scope->symbols->len; k++) {
            SxSymbol *symbol = model->scope->symbols->pdata[k];
            const bool is_rate = symbol->kind == SX_SYMBOL_HELPER && sx_name_order(symbol->name) > 0;
            const bool only_remembers = symbol->kind == SX_SYMBOL_VARIABLE && strchr(symbol->name, '{');
            if (symbol->kind != SX_SYMBOL_PARAMETER && !is_rate && !only_remembers &&
                (symbol->kind == SX_SYMBOL_VARIABLE) == equations)
                g_ptr_array_add(lines, symbol);
        }
    return lines;
}

int sx_equations_count(const SxModel *model)
{
    g_autoptr(GPtrArray) lines = sx_equations_list(model);
    return (int)lines->len + model->rule_count;
}

int sx_equations_fitting(const SxModel *model, int room)
{
    g_autoptr(GPtrArray) lines = sx_equations_list(model);
    for (guint k = 0; k < lines->len; k++) {
        room -= 1 + MIN(((const SxSymbol *)lines->pdata[k])->formula->size, LONGEST_RUNNING) / TERMS_IN_LINE;
        if (room < 0 && k > 0)
            return (int)k;
    }
    return (int)lines->len + MIN(model->rule_count, MAX(room, 0));
}

static const SxSyntax *name_at_step(const SxModel *model, const char *name, bool is_next, SxSyntaxArena *arena)
{
    char *stepped = sx_name_at_step(name, model->scope->time, is_next);
    g_ptr_array_add(arena, stepped);
    return sx_syntax_name(arena, stepped);
}

/* The formula with a map's variables at their step. */
static const SxSyntax *with_steps(const SxModel *model, const SxSymbol *function, const SxSyntax *formula,
                                  SxSyntaxArena *arena)
{
    if (!model->is_map || formula->size > LONGEST_RUNNING)
        return formula;
    const SxSymbol *symbol = formula->kind == SX_SYNTAX_NAME ? sx_scope_find(model->scope, formula->name) : NULL;
    if (symbol && (symbol->kind == SX_SYMBOL_VARIABLE || sx_name_order(symbol->name) > 0) &&
        sx_symbol_argument(function, formula->name) < 0) {
        return name_at_step(model, formula->name, false, arena);
    }
    SxSyntax *copy = sx_syntax_new(arena, formula->kind, formula->children, formula->count);
    copy->name = formula->name;
    copy->value = formula->value;
    for (int k = 0; k < formula->count; k++)
        copy->children[k] = with_steps(model, function, formula->children[k], arena);
    return copy;
}

const SxSyntax *sx_equation_body(const SxModel *model, const SxSymbol *symbol, SxSyntaxArena *arena)
{
    return with_steps(model, symbol, symbol->formula, arena);
}

const SxSyntax *sx_equation_head(const SxModel *model, const SxSymbol *symbol, SxSyntaxArena *arena)
{
    if (symbol->kind == SX_SYMBOL_VARIABLE)
        return model->is_map ? name_at_step(model, symbol->name, true, arena) : NULL;
    const SxSyntax *arguments[SX_MAX_VARIABLES];
    for (int i = 0; i < symbol->argument_count; i++)
        arguments[i] = sx_syntax_name(arena, symbol->arguments[i]);
    return symbol->argument_count ? sx_syntax_call(arena, symbol->name, arguments, symbol->argument_count)
                                  : sx_syntax_name(arena, symbol->name);
}

static SxMath *set_head(const SxSymbol *symbol, const SxModel *model, double size)
{
    g_autoptr(GPtrArray) arena = sx_syntax_arena_new();
    const SxSyntax *head = sx_equation_head(model, symbol, arena);
    return head ? sx_typeset_formula(head, size) : sx_typeset_derivative(symbol->name, model->scope->time, size);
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
        g_autofree char *markup = sx_formula_markup(piece);
        SxMath *part = sx_math_text(markup, size);
        if (line->width + part->width > width) {
            sx_typeset_below(block, line, 0.5 * size);
            line = sx_math_append(sx_math_new(), size, sx_math_new());
        }
        sx_math_append(line, 0, part);
    }
    return sx_typeset_below(block, line, 0.5 * size);
}

static SxMath *set_line(const SxSymbol *symbol, const SxModel *model, double size, double width)
{
    g_autoptr(GPtrArray) arena = sx_syntax_arena_new();
    const SxSyntax *formula = sx_equation_body(model, symbol, arena);
    g_autoptr(SxMath) whole = sx_typeset_equation(set_head(symbol, model, size), formula, size, width);
    if (whole->width <= width)
        return g_steal_pointer(&whole);
    const double smaller = size * fmax(0.98 * width / whole->width, LEAST_SHRINK);
    g_autoptr(SxMath) shrunk = sx_typeset_equation(set_head(symbol, model, smaller), formula, smaller, width / 1.12);
    if (shrunk->width <= 1.03 * width || formula->size > LONGEST_RUNNING)
        return g_steal_pointer(&shrunk);
    return set_running(set_head(symbol, model, smaller), symbol->formula, smaller, width);
}

const char *sx_rule_title(SxRuleKind kind)
{
    return kind == SX_RULE_WHEN ? _("when") : kind == SX_RULE_EVERY ? _("every") : _("noise");
}

/* Such as “when v > 1: v ← 0”. An effect that does not fit goes under the others. */
static SxMath *set_rule(const SxRule *rule, const SxModel *model, double size, double width)
{
    g_autofree char *word = g_markup_escape_text(sx_rule_title(rule->kind), -1);
    SxMath *block = sx_math_new(), *line = sx_math_text(word, size);
    if (rule->formula)
        sx_math_append(line, 0.3 * size, sx_typeset_formula(rule->formula, size));
    for (guint k = 0; k < rule->effects->len; k++) {
        const SxEffect *effect = &g_array_index(rule->effects, SxEffect, k);
        SxMath *part =
            sx_typeset_formula(&(SxSyntax){SX_SYNTAX_NAME, .name = model->variables[effect->variable].name}, size);
        const bool is_noise = rule->kind == SX_RULE_NOISE;
        sx_math_append(part, is_noise ? 0 : 0.27 * size, sx_math_text(is_noise ? ":" : "←", size));
        sx_math_append(part, 0.27 * size, sx_typeset_formula(effect->formula, size));
        if (k > 0 || !is_noise)
            sx_math_append(line, 0, sx_math_text(k > 0 ? "," : ":", size));
        if (line->width + part->width + 0.5 * size > width) {
            sx_typeset_below(block, line, 0.5 * size);
            line = sx_math_append(sx_math_new(), size, sx_math_new());
        }
        sx_math_append(line, 0.4 * size, part);
    }
    return sx_typeset_below(block, line, 0.5 * size);
}

SxMath *sx_equations_typeset(const SxModel *model, int count, double size, double width)
{
    g_autoptr(GPtrArray) lines = sx_equations_list(model);
    SxMath *block = sx_math_new();
    for (int k = 0; k < MIN(count, (int)lines->len); k++)
        sx_typeset_below(block, set_line(lines->pdata[k], model, size, width), size);
    for (int k = 0; k < MIN(count - (int)lines->len, model->rule_count); k++)
        sx_typeset_below(block, set_rule(&model->rules[k], model, size, width), size);
    return count < (int)lines->len + model->rule_count ? sx_typeset_below(block, sx_math_text("⋮", size), size) : block;
}
