#include "analysis/bifurcations/degenerate-branches.h"

#include "analysis/degenerate-points.h"

/* Samples between two with one verdict get it too, if they are at most this far apart. A shorter spell is missed. */
enum { LONGEST_GUESS = 16 };

/* A shorter run of undecided samples is only the bifurcation between its neighbours. */
enum { SHORTEST_RUN = 4 };

/* Between two samples a change is bisected so often. */
enum { BISECTIONS = 14 };

/* A share of each coordinate, to which continuation has placed it. */
#define POINT_ERROR 1e-12

typedef struct {
    SxDiagram *diagram;
    SxBranch *branch;
    SxVariant variant;
} Judge;

/* At a share of the way from a sample to the next. */
static SxStability verdict_at(Judge *self, int index, double share, SxBifurcation *place)
{
    const SxFlow *flow = &self->variant.flow;
    const SxBranchSample from = sx_branch_at(self->branch, index),
                         to = sx_branch_at(self->branch, share > 0 ? index + 1 : index);
    SxRoot root = {.proved = true};
    for (int i = 0; i < flow->dimension; i++) {
        place->point[i] = root.point[i] = from.min[i] + share * (to.min[i] - from.min[i]);
        root.error[i] = POINT_ERROR * fabs(root.point[i]);
    }
    place->value = from.value + share * (to.value - from.value);
    const double fraction = sx_range_fraction(self->diagram->sweep.range, place->value);
    if (fraction <= 0 || fraction >= 1 || sx_flow_cancelled(flow) ||
        !sx_variant_set(&self->variant, self->diagram->sweep, fraction))
        return SX_UNDECIDED;
    g_autoptr(SxEquilibrium) equilibrium = sx_equilibrium_new(flow, &root);
    sx_judge_degenerate_point(equilibrium, flow);
    return equilibrium->stability == SX_NEUTRAL ? SX_UNDECIDED : equilibrium->stability;
}

static SxStability judge_sample(Judge *self, int index)
{
    SxBifurcation place;
    const SxStability verdict = verdict_at(self, index, 0, &place);
    sx_branch_set_stability(self->branch, index, verdict);
    return verdict;
}

static void mark_change(Judge *self, int index, SxStability before)
{
    SxBifurcation change = {.kind = SX_UNNAMED, .touches_attractor = true};
    double low = 0, high = 1;
    for (int round = 0; round < BISECTIONS; round++) {
        const double middle = (low + high) / 2;
        const SxStability verdict = verdict_at(self, index, middle, &change);
        if (verdict == SX_UNDECIDED)
            break;
        if (verdict == before)
            low = middle;
        else
            high = middle;
    }
    change.error =
        (high - low) * fabs(sx_branch_at(self->branch, index + 1).value - sx_branch_at(self->branch, index).value);
    if (sx_diagram_add_point(self->diagram, &self->variant.flow, &change))
        self->diagram->doubts |= SX_DOUBT_UNNAMED_BIFURCATIONS;
}

/* Both ends have been judged. */
static void judge_between(Judge *self, int first, int last)
{
    const SxStability before = sx_branch_at(self->branch, first).stability,
                      after = sx_branch_at(self->branch, last).stability;
    if (before == after && last - first <= LONGEST_GUESS) {
        for (int k = first + 1; k < last; k++)
            sx_branch_set_stability(self->branch, k, before);
    } else if (last - first > 1) {
        const int middle = (first + last) / 2;
        judge_sample(self, middle);
        judge_between(self, first, middle);
        judge_between(self, middle, last);
    } else if (before != SX_UNDECIDED && after != SX_UNDECIDED) {
        mark_change(self, first, before);
    }
}

void sx_diagram_judge_degenerate_branches(SxDiagram *diagram, const SxFlow *flow)
{
    if (!sx_kind_can(flow->system->kind, SX_ABILITY_POINT_STATE))
        return;
    Judge self = {diagram};
    sx_variant_init(&self.variant, flow);
    for (guint b = 0; b < diagram->branches->len; b++) {
        self.branch = diagram->branches->pdata[b];
        const int count = sx_branch_count(self.branch);
        for (int first = 0, k = 0; k <= count; k++) {
            if (k < count && sx_branch_at(self.branch, k).stability == SX_UNDECIDED)
                continue;
            if (k - first >= SHORTEST_RUN) {
                judge_sample(&self, first);
                judge_sample(&self, k - 1);
                judge_between(&self, first, k - 1);
            }
            first = k + 1;
        }
    }
    sx_variant_clear(&self.variant);
}
