#include "base/range.h"

#include "base/number.h"

#include <glib.h>

SxRange sx_range_around_data(double low, double high, bool logarithmic)
{
    if (!(low <= high))
        return logarithmic ? (SxRange){0.1, 10, true} : (SxRange){0, 1, false};
    if (logarithmic)
        return (SxRange){pow(10, floor(log10(fmax(low, 1e-100)) - 0.01)),
                         pow(10, ceil(log10(CLAMP(high, 1e-100, 1e99)) + 0.01)), true};
    low = CLAMP(low, -1e99, 1e99);
    high = CLAMP(high, -1e99, 1e99);
    const double size = fmax(fabs(low), fabs(high)), span = high - low > 1e-5 * size ? high - low
                                                            : size > 1e-90           ? size
                                                                                     : 1;
    const double step = sx_number_nice_above(span / 12), pad = high - low < span ? 0.25 * span : 0.02 * span;
    const SxRange range = {low >= 0 && low < 0.6 * span ? 0 : step * floor((low - pad) / step),
                           high <= 0 && low < 0 && high > -0.6 * span ? 0 : step * ceil((high + pad) / step), false};
    return sx_range_is_usable(range) ? range : (SxRange){-1, 1, false};
}
