#include "dynamics/stepping/recurrence.h"

/* Gaps are shares of the loop's size. A spiral that drifts less than this in a turn passes for closed. */
#define CLOSED_GAP 3e-6

/* An orbit has reached a cycle once the gaps still to come add up to less than `gap`, and its period holds still. */
typedef struct {
    double gap, period_change;
} Convergence;

/* Newton's method will decide, so a false alarm costs only time. */
static const Convergence before_shooting = {4e-3, 0.02};

/* Nothing will improve on it. A slow drift in the part of a history that no column shows is missed. */
static const Convergence without_shooting = {1e-4, 1e-3};

/* Returns whose periods agree to this share make a streak. Weak chaos can make one too. */
#define STEADY_PERIOD 0.05

/* On a cycle, successive loops agree in extent to this share. At the tip of a thin spiral the gap alone would not tell.
 */
#define STEADY_EXTENT 0.05

/* A crossing further from the anchor than this share of the loop is no return, so a quick spiral makes none. */
#define RETURN_GAP 0.3

/* Outside the plane a loop may pass its start several times before it closes, so only near passes are returns. */
#define SPATIAL_RETURN_GAP 0.02

/* Several returns make one period if the gap over them all is below this share of the gap over any fewer. */
#define CLEARLY_CLOSER 0.02

/* A loop far larger than this, in regions, is closed only if it is to the share of this, or a spike would hide any gap.
 */
#define LARGEST_CLOSED 10

#define TRUST_AFTER_ALARM 0.25

enum { KEPT_RETURNS = 2 * SX_MOST_RETURNS_IN_PERIOD + 1 };

/*
 * Orbits crowd together along an invariant axis, so there the logarithm of a population's ratio counts, with this
 * weight. One that stays below a share of the loop all the way round is taken to be dying out, even if it cycles.
 */
#define RATIO_WEIGHT 0.05
#define DYING_SHARE 1e-3

/*
 * The anchor moves on once the orbit has gone so many times its extent without a return, twice that in space. Patience
 * grows each time, and to a multiple of any loop that was seen, so that a winding cycle is found late but found.
 */
#define FIRST_PATIENCE 6
#define PATIENCE_GROWTH 1.3
#define PATIENCE_IN_LOOPS 1.5

static void move_anchor(SxRecurrence *self, const SxSample *sample)
{
    const int slot = self->return_count++ % KEPT_RETURNS;
    sx_copy(self->returns[slot], sample->state, self->flow.dimension);
    self->return_times[slot] = sample->time;
    sx_copy(self->anchor, sample->state, self->flow.dimension);
    self->anchor_time = sample->time;
    self->extent = self->length = 0;
    memset(self->peaks, 0, (size_t)self->flow.dimension * sizeof *self->peaks);
}

static void lay_plane(SxRecurrence *self, const SxSample *sample)
{
    double speed = 0;
    for (int i = 0; i < self->flow.dimension; i++)
        speed = fmax(speed, fabs(sample->rates[i]) / self->flow.scale[i]);
    for (int i = 0; i < self->flow.dimension; i++)
        self->normal[i] = sample->rates[i] / self->flow.scale[i] / speed / self->flow.scale[i];
    self->return_count = 0;
    move_anchor(self, sample);
}

void sx_recurrence_init(SxRecurrence *self, const SxFlow *flow, const SxStepper *stepper)
{
    /* A history does not close by coming back to one point. */
    *self = (SxRecurrence){.flow = *flow,
                           .planar = sx_flow_is_planar(flow),
                           .trust = 1,
                           .patience = FIRST_PATIENCE,
                           .gap = NAN,
                           .at_start = sx_flow_can(flow, SX_ABILITY_POINT_STATE)};
    self->flow.dimension = sx_flow_state_columns(flow);
    lay_plane(self, sx_stepper_now(stepper));
}

static double height(const SxSample *sample, const void *data)
{
    const SxRecurrence *self = data;
    double sum = 0;
    for (int i = 0; i < self->flow.dimension; i++)
        sum += sx_flow_difference(&self->flow, i, sample->state[i], self->anchor[i]) * self->normal[i];
    return sum;
}

static double relative_gap(const SxRecurrence *self, const double *state, const double *earlier)
{
    double gap = sx_flow_distance(&self->flow, state, earlier) / self->extent;
    for (int i = 0; i < self->flow.dimension; i++) {
        const bool population = self->flow.axes[i] != SX_AXIS_OPEN && state[i] != 0;
        if (population && (self->at_start || self->peaks[i] > DYING_SHARE * self->extent * self->flow.scale[i]))
            gap = fmax(gap, RATIO_WEIGHT * fabs(log(state[i] / earlier[i])));
    }
    return gap;
}

/* The gaps shrink geometrically towards a cycle. Towards a focus they keep their share of the shrinking loop. */
static bool has_converged(const SxRecurrence *self, double gap, double last_gap, double period, double last_period)
{
    const Convergence enough = sx_flow_can(&self->flow, SX_ABILITY_SHOOTING) ? before_shooting : without_shooting;
    const double ratio = gap / last_gap;
    if (isnan(last_gap) || !(fabs(period - last_period) < enough.period_change * period))
        return false;
    return gap < self->trust * fmax(CLOSED_GAP, enough.gap * (1 - ratio));
}

/* The period of a loop with several returns, as after a doubling, or 0. */
static double find_longer_period(const SxRecurrence *self, const SxSample *crossing, double least_gap)
{
    for (int lag = 2; lag <= SX_MOST_RETURNS_IN_PERIOD && 2 * lag <= self->return_count; lag++) {
        const int last = (self->return_count - lag) % KEPT_RETURNS,
                  first = (self->return_count - 2 * lag) % KEPT_RETURNS;
        const double gap = relative_gap(self, crossing->state, self->returns[last]),
                     period = crossing->time - self->return_times[last];
        if (gap < CLEARLY_CLOSER * least_gap &&
            has_converged(self, gap, relative_gap(self, self->returns[last], self->returns[first]), period,
                          self->return_times[last] - self->return_times[first]))
            return period;
        least_gap = fmin(least_gap, gap);
    }
    return 0;
}

static SxStopReason judge_return(SxRecurrence *self, const SxSample *crossing, double gap)
{
    const double period = crossing->time - self->anchor_time;
    SxStopReason reason = SX_STOP_NONE;
    double longer_period = 0;
    self->is_steady = fabs(self->extent - self->last_extent) < STEADY_EXTENT * self->extent;
    if (self->at_start && gap < CLOSED_GAP &&
        sx_flow_gap(&self->flow, self->anchor, crossing->state) < CLOSED_GAP * LARGEST_CLOSED)
        reason = SX_STOP_CLOSED;
    else if (has_converged(self, gap, self->gap, period, self->period) && self->is_steady)
        reason = SX_STOP_CYCLE;
    else if (!self->planar)
        longer_period = find_longer_period(self, crossing, gap);

    self->streak = fabs(period - self->period) < STEADY_PERIOD * period ? self->streak + 1 : 0;
    self->period = longer_period > 0 ? longer_period : period;
    self->gap = gap;
    self->last_extent = self->extent;
    self->at_start = false;
    self->patience = fmax(self->patience, PATIENCE_IN_LOOPS * self->length / self->extent);
    if (self->planar)
        lay_plane(self, crossing);
    else
        move_anchor(self, crossing);
    return longer_period > 0 ? SX_STOP_CYCLE : reason;
}

SxStopReason sx_recurrence_watch(SxRecurrence *self, SxStepper *stepper)
{
    const SxSample *before = sx_stepper_before(stepper), *now = sx_stepper_now(stepper);
    const double stride = sx_flow_distance(&self->flow, before->state, now->state);
    const double distance = sx_flow_distance(&self->flow, now->state, self->anchor);
    self->length += stride;
    for (int i = 0; i < self->flow.dimension; i++)
        self->peaks[i] = MAX(self->peaks[i], fabs(now->state[i]));
    if (distance > self->extent) {
        self->extent = distance;
        sx_copy(self->farthest, now->state, self->flow.dimension);
    }
    if (sx_stepper_has_jumped(stepper))
        return SX_STOP_NONE;
    if (height(before, self) < 0 && height(now, self) >= 0 && distance - stride < RETURN_GAP * self->extent) {
        SxSample crossing;
        sx_stepper_locate(stepper, height, self, &crossing);
        const double gap = relative_gap(self, crossing.state, self->anchor);
        if (self->planar || gap < SPATIAL_RETURN_GAP)
            return judge_return(self, &crossing, gap);
    }
    if (self->length > self->patience * self->extent * (self->planar ? 1 : 2) || isnan(self->normal[0])) {
        self->patience *= PATIENCE_GROWTH;
        self->gap = NAN;
        self->streak = 0;
        self->at_start = false;
        /* The end of a step may be at an event, where no plane is crossed. */
        SxSample anchor = *now;
        if (sx_flow_has_events(&self->flow))
            sx_stepper_sample(stepper, 0.5 * (before->time + now->time), &anchor);
        lay_plane(self, &anchor);
    }
    return SX_STOP_NONE;
}

void sx_recurrence_distrust(SxRecurrence *self)
{
    self->trust *= TRUST_AFTER_ALARM;
}
