#include "analysis/orbits/laps.h"

#include <math.h>

/*
 * States repeat if they are back within so many regions, or a population within that share of itself, on two laps in a
 * row. A slower drift passes for that too. While a shorter period is within the last of these, it is waited for, since
 * an orbit that closes in from alternate sides repeats after two laps first.
 */
#define REPEATS_IN_MAP 1e-10
#define REPEATS_IN_FLOW 1e-6
#define SHORTER_REPEATS 1e-3

/* A population below this many regions that still falls is dying out, and has no say. */
#define DYING 1e-9

/* Regions: an orbit this near to its end has settled. */
#define SETTLED 0.005

enum { LONGEST_PERIOD = 64 };

static bool is_back(const SxPath *section, const SxFlow *flow, int row, int period, double reach)
{
    const double *now = sx_path_state(section, row), *then = sx_path_state(section, row - period);
    for (int i = 0; i < flow->dimension; i++) {
        const bool is_dying = fabs(now[i]) < DYING * flow->scale[i] && fabs(now[i]) <= fabs(then[i]);
        const double unit =
            flow->axes[i] == SX_AXIS_OPEN || is_dying ? flow->scale[i] : fmin(flow->scale[i], fabs(now[i]));
        if (!(fabs(sx_flow_difference(flow, i, now[i], then[i])) <= reach * unit))
            return false;
    }
    return true;
}

int sx_laps_find_period(const SxPath *section, const SxFlow *flow)
{
    const int last = section->count - 1;
    /* In a period that is shorter than the time scale, every orbit moves less. */
    const double reach = sx_flow_can(flow, SX_ABILITY_CONTINUOUS)
                             ? REPEATS_IN_FLOW * fmin(1, flow->period / flow->time_scale)
                             : REPEATS_IN_MAP;
    for (int period = 1; period <= MIN(LONGEST_PERIOD, last - 1); period++) {
        if (!is_back(section, flow, last, period, reach) || !is_back(section, flow, last - 1, period, reach))
            continue;
        for (int shorter = 1; 2 * shorter <= period; shorter++)
            if (period % shorter == 0 && is_back(section, flow, last, shorter, SHORTER_REPEATS))
                return 0;
        return period;
    }
    return 0;
}

int sx_laps_to_settle(const SxPath *section, const SxFlow *flow, int period)
{
    const int last = section->count - 1;
    int row = last;
    while (row > 0 && sx_flow_distance(flow, sx_path_state(section, row - 1),
                                       sx_path_state(section, last - (last - row + 1) % period)) < SETTLED)
        row--;
    return row;
}
