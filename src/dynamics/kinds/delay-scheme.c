#include "dynamics/kinds/delay.h"
#include "dynamics/stepping/history.h"
#include "dynamics/stepping/method-choice.h"
#include "numerics/hermite.h"
#include "numerics/matrix.h"

/*
 * A step longer than a delay looks into itself, so it is repeated on its own result until that changes by less than
 * a share of the allowed error. If it will not settle, it is rejected and shortened.
 */
enum { OVERLAP_ROUNDS = 6 };
#define OVERLAP_SETTLED 0.3

/*
 * Relative slack for rounding: a step of just one delay does not overlap, and one that begins at a delay reads the
 * computed past. Delays that differ by less count as one.
 */
#define OVERLAP_SLACK 1e-9
#define FIRST_ECHO_SLACK 1e-11

/* Where in a step the slope of Hermite's cubic errs most, and the share of that defect that counts as its error. */
#define WORST_SLOPE_AT 0.2113
#define SHARE_OF_DEFECT 0.03

/*
 * A guard sees a delayed value only through its cubic over a step. So that step spans no more than so many points of
 * the past, or this share of the delay while that reaches into a history's formula, whose briefer pulses may be missed.
 */
enum { POINTS_UNDER_GUARD = 3 };
#define SHARE_UNDER_GUARD (1.0 / 64)

/* Jumps in a history's formula beyond so many are left to the control of the error. */
enum { MOST_EARLY_JUMPS = 1000 };

typedef struct {
    SxMethodChoice *methods;
    SxHistory *history; /* of the inner coordinates */
    SxScalar *prehistory;
    GArray *breakpoints;
    guint next_breakpoint;
    double step_start; /* which tells on which side of a breakpoint the step under way is */
    double shortest_lag;

    GArray *echoes;       /* the times to come, latest first, at which a delay brings back a switch */
    SxClock *early_clock; /* of the formulas for the past; may be NULL */
    GArray *early_jumps;  /* the times of its ticks */
    bool has_delayed_guard;
} Past;

static double breakpoint_at(const Past *self, guint index)
{
    return index < self->breakpoints->len ? g_array_index(self->breakpoints, double, index) : (double)INFINITY;
}

/* Both methods are of the fifth order: the cubics of a history could not keep up with the long steps of the
 * eighth. */
static void *new_state(const SxFlow *flow, double tolerance)
{
    Past *self = g_new0(Past, 1);
    self->methods = sx_method_choice_new(&sx_cash_karp, &sx_radau, flow->dimension);
    self->history = sx_history_new(flow->dimension);
    self->prehistory = sx_flow_scalar(flow, flow->system->history);
    self->breakpoints = sx_breakpoints_new(flow->lags, flow->columns - flow->dimension);
    self->shortest_lag = breakpoint_at(self, 1);
    self->echoes = g_array_new(FALSE, FALSE, sizeof(double));
    self->early_jumps = g_array_new(FALSE, FALSE, sizeof(double));
    if (flow->system->history_ticks)
        self->early_clock = sx_clock_new(flow, flow->system->history_ticks);
    for (int k = 0; flow->switches && k < flow->switches->guard_count; k++)
        self->has_delayed_guard |= flow->switches->guards[k].delayed;
    return self;
}

static void free_state(void *state)
{
    Past *self = state;
    sx_method_choice_free(self->methods);
    sx_history_free(self->history);
    g_free(self->prehistory);
    g_array_unref(self->breakpoints);
    g_array_unref(self->echoes);
    g_array_unref(self->early_jumps);
    g_clear_pointer(&self->early_clock, sx_clock_free);
    g_free(self);
}

static double next_echo(const Past *self)
{
    return self->echoes->len ? g_array_index(self->echoes, double, self->echoes->len - 1) : (double)INFINITY;
}

static void add_echo(const Past *self, double time)
{
    guint place = 0;
    while (place < self->echoes->len && g_array_index(self->echoes, double, place) > time)
        place++;
    g_array_insert_val(self->echoes, place, time);
}

/* After one delay and after two. Later ones are smooth enough for the control of the error. */
static void add_echoes(const SxStepper *stepper, double time)
{
    const SxFlow *flow = stepper->flow;
    for (int k = 0; k < flow->columns - flow->dimension; k++)
        for (int times = 1; times <= 2; times++)
            if (flow->lags[k] > 0 && time + times * flow->lags[k] > 0)
                add_echo(stepper->scheme_state, time + times * flow->lags[k]);
}

static void find_early_jumps(const SxStepper *stepper)
{
    const Past *self = stepper->scheme_state;
    double time = -stepper->flow->memory;
    while (self->early_jumps->len < MOST_EARLY_JUMPS) {
        sx_clock_set(self->early_clock, time, 1, stepper->start);
        time = sx_clock_next_tick(self->early_clock, 0);
        if (isinf(time))
            return;
        g_array_append_val(self->early_jumps, time);
        add_echoes(stepper, time);
    }
}

static void restart(SxStepper *stepper)
{
    Past *self = stepper->scheme_state;
    sx_history_clear(self->history);
    self->next_breakpoint = 0;
    self->step_start = 0;
    sx_method_choice_restart(self->methods, stepper);
    g_array_set_size(self->echoes, 0);
    g_array_set_size(self->early_jumps, 0);
    if (self->early_clock && !stepper->holds_history)
        find_early_jumps(stepper);
}

/* Keeps a time in the past on the side of each jump on which the step under way reads it, whatever the rounding. */
static double between_early_jumps(const Past *self, double time, double lag)
{
    const double first = self->step_start - lag + FIRST_ECHO_SLACK * lag;
    for (guint k = 0; k < self->early_jumps->len; k++) {
        const double jump = g_array_index(self->early_jumps, double, k);
        time = jump <= first ? MAX(time, jump) : MIN(time, jump - FIRST_ECHO_SLACK * lag);
    }
    return time;
}

static double value_before_start(const SxStepper *stepper, int variable, double time)
{
    const Past *self = stepper->scheme_state;
    if (stepper->holds_history)
        return stepper->start[variable];
    double values[SX_MAX_VARIABLES];
    sx_scalar_run(self->prehistory, MIN(time, 0), stepper->start, values);
    return values[variable];
}

/* A value from before the start, or with a delay of zero, gets a rate of zero. */
static void fill_columns(const SxStepper *stepper, double time, double *state, double *rates)
{
    const Past *self = stepper->scheme_state;
    const SxFlow *flow = stepper->flow;
    for (int column = flow->dimension; column < flow->columns; column++) {
        const int variable = sx_model_source(flow->system->model, column);
        const double lag = flow->lags[column - flow->dimension];
        double value = 0, rate = 0;
        if (lag == 0) {
            value = state ? state[variable] : 0;
        } else if (self->step_start < lag * (1 - FIRST_ECHO_SLACK)) {
            value = value_before_start(stepper, variable, between_early_jumps(self, time - lag, lag));
        } else {
            const double inner = sx_history_value(self->history, time - lag, variable, &rate);
            value = sx_stepper_from_inner(stepper, variable, inner);
            if (stepper->logarithmic[variable])
                rate *= value;
        }
        if (state)
            state[column] = value;
        if (rates)
            rates[column] = rate;
    }
}

static void remember(const Past *self, const SxStepPoint *point)
{
    sx_history_push(self->history, point->sample.time, point->inner, point->slope);
}

static double limit_for_guards(const SxStepper *stepper)
{
    const Past *self = stepper->scheme_state;
    const SxFlow *flow = stepper->flow;
    double limit = INFINITY;
    for (int k = 0; k < flow->columns - flow->dimension; k++) {
        const double lag = flow->lags[k];
        const SxVariable *source = &flow->system->model->variables[flow->system->model->delays[k].variable];
        if (self->step_start >= lag * (1 - FIRST_ECHO_SLACK))
            limit =
                fmin(limit, lag + sx_history_time_after(self->history, self->step_start - lag + FIRST_ECHO_SLACK * lag,
                                                        POINTS_UNDER_GUARD));
        else if (source->history != SX_NO_NODE && !stepper->holds_history)
            limit = fmin(limit, self->step_start + SHARE_UNDER_GUARD * lag);
    }
    return limit > self->step_start ? limit : (double)INFINITY;
}

/* At a breakpoint or a switch the slope may jump, so the point is remembered again with the slope after it. */
static double begin_step(SxStepper *stepper)
{
    Past *self = stepper->scheme_state;
    self->step_start = stepper->now->sample.time;
    const double reached = self->step_start * (1 + SX_BREAKPOINT_SLACK);
    const bool may_jump =
        stepper->landing.on_switch || MIN(breakpoint_at(self, self->next_breakpoint), next_echo(self)) <= reached;
    if (may_jump) {
        if (stepper->landing.on_switch && stepper->landing.idle == 0)
            add_echoes(stepper, self->step_start);
        while (breakpoint_at(self, self->next_breakpoint) <= reached)
            self->next_breakpoint++;
        while (next_echo(self) <= reached)
            g_array_set_size(self->echoes, self->echoes->len - 1);
        sx_stepper_renew(stepper);
        remember(self, stepper->now);
    }
    sx_history_forget_before(self->history, self->step_start - stepper->flow->memory);
    const double limit = MIN(breakpoint_at(self, self->next_breakpoint), next_echo(self));
    return self->has_delayed_guard ? fmin(limit, limit_for_guards(stepper)) : limit;
}

static bool settle_overlap(SxStepper *stepper, double length, double *errors)
{
    const Past *self = stepper->scheme_state;
    for (int round = 0; round < OVERLAP_ROUNDS; round++) {
        double change[SX_MAX_VARIABLES];
        sx_copy(change, stepper->next->inner, stepper->dimension);
        remember(self, stepper->next);
        const bool defined = sx_stepper_attempt(stepper, stepper->method, stepper->now, length, stepper->next, errors);
        sx_history_pop(self->history);
        if (!defined)
            return false;
        for (int i = 0; i < stepper->dimension; i++)
            change[i] -= stepper->next->inner[i];
        if (sx_stepper_error_ratio(stepper, change) < OVERLAP_SETTLED)
            return true;
    }
    return false;
}

/* Solves (1 - c h J) x = defect in its place. In a stiff variable, a defect is a far smaller error times the rate of
 * decay. */
static void damp_defect(const double *jacobian, int n, double length, double *defect)
{
    g_autofree double *matrix = g_new(double, (size_t)(n * n));
    for (int k = 0; k < n * n; k++)
        matrix[k] = (k % (n + 1) == 0 ? 1 : 0) - SHARE_OF_DEFECT * length * jacobian[k];
    double damped[SX_MAX_VARIABLES];
    sx_copy(damped, defect, n);
    if (sx_matrix_solve(n, matrix, damped))
        sx_copy(defect, damped, n);
}

/*
 * The future will read this step through its cubic, which may be worse than the step's end. How far the cubic fails to
 * solve the equations bounds that.
 */
static double error_ratio_of_cubic(SxStepper *stepper, double length)
{
    const Past *self = stepper->scheme_state;
    const SxStepPoint *a = stepper->now, *b = stepper->next;
    double inner[SX_MAX_VARIABLES] = {0}, state[SX_MAX_VARIABLES], slope[SX_MAX_VARIABLES];
    for (int i = 0; i < stepper->dimension; i++)
        inner[i] = sx_hermite(a->inner[i], b->inner[i], length * a->slope[i], length * b->slope[i], WORST_SLOPE_AT);
    remember(self, b);
    const bool defined = sx_stepper_evaluate(stepper, a->sample.time + WORST_SLOPE_AT * length, inner, state, slope);
    sx_history_pop(self->history);
    if (!defined)
        return INFINITY;

    double errors[SX_MAX_VARIABLES];
    for (int i = 0; i < stepper->dimension; i++) {
        const double own_slope =
            sx_hermite_slope(a->inner[i], b->inner[i], length * a->slope[i], length * b->slope[i], WORST_SLOPE_AT);
        errors[i] = SHARE_OF_DEFECT * (length * slope[i] - own_slope);
    }
    const double *jacobian = sx_method_choice_stiff_jacobian(self->methods, stepper);
    if (jacobian)
        damp_defect(jacobian, stepper->dimension, length, errors);
    return sx_stepper_error_ratio(stepper, errors);
}

static double try_step(SxStepper *stepper, double length)
{
    const Past *self = stepper->scheme_state;
    double errors[SX_MAX_VARIABLES];
    if (!sx_stepper_attempt(stepper, stepper->method, stepper->now, length, stepper->next, errors))
        return INFINITY;
    if (length > self->shortest_lag * (1 + OVERLAP_SLACK) && !settle_overlap(stepper, length, errors))
        return INFINITY;
    const double of_cubic = error_ratio_of_cubic(stepper, length);
    return fmax(sx_stepper_error_ratio(stepper, errors), of_cubic);
}

static void accept_step(SxStepper *stepper)
{
    const Past *self = stepper->scheme_state;
    remember(self, stepper->now);
    sx_method_choice_review(self->methods, stepper);
}

static void forget_step(SxStepper *stepper)
{
    const Past *self = stepper->scheme_state;
    sx_history_pop(self->history);
}

typedef struct {
    const SxStepper *stepper;
    const double *centre;
    double share;
} Stretch;

static void stretch_point(double *values, double *slopes, const void *data)
{
    const Stretch *stretch = data;
    for (int i = 0; i < stretch->stepper->dimension; i++)
        sx_stepper_stretch_inner(stretch->stepper, i, stretch->centre[i], stretch->share, &values[i], &slopes[i]);
}

static void stretch_past(SxStepper *stepper, const double *centre, double share)
{
    const Past *self = stepper->scheme_state;
    sx_history_change_all(self->history, stretch_point, &(Stretch){stepper, centre, share});
}

const SxScheme sx_delay_scheme = {
    .new_state = new_state,
    .free_state = free_state,
    .restart = restart,
    .begin_step = begin_step,
    .try_step = try_step,
    .accept_step = accept_step,
    .forget_step = forget_step,
    .stretch_past = stretch_past,
    .fill_columns = fill_columns,
};
