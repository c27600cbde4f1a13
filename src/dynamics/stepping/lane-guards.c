#include "dynamics/stepping/lane-stepper-private.h"
#include "dynamics/switches/branches.h"
#include "numerics/hermite.h"

/* In tolerances times the time scale: how long a lane may stay on a branch beyond its edge. */
#define OVERSHOOT 2

/* A step in which a guard turns, and may have passed an edge, is cut to between these shares. */
#define EARLIEST_TURN 0.1
#define LATEST_TURN 0.9

/* Of the change in its slope: how far a guard may reach beyond where its tangents meet, as |x| of a slowing x does. */
#define TURN_MARGIN 0.25

/* Of the speed of arrival. A lane that is slower beyond a switch may only be moving because it has overshot. */
#define LEAST_ONWARD_SPEED 1e-3

enum { BISECTIONS = 24 };

/* A guard of one lane. */
typedef struct {
    SxRange range;
    double argument, speed; /* at the lane's state */
} Watch;

struct SxLaneGuards {
    SxBranches *branches;
    SxLanes *slopes;
    int count;
    Watch *watches, *ends;    /* for each lane, a row; and one row for the end of a step */
    double resumed[SX_LANES]; /* the step to go on with after a landing */
};

SxLaneGuards *sx_lane_guards_new(const SxFlow *flow, SxSimd simd)
{
    SxLaneGuards *self = g_new0(SxLaneGuards, 1);
    self->branches = sx_branches_new(flow);
    self->slopes = sx_lanes_new(flow->switches->slopes, flow->parameters, simd);
    self->count = flow->switches->guard_count;
    self->watches = g_new0(Watch, (size_t)(self->count * (SX_LANES + 1)));
    self->ends = self->watches + self->count * SX_LANES;
    return self;
}

void sx_lane_guards_free(SxLaneGuards *self)
{
    sx_branches_free(self->branches);
    g_aligned_free(self->slopes);
    g_free(self->watches);
    g_free(self);
}

void sx_lane_guards_start(SxLaneGuards *self, SxLaneStepper *lanes, int lane)
{
    const int n = lanes->flow->dimension;
    double state[SX_MAX_VARIABLES], rates[SX_MAX_VARIABLES];
    sx_lane_stepper_read(lanes, lane, state);
    const SxMoment at = {0, state, NULL};
    sx_branches_start(self->branches, at, 1);
    sx_branches_rates(self->branches, at, rates);
    for (int i = 0; i < n; i++)
        lanes->rates[i].at[lane] = rates[i];
    for (int k = 0; k < self->count; k++) {
        const double held = sx_branches_inputs(self->branches)[n + k],
                     *row = sx_branches_slopes(self->branches) + k * (n + 2);
        lanes->field->registers[n + k].at[lane] = self->slopes->registers[n + k].at[lane] = held;
        Watch *watch = &self->watches[lane * self->count + k];
        *watch = (Watch){sx_guard_range(&lanes->flow->switches->guards[k], held), row[0], 0};
        for (int i = 0; i < n; i++)
            watch->speed += row[1 + i] * rates[i];
    }
    self->resumed[lane] = 0;
}

static bool is_outside(SxRange range, double argument)
{
    return argument < range.low || argument > range.high;
}

/* The share of a step at which a guard has just passed an edge, by its cubic. */
static double share_to_edge(const Watch *from, const Watch *to, double stride)
{
    double inside = 0, outside = 1;
    for (int round = 0; round < BISECTIONS; round++) {
        const double middle = 0.5 * (inside + outside);
        if (is_outside(from->range,
                       sx_hermite(from->argument, to->argument, stride * from->speed, stride * to->speed, middle)))
            outside = middle;
        else
            inside = middle;
    }
    return outside;
}

/* For a guard that turns within a step: where its two tangents meet, if that is near an edge, and otherwise 1. */
static double share_to_turn(const Watch *from, const Watch *to, double stride)
{
    const double first = stride * from->speed, last = stride * to->speed;
    const double share = CLAMP((to->argument - from->argument - last) / (first - last), 0, 1);
    const double apex = from->argument + share * first + TURN_MARGIN * (first - last);
    return is_outside(from->range, apex) ? CLAMP(share, EARLIEST_TURN, LATEST_TURN) : 1;
}

static void take_back(SxLaneGuards *self, SxLaneStepper *lanes, int lane, double step)
{
    self->resumed[lane] = fmax(self->resumed[lane], lanes->stride.at[lane]);
    sx_lane_stepper_take_back(lanes, lane, step);
}

/* Where the field beyond points back or hardly leads on, a stepper takes over from the near side. */
static void cross(SxLaneGuards *self, SxLaneStepper *lanes, int lane, int guard)
{
    lanes->step.at[lane] = fmax(lanes->step.at[lane], self->resumed[lane]);
    sx_lane_guards_start(self, lanes, lane);
    if (self->watches[lane * self->count + guard].speed / self->ends[guard].speed < LEAST_ONWARD_SPEED)
        take_back(self, lanes, lane, 0);
}

static void check_lane(SxLaneGuards *self, SxLaneStepper *lanes, int lane)
{
    const int n = lanes->flow->dimension;
    const double stride = lanes->stride.at[lane], overshoot = OVERSHOOT * lanes->tolerance * lanes->flow->time_scale;
    Watch *watches = self->watches + lane * self->count;
    double earliest = 1;
    int crossed = -1;
    for (int k = 0; k < self->count; k++) {
        Watch *end = &self->ends[k];
        *end = (Watch){watches[k].range, sx_lanes_output(self->slopes, k * (n + 2))[lane], 0};
        for (int i = 0; i < n; i++)
            end->speed += sx_lanes_output(self->slopes, k * (n + 2) + 1 + i)[lane] * lanes->rates[i].at[lane];
        if (is_outside(end->range, end->argument)) {
            crossed = k;
            earliest = fmin(earliest, share_to_edge(&watches[k], end, stride));
        } else if (watches[k].speed * end->speed < 0) {
            earliest = fmin(earliest, share_to_turn(&watches[k], end, stride));
        }
    }
    if ((1 - earliest) * stride > overshoot)
        take_back(self, lanes, lane, earliest * stride + overshoot / 2);
    else if (crossed >= 0)
        cross(self, lanes, lane, crossed);
    else
        memcpy(watches, self->ends, (size_t)self->count * sizeof *watches);
}

void sx_lane_guards_check(SxLaneGuards *self, SxLaneStepper *lanes)
{
    for (int i = 0; i < lanes->flow->dimension; i++)
        self->slopes->registers[i] = lanes->state[i];
    sx_lanes_run(self->slopes);
    for (int lane = 0; lane < SX_LANES; lane++)
        if (lanes->stride.at[lane] > 0)
            check_lane(self, lanes, lane);
}
