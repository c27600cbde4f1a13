#include "dynamics/stepping/lane-stepper-private.h"

#define FIRST_STEP 0.1     /* time scales */
#define PARKING_PLACE 0.61 /* of the way across the region, where no model is likely to be singular */

/* Regions: where ratios matter, a lane with two populations below this is left to a stepper. */
#define DEEP 1e-40

SxLaneStepper *sx_lane_stepper_new(const SxFlow *flow, double tolerance, SxSimd simd)
{
    static SxLaneStepperKernel *const kernels[SX_SIMD_COUNT] = SX_KERNEL_TABLE(sx_lane_stepper_kernel);
    const size_t n = (size_t)flow->dimension, columns = (size_t)sx_flow_state_columns(flow);
    SxLaneStepper *self =
        g_aligned_alloc0(1, sizeof *self + (4 + SX_LANE_STAGES) * columns * sizeof(SxBlock), _Alignof(SxBlock));
    self->state = (SxBlock *)(self + 1);
    self->rates = self->state + columns;
    self->state_before = self->rates + n;
    self->rates_before = self->state_before + columns;
    self->stages = self->rates_before + n;
    self->flow = flow;
    self->field = sx_lanes_new(sx_flow_has_guards(flow) ? flow->switches->rates : flow->rates, flow->parameters, simd);
    if (sx_flow_has_guards(flow))
        self->guards = sx_lane_guards_new(flow, simd);
    if (columns > n) {
        self->delayed = self->stages + SX_LANE_STAGES * n;
        self->pasts = sx_lane_pasts_new(flow);
    }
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
    g_clear_pointer(&self->pasts, sx_lane_pasts_free);
    g_aligned_free(self->field);
    g_aligned_free(self);
}

bool sx_lane_stepper_can_follow(const SxFlow *flow)
{
    return sx_flow_can(flow, SX_ABILITY_LANES) ||
           (flow->memory > 0 && sx_flow_can(flow, SX_ABILITY_FIELD) && !sx_flow_has_guards(flow) && !flow->has_angles);
}

/* Of a lane whose state is set. */
static void begin(SxLaneStepper *self, int lane)
{
    self->phase.at[lane] = self->time.at[lane] = self->attempts.at[lane] = self->strain.at[lane] = 0;
    self->step.at[lane] = FIRST_STEP * self->flow->time_scale;
    if (self->guards)
        sx_lane_guards_start(self->guards, self, lane);
    if (self->pasts)
        sx_lane_pasts_start(self->pasts, self, lane);
}

void sx_lane_stepper_start(SxLaneStepper *self, int lane, const double *state)
{
    for (int i = 0; i < self->flow->dimension; i++)
        self->state[i].at[lane] = state[i];
    self->fresh = true;
    begin(self, lane);
}

void sx_lane_stepper_find_rates(SxLaneStepper *self, const SxBlock *states, SxBlock *rates)
{
    const SxFlow *flow = self->flow;
    for (int i = 0; i < sx_flow_state_columns(flow); i++)
        self->field->registers[i] = states[sx_model_source(flow->system->model, i)];
    sx_lanes_run(self->field);
    for (int i = 0; i < flow->dimension; i++)
        sx_copy(rates[i].at, sx_lanes_output(self->field, i), SX_LANES);
}

void sx_lane_stepper_start_from(SxLaneStepper *self, int lane, const SxBlock *states, const SxBlock *rates, int index)
{
    for (int i = 0; i < self->flow->dimension; i++) {
        self->state[i].at[lane] = states[i].at[index];
        self->rates[i].at[lane] = rates[i].at[index];
    }
    begin(self, lane);
}

static void find_fresh_rates(SxLaneStepper *self)
{
    const SxFlow *flow = self->flow;
    if (flow->period > 0)
        sx_fill(self->field->registers[flow->dimension].at, flow->origin, SX_LANES);
    sx_lane_stepper_find_rates(self, self->state, self->stages);
    for (int lane = 0; lane < SX_LANES; lane++)
        for (int i = 0; i < flow->dimension && self->attempts.at[lane] == 0; i++)
            self->rates[i].at[lane] = self->stages[i].at[lane];
    self->fresh = false;
}

void sx_lane_stepper_take_back(SxLaneStepper *self, int lane, double step)
{
    for (int i = 0; i < sx_flow_state_columns(self->flow); i++)
        self->state[i].at[lane] = self->state_before[i].at[lane];
    for (int i = 0; i < self->flow->dimension; i++)
        self->rates[i].at[lane] = self->rates_before[i].at[lane];
    self->time.at[lane] -= self->stride.at[lane];
    self->stride.at[lane] = 0;
    self->step.at[lane] = step;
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
    if (self->fresh)
        find_fresh_rates(self);
    if (self->pasts)
        sx_lane_pasts_read(self->pasts, self);
    self->kernel(self);
    if (self->pasts)
        sx_lane_pasts_check(self->pasts, self);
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
