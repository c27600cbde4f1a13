#include "base/number.h"
#include "formats/table/headings.h"
#include "formats/table/table-private.h"

#include <math.h>

/* Returns the kind that all its cells share, or none. */
static SxTimeKind read_cells(const SxColumn *self, const SxTable *table, double *readings)
{
    const bool may_be_packed = !table->header || sx_heading_is_time(self->name);
    SxTimeKind kind = SX_TIME_NONE;
    for (guint r = 0; r < table->rows->len; r++) {
        const SxCell *cell = sx_table_cell(table, r, self->source);
        double *own = readings + r * SX_ORDER_COUNT;
        for (int k = 0; k < SX_ORDER_COUNT; k++)
            own[k] = NAN;
        if (cell->kind == SX_CELL_MISSING)
            continue;
        const SxTimeKind found = cell->kind == SX_CELL_TIME ? sx_time_read(cell->text, own)
                                 : may_be_packed            ? sx_time_read_packed(cell->text, own)
                                                            : SX_TIME_NONE;
        if (!found || (kind && found != kind))
            return SX_TIME_NONE;
        kind = found;
    }
    return kind;
}

/* The first row that gives no date in an order, or the number of rows. */
static guint first_misfit(const SxColumn *self, const SxTable *table, const double *readings, int order)
{
    guint r = 0;
    while (r < table->rows->len && (!isnan(readings[r * SX_ORDER_COUNT + (guint)order]) ||
                                    sx_table_cell(table, r, self->source)->kind == SX_CELL_MISSING))
        r++;
    return r;
}

bool sx_column_read_times(SxColumn *self, const SxTable *table)
{
    const guint rows = table->rows->len;
    g_autofree double *readings = g_new(double, (size_t)rows *SX_ORDER_COUNT);
    self->time = read_cells(self, table, readings);
    if (!self->time)
        return false;
    guint furthest = 0;
    for (int order = 0; order < SX_ORDER_COUNT; order++) {
        const guint reached = first_misfit(self, table, readings, order);
        for (guint r = 0; reached == rows && r < rows; r++) {
            const double value = readings[r * SX_ORDER_COUNT + (guint)order];
            if (furthest == rows && value != self->values[r] && !isnan(value)) {
                sx_column_set_flaw(
                    self, table, r,
                    g_strdup_printf(
                        _("no row tells which part of “%s” is the day and which the month; write dates as 2024-03-31"),
                        sx_table_cell(table, r, self->source)->text));
                return true;
            }
            self->values[r] = value;
        }
        furthest = MAX(furthest, reached);
    }
    if (furthest < rows)
        sx_column_set_flaw(self, table, furthest,
                           g_strdup_printf(_("“%s” has its day and month in another order than the dates before it"),
                                           sx_table_cell(table, furthest, self->source)->text));
    return true;
}

static SxColumn *find_only(GArray *columns, SxTimeKind kind, guint *index)
{
    int count = 0;
    for (guint c = 0; c < columns->len; c++)
        if (g_array_index(columns, SxColumn, c).time == kind && count++ == 0)
            *index = c;
    return count == 1 ? &g_array_index(columns, SxColumn, *index) : NULL;
}

static void join_clock_to_dates(GArray *columns, guint rows)
{
    guint index = 0;
    const SxColumn *dates = find_only(columns, SX_TIME_DATE, &index),
                   *clock = find_only(columns, SX_TIME_CLOCK, &index);
    if (!dates || !clock)
        return;
    for (guint r = 0; r < rows; r++)
        dates->values[r] += isnan(clock->values[r]) ? 0 : clock->values[r] / 24;
    g_array_remove_index(columns, index);
}

/* A clock may go back once, past midnight to before where it began. Otherwise the days are not known. */
static void pass_midnight(SxColumn *self, const SxTable *table)
{
    double first = NAN, last = NAN, days = 0;
    for (guint r = 0; r < table->rows->len; r++) {
        const double hours = self->values[r];
        first = isnan(first) ? hours : first;
        days += hours < last;
        if (days > 1 || (days == 1 && (hours >= first || last > 24))) {
            sx_column_set_flaw(
                self, table, r,
                g_strdup(
                    _("the clock goes back here, and nothing tells whether a day has passed; add a column of dates")));
            return;
        }
        self->values[r] += 24 * days;
        last = isnan(hours) ? last : hours;
    }
}

/* Under a heading such as “min:sec”, 12:30 is twelve and a half minutes. */
static const char *remark_on(const SxColumn *self, const SxTable *table)
{
    const char *first = sx_table_cell(table, 0, self->source)->text;
    if (self->time == SX_TIME_CLOCK && sx_heading_has(self->name, " min minute minutes mm ") &&
        !sx_heading_has(self->name, " h hh hr hour hours ") && strchr(first, ':') == strrchr(first, ':'))
        return _("“%s” is read as minutes since the first row.");
    return self->time == SX_TIME_CLOCK  ? _("“%s” is read as hours since the first row.")
           : self->time == SX_TIME_DATE ? _("“%s” is read as days since the first row.")
                                        : _("“%s” is read as months since the first row.");
}

void sx_columns_finish_times(GArray *columns, const SxTable *table, bool has_series, GString *remarks)
{
    join_clock_to_dates(columns, table->rows->len);
    for (guint c = 0; c < columns->len; c++) {
        SxColumn *column = &g_array_index(columns, SxColumn, c);
        if (column->time == SX_TIME_CLOCK && !has_series)
            pass_midnight(column, table);
        if (!column->time || column->flaw)
            continue;
        double earliest = INFINITY;
        for (guint r = 0; r < table->rows->len; r++)
            earliest = fmin(earliest, column->values[r]);
        for (guint r = 0; r < table->rows->len; r++)
            column->values[r] = sx_number_round(column->values[r] - earliest, 9);
        g_string_append_printf(g_string_append(remarks, remarks->len ? " " : ""), remark_on(column, table),
                               column->name);
    }
}
