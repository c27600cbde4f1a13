#include "analysis/bifurcations/cycle-branches.h"

#include "analysis/bifurcations/cycle-walk.h"
#include "analysis/bifurcations/sampled-cycles.h"
#include "analysis/cycles/collocated.h"
#include "analysis/survey.h"
#include "base/parallel.h"

#include <stdatomic.h>

/* Further doublings, those of unstable cycles, and branches beyond these are left out, with a doubt. */
enum { MOST_DOUBLINGS = 3, MOST_DOUBLINGS_WITH_DELAYS = 2, MOST_BRANCHES = 40 };

/*
 * Surveys are made at so many values, off the round ones, and on both sides of each branch
 * point of cycles. A loop of cycles that lies between two of them is missed.
 */
enum { PLANAR_SURVEYS = 6, OTHER_SURVEYS = 3, MOST_SURVEYS = 16, VIEW_PIXELS = 400 };
#define SURVEY_OFFSET 0.4637
#define BESIDE_BRANCH_POINT 0.004

/*
 * A cycle is on a known branch if it is within ON_BRANCH of its size, plus a share of the chord's own change, of a
 * chord that spans its value to within CHORD_SLACK of the range. Another that is so close to it is missed.
 */
#define ON_BRANCH 2e-3
#define SHARE_OF_CHORD 0.6
#define CHORD_SLACK 1e-6

static void clear_birth(gpointer birth)
{
    g_clear_pointer(&((SxBirth *)birth)->cycle, sx_cycle_free);
}

static GArray *list_births(const SxDiagram *diagram, int dimension, bool are_used)
{
    GArray *births = g_array_new(FALSE, FALSE, sizeof(SxBirth));
    g_array_set_clear_func(births, clear_birth);
    for (guint k = 0; k < diagram->points->len; k++) {
        const SxBifurcation *point = sx_diagram_point(diagram, k);
        if (point->kind != SX_HOPF && point->kind != SX_PERIOD_DOUBLING)
            continue;
        SxBirth birth = {point->kind, sx_range_fraction(diagram->sweep.range, point->value),
                         point->cycle ? point->cycle->period : 2 * G_PI / point->frequency,
                         .cycle = point->cycle ? sx_cycle_copy(point->cycle) : NULL, .is_used = are_used};
        sx_copy(birth.middle, point->cycle ? point->cycle->mean : point->point, dimension);
        g_array_append_val(births, birth);
    }
    return births;
}

static SxBranch *begin_branch(const SxCycleWalks *walks, SxBranchSample first)
{
    SxBranch *branch = sx_branch_new(SX_BRANCH_CYCLE, walks->family->flow.dimension);
    sx_branch_add(branch, first);
    g_ptr_array_add(walks->diagram->branches, branch);
    return branch;
}

static bool follow_from_hopf(const SxCycleWalks *walks, SxBirth birth)
{
    g_autoptr(SxCollocation) collocation =
        sx_collocation_new(walks->family, birth.middle, sx_branch_tolerance(&walks->family->flow));
    const double fractions[] = {birth.fraction, 0}, frequency = 2 * G_PI / birth.period;
    sx_member_move(collocation->field.member, fractions);
    const SxLinearDelays linear = sx_member_linearise(collocation->field.member, birth.middle);
    double complex mode[SX_MAX_VARIABLES];
    if (!sx_characteristic_modes(&linear, frequency * (double complex)I, mode, NULL))
        return false;
    g_auto(SxTracker) tracker = {0};
    sx_tracker_init_at_hopf(&tracker, collocation, birth.middle, fractions, frequency, mode);
    const SxBranchSample first = {sx_range_at(walks->diagram->sweep.range, birth.fraction), SX_UNDECIDED, birth.period,
                                  birth.middle, birth.middle};
    sx_cycle_walk(walks, &tracker, begin_branch(walks, first), 0);
    return true;
}

static bool follow_from_doubling(const SxCycleWalks *walks, SxBirth birth)
{
    const SxFlow *flow = &walks->family->flow;
    if (!birth.touches_attractor ||
        birth.doublings > (flow->columns > flow->dimension ? MOST_DOUBLINGS_WITH_DELAYS : MOST_DOUBLINGS))
        return false;
    g_autoptr(SxCollocation) collocation =
        sx_collocation_new(walks->family, sx_cycle_side(birth.cycle), sx_branch_tolerance(flow));
    g_autoptr(SxPeriodic) orbit = sx_orbit_from_path(collocation, birth.cycle->path, (double[]){birth.fraction, 0});
    g_auto(SxTracker) tracker = {0};
    if (!sx_tracker_init_doubled(&tracker, collocation, orbit))
        return false;
    const SxBranchSample first = {sx_range_at(walks->diagram->sweep.range, birth.fraction),
                                  SX_UNDECIDED,
                                  2 * birth.period,
                                  birth.cycle->min,
                                  birth.cycle->max,
                                  birth.cycle};
    sx_cycle_walk(walks, &tracker, begin_branch(walks, first), birth.doublings);
    return true;
}

static int count_cycle_branches(const SxDiagram *diagram)
{
    int count = 0;
    for (guint k = 0; k < diagram->branches->len; k++)
        count += sx_branch_kind(diagram->branches->pdata[k]) == SX_BRANCH_CYCLE;
    return count;
}

static void follow_births(const SxCycleWalks *walks)
{
    for (guint k = 0; k < walks->births->len && !sx_flow_cancelled(&walks->family->flow); k++) {
        SxBirth *birth = &g_array_index(walks->births, SxBirth, k);
        if (birth->is_used)
            continue;
        birth->is_used = true;
        const bool has_room = count_cycle_branches(walks->diagram) < MOST_BRANCHES;
        if (birth->kind == SX_HOPF && !(has_room && follow_from_hopf(walks, *birth)))
            walks->diagram->doubts |= SX_DOUBT_BRANCHES_CUT_SHORT;
        else if (g_array_index(walks->births, SxBirth, k).kind == SX_PERIOD_DOUBLING &&
                 !(has_room && follow_from_doubling(walks, g_array_index(walks->births, SxBirth, k))))
            walks->diagram->doubts |= SX_DOUBT_DOUBLINGS_LEFT_OUT;
    }
}

void sx_diagram_add_born_cycles(SxDiagram *diagram, const SxFamily *family)
{
    if (!sx_can_follow_cycles(&family->flow))
        return;
    g_autoptr(GArray) births = list_births(diagram, family->flow.dimension, false);
    follow_births(&(SxCycleWalks){diagram, family, births});
}

static bool is_between(double a, double b, double share, double value, double slack)
{
    return fabs(a + share * (b - a) - value) <= slack + SHARE_OF_CHORD * fabs(b - a);
}

static bool is_on_chord(const SxFlow *flow, SxRange range, SxBranchSample a, SxBranchSample b, const SxCycle *cycle,
                        double fraction)
{
    const double from = sx_range_fraction(range, a.value), to = sx_range_fraction(range, b.value);
    if (fraction < fmin(from, to) - CHORD_SLACK || fraction > fmax(from, to) + CHORD_SLACK)
        return false;
    const double share = fabs(to - from) > CHORD_SLACK ? (fraction - from) / (to - from) : 0.5,
                 slack = ON_BRANCH * sx_flow_extent(flow, cycle->min, cycle->max);
    bool is_on = is_between(a.period, b.period, share, cycle->period, ON_BRANCH * cycle->period);
    for (int i = 0; i < cycle->dimension; i++)
        is_on &= is_between(a.min[i], b.min[i], share, cycle->min[i], slack * flow->scale[i]) &&
                 is_between(a.max[i], b.max[i], share, cycle->max[i], slack * flow->scale[i]);
    return is_on;
}

static bool is_on_a_branch(const SxCycleWalks *walks, const SxCycle *cycle, double fraction)
{
    for (guint b = 0; b < walks->diagram->branches->len; b++) {
        const SxBranch *branch = walks->diagram->branches->pdata[b];
        for (int k = 1; sx_branch_kind(branch) == SX_BRANCH_CYCLE && k < sx_branch_count(branch); k++)
            if (is_on_chord(&walks->family->flow, walks->diagram->sweep.range, sx_branch_at(branch, k - 1),
                            sx_branch_at(branch, k), cycle, fraction))
                return true;
    }
    return false;
}

static bool follow_both_ways(const SxCycleWalks *walks, const SxCycle *seed, double fraction)
{
    g_autoptr(SxCollocation) collocation =
        sx_collocation_new(walks->family, sx_cycle_side(seed), sx_branch_tolerance(&walks->family->flow));
    g_autoptr(SxPeriodic) guess = sx_orbit_from_path(collocation, seed->path, (double[]){fraction, 0}),
                          orbit = sx_collocation_settle(collocation, guess, NULL);
    if (!orbit)
        return false;
    SxBranch *branch = NULL;
    for (int direction = -1; direction <= 1; direction += 2) {
        g_auto(SxTracker) tracker = {0};
        if (!sx_tracker_init_on(&tracker, collocation, orbit, direction))
            return false;
        if (branch) {
            sx_branch_reverse(branch);
        } else {
            SxMultipliers multipliers;
            sx_tracker_multipliers(&tracker, orbit, &multipliers);
            g_autoptr(SxCycle) cycle = sx_cycle_from_orbit(collocation, orbit, &multipliers, SX_DEGREE);
            if (is_on_a_branch(walks, cycle, fraction))
                return true;
            branch =
                begin_branch(walks, (SxBranchSample){sx_range_at(walks->diagram->sweep.range, fraction),
                                                     seed->stability, cycle->period, cycle->min, cycle->max, cycle});
        }
        if (sx_cycle_walk(walks, &tracker, branch, 0))
            break;
    }
    return true;
}

static void follow_seed(const SxCycleWalks *walks, const SxCycle *seed, double fraction)
{
    if (is_on_a_branch(walks, seed, fraction))
        return;
    if (count_cycle_branches(walks->diagram) >= MOST_BRANCHES || !follow_both_ways(walks, seed, fraction))
        walks->diagram->doubts |= SX_DOUBT_BRANCHES_CUT_SHORT;
    follow_births(walks);
}

typedef struct {
    const SxDiagram *diagram;
    const SxFamily *family;
    SxView view;
    int count;
    double fractions[MOST_SURVEYS];
    GPtrArray *cycles[MOST_SURVEYS]; /* NULL where there was no survey */
    atomic_uint doubts;
} Surveys;

static void plan(Surveys *self, double fraction)
{
    if (fraction > 0 && fraction < 1 && self->count < MOST_SURVEYS)
        self->fractions[self->count++] = fraction;
}

static void tell_of_stable_cycles(const Surveys *self, SxSurvey *survey, double fraction)
{
    const double value = sx_range_at(self->diagram->sweep.range, fraction);
    for (guint b = 0; b < self->diagram->branches->len; b++)
        for (int k = 1; k < sx_branch_count(self->diagram->branches->pdata[b]); k++) {
            const SxBranchSample before = sx_branch_at(self->diagram->branches->pdata[b], k - 1),
                                 after = sx_branch_at(self->diagram->branches->pdata[b], k);
            if (!after.cycle || after.stability != SX_STABLE || (before.value < value) == (after.value < value))
                continue;
            SxCycle *cycle = sx_cycle_collocate(self->family, after.cycle, (double[]){fraction, 0});
            if (cycle)
                sx_survey_add_cycle(survey, cycle);
        }
}

static void make_survey(void *data, int index, SxCancel cancel)
{
    Surveys *self = data;
    g_auto(SxVariant) variant = {0};
    sx_variant_init(&variant, &self->family->flow);
    variant.flow.cancel = cancel;
    if (!sx_variant_set(&variant, self->family->sweeps[0], self->fractions[index]))
        return;
    g_autoptr(SxSurvey) survey = sx_survey_new_for_sweep(&variant.flow, &self->view);
    if (!sx_flow_is_planar(&variant.flow))
        tell_of_stable_cycles(self, survey, self->fractions[index]);
    const GPtrArray *cycles = sx_survey_cycles_for_sweep(survey);
    if (sx_cancel_is_requested(cancel))
        return;
    self->cycles[index] = g_ptr_array_new_with_free_func((GDestroyNotify)sx_cycle_free);
    for (guint j = 0; j < cycles->len; j++)
        g_ptr_array_add(self->cycles[index], sx_cycle_copy(cycles->pdata[j]));
    atomic_fetch_or(&self->doubts, sx_survey_doubts(survey) & SX_DOUBT_SCAN_CUT_SHORT);
}

static void plan_surveys(Surveys *self, const SxDiagram *diagram)
{
    const SxFlow *flow = &self->family->flow;
    const SxRange range = diagram->sweep.range;
    const int count = flow->columns == 2 && flow->dimension == 2 ? PLANAR_SURVEYS : OTHER_SURVEYS;
    for (int k = 0; k < count; k++)
        plan(self, (k + SURVEY_OFFSET) / count);
    for (guint k = 0; k < diagram->points->len; k++)
        for (int side = -1; side <= 1 && sx_diagram_point(diagram, k)->kind == SX_CYCLE_BRANCH_POINT; side += 2)
            plan(self, sx_range_fraction(range, sx_diagram_point(diagram, k)->value) + side * BESIDE_BRANCH_POINT);
}

void sx_diagram_add_found_cycles(SxDiagram *diagram, const SxFamily *family, const SxView *view)
{
    const SxFlow *flow = &family->flow;
    if (!sx_flow_can_return(flow) && flow->columns == 1)
        return;
    if (!sx_can_follow_cycles(flow)) {
        sx_diagram_add_sampled_cycles(diagram, flow, view);
        return;
    }
    Surveys surveys = {diagram, family, *view};
    surveys.view.pixels[0] = surveys.view.pixels[1] = VIEW_PIXELS;
    plan_surveys(&surveys, diagram);
    if (!sx_parallel_items(flow->threads, sx_cancel_with_reserve(flow->cancel), surveys.count, make_survey, &surveys))
        diagram->doubts |= SX_DOUBT_OUT_OF_BUDGET;
    diagram->doubts |= surveys.doubts;
    g_autoptr(GArray) births = list_births(diagram, flow->dimension, true);
    const SxCycleWalks walks = {diagram, family, births};
    for (int k = 0; k < surveys.count; k++) {
        g_autoptr(GPtrArray) cycles = surveys.cycles[k];
        for (guint j = 0; cycles && j < cycles->len && !sx_flow_cancelled(flow); j++)
            follow_seed(&walks, cycles->pdata[j], surveys.fractions[k]);
    }
}

/* Starts once in each stretch of the branch that meets the range, as near the middle as it can. */
static void follow_stretches(const SxCycleWalks *walks, const SxBranch *branch)
{
    const SxRange range = walks->diagram->sweep.range;
    const int count = sx_branch_count(branch);
    const SxCycle *best = NULL;
    double start = INFINITY;
    for (int k = 1; k < count && !sx_flow_cancelled(&walks->family->flow); k++) {
        const SxBranchSample before = sx_branch_at(branch, k - 1), after = sx_branch_at(branch, k);
        const double from = sx_range_fraction(range, before.value), to = sx_range_fraction(range, after.value);
        const double nearest = CLAMP(SURVEY_OFFSET, fmin(from, to), fmax(from, to));
        const SxCycle *cycle = fabs(from - nearest) < fabs(to - nearest) ? before.cycle : after.cycle;
        if (cycle && after.stability != SX_UNDECIDED && nearest > 0 && nearest < 1 &&
            fabs(nearest - SURVEY_OFFSET) < fabs(start - SURVEY_OFFSET)) {
            best = cycle;
            start = nearest;
        }
        if (best && (to < 0 || to > 1 || k + 1 == count)) {
            follow_seed(walks, best, start);
            best = NULL;
            start = INFINITY;
        }
    }
}

void sx_diagram_add_cycles_of(SxDiagram *diagram, const SxFamily *family, const SxDiagram *other)
{
    if (!sx_can_follow_cycles(&family->flow))
        return;
    g_autoptr(GArray) births = list_births(diagram, family->flow.dimension, true);
    for (guint k = 0; k < other->branches->len; k++)
        follow_stretches(&(SxCycleWalks){diagram, family, births}, other->branches->pdata[k]);
}
