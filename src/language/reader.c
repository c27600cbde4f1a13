#include "language/reader.h"

#include "base/number.h"
#include "language/angles.h"
#include "language/lexer.h"
#include "language/missing.h"
#include "language/reader-private.h"
#include "language/solving.h"
#include "language/source.h"
#include "language/warnings.h"

SxParser sx_reading_parser(SxReading *self, const SxToken *first)
{
    return (SxParser){.token = first,
                      .scope = self->model->scope,
                      .arena = self->arena,
                      .error = self->error,
                      .is_new = &self->names.is_new};
}

/* Lowers a formula that may use parameters (or not even them), and gives its value. */
static SxNode lower_fixed(SxReading *self, const SxSyntax *formula, SxUses forbidden, double *value)
{
    const SxNode node = formula ? sx_lower(&self->lowering, formula) : SX_NO_NODE;
    if (node == SX_NO_NODE)
        return node;
    const SxUses uses = sx_graph_term(self->lowering.graph, node).uses & forbidden;
    if (uses & SX_USES_STATE)
        sx_fail_at(self->error, formula->place, _("this must be a number, so it cannot use variables or t"));
    else if (uses)
        sx_fail_at(self->error, formula->place,
                   _("a formula of other parameters cannot have a slider; remove the range"));
    else if (!isfinite(*value = sx_graph_value(self->lowering.graph, node, self->values)))
        sx_fail_at(self->error, formula->place, _("this is not a finite number"));
    else
        return node;
    return SX_NO_NODE;
}

bool sx_reading_number(SxReading *self, SxParser *parser, double *value)
{
    return lower_fixed(self, sx_parser_formula(parser), SX_USES_STATE, value) != SX_NO_NODE;
}

bool sx_reading_range(SxReading *self, SxParser *parser, SxRange *range)
{
    const SxPlace place = parser->token->place;
    if (!sx_parser_expect(parser, SX_TOKEN_IN, "“in”") ||
        !sx_parser_expect(parser, SX_TOKEN_OPEN_SQUARE, _("a range such as [0, 10]")) ||
        !sx_reading_number(self, parser, &range->low) || !sx_parser_expect(parser, SX_TOKEN_COMMA, "“,”") ||
        !sx_reading_number(self, parser, &range->high))
        return false;
    if (parser->token->kind == SX_TOKEN_COMMA)
        return sx_fail_at(self->error, parser->token->place,
                          _("a range has two ends, written with decimal points: [0.5, 2]"));
    if (!sx_parser_expect(parser, SX_TOKEN_CLOSE_SQUARE, "“]”"))
        return false;
    range->logarithmic = sx_token_is_name(parser->token, "log");
    parser->token += range->logarithmic;
    if (range->logarithmic && range->low <= 0)
        return sx_fail_at(self->error, place, _("a logarithmic range must begin above 0"));
    return (sx_range_is_usable(*range) ||
            sx_fail_at(self->error, place, _("a range must go from a lower to a higher number, within ±1e100")));
}

bool sx_reading_window(SxReading *self, SxParser *parser, SxRange *range)
{
    return sx_reading_range(self, parser, range) &&
           (!range->logarithmic ||
            sx_fail_at(self->error, parser->token[-1].place, _("for a logarithmic axis, add a line such as log: x")));
}

bool sx_reading_span(SxReading *self, SxParser *parser, SxRange *range)
{
    if (!sx_reading_range(self, parser, range))
        return false;
    self->names.is_new |= range->low != 0;
    return true;
}

int sx_reading_find(const SxReading *self, SxSymbolKind kind, const char *name, SxPlace place)
{
    g_autoptr(GError) cause = NULL;
    const int index = sx_model_find(self->model, kind, name, &cause);
    if (index < 0)
        sx_fail_at(self->error, place, "%s", cause->message);
    return index;
}

/* Leaves the body at a parameter's range, if it has one. An unsolved equation is kept as a comparison for now. */
static bool parse_definition(SxReading *self, SxStatement *line)
{
    SxSymbol *symbol = line->symbol;
    SxParser parser = sx_reading_parser(self, sx_statement_token(line, line->body));
    parser.function = symbol;
    symbol->formula = sx_parser_formula(&parser);
    if (symbol->formula && line->body == 0) {
        const SxSyntax *right = sx_parser_expect(&parser, SX_TOKEN_DEFINE, "“=”") ? sx_parser_formula(&parser) : NULL;
        symbol->formula = right ? sx_syntax_pair(self->arena, SX_SYNTAX_EQUAL, symbol->formula, right) : NULL;
    }
    if (symbol->kind == SX_SYMBOL_PARAMETER) {
        self->model->parameters[symbol->index].name = symbol->name;
        line->body = (guint)(parser.token - sx_statement_token(line, 0));
        if (symbol->formula && parser.token->kind == SX_TOKEN_IN)
            return true;
    }
    return symbol->formula && sx_parser_expect_end(&parser);
}

static bool solve_equation(SxReading *self, const SxStatement *line)
{
    SxSymbol *symbol = line->symbol, *rate = g_hash_table_lookup(self->model->scope->by_name, line->name);
    if (line->body == 0)
        symbol->formula = sx_solve_for(line->name, symbol->formula->children[0], symbol->formula->children[1],
                                       self->arena, self->error);
    if (rate)
        rate->formula = symbol->formula;
    return symbol->formula != NULL;
}

static bool lower_definition(SxReading *self, const SxSymbol *symbol)
{
    switch (symbol->kind) {
    case SX_SYMBOL_VARIABLE:
        self->model->variables[symbol->index] = (SxVariable){.name = symbol->name,
                                                             .formula = symbol->formula,
                                                             .rate = sx_lower(&self->lowering, symbol->formula),
                                                             .history = SX_NO_NODE,
                                                             .start = SX_NO_NODE};
        return self->model->variables[symbol->index].rate != SX_NO_NODE;
    case SX_SYMBOL_PARAMETER:
        if (lower_fixed(self, symbol->formula, SX_USES_STATE | SX_USES_PARAMETER, &self->values[symbol->index]) ==
            SX_NO_NODE)
            return false;
        self->model->parameters[symbol->index].value = self->values[symbol->index];
        return true;
    default: return sx_lowering_check(&self->lowering, symbol);
    }
}

static bool read_range(SxReading *self, const SxStatement *line)
{
    SxModel *model = self->model;
    SxParser parser = sx_reading_parser(self, sx_statement_token(line, line->body));
    const bool is_time = sx_scope_is_time(model->scope, line->name);
    if (is_time && model->span.length == 0) {
        SxRange span = {0};
        const bool good = sx_reading_span(self, &parser, &span) && sx_parser_expect_end(&parser);
        model->span = (SxSpan){span.low, sx_range_span(span)};
        return good;
    }
    const SxSymbol *symbol = sx_scope_find(model->scope, line->name);
    SxRange *range = NULL;
    if (symbol && symbol->kind == SX_SYMBOL_PARAMETER)
        range = &model->parameters[symbol->index].range;
    else if (symbol && symbol->kind == SX_SYMBOL_VARIABLE)
        range = &model->variables[symbol->index].range;
    else if (!is_time)
        return sx_fail_at(self->error, line->place,
                          _("“%s” is neither a variable nor a parameter, so it cannot have a range"), line->name);
    if (!range || sx_range_is_usable(*range))
        return sx_fail_at(self->error, line->place, _("“%s” already has a range"), line->name);
    if (!(symbol->kind == SX_SYMBOL_VARIABLE ? sx_reading_window : sx_reading_range)(self, &parser, range))
        return false;
    if (symbol->kind == SX_SYMBOL_VARIABLE && sx_token_is_name(parser.token, "periodic")) {
        model->variables[symbol->index].turn = sx_range_span(*range);
        parser.token++;
    }
    return sx_parser_expect_end(&parser);
}

static bool read_start(SxReading *self, const SxStatement *line)
{
    const int index = sx_reading_find(self, SX_SYMBOL_VARIABLE, line->name, line->place);
    if (index < 0)
        return false;
    SxVariable *variable = &self->model->variables[index];
    if (variable->start != SX_NO_NODE)
        return sx_fail_at(self->error, line->place, _("“%s” already has a start"), line->name);
    SxParser parser = sx_reading_parser(self, sx_statement_token(line, line->body));
    double value;
    variable->start = lower_fixed(self, sx_parser_formula(&parser), SX_USES_STATE, &value);
    return variable->start != SX_NO_NODE && sx_parser_expect_end(&parser);
}

static bool read_scene_line(SxReading *self, const SxStatement *line)
{
    switch (line->kind) {
    case SX_STATEMENT_START: return read_start(self, line);
    case SX_STATEMENT_DIRECTIVE: return sx_statement_is_rule(line) || sx_reading_directive(self, line);
    default: return sx_statement_token(line, line->body)->kind != SX_TOKEN_IN || read_range(self, line);
    }
}

/* In a map with earlier values, the latest starts are those of the present, and each other is an earlier value's. */
static bool adapt_to_steps(const SxReading *self, const GArray *lines)
{
    const SxModel *model = self->model;
    if (model->delay_count > 0)
        return sx_fail_at(self->error, model->delays[0].place,
                          _("a map can look back only by a fixed, whole number of steps"));
    double latest = -INFINITY;
    for (guint i = 0; i < lines->len; i++)
        if (g_array_index(lines, SxStatement, i).kind == SX_STATEMENT_START)
            latest = fmax(latest, g_array_index(lines, SxStatement, i).time);
    for (guint i = 0; i < lines->len; i++) {
        SxStatement *line = &g_array_index(lines, SxStatement, i);
        if (line->kind != SX_STATEMENT_START)
            continue;
        g_autofree char *name = g_strdup_printf("%s_{%s-%.0f}", line->name, model->scope->time, latest - line->time);
        const SxSymbol *earlier = sx_scope_find(model->scope, name);
        line->name = earlier ? earlier->name : line->name;
        line->time = earlier ? latest : line->time;
    }
    return true;
}

/* An earlier value of a map is like the later one, unless the file says otherwise. */
static void inherit_from_later(const SxModel *model, SxVariable *variable)
{
    const SxTerm term = sx_graph_term(model->graph, variable->rate);
    if (!strchr(variable->name, '{') || term.op != SX_OP_VARIABLE)
        return;
    const SxVariable *later = &model->variables[term.index];
    variable->start = variable->start == SX_NO_NODE ? later->start : variable->start;
    if (!sx_range_is_usable(variable->range) && later->framed) {
        variable->range = later->range;
        variable->turn = later->turn;
    }
}

static bool check_angles(const SxReading *self, const GArray *lines)
{
    for (guint i = 0; i < lines->len; i++) {
        const SxStatement *line = &g_array_index(lines, SxStatement, i);
        const int index =
            line->kind == SX_STATEMENT_RANGE ? sx_model_find(self->model, SX_SYMBOL_VARIABLE, line->name, NULL) : -1;
        const double turn = index < 0 ? 0 : self->model->variables[index].turn;
        if (turn > 0 && !sx_model_repeats_in(self->model, self->values, index, turn))
            return sx_fail_at(self->error, line->place,
                              _("“%s” cannot be periodic, since the equations change when it grows by %s"), line->name,
                              sx_number_pretty(turn, 6).text);
    }
    return true;
}

/* Without a start of their own, orbits start where the span of time does. */
static bool find_start_time(const SxReading *self, const GArray *lines)
{
    SxModel *model = self->model;
    const SxStatement *first = NULL;
    for (guint i = 0; i < lines->len; i++) {
        const SxStatement *line = &g_array_index(lines, SxStatement, i);
        if (line->kind != SX_STATEMENT_START)
            continue;
        first = first ? first : line;
        if (!(fabs(line->time) < SX_LARGEST_END))
            return sx_fail_at(self->error, line->place, _("this number is too large"));
        if (line->time != first->time)
            return sx_fail_at(self->error, line->place,
                              _("all starts must be at one time, and that of line %d is at %s"), first->place.line,
                              sx_number_pretty(first->time, 10).text);
    }
    model->start_time = first ? first->time : model->span.from;
    if (model->span.length == 0)
        model->span.from = model->start_time - (sx_model_is_graph(model) ? SX_DEFAULT_REACH : 0);
    return true;
}

/* From zero to a round number two to five times the value. */
static SxRange range_around(double value)
{
    const double end = sx_number_nice_above(2 * fmin(fabs(value), 1e300));
    return value > 0 ? (SxRange){0, end} : value < 0 ? (SxRange){-end, end} : (SxRange){-1, 1};
}

static void fill_in_defaults(const SxReading *self)
{
    SxModel *model = self->model;
    for (int i = 0; i < model->parameter_count; i++) {
        SxParameter *parameter = &model->parameters[i];
        if (!sx_range_is_usable(parameter->range))
            parameter->range = range_around(parameter->value);
    }
    for (int i = 0; i < model->variable_count; i++) {
        SxVariable *variable = &model->variables[i];
        inherit_from_later(model, variable);
        if (variable->start == SX_NO_NODE && variable->history != SX_NO_NODE) {
            const SxNode time = sx_graph_leaf(model->graph, SX_OP_TIME, 0),
                         first = sx_graph_constant(model->graph, model->start_time);
            variable->start = variable->history;
            sx_graph_substitute(model->graph, &variable->start, 1, &time, &first, 1);
        }
        variable->framed = sx_range_is_usable(variable->range);
        if (variable->framed)
            continue;
        const double start =
            variable->start == SX_NO_NODE ? 0 : sx_graph_value(model->graph, variable->start, self->values);
        variable->range = fabs(start) > 4 && fabs(start) < 1e99 ? range_around(start)
                                                                : (SxRange){-SX_DEFAULT_REACH, SX_DEFAULT_REACH};
    }
}

/* Lines come in any order, so each step is taken for all of them before the next. */
static bool read_lines(SxReading *self, GArray *lines)
{
    if (!sx_outline_resolve(lines, &self->names, self->error))
        return false;
    for (guint i = 0; i < lines->len; i++) {
        SxStatement *line = &g_array_index(lines, SxStatement, i);
        if (line->symbol && !parse_definition(self, line))
            return false;
    }
    if (self->model->variable_count == 0)
        return sx_fail_at(self->error, (SxPlace){1, 1}, _("there is no equation; write one such as x' = x*(1 - x)"));
    sx_rules_note_names(lines, &self->names);
    if (!sx_missing_check(&self->names, self->error))
        return false;
    for (guint i = 0; i < lines->len; i++) {
        const SxStatement *line = &g_array_index(lines, SxStatement, i);
        if (line->symbol && line->kind == SX_STATEMENT_EQUATION && !solve_equation(self, line))
            return false;
    }
    for (guint i = 0; i < self->model->scope->symbols->len; i++)
        if (!lower_definition(self, self->model->scope->symbols->pdata[i]))
            return false;
    if (!sx_reading_rules(self, lines))
        return false;
    double lags[SX_MAX_VARIABLES];
    self->model->delay_count = self->lowering.delay_count;
    memcpy(self->model->delays, self->lowering.delays, sizeof self->model->delays);
    if (!sx_model_lags(self->model, self->values, lags, self->error))
        return false;
    if (self->model->is_map && !adapt_to_steps(self, lines))
        return false;
    for (guint i = 0; i < lines->len; i++)
        if (!read_scene_line(self, &g_array_index(lines, SxStatement, i)))
            return false;
    if (!find_start_time(self, lines))
        return false;
    fill_in_defaults(self);
    if (!check_angles(self, lines))
        return false;
    sx_warnings_find(self->model, lines, &self->names);
    self->model->is_new |= self->names.is_new;
    return true;
}

SxModel *sx_model_read(const char *text, const char *name, GError **error)
{
    g_autoptr(SxModel) model = sx_model_new();
    g_autoptr(GArray) lines = sx_source_check_format(text, error) ? sx_outline(model, text, error) : NULL;
    bool done = false;
    if (lines) {
        g_autofree double *values = g_new0(double, (size_t)model->parameter_count);
        model->parameters = g_new0(SxParameter, (size_t)model->parameter_count);
        SxReading reading = {
            .model = model, .arena = model->arena, .strings = model->strings, .values = values, .error = error};
        sx_lowering_init(&reading.lowering, model, model->graph, error);
        sx_names_init(&reading.names, model->scope, model->strings);
        done = read_lines(&reading, lines);
        sx_names_clear(&reading.names);
        sx_lowering_clear(&reading.lowering);
    }
    if (!done) {
        g_prefix_error(error, "%s:", name);
        return NULL;
    }
    g_autofree char *own = sx_source_strip_saved(text);
    model->text = g_string_chunk_insert(model->strings, own);
    model->name = g_string_chunk_insert(model->strings, name);
    if (!model->title) {
        g_autofree char *base = g_path_get_basename(name);
        model->title = g_string_chunk_insert_len(model->strings, base,
                                                 (gssize)strlen(base) - (g_str_has_suffix(base, ".sx") ? 3 : 0));
    }
    return g_steal_pointer(&model);
}

GStrv sx_model_find_missing(const char *text)
{
    g_autoptr(SxModel) model = sx_model_new();
    g_autoptr(GArray) lines = sx_outline(model, text, NULL);
    g_auto(SxNames) names = {0};
    sx_names_init(&names, model->scope, model->strings);
    if (!lines || !sx_outline_resolve(lines, &names, NULL))
        return NULL;
    for (guint i = 0; i < lines->len; i++) {
        const SxStatement *line = &g_array_index(lines, SxStatement, i);
        g_autoptr(GArray) tokens = !line->tokens && strcmp(line->name, "history") == 0
                                       ? sx_lex(line->text, line->text_place, model->strings, NULL)
                                       : NULL;
        if (tokens)
            sx_names_resolve(&names, &tokens, 0, NULL, NULL);
    }
    sx_rules_note_names(lines, &names);
    return names.unknown->len ? sx_missing_parameters(&names) : NULL;
}
