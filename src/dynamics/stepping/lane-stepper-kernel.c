/* One Dormand-Prince step in every lane; compiled once for each instruction set. */
#include "dynamics/stepping/lane-stepper.h"
#include "dynamics/switches/forcing.h"

/* Dormand and Prince (1980). Row s gives stage s + 2; the last row is the solution, whose slope starts the next step.
 */
static const double tableau[6][6] = {
    {1.0 / 5},
    {3.0 / 40, 9.0 / 40},
    {44.0 / 45, -56.0 / 15, 32.0 / 9},
    {19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729},
    {9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656},
    {35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84},
};
static const double nodes[6] = {1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9, 1, 1};
static const double error_weights[7] = {71.0 / 57600,      0,          -71.0 / 16695, 71.0 / 1920,
                                        -17253.0 / 339200, 22.0 / 525, -1.0 / 40};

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

/* Forms stage `row + 2` in the field's registers, having saved the slope of the stage before. */
__attribute__((always_inline)) static inline void form_stage(SxLaneStepper *self, const int row)
{
    const int n = self->flow->dimension;
    SxLanes *field = self->field;
    const double direction = self->direction;
    if (self->flow->period > 0)
        set_times(self, nodes[row]);
    for (int i = 0; row > 0 && i < n; i++) {
        const double *slope = sx_lanes_output(field, i);
        double *kept = self->stages[6 * i + row - 1].at;
        SX_EACH_LANE(lane) kept[lane] = slope[lane];
    }
    for (int i = 0; i < n; i++) {
        const SxBlock *slopes = self->stages + 6 * i;
        const double *state = self->state[i].at, *first = self->rates[i].at, *step = self->step.at;
        double *to = field->registers[i].at, *sixth = self->stages[6 * i + 5].at;
        SX_EACH_LANE(lane)
        {
            double sum = tableau[row][0] * first[lane];
#pragma GCC unroll 5
            for (int k = 1; k <= row; k++)
                if (tableau[row][k] != 0)
                    sum += tableau[row][k] * slopes[k - 1].at[lane];
            to[lane] = state[lane] + direction * step[lane] * sum;
            if (row == 4)
                sixth[lane] = to[lane];
        }
    }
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

void SX_KERNEL(sx_lane_stepper_kernel)(SxLaneStepper *self)
{
    const SxFlow *flow = self->flow;
    const int n = flow->dimension;
    SxLanes *field = self->field;
    if (flow->period > 0)
        limit_steps(self);
    if (self->fresh) {
        if (flow->period > 0)
            set_times(self, 0);
        for (int i = 0; i < n; i++)
            SX_EACH_LANE(lane) field->registers[i].at[lane] = self->state[i].at[lane];
        sx_lanes_run(field);
        for (int i = 0; i < n; i++) {
            const double *slope = sx_lanes_output(field, i);
            double *rates = self->rates[i].at;
            const double *attempts = self->attempts.at;
            SX_EACH_LANE(lane)
            {
                const double known = rates[lane], found = slope[lane];
                rates[lane] = attempts[lane] == 0 ? found : known;
            }
        }
        self->fresh = false;
    }
    form_stage(self, 0);
    form_stage(self, 1);
    form_stage(self, 2);
    form_stage(self, 3);
    form_stage(self, 4);
    form_stage(self, 5);

    /* The last two stages share their time, so their differences give the Jacobian's size (Hairer and Wanner). */
    SxBlock excess = {{0}}, slope_change = {{0}}, state_change = {{0}};
    const double population_share =
        flow->singular_when_extinct || flow->period > 0 ? RATIO_SLACK * self->tolerance : POPULATION_SHARE;
    for (int i = 0; i < n; i++) {
        const SxBlock *slopes = self->stages + 6 * i;
        const double *first = self->rates[i].at, *last = sx_lanes_output(field, i), *next = field->registers[i].at,
                     *state = self->state[i].at;
        const double scale = flow->scale[i], weight = 1 / (scale * scale), tolerance = self->tolerance;
        const double share = flow->axes[i] == SX_AXIS_OPEN ? 0 : population_share,
                     slack = flow->axes[i] == SX_AXIS_OPEN
                                 ? (double)INFINITY
                                 : scale * (flow->axes[i] == SX_AXIS_CANCELS ? CANCELLING_SLACK : POPULATION_SLACK);
        SX_EACH_LANE(lane)
        {
            const double error =
                self->step.at[lane] * (error_weights[0] * first[lane] + error_weights[2] * slopes[1].at[lane] +
                                       error_weights[3] * slopes[2].at[lane] + error_weights[4] * slopes[3].at[lane] +
                                       error_weights[5] * slopes[4].at[lane] + error_weights[6] * last[lane]);
            const double size = fabs(state[lane]), usual = tolerance * (scale + size), strict = share * size + slack;
            const double ratio = error / (usual < strict ? usual : strict);
            const double slope_gap = last[lane] - slopes[4].at[lane], state_gap = next[lane] - slopes[5].at[lane];
            excess.at[lane] += ratio * ratio;
            slope_change.at[lane] += weight * slope_gap * slope_gap;
            state_change.at[lane] += weight * state_gap * state_gap;
        }
    }
    SX_EACH_LANE(lane)
    {
        const double step = self->step.at[lane], squared = excess.at[lane];
        const double capped = squared < GREATEST_SQUARED_ERROR ? squared : GREATEST_SQUARED_ERROR; /* NaN too */
        const double bounded = capped > LEAST_SQUARED_ERROR ? capped : LEAST_SQUARED_ERROR;
        const double stride = squared <= 1 ? step : 0;
        const double strain =
            self->strain.at[lane] +
            (step * step * slope_change.at[lane] > SQUARED_STABLE_REACH * state_change.at[lane] ? 1 : -1);
        self->stride.at[lane] = stride;
        self->time.at[lane] += stride;
        self->attempts.at[lane] += 1;
        self->strain.at[lane] = strain > 0 ? strain : 0;
        self->step.at[lane] = step * SAFETY * inverse_tenth_root(bounded);
    }

    if (flow->period > 0)
        advance_phases(self);

    SxBlock *state = self->state_before, *rates = self->rates_before;
    self->state_before = self->state;
    self->rates_before = self->rates;
    self->state = state;
    self->rates = rates;
    for (int i = 0; i < n; i++) {
        const double *next = field->registers[i].at, *last = sx_lanes_output(field, i);
        const double *old_state = self->state_before[i].at, *old_rates = self->rates_before[i].at;
        const double floor = flow->axes[i] == SX_AXIS_OPEN ? 0 : POPULATION_FLOOR * flow->scale[i];
        SX_EACH_LANE(lane)
        {
            const double x = next[lane], slope = last[lane], old_x = old_state[lane], old_slope = old_rates[lane];
            const double lift = fabs(x) < floor ? POPULATION_LIFT : 1;
            state[i].at[lane] = self->stride.at[lane] > 0 ? lift * x : old_x;
            rates[i].at[lane] = self->stride.at[lane] > 0 ? lift * slope : old_slope;
        }
    }
}
