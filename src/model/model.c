#include "model/model.h"

#include "model/lowering.h"
#include "model/parser.h"

static void clear_settings(gpointer settings)
{
    g_array_unref(((SxSettings *)settings)->settings);
}

static GArray *settings_list_new(void)
{
    GArray *list = g_array_new(FALSE, FALSE, sizeof(SxSettings));
    g_array_set_clear_func(list, clear_settings);
    return list;
}

SxModel *sx_model_new(void)
{
    SxModel *self = g_new0(SxModel, 1);
    self->note = g_string_new(NULL);
    self->scenarios = settings_list_new();
    self->seeds = settings_list_new();
    self->layers = SX_LAYERS_DEFAULT;
    self->scope = sx_scope_new();
    self->graph = sx_graph_new();
    self->arena = sx_syntax_arena_new();
    self->strings = g_string_chunk_new(1024);
    return self;
}

void sx_model_free(SxModel *self)
{
    g_string_free(self->note, TRUE);
    g_free(self->parameters);
    g_array_unref(self->scenarios);
    g_array_unref(self->seeds);
    sx_scope_free(self->scope);
    sx_graph_free(self->graph);
    g_ptr_array_unref(self->arena);
    g_string_chunk_free(self->strings);
    g_free(self);
}

int sx_model_find(const SxModel *self, SxSymbolKind kind, const char *name, GError **error)
{
    const SxSymbol *symbol = sx_scope_find(self->scope, name);
    if (symbol && symbol->kind == kind)
        return symbol->index;
    const bool variables = kind == SX_SYMBOL_VARIABLE;
    const int count = variables ? self->variable_count : self->parameter_count;
    g_autoptr(GString) names = g_string_new(count ? "" : _("none"));
    for (int i = 0; i < count && names->len < 200; i++)
        g_string_append_printf(names, "%s%s", i ? ", " : "",
                               variables ? self->variables[i].name : self->parameters[i].name);
    if (variables)
        sx_fail(error, _("“%s” is not a variable; the model has: %s"), name, names->str);
    else
        sx_fail(error, _("“%s” is not a parameter; the model has: %s"), name, names->str);
    return -1;
}

SxNode sx_model_read_formula(const SxModel *self, const char *text, SxPlace place, SxGraph *graph, GError **error)
{
    g_autoptr(GStringChunk) strings = g_string_chunk_new(64);
    g_autoptr(GArray) tokens = sx_lex(text, place, strings, error);
    if (!tokens)
        return SX_NO_NODE;
    g_autoptr(GPtrArray) arena = sx_syntax_arena_new();
    SxParser parser = {
        .token = &g_array_index(tokens, SxToken, 0), .scope = self->scope, .arena = arena, .error = error};
    const SxSyntax *formula = sx_parser_formula(&parser);
    if (!formula || !sx_parser_expect_end(&parser))
        return SX_NO_NODE;
    g_auto(SxLowering) lowering = {0};
    sx_lowering_init(&lowering, self->scope, graph, error);
    return sx_lower(&lowering, formula);
}
