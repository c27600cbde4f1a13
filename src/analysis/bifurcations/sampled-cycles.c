#include "analysis/bifurcations/sampled-cycles.h"

#include "analysis/bifurcations/homoclinic.h"
#include "analysis/survey.h"
#include "base/parallel.h"

#include <stdatomic.h>

/* Values are in shares of the range, and distances between cycles in regions, by their extremes. */

/*
 * Cycles are sought at SAMPLES + 1 values, off the round ones and short of the end, and BESIDE_HOPF each Hopf point.
 * One that lives only between two of them is missed, as is whatever needs more than the two budgets.
 */
enum { SAMPLES = 32, MOST_SAMPLES = 400, MOST_CYCLES = 12 };
#define SAMPLE_OFFSET 0.0137
#define LAST_SAMPLE 0.99995
#define BESIDE_HOPF 3e-4

/* A gap is halved, down to SHARPNESS, if the number of cycles changes in it or one changes by more than QUICK_CHANGE.
 */
#define SHARPNESS 4e-6
#define QUICK_CHANGE 0.035
#define QUICK_PERIOD_CHANGE 0.15 /* of its logarithm */

/* Outside the plane, surveys are too dear for that. */
#define ROUGH_SHARPNESS 5e-3

/* The gap between the two samples beside a Hopf point, with room for rounding, needs no closer look. */
#define ROUND_HOPF (2.1 * BESIDE_HOPF)

/* Cycles of neighbouring samples are one branch if they are nearer than this. A canard's branch breaks. */
#define SAME_BRANCH 0.15

/* A cycle smaller than SMALL_CYCLE that ends within NEAR_HOPF of a Hopf point is drawn into it. */
#define SMALL_CYCLE 0.08
#define NEAR_HOPF (5 * BESIDE_HOPF)

/* A stable and an unstable cycle that end this near to one another meet in a fold. */
#define MERGING 0.02

/*
 * A lone cycle that ends within NEAR_SADDLE of a saddle is tried for a homoclinic end, unless a fold within NEAR_FOLD
 * explains it.
 */
#define NEAR_SADDLE 0.02
#define NEAR_FOLD 1e-3

/* The side of the view in which cycles are measured. Their paths are not kept, so it is small. */
enum { VIEW_PIXELS = 60 };

typedef struct {
    const double *min, *max;
} Extremes;

typedef struct {
    SxCycle *cycle;
    Extremes extremes;
    bool stable;
    double saddle[2], saddle_gap;
    SxBranch *branch;
} Loop;

typedef struct {
    double fraction;
    int count; /* -1 until it is known */
    Loop loops[MOST_CYCLES];
} Sample;

typedef struct {
    SxDiagram *diagram;
    const SxFlow *flow;
    SxView view;
    GArray *samples;
    double sharpness;
    SxCancel cancel; /* of the sampling */
    GArray *planned; /* the indices of the samples to take */
    atomic_uint doubts;
} Search;

static Sample *sample_at(const Search *self, guint k)
{
    return &g_array_index(self->samples, Sample, k);
}

static Loop summarise(const SxCycle *cycle, const SxFlow *flow, const SxEquilibriumSet *equilibria)
{
    Loop loop = {sx_cycle_copy(cycle), .stable = cycle->stability == SX_STABLE, .saddle_gap = INFINITY};
    loop.extremes = (Extremes){loop.cycle->min, loop.cycle->max};
    for (guint e = 0; sx_flow_is_planar(flow) && e < equilibria->points->len; e++) {
        const SxEquilibrium *saddle = sx_equilibrium_set_at(equilibria, e);
        const bool on_axis = (flow->axes[0] != SX_AXIS_OPEN && saddle->point[0] == 0) ||
                             (flow->axes[1] != SX_AXIS_OPEN && saddle->point[1] == 0);
        if (saddle->type != SX_TYPE_SADDLE || on_axis)
            continue;
        for (int k = 0; k < cycle->path->count; k++) {
            const double gap = sx_flow_distance(flow, sx_path_state(cycle->path, k), saddle->point);
            if (gap < loop.saddle_gap) {
                loop.saddle_gap = gap;
                sx_copy(loop.saddle, saddle->point, 2);
            }
        }
    }
    return loop;
}

static void take_sample(void *data, int index, SxCancel cancel)
{
    Search *self = data;
    Sample *sample = sample_at(self, g_array_index(self->planned, guint, index));
    g_auto(SxVariant) variant = {0};
    sx_variant_init(&variant, self->flow);
    variant.flow.cancel = cancel;
    if (!sx_variant_set(&variant, self->diagram->sweep, sample->fraction)) {
        sample->count = 0;
        return;
    }
    g_autoptr(SxSurvey) survey = sx_survey_new_for_sweep(&variant.flow, &self->view);
    const GPtrArray *cycles = sx_survey_cycles_for_sweep(survey);
    if (sx_cancel_is_requested(cancel))
        return;
    sample->count = 0;
    for (guint j = 0; j < MIN(cycles->len, MOST_CYCLES); j++)
        if (((const SxCycle *)cycles->pdata[j])->stability != SX_UNDECIDED)
            sample->loops[sample->count++] = summarise(cycles->pdata[j], &variant.flow, sx_survey_equilibria(survey));
    atomic_fetch_or(&self->doubts, sx_survey_doubts(survey) & SX_DOUBT_SCAN_CUT_SHORT);
}

/* Drops those that the budget does not reach, and returns whether it reached all. */
static bool take_planned_samples(Search *self)
{
    g_autoptr(GArray) planned = self->planned = g_array_new(FALSE, FALSE, sizeof(guint));
    for (guint k = 0; k < self->samples->len; k++)
        if (sample_at(self, k)->count < 0)
            g_array_append_val(planned, k);
    const bool is_whole = sx_parallel_items(self->flow->threads, self->cancel, (int)planned->len, take_sample, self);
    for (guint k = self->samples->len; k-- > 0;)
        if (sample_at(self, k)->count < 0)
            g_array_remove_index(self->samples, k);
    if (!is_whole)
        self->diagram->doubts |= SX_DOUBT_OUT_OF_BUDGET;
    return is_whole && !sx_flow_cancelled(self->flow);
}

static void plan(Search *self, double fraction)
{
    guint k = 0;
    while (k < self->samples->len && sample_at(self, k)->fraction < fraction)
        k++;
    if (fraction > 0 && fraction < 1)
        g_array_insert_vals(self->samples, k, &(Sample){fraction, -1}, 1);
}

static const SxBifurcation *find_between(const Search *self, SxBifurcationKind kind, double from, double to)
{
    for (guint k = 0; k < self->diagram->points->len; k++) {
        const SxBifurcation *point = &g_array_index(self->diagram->points, SxBifurcation, k);
        const double fraction = sx_range_fraction(self->diagram->sweep.range, point->value);
        if (point->kind == kind && fraction >= from && fraction <= to)
            return point;
    }
    return NULL;
}

static double difference(const Search *self, const Extremes *a, const Extremes *b)
{
    return fmax(sx_flow_distance(self->flow, a->min, b->min), sx_flow_distance(self->flow, a->max, b->max));
}

static bool changes_between(const Search *self, const Sample *a, const Sample *b)
{
    if (a->count != b->count)
        return !(b->fraction - a->fraction < ROUND_HOPF && find_between(self, SX_HOPF, a->fraction, b->fraction));
    for (int j = 0; j < a->count; j++)
        if (difference(self, &a->loops[j].extremes, &b->loops[j].extremes) > QUICK_CHANGE ||
            fabs(log(a->loops[j].cycle->period / b->loops[j].cycle->period)) > QUICK_PERIOD_CHANGE)
            return true;
    return false;
}

static bool plan_closer_looks(Search *self)
{
    const guint before = self->samples->len;
    for (guint k = before - 1; k > 0 && self->samples->len < MOST_SAMPLES; k--) {
        const Sample *a = sample_at(self, k - 1), *b = sample_at(self, k);
        const double gap = b->fraction - a->fraction;
        if (gap > self->sharpness && changes_between(self, a, b))
            plan(self, a->fraction + gap / 2);
    }
    return self->samples->len > before;
}

static void record(const Loop *loop, double value, const Extremes *extremes)
{
    sx_branch_add(loop->branch,
                  (SxBranchSample){value, loop->stable ? SX_STABLE : SX_UNSTABLE, loop->cycle->period, extremes->min,
                                   extremes->max, extremes->min == loop->cycle->min ? loop->cycle : NULL});
}

static void join_to_hopf(const Search *self, const Sample *sample, const Loop *loop)
{
    const SxBifurcation *hopf = find_between(self, SX_HOPF, sample->fraction - NEAR_HOPF, sample->fraction + NEAR_HOPF);
    if (!hopf)
        return;
    const Extremes point = {hopf->point, hopf->point};
    if (difference(self, &point, &loop->extremes) < SMALL_CYCLE)
        record(loop, hopf->value, &point);
}

/* A cycle that ends too, with the other stability and almost in the same place, or NULL. */
static const Loop *find_partner(const Search *self, const Sample *sample, const bool *ends, const Loop *loop)
{
    for (int k = sample->count - 1; k >= 0; k--) {
        const Loop *other = &sample->loops[k];
        if (ends[k] && other->stable != loop->stable && difference(self, &loop->extremes, &other->extremes) < MERGING)
            return other;
    }
    return NULL;
}

/* Names the end of the cycles that a sample has and its neighbour lacks. */
static void name_ends(const Search *self, const Sample *sample, const bool *ends, double other_fraction)
{
    if (fabs(sample->fraction - other_fraction) > self->sharpness)
        return;
    const double middle = 0.5 * (sample->fraction + other_fraction);
    for (int j = 0; j < sample->count; j++) {
        if (!ends[j])
            continue;
        const Loop *loop = &sample->loops[j], *partner = find_partner(self, sample, ends, loop);
        const SxRange range = self->diagram->sweep.range;
        SxBifurcation end = {.kind = SX_CYCLE_FOLD, .value = sx_range_at(range, middle), .touches_attractor = true};
        end.error = self->sharpness * sx_range_stretch(range, end.value);
        if (partner) {
            for (int i = 0; i < self->flow->dimension; i++)
                end.point[i] = 0.5 * (loop->extremes.max[i] + partner->extremes.max[i]);
            sx_diagram_add_point(self->diagram, self->flow, &end);
            continue;
        }
        const double size = sx_flow_extent(self->flow, loop->extremes.min, loop->extremes.max);
        if (find_between(self, SX_FOLD, middle - NEAR_FOLD, middle + NEAR_FOLD) ||
            (size < SMALL_CYCLE && find_between(self, SX_HOPF, middle - NEAR_HOPF, middle + NEAR_HOPF)))
            continue;
        const SxCycleEnd by_saddle = {
            {loop->saddle[0], loop->saddle[1]}, size, loop->stable, sample->fraction, other_fraction};
        if (loop->saddle_gap < NEAR_SADDLE && sx_homoclinic_find(self->flow, self->diagram->sweep, &by_saddle, &end))
            sx_diagram_add_point(self->diagram, self->flow, &end);
        else
            self->diagram->doubts |= SX_DOUBT_UNNAMED_CYCLE_ENDS;
    }
}

static void link_samples(const Search *self, const Sample *before, Sample *now)
{
    bool ended[MOST_CYCLES], begun[MOST_CYCLES];
    for (int j = 0; j < MOST_CYCLES; j++)
        ended[j] = begun[j] = true;
    for (;;) {
        int old = -1, young = -1;
        double nearest = SAME_BRANCH;
        for (int i = 0; i < before->count; i++)
            for (int j = 0; j < now->count; j++) {
                if (!ended[i] || !begun[j] || before->loops[i].stable != now->loops[j].stable)
                    continue;
                const double distance = difference(self, &before->loops[i].extremes, &now->loops[j].extremes);
                if (distance < nearest) {
                    nearest = distance;
                    old = i;
                    young = j;
                }
            }
        if (old < 0)
            break;
        ended[old] = begun[young] = false;
        now->loops[young].branch = before->loops[old].branch;
    }
    for (int i = 0; i < before->count; i++)
        if (ended[i])
            join_to_hopf(self, before, &before->loops[i]);
    for (int j = 0; j < now->count; j++) {
        Loop *loop = &now->loops[j];
        if (begun[j]) {
            loop->branch = sx_branch_new(SX_BRANCH_CYCLE, self->flow->dimension);
            g_ptr_array_add(self->diagram->branches, loop->branch);
            join_to_hopf(self, now, loop);
        }
        record(loop, sx_range_at(self->diagram->sweep.range, now->fraction), &loop->extremes);
    }
    name_ends(self, before, ended, now->fraction);
    name_ends(self, now, begun, before->fraction);
}

void sx_diagram_add_sampled_cycles(SxDiagram *diagram, const SxFlow *flow, const SxView *view)
{
    diagram->doubts |= SX_DOUBT_SAMPLED_CYCLES;
    g_autoptr(GArray) samples = g_array_new(FALSE, FALSE, sizeof(Sample));
    Search self = {diagram,
                   flow,
                   *view,
                   samples,
                   sx_flow_is_planar(flow) ? SHARPNESS : ROUGH_SHARPNESS,
                   sx_cancel_with_reserve(flow->cancel)};
    self.view.pixels[0] = self.view.pixels[1] = VIEW_PIXELS;
    for (int k = 0; k <= SAMPLES; k++)
        plan(&self, CLAMP((k + SAMPLE_OFFSET) / SAMPLES, 0, LAST_SAMPLE));
    for (guint k = 0; k < diagram->points->len; k++) {
        const SxBifurcation *point = &g_array_index(diagram->points, SxBifurcation, k);
        if (point->kind != SX_HOPF)
            continue;
        for (int side = -1; side <= 1; side += 2)
            plan(&self, sx_range_fraction(diagram->sweep.range, point->value) + side * BESIDE_HOPF);
    }
    while (take_planned_samples(&self) && plan_closer_looks(&self))
        continue;
    for (guint k = 0; k < samples->len; k++)
        link_samples(&self, k ? sample_at(&self, k - 1) : &(Sample){-1, 0}, sample_at(&self, k));
    diagram->doubts |= self.doubts;
    if (samples->len >= MOST_SAMPLES)
        diagram->doubts |= SX_DOUBT_BRANCHES_CUT_SHORT;
    for (guint k = 0; k < samples->len; k++)
        for (int j = 0; j < sample_at(&self, k)->count; j++)
            sx_cycle_free(sample_at(&self, k)->loops[j].cycle);
}
