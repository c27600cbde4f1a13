/* A variable whose axis is invariant is integrated as its logarithm. */
#include "dynamics/limit.h"
#include "dynamics/stepping/stepper-private.h"

#include <float.h>
#include <gsl/gsl_errno.h>

/*
 * The equations see no population below e^-230 of its start, so that products of a few do not underflow. Its
 * logarithm goes on falling.
 */
#define DEEPEST_LOG (-230)

/*
 * Where ratios matter, populations half that depth below the region are lifted together, and only the gaps between them
 * are cut: to their share of the other half, but no less than this. A ratio beyond that is seen as less extreme than it
 * is.
 */
#define LEAST_GAP 40

/* A smaller start is integrated as it is, since its logarithm would lead into underflow. It may then change sign. */
#define SMALLEST_POPULATION 1e-200

/*
 * Below this share of its peak, a rate that vanishes by cancellation has lost half its digits, and x'/x is taken at
 * this height instead. That is wrong only if x'/x still changes further down.
 */
#define CANCELLATION_FLOOR 1e-8

/* Below e^-30 of its start, a population's effect on itself is rounding, which would pass for stiffness. */
#define LOST_LOG (-30)

/* The difference that gives the Jacobian across switches, as a share of a variable or of its peak. */
#define STATE_NUDGE 1e-7

/* The difference that gives the derivative by time, as shares of the step and of the time. */
#define TIME_NUDGE_OF_STEP 1e-7
#define TIME_NUDGE_OF_TIME 1e-12

/* Returns the inner coordinate of the start. */
static double choose_coordinate(SxStepper *self, int i, double start)
{
    const SxAxisKind axis = self->flow->axes[i];
    self->extinct[i] = axis != SX_AXIS_OPEN && start == 0;
    self->logarithmic[i] = axis != SX_AXIS_OPEN && fabs(start) > SMALLEST_POPULATION;
    self->start[i] = start;
    if (self->logarithmic[i] && self->flow->singular_when_extinct)
        self->start_level[i] = log(fabs(start) / self->flow->scale[i]);
    self->peak[i] = axis == SX_AXIS_CANCELS ? fmax(fabs(start), self->flow->scale[i]) : fabs(start);
    return self->logarithmic[i] ? 0 : start;
}

void sx_stepper_choose_coordinates(SxStepper *self, const double *start, double *inner)
{
    for (int i = 0; i < self->dimension; i++)
        inner[i] = choose_coordinate(self, i, start[i]);
}

/* A population in a trough keeps its true depth, of which the equations see only a part. */
void sx_stepper_set_variable(SxStepper *self, int variable, double value)
{
    const double ratio = value / self->now->sample.state[variable];
    double *inner = &self->now->inner[variable];
    if (self->flow->axes[variable] == SX_AXIS_OPEN)
        *inner = value;
    else if (self->logarithmic[variable] && ratio > 0 && isfinite(ratio))
        *inner += log(ratio);
    else
        *inner = choose_coordinate(self, variable, value);
}

double sx_stepper_from_inner(const SxStepper *self, int variable, double inner)
{
    return self->logarithmic[variable] ? self->start[variable] * exp(MAX(inner, DEEPEST_LOG)) : inner;
}

static bool is_lifted(const SxStepper *self, const double *inner, int i)
{
    return self->flow->singular_when_extinct && self->logarithmic[i] &&
           self->start_level[i] + inner[i] < 0.5 * DEEPEST_LOG;
}

static void keep_ratios(const SxStepper *self, const double *inner, double *state)
{
    int deep[SX_MAX_VARIABLES], count = 0;
    double level[SX_MAX_VARIABLES];
    for (int i = 0; i < self->dimension; i++) {
        if (!is_lifted(self, inner, i))
            continue;
        level[i] = self->start_level[i] + inner[i];
        int place = count++;
        for (; place > 0 && level[deep[place - 1]] < level[i]; place--)
            deep[place] = deep[place - 1];
        deep[place] = i;
    }
    double last = 0.5 * DEEPEST_LOG, seen = last;
    for (int k = 0; k < count; k++) {
        const int i = deep[k];
        seen -= fmin(last - level[i], fmax(-0.5 * DEEPEST_LOG / count, LEAST_GAP));
        last = level[i];
        state[i] = copysign(self->flow->scale[i] * exp(fmax(seen, 2 * DEEPEST_LOG)), self->start[i]);
    }
}

void sx_stepper_to_state(const SxStepper *self, double time, const double *inner, double *state)
{
    for (int i = 0; i < self->dimension; i++)
        state[i] = sx_stepper_from_inner(self, i, inner[i]);
    if (self->flow->singular_when_extinct)
        keep_ratios(self, inner, state);
    if (self->flow->columns > self->dimension)
        self->scheme->fill_columns(self, time, state, NULL);
}

/* A branch that is held beyond its edge may be undefined there, and then the formula as it is written stands in. */
static void run_rates(SxStepper *self, double time, const double *state, double *rates)
{
    SxBranches *branches = self->landing.branches;
    if (!branches) {
        sx_scalar_run(self->rates, self->direction * time, state, rates);
        return;
    }
    if (self->landing.at_rest) {
        sx_fill(rates, 0, self->dimension);
        return;
    }
    double past_rates[SX_MAX_VARIABLES];
    if (self->flow->columns > self->dimension && sx_branches_sliding(branches))
        self->scheme->fill_columns(self, time, NULL, past_rates);
    sx_branches_rates(branches, (SxMoment){time, state, past_rates}, rates);
    if (!sx_all_finite(rates, self->dimension))
        sx_scalar_run(self->rates, self->direction * time, state, rates);
}

/* x'/x where x is so small that x' is lost to cancellation: it is taken a little further from the axis. */
static double rate_near_axis(SxStepper *self, double time, double *state, int i)
{
    double rates[SX_MAX_VARIABLES];
    const double kept = state[i], lifted = copysign(CANCELLATION_FLOOR * self->peak[i], kept);
    state[i] = lifted;
    run_rates(self, time, state, rates);
    state[i] = kept;
    return rates[i] / lifted;
}

/* Turns the rates into the slopes of the inner coordinates. */
static inline bool to_slopes(SxStepper *self, double time, double *state, double *slope)
{
    for (int i = 0; i < self->dimension; i++) {
        if (self->logarithmic[i] && self->flow->axes[i] == SX_AXIS_CANCELS &&
            fabs(state[i]) < CANCELLATION_FLOOR * self->peak[i])
            slope[i] = rate_near_axis(self, time, state, i);
        else if (self->logarithmic[i])
            slope[i] /= state[i];
        slope[i] *= self->direction;
        if (!isfinite(slope[i])) {
            self->culprit = i;
            return false;
        }
    }
    return true;
}

static bool take_limits(SxStepper *self, double time, double *state, double *slope)
{
    return sx_all_finite(state, self->flow->columns) &&
           sx_run_with_limits(self->flow, self->rates, self->direction * time, state, slope) &&
           to_slopes(self, time, state, slope);
}

bool sx_stepper_evaluate(SxStepper *self, double time, const double *inner, double *state, double *slope)
{
    sx_stepper_to_state(self, time, inner, state);
    run_rates(self, time, state, slope);
    if (!to_slopes(self, time, state, slope) && !take_limits(self, time, state, slope))
        return false;
    if (self->on_edge)
        for (int i = 0; i < self->dimension; i++)
            if (slope[i] * self->pinned[i] > 0 && fabs(slope[i]) < fabs(self->pinned[i]))
                slope[i] = 0;
    return true;
}

void sx_stepper_restore_depths(const SxStepper *self, const double *inner, double *state)
{
    for (int i = 0; i < self->dimension; i++)
        if ((self->logarithmic[i] && inner[i] < DEEPEST_LOG) || is_lifted(self, inner, i))
            state[i] = copysign(MAX(fabs(self->start[i]) * exp(inner[i]), DBL_MIN), self->start[i]);
}

bool sx_stepper_complete_point(SxStepper *self, SxStepPoint *point)
{
    SxSample *sample = &point->sample;
    const bool defined = sx_stepper_evaluate(self, sample->time, point->inner, sample->state, point->slope);
    sx_stepper_restore_depths(self, point->inner, sample->state);
    for (int i = 0; i < self->dimension; i++)
        sample->rates[i] = self->logarithmic[i] ? point->slope[i] * sample->state[i] : point->slope[i];
    if (self->flow->columns > self->dimension)
        self->scheme->fill_columns(self, sample->time, NULL, sample->rates);
    return defined;
}

void sx_stepper_move_point(SxStepper *self, SxStepPoint *point, const double *state)
{
    for (int i = 0; i < self->dimension; i++)
        if (state[i] != point->sample.state[i])
            point->inner[i] = self->logarithmic[i] ? log(state[i] / self->start[i]) : state[i];
    sx_stepper_complete_point(self, point);
}

/* A logarithm moves by no more than the share, or a deep trough would move the peak after it by far more. */
void sx_stepper_stretch_inner(const SxStepper *self, int variable, double centre, double share, double *inner,
                              double *slope)
{
    if (!self->logarithmic[variable]) {
        *inner += share * (*inner - centre);
        *slope *= 1 + share;
        return;
    }
    const double offset = tanh(*inner - log(centre / self->start[variable]));
    *inner += share * offset;
    *slope *= 1 + share * (1 - offset * offset);
}

static int gsl_field(double time, const double inner[], double slope[], void *self)
{
    double state[SX_MAX_VARIABLES];
    return sx_stepper_evaluate(self, time, inner, state, slope) ? GSL_SUCCESS : GSL_EDOM;
}

/* From `linear_values`, which hold the Jacobian in the state's own coordinates. */
static double inner_entry(const SxStepper *self, const double *inner, const double *state, const double *slope, int i,
                          int j)
{
    /* Rounding must not stir a population that is exactly zero, nor give a lost one a pull. */
    const bool own_logarithm = i == j && self->logarithmic[i];
    if (self->extinct[i] || self->extinct[j] || (own_logarithm && inner[i] < LOST_LOG))
        return 0;
    const int n = self->dimension;
    const double row_unit = self->logarithmic[i] ? state[i] : 1, column_unit = self->logarithmic[j] ? state[j] : 1;
    double entry = self->direction * self->linear_values[n + i * n + j] * (column_unit / row_unit);
    if (own_logarithm)
        entry -= slope[i];
    return isfinite(entry) ? entry : 0;
}

/* The formulas' own Jacobian knows neither the branches that are held nor sliding, and moves the past with the present.
 */
static void difference_jacobian(SxStepper *self, double time, const double *inner, const double *slope,
                                double *jacobian)
{
    const int n = self->dimension;
    double moved[SX_MAX_VARIABLES], state[SX_MAX_VARIABLES], other[SX_MAX_VARIABLES];
    sx_copy(moved, inner, n);
    for (int j = 0; j < n; j++) {
        const double nudge =
            STATE_NUDGE * (self->logarithmic[j] ? 1 : self->peak[j] + STATE_NUDGE * self->flow->scale[j]);
        moved[j] += nudge;
        const bool known = !self->extinct[j] && sx_stepper_evaluate(self, time, moved, state, other);
        moved[j] = inner[j];
        for (int i = 0; i < n; i++)
            jacobian[i * n + j] = known ? (other[i] - slope[i]) / nudge : 0;
    }
}

static int gsl_jacobian(double time, const double inner[], double *jacobian, double by_time[], void *data)
{
    SxStepper *self = data;
    const int n = self->dimension;
    double state[SX_MAX_VARIABLES], slope[SX_MAX_VARIABLES], later[SX_MAX_VARIABLES];
    if (!sx_stepper_evaluate(self, time, inner, state, slope))
        return GSL_EDOM;
    if (sx_flow_has_guards(self->flow) || self->flow->memory > 0) {
        difference_jacobian(self, time, inner, slope, jacobian);
    } else {
        sx_scalar_run(self->linear, self->direction * time, state, self->linear_values);
        for (int i = 0; i < n; i++)
            for (int j = 0; j < n; j++)
                jacobian[i * n + j] = inner_entry(self, inner, state, slope, i, j);
    }

    const double nudge = TIME_NUDGE_OF_STEP * self->step + TIME_NUDGE_OF_TIME * time;
    const bool moving = !sx_flow_can(self->flow, SX_ABILITY_FIELD | SX_ABILITY_POINT_STATE) &&
                        sx_stepper_evaluate(self, time + nudge, inner, state, later);
    for (int i = 0; i < n; i++)
        by_time[i] = moving ? (later[i] - slope[i]) / nudge : 0;
    return GSL_SUCCESS;
}

gsl_odeiv2_system sx_stepper_equations(SxStepper *self)
{
    return (gsl_odeiv2_system){gsl_field, gsl_jacobian, (size_t)self->dimension, self};
}
