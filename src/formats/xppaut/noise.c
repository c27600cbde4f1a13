/* XPPAUT's wiener processes, which stand in its equations, as “noise” lines beside them. */
#include "formats/xppaut/reader-private.h"
#include "language/printer.h"

#include <glib/gi18n.h>

/* The wiener process or the fixed quantity with noise that a formula is, or NULL. */
static const SxOdeStatement *noisy_name(const SxOdeReading *self, const SxSyntax *formula)
{
    return formula->kind == SX_SYNTAX_NAME ? g_hash_table_lookup(self->noisy, formula->name) : NULL;
}

/* With the fixed quantities that hold noise written out. NULL if that is too large, or never ends. */
static const SxSyntax *expand(SxOdeReading *self, const SxSyntax *formula, int depth, int *budget)
{
    const SxOdeStatement *named = noisy_name(self, formula);
    if (depth > SX_MAX_DEPTH || --*budget < 0)
        return NULL;
    if (named && named->kind == SX_ODE_FIXED)
        return expand(self, named->formula, depth + 1, budget);
    if (formula->count == 0)
        return formula;
    g_autofree const SxSyntax **operands = g_new0(const SxSyntax *, (size_t)formula->count);
    for (int i = 0; i < formula->count; i++)
        if (!(operands[i] = expand(self, formula->children[i], depth + 1, budget)))
            return NULL;
    SxSyntax *node = sx_syntax_new(self->arena, formula->kind, operands, formula->count);
    node->name = formula->name;
    return node;
}

/* Returns a wiener process that the formula uses, or NULL. `curved` gets one in which it is not linear. */
static const SxOdeStatement *find_noise(const SxOdeReading *self, const SxSyntax *formula,
                                        const SxOdeStatement **curved)
{
    const SxSyntaxKind kind = formula->kind;
    const SxOdeStatement *found = noisy_name(self, formula);
    for (int i = 0; i < formula->count; i++) {
        const SxOdeStatement *inner = find_noise(self, formula->children[i], curved);
        const bool is_linear = kind == SX_SYNTAX_ADD || kind == SX_SYNTAX_SUBTRACT || kind == SX_SYNTAX_NEGATE ||
                               (kind == SX_SYNTAX_MULTIPLY && !found) || (kind == SX_SYNTAX_DIVIDE && i == 0);
        *curved = inner && !is_linear ? inner : *curved;
        found = inner ? inner : found;
    }
    return found;
}

static bool read_equation(SxOdeReading *self, SxOdeStatement *variable, int *budget)
{
    const SxOdeStatement *curved = NULL;
    variable->formula = expand(self, variable->formula, 0, budget);
    if (!variable->formula)
        return sx_ode_fail(self, variable->at, _("the model is too large: written out, it has more than %d operations"),
                           SX_MAX_EXPANSION);
    find_noise(self, variable->formula, &curved);
    return !curved || sx_ode_refuse(self, variable->at, curved->name, SX_ODE_CURVED_NOISE);
}

bool sx_ode_read_noise(SxOdeReading *self)
{
    g_autoptr(GPtrArray) noisy = g_ptr_array_new();
    for (guint k = 0; k < self->statements->len; k++)
        if (((const SxOdeStatement *)self->statements->pdata[k])->kind == SX_ODE_WIENER)
            g_ptr_array_add(noisy, self->statements->pdata[k]);
    sx_ode_add_users(noisy, false);
    for (guint k = 0; k < noisy->len; k++) {
        SxOdeStatement *statement = noisy->pdata[k];
        statement->noisy = true;
        if (statement->kind == SX_ODE_WIENER || statement->kind == SX_ODE_FIXED)
            g_hash_table_insert(self->noisy, (gpointer)statement->own, statement);
        else if (statement->kind != SX_ODE_VARIABLE)
            return sx_ode_refuse(self, statement->at, statement->name ? statement->name : "global",
                                 SX_ODE_CURVED_NOISE);
    }
    int budget = SX_MAX_EXPANSION;
    for (guint k = 0; k < noisy->len; k++)
        if (((const SxOdeStatement *)noisy->pdata[k])->kind == SX_ODE_VARIABLE &&
            !read_equation(self, noisy->pdata[k], &budget))
            return false;
    return true;
}

static bool is_one(const SxSyntax *formula)
{
    return formula->kind == SX_SYNTAX_NUMBER && formula->value == 1;
}

/* Either operand, and the result, may be NULL for 0. */
static const SxSyntax *combine(SxSyntaxArena *arena, SxSyntaxKind kind, const SxSyntax *left, const SxSyntax *right)
{
    if (kind == SX_SYNTAX_MULTIPLY && left && right && (is_one(left) || is_one(right)))
        return is_one(left) ? right : left;
    if (kind == SX_SYNTAX_MULTIPLY && left && right && left->kind == SX_SYNTAX_NEGATE)
        return combine(arena, SX_SYNTAX_SUBTRACT, NULL, combine(arena, kind, left->children[0], right));
    if (left && right)
        return sx_syntax_pair(arena, kind, left, right);
    if (kind == SX_SYNTAX_MULTIPLY || kind == SX_SYNTAX_DIVIDE)
        return NULL;
    return right && kind == SX_SYNTAX_SUBTRACT ? sx_syntax_new(arena, SX_SYNTAX_NEGATE, &right, 1)
           : left                              ? left
                                               : right;
}

/* The factor of a wiener process in a formula that is linear in them all or, without `source`, the rest. NULL is 0. */
static const SxSyntax *part_of(SxOdeReading *self, const SxSyntax *formula, const SxOdeStatement *source,
                               bool *is_noisy)
{
    const SxOdeStatement *named = noisy_name(self, formula);
    const SxSyntax *parts[2] = {NULL};
    bool has_noise[2] = {false};
    /* Noise stands only under the operators of arithmetic, which have two operands at most. */
    for (int i = 0; i < MIN(formula->count, 2); i++)
        parts[i] = part_of(self, formula->children[i], source, &has_noise[i]);
    *is_noisy = named || has_noise[0] || has_noise[1];
    if (!*is_noisy)
        return source ? NULL : formula;
    if (named)
        return named == source ? sx_syntax_number(self->arena, 1) : NULL;
    if (formula->kind == SX_SYNTAX_NEGATE)
        return combine(self->arena, SX_SYNTAX_SUBTRACT, NULL, parts[0]);
    for (int i = 0; i < 2; i++)
        if (!has_noise[i] && (formula->kind == SX_SYNTAX_MULTIPLY || formula->kind == SX_SYNTAX_DIVIDE))
            parts[i] = formula->children[i];
    return combine(self->arena, formula->kind, parts[0], parts[1]);
}

const SxSyntax *sx_ode_without_noise(SxOdeReading *self, const SxSyntax *formula)
{
    const SxSyntax *drift = part_of(self, formula, NULL, &(bool){false});
    return drift ? drift : sx_syntax_number(self->arena, 0);
}

void sx_ode_write_noise(SxOdeReading *self, const SxOdeStatement *source)
{
    const GPtrArray *variables = self->by_kind[SX_ODE_VARIABLE];
    g_autoptr(GString) names = g_string_new(NULL), factors = g_string_new(NULL);
    for (guint k = 0; k < variables->len; k++) {
        const SxOdeStatement *variable = variables->pdata[k];
        const SxSyntax *factor = variable->noisy ? part_of(self, variable->formula, source, &(bool){false}) : NULL;
        if (!factor)
            continue;
        g_autofree char *text = sx_formula_text(factor, SX_DIALECT_OWN);
        g_string_append_printf(factors, "%s%s", names->len ? ", " : "", text);
        g_string_append_printf(names, "%s%s", names->len ? ", " : "", variable->own);
    }
    if (names->len)
        sx_ode_write_line(self, source->at, "noise %s: %s", names->str, factors->str);
}
