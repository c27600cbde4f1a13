#include "analysis/cycles/cycle-scan.h"

#include "analysis/cycles/close-cycles.h"
#include "numerics/find-zero.h"

/* Once either is spent, the remaining equilibria are not scanned, and the result says so. */
enum { MAX_SCANS = 24, MOST_STEPS = 300000 };

/* Positions are in regions from the centre, along the ray. */

/*
 * Samples run from INNERMOST to OUTERMOST. They grow by INNER_GROWTH of their position until they are SPACING apart, or
 * DISTANT_SPACING round an equilibrium outside the window. A pair of cycles between two samples is missed unless the
 * displacement dips there.
 */
#define INNERMOST 1e-3
#define OUTERMOST 30
#define INNER_GROWTH 0.7
#define SPACING 0.025
#define DISTANT_SPACING (3 * SPACING)

/*
 * Beyond the region's edge, taken as at least NEAREST_EDGE, they grow by OUTER_GROWTH, or by QUICK_GROWTH where orbits
 * come back within FAR_INWARDS of their start. The scan ends after MOST_LOST in a row that do not come back, and misses
 * a cycle beyond those.
 */
#define NEAREST_EDGE 0.5
#define OUTER_GROWTH 0.3
#define QUICK_GROWTH 1.5
#define FAR_INWARDS 0.5
enum { MOST_LOST = 2 };

/* In haste they lie so much further apart up to the edge, and end beyond it at the first that comes far inwards. */
enum { HASTE = 3 };

/* A cycle just born at a Hopf point is sought down to this size. */
#define SMALLEST_CYCLE 1e-7

/* A dip is narrowed by golden sections while DIP_MARGIN times its parabola could reach zero. A sharper one is missed.
 */
#define GOLDEN_SECTION 0.382
enum { DIP_MARGIN = 4, DIP_ROUNDS = 12 };

/* Rounds of the chase for a bracket, and of those how many while its start is lost. A cycle nearer a separatrix is
 * missed. */
enum { CHASE_ROUNDS = 24, LOST_ROUNDS = 4 };

/*
 * In shares of the position: the map has landed on a strong cycle if the displacement falls from above the first to
 * below the second at once. Otherwise the cycle is placed to the third.
 */
#define MOVING 1e-7
#define LANDED 1e-9
#define PLACED 1e-11

/*
 * Where the multiplier is 1 to within rounding, orbits this share of the position away must drift towards the cycle
 * from both sides. Among closed orbits only those beside a separatrix seem to drift.
 */
#define BESIDE_CYCLE 0.02

/*
 * Others may lie close by a cycle whose multiplier is above STRONG_CYCLE, if the displacement beside it is off its
 * slope by a factor; and in a dip that goes below this share of its rim.
 */
#define STRONG_CYCLE 0.05
#define MOST_BEND 1.6
#define DEEP_DIP 0.01
enum { LOOP_PIXELS = 400 };

/* Where collocation cannot make such cycles out, each side gets so many samples. Two between two of them are missed. */
enum { CLOSE_SAMPLES = 26 };

/* So many samples in a row may fall on one cycle. More are a band of closed orbits, as a very weak cycle seems too. */
enum { MOST_ON_CYCLE = 2 };

/* Round a weak focus, orbits smaller than this only seem closed. Truly closed ones there are given to the focus. */
#define WEAK_FOCUS_REACH 0.1

typedef struct {
    double position;
    SxReturn forward;
    int drift;            /* forwards in time; taken from the backward map if only that returns */
    bool known;           /* whether either did */
    double shift;         /* the displacement that goes with the drift */
    const SxCycle *cycle; /* set if the sample is on one */
} Sample;

typedef struct {
    const SxFlow *flow;
    const SxView *view;
    const SxEquilibrium *centre;
    SxReturnMap *map;
    GArray *samples;        /* by position */
    GArray *dips, *crowded; /* positions; the second of cycles that may have neighbours unseen */
    SxCycleScan *result;
    int direction; /* of the search under way */
    bool acyclic;  /* there is no cycle, so only the stretches are wanted */
    bool is_hasty;
} Scan;

static Sample *sample_at(const Scan *self, guint k)
{
    return &g_array_index(self->samples, Sample, k);
}

static void read_drift(Sample *sample, SxReturn back, int direction)
{
    sample->known = !isnan(back.position);
    sample->drift = direction * (back.position == 0 ? -1 : back.drift);
    sample->shift = direction * (back.position - sample->position);
}

static Sample take_sample(const Scan *self, double position)
{
    Sample sample = {.position = position, .forward = sx_return_map_apply(self->map, position, 1)};
    read_drift(&sample, sample.forward, 1);
    if (!sample.known && !self->acyclic)
        read_drift(&sample, sx_return_map_apply(self->map, position, -1), -1);
    return sample;
}

static void insert(Scan *self, Sample sample)
{
    guint k = self->samples->len;
    while (k > 0 && sample_at(self, k - 1)->position > sample.position)
        k--;
    g_array_insert_val(self->samples, k, sample);
}

/* The direction of time in which it attracts, or 0. */
static int attracting_direction(const SxEquilibrium *equilibrium)
{
    if (sx_equilibrium_attracts(equilibrium, 1))
        return 1;
    return sx_equilibrium_attracts(equilibrium, -1) ? -1 : 0;
}

static double gap_after(const Scan *self, const Sample *sample, double edge)
{
    const double position = sample->position;
    if (position <= edge)
        return (self->is_hasty ? HASTE : 1) *
               fmin(INNER_GROWTH * position, self->centre->in_view ? SPACING : DISTANT_SPACING);
    if (sample->forward.returned && sample->forward.position < FAR_INWARDS * position)
        return self->is_hasty ? OUTERMOST : QUICK_GROWTH * position;
    return OUTER_GROWTH * position;
}

/* Finely near the centre, evenly to the region's edge, and coarsely beyond. */
static void lay_samples(Scan *self)
{
    const SxRay ray = sx_return_map_ray(self->map);
    const SxRange range = self->flow->region.of[ray.along];
    const double edge = fmax(sx_ray_position(&ray, ray.length > 0 ? range.high : range.low), NEAREST_EDGE);
    int lost = 0;
    for (double position = INNERMOST; position < OUTERMOST && lost < MOST_LOST;) {
        const Sample sample = take_sample(self, position);
        insert(self, sample);
        if (sample.forward.reached_axis)
            break;
        lost = (position > edge || self->acyclic) && !sample.forward.returned ? lost + 1 : 0;
        position += gap_after(self, &sample, edge);
    }
    /* Just past a Hopf point the cycle is smaller than the first sample, which then contradicts the centre. */
    const int expected = -attracting_direction(self->centre);
    while (sample_at(self, 0)->drift * expected < 0 && sample_at(self, 0)->position > SMALLEST_CYCLE)
        insert(self, take_sample(self, sample_at(self, 0)->position / 4));
}

/* Where a cycle crosses the ray. */
static double position_of(const Scan *self, const SxCycle *cycle)
{
    const SxRay ray = sx_return_map_ray(self->map);
    double position = 0;
    for (int k = 1; k < cycle->path->count; k++) {
        const double *a = sx_path_state(cycle->path, k - 1), *b = sx_path_state(cycle->path, k);
        const double share = (ray.centre[1 - ray.along] - a[1 - ray.along]) / (b[1 - ray.along] - a[1 - ray.along]);
        if (share >= 0 && share <= 1)
            position = fmax(position, sx_ray_position(&ray, a[ray.along] + share * (b[ray.along] - a[ray.along])));
    }
    return position;
}

/* Round an orbit that all but closes. Returns whether the cycles there were made out. */
static bool look_closer(Scan *self, double position, int direction)
{
    const SxReturn back = sx_return_map_apply(self->map, position, direction);
    double point[2];
    sx_ray_point(sx_return_map_ray(self->map), position, point);
    SxView fine = *self->view;
    fine.pixels[0] = fine.pixels[1] = LOOP_PIXELS;
    g_autoptr(SxCycle) loop = back.returned ? sx_cycle_measure(self->flow, &fine, point, back.time, direction) : NULL;
    g_autoptr(GPtrArray) cycles = loop ? sx_close_cycles_find(self->flow, self->centre->point, loop->path) : NULL;
    for (guint k = 0; cycles && k < cycles->len; k++) {
        const double own = position_of(self, cycles->pdata[k]);
        const guint known = self->result->cycles->len;
        const SxCycle *cycle = sx_cycle_scan_add(self->result, sx_cycle_copy(cycles->pdata[k]));
        if (self->result->cycles->len > known)
            insert(self, (Sample){own, sx_return_map_apply(self->map, own, 1), .known = true, .cycle = cycle});
    }
    return cycles != NULL;
}

/* Two cycles that are about to merge show as a dip of the displacement towards zero between samples. */
static void search_dip(Scan *self, guint k)
{
    Sample a = *sample_at(self, k - 1), b = *sample_at(self, k), c = *sample_at(self, k + 1);
    const int drift = b.drift;
    const double rim = fmax(fabs(a.shift), fabs(c.shift));
    for (int round = 0; round < DIP_ROUNDS && b.drift == drift; round++) {
        const double left = drift * (b.shift - a.shift) / (b.position - a.position),
                     right = drift * (c.shift - b.shift) / (c.position - b.position);
        const double bend = (right - left) / (c.position - a.position);
        if (!(drift * b.shift < DIP_MARGIN * bend * pow(fmax(b.position - a.position, c.position - b.position), 2)))
            break;
        const bool rightwards = c.position - b.position > b.position - a.position;
        const Sample inner =
            take_sample(self, b.position + GOLDEN_SECTION * ((rightwards ? c.position : a.position) - b.position));
        if (!inner.known)
            return;
        if (drift * inner.shift < drift * b.shift) {
            if (rightwards)
                a = b;
            else
                c = b;
            b = inner;
        } else if (rightwards) {
            c = inner;
        } else {
            a = inner;
        }
    }
    if (b.drift == -drift)
        insert(self, b);
    if (fabs(b.shift) < DEEP_DIP * rim)
        g_array_append_val(self->dips, b.position);
}

/* Whether the last sample before this one that drifts at all is near, and drifts so. */
static bool is_after(const Scan *self, guint k, int drift)
{
    for (guint back = 1; back <= MIN(k, MOST_ON_CYCLE + 1); back++)
        if (sample_at(self, k - back)->drift != 0)
            return sample_at(self, k - back)->drift == drift;
    return false;
}

static void refine_samples(Scan *self)
{
    for (guint k = self->samples->len - 1; k-- > 1;) {
        const Sample *a = sample_at(self, k - 1), *b = sample_at(self, k), *c = sample_at(self, k + 1);
        if (b->drift != 0 && a->drift == b->drift && c->drift == b->drift &&
            fabs(b->shift) < fmin(fabs(a->shift), fabs(c->shift)))
            search_dip(self, k);
        else if (b->known && b->drift == 0 && c->drift != 0 && is_after(self, k, c->drift))
            g_array_append_vals(self->dips, &b->position, 1);
    }
}

static double displacement(double position, void *data)
{
    const Scan *self = data;
    return sx_return_map_apply(self->map, position, self->direction).position - position;
}

static bool draws_neighbours(const Scan *self, double position, SxReturn own)
{
    for (int side = -1; side <= 1; side += 2) {
        const SxReturn back = sx_return_map_apply(self->map, position * (1 + side * BESIDE_CYCLE), self->direction);
        if (!back.returned || back.company != own.company || back.drift != -side)
            return false;
    }
    return true;
}

/* Beside a lone cycle, the displacement keeps to the slope that its multiplier gives. */
static bool may_have_neighbours(const Scan *self, double position, const SxCycle *cycle)
{
    const double slope = pow(creal(cycle->multipliers[0]), self->direction) - 1;
    bool is_bent = false;
    for (int side = -1; side <= 1 && slope > STRONG_CYCLE - 1; side += 2) {
        const double offset = side * 0.5 * SX_CLOSE_REACH * position;
        const SxReturn back = sx_return_map_apply(self->map, position + offset, self->direction);
        const double ratio = (back.position - position - offset) / offset / slope;
        is_bent |= back.returned && back.drift != 0 && !(ratio > 1 / MOST_BEND && ratio < MOST_BEND);
    }
    return is_bent;
}

static void accept_cycle(Scan *self, double position)
{
    const SxReturn back = sx_return_map_apply(self->map, position, self->direction);
    if (!back.returned || back.drift != 0)
        return;
    double point[2];
    sx_ray_point(sx_return_map_ray(self->map), position, point);
    g_autoptr(SxCycle) cycle = sx_cycle_measure(self->flow, self->view, point, back.time, self->direction);
    const bool is_crowded = cycle && self->crowded && may_have_neighbours(self, position, cycle);
    if (!cycle || (is_crowded && look_closer(self, position, self->direction)))
        return;
    if (is_crowded)
        g_array_append_val(self->crowded, position);
    const SxStability expected = self->direction > 0 ? SX_STABLE : SX_UNSTABLE;
    if (cycle->stability != expected && !draws_neighbours(self, position, back))
        return;
    cycle->stability = expected;
    insert(self, (Sample){.position = position,
                          .forward = back,
                          .known = true,
                          .cycle = sx_cycle_scan_add(self->result, g_steal_pointer(&cycle))});
}

/*
 * Looks between `near`, whose orbit moves towards `far` in the scan's direction of time, and `far`, whose orbit moves
 * back or is lost. A cycle there attracts in that direction, so the map itself leads to it, and bisection helps.
 */
static void chase(Scan *self, double near, double far)
{
    const double way = far > near ? 1 : -1;
    double at_near = displacement(near, self), at_far = displacement(far, self);
    for (int round = 0; round < CHASE_ROUNDS && !(way * at_near > 0 && way * at_far < 0); round++) {
        const bool lost_start = isnan(at_near);
        if (lost_start && way * at_far < 0) {
            chase(self, far, near);
            return;
        }
        const double next = round % 2 || lost_start ? 0.5 * (near + far) : near + at_near;
        if (way * (far - next) < 0 || way * at_near < 0 || (lost_start && round >= LOST_ROUNDS))
            return;
        const double at_next = displacement(next, self);
        if (fabs(at_next) < LANDED * next && fabs(at_near) > MOVING * next) {
            accept_cycle(self, next);
            return;
        }
        const bool onwards = way * at_next > 0;
        if (!onwards && isnan(at_next) && round % 2 == 0 && !lost_start)
            return;
        if (onwards) {
            near = next;
            at_near = at_next;
        } else {
            far = next;
            at_far = at_next;
        }
    }
    if (way * at_near > 0 && way * at_far < 0)
        accept_cycle(self, sx_find_zero(displacement, self, (SxBracket){near, far, at_near, at_far}, PLACED * near));
}

static bool same_company(const Sample *a, const Sample *b)
{
    return a->forward.returned && b->forward.returned && a->forward.company == b->forward.company &&
           a->forward.sense == b->forward.sense;
}

static void search_between(Scan *self, Sample inner, Sample outer)
{
    if (inner.drift * outer.drift < 0) {
        self->direction = inner.drift;
        chase(self, inner.position, outer.position);
    } else if (inner.known != outer.known ||
               (inner.forward.returned && outer.forward.returned && !same_company(&inner, &outer))) {
        /* The map breaks off at a separatrix in between, and a cycle may hug that on either side. */
        self->direction = inner.drift;
        if (self->direction != 0)
            chase(self, inner.position, outer.position);
        self->direction = -outer.drift;
        if (self->direction != 0)
            chase(self, outer.position, inner.position);
    }
}

static void sample_beside(Scan *self, double position, int side)
{
    const double stride = side * SX_CLOSE_REACH * position / CLOSE_SAMPLES;
    Sample last = take_sample(self, position + stride / 2);
    for (int k = 1; k < CLOSE_SAMPLES; k++) {
        const Sample next = take_sample(self, last.position + stride);
        search_between(self, side > 0 ? last : next, side > 0 ? next : last);
        last = next;
    }
}

static void locate_cycles(Scan *self)
{
    g_autoptr(GArray) laid = g_array_copy(self->samples),
                      crowded = self->crowded = g_array_new(FALSE, FALSE, sizeof(double));
    const Sample *samples = &g_array_index(laid, Sample, 0);
    for (guint k = 0; k + 1 < laid->len; k++) {
        guint next = k + 1;
        while (samples[k].drift != 0 && next + 1 < laid->len && next <= k + MOST_ON_CYCLE && samples[next].known &&
               samples[next].drift == 0)
            next++;
        search_between(self, samples[k], samples[next]);
    }
    for (guint k = 0; k < self->dips->len; k++)
        look_closer(self, g_array_index(self->dips, double, k), 1);
    self->crowded = NULL;
    for (guint k = 0; k < 2 * crowded->len; k++)
        sample_beside(self, g_array_index(crowded, double, k / 2), k % 2 ? 1 : -1);
}

/* Walks from a sample the way that its orbit drifts, to what stops it. */
static bool find_fate(const Scan *self, guint k, int drift, SxStretch *stretch)
{
    for (;; k += (guint)drift) {
        const Sample *sample = sample_at(self, k);
        if (sample->cycle) {
            stretch->cycle = sample->cycle;
            return sample->cycle->stability == SX_STABLE || sample->cycle->is_semi_stable;
        }
        if (sample->drift == -drift)
            return false;
        if (drift < 0 && (k == 0 || sample_at(self, k - 1)->forward.position == 0)) {
            stretch->equilibrium = self->centre;
            return self->centre->stability == SX_STABLE;
        }
        if (k + (guint)drift == self->samples->len || !same_company(sample, sample_at(self, k + (guint)drift)))
            return false;
    }
}

/* Sets the fate of the orbits between sample k and the one before, or the centre. False if it is not known. */
static bool judge_stretch(const Scan *self, guint k, SxStretch *stretch)
{
    const guint before = k > 0 ? k - 1 : 0;
    const Sample *inner = sample_at(self, before), *outer = sample_at(self, k);
    if (!same_company(inner, outer) || inner->drift * outer->drift < 0)
        return false;
    const int drift = inner->drift + outer->drift;
    if (drift > 0)
        return find_fate(self, k, 1, stretch);
    if (drift < 0)
        return find_fate(self, before, -1, stretch);
    if (inner->cycle || outer->cycle)
        return false;
    if (self->centre->stability == SX_NEUTRAL || outer->position >= WEAK_FOCUS_REACH)
        return true;
    stretch->equilibrium = self->centre;
    return self->centre->stability == SX_STABLE;
}

static bool continues(const SxStretch *last, const SxStretch *next)
{
    return last->to == next->from && last->cycle == next->cycle && last->equilibrium == next->equilibrium &&
           last->ray.centre[0] == next->ray.centre[0] && last->ray.centre[1] == next->ray.centre[1];
}

/* Two orbits that go round the same equilibria bound a strip in which every orbit comes back too. */
static void record_stretches(const Scan *self)
{
    GArray *stretches = self->result->stretches;
    for (guint k = 0; k < self->samples->len; k++) {
        SxStretch stretch = {.ray = sx_return_map_ray(self->map),
                             .from = k > 0 ? sample_at(self, k - 1)->position : 0,
                             .to = sample_at(self, k)->position,
                             .sense = sample_at(self, k)->forward.sense};
        if (!judge_stretch(self, k, &stretch))
            continue;
        SxStretch *last = stretches->len ? &g_array_index(stretches, SxStretch, stretches->len - 1) : NULL;
        if (k > 0 && last && continues(last, &stretch))
            last->to = stretch.to;
        else
            g_array_append_val(stretches, stretch);
    }
}

bool sx_may_be_encircled(const SxFlow *flow, const SxEquilibrium *equilibrium)
{
    for (int i = 0; i < 2; i++)
        if (flow->axes[i] != SX_AXIS_OPEN && equilibrium->point[i] == 0)
            return false;
    return equilibrium->type != SX_TYPE_SADDLE && equilibrium->detail != SX_DETAIL_SADDLE_NODE &&
           equilibrium->detail != SX_DETAIL_WEAK_SADDLE;
}

/* Bendixson's criterion, over the region and as much again on every side. */
static bool divergence_keeps_its_sign(const SxFlow *flow)
{
    enum { PARTS = 12 };
    g_autoptr(SxEnclosure) linear = sx_enclosure_new(flow->system->linear, flow->parameters);
    bool may_grow = false, may_shrink = false;
    for (int part = 0; part < PARTS * PARTS; part++) {
        const int place[] = {part % PARTS, part / PARTS};
        SxInterval box[2], bounds[6];
        for (int i = 0; i < 2; i++)
            box[i] = sx_range_enclosure(
                sx_range_part(flow->region.of[i], 3.0 * place[i] / PARTS - 1, 3.0 * (place[i] + 1) / PARTS - 1));
        sx_enclosure_run(linear, box, bounds);
        const SxInterval divergence = sx_interval_add(bounds[2], bounds[5]);
        may_grow |= !(divergence.high < 0);
        may_shrink |= !(divergence.low > 0);
        if (bounds[0].broken || bounds[1].broken || (may_grow && may_shrink))
            return false;
    }
    return true;
}

static GArray *list_rest_points(const SxEquilibriumSet *equilibria)
{
    GArray *points = g_array_new(FALSE, FALSE, sizeof(SxRestPoint));
    for (guint k = 0; k < equilibria->points->len; k++) {
        const SxEquilibrium *equilibrium = sx_equilibrium_set_at(equilibria, k);
        const SxRestPoint point = {{equilibrium->point[0], equilibrium->point[1]},
                                   attracting_direction(equilibrium),
                                   equilibrium->type == SX_TYPE_DEGENERATE};
        g_array_append_val(points, point);
    }
    return points;
}

/* Equilibria, and in `stand_ins` one for the middle of each stretch of rest. */
static GPtrArray *list_centres(const SxFlow *flow, const SxEquilibriumSet *equilibria, SxEquilibrium *stand_ins)
{
    GPtrArray *centres = g_ptr_array_new();
    for (guint k = 0; k < equilibria->points->len; k++)
        if (sx_may_be_encircled(flow, sx_equilibrium_set_at(equilibria, k)))
            g_ptr_array_add(centres, equilibria->points->pdata[k]);
    for (guint k = 0; k < equilibria->curves->len; k++) {
        const SxEquilibriumCurve *curve = sx_equilibrium_curve_at(equilibria->curves, k);
        stand_ins[k] =
            (SxEquilibrium){.dimension = 2, .in_view = true, .type = SX_TYPE_DEGENERATE, .stability = SX_UNDECIDED};
        sx_copy(stand_ins[k].point, sx_path_state(curve->path, curve->path->count / 2), 2);
        if (curve->on_switch)
            g_ptr_array_add(centres, &stand_ins[k]);
    }
    return centres;
}

SxCycleScan *sx_cycle_scan_new(const SxFlow *flow, const SxView *view, const SxEquilibriumSet *equilibria,
                               bool is_hasty)
{
    SxCycleScan *self = g_new0(SxCycleScan, 1);
    self->cycles = g_ptr_array_new_with_free_func((GDestroyNotify)sx_cycle_free);
    self->stretches = g_array_new(FALSE, FALSE, sizeof(SxStretch));
    if (!sx_flow_is_planar(flow))
        return self;

    const bool acyclic = divergence_keeps_its_sign(flow);
    g_autoptr(GArray) rest_points = list_rest_points(equilibria);
    g_autofree SxEquilibrium *stand_ins = g_new(SxEquilibrium, equilibria->curves->len + 1);
    g_autoptr(GPtrArray) centres = list_centres(flow, equilibria, stand_ins);
    long steps = 0;
    for (guint k = 0; k < centres->len; k++) {
        const SxEquilibrium *centre = centres->pdata[k];
        if (k == MAX_SCANS || steps >= MOST_STEPS) {
            self->cut_short = !acyclic;
            break;
        }
        g_autoptr(SxReturnMap) map = sx_return_map_new(flow, centre->point, rest_points);
        g_autoptr(GArray) samples = g_array_new(FALSE, FALSE, sizeof(Sample)),
                          dips = g_array_new(FALSE, FALSE, sizeof(double));
        Scan scan = {flow, view, centre, map, samples, dips, NULL, self, 1, acyclic, is_hasty};
        lay_samples(&scan);
        if (!acyclic) {
            refine_samples(&scan);
            locate_cycles(&scan);
        }
        record_stretches(&scan);

        steps += sx_return_map_steps(map);
    }
    return self;
}

void sx_cycle_scan_free(SxCycleScan *self)
{
    g_ptr_array_unref(self->cycles);
    g_array_unref(self->stretches);
    g_free(self);
}

const SxCycle *sx_cycle_scan_add(SxCycleScan *self, SxCycle *cycle)
{
    for (guint k = 0; k < self->cycles->len; k++)
        if (sx_cycle_is_same(self->cycles->pdata[k], cycle)) {
            sx_cycle_free(cycle);
            return self->cycles->pdata[k];
        }
    g_ptr_array_add(self->cycles, cycle);
    return cycle;
}

bool sx_cycle_meets_window(const SxCycle *cycle, const SxView *view)
{
    for (int k = 1; k < cycle->path->count; k++) {
        const double *a = sx_path_state(cycle->path, k - 1), *b = sx_path_state(cycle->path, k);
        bool meets = true;
        for (int i = 0; i < view->dimension; i++)
            meets &= view->turns[i] > 0 ||
                     (fmax(a[i], b[i]) >= view->window.of[i].low && fmin(a[i], b[i]) <= view->window.of[i].high);
        if (meets)
            return true;
    }
    return false;
}
