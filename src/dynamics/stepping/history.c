#include "dynamics/stepping/history.h"

#include "numerics/hermite.h"

#include <gsl/gsl_sort_double.h>
#include <math.h>

/* Each echo is smoother than the last, and the sixth is beyond the order of the method. */
enum { ECHOES = 5, MOST_BREAKPOINTS = 4000 };

struct SxHistory {
    int dimension, first, end, capacity;
    double *rows; /* each is a time, the values and the slopes */
};

static double *row_at(const SxHistory *self, int k)
{
    return self->rows + (size_t)k * (size_t)(2 * self->dimension + 1);
}

SxHistory *sx_history_new(int dimension)
{
    SxHistory *self = g_new0(SxHistory, 1);
    self->dimension = dimension;
    return self;
}

void sx_history_free(SxHistory *self)
{
    g_free(self->rows);
    g_free(self);
}

void sx_history_clear(SxHistory *self)
{
    self->first = self->end = 0;
}

void sx_history_push(SxHistory *self, double time, const double *values, const double *slopes)
{
    const size_t n = (size_t)self->dimension, width = 2 * n + 1;
    if (self->end == self->capacity && 2 * self->first > self->capacity) {
        self->end -= self->first;
        memmove(self->rows, row_at(self, self->first), (size_t)self->end * width * sizeof(double));
        self->first = 0;
    } else if (self->end == self->capacity) {
        self->capacity = MAX(64, 2 * self->capacity);
        self->rows = g_renew(double, self->rows, (size_t)self->capacity *width);
    }
    double *row = row_at(self, self->end++);
    row[0] = time;
    for (size_t i = 0; i < n; i++) {
        row[1 + i] = values[i];
        row[1 + n + i] = slopes[i];
    }
}

void sx_history_pop(SxHistory *self)
{
    self->end--;
}

void sx_history_forget_before(SxHistory *self, double time)
{
    while (self->first + 2 < self->end && *row_at(self, self->first + 1) < time)
        self->first++;
}

int sx_history_capacity(const SxHistory *self)
{
    return self->capacity;
}

/* The last point that is not after a time, and not the last of all; or the first. */
static inline int find_point(const SxHistory *self, double time)
{
    const double *rows = self->rows;
    const size_t width = 2 * (size_t)self->dimension + 1;
    size_t low = (size_t)self->first, high = (size_t)self->end - 1;
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        if (rows[middle * width] <= time)
            low = middle;
        else
            high = middle;
    }
    return (int)low;
}

double sx_history_time_after(const SxHistory *self, double time, int count)
{
    const int later = find_point(self, time) + count;
    return later < self->end ? *row_at(self, later) : (double)INFINITY;
}

void sx_history_change_all(SxHistory *self, SxHistoryChange *change, const void *data)
{
    for (int k = self->first; k < self->end; k++)
        change(row_at(self, k) + 1, row_at(self, k) + 1 + self->dimension, data);
}

double sx_history_value(const SxHistory *self, double time, int variable, double *slope)
{
    const int value_at = 1 + variable, slope_at = value_at + self->dimension;
    const double *last = row_at(self, self->end - 1);
    if (time >= last[0] || self->first == self->end - 1) {
        *slope = last[slope_at];
        return last[value_at] + (time - last[0]) * *slope;
    }
    const int low = find_point(self, time);
    const double *a = row_at(self, low), *b = row_at(self, low + 1), step = b[0] - a[0], s = (time - a[0]) / step;
    *slope = sx_hermite_slope(a[value_at], b[value_at], step * a[slope_at], step * b[slope_at], s) / step;
    return sx_hermite(a[value_at], b[value_at], step * a[slope_at], step * b[slope_at], s);
}

void sx_history_values(const SxHistory *self, int variable, double time, double length, const double *shares, int count,
                       double *values)
{
    const int value_at = 1 + variable, slope_at = value_at + self->dimension, width = 2 * self->dimension + 1;
    const double *first = row_at(self, self->first), *last = row_at(self, self->end - 1), *a = first;
    if (a < last && a[width] <= time)
        a = row_at(self, find_point(self, time));
    for (int k = 0; k < count; k++) {
        const double then = time + shares[k] * length;
        while (a < last && a[width] <= then)
            a += width;
        while (a > first && a[0] > then)
            a -= width;
        if (a == last) {
            values[k] = a[value_at] + (then - a[0]) * a[slope_at];
            continue;
        }
        const double *b = a + width, step = b[0] - a[0];
        values[k] = sx_hermite(a[value_at], b[value_at], step * a[slope_at], step * b[slope_at], (then - a[0]) / step);
    }
}

GArray *sx_breakpoints_new(const double *lags, int count)
{
    GArray *times = g_array_new(FALSE, TRUE, sizeof(double));
    g_array_set_size(times, 1);
    for (int echo = 0; echo < ECHOES && times->len * (guint)count < MOST_BREAKPOINTS; echo++) {
        for (guint k = 0, known = times->len; k < known; k++)
            for (int j = 0; j < count; j++)
                g_array_append_vals(times, &(double){g_array_index(times, double, k) + lags[j]}, 1);
        double *sorted = &g_array_index(times, double, 0);
        gsl_sort(sorted, 1, times->len);
        guint kept = 1;
        for (guint k = 1; k < times->len; k++)
            if (sorted[k] > sorted[kept - 1] * (1 + SX_BREAKPOINT_SLACK))
                sorted[kept++] = sorted[k];
        g_array_set_size(times, kept);
    }
    return times;
}
