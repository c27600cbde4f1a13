#include "analysis/cycles/cycle.h"

#include "analysis/cycles/lingering.h"
#include "dynamics/limit.h"
#include "dynamics/stepping/recurrence.h"

/* A cycle that needs more steps for a turn is not listed. */
enum { STEP_BUDGET = 20000 };

/* Phases at which laps are compared. A brief spike in only one of them may lie between. */
enum { LAP_CHECKS = 199 };

#define TOLERANCE 1e-11
#define DETAIL 1e-3 /* regions; errors are measured against no less than this */

/* The share of its size to which a cycle is known if it was corrected, and at best if it was only followed. */
#define CORRECTED_ERROR 1e-7
#define FOLLOWED_ERROR 1e-4

/* Of a lap: a row of the path this much after its end is at that end. */
#define SAME_MOMENT 1e-12

/* Of the period: where the measuring of a cycle that crosses a jump begins, since the given point may be on that. */
#define ODD_PHASE 0.382

/*
 * Two cycles are one if their extremes agree to a share of their size, plus SAME_COORDINATE of the coordinate, and
 * their periods to PERIOD_FACTOR times that share. One that is known less well may be listed twice; a closer pair is
 * listed once.
 */
#define SAME_CORRECTED 1e-4
#define SAME_FOLLOWED 5e-3
#define SAME_COORDINATE 1e-7
#define PERIOD_FACTOR 10

static double rate_of(const SxSample *sample, const void *variable)
{
    return sample->rates[*(const int *)variable];
}

void sx_cycle_note_extremes(SxCycle *self, SxStepper *stepper)
{
    for (int i = 0; i < self->dimension; i++) {
        double value = sx_stepper_now(stepper)->state[i];
        if (sx_stepper_before(stepper)->rates[i] * sx_stepper_now(stepper)->rates[i] < 0) {
            SxSample turn;
            sx_stepper_locate(stepper, rate_of, &i, &turn);
            value = turn.state[i];
        }
        self->min[i] = fmin(self->min[i], value);
        self->max[i] = fmax(self->max[i], value);
    }
}

/* Adds the last step's share of the means, and returns its integral of the divergence, by Gauss's four-point rule. */
static double integrate_step(SxCycle *self, const SxFlow *flow, SxStepper *stepper, int direction, SxScalar *linear,
                             double *values)
{
    static const double nodes[] = {0.0694318442029737, 0.3300094782075719, 0.6699905217924281, 0.9305681557970263};
    static const double weights[] = {0.1739274225687269, 0.3260725774312731, 0.3260725774312731, 0.1739274225687269};
    const int n = self->dimension;
    const double from = sx_stepper_before(stepper)->time, step = sx_stepper_now(stepper)->time - from;
    double divergence = 0;
    for (int k = 0; k < 4; k++) {
        SxSample sample;
        sx_stepper_sample(stepper, from + nodes[k] * step, &sample);
        if (self->laps == 0 || direction < 0) /* otherwise the divergence is not needed */
            sx_run_with_limits(flow, linear, direction * sample.time, sample.state, values);
        for (int i = 0; i < n; i++) {
            self->mean[i] += weights[k] * step / self->period * sample.state[i];
            divergence += weights[k] * step * values[n + i * n + i];
        }
    }
    return divergence;
}

SxStepper *sx_cycle_stepper_new(const SxFlow *flow, const double *point)
{
    double size[SX_MAX_VARIABLES];
    for (int i = 0; i < flow->dimension; i++)
        size[i] = DETAIL * flow->scale[i];
    SxStepper *stepper = sx_stepper_new(flow, TOLERANCE);
    sx_stepper_focus(stepper, point, size);
    return stepper;
}

SxStability sx_stability_of_exponent(double exponent, double noise)
{
    if (exponent < -noise)
        return SX_STABLE;
    return exponent > noise ? SX_UNSTABLE : SX_NEUTRAL;
}

void sx_cycle_clean_means(SxCycle *self)
{
    for (int i = 0; i < self->dimension; i++)
        if (self->min[i] < 0 && fabs(self->mean[i]) < self->error * (self->max[i] - self->min[i]))
            self->mean[i] = 0;
}

void sx_cycle_wrap(SxCycle *self, const SxFlow *flow)
{
    double middle[SX_MAX_VARIABLES];
    sx_copy(middle, self->mean, self->dimension);
    sx_flow_wrap(flow, middle);
    for (int i = 0; i < self->dimension; i++) {
        if (flow->turns[i] == 0)
            continue;
        const double shift = middle[i] - self->mean[i];
        for (int k = 0; k < self->path->count; k++)
            self->path->rows[k * (self->path->dimension + 1) + 1 + i] += shift;
        const double advance = sx_path_state(self->path, self->path->count - 1)[i] - sx_path_state(self->path, 0)[i];
        const bool rotates = fabs(advance) > 0.5 * flow->turns[i] && sx_flow_can(flow, SX_ABILITY_CONTINUOUS);
        const SxRange range = flow->system->model->variables[i].range;
        self->min[i] = rotates ? range.low : self->min[i] + shift;
        self->max[i] = rotates ? range.high : self->max[i] + shift;
        self->mean[i] = rotates ? sx_range_at(range, 0.5) : middle[i];
    }
}

void sx_cycle_point(const SxCycle *self, int lap, double *point)
{
    /* Of the two rows of a jump, the later one counts. */
    int row = 0;
    while (row + 1 < self->path->count &&
           sx_path_time(self->path, row + 1) <= (lap + SAME_MOMENT) * self->period / self->laps)
        row++;
    sx_copy(point, sx_path_state(self->path, row), self->dimension);
}

/* In the plane, Liouville's formula gives the multiplier to full relative precision, however small it is. */
SxCycle *sx_cycle_follow(const SxFlow *flow, const SxView *view, SxStepper *stepper, double period, int direction)
{
    const int n = flow->dimension;
    const double *point = sx_stepper_now(stepper)->state, start = sx_stepper_now(stepper)->time;
    g_autoptr(SxCycle) self = g_new0(SxCycle, 1);
    *self = (SxCycle){.dimension = n, .period = period, .path = sx_path_new(flow->columns)};
    sx_copy(self->min, point, n);
    sx_copy(self->max, point, n);
    sx_path_add(self->path, start, point);
    g_autoptr(SxScalar) linear = sx_flow_scalar(flow, flow->system->linear);
    g_autofree double *values = g_new0(double, (size_t)(n * (n + 1)));
    double exponent = 0;
    self->laps = flow->period > 0 ? (int)lround(period / flow->period) : 0;
    for (int steps = 0, lap = 1; lap <= MAX(self->laps, 1); steps++) {
        const double until = self->laps ? sx_time_after_events(flow, lap * flow->period) : start + period;
        const SxStopReason reason = steps < STEP_BUDGET ? sx_stepper_step(stepper, until) : SX_STOP_BUDGET;
        if (reason == SX_STOP_TIME) {
            lap++;
            continue;
        }
        if (reason != SX_STOP_NONE)
            return NULL;
        sx_cycle_note_extremes(self, stepper);
        exponent += integrate_step(self, flow, stepper, direction, linear, values);
        sx_smooth_path_add_step(self->path, stepper, view, sx_stepper_now(stepper)->time);
    }
    if (direction < 0)
        sx_path_reverse(self->path);
    for (int k = 0; k < self->path->count; k++)
        self->path->rows[k * (flow->columns + 1)] =
            direction * (sx_path_time(self->path, k) - start) + (direction < 0 ? period : 0);
    const double gap =
        sx_flow_distance(flow, sx_path_state(self->path, 0), sx_path_state(self->path, self->path->count - 1));
    self->error = sx_flow_can(flow, SX_ABILITY_SHOOTING)
                      ? CORRECTED_ERROR
                      : fmax(FOLLOWED_ERROR, gap / sx_flow_extent(flow, self->min, self->max));
    sx_cycle_wrap(self, flow);
    sx_cycle_clean_means(self);
    self->stability = SX_UNDECIDED;
    if (sx_flow_is_planar(flow) || (n == 1 && direction < 0)) {
        const double at_switches = sx_stepper_volume_at_switches(stepper);
        exponent = isinf(at_switches) ? at_switches : exponent + at_switches;
        self->multiplier_count = 1;
        self->multipliers[0] = exp(exponent);
        self->stability = sx_stability_of_exponent(exponent, SX_NEUTRAL_EXPONENT);
    }
    return g_steal_pointer(&self);
}

SxCycle *sx_cycle_measure(const SxFlow *flow, const SxView *view, const double *point, double period, int direction)
{
    g_autoptr(SxStepper) stepper = sx_cycle_stepper_new(flow, point);
    sx_stepper_start(stepper, point, direction);
    if (sx_flow_has_guards(flow)) {
        for (int steps = 0; steps < STEP_BUDGET; steps++)
            if (sx_stepper_step(stepper, ODD_PHASE * period) != SX_STOP_NONE)
                break;
        const SxSample later = *sx_stepper_now(stepper);
        sx_stepper_start(stepper, later.state, direction);
    }
    g_autoptr(SxCycle) cycle = sx_cycle_follow(flow, view, stepper, period, direction);
    return cycle && !sx_lingers_by_saddle(flow, cycle->path, period, TOLERANCE) ? g_steal_pointer(&cycle) : NULL;
}

int sx_cycle_count_laps(const SxCycle *self, const SxFlow *flow, double share)
{
    const double reach = share * sx_flow_extent(flow, self->min, self->max);
    for (int laps = SX_MOST_RETURNS_IN_PERIOD; laps > 1; laps--) {
        bool repeats = true;
        for (int k = 0; k < LAP_CHECKS && repeats; k++) {
            double early[SX_MAX_VARIABLES], late[SX_MAX_VARIABLES];
            const double lap = self->period / laps, time = (self->period - lap) * k / LAP_CHECKS;
            sx_path_state_at(self->path, time, early);
            sx_path_state_at(self->path, time + lap, late);
            repeats = sx_flow_distance(flow, early, late) < reach;
        }
        if (repeats)
            return laps;
    }
    return 1;
}

SxCycle *sx_cycle_copy(const SxCycle *self)
{
    SxCycle *copy = g_memdup2(self, sizeof *self);
    copy->path = sx_path_copy(self->path);
    return copy;
}

void sx_cycle_free(SxCycle *self)
{
    sx_path_free(self->path);
    g_free(self);
}

bool sx_cycle_is_same(const SxCycle *a, const SxCycle *b)
{
    const double doubt = fmax(a->error, b->error) < FOLLOWED_ERROR ? SAME_CORRECTED : SAME_FOLLOWED;
    bool same = fabs(a->period - b->period) < PERIOD_FACTOR * doubt * a->period && a->stability == b->stability;
    for (int i = 0; i < a->dimension; i++) {
        const double slack = doubt * (a->max[i] - a->min[i]) + SAME_COORDINATE * fabs(a->max[i]);
        same &= fabs(a->min[i] - b->min[i]) <= slack && fabs(a->max[i] - b->max[i]) <= slack;
    }
    return same;
}
