/* The columns of a table as numbers. */
#include "base/number.h"
#include "formats/table/headings.h"
#include "formats/table/table-private.h"

#include <math.h>

static void clear_column(gpointer data)
{
    SxColumn *self = data;
    g_free(self->name);
    g_free(self->flaw);
    g_free(self->values);
}

GArray *sx_columns_new(void)
{
    GArray *columns = g_array_new(FALSE, FALSE, sizeof(SxColumn));
    g_array_set_clear_func(columns, clear_column);
    return columns;
}

void sx_column_set_flaw(SxColumn *self, const SxTable *table, guint row, char *why)
{
    self->flaw = g_strdup_printf("%s%d:1: %s", table->prefix, sx_table_line(table, row), why);
    g_free(why);
    for (guint r = 0; r < table->rows->len; r++)
        self->values[r] = NAN;
}

/* Of one column, or with -1 of all: the mark that some number can only be read with, unless another needs the other. */
static SxDecimalMark shown_mark(const SxTable *self, int column)
{
    bool point = false, comma = false;
    for (guint r = 0; r < self->rows->len; r++)
        for (int c = MAX(column, 0); c < (column < 0 ? self->width : column + 1); c++) {
            point |= sx_table_cell(self, r, c)->kind == SX_CELL_NUMBER && isnan(sx_table_cell(self, r, c)->with_comma);
            comma |= sx_table_cell(self, r, c)->kind == SX_CELL_NUMBER && isnan(sx_table_cell(self, r, c)->with_point);
        }
    return point == comma ? SX_DECIMAL_UNKNOWN : point ? SX_DECIMAL_POINT : SX_DECIMAL_COMMA;
}

/* A row, or -1. 1.234 is a decimal, except beside semicolons, or where 1.230 and a bare 850 show that no program wrote
 * decimals. */
static int find_ambiguity(const SxTable *self, int column)
{
    int doubtful = -1;
    bool comma = false, padded = false, bare = false;
    for (guint r = 0; r < self->rows->len; r++) {
        const SxCell *cell = sx_table_cell(self, r, column);
        if (cell->kind != SX_CELL_NUMBER || isnan(cell->with_point + cell->with_comma))
            continue;
        const bool both = cell->with_point != cell->with_comma;
        doubtful = both && doubtful < 0 ? (int)r : doubtful;
        comma |= both && strchr(cell->text, ',');
        padded |= both && g_str_has_suffix(cell->text, "0");
        bare |= !both;
    }
    return comma || self->records->separator == ';' || (padded && bare) ? doubtful : -1;
}

/* One that is empty, or holds only words as row names do, is left out. Text with digits in it may be a time. */
static bool is_worth_keeping(const SxTable *self, int column)
{
    for (guint r = 0; r < self->rows->len; r++) {
        const SxCell *cell = sx_table_cell(self, r, column);
        if (cell->kind != SX_CELL_MISSING && (cell->kind != SX_CELL_TEXT || strpbrk(cell->text, "0123456789")))
            return true;
    }
    return sx_heading_is_time(sx_table_heading(self, column));
}

static bool read_numbers(const SxTable *self, SxColumn *column, SxDecimalMark mark)
{
    const int doubtful = mark ? -1 : find_ambiguity(self, column->source);
    if (doubtful >= 0) {
        sx_fail_at(
            self->error, (SxPlace){sx_table_line(self, (guint)doubtful), 1},
            _("“%s” could have a decimal mark or a mark between thousands, and nothing in the table tells which"),
            sx_table_cell(self, (guint)doubtful, column->source)->text);
        if (self->error)
            (*self->error)->code = SX_ERROR_AMBIGUOUS;
        return false;
    }
    const SxCell *first = NULL;
    for (guint r = 0; r < self->rows->len; r++) {
        const SxCell *cell = sx_table_cell(self, r, column->source);
        column->values[r] = mark == SX_DECIMAL_COMMA ? cell->with_comma : cell->with_point;
        first = first || cell->kind == SX_CELL_MISSING ? first : cell;
        if (cell->kind == SX_CELL_MISSING || (cell->kind == first->kind && !isnan(column->values[r]) &&
                                              !strchr(cell->text, '%') == !strchr(first->text, '%') &&
                                              (cell->kind != SX_CELL_TIME || cell->time == first->time)))
            continue;
        g_autofree char *shown = g_utf8_substring(cell->text, 0, MIN(g_utf8_strlen(cell->text, -1), 40));
        guint words = 0, numbers = 0;
        for (guint k = 0; k < self->rows->len; k++) {
            words += sx_table_cell(self, k, column->source)->kind == SX_CELL_TEXT;
            numbers += sx_table_cell(self, k, column->source)->kind == SX_CELL_NUMBER;
        }
        column->is_worded = words > numbers;
        sx_column_set_flaw(
            column, self, r,
            g_strdup_printf(_("“%s” is not a number like the rest of its column, nor a date like 2024-03-31"), shown));
        break;
    }
    return true;
}

GArray *sx_columns_read(const SxTable *table, SxDecimalMark mark)
{
    const SxDecimalMark common = mark ? mark : shown_mark(table, -1);
    g_autoptr(GArray) columns = sx_columns_new();
    for (int c = table->shift; c < table->width; c++) {
        if (!is_worth_keeping(table, c))
            continue;
        if (!sx_dataset_check_size(table->rows->len, columns->len + 1, table->error))
            return NULL;
        const char *heading = sx_table_heading(table, c);
        const SxColumn fresh = {c, g_strdup(*heading ? heading : sx_number_exact(c + 1).text),
                                .values = g_new(double, table->rows->len)};
        g_array_append_val(columns, fresh);
        SxColumn *column = &g_array_index(columns, SxColumn, columns->len - 1);
        const SxDecimalMark own = mark ? mark : shown_mark(table, c);
        if (!sx_column_read_times(column, table) && !read_numbers(table, column, own ? own : common))
            return NULL;
    }
    return g_steal_pointer(&columns);
}
