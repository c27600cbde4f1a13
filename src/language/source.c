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

static const SxToken *skip_to(const SxToken *token, SxTokenKind kind)
{
    while (token->kind != kind && token->kind != SX_TOKEN_END)
        token++;
    return token;
}

/* Puts a text in place of the characters from one place up to another. */
typedef struct {
    SxPlace from, to;
    char *text;
} Splice;

static void add_splice(GArray *splices, SxPlace from, SxPlace to, char *text)
{
    const Splice splice = {from, to, text};
    g_array_append_val(splices, splice);
}

static int compare_splices(gconstpointer a, gconstpointer b)
{
    const SxPlace first = ((const Splice *)a)->from, second = ((const Splice *)b)->from;
    return first.line != second.line ? first.line - second.line : first.column - second.column;
}

/* Moves on from a place that is known. */
static const char *seek(const char *at, SxPlace *place, SxPlace target)
{
    for (; place->line < target.line; *place = (SxPlace){place->line + 1, 1})
        at = next_line(at);
    at = g_utf8_offset_to_pointer(at, target.column - place->column);
    *place = target;
    return at;
}

/* A comment keeps its column if there is room. */
static char *apply_splices(const char *at, GArray *splices)
{
    GString *text = g_string_new(NULL);
    SxPlace place = {1, 1};
    int growth = 0;
    g_array_sort(splices, compare_splices);
    for (guint k = 0; k < splices->len; k++) {
        const Splice splice = g_array_index(splices, Splice, k);
        g_autofree char *own = splice.text;
        growth = splice.from.line == place.line ? growth : 0;
        const char *start = seek(at, &place, splice.from), *end = seek(start, &place, splice.to);
        g_string_append(g_string_append_len(text, at, start - at), own);
        growth += (int)strlen(own) - (int)g_utf8_pointer_to_offset(start, end);
        const int blanks = (int)strspn(end, " ");
        const bool is_last = k + 1 == splices->len || g_array_index(splices, Splice, k + 1).from.line != place.line;
        const int kept = is_last && end[blanks] == '#' && blanks > 1 ? blanks : 0;
        g_string_append_printf(text, "%*s", kept ? MAX(kept - growth, 2) : 0, "");
        at = end + kept;
        place.column += kept;
    }
    return g_string_free(g_string_append(text, at), FALSE);
}

static void splice_range(GArray *splices, const SxStatement *line, SxRange range)
{
    const SxToken *in = skip_to(sx_statement_token(line, line->body), SX_TOKEN_IN);
    g_autofree char *own = sx_source_range(range);
    add_splice(splices, in[-1].end, skip_to(in, SX_TOKEN_END)->place, g_strconcat(" ", own, NULL));
}

static char *rewrite(const SxModel *model, const double *values, int ranged, SxRange range)
{
    g_autoptr(SxModel) outlined = sx_model_new();
    g_autoptr(GArray) lines = sx_outline(outlined, model->text, NULL),
                      splices = g_array_new(FALSE, FALSE, sizeof(Splice));
    g_autofree const SxStatement **holders = g_new0(const SxStatement *, (size_t)model->parameter_count + 1);
    g_auto(SxNames) names = {0};
    sx_names_init(&names, model->scope, outlined->strings);
    for (guint k = 0; k < lines->len; k++) {
        const SxStatement *line = &g_array_index(lines, SxStatement, k);
        const char *name = line->kind == SX_STATEMENT_RANGE ? sx_names_find(&names, line->name) : NULL;
        const SxSymbol *symbol = name ? sx_scope_find(model->scope, name) : NULL;
        if (symbol && symbol->kind == SX_SYMBOL_PARAMETER)
            holders[symbol->index] = line;
    }
    for (guint k = 0; k < lines->len; k++) {
        const SxStatement *line = &g_array_index(lines, SxStatement, k);
        if (!line->symbol || line->symbol->kind != SX_SYMBOL_PARAMETER)
            continue;
        const int i = line->symbol->index;
        const SxStatement *holder = holders[i] ? holders[i] : line;
        const SxToken *body = sx_statement_token(line, line->body), *in = skip_to(body, SX_TOKEN_IN);
        const bool moved = values && !isnan(values[i]) && values[i] != model->parameters[i].value;
        if (moved)
            add_splice(splices, body->place, in[-1].end, g_strdup(sx_number_exact(values[i]).text));
        if (i == ranged || (moved && holder == line && in->kind == SX_TOKEN_END))
            splice_range(splices, holder, i == ranged ? range : model->parameters[i].range);
    }
    return apply_splices(model->text, splices);
}

char *sx_source_with_values(const SxModel *model, const double *values)
{
    return rewrite(model, values, -1, (SxRange){0});
}

char *sx_source_with_range(const SxModel *model, int parameter, SxRange range)
{
    return rewrite(model, NULL, parameter, range);
}

char *sx_source_with_sliders(const char *text, const char *const *names)
{
    GString *longer = g_string_new(text);
    g_string_append(longer, *text && !g_str_has_suffix(text, "\n") ? "\n" : "");
    for (; *names; names++)
        g_string_append_printf(longer, "%s = 1 in [0, 2]\n", *names);
    return g_string_free(longer, FALSE);
}
