#include "analysis/cycles/close-cycles.h"

#include "analysis/cycles/collocated.h"
#include "numerics/find-zero.h"

#include <gsl/gsl_chebyshev.h>

/* The push is interpolated to this order, and its zeros are sought on so fine a grid. Closer ones are taken for one. */
enum { ORDER = 18, GRID = 4000 };

#define TOLERANCE 3e-9

/*
 * In units of the frequency: a push counts as zero within ROUNDING plus so many times its error. One that is not known
 * to MOST_ERROR of its largest value tells nothing.
 */
#define ROUNDING 3e-14
#define ERROR_MARGIN 4
#define MOST_ERROR 1e-3

/* Loops are reached from one another in steps of at most this share of their size. */
#define LONGEST_STEP 0.04

G_DEFINE_AUTOPTR_CLEANUP_FUNC(gsl_cheb_series, gsl_cheb_free)

typedef struct {
    SxCollocation *collocation;
    SxPeriodic *outwards; /* the first loop less the centre */
    SxPeriodic *orbit;    /* the last that was closed; NULL once that has failed */
    double place;         /* its size over that of the first, less 1 */
} Search;

static double close_loop(double place, void *data)
{
    Search *self = data;
    g_autoptr(SxPeriodic) second = sx_collocation_axis(self->outwards, SX_SECOND_FRACTION);
    while (self->orbit && self->place != place) {
        const bool is_near = fabs(place - self->place) <= LONGEST_STEP;
        const double next = is_near ? place : self->place + copysign(LONGEST_STEP, place - self->place);
        sx_periodic_add(self->orbit, self->outwards, next - self->place);
        self->place = next;
        if (!sx_collocation_correct(self->collocation, self->orbit, (const SxPeriodic *[]){self->outwards, second}))
            g_clear_pointer(&self->orbit, sx_periodic_free);
    }
    /* Once more, since its last digits decide. */
    if (!self->orbit ||
        !sx_collocation_correct(self->collocation, self->orbit, (const SxPeriodic *[]){self->outwards, second}))
        return NAN;
    return sx_periodic_extras(self->orbit)[SX_FIRST_FRACTION];
}

static SxPeriodic *less_centre(const SxPeriodic *orbit, const SxPush *push)
{
    SxPeriodic *outwards = sx_periodic_copy(orbit);
    for (int k = 0; k < 2 * sx_periodic_nodes(orbit); k++)
        outwards->values[k] -= push->centre[k % 2];
    sx_fill(sx_periodic_extras(outwards), 0, SX_EXTRAS);
    return outwards;
}

/* By the difference from a mesh twice as fine. */
static double error_of_mesh(Search *self)
{
    const double push = close_loop(0, self);
    if (!self->orbit || isnan(push))
        return NAN;
    g_autoptr(SxPeriodic) outwards = sx_periodic_refine(self->outwards);
    Search finer = {self->collocation, outwards, sx_periodic_move(self->orbit, outwards), 0};
    const double error = fabs(close_loop(0, &finer) - push);
    sx_periodic_free(finer.orbit);
    return error;
}

/* Where the push is outwards, orbits drift inwards. False if a mesh of the cycle's own does not bear it out. */
static bool add_cycle(Search *self, double place, int inside, int outside, double noise, GPtrArray *cycles)
{
    double push = 0;
    SxCycle *cycle =
        isnan(close_loop(place, self)) ? NULL : sx_cycle_settle(self->collocation, self->orbit, self->outwards, &push);
    if (!cycle)
        return false;
    g_ptr_array_add(cycles, cycle);
    cycle->is_semi_stable = inside == outside;
    if (cycle->is_semi_stable) {
        cycle->stability = SX_UNDECIDED;
        cycle->multipliers[0] = 1;
    } else {
        cycle->stability = outside > 0 ? SX_STABLE : SX_UNSTABLE;
    }
    return fabs(push) < ERROR_MARGIN * noise;
}

static double value_at(double place, void *series)
{
    return gsl_cheb_eval(series, place);
}

static double zero_between(gsl_cheb_series *series, double from, double to)
{
    return sx_find_zero(value_at, series, (SxBracket){from, to, value_at(from, series), value_at(to, series)},
                        ROUNDING);
}

static bool list_zeros(Search *self, gsl_cheb_series *series, double noise, GPtrArray *cycles)
{
    g_autoptr(gsl_cheb_series) slope = gsl_cheb_alloc(ORDER);
    gsl_cheb_calc_deriv(slope, series);
    const double spacing = 2 * SX_CLOSE_REACH / GRID;
    double last_place = 0;
    int last_sign = 0;
    bool has_touched = false;
    for (int k = 0; k <= GRID; k++) {
        double place = k * spacing - SX_CLOSE_REACH;
        if (k > 0 && value_at(place - spacing, slope) * value_at(place, slope) < 0)
            place = zero_between(slope, place - spacing, place);
        const double push = value_at(place, series);
        if (fabs(push) <= noise) {
            has_touched = true;
            continue;
        }
        const int sign = sx_sign(push);
        if (last_sign != 0 && (sign != last_sign || has_touched) &&
            !add_cycle(self, zero_between(sign != last_sign ? series : slope, last_place, place), last_sign, sign,
                       noise, cycles))
            return false;
        last_sign = sign;
        last_place = place;
        has_touched = false;
    }
    return true;
}

static bool search(Search *self, GPtrArray *cycles)
{
    g_autoptr(gsl_cheb_series) series = gsl_cheb_alloc(ORDER);
    const double mesh_error = error_of_mesh(self);
    gsl_cheb_init(series, &(gsl_function){close_loop, self}, -SX_CLOSE_REACH, SX_CLOSE_REACH);
    const double *terms = gsl_cheb_coeffs(series);
    const double noise = ROUNDING + ERROR_MARGIN * (mesh_error + fabs(terms[ORDER]) + fabs(terms[ORDER - 1]));
    return noise < MOST_ERROR * sqrt(sx_dot(terms, terms, ORDER)) && list_zeros(self, series, noise, cycles);
}

GPtrArray *sx_close_cycles_find(const SxFlow *flow, const double *centre, const SxPath *loop)
{
    if (!sx_can_collocate(flow))
        return NULL;
    g_autoptr(SxFamily) family = sx_family_new(flow, NULL, 0);
    g_autoptr(SxCollocation) collocation = sx_collocation_new(family, sx_path_state(loop, 0), TOLERANCE);
    g_autoptr(SxPeriodic) guess = sx_orbit_from_path(collocation, loop, (double[]){0, 0});
    SxPush push = {2 * G_PI / exp(sx_periodic_extras(guess)[SX_LOG_PERIOD])};
    for (int i = 0; i < 2; i++)
        push.centre[i] = sx_inner_field_enter(&collocation->field, i, centre[i]);
    collocation->field.push = &push;
    g_autoptr(SxPeriodic) held = less_centre(guess, &push);
    Search self = {collocation, .orbit = sx_collocation_settle(collocation, guess, held)};
    if (!self.orbit)
        return NULL;
    g_autoptr(SxPeriodic) outwards = self.outwards = less_centre(self.orbit, &push);
    g_autoptr(GPtrArray) cycles = g_ptr_array_new_with_free_func((GDestroyNotify)sx_cycle_free);
    const bool is_made_out = search(&self, cycles);
    sx_periodic_free(self.orbit);
    return is_made_out ? g_steal_pointer(&cycles) : NULL;
}
