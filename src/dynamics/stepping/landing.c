/* Ends steps on the switches of a model. Within a step every branch is held, so the rates are smooth there. */
#include "dynamics/stepping/stepper-private.h"
#include "dynamics/switches/rest.h"
#include "numerics/find-zero.h"

#include <float.h>

/* The orbit may leave the cubic of a piece by this share of the cubic's own bend, and a chord by this of its length. */
#define SHARE_OF_BEND 0.05
#define SHARE_OF_CHORD 0.5

/* A step that needs more pieces ends where they have got to, if that is this share of it. Otherwise they get longer. */
enum { MOST_PIECES = 200 };
#define LEAST_PROGRESS 0.1

/*
 * A piece that the intervals cannot clear is halved down to a share of the step, and then judged by its end. That share
 * grows each time and shrinks with each step, down to the first of these. An orbit that runs along a surface may
 * therefore miss a brief crossing.
 */
#define LEAST_BLIND 1e-12
#define BLIND_GROWTH 4

/*
 * A step that a switch has cut is followed by one at most so many times as long, or so many time scales. Where the
 * method is exact, as in free fall, steps would otherwise grow without end, and switches be placed ever less well.
 */
#define LONGEST_AFTER_CUT 10

/* A switch is placed to this share of the tolerance, in lengths of the step. */
#define PLACED 1e-3

/* A switch within this share of a step from its start has come at once. Each such one widens the guards' leeway. */
#define AT_ONCE 1e-9
#define LEEWAY_GROWTH 4

/* So does one that follows the last within this share of the time, as those of a clock that only rounding drives do. */
#define FLICKER 1e-10

/*
 * An orbit that winds ever faster round a meeting of surfaces, or round a point of rest on one, is put onto it, once it
 * is within the root of the tolerance or within LEAST_CAPTURE regions. That distance is then its error. Its pace is
 * compared every so many switches.
 */
#define LEAST_CAPTURE 1e-5
enum { SWITCHES_IN_ROUND = 8 };

static SxMoment moment_of(const SxStepPoint *point)
{
    return (SxMoment){point->sample.time, point->sample.state, point->sample.rates};
}

void sx_stepper_init_landing(SxStepper *self)
{
    const SxFlow *flow = self->flow;
    self->landing.branches = sx_branches_new(flow);
    if (flow->switches->ticks)
        self->landing.clock = sx_clock_new(flow, flow->switches->ticks);
    if (flow->switches->forcing && !sx_forcing_is_gentle(flow))
        self->landing.forcing = sx_forcing_new(flow);
}

void sx_stepper_clear_landing(SxStepper *self)
{
    g_clear_pointer(&self->landing.branches, sx_branches_free);
    g_clear_pointer(&self->landing.clock, sx_clock_free);
    g_clear_pointer(&self->landing.forcing, sx_forcing_free);
}

static void read_clock(SxStepper *self)
{
    if (self->landing.clock)
        sx_branches_set_clocks(self->landing.branches,
                               sx_clock_set(self->landing.clock, self->now->sample.time, self->direction, NULL));
}

static void take_written_branches(SxStepper *self)
{
    SxSample *now = &self->now->sample;
    sx_stepper_to_state(self, now->time, self->now->inner, now->state);
    sx_branches_start(self->landing.branches, (SxMoment){now->time, now->state, NULL}, self->direction);
}

void sx_stepper_start_branches(SxStepper *self)
{
    SxLanding *landing = &self->landing;
    *landing = (SxLanding){landing->branches, landing->clock, landing->forcing, .condition = -1, .blind = LEAST_BLIND};
    read_clock(self);
    take_written_branches(self);
}

/* On a surface, the field then decides the side. */
void sx_stepper_restart_branches(SxStepper *self)
{
    self->landing.at_rest = false;
    self->landing.condition = -1;
    take_written_branches(self);
    sx_stepper_complete_point(self, self->now);
    sx_stepper_renew(self);
}

double sx_stepper_limit_by_time(SxStepper *self, double until)
{
    const SxLanding *landing = &self->landing;
    const double from = self->now->sample.time, way = self->direction;
    if (landing->clock)
        until = fmin(until, sx_clock_next_tick(landing->clock, until));
    if (!landing->forcing)
        return self->flow->switches->forcing ? fmin(until, from + SX_GENTLE_STEP * self->flow->period) : until;
    const double pulse =
        way * sx_forcing_find_pulse(landing->forcing, sx_branches_inputs(landing->branches), way * from, way * until);
    return pulse > from ? pulse : until;
}

/* A cubic lies within the hull of its Bézier points, and so does its slope. */
static void bound_cubic(double from, double to, double first, double last, double span, SxInterval *values,
                        SxInterval *slopes)
{
    const double change = to - from, middle = 3 * change - first - last;
    const double room = SHARE_OF_BEND * (fabs(first - change) + fabs(last - change));
    const double a = from + first / 3, b = to - last / 3;
    *values = (SxInterval){fmin(fmin(from, to), fmin(a, b)) - room, fmax(fmax(from, to), fmax(a, b)) + room, false};
    *slopes = (SxInterval){(fmin(fmin(first, last), middle) - room) / span,
                           (fmax(fmax(first, last), middle) + room) / span, false};
}

static void bound_column(const SxStepper *self, const SxStepPoint *a, const SxStepPoint *b, int i, SxPiece *piece)
{
    const double span = piece->to - piece->from;
    SxInterval *values = &piece->states[i], *slopes = &piece->rates[i];
    if (i >= self->dimension) {
        bound_cubic(a->sample.state[i], b->sample.state[i], span * a->sample.rates[i], span * b->sample.rates[i], span,
                    values, slopes);
        return;
    }
    if (self->last_method->type->smooth_slopes) {
        bound_cubic(a->inner[i], b->inner[i], span * a->slope[i], span * b->slope[i], span, values, slopes);
    } else {
        const double change = b->inner[i] - a->inner[i], room = SHARE_OF_CHORD * fabs(change);
        *values = sx_interval_around(a->inner[i] + change / 2, fabs(change) / 2 + room);
        *slopes = sx_interval_around(change / span, room / span);
    }
    if (self->logarithmic[i]) {
        const double low = sx_stepper_from_inner(self, i, values->low),
                     high = sx_stepper_from_inner(self, i, values->high);
        *values = (SxInterval){fmin(low, high), fmax(low, high), false};
        *slopes = sx_interval_mul(*slopes, *values);
    }
}

static SxPieceVerdict judge_piece(SxStepper *self, const SxStepPoint *a, const SxStepPoint *b)
{
    SxPiece piece;
    piece.from = a->sample.time;
    piece.to = b->sample.time;
    for (int i = 0; i < self->flow->switches->columns; i++)
        bound_column(self, a, b, i, &piece);
    return sx_branches_judge(self->landing.branches, moment_of(a), &piece);
}

static double margin_at(double time, void *data)
{
    SxStepper *self = data;
    return sx_branches_margin(self->landing.branches, moment_of(sx_stepper_point_at(self, time)),
                              self->landing.condition);
}

/* The first time in a piece at which a condition ends, given one that is broken at its end. */
static double locate(SxStepper *self, double from, double to, int broken)
{
    const double tolerance = PLACED * self->tolerance * (to - from) + 2 * DBL_EPSILON * to;
    while (broken >= 0 && to > from) {
        self->landing.condition = broken;
        const SxBracket bracket = {from, to, margin_at(from, self), margin_at(to, self)};
        to = bracket.at_a > 0 ? sx_find_zero(margin_at, self, bracket, tolerance) : from;
        broken = sx_branches_find_broken(self->landing.branches, moment_of(sx_stepper_point_at(self, to)), broken + 1);
    }
    return to;
}

/* Walks through the last step in pieces. Returns how far the branches hold, and sets the condition that ends there. */
static double search_step(SxStepper *self)
{
    SxLanding *landing = &self->landing;
    const double end = self->now->sample.time, length = end - self->before->sample.time;
    SxStepPoint reached;
    const SxStepPoint *a = self->before;
    double width = length;
    landing->blind = fmax(landing->blind / BLIND_GROWTH, LEAST_BLIND);
    for (int pieces = 1;; pieces++) {
        if (pieces % MOST_PIECES == 0 && a->sample.time - self->before->sample.time >= LEAST_PROGRESS * length)
            break;
        if (pieces % MOST_PIECES == 0) {
            width *= MOST_PIECES;
            landing->blind = width / length;
        }
        const double from = a->sample.time, shortest = fmax(landing->blind * length, 8 * DBL_EPSILON * end);
        const double to = width < end - from ? from + width : end;
        const SxStepPoint *b = sx_stepper_point_at(self, to);
        const SxPieceVerdict verdict = judge_piece(self, a, b);
        if (verdict == SX_PIECE_IN_DOUBT && to - from > shortest) {
            width = (to - from) / 2;
            continue;
        }
        const int broken = verdict == SX_PIECE_CLEAR ? -1 : sx_branches_find_broken(landing->branches, moment_of(b), 0);
        if (broken >= 0)
            return locate(self, from, to, broken);
        if (verdict == SX_PIECE_IN_DOUBT)
            landing->blind = fmin(BLIND_GROWTH * landing->blind, BLIND_GROWTH);
        if (to == end)
            return end;
        reached = *b;
        a = &reached;
        width = 2 * (to - from);
    }
    self->step = a->sample.time - self->before->sample.time;
    return a->sample.time;
}

static void end_step_at(SxStepper *self, double time)
{
    SxLanding *landing = &self->landing;
    const SxStepPoint *point = sx_stepper_point_at(self, time);
    if (point != self->now)
        *self->now = *point;
    double state[SX_MAX_VARIABLES];
    sx_copy(state, self->now->sample.state, self->flow->columns);
    if (landing->condition >= 0)
        sx_branches_land(landing->branches, time, state, landing->condition);
    else
        sx_branches_project(landing->branches, time, state);
    sx_stepper_move_point(self, self->now, state);
    if (self->scheme->forget_step) {
        self->scheme->forget_step(self);
        self->scheme->accept_step(self);
    }
}

bool sx_stepper_land(SxStepper *self)
{
    SxLanding *landing = &self->landing;
    const double start = self->before->sample.time, planned = self->now->sample.time;
    if (landing->at_rest)
        return true;
    const double end = sx_flow_has_guards(self->flow) ? search_step(self) : planned;
    if (end < planned || landing->condition >= 0 || sx_branches_sliding(landing->branches))
        end_step_at(self, end);
    if (end < planned)
        self->step = fmin(self->step, LONGEST_AFTER_CUT * fmax(end - start, self->flow->time_scale));
    landing->on_switch = landing->condition >= 0 || (landing->clock && sx_clock_next_tick(landing->clock, end) == end);
    const bool at_once =
        landing->condition >= 0 && end - start <= AT_ONCE * fmin(planned - start, self->flow->time_scale);
    const bool flickers = landing->on_switch && end - start <= FLICKER * end;
    landing->idle = at_once || flickers ? landing->idle + 1 : 0;
    return !at_once;
}

static bool winds_inwards(SxStepper *self, double reach)
{
    SxLanding *landing = &self->landing;
    const double time = self->now->sample.time;
    const bool has_stayed = sx_flow_distance(self->flow, self->now->sample.state, landing->last_place) < 2 * reach;
    sx_copy(landing->last_place, self->now->sample.state, self->dimension);
    if (!has_stayed && sx_branches_count_near(landing->branches, moment_of(self->now), reach) <
                           sx_branches_sliding(landing->branches) + 2) {
        landing->close_count = 0;
        return false;
    }
    const int count = landing->close_count++;
    if (count % SWITCHES_IN_ROUND != 0)
        return false;
    const bool faster = count >= 2 * SWITCHES_IN_ROUND && time - landing->close_since < landing->close_span;
    landing->close_span = time - landing->close_since;
    landing->close_since = time;
    return faster;
}

/* Tries it on branches of its own, since it may fail. */
static bool capture(SxStepper *self, double reach)
{
    SxLanding *landing = &self->landing;
    const SxMoment here = moment_of(self->now);
    g_autoptr(SxBranches) trial = sx_branches_new(self->flow);
    sx_branches_set_clocks(trial, sx_branches_inputs(landing->branches) + self->flow->switches->columns);
    sx_branches_start(trial, here, self->direction);
    double state[SX_MAX_VARIABLES];
    if (sx_branches_straddle(trial, here, reach, ~0U, state) < 2 ||
        sx_branches_find_broken(trial, (SxMoment){here.time, state, here.rates}, 0) >= 0)
        return false;
    sx_branches_free(landing->branches);
    landing->branches = g_steal_pointer(&trial);
    landing->volume = -INFINITY;
    sx_stepper_move_point(self, self->now, state);
    return true;
}

static bool put_to_rest(SxStepper *self, double reach)
{
    const SxFlow *flow = self->flow;
    if (!sx_flow_can(flow, SX_ABILITY_EQUILIBRIA | SX_ABILITY_POINT_STATE))
        return false;
    g_autoptr(SxBranches) trial = sx_branches_new(flow);
    SxRest rest;
    if (!sx_rest_find(&rest, flow, trial, self->now->sample.state, reach, ~0U) ||
        sx_flow_distance(flow, rest.state, self->now->sample.state) > reach)
        return false;
    self->landing.at_rest = true;
    sx_stepper_move_point(self, self->now, rest.state);
    return true;
}

static void choose_branches(SxStepper *self)
{
    SxLanding *landing = &self->landing;
    const double reach = fmax(sqrt(self->tolerance), LEAST_CAPTURE), time = self->now->sample.time;
    const bool has_ticked = landing->clock && sx_clock_next_tick(landing->clock, time) == time;
    if (has_ticked)
        read_clock(self);
    if (landing->condition >= 0 && !self->events && winds_inwards(self, reach) &&
        (capture(self, reach) || put_to_rest(self, reach)))
        return;
    sx_stepper_to_state(self, time, self->now->inner, self->now->sample.state);
    landing->volume += sx_branches_switch(landing->branches, moment_of(self->now), has_ticked ? -1 : landing->condition,
                                          pow(LEEWAY_GROWTH, landing->idle));
}

void sx_stepper_renew(SxStepper *self)
{
    if (self->landing.branches)
        choose_branches(self);
    self->landing.on_switch = false;
    self->landing.condition = -1;
    sx_stepper_complete_point(self, self->now);
}

double sx_stepper_volume_at_switches(const SxStepper *self)
{
    return self->direction > 0 ? self->landing.volume : -self->landing.volume;
}
