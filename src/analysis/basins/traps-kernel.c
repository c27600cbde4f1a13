/* The traps' quick test of every lane after a step; compiled once for each instruction set. */
#include "analysis/basins/traps.h"

/* The most that a cubic strays from its chord, for each unit by which an end's slope differs from the chord's. */
#define CUBIC_BULGE (4.0 / 27)

/* In one pass, since most models are planar. */
static inline void screen_ellipse(const SxEllipsoid *ellipse, const SxBlock *state, SxBlock *fates)
{
    const double label = ellipse->label, u = ellipse->centre[0], v = ellipse->centre[1];
    const double a = ellipse->form[0], b = ellipse->form[1], c = ellipse->form[3];
    SX_EACH_LANE(lane)
    {
        const double x = state[0].at[lane] - u, y = state[1].at[lane] - v, fate = fates->at[lane];
        fates->at[lane] = x * (a * x + b * y) + c * y * y < 1 ? label : fate;
    }
}

static void screen_ellipsoids(const SxTraps *traps, const SxLaneStepper *lanes, SxBlock *fates)
{
    const int n = traps->flow->dimension;
    for (guint k = traps->ellipsoids->len; k-- > 0;) {
        const SxEllipsoid *ellipsoid = &g_array_index(traps->ellipsoids, SxEllipsoid, k);
        if (n == 2 && !traps->flow->has_angles) {
            screen_ellipse(ellipsoid, lanes->state, fates);
            continue;
        }
        const double label = ellipsoid->label;
        SxBlock level = {{0}}, offsets[SX_MAX_VARIABLES];
        for (int i = n - 1; i >= 0; i--) {
            const double *state = lanes->state[i].at, centre = ellipsoid->centre[i], turn = traps->flow->turns[i];
            double *x = offsets[i].at;
            SX_EACH_LANE(lane) x[lane] = state[lane] - centre;
            if (turn > 0)
                SX_EACH_LANE(lane) x[lane] -= turn * rint(x[lane] / turn);
            for (int j = i; j < n; j++) {
                const double *y = offsets[j].at, weight = ellipsoid->form[i * n + j];
                SX_EACH_LANE(lane) level.at[lane] += weight * x[lane] * y[lane];
            }
        }
        SX_EACH_LANE(lane) fates->at[lane] = level.at[lane] < 1 ? label : fates->at[lane];
    }
}

/* Marks the lanes whose values, one block a variable, are all within bounds. */
static void mark_within(const SxBlock *values, int n, const SxRange *bounds, SxBlock *marks)
{
    SxBlock misses = {{0}};
    for (int i = 0; i < n; i++) {
        const double low = bounds[i].low, high = bounds[i].high;
        SX_EACH_LANE(lane) misses.at[lane] += (values[i].at[lane] < low) | (values[i].at[lane] > high) ? 1 : 0;
    }
    SX_EACH_LANE(lane) marks->at[lane] += misses.at[lane] == 0 ? 1 : 0;
}

/* Gates that follow one another in a line are screened as one. Returns the first that is left. */
static guint mark_through_gates(const SxTraps *traps, guint first, const SxLaneStepper *lanes, SxBlock *marks)
{
    const SxStretch *leader = &g_array_index(traps->gates, SxGate, first).stretch;
    const int along = leader->ray.along, across = 1 - along;
    double low = INFINITY, high = -INFINITY;
    for (; first < traps->gates->len; first++) {
        const SxStretch *stretch = &g_array_index(traps->gates, SxGate, first).stretch;
        if (stretch->sense != leader->sense || !sx_rays_are_in_line(&stretch->ray, &leader->ray))
            break;
        const double inner = stretch->ray.centre[along] + stretch->from * stretch->ray.length,
                     outer = stretch->ray.centre[along] + stretch->to * stretch->ray.length;
        low = MIN(low, MIN(inner, outer));
        high = MAX(high, MAX(inner, outer));
    }
    const double level = leader->ray.centre[across], sense = leader->sense;
    const double *from = lanes->state_before[along].at, *to = lanes->state[along].at,
                 *first_rates = lanes->rates_before[along].at, *last_rates = lanes->rates[along].at,
                 *before = lanes->state_before[across].at, *now = lanes->state[across].at;
    SX_EACH_LANE(lane)
    {
        const double chord = to[lane] - from[lane], middle = from[lane] + chord / 2, stride = lanes->stride.at[lane];
        const double reach = fabs(chord) / 2 + CUBIC_BULGE * (fabs(stride * first_rates[lane] - chord) +
                                                              fabs(stride * last_rates[lane] - chord));
        marks->at[lane] += ((before[lane] - level) * sense < 0) & ((now[lane] - level) * sense >= 0) &
                                   (middle - reach <= high) & (middle + reach >= low)
                               ? 1
                               : 0;
    }
    return first;
}

/* A lane that has just left one is marked too, which ends its stay. */
static void mark_in_tubes(const SxTraps *traps, const SxLaneStepper *lanes, SxBlock *marks)
{
    for (guint k = 0; k < traps->tubes->len; k++) {
        const SxCellCover *cover = g_array_index(traps->tubes, SxTube, k).cover;
        SxRange bounds[SX_MAX_VARIABLES];
        for (int i = 0; i < cover->dimension; i++)
            bounds[i] = cover->turns[i] > 0 ? (SxRange){-INFINITY, INFINITY, false} : cover->bounds.of[i];
        mark_within(lanes->state, cover->dimension, bounds, marks);
        mark_within(lanes->state_before, cover->dimension, bounds, marks);
    }
}

static void mark_resting(const SxFlow *flow, const SxLaneStepper *lanes, SxBlock *marks)
{
    const double youngest = SX_RESTING_TIME * (flow->time_scale + flow->memory);
    SxBlock misses;
    SX_EACH_LANE(lane) misses.at[lane] = lanes->time.at[lane] < youngest ? 1 : 0;
    for (int i = 0; i < flow->dimension; i++) {
        const double farthest = SX_RESTING_DRIFT * flow->scale[i];
        SX_EACH_LANE(lane) misses.at[lane] += fabs(lanes->rates[i].at[lane]) * lanes->time.at[lane] > farthest ? 1 : 0;
    }
    SX_EACH_LANE(lane) marks->at[lane] += misses.at[lane] == 0 ? 1 : 0;
}

static void mark_near_traps(const SxTraps *traps, const SxLaneStepper *lanes, SxBlock *marks)
{
    const SxFlow *flow = traps->flow;
    for (guint k = 0; k < traps->gates->len;)
        k = mark_through_gates(traps, k, lanes, marks);
    for (guint k = 0; k < traps->cones->len; k++) {
        const SxCone *cone = &g_array_index(traps->cones, SxCone, k);
        SxRange bounds[SX_MAX_VARIABLES];
        for (int i = 0; i < flow->dimension; i++)
            bounds[i] = (SxRange){cone->centre[i] - cone->radius * flow->scale[i],
                                  cone->centre[i] + cone->radius * flow->scale[i], false};
        mark_within(lanes->state, flow->dimension, bounds, marks);
    }
    mark_in_tubes(traps, lanes, marks);
    if (traps->resting != SX_FATE_PENDING)
        mark_resting(flow, lanes, marks);
}

SxLaneSet SX_KERNEL(sx_traps_kernel)(const SxTraps *traps, const SxLaneStepper *lanes, double most_attempts,
                                     double most_strain, SxBlock *fates)
{
    const SxFlow *flow = traps->flow;
    const double shortest = SX_STALLED_STEP * flow->time_scale;
    SxBlock marks;
    SX_EACH_LANE(lane)
    {
        fates->at[lane] = SX_FATE_PENDING;
        marks.at[lane] = (lanes->attempts.at[lane] >= most_attempts) | (lanes->strain.at[lane] >= most_strain) |
                                 !(lanes->step.at[lane] > shortest + SX_STALLED_STEP * lanes->time.at[lane])
                             ? 1
                             : 0;
    }
    for (int i = 0; i < flow->dimension; i++) {
        const double *state = lanes->state[i].at, middle = flow->region.of[i].low,
                     far = traps->escape_distance * flow->scale[i];
        SX_EACH_LANE(lane) fates->at[lane] = fabs(state[lane] - middle) > far ? SX_FATE_ESCAPED : fates->at[lane];
    }
    screen_ellipsoids(traps, lanes, fates);
    mark_near_traps(traps, lanes, &marks);
    SxLaneSet marked = 0;
#pragma omp simd reduction(| : marked)
    for (SxLaneSet lane = 0; lane < SX_LANES; lane++)
        marked |= (SxLaneSet)((marks.at[lane] > 0) | (fates->at[lane] != SX_FATE_PENDING)) << lane;
    return marked;
}
