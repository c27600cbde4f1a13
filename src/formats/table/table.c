#include "formats/table/table.h"

#include "base/encoding.h"
#include "base/files.h"
#include "base/limits.h"
#include "formats/table/headings.h"
#include "formats/table/table-private.h"

#include <math.h>

static const SxRecord *record_at(const SxTable *self, guint k)
{
    return &g_array_index(self->records->records, SxRecord, k);
}

static int filled_width(const SxTable *self, const SxRecord *record)
{
    int width = record->count;
    while (width > 0 && !*sx_records_cell(self->records, record, width - 1)->text)
        width--;
    return width;
}

static int first_number(const SxTable *self, const SxRecord *record)
{
    int column = 0;
    while (column < record->count && isnan(fmin(sx_records_cell(self->records, record, column)->with_point,
                                                sx_records_cell(self->records, record, column)->with_comma)))
        column++;
    return column;
}

/* Turns a table whose times run along its first row. */
static void transpose(SxRecords *records)
{
    g_autoptr(GArray) lines = g_array_new(FALSE, FALSE, sizeof(SxRecord)),
                      cells = g_array_new(FALSE, FALSE, sizeof(SxCell)),
                      turned = g_array_new(FALSE, FALSE, sizeof(SxRecord));
    for (guint k = 0; k < records->records->len; k++) {
        const SxRecord *record = &g_array_index(records->records, SxRecord, k);
        if (!record->comment && record->numbers > 1)
            g_array_append_vals(lines, record, 1);
    }
    const SxRecord *times =
        lines->len > 1 && lines->len <= SX_MAX_TABLE_COLUMNS ? &g_array_index(lines, SxRecord, 0) : NULL;
    if (!times || times->words != 1 || times->numbers < 3 ||
        !sx_heading_is_time(sx_records_cell(records, times, 0)->text))
        return;
    for (guint k = 1; k < lines->len; k++)
        if (sx_records_cell(records, &g_array_index(lines, SxRecord, k), 0)->kind != SX_CELL_TEXT ||
            sx_heading_is_time(sx_records_cell(records, &g_array_index(lines, SxRecord, k), 0)->text) ||
            g_array_index(lines, SxRecord, k).count > times->count)
            return;
    for (int column = 0; column < times->count; column++) {
        SxRecord record = {times->line, (int)cells->len, (int)lines->len};
        for (guint k = 0; k < lines->len; k++) {
            const SxCell *cell = sx_records_cell(records, &g_array_index(lines, SxRecord, k), column);
            g_array_append_vals(cells, cell, 1);
            record.words += cell->kind == SX_CELL_TEXT;
            record.numbers += cell->kind == SX_CELL_NUMBER || cell->kind == SX_CELL_TIME;
        }
        g_array_append_val(turned, record);
    }
    g_array_append_vals(g_array_set_size(records->records, 0), turned->data, turned->len);
    g_array_append_vals(g_array_set_size(records->cells, 0), cells->data, cells->len);
}

/* The column that most rows of numbers have their first number in. */
static int leading_column(const SxTable *self)
{
    int votes[SX_MAX_TABLE_COLUMNS] = {0}, best = 0;
    for (guint k = 0; k < self->records->records->len; k++) {
        const int column = first_number(self, record_at(self, k));
        if (record_at(self, k)->comment || record_at(self, k)->numbers < 2 || column >= SX_MAX_TABLE_COLUMNS)
            continue;
        best = ++votes[column] > votes[best] ? column : best;
    }
    return best;
}

static bool is_observation(const SxTable *self, const SxRecord *record, int leading)
{
    return !record->comment && first_number(self, record) == leading && (record->numbers > 1 || record->words == 0);
}

/* Lower for a line of units, which stands under the names, and for a comment. */
static int fitness_as_header(const SxTable *self, const SxRecord *record, int width)
{
    const int named = filled_width(self, record);
    if (record->words == 0 || record->words + record->numbers < 2 ||
        (named > width && (record->comment || self->records->separator == ' ')) ||
        (record->count < width - 1 && (record->comment || self->records->separator != ',')))
        return 0;
    int fitness = record->comment ? 8 : 12;
    bool timed = false, unit = false, worded = record->numbers == 0;
    for (int c = 0; c < MIN(named, SX_MAX_TABLE_COLUMNS); c++) {
        const char *text = sx_records_cell(self->records, record, c)->text;
        timed |= sx_heading_is_time(text);
        worded |= g_unichar_isalpha(g_utf8_get_char(text));
        unit |= *text &&
                (strchr("([", *text) || (c && strcmp(text, sx_records_cell(self->records, record, c - 1)->text) == 0));
    }
    return !worded ? 0 : fitness + 2 * timed - 3 * unit + (record->count >= width ? 2 : -3);
}

static bool repeats_header(const SxTable *self, const SxRecord *record)
{
    bool same = self->header && record->count == self->header->count;
    for (int c = 0; same && c < record->count; c++)
        same = strcmp(sx_records_cell(self->records, record, c)->text,
                      sx_records_cell(self->records, self->header, c)->text) == 0;
    return same;
}

static bool is_misspelt_number(const char *text)
{
    return strpbrk(text, "0123456789") && strcspn(text, "0123456789") <= 4;
}

/* Unnamed columns as pandas writes them, 0, 1, 2, where the times that follow show that this is no observation. */
static bool numbers_columns(const SxTable *self, guint k)
{
    const SxRecord *record = record_at(self, k);
    const int gap = !*sx_records_cell(self->records, record, 0)->text;
    bool numbers = record->count - gap > 1 && k + 2 < self->records->records->len;
    for (int c = gap; numbers && c < record->count; c++)
        numbers = sx_records_cell(self->records, record, c)->with_point == c - gap;
    if (!numbers || gap)
        return numbers;
    const double first = sx_records_cell(self->records, record_at(self, k + 1), 0)->with_point,
                 second = sx_records_cell(self->records, record_at(self, k + 2), 0)->with_point;
    return (first == 0 && second != 0) || first > 20 * fabs(second - first);
}

/* What comes before the first observation is a title or the header, and what follows the last is a footnote or a total.
 */
static bool find_rows(SxTable *self)
{
    const int leading = leading_column(self);
    guint first = 0, end = self->records->records->len;
    while (first < end && !is_observation(self, record_at(self, first), leading))
        first++;
    while (end > first && !is_observation(self, record_at(self, end - 1), leading))
        end--;
    if (first == end)
        return sx_fail_at(self->error, (SxPlace){1, 1},
                          _("no table was found; it needs rows with a time and at least one more number"));
    for (int k = (int)first - 1, best = 0; k >= 0 && k >= (int)first - 12; k--) {
        const int fitness =
            fitness_as_header(self, record_at(self, (guint)k), filled_width(self, record_at(self, first)));
        self->header = fitness > best ? record_at(self, (guint)k) : self->header;
        best = MAX(best, fitness);
    }
    /* A row next to the others that begins like a number is one of them, however it is misspelt. */
    while (first > 0 && record_at(self, first - 1) != self->header && !record_at(self, first - 1)->comment &&
           record_at(self, first - 1)->numbers && record_at(self, first - 1)->count == record_at(self, first)->count)
        first--;
    while (end < self->records->records->len && !record_at(self, end)->comment &&
           is_misspelt_number(sx_records_cell(self->records, record_at(self, end), leading)->text) &&
           record_at(self, end)->count > 1)
        end++;
    if (!self->header && end - first > 2 && numbers_columns(self, first))
        first++;
    for (guint k = first; k < end; k++)
        if (!record_at(self, k)->comment && !repeats_header(self, record_at(self, k))) {
            g_ptr_array_add(self->rows, (gpointer)record_at(self, k));
            self->width = MAX(self->width, filled_width(self, record_at(self, k)));
        }
    return true;
}

/* As R writes it: every row has a name or a number in front that the header leaves out. Between commas or semicolons R
 * would have left a gap, so numbers there are not taken for such. */
static bool has_unheaded_row_names(const SxTable *self)
{
    bool has = self->header && self->width > 2;
    const bool may_count = strchr(" \t", self->records->separator) != NULL;
    for (guint r = 0; has && r < self->rows->len; r++)
        has = ((const SxRecord *)self->rows->pdata[r])->count == self->header->count + 1 &&
              (sx_table_cell(self, r, 0)->kind == SX_CELL_TEXT ||
               (may_count && sx_table_cell(self, r, 0)->with_point == r + 1));
    return has;
}

/* A row of another length means a decimal comma that split a cell, or between spaces, a gap whose place is lost. */
static bool check_widths(SxTable *self)
{
    const SxRecord *first = self->rows->pdata[0];
    const bool spaced = self->records->separator == ' ';
    self->shift = has_unheaded_row_names(self);
    if (self->header && self->header->count + self->shift < self->width && self->header->comment)
        self->header = NULL;
    const int expected =
        self->header && (!spaced || !self->header->comment) ? self->header->count + self->shift : first->count;
    for (guint r = 0; r < self->rows->len; r++) {
        const SxRecord *row = self->rows->pdata[r];
        const bool strict = spaced || (!self->header && self->records->separator == ',');
        if (strict ? row->count == expected : filled_width(self, row) <= expected || !self->header)
            continue;
        return sx_fail_at(self->error, (SxPlace){row->line, 1},
                          _("this row has %d cells, but %d were expected. Write NA for a missing value, and use "
                            "semicolons between numbers that have decimal commas."),
                          filled_width(self, row), expected);
    }
    return true;
}

static SxDataset *make_dataset(const GArray *columns, guint rows, const char *remarks)
{
    g_autoptr(GStrvBuilder) names = g_strv_builder_new(), flaws = g_strv_builder_new();
    double *values = g_new(double, (size_t)rows * columns->len);
    for (guint c = 0; c < columns->len; c++) {
        const SxColumn *column = &g_array_index(columns, SxColumn, c);
        g_strv_builder_add(names, column->name);
        g_strv_builder_add(flaws, column->flaw ? column->flaw : "");
        for (guint r = 0; r < rows; r++)
            values[(size_t)r * columns->len + c] = column->values[r];
    }
    SxDataset *data = sx_dataset_new((int)rows, g_strv_builder_end(names), values, g_strv_builder_end(flaws));
    data->remarks = *remarks ? g_strdup(remarks) : NULL;
    return data;
}

static SxDataset *collect(const SxTable *self, SxDecimalMark mark)
{
    g_autoptr(GArray) columns = sx_columns_read(self, mark);
    if (!columns)
        return NULL;
    const int labels = sx_table_find_labels(self, columns);
    bool has_series = labels >= 0;
    for (int c = self->shift; c < self->width; c++)
        has_series |= sx_heading_is_replicate(sx_table_heading(self, c));
    g_autoptr(GString) remarks = g_string_new(NULL);
    sx_columns_finish_times(columns, self, has_series, remarks);
    guint rows = self->rows->len;
    g_autoptr(GArray) wide = labels < 0 ? g_array_ref(columns) : sx_columns_widen(columns, self, labels, &rows);
    if (wide && wide->len < 2)
        sx_fail_at(self->error, (SxPlace){1, 1},
                   _("no table was found; it needs rows with a time and at least one more number"));
    return wide && wide->len >= 2 ? make_dataset(wide, rows, remarks->str) : NULL;
}

static SxDataset *parse(const char *text, const char *prefix, SxDecimalMark mark, GError **error)
{
    g_autoptr(SxRecords) records = sx_records_new(text);
    g_autoptr(GPtrArray) rows = g_ptr_array_new();
    SxTable table = {records, rows, .prefix = prefix, .error = error};
    transpose(records);
    return find_rows(&table) && sx_dataset_check_size(rows->len, (size_t)MIN(table.width, 1), error) &&
                   sx_dataset_check_size(1, (size_t)table.width, error) && check_widths(&table)
               ? collect(&table, mark)
               : NULL;
}

SxDataset *sx_table_parse(const char *text, SxDecimalMark mark, GError **error)
{
    return parse(text, "", mark, error);
}

SxDataset *sx_table_parse_pasted(const char *text, SxDecimalMark mark, GError **error)
{
    if (strlen(text) > SX_MAX_FILE_BYTES) {
        sx_fail(error, _("the file is larger than the limit of %d MB"), SX_MAX_FILE_BYTES >> 20);
        return NULL;
    }
    g_autofree char *plain = sx_text_decode(text, strlen(text), error);
    return plain ? sx_table_parse(plain, mark, error) : NULL;
}

SxDataset *sx_table_read(const char *path, SxDecimalMark mark, GError **error)
{
    g_autoptr(GBytes) bytes = sx_file_read(path, SX_MAX_FILE_BYTES, error);
    if (!bytes)
        return NULL;
    g_autofree char *name = g_filename_display_name(path), *prefix = g_strconcat(name, ":", NULL), *text = NULL;
    const size_t length = g_bytes_get_size(bytes);
    const char *data = length ? g_bytes_get_data(bytes, NULL) : "";
    if (length > 4 && (memcmp(data, "PK\3\4", 4) == 0 || memcmp(data, "\xd0\xcf\x11\xe0", 4) == 0))
        sx_fail(error, _("this is a workbook; save its sheet as CSV and open that"));
    else
        text = sx_text_decode(data, length, error);
    SxDataset *table = text ? parse(text, prefix, mark, error) : NULL;
    if (!table)
        sx_error_name_file(error, name);
    return table;
}
