/* The advance of an ordinary flow. Its Jacobian comes from the variational equations, and where those fail, from
 * differences. */
#include "dynamics/kinds/ordinary.h"

#include "dynamics/limit.h"
#include "dynamics/stepping/stepper-private.h"

#include <gsl/gsl_errno.h>

/* For one advance. A cycle that needs more steps for a turn is not corrected. */
enum { STEP_BUDGET = 20000 };

/*
 * The variational equations are solved by an explicit method, to the first tolerance, and the result is trusted to the
 * second. They count as stiff, and are given up, if they need so many times the steps of the orbit alone, and some.
 */
#define TOLERANCE 1e-11
#define TRUSTED 1e-9
enum { STEPS_FOR_EACH = 20, SPARE_STEPS = 2000 };

/* The step of the central differences, in regions, or for a population as a share of itself; and their error. */
#define NUDGE 1e-5
#define TRUSTED_DIFFERENCES 1e-5

/* Where orbits part so fast that the second difference is above this share of the first, the step is shortened. */
#define MOST_BEND 3e-4
enum { MOST_SHORTENINGS = 2, SHORTER = 8 };

/* In regions: the invader that is added to an absent population, too small to affect the others. */
#define INVADER 1e-30

/* Returns how many steps it took, or 0 if the orbit ends. */
static int shoot(SxStepper *stepper, const double *state, double time, SxSample *end)
{
    sx_stepper_start(stepper, state, 1);
    int budget = STEP_BUDGET;
    const SxStopReason reason = sx_stepper_run(stepper, time, &budget);
    *end = *sx_stepper_now(stepper);
    return reason == SX_STOP_TIME ? STEP_BUDGET - budget : 0;
}

/* Sets a column of the Jacobian. Returns the second difference as a share of the first, or NaN if an orbit ends. */
static double find_column(SxStepper *stepper, const double *state, double time, int j, double share, SxAdvance *result)
{
    const SxFlow *flow = stepper->flow;
    const int n = flow->dimension;
    const bool population = flow->axes[j] != SX_AXIS_OPEN, absent = population && state[j] == 0;
    const double nudge = absent ? INVADER * flow->scale[j] : share * (population ? state[j] : flow->scale[j]);
    SxSample ends[2];
    for (int side = 0; side < 2; side++) {
        double nudged[SX_MAX_VARIABLES] = {0};
        sx_copy(nudged, state, n);
        nudged[j] += side ? nudge : -nudge;
        if (!shoot(stepper, nudged, time, &ends[side]))
            return NAN;
    }
    double first = share, second = 0; /* a change smaller than the nudge may be mostly noise */
    for (int i = 0; i < n; i++) {
        const double change = ends[1].state[i] - ends[0].state[i], middle = result->end.state[i];
        const double unit = flow->axes[i] != SX_AXIS_OPEN && middle != 0 ? fabs(middle) : flow->scale[i];
        result->jacobian[i * n + j] = absent && i != j ? 0 : change / (2 * nudge) * flow->scale[j] / flow->scale[i];
        first = fmax(first, fabs(change) / unit);
        second = fmax(second, fabs(ends[1].state[i] + ends[0].state[i] - 2 * middle) / unit);
    }
    return second / first;
}

static bool find_by_differences(SxStepper *stepper, const double *state, double time, SxAdvance *result)
{
    for (int j = 0; j < stepper->dimension; j++) {
        double bend = INFINITY;
        for (int k = 0; k <= MOST_SHORTENINGS && bend > MOST_BEND; k++)
            bend = find_column(stepper, state, time, j, NUDGE * pow(SHORTER, -k), result);
        if (isnan(bend))
            return false;
    }
    result->error = TRUSTED_DIFFERENCES;
    result->volume = NAN;
    return true;
}

/* What a unit of an inner coordinate's deviation is worth. */
static double unit_of(const SxStepper *stepper, const double *state, int variable)
{
    return stepper->logarithmic[variable] ? state[variable] : stepper->flow->scale[variable];
}

/* The unknowns are the inner coordinates, their deviations row by row, and the integral of the divergence. */
static int variational_field(double time, const double unknowns[], double slopes[], void *data)
{
    SxStepper *stepper = data;
    const int n = stepper->dimension;
    double state[SX_MAX_VARIABLES];
    if (!sx_stepper_evaluate(stepper, time, unknowns, state, slopes) ||
        !sx_run_with_limits(stepper->flow, stepper->linear, time, state, stepper->linear_values))
        return GSL_EDOM;
    const double *jacobian = stepper->linear_values + n, *deviations = unknowns + n;
    double *changes = slopes + n;
    sx_fill(changes, 0, n * n + 1);
    for (int i = 0; i < n; i++) {
        changes[n * n] += jacobian[i * n + i];
        for (int j = 0; j < n; j++) {
            double entry = jacobian[i * n + j] * (unit_of(stepper, state, j) / unit_of(stepper, state, i));
            if (i == j && stepper->logarithmic[i])
                entry -= slopes[i];
            if (entry == 0)
                continue;
            for (int k = 0; k < n; k++)
                changes[i * n + k] += entry * deviations[j * n + k];
        }
    }
    return GSL_SUCCESS;
}

static bool solve_variational(SxStepper *stepper, double time, int budget, double *unknowns)
{
    const int n = stepper->dimension, size = n + n * n + 1;
    g_autofree double *units = g_new(double, (size_t)size);
    sx_fill(units, 1, size);
    for (int i = 0; i < n; i++)
        units[i] = stepper->logarithmic[i] ? 1 : stepper->flow->scale[i];
    const gsl_odeiv2_system equations = {variational_field, NULL, (size_t)size, stepper};
    gsl_odeiv2_driver *driver = gsl_odeiv2_driver_alloc_scaled_new(&equations, gsl_odeiv2_step_rk8pd, stepper->step,
                                                                   TOLERANCE, TOLERANCE, 1, 0, units);
    double reached = 0;
    int status = GSL_SUCCESS;
    for (; budget > 0 && reached < time && status == GSL_SUCCESS && !sx_flow_cancelled(stepper->flow); budget--)
        status =
            gsl_odeiv2_evolve_apply(driver->e, driver->c, driver->s, &equations, &reached, time, &driver->h, unknowns);
    gsl_odeiv2_driver_free(driver);
    return reached >= time && sx_all_finite(unknowns, size);
}

static bool find_by_variation(SxStepper *stepper, const double *state, double time, int steps, SxAdvance *result)
{
    const SxFlow *flow = stepper->flow;
    const int n = flow->dimension;
    g_autofree double *unknowns = g_new0(double, (size_t)(n + n * n + 1));
    sx_stepper_start(stepper, state, 1);
    sx_copy(unknowns, stepper->now->inner, n);
    for (int i = 0; i < n; i++)
        unknowns[n + i * n + i] = 1;
    if (!solve_variational(stepper, time, STEPS_FOR_EACH * steps + SPARE_STEPS, unknowns))
        return false;
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            result->jacobian[i * n + j] = unknowns[n + i * n + j] *
                                          (unit_of(stepper, result->end.state, i) / flow->scale[i]) /
                                          (unit_of(stepper, state, j) / flow->scale[j]);
    result->error = TRUSTED;
    result->volume = unknowns[n + n * n];
    return true;
}

/* At a jump the deviations jump too, which the variational equations do not know. */
bool sx_ordinary_advance(SxStepper *stepper, const double *state, double time, SxAdvance *result)
{
    const int steps = shoot(stepper, state, time, &result->end);
    if (steps == 0)
        return false;
    const SxSwitches *switches = stepper->flow->switches;
    const bool jumps = switches && (switches->guard_count > 0 || switches->clock_count > 0 || stepper->landing.forcing);
    return (!jumps && find_by_variation(stepper, state, time, steps, result)) ||
           find_by_differences(stepper, state, time, result);
}
