/*
 * Going once round the divisor, the resolution lists the rays along which orbits enter or leave the point, with the
 * flow along the divisor between them. Two neighbouring rays and that flow decide a sector (Dumortier, Llibre and
 * Artés, 2006).
 */
#include "analysis/infinity/blowup.h"

#include "analysis/infinity/poincare-disc.h"
#include "expression/jet.h"

/* A point that needs more blow-ups, or whose drift begins at a higher degree, is unresolved. */
enum { DEEPEST = 7, SERIES_DEGREE = 12 };

/* Regions from the point: where the denominator's sign is read. If it changes round the point, time is right only
 * there. */
#define SIGN_BESIDE 1e-7

/* A term of a power series below this, in regions and time scales, is rounding. A true one that small is dropped. */
#define SERIES_NOISE 1e-11

#define HAIR 1e-6 /* degrees */

/* The neighbourhood that is drawn, in regions, and in a chart at infinity. */
#define DRAWN_RADIUS 0.25
#define DRAWN_RADIUS_AT_INFINITY 0.5

typedef struct {
    int outwards;      /* 1 or -1 */
    int before, after; /* the flow along the divisor on its two sides: 1 if that is the way of the tour */
    double angle;
    int lean; /* on which side of the x axis of the first chart it lies, or 0 along it */
} Ray;

bool sx_planar_blow_up(SxPlanar *self)
{
    SxPlanar wide = {{{{0}}}, {{{0}}}}; /* times x */
    SX_EACH_TERM(i, j)
    {
        sx_polynomial_add_term(&wide.p, i + j + 1, j, self->p.of[i][j]);
        sx_polynomial_add_term(&wide.q, i + j, j, self->q.of[i][j]);
        sx_polynomial_add_term(&wide.q, i + j, j + 1, -self->p.of[i][j]);
    }
    int power = SX_TERMS;
    SX_EACH_TERM(i, j)
    {
        if (wide.p.of[i][j] != 0 || wide.q.of[i][j] != 0)
            power = MIN(power, i);
    }
    bool invariant = power < SX_TERMS;
    SX_EACH_TERM(i, j)
    {
        self->p.of[i][j] = i + power < SX_TERMS ? wide.p.of[i + power][j] : 0;
        self->q.of[i][j] = i + power < SX_TERMS ? wide.q.of[i + power][j] : 0;
        invariant &= i > 0 || self->p.of[i][j] == 0;
    }
    return invariant;
}

/* The sign of the lowest term along an axis, on its positive or negative side. */
static int sign_along(const SxPolynomial *polynomial, int axis, int side)
{
    for (int k = 0; k < SX_TERMS; k++) {
        const double coefficient = axis == 0 ? polynomial->of[k][0] : polynomial->of[0][k];
        if (coefficient != 0)
            return (coefficient > 0 ? 1 : -1) * (k % 2 ? side : 1);
    }
    return 0;
}

static void substitute(const SxPolynomial *polynomial, const double *curve, double *series)
{
    SxPolynomial sum = {{{0}}};
    for (int j = SX_TERMS - 1; j >= 0; j--) {
        SxPolynomial next = {{{0}}};
        for (int k = 0; k <= SERIES_DEGREE; k++) {
            sx_polynomial_add_term(&next, 0, k, polynomial->of[k][j]);
            for (int l = 1; l <= k; l++)
                sx_polynomial_add_term(&next, 0, k, curve[l] * sum.of[0][k - l]);
        }
        sum = next;
    }
    sx_copy(series, sum.of[0], SERIES_DEGREE + 1);
}

/* For one zero eigenvalue across the divisor: the sign of x' along the curve on which y' is zero. */
static int slow_drift(const SxPlanar *field)
{
    double curve[SERIES_DEGREE + 1] = {0};
    SxPolynomial series = {{{0}}};
    for (int k = 1; k <= SERIES_DEGREE; k++) {
        substitute(&field->q, curve, series.of[0]);
        curve[k] = -series.of[0][k] / field->q.of[0][1];
    }
    substitute(&field->p, curve, series.of[0]);
    return sign_along(&series, 1, 1);
}

static bool tour_corner(const SxPlanar *field, int depth, bool backwards, GArray *rays);
static bool tour_point(const SxPlanar *field, int depth, GArray *rays);

static void set_lean(GArray *rays, guint first, double side)
{
    if (side == 0)
        return;
    for (guint k = first; k < rays->len; k++)
        g_array_index(rays, Ray, k).lean = side > 0 ? 1 : -1;
}

static bool tour_roots(const SxPlanar *chart, double low, int depth, GArray *rays)
{
    double roots[SX_TERMS];
    for (int k = 0, count = sx_polynomial_roots(&chart->q, low, INFINITY, roots); k < count; k++) {
        SxPlanar local = *chart;
        sx_planar_shift(&local, 0, roots[k]);
        const guint first = rays->len;
        if (roots[k] > low && !tour_point(&local, depth, rays))
            return false;
        set_lean(rays, first, roots[k]);
    }
    return true;
}

/* The corner between the new divisor and the half of the y axis on that side. */
static bool tour_end(const SxPlanar *field, int side, int depth, GArray *rays)
{
    SxPlanar chart = *field;
    sx_planar_mirror(&chart, 1, side);
    sx_planar_swap(&chart);
    const guint first = rays->len;
    const bool resolved = sx_planar_blow_up(&chart) && tour_corner(&chart, depth, side > 0, rays);
    set_lean(rays, first, side);
    return resolved;
}

/* A point of the divisor x = 0, seen from x > 0 and passed upwards. */
static bool tour_point(const SxPlanar *field, int depth, GArray *rays)
{
    if (field->p.of[1][0] != 0 || field->q.of[0][1] != 0) {
        const Ray ray = {field->p.of[1][0] != 0 ? sx_sign(field->p.of[1][0]) : slow_drift(field),
                         sign_along(&field->q, 1, -1), sign_along(&field->q, 1, 1), 0};
        g_array_append_val(rays, ray);
        return ray.outwards != 0;
    }
    SxPlanar chart = *field;
    return depth < DEEPEST && sx_planar_blow_up(&chart) && tour_end(field, -1, depth + 1, rays) &&
           tour_roots(&chart, -INFINITY, depth + 1, rays) && tour_end(field, 1, depth + 1, rays);
}

/* The quadrant between two divisors, passed from the x axis to the y axis, or backwards. */
static bool tour_corner(const SxPlanar *field, int depth, bool backwards, GArray *rays)
{
    const int across = sign_along(&field->p, 0, 1), up = sign_along(&field->q, 1, 1);
    if (field->p.of[1][0] != 0 || field->q.of[0][1] != 0) {
        if (across == up)
            g_array_append_vals(rays, &(Ray){up, -up, up, 0}, 1);
        return across != 0 && up != 0;
    }
    SxPlanar own = *field;
    if (backwards)
        sx_planar_swap(&own);
    SxPlanar chart = own;
    return depth < DEEPEST && sx_planar_blow_up(&chart) && tour_corner(&chart, depth + 1, false, rays) &&
           tour_roots(&chart, 0, depth + 1, rays) && tour_end(&own, 1, depth + 1, rays);
}

static gint compare_angles(gconstpointer a, gconstpointer b)
{
    return sx_sign(*(const double *)a - *(const double *)b);
}

/* Four charts, a quarter turn apart, that meet at an odd slope. */
static void tour_divisor(SxBlowUp *self, GArray *rays)
{
    SxPlanar turned = self->field;
    for (int quarter = 0; quarter < 4; quarter++) {
        SxPlanar chart = turned;
        double roots[SX_TERMS];
        const bool invariant = sx_planar_blow_up(&chart);
        self->resolved &= invariant;
        const int count = invariant ? sx_polynomial_roots(&chart.q, -SX_CHART_SEAM, 1 / SX_CHART_SEAM, roots) : 0;
        for (int k = 0; k < count; k++) {
            const double angle = fmod(360 + 90 * quarter + atan(roots[k]) * 180 / G_PI, 360);
            const guint first = rays->len;
            SxPlanar local = chart;
            sx_planar_shift(&local, 0, roots[k]);
            self->resolved &= tour_point(&local, 1, rays);
            for (guint j = first; j < rays->len; j++)
                g_array_index(rays, Ray, j).angle = angle;
            g_array_append_val(self->directions, angle);
        }
        sx_planar_swap(&turned);
        sx_planar_mirror(&turned, 1, -1);
    }
    g_array_sort(self->directions, compare_angles);
}

static bool is_above_equator(Ray ray)
{
    return ray.angle <= 180 && !(ray.angle == 0 && ray.lean < 0) && !(ray.angle == 180 && ray.lean > 0);
}

static SxSectorKind sector_between(Ray a, Ray b)
{
    if (a.outwards == b.outwards)
        return SX_PARABOLIC;
    return a.outwards == a.after ? SX_ELLIPTIC : SX_HYPERBOLIC;
}

/* Parabolic sectors that touch are one. At infinity the tour is cut at the equator. */
static void list_sectors(SxBlowUp *self, const GArray *rays)
{
    GArray *sectors = self->sectors;
    for (guint k = 0; k < rays->len; k++) {
        const Ray a = g_array_index(rays, Ray, k), b = g_array_index(rays, Ray, (k + 1) % rays->len);
        const SxSector sector = {sector_between(a, b), a.angle, b.angle};
        SxSector *last = sectors->len ? &g_array_index(sectors, SxSector, sectors->len - 1) : NULL;
        if (self->at_infinity &&
            (!is_above_equator(a) || !is_above_equator(b) || k + 1 == rays->len || b.angle < a.angle))
            continue;
        if (last && last->kind == SX_PARABOLIC && sector.kind == SX_PARABOLIC)
            last->to = sector.to;
        else
            g_array_append_val(sectors, sector);
    }
    if (!self->at_infinity && sectors->len > 1 && g_array_index(sectors, SxSector, 0).kind == SX_PARABOLIC &&
        g_array_index(sectors, SxSector, sectors->len - 1).kind == SX_PARABOLIC) {
        g_array_index(sectors, SxSector, 0).from = g_array_index(sectors, SxSector, sectors->len - 1).from;
        g_array_set_size(sectors, sectors->len - 1);
    }
}

/* Exact for a rational field, and otherwise its power series as far as the jets go. */
static bool expand_at(const SxFlow *flow, const double *point, SxPlanar *field)
{
    SxPolynomial denominator;
    if (sx_planar_from_flow(flow, (double[]){1, 1}, field, &denominator)) {
        const double beside =
            sx_polynomial_value(&denominator, sx_polynomial_degree(&denominator),
                                point[0] + SIGN_BESIDE * flow->scale[0], point[1] + SIGN_BESIDE * flow->scale[1]);
        const double sign = beside < 0 ? -1 : 1;
        sx_planar_shift(field, point[0], point[1]);
        SX_EACH_TERM(i, j)
        {
            field->p.of[i][j] *= sign;
            field->q.of[i][j] *= sign;
        }
        return true;
    }
    g_autoptr(SxScalar) scalar = sx_scalar_new(flow->system->field, flow->parameters);
    SxJet rates[2];
    SxPolynomial *const components[] = {&field->p, &field->q};
    sx_jet_run(scalar, SX_JET_DEGREE, (SxJet[]){{{point[0], 1, 0}}, {{point[1], 0, 1}}}, rates);
    SX_EACH_TERM(i, j)
    {
        for (int k = 0; k < 2; k++) {
            const double term = i + j <= SX_JET_DEGREE ? creal(rates[k].terms[sx_jet_term(i, j)]) : 0;
            const bool noise = fabs(term) * pow(flow->scale[0], i) * pow(flow->scale[1], j) * flow->time_scale <
                               SERIES_NOISE * flow->scale[k];
            components[k]->of[i][j] = noise ? 0 : term;
        }
    }
    return sx_all_finite((const double *)rates, 4 * SX_JET_TERMS);
}

SxBlowUp *sx_blow_up_new(const SxFlow *flow, const double *place, bool at_infinity, GError **error)
{
    g_autoptr(SxBlowUp) self = g_new(SxBlowUp, 1);
    *self = (SxBlowUp){.at_infinity = at_infinity,
                       .radius =
                           at_infinity ? DRAWN_RADIUS_AT_INFINITY : DRAWN_RADIUS * fmin(flow->scale[0], flow->scale[1]),
                       .resolved = true,
                       .ways = g_array_new(FALSE, FALSE, sizeof(SxWay)),
                       .directions = g_array_new(FALSE, FALSE, sizeof(double)),
                       .sectors = g_array_new(FALSE, FALSE, sizeof(SxSector))};
    if (!sx_flow_is_planar(flow) ||
        !(at_infinity ? sx_chart_at_infinity(flow, place, &self->field) : expand_at(flow, place, &self->field))) {
        sx_fail(error, _("a blow-up needs two equations without delays or t, which have a power series at the point"));
        return NULL;
    }
    if (self->field.p.of[0][0] != 0 || self->field.q.of[0][0] != 0) {
        sx_fail(error, _("there is no equilibrium at that point"));
        return NULL;
    }
    g_autoptr(GArray) rays = g_array_new(FALSE, FALSE, sizeof(Ray));
    tour_divisor(self, rays);
    if (self->resolved)
        list_sectors(self, rays);
    for (guint k = 0; k < rays->len; k++) {
        const Ray ray = g_array_index(rays, Ray, k);
        const SxSectorKind next = sector_between(ray, g_array_index(rays, Ray, (k + 1) % rays->len));
        const SxWay way = {fmod(360 + ray.angle + HAIR * ray.lean, 360), ray.outwards > 0,
                           next == SX_ELLIPTIC || (next == SX_PARABOLIC && ray.outwards < 0)};
        g_array_append_val(self->ways, way);
    }
    return g_steal_pointer(&self);
}

void sx_blow_up_free(SxBlowUp *self)
{
    g_array_unref(self->directions);
    g_array_unref(self->ways);
    g_array_unref(self->sectors);
    g_free(self);
}

const char *sx_sector_name(SxSectorKind kind)
{
    static const char *const names[] = {"hyperbolic", "parabolic", "elliptic"};
    return names[kind];
}
