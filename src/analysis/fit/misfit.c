#include "analysis/fit/misfit.h"

#include "base/shared.h"
#include "dynamics/stepping/stepper.h"
#include "expression/scalar.h"

/*
 * An orbit that needs more steps counts as lost. Tolerances below FINE get more, so that one which a rough look could
 * follow is not lost to a close one.
 */
enum { STEP_BUDGET = 3000, STEPS_PER_ROW = 60, FINE_FACTOR = 10 };
#define FINE 1e-8

#define MISFIT_TOLERANCE 1e-10

static void clear_observations(gpointer data)
{
    SxObservations *self = data;
    for (int c = 0; c < self->columns; c++)
        sx_tape_free(self->observed[c].tape);
    g_free(self->times);
    g_free(self->values);
}

SxObservations *sx_observations_new(int rows, int columns)
{
    SxObservations *self = sx_shared_new(sizeof *self, clear_observations);
    *self = (SxObservations){rows, columns, .times = g_new0(double, (size_t)rows),
                             .values = g_new0(double, (size_t)rows *(size_t)columns)};
    return self;
}

void sx_observations_finish(SxObservations *self)
{
    for (int c = 0; c < self->columns; c++) {
        SxRange *extent = &self->observed[c].extent;
        *extent = (SxRange){INFINITY, -INFINITY, false};
        for (int r = 0; r < self->rows; r++) {
            *extent = (SxRange){fmin(extent->low, sx_observation(self, r, c)),
                                fmax(extent->high, sx_observation(self, r, c)), false};
            self->count += !isnan(sx_observation(self, r, c));
        }
    }
}

double sx_observed_variable(const SxObservations *self, int row, int variable)
{
    for (int c = 0; c < self->columns; c++)
        if (self->observed[c].variable == variable && !isnan(sx_observation(self, row, c)))
            return sx_observation(self, row, c);
    return NAN;
}

int sx_predict(const SxObservations *self, const SxFlow *flow, const double *start, int first, int end,
               double tolerance, double *predicted)
{
    if (!sx_all_finite(start, flow->dimension))
        return first;
    g_autoptr(SxStepper) stepper = sx_stepper_new(flow, tolerance);
    g_autoptr(GPtrArray) helpers = g_ptr_array_new_with_free_func(g_free);
    for (int c = 0; c < self->columns; c++)
        g_ptr_array_add(helpers, self->observed[c].variable < 0 ? sx_flow_scalar(flow, self->observed[c].tape) : NULL);
    sx_stepper_start(stepper, start, 1);

    int budget = (STEP_BUDGET + STEPS_PER_ROW * (end - first)) * (tolerance < FINE ? FINE_FACTOR : 1), row = first;
    for (; row < end; row++) {
        const double time = self->times[row] - self->times[first];
        SxStopReason reason = time > sx_stepper_now(stepper)->time ? SX_STOP_NONE : SX_STOP_TIME;
        while (reason == SX_STOP_NONE)
            reason = budget-- > 0 ? sx_stepper_step(stepper, time) : SX_STOP_BUDGET;
        if (reason != SX_STOP_TIME)
            break;
        double *values = predicted + (size_t)row * (size_t)self->columns;
        for (int c = 0; c < self->columns; c++)
            if (helpers->pdata[c])
                sx_scalar_run(helpers->pdata[c], time, sx_stepper_now(stepper)->state, &values[c]);
            else
                values[c] = sx_stepper_now(stepper)->state[self->observed[c].variable];
    }
    return row;
}

double sx_misfit(const SxObservations *self, const SxFlow *flow, const double *start, bool logarithmic)
{
    const size_t size = (size_t)self->rows * (size_t)self->columns;
    g_autofree double *predicted = g_new(double, size);
    if (sx_predict(self, flow, start, 0, self->rows, MISFIT_TOLERANCE, predicted) < self->rows)
        return NAN;
    double sum = 0;
    for (size_t k = 0; k < size; k++) {
        const double residual = logarithmic ? log(predicted[k]) - log(self->values[k]) : predicted[k] - self->values[k];
        sum += isnan(self->values[k]) ? 0 : residual * residual;
    }
    return isfinite(sum) ? sum : (double)NAN;
}
