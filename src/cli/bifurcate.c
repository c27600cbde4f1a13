#include "analysis/bifurcations/stages.h"
#include "base/number.h"
#include "cli/command.h"
#include "cli/output.h"
#include "cli/values.h"
#include "portrait/wording.h"

static const GOptionEntry options[] = {SX_VARY_OPTION, G_OPTION_ENTRY_NULL};

static void add_branch(JsonBuilder *json, const SxBranch *branch, int n)
{
    const bool cycle = sx_branch_kind(branch) == SX_BRANCH_CYCLE;
    sx_json_object(json, NULL);
    sx_json_string(json, "kind", cycle ? "cycle" : "equilibrium");
    sx_json_array(json, "samples");
    for (int k = 0; k < sx_branch_count(branch); k++) {
        const SxBranchSample sample = sx_branch_at(branch, k);
        sx_json_object(json, NULL);
        sx_json_number(json, "value", sample.value);
        sx_json_string(json, "stability", sx_stability_name(sample.stability));
        sx_json_numbers(json, cycle ? "min" : "point", sample.min, n);
        if (cycle) {
            sx_json_numbers(json, "max", sample.max, n);
            sx_json_number(json, "period", sample.period);
            sx_json_complexes(json, "multipliers", sample.cycle ? sample.cycle->multipliers : NULL,
                              sample.cycle ? sample.cycle->multiplier_count : 0);
        }
        json_builder_end_object(json);
    }
    json_builder_end_object(json_builder_end_array(json));
}

static void print_json(const SxDiagram *diagram, const SxModel *model)
{
    g_autoptr(JsonBuilder) json = sx_json_new(model);
    sx_json_string(json, "parameter", model->parameters[diagram->sweep.parameter].name);
    sx_json_array(json, "branches");
    for (guint k = 0; k < diagram->branches->len; k++)
        add_branch(json, diagram->branches->pdata[k], model->variable_count);
    sx_json_array(json_builder_end_array(json), "points");
    for (guint k = 0; k < diagram->points->len; k++) {
        const SxBifurcation *point = &g_array_index(diagram->points, SxBifurcation, k);
        sx_json_object(json, NULL);
        sx_json_string(json, "kind", sx_bifurcation_name(point->kind));
        sx_json_number(json, "value", point->value);
        sx_json_number(json, "error", point->error);
        sx_json_numbers(json, "point", point->point, model->variable_count);
        if (point->criticality)
            sx_json_string(json, "criticality", sx_criticality_name(point->criticality));
        if (point->kind == SX_FOLD)
            sx_json_bool(json, "on_cycle", point->on_cycle);
        if (point->kind == SX_HOPF || (point->cycle && point->kind < SX_HOMOCLINIC))
            sx_json_number(json, "period", point->cycle ? point->cycle->period : 2 * G_PI / point->frequency);
        json_builder_end_object(json);
    }
    sx_json_array(json_builder_end_array(json), "spirals");
    for (guint k = 0; k < diagram->spirals->len; k++) {
        const SxBifurcation *spiral = &g_array_index(diagram->spirals, SxBifurcation, k);
        sx_json_object(json, NULL);
        sx_json_number(json, "value", spiral->value);
        sx_json_numbers(json, "point", spiral->point, model->variable_count);
        json_builder_end_object(json);
    }
    sx_json_doubts(json_builder_end_array(json), diagram->doubts);
    sx_json_print(json, true);
}

static bool bifurcate(SxInvocation *invocation, GError **error)
{
    const SxModel *model = invocation->document->system->model;
    if (!sx_vary_option)
        return sx_fail_usage(error, _("name a parameter with --vary, as in --vary K=5:29"));
    if (!sx_kind_require(invocation->flow.kind, SX_ABILITY_BIFURCATIONS, error))
        return false;
    g_autoptr(SxDiagram) diagram =
        sx_diagram_compute(&invocation->flow, invocation->document->sweeps[0], &invocation->view, invocation->ranged);
    if (invocation->json) {
        print_json(diagram, model);
        return true;
    }
    g_autoptr(GPtrArray) table = sx_table_new();
    sx_table_add(table, "%s", model->parameters[diagram->sweep.parameter].name);
    sx_table_add(table, "%s", _("bifurcation"));
    sx_table_add(table, "%s", _("point"));
    for (guint k = 0; k < diagram->points->len; k++) {
        const SxBifurcation *point = &g_array_index(diagram->points, SxBifurcation, k);
        sx_table_add(table, "%s", sx_bifurcation_value_text(point, 8).text);
        sx_table_add(table, "%s", sx_bifurcation_title(point));
        g_ptr_array_add(table, sx_point_title(point->point, model->variable_count, 5));
    }
    sx_table_print(table, 3);
    sx_print_doubts(diagram->doubts);
    return true;
}

const SxCommand sx_bifurcate_command = {"bifurcate",
                                        N_("Follow equilibria and cycles as a parameter varies"),
                                        N_("Example:\n  separatrix-cli bifurcate rosenzweig-macarthur --vary K=5:29"),
                                        true,
                                        options,
                                        bifurcate};
