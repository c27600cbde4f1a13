#include "analysis/collocation/collocation.h"

/* A cycle that needs MOST_EXCESS times more intervals than its budget, or with delays more unknowns, is given up. */
enum { FEWEST_INTERVALS = 14, MOST_INTERVALS = 500, MOST_WORK = 4000000, MOST_DENSE_UNKNOWNS = 900 };
#define MOST_EXCESS 1.5

/*
 * Newton's method has converged once the correction to come is below CONVERGED, or has stalled on rounding below
 * STALLED. It factors anew unless corrections shrink by QUICK_SHRINKING, and gives up at one that is too long.
 */
#define CONVERGED 1e-10
#define STALLED 1e-7
#define QUICK_SHRINKING 0.05
#define LONGEST_CORRECTION 1
enum { NEWTON_ROUNDS = 10 };

/* In the norm, a logarithm counts in units of at least this, as a region is for others; and so does the period's. */
#define LOGARITHM_UNIT 3
#define PERIOD_UNIT 6

/* A logarithm's error is measured against its swing, but against no more than LOGARITHM_UNIT and this share of it. */
#define SHARE_OF_DEPTH 0.02

/* A variable's error is measured against no less than this share of the widest swing, so that noise asks for no mesh.
 */
#define LEAST_SWING 1e-3

SxCollocation *sx_collocation_new(const SxFamily *family, const double *point, double tolerance)
{
    SxCollocation *self = g_new0(SxCollocation, 1);
    const int n = family->flow.dimension;
    sx_inner_field_init(&self->field, family, point);
    self->tolerance = tolerance;
    const int affordable =
        sx_collocation_delays(self) ? MOST_DENSE_UNKNOWNS / (SX_DEGREE * n) : MOST_WORK / (n * n * n);
    self->most_intervals = CLAMP(affordable, FEWEST_INTERVALS, MOST_INTERVALS);
    sx_fill(self->weights, 1, n);
    return self;
}

static void drop_factors(SxCollocation *self)
{
    g_clear_pointer(&self->cyclic, sx_cyclic_system_free);
    g_clear_pointer(&self->dense.entries, g_free);
    g_clear_pointer(&self->dense.pivots, g_free);
}

void sx_collocation_free(SxCollocation *self)
{
    drop_factors(self);
    sx_inner_field_clear(&self->field);
    g_free(self->slopes);
    g_free(self->stencils);
    g_free(self);
}

void sx_collocation_look_at(SxCollocation *self, const SxPeriodic *orbit)
{
    const int n = orbit->dimension;
    for (int i = 0; i < n; i++) {
        double low = INFINITY, high = -INFINITY;
        for (int k = 0; k < sx_periodic_nodes(orbit); k++) {
            low = MIN(low, orbit->values[k * n + i]);
            high = MAX(high, orbit->values[k * n + i]);
        }
        self->swings[i] = high - low;
        self->weights[i] = 1 / fmax(self->swings[i], self->field.signs[i] ? LOGARITHM_UNIT : 1);
    }
}

/* The coefficients of the product with a change. */
static SxPeriodic *weigh(const SxCollocation *self, const SxPeriodic *change)
{
    SxPeriodic *row = sx_periodic_copy(change);
    const int n = change->dimension;
    for (int k = 0; k < sx_periodic_nodes(row); k++) {
        const double share = sx_periodic_node_weight(row, k);
        for (int i = 0; i < n; i++)
            row->values[k * n + i] *= share * self->weights[i] * self->weights[i];
    }
    sx_periodic_extras(row)[SX_LOG_PERIOD] /= PERIOD_UNIT * PERIOD_UNIT;
    return row;
}

double sx_collocation_dot(const SxCollocation *self, const SxPeriodic *a, const SxPeriodic *b)
{
    g_autoptr(SxPeriodic) row = weigh(self, a);
    return sx_dot(row->values, b->values, sx_periodic_size(a));
}

double sx_collocation_normalise(const SxCollocation *self, SxPeriodic *change)
{
    const double length = sqrt(sx_collocation_dot(self, change, change));
    sx_periodic_scale(change, 1 / length);
    return length;
}

SxPeriodic *sx_collocation_axis(const SxPeriodic *orbit, int extra)
{
    SxPeriodic *axis = sx_periodic_new(orbit->dimension, orbit->intervals, orbit->mesh);
    sx_periodic_extras(axis)[extra] = 1;
    return axis;
}

SxPeriodic *sx_collocation_adapt(SxCollocation *self, const SxPeriodic *orbit)
{
    sx_collocation_look_at(self, orbit);
    double allowed[SX_MAX_VARIABLES], widest = 0, excess = 0;
    for (int i = 0; i < orbit->dimension; i++)
        widest = fmax(widest, self->swings[i] * self->weights[i]);
    for (int i = 0; i < orbit->dimension; i++) {
        const double swing = fmax(self->swings[i], LEAST_SWING * widest);
        allowed[i] =
            self->tolerance * (self->field.signs[i] ? fmin(swing, LOGARITHM_UNIT + SHARE_OF_DEPTH * swing) : swing);
    }
    g_autoptr(SxPeriodic) adapted = sx_periodic_adapt(orbit, allowed, FEWEST_INTERVALS, self->most_intervals, &excess);
    return excess > MOST_EXCESS ? NULL : g_steal_pointer(&adapted);
}

static void make_room(SxCollocation *self, int points)
{
    const SxFlow *flow = self->field.flow;
    if (points == self->point_count)
        return;
    self->point_count = points;
    self->slopes = g_renew(double, self->slopes, (size_t)(points * flow->dimension * (flow->columns + SX_EXTRAS)));
    self->stencils = g_renew(SxStencil, self->stencils, (size_t)(points * (1 + sx_collocation_delays(self))));
}

/* Fills the columns at a Gauss point, and how fast the delayed ones change with the phase. */
static void read_columns(SxCollocation *self, const SxPeriodic *orbit, int point, double period, double *inner,
                         double *paces)
{
    const int n = orbit->dimension;
    const div_t at = div(point, SX_DEGREE);
    const SxMember *member = self->field.member;
    SxStencil *stencils = sx_collocation_stencils(self, point);
    stencils[0] = sx_periodic_stencil_in(orbit, at.quot, sx_gauss_points[at.rem]);
    for (int i = 0; i < n; i++)
        inner[i] = sx_periodic_mix(orbit, at.quot, stencils[0].values, i);
    const double time = orbit->mesh[at.quot] + sx_gauss_points[at.rem] * sx_periodic_width(orbit, at.quot);
    for (int k = 0; k < sx_collocation_delays(self); k++) {
        const SxStencil *past = &stencils[1 + k];
        stencils[1 + k] = sx_periodic_stencil(orbit, time - member->lags[k] / period);
        inner[n + k] = sx_periodic_mix(orbit, past->interval, past->values, member->sources[n + k]);
        paces[k] = sx_periodic_mix(orbit, past->interval, past->slopes, member->sources[n + k]);
    }
}

/* Longer delays, in periods, would make the multipliers too dear. */
enum { MOST_PERIODS_IN_DELAY = 50 };

static bool evaluate(SxCollocation *self, const SxPeriodic *orbit, double *residuals)
{
    const SxMember *member = self->field.member;
    const int n = orbit->dimension, columns = self->field.flow->columns;
    const double *extras = sx_periodic_extras(orbit), period = exp(extras[SX_LOG_PERIOD]);
    bool possible = sx_inner_field_move(&self->field, extras + SX_FIRST_FRACTION);
    for (int k = 0; k < columns - n; k++)
        possible &= member->lags[k] < MOST_PERIODS_IN_DELAY * period;
    if (!possible)
        return false;
    make_room(self, sx_periodic_nodes(orbit));
    for (int point = 0; point < self->point_count; point++) {
        double inner[SX_MAX_VARIABLES], paces[SX_MAX_VARIABLES] = {0};
        read_columns(self, orbit, point, period, inner, paces);
        const SxStencil *own = sx_collocation_stencils(self, point);
        const double width = sx_periodic_width(orbit, own->interval), span = width * period;
        const double *row = sx_inner_field_run(&self->field, inner);
        for (int i = 0; i < n; i++, row += member->width) {
            double *slopes = sx_collocation_slopes(self, point, i), *by_extras = slopes + columns;
            residuals[point * n + i] = span * row[0] - width * sx_periodic_mix(orbit, own->interval, own->slopes, i);
            for (int j = 0; j < columns; j++)
                slopes[j] = span * row[1 + j];
            by_extras[SX_LOG_PERIOD] = span * row[0];
            for (int s = 0; s < SX_MOST_SWEEPS; s++)
                by_extras[SX_FIRST_FRACTION + s] = span * row[1 + columns + s];
            for (int k = 0; k < columns - n; k++) {
                const double by_lag = -slopes[n + k] * paces[k] / period;
                by_extras[SX_LOG_PERIOD] -= by_lag * member->lags[k];
                for (int s = 0; s < SX_MOST_SWEEPS; s++)
                    by_extras[SX_FIRST_FRACTION + s] += by_lag * member->lag_slopes[k][s];
            }
        }
    }
    return sx_all_finite(residuals, self->point_count * n);
}

/* Of an equation, for a node of its own interval or, after those, for the extras. */
static double *entries_of(SxCollocation *self, const SxPeriodic *orbit, int point, int variable, int node)
{
    const int n = orbit->dimension, interval = point / SX_DEGREE;
    if (self->cyclic)
        return sx_cyclic_system_entries(self->cyclic, interval, point % SX_DEGREE * n + variable, node);
    const double *place =
        node > SX_DEGREE ? sx_periodic_extras(orbit) : sx_periodic_node(orbit, interval * SX_DEGREE + node);
    return sx_tableau_row(&self->dense, point * n + variable) + (place - orbit->values);
}

static void write_equation(SxCollocation *self, const SxPeriodic *orbit, int point, int i)
{
    const int n = orbit->dimension;
    const SxStencil *stencils = sx_collocation_stencils(self, point);
    const double *slopes = sx_collocation_slopes(self, point, i), width = sx_periodic_width(orbit, stencils->interval);
    for (int l = 0; l <= SX_DEGREE; l++) {
        double *entries = entries_of(self, orbit, point, i, l);
        for (int j = 0; j < n; j++)
            entries[j] -= slopes[j] * stencils->values[l];
        entries[i] += width * stencils->slopes[l];
    }
    double *extras = entries_of(self, orbit, point, i, SX_DEGREE + 1);
    for (int k = 0; k < SX_EXTRAS; k++)
        extras[k] = -slopes[self->field.flow->columns + k];
    for (int k = 0; k < sx_collocation_delays(self); k++)
        for (int l = 0; l <= SX_DEGREE; l++) {
            const double *node = sx_periodic_node(orbit, stencils[1 + k].interval * SX_DEGREE + l);
            sx_tableau_row(&self->dense, point * n + i)[node - orbit->values + self->field.member->sources[n + k]] -=
                slopes[n + k] * stencils[1 + k].values[l];
        }
}

/* The change that a shift of the phase would make. */
static SxPeriodic *drift_of(const SxCollocation *self, const SxPeriodic *orbit)
{
    SxPeriodic *drift = sx_periodic_new(orbit->dimension, orbit->intervals, orbit->mesh);
    for (int k = 0; k < sx_periodic_nodes(orbit); k++) {
        const double span = sx_periodic_node_weight(orbit, k);
        for (int i = 0; i < orbit->dimension; i++)
            sx_periodic_node(drift, k)[i] =
                (sx_periodic_node(orbit, k + 1)[i] - sx_periodic_node(orbit, k - 1)[i]) / span;
    }
    sx_collocation_normalise(self, drift);
    return drift;
}

static bool factor(SxCollocation *self, const SxPeriodic *orbit, SxPeriodic *const *borders)
{
    const int size = sx_periodic_size(orbit);
    drop_factors(self);
    if (sx_collocation_delays(self))
        self->dense =
            (SxTableau){size, size, size, size, g_new0(double, (size_t)(size * size)), g_new(int, (size_t)size)};
    else
        self->cyclic = sx_cyclic_system_new(orbit->dimension, orbit->intervals);
    for (int point = 0; point < self->point_count; point++)
        for (int i = 0; i < orbit->dimension; i++)
            write_equation(self, orbit, point, i);
    if (self->cyclic)
        return sx_cyclic_system_factor(self->cyclic, borders);
    for (int b = 0; b < SX_EXTRAS; b++)
        sx_copy(sx_tableau_row(&self->dense, size - SX_EXTRAS + b), borders[b]->values, size);
    return sx_tableau_eliminate(&self->dense);
}

void sx_collocation_solve(const SxCollocation *self, SxPeriodic *vector)
{
    if (self->cyclic)
        sx_cyclic_system_solve(self->cyclic, vector->values);
    else
        sx_tableau_solve(&self->dense, vector->values);
    for (int i = 0; i < vector->dimension; i++)
        for (int k = 0; self->field.absent[i] && k < sx_periodic_nodes(vector); k++)
            sx_periodic_node(vector, k)[i] = 0;
}

static bool factor_with(SxCollocation *self, const SxPeriodic *orbit, const SxPeriodic *drift,
                        const SxPeriodic *const *held)
{
    g_autoptr(SxPeriodic) phase = weigh(self, drift), first = weigh(self, held[0]), second = weigh(self, held[1]);
    return factor(self, orbit, (SxPeriodic *[]){phase, first, second});
}

bool sx_collocation_linearise(SxCollocation *self, const SxPeriodic *orbit, const SxPeriodic *const *held)
{
    g_autoptr(SxPeriodic) residuals = sx_periodic_copy(orbit), drift = drift_of(self, orbit);
    return evaluate(self, orbit, residuals->values) && factor_with(self, orbit, drift, held);
}

static double size_of(const SxCollocation *self, const SxPeriodic *change)
{
    const int n = change->dimension;
    double size = 0;
    for (int k = 0; k < sx_periodic_nodes(change); k++)
        for (int i = 0; i < n; i++) {
            const double part = fabs(change->values[k * n + i]) * self->weights[i];
            size = MAX(size, part);
        }
    for (int k = 0; k < SX_EXTRAS; k++)
        size = fmax(size, fabs(sx_periodic_extras(change)[k]));
    return sx_all_finite(change->values, sx_periodic_size(change)) ? size : (double)INFINITY;
}

int sx_collocation_correct(SxCollocation *self, SxPeriodic *orbit, const SxPeriodic *const *held)
{
    g_autoptr(SxPeriodic) change = sx_periodic_copy(orbit), drift = drift_of(self, orbit);
    double last = 0, shrinking = 1;
    for (int round = 1; round <= NEWTON_ROUNDS && !sx_flow_cancelled(self->field.flow); round++) {
        const bool anew = round != 2 && shrinking > QUICK_SHRINKING;
        if (!evaluate(self, orbit, change->values) || (anew && !factor_with(self, orbit, drift, held)))
            return 0;
        sx_fill(sx_periodic_extras(change), 0, SX_EXTRAS);
        sx_collocation_solve(self, change);
        const double size = size_of(self, change);
        shrinking = round > 1 ? size / last : 1;
        if (round > 1 && shrinking > 0.5 && size < STALLED)
            return round;
        if (size > LONGEST_CORRECTION || (shrinking > 1 && anew) || shrinking > 2)
            return 0;
        sx_periodic_add(orbit, change, 1);
        if (size * shrinking < CONVERGED)
            return round;
        last = size;
    }
    return 0;
}

SxPeriodic *sx_collocation_tangent(const SxCollocation *self, const SxPeriodic *orbit, int which)
{
    SxPeriodic *tangent = sx_collocation_axis(orbit, 1 + which);
    sx_collocation_solve(self, tangent);
    return tangent;
}
