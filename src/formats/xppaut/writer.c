#include "formats/xppaut/writer.h"

#include "formats/xppaut/reserved-words.h"
#include "formats/xppaut/spelling.h"
#include "language/builtins.h"
#include "language/printer.h"

/* XPPAUT has room for 256 codes in a formula, and a number takes three. */
enum { LONGEST_NAME = 9, LARGEST_FORMULA = 64 };

/* The built-in functions that XPPAUT lacks. Its own mod differs for a negative divisor. */
static const char *const stand_ins[][2] = {
    {"sec", "(u)=1/cos(u)"},
    {"csc", "(u)=1/sin(u)"},
    {"cot", "(u)=cos(u)/sin(u)"},
    {"sech", "(u)=1/cosh(u)"},
    {"asinh", "(u)=sign(u)*ln(abs(u)+sqrt(u^2+1))"},
    {"acosh", "(u)=ln(u+sqrt(u^2-1))"},
    {"atanh", "(u)=ln((1+u)/(1-u))/2"},
    {"log2", "(u)=ln(u)/ln(2)"},
    {"cbrt", "(u)=sign(u)*abs(u)^(1/3)"},
    {"ceil", "(u)=-flr(-u)"},
    {"round", "(u)=flr(u+0.5)"},
    {"mod", "(u,v)=u-v*flr(u/v)"},
};

static const SxSyntax *rewrite(SxOdeWriter *self, const SxSyntax *formula, const SxSymbol *function);

static const char *keep(SxOdeWriter *self, char *text)
{
    const char *kept = g_string_chunk_insert(self->strings, text);
    g_free(text);
    return kept;
}

const char *sx_ode_writer_fresh_name(SxOdeWriter *self, const char *name)
{
    return keep(self, sx_ode_spell(name, LONGEST_NAME, self->taken, &self->serial));
}

/* Arguments are named by the same table, so they hide what they hid and nothing else. */
const char *sx_ode_writer_name(SxOdeWriter *self, const char *name)
{
    const char *chosen = g_hash_table_lookup(self->names, name);
    if (chosen)
        return chosen;
    chosen = sx_ode_writer_fresh_name(self, name);
    g_hash_table_insert(self->names, (gpointer)name, (gpointer)chosen);
    if (strcmp(chosen, name) != 0 && sx_scope_find(self->model->scope, name)) {
        g_autofree char *ascii = sx_ode_ascii(name);
        if (strcmp(chosen, ascii) != 0)
            g_string_append_printf(self->renamings, "# %s: %.200s\n", chosen, ascii);
    }
    return chosen;
}

/* Defines a fixed quantity, or a function with the arguments of another, and returns the formula that stands for it. */
static const SxSyntax *define(SxOdeWriter *self, const char *name, const SxSymbol *function, const SxSyntax *body)
{
    const int count = function ? function->argument_count : 0;
    const SxSyntax *arguments[SX_MAX_VARIABLES];
    for (int i = 0; i < count; i++)
        arguments[i] = sx_syntax_name(self->arena, sx_ode_writer_name(self, function->arguments[i]));
    const SxSyntax *head =
        count ? sx_syntax_call(self->arena, name, arguments, count) : sx_syntax_name(self->arena, name);
    g_autofree char *left = sx_formula_text(head, SX_DIALECT_XPPAUT), *right = sx_formula_text(body, SX_DIALECT_XPPAUT);
    g_string_append_printf(self->definitions, "%s=%s\n", left, right);
    if (count)
        self->function_count++;
    else
        self->fixed_count++;
    return head;
}

static const char *write_symbol(SxOdeWriter *self, const SxSymbol *symbol)
{
    const char *name = sx_ode_writer_name(self, symbol->name);
    if (symbol->kind >= SX_SYMBOL_HELPER && g_hash_table_insert(self->written, (gpointer)symbol, (gpointer)name))
        define(self, name, symbol, rewrite(self, symbol->formula, symbol));
    return name;
}

/* A node whose largest operands have been given names, if it would be too large with them. */
static const SxSyntax *join(SxOdeWriter *self, SxSyntaxKind kind, const char *name, const SxSyntax **operands,
                            int count, const SxSymbol *function)
{
    const int least = 1 + (function ? function->argument_count : 0);
    for (;;) {
        int size = 1, largest = 0;
        for (int i = 0; i < count; i++) {
            size += operands[i]->size;
            largest = operands[i]->size > operands[largest]->size ? i : largest;
        }
        if (size <= LARGEST_FORMULA || operands[largest]->size <= least)
            break;
        operands[largest] = define(self, sx_ode_writer_fresh_name(self, "part"), function, operands[largest]);
    }
    SxSyntax *node = sx_syntax_new(self->arena, kind, operands, count);
    node->name = name;
    return node;
}

static const SxSyntax *is_zero(SxOdeWriter *self, const SxSyntax *formula, const SxSymbol *function)
{
    return join(self, SX_SYNTAX_EQUAL, NULL, (const SxSyntax *[]){formula, sx_syntax_number(self->arena, 0)}, 2,
                function);
}

static const char *write_stand_in(SxOdeWriter *self, const char *own)
{
    size_t i = 0;
    while (i < G_N_ELEMENTS(stand_ins) && strcmp(stand_ins[i][0], own) != 0)
        i++;
    if (i == G_N_ELEMENTS(stand_ins))
        return NULL;
    const char *name = g_hash_table_lookup(self->written, stand_ins[i]);
    if (!name) {
        name = sx_ode_writer_fresh_name(self, own);
        g_hash_table_insert(self->written, (gpointer)stand_ins[i], (gpointer)name);
        g_string_append_printf(self->definitions, "%s%s\n", name, stand_ins[i][1]);
        self->function_count++;
    }
    return name;
}

static const SxSyntax *rewrite_built_in(SxOdeWriter *self, const char *own, const SxSyntax **operands, int count,
                                        const SxSymbol *function)
{
    const SxBuiltin *builtin = sx_builtin_find(own);
    if (builtin->op == SX_OP_POW || builtin->op == SX_OP_SELECT)
        return join(self, builtin->op == SX_OP_POW ? SX_SYNTAX_POWER : SX_SYNTAX_CONDITIONAL, NULL, operands, count,
                    function);
    if (strcmp(own, "not") == 0)
        return is_zero(self, operands[0], function);
    const bool positive_divisor = count == 2 && operands[1]->kind == SX_SYNTAX_NUMBER;
    const char *name = positive_divisor ? NULL : write_stand_in(self, own);
    if (!name)
        name = sx_ode_word_for(strcmp(own, "heaviside") == 0 ? "heav"
                               : builtin->build              ? own
                                                             : sx_builtin_name_of(builtin->op));
    const SxSyntax *call = join(self, SX_SYNTAX_CALL, name, operands, MIN(count, 2), function);
    for (int i = 2; i < count; i++)
        call = join(self, SX_SYNTAX_CALL, name, (const SxSyntax *[]){call, operands[i]}, 2, function);
    return call;
}

static bool is_time(const SxOdeWriter *self, const SxSyntax *formula)
{
    return formula->kind == SX_SYNTAX_NAME && sx_scope_is_time(self->model->scope, formula->name);
}

static const SxSyntax *rewrite_delay(SxOdeWriter *self, const char *name, const SxSyntax *time,
                                     const SxSymbol *function)
{
    const SxSyntax *variable = sx_syntax_name(self->arena, sx_ode_writer_name(self, name));
    if (is_time(self, time))
        return variable;
    const SxSyntax *lag = time->kind == SX_SYNTAX_SUBTRACT && is_time(self, time->children[0])
                              ? time->children[1]
                              : sx_syntax_pair(self->arena, SX_SYNTAX_SUBTRACT, sx_syntax_name(self->arena, "t"), time);
    return join(self, SX_SYNTAX_CALL, "delay", (const SxSyntax *[]){variable, lag}, 2, function);
}

static bool is_euler(const SxOdeWriter *self, const SxSyntax *formula, const SxSymbol *function)
{
    return formula->kind == SX_SYNTAX_NAME && strcmp(formula->name, "e") == 0 &&
           sx_symbol_argument(function, "e") < 0 && !sx_scope_find(self->model->scope, "e");
}

static const SxSyntax *rewrite_name(SxOdeWriter *self, const SxSyntax *formula, const SxSymbol *function)
{
    if (sx_symbol_argument(function, formula->name) >= 0)
        return sx_syntax_name(self->arena, sx_ode_writer_name(self, formula->name));
    if (is_euler(self, formula, function))
        return sx_syntax_call(self->arena, "exp", (const SxSyntax *[]){sx_syntax_number(self->arena, 1)}, 1);
    const SxSymbol *symbol = sx_scope_find(self->model->scope, formula->name);
    return sx_syntax_name(self->arena, symbol ? write_symbol(self, symbol) : is_time(self, formula) ? "t" : "pi");
}

/* The same formula in XPPAUT's names and functions. `function` is the definition that it is part of, or NULL. */
static const SxSyntax *rewrite(SxOdeWriter *self, const SxSyntax *formula, const SxSymbol *function)
{
    if (formula->count < 1)
        return formula->kind == SX_SYNTAX_NUMBER ? formula : rewrite_name(self, formula, function);
    g_autofree const SxSyntax **operands = g_new0(const SxSyntax *, (size_t)formula->count);
    for (int i = 0; i < formula->count; i++)
        operands[i] = rewrite(self, formula->children[i], function);
    if (formula->kind == SX_SYNTAX_AT_TIME)
        return rewrite_delay(self, formula->name, operands[0], function);
    if (formula->kind == SX_SYNTAX_POWER && is_euler(self, formula->children[0], function))
        return join(self, SX_SYNTAX_CALL, "exp", operands + formula->count - 1, 1, function);
    if (formula->kind == SX_SYNTAX_NOT_EQUAL) /* it is in XPPAUT's manual, but not in its parser */
        return is_zero(self, join(self, SX_SYNTAX_EQUAL, NULL, operands, formula->count, function), function);
    if (formula->kind != SX_SYNTAX_CALL)
        return join(self, formula->kind, NULL, operands, formula->count, function);
    const SxSymbol *symbol = sx_scope_find(self->model->scope, formula->name);
    return symbol ? join(self, SX_SYNTAX_CALL, write_symbol(self, symbol), operands, formula->count, function)
                  : rewrite_built_in(self, formula->name, operands, formula->count, function);
}

const char *sx_ode_writer_formula(SxOdeWriter *self, const SxSyntax *formula)
{
    return keep(self, sx_formula_text(rewrite(self, formula, NULL), SX_DIALECT_XPPAUT));
}

static bool is_plain(const char *name)
{
    return g_str_is_ascii(name) && sx_name_order(name) == 0 && strlen(name) <= LONGEST_NAME;
}

void sx_ode_writer_init(SxOdeWriter *self, const SxModel *model)
{
    *self = (SxOdeWriter){.model = model,
                          .definitions = g_string_new(NULL),
                          .renamings = g_string_new(NULL),
                          .names = g_hash_table_new(g_str_hash, g_str_equal),
                          .taken = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                          .written = g_hash_table_new(NULL, NULL),
                          .strings = g_string_chunk_new(1024),
                          .arena = sx_syntax_arena_new()};
    const GPtrArray *symbols = model->scope->symbols;
    /* Names that may stay as they are choose first, and among them variables, then parameters. */
    for (SxSymbolKind kind = SX_SYMBOL_VARIABLE; kind <= SX_SYMBOL_FUNCTION; kind++)
        for (guint k = 0; k < symbols->len; k++) {
            const SxSymbol *symbol = symbols->pdata[k];
            if (symbol->kind == kind && is_plain(symbol->name))
                sx_ode_writer_name(self, symbol->name);
        }
    for (guint k = 0; k < symbols->len; k++)
        write_symbol(self, symbols->pdata[k]);
}

void sx_ode_writer_clear(SxOdeWriter *self)
{
    g_string_free(self->definitions, TRUE);
    g_string_free(self->renamings, TRUE);
    g_hash_table_unref(self->names);
    g_hash_table_unref(self->taken);
    g_hash_table_unref(self->written);
    g_string_chunk_free(self->strings);
    g_ptr_array_unref(self->arena);
}
