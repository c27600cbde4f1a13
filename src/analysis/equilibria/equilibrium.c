#include "analysis/equilibria/equilibrium.h"

#include "analysis/equilibria/normal-form.h"
#include "dynamics/limit.h"
#include "dynamics/stepping/return-map.h"
#include "numerics/matrix.h"

#include <float.h>

/*
 * A field with switches is examined this many regions round the point, to catch one that the point lies on. There is no
 * Jacobian if an entry jumps there by a share of the largest; a smaller corner passes for smooth.
 */
#define SWITCH_REACH 1e-15
#define LEAST_CORNER 1e-3

/* First-order bounds on an eigenvalue's error are taken this many times. A part within its bound counts as zero. */
#define ERROR_MARGIN 4

/* A multiplier whose modulus is this near to 1 counts as neutral. */
#define ON_UNIT_CIRCLE 1e-10

/* In an eigenvector, entries that differ by less than the first are equally large, and one below the second is zero. */
#define SAME_ENTRY 1e-9
#define ZERO_ENTRY 1e-13

/*
 * Orbits round a linear centre are tried from SMALLEST_ORBIT regions on, each twice as large as the last, while their
 * period and their return are within PERIOD_CHANGE of the linear ones. It is a centre if CLOSED_FOR_CENTRE close and
 * none drifts, or in a piecewise model, which may change further out, if CLOSED_BEFORE_SWITCH close first. A focus too
 * weak for the return map passes for a centre.
 */
#define SMALLEST_ORBIT 1e-4
#define PERIOD_CHANGE 0.2
enum { ORBITS_TRIED = 12, CLOSED_FOR_CENTRE = 2, CLOSED_BEFORE_SWITCH = 7 };

/*
 * Fills the Jacobian, and gives it in units of the region with a bound on each entry's error: rounding, and the
 * change over the box that holds the root. False if it does not exist there.
 */
static bool linearise(SxEquilibrium *self, const SxFlow *flow, const SxRoot *root, double *scaled, double *errors)
{
    const int n = self->dimension;
    g_autoptr(SxScalar) scalar = sx_scalar_new(flow->system->linear, flow->parameters);
    g_autoptr(SxEnclosure) enclosure = sx_enclosure_new(flow->system->linear, flow->parameters);
    g_autofree double *values = g_new(double, (size_t)(n * (n + 1)));
    g_autofree SxInterval *bounds = g_new(SxInterval, (size_t)(n * (n + 1)));
    SxInterval box[SX_MAX_VARIABLES];
    for (int i = 0; i < n; i++)
        box[i] = sx_interval_around(root->point[i],
                                    root->error[i] + (flow->system->smooth ? 0 : SWITCH_REACH * flow->scale[i]));
    sx_scalar_run(scalar, 0, root->point, values);
    sx_enclosure_run(enclosure, box, bounds);
    g_autofree double *limit_errors = g_new0(double, (size_t)(n * (n + 1)));
    for (int k = n; k < n * (n + 1); k++)
        if (!sx_interval_is_bounded(bounds[k]))
            values[k] = NAN;
    if (!sx_all_finite(values + n, n * n)) {
        sx_fill(values, 0, n);
        sx_take_limits(flow, scalar, 0, root->point, values, limit_errors);
    }
    double largest = 1 / flow->time_scale, jump = 0;
    for (int k = 0; k < n * n; k++) {
        const double unit = flow->scale[k % n] / flow->scale[k / n];
        if (!sx_interval_is_bounded(bounds[n + k]))
            bounds[n + k] = sx_interval_around(values[n + k], limit_errors[n + k]);
        self->jacobian[k] = values[n + k];
        scaled[k] = values[n + k] * unit;
        errors[k] = (sx_interval_width(bounds[n + k]) + 4 * DBL_EPSILON * fabs(values[n + k])) * unit;
        largest = fmax(largest, fabs(scaled[k]));
        jump = fmax(jump, bounds[n + k].broken ? errors[k] : 0);
    }
    return sx_all_finite(scaled, n * n) && sx_all_finite(errors, n * n) && jump < LEAST_CORNER * largest;
}

/* First-order perturbation theory entry by entry, so that a slow rate is not lost in the errors of a fast one. */
static double eigenvalue_error(const SxEquilibrium *self, int which, const double *scaled, const double *errors)
{
    const int n = self->dimension;
    g_autofree double complex *basis = g_memdup2(self->eigenvectors, (size_t)(n * n) * sizeof *basis);
    double complex left[SX_MAX_VARIABLES] = {0};
    left[which] = 1;
    const bool simple = sx_matrix_solve_complex(n, basis, left);
    double first_order = 0, size = 0, error = 0;
    for (int k = 0; k < n * n; k++) {
        first_order += cabs(left[k / n]) * errors[k] * cabs(self->eigenvectors[which * n + k % n]);
        size = fmax(size, fabs(scaled[k]));
        error = fmax(error, errors[k]);
    }
    const double double_root = sqrt(error) * sqrt(size + error);
    const double solver = n > 2 ? 8 * n * DBL_EPSILON * size
                                : 4 * DBL_EPSILON * fmax(cabs(self->eigenvalues[0]), cabs(self->eigenvalues[n - 1]));
    return ERROR_MARGIN * (simple ? fmin(first_order, double_root) : double_root) + solver;
}

static void clean_spectrum(SxEquilibrium *self, const SxFlow *flow, const double *scaled, const double *errors)
{
    const int n = self->dimension;
    double bounds[SX_MAX_VARIABLES];
    for (int k = 0; k < n; k++)
        bounds[k] = eigenvalue_error(self, k, scaled, errors);
    for (int k = 0; k < n; k++) {
        const double complex value = self->eigenvalues[k];
        self->eigenvalues[k] = sx_complex(fabs(creal(value)) > bounds[k] ? creal(value) : 0,
                                          fabs(cimag(value)) > bounds[k] ? cimag(value) : 0);
        double complex *vector = self->eigenvectors + k * n, largest = 0;
        for (int i = 0; i < n; i++)
            largest = cabs(vector[i]) > (1 + SAME_ENTRY) * cabs(largest) ? vector[i] : largest;
        for (int i = 0; i < n; i++) {
            const double complex entry = vector[i] / largest;
            vector[i] =
                flow->scale[i] *
                sx_complex(fabs(creal(entry)) > ZERO_ENTRY ? creal(entry) : 0,
                           fabs(cimag(entry)) > ZERO_ENTRY && cimag(self->eigenvalues[k]) != 0 ? cimag(entry) : 0);
        }
    }
}

/* Whether small orbits round a linear centre in the plane spiral out (1), in (-1), or close (0); NaN if unclear. */
static double drift_of_small_orbits(const SxEquilibrium *self, const SxFlow *flow)
{
    const double period = 2 * G_PI / fabs(cimag(self->eigenvalues[0]));
    g_autoptr(SxReturnMap) map = sx_return_map_new(flow, self->point, NULL);
    int closed = 0;
    for (int k = 0; k < ORBITS_TRIED; k++) {
        const double radius = SMALLEST_ORBIT * pow(2, k);
        const SxReturn back = sx_return_map_apply(map, radius, 1);
        if (!back.returned || fabs(back.time / period - 1) > PERIOD_CHANGE ||
            fabs(back.position / radius - 1) > PERIOD_CHANGE)
            break;
        if (back.drift != 0)
            return !flow->system->smooth && closed >= CLOSED_BEFORE_SWITCH ? 0 : back.drift;
        closed++;
    }
    return closed >= CLOSED_FOR_CENTRE ? 0 : (double)NAN;
}

static void find_normal_form(SxEquilibrium *self, const SxFlow *flow, int which, double doubt)
{
    const SxCriticalMode mode = {self->point, self->jacobian, self->eigenvalues[which],
                                 self->eigenvectors + which * self->dimension};
    const SxNormalForm form = sx_normal_form(flow, mode, doubt);
    self->order = form.order;
    self->coefficient = form.coefficient;
}

static void judge_rotation(SxEquilibrium *self, const SxFlow *flow, int which, int stable)
{
    find_normal_form(self, flow, which, 0);
    double drift = NAN;
    if (self->order)
        drift = self->coefficient;
    else if (sx_flow_is_planar(flow))
        drift = drift_of_small_orbits(self, flow);
    if (drift == 0)
        self->stability = SX_NEUTRAL;
    if (drift == 0 || isnan(drift))
        return;
    const bool grows = self->unstable || drift > 0, shrinks = stable || drift < 0;
    self->type = grows && shrinks ? SX_TYPE_SADDLE_FOCUS : SX_TYPE_FOCUS;
    self->stability = grows ? SX_UNSTABLE : SX_STABLE;
    self->detail = SX_DETAIL_WEAK_FOCUS;
}

static void judge_one_zero(SxEquilibrium *self, const SxFlow *flow, const SxRoot *root, int which, int stable)
{
    find_normal_form(self, flow, which, root->proved ? 0 : root->error[0] / flow->scale[0]);
    self->detail = SX_DETAIL_ZERO_EIGENVALUE;
    if (self->order == 0)
        return;
    const bool even = self->order % 2 == 0;
    const bool grows = self->unstable || even || self->coefficient > 0, shrinks = stable || self->coefficient < 0;
    self->stability = grows ? SX_UNSTABLE : SX_STABLE;
    if (even)
        self->detail = self->dimension == 1 ? SX_DETAIL_SEMI_STABLE : SX_DETAIL_SADDLE_NODE;
    else
        self->detail = grows && shrinks ? SX_DETAIL_WEAK_SADDLE : SX_DETAIL_WEAK_NODE;
}

static void classify(SxEquilibrium *self, const SxFlow *flow, const SxRoot *root, bool zero_jacobian)
{
    int stable = 0, zero = 0, imaginary = 0, rotating = 0, critical = 0;
    for (int k = self->eigenvalue_count - 1; k >= 0; k--) {
        const double complex value = self->eigenvalues[k];
        const double growth = flow->kind->growth(value);
        if (cimag(value) != 0)
            rotating++;
        if (growth > 0) {
            self->unstable++;
        } else if (growth < 0) {
            stable++;
        } else {
            critical = k;
            if (cimag(value) == 0)
                zero++;
            else
                imaginary++;
        }
    }
    if (self->unstable)
        self->stability = SX_UNSTABLE;
    else
        self->stability = zero || imaginary ? SX_UNDECIDED : SX_STABLE;

    if (zero) {
        self->type = SX_TYPE_DEGENERATE;
        if (zero_jacobian)
            self->detail = SX_DETAIL_ZERO_JACOBIAN;
        else
            self->detail = zero > 1 ? SX_DETAIL_MULTIPLE_ZERO : SX_DETAIL_ZERO_EIGENVALUE;
        if (zero == 1 && !imaginary)
            judge_one_zero(self, flow, root, critical, stable);
    } else if (imaginary) {
        self->type = SX_TYPE_CENTER;
        if (imaginary == 2)
            judge_rotation(self, flow, critical, stable);
    } else if (stable && self->unstable) {
        self->type = rotating ? SX_TYPE_SADDLE_FOCUS : SX_TYPE_SADDLE;
    } else {
        self->type = rotating ? SX_TYPE_FOCUS : SX_TYPE_NODE;
    }
}

/* There are always decaying roots, so the type is named after the rightmost. */
static void classify_by_roots(SxEquilibrium *self, const SxFlow *flow, bool resolved)
{
    const double complex leading = self->eigenvalue_count ? self->eigenvalues[0] : 0;
    bool zero = leading == 0;
    for (int k = 0; k < self->eigenvalue_count; k++) {
        self->unstable += flow->kind->growth(self->eigenvalues[k]) > 0;
        zero |= self->eigenvalues[k] == 0;
    }
    if (self->unstable)
        self->stability = SX_UNSTABLE;
    else
        self->stability = flow->kind->growth(leading) < 0 && resolved ? SX_STABLE : SX_UNDECIDED;
    if (!resolved)
        self->detail = SX_DETAIL_LONG_DELAY;
    else if (zero)
        self->detail = SX_DETAIL_ZERO_EIGENVALUE;

    if (zero)
        self->type = SX_TYPE_DEGENERATE;
    else if (cimag(leading) != 0)
        self->type = flow->kind->growth(leading) == 0 ? SX_TYPE_CENTER : SX_TYPE_FOCUS;
    else
        self->type = self->unstable > 0 && self->unstable < self->dimension ? SX_TYPE_SADDLE : SX_TYPE_NODE;
}

/* False if the Jacobian's eigenvalues are all the roots there are, and are clear of the imaginary axis. */
static bool classify_by_characteristic_roots(SxEquilibrium *self, const SxFlow *flow)
{
    bool resolved = true, critical = false;
    for (int k = 0; k < self->dimension; k++)
        critical |= flow->kind->growth(self->eigenvalues[k]) == 0;
    GArray *roots = flow->kind->characteristic_roots(flow, self->point, &resolved);
    if (!roots && !critical)
        return false;
    if (roots) {
        self->eigenvalue_count = (int)roots->len;
        g_free(self->eigenvalues);
        self->eigenvalues = (double complex *)(gpointer)g_array_free(roots, FALSE);
    }
    g_clear_pointer(&self->eigenvectors, g_free);
    classify_by_roots(self, flow, resolved);
    return true;
}

static void sort_by_modulus(SxEquilibrium *self)
{
    const int n = self->dimension;
    for (int k = 1; k < n; k++)
        for (int j = k; j > 0 && cabs(self->eigenvalues[j]) > cabs(self->eigenvalues[j - 1]); j--)
            for (int i = -1; i < n; i++) {
                double complex *later = i < 0 ? &self->eigenvalues[j] : &self->eigenvectors[j * n + i];
                double complex *earlier = later - (i < 0 ? 1 : n), kept = *later;
                *later = *earlier;
                *earlier = kept;
            }
}

/* The Jacobian so far is that of the change in a step. A multiplier on the unit circle leaves the point undecided. */
static void classify_by_multipliers(SxEquilibrium *self)
{
    const int n = self->dimension;
    int stable = 0, turning = 0, real_neutral = 0;
    for (int k = 0; k < n; k++) {
        self->jacobian[k * n + k] += 1;
        self->eigenvalues[k] += 1;
        const double size = cabs(self->eigenvalues[k]);
        self->eigenvalues[k] = size < ZERO_ENTRY ? 0 : self->eigenvalues[k];
        turning += cimag(self->eigenvalues[k]) != 0;
        self->unstable += size > 1 + ON_UNIT_CIRCLE;
        stable += size < 1 - ON_UNIT_CIRCLE;
        real_neutral += fabs(size - 1) <= ON_UNIT_CIRCLE && cimag(self->eigenvalues[k]) == 0;
    }
    sort_by_modulus(self);
    if (self->unstable)
        self->stability = SX_UNSTABLE;
    else
        self->stability = stable == n ? SX_STABLE : SX_UNDECIDED;
    if (stable + self->unstable < n)
        self->type = real_neutral ? SX_TYPE_DEGENERATE : SX_TYPE_CENTER;
    else if (stable && self->unstable)
        self->type = turning ? SX_TYPE_SADDLE_FOCUS : SX_TYPE_SADDLE;
    else
        self->type = turning ? SX_TYPE_FOCUS : SX_TYPE_NODE;
}

SxEquilibrium *sx_equilibrium_new(const SxFlow *flow, const SxRoot *root)
{
    SxEquilibrium *self = g_new0(SxEquilibrium, 1);
    const int n = self->dimension = flow->dimension;
    const size_t entries = (size_t)(n * n);
    sx_copy(self->point, root->point, n);
    sx_system_extend(flow->system, self->point);
    self->proved = root->proved;
    self->has_multipliers = !sx_flow_can(flow, SX_ABILITY_CONTINUOUS);
    self->jacobian = g_new(double, entries);
    self->eigenvalues = g_new(double complex, (size_t)n);
    self->eigenvectors = g_new(double complex, entries);
    g_autofree double *scaled = g_new0(double, entries), *errors = g_new0(double, entries);
    if (!linearise(self, flow, root, scaled, errors) ||
        !sx_matrix_eigen(n, scaled, self->eigenvalues, self->eigenvectors)) {
        self->type = SX_TYPE_DEGENERATE;
        self->stability = SX_UNDECIDED;
        self->detail = SX_DETAIL_NOT_SMOOTH;
        return self;
    }
    self->eigenvalue_count = n;
    clean_spectrum(self, flow, scaled, errors);
    if (self->has_multipliers) {
        classify_by_multipliers(self);
        return self;
    }
    if (flow->kind->characteristic_roots && classify_by_characteristic_roots(self, flow))
        return self;
    bool zero_jacobian = true;
    for (size_t k = 0; k < entries; k++)
        zero_jacobian &= fabs(scaled[k]) <= errors[k];
    classify(self, flow, root, zero_jacobian);
    return self;
}

void sx_equilibrium_free(SxEquilibrium *self)
{
    g_free(self->jacobian);
    g_free(self->eigenvalues);
    g_free(self->eigenvectors);
    g_free(self);
}

bool sx_equilibrium_attracts(const SxEquilibrium *self, int direction)
{
    const bool one_way = self->type == SX_TYPE_NODE || self->type == SX_TYPE_FOCUS ||
                         self->detail == SX_DETAIL_WEAK_NODE || self->stability == SX_STABLE;
    return one_way && self->stability == (direction > 0 ? SX_STABLE : SX_UNSTABLE);
}

double sx_equilibrium_growth(const SxEquilibrium *self, int direction)
{
    double growth = 0;
    for (int k = 0; k < self->eigenvalue_count; k++)
        growth = fmax(growth, direction * creal(self->eigenvalues[k]));
    return growth;
}
