/* From what the user gives to tapes. */
#include "document/annotation.h"

#include "base/number.h"
#include "base/shared.h"
#include "expression/derivative.h"
#include "expression/scalar.h"
#include "language/printer.h"
#include "language/references.h"
#include "language/settings.h"

#include <glib/gi18n.h>

enum { LONGEST_TEXT = 2000, LONGEST_LABEL = 200, MOST_RELATIONS = 2 * SX_MAX_VARIABLES, LABEL_DIGITS = 4 };
#define FARTHEST_OFFSET 1e4

static void clear_coordinate(gpointer data)
{
    SxCoordinate *self = data;
    g_free(self->name);
    g_free(self->formula);
    sx_tape_free(self->value);
}

static void clear_relation(gpointer data)
{
    SxRelation *self = data;
    g_free(self->formula);
    sx_tape_free(self->slope);
}

static void clear_annotation(gpointer data)
{
    SxAnnotation *self = data;
    g_free((char *)self->given.subject);
    g_free((char *)self->given.label);
    g_free(self->key);
    g_array_unref(self->coordinates);
    g_array_unref(self->relations);
    g_clear_pointer(&self->rate, sx_tape_free);
    g_clear_pointer(&self->rate_size, sx_tape_free);
    g_ptr_array_unref(self->inserts);
}

static SxTape *compile_constant(const SxModel *model, const char *formula, GError **error)
{
    g_autoptr(SxGraph) graph = sx_graph_copy(model->graph);
    const SxNode node = sx_model_read_formula(model, formula, (SxPlace){1, 1}, graph, error);
    if (node != SX_NO_NODE && (sx_graph_term(graph, node).uses & SX_USES_STATE))
        sx_fail(error, _("“%s” has to be a formula of parameters alone"), formula);
    else if (node != SX_NO_NODE)
        return sx_tape_compile(graph, 0, &node, 1);
    return NULL;
}

static double run_constant(const SxTape *tape, const double *parameters)
{
    g_autoptr(SxScalar) evaluator = sx_scalar_new(tape, parameters);
    double value = NAN;
    sx_scalar_run(evaluator, 0, &value, &value);
    return value;
}

/* Whatever a view can have on an axis. */
static bool is_axis(const SxModel *model, const char *name)
{
    g_autofree char *unprimed = g_strndup(name, strlen(name) - (g_str_has_suffix(name, "'") ? 1 : 0));
    const SxSymbol *symbol = sx_scope_find(model->scope, name);
    return (symbol && symbol->kind != SX_SYMBOL_FUNCTION) || sx_scope_is_time(model->scope, name) ||
           strcmp(name, "period") == 0 || strcmp(name, "amplitude") == 0 ||
           sx_model_find_column(model, unprimed, NULL) >= 0;
}

static bool read_coordinates(SxAnnotation *self, const SxModel *model, GError **error)
{
    g_auto(GStrv) parts = sx_settings_split(self->given.subject);
    for (char **part = parts; *part && part - parts < MOST_RELATIONS; part++) {
        g_auto(GStrv) sides = g_strsplit(*part, "=", 2);
        if (!sides[0] || !sides[1])
            return sx_fail(error, _("expected a name and its value, as in x = a/b"));
        if (!is_axis(model, g_strstrip(sides[0])))
            return sx_fail(error, _("no view has “%s” on an axis"), sides[0]);
        SxTape *value = compile_constant(model, g_strstrip(sides[1]), error);
        if (!value)
            return false;
        const SxCoordinate coordinate = {g_strdup(sx_scope_is_time(model->scope, sides[0]) ? "t" : sides[0]),
                                         g_strdup(sides[1]), value};
        g_array_append_val(self->coordinates, coordinate);
    }
    const guint count = self->coordinates->len;
    guint repeats = 0;
    for (guint k = 0; k < count; k++)
        for (guint j = 0; j < k; j++)
            repeats += strcmp(sx_annotation_coordinate(self, k)->name, sx_annotation_coordinate(self, j)->name) == 0;
    if (self->given.kind == SX_DRAW_TICK)
        return count == 1 || sx_fail(error, _("expected a name and its value, as in x = a/b"));
    if (self->given.kind == SX_DRAW_LINE)
        return count == 1 || (count == 4 && repeats == 2) ||
               sx_fail(error, _("a line is one value, as in x = a/b, or two ends, as in x = 0, y = 1, x = K, y = 0"));
    return (count >= 2 && repeats == 0) ||
           sx_fail(error, _("a place needs a value on each axis, as in x = d/c, y = a/b"));
}

/* A rate such as x' may be used though no equation does. */
static char *spell_out_rates(const SxModel *model, const char *formula)
{
    char *text = g_strdup(formula);
    for (int i = 0; i < model->variable_count && !model->is_map && strchr(text, '\''); i++) {
        g_autofree char *name = g_strconcat(model->variables[i].name, "'", NULL),
                        *pattern = g_strconcat("(?<!\\w)", name, "(?!')", NULL);
        g_autoptr(GRegex) regex = sx_scope_find(model->scope, name) ? NULL : g_regex_new(pattern, 0, 0, NULL);
        if (!regex || !g_regex_match(regex, text, 0, NULL))
            continue;
        g_autofree char *rate = sx_formula_text(model->variables[i].formula, SX_DIALECT_OWN),
                        *bracketed = g_strconcat("(", rate, ")", NULL), *earlier = text;
        text = g_regex_replace_literal(regex, earlier, -1, 0, bracketed, 0, NULL);
    }
    return text;
}

static bool add_relation(SxAnnotation *self, const SxSystem *system, const char *left, const char *sign,
                         const char *right, GError **error)
{
    const bool is_less = *sign == '<' || strcmp(sign, "≤") == 0;
    g_autofree char *difference = g_strdup_printf("(%s) - (%s)", is_less ? right : left, is_less ? left : right);
    SxRelation relation = {spell_out_rates(system->model, difference), NULL, *sign != '=',
                           strcmp(sign, "<") != 0 && strcmp(sign, ">") != 0};
    g_autoptr(SxGraph) graph = sx_graph_copy(system->model->graph);
    const SxNode node = sx_model_read_formula(system->model, relation.formula, (SxPlace){1, 1}, graph, error);
    relation.slope = node == SX_NO_NODE ? NULL : sx_system_compile(system, relation.formula, error);
    if (!relation.slope) {
        g_free(relation.formula);
        return false;
    }
    relation.uses_time = sx_graph_term(graph, node).uses & SX_USES_TIME;
    relation.uses_variable = sx_graph_term(graph, node).uses & SX_USES_VARIABLE;
    g_array_append_val(self->relations, relation);
    return true;
}

/* Such as 0 < x < 1. A formula without a sign is to be zero. */
static bool read_chain(SxAnnotation *self, const SxSystem *system, const char *text, GError **error)
{
    size_t length = 0;
    const char *sign = sx_find_comparison(text, &length);
    if (length == 0)
        return add_relation(self, system, text, "=", "0", error);
    while (length > 0 && self->relations->len < MOST_RELATIONS) {
        g_autofree char *left = g_strndup(text, (gsize)(sign - text)), *own = g_strndup(sign, length);
        text = sign + length;
        sign = sx_find_comparison(text, &length);
        g_autofree char *right = g_strndup(text, (gsize)(sign - text));
        if (!add_relation(self, system, left, own, right, error))
            return false;
    }
    return length == 0 || sx_fail(error, _("this annotation is too long"));
}

static bool read_relations(SxAnnotation *self, const SxSystem *system, GError **error)
{
    const SxDrawKind kind = self->given.kind;
    g_auto(GStrv) parts = sx_settings_split(self->given.subject);
    for (char **part = parts; *part; part++) {
        const bool is_saddle = strcmp(*part, "saddle") == 0, is_stable = strcmp(*part, "stable") == 0;
        if (kind == SX_DRAW_EQUILIBRIUM && (is_saddle || strcmp(*part, "antisaddle") == 0))
            self->type = is_saddle ? SX_SADDLE : SX_ANTISADDLE;
        else if (kind == SX_DRAW_EQUILIBRIUM && (is_stable || strcmp(*part, "unstable") == 0))
            self->stability = is_stable ? SX_ONLY_STABLE : SX_ONLY_UNSTABLE;
        else if (!read_chain(self, system, *part, error))
            return false;
    }
    guint equations = 0;
    for (guint k = 0; k < self->relations->len; k++)
        equations += !sx_annotation_relation(self, k)->may_be_positive;
    if (kind == SX_DRAW_CURVE)
        return (self->relations->len == 1 && equations == 1) ||
               sx_fail(error, _("a curve is one equation, as in y = x^2"));

    return kind != SX_DRAW_REGION || (self->relations->len > 0 && equations == 0) ||
           sx_fail(error, _("a region is a list of inequalities, as in 0 < x < 1, y < x"));
}

/* For a map it is the change in a step. */
static void find_rate(const SxModel *model, SxGraph *graph, SxNode formula, SxNode *rate_and_size)
{
    SxNode terms[SX_MAX_VARIABLES + 1], leaves[SX_MAX_VARIABLES], next[SX_MAX_VARIABLES];
    const int n = model->variable_count;
    for (int i = 0; i < n; i++) {
        leaves[i] = sx_graph_leaf(graph, SX_OP_VARIABLE, i);
        next[i] = model->variables[i].rate;
        sx_derive(graph, &formula, 1, leaves[i], &terms[i]);
        terms[i] = sx_graph_binary(graph, SX_OP_MUL, terms[i], next[i]);
    }
    sx_derive(graph, &formula, 1, sx_graph_leaf(graph, SX_OP_TIME, 0), &terms[n]);
    if (model->is_map) {
        terms[0] = formula;
        sx_graph_substitute(graph, terms, 1, leaves, next, n);
        terms[1] = sx_graph_unary(graph, SX_OP_NEG, formula);
    }
    rate_and_size[0] = rate_and_size[1] = sx_graph_constant(graph, 0);
    for (int k = 0; k < (model->is_map ? 2 : n + 1); k++) {
        rate_and_size[0] = sx_graph_binary(graph, SX_OP_ADD, rate_and_size[0], terms[k]);
        rate_and_size[1] =
            sx_graph_binary(graph, SX_OP_ADD, rate_and_size[1], sx_graph_unary(graph, SX_OP_ABS, terms[k]));
    }
}

static bool read_rate(SxAnnotation *self, const SxSystem *system, GError **error)
{
    if (system->dimension < 2)
        return sx_fail(error, _("this needs two variables or more"));
    if (system->columns > system->dimension)
        return sx_fail(error, _("with a delay, a point of the plane does not decide a formula's rate"));
    g_autoptr(SxGraph) graph = sx_graph_copy(system->model->graph);
    const SxNode formula = sx_model_read_formula(system->model, self->given.subject, (SxPlace){1, 1}, graph, error);
    if (formula == SX_NO_NODE)
        return false;
    SxNode nodes[2];
    find_rate(system->model, graph, formula, nodes);
    g_autofree SxNode *row = sx_with_gradients(graph, system->dimension, nodes, 1);
    if (!row)
        return sx_fail(error, _("this formula is too large"));
    self->rate = sx_tape_compile(graph, system->dimension, row, system->dimension + 1);
    self->rate_size = sx_tape_compile(graph, system->dimension, nodes, 2);
    return true;
}

static bool read_subject(SxAnnotation *self, const SxSystem *system, GError **error)
{
    const char *subject = self->given.subject;
    guint64 number = 0;
    switch (self->given.kind) {
    case SX_DRAW_TEXT:
    case SX_DRAW_POINT:
    case SX_DRAW_LINE:
    case SX_DRAW_TICK: return read_coordinates(self, system->model, error);
    case SX_DRAW_CURVE:
    case SX_DRAW_REGION:
    case SX_DRAW_EQUILIBRIUM: return read_relations(self, system, error);
    case SX_DRAW_RATE: return read_rate(self, system, error);
    case SX_DRAW_NULLCLINE:
        self->index = sx_model_find(system->model, SX_SYMBOL_VARIABLE, subject, error);
        return self->index >= 0;
    case SX_DRAW_ORBIT:
        if (*subject == '0' || !g_ascii_string_to_unsigned(subject, 10, 1, SX_MAX_SEEDS, &number, NULL))
            return sx_fail(error, _("an orbit goes by its number in the list, from 1 to %d"), SX_MAX_SEEDS);
        self->index = (int)number - 1;
        return true;
    default: return !*subject || sx_fail(error, _("“%s” takes only a label"), sx_draw_kind_name(self->given.kind));
    }
}

/* The opening brace of the next formula, which is outside mathematics, or NULL. */
static const char *find_insert(const char *text, const char **end)
{
    for (bool is_math = false; *text; text++) {
        if (*text == '\\' && text[1])
            text++;
        else if (*text == '$')
            is_math = !is_math && strchr(text + 1, '$');
        else if (*text == '{' && !is_math && (*end = strchr(text, '}')))
            return text;
    }
    return NULL;
}

static bool read_label(SxAnnotation *self, const SxModel *model, GError **error)
{
    const char *end = self->given.label;
    if (strchr(end, '"'))
        return sx_fail(error, _("a label cannot hold a straight double quote"));
    for (const char *start = find_insert(end, &end); start; start = find_insert(end, &end)) {
        g_autofree char *formula = g_strndup(start + 1, (gsize)(end - start - 1));
        SxTape *tape = compile_constant(model, formula, error);
        if (!tape)
            return false;
        g_ptr_array_add(self->inserts, tape);
    }
    return true;
}

/* On one line, with single blanks. */
static char *tidied(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GString *line = g_string_new(NULL);
    for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
        const gunichar letter = g_utf8_get_char(at);
        if (g_unichar_isprint(letter) && !g_unichar_isspace(letter))
            g_string_append_unichar(line, letter);
        else if (line->len && line->str[line->len - 1] != ' ')
            g_string_append_c(line, ' ');
    }
    return g_strchomp(g_string_free(line, FALSE));
}

SxAnnotation *sx_annotation_new(const SxSystem *system, SxDrawing given, GError **error)
{
    g_return_val_if_fail(given.kind < SX_DRAW_COUNT && given.ink >= SX_NO_INK && given.ink < SX_INK_COUNT, NULL);
    g_autoptr(SxAnnotation) self = sx_shared_new(sizeof *self, clear_annotation);
    given.subject = tidied(given.subject);
    given.label = tidied(given.label);
    given.offset = (SxPoint2){CLAMP(given.offset.u, -FARTHEST_OFFSET, FARTHEST_OFFSET),
                              CLAMP(given.offset.v, -FARTHEST_OFFSET, FARTHEST_OFFSET)};
    *self = (SxAnnotation){given,
                           g_strchomp(g_strconcat(sx_draw_kind_name(given.kind), " ",
                                                  given.kind == SX_DRAW_RATE ? "" : given.subject, NULL)),
                           .coordinates = g_array_new(FALSE, FALSE, sizeof(SxCoordinate)),
                           .relations = g_array_new(FALSE, FALSE, sizeof(SxRelation)),
                           .inserts = g_ptr_array_new_with_free_func((GDestroyNotify)sx_tape_free)};
    g_array_set_clear_func(self->coordinates, clear_coordinate);
    g_array_set_clear_func(self->relations, clear_relation);
    g_autoptr(GError) cause = NULL;
    if (strlen(given.subject) > LONGEST_TEXT || g_utf8_strlen(given.label, -1) > LONGEST_LABEL)
        sx_fail(error, _("this annotation is too long"));
    else if (strpbrk(given.subject, ";\"#"))
        sx_fail(error, _("a formula cannot hold “%c”"), *strpbrk(given.subject, ";\"#"));
    else if (given.ink != SX_NO_INK && !sx_draw_kind_has_ink(given.kind))
        sx_fail(error, _("“%s” takes only a label"), sx_draw_kind_name(given.kind));
    else if (read_subject(self, system, &cause) && read_label(self, system->model, &cause))
        return g_steal_pointer(&self);
    else
        sx_fail(error, "%s", sx_error_without_place(cause));
    return NULL;
}

double sx_annotation_value(const SxAnnotation *self, const double *parameters, const char *axis, int end)
{
    for (guint k = 0; k < self->coordinates->len; k++)
        if (strcmp(sx_annotation_coordinate(self, k)->name, axis) == 0 && end-- == 0)
            return run_constant(sx_annotation_coordinate(self, k)->value, parameters);
    return NAN;
}

char *sx_annotation_label(const SxAnnotation *self, const double *parameters)
{
    GString *text = g_string_new(NULL);
    const char *rest = self->given.label, *start = NULL, *end = NULL;
    for (guint k = 0; (start = find_insert(rest, &end)); k++) {
        g_string_append_len(text, rest, start - rest);
        g_string_append(text, sx_number_pretty(run_constant(self->inserts->pdata[k], parameters), LABEL_DIGITS).text);
        rest = end + 1;
    }
    return g_string_free(g_string_append(text, rest), FALSE);
}

GPtrArray *sx_annotation_list_copy(const GPtrArray *list)
{
    GPtrArray *copy = g_ptr_array_new_with_free_func((GDestroyNotify)sx_shared_unref);
    for (guint k = 0; list && k < list->len; k++)
        g_ptr_array_add(copy, sx_shared_ref(list->pdata[k]));
    return copy;
}
