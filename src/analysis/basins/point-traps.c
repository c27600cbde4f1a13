/* Finds how large the traps round a point can be. Both kinds are tested by sampling; neither is a proof. */
#include "analysis/basins/traps.h"
#include "expression/enclosure.h"
#include "numerics/matrix.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_linalg.h>

/* Lengths are in regions. */

/* Directions keep off the axes by this share of their spacing, and in space off the ends of the normal distribution. */
#define ODD_TURN 0.37
#define LEAST_QUANTILE 1e-6

/*
 * An ellipsoid grows from FIRST_RADIUS, quickly while it is below SMALL_RADIUS, to at most LARGEST_RADIUS. A repelling
 * shell thinner than one step of growth is passed over, and a sink with a smaller basin than the first gets no trap.
 */
#define FIRST_RADIUS 1e-6
#define SMALL_RADIUS 1e-3
#define LARGEST_RADIUS 4
#define QUICK_GROWTH 3
#define SLOW_GROWTH 1.2

/* Blocks of directions that are tried in space, where one is enough in the plane. */
enum { SPATIAL_BLOCKS = 6 };

/* Equilibria nearer than this to an ellipsoid's centre, or to a cone's, are that centre. */
#define SAME_SINK 1e-10
#define SAME_APEX 1e-6

/* A cone reaches this far, and at most this share of the way to another equilibrium. */
#define CONE_RADIUS 0.02
#define SHARE_OF_NEIGHBOUR 0.25

/*
 * In its radii: a trial has arrived within ARRIVED, if it has not strayed beyond STRAYED or spent TRIAL_STEPS. An orbit
 * that passes a saddle closer than that counts too, and one in a wide elliptic sector does not.
 */
#define ARRIVED 1e-3
#define STRAYED 4
#define TRIAL_DETAIL 1e-4
#define TRIAL_TOLERANCE 1e-5
enum { QUADRANT_DIRECTIONS = 9, SPATIAL_DIRECTIONS = 96, TRIAL_STEPS = 600 };

/* Of a right angle: how near the axes the outermost trials start. A thinner sector along an axis is not seen. */
#define GRAZING 2e-3

/* Directions that differ by less are one, mirrored into the same quadrant. */
#define SAME_DIRECTION 1e-9

/* The index-th of `count` directions that are spread over the sphere. */
static void spread_direction(int n, int index, int count, double *direction)
{
    if (n <= 2) {
        const double angle = 2 * G_PI * (index + ODD_TURN) / count;
        sx_copy(direction, (double[]){n == 1 ? copysign(1, cos(angle)) : cos(angle), sin(angle)}, n);
        return;
    }
    SxBox cube = {0};
    for (int i = 0; i < n; i++)
        cube.of[i] = (SxRange){LEAST_QUANTILE, 1 - LEAST_QUANTILE, false};
    sx_box_sample(&cube, n, index, direction);
    double length = 0;
    for (int i = 0; i < n; i++) {
        direction[i] = gsl_cdf_ugaussian_Pinv(direction[i]);
        length = hypot(length, direction[i]);
    }
    for (int i = 0; i < n; i++)
        direction[i] /= length;
}

/* The Lyapunov function of a sink, in units of the region. */
typedef struct {
    const SxFlow *flow;
    const double *centre;
    const bool *extinct;
    double *form, *factor; /* P, and L of P = L L' */
} Bowl;

static double bowl_level(const Bowl *self, const double *state)
{
    const int n = self->flow->dimension;
    double level = 0;
    for (int k = 0; k < n * n; k++) {
        const int i = k / n, j = k % n;
        level += self->form[k] * (state[i] - self->centre[i]) / self->flow->scale[i] * (state[j] - self->centre[j]) /
                 self->flow->scale[j];
    }
    return level;
}

/* Offsets to the ellipsoid of level 1, a block of directions at a time, and the slopes of the level there. */
static void lay_shell(const Bowl *self, int block, int blocks, SxBlock *offsets, SxBlock *normals)
{
    const int n = self->flow->dimension;
    for (int lane = 0; lane < SX_LANES; lane++) {
        double round[SX_MAX_VARIABLES], offset[SX_MAX_VARIABLES];
        spread_direction(n, block * SX_LANES + lane, blocks * SX_LANES, round);
        for (int i = n - 1; i >= 0; i--) {
            offset[i] = self->extinct[i] ? 0 : round[i];
            for (int j = i + 1; j < n; j++)
                offset[i] -= self->factor[j * n + i] * offset[j];
            offset[i] /= self->factor[i * n + i];
        }
        for (int i = 0; i < n; i++) {
            offsets[i].at[lane] = offset[i] * self->flow->scale[i];
            normals[i].at[lane] = 0;
            for (int j = 0; j < n; j++)
                normals[i].at[lane] += self->form[i * n + j] * offset[j] / self->flow->scale[i];
        }
    }
}

static bool points_inwards(const Bowl *self, SxLanes *field, const SxBlock *offsets, const SxBlock *normals,
                           double radius)
{
    const SxFlow *flow = self->flow;
    for (int i = 0; i < flow->dimension; i++)
        for (int lane = 0; lane < SX_LANES; lane++)
            field->registers[i].at[lane] = self->centre[i] + radius * offsets[i].at[lane];
    sx_lanes_run(field);
    for (int lane = 0; lane < SX_LANES; lane++) {
        double outwards = 0;
        bool unseen = false; /* behind an invariant axis and outside the region */
        for (int i = 0; i < flow->dimension; i++) {
            outwards += normals[i].at[lane] * sx_lanes_output(field, i)[lane];
            unseen |= flow->axes[i] != SX_AXIS_OPEN && field->registers[i].at[lane] < 0 && flow->region.of[i].low >= 0;
        }
        if (!(outwards < 0) && !unseen)
            return false;
    }
    return true;
}

/* Of the radius that passed. Samples say less in more dimensions; an outward gap between them may still reach inside.
 */
static double trusted_share(int dimension)
{
    static const double in_plane = 0.85, in_space = 0.6, otherwise = 0.2;
    if (dimension <= 2)
        return in_plane;
    return dimension == 3 ? in_space : otherwise;
}

/* Grows the ellipsoid while the field points inwards all round. Returns its radius, the root of its level. */
static bool may_jump_within(const Bowl *self, SxEnclosure *field, const double *inverse, double radius)
{
    const int n = self->flow->dimension;
    SxInterval box[SX_MAX_VARIABLES] = {{0}}, rates[SX_MAX_VARIABLES];
    for (int i = 0; i < n; i++)
        box[i] = sx_interval_around(self->centre[i], radius * sqrt(inverse[i * n + i]) * self->flow->scale[i]);
    sx_enclosure_run(field, box, rates);
    bool broken = false;
    for (int i = 0; i < n; i++)
        broken |= rates[i].broken;
    for (int k = 0; sx_flow_has_events(self->flow) && k < self->flow->switches->guard_count; k++) {
        const SxGuard *guard = &self->flow->switches->guards[k];
        g_autoptr(SxEnclosure) line = sx_flow_enclosure(self->flow, guard->line);
        SxInterval argument[SX_MAX_VARIABLES + 1];
        sx_enclosure_run(line, box, argument);
        broken |= sx_guard_value(guard, argument->low) != sx_guard_value(guard, argument->high);
    }
    return broken;
}

/* Samples would miss a thin band between two switches, and any event. One through the sink itself cannot be kept out.
 */
static double keep_clear_of_switches(const Bowl *self, double radius)
{
    const size_t n = (size_t)self->flow->dimension;
    g_autofree double *inverse = g_memdup2(self->factor, n * n * sizeof *inverse);
    gsl_matrix_view view = gsl_matrix_view_array(inverse, n, n);
    g_autoptr(SxEnclosure) field = sx_enclosure_new(self->flow->system->field, self->flow->parameters);
    if (gsl_linalg_cholesky_invert(&view.matrix) != GSL_SUCCESS ||
        may_jump_within(self, field, inverse, FIRST_RADIUS * radius))
        return radius;
    while (may_jump_within(self, field, inverse, radius))
        radius /= SLOW_GROWTH;
    return radius;
}

static double widest_radius(const Bowl *self, const GPtrArray *equilibria)
{
    const int n = self->flow->dimension, blocks = n <= 2 ? 1 : SPATIAL_BLOCKS;
    double steepest = 0, gentlest = INFINITY;
    for (int i = 0; i < n; i++) {
        steepest = fmax(steepest, self->factor[i * n + i]);
        gentlest = fmin(gentlest, self->factor[i * n + i]);
    }
    double radius = LARGEST_RADIUS * steepest;
    for (guint k = 0; k < equilibria->len; k++) {
        const double *other = ((const SxEquilibrium *)equilibria->pdata[k])->point;
        if (sx_flow_distance(self->flow, other, self->centre) > SAME_SINK)
            radius = fmin(radius, sqrt(bowl_level(self, other)));
    }
    g_autoptr(SxLanes) field = sx_lanes_new(self->flow->system->field, self->flow->parameters, sx_simd_best());
    SxBlock *offsets = g_aligned_alloc(2 * (size_t)n, sizeof(SxBlock), _Alignof(SxBlock)), *normals = offsets + n;
    for (int block = 0; block < blocks; block++) {
        lay_shell(self, block, blocks, offsets, normals);
        double passed = 0, next = FIRST_RADIUS * fmin(gentlest, radius);
        while (passed < radius && points_inwards(self, field, offsets, normals, next)) {
            passed = next;
            next = fmin(radius, next * (next < SMALL_RADIUS * gentlest ? QUICK_GROWTH : SLOW_GROWTH));
        }
        radius = passed;
    }
    g_aligned_free(offsets);
    radius *= trusted_share(n);
    return sx_flow_has_guards(self->flow) ? keep_clear_of_switches(self, radius) : radius;
}

bool sx_traps_add_ellipsoid(SxTraps *self, int label, const SxEquilibrium *sink, const bool *extinct)
{
    SxFlow wider = *self->flow;
    sx_flow_widen(&wider, sink->point);
    const SxFlow *flow = &wider;
    const int n = flow->dimension;
    g_autofree double *form = g_new0(double, (size_t)(n * n)), *factor = g_new0(double, (size_t)(n * n));
    for (int k = 0; k < n * n; k++) {
        const int i = k / n, j = k % n;
        if (extinct[i] || extinct[j])
            factor[k] = i == j ? -1 / flow->time_scale : 0;
        else
            factor[k] = sink->jacobian[k] * flow->scale[j] / flow->scale[i];
    }
    if (!sx_matrix_lyapunov(n, factor, form))
        return false;
    sx_copy(factor, form, n * n);
    gsl_matrix_view view = gsl_matrix_view_array(factor, (size_t)n, (size_t)n);
    if (gsl_linalg_cholesky_decomp1(&view.matrix) != GSL_SUCCESS)
        return false;
    const double radius = widest_radius(&(Bowl){flow, sink->point, extinct, form, factor}, self->equilibria);
    if (radius == 0)
        return false;
    for (int k = 0; k < n * n; k++)
        form[k] *= (k / n == k % n ? 1 : 2) / (flow->scale[k / n] * radius) / (flow->scale[k % n] * radius);
    SxEllipsoid ellipsoid = {.label = label, .form = g_steal_pointer(&form)};
    sx_copy(ellipsoid.centre, sink->point, n);
    g_array_append_val(self->ellipsoids, ellipsoid);
    return true;
}

static bool arrives(SxStepper *stepper, const SxFlow *flow, const double *start, const SxCone *cone)
{
    sx_stepper_start(stepper, start, 1);
    for (int steps = 0; steps < TRIAL_STEPS && sx_stepper_step(stepper, INFINITY) == SX_STOP_NONE; steps++) {
        const double distance = sx_flow_distance(flow, sx_stepper_now(stepper)->state, cone->centre);
        if (distance > STRAYED * cone->radius)
            break;
        if (distance < ARRIVED * cone->radius && !sx_stepper_is_invading(stepper))
            return true;
    }
    return false;
}

/* In the plane, each quadrant's trials include two that graze its axes. */
static void trial_direction(const SxFlow *flow, const SxCone *cone, int index, const bool *extinct, double *direction)
{
    const int n = flow->dimension;
    spread_direction(n, index, cone->count, direction);
    if (n == 2) {
        const div_t place = div(index, QUADRANT_DIRECTIONS);
        const double angle =
            G_PI_2 * (place.quot + CLAMP(place.rem / (QUADRANT_DIRECTIONS - 1.0), GRAZING, 1 - GRAZING));
        sx_copy(direction, (double[]){cos(angle), sin(angle)}, 2);
    }
    double length = 0;
    for (int i = 0; i < n; i++) {
        const bool one_sided = flow->axes[i] != SX_AXIS_OPEN && cone->centre[i] == 0 && flow->region.of[i].low >= 0;
        if (extinct[i])
            direction[i] = 0;
        else if (one_sided)
            direction[i] = fabs(direction[i]);
        length = hypot(length, direction[i]);
    }
    for (int i = 0; i < n; i++)
        direction[i] /= length;
}

static int trial_count(int dimension)
{
    if (dimension == 1)
        return 2;
    return dimension == 2 ? 4 * QUADRANT_DIRECTIONS : SPATIAL_DIRECTIONS;
}

/* In the plane, an earlier trial that has the same direction as trial k, or else -1. */
static int find_twin(const double *directions, int dimension, int k)
{
    if (dimension != 2)
        return -1;
    const double *own = directions + 2 * k;
    for (int twin = 0; twin < k; twin++)
        if (!(fabs(directions[2 * twin] - own[0]) + fabs(directions[2 * twin + 1] - own[1]) > SAME_DIRECTION))
            return twin;
    return -1;
}

/* False outside the domain. */
static bool place_trial(const SxFlow *flow, SxScalar *field, const SxCone *cone, const double *direction, double *start)
{
    double rates[SX_MAX_VARIABLES];
    for (int i = 0; i < flow->dimension; i++)
        start[i] = cone->centre[i] + cone->radius * direction[i] * flow->scale[i];
    sx_scalar_run(field, 0, start, rates);
    return sx_all_finite(rates, flow->dimension);
}

/* A species that dies out in finite time leaves the others to come in along the edge itself. */
static bool lay_along_edge(double *direction, int dimension)
{
    double length = 0;
    for (int i = 0; i < dimension; i++)
        length = hypot(length, fmax(direction[i], 0));
    for (int i = 0; length > 0 && i < dimension; i++)
        direction[i] = fmax(direction[i], 0) / length;
    return length > 0;
}

bool sx_traps_add_cone(SxTraps *self, int label, const double *centre, const bool *extinct)
{
    const SxFlow *flow = self->flow;
    const int n = flow->dimension;
    SxCone cone = {.label = label, .radius = CONE_RADIUS, .count = trial_count(n)};
    sx_copy(cone.centre, centre, n);
    for (guint k = 0; k < self->equilibria->len; k++) {
        const double distance =
            sx_flow_distance(flow, ((const SxEquilibrium *)self->equilibria->pdata[k])->point, centre);
        if (distance > SAME_APEX)
            cone.radius = fmin(cone.radius, SHARE_OF_NEIGHBOUR * distance);
    }
    g_autofree double *directions = g_new(double, (size_t)(cone.count * n));
    g_autofree bool *verdicts = g_new0(bool, (size_t)cone.count), *outside = g_new0(bool, (size_t)cone.count);
    g_autoptr(SxScalar) field = sx_scalar_new(flow->system->field, flow->parameters);
    g_autoptr(SxStepper) stepper = sx_stepper_new(flow, TRIAL_TOLERANCE);
    double size[SX_MAX_VARIABLES], start[SX_MAX_VARIABLES];
    for (int i = 0; i < n; i++)
        size[i] = TRIAL_DETAIL * cone.radius * flow->scale[i];
    sx_stepper_focus(stepper, centre, size);
    int arrivals = 0;
    for (int k = 0; k < cone.count; k++) {
        double *direction = directions + k * n;
        trial_direction(flow, &cone, k, extinct, direction);
        outside[k] = !place_trial(flow, field, &cone, direction, start);
        if (outside[k] && lay_along_edge(direction, n))
            outside[k] = !place_trial(flow, field, &cone, direction, start);
        const int twin = find_twin(directions, n, k);
        verdicts[k] = twin >= 0 ? verdicts[twin] : arrives(stepper, flow, start, &cone);
        arrivals += verdicts[k];
    }
    if (arrivals == 0)
        return false;
    /* A direction out of the domain says nothing against its neighbours. */
    int kept = 0;
    for (int k = 0; k < cone.count; k++)
        if (!outside[k]) {
            sx_copy(directions + kept * n, directions + k * n, n);
            verdicts[kept++] = verdicts[k];
        }
    cone.count = kept;
    cone.directions = g_steal_pointer(&directions);
    cone.arrives = g_steal_pointer(&verdicts);
    g_array_append_val(self->cones, cone);
    return true;
}
