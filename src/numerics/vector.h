/* Numbers and arrays of them. */
#pragma once

#include <math.h>
#include <stdbool.h>

static inline void sx_copy(double *to, const double *from, int count)
{
    for (int i = 0; i < count; i++)
        to[i] = from[i];
}

static inline bool sx_all_finite(const double *values, int count)
{
    for (int i = 0; i < count; i++)
        if (!isfinite(values[i]))
            return false;
    return true;
}

/* 1, -1, or 0 for zero and NaN. */
static inline int sx_sign(double value)
{
    if (value > 0)
        return 1;
    return value < 0 ? -1 : 0;
}

/* Copies those of `known` that are not NaN. */
static inline void sx_copy_known(double *values, const double *known, int count)
{
    for (int i = 0; i < count; i++)
        if (!isnan(known[i]))
            values[i] = known[i];
}

static inline void sx_fill(double *values, double value, int count)
{
    for (int i = 0; i < count; i++)
        values[i] = value;
}

static inline double sx_dot(const double *a, const double *b, int count)
{
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += a[i] * b[i];
    return sum;
}
