/* Tables such as “day, species, count”, in which a column says which series each row belongs to. */
#include "base/limits.h"
#include "formats/table/headings.h"
#include "formats/table/table-private.h"

#include <math.h>

static const SxColumn *find_times(const GArray *columns)
{
    for (guint c = 0; c < columns->len; c++) {
        const SxColumn *column = &g_array_index(columns, SxColumn, c);
        if (column->time || sx_heading_is_time(column->name))
            return column;
    }
    for (guint c = 0; c < columns->len; c++)
        if (!sx_heading_is_replicate(g_array_index(columns, SxColumn, c).name) &&
            !g_array_index(columns, SxColumn, c).flaw)
            return &g_array_index(columns, SxColumn, c);
    return NULL;
}

static bool is_one_series(const SxColumn *times, guint rows)
{
    bool rises = true, falls = true;
    for (guint r = 1; r < rows; r++) {
        rises &= !(times->values[r] <= times->values[r - 1]);
        falls &= !(times->values[r] >= times->values[r - 1]);
    }
    return rises || falls;
}

/* Its different texts in the order in which they come, or NULL unless they repeat. A row without one is in no series.
 */
static GPtrArray *list_labels(const SxTable *table, int column)
{
    const bool may_be_coded = sx_heading_is_species(sx_table_heading(table, column));
    g_autoptr(GPtrArray) labels = g_ptr_array_new();
    for (guint r = 0; r < table->rows->len && labels->len < SX_MAX_TABLE_COLUMNS; r++) {
        const SxCell *cell = sx_table_cell(table, r, column);
        if (cell->kind == SX_CELL_MISSING)
            continue;
        if (cell->kind != SX_CELL_TEXT && !(may_be_coded && cell->kind == SX_CELL_NUMBER))
            return NULL;
        if (!g_ptr_array_find_with_equal_func(labels, cell->text, g_str_equal, NULL))
            g_ptr_array_add(labels, (gpointer)cell->text);
    }
    return labels->len > 1 && labels->len < SX_MAX_TABLE_COLUMNS && 2 * labels->len <= table->rows->len
               ? g_steal_pointer(&labels)
               : NULL;
}

/* A column of seasons or observers beside one series is no such thing, nor is one of replicates, which are pooled. */
int sx_table_find_labels(const SxTable *table, const GArray *columns)
{
    const SxColumn *times = find_times(columns);
    int best = -1;
    for (int c = table->shift; times && !times->flaw && c < table->width; c++) {
        const char *heading = sx_table_heading(table, c);
        g_autoptr(GPtrArray) labels =
            c == times->source || sx_heading_is_replicate(heading) ? NULL : list_labels(table, c);
        if (labels && sx_heading_is_species(heading))
            return c;
        if (labels && best < 0 && !is_one_series(times, table->rows->len))
            best = c;
    }
    return best;
}

static bool is_measured(const SxColumn *column, const SxColumn *times, int labels)
{
    return column != times && column->source != labels && !column->time && !sx_heading_is_time(column->name) &&
           !sx_heading_is_replicate(column->name) && !(column->flaw && column->is_worded);
}

/* Each row goes to the first row of its time in which its series has no value yet. Returns how many rows that makes. */
static guint place_rows(const SxTable *table, const SxColumn *times, int labels, guint *places)
{
    g_autoptr(GHashTable) repeats = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                          rows = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint r = 0; r < table->rows->len; r++) {
        char *series = g_strdup_printf("%a %s", times->values[r], sx_table_cell(table, r, labels)->text);
        const guint repeat = GPOINTER_TO_UINT(g_hash_table_lookup(repeats, series));
        g_hash_table_insert(repeats, series, GUINT_TO_POINTER(repeat + 1));
        char *row = g_strdup_printf("%a %u", times->values[r], repeat);
        gpointer place = NULL;
        places[r] =
            g_hash_table_lookup_extended(rows, row, NULL, &place) ? GPOINTER_TO_UINT(place) : g_hash_table_size(rows);
        g_hash_table_insert(rows, row, GUINT_TO_POINTER(places[r]));
    }
    return g_hash_table_size(rows);
}

GArray *sx_columns_widen(const GArray *columns, const SxTable *table, int labels, guint *rows)
{
    const SxColumn *times = find_times(columns), *first = &g_array_index(columns, SxColumn, 0);
    g_autoptr(GPtrArray) names = list_labels(table, labels);
    g_autofree guint *places = g_new(guint, table->rows->len);
    guint measured = 0;
    for (guint c = 0; c < columns->len; c++)
        measured += is_measured(first + c, times, labels);
    *rows = place_rows(table, times, labels, places);
    if (!sx_dataset_check_size(*rows, 1 + (size_t)measured * names->len, table->error))
        return NULL;
    GArray *wide = sx_columns_new();
    for (guint k = 0; k <= columns->len * names->len; k++) {
        const SxColumn *from = k == 0 ? times : first + (k - 1) / names->len;
        const char *label = k == 0 ? NULL : names->pdata[(k - 1) % names->len];
        if (label && !is_measured(from, times, labels))
            continue;
        g_autofree char *series = label && g_ascii_isdigit(*label)
                                      ? g_strjoin(" ", sx_table_heading(table, labels), label, NULL)
                                      : g_strdup(label);
        const SxColumn column = {
            from->source, label ? g_strjoin(" ", series, measured > 1 ? from->name : NULL, NULL) : g_strdup(from->name),
            g_strdup(from->flaw), from->time, .values = g_new(double, *rows)};
        for (guint r = 0; r < *rows; r++)
            column.values[r] = NAN;
        for (guint r = 0; r < table->rows->len; r++)
            if (!label || strcmp(sx_table_cell(table, r, labels)->text, label) == 0)
                column.values[places[r]] = from->values[r];
        g_array_append_val(wide, column);
    }
    return wide;
}
