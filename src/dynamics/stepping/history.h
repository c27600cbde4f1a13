/* The past of an orbit with delays, kept only as far back as it is needed. */
#pragma once

#include <glib.h>

/* Breakpoints within this share of one another differ only by rounding, and are one. */
#define SX_BREAKPOINT_SLACK 1e-12

typedef struct SxHistory SxHistory;

SxHistory *sx_history_new(int dimension);
void sx_history_free(SxHistory *self);
void sx_history_clear(SxHistory *self);

/* Times must not fall. A time may repeat, with the slopes after a corner. */
void sx_history_push(SxHistory *self, double time, const double *values, const double *slopes);
void sx_history_pop(SxHistory *self);

void sx_history_forget_before(SxHistory *self, double time);

/* How many points it has room for. */
int sx_history_capacity(const SxHistory *self);

/* A variable by Hermite's cubic; beyond the last point, by its tangent. */
double sx_history_value(const SxHistory *self, double time, int variable, double *slope);

/* The same at some shares of the way through an interval. It is quickest if they are about in order. */
void sx_history_values(const SxHistory *self, int variable, double time, double length, const double *shares, int count,
                       double *values);

/* The time of the so-manieth point after a time, or infinity. */
double sx_history_time_after(const SxHistory *self, double time, int count);

typedef void SxHistoryChange(double *values, double *slopes, const void *data);
void sx_history_change_all(SxHistory *self, SxHistoryChange *change, const void *data);

/* The sorted times at which the start's corner echoes: sums of up to five lags, or of fewer if they are many. */
GArray *sx_breakpoints_new(const double *lags, int count);
