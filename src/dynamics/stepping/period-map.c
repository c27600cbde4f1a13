#include "dynamics/stepping/period-map.h"

#include "numerics/vector.h"

/* An orbit that needs more steps for one period is given up. */
enum { STEPS_IN_PERIOD = 20000 };

SxStopReason sx_period_map_apply(const SxFlow *flow, SxStepper *stepper, double *state, int laps, int direction)
{
    for (int lap = 0; lap < laps; lap++) {
        int budget = STEPS_IN_PERIOD;
        sx_stepper_start(stepper, state, direction);
        const SxStopReason reason = sx_stepper_run(stepper, flow->period, &budget);
        if (reason != SX_STOP_TIME)
            return reason;
        sx_copy(state, sx_stepper_now(stepper)->state, flow->dimension);
        sx_flow_wrap(flow, state);
    }
    return SX_STOP_NONE;
}
