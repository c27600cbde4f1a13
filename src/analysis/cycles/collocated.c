#include "analysis/cycles/collocated.h"

/* With delays each interval costs more, and gains less. */
#define TOLERANCE 3e-6
#define TOLERANCE_WITH_DELAYS 2e-5

enum { DRAWN_POINTS = 320 };

/* A path with few points is given more intervals than it fills, since it is only a polygon. */
enum { FEWEST_INTERVALS = 12 };

/* Extremes and the period are trusted to this share of the collocation's tolerance, or to rounding. */
#define SHARE_OF_TOLERANCE 3
#define LEAST_ERROR 1e-8

/* A multiplier near the unit circle is neutral if it is known to this, and otherwise undecided. */
#define WELL_KNOWN 1e-5

/* Only a multiplier below this is given as 0 when it is within its error of that. */
#define NEGLIGIBLE 0.01

static SxStability stability_of(const SxMultipliers *multipliers)
{
    if (multipliers->count == 0)
        return SX_UNDECIDED;
    const SxStability stability = sx_stability_of_exponent(sx_multipliers_exponent(multipliers, 0), multipliers->error);
    return stability == SX_NEUTRAL && multipliers->error > WELL_KNOWN ? SX_UNDECIDED : stability;
}

static void add_point(SxPath *path, const SxInnerField *field, const SxPeriodic *orbit, SxStencil stencil, double time,
                      double period)
{
    const int n = orbit->dimension;
    double state[SX_MAX_VARIABLES];
    for (int j = 0; j < field->flow->columns; j++) {
        if (j >= n)
            stencil = sx_periodic_stencil(orbit, time - field->member->lags[j - n] / period);
        state[j] = sx_inner_field_leave(
            field, j, sx_periodic_mix(orbit, stencil.interval, stencil.values, field->member->sources[j]));
    }
    sx_path_add(path, time * period, state);
}

SxCycle *sx_cycle_from_orbit(const SxCollocation *collocation, const SxPeriodic *orbit,
                             const SxMultipliers *multipliers, int points)
{
    const SxInnerField *field = &collocation->field;
    SxCycle *self = g_new0(SxCycle, 1);
    self->dimension = orbit->dimension;
    self->period = exp(sx_periodic_extras(orbit)[SX_LOG_PERIOD]);
    self->error = fmax(SHARE_OF_TOLERANCE * collocation->tolerance, LEAST_ERROR);
    self->stability = stability_of(multipliers);
    self->multiplier_count = multipliers->count;
    self->multiplier_error = multipliers->error * (multipliers->count ? cabs(multipliers->values[0]) : 1);
    memcpy(self->multipliers, multipliers->values, (size_t)multipliers->count * sizeof *self->multipliers);
    /* With delays the small ones are known no better than the 1 beside them. */
    for (int k = 0; sx_collocation_delays(collocation) && k < multipliers->count; k++) {
        self->multiplier_error = fmax(self->multiplier_error, multipliers->error);
        if (cabs(self->multipliers[k]) < fmin(multipliers->error, NEGLIGIBLE))
            self->multipliers[k] = 0;
    }
    self->path = sx_path_new(field->flow->columns);
    for (int j = 0; j < orbit->intervals; j++)
        for (int k = 0; k < points + (j + 1 == orbit->intervals); k++) {
            const double share = (double)k / points;
            add_point(self->path, field, orbit, sx_periodic_stencil_in(orbit, j, share),
                      orbit->mesh[j] + share * sx_periodic_width(orbit, j), self->period);
        }
    double lowest[SX_MAX_VARIABLES], highest[SX_MAX_VARIABLES];
    sx_periodic_extremes(orbit, lowest, highest);
    for (int i = 0; i < self->dimension; i++) {
        const double a = sx_inner_field_leave(field, i, lowest[i]), b = sx_inner_field_leave(field, i, highest[i]);
        self->min[i] = fmin(a, b);
        self->max[i] = fmax(a, b);
        for (int k = 0; k < sx_periodic_nodes(orbit); k++) {
            const double value = points == SX_DEGREE ? sx_path_state(self->path, k)[i]
                                                     : sx_inner_field_leave(field, i, sx_periodic_node(orbit, k)[i]);
            self->mean[i] += sx_periodic_node_weight(orbit, k) * value;
        }
    }
    sx_cycle_clean_means(self);
    return self;
}

/* The time at a place between the path's points, from its start. */
static double time_at(const SxPath *path, double place)
{
    const int k = MIN((int)place, path->count - 2);
    return sx_path_time(path, k) + (place - k) * (sx_path_time(path, k + 1) - sx_path_time(path, k)) -
           sx_path_time(path, 0);
}

SxPeriodic *sx_orbit_from_path(const SxCollocation *collocation, const SxPath *path, const double *fractions)
{
    const SxInnerField *field = &collocation->field;
    const int n = field->flow->dimension, last = path->count - 1,
              intervals = MIN(MAX(last / SX_DEGREE, FEWEST_INTERVALS), collocation->most_intervals);
    const double period = time_at(path, last);
    g_autoptr(SxPath) inner = sx_path_new(n);
    for (int k = 0; k <= last; k++) {
        double state[SX_MAX_VARIABLES];
        for (int i = 0; i < n; i++)
            state[i] = sx_inner_field_enter(field, i, sx_path_state(path, k)[i]);
        sx_path_add(inner, time_at(path, k) / period, state);
    }
    SxPeriodic *orbit = sx_periodic_new(n, intervals, NULL);
    for (int j = 1; j < intervals; j++)
        orbit->mesh[j] = time_at(path, (double)j * last / intervals) / period;
    for (int k = 0; k < sx_periodic_nodes(orbit); k++)
        sx_path_state_at(inner, sx_periodic_node_time(orbit, k), sx_periodic_node(orbit, k));
    sx_copy(sx_periodic_extras(orbit), (double[]){log(period), fractions[0], fractions[1]}, SX_EXTRAS);
    return orbit;
}

bool sx_can_collocate(const SxFlow *flow)
{
    const SxSwitches *switches = flow->system->switches;
    const bool is_planar = flow->dimension == 2 && sx_kind_can(flow->system->kind, SX_ABILITY_PLANAR_THEORY);
    if (flow->period > 0 || sx_flow_has_events(flow))
        return false;
    return is_planar ? flow->system->smooth : !switches || switches->guard_count == 0;
}

double sx_branch_tolerance(const SxFlow *flow)
{
    return flow->columns > flow->dimension ? TOLERANCE_WITH_DELAYS : TOLERANCE;
}

SxCycle *sx_cycle_settle(SxCollocation *collocation, const SxPeriodic *guess, const SxPeriodic *held, double *fraction)
{
    g_autoptr(SxPeriodic) orbit = sx_collocation_settle(collocation, guess, held);
    if (!orbit)
        return NULL;
    g_autoptr(SxPeriodic) first = sx_collocation_axis(orbit, SX_FIRST_FRACTION),
                          second = sx_collocation_axis(orbit, SX_SECOND_FRACTION);
    SxMultipliers multipliers;
    sx_multipliers_find(&multipliers, collocation, orbit, (const SxPeriodic *[]){first, second});
    if (fraction)
        *fraction = sx_periodic_extras(orbit)[SX_FIRST_FRACTION];
    return sx_cycle_from_orbit(collocation, orbit, &multipliers, MAX(DRAWN_POINTS / orbit->intervals, SX_DEGREE));
}

SxCycle *sx_cycle_collocate(const SxFamily *family, const SxCycle *guess, const double *fractions)
{
    g_autoptr(SxCollocation) collocation =
        sx_collocation_new(family, sx_cycle_side(guess), SX_FINER * sx_branch_tolerance(&family->flow));
    g_autoptr(SxPeriodic) orbit = sx_orbit_from_path(collocation, guess->path, fractions);
    return sx_cycle_settle(collocation, orbit, NULL, NULL);
}
