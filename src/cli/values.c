#include "cli/values.h"

#include "base/number.h"
#include "language/lexer.h"

bool sx_fail_usage(GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_propagate_error(error, g_error_new_valist(SX_ERROR, SX_ERROR_USAGE, format, arguments));
    va_end(arguments);
    return false;
}

GStrv sx_split_list(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    return g_regex_split_simple(",(?![0-9])", valid, 0, 0);
}

int sx_find_name(const SxDocument *document, SxSymbolKind kind, const char *name, GError **error)
{
    g_autofree char *valid = g_utf8_make_valid(name, -1), *composed = g_utf8_normalize(valid, -1, G_NORMALIZE_NFC);
    g_autoptr(GStringChunk) strings = g_string_chunk_new(32);
    g_autoptr(GArray) tokens = sx_lex(composed, (SxPlace){1, 1}, strings, NULL);
    return sx_model_find(document->system->model, kind,
                         tokens && tokens->len == 2 ? g_array_index(tokens, SxToken, 0).text : composed, error);
}

bool sx_parse_whole(const char *option, const char *text, int least, int most, int *value, GError **error)
{
    guint64 whole = (guint64)*value;
    if (text && !g_ascii_string_to_unsigned(text, 10, (guint64)least, (guint64)most, &whole, NULL))
        return sx_fail_usage(error, _("%s takes a whole number from %d to %d"), option, least, most);
    *value = (int)whole;
    return true;
}

bool sx_parse_positive(const char *option, const char *text, double *value, GError **error)
{
    return (sx_number_parse(text, value) && *value > 0) ||
           sx_fail_usage(error, _("%s takes a positive number, not “%s”"), option, text);
}

bool sx_parse_until(const char *text, double from, bool may_be_first, double *time, GError **error)
{

    if (sx_number_parse(text, time) && (*time > from || (may_be_first && *time == from)))
        return true;
    if (from == 0)
        return sx_fail_usage(error, _("%s takes a positive number, not “%s”"), "--until", text);
    return sx_fail_usage(error, _("--until takes a time after %s, not “%s”"), sx_number_pretty(from, 10).text, text);
}

bool sx_parse_assignments(const char *option, const char *text, const SxDocument *document, SxSymbolKind kind,
                          double *values, GError **error)
{
    g_auto(GStrv) parts = sx_split_list(text);
    for (char **part = parts; *part; part++) {
        g_auto(GStrv) sides = g_strsplit(*part, "=", 2);
        double value = 0;
        if (g_strv_length(sides) != 2 || !sx_number_parse(sides[1], &value))
            return sx_fail_usage(error, _("%s takes names with numbers, as in a=1,b=2, not “%s”"), option, *part);
        const int index = sx_find_name(document, kind, sides[0], error);
        if (index < 0)
            return false;
        values[index] = value;
    }
    return true;
}

int sx_parse_named_range(const char *option, const char *text, const SxDocument *document, SxSymbolKind kind,
                         SxRange *range, GError **error)
{
    g_auto(GStrv) parts = g_strsplit_set(text, "=:", -1);
    *range = (SxRange){0, 0, false};
    if (g_strv_length(parts) != 3 || !sx_number_parse(parts[1], &range->low) ||
        !sx_number_parse(parts[2], &range->high) || !sx_range_is_usable(*range)) {
        sx_fail_usage(error, _("%s takes a name and two ends, the lower first, as in x=0:30, not “%s”"), option, text);
        return -1;
    }
    return sx_find_name(document, kind, parts[0], error);
}

bool sx_parse_size(const char *text, double *width, double *height, GError **error)
{
    g_auto(GStrv) sides = g_strsplit_set(text, "xX", -1);
    const guint count = g_strv_length(sides);
    return ((count == 1 || count == 2) && sx_number_parse(sides[0], width) &&
            sx_number_parse(sides[count - 1], height) && *width > 0 && *height > 0) ||
           sx_fail_usage(error, _("--size takes a width and a height, as in 800x600, not “%s”"), text);
}
