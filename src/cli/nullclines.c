#include "analysis/field/nullclines.h"

#include "analysis/equilibria/domain.h"
#include "base/number.h"
#include "cli/command.h"
#include "cli/output.h"

static const GOptionEntry options[] = {SX_SLICE_OPTIONS, G_OPTION_ENTRY_NULL};

static void add_rows(SxTable *table, const char *name, const GPtrArray *paths, const int *axes)
{
    for (guint p = 0; p < paths->len; p++)
        for (int k = 0; k < ((const SxPath *)paths->pdata[p])->count; k++) {
            sx_table_add(table, "%s' = 0", name);
            sx_table_add(table, "%u", p + 1);
            for (int axis = 0; axis < 2; axis++)
                sx_table_add(table, "%s",
                             sx_number_exact(sx_number_round(sx_path_state(paths->pdata[p], k)[axes[axis]], 9)).text);
        }
}

static bool find_nullclines(SxInvocation *invocation, GError **error)
{
    const SxModel *model = invocation->document->system->model;
    const int *axes = invocation->view.axes;
    if (model->variable_count == 1)
        return sx_fail(error, _("nullclines need two variables; with one, “analyze” gives the zeros of its rate"));
    if (!sx_flow_can(&invocation->flow, SX_ABILITY_FIELD) && !sx_at_option)
        return sx_fail(error, _("the equations contain t. Its nullclines move with time; choose one, as in --at t=0."));
    g_autoptr(JsonBuilder) json = sx_json_new(model);
    g_autoptr(GPtrArray) table = sx_table_new();
    const char *const heads[] = {_("nullcline"), _("piece"), model->variables[axes[0]].name,
                                 model->variables[axes[1]].name};
    for (size_t k = 0; k < G_N_ELEMENTS(heads); k++)
        sx_table_add(table, "%s", heads[k]);
    sx_json_object(json, "nullclines");
    for (int k = 0; k < 2; k++) {
        g_autoptr(GPtrArray) paths = sx_nullclines_find(&invocation->flow, &invocation->view, axes[k]);
        if (invocation->json)
            sx_json_paths(json, model->variables[axes[k]].name, paths, axes);
        else
            add_rows(table, model->variables[axes[k]].name, paths, axes);
    }
    const SxDoubts doubts =
        sx_is_undefined_all_over(&invocation->flow, &invocation->view.window) ? SX_DOUBT_UNDEFINED_EQUATIONS : 0;
    sx_json_doubts(json_builder_end_object(json), doubts);
    if (invocation->json) {
        sx_json_print(json, true);
    } else {
        sx_table_print(table, G_N_ELEMENTS(heads));
        sx_print_doubts(doubts);
    }
    return true;
}

const SxCommand sx_nullclines_command = {"nullclines",
                                         N_("Trace the nullclines in the window"),
                                         N_("Example:\n  separatrix-cli nullclines competition --json"),
                                         true,
                                         options,
                                         find_nullclines};
