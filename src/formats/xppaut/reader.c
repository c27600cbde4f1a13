#include "formats/xppaut/reader.h"

#include "base/number.h"
#include "formats/xppaut/arrays.h"
#include "formats/xppaut/reader-private.h"
#include "language/printer.h"
#include "language/reader.h"

/* Text beyond the limit of a file is not kept, since the translation is then refused. */
void sx_ode_write_line(SxOdeReading *self, const char *at, const char *format, ...)
{
    if (self->output->len > SX_MAX_FILE_BYTES)
        return;
    va_list arguments;
    va_start(arguments, format);
    g_string_append_vprintf(self->output, format, arguments);
    va_end(arguments);
    g_string_append_c(self->output, '\n');
    const int line = sx_ode_source_line(&self->source, at);
    if (self->lines)
        g_array_append_val(self->lines, line);
}

void sx_ode_add_users(GPtrArray *list, bool only_functions)
{
    g_autoptr(GHashTable) listed = g_hash_table_new(NULL, NULL);
    const guint given = list->len;
    for (guint k = 0; k < list->len; k++) {
        const SxOdeStatement *statement = list->pdata[k];
        /* The rate of a variable is not its value. */
        const bool passes_on =
            k < given || (only_functions ? statement->kind == SX_ODE_FUNCTION : statement->kind != SX_ODE_VARIABLE);
        for (guint i = 0; passes_on && statement->users && i < statement->users->len; i++)
            if (g_hash_table_add(listed, statement->users->pdata[i]))
                g_ptr_array_add(list, statement->users->pdata[i]);
    }
}

static bool read_start(SxOdeReading *self, SxOdeStatement *statement)
{
    SxOdeStatement *variable = sx_ode_find(self->names, statement->name);
    if (!variable || variable->kind != SX_ODE_VARIABLE)
        return sx_ode_fail(self, statement->at, _("“%s” has no equation, so it cannot have a start"), statement->name);
    variable->start = statement;
    if (statement->kind == SX_ODE_AT_ZERO) {
        variable->history = statement;
        sx_ode_leading_number(statement->body, &statement->value);
    }
    return true;
}

static bool read_formulas(SxOdeReading *self)
{
    for (guint k = 0; k < self->statements->len; k++) {
        SxOdeStatement *statement = self->statements->pdata[k];
        const bool start = statement->kind == SX_ODE_INIT || statement->kind == SX_ODE_AT_ZERO;
        if ((start && !read_start(self, statement)) ||
            (statement->kind <= SX_ODE_AT_ZERO && statement->body && !sx_ode_parse(self, statement)))
            return false;
    }
    return true;
}

/* XPPAUT works out a derived quantity once, so one that changes would mean something else here. */
static bool check_derived(SxOdeReading *self)
{
    g_autoptr(GPtrArray) changing = g_ptr_array_new();
    for (guint k = 0; k < self->statements->len; k++) {
        SxOdeStatement *statement = self->statements->pdata[k];
        if (statement->changing || statement->kind == SX_ODE_VARIABLE)
            g_ptr_array_add(changing, statement);
    }
    sx_ode_add_users(changing, false);
    for (guint k = 0; k < changing->len; k++) {
        SxOdeStatement *statement = changing->pdata[k];
        statement->changing = true;
        if (statement->kind == SX_ODE_DERIVED)
            return sx_ode_fail(self, statement->at, _("“!%s” is worked out once, so it cannot use variables or t"),
                               statement->name);
    }
    return true;
}

static void write_definition(SxOdeReading *self, const SxOdeStatement *statement)
{
    g_autoptr(GString) head = g_string_new(statement->own);
    for (guint i = 0; statement->arguments && i < statement->arguments->len; i++)
        g_string_append_printf(head, "%s%s", i ? ", " : "(", ((SxOdeStatement *)statement->arguments->pdata[i])->own);
    const bool is_variable = statement->kind == SX_ODE_VARIABLE;
    g_string_append(head, statement->arguments ? ")" : !is_variable ? "" : self->is_map ? "(t+1)" : "'");
    const SxSyntax *syntax = statement->noisy ? sx_ode_without_noise(self, statement->formula) : statement->formula;

    g_autofree char *formula = syntax ? sx_formula_text(syntax, SX_DIALECT_OWN) : NULL;
    sx_ode_write_line(self, statement->at, "%s = %s", head->str,
                      formula ? formula : sx_number_exact(statement->value).text);
}

/* After x(0)= XPPAUT starts from the number that the formula begins with, and uses all of it only for the past, or in
 * an array. */
static bool write_start(SxOdeReading *self, const SxOdeStatement *statement)
{
    const SxOdeStatement *variable = sx_ode_find(self->names, statement->name);
    double value;
    if (variable->start == statement && statement->body && !variable->delayed &&
        sx_ode_source_is_element(&self->source, statement->at)) {
        g_autofree char *formula = sx_formula_text(statement->formula, SX_DIALECT_OWN);
        sx_ode_write_line(self, statement->at, "%s(0) = %s", variable->own, formula);
        return true;
    }
    if (variable->start == statement && statement->body && !variable->delayed &&
        !sx_ode_leading_number(statement->body, &value))
        return sx_ode_fail(self, statement->at, _("XPPAUT takes a plain number for “%s”, not “%s”"), statement->name,
                           sx_ode_skip_blanks(statement->body));
    if (variable->history == statement && variable->delayed) {
        g_autofree char *formula = sx_formula_text(statement->formula, SX_DIALECT_OWN);
        sx_ode_write_line(self, statement->at, "history %s: %s", variable->own, formula);
    }
    if (variable->start == statement)
        sx_ode_write_line(self, statement->at, "%s(0) = %s", variable->own, sx_number_exact(statement->value).text);
    return true;
}

static bool write_statement(SxOdeReading *self, guint index)
{
    const SxOdeStatement *statement = self->statements->pdata[index];
    switch (statement->kind) {
    case SX_ODE_INIT:
    case SX_ODE_AT_ZERO: return write_start(self, statement);
    case SX_ODE_SET: return sx_ode_write_scenario(self, statement);
    case SX_ODE_OPTIONS: sx_ode_write_unused_options(self, statement); break;
    case SX_ODE_EVENT: sx_ode_write_event(self, index); break;
    case SX_ODE_EFFECT: break;
    case SX_ODE_WIENER: sx_ode_write_noise(self, statement); break;
    case SX_ODE_NOTE: sx_ode_write_line(self, statement->at, "note: %s", statement->body); break;
    case SX_ODE_REMARK:
        if (statement->body || !statement->remark)
            sx_ode_write_line(self, statement->at, "%s%s", statement->body ? "# " : "",
                              statement->body ? statement->body : "");
        break;
    default:
        if (!statement->noisy || statement->kind == SX_ODE_VARIABLE)
            write_definition(self, statement);
        break;
    }
    return true;
}

static bool write_statements(SxOdeReading *self)
{
    GString *output = self->output;
    for (guint k = 0; k < self->statements->len; k++) {
        const SxOdeStatement *statement = self->statements->pdata[k];
        const gsize before = output->len;
        if (!write_statement(self, k))
            return false;
        if (statement->remark && output->len > before)
            g_string_append_printf(g_string_truncate(output, output->len - 1), "  #%s\n", statement->remark);
        else if (statement->remark)
            sx_ode_write_line(self, statement->at, "#%s", statement->remark);
    }
    return true;
}

/* Where a file gives no start or no past, XPPAUT takes zero. */
static void write_defaults(SxOdeReading *self)
{
    for (guint k = 0; k < self->statements->len; k++) {
        const SxOdeStatement *variable = self->statements->pdata[k];
        if (variable->kind == SX_ODE_VARIABLE && !variable->start)
            sx_ode_write_line(self, variable->at, "%s(0) = 0", variable->own);
        if (variable->delayed && !variable->history)
            sx_ode_write_line(self, variable->at, "history %s: 0", variable->own);
    }
}

static bool translate(SxOdeReading *self)
{
    if (!sx_ode_expand_arrays(&self->source, self->error) || !sx_ode_outline(self) || !sx_ode_read_options(self) ||
        !sx_ode_read_names(self) || !read_formulas(self) || !sx_ode_read_events(self) || !check_derived(self) ||
        !sx_ode_read_noise(self))
        return false;
    sx_ode_read_folds(self);
    if (!write_statements(self))
        return false;
    write_defaults(self);
    sx_ode_write_folds(self);
    sx_ode_write_scene(self);
    return self->output->len <= SX_MAX_FILE_BYTES ||
           sx_fail_at(self->error, (SxPlace){1, 1}, _("the file is larger than the limit of %d MB"),
                      SX_MAX_FILE_BYTES >> 20);
}

static char *translate_text(const char *text, bool ignores_folds, bool *has_folds, GArray *lines, GError **error)
{
    g_autoptr(GPtrArray) statements = g_ptr_array_new_with_free_func(sx_ode_statement_free),
                         arena = sx_syntax_arena_new();
    g_autoptr(GHashTable) names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                          auxiliaries = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                          taken = g_hash_table_new(g_str_hash, g_str_equal),
                          noisy = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GPtrArray) variables = g_ptr_array_new(), parameters = g_ptr_array_new(), fixed = g_ptr_array_new();
    g_autoptr(GStringChunk) strings = g_string_chunk_new(4096);
    SxOdeReading self = {.statements = statements,
                         .names = names,
                         .auxiliaries = auxiliaries,
                         .taken = taken,
                         .noisy = noisy,
                         .by_kind = {variables, parameters, fixed},
                         .ignores_folds = ignores_folds,
                         .strings = strings,
                         .arena = arena,
                         .output = g_string_new(NULL),
                         .lines = lines,
                         .error = error};
    sx_ode_source_init(&self.source, text);
    const bool done = translate(&self);
    *has_folds = self.options.of[SX_ODE_FOLD].value != NULL;
    sx_ode_source_clear(&self.source);
    return g_string_free(self.output, !done);
}

/* XPPAUT folds any variable, but only one in which the equations repeat is an angle. The model's reader tells which. */
char *sx_ode_translate(const char *text, GArray *lines, GError **error)
{
    bool has_folds = false;
    g_autofree char *translation = translate_text(text, false, &has_folds, lines, error);
    g_autoptr(SxModel) model = translation && has_folds ? sx_model_read(translation, "", NULL) : NULL;
    if (!translation || !has_folds || model)
        return g_steal_pointer(&translation);
    if (lines)
        g_array_set_size(lines, 0);
    return translate_text(text, true, &has_folds, lines, error);
}
