#include "analysis/orbits/duration.h"

#include "analysis/orbits/laps.h"
#include "base/number.h"

enum { CLOSED_TURNS = 3, CYCLE_TURNS = 4 };

/* The bounds of a span, in the steps of a map and in periods of forcing. */
enum { FEWEST_STEPS = 20, MOST_STEPS = 60, FEWEST_LAPS = 4, MOST_LAPS = 20 };

/* A variable has settled within this share of its travels from its end, or of the longest travel up to a region. */
#define SETTLED 0.01

/* The series goes on this many times as long as there is something to see. */
#define MARGIN 1.2

/* Regions: a growing oscillation is beyond showing. */
#define FAR_OUT 10

/* In time scales: a span below the first shows nothing, and gives way to the second. */
#define SHORTEST_SPAN 1e-6
#define USUAL_SPAN 10

static double settling_time(const SxPath *path, const SxFlow *flow)
{
    const double *end = sx_path_state(path, path->count - 1);
    double travels[SX_MAX_VARIABLES] = {0}, longest = 0;
    for (int k = 0; k < path->count; k++)
        for (int i = 0; i < flow->dimension; i++) {
            travels[i] = fmax(travels[i], fabs(sx_path_state(path, k)[i] - end[i]));
            longest = fmax(longest, travels[i] / flow->scale[i]);
        }
    for (int k = path->count - 1; k > 0; k--)
        for (int i = 0; i < flow->dimension; i++)
            if (fabs(sx_path_state(path, k - 1)[i] - end[i]) >
                SETTLED * fmax(travels[i], fmin(longest, 1) * flow->scale[i]))
                return sx_path_time(path, k);
    return 0;
}

/* For good, or so far that it only flashes by from then on. Infinite if it was hardly ever in the window. */
static double leaving_time(const SxPath *path, const SxFlow *flow, const SxView *view)
{
    int k = 0;
    while (k + 1 < path->count && sx_flow_outside(flow, sx_path_state(path, k)) < FAR_OUT)
        k++;
    while (k > 1 && !sx_view_has(view, sx_path_state(path, k - 1)))
        k--;
    return k > 1 ? sx_path_time(path, k) : (double)INFINITY;
}

static double round_up(double duration)
{
    static const double shares[] = {0.6, 0.8};
    const double nice = sx_number_nice_above(duration);
    for (size_t k = 0; k < G_N_ELEMENTS(shares); k++)
        if (duration <= shares[k] * nice)
            return sx_number_round(shares[k] * nice, 2);
    return nice;
}

static double duration_in_laps(const SxTrace *trace, const SxFlow *flow, const SxView *view)
{
    const bool is_map = !sx_flow_can(flow, SX_ABILITY_CONTINUOUS);
    const int period = (int)lround(trace->period / flow->period);
    const double fewest = is_map ? FEWEST_STEPS : FEWEST_LAPS, most = is_map ? MOST_STEPS : MOST_LAPS;
    double laps = most;
    if (period > 0)
        laps = fmax(fmin(MARGIN * sx_laps_to_settle(trace->section, flow, period), most), CYCLE_TURNS * period);
    else if (trace->stop.reason != SX_STOP_TIME)
        laps = fmin(MARGIN * leaving_time(trace->path, flow, view) / flow->period, most);
    return round_up(fmax(laps, fewest) * flow->period);
}

double sx_trace_duration(const SxTrace *trace, const SxFlow *flow, const SxView *view)
{
    if (flow->period > 0)
        return duration_in_laps(trace, flow, view);
    const SxPath *path = trace->path;
    const SxStopReason reason = trace->stop.reason;
    const bool on_a_line = !sx_flow_can_return(flow);
    double duration = sx_path_time(path, path->count - 1);
    if (reason == SX_STOP_CLOSED)
        duration = CLOSED_TURNS * trace->period;
    else if (reason == SX_STOP_CYCLE || reason == SX_STOP_OSCILLATION)
        duration = fmax(duration, CYCLE_TURNS * trace->period);
    else if (reason == SX_STOP_EQUILIBRIUM || reason == SX_STOP_TIME || on_a_line)
        duration = MARGIN * settling_time(path, flow);
    if (reason == SX_STOP_LEFT_VIEW || reason == SX_STOP_UNBOUNDED || reason == SX_STOP_BLOW_UP)
        duration = fmin(duration, MARGIN * leaving_time(path, flow, view));
    if (!(duration > SHORTEST_SPAN * flow->time_scale))
        duration = USUAL_SPAN * flow->time_scale;
    return round_up(duration);
}
