#include "cli/output.h"

#include "base/number.h"
#include "cli/progress.h"

#include <stdio.h>
#include <unistd.h>

void sx_print(const char *format, ...)
{
    static int is_terminal = -1;
    is_terminal = is_terminal < 0 ? isatty(STDOUT_FILENO) : is_terminal;
    if (is_terminal)
        sx_progress_end();
    va_list arguments;
    va_start(arguments, format);
    (void)vprintf(format, arguments);
    va_end(arguments);
}

void sx_warn(const char *format, ...)
{
    sx_progress_end();
    va_list arguments;
    va_start(arguments, format);
    (void)vfprintf(stderr, format, arguments);
    va_end(arguments);
    (void)fputc('\n', stderr);
}

SxTable *sx_table_new(void)
{
    return g_ptr_array_new_with_free_func(g_free);
}

void sx_table_add(SxTable *self, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_ptr_array_add(self, g_strdup_vprintf(format, arguments));
    va_end(arguments);
}

void sx_table_print(const SxTable *self, guint columns)
{
    g_autofree glong *widths = g_new0(glong, columns);
    for (guint k = 0; k < self->len; k++)
        widths[k % columns] = MAX(widths[k % columns], g_utf8_strlen(self->pdata[k], -1));
    for (guint k = 0; k < self->len; k++) {
        const char *cell = self->pdata[k];
        const bool last = k % columns == columns - 1;
        sx_print("%s%*s%s", cell, last ? 0 : (int)(widths[k % columns] - g_utf8_strlen(cell, -1)) + 3, "",
                 last ? "\n" : "");
    }
}

JsonBuilder *sx_json_new(const SxModel *model)
{
    JsonBuilder *json = json_builder_new();
    json_builder_begin_object(json);
    if (model) {
        sx_json_array(json, "variables");
        for (int i = 0; i < model->variable_count; i++)
            sx_json_string(json, NULL, model->variables[i].name);
        json_builder_end_array(json);
    }
    return json;
}

void sx_json_print(JsonBuilder *json, bool close)
{
    g_autoptr(JsonNode) root = json_builder_get_root(json_builder_end_object(json));
    g_autofree char *written = json_to_string(root, FALSE);
    /* JSON-GLib 1.6 writes 1e+20 as 1e+20.0, which is no number. Strings are passed over. */
    g_autoptr(GRegex) stray =
        g_regex_new("\"(?:[^\"\\\\]++|\\\\.)*+\"(*SKIP)(*FAIL)|(e[-+][0-9]+)\\.0", G_REGEX_RAW, 0, NULL);
    g_autofree char *text = g_regex_replace(stray, written, -1, 0, "\\1", 0, NULL);
    sx_print(close ? "%.*s}\n" : "%.*s", (int)strlen(text) - 1, text);
}

void sx_json_print_row(const double *values, int count, bool follows_another)
{
    sx_print(follows_another ? ",[" : "[");
    for (int i = 0; i < count; i++) {
        const SxNumberText number = sx_number_exact(values[i] == 0 ? 0 : values[i]);
        const bool looks_whole = isfinite(values[i]) && !strpbrk(number.text, ".e");
        sx_print("%s%s%c", isfinite(values[i]) ? number.text : "null", looks_whole ? ".0" : "",
                 i + 1 < count ? ',' : ']');
    }
}

void sx_json_print_file(const char *path)
{
    g_autoptr(JsonBuilder) json = sx_json_new(NULL);
    g_autofree char *name = g_filename_display_name(path);
    sx_json_string(json, "file", name);
    sx_json_print(json, true);
}

static JsonBuilder *named(JsonBuilder *json, const char *name)
{
    return name ? json_builder_set_member_name(json, name) : json;
}

void sx_json_object(JsonBuilder *json, const char *name)
{
    json_builder_begin_object(named(json, name));
}

void sx_json_array(JsonBuilder *json, const char *name)
{
    json_builder_begin_array(named(json, name));
}

void sx_json_string(JsonBuilder *json, const char *name, const char *value)
{
    json_builder_add_string_value(named(json, name), value);
}

void sx_json_bool(JsonBuilder *json, const char *name, bool value)
{
    json_builder_add_boolean_value(named(json, name), value);
}

void sx_json_int(JsonBuilder *json, const char *name, int value)
{
    json_builder_add_int_value(named(json, name), value);
}

void sx_json_number(JsonBuilder *json, const char *name, double value)
{
    if (isfinite(value))
        json_builder_add_double_value(named(json, name), value == 0 ? 0 : value);
    else
        json_builder_add_null_value(named(json, name));
}

void sx_json_numbers(JsonBuilder *json, const char *name, const double *values, int count)
{
    sx_json_array(json, name);
    for (int i = 0; i < count; i++)
        sx_json_number(json, NULL, values[i]);
    json_builder_end_array(json);
}

void sx_json_complexes(JsonBuilder *json, const char *name, const double complex *values, int count)
{
    sx_json_array(json, name);
    for (int i = 0; i < count; i++)
        sx_json_numbers(json, NULL, (double[]){creal(values[i]), cimag(values[i])}, 2);
    json_builder_end_array(json);
}

void sx_json_paths(JsonBuilder *json, const char *name, const GPtrArray *paths, const int *columns)
{
    sx_json_array(json, name);
    for (guint p = 0; p < paths->len; p++) {
        const SxPath *path = paths->pdata[p];
        sx_json_array(json, NULL);
        for (int k = 0; k < path->count; k++) {
            const double *state = sx_path_state(path, k);
            if (columns)
                sx_json_numbers(json, NULL, (double[]){state[columns[0]], state[columns[1]]}, 2);
            else
                sx_json_numbers(json, NULL, state, path->dimension);
        }
        json_builder_end_array(json);
    }
    json_builder_end_array(json);
}

void sx_json_doubts(JsonBuilder *json, SxDoubts doubts)
{
    sx_json_array(json, "doubts");
    for (int i = 0; i < SX_DOUBT_COUNT; i++)
        if (doubts >> i & 1) {
            sx_json_object(json, NULL);
            sx_json_string(json, "about", sx_doubt_topic(i));
            sx_json_string(json, "text", sx_doubt_sentence(i));
            json_builder_end_object(json);
        }
    json_builder_end_array(json);
}

void sx_print_doubts(SxDoubts doubts)
{
    sx_print("%s", doubts ? "\n" : "");
    for (int i = 0; i < SX_DOUBT_COUNT; i++)
        if (doubts >> i & 1)
            sx_print("%s\n", sx_doubt_sentence(i));
}
