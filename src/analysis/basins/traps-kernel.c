/* The traps' quick test of every lane after a step; compiled once for each instruction set. */
#include "analysis/basins/traps.h"

static void screen_ellipsoids(const SxTraps *traps, const SxLaneStepper *lanes, SxBlock *fates)
{
    const int n = traps->flow->dimension;
    for (guint k = traps->ellipsoids->len; k-- > 0;) {
        const SxEllipsoid *ellipsoid = &g_array_index(traps->ellipsoids, SxEllipsoid, k);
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

static void mark_near_traps(const SxTraps *traps, const SxLaneStepper *lanes, SxBlock *marks)
{
    const SxFlow *flow = traps->flow;
    SxRange bounds[SX_MAX_VARIABLES];
    for (guint k = 0; k < traps->gates->len; k++) {
        const SxStretch *stretch = &g_array_index(traps->gates, SxGate, k).stretch;
        const int across = 1 - stretch->ray.along;
        const double *before = lanes->state_before[across].at, *now = lanes->state[across].at;
        const double level = stretch->ray.centre[across], sense = stretch->sense;
        SX_EACH_LANE(lane)
        marks->at[lane] += ((before[lane] - level) * sense < 0) & ((now[lane] - level) * sense >= 0) ? 1 : 0;
    }
    for (guint k = 0; k < traps->cones->len; k++) {
        const SxCone *cone = &g_array_index(traps->cones, SxCone, k);
        for (int i = 0; i < flow->dimension; i++)
            bounds[i] = (SxRange){cone->centre[i] - cone->radius * flow->scale[i],
                                  cone->centre[i] + cone->radius * flow->scale[i], false};
        mark_within(lanes->state, flow->dimension, bounds, marks);
    }
    if (traps->tubes->len)
        SX_EACH_LANE(lane) marks->at[lane] += lanes->stride.at[lane];
    if (traps->resting != SX_FATE_PENDING) {
        for (int i = 0; i < flow->dimension; i++) {
            const double slow = SX_RESTING_DRIFT * flow->scale[i] / (SX_RESTING_TIME * flow->time_scale);
            bounds[i] = (SxRange){-slow, slow, false};
        }
        mark_within(lanes->rates, flow->dimension, bounds, marks);
    }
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
