#include "analysis/infinity/poincare-disc.h"

#include "analysis/orbits/orbit.h"

enum { SAMPLE_ORBITS = 18 };

/* A unit of the disc is this share of the region's reach, which puts the window's edge well towards the equator. */
#define UNIT 0.6

/* In those units: finite equilibria further out are not shown. The box is lopsided, to keep its cuts off the axes. */
#define FINITE_REACH 40
#define LOPSIDED 1.01

/* How far from a saddle its separatrices start. */
#define OFFSET 1e-4

/*
 * In a chart: the denominator's sign is read this far to each side of a point of the equator, and this far inside it. A
 * pole that runs closer to the equator than that is not seen.
 */
#define SIGN_BESIDE 1e-3
#define SIGN_INSIDE 1e-7

/* Stands in for the height of a point on the equator. */
#define LEAST_HEIGHT 1e-9

/* Sample orbits start on a sunflower's spiral, turned off the axes, and are cut after a length in regions. */
#define SPIRAL_RADIUS 0.95
#define GOLDEN_ANGLE 2.39996
#define SPIRAL_TURN 0.3
#define LONGEST_ORBIT 7

/* One of four charts: where variable `axis` is the larger, and has that sign. */
typedef struct {
    int axis, sign;
    SxPlanar field; /* x is the other variable over this one's size, and y is 1 over that size */
} Chart;

static void make_chart(const SxPlanar *field, Chart *chart)
{
    SxPlanar turned = *field;
    if (chart->axis == 1)
        sx_planar_swap(&turned);
    sx_planar_mirror(&turned, chart->sign, 1);
    const int degree = MAX(sx_polynomial_degree(&field->p), sx_polynomial_degree(&field->q));
    chart->field = (SxPlanar){{{{0}}}, {{{0}}}};
    SX_EACH_TERM(i, j)
    {
        sx_polynomial_add_term(&chart->field.p, j, degree - i - j, turned.q.of[i][j]);
        sx_polynomial_add_term(&chart->field.p, j + 1, degree - i - j, -turned.p.of[i][j]);
        sx_polynomial_add_term(&chart->field.q, j, degree - i - j + 1, -turned.p.of[i][j]);
    }
}

static double denominator_in(const SxPolynomial *denominator, const Chart *chart, double x, double y)
{
    const int degree = sx_polynomial_degree(denominator);
    return chart->axis == 0 ? sx_polynomial_value(denominator, degree, chart->sign / y, x / y)
                            : sx_polynomial_value(denominator, degree, x / y, chart->sign / y);
}

/* Moves to a point of the equator and restores the direction of time. False if that differs from side to side. */
static bool centre_chart(Chart *chart, const SxPolynomial *denominator, double x)
{
    const double left = denominator_in(denominator, chart, x - SIGN_BESIDE, SIGN_INSIDE),
                 right = denominator_in(denominator, chart, x + SIGN_BESIDE, SIGN_INSIDE);
    sx_planar_shift(&chart->field, x, 0);
    SX_EACH_TERM(i, j)
    {
        chart->field.p.of[i][j] *= copysign(1, right);
        chart->field.q.of[i][j] *= copysign(1, right);
    }
    return left * right > 0;
}

static SxEquilibrium *classify_origin(const SxPlanar *field)
{
    g_autoptr(GString) text = g_string_new("x in [-1, 1]\ny in [-1, 1]\nx' =");
    sx_polynomial_write(&field->p, "x", "y", text);
    sx_polynomial_write(&field->q, "x", "y", g_string_append(text, "\ny' ="));
    g_autoptr(SxSystem) system = sx_system_from_text(text->str);
    if (!system)
        return NULL;
    SxFlow flow;
    sx_flow_init(&flow, system, NULL, &(SxBox){{{-1, 1, false}, {-1, 1, false}}});
    return sx_equilibrium_new(&flow, &(SxRoot){.proved = true});
}

static void add_equator_points(SxDisc *self, const SxPlanar *field, const SxPolynomial *denominator, int axis, int sign)
{
    Chart chart = {axis, sign};
    make_chart(field, &chart);
    SxPolynomial equator = {{{0}}};
    for (int j = 0; j < SX_TERMS; j++)
        equator.of[0][j] = chart.field.p.of[j][0];
    self->singular_equator = sx_polynomial_degree(&equator) < 0;

    const double reach = axis == 0 ? SX_CHART_SEAM : 1 / SX_CHART_SEAM;
    double roots[SX_TERMS];
    for (int k = 0, count = sx_polynomial_roots(&equator, -reach, reach, roots); k < count; k++) {
        Chart local = chart;
        const bool one_way = centre_chart(&local, denominator, roots[k]);
        const double x = axis == 0 ? sign : roots[k], y = axis == 0 ? roots[k] : sign,
                     length = hypot(x * self->units[0], y * self->units[1]);
        const SxDiscPoint point = {{x / hypot(x, y), y / hypot(x, y)},
                                   {x * self->units[0] / length, y * self->units[1] / length},
                                   classify_origin(&local.field)};
        if (!point.equilibrium)
            continue;
        if (!one_way && point.equilibrium->type != SX_TYPE_SADDLE) {
            point.equilibrium->stability = SX_UNDECIDED;
            point.equilibrium->type = SX_TYPE_DEGENERATE;
            point.equilibrium->detail = SX_DETAIL_NOT_SMOOTH;
        }
        g_array_append_val(self->points, point);
    }
}

static void clear_point(gpointer point)
{
    sx_equilibrium_free(((SxDiscPoint *)point)->equilibrium);
}

SxDisc *sx_disc_new(const SxFlow *flow, GError **error)
{
    SxPlanar field;
    SxPolynomial denominator;
    double units[2] = {1, 1};
    for (int i = 0; i < MIN(flow->dimension, 2); i++)
        units[i] = UNIT * fmax(fabs(flow->region.of[i].low), fabs(flow->region.of[i].high));
    if (!sx_planar_from_flow(flow, units, &field, &denominator)) {
        sx_fail(error,
                _("The Poincaré disc needs two equations without delays or t, whose rates are polynomials, or ratios "
                  "of them, of degree below %d."),
                SX_TERMS / 2);
        return NULL;
    }
    SxDisc *self = g_new0(SxDisc, 1);
    sx_copy(self->units, units, 2);
    self->points = g_array_new(FALSE, FALSE, sizeof(SxDiscPoint));
    g_array_set_clear_func(self->points, clear_point);
    for (int k = 0; k < 2; k++) {
        self->sample_orbits[k] = sx_path_list_new();
        self->orbits[k] = sx_path_list_new();
        self->separatrices[k] = sx_path_list_new();
    }
    for (int k = 0; k < 4; k++)
        add_equator_points(self, &field, &denominator, k % 2, k < 2 ? 1 : -1);
    return self;
}

void sx_disc_free(SxDisc *self)
{
    g_array_unref(self->points);
    for (int k = 0; k < 2; k++) {
        g_ptr_array_unref(self->sample_orbits[k]);
        g_ptr_array_unref(self->orbits[k]);
        g_ptr_array_unref(self->separatrices[k]);
    }
    g_free(self);
}

bool sx_chart_at_infinity(const SxFlow *flow, const double *direction, SxPlanar *result)
{
    SxPlanar field;
    SxPolynomial denominator;
    const int axis = fabs(direction[1]) > fabs(direction[0]) ? 1 : 0;
    Chart chart = {axis, direction[axis] > 0 ? 1 : -1};
    if (!sx_planar_from_flow(flow, (double[]){1, 1}, &field, &denominator))
        return false;
    make_chart(&field, &chart);
    centre_chart(&chart, &denominator, direction[1 - axis] / fabs(direction[axis]));
    *result = chart.field;
    return true;
}

/* Orbits are followed on the upper half of Poincaré's sphere, where the field is a polynomial. */
typedef struct {
    SxDisc *disc;
    SxPolynomial denominator;
    int denominator_degree;
    SxTracer tracer;
} Sphere;

static void write_homogeneous(const SxPolynomial *polynomial, int degree, GString *text)
{
    for (int total = 0; total <= degree; total++) {
        SxPolynomial part = {{{0}}};
        for (int i = 0; i <= total; i++)
            part.of[i][total - i] = polynomial->of[i][total - i];
        sx_polynomial_write(&part, "x", "y", g_string_append(text, " + ("));
        g_string_append_printf(text, total < degree ? ") z^%d" : ")", degree - total);
    }
}

static double denominator_at(const Sphere *self, const double *point)
{
    return sx_polynomial_value(&self->denominator, self->denominator_degree, point[0] / fmax(point[2], LEAST_HEIGHT),
                               point[1] / fmax(point[2], LEAST_HEIGHT));
}

/* The cleared field runs backwards where the denominator is negative, and the true orbit ends where that is zero. */
static void add_orbit(const Sphere *self, double x, double y, double z, int direction, GPtrArray **lists)
{
    const double length = hypot(hypot(x, y), z), start[] = {x / length, y / length, z / length},
                 side = denominator_at(self, start);
    SxPath *path = sx_trace(&self->tracer, SX_TRACE_ORBIT, start, side < 0 ? -direction : direction).path;
    int kept = 1;
    while (kept < path->count && denominator_at(self, sx_path_state(path, kept)) * side > 0)
        kept++;
    path->count = kept;
    self->disc->reversed |= side < 0;
    g_ptr_array_add(lists[direction > 0 ? 1 : 0], path);
}

static void add_separatrices(const Sphere *self, const SxDiscPoint *point, bool finite)
{
    const SxEquilibrium *saddle = point->equilibrium;
    const double *units = self->disc->units;
    if (saddle->type != SX_TYPE_SADDLE)
        return;
    for (int k = 0; k < 2; k++) {
        const double a = creal(saddle->eigenvectors[2 * k]), b = creal(saddle->eigenvectors[2 * k + 1]);
        const int direction = creal(saddle->eigenvalues[k]) > 0 ? 1 : -1;
        const double size = OFFSET / hypot(a / units[0], b / units[1]), u = point->place.u, v = point->place.v;
        if (finite) {
            for (int side = -1; side <= 1; side += 2)
                add_orbit(self, (saddle->point[0] + side * size * a) / units[0],
                          (saddle->point[1] + side * size * b) / units[1], 1, direction, self->disc->separatrices);
        } else if (b != 0) {
            const bool upright = fabs(v) > SX_CHART_SEAM * fabs(u);
            const double larger = fabs(upright ? v : u), along = OFFSET * a / b;
            add_orbit(self, u / larger + (upright ? along : 0), v / larger + (upright ? 0 : along), OFFSET, direction,
                      self->disc->separatrices);
        }
    }
}

static void add_finite_points(SxDisc *self, const SxFlow *flow)
{
    SxBox everywhere = flow->region;
    for (int i = 0; i < 2; i++)
        everywhere.of[i] = (SxRange){-FINITE_REACH * self->units[i], LOPSIDED * FINITE_REACH * self->units[i], false};
    g_autoptr(SxEquilibriumSet) found = sx_equilibrium_set_find(flow, &everywhere);
    while (found->points->len) {
        SxEquilibrium *equilibrium = g_ptr_array_steal_index(found->points, 0);
        const double x = equilibrium->point[0] / self->units[0], y = equilibrium->point[1] / self->units[1],
                     length = hypot(hypot(x, y), 1);
        g_array_append_vals(self->points, &(SxDiscPoint){{x / length, y / length}, {0, 0}, equilibrium}, 1);
    }
}

void sx_disc_add_orbits(SxDisc *self, const SxFlow *flow, const double *seeds, int count)
{
    SxPlanar field;
    Sphere sphere = {self};
    sx_planar_from_flow(flow, self->units, &field, &sphere.denominator);
    sphere.denominator_degree = sx_polynomial_degree(&sphere.denominator);
    const int degree = MAX(sx_polynomial_degree(&field.p), sx_polynomial_degree(&field.q));
    g_autoptr(GString) text =
        g_string_new("x' = R P - x S\ny' = R Q - y S\nz' = -z S\nR = x^2 + y^2 + z^2\nS = x P + y Q\nP = 0 x");
    write_homogeneous(&field.p, degree, text);
    write_homogeneous(&field.q, degree, g_string_append(text, "\nQ = 0 x"));
    g_autoptr(SxSystem) system = sx_system_from_text(text->str);
    if (!system)
        return;
    const SxView view = {3, {{{-1, 1, false}, {-1, 1, false}, {0, 2, false}}}, {0, 1, 2}, {0}, {900, 900}};
    SxFlow round;
    sx_flow_init(&round, system, NULL, &view.window);
    round.cancel = flow->cancel;
    g_autoptr(GPtrArray) nothing = g_ptr_array_new();
    const SxEquilibriumSet none = {nothing, 0, nothing, false};
    sphere.tracer = (SxTracer){&round, &view, &none, 0, .longest_path = LONGEST_ORBIT, .unlisted = true};
    const guint at_infinity = self->points->len;
    add_finite_points(self, flow);
    for (guint k = 0; k < self->points->len; k++)
        add_separatrices(&sphere, &g_array_index(self->points, SxDiscPoint, k), k >= at_infinity);
    for (int direction = -1; direction <= 1; direction += 2) {
        for (int k = 0; k < SAMPLE_ORBITS; k++) {
            const double radius = SPIRAL_RADIUS * sqrt((k + 0.5) / SAMPLE_ORBITS),
                         angle = GOLDEN_ANGLE * k + SPIRAL_TURN;
            add_orbit(&sphere, radius * cos(angle), radius * sin(angle), sqrt(1 - radius * radius), direction,
                      self->sample_orbits);
        }
        for (int k = 0; k < count; k++)
            add_orbit(&sphere, seeds[2 * k] / self->units[0], seeds[2 * k + 1] / self->units[1], 1, direction,
                      self->orbits);
    }
}
