#include "analysis/bifurcations/cycle-walk.h"

#include "analysis/bifurcations/cycle-ends.h"
#include "analysis/cycles/collocated.h"

/* A branch that takes more steps, or on which a cycle is so many regions away, is cut short. Neutral ones end sooner.
 */
enum { MOST_STEPS = 1200, MOST_STEPS_WITH_DELAYS = 400 };
#define FURTHEST 1e4
#define FURTHEST_NEUTRAL 1

/*
 * Samples aim to be this far apart in the range, in regions and in the logarithm of the period, so that straight lines
 * can join them. A step that goes TOO_FAR times that is taken again. Two changes of stability that cancel within one
 * are missed.
 */
#define SPACING 0.02
#define EXTREME_SPACING 0.03
#define PERIOD_SPACING 0.15
#define TOO_FAR 2.5
#define LONGEST_STEP 0.2

/* So is one with more changes than one bifurcation explains, unless it is this short. */
#define SHORTEST_RETRIED 1e-5

/*
 * A cycle that shrinks to a point, or whose two laps grow alike, goes this share of the way there in each step. It has
 * arrived once the difference is below VANISHED in the norm, and below a share of the most that it has been.
 */
#define SHARE_OF_WAY 0.7
#define VANISHED 2e-3
#define SHARE_OF_MOST 0.05

/* A known birth is this end if it is within so much of the range, of the period and of the region. */
#define SAME_BIRTH 0.01

/* Regions: a branch ends once a cycle lies wholly so far outside the states that are possible. */
#define LEAST_OUTSIDE 1e-9

/* A population has died out on the cycle once its peak is below this share of the region, and of the highest so far. */
#define DIED_OUT 1e-5

/*
 * A multiplier is on the unit circle if its exponent is within ON_CIRCLE, and real if its angle is. Where they are
 * not known as well as that, a change in their count gets no name. A value is trusted to a share of the range.
 */
#define ON_CIRCLE 1e-2
#define VALUE_ERROR 1e-6

/*
 * With delays the error of the multipliers is only estimated, and may come out small by luck, so each sample keeps this
 * share of the last one's. A branch is given up once the error passes MOST_ERROR and hides its stability.
 */
#define LASTING_ERROR 0.7
#define MOST_ERROR 1

/* With delays, a doubled cycle's multiplier is 1 to within this until the cycle has moved clear of its birth. */
#define NEWBORN_ERROR 0.03

/* A branch ends so many regions out if an absent population invades its cycles by more than this exponent. */
#define FURTHEST_INVADED 3
#define HOPELESS_EXPONENT 50

/* At the very end of a range, usually 0, a whole term vanishes: no label. */
#define END_OF_RANGE 1e-4

/* A parameter that moves by less than this for each unit of length is standing still, as along a canard. */
#define STANDING 3e-3

/* A branch has closed if it passes its first value with extremes within this share of their span. */
#define CLOSED 1e-3

typedef struct {
    const SxCycleWalks *walks;
    SxTracker *tracker;
    SxBranch *branch;
    int doublings, first_sample;
    SxVariant variant;
    SxEndWatch end_watch;
    SxMultipliers multipliers; /* of the last sample */
    int outside;               /* at the last sample at which that was sure, or -1 */
    double heading;            /* of the parameter there, for each unit of length */
    double most_swing, most_alternation, peaks[SX_MAX_VARIABLES];
    double longest; /* for the next step */
} Walk;

typedef enum { GO_ON, ENDED, CUT_SHORT, LOOPED } Outcome;

static double fraction_of(const SxPeriodic *orbit)
{
    return sx_periodic_extras(orbit)[SX_FIRST_FRACTION];
}

static SxBranchSample last_sample(const Walk *self)
{
    return sx_branch_at(self->branch, sx_branch_count(self->branch) - 1);
}

static void record(const Walk *self, const SxCycle *cycle, double fraction, SxStability stability)
{
    sx_branch_add(self->branch, (SxBranchSample){sx_range_at(self->walks->diagram->sweep.range, fraction),
                                                 stability == SX_NEUTRAL ? SX_UNDECIDED : stability, cycle->period,
                                                 cycle->min, cycle->max, cycle});
}

/* Whether no multiplier is within its error of the unit circle. */
static bool is_sure(const SxMultipliers *multipliers)
{
    return multipliers->count > 0 && sx_multipliers_exponent(multipliers, multipliers->outside) < -multipliers->error;
}

/* In spacings. */
static double gap_to(const Walk *self, const SxCycle *cycle, double fraction)
{
    const SxFlow *flow = &self->walks->family->flow;
    const SxBranchSample last = last_sample(self);
    const double extremes = fmax(sx_flow_gap(flow, cycle->min, last.min), sx_flow_gap(flow, cycle->max, last.max));
    return fmax(fmax(fabs(fraction - fraction_of(self->tracker->before)) / SPACING, extremes / EXTREME_SPACING),
                fabs(log(cycle->period / last.period)) / PERIOD_SPACING);
}

typedef struct {
    int index;
    SxMultipliers multipliers;
} Crossing;

/* Tamed, since a canard's exponent changes by hundreds within a step. */
static double exponent_test(const SxTracker *tracker, const SxPeriodic *orbit, void *data)
{
    Crossing *crossing = data;
    sx_tracker_multipliers(tracker, orbit, &crossing->multipliers);
    return asinh(sx_multipliers_exponent(&crossing->multipliers, crossing->index));
}

/* A tangent is too rough to show a fold that is close by, but the parameter then goes beyond both ends of the step. */
static SxBifurcationKind kind_of_crossing(const Walk *self, const Crossing *crossing, double fraction)
{
    const SxTracker *tracker = self->tracker;
    const SxMultipliers *multipliers = &crossing->multipliers;
    const double before = self->heading, after = fraction_of(tracker->tangent);
    const bool is_beyond = (fraction - fraction_of(tracker->before)) * (fraction_of(tracker->orbit) - fraction) < 0;
    const SxBifurcationKind at_one = is_beyond || before * after < 0 || fmin(fabs(before), fabs(after)) < STANDING
                                         ? SX_CYCLE_FOLD
                                         : SX_CYCLE_BRANCH_POINT;
    if (sx_flow_is_planar(&self->walks->family->flow))
        return at_one;
    if (!(fabs(sx_multipliers_exponent(multipliers, crossing->index)) + multipliers->error < ON_CIRCLE))
        return SX_UNNAMED;
    const double angle = fabs(carg(multipliers->values[crossing->index]));
    if (angle > ON_CIRCLE)
        return angle > G_PI - ON_CIRCLE ? SX_PERIOD_DOUBLING : SX_TORUS;
    return at_one;
}

static void mark(const Walk *self, SxBifurcationKind kind, SxCycle *cycle, double fraction, double error,
                 bool touches_attractor)
{
    SxDiagram *diagram = self->walks->diagram;
    SxBifurcation found = {kind, .value = sx_range_at(diagram->sweep.range, fraction),
                           .touches_attractor = touches_attractor, .cycle = cycle};
    found.error = fmax(error, VALUE_ERROR) * sx_range_stretch(diagram->sweep.range, found.value);
    sx_copy(found.point, cycle->max, cycle->dimension);
    if (fabs(fraction - 0.5) > 0.5 - fmax(error, END_OF_RANGE))
        return;
    if (kind == SX_UNNAMED)
        diagram->doubts |= SX_DOUBT_UNNAMED_BIFURCATIONS;
    if ((kind == SX_UNNAMED && !touches_attractor) ||
        !sx_diagram_add_point(diagram, &self->walks->family->flow, &found))
        return;
    if (kind != SX_PERIOD_DOUBLING)
        return;
    SxBirth birth = {
        kind, fraction, cycle->period, .cycle = sx_cycle_copy(cycle), self->doublings + 1, touches_attractor};
    sx_copy(birth.middle, cycle->mean, cycle->dimension);
    g_array_append_val(self->walks->births, birth);
}

/* Between the last sample and the tracker's orbit. The last may itself be on the circle, within its error. */
static void locate_crossing(const Walk *self, const SxMultipliers *now)
{
    const SxTracker *tracker = self->tracker;
    Crossing crossing = {MIN(self->outside, now->outside)};
    const double before = sx_multipliers_exponent(&self->multipliers, crossing.index),
                 after = sx_multipliers_exponent(now, crossing.index);
    g_autoptr(SxPeriodic) orbit =
        before * after < 0 ? sx_tracker_locate(tracker, exponent_test, &crossing, asinh(before), asinh(after)) : NULL;
    g_autoptr(SxCycle) cycle = orbit
                                   ? sx_cycle_from_orbit(tracker->collocation, orbit, &crossing.multipliers, SX_DEGREE)
                                   : sx_cycle_copy(last_sample(self).cycle);
    if (!orbit)
        crossing.multipliers = self->multipliers;
    const double share = before * after < 0 ? before / (before - after) : 0, from = fraction_of(tracker->before);
    const double stride = fraction_of(tracker->orbit) - from,
                 residual = sx_multipliers_exponent(&crossing.multipliers, crossing.index);
    double fraction = orbit ? fraction_of(orbit) : from + share * stride;
    const SxBifurcationKind kind = kind_of_crossing(self, &crossing, fraction);
    /* Beside a branch point the equations are singular, and the search stops short. */
    if (orbit && kind == SX_CYCLE_BRANCH_POINT)
        fraction -= stride * residual / (after - before);
    const double unknown = orbit ? fmin((crossing.multipliers.error + fabs(residual)) / fabs(after - before), 1) : 1;
    mark(self, kind, cycle, fraction, unknown * fabs(stride), crossing.index == 0);
    record(self, cycle, fraction, self->outside ? SX_UNSTABLE : SX_STABLE);
    record(self, cycle, fraction, now->outside ? SX_UNSTABLE : SX_STABLE);
}

static bool has_one_change(const Walk *self, const SxMultipliers *now)
{
    if (self->outside < 0 || !is_sure(now))
        return true;
    const int change = abs(now->outside - self->outside), index = MIN(now->outside, self->outside);
    return change < 2 || (change == 2 && cimag(now->values[index]) != 0 && cimag(self->multipliers.values[index]) != 0);
}

/* Beside its birth, a cycle's multiplier is 1 to within the error. */
static void note_stability(Walk *self, const SxMultipliers *now)
{
    if (is_sure(now) && self->outside >= 0 && now->outside != self->outside)
        locate_crossing(self, now);
    for (int k = self->first_sample;
         self->outside < 0 && (is_sure(now) || now->outside) && k < sx_branch_count(self->branch); k++)
        sx_branch_set_stability(self->branch, k, now->outside ? SX_UNSTABLE : SX_STABLE);
    if (is_sure(now)) {
        self->outside = now->outside;
        self->heading = fraction_of(self->tracker->tangent);
    }
    self->multipliers = *now;
}

/* What is left of the orbit without its mean, or without the part that repeats after half the period. */
static SxPeriodic *part_of(const SxPeriodic *orbit, bool alternating)
{
    SxPeriodic *part = sx_periodic_copy(orbit);
    double other[SX_MAX_VARIABLES] = {0};
    for (int k = 0; k < sx_periodic_nodes(orbit) && !alternating; k++)
        for (int i = 0; i < orbit->dimension; i++)
            other[i] += sx_periodic_node_weight(orbit, k) * sx_periodic_node(orbit, k)[i];
    for (int k = 0; k < sx_periodic_nodes(orbit); k++) {
        if (alternating)
            sx_periodic_at(orbit, sx_periodic_node_time(orbit, k) + 0.5, other);
        for (int i = 0; i < orbit->dimension; i++)
            sx_periodic_node(part, k)[i] = (sx_periodic_node(orbit, k)[i] - other[i]) * (alternating ? 0.5 : 1);
    }
    sx_fill(sx_periodic_extras(part), 0, SX_EXTRAS);
    return part;
}

/* Limits the next step, and returns the parameter's fraction where that part vanishes if it all but has, or NaN. */
static double watch_part(Walk *self, bool alternating, double *most)
{
    const SxTracker *tracker = self->tracker;
    g_autoptr(SxPeriodic) part = part_of(tracker->orbit, alternating);
    const double size = sx_collocation_normalise(tracker->collocation, part),
                 growth = sx_collocation_dot(tracker->collocation, part, tracker->tangent);
    *most = fmax(*most, size);
    self->longest = fmin(self->longest, size * (growth < 0 ? SHARE_OF_WAY : 1) / fabs(growth));
    if (!(growth < 0 && size < fmin(VANISHED, SHARE_OF_MOST * *most)))
        return NAN;
    return fraction_of(tracker->orbit) - 0.5 * fraction_of(tracker->tangent) * size / growth;
}

static SxBirth *find_birth(const Walk *self, SxBifurcationKind kind, const SxCycle *cycle, double fraction)
{
    SxBirth *best = NULL;
    double nearest = SAME_BIRTH;
    for (guint k = 0; k < self->walks->births->len; k++) {
        SxBirth *birth = &g_array_index(self->walks->births, SxBirth, k);
        const double period = kind == SX_HOPF ? birth->period : 2 * birth->period;
        const double gap = fmax(fmax(fabs(birth->fraction - fraction), fabs(cycle->period / period - 1)),
                                sx_flow_gap(&self->walks->family->flow, birth->middle, cycle->mean));
        if (birth->kind == kind && gap < nearest) {
            nearest = gap;
            best = birth;
        }
    }
    return best;
}

static Outcome end_at_birth(const Walk *self, SxBifurcationKind kind, const SxCycle *cycle, double fraction)
{
    SxBirth *birth = find_birth(self, kind, cycle, fraction);
    const SxStability stability = last_sample(self).stability;
    if (!birth)
        return fraction > 0 && fraction < 1 ? CUT_SHORT : ENDED;
    birth->is_used = true;
    const double value = sx_range_at(self->walks->diagram->sweep.range, birth->fraction);
    if (birth->cycle)
        sx_branch_add(self->branch, (SxBranchSample){value, stability, 2 * birth->period, birth->cycle->min,
                                                     birth->cycle->max, birth->cycle});
    else
        sx_branch_add(self->branch, (SxBranchSample){value, stability, birth->period, birth->middle, birth->middle});
    return ENDED;
}

/* The branch then meets that of the cycles without the population, where it can invade them. */
static bool has_died_out(Walk *self, const SxCycle *cycle)
{
    const SxInnerField *field = &self->tracker->collocation->field;
    bool died = false;
    for (int i = 0; i < cycle->dimension; i++) {
        const double peak = fmax(cycle->max[i], -cycle->min[i]);
        self->peaks[i] = fmax(self->peaks[i], peak);
        died |= field->signs[i] && peak < DIED_OUT * field->flow->scale[i] && peak < SHARE_OF_MOST * self->peaks[i];
    }
    return died;
}

static bool has_looped(const Walk *self)
{
    const SxTracker *tracker = self->tracker;
    const SxBranchSample first = sx_branch_at(self->branch, self->first_sample);
    const double start = sx_range_fraction(self->walks->diagram->sweep.range, first.value);
    if (!first.cycle || self->doublings || sx_branch_count(self->branch) <= self->first_sample + 2 ||
        (fraction_of(tracker->before) - start) * (fraction_of(tracker->orbit) - start) > 0)
        return false;
    g_autoptr(SxPeriodic) orbit = sx_tracker_locate_fraction(tracker, start);
    g_autoptr(SxCycle) cycle =
        orbit ? sx_cycle_from_orbit(tracker->collocation, orbit, &self->multipliers, SX_DEGREE) : NULL;
    const SxFlow *flow = &self->walks->family->flow;
    const double reach = CLOSED * sx_flow_extent(flow, first.min, first.max);
    return cycle && sx_flow_distance(flow, cycle->min, first.min) < reach &&
           sx_flow_distance(flow, cycle->max, first.max) < reach && fabs(cycle->period / first.period - 1) < CLOSED;
}

static bool watch_period(Walk *self, const SxCycle *cycle, double fraction, bool is_last)
{
    if (self->outside < 0 || fraction < 0 || fraction > 1)
        return false;
    sx_variant_set(&self->variant, self->walks->diagram->sweep, fraction);
    return sx_end_watch_step(&self->end_watch, self->walks->diagram, &self->variant.flow, cycle, fraction, is_last);
}

static bool lacks_a_population(const Walk *self)
{
    bool lacks = false;
    for (int i = 0; i < self->tracker->orbit->dimension; i++)
        lacks |= self->tracker->collocation->field.absent[i];
    return lacks;
}

static Outcome judge_sample(Walk *self, const SxCycle *cycle, double fraction)
{
    if (fraction < 0 || fraction > 1 || has_died_out(self, cycle) || watch_period(self, cycle, fraction, false))
        return ENDED;
    for (int i = 0; i < cycle->dimension; i++)
        if (cycle->max[i] < self->walks->diagram->possible.of[i].low - LEAST_OUTSIDE * self->variant.flow.scale[i] ||
            cycle->min[i] > self->walks->diagram->possible.of[i].high)
            return ENDED;
    const double at_point = watch_part(self, false, &self->most_swing),
                 at_half = watch_part(self, true, &self->most_alternation);
    if (!isnan(at_point))
        return end_at_birth(self, SX_HOPF, cycle, at_point);
    if (!isnan(at_half))
        return end_at_birth(self, SX_PERIOD_DOUBLING, cycle, at_half);
    const SxFlow *flow = &self->walks->family->flow;
    const double outside = fmax(sx_flow_outside(flow, cycle->min), sx_flow_outside(flow, cycle->max));
    const bool is_neutral = self->outside < 0 && cycle->stability == SX_NEUTRAL;
    if (outside > FURTHEST_INVADED && lacks_a_population(self) &&
        sx_multipliers_exponent(&self->multipliers, 0) > HOPELESS_EXPONENT)
        return ENDED;
    return outside > (is_neutral ? FURTHEST_NEUTRAL : FURTHEST) ? ENDED : GO_ON;
}

static void find_multipliers(const Walk *self, SxMultipliers *multipliers)
{
    sx_tracker_multipliers(self->tracker, self->tracker->orbit, multipliers);
    if (!sx_collocation_delays(self->tracker->collocation))
        return;
    const double least = self->doublings && self->outside < 0 ? NEWBORN_ERROR : LASTING_ERROR * self->multipliers.error;
    sx_multipliers_set_error(multipliers, fmax(multipliers->error, least));
    if (!is_sure(multipliers) || self->outside < 0 || multipliers->outside == self->outside)
        return;
    /* A change counts only if a finer mesh bears it out. */
    const int index = MIN(multipliers->outside, self->outside);
    SxMultipliers finer;
    if (sx_tracker_finer_multipliers(self->tracker, &finer))
        sx_multipliers_set_error(multipliers,
                                 fmax(multipliers->error, 2 * fabs(sx_multipliers_exponent(multipliers, index) -
                                                                   sx_multipliers_exponent(&finer, index))));
}

static Outcome take_step(Walk *self)
{
    SxTracker *tracker = self->tracker;
    if (!sx_tracker_advance(tracker, self->longest))
        return CUT_SHORT;
    SxMultipliers multipliers;
    find_multipliers(self, &multipliers);
    if (sx_collocation_delays(tracker->collocation) && multipliers.error > MOST_ERROR && multipliers.outside == 0) {
        self->walks->diagram->doubts |= SX_DOUBT_BRANCHES_CUT_SHORT;
        return ENDED;
    }
    g_autoptr(SxCycle) cycle = sx_cycle_from_orbit(tracker->collocation, tracker->orbit, &multipliers, SX_DEGREE);
    const double fraction = fraction_of(tracker->orbit), gap = gap_to(self, cycle, fraction);
    if (tracker->stride > SHORTEST_RETRIED && (gap > TOO_FAR || !has_one_change(self, &multipliers))) {
        sx_tracker_retreat(tracker, fmin(0.5, 1 / gap));
        return GO_ON;
    }
    self->longest = fmin(tracker->stride / gap, LONGEST_STEP);
    note_stability(self, &multipliers);
    if (has_looped(self)) {
        sx_branch_add(self->branch, sx_branch_at(self->branch, self->first_sample));
        return LOOPED;
    }
    record(self, cycle, fraction, cycle->stability);
    return judge_sample(self, cycle, fraction);
}

bool sx_cycle_walk(const SxCycleWalks *walks, SxTracker *tracker, SxBranch *branch, int doublings)
{
    const SxFlow *flow = &walks->family->flow;
    Walk self = {
        walks, tracker, branch, doublings, sx_branch_count(branch) - 1, .outside = -1, .longest = LONGEST_STEP};
    sx_variant_init(&self.variant, flow);
    Outcome outcome = GO_ON;
    for (int steps = sx_flow_budget(flow, flow->columns > flow->dimension ? MOST_STEPS_WITH_DELAYS : MOST_STEPS);
         outcome == GO_ON; steps--)
        outcome = steps > 0 ? take_step(&self) : CUT_SHORT;
    const SxBranchSample last = last_sample(&self);
    const double fraction = sx_range_fraction(walks->diagram->sweep.range, last.value);
    const bool is_neutral = self.outside < 0 && last.cycle && last.cycle->stability == SX_NEUTRAL;
    if (outcome == CUT_SHORT && !is_neutral && fabs(fraction - 0.5) < 0.5 - SPACING / 2 &&
        !(last.cycle && watch_period(&self, last.cycle, fraction, true)))
        walks->diagram->doubts |= SX_DOUBT_UNNAMED_CYCLE_ENDS;
    sx_variant_clear(&self.variant);
    return outcome == LOOPED;
}
