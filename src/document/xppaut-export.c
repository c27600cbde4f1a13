#include "document/xppaut-export.h"

#include "base/number.h"
#include "document/changes-private.h"
#include "document/time-span.h"
#include "formats/xppaut/rule-writer.h"
#include "formats/xppaut/spelling.h"
#include "formats/xppaut/writer.h"
#include "language/formula.h"

/* Beyond these XPPAUT 6.11 fails, or goes wrong without a word. */
enum {
    MOST_PARAMETERS = 290,
    MOST_FUNCTIONS = 50,
    MOST_ARGUMENTS = 20,
    MOST_QUANTITIES = 1800,
    MOST_SCENARIOS = 99,
    MOST_LINES = 4000,
    LONGEST_LINE = 1000,
    LONGEST_SET = 255,
    LONGEST_HISTORY = 79,
};

enum {
    STEPS = 4000,
    SUBSTEPS = 10,
    MOST_ROWS = 10000000,
    COMMENT_WIDTH = 100,
    MOST_COMMENT_LINES = 200,
    LONGEST_SET_NAME = 24
};

typedef struct {
    const SxDocument *document;
    const SxModel *model;
    SxOdeWriter writer;
    GString *head, *tail; /* before and after the writer's definitions */
    GPtrArray *scenarios; /* a document for each */
    int comment_lines;
    GError **error;
} Export;

static bool check_limit(const Export *self, size_t count, int limit, const char *what)
{
    return count <= (size_t)limit ||
           sx_fail(self->error, _("XPPAUT cannot take this model; its limit on %s is %d"), what, limit);
}

static void write_comment(Export *self, const char *text)
{
    g_autofree char *ascii = sx_ode_ascii(text);
    for (const char *at = ascii; *at && self->comment_lines++ < MOST_COMMENT_LINES; at += strspn(at, " ")) {
        size_t length = strnlen(at, COMMENT_WIDTH);
        const char *blank = at[length] ? g_strrstr_len(at, (gssize)length, " ") : NULL;
        length = blank && blank > at ? (size_t)(blank - at) : length;
        g_string_append_printf(self->head, "# %.*s\n", (int)length, at);
        at += length;
    }
}

static void write_label(Export *self, const char *name, const char *label)
{
    g_autofree char *text = label ? g_strconcat(sx_ode_writer_name(&self->writer, name), ": ", label, NULL) : NULL;
    if (text)
        write_comment(self, text);
}

static const char *variable_name(Export *self, int index)
{
    return sx_ode_writer_name(&self->writer, self->model->variables[index].name);
}

static const char *parameter_name(Export *self, int index)
{
    return sx_ode_writer_name(&self->writer, self->model->parameters[index].name);
}

static void write_head(Export *self)
{
    const SxModel *model = self->model;
    g_auto(GStrv) paragraphs = g_strsplit(model->note->str, "\n", MOST_COMMENT_LINES);
    write_comment(self, model->title);
    for (int k = 0; paragraphs[k]; k++)
        write_comment(self, paragraphs[k]);
    for (int i = 0; i < model->variable_count; i++)
        write_label(self, model->variables[i].name, model->variables[i].label);
    g_string_append_printf(self->head, "%s\n", self->writer.renamings->str);
    for (int i = 0; i < model->parameter_count; i++) {
        write_label(self, model->parameters[i].name, model->parameters[i].label);
        g_string_append_printf(self->head, "par %s=%s\n", parameter_name(self, i),
                               sx_number_exact(self->document->parameters[i]).text);
    }
}

/* NULL if it is far too long. */
static const char *node_text(Export *self, SxNode node)
{
    const SxSyntax *formula = sx_formula_of(self->model, self->model->graph, node, self->writer.arena);
    return formula ? sx_ode_writer_formula(&self->writer, formula) : NULL;
}

/* x(0)= gives the past, and the init after it the start. */
static bool write_start(Export *self, int index, double start)
{
    const SxModel *model = self->model;
    const SxNumberText number = sx_number_exact(start);
    if (!isfinite(start))
        return sx_fail(self->error, _("the start is not a finite number at these parameter values"));
    bool delayed = false;
    for (int k = 0; k < model->delay_count; k++)
        delayed |= model->delays[k].variable == index;
    if (delayed) {
        const SxNode history = model->variables[index].history;
        const int fixed_count = self->writer.fixed_count;
        const char *past = history == SX_NO_NODE ? number.text : node_text(self, history);
        const bool whole = past && self->writer.fixed_count == fixed_count;
        if (!check_limit(self, whole ? strlen(past) : G_MAXSIZE, LONGEST_HISTORY, _("the characters of a history")))
            return false;
        g_string_append_printf(self->tail, "%s(0)=%s\n", variable_name(self, index), past);
    }
    g_string_append_printf(self->tail, "init %s=%s\n", variable_name(self, index), number.text);
    return true;
}

static bool write_equations(Export *self)
{
    const SxModel *model = self->model;
    sx_ode_write_dynamics(&self->writer, self->document->parameters,
                          sx_document_seed_time(self->document, self->document->selected), self->tail);
    for (char **name = self->document->series; name && *name; name++) {
        const SxSymbol *symbol = sx_scope_find(model->scope, *name);
        if (symbol && symbol->kind == SX_SYMBOL_HELPER)
            g_string_append_printf(self->tail, "aux %s=%s\n", sx_ode_writer_fresh_name(&self->writer, *name),
                                   sx_ode_writer_name(&self->writer, symbol->name));
    }
    g_string_append_c(self->tail, '\n');
    double start[SX_MAX_VARIABLES];
    sx_document_seed(self->document, self->document->selected, start);
    for (int i = 0; i < model->variable_count; i++)
        if (!write_start(self, i, start[i]))
            return false;
    return true;
}

/* XPPAUT plots a delayed value by way of an auxiliary quantity. */
static const char *column_name(Export *self, int column)
{
    const SxModel *model = self->model;
    const char *variable = variable_name(self, sx_model_source(model, column));
    if (column < model->variable_count)
        return variable;
    const char *lag = node_text(self, model->delays[column - model->variable_count].lag);
    if (!lag)
        return variable;
    const char *name = sx_ode_writer_fresh_name(&self->writer, "delayed");
    g_string_append_printf(self->tail, "aux %s=delay(%s,%s)\n", name, variable, lag);
    return name;
}

static void append_range(GString *text, char axis, const char *low, const char *high, SxRange range)
{
    g_string_append_printf(text, ",%c%s=%s,%c%s=%s", axis, low, sx_number_exact(range.low).text, axis, high,
                           sx_number_exact(range.high).text);
}

static bool is_against_time(const Export *self)
{
    return self->document->axes[1] < 0 || self->document->view == SX_PANEL_TIME;
}

/* XPPAUT has one turn for all the angles that it folds, and they run from 0. Events may rely on where an angle wraps.
 */
static double fold_of(const SxModel *model, int column)
{
    double turn = 0;
    for (int i = model->variable_count - 1; i >= 0; i--)
        turn = model->variables[i].turn > 0 ? model->variables[i].turn : turn;
    return column < model->variable_count && model->variables[column].turn == turn && !sx_model_has_events(model) ? turn
                                                                                                                  : 0;
}

static SxRange range_of(const SxDocument *document, int column)
{
    const double turn = fold_of(document->system->model, column);
    return turn > 0 ? (SxRange){0, turn} : document->window.of[column];
}

/* The time and the ends of the axes, as options. */
static void append_frame(const Export *self, GString *text, const SxDocument *document, double duration)
{
    const int *axes = self->document->axes;
    const double origin = sx_document_seed_time(document, document->selected), end = document->time_from + duration;
    g_string_append_printf(text, "total=%s", sx_number_exact(end > origin ? end - origin : duration).text);
    if (origin != 0)
        g_string_append_printf(text, ",t0=%s", sx_number_exact(origin).text);
    if (self->document->view == SX_PANEL_SPACE && axes[2] >= 0) {
        for (int k = 0; k < 3; k++)
            append_range(text, "xyz"[k], "min", "max", range_of(document, axes[k]));
        return;
    }
    append_range(text, 'x', "lo", "hi",
                 is_against_time(self) ? (SxRange){document->time_from, end} : range_of(document, axes[0]));
    append_range(text, 'y', "lo", "hi", range_of(document, axes[!is_against_time(self)]));
}

/* The shortest that is not zero, and the longest, now or in any scenario. */
static SxRange span_of_lags(const Export *self)
{
    SxRange span = {INFINITY, 0};
    for (guint k = 0; k <= self->scenarios->len; k++) {
        const SxDocument *document = k < self->scenarios->len ? self->scenarios->pdata[k] : self->document;
        double lags[SX_MAX_VARIABLES];
        const int count = sx_model_lags(self->model, document->parameters, lags, NULL) ? self->model->delay_count : 0;
        for (int j = 0; j < count; j++)
            span = lags[j] > 0 ? (SxRange){fmin(span.low, lags[j]), fmax(span.high, lags[j])} : span;
    }
    return span;
}

static void write_method(Export *self, double duration)
{
    const SxModel *model = self->model;
    /* XPPAUT keeps the past at even steps only. Otherwise dt merely spaces the rows, and the method may be stiff. */
    const SxRange lags = span_of_lags(self);
    const double step =
        model->is_map ? 1 : sx_number_nice_above(fmax(fmin(duration / STEPS, lags.low / 50), duration / STEPS / 100));
    /* Euler's method, which noise needs, and the placing of events are of low order. Adaptive steps stall where an
     * orbit slides along a jump. */
    const SxSwitches *switches = self->document->system->switches;
    const bool is_rough = model->rule_count > 0 || (switches && switches->guard_count > 0);
    const int substeps = is_rough && !model->is_map ? SUBSTEPS : 1;
    g_string_append_printf(self->tail, "\n@ dt=%s,nout=%d,maxstor=%d,bound=1e30\n",
                           sx_number_exact(step / substeps).text, substeps,
                           (int)fmin(fmax(2 * duration / step, 10 * STEPS), MOST_ROWS));
    g_string_append_printf(self->tail, "@ meth=%s",
                           model->is_map                             ? "discrete"
                           : sx_model_has_rule(model, SX_RULE_NOISE) ? "euler"
                           : model->delay_count || is_rough          ? "rungekutta"
                                                                     : "cvode,tol=1e-10,atol=1e-14");
    if (model->delay_count)
        g_string_append_printf(self->tail, ",delay=%s",
                               sx_number_exact(sx_number_nice_above(fmax(2 * lags.high, step))).text);
    g_string_append_c(self->tail, '\n');
    for (int i = 0; i < model->variable_count; i++)
        if (fold_of(model, i) > 0)
            g_string_append_printf(self->tail, "@ fold=%s,tor_per=%s\n", variable_name(self, i),
                                   sx_number_exact(fold_of(model, i)).text);
}

static void write_options(Export *self, double duration)
{
    const int *axes = self->document->axes;
    const char *across = is_against_time(self) ? "t" : column_name(self, axes[0]),
               *up = column_name(self, axes[!is_against_time(self)]);
    g_string_append_printf(self->tail, "\n@ xp=%s,yp=%s", across, up);
    if (self->document->view == SX_PANEL_SPACE && axes[2] >= 0)
        g_string_append_printf(self->tail, ",zp=%s,axes=3,xlo=-2,xhi=2,ylo=-2,yhi=2", variable_name(self, axes[2]));
    append_frame(self, g_string_append(self->tail, "\n@ "), self->document, duration);
    write_method(self, duration);
}

/* The parameters, and then the start. */
static double *values_of(const SxDocument *document)
{
    const size_t count = (size_t)document->system->model->parameter_count;
    double *values = g_new(double, count + SX_MAX_VARIABLES);
    memcpy(values, document->parameters, count * sizeof *values);
    sx_document_seed(document, document->selected, values + count);
    return values;
}

static bool write_set(Export *self, const char *name, const SxDocument *scene, const bool *changed, double duration)
{
    const int parameters = self->model->parameter_count;
    g_autofree double *values = values_of(scene);
    g_autoptr(GString) list = g_string_new(NULL);
    for (int i = 0; i < parameters + self->model->variable_count; i++)
        if (changed[i] && isfinite(values[i]))
            g_string_append_printf(list, "%s=%s,",
                                   i < parameters ? parameter_name(self, i) : variable_name(self, i - parameters),
                                   sx_number_exact(values[i]).text);
    append_frame(self, list, scene, scene->duration > 0 ? scene->duration : duration);
    g_string_append_printf(self->tail, "set %s {%s}\n", name, list->str);
    return check_limit(self, list->len, LONGEST_SET, _("the characters of a scenario"));
}

/* A set changes whatever the last one left, so each gives every value that any of them changes. */
static bool write_sets(Export *self, double duration)
{
    const int count = self->model->parameter_count + self->model->variable_count;
    g_autofree double *present = values_of(self->document);
    g_autofree bool *changed = g_new0(bool, (size_t)count);
    for (guint k = 0; k < self->scenarios->len; k++) {
        g_autofree double *values = values_of(self->scenarios->pdata[k]);
        for (int i = 0; i < count; i++)
            changed[i] |= values[i] != present[i];
    }
    /* A batch run does the sets and nothing else, each into a file of its name. This one gives the usual output.dat. */
    g_autoptr(GHashTable) taken = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_hash_table_add(taken, g_strdup("output"));
    g_string_append_c(self->tail, '\n');
    bool done = self->scenarios->len == 0 || write_set(self, "output", self->document, changed, duration);
    for (guint k = 0; done && k < self->scenarios->len; k++) {
        const char *own = g_array_index(self->model->scenarios, SxSettings, k).name;
        g_autofree char *name = sx_ode_spell(own, LONGEST_SET_NAME, taken, &self->writer.serial);
        done = write_set(self, name, self->scenarios->pdata[k], changed, duration);
    }
    return done;
}

static bool check_model(const Export *self)
{
    const GPtrArray *symbols = self->model->scope->symbols;
    int arguments = 0;
    for (guint k = 0; k < symbols->len; k++)
        arguments = MAX(arguments, ((const SxSymbol *)symbols->pdata[k])->argument_count);
    return check_limit(self, (size_t)self->model->parameter_count, MOST_PARAMETERS, _("parameters")) &&
           check_limit(self, self->model->scenarios->len, MOST_SCENARIOS, _("scenarios")) &&
           check_limit(self, (size_t)arguments, MOST_ARGUMENTS, _("the arguments of a function"));
}

static bool check_text(const Export *self, const char *text)
{
    size_t longest = 0, lines = 0;
    for (const char *line = text; *line; line += strcspn(line, "\n") + 1, lines++)
        longest = MAX(longest, strcspn(line, "\n"));
    return check_limit(self, (size_t)self->writer.function_count, MOST_FUNCTIONS, _("functions")) &&
           check_limit(self, (size_t)self->writer.fixed_count, MOST_QUANTITIES, _("helpers")) &&
           check_limit(self, longest, LONGEST_LINE, _("the characters of a line")) &&
           check_limit(self, lines, MOST_LINES, _("lines"));
}

static char *write_file(Export *self)
{
    for (int k = 0; k < (int)self->model->scenarios->len; k++) {
        g_ptr_array_add(self->scenarios, sx_document_copy(self->document));
        sx_document_apply_scenario(self->scenarios->pdata[k], k);
    }
    write_head(self);
    if (!write_equations(self))
        return NULL;
    const double duration = sx_document_time_span(self->document);
    write_options(self, duration);
    if (!write_sets(self, duration))
        return NULL;
    g_autofree char *text =
        g_strconcat(self->head->str, "\n", self->writer.definitions->str, self->tail->str, "done\n", NULL);
    return check_text(self, text) ? g_steal_pointer(&text) : NULL;
}

char *sx_document_write_ode(const SxDocument *self, GError **error)
{
    g_autoptr(GString) head = g_string_new(NULL), tail = g_string_new(NULL);
    g_autoptr(GPtrArray) scenarios = g_ptr_array_new_with_free_func((GDestroyNotify)sx_document_free);
    Export export = {self, self->system->model, .head = head, .tail = tail, .scenarios = scenarios, .error = error};
    if (!check_model(&export))
        return NULL;
    sx_ode_writer_init(&export.writer, export.model);
    char *text = write_file(&export);
    sx_ode_writer_clear(&export.writer);
    return text;
}
