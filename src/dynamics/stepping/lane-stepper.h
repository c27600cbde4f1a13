/*
 * The lane integrator: a block of orbits of a steady, gently forced or delayed flow, stepped together by Cash and
 * Karp's 5(4) pair with a step size for each. A lane's numbers do not depend on which lane it is or on what the others
 * hold.
 */
#pragma once

#include "dynamics/flow.h"
#include "expression/lanes.h"

#include <stdint.h>

/* A bit for each lane. */
typedef uint64_t SxLaneSet;

typedef struct SxLaneGuards SxLaneGuards;
typedef struct SxLanePasts SxLanePasts;
typedef struct SxLaneStepper SxLaneStepper;
typedef void SxLaneStepperKernel(SxLaneStepper *self);
SxLaneStepperKernel sx_lane_stepper_kernel_baseline, sx_lane_stepper_kernel_avx2, sx_lane_stepper_kernel_avx512;

struct SxLaneStepper {
    SxBlock time, step;
    SxBlock stride;   /* the length of the step just taken; 0 if it was rejected */
    SxBlock attempts; /* since the lane was started */
    SxBlock strain;   /* how many more steps have been held back by stability than by accuracy */
    SxBlock phase;    /* with a period: the time since its last end, on which steps land */
    SxBlock *state, *rates, *state_before,
        *rates_before; /* a block for each variable, and for each delayed value of a state */
    SxBlock *stages;   /* for each variable, five slopes and the late stage */
    SxBlock *delayed;  /* for each delay, its value at each stage; NULL without delays, like `pasts` */
    SxLanePasts *pasts;
    const SxFlow *flow;
    SxLanes *field;
    SxLaneGuards *guards; /* NULL unless the rates jump */
    SxLaneStepperKernel *kernel;
    double tolerance;
    double direction; /* of time; 1 at first */
    bool fresh;       /* some lane has a new start, whose rates are not known yet */
};

SxLaneStepper *sx_lane_stepper_new(const SxFlow *flow, double tolerance, SxSimd simd);
void sx_lane_stepper_free(SxLaneStepper *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxLaneStepper, sx_lane_stepper_free)

/* Whether it can follow a flow that has no period map. */
bool sx_lane_stepper_can_follow(const SxFlow *flow);

/* With delays, the history is constant. */
void sx_lane_stepper_start(SxLaneStepper *self, int lane, const double *state);

/*
 * New starts cost the next step one more evaluation of the field in every lane. A steady flow is spared that if the
 * rates of a whole block of starts are found in advance.
 */
void sx_lane_stepper_find_rates(SxLaneStepper *self, const SxBlock *states, SxBlock *rates);
void sx_lane_stepper_start_from(SxLaneStepper *self, int lane, const SxBlock *states, const SxBlock *rates, int index);

/* Lets a lane idle where it costs nothing. */
void sx_lane_stepper_park(SxLaneStepper *self, int lane);

void sx_lane_stepper_read(const SxLaneStepper *self, int lane, double *state);

/* Attempts one step in every lane. One that only a stepper can follow further is left with a step of zero. */
void sx_lane_stepper_step(SxLaneStepper *self);
