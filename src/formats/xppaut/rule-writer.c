#include "formats/xppaut/rule-writer.h"

#include "base/number.h"

#include <math.h>

/* XPPAUT misses a crossing that falls exactly on one of its steps, so a clock rings this much early. */
static const char EARLY[] = "1e-9";

static const char *variable_name(SxOdeWriter *writer, int index)
{
    return sx_ode_writer_name(writer, writer->model->variables[index].name);
}

/* A formula that is above 0 where the condition holds. XPPAUT places an event by interpolating it, so it is continuous
 * where it can be. */
static const SxSyntax *level_of(SxOdeWriter *writer, const SxSyntax *condition)
{
    const SxSyntaxKind kind = condition->kind;
    const SxSyntax *const *sides = condition->children;
    const bool is_less = kind == SX_SYNTAX_LESS || kind == SX_SYNTAX_LESS_EQUAL;
    if (is_less || kind == SX_SYNTAX_GREATER || kind == SX_SYNTAX_GREATER_EQUAL)
        return sx_syntax_pair(writer->arena, SX_SYNTAX_SUBTRACT, sides[is_less], sides[!is_less]);
    if ((kind == SX_SYNTAX_AND || kind == SX_SYNTAX_OR) &&
        !sx_scope_find(writer->model->scope, kind == SX_SYNTAX_AND ? "min" : "max"))
        return sx_syntax_call(writer->arena, kind == SX_SYNTAX_AND ? "min" : "max",
                              (const SxSyntax *[]){level_of(writer, sides[0]), level_of(writer, sides[1])}, 2);
    const SxSyntax *one = sx_syntax_number(writer->arena, 1);
    return sx_syntax_new(writer->arena, SX_SYNTAX_CONDITIONAL,
                         (const SxSyntax *[]){condition, one, sx_syntax_new(writer->arena, SX_SYNTAX_NEGATE, &one, 1)},
                         3);
}

/* An assignment sees those before it, but a fixed quantity keeps its value from before the event. */
static void write_effects(SxOdeWriter *writer, const SxRule *rule, GString *text)
{
    for (guint k = 0; k < rule->effects->len; k++) {
        const SxEffect *effect = &g_array_index(rule->effects, SxEffect, k);
        const char *value = sx_ode_writer_formula(writer, effect->formula);
        if (k > 0 && (sx_graph_term(writer->model->graph, effect->value).uses & SX_USES_VARIABLE)) {
            const char *name = sx_ode_writer_fresh_name(writer, "after");
            g_string_append_printf(writer->definitions, "%s=%s\n", name, value);
            writer->fixed_count++;
            value = name;
        }
        g_string_append_printf(text, "%s%s=%s", k ? ";" : "", variable_name(writer, effect->variable), value);
    }
}

static void write_event(SxOdeWriter *writer, const SxRule *rule, const double *parameters, double time, GString *text)
{
    if (rule->kind == SX_RULE_WHEN) {
        g_string_append_printf(text, "global 1 {%s} {", sx_ode_writer_formula(writer, level_of(writer, rule->formula)));
    } else {
        const char *clock = sx_ode_writer_fresh_name(writer, "clock"),
                   *interval = sx_ode_writer_formula(writer, rule->formula);
        const double length = sx_graph_value(writer->model->graph, rule->cause, parameters);
        g_string_append_printf(text, "%s'=1\ninit %s=%s\n", clock, clock,
                               sx_number_exact(time - length * floor(time / length)).text);
        g_string_append_printf(text, "global 1 {%s/(%s)-1+%s} {%s=%s-(%s);", clock, interval, EARLY, clock, clock,
                               interval);
    }
    write_effects(writer, rule, text);
    g_string_append(text, "}\n");
}

void sx_ode_write_dynamics(SxOdeWriter *writer, const double *parameters, double time, GString *text)
{
    const SxModel *model = writer->model;
    const char *sources[SX_MAX_RULES] = {NULL};
    for (int r = 0; r < model->rule_count; r++)
        if (model->rules[r].kind == SX_RULE_NOISE)
            g_string_append_printf(text, "wiener %s\n", sources[r] = sx_ode_writer_fresh_name(writer, "noise"));
    for (int i = 0; i < model->variable_count; i++) {
        g_string_append_printf(text, "%s%s=%s", variable_name(writer, i), model->is_map ? "(t+1)" : "'",
                               sx_ode_writer_formula(writer, model->variables[i].formula));
        for (int r = 0; r < model->rule_count; r++)
            for (guint k = 0; sources[r] && k < model->rules[r].effects->len; k++) {
                const SxEffect *effect = &g_array_index(model->rules[r].effects, SxEffect, k);
                if (effect->variable == i)
                    g_string_append_printf(text, "+(%s)*%s", sx_ode_writer_formula(writer, effect->formula),
                                           sources[r]);
            }
        g_string_append_c(text, '\n');
    }
    for (int r = 0; r < model->rule_count; r++)
        if (!sources[r])
            write_event(writer, &model->rules[r], parameters, time, text);
}
