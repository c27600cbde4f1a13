/* Dates, months and clock times, as the text of a cell gives them. */
#pragma once

typedef enum {
    SX_TIME_NONE,
    SX_TIME_DATE,  /* in days, with any time of day */
    SX_TIME_MONTH, /* in months */
    SX_TIME_CLOCK, /* in hours */
} SxTimeKind;

typedef enum { SX_DAY_FIRST, SX_MONTH_FIRST, SX_YEAR_FIRST, SX_ORDER_COUNT } SxDateOrder;

/* Fills one value for each order in which a date may be meant, and NaN for an order that gives no date. */
SxTimeKind sx_time_read(const char *text, double *values);

/* The same for 20240331 and 202403, which are numbers too. */
SxTimeKind sx_time_read_packed(const char *text, double *values);
