#include "dynamics/stepping/return-map.h"

#include <float.h>

/* An orbit that needs more steps for one turn counts as lost, and a cycle there is missed. */
enum { STEP_BUDGET = 1200 };

/* Rest points whose numbers differ by this share a bit of the company, and can hide one another. */
enum { MAX_COMPANY = 64 };

/* An orbit that winds more often round another point before it returns cannot get out again, as it cannot cross itself.
 */
enum { MOST_WINDINGS = 2 };

#define TOLERANCE 1e-10
#define LATEST_RETURN 1e14 /* time scales */

/* Errors are measured against this share of the start's distance from the centre, so that small loops are exact too. */
#define DETAIL 0.02

/*
 * An orbit is closed if it drifts less than a few hundred times the tolerance, as a share of its position, plus the
 * rounding of its coordinates. A weaker spiral passes for closed.
 */
#define CLOSED_DRIFT 3e-8
#define ROUNDING (1e3 * DBL_EPSILON)

/*
 * An orbit is not coming back once it is LOST_DISTANCE regions away, or has stayed busy for MOST_FAR_STEPS beyond FAR,
 * as a whirling pendulum does. A cycle that makes such excursions is missed.
 */
#define LOST_DISTANCE 300
#define FAR 0.5
enum { MOST_FAR_STEPS = 150 };

/*
 * In regions: how near an orbit must come to be swallowed by a sink, and by a degenerate point, which it may only be
 * passing. The centre swallows at a share of the start's distance, or of a cap on that. A cycle that comes nearer is
 * missed.
 */
#define SINK_REACH 1e-4
#define DEGENERATE_REACH 1e-7
#define CENTRE_SHARE 1e-3
#define CENTRE_CAP 0.1

/* In regions of room: the cost of a ray towards an invariant axis, and the difference that is only rounding. */
#define AXIS_PENALTY 100
#define SAME_ROOM 1e-9

struct SxReturnMap {
    const SxFlow *flow;
    const GArray *rest_points;
    SxStepper *stepper;
    SxRay ray;
    long steps;
    int windings[MAX_COMPANY]; /* of the present orbit round each rest point */
};

static SxRay choose_ray(const SxFlow *flow, const double *centre)
{
    SxRay ray = {{centre[0], centre[1]}, 0, flow->scale[0]};
    double best = -INFINITY;
    for (int i = 0; i < 2; i++)
        for (int side = 1; side >= -1; side -= 2) {
            const double room =
                side * ((side > 0 ? flow->region.of[i].high : flow->region.of[i].low) - centre[i]) / flow->scale[i];
            const double merit = room - (flow->axes[i] != SX_AXIS_OPEN && side * centre[i] < 0 ? AXIS_PENALTY : 0);
            if (merit > best + SAME_ROOM) {
                best = merit;
                ray.along = i;
                ray.length = side * flow->scale[i];
            }
        }
    return ray;
}

SxReturnMap *sx_return_map_new(const SxFlow *flow, const double *centre, const GArray *rest_points)
{
    SxReturnMap *self = g_new(SxReturnMap, 1);
    *self = (SxReturnMap){flow, rest_points, sx_stepper_new(flow, TOLERANCE), choose_ray(flow, centre)};
    return self;
}

void sx_return_map_free(SxReturnMap *self)
{
    sx_stepper_free(self->stepper);
    g_free(self);
}

SxRay sx_return_map_ray(const SxReturnMap *self)
{
    return self->ray;
}

long sx_return_map_steps(const SxReturnMap *self)
{
    return self->steps;
}

void sx_ray_point(SxRay ray, double position, double *point)
{
    sx_copy(point, ray.centre, 2);
    point[ray.along] += position * ray.length;
}

double sx_ray_height(const SxSample *sample, const void *data)
{
    const SxRay *ray = data;
    return sample->state[1 - ray->along] - ray->centre[1 - ray->along];
}

/* Whether a chord crosses a ray like ours from another point. */
static bool chord_crosses(const SxRay *ray, const double *origin, const double *a, const double *b)
{
    const int across = 1 - ray->along;
    if ((a[across] > origin[across]) == (b[across] > origin[across]))
        return false;
    const double share = (origin[across] - a[across]) / (b[across] - a[across]);
    return (a[ray->along] + share * (b[ray->along] - a[ray->along]) - origin[ray->along]) * ray->length > 0;
}

/* Returns whether the orbit is now caught round one of the other points. */
static bool note_company(SxReturnMap *self, const double *from, const double *to, SxReturn *result)
{
    const int across = 1 - self->ray.along;
    bool caught = false;
    for (guint k = 0; self->rest_points && k < self->rest_points->len; k++) {
        const double *other = g_array_index(self->rest_points, SxRestPoint, k).point;
        if (other[across] == self->ray.centre[across] || !chord_crosses(&self->ray, other, from, to))
            continue;
        result->company ^= (guint64)1 << k % MAX_COMPANY;
        if (k < MAX_COMPANY) {
            self->windings[k] += to[across] > from[across] ? 1 : -1;
            caught |= abs(self->windings[k]) > MOST_WINDINGS;
        }
    }
    return caught;
}

static bool is_swallowed(const SxReturnMap *self, double position, int direction, SxReturn *result)
{
    const double *now = sx_stepper_now(self->stepper)->state;
    for (guint k = 0; self->rest_points && k < self->rest_points->len; k++) {
        const SxRestPoint *other = &g_array_index(self->rest_points, SxRestPoint, k);
        const bool own = other->point[0] == self->ray.centre[0] && other->point[1] == self->ray.centre[1];
        double reach = 0;
        if (other->attracts == direction)
            reach = own ? CENTRE_SHARE * fmin(position, CENTRE_CAP) : SINK_REACH;
        else if (other->degenerate && !own)
            reach = DEGENERATE_REACH;
        if (reach > 0 && sx_flow_distance(self->flow, now, other->point) < reach) {
            result->position = own ? 0 : (double)NAN;
            for (int i = 0; i < 2; i++)
                result->reached_axis |= !own && self->flow->axes[i] != SX_AXIS_OPEN && other->point[i] == 0;
            return true;
        }
    }
    return false;
}

static int drift_between(const SxFlow *flow, const double *start, double position, double reached)
{
    const double noise =
        CLOSED_DRIFT * position + ROUNDING * fmax(fabs(start[0]) / flow->scale[0], fabs(start[1]) / flow->scale[1]);
    if (reached > position + noise)
        return 1;
    return reached < position - noise ? -1 : 0;
}

SxReturn sx_return_map_apply(SxReturnMap *self, double position, int direction)
{
    const SxFlow *flow = self->flow;
    const SxRay *ray = &self->ray;
    double start[2];
    sx_ray_point(*ray, position, start);
    const double detail = DETAIL * fmin(position, 1);
    sx_stepper_focus(self->stepper, ray->centre, (double[]){detail * flow->scale[0], detail * flow->scale[1]});
    sx_stepper_start(self->stepper, start, direction);
    const int sense = sx_stepper_now(self->stepper)->rates[1 - ray->along] > 0 ? 1 : -1;
    SxReturn result = {.position = NAN, .sense = sense * direction};
    memset(self->windings, 0, sizeof self->windings);
    int side = 0, turns = 0, far_steps = 0;
    for (int steps = sx_flow_budget(flow, STEP_BUDGET); steps > 0 && turns > -2; steps--) {
        self->steps++;
        if (sx_stepper_step(self->stepper, LATEST_RETURN * flow->time_scale) != SX_STOP_NONE)
            break;
        const SxSample *before = sx_stepper_before(self->stepper), *now = sx_stepper_now(self->stepper);
        const int new_side = sx_ray_height(now, ray) > 0 ? 1 : -1;
        const bool crossed = side != 0 && new_side != side;
        if (side == 0 && new_side != sense)
            turns--; /* it crossed back within its first step */
        side = new_side;
        /* Between switches the field may be so simple that one step makes half a turn. */
        const bool may_meet_ray = sx_flow_has_guards(flow) || sx_ray_position(ray, before->state[ray->along]) > 0 ||
                                  sx_ray_position(ray, now->state[ray->along]) > 0;
        if (crossed && may_meet_ray) {
            SxSample crossing;
            sx_stepper_locate(self->stepper, sx_ray_height, ray, &crossing);
            const double reached = sx_ray_position(ray, crossing.state[ray->along]);
            if (reached > 0)
                turns += side * sense;
            if (turns == 1) {
                note_company(self, before->state, crossing.state, &result);
                result.returned = true;
                result.position = reached;
                result.time = crossing.time;
                result.drift = drift_between(flow, start, position, reached);
                return result;
            }
        }
        if (note_company(self, before->state, now->state, &result))
            break;
        const double outside = sx_flow_outside(flow, now->state) / fmax(1, position);
        if (outside > FAR)
            far_steps++;
        if (is_swallowed(self, position, direction, &result) || sx_stepper_has_died_out(self->stepper) ||
            outside > LOST_DISTANCE || far_steps > MOST_FAR_STEPS)
            break;
    }
    return result;
}
