/* What the parts of the table reader share. */
#pragma once

#include "formats/table/records.h"
#include "formats/table/table.h"

typedef struct {
    SxRecords *records;
    GPtrArray *rows;        /* the SxRecord that hold observations */
    const SxRecord *header; /* may be NULL */
    int width, shift;       /* a header that leaves out the column of row names is shifted by one */
    const char *prefix;     /* of flaws */
    GError **error;
} SxTable;

static inline const SxCell *sx_table_cell(const SxTable *self, guint row, int column)
{
    return sx_records_cell(self->records, self->rows->pdata[row], column);
}

static inline int sx_table_line(const SxTable *self, guint row)
{
    return ((const SxRecord *)self->rows->pdata[row])->line;
}

/* "" if it has none. */
static inline const char *sx_table_heading(const SxTable *self, int column)
{
    return self->header ? sx_records_cell(self->records, self->header, column - self->shift)->text : "";
}

typedef struct {
    int source; /* its place in the table */
    char *name;
    char *flaw; /* why it has no values, or NULL */
    SxTimeKind time;
    bool is_worded; /* its flaw is that it is text throughout */
    double *values;
} SxColumn;

/* columns.c */

/* An array that owns each SxColumn. */
GArray *sx_columns_new(void);
/* Those that hold numbers or times. NULL on an error. */
GArray *sx_columns_read(const SxTable *table, SxDecimalMark mark);
/* Takes the text, and drops the values. */
void sx_column_set_flaw(SxColumn *self, const SxTable *table, guint row, char *why);

/* time-columns.c */

/* If the column is one of times, reads them and returns true. */
bool sx_column_read_times(SxColumn *self, const SxTable *table);
/* Joins times of day to their dates or lets them pass midnight, and counts from the first. `has_series` allows going
 * back. */
void sx_columns_finish_times(GArray *columns, const SxTable *table, bool has_series, GString *remarks);

/* long-tables.c */

/* The table's column that says which series each row belongs to, or -1. */
int sx_table_find_labels(const SxTable *table, const GArray *columns);
/* Gives each series columns of its own, and sets how many rows there are then. NULL if that is too large. */
GArray *sx_columns_widen(const GArray *columns, const SxTable *table, int labels, guint *rows);
