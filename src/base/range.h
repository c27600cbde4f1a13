/* A stretch of an axis or of a slider. */
#pragma once

#include <math.h>
#include <stdbool.h>

#define SX_LARGEST_END 1e100

typedef struct {
    double low, high;
    bool logarithmic; /* equal ratios take equal room; both ends are then positive */
} SxRange;

static inline double sx_range_span(SxRange range)
{
    return range.high - range.low;
}

/* Whether it is increasing, and wide enough to be drawn in double precision. */
static inline bool sx_range_is_usable(SxRange range)
{
    const double size = fmax(fabs(range.low), fabs(range.high));
    return size < SX_LARGEST_END && sx_range_span(range) > fmax(1e-10 * size, 1e-100) &&
           (!range.logarithmic || range.low > 1e-200);
}

/* The value at a fraction of the way from low to high. */
static inline double sx_range_at(SxRange range, double fraction)
{
    return range.logarithmic ? range.low * pow(range.high / range.low, fraction)
                             : range.low + fraction * sx_range_span(range);
}

/* The inverse. On a logarithmic range, a value that is not positive is far below the low end. */
static inline double sx_range_fraction(SxRange range, double value)
{
    if (range.logarithmic)
        return log(fmax(value, 1e-300) / range.low) / log(range.high / range.low);
    return (value - range.low) / sx_range_span(range);
}

/* How fast the value grows with the fraction, at a value. */
static inline double sx_range_stretch(SxRange range, double value)
{
    return range.logarithmic ? value * log(range.high / range.low) : sx_range_span(range);
}

/* The part between two fractions, which may lie outside 0 to 1. */
static inline SxRange sx_range_part(SxRange range, double from, double to)
{
    return (SxRange){sx_range_at(range, from), sx_range_at(range, to), range.logarithmic};
}

/* Scaled about a fraction of it; a factor below 1 zooms in. */
static inline SxRange sx_range_zoom(SxRange range, double about, double factor)
{
    return factor == 1 ? range : sx_range_part(range, about * (1 - factor), about + (1 - about) * factor);
}

static inline bool sx_range_is_same(SxRange a, SxRange b)
{
    return a.low == b.low && a.high == b.high && a.logarithmic == b.logarithmic;
}

/* Widens a range of data to round ends, and to zero if that is near. */
SxRange sx_range_around_data(double low, double high, bool logarithmic);
