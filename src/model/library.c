#include "model/library.h"

#include "model/encoding.h"
#include "model/reader.h"
#include "models-resource.h"

#include <stdlib.h>

#define FOLDER "/separatrix/models/"

static int compare_names(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

GStrv sx_library_names(void)
{
    GStrv names = g_resource_enumerate_children(sx_models_get_resource(), FOLDER, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
    for (char **name = names; *name; name++)
        *strrchr(*name, '.') = '\0';
    qsort(names, g_strv_length(names), sizeof *names, compare_names);
    return names;
}

SxModel *sx_library_read(const char *name, GError **error)
{
    g_autofree char *path = g_strconcat(FOLDER, name, ".sx", NULL);
    g_autoptr(GBytes) bytes =
        g_resource_lookup_data(sx_models_get_resource(), path, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
    if (!bytes) {
        g_autofree char *shown = g_filename_display_name(name);
        sx_fail(error, _("%s: there is no such file or built-in model"), shown);
        return NULL;
    }
    return sx_model_read(g_bytes_get_data(bytes, NULL), name, error);
}

SxModel *sx_model_read_file(const char *path, GError **error)
{
    g_autofree char *text = sx_text_read(path, error), *name = g_filename_display_name(path);
    return text ? sx_model_read(text, name, error) : NULL;
}

SxModel *sx_model_open(const char *file_or_name, GError **error)
{
    if (strchr(file_or_name, G_DIR_SEPARATOR) ||
        (g_file_test(file_or_name, G_FILE_TEST_EXISTS) && !g_file_test(file_or_name, G_FILE_TEST_IS_DIR)))
        return sx_model_read_file(file_or_name, error);
    return sx_library_read(file_or_name, error);
}
