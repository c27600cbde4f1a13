#include "analysis/cycles/shooting.h"

#include "numerics/matrix.h"

/* A cycle that needs more rounds of correction, or more that close it no better, is not listed. */
enum { NEWTON_ROUNDS = 16, MOST_SETBACKS = 2 };

/*
 * Shooting has converged when the orbit misses its start by less than CLOSED regions, or that share of its length. One
 * shorter than LEAST_LENGTH is an equilibrium, so so small a cycle is missed.
 */
#define CLOSED 1e-8
#define LEAST_LENGTH 1e-6

/* A correction that changes the period by more than this share is heading for something else, and is given up. */
#define MOST_PERIOD_CHANGE 0.3

/* A population that a correction cuts to below this share is dead on the cycle. One in a deep trough may be too. */
#define DYING_SHARE 0.01

/* The multipliers' error is taken as this many times that of the one which should be 1. */
#define ERROR_MARGIN 10

/* The smallest multiplier comes from the determinant if the others are this many times their error. */
#define WELL_KNOWN 1e3

/*
 * A cycle whose exponent is below WEAK is corrected once more. At a double cycle the exponent then halves, so if it
 * changes by this share, it is only the error of the place, and the cycle is undecided and known to DOUBLE_ERROR.
 */
#define WEAK 1e-2
#define UNSETTLED 0.2
#define DOUBLE_ERROR 1e-3

/* A cycle that is back within this share of its size after a fraction of its period is tried with that period. */
#define LAPPING 1e-2

/*
 * No shot closes from the jump of a relaxation oscillation, where the least error in time is a large one in place. A
 * start that needs over STEPS_IN_JUMP for the first share of the period is moved on by the second, which is likely to
 * be slow.
 */
enum { STEPS_IN_JUMP = 20, LEAVING_STEPS = 5000 };
#define SHARE_OF_JUMP 1e-4
#define BEYOND_JUMP 0.19

typedef struct {
    const SxFlow *flow;
    SxStepper *stepper;
    double point[SX_MAX_VARIABLES], period;
    SxAdvance advance;
    double *matrix;
} Shot;

static bool fire(Shot *self)
{
    return self->flow->kind->advance(self->stepper, self->point, self->period, &self->advance);
}

static void leave_jump(Shot *self)
{
    sx_stepper_start(self->stepper, self->point, 1);
    if (sx_stepper_run(self->stepper, SHARE_OF_JUMP * self->period, &(int){STEPS_IN_JUMP}) != SX_STOP_BUDGET)
        return;
    if (sx_stepper_run(self->stepper, BEYOND_JUMP * self->period, &(int){sx_flow_budget(self->flow, LEAVING_STEPS)}) ==
        SX_STOP_TIME)
        sx_copy(self->point, sx_stepper_now(self->stepper)->state, self->flow->dimension);
}

static bool has_closed(const Shot *self)
{
    const SxFlow *flow = self->flow;
    double length = 0;
    for (int i = 0; i < flow->dimension; i++)
        length = fmax(length, fabs(self->advance.end.rates[i]) * self->period / flow->scale[i]);
    return sx_flow_distance(flow, self->point, self->advance.end.state) < CLOSED * fmin(length, 1) &&
           length > LEAST_LENGTH;
}

/* The unknowns are the point, kept in the plane across the flow, and the period. */
static bool improve(Shot *self)
{
    const SxFlow *flow = self->flow;
    const int n = flow->dimension, size = n + 1;
    double change[SX_MAX_VARIABLES + 1];
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++)
            self->matrix[i * size + j] = self->advance.jacobian[i * n + j] - (i == j);
        self->matrix[i * size + n] = self->matrix[n * size + i] =
            self->advance.end.rates[i] * self->period / flow->scale[i];
        change[i] = sx_flow_difference(flow, i, self->point[i], self->advance.end.state[i]) / flow->scale[i];
    }
    self->matrix[n * size + n] = change[n] = 0;
    if (!sx_matrix_solve(size, self->matrix, change) || fabs(change[n]) > MOST_PERIOD_CHANGE)
        return false;
    for (int i = 0; i < n; i++) {
        const double old = self->point[i], moved = old + change[i] * flow->scale[i];
        const bool dies = flow->axes[i] != SX_AXIS_OPEN && (old == 0 || moved / old < DYING_SHARE);
        self->point[i] = dies ? 0 : moved;
    }
    self->period *= 1 + change[n];
    return true;
}

/*
 * The map across the flow, by eliminating the variable that moves fastest. Among neutral cycles a second multiplier of
 * 1 would otherwise lose half its digits to the first. Returns how far the flow's own direction is from being kept.
 */
static double reduce(const Shot *self, double *across)
{
    const SxFlow *flow = self->flow;
    const int n = flow->dimension;
    const double *map = self->advance.jacobian;
    double heading[SX_MAX_VARIABLES] = {0}, image = 0;
    int pivot = 0;
    for (int i = 0; i < n; i++) {
        heading[i] = self->advance.end.rates[i] / flow->scale[i];
        if (fabs(heading[i]) > fabs(heading[pivot]))
            pivot = i;
    }
    for (int j = 0; j < n; j++)
        image += map[pivot * n + j] * heading[j];
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            if (i != pivot && j != pivot)
                *across++ = map[i * n + j] - heading[i] / heading[pivot] * map[pivot * n + j];
    return fabs(image / heading[pivot] - 1);
}

static void set_multipliers(SxCycle *cycle, const Shot *shot)
{
    const int count = cycle->dimension - 1;
    double complex *values = cycle->multipliers;
    const double defect = reduce(shot, shot->matrix);
    if (!sx_matrix_eigen(count, shot->matrix, values, NULL))
        return;
    sx_sort_by_modulus(values, count);
    cycle->multiplier_count = count;
    cycle->multiplier_error = fmax(shot->advance.error, fmin(ERROR_MARGIN * defect, 1)) * fmax(1, cabs(values[0]));
    double complex others = 1;
    for (int k = 0; k < count; k++) {
        if (cabs(values[k]) < cycle->multiplier_error)
            values[k] = 0;
        if (k + 1 < count)
            others *= values[k];
    }
    if (!isnan(shot->advance.volume) &&
        (count == 1 || cabs(values[count - 2]) > WELL_KNOWN * cycle->multiplier_error) &&
        fabs(cimag(values[count - 1])) < cycle->multiplier_error)
        values[count - 1] = exp(shot->advance.volume) / creal(others);
    cycle->stability = sx_stability_of_exponent(
        log(cabs(values[0])),
        fmax(SX_NEUTRAL_EXPONENT, ERROR_MARGIN * cycle->multiplier_error / fmax(1, cabs(values[0]))));
    if (cycle->stability == SX_NEUTRAL && cycle->multiplier_error > WEAK / ERROR_MARGIN)
        cycle->stability = SX_UNDECIDED;
}

static SxCycle *measure(const Shot *self, const SxView *view)
{
    SxCycle *cycle = sx_cycle_measure(self->flow, view, self->point, self->period, 1);
    if (cycle && cycle->dimension == 1) /* there is no direction across it */
        cycle->stability = SX_STABLE;
    else if (cycle && !sx_flow_is_planar(self->flow))
        set_multipliers(cycle, self);
    return cycle;
}

static void check_weak_cycle(SxCycle *cycle, Shot *shot, const SxView *view)
{
    const double exponent = log(cabs(cycle->multipliers[0]));
    if ((cycle->stability != SX_STABLE && cycle->stability != SX_UNSTABLE) || !(fabs(exponent) < WEAK))
        return;
    g_autoptr(SxCycle) again = improve(shot) && fire(shot) ? measure(shot, view) : NULL;
    if (again && fabs(log(cabs(again->multipliers[0])) / exponent - 1) < UNSETTLED)
        return;
    cycle->stability = SX_UNDECIDED;
    cycle->error = DOUBLE_ERROR;
    cycle->multiplier_error = fabs(exponent);
}

SxCycle *sx_cycle_correct(const SxFlow *flow, const SxView *view, const double *point, double period)
{
    const int n = flow->dimension;
    g_autoptr(SxStepper) stepper = sx_cycle_stepper_new(flow, point);
    g_autofree double *map = g_new0(double, (size_t)(n * n)), *matrix = g_new0(double, (size_t)((n + 1) * (n + 1)));
    Shot shot = {.flow = flow, .stepper = stepper, .period = period, .advance.jacobian = map, .matrix = matrix};
    sx_copy(shot.point, point, n);
    leave_jump(&shot);
    double least_miss = INFINITY;
    for (int round = 0, setbacks = 0;; round++) {
        if (!fire(&shot))
            return NULL;
        if (has_closed(&shot))
            break;
        const double miss = sx_flow_distance(flow, shot.point, shot.advance.end.state);
        setbacks += miss >= least_miss;
        least_miss = fmin(least_miss, miss);
        if (round == NEWTON_ROUNDS || setbacks > MOST_SETBACKS || !improve(&shot))
            return NULL;
    }
    g_autoptr(SxCycle) cycle = measure(&shot, view);
    if (!cycle)
        return NULL;
    const int laps = sx_cycle_count_laps(cycle, flow, LAPPING);
    g_autoptr(SxCycle) shorter = laps > 1 ? sx_cycle_correct(flow, view, shot.point, shot.period / laps) : NULL;
    if (shorter &&
        sx_flow_distance(flow, sx_path_state(shorter->path, 0), sx_path_state(cycle->path, 0)) < DOUBLE_ERROR * LAPPING)
        return g_steal_pointer(&shorter);
    check_weak_cycle(cycle, &shot, view);
    return g_steal_pointer(&cycle);
}
