#include "analysis/orbits/orbit.h"

#include "analysis/cycles/confirmation.h"
#include "analysis/cycles/lingering.h"
#include "analysis/orbits/laps.h"

/* Without a span of time and with one. An orbit that spends them says so. */
enum { STEP_BUDGET = 6000, TIMED_STEP_BUDGET = 200000 };

/* The same without a span for a map and for a forced model, of whose orbit only the first laps are drawn whole. */
enum { MAP_STEPS = 2000, FORCED_STEPS = 6000, DRAWN_LAPS = 12 };

/* Of a period: one that ends this much after the span still counts. */
#define LAST_LAP_SLACK 1e-9

#define TOLERANCE 1e-8
#define LOOP_TOLERANCE 3e-6    /* for the later turns of a planar spiral, once it is known not to close */
#define HISTORY_TOLERANCE 1e-6 /* no orbit of a history is tested for closing */
#define DETAIL 1e-2            /* of the window; errors are measured against no less than this */

/*
 * Gaps are in windows; for an orbit that is smaller, in its own size; and outside, in its distance from the window.
 *
 * An orbit has reached a sink within ARRIVAL: about a pixel. A separatrix must come nearer to any other equilibrium.
 * One that only passes so close, by a cycle smaller than that, is ended too.
 */
#define ARRIVAL 1e-3
#define SADDLE_ARRIVAL (0.2 * ARRIVAL)

/* Regions: a separatrix this near to another saddle's stable manifold joins that saddle, along whose own it would go
 * on. */
#define JOINING 1e-5

/*
 * An orbit may be at rest once it has stayed within REST_RADIUS since a quarter of its age, and is
 * YOUNGEST_REST time scales old. By a saddle it must stay within ON_SADDLE for SADDLE_FOLDINGS e-foldings, in which
 * rounding would have grown. A slower passage through a bottleneck beside an equilibrium passes for rest.
 */
#define REST_RADIUS (2 * ARRIVAL)
#define ON_SADDLE 1e-6
enum { REST_FACTOR = 4, YOUNGEST_REST = 10, SADDLE_FOLDINGS = 40 };

/*
 * Along a straight line into a point with a zero Jacobian, rounding grows as a power of time and throws an orbit off
 * before it is seen to rest. It has arrived once all but STRAIGHT_ARRIVAL of the way is done, with its bearing from the
 * point still within SAME_BEARING of the seed's. One that would turn away only closer in is ended too.
 */
#define STRAIGHT_ARRIVAL 0.01
#define SAME_BEARING 1e-3

/* Of the window: an orbit that is smaller has only moved by rounding. */
#define LEAST_SIZE 1e-9

/* Where no equilibria are listed, rest needs this factor in place of REST_FACTOR, or this age if it never moved. */
#define UNLISTED_REST_FACTOR 30
#define UNLISTED_LONG_REST 1e5

/* Returns this close, in shares of the loop, repeat even if the cycle is unstable, as one in an invariant plane may be.
 */
#define EXACT_REPETITION 1e-7

/*
 * A loop within so many regions of a weak focus, one that grows or shrinks by less than WEAK_FOCUS for each radian,
 * seems closed only because it drifts so little. A true one there is not named.
 */
#define NEAR_FOCUS 0.02
#define WEAK_FOCUS 1e-3

/*
 * Beyond FAR regions, an orbit gets so many steps in a row to come back or to show its fate, and a past or a separatrix
 * fewer and rougher ones. It has then left the view, which is no verdict on what it does later.
 */
#define FAR 3
enum { UNSEEN_STEPS = 1500, UNSEEN_ROUGH_STEPS = 120 };
#define ROUGH_TOLERANCE 1e-5

/* Regions: an orbit this far out grows without bound. One that would turn back from there is misnamed. */
#define BOUNDLESS 1e20

/*
 * More would only be ink: a path of LONGEST_PATH regions, or a planar spiral after PLANAR_TURNS, or twice as many while
 * its turns are apart by over TURN_GAP of their size.
 */
#define LONGEST_PATH 120
#define TURN_GAP (4 * ARRIVAL)
enum { PLANAR_TURNS = 12 };

/* A series may be drawn much larger than the window, so it gets points all along: evenly, or in growing steps. */
enum { SERIES_POINTS = 300 };
#define FIRST_LOGARITHMIC_STEP 1e-6
#define LOGARITHMIC_STEP 0.03

typedef struct {
    const SxTracer *tracer;
    SxTraceKind kind;
    int direction;
    SxStepper *stepper;
    SxRecurrence recurrence;
    SxSaddleWatch saddles;
    double rest[SX_MAX_VARIABLES], rest_time; /* where the orbit has stayed near, and since when */
    bool has_moved;
    double origin[SX_MAX_VARIABLES], size; /* its start, and the farthest that it has been from that, in windows */
    double next_search;                    /* the age from which an equilibrium that is not listed may be sought */
    double tolerance, length;
    int turns, unseen_steps;
} Tracing;

static double gap_between(const Tracing *self, const double *state, const double *other)
{
    const SxView *view = self->tracer->view;
    const double unit = CLAMP(self->size, LEAST_SIZE, 1);
    double gap = 0;
    for (int i = 0; i < view->dimension; i++) {
        const double place = sx_view_fraction(view, i, state[i]), outside = MAX(0, MAX(-place, place - 1));
        const double part = fabs(sx_view_difference(view, i, state[i], other[i])) / (unit + outside);
        gap = MAX(gap, part);
    }
    return gap;
}

/* It lingers by a saddle too, but not for longer than rounding needs to grow. */
static bool holds_orbit(const Tracing *self, const SxEquilibrium *equilibrium, const SxSample *now)
{
    const double growth = sx_equilibrium_growth(equilibrium, self->direction),
                 gap = gap_between(self, now->state, equilibrium->point);
    if (growth > 0)
        return gap < ON_SADDLE && growth * (now->time - self->rest_time) > SADDLE_FOLDINGS;
    return gap < REST_RADIUS && equilibrium->type != SX_TYPE_CENTER;
}

static SxStopReason judge_rest(Tracing *self, const SxSample *now)
{
    const SxTracer *tracer = self->tracer;
    if (now->time < REST_FACTOR * self->rest_time ||
        now->time < YOUNGEST_REST * (tracer->flow->time_scale + tracer->flow->memory) ||
        sx_stepper_is_invading(self->stepper) || (self->kind == SX_TRACE_SEPARATRIX && !self->has_moved))
        return SX_STOP_NONE;
    if (tracer->unlisted) {
        const double enough =
            self->has_moved ? UNLISTED_REST_FACTOR * self->rest_time : UNLISTED_LONG_REST * tracer->flow->time_scale;
        return now->time > enough ? SX_STOP_EQUILIBRIUM : SX_STOP_NONE;
    }
    for (guint k = 0; k < tracer->equilibria->points->len; k++)
        if (holds_orbit(self, sx_equilibrium_set_at(tracer->equilibria, k), now))
            return SX_STOP_EQUILIBRIUM;
    if (now->time < self->next_search)
        return SX_STOP_NONE;
    self->next_search = REST_FACTOR * now->time;
    bool isolated = true;
    g_autoptr(SxEquilibrium) near = sx_equilibrium_near(tracer->flow, now->state, &isolated);
    return near && holds_orbit(self, near, now) ? SX_STOP_EQUILIBRIUM : SX_STOP_NONE;
}

static bool came_straight(const Tracing *self, const SxEquilibrium *equilibrium, const double *state)
{
    if (equilibrium->detail != SX_DETAIL_ZERO_JACOBIAN || sx_stepper_is_invading(self->stepper))
        return false;
    const SxFlow *flow = self->tracer->flow;
    const double left = sx_flow_distance(flow, state, equilibrium->point),
                 share = left / sx_flow_distance(flow, self->origin, equilibrium->point);
    if (!(share < STRAIGHT_ARRIVAL && left < STRAIGHT_ARRIVAL))
        return false;
    double on_line[SX_MAX_VARIABLES];
    for (int i = 0; i < flow->dimension; i++)
        on_line[i] = equilibrium->point[i] + share * (self->origin[i] - equilibrium->point[i]);
    return sx_flow_distance(flow, state, on_line) < SAME_BEARING * left;
}

static bool has_arrived(const Tracing *self, const double *state)
{
    const SxTracer *tracer = self->tracer;
    static const double extinction[SX_MAX_VARIABLES] = {0};
    if (sx_stepper_has_died_out(self->stepper) && gap_between(self, state, extinction) < ARRIVAL)
        return true;
    for (guint k = 0; k < tracer->equilibria->points->len; k++) {
        const SxEquilibrium *equilibrium = sx_equilibrium_set_at(tracer->equilibria, k);
        const bool sink = sx_equilibrium_attracts(equilibrium, self->direction);
        if (came_straight(self, equilibrium, state))
            return true;
        if ((sink || (self->kind == SX_TRACE_SEPARATRIX && self->has_moved)) &&
            gap_between(self, state, equilibrium->point) < (sink ? ARRIVAL : SADDLE_ARRIVAL) &&
            sx_flow_distance(tracer->flow, state, equilibrium->point) < ARRIVAL)
            return true;
    }
    return false;
}

static bool is_truly_closed(const Tracing *self, const double *state)
{
    if (!sx_flow_is_planar(self->tracer->flow))
        return true;
    for (guint k = 0; k < self->tracer->equilibria->points->len; k++) {
        const SxEquilibrium *equilibrium = sx_equilibrium_set_at(self->tracer->equilibria, k);
        if (equilibrium->type == SX_TYPE_FOCUS &&
            fabs(creal(equilibrium->eigenvalues[0])) < WEAK_FOCUS * cabs(equilibrium->eigenvalues[0]) &&
            sx_flow_distance(self->tracer->flow, state, equilibrium->point) < NEAR_FOCUS)
            return false;
    }
    return true;
}

static bool is_crowded(const Tracing *self)
{
    return self->turns >= 2 * PLANAR_TURNS || !(self->recurrence.gap > TURN_GAP);
}

/* In the plane, returns that converge prove a limit cycle. Elsewhere they may be a brush with a saddle cycle. */
static SxStopReason judge_repetition(Tracing *self, SxStopReason reason)
{
    const SxTracer *tracer = self->tracer;
    if (reason == SX_STOP_CLOSED || sx_flow_is_planar(tracer->flow))
        return is_truly_closed(self, sx_stepper_now(self->stepper)->state) ? reason : SX_STOP_NONE;
    if (!sx_flow_can(tracer->flow, SX_ABILITY_SHOOTING) || self->direction < 0)
        return SX_STOP_OSCILLATION;
    g_autoptr(SxCycle) cycle = sx_cycle_confirm(tracer->flow, tracer->view, self->stepper, &self->recurrence);
    if (cycle && cycle->stability != SX_UNSTABLE)
        return cycle->stability == SX_STABLE ? SX_STOP_CYCLE : SX_STOP_OSCILLATION;
    sx_recurrence_distrust(&self->recurrence);
    return self->recurrence.gap < EXACT_REPETITION ? SX_STOP_OSCILLATION : SX_STOP_NONE;
}

static SxStopReason judge_distance(Tracing *self, const double *state)
{
    const bool rough = self->direction < 0 || self->kind == SX_TRACE_SEPARATRIX;
    const double outside = sx_flow_outside(self->tracer->flow, state);
    self->unseen_steps = outside > FAR ? self->unseen_steps + 1 : 0;
    sx_stepper_set_tolerance(self->stepper, rough && outside > FAR ? ROUGH_TOLERANCE : self->tolerance);
    if (outside > BOUNDLESS)
        return SX_STOP_UNBOUNDED;
    return self->unseen_steps > (rough ? UNSEEN_ROUGH_STEPS : UNSEEN_STEPS) ? SX_STOP_LEFT_VIEW : SX_STOP_NONE;
}

static SxStopReason judge_step(Tracing *self)
{
    const SxTracer *tracer = self->tracer;
    const SxSample *now = sx_stepper_now(self->stepper);
    if (!sx_flow_can(tracer->flow, SX_ABILITY_EQUILIBRIA))
        return SX_STOP_NONE;
    if (sx_saddle_watch_step(&self->saddles, now, self->kind == SX_TRACE_SEPARATRIX ? JOINING : TOLERANCE))
        return self->kind == SX_TRACE_SEPARATRIX ? SX_STOP_EQUILIBRIUM : SX_STOP_ROUNDING;
    if (self->kind == SX_TRACE_SERIES)
        return SX_STOP_NONE;
    const SxStopReason too_far = judge_distance(self, now->state);
    if (too_far != SX_STOP_NONE)
        return too_far;
    if (self->size < 1)
        self->size = fmax(self->size, sx_view_distance(tracer->view, now->state, self->origin));
    if (gap_between(self, now->state, self->rest) > REST_RADIUS) {
        sx_copy(self->rest, now->state, tracer->flow->dimension);
        self->rest_time = now->time;
    }
    self->has_moved = self->size > REST_RADIUS;
    if (now->time - self->rest_time >= tracer->flow->memory && has_arrived(self, now->state))
        return SX_STOP_EQUILIBRIUM;
    if (sx_flow_can_return(tracer->flow)) {
        const double period = self->recurrence.period;
        SxStopReason reason = sx_recurrence_watch(&self->recurrence, self->stepper);
        if (reason != SX_STOP_NONE)
            reason = judge_repetition(self, reason);
        if (reason != SX_STOP_NONE)
            return reason;
        if (self->recurrence.period != period)
            self->turns++;
        if (self->turns > 0 && sx_flow_is_planar(tracer->flow))
            self->tolerance = LOOP_TOLERANCE;
    }
    self->length += sx_flow_gap(tracer->flow, now->state, sx_stepper_before(self->stepper)->state);
    const bool is_long =
        self->unseen_steps == 0 && self->length > (tracer->longest_path > 0 ? tracer->longest_path : LONGEST_PATH);
    if (tracer->duration == 0 &&
        (is_long || (sx_flow_is_planar(tracer->flow) && self->turns >= PLANAR_TURNS && is_crowded(self))))
        return SX_STOP_BUDGET;
    return judge_rest(self, now);
}

/* Between the ends of steps, so that a series takes the very steps of the orbit in the plane. */
static void add_series_points(SxPath *path, const Tracing *self, double until)
{
    for (;;) {
        const double last = sx_path_time(path, path->count - 1);
        const double step = self->tracer->logarithmic_time ? FIRST_LOGARITHMIC_STEP * until + LOGARITHMIC_STEP * last
                                                           : until / SERIES_POINTS;
        if (last + step >= sx_stepper_now(self->stepper)->time || sx_stepper_has_jumped(self->stepper))
            return;
        sx_smooth_path_add_step(path, self->stepper, self->tracer->view, last + step);
    }
}

/* Notes the end of a period, and returns whether there is more to see. */
static SxStopReason judge_lap(const Tracing *self, SxTrace *trace)
{
    const SxFlow *flow = self->tracer->flow;
    const SxSample *now = sx_stepper_now(self->stepper);
    sx_path_add(trace->section, now->time, now->state);
    if (self->kind == SX_TRACE_SERIES)
        return SX_STOP_NONE;
    if (sx_flow_outside(flow, now->state) > BOUNDLESS)
        return SX_STOP_UNBOUNDED;
    const int laps = sx_laps_find_period(trace->section, flow);
    trace->period = laps * flow->period;
    if (laps == 0)
        return SX_STOP_NONE;
    return laps == 1 && sx_flow_can(flow, SX_ABILITY_EQUILIBRIA) ? SX_STOP_EQUILIBRIUM : SX_STOP_CYCLE;
}

/* With a period map, or for any map. Steps land on the periods since the model's start, whatever the orbit's own. */
static SxStopReason trace_laps(const Tracing *self, SxTrace *trace, double until)
{
    const SxTracer *tracer = self->tracer;
    const SxFlow *flow = tracer->flow;
    const bool is_map = !sx_flow_can(flow, SX_ABILITY_CONTINUOUS);
    const double period = is_map ? 1 : flow->period, since = flow->origin - flow->system->model->start_time;
    const double lead = is_map ? 0 : period * ceil(since / period) - since;
    const double drawn = tracer->duration > 0 ? until : DRAWN_LAPS * period;
    const int untimed = is_map ? MAP_STEPS : FORCED_STEPS;
    trace->section = sx_path_new(flow->columns);
    for (int steps = sx_flow_budget(flow, tracer->duration > 0 ? TIMED_STEP_BUDGET : untimed), lap = 0; steps > 0;) {
        const double end = lead + lap * period;
        SxStopReason reason = sx_stepper_step(self->stepper, sx_time_after_events(flow, fmin(end, until)));
        if (reason == SX_STOP_TIME && end <= until + LAST_LAP_SLACK * period) {
            lap++;
            reason = flow->period > 0 ? judge_lap(self, trace) : SX_STOP_NONE;
            if (reason != SX_STOP_NONE)
                return reason;
            continue;
        }
        if (reason != SX_STOP_NONE)
            return reason;
        steps--;
        const SxSample *now = sx_stepper_now(self->stepper);
        if (is_map) {
            sx_path_add(trace->path, now->time, now->state);
        } else if (now->time <= sx_time_after_events(flow, drawn)) {
            if (self->kind == SX_TRACE_SERIES)
                add_series_points(trace->path, self, until);
            sx_smooth_path_add_step(trace->path, self->stepper, tracer->view, now->time);
        }
    }
    return tracer->duration > 0 ? SX_STOP_BUDGET : SX_STOP_TIME;
}

static SxStop stop_of(const Tracing *self, SxStopReason reason)
{
    const bool is_spent = reason == SX_STOP_CANCELLED && sx_cancel_is_spent(self->tracer->flow->cancel);
    return sx_stepper_stop(self->stepper, is_spent ? SX_STOP_BUDGET : reason);
}

void sx_trace_clear(SxTrace *self)
{
    g_clear_pointer(&self->path, sx_path_free);
    g_clear_pointer(&self->section, sx_path_free);
    g_clear_pointer(&self->loop, sx_cycle_free);
}

SxTrace sx_trace(const SxTracer *tracer, SxTraceKind kind, const double *start, int direction)
{
    const SxFlow *flow = tracer->flow;
    const double tolerance = sx_flow_can(flow, SX_ABILITY_POINT_STATE) ? TOLERANCE : HISTORY_TOLERANCE;
    g_autoptr(SxStepper) stepper = sx_stepper_new(flow, tolerance);
    double size[SX_MAX_VARIABLES];
    for (int i = 0; i < flow->dimension; i++)
        size[i] = DETAIL * sx_range_span(tracer->view->window.of[i]);
    sx_stepper_focus(stepper, start, size);
    sx_stepper_start(stepper, start, direction);
    Tracing self = {.tracer = tracer, .kind = kind, .direction = direction, .stepper = stepper, .tolerance = tolerance};
    sx_recurrence_init(&self.recurrence, flow, stepper);
    self.saddles = (SxSaddleWatch){flow, tracer->equilibria, direction};
    sx_copy(self.rest, start, flow->dimension);
    sx_copy(self.origin, start, flow->dimension);

    SxTrace trace = {.path = sx_path_new(flow->columns)};
    sx_path_add(trace.path, 0, sx_stepper_now(stepper)->state);
    const double until =
        tracer->duration > 0 ? fmax(tracer->duration, direction < 0 ? tracer->past : 0) : SX_FOREVER * flow->time_scale;
    if ((flow->period > 0 && direction > 0) || !sx_flow_can(flow, SX_ABILITY_CONTINUOUS)) {
        trace.stop = stop_of(&self, trace_laps(&self, &trace, until));
        return trace;
    }
    SxStopReason reason = SX_STOP_NONE;
    for (int steps = sx_flow_budget(flow, tracer->duration > 0 ? TIMED_STEP_BUDGET : STEP_BUDGET);
         reason == SX_STOP_NONE; steps--) {
        reason = steps > 0 ? sx_stepper_step(stepper, until) : SX_STOP_BUDGET;
        if (reason != SX_STOP_NONE)
            break;
        reason = judge_step(&self);
        if (reason == SX_STOP_CYCLE && direction > 0 && sx_flow_is_planar(flow) &&
            sx_lingers_by_saddle(flow, trace.path, self.recurrence.period, TOLERANCE))
            reason = SX_STOP_ROUNDING;
        if (kind == SX_TRACE_SERIES)
            add_series_points(trace.path, &self, until);
        sx_smooth_path_add_step(trace.path, stepper, tracer->view,
                                reason == SX_STOP_CLOSED ? self.recurrence.period : sx_stepper_now(stepper)->time);
    }
    if (reason == SX_STOP_TIME && tracer->duration == 0 && self.unseen_steps > 0)
        reason = SX_STOP_LEFT_VIEW;
    trace.stop = stop_of(&self, reason);
    trace.period = self.recurrence.period;
    if (reason == SX_STOP_OSCILLATION && !sx_flow_can(flow, SX_ABILITY_SHOOTING) && kind == SX_TRACE_MEASURED)
        trace.loop = sx_cycle_observe(flow, tracer->view, stepper, trace.period);
    if (reason == SX_STOP_CLOSED && kind == SX_TRACE_MEASURED)
        trace.loop = sx_cycle_measure(flow, tracer->view, start, trace.period, 1);
    return trace;
}

SxOrbit *sx_orbit_new(const SxTracer *tracer, const double *seed, bool measure)
{
    SxOrbit *self = g_new0(SxOrbit, 1);
    self->forward = sx_trace(tracer, measure ? SX_TRACE_MEASURED : SX_TRACE_ORBIT, seed, 1);
    if (self->forward.stop.reason == SX_STOP_CLOSED || !sx_flow_can(tracer->flow, SX_ABILITY_BACKWARD_TIME) ||
        tracer->flow->period > 0)
        self->backward = (SxTrace){sx_path_new(tracer->flow->columns), {SX_STOP_NONE}};
    else
        self->backward = sx_trace(tracer, SX_TRACE_ORBIT, seed, -1);
    return self;
}

void sx_orbit_free(SxOrbit *self)
{
    sx_trace_clear(&self->forward);
    sx_trace_clear(&self->backward);
    g_free(self);
}
