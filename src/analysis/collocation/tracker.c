#include "analysis/collocation/tracker.h"

#include "numerics/find-zero.h"

/*
 * Lengths are in the collocation's norm. A step aims to turn the tangent by USUAL_TURN radians, and is halved if it
 * turns by more than MOST_TURN or its correction is longer than itself, since it may have jumped to another branch. A
 * branch ends at a corner that the shortest cannot turn.
 */
#define FIRST_STEP 2e-3
#define SHORTEST_STEP 1e-7
#define USUAL_TURN 0.15
#define MOST_TURN 0.5
#define STEP_GROWTH 1.8
#define STEP_SHRINKING 0.7
enum { EASY_ROUNDS = 5, HARD_ROUNDS = 7 };

/* A first step from a Hopf point is cut until the parameter moves by less than this share of the range. */
#define MOST_FIRST_MOVE 2e-3

/* Of a step: how well a zero of a test is placed. */
#define PLACED 1e-7

enum { HOPF_INTERVALS = 14, SETTLING_ROUNDS = 3 };

/* Makes a right side that no mode is at right angles to. */
#define GOLDEN_SHARE 0.6180339887

void sx_tracker_init(SxTracker *self, SxCollocation *collocation, SxPeriodic *orbit, SxPeriodic *tangent, double step)
{
    *self = (SxTracker){collocation, orbit, tangent, .step = step};
    sx_collocation_look_at(collocation, orbit);
    sx_collocation_normalise(collocation, tangent);
}

void sx_tracker_clear(SxTracker *self)
{
    g_clear_pointer(&self->orbit, sx_periodic_free);
    g_clear_pointer(&self->tangent, sx_periodic_free);
    g_clear_pointer(&self->before, sx_periodic_free);
    g_clear_pointer(&self->tangent_before, sx_periodic_free);
}

void sx_tracker_init_at_hopf(SxTracker *self, SxCollocation *collocation, const double *point, const double *fractions,
                             double frequency, const double complex *mode)
{
    const SxInnerField *field = &collocation->field;
    const int n = field->flow->dimension;
    SxPeriodic *orbit = sx_periodic_new(n, HOPF_INTERVALS, NULL), *tangent = sx_periodic_new(n, HOPF_INTERVALS, NULL);
    for (int k = 0; k < sx_periodic_nodes(orbit); k++)
        for (int i = 0; i < n; i++) {
            const double wave = creal(mode[i] * cexp(2 * G_PI * sx_periodic_node_time(orbit, k) * (double complex)I));
            sx_periodic_node(orbit, k)[i] = sx_inner_field_enter(field, i, point[i]);
            if (!field->absent[i])
                sx_periodic_node(tangent, k)[i] = field->signs[i] ? wave * field->flow->scale[i] / point[i] : wave;
        }
    sx_copy(sx_periodic_extras(orbit), (double[]){log(2 * G_PI / frequency), fractions[0], fractions[1]}, SX_EXTRAS);
    sx_tracker_init(self, collocation, orbit, tangent, FIRST_STEP);
}

bool sx_tracker_init_on(SxTracker *self, SxCollocation *collocation, const SxPeriodic *orbit, int direction)
{
    g_autoptr(SxPeriodic) first = sx_collocation_axis(orbit, SX_FIRST_FRACTION),
                          second = sx_collocation_axis(orbit, SX_SECOND_FRACTION);
    sx_collocation_look_at(collocation, orbit);
    if (!sx_collocation_linearise(collocation, orbit, (const SxPeriodic *[]){first, second}))
        return false;
    SxPeriodic *tangent = sx_collocation_tangent(collocation, orbit, 0);
    sx_periodic_scale(tangent, direction);
    sx_tracker_init(self, collocation, sx_periodic_copy(orbit), tangent, 4 * FIRST_STEP);
    return true;
}

/* Keeps what changes its sign after half the period. */
static void keep_alternating_part(SxPeriodic *change)
{
    const int half = sx_periodic_nodes(change) / 2 * change->dimension;
    for (int k = 0; k < half; k++) {
        change->values[k] = 0.5 * (change->values[k] - change->values[half + k]);
        change->values[half + k] = -change->values[k];
    }
    sx_fill(sx_periodic_extras(change), 0, SX_EXTRAS);
}

/* Twice round the orbit, the equations are all but singular along the new branch, so inverse iteration finds it. */
bool sx_tracker_init_doubled(SxTracker *self, SxCollocation *collocation, const SxPeriodic *orbit)
{
    g_autoptr(SxPeriodic) twice = sx_periodic_double(orbit);
    g_autoptr(SxPeriodic) first = sx_collocation_axis(twice, SX_FIRST_FRACTION),
                          second = sx_collocation_axis(twice, SX_SECOND_FRACTION), mode = sx_periodic_copy(twice);
    sx_periodic_extras(twice)[SX_LOG_PERIOD] += G_LN2;
    sx_collocation_look_at(collocation, twice);
    if (twice->intervals > collocation->most_intervals ||
        !sx_collocation_linearise(collocation, twice, (const SxPeriodic *[]){first, second}))
        return false;
    for (int k = 0; k < sx_periodic_size(mode); k++)
        mode->values[k] = fmod(GOLDEN_SHARE * k * k, 1);
    keep_alternating_part(mode);
    sx_collocation_solve(collocation, mode);
    keep_alternating_part(mode);
    sx_tracker_init(self, collocation, g_steal_pointer(&twice), g_steal_pointer(&mode), FIRST_STEP);
    return true;
}

/* Returns Newton's rounds, or 0. */
static int correct_across(const SxTracker *self, SxPeriodic *orbit, const SxPeriodic *tangent)
{
    g_autoptr(SxPeriodic) second = sx_collocation_axis(orbit, SX_SECOND_FRACTION);
    return sx_collocation_correct(self->collocation, orbit, (const SxPeriodic *[]){tangent, second});
}

/* From `before`, along the parabola whose tangent changes by `bend` in each unit of length. */
static bool try_step(SxTracker *self, const SxPeriodic *bend, bool is_first)
{
    SxCollocation *collocation = self->collocation;
    g_autoptr(SxPeriodic) guess = sx_periodic_copy(self->before);
    sx_periodic_add(guess, self->tangent_before, self->step);
    if (bend)
        sx_periodic_add(guess, bend, 0.5 * self->step * self->step);
    g_autoptr(SxPeriodic) orbit = sx_periodic_copy(guess);
    const int rounds = correct_across(self, orbit, self->tangent_before);
    if (rounds == 0)
        return false;
    g_autoptr(SxPeriodic) tangent = sx_collocation_tangent(collocation, orbit, 0);
    const double turn = acos(fmin(1 / sx_collocation_normalise(collocation, tangent), 1));
    sx_periodic_add(guess, orbit, -1);
    const double move = fabs(sx_periodic_extras(guess)[SX_FIRST_FRACTION]),
                 miss = sqrt(sx_collocation_dot(collocation, guess, guess));
    if (!(turn < MOST_TURN) || miss > self->step + collocation->tolerance || (is_first && move > MOST_FIRST_MOVE))
        return false;
    self->orbit = g_steal_pointer(&orbit);
    self->tangent = g_steal_pointer(&tangent);
    self->stride = self->step;
    if (rounds >= HARD_ROUNDS)
        self->step *= STEP_SHRINKING;
    else
        self->step *= CLAMP(USUAL_TURN / turn, 0.5, rounds <= EASY_ROUNDS ? STEP_GROWTH : 1);
    return true;
}

bool sx_tracker_advance(SxTracker *self, double longest)
{
    const bool is_first = !self->before;
    g_autoptr(SxPeriodic) start =
        is_first ? sx_periodic_copy(self->orbit) : sx_collocation_adapt(self->collocation, self->orbit);
    if (!start)
        return false;
    g_autoptr(SxPeriodic) bend = is_first || self->stride == 0 ? NULL : sx_periodic_move(self->tangent_before, start);
    SxPeriodic *heading = sx_periodic_move(self->tangent, start);
    if (bend) {
        sx_periodic_add(bend, heading, -1);
        sx_periodic_scale(bend, -1 / self->stride);
    }
    sx_collocation_normalise(self->collocation, heading);
    sx_tracker_clear(self);
    self->before = g_steal_pointer(&start);
    self->tangent_before = heading;
    self->step = fmin(self->step, longest);
    while (self->step > SHORTEST_STEP && !sx_flow_cancelled(self->collocation->field.flow)) {
        if (try_step(self, bend, is_first))
            return true;
        self->step /= 2;
    }
    sx_tracker_retreat(self, 0);
    return false;
}

void sx_tracker_retreat(SxTracker *self, double share)
{
    sx_periodic_free(self->orbit);
    sx_periodic_free(self->tangent);
    self->orbit = sx_periodic_copy(self->before);
    self->tangent = sx_periodic_copy(self->tangent_before);
    self->step = share * self->stride;
    self->stride = 0;
}

void sx_tracker_multipliers(const SxTracker *self, const SxPeriodic *orbit, SxMultipliers *multipliers)
{
    g_autoptr(SxPeriodic) second = sx_collocation_axis(orbit, SX_SECOND_FRACTION);
    sx_multipliers_find(multipliers, self->collocation, orbit, (const SxPeriodic *[]){self->tangent, second});
}

bool sx_tracker_finer_multipliers(const SxTracker *self, SxMultipliers *multipliers)
{
    g_autoptr(SxPeriodic) orbit = sx_periodic_refine(self->orbit), tangent = sx_periodic_move(self->tangent, orbit),
                          second = sx_collocation_axis(orbit, SX_SECOND_FRACTION);
    const SxPeriodic *held[] = {tangent, second};
    if (!sx_collocation_correct(self->collocation, orbit, held))
        return false;
    sx_multipliers_find(multipliers, self->collocation, orbit, held);
    return multipliers->count > 0;
}

typedef struct {
    const SxTracker *tracker;
    SxOrbitTest *test;
    void *data;
    SxPeriodic *last; /* NULL if it could not be corrected */
    double share;
} Search;

/* From the parabola through both ends that has the first tangent. */
static double test_at(double share, void *data)
{
    Search *self = data;
    const SxTracker *tracker = self->tracker;
    sx_periodic_free(self->last);
    self->share = share;
    self->last = sx_periodic_copy(tracker->before);
    sx_periodic_scale(self->last, 1 - share * share);
    sx_periodic_add(self->last, tracker->orbit, share * share);
    sx_periodic_add(self->last, tracker->tangent_before, tracker->stride * share * (1 - share));
    if (correct_across(tracker, self->last, tracker->tangent_before))
        return self->test(tracker, self->last, self->data);
    g_clear_pointer(&self->last, sx_periodic_free);
    return NAN;
}

SxPeriodic *sx_tracker_locate(const SxTracker *self, SxOrbitTest *test, void *data, double at_start, double at_end)
{
    Search search = {self, test, data, NULL, NAN};
    const double share = sx_find_zero(test_at, &search, (SxBracket){0, 1, at_start, at_end}, PLACED);
    if (share != search.share)
        test_at(share, &search);
    return search.last;
}

static double fraction_beyond(const SxTracker *tracker, const SxPeriodic *orbit, void *fraction)
{
    return sx_periodic_extras(orbit)[SX_FIRST_FRACTION] - *(const double *)fraction;
}

SxPeriodic *sx_tracker_locate_fraction(const SxTracker *self, double fraction)
{
    return sx_tracker_locate(self, fraction_beyond, &fraction, fraction_beyond(self, self->before, &fraction),
                             fraction_beyond(self, self->orbit, &fraction));
}

static double swing_of(const SxCollocation *collocation)
{
    return sqrt(sx_dot(collocation->swings, collocation->swings, collocation->field.flow->dimension));
}

SxPeriodic *sx_collocation_settle(SxCollocation *collocation, const SxPeriodic *guess, const SxPeriodic *held)
{
    g_autoptr(SxPeriodic) orbit = sx_periodic_copy(guess);
    sx_collocation_look_at(collocation, orbit);
    const double size = swing_of(collocation);
    for (int round = 0; orbit; round++) {
        g_autoptr(SxPeriodic) first =
                                  held ? sx_periodic_move(held, orbit) : sx_collocation_axis(orbit, SX_FIRST_FRACTION),
                              second = sx_collocation_axis(orbit, SX_SECOND_FRACTION);
        if (!sx_collocation_correct(collocation, orbit, (const SxPeriodic *[]){first, second}))
            return NULL;
        sx_collocation_look_at(collocation, orbit);
        if (!(fabs(swing_of(collocation) / size - 1) < 0.5))
            return NULL;
        if (round + 1 == SETTLING_ROUNDS)
            break;
        g_autoptr(SxPeriodic) rough = g_steal_pointer(&orbit);
        orbit = sx_collocation_adapt(collocation, rough);
    }
    return g_steal_pointer(&orbit);
}
