#include "analysis/basins/traps.h"

#include "numerics/hermite.h"

#define FIRST_ESCAPE_DISTANCE 1e7

/* Regions: an orbit at rest this near an isolated equilibrium is not given to a curve of them. */
#define CLEAR_OF_POINTS 0.01

/*
 * A sector may be too thin for a cone's trials. An orbit has arrived all the same once it is within so many regions of
 * the apex, or within its rounding, and still closing in. One that turns away even later is misnamed.
 */
#define APEX 1e-20
#define APEX_ROUNDING 1e-12

/* An orbit stays in a tube for so many of the longest delay, so that its whole history is inside. */
#define STAY_IN_DELAYS 2

/*
 * The cosine within which a cone's trials speak for a direction, which widens as they thin out with the dimension. A
 * sector of other fates between two trials is not seen.
 */
static double least_cosine(int dimension)
{
    static const double in_plane = 0.96, in_space = 0.85, otherwise = 0.3;
    if (dimension == 2)
        return in_plane;
    return dimension == 3 ? in_space : otherwise;
}

static void clear_ellipsoid(gpointer ellipsoid)
{
    g_free(((SxEllipsoid *)ellipsoid)->form);
}

static void clear_cone(gpointer cone)
{
    g_free(((SxCone *)cone)->directions);
    g_free(((SxCone *)cone)->arrives);
}

static void clear_tube(gpointer tube)
{
    sx_cell_cover_free(((SxTube *)tube)->cover);
}

static GArray *list_new(size_t size, GDestroyNotify clear)
{
    GArray *list = g_array_new(FALSE, FALSE, (guint)size);
    g_array_set_clear_func(list, clear);
    return list;
}

SxTraps *sx_traps_new(const SxFlow *flow, const GPtrArray *equilibria)
{
    SxTraps *self = g_new(SxTraps, 1);
    *self = (SxTraps){flow,
                      equilibria,
                      list_new(sizeof(SxEllipsoid), clear_ellipsoid),
                      list_new(sizeof(SxCone), clear_cone),
                      list_new(sizeof(SxGate), NULL),
                      list_new(sizeof(SxTube), clear_tube),
                      SX_FATE_PENDING,
                      FIRST_ESCAPE_DISTANCE};
    return self;
}

void sx_traps_free(SxTraps *self)
{
    g_array_unref(self->ellipsoids);
    g_array_unref(self->cones);
    g_array_unref(self->gates);
    g_array_unref(self->tubes);
    g_free(self);
}

static int judge_ellipsoids(const SxTraps *self, const double *state)
{
    const int n = self->flow->dimension;
    for (guint k = 0; k < self->ellipsoids->len; k++) {
        const SxEllipsoid *ellipsoid = &g_array_index(self->ellipsoids, SxEllipsoid, k);
        double offsets[SX_MAX_VARIABLES], level = 0;
        for (int i = n - 1; i >= 0; i--) {
            offsets[i] = sx_flow_difference(self->flow, i, state[i], ellipsoid->centre[i]);
            level += offsets[i] * sx_dot(ellipsoid->form + i * n + i, offsets + i, n - i);
        }
        if (level < 1)
            return ellipsoid->label;
    }
    return SX_FATE_PENDING;
}

static bool is_at_apex(const SxCone *cone, const SxFlow *flow, const SxStride *stride)
{
    for (int i = 0; i < flow->dimension; i++) {
        const double offset = stride->now[i] - cone->centre[i];
        const bool leaves_axis = cone->centre[i] == 0 && sx_sign(offset) * sx_sign(stride->rates[i]) > 0;
        if (fabs(offset) > APEX * flow->scale[i] + APEX_ROUNDING * fabs(cone->centre[i]) || leaves_axis)
            return false;
    }
    return true;
}

/*
 * All the trial orbits from about this direction must have arrived, on this side of any invariant axis. An orbit that a
 * switch holds level with the apex counts as being on the given side.
 */
static bool is_in_cone_from(const SxCone *cone, const SxFlow *flow, const double *state, int side)
{
    const int n = flow->dimension;
    double offset[SX_MAX_VARIABLES], length = 0;
    for (int i = 0; i < n; i++) {
        offset[i] = sx_flow_difference(flow, i, state[i], cone->centre[i]) / flow->scale[i];
        length += offset[i] * offset[i];
    }
    if (length > cone->radius * cone->radius)
        return false;
    const double least_overlap = sqrt(length) * least_cosine(n);
    bool seen = false;
    for (int k = 0; k < cone->count; k++) {
        const double *direction = cone->directions + k * n;
        double overlap = 0;
        for (int i = 0; i < n; i++) {
            const bool parted =
                (flow->axes[i] != SX_AXIS_OPEN && cone->centre[i] == 0 && direction[i] * offset[i] < 0) ||
                (fabs(offset[i]) < APEX_ROUNDING && direction[i] * side < 0);
            overlap += parted ? -(double)INFINITY : direction[i] * offset[i];
        }
        if (overlap >= least_overlap && !cone->arrives[k])
            return false;
        seen |= overlap >= least_overlap;
    }
    return seen;
}

static bool is_in_cone(const SxCone *cone, const SxFlow *flow, const double *state)
{
    if (!sx_flow_has_guards(flow))
        return is_in_cone_from(cone, flow, state, 0);
    return is_in_cone_from(cone, flow, state, 1) || is_in_cone_from(cone, flow, state, -1);
}

static bool is_resting(const SxTraps *self, const SxStride *stride)
{
    const SxFlow *flow = self->flow;
    if (self->resting == SX_FATE_PENDING || stride->time < SX_RESTING_TIME * (flow->time_scale + flow->memory))
        return false;
    for (int i = 0; i < flow->dimension; i++)
        if (fabs(stride->rates[i]) * stride->time > SX_RESTING_DRIFT * flow->scale[i] ||
            (flow->axes[i] != SX_AXIS_OPEN && stride->rates[i] * stride->time / stride->now[i] > SX_INVASION_GROWTH))
            return false;
    for (guint k = 0; k < self->equilibria->len; k++)
        if (sx_flow_distance(flow, stride->now, ((const SxEquilibrium *)self->equilibria->pdata[k])->point) <
            CLEAR_OF_POINTS)
            return false;
    return true;
}

/* An attractor may have several tubes. */
static bool is_staying(const SxTraps *self, const SxStay *stay, const SxTube *tube)
{
    return stay->tube > 0 && g_array_index(self->tubes, SxTube, stay->tube - 1).label == tube->label;
}

static int judge_stay(const SxTraps *self, const SxStride *stride, SxStay *stay)
{
    for (guint k = 0; k < self->tubes->len; k++) {
        const SxTube *tube = &g_array_index(self->tubes, SxTube, k);
        if (!sx_cell_cover_has(tube->cover, stride->now))
            continue;
        if (is_staying(self, stay, tube)) {
            stay->distance += sx_flow_distance(self->flow, stride->before, stride->now);
            stay->time += stride->length;
        } else {
            *stay = (SxStay){k + 1, 0, 0};
        }
        const bool has_stayed = stay->distance >= tube->distance && stay->time >= STAY_IN_DELAYS * self->flow->memory;
        return has_stayed ? tube->label : SX_FATE_PENDING;
    }
    stay->tube = 0;
    return SX_FATE_PENDING;
}

static bool straddles(const SxStretch *stretch, const double *before, const double *now)
{
    const SxRay *ray = &stretch->ray;
    const int across = 1 - ray->along;
    return (before[across] - ray->centre[across]) * stretch->sense < 0 &&
           (now[across] - ray->centre[across]) * stretch->sense >= 0;
}

static bool passes(const SxStretch *stretch, double coordinate)
{
    const double position = sx_ray_position(&stretch->ray, coordinate);
    return position >= stretch->from && position <= stretch->to;
}

/* Where the step crosses the ray's line, along the ray. */
static double crossing_of(const SxRay *ray, const SxStride *stride)
{
    const int i = ray->along, j = 1 - i;
    const double from = stride->before[j] - ray->centre[j], to = stride->now[j] - ray->centre[j];
    const double first = stride->length * stride->rates_before[j], last = stride->length * stride->rates[j];
    double s = from / (from - to);
    for (int round = 0; round < 2; round++) {
        s -= sx_hermite(from, to, first, last, s) / sx_hermite_slope(from, to, first, last, s);
        s = CLAMP(s, 0, 1);
    }
    return sx_hermite(stride->before[i], stride->now[i], stride->length * stride->rates_before[i],
                      stride->length * stride->rates[i], s);
}

static int judge_gates(const SxTraps *self, const SxStride *stride)
{
    const SxRay *ray = NULL;
    double crossing = 0;
    for (guint k = 0; k < self->gates->len; k++) {
        const SxGate *gate = &g_array_index(self->gates, SxGate, k);
        if (!straddles(&gate->stretch, stride->before, stride->now))
            continue;
        if (!ray || !sx_rays_are_in_line(ray, &gate->stretch.ray)) {
            ray = &gate->stretch.ray;
            crossing = crossing_of(ray, stride);
        }
        if (passes(&gate->stretch, crossing))
            return gate->label;
    }
    return SX_FATE_PENDING;
}

int sx_traps_judge_marked(const SxTraps *self, const SxStride *stride, SxStay *stay)
{
    const SxFlow *flow = self->flow;
    const int label = stride->rates_before ? judge_gates(self, stride) : SX_FATE_PENDING;
    if (label != SX_FATE_PENDING)
        return label;
    for (guint k = 0; k < self->cones->len; k++)
        if (is_in_cone(&g_array_index(self->cones, SxCone, k), flow, stride->now) ||
            is_at_apex(&g_array_index(self->cones, SxCone, k), flow, stride))
            return g_array_index(self->cones, SxCone, k).label;
    return is_resting(self, stride) ? self->resting : judge_stay(self, stride, stay);
}

int sx_traps_judge(const SxTraps *self, const SxStride *stride, SxStay *stay)
{
    const int label = judge_ellipsoids(self, stride->now);
    if (label != SX_FATE_PENDING)
        return label;
    if (sx_flow_outside(self->flow, stride->now) > self->escape_distance)
        return SX_FATE_ESCAPED;
    return sx_traps_judge_marked(self, stride, stay);
}

/* The mean rates over the last lap stand in for those of a flow. */
static bool has_rested(const SxTraps *self, const double *before, const double *now, int laps)
{
    double rates[SX_MAX_VARIABLES];
    for (int i = 0; i < self->flow->dimension; i++)
        rates[i] = sx_flow_difference(self->flow, i, now[i], before[i]) / self->flow->period;
    return is_resting(self, &(SxStride){.now = now, .rates = rates, .time = laps * self->flow->period});
}

int sx_traps_judge_lap(const SxTraps *self, const double *before, const double *state, int laps, SxStay *stay)
{
    const int label = judge_ellipsoids(self, state);
    if (label != SX_FATE_PENDING)
        return label;
    for (guint k = 0; k < self->tubes->len; k++) {
        const SxTube *tube = &g_array_index(self->tubes, SxTube, k);
        if (!sx_cell_cover_has(tube->cover, state))
            continue;
        *stay = (SxStay){k + 1, is_staying(self, stay, tube) ? stay->distance + 1 : 0, 0};
        return stay->distance >= tube->distance ? tube->label : SX_FATE_PENDING;
    }
    stay->tube = 0;
    if (self->resting != SX_FATE_PENDING && has_rested(self, before, state, laps))
        return self->resting;
    return sx_flow_outside(self->flow, state) > self->escape_distance ? SX_FATE_ESCAPED : SX_FATE_PENDING;
}

/* A stepper's steps can be too long for a cubic, so it finds the crossings itself. */
int sx_traps_judge_stepper(const SxTraps *self, SxStepper *stepper, SxStay *stay)
{
    const SxSample *before = sx_stepper_before(stepper), *now = sx_stepper_now(stepper);
    for (guint k = 0; k < self->gates->len; k++) {
        const SxGate *gate = &g_array_index(self->gates, SxGate, k);
        if (!straddles(&gate->stretch, before->state, now->state))
            continue;
        SxSample crossing;
        sx_stepper_locate(stepper, sx_ray_height, &gate->stretch.ray, &crossing);
        if (passes(&gate->stretch, crossing.state[gate->stretch.ray.along]))
            return gate->label;
    }
    const bool has_died_out = sx_stepper_has_died_out(stepper);
    for (guint k = 0; has_died_out && k < self->cones->len; k++) {
        const SxCone *cone = &g_array_index(self->cones, SxCone, k);
        if (sx_dot(cone->centre, cone->centre, self->flow->dimension) == 0)
            return cone->label;
    }
    return sx_traps_judge(
        self, &(SxStride){before->state, NULL, now->state, now->rates, now->time - before->time, now->time}, stay);
}
