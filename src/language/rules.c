/* The lines that add to the equations: “when”, “every”, “noise” and “period”. */
#include "language/lexer.h"
#include "language/reader-private.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

static const char *const keywords[] = {"when", "every", "noise", NULL};

static bool is_keyword(const SxStatement *line, const char *keyword)
{
    return line->kind == SX_STATEMENT_DIRECTIVE && !line->is_in_figure && strcmp(line->name, keyword) == 0;
}

bool sx_statement_is_rule(const SxStatement *line)
{
    return is_keyword(line, "period") ||
           (line->kind == SX_STATEMENT_DIRECTIVE && !line->is_in_figure && g_strv_contains(keywords, line->name));
}

static GArray *read_tokens(SxNames *names, const char *text, SxPlace place, GError **error)
{
    g_autoptr(GArray) tokens = sx_lex(text, place, names->strings, error);
    for (guint k = 0; tokens && k < tokens->len; k++)
        if (g_array_index(tokens, SxToken, k).kind == SX_TOKEN_SEMICOLON)
            g_array_index(tokens, SxToken, k).kind = SX_TOKEN_COMMA;
    return tokens && sx_names_resolve(names, &tokens, 0, NULL, error) ? g_steal_pointer(&tokens) : NULL;
}

void sx_rules_note_names(const GArray *lines, SxNames *names)
{
    for (guint k = 0; k < lines->len; k++) {
        const SxStatement *line = &g_array_index(lines, SxStatement, k);
        if (!sx_statement_is_rule(line))
            continue;
        const char *cause = is_keyword(line, "noise") ? "" : line->subject;
        GArray *const parts[] = {read_tokens(names, cause, line->subject_place, NULL),
                                 read_tokens(names, line->text, line->text_place, NULL)};
        for (size_t j = 0; j < G_N_ELEMENTS(parts); j++)
            if (parts[j])
                g_array_unref(parts[j]);
    }
}

static SxNode read_whole(SxReading *self, const char *text, SxPlace place, const SxSyntax **formula)
{
    g_autoptr(GArray) tokens = read_tokens(&self->names, text, place, self->error);
    if (!tokens)
        return SX_NO_NODE;
    SxParser parser = sx_reading_parser(self, &g_array_index(tokens, SxToken, 0));
    *formula = sx_parser_formula(&parser);
    if (*formula && parser.token->kind == SX_TOKEN_DEFINE) {
        sx_fail_at(self->error, parser.token->place, _("an event needs a side to come from, as in when v > 1"));
        return SX_NO_NODE;
    }
    return *formula && sx_parser_expect_end(&parser) ? sx_lower(&self->lowering, *formula) : SX_NO_NODE;
}

static bool check_interval(const SxReading *self, SxNode node, SxPlace place)
{
    if (sx_graph_term(self->model->graph, node).uses & SX_USES_STATE)
        return sx_fail_at(self->error, place, _("this must be a number, so it cannot use variables or t"));
    const double value = sx_graph_value(self->model->graph, node, self->values);
    return (value > 0 && isfinite(value)) || sx_fail_at(self->error, place, _("this time must be above 0"));
}

static bool check_condition(const SxReading *self, SxNode node, SxPlace place)
{
    const SxTerm term = sx_graph_term(self->model->graph, node);
    const bool compares = term.op == SX_OP_LESS || term.op == SX_OP_LESS_EQUAL || term.op == SX_OP_SELECT ||
                          (term.op == SX_OP_EQUAL && (term.uses & SX_USES_SWITCH));
    return compares || sx_fail_at(self->error, place, _("an event needs a side to come from, as in when v > 1"));
}

static bool read_target(SxReading *self, SxParser *parser, const SxRule *rule, int *variable)
{
    const SxToken *name = parser->token;
    if (!sx_parser_expect(parser, SX_TOKEN_NAME, _("the name of a variable")))
        return false;
    const char *own = sx_names_find(&self->names, name->text);
    *variable = sx_reading_find(self, SX_SYMBOL_VARIABLE, own ? own : name->text, name->place);
    for (guint k = 0; k < rule->effects->len; k++)
        if (g_array_index(rule->effects, SxEffect, k).variable == *variable)
            return sx_fail_at(self->error, name->place, _("“%s” is named twice in this line"), name->text);
    return *variable >= 0;
}

/* An event names each variable before its “=”, and noise lists them before the colon. */
static bool read_effects(SxReading *self, const SxStatement *line, const SxRule *rule)
{
    const bool is_noise = rule->kind == SX_RULE_NOISE;
    g_autoptr(GArray) listed = sx_lex(is_noise ? line->subject : "", line->subject_place, self->strings, self->error);
    g_autoptr(GArray) tokens = listed ? read_tokens(&self->names, line->text, line->text_place, self->error) : NULL;
    if (!tokens)
        return false;
    SxParser targets = sx_reading_parser(self, &g_array_index(listed, SxToken, 0)),
             parser = sx_reading_parser(self, &g_array_index(tokens, SxToken, 0));
    do {
        SxEffect effect = {0};
        if (!read_target(self, is_noise ? &targets : &parser, rule, &effect.variable) ||
            !(is_noise || sx_parser_expect(&parser, SX_TOKEN_DEFINE, "“=”")))
            return false;
        effect.formula = sx_parser_formula(&parser);
        effect.value = effect.formula ? sx_lower(&self->lowering, effect.formula) : SX_NO_NODE;
        if (effect.value == SX_NO_NODE)
            return false;
        g_array_append_val(rule->effects, effect);
        if (sx_parser_accept(&targets, SX_TOKEN_COMMA) && parser.token->kind != SX_TOKEN_COMMA)
            return sx_parser_expect(&parser, SX_TOKEN_COMMA, "“,”");
    } while (sx_parser_accept(&parser, SX_TOKEN_COMMA) && parser.token->kind != SX_TOKEN_END);
    return sx_parser_expect_end(&parser) && sx_parser_expect_end(&targets);
}

static bool read_rule(SxReading *self, const SxStatement *line)
{
    SxModel *model = self->model;
    SxRuleKind kind = SX_RULE_WHEN;
    while (kind < SX_RULE_NOISE && !is_keyword(line, keywords[kind]))
        kind++;
    if (model->rule_count == SX_MAX_RULES)
        return sx_fail_at(self->error, line->place, _("a model can have at most %d events and sources of noise"),
                          SX_MAX_RULES);
    if (model->is_map && kind != SX_RULE_NOISE)
        return sx_fail_at(self->error, line->place,
                          _("a map cannot have events; put a condition into its formula, as in x > 1 ? 0 : 2*x"));
    SxRule *rule = &model->rules[model->rule_count++];
    *rule = (SxRule){kind, NULL, SX_NO_NODE, g_array_new(FALSE, FALSE, sizeof(SxEffect))};
    if (kind != SX_RULE_NOISE) {
        rule->cause = read_whole(self, line->subject, line->subject_place, &rule->formula);
        if (rule->cause == SX_NO_NODE ||
            !(kind == SX_RULE_WHEN ? check_condition : check_interval)(self, rule->cause, line->subject_place))
            return false;
    }
    return read_effects(self, line, rule);
}

static bool read_period(SxReading *self, const SxStatement *line)
{
    if (*line->subject)
        return sx_fail_at(self->error, line->place, _("“%s” takes nothing before the colon"), line->name);
    const SxSyntax *formula = NULL;
    self->model->period = read_whole(self, line->text, line->text_place, &formula);
    return self->model->period != SX_NO_NODE && check_interval(self, self->model->period, line->text_place);
}

bool sx_reading_rules(SxReading *self, const GArray *lines)
{
    for (guint k = 0; k < lines->len; k++) {
        const SxStatement *line = &g_array_index(lines, SxStatement, k);
        if (sx_statement_is_rule(line) && !(is_keyword(line, "period") ? read_period : read_rule)(self, line))
            return false;
    }
    return true;
}
