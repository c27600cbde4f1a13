#include "language/source.h"

#include "base/number.h"
#include "language/lexer.h"
#include "language/outline.h"

/* What follows the colon of a line that begins with the keyword, or NULL. */
static const char *after_keyword(const char *line, const char *keyword)
{
    const char *start = line + strspn(line, " \t");
    if (strncmp(start, keyword, strlen(keyword)) != 0)
        return NULL;
    const char *colon = start + strlen(keyword);
    colon += *colon == ' ' || *colon == '\t' ? strspn(colon, " \tabcdefghijklmnopqrstuvwxyz") : 0;
    return *colon == ':' ? colon + 1 : NULL;
}

static const char *next_line(const char *line)
{
    const char *end = line + strcspn(line, "\n");
    return end + (*end == '\n');
}

bool sx_source_check_format(const char *text, GError **error)
{
    for (int number = 1; *text; text = next_line(text), number++) {
        const char *rest = after_keyword(text, "format");
        g_autofree char *version = rest ? g_strstrip(g_strndup(rest, strcspn(rest, "#\n"))) : NULL;
        if (!version || g_ascii_string_to_unsigned(version, 10, 1, SX_FORMAT_VERSION, NULL, NULL))
            continue;
        if (g_ascii_strtod(version, NULL) > SX_FORMAT_VERSION)
            return sx_fail_at(
                error, (SxPlace){number, 1},
                _("this file was saved by a newer Separatrix, in format %.20s; this one reads up to format %d"),
                version, SX_FORMAT_VERSION);
        return sx_fail_at(error, (SxPlace){number, 1}, _("the format must be a whole number, such as %d"),
                          SX_FORMAT_VERSION);
    }
    return true;
}

int sx_source_format(const SxModel *model, const char *text)
{
    static const char prose[] = "^\\h*(title|note|label\\h[^:\\n]*|saved (draft|figure title|data)|data)\\h*:.*|#.*";
    g_autoptr(GRegex) without_formulas = g_regex_new(prose, G_REGEX_MULTILINE, 0, NULL);
    g_autofree char *formulas = g_regex_replace_literal(without_formulas, text, -1, 0, "", 0, NULL);
    const bool uses_erfc =
        !sx_scope_find(model->scope, "erfc") && g_regex_match_simple("(?<![a-zA-Z_])erfc\\h*[(\\[]", formulas, 0, 0);
    if (g_regex_match_simple("^\\h*(saved\\h+)?(upright|vary window)\\h*:", formulas, G_REGEX_MULTILINE, 0))
        return 3;
    return uses_erfc ? 2 : 1;
}

static char *finish(GString *text)
{
    while (text->len && g_ascii_isspace(text->str[text->len - 1]))
        g_string_truncate(text, text->len - 1);
    return g_string_free(g_string_append_c(text, '\n'), FALSE);
}

char *sx_source_strip_saved(const char *text)
{
    GString *own = g_string_new(NULL);
    for (; *text; text = next_line(text))
        if (!after_keyword(text, "saved") && !after_keyword(text, "format") &&
            strncmp(text, SX_SAVED_HEADING "\n", sizeof SX_SAVED_HEADING) != 0)
            g_string_append_len(own, text, next_line(text) - text);
    return finish(own);
}

char *sx_source_range(SxRange range)
{
    return g_strdup_printf("in [%s, %s]%s", sx_number_exact(range.low).text, sx_number_exact(range.high).text,
                           range.logarithmic ? " log" : "");
}

/* Replaces the characters from one column up to another. A comment keeps its column if there is room. */
static void splice(char **row, int from, int to, const char *text)
{
    const char *start = g_utf8_offset_to_pointer(*row, from - 1), *end = g_utf8_offset_to_pointer(*row, to - 1);
    const int blanks = (int)strspn(end, " "), growth = (int)g_utf8_strlen(text, -1) - (to - from);
    const int gap = end[blanks] == '#' && blanks > 1 ? MAX(blanks - growth, 2) : blanks;
    char *changed = g_strdup_printf("%.*s%s%*s%s", (int)(start - *row), *row, text, gap, "", end + blanks);
    g_free(*row);
    *row = changed;
}

static const SxToken *skip_to(const SxToken *token, SxTokenKind kind)
{
    while (token->kind != kind && token->kind != SX_TOKEN_END)
        token++;
    return token;
}

/* The column after what comes before a token. */
static int end_before(const char *row, const SxToken *token)
{
    g_autofree char *before = g_utf8_substring(row, 0, token->place.column - 1);
    return 1 + (int)g_utf8_strlen(g_strchomp(before), -1);
}

static void write_range(char **row, const SxLine *line, SxRange range)
{
    const SxToken *in = skip_to(line->body, SX_TOKEN_IN);
    g_autofree char *own = sx_source_range(range), *text = g_strconcat(" ", own, NULL);
    splice(row, end_before(*row, in), end_before(*row, skip_to(in, SX_TOKEN_END)), text);
}

static char *rewrite(const SxModel *model, const double *values, int ranged, SxRange range)
{
    g_autoptr(SxModel) outlined = sx_model_new();
    g_autoptr(GArray) lines = sx_outline(outlined, model->text, NULL);
    g_auto(GStrv) rows = g_strsplit(model->text, "\n", -1);
    g_autofree const SxLine **holders = g_new0(const SxLine *, (size_t)model->parameter_count + 1);
    for (guint k = 0; k < lines->len; k++) {
        const SxLine *line = &g_array_index(lines, SxLine, k);
        const SxSymbol *symbol = line->kind == SX_LINE_RANGE ? sx_scope_find(model->scope, line->name) : NULL;
        if (symbol && symbol->kind == SX_SYMBOL_PARAMETER)
            holders[symbol->index] = line;
    }
    for (guint k = 0; k < lines->len; k++) {
        const SxLine *line = &g_array_index(lines, SxLine, k);
        if (!line->symbol || line->symbol->kind != SX_SYMBOL_PARAMETER)
            continue;
        const int i = line->symbol->index;
        const SxLine *holder = holders[i] ? holders[i] : line;
        const SxToken *in = skip_to(line->body, SX_TOKEN_IN);
        const bool moved = values && !isnan(values[i]) && values[i] != model->parameters[i].value;
        char **row = &rows[line->place.line - 1];
        const int end = end_before(*row, in);
        if (i == ranged || (moved && holder == line && in->kind == SX_TOKEN_END))
            write_range(&rows[holder->place.line - 1], holder, i == ranged ? range : model->parameters[i].range);
        if (moved)
            splice(row, line->body->place.column, end, sx_number_exact(values[i]).text);
    }
    return g_strjoinv("\n", rows);
}

char *sx_source_with_values(const SxModel *model, const double *values)
{
    return rewrite(model, values, -1, (SxRange){0});
}

char *sx_source_with_range(const SxModel *model, int parameter, SxRange range)
{
    return rewrite(model, NULL, parameter, range);
}
