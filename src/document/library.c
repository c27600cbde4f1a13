#include "document/library.h"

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

const char *sx_library_translate(const char *words)
{
    return g_dpgettext2(GETTEXT_PACKAGE, "library", words);
}

static void append_translated(GString *text, const char *start, const char *end)
{
    g_autofree char *words = g_strndup(start, (gsize)(end - start));
    g_string_append(text, *words ? sx_library_translate(words) : "");
}

/* Sets the ends of the words in a line, which are equal if it has none. po/update takes out the same ones. */
static void find_words(const char *line, const char **start, const char **end)
{
    const char *own = line + strspn(line, " "), *colon = strchr(line, ':'), *quote = strchr(line, '"');
    static const char *const prose[] = {"title:", "note:", "label ", "scenario:", "compare:"};
    *start = *end = line;
    if (colon && (g_str_has_prefix(line, "scenario ") || g_str_has_prefix(line, "figure "))) {
        *start = strchr(line, ' ') + 1;
        *end = colon;
    } else if (quote && g_str_has_prefix(own, "draw:")) {
        *start = quote + 1;
        *end = strrchr(line, '"');
    }
    for (size_t k = 0; k < G_N_ELEMENTS(prose); k++)
        if (colon && colon[1] && g_str_has_prefix(own, prose[k])) {
            *start = colon + 2;
            *end = line + strlen(line);
        }
}

/* A comparison lists scenarios, each of which has its own translation. */
static void translate_line(GString *text, const char *line)
{
    const char *start = NULL, *end = NULL;
    find_words(line, &start, &end);
    g_string_append_len(text, line, start - line);
    for (const char *next; g_str_has_prefix(line + strspn(line, " "), "compare:") && (next = strstr(start, "; "));
         start = next + 2) {
        append_translated(text, start, next);
        g_string_append(text, "; ");
    }
    append_translated(text, start, end);
    g_string_append_printf(text, "%s\n", end);
}

char *sx_library_text(const char *name, bool translated, GError **error)
{
    g_autofree char *path = g_strconcat("/separatrix/models/", name, ".sx", NULL),
                    *shown = g_filename_display_name(name), *original = resource_text(path);
    if (!original)
        sx_fail(error, _("%s: there is no such file or built-in model"), shown);
    if (!original || !translated)
        return g_steal_pointer(&original);
    g_auto(GStrv) lines = g_strsplit(original, "\n", -1);
    GString *text = g_string_new(NULL);
    for (char **line = lines; *line; line++)
        translate_line(text, *line);
    return g_string_free(text, FALSE);
}
