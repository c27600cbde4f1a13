#include "dynamics/stepping/sampling.h"

#include "dynamics/path.h"

enum { STEP_BUDGET = 3000000 }; /* besides one for each row */

#define TOLERANCE 1e-12

/* A row within this share of a step of the start is the start. */
#define ON_ORIGIN 1e-9

/*
 * At the very instant of a blow-up, the number that comes out is only the rounding error of the time, inverted. It is
 * told by x'/x times the age, and by its size, which rules out a zero crossing. A blow-up in tiny units keeps that row.
 */
#define EXPLOSIVE_GROWTH 1e10
#define EXPLOSIVE_SIZE 1e3

static bool is_exploding(const SxSample *sample, int dimension)
{
    for (int i = 0; i < dimension; i++)
        if (sample->rates[i] * sample->time / sample->state[i] > EXPLOSIVE_GROWTH &&
            fabs(sample->state[i]) > EXPLOSIVE_SIZE)
            return true;
    return false;
}

/* Rows at the elapsed times lead, lead + step and so on. */
typedef struct {
    const SxFlow *flow;
    const double *start;
    double lead, step;
    int count, direction;
} Leg;

static SxStop follow(Leg leg, SxRowFunction *row, void *data)
{
    const SxFlow *flow = leg.flow;
    g_autoptr(SxStepper) stepper = sx_stepper_new(flow, TOLERANCE);
    sx_stepper_start(stepper, leg.start, leg.direction);
    int budget = sx_flow_budget(flow, STEP_BUDGET);
    for (int k = 0; k < leg.count; k++, budget += 2) {
        const double time = leg.lead + k * leg.step;
        SxStopReason reason = time > 0 ? sx_stepper_run(stepper, time, &budget) : SX_STOP_TIME;
        if (reason == SX_STOP_TIME && is_exploding(sx_stepper_now(stepper), flow->dimension))
            reason = SX_STOP_BLOW_UP;
        if (reason != SX_STOP_TIME)
            return sx_stepper_stop(stepper, reason);
        row(flow->origin + leg.direction * time, time > 0 ? sx_stepper_now(stepper)->state : leg.start, data);
    }
    return sx_stepper_stop(stepper, SX_STOP_TIME);
}

static void keep_row(double time, const double *state, void *path)
{
    sx_path_add(path, time, state);
}

SxStop sx_sample_evenly(const SxFlow *flow, const double *start, double from, double step, int intervals,
                        SxRowFunction *row, void *data)
{
    const double before = (flow->origin - from) / step;
    const int earlier = (int)CLAMP(ceil(before - ON_ORIGIN), 0, intervals + 1);
    const double lead = fabs(earlier - before) < ON_ORIGIN ? 0 : (earlier - before) * step;
    g_autoptr(SxPath) past = sx_path_new(flow->dimension);
    SxStop first = {SX_STOP_TIME};
    if (earlier > 0 && sx_flow_can(flow, SX_ABILITY_BACKWARD_TIME))
        first = follow((Leg){flow, start, step - lead, step, earlier, -1}, keep_row, past);
    for (int k = past->count - 1; k >= 0; k--)
        row(sx_path_time(past, k), sx_path_state(past, k), data);
    const SxStop last = follow((Leg){flow, start, lead, step, intervals + 1 - earlier, 1}, row, data);
    return last.reason == SX_STOP_TIME && first.reason != SX_STOP_TIME ? first : last;
}
