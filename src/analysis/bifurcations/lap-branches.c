#include "analysis/bifurcations/lap-branches.h"

#include "analysis/bifurcations/lap-walk.h"
#include "analysis/cycles/periodic-points.h"
#include "analysis/survey.h"

#include <math.h>

/* Branches start at so many values and one more, off the round ones. One that lies between two of them is missed. */
enum { FIXED_POINT_SEEDS = 24, SEEDS_ON_LINE = 40, SEEDS_OF_MAP = 16, SEEDS_OF_FLOW = 5 };
#define SEED_OFFSET 0.0137
#define LAST_SEED 0.99947

/* Longer cycles start no branch, and are left to the orbit diagram. Unstable ones count only for a map of the line. */
enum { LONGEST_STABLE = 8, LONGEST_UNSTABLE = 3, MOST_BRANCHES = 40 };

/* Regions: a branch ends so far away. */
#define FURTHEST 100

/* A point is on a branch within so many regions, plus a share of the chord's own change. A closer branch is missed. */
#define ON_BRANCH 1e-3
#define SHARE_OF_CHORD 0.5

/* The paths of cycles only have to serve for a helper's extremes and for picking. */
enum { VIEW_PIXELS = 60 };

static const double *first_point(SxBranchSample sample)
{
    return sample.cycle ? sx_path_state(sample.cycle->path, 0) : sample.min;
}

static bool is_on_chord(const SxFlow *flow, SxBranchSample from, SxBranchSample to, const SxCycle *cycle, double value)
{
    const double share = (value - from.value) / (to.value - from.value);
    if (!(share >= 0 && share <= 1) || (to.cycle ? to.cycle->laps : 1) != cycle->laps)
        return false;
    const double *a = first_point(from), *b = first_point(to);
    double between[SX_MAX_VARIABLES];
    for (int i = 0; i < flow->dimension; i++)
        between[i] = a[i] + share * sx_flow_difference(flow, i, b[i], a[i]);
    return sx_periodic_point_is_near(cycle, flow, between, ON_BRANCH + SHARE_OF_CHORD * sx_flow_distance(flow, a, b));
}

static void add_unless_known(const SxLapWalks *walks, const SxCycle *cycle, double fraction)
{
    SxDiagram *diagram = walks->diagram;
    const double value = sx_range_at(diagram->sweep.range, fraction);
    for (guint b = 0; b < diagram->branches->len; b++) {
        const SxBranch *branch = diagram->branches->pdata[b];
        for (int k = 1; k < sx_branch_count(branch); k++)
            if (is_on_chord(walks->flow, sx_branch_at(branch, k - 1), sx_branch_at(branch, k), cycle, value))
                return;
    }
    if (diagram->branches->len >= MOST_BRANCHES)
        diagram->doubts |= SX_DOUBT_BRANCHES_CUT_SHORT;
    else if (sx_box_has(&diagram->possible, cycle->dimension, sx_path_state(cycle->path, 0)))
        sx_lap_walk(walks, sx_path_state(cycle->path, 0), cycle->laps, fraction);
}

static SxView small_view(const SxView *view)
{
    SxView small = *view;
    small.pixels[0] = small.pixels[1] = VIEW_PIXELS;
    return small;
}

static void add_fixed_points_at(const SxLapWalks *walks, const SxFlow *flow, double fraction)
{
    g_autoptr(SxEquilibriumSet) found = sx_equilibrium_set_find(flow, &flow->region);
    if (found->curves->len)
        walks->diagram->doubts |= SX_DOUBT_CURVES_LEFT_OUT;
    for (guint k = 0; k < found->points->len; k++) {
        g_autoptr(SxCycle) point =
            sx_periodic_point_measure(flow, walks->view, sx_equilibrium_set_at(found, k)->point, 1);
        if (point)
            add_unless_known(walks, point, fraction);
    }
}

static void add_cycles_at(const SxLapWalks *walks, const SxFlow *flow, double fraction, bool only_shortest)
{
    g_autoptr(SxSurvey) survey = sx_survey_new(flow, walks->view);
    const GPtrArray *cycles = only_shortest ? sx_survey_scanned_cycles(survey) : sx_survey_cycles(survey);
    for (guint k = 0; k < cycles->len; k++) {
        const SxCycle *cycle = cycles->pdata[k];
        const bool is_cheap = flow->dimension == 1 && !sx_flow_can(flow, SX_ABILITY_CONTINUOUS);
        const int longest = cycle->stability == SX_STABLE ? LONGEST_STABLE : is_cheap ? LONGEST_UNSTABLE : 1;
        if (cycle->laps <= (only_shortest ? 1 : longest))
            add_unless_known(walks, cycle, fraction);
    }
    if (sx_survey_doubts(survey) & SX_DOUBT_LONG_CYCLES)
        walks->diagram->doubts |= SX_DOUBT_NARROW_BRANCHES;
}

static void add_branches(SxDiagram *diagram, const SxFlow *flow, const SxView *view, bool only_shortest)
{
    const SxView small = small_view(view);
    const SxLapWalks walks = {diagram, flow, &small};
    const bool is_map = sx_flow_can(flow, SX_ABILITY_EQUILIBRIA);
    const int seeds = !is_map                ? SEEDS_OF_FLOW
                      : only_shortest        ? FIXED_POINT_SEEDS
                      : flow->dimension == 1 ? SEEDS_ON_LINE
                                             : SEEDS_OF_MAP;
    g_auto(SxVariant) variant = {0};
    sx_variant_init(&variant, flow);
    for (int k = 0; k <= seeds && !sx_flow_cancelled(flow); k++) {
        const double fraction = fmin((k + SEED_OFFSET) / seeds, LAST_SEED);
        sx_variant_set(&variant, diagram->sweep, fraction);
        if (variant.flow.period == 0)
            diagram->doubts |= SX_DOUBT_BRANCHES_CUT_SHORT;
        else if (is_map && only_shortest)
            add_fixed_points_at(&walks, &variant.flow, fraction);
        else
            add_cycles_at(&walks, &variant.flow, fraction, only_shortest);
    }
}

void sx_diagram_add_fixed_points(SxDiagram *diagram, const SxFlow *flow, const SxView *view, const bool *confined)
{
    for (int i = 0; i < flow->dimension; i++) {
        const SxRange own = flow->region.of[i];
        const bool is_population = own.low >= 0 && flow->axes[i] != SX_AXIS_OPEN;
        diagram->possible.of[i] = (SxRange){is_population ? 0 : own.low - FURTHEST * flow->scale[i],
                                            own.high + FURTHEST * flow->scale[i], false};
        if (confined && confined[i])
            diagram->possible.of[i] = view->window.of[i];
    }
    add_branches(diagram, flow, view, true);
}

void sx_diagram_add_periodic_points(SxDiagram *diagram, const SxFlow *flow, const SxView *view)
{
    add_branches(diagram, flow, view, false);
}
