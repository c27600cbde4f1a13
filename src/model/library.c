#include "model/library.h"

#include "models-resource.h"

#define TOPIC "topic: "

static char *resource_text(const char *path)
{
    g_autoptr(GBytes) bytes =
        g_resource_lookup_data(sx_models_get_resource(), path, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
    return bytes ? g_strdup(g_bytes_get_data(bytes, NULL)) : NULL;
}

static gpointer read_contents(gpointer unused)
{
    g_autofree char *text = resource_text("/separatrix/library.txt");
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    GArray *contents = g_array_new(TRUE, TRUE, sizeof(SxShelved));
    const char *topic = "";
    for (char **line = lines; *line; line++)
        if (g_str_has_prefix(*line, TOPIC))
            topic = g_intern_string(*line + strlen(TOPIC));
        else if (**line && **line != '#')
            g_array_append_vals(contents, &(SxShelved){g_intern_string(*line), topic}, 1);
    return g_array_free(contents, FALSE);
}

const SxShelved *sx_library_contents(void)
{
    static GOnce once = G_ONCE_INIT;
    return g_once(&once, read_contents, NULL);
}

char *sx_library_text(const char *name, GError **error)
{
    g_autofree char *path = g_strconcat("/separatrix/models/", name, ".sx", NULL),
                    *shown = g_filename_display_name(name);
    char *text = resource_text(path);
    if (!text)
        sx_fail(error, _("%s: there is no such file or built-in model"), shown);
    return text;
}
