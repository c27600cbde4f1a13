#include "dynamics/stepping/lane-stepper-private.h"

enum { STAGES = 6 };

#define FIRST_STEP 0.1     /* time scales */
#define PARKING_PLACE 0.61 /* of the way across the region, where no model is likely to be singular */

/* Regions: where ratios matter, a lane with two populations below this is left to a stepper. */
#define DEEP 1e-40

SxLaneStepper *sx_lane_stepper_new(const SxFlow *flow, double tolerance, SxSimd simd)
{
    static SxLaneStepperKernel *const kernels[SX_SIMD_COUNT] = SX_KERNEL_TABLE(sx_lane_stepper_kernel);
    const size_t n = (size_t)flow->dimension;
    SxLaneStepper *self = g_aligned_alloc0(1, sizeof *self + (4 + STAGES) * n * sizeof(SxBlock), _Alignof(SxBlock));
    self->state = (SxBlock *)(self + 1);
    self->rates = self->state + n;
    self->state_before = self->rates + n;
    self->rates_before = self->state_before + n;
    self->stages = self->rates_before + n;
    self->flow = flow;
    self->field =
        sx_lanes_new(sx_flow_has_guards(flow) ? flow->switches->rates : flow->system->field, flow->parameters, simd);
    if (sx_flow_has_guards(flow))
        self->guards = sx_lane_guards_new(flow, simd);
    self->kernel = kernels[simd];
    self->tolerance = tolerance;
    self->direction = 1;
    for (int lane = 0; lane < SX_LANES; lane++)
        sx_lane_stepper_park(self, lane);
    return self;
}

void sx_lane_stepper_free(SxLaneStepper *self)
{
    g_clear_pointer(&self->guards, sx_lane_guards_free);
    g_aligned_free(self->field);
    g_aligned_free(self);
}

void sx_lane_stepper_start(SxLaneStepper *self, int lane, const double *state)
{
    for (int i = 0; i < self->flow->dimension; i++)
        self->state[i].at[lane] = state[i];
    self->phase.at[lane] = self->time.at[lane] = self->attempts.at[lane] = self->strain.at[lane] = 0;
    self->step.at[lane] = FIRST_STEP * self->flow->time_scale;
    self->fresh = true;
    if (self->guards)
        sx_lane_guards_start(self->guards, self, lane);
}

/* The kernel would lift each such population by itself, which spoils their ratios. */
static void stall_deep_lanes(SxLaneStepper *self)
{
    const SxFlow *flow = self->flow;
    SxBlock deep = {{0}};
    for (int i = 0; i < flow->dimension; i++) {
        const double *state = self->state[i].at, height = flow->axes[i] == SX_AXIS_OPEN ? 0 : DEEP * flow->scale[i];
        SX_EACH_LANE(lane) deep.at[lane] += (fabs(state[lane]) < height) & (state[lane] != 0) ? 1 : 0;
    }
    SX_EACH_LANE(lane) self->step.at[lane] = deep.at[lane] > 1 ? 0 : self->step.at[lane];
}

/* Both ends of the last step move alike, so that it stays whole. */
static void wrap_angles(SxLaneStepper *self)
{
    for (int i = 0; i < self->flow->dimension; i++) {
        const double turn = self->flow->turns[i], low = self->flow->system->model->variables[i].range.low;
        for (int lane = 0; lane < SX_LANES && turn > 0; lane++) {
            const double shift = turn * floor((self->state[i].at[lane] - low) / turn);
            self->state[i].at[lane] -= shift;
            self->state_before[i].at[lane] -= shift;
        }
    }
}

void sx_lane_stepper_step(SxLaneStepper *self)
{
    self->kernel(self);
    if (self->flow->has_angles && !self->guards && self->flow->period == 0)
        wrap_angles(self);
    if (self->guards)
        sx_lane_guards_check(self->guards, self);
    if (self->flow->singular_when_extinct)
        stall_deep_lanes(self);
}

/* At an ordinary point, so that vector functions stay on their fast paths. */
void sx_lane_stepper_park(SxLaneStepper *self, int lane)
{
    for (int i = 0; i < self->flow->dimension; i++)
        self->state[i].at[lane] = self->flow->region.of[i].low + PARKING_PLACE * self->flow->scale[i];
    self->step.at[lane] = 0;
}

void sx_lane_stepper_read(const SxLaneStepper *self, int lane, double *state)
{
    for (int i = 0; i < self->flow->dimension; i++)
        state[i] = self->state[i].at[lane];
}
