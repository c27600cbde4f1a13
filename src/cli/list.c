#include "cli/command.h"
#include "cli/output.h"
#include "model/library.h"

static bool list_models(SxInvocation *invocation, GError **error)
{
    g_auto(GStrv) names = sx_library_names();
    g_autoptr(JsonBuilder) json = sx_json_new(NULL);
    g_autoptr(GPtrArray) table = sx_table_new();
    sx_json_array(json, "models");
    for (char **name = names; *name; name++) {
        g_autoptr(SxModel) model = sx_library_read(*name, error);
        if (!model)
            return false;
        sx_json_object(json, NULL);
        sx_json_string(json, "name", *name);
        sx_json_string(json, "title", model->title);
        sx_json_array(json, "scenarios");
        for (guint k = 0; k < model->scenarios->len; k++)
            sx_json_string(json, NULL, g_array_index(model->scenarios, SxSettings, k).name);
        json_builder_end_object(json_builder_end_array(json));
        sx_table_add(table, "%s", *name);
        sx_table_add(table, "%s", model->title);
    }
    json_builder_end_array(json);
    if (invocation->json)
        sx_json_print(json, true);
    else
        sx_table_print(table, 2);
    return true;
}

const SxCommand sx_list_command = {
    "list", N_("List the built-in models"), N_("Example:\n  separatrix-cli list --json"), false, NULL, list_models};
