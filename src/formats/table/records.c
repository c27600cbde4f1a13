#include "formats/table/records.h"

#include "base/limits.h"

#include <math.h>
#include <string.h>

enum { LINES_TO_JUDGE_BY = 400, LONGEST_QUOTATION = 400 };

static bool is_blank(gunichar c)
{
    return c != '\n' && (g_unichar_isspace(c) || g_unichar_type(c) == G_UNICODE_FORMAT);
}

static const char *skip_blanks(const char *at, char separator)
{
    while (is_blank(g_utf8_get_char(at)) && (*at != separator || separator == ' '))
        at = g_utf8_next_char(at);
    return at;
}

static bool ends_cell(const char *at, char separator)
{
    return !*at || *at == '\n' || *at == separator || (separator == ' ' && *at == '\t');
}

/* Returns what follows the closing quote, or NULL if this is no quoted cell after all. */
static const char *scan_quoted(const char *start, char separator, GString *text)
{
    const char quote = *start;
    for (const char *at = start + 1; (quote == '"' || quote == '\'') && *at && at - start < LONGEST_QUOTATION; at++) {
        if (*at == quote && at[1] != quote) {
            const char *end = separator == ' ' ? at + 1 : skip_blanks(at + 1, separator);
            return ends_cell(end, separator) ? end : NULL;
        }
        at += *at == quote;
        g_string_append_c(text, *at);
    }
    return NULL;
}

static const char *scan_cell(const char *at, char separator, GString *text)
{
    const char *end = scan_quoted(at, separator, g_string_truncate(text, 0));
    if (!end) {
        for (end = at; !ends_cell(end, separator);)
            end++;
        g_string_append_len(g_string_truncate(text, 0), at, end - at);
    }
    while (text->len && is_blank(g_utf8_get_char(g_utf8_prev_char(text->str + text->len))))
        g_string_truncate(text, (gsize)(g_utf8_prev_char(text->str + text->len) - text->str));
    return end;
}

/* A # with the separator straight after it names a column of row numbers. */
static size_t comment_mark(const char *at, char separator)
{
    if (g_ascii_strncasecmp(at, "#N/A", 4) == 0 || (*at && at[1] == separator && separator != ' ' && separator != '\t'))
        return 0;
    return *at == '/' && at[1] == '/' ? 2 : strspn(at, "#%");
}

static const char *scan_record(SxRecords *self, const char *at, SxRecord *record, GString *text)
{
    const char separator = self->separator;
    at = skip_blanks(at, separator);
    const size_t mark = comment_mark(at, separator);
    record->comment = mark > 0;
    at = mark ? skip_blanks(at + mark, ' ') : at;
    for (;; at = skip_blanks(at + 1, separator)) {
        if (separator == ' ' && (!*at || *at == '\n' || (*at == '#' && record->numbers)))
            break;
        at = scan_cell(at, separator, text);
        char *remark = record->numbers ? strstr(text->str, " #") : NULL;
        if (remark)
            *remark = '\0';
        const SxCell cell = sx_cell_read(g_string_chunk_insert(self->strings, g_strstrip(text->str)));
        /* Between spaces, the unit in “time (d)” would pass for a column. */
        const bool unit = separator == ' ' && record->words && !record->numbers && *cell.text &&
                          strchr("([", *cell.text) &&
                          !strchr("([", *g_array_index(self->cells, SxCell, record->first).text);
        if (!unit && record->count <= SX_MAX_TABLE_ROWS + 1) {
            g_array_append_val(self->cells, cell);
            record->count++;
        }
        record->numbers += cell.kind == SX_CELL_NUMBER || cell.kind == SX_CELL_TIME;
        record->words += cell.kind == SX_CELL_TEXT;
        if (!*at || *at == '\n' || remark)
            break;
    }
    return at + strcspn(at, "\n");
}

static SxRecords *split(const char *text, char separator, guint most)
{
    SxRecords *self = g_new(SxRecords, 1);
    *self = (SxRecords){separator, g_array_new(FALSE, FALSE, sizeof(SxRecord)),
                        g_array_new(FALSE, FALSE, sizeof(SxCell)), g_string_chunk_new(4096)};
    g_autoptr(GString) scratch = g_string_new(NULL);
    for (int line = 1; *text && self->records->len < most;) {
        SxRecord record = {line, (int)self->cells->len};
        const char *end = scan_record(self, text, &record, scratch);
        if (record.numbers + record.words)
            g_array_append_val(self->records, record);
        else
            g_array_set_size(self->cells, (guint)record.first);
        for (end += *end == '\n'; text < end; text++)
            line += *text == '\n';
    }
    return self;
}

static long score(const SxRecords *self)
{
    long total = 0;
    for (guint k = 0; k < self->records->len; k++) {
        const SxRecord *record = &g_array_index(self->records, SxRecord, k);
        total += !record->comment && record->numbers > 1 ? MAX(4L * record->numbers - record->words, 1) : 0;
    }
    return total;
}

/* A tab or a semicolon that gives rows of numbers at all is the separator, since commas and spaces occur within cells
 * too. */
SxRecords *sx_records_new(const char *text)
{
    long best_score = 0;
    char best = ',';
    for (const char *separator = "\t;|, "; *separator; separator++) {
        g_autoptr(SxRecords) trial = split(text, *separator, LINES_TO_JUDGE_BY);
        const long own = score(trial) * (strchr(", ", *separator) ? 1 : 3);
        if (own > best_score) {
            best_score = own;
            best = *separator;
        }
    }
    return split(text, best, G_MAXUINT);
}

void sx_records_free(SxRecords *self)
{
    g_array_unref(self->records);
    g_array_unref(self->cells);
    g_string_chunk_free(self->strings);
    g_free(self);
}

const SxCell *sx_records_cell(const SxRecords *self, const SxRecord *record, int column)
{
    static const SxCell missing = {"", SX_CELL_MISSING, NAN, NAN};
    return column >= 0 && column < record->count ? &g_array_index(self->cells, SxCell, record->first + column)
                                                 : &missing;
}
