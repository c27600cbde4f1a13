/* One Cash-Karp step in every lane; compiled once for each instruction set. */
#include "dynamics/stepping/lane-stepper-private.h"
#include "dynamics/switches/forcing.h"

/* Cash and Karp (1990). Row s gives stage s + 2; the last row is the solution, whose slope starts the next step. */
static const double tableau[SX_LANE_STAGES][SX_LANE_STAGES] = {
    {1.0 / 5},
    {3.0 / 40, 9.0 / 40},
    {3.0 / 10, -9.0 / 10, 6.0 / 5},
    {-11.0 / 54, 5.0 / 2, -70.0 / 27, 35.0 / 27},
    {1631.0 / 55296, 175.0 / 512, 575.0 / 13824, 44275.0 / 110592, 253.0 / 4096},
    {37.0 / 378, 0, 250.0 / 621, 125.0 / 594, 0, 512.0 / 1771},
};
static const double error_weights[SX_LANE_STAGES] = {-277.0 / 64512, 0,           6925.0 / 370944, -6925.0 / 202752,
                                                     -277.0 / 14336, 277.0 / 7084};

/* The row whose stage lies at the end of the step, like the solution. */
enum { LATE_ROW = 3 };

/* A population's error may be at most this share of it, which keeps its sign and roughly its depth. */
#define POPULATION_SHARE 0.02

/* Where the ratio of two dying populations, or the season of a recovery, decides their fate, the share is this many
 * times the tolerance. */
#define RATIO_SLACK 10

/* In regions: an error that is allowed all the same. A rate that vanishes by cancellation is noise below the second. */
#define POPULATION_SLACK 1e-100
#define CANCELLING_SLACK 1e-14

/*
 * A population below this share of the region is lifted by a factor, to keep it out of the slow subnormal numbers. It
 * then recovers too early.
 */
#define POPULATION_FLOOR 1e-90
#define POPULATION_LIFT 1e5

/* The next step aims at this share of the one that would just pass. Bounds on the squared error bound its change. */
#define SAFETY 0.87
#define LEAST_SQUARED_ERROR 1e-8
#define GREATEST_SQUARED_ERROR 1e8

/* A step is held back by stability if the square of its length times the Jacobian's size is above this. */
#define SQUARED_STABLE_REACH 6

/* The bits of the float 1, less the bias that centres the error of reading bits as a logarithm. */
#define BITS_OF_ONE 1065000000.0F

static inline void set_times(const SxLaneStepper *self, double share_of_step)
{
    double *times = self->field->registers[self->flow->dimension].at;
    const double origin = self->flow->origin, direction = self->direction;
    SX_EACH_LANE(lane) times[lane] = origin + direction * (self->phase.at[lane] + share_of_step * self->step.at[lane]);
}

/* Cuts the steps so that they land on the end of the period. */
static inline void limit_steps(SxLaneStepper *self)
{
    const double period = self->flow->period, longest = SX_GENTLE_STEP * period;
    SX_EACH_LANE(lane)
    {
        const double step = self->step.at[lane] < longest ? self->step.at[lane] : longest,
                     left = period - self->phase.at[lane];
        const double even = 2 * step > left ? 0.5 * left : step;
        self->step.at[lane] = step >= left ? left : even;
    }
}

static inline void advance_phases(SxLaneStepper *self)
{
    const double period = self->flow->period;
    SX_EACH_LANE(lane)
    {
        const double phase = self->phase.at[lane], stride = self->stride.at[lane];
        self->phase.at[lane] = stride >= period - phase ? 0 : phase + stride;
    }
}

static inline void set_delayed_values(const SxLaneStepper *self, int row)
{
    const SxFlow *flow = self->flow;
    SxBlock *registers = self->field->registers;
    for (int column = flow->dimension; column < flow->columns; column++) {
        const int k = column - flow->dimension;
        const double *values = flow->lags[k] > 0 ? self->delayed[SX_LANE_STAGES * k + row].at
                                                 : registers[sx_model_source(flow->system->model, column)].at;
        SX_EACH_LANE(lane) registers[column].at[lane] = values[lane];
    }
}

/* Forms stage `row + 2` in the field's registers, having saved the slope of the stage before. */
__attribute__((always_inline)) static inline void form_stage(SxLaneStepper *self, const int row)
{
    const int n = self->flow->dimension;
    SxLanes *field = self->field;
    const double direction = self->direction;
    if (self->flow->period > 0)
        set_times(self, sx_lane_nodes[row]);
    /* A rate may be a variable itself, as in x' = y, whose register is about to be overwritten. */
    for (int i = 0; row > 0 && i < n; i++) {
        const double *slope = sx_lanes_output(field, i);
        double *kept = self->stages[SX_LANE_STAGES * i + row - 1].at;
        if (field->tape->outputs[i] < i)
            SX_EACH_LANE(lane) kept[lane] = slope[lane];
    }
    for (int i = 0; i < n; i++) {
        SxBlock *slopes = self->stages + SX_LANE_STAGES * i;
        const double *state = self->state[i].at, *first = self->rates[i].at, *step = self->step.at;
        const double *newest = row > 0 && field->tape->outputs[i] < i ? slopes[row - 1].at : sx_lanes_output(field, i);
        double *to = field->registers[i].at;
        SX_EACH_LANE(lane)
        {
            double sum = direction * tableau[row][0] * first[lane];
            if (row > 0)
                slopes[row - 1].at[lane] = newest[lane];
#pragma GCC unroll 5
            for (int k = 1; k <= row; k++)
                if (tableau[row][k] != 0)
                    sum += direction * tableau[row][k] * slopes[k - 1].at[lane];
            const double value = state[lane] + step[lane] * sum;
            to[lane] = value;
            if (row == LATE_ROW)
                slopes[5].at[lane] = value;
        }
    }
    if (self->delayed)
        set_delayed_values(self, row);
    sx_lanes_run(field);
}

/* x^(-1/10) to within 1%, by reading the bits of a float as its logarithm: good enough to size a step. */
static inline double inverse_tenth_root(double x)
{
    union {
        float number;
        int32_t bits;
    } value = {(float)x};
    value.bits = (int32_t)(1.1F * BITS_OF_ONE - 0.1F * (float)value.bits);
    return (double)value.number;
}

/*
 * The error of a variable, squared and in units of what is allowed. The late stage and the solution share their time,
 * so their differences give the Jacobian's size (Hairer and Wanner), and `stiffness` is positive if that holds the step
 * back.
 */
__attribute__((always_inline)) static inline void judge_variable(SxLaneStepper *self, int i, const bool adds,
                                                                 SxBlock *excess, SxBlock *stiffness)
{
    const SxFlow *flow = self->flow;
    const SxBlock *slopes = self->stages + SX_LANE_STAGES * i;
    const double *first = self->rates[i].at, *last = sx_lanes_output(self->field, i),
                 *next = self->field->registers[i].at, *state = self->state[i].at;
    const double scale = flow->scale[i], weight = 1 / (scale * scale), tolerance = self->tolerance;
    const double population_share =
        flow->singular_when_extinct || flow->period > 0 ? RATIO_SLACK * tolerance : POPULATION_SHARE;
    const double share = flow->axes[i] == SX_AXIS_OPEN ? 0 : population_share,
                 slack = flow->axes[i] == SX_AXIS_OPEN
                             ? (double)INFINITY
                             : scale * (flow->axes[i] == SX_AXIS_CANCELS ? CANCELLING_SLACK : POPULATION_SLACK);
    SX_EACH_LANE(lane)
    {
        const double step = self->step.at[lane];
        /* The last slope has no weight, but spoils the step if it is undefined. */
        const double error = step * (0 * last[lane] + error_weights[0] * first[lane] +
                                     error_weights[2] * slopes[1].at[lane] + error_weights[3] * slopes[2].at[lane] +
                                     error_weights[4] * slopes[3].at[lane] + error_weights[5] * slopes[4].at[lane]);
        const double size = fabs(state[lane]), usual = tolerance * (scale + size), strict = share * size + slack;
        const double ratio = error / (usual < strict ? usual : strict);
        const double slope_gap = step * (last[lane] - slopes[LATE_ROW].at[lane]),
                     state_gap = next[lane] - slopes[5].at[lane];
        excess->at[lane] = (adds ? excess->at[lane] : 0) + ratio * ratio;
        stiffness->at[lane] = (adds ? stiffness->at[lane] : 0) +
                              weight * (slope_gap * slope_gap - SQUARED_STABLE_REACH * state_gap * state_gap);
    }
}

static inline void judge_steps(SxLaneStepper *self)
{
    SxBlock excess, stiffness;
    judge_variable(self, 0, false, &excess, &stiffness);
    for (int i = 1; i < self->flow->dimension; i++)
        judge_variable(self, i, true, &excess, &stiffness);
    SX_EACH_LANE(lane)
    {
        const double step = self->step.at[lane], squared = excess.at[lane];
        const double capped = squared < GREATEST_SQUARED_ERROR ? squared : GREATEST_SQUARED_ERROR; /* NaN too */
        const double bounded = capped > LEAST_SQUARED_ERROR ? capped : LEAST_SQUARED_ERROR;
        const double stride = squared <= 1 ? step : 0;
        const double strain = self->strain.at[lane] + (stiffness.at[lane] > 0 ? 1 : -1);
        self->stride.at[lane] = stride;
        self->time.at[lane] += stride;
        self->attempts.at[lane] += 1;
        self->strain.at[lane] = strain > 0 ? strain : 0;
        self->step.at[lane] = step * SAFETY * inverse_tenth_root(bounded);
    }
}

static inline void move_on(SxLaneStepper *self)
{
    const SxFlow *flow = self->flow;
    SxBlock *state = self->state_before, *rates = self->rates_before;
    self->state_before = self->state;
    self->rates_before = self->rates;
    self->state = state;
    self->rates = rates;
    for (int i = 0; i < flow->dimension; i++) {
        const double *next = self->field->registers[i].at, *last = sx_lanes_output(self->field, i);
        const double *old_state = self->state_before[i].at, *old_rates = self->rates_before[i].at;
        const double floor = flow->axes[i] == SX_AXIS_OPEN ? 0 : POPULATION_FLOOR * flow->scale[i];
        SX_EACH_LANE(lane)
        {
            const double x = next[lane], slope = last[lane], old_x = old_state[lane], old_slope = old_rates[lane];
            const double lift = fabs(x) < floor ? POPULATION_LIFT : 1;
            const bool is_taken = self->stride.at[lane] > 0;
            state[i].at[lane] = is_taken ? lift * x : old_x;
            rates[i].at[lane] = is_taken ? lift * slope : old_slope;
        }
    }
    for (int i = flow->dimension; i < sx_flow_state_columns(flow); i++) {
        const double *next = self->field->registers[i].at, *old = self->state_before[i].at;
        SX_EACH_LANE(lane)
        {
            const double x = next[lane], old_x = old[lane];
            state[i].at[lane] = self->stride.at[lane] > 0 ? x : old_x;
        }
    }
}

void SX_KERNEL(sx_lane_stepper_kernel)(SxLaneStepper *self)
{
    if (self->flow->period > 0)
        limit_steps(self);
    form_stage(self, 0);
    form_stage(self, 1);
    form_stage(self, 2);
    form_stage(self, 3);
    form_stage(self, 4);
    form_stage(self, 5);
    judge_steps(self);
    if (self->flow->period > 0)
        advance_phases(self);
    move_on(self);
}
