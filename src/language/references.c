#include "language/references.h"

#include "language/lexer.h"
#include "language/lowering.h"
#include "language/missing.h"
#include "language/parser.h"
#include "language/settings.h"

static const SxSyntax *parse(SxNames *names, const char *text, SxPlace place, SxSyntaxArena *arena, GError **error)
{
    g_autoptr(GArray) tokens = sx_lex(text, place, names->strings, error);
    if (!tokens || !sx_names_resolve(names, &tokens, 0, NULL, error))
        return NULL;
    SxParser parser = {&g_array_index(tokens, SxToken, 0), names->scope, NULL, arena, error, &names->is_new};
    const SxSyntax *formula = sx_parser_formula(&parser);
    return formula && sx_parser_expect_end(&parser) && sx_missing_check(names, error) ? formula : NULL;
}

static const SxSyntax *copy_into(const SxSyntax *formula, SxSyntaxArena *arena)
{
    SxSyntax *copy = sx_syntax_new(arena, formula->kind, formula->children, formula->count);
    char *name = g_strdup(formula->name);
    g_ptr_array_add(arena, name);
    copy->name = name;
    copy->value = formula->value;
    for (int k = 0; k < formula->count; k++)
        copy->children[k] = copy_into(formula->children[k], arena);
    return copy;
}

const SxSyntax *sx_model_parse_formula(const SxModel *self, const char *text, SxSyntaxArena *arena)
{
    enum { LONGEST = 10000 };
    g_autoptr(GStringChunk) strings = g_string_chunk_new(64);
    g_autoptr(GPtrArray) scratch = sx_syntax_arena_new();
    g_auto(SxNames) names = {0};
    sx_names_init(&names, self->scope, strings);
    const SxSyntax *formula = parse(&names, text, (SxPlace){1, 1}, scratch, NULL);
    return formula && formula->size < LONGEST ? copy_into(formula, arena) : NULL;
}

bool sx_model_formula_is_new(const SxModel *self, const char *text)
{
    g_autoptr(GStringChunk) strings = g_string_chunk_new(64);
    g_autoptr(GPtrArray) arena = sx_syntax_arena_new();
    g_auto(SxNames) names = {0};
    sx_names_init(&names, self->scope, strings);
    return parse(&names, text, (SxPlace){1, 1}, arena, NULL) && names.is_new;
}

SxNode sx_model_read_formula(const SxModel *self, const char *text, SxPlace place, SxGraph *graph, GError **error)
{
    g_autoptr(GStringChunk) strings = g_string_chunk_new(64);
    g_autoptr(GPtrArray) arena = sx_syntax_arena_new();
    g_auto(SxNames) names = {0};
    sx_names_init(&names, self->scope, strings);
    const SxSyntax *formula = parse(&names, text, place, arena, error);
    if (!formula)
        return SX_NO_NODE;
    g_auto(SxLowering) lowering = {0};
    sx_lowering_init(&lowering, self, graph, error);
    const SxNode node = sx_lower(&lowering, formula);
    if (node == SX_NO_NODE || lowering.delay_count == self->delay_count)
        return node;
    sx_fail_at(error, lowering.delays[self->delay_count].place, _("the equations have no such delay"));
    return SX_NO_NODE;
}

int sx_model_find_column(const SxModel *self, const char *text, GError **error)
{
    g_autoptr(SxGraph) graph = sx_graph_copy(self->graph);
    const SxNode node = sx_model_read_formula(self, text, (SxPlace){1, 1}, graph, NULL);
    if (node != SX_NO_NODE && sx_graph_term(graph, node).op == SX_OP_VARIABLE)
        return sx_graph_term(graph, node).index;
    return sx_model_find(self, SX_SYMBOL_VARIABLE, text, error);
}

static bool is_among(const int *axes, int count, int column)
{
    return (count > 0 && axes[0] == column) || (count > 1 && axes[1] == column);
}

bool sx_model_read_axes(const SxModel *self, const char *list, int *axes, GError **error)
{
    g_auto(GStrv) names = sx_settings_split(list ? list : "");
    const int count = (int)g_strv_length(names), n = self->variable_count;
    for (int k = 0; k < count; k++) {
        const int column = sx_model_find_column(self, g_strstrip(names[k]), error);
        if (column < 0)
            return false;
        if (k > 2 || is_among(axes, k, column) || (column >= n && (count == 1 || k == 2)))
            return sx_fail(
                error,
                _("the axes must be two or three different variables; one of the first two may be a delayed value"));
        axes[k] = column;
    }
    for (int k = count; k < 3; k++) {
        int spare = 0;
        while (is_among(axes, k, spare))
            spare++;
        axes[k] = spare < n ? spare : -1;
    }
    return true;
}

GStrv sx_model_read_names(const SxModel *self, const char *list, SxNameList kind, GError **error)
{
    g_auto(GStrv) names = g_strsplit(list, ",", -1);
    for (char **name = names; *name; name++) {
        const SxSymbol *symbol = sx_scope_find(self->scope, g_strstrip(*name));
        const bool other = kind == SX_NAMES_SERIES
                               ? symbol && symbol->kind == SX_SYMBOL_HELPER
                               : sx_scope_is_time(self->scope, *name) || strcmp(*name, "series") == 0;
        if (!other && sx_model_find(self, SX_SYMBOL_VARIABLE, *name, error) < 0)
            return NULL;
    }
    return g_steal_pointer(&names);
}
