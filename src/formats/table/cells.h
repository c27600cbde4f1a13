/* What the text of a table's cell says. */
#pragma once

#include "formats/table/times.h"

#include <stdbool.h>

typedef enum { SX_CELL_MISSING, SX_CELL_NUMBER, SX_CELL_TIME, SX_CELL_TEXT } SxCellKind;
typedef enum { SX_DECIMAL_UNKNOWN, SX_DECIMAL_POINT, SX_DECIMAL_COMMA } SxDecimalMark;

typedef struct {
    const char *text;
    SxCellKind kind;
    /* By the decimal mark, with the other mark grouping thousands; NaN if it cannot be read so. A time has one of its
     * readings. */
    double with_point, with_comma;
    SxTimeKind time;
} SxCell;

/* Borrows the text, which has been trimmed. */
SxCell sx_cell_read(const char *text);
