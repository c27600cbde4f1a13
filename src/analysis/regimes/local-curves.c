/*
 * The unknowns are the two fractions, the equilibrium, and for some kinds one more. The equilibrium goes in as the
 * inverse hyperbolic sine of its coordinates in regions, so that a distant one is reached in few steps.
 */
#include "analysis/regimes/local-curves.h"

#include "analysis/bifurcations/naming.h"
#include "numerics/curve-tracer.h"

/* A curve that needs more steps is cut short. Each moves in the plane, and in all, by no more than these. */
enum { MOST_STEPS = 1500 };
#define SPACING 0.015
#define LONGEST_STEP 0.3

/* One that ends nearer to the edge than this has only met a parameter's 0. */
#define NEAR_EDGE 0.01

/* In the flow's rate: a smaller frequency stands in for zero, where the odd part of the determinant is 0/0. */
#define LEAST_FREQUENCY 1e-5

/* Branches no longer cross if the equations need a larger constant term to make them, in regions per time scale. */
#define IMPERFECT 1e-7

/* A smaller Lyapunov coefficient is rounding, as all are in a linear system. */
#define LEAST_COEFFICIENT 1e-9

/* Of its inverse hyperbolic sine: a coordinate that is so far beyond its bound has left. A frequency so high ends a
 * curve. */
#define BEYOND 1e-9
#define HIGHEST 25

typedef enum {
    FOLD,     /* the determinant vanishes at 0 */
    INVASION, /* an absent population's own growth does */
    CROSSING, /* so does the slope by the parameters; the last unknown is a constant term that stays 0 (Moore, 1980) */
    HOPF,     /* it vanishes at ±iω; the last unknown is about ω², which turns negative beyond a double zero */
} Condition;

typedef struct {
    SxBoundaries *boundaries;
    SxMember *member;
    const SxFlow *flow;
    const SxBox *possible;
    Condition condition;
    int n, invader;
    bool absent[SX_MAX_VARIABLES];
    double rate;
    double left[SX_MAX_VARIABLES]; /* the left null vector at the last point */
    SxPoint2 heading;              /* in the plane, there */
    SxCurveProblem problem;
} Curve;

static SxPoint2 place_of(const SxCurvePoint *point)
{
    return (SxPoint2){point->at[0], point->at[1]};
}

static void state_of(const Curve *self, const double *unknowns, double *state)
{
    for (int i = 0; i < self->n; i++)
        state[i] = self->absent[i] ? 0 : self->flow->scale[i] * sinh(unknowns[2 + i]);
}

/* Absent populations are given a steady decay, so that their invasions leave the determinant alone. */
static SxLinearDelays visit(const Curve *self, const double *unknowns, double *invasion)
{
    double state[SX_MAX_VARIABLES];
    state_of(self, unknowns, state);
    sx_member_move(self->member, unknowns);
    const SxLinearDelays linear = sx_member_linearise(self->member, state);
    const int columns = self->flow->columns;
    for (int j = 0; invasion && j < columns; j++)
        if (self->member->sources[j] == self->invader)
            *invasion += sx_linear_entry(&linear, self->invader, j);
    for (int i = 0; i < self->n; i++)
        for (int j = 0; self->absent[i] && j < columns; j++)
            self->member->jacobian[i * columns + j] = i == j ? -self->rate : 0;
    return linear;
}

/* The even part of the determinant, and the odd part over the root, at a root whose square is -`square` rates. */
static void find_parts(const Curve *self, const SxLinearDelays *linear, double square, double *parts)
{
    const double size = fmax(sqrt(fabs(square)), LEAST_FREQUENCY), unit = self->rate * (1 + size);
    if (square > -LEAST_FREQUENCY * LEAST_FREQUENCY) {
        const double complex value = sx_characteristic_determinant(linear, size * self->rate * (double complex)I, unit);
        sx_copy(parts, (double[]){creal(value), cimag(value) / size}, 2);
        return;
    }
    const double right = creal(sx_characteristic_determinant(linear, size * self->rate, unit)),
                 left = creal(sx_characteristic_determinant(linear, -size * self->rate, unit));
    sx_copy(parts, (double[]){(right + left) / 2, (right - left) / (2 * size)}, 2);
}

/* Of length 1, on the same side as the last. */
static bool find_left(const Curve *self, const SxLinearDelays *linear, double *left)
{
    double complex right_mode[SX_MAX_VARIABLES], left_mode[SX_MAX_VARIABLES];
    if (!sx_characteristic_modes(linear, 0, right_mode, left_mode))
        return false;
    double found[SX_MAX_VARIABLES];
    for (int i = 0; i < self->n; i++)
        found[i] = creal(left_mode[i]);
    const double length = copysign(sqrt(sx_dot(found, found, self->n)), sx_dot(found, self->left, self->n));
    for (int i = 0; i < self->n; i++)
        left[i] = found[i] / length;
    return true;
}

static bool add_crossing(const Curve *self, const SxLinearDelays *linear, double constant, double *residuals)
{
    double left[SX_MAX_VARIABLES];
    if (!find_left(self, linear, left))
        return false;
    residuals[self->n + 1] = 0;
    for (int i = 0; i < self->n; i++) {
        const double *slopes = self->member->rows + (i + 1) * self->member->width - SX_MOST_SWEEPS;
        residuals[i] += constant * self->left[i];
        residuals[self->n + 1] +=
            left[i] * (slopes[0] * self->heading.v - slopes[1] * self->heading.u) / self->flow->scale[i];
    }
    return true;
}

static bool evaluate(const double *unknowns, double *residuals, void *data)
{
    const Curve *self = data;
    const int n = self->n;
    residuals[n] = 0;
    const SxLinearDelays linear = visit(self, unknowns, self->condition == INVASION ? &residuals[n] : NULL);
    for (int i = 0; i < n; i++)
        residuals[i] = self->absent[i]
                           ? unknowns[2 + i]
                           : self->member->rows[i * self->member->width] / self->flow->scale[i] / self->rate;
    if (self->condition == HOPF)
        find_parts(self, &linear, sinh(unknowns[n + 2]), residuals + n);
    else if (self->condition != INVASION)
        residuals[n] = creal(sx_characteristic_determinant(&linear, 0, self->rate));
    return self->condition != CROSSING || add_crossing(self, &linear, unknowns[n + 2], residuals);
}

/* At a cusp the curve stands still in the plane, and turns back. */
static double cusp_test(const SxCurvePoint *point, void *data)
{
    const Curve *self = data;
    return point->tangent[0] * self->heading.u + point->tangent[1] * self->heading.v;
}

static double double_zero_test(const SxCurvePoint *point, void *data)
{
    const Curve *self = data;
    const SxLinearDelays linear = visit(self, point->at, NULL);
    double parts[2];
    find_parts(self, &linear, 0, parts);
    return parts[1];
}

static double frequency_test(const SxCurvePoint *point, void *data)
{
    return point->at[((const Curve *)data)->n + 2];
}

static double bautin_test(const SxCurvePoint *point, void *data)
{
    const Curve *self = data;
    double state[SX_MAX_VARIABLES];
    state_of(self, point->at, state);
    sx_member_move(self->member, point->at);
    return sx_hopf_coefficient(self->member, state, self->rate * sqrt(sinh(point->at[self->n + 2])));
}

/* Negative once the equilibrium is impossible. */
static double room_test(const SxCurvePoint *point, void *data)
{
    const Curve *self = data;
    double room = INFINITY;
    for (int i = 0; i < self->n; i++) {
        const SxRange range = self->possible->of[i];
        const double at = point->at[2 + i], scale = self->flow->scale[i];
        const double own = fmin(at - asinh(range.low / scale), asinh(range.high / scale) - at);
        if (fabs(at) > BEYOND || fabs(point->tangent[2 + i]) > sqrt(BEYOND))
            room = fmin(room, own + BEYOND);
    }
    return room;
}

static void mark(Curve *self, SxMeetingKind kind, SxCurveTest *test, const SxCurvePoint *from, const SxCurvePoint *to,
                 GArray *places)
{
    SxCurvePoint found;
    if (!sx_curve_locate(&self->problem, test, from, to, &found) || room_test(&found, self) < 2 * BEYOND)
        return;
    sx_boundaries_add_meeting(self->boundaries, kind, place_of(&found));
    g_array_append_vals(places, (SxPoint2[]){place_of(&found)}, 1);
}

/* Returns whether the curve ends within the step, which then ends there. */
static bool look_along(Curve *self, const SxCurvePoint *from, SxCurvePoint *to, GArray *places)
{
    SxCurvePoint end;
    const bool is_impossible = room_test(to, self) < 0;
    if (is_impossible && sx_curve_locate(&self->problem, room_test, from, to, &end))
        *to = end;
    if (self->condition == HOPF && to->at[self->n + 2] < 0) {
        if (!sx_curve_locate(&self->problem, frequency_test, from, to, &end))
            end = *from;
        else if (fabs(bautin_test(from, self)) > LEAST_COEFFICIENT && room_test(&end, self) > 2 * BEYOND)
            sx_boundaries_add_meeting(self->boundaries, SX_BOGDANOV_TAKENS, place_of(&end));
        g_array_append_vals(places, (SxPoint2[]){place_of(&end)}, 1);
        *to = *from;
        return true;
    }
    if (self->condition == FOLD && !is_impossible) {
        mark(self, SX_CUSP, cusp_test, from, to, places);
        mark(self, SX_BOGDANOV_TAKENS, double_zero_test, from, to, places);
    }
    g_array_append_vals(places, (SxPoint2[]){place_of(to)}, 1);
    return is_impossible || !sx_place_is_inside(place_of(to), 0) ||
           (self->condition == HOPF && to->at[self->n + 2] > HIGHEST);
}

static void watch_criticality(Curve *self, const SxCurvePoint *from, const SxCurvePoint *to, double *coefficient)
{
    const double last = *coefficient;
    *coefficient = bautin_test(to, self);
    SxCurvePoint found;
    if (last * *coefficient < 0 && fmin(fabs(last), fabs(*coefficient)) > LEAST_COEFFICIENT &&
        sx_curve_locate(&self->problem, bautin_test, from, to, &found))
        sx_boundaries_add_meeting(self->boundaries, SX_BAUTIN, place_of(&found));
}

static void take_bearings(Curve *self, const SxCurvePoint *point)
{
    const double speed = hypot(point->tangent[0], point->tangent[1]);
    self->heading = (SxPoint2){point->tangent[0] / speed, point->tangent[1] / speed};
    if (self->condition != CROSSING)
        return;
    const SxLinearDelays linear = visit(self, point->at, NULL);
    find_left(self, &linear, self->left);
}

/* Returns whether the curve has closed. */
static bool follow(Curve *self, SxCurvePoint point, GArray *places, bool may_close)
{
    double step = SPACING, coefficient = self->condition == HOPF ? bautin_test(&point, self) : 0;
    for (int steps = 0; steps < MOST_STEPS && !sx_flow_cancelled(self->flow); steps++) {
        take_bearings(self, &point);
        step = fmin(fmin(step, LONGEST_STEP), SPACING / hypot(point.tangent[0], point.tangent[1]));
        const SxCurvePoint from = point;
        if (!sx_curve_advance(&self->problem, &point, &step))
            break;
        if (self->condition == CROSSING && fabs(point.at[self->n + 2]) > IMPERFECT)
            return false;
        const bool has_ended = look_along(self, &from, &point, places);
        if (self->condition == HOPF && room_test(&point, self) > 2 * BEYOND)
            watch_criticality(self, &from, &point, &coefficient);
        if (has_ended || (may_close && sx_places_have_closed(places)))
            return !has_ended;
    }
    if (sx_place_is_inside(place_of(&point), NEAR_EDGE))
        self->boundaries->doubts |= SX_DOUBT_BOUNDARIES_CUT_SHORT;
    return false;
}

static Condition choose_condition(Curve *self, const SxBifurcation *seed, const double *place)
{
    if (seed->kind == SX_FOLD || seed->kind == SX_HOPF)
        return seed->kind == SX_FOLD ? FOLD : HOPF;
    sx_member_move(self->member, place);
    const SxLinearDelays linear = sx_member_linearise(self->member, seed->point);
    find_left(self, &linear, self->left);
    for (int i = 0; i < self->n; i++)
        if (fabs(self->left[i]) > fabs(self->left[self->invader]))
            self->invader = i;
    return self->absent[self->invader] ? INVASION : CROSSING;
}

/* The seed lies on a line along one of the parameters, which the curve is not likely to follow. */
static bool find_start(Curve *self, SxCurvePoint *start)
{
    const SxCurvePoint seed = *start;
    for (int along = 0; along < 2; along++) {
        *start = seed;
        start->tangent[along] = 1;
        self->heading = (SxPoint2){along == 0, along == 1};
        if (sx_curve_correct(&self->problem, start) &&
            hypot(start->at[0] - seed.at[0], start->at[1] - seed.at[1]) < NEAR_EDGE)
            return true;
    }
    return false;
}

void sx_boundaries_follow_local(SxBoundaries *self, const SxFamily *family, const SxBox *possible,
                                const SxBifurcation *seed, SxPoint2 place)
{
    const SxFlow *flow = &family->flow;
    const int n = flow->dimension;
    g_autoptr(SxMember) member = sx_member_new(family);
    Curve curve = {self,     member, flow,
                   possible, .n = n, .rate = seed->kind == SX_HOPF ? seed->frequency : 1 / flow->time_scale};
    SxCurvePoint start = {{place.u, place.v}};
    for (int i = 0; i < n; i++) {
        curve.absent[i] = flow->axes[i] != SX_AXIS_OPEN && seed->point[i] == 0;
        start.at[2 + i] = asinh(seed->point[i] / flow->scale[i]);
    }
    curve.condition = choose_condition(&curve, seed, start.at);
    curve.problem =
        (SxCurveProblem){n + (curve.condition == HOPF || curve.condition == CROSSING ? 3 : 2), evaluate, &curve};
    start.at[n + 2] = curve.condition == HOPF ? asinh(1) : 0;
    if (!find_start(&curve, &start)) {
        self->doubts |= SX_DOUBT_BOUNDARIES_CUT_SHORT;
        return;
    }
    GArray *places = g_array_new(FALSE, FALSE, sizeof(SxPoint2));
    g_array_append_vals(places, (SxPoint2[]){place_of(&start)}, 1);
    if (!follow(&curve, start, places, true)) {
        sx_places_reverse(places);
        for (int j = 0; j < curve.problem.size; j++)
            start.tangent[j] *= -1;
        follow(&curve, start, places, false);
    }
    sx_boundaries_add_curve(self, seed->kind, places);
}
