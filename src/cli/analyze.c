#include "analysis/survey.h"
#include "base/number.h"
#include "cli/command.h"
#include "cli/formulas.h"
#include "cli/output.h"
#include "cli/values.h"
#include "portrait/wording.h"

enum { DIGITS = 6 };

static gboolean formulas_option, latex_option;

static const GOptionEntry options[] = {
    SX_FLAG("formulas", &formulas_option, N_("Give the equilibria and their stability as formulas of the parameters")),
    SX_FLAG("latex", &latex_option, N_("Write the equations and those formulas as LaTeX instead")),
    G_OPTION_ENTRY_NULL,
};

static void add_equilibrium(JsonBuilder *json, const SxFlow *flow, const SxEquilibrium *equilibrium)
{
    sx_json_object(json, NULL);
    sx_json_numbers(json, "point", equilibrium->point, equilibrium->dimension);
    sx_json_complexes(json, "eigenvalues", equilibrium->eigenvalues, equilibrium->eigenvalue_count);
    sx_json_int(json, "unstable", equilibrium->unstable);
    sx_json_string(json, "type", sx_type_name(equilibrium->type));
    sx_json_string(json, "stability", sx_stability_name(equilibrium->stability));
    if (equilibrium->detail != SX_DETAIL_NONE)
        sx_json_string(json, "detail", sx_detail_name(equilibrium->detail));
    if (equilibrium->order)
        sx_json_int(json, "order", equilibrium->order);
    sx_json_bool(json, "proved", equilibrium->proved);
    if (formulas_option)
        sx_json_formulas(json, flow, equilibrium);
    json_builder_end_object(json);
}

static void add_cycle(JsonBuilder *json, const SxCycle *cycle)
{
    sx_json_object(json, NULL);
    sx_json_number(json, "period", cycle->period);
    sx_json_string(json, "stability", sx_stability_name(cycle->stability));
    if (cycle->is_semi_stable)
        sx_json_string(json, "detail", sx_detail_name(SX_DETAIL_SEMI_STABLE));
    sx_json_complexes(json, "multipliers", cycle->multipliers, cycle->multiplier_count);
    sx_json_numbers(json, "point", sx_path_state(cycle->path, 0), cycle->dimension);
    sx_json_numbers(json, "min", cycle->min, cycle->dimension);
    sx_json_numbers(json, "max", cycle->max, cycle->dimension);
    sx_json_numbers(json, "mean", cycle->mean, cycle->dimension);
    json_builder_end_object(json);
}

static void print_json(const SxFlow *flow, const SxEquilibriumSet *equilibria, const GPtrArray *cycles, SxDoubts doubts)
{
    g_autoptr(JsonBuilder) json = sx_json_new(flow->system->model);
    sx_json_array(json, "equilibria");
    for (int k = 0; k < equilibria->in_view; k++)
        add_equilibrium(json, flow, sx_equilibrium_set_at(equilibria, (guint)k));
    json_builder_end_array(json);
    g_autoptr(GPtrArray) curves = g_ptr_array_new();
    for (guint k = 0; k < equilibria->curves->len; k++)
        g_ptr_array_add(curves, sx_equilibrium_curve_at(equilibria->curves, k)->path);
    sx_json_paths(json, "equilibrium_curves", curves, NULL);
    sx_json_bool(json, "complete", equilibria->complete);
    sx_json_array(json, "cycles");
    for (guint k = 0; k < cycles->len; k++)
        add_cycle(json, cycles->pdata[k]);
    sx_json_doubts(json_builder_end_array(json), doubts);
    sx_json_print(json, true);
}

static void print_equilibria(const SxModel *model, const SxEquilibriumSet *equilibria)
{
    g_autoptr(GPtrArray) table = sx_table_new();
    for (int i = 0; i < model->variable_count; i++)
        sx_table_add(table, "%s", model->variables[i].name);
    sx_table_add(table, "%s", _("type"));
    sx_table_add(table, "%s", model->is_map ? _("multipliers") : _("eigenvalues"));
    for (int k = 0; k < equilibria->in_view; k++) {
        const SxEquilibrium *equilibrium = sx_equilibrium_set_at(equilibria, (guint)k);
        for (int i = 0; i < model->variable_count; i++)
            sx_table_add(table, "%s", sx_number_pretty(equilibrium->point[i], DIGITS).text);
        sx_table_add(table, "%s", sx_equilibrium_title(equilibrium));
        g_ptr_array_add(table, sx_spectrum_title(equilibrium->eigenvalues, equilibrium->eigenvalue_count, DIGITS, 8));
    }
    if (equilibria->in_view)
        sx_table_print(table, (guint)model->variable_count + 2);
    for (guint k = 0; k < equilibria->curves->len; k++) {
        const SxPath *curve = sx_equilibrium_curve_at(equilibria->curves, k)->path;
        g_autofree char *point = sx_point_title(sx_path_state(curve, curve->count / 2), curve->dimension, DIGITS);
        sx_print(_("There are equilibria all along a curve through %s.\n"), point);
    }
    sx_print("%s\n", sx_completeness_title(equilibria));
}

static void print_cycle(const SxModel *model, const SxCycle *cycle)
{
    g_autofree char *multipliers = sx_multipliers_title(cycle, DIGITS, 8);
    sx_print(cycle->laps ? _("\nCycle, %s: period %s, multipliers %s\n")
                         : _("\nLimit cycle, %s: period %s, multipliers %s\n"),
             sx_cycle_stability_title(cycle), sx_period_text(cycle, DIGITS).text,
             *multipliers                                      ? multipliers
             : model->variable_count + model->delay_count == 1 ? _("none")
                                                               : _("not computed"));
    g_autoptr(GPtrArray) table = sx_table_new();
    const char *const heads[] = {"", _("min"), _("max"), _("mean")};
    const double *const columns[] = {cycle->min, cycle->max, cycle->mean};
    for (int k = 0; k < 4; k++)
        sx_table_add(table, "%s", heads[k]);
    for (int i = 0; i < model->variable_count; i++) {
        sx_table_add(table, "%s", model->variables[i].name);
        for (int k = 0; k < 3; k++)
            sx_table_add(table, "%s", sx_cycle_value_text(cycle, i, columns[k][i], DIGITS).text);
    }
    sx_table_print(table, 4);
}

static bool analyze(SxInvocation *invocation, GError **error)
{
    if (latex_option && invocation->json)
        return sx_fail_usage(error, _("--latex and --json cannot be combined"));
    if (!latex_option && !sx_kind_require(invocation->flow.kind, SX_ABILITY_CYCLES, error))
        return false;
    const SxModel *model = invocation->document->system->model;
    g_autoptr(SxSurvey) survey = sx_survey_new(&invocation->flow, &invocation->view);
    const SxEquilibriumSet *equilibria = sx_survey_equilibria(survey);
    if (latex_option) {
        sx_print_latex(&invocation->flow, equilibria);
        return true;
    }
    g_autoptr(GPtrArray) seen = sx_survey_cycles_in_window(survey);
    if (invocation->json) {
        print_json(&invocation->flow, equilibria, seen, sx_survey_doubts(survey));
        return true;
    }
    if (sx_flow_can(&invocation->flow, SX_ABILITY_EQUILIBRIA))
        print_equilibria(model, equilibria);
    else
        sx_print("%s\n", sx_kind_why_not(invocation->flow.kind, SX_ABILITY_EQUILIBRIA));
    if (formulas_option)
        sx_print_formulas(&invocation->flow, equilibria);
    for (guint k = 0; k < seen->len; k++)
        print_cycle(model, seen->pdata[k]);
    sx_print_doubts(sx_survey_doubts(survey) & ~(SxDoubts)SX_DOUBTS_IN_COMPLETENESS);
    return true;
}

const SxCommand sx_analyze_command = {"analyze",
                                      N_("Find and classify the equilibria and limit cycles in the window"),
                                      N_("Example:\n  separatrix-cli analyze rosenzweig-macarthur --set K=25"),
                                      true,
                                      options,
                                      analyze};
