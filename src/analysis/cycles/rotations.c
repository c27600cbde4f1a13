#include "analysis/cycles/rotations.h"

#include "numerics/find-zero.h"

#include <math.h>

/* An orbit is given up after so many steps, or once its angle has turned back so often. */
enum { SAMPLES = 32, STEP_BUDGET = 600, MOST_REVERSALS = 3 };

#define TOLERANCE 1e-10

/* Regions: a smaller change over a turn is noise, as among neutral rotations; and a rotation closes to the second. */
#define LEAST_DRIFT 1e-8
#define CLOSED 1e-7

/* Regions: an orbit that gets so far away does not come round. */
#define FAR 100

/* The edge of the starts that come round is bisected so often. A rotation nearer to it than that is missed. */
enum { EDGE_BISECTIONS = 12 };

/* The line of starts is this share of a turn into the angle's range, off the round values where equilibria lie. */
#define ODD_PHASE 0.43

typedef struct {
    const SxFlow *flow;
    SxStepper *stepper;
    int angle, direction;
    double start[SX_MAX_VARIABLES], period;
} Turn;

static double turns_left(const SxSample *sample, const void *data)
{
    const Turn *self = data;
    return self->flow->turns[self->angle] - fabs(sample->state[self->angle] - self->start[self->angle]);
}

/* How far the other variable has moved after a whole turn, in regions; NaN if the orbit makes none. */
static double drift_from(double height, void *data)
{
    Turn *self = data;
    const int other = 1 - self->angle;
    self->start[other] = height;
    sx_stepper_start(self->stepper, self->start, self->direction);
    for (int steps = 0, reversals = 0; steps < STEP_BUDGET && reversals < MOST_REVERSALS; steps++) {
        if (sx_stepper_step(self->stepper, SX_FOREVER * self->flow->time_scale) != SX_STOP_NONE)
            break;
        const SxSample *now = sx_stepper_now(self->stepper);
        if (sx_flow_outside(self->flow, now->state) > FAR)
            break;
        reversals += now->rates[self->angle] * sx_stepper_before(self->stepper)->rates[self->angle] < 0;
        if (turns_left(now, self) <= 0) {
            SxSample end;
            sx_stepper_locate(self->stepper, turns_left, self, &end);
            self->period = end.time;
            return (end.state[other] - height) / self->flow->scale[other];
        }
    }
    return NAN;
}

static void add_rotation(SxCycleScan *scan, Turn *self, const SxView *view, double height)
{
    SxCycle *cycle = fabs(drift_from(height, self)) < CLOSED
                         ? sx_cycle_measure(self->flow, view, self->start, self->period, self->direction)
                         : NULL;
    if (cycle && cycle->stability != SX_NEUTRAL)
        sx_cycle_scan_add(scan, cycle);
    else if (cycle)
        sx_cycle_free(cycle);
}

/* Where only one end comes round, moves the other towards it until the two drifts differ in sign, if they ever do. */
static SxBracket close_in(Turn *self, SxBracket bracket)
{
    if (isnan(bracket.at_a))
        bracket = (SxBracket){bracket.b, bracket.a, bracket.at_b, bracket.at_a};
    for (int round = 0; round < EDGE_BISECTIONS && !isnan(bracket.at_a) && isnan(bracket.at_b); round++) {
        const double middle = 0.5 * (bracket.a + bracket.b), drift = drift_from(middle, self);
        if (drift * bracket.at_a > 0)
            bracket = (SxBracket){middle, bracket.b, drift, bracket.at_b};
        else
            bracket = (SxBracket){bracket.a, middle, bracket.at_a, drift};
    }
    return bracket;
}

static void scan_one_way(SxCycleScan *scan, Turn *self, const SxView *view)
{
    const SxRange range = self->flow->region.of[1 - self->angle];
    SxBracket last = {NAN, NAN, NAN, NAN};
    for (int k = 0; k <= SAMPLES && !sx_flow_cancelled(self->flow); k++) {
        const double height = sx_range_at(range, (k + ODD_PHASE) / (SAMPLES + 2 * ODD_PHASE));
        last = (SxBracket){last.b, height, last.at_b, drift_from(height, self)};
        const SxBracket bracket = k > 0 ? close_in(self, last) : last;
        const bool attracts = (bracket.b - bracket.a) * bracket.at_a > 0;
        if (attracts && bracket.at_a * bracket.at_b < 0 && fmax(fabs(bracket.at_a), fabs(bracket.at_b)) > LEAST_DRIFT)
            add_rotation(scan, self, view, sx_find_zero(drift_from, self, bracket, TOLERANCE * sx_range_span(range)));
    }
}

void sx_rotations_find(SxCycleScan *scan, const SxFlow *flow, const SxView *view)
{
    if (!flow->has_angles)
        return;
    g_autoptr(SxStepper) stepper = sx_stepper_new(flow, TOLERANCE);
    Turn self = {flow, stepper, flow->turns[0] > 0 ? 0 : 1, 1};
    self.start[self.angle] = sx_range_at(flow->system->model->variables[self.angle].range, ODD_PHASE);
    if (flow->axes[1 - self.angle] != SX_AXIS_OPEN)
        add_rotation(scan, &self, view, 0);
    for (; self.direction >= -1; self.direction -= 2)
        scan_one_way(scan, &self, view);
}
