/*
 * In two parameters the cycles form a surface, and the curve is where a test on it vanishes: a multiplier is on the
 * unit circle, or the period is so long beside its saddles' rates that the cycle is all but their loop. Each step goes
 * along the curve, and then across it by the secant method, so that no second derivatives are needed.
 */
#include "analysis/regimes/cycle-curves.h"

#include "analysis/bifurcations/cycle-ends.h"
#include "analysis/cycles/collocated.h"

/* Lengths are in the collocation's norm. A step moves in the plane by no more than SPACING. */
enum { MOST_STEPS = 300, SECANT_ROUNDS = 8 };
#define SPACING 0.025
#define FIRST_STEP 0.01
#define LONGEST_STEP 0.15
#define SHORTEST_STEP 1e-5
#define NUDGE 1e-4

/* This times the tolerance of a branch is enough for a line on a map. */
#define ROUGHNESS 5

/* A point is placed across the curve to this, and for a loop, whose place hardly depends on its period, to the second.
 */
#define PLACED 1e-5
#define LOOP_PLACED 3e-3

/* A step aims at a correction of this share of itself, and is halved if it needs more than the second. */
#define USUAL_BEND 0.06
#define MOST_BEND 0.35
#define UNCHECKED_BEND 0.02 /* a greater correction is checked, which renews the slope */
#define STEP_GROWTH 1.6

/* The next heading turns by this times the bend: 2 would be exact on a circle, but would keep every error alive. */
#define TURN_FOR_BEND 1.6

/*
 * A curve ends where its cycle has shrunk below this size, or its period has grown by a factor while it moves by less
 * than the last share of a step in the plane. It is drawn on to a meeting within NEAR_MEETING.
 */
#define SMALLEST_CYCLE 4e-3
#define MOST_PERIOD_GROWTH 5
#define STANDING 0.02
#define NEAR_MEETING 0.04
#define NEAR_EDGE 0.02

/* Makes changes that no tangent is at right angles to. */
#define GOLDEN_SHARE 0.6180339887

typedef struct {
    SxPeriodic *orbit, *along, *across; /* the two are orthonormal, and tangent to the surface */
    double slope;                       /* of the test across */
    SxSaddles saddles;
} Position;

typedef struct {
    SxBoundaries *boundaries;
    const SxFamily *family;
    SxBifurcationKind kind;
    SxCollocation *collocation;
    SxVariant variant;
    double level; /* of a loop's test */
} Curve;

static void clear_position(Position *self)
{
    g_clear_pointer(&self->orbit, sx_periodic_free);
    g_clear_pointer(&self->along, sx_periodic_free);
    g_clear_pointer(&self->across, sx_periodic_free);
}

static Position move_position(const Position *self, const SxPeriodic *onto)
{
    return (Position){sx_periodic_move(self->orbit, onto), sx_periodic_move(self->along, onto),
                      sx_periodic_move(self->across, onto), self->slope, self->saddles};
}

static SxPoint2 place_of(const SxPeriodic *orbit)
{
    return (SxPoint2){sx_periodic_extras(orbit)[SX_FIRST_FRACTION], sx_periodic_extras(orbit)[SX_SECOND_FRACTION]};
}

static bool is_loop(const Curve *self)
{
    return self->kind == SX_HOMOCLINIC || self->kind == SX_HETEROCLINIC;
}

/* The period in units of the time that its saddles take, at their slowest rates. It moves the saddles along. */
static double test_loop(Curve *self, Position *position)
{
    const double *extras = sx_periodic_extras(position->orbit);
    sx_family_set_variant(self->family, &self->variant, extras + SX_FIRST_FRACTION);
    double time = 0;
    for (int s = 0; s < position->saddles.count; s++) {
        bool isolated = true;
        g_autoptr(SxEquilibrium) saddle =
            sx_equilibrium_near(&self->variant.flow, position->saddles.points[s], &isolated);
        if (!saddle || (saddle->type != SX_TYPE_SADDLE && saddle->type != SX_TYPE_SADDLE_FOCUS))
            return NAN;
        sx_copy(position->saddles.points[s], saddle->point, saddle->dimension);
        time += 1 / creal(saddle->eigenvalues[saddle->unstable - 1]) - 1 / creal(saddle->eigenvalues[saddle->unstable]);
    }
    return extras[SX_LOG_PERIOD] - log(time) - self->level;
}

/* The exponent of the multiplier of its sort that is nearest to the circle. */
static double test_multipliers(const Curve *self, const Position *position)
{
    SxMultipliers multipliers;
    sx_multipliers_find(&multipliers, self->collocation, position->orbit,
                        (const SxPeriodic *[]){position->along, position->across});
    double nearest = NAN;
    for (int k = 0; k < multipliers.count; k++) {
        const double complex value = multipliers.values[k];
        const bool fits = self->kind == SX_TORUS
                              ? cimag(value) != 0
                              : cimag(value) == 0 && (creal(value) < 0) == (self->kind == SX_PERIOD_DOUBLING);
        if (fits && !(fabs(sx_multipliers_exponent(&multipliers, k)) > fabs(nearest)))
            nearest = sx_multipliers_exponent(&multipliers, k);
    }
    return asinh(nearest);
}

/* Moves on the surface, and returns the test there, or NaN. */
static double shift(Curve *self, Position *position, double along, double across)
{
    sx_periodic_add(position->orbit, position->along, along);
    sx_periodic_add(position->orbit, position->across, across);
    if (!sx_collocation_correct(self->collocation, position->orbit,
                                (const SxPeriodic *[]){position->along, position->across}))
        return NAN;
    return is_loop(self) ? test_loop(self, position) : test_multipliers(self, position);
}

/* From the last factors. The new heading has so much of the way across for each unit along. */
static void renew_directions(const Curve *self, Position *position, double turn)
{
    SxPeriodic *along = sx_collocation_tangent(self->collocation, position->orbit, 0),
               *across = sx_collocation_tangent(self->collocation, position->orbit, 1);
    sx_periodic_add(along, across, turn);
    sx_collocation_normalise(self->collocation, along);
    sx_periodic_add(across, along, -sx_collocation_dot(self->collocation, across, along));
    sx_collocation_normalise(self->collocation, across);
    sx_periodic_free(position->along);
    sx_periodic_free(position->across);
    position->along = along;
    position->across = across;
}

/* Returns how far across it had to go, or NaN. */
static double try_step(Curve *self, Position *position, double step)
{
    double test = shift(self, position, step, 0), across = 0;
    for (int round = 0; round < SECANT_ROUNDS; round++) {
        const double change = -test / position->slope, last = test;
        if (!(fabs(across + change) < MOST_BEND * step + (is_loop(self) ? LOOP_PLACED : NUDGE)))
            return NAN;
        const double placed = round ? LOOP_PLACED : fmin(LOOP_PLACED, UNCHECKED_BEND * step);
        if (fabs(change) < (is_loop(self) ? fmax(placed, PLACED) : PLACED)) {
            /* Left undone, it would count as a bend again in the next step, and make the heading swing. */
            sx_periodic_add(position->orbit, position->across, change);
            return across + change;
        }
        across += change;
        test = shift(self, position, 0, change);
        position->slope = (test - last) / change;
    }
    return NAN;
}

static bool advance(Curve *self, Position *position, double *step)
{
    g_autoptr(SxPeriodic) mesh = sx_collocation_adapt(self->collocation, position->orbit);
    while (mesh && *step > SHORTEST_STEP && !sx_flow_cancelled(&self->family->flow)) {
        Position next = move_position(position, mesh);
        const double bend = try_step(self, &next, *step) / *step;
        if (isnan(bend)) {
            clear_position(&next);
            *step /= 2;
            continue;
        }
        renew_directions(self, &next, TURN_FOR_BEND * CLAMP(bend, -MOST_BEND, MOST_BEND));
        clear_position(position);
        *position = next;
        *step *= CLAMP(USUAL_BEND / fabs(bend), 0.5, STEP_GROWTH);
        return true;
    }
    return false;
}

static double size_of(const Curve *self, const SxPeriodic *orbit)
{
    sx_collocation_look_at(self->collocation, orbit);
    double size = 0;
    for (int i = 0; i < orbit->dimension; i++)
        size = hypot(size, 0.5 * self->collocation->swings[i] * self->collocation->weights[i]);
    return size;
}

static bool join_to_meeting(const Curve *self, GArray *places)
{
    const SxPoint2 end = g_array_index(places, SxPoint2, places->len - 1);
    for (guint k = 0; k < self->boundaries->meetings->len; k++) {
        const SxMeeting *meeting = &g_array_index(self->boundaries->meetings, SxMeeting, k);
        const bool fits = (meeting->kind == SX_BAUTIN && self->kind == SX_CYCLE_FOLD) ||
                          (meeting->kind == SX_BOGDANOV_TAKENS && self->kind == SX_HOMOCLINIC);
        if (fits && hypot(meeting->place.u - end.u, meeting->place.v - end.v) < NEAR_MEETING) {
            g_array_append_vals(places, &meeting->place, 1);
            return true;
        }
    }
    return false;
}

/* Returns whether the curve has closed. */
static bool follow(Curve *self, const Position *start, int direction, GArray *places)
{
    Position position = move_position(start, start->orbit);
    sx_periodic_scale(position.along, direction);
    double step = FIRST_STEP, shortest_period = INFINITY, size = size_of(self, position.orbit);
    const double smallest = fmin(SMALLEST_CYCLE, size / 4);
    bool has_ended = false, has_closed = false;
    for (int steps = 0; steps < MOST_STEPS && !has_ended && !has_closed; steps++) {
        const SxPoint2 heading = place_of(position.along);
        const double speed = hypot(heading.u, heading.v),
                     period = exp(sx_periodic_extras(position.orbit)[SX_LOG_PERIOD]);
        shortest_period = fmin(shortest_period, period);
        step = fmin(fmin(step, LONGEST_STEP), fmin(SPACING / speed, size / 2));
        has_ended = size < smallest || (period > MOST_PERIOD_GROWTH * shortest_period && speed < STANDING);
        if (has_ended || !advance(self, &position, &step))
            break;
        size = size_of(self, position.orbit);
        g_array_append_vals(places, (SxPoint2[]){place_of(position.orbit)}, 1);
        has_ended = !sx_place_is_inside(place_of(position.orbit), 0);
        has_closed = direction > 0 && sx_places_have_closed(places);
    }
    if (!has_closed && sx_place_is_inside(place_of(position.orbit), 0) && !join_to_meeting(self, places) &&
        !has_ended && sx_place_is_inside(place_of(position.orbit), NEAR_EDGE))
        self->boundaries->doubts |= SX_DOUBT_BOUNDARIES_CUT_SHORT;
    clear_position(&position);
    return has_closed;
}

/* A mixture of the orbit's swing and the extras. */
static SxPeriodic *odd_change(const SxPeriodic *orbit, int index)
{
    SxPeriodic *change = sx_periodic_copy(orbit);
    const int n = orbit->dimension;
    for (int k = 0; k < sx_periodic_nodes(orbit) * n; k++)
        change->values[k] = (orbit->values[k] - orbit->values[k % n]) * fmod(GOLDEN_SHARE * (1 + index + k % n), 1);
    for (int k = 0; k < SX_EXTRAS; k++)
        sx_periodic_extras(change)[k] = fmod(GOLDEN_SHARE * (1 + k) * (2 + 3 * index), 1) - 0.5;
    return change;
}

static bool find_directions(Curve *self, Position *start)
{
    start->along = odd_change(start->orbit, 0);
    start->across = odd_change(start->orbit, 1);
    sx_collocation_look_at(self->collocation, start->orbit);
    if (!sx_collocation_linearise(self->collocation, start->orbit, (const SxPeriodic *[]){start->along, start->across}))
        return false;
    renew_directions(self, start, 0);
    const double test = shift(self, start, 0, 0), further = shift(self, start, NUDGE, 0),
                 aside = shift(self, start, -NUDGE, NUDGE);
    if (is_loop(self))
        self->level = test;
    const double slopes[] = {(further - test) / NUDGE, (aside - test) / NUDGE};
    if (isnan(shift(self, start, 0, -NUDGE)) || !(hypot(slopes[0], slopes[1]) > 0))
        return false;
    start->slope = copysign(hypot(slopes[0], slopes[1]), slopes[1]);
    renew_directions(self, start, -slopes[0] / slopes[1]);
    return isfinite(start->slope);
}

void sx_boundaries_follow_cycle(SxBoundaries *self, const SxFamily *family, const SxBifurcation *seed, SxPoint2 place)
{
    const double fractions[] = {place.u, place.v};
    g_autoptr(SxCollocation) collocation =
        sx_collocation_new(family, sx_cycle_side(seed->cycle), ROUGHNESS * sx_branch_tolerance(&family->flow));
    Curve curve = {self, family, seed->kind, collocation};
    sx_variant_init(&curve.variant, &family->flow);
    sx_family_set_variant(family, &curve.variant, fractions);
    Position start = {sx_orbit_from_path(collocation, seed->cycle->path, fractions)};
    if (is_loop(&curve))
        sx_cycle_find_saddles(&curve.variant.flow, seed->cycle, &start.saddles);
    if (find_directions(&curve, &start)) {
        GArray *places = g_array_new(FALSE, FALSE, sizeof(SxPoint2));
        g_array_append_val(places, place);
        if (!follow(&curve, &start, 1, places)) {
            sx_places_reverse(places);
            follow(&curve, &start, -1, places);
        }
        sx_boundaries_add_curve(self, seed->kind, places);
    } else {
        self->doubts |= SX_DOUBT_BOUNDARIES_CUT_SHORT;
    }
    clear_position(&start);
    sx_variant_clear(&curve.variant);
}
