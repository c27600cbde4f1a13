#include "dynamics/stepping/history.h"
#include "dynamics/stepping/lane-stepper-private.h"

/*
 * A step longer than a delay looks into itself, so it is repeated on its own result until that changes by less than
 * the allowed error. That pays only for a step of more than WORTH_OVERLAP delays. One that will not settle is halved.
 */
enum { OVERLAP_ROUNDS = 5, WORTH_OVERLAP = 3 };

/*
 * The future reads a step through Hermite's cubic, which errs by h⁴ x⁗ / 384, and may do so by this many tolerances.
 * The fourth derivative is taken from the change of the third since the last step, so the first step is not tested.
 */
enum { CUBIC_SLACK = 10, CUBIC_DIVISOR = 384 };
#define CUBIC_SAFETY 0.85
#define LEAST_FACTOR 0.2

/* Below this share of the allowed error, the cubic leaves the length of the next step alone. */
#define HARMLESS_CUBIC 0.2

typedef struct {
    SxHistory *history; /* from the start to the present, and in a repeated step to its last result */
    guint next_breakpoint;
    int rounds; /* that the present step has been repeated */
    double last_stride;
} Lane;

struct SxLanePasts {
    GArray *breakpoints;
    double shortest_lag;
    Lane lanes[SX_LANES];
    double *starts, *thirds, *results; /* a row for each lane: its constant history, the last step's third derivative,
                                          and the end of a repeated step */
};

SxLanePasts *sx_lane_pasts_new(const SxFlow *flow)
{
    const size_t size = SX_LANES * (size_t)flow->dimension;
    SxLanePasts *self = g_new0(SxLanePasts, 1);
    self->breakpoints = sx_breakpoints_new(flow->lags, flow->columns - flow->dimension);
    self->shortest_lag = g_array_index(self->breakpoints, double, 1);
    g_array_append_vals(self->breakpoints, &(double){INFINITY}, 1);
    for (int lane = 0; lane < SX_LANES; lane++)
        self->lanes[lane].history = sx_history_new(flow->dimension);
    self->starts = g_new0(double, 3 * size);
    self->thirds = self->starts + size;
    self->results = self->thirds + size;
    return self;
}

void sx_lane_pasts_free(SxLanePasts *self)
{
    for (int lane = 0; lane < SX_LANES; lane++)
        sx_history_free(self->lanes[lane].history);
    g_array_unref(self->breakpoints);
    g_free(self->starts);
    g_free(self);
}

void sx_lane_pasts_start(SxLanePasts *self, SxLaneStepper *lanes, int lane)
{
    const SxFlow *flow = lanes->flow;
    sx_history_clear(self->lanes[lane].history);
    self->lanes[lane] = (Lane){self->lanes[lane].history, .next_breakpoint = 1};
    sx_lane_stepper_read(lanes, lane, self->starts + lane * flow->dimension);
    for (int column = flow->dimension; column < flow->columns; column++)
        lanes->state[column].at[lane] = lanes->state[sx_model_source(flow->system->model, column)].at[lane];
}

static void remember(const SxLanePasts *self, const SxLaneStepper *lanes, int lane)
{
    double state[SX_MAX_VARIABLES], rates[SX_MAX_VARIABLES];
    for (int i = 0; i < lanes->flow->dimension; i++) {
        state[i] = lanes->state[i].at[lane];
        rates[i] = lanes->rates[i].at[lane];
    }
    sx_history_push(self->lanes[lane].history, lanes->time.at[lane], state, rates);
}

static double limit_step(const SxLanePasts *self, Lane *lane, double time, double step)
{
    const double *breakpoints = &g_array_index(self->breakpoints, double, 0);
    while (breakpoints[lane->next_breakpoint] <= time * (1 + SX_BREAKPOINT_SLACK))
        lane->next_breakpoint++;
    step = MIN(step, breakpoints[lane->next_breakpoint] - time);
    return step < WORTH_OVERLAP * self->shortest_lag ? MIN(step, self->shortest_lag) : step;
}

void sx_lane_pasts_read(SxLanePasts *self, SxLaneStepper *lanes)
{
    const SxFlow *flow = lanes->flow;
    const int n = flow->dimension;
    for (int lane = 0; lane < SX_LANES; lane++) {
        if (!(lanes->step.at[lane] > 0))
            continue;
        if (lanes->attempts.at[lane] == 0)
            remember(self, lanes, lane);
        const double time = lanes->time.at[lane],
                     step = limit_step(self, &self->lanes[lane], time, lanes->step.at[lane]);
        lanes->step.at[lane] = step;
        for (int k = 0; k < flow->columns - n; k++) {
            const int variable = flow->system->model->delays[k].variable;
            const double then = time - flow->lags[k];
            double values[SX_LANE_STAGES];
            /* No step passes a first echo, so it reads either the constant history or the computed one. */
            if (then + step / 2 < 0 || flow->lags[k] == 0)
                sx_fill(values, self->starts[lane * n + variable], SX_LANE_STAGES);
            else
                sx_history_values(self->lanes[lane].history, variable, then, step, sx_lane_nodes, SX_LANE_STAGES,
                                  values);
            for (int row = 0; row < SX_LANE_STAGES; row++)
                lanes->delayed[SX_LANE_STAGES * k + row].at[lane] = values[row];
        }
    }
}

static double allowed_error(const SxLaneStepper *lanes, int lane, int i)
{
    return lanes->tolerance * (lanes->flow->scale[i] + fabs(lanes->state[i].at[lane]));
}

/* Returns whether the step stands. */
static bool settle_overlap(SxLanePasts *self, SxLaneStepper *lanes, int lane)
{
    Lane *own = &self->lanes[lane];
    double *result = self->results + lane * lanes->flow->dimension;
    bool is_settled = own->rounds > 0;
    for (int i = 0; i < lanes->flow->dimension; i++) {
        is_settled &= fabs(lanes->state[i].at[lane] - result[i]) < allowed_error(lanes, lane, i);
        result[i] = lanes->state[i].at[lane];
    }
    if (is_settled) {
        /* A longer step would need more rounds. */
        if (own->rounds > OVERLAP_ROUNDS / 2)
            lanes->step.at[lane] = MIN(lanes->step.at[lane], lanes->stride.at[lane]);
        own->rounds = 0;
        return true;
    }
    own->rounds = (own->rounds + 1) % OVERLAP_ROUNDS;
    if (own->rounds > 0)
        remember(self, lanes, lane);
    sx_lane_stepper_take_back(lanes, lane, lanes->stride.at[lane] / (own->rounds > 0 ? 1 : 2));
    return false;
}

/* Likewise. */
static bool check_cubic(SxLanePasts *self, SxLaneStepper *lanes, int lane)
{
    const int n = lanes->flow->dimension;
    const double stride = lanes->stride.at[lane], last_stride = self->lanes[lane].last_stride, per_stride = 1 / stride;
    double *last_thirds = self->thirds + lane * n, thirds[SX_MAX_VARIABLES], worst = 0;
    for (int i = 0; i < n; i++) {
        const double mean_rate = (lanes->state[i].at[lane] - lanes->state_before[i].at[lane]) * per_stride;
        thirds[i] =
            6 * (lanes->rates[i].at[lane] + lanes->rates_before[i].at[lane] - 2 * mean_rate) * per_stride * per_stride;
        const double change = fabs(thirds[i] - last_thirds[i]) / allowed_error(lanes, lane, i);
        worst = MAX(worst, change);
    }
    const double squared = stride * stride,
                 ratio = last_stride > 0
                             ? 2 * worst * squared * squared / ((stride + last_stride) * CUBIC_DIVISOR * CUBIC_SLACK)
                             : 0;
    const double fitting = ratio > HARMLESS_CUBIC ? stride * CUBIC_SAFETY / sqrt(sqrt(ratio)) : (double)INFINITY;
    if (ratio > 1) {
        sx_lane_stepper_take_back(lanes, lane, MAX(fitting, LEAST_FACTOR * stride));
        return false;
    }
    lanes->step.at[lane] = MIN(lanes->step.at[lane], fitting);
    self->lanes[lane].last_stride = stride;
    sx_copy(last_thirds, thirds, n);
    return true;
}

void sx_lane_pasts_check(SxLanePasts *self, SxLaneStepper *lanes)
{
    for (int lane = 0; lane < SX_LANES; lane++) {
        Lane *own = &self->lanes[lane];
        if (own->rounds > 0)
            sx_history_pop(own->history);
        if (lanes->stride.at[lane] <= self->shortest_lag)
            own->rounds = 0;
        else if (!settle_overlap(self, lanes, lane))
            continue;
        if (lanes->stride.at[lane] == 0 || !check_cubic(self, lanes, lane))
            continue;
        remember(self, lanes, lane);
        sx_history_forget_before(own->history, lanes->time.at[lane] - lanes->flow->memory);
    }
}
