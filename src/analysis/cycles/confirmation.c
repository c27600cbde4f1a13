#include "analysis/cycles/confirmation.h"

#include "analysis/cycles/collocated.h"
#include "analysis/cycles/shooting.h"

/*
 * The orbit and its past are stretched by a share of the loop. The loop attracts if its extremes come back to within
 * RETURNED of that, and stay so for as long again. It is given up once they close in by less than LEAST_PROGRESS while
 * the number of turns doubles, so a cycle with a multiplier above about 0.998 stays undecided.
 */
#define STRETCH 0.02
#define RETURNED 0.1
#define LEAST_PROGRESS 0.98
enum { FIRST_REVIEW = 10, MOST_TURNS = 1500, STEP_BUDGET = 200000 };

/* A loop that misses its start by this share of its size has not settled yet. */
#define OPEN_LOOP 2e-3

/* Laps that differ by less than this share are one, though a cycle that has only just doubled looks the same. */
#define SAME_LAP 5e-3

/* In periods, so that each look holds a whole turn even if the period has changed. */
#define LOOK 1.1

/* A variable that swings by less than this share of the widest, in regions, may be dying out, and has no say. */
#define LEAST_SWING 1e-3

/* How far the extremes of the next turn are from the cycle's, in its sizes. NaN if the orbit ends. */
static double next_deviation(const SxCycle *cycle, const SxFlow *flow, SxStepper *stepper, int *budget)
{
    SxCycle turn = {.dimension = cycle->dimension};
    sx_copy(turn.min, sx_stepper_now(stepper)->state, turn.dimension);
    sx_copy(turn.max, turn.min, turn.dimension);
    const double until = sx_stepper_now(stepper)->time + LOOK * cycle->period;
    while (sx_stepper_now(stepper)->time < until) {
        if (--*budget < 0 || sx_stepper_step(stepper, INFINITY) != SX_STOP_NONE)
            return NAN;
        sx_cycle_note_extremes(&turn, stepper);
    }
    const double widest = sx_flow_extent(flow, cycle->min, cycle->max);
    double deviation = 0;
    for (int i = 0; i < turn.dimension; i++) {
        const double swing = cycle->max[i] - cycle->min[i];
        if (swing > LEAST_SWING * widest * flow->scale[i])
            deviation =
                fmax(deviation, (fabs(turn.max[i] - cycle->max[i]) + fabs(turn.min[i] - cycle->min[i])) / swing);
    }
    return deviation;
}

static bool draws_back(const SxCycle *cycle, const SxFlow *flow, SxStepper *stepper)
{
    sx_stepper_stretch(stepper, cycle->mean, STRETCH);
    int budget = sx_flow_budget(flow, STEP_BUDGET), review = FIRST_REVIEW, last_away = 1;
    double reviewed = INFINITY;
    for (int turn = 1; turn <= MOST_TURNS; turn++) {
        const double deviation = next_deviation(cycle, flow, stepper, &budget);
        if (isnan(deviation))
            return false;
        if (deviation > RETURNED * STRETCH)
            last_away = turn;
        if (turn > 2 * last_away + 2)
            return true;
        if (turn < review)
            continue;
        if (last_away == turn && deviation > LEAST_PROGRESS * reviewed)
            return false;
        reviewed = deviation;
        review *= 2;
    }
    return false;
}

/* NULL if the loop is one lap already. */
static SxCycle *follow_one_lap(const SxCycle *loop, const SxFlow *flow, const SxView *view, SxStepper *stepper)
{
    const int laps = sx_cycle_count_laps(loop, flow, SAME_LAP);
    return laps > 1 ? sx_cycle_follow(flow, view, stepper, loop->period / laps, 1) : NULL;
}

SxCycle *sx_cycle_observe(const SxFlow *flow, const SxView *view, SxStepper *stepper, double period)
{
    g_autoptr(SxCycle) loop = sx_cycle_follow(flow, view, stepper, period, 1);
    SxCycle *lap = loop ? follow_one_lap(loop, flow, view, stepper) : NULL;
    return lap ? lap : g_steal_pointer(&loop);
}

SxCycle *sx_cycle_confirm(const SxFlow *flow, const SxView *view, SxStepper *stepper, const SxRecurrence *recurrence)
{
    if (sx_flow_can(flow, SX_ABILITY_SHOOTING)) {
        SxFlow wider = *flow;
        sx_flow_widen(&wider, recurrence->anchor);
        sx_flow_widen(&wider, recurrence->farthest);
        return sx_cycle_correct(&wider, view, recurrence->anchor, recurrence->period);
    }
    g_autoptr(SxCycle) loop = sx_cycle_follow(flow, view, stepper, recurrence->period, 1);
    if (!loop || loop->error > OPEN_LOOP)
        return NULL;
    g_autoptr(SxCycle) lap = follow_one_lap(loop, flow, view, stepper);
    g_autoptr(SxFamily) family = sx_can_collocate(flow) ? sx_family_new(flow, NULL, 0) : NULL;
    g_autoptr(SxCycle) exact = family ? sx_cycle_collocate(family, lap ? lap : loop, (double[]){0, 0}) : NULL;
    if (exact && (exact->stability == SX_STABLE || exact->stability == SX_UNSTABLE))
        return g_steal_pointer(&exact);
    const SxStability stability = draws_back(loop, flow, stepper) ? SX_STABLE : SX_UNDECIDED;
    SxCycle *cycle = lap ? g_steal_pointer(&lap) : g_steal_pointer(&loop);
    cycle->stability = stability;
    return cycle;
}
