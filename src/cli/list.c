#include "cli/command.h"
#include "cli/output.h"
#include "document/library.h"
#include "language/reader.h"

static bool list_models(SxInvocation *invocation, GError **error)
{
    g_autoptr(JsonBuilder) json = sx_json_new(NULL);
    g_autoptr(GPtrArray) table = sx_table_new();
    sx_json_array(json, "models");
    for (const SxShelved *entry = sx_library_contents(); entry->name; entry++) {
        g_autofree char *text = sx_library_text(entry->name, !invocation->json, error);
        g_autoptr(SxModel) model = text ? sx_model_read(text, entry->name, error) : NULL;
        if (!model)
            return false;
        sx_json_object(json, NULL);
        sx_json_string(json, "name", entry->name);
        sx_json_string(json, "title", model->title);
        sx_json_string(json, "topic", entry->topic);
        sx_json_array(json, "scenarios");
        for (guint k = 0; k < model->scenarios->len; k++)
            sx_json_string(json, NULL, g_array_index(model->scenarios, SxSettings, k).name);
        sx_json_array(json_builder_end_array(json), "figures");
        for (guint k = 0; k < model->figures->len; k++)
            sx_json_string(json, NULL, g_array_index(model->figures, SxFigureLines, k).name);
        json_builder_end_object(json_builder_end_array(json));
        sx_table_add(table, "%s", entry->name);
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
