#include "dynamics/stepping/lane-map.h"

#include "dynamics/stepping/period-map.h"
#include "dynamics/switches/forcing.h"
#include "numerics/vector.h"

#include <math.h>

/* A lane that needs more attempts for a period, or whose step falls to this share of it, is left to a stepper. */
enum { MOST_ATTEMPTS = 3000 };
#define STALLED 1e-10

/* Regions: a lane that stalls so far out has blown up, and needs no stepper to say so. */
#define EXPLODED 1e5

/* A map's value beyond this is too large, as it is for a stepper. */
#define LARGEST_STATE 1e150

struct SxLaneMap {
    const SxFlow *flow;
    int direction;
    SxLanes *map;         /* for a map */
    SxLaneStepper *lanes; /* for a gently forced flow */
    SxStepper *stepper;   /* for any other, and for what those cannot do */
    SxLaneSet busy;
    size_t made; /* attempts, on all lanes and orbits */
    SxStopReason reasons[SX_LANES];
    double attempts[SX_LANES]; /* before the present period */
    double states[];           /* a row for each lane, at its last period's end */
};

SxLaneMap *sx_lane_map_new(const SxFlow *flow, double tolerance, int direction)
{
    SxLaneMap *self = g_malloc0(sizeof *self + SX_LANES * (size_t)flow->dimension * sizeof(double));
    self->flow = flow;
    self->direction = direction;
    self->stepper = sx_stepper_new(flow, tolerance);
    if (!sx_flow_can(flow, SX_ABILITY_CONTINUOUS)) {
        self->map = sx_lanes_new(flow->rates, flow->parameters, sx_simd_best());
    } else if (sx_flow_can(flow, SX_ABILITY_LANES) && sx_forcing_is_gentle(flow)) {
        self->lanes = sx_lane_stepper_new(flow, tolerance, sx_simd_best());
        self->lanes->direction = direction;
    }
    return self;
}

void sx_lane_map_free(SxLaneMap *self)
{
    g_clear_pointer(&self->map, g_aligned_free);
    g_clear_pointer(&self->lanes, sx_lane_stepper_free);
    sx_stepper_free(self->stepper);
    g_free(self);
}

bool sx_lane_map_is_parallel(const SxLaneMap *self)
{
    return self->map || self->lanes;
}

size_t sx_lane_map_attempts(const SxLaneMap *self, size_t stepper_weight)
{
    return self->made + stepper_weight * sx_stepper_attempts(self->stepper);
}

void sx_lane_map_start(SxLaneMap *self, int lane, const double *state)
{
    sx_copy(self->states + lane * self->flow->dimension, state, self->flow->dimension);
    self->busy |= (SxLaneSet)1 << lane;
    self->attempts[lane] = 0;
    if (self->lanes)
        sx_lane_stepper_start(self->lanes, lane, state);
}

void sx_lane_map_park(SxLaneMap *self, int lane)
{
    self->busy &= ~((SxLaneSet)1 << lane);
    if (self->lanes)
        sx_lane_stepper_park(self->lanes, lane);
}

static void step_singly(SxLaneMap *self, int lane)
{
    self->reasons[lane] =
        sx_period_map_apply(self->flow, self->stepper, self->states + lane * self->flow->dimension, 1, self->direction);
}

static void iterate(SxLaneMap *self)
{
    const int n = self->flow->dimension;
    for (int i = 0; i < n; i++)
        for (int lane = 0; lane < SX_LANES; lane++)
            self->map->registers[i].at[lane] = self->states[lane * n + i];
    sx_lanes_run(self->map);
    for (SxLaneSet left = self->busy; left; left &= left - 1) {
        const int lane = __builtin_ctzll(left);
        double *state = self->states + lane * n;
        self->made++;
        bool is_plain = true;
        for (int i = 0; i < n; i++)
            is_plain &= fabs(sx_lanes_output(self->map, i)[lane]) < LARGEST_STATE;
        if (!is_plain) {
            step_singly(self, lane);
            continue;
        }
        for (int i = 0; i < n; i++)
            state[i] = sx_lanes_output(self->map, i)[lane];
        if (self->flow->has_angles)
            sx_flow_wrap(self->flow, state);
        self->reasons[lane] = SX_STOP_NONE;
    }
}

static void finish_lane(SxLaneMap *self, int lane, bool has_landed)
{
    const SxFlow *flow = self->flow;
    double *state = self->states + lane * flow->dimension, reached[SX_MAX_VARIABLES];
    sx_lane_stepper_read(self->lanes, lane, reached);
    self->made += (size_t)(self->lanes->attempts.at[lane] - self->attempts[lane]);
    if (has_landed) {
        sx_flow_wrap(flow, reached);
        sx_copy(state, reached, flow->dimension);
        for (int i = 0; i < flow->dimension; i++)
            self->lanes->state[i].at[lane] = reached[i];
        self->reasons[lane] = SX_STOP_NONE;
        self->attempts[lane] = self->lanes->attempts.at[lane];
    } else if (sx_flow_outside(flow, reached) > EXPLODED) {
        self->reasons[lane] = SX_STOP_BLOW_UP;
    } else {
        step_singly(self, lane);
        sx_lane_map_start(self, lane, state);
    }
}

static SxLaneSet integrate(SxLaneMap *self)
{
    const SxLaneStepper *lanes = self->lanes;
    const double shortest = STALLED * self->flow->period;
    SxLaneSet finished = 0;
    while (!finished) {
        sx_lane_stepper_step(self->lanes);
        for (SxLaneSet left = self->busy; left; left &= left - 1) {
            const int lane = __builtin_ctzll(left);
            const bool has_landed = lanes->phase.at[lane] == 0 && lanes->stride.at[lane] > 0;
            if (has_landed || !(lanes->step.at[lane] > shortest) ||
                lanes->attempts.at[lane] > self->attempts[lane] + MOST_ATTEMPTS) {
                finish_lane(self, lane, has_landed);
                finished |= (SxLaneSet)1 << lane;
            }
        }
    }
    return finished;
}

SxLaneSet sx_lane_map_advance(SxLaneMap *self)
{
    if (!self->busy || sx_flow_cancelled(self->flow))
        return 0;
    if (self->lanes)
        return integrate(self);
    if (self->map)
        iterate(self);
    for (SxLaneSet left = self->map ? 0 : self->busy; left; left &= left - 1)
        step_singly(self, __builtin_ctzll(left));
    return self->busy;
}

SxStopReason sx_lane_map_read(const SxLaneMap *self, int lane, const double **state)
{
    *state = self->states + lane * self->flow->dimension;
    return self->reasons[lane];
}

void sx_lane_map_apply(SxLaneMap *self, double *states, int count, int laps, double *orbits)
{
    const int n = self->flow->dimension;
    int rows[SX_LANES] = {0}, done[SX_LANES] = {0}, next = 0;
    if (orbits)
        sx_fill(orbits, NAN, count * laps * n);
    SxLaneSet idle = ~(SxLaneSet)0;
    do {
        for (; idle && next < count; idle &= idle - 1) {
            const int lane = __builtin_ctzll(idle);
            done[lane] = 0;
            rows[lane] = next++;
            sx_lane_map_start(self, lane, states + rows[lane] * n);
            sx_fill(states + rows[lane] * n, NAN, n);
        }
        SxLaneSet finished = sx_lane_map_advance(self);
        if (!finished)
            break;
        for (; finished; finished &= finished - 1) {
            const int lane = __builtin_ctzll(finished);
            const bool is_lost = self->reasons[lane] != SX_STOP_NONE;
            if (orbits && !is_lost)
                sx_copy(orbits + (rows[lane] * laps + done[lane]) * n, self->states + lane * n, n);
            if (!is_lost && ++done[lane] < laps)
                continue;
            if (!is_lost)
                sx_copy(states + rows[lane] * n, self->states + lane * n, n);
            sx_lane_map_park(self, lane);
            idle |= (SxLaneSet)1 << lane;
        }
    } while (self->busy || next < count);
}
