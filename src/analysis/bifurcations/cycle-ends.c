#include "analysis/bifurcations/cycle-ends.h"

/* The parameter is reviewed whenever the period has grown by this factor. */
#define REVIEW_GROWTH 1.2

/*
 * Shares of the range that the parameter may still move between reviews: beside saddles, where it settles
 * exponentially; at a fold, where it does so as a power; and on a branch that cannot be followed further. On a narrow
 * range, a share of the value itself will do.
 */
#define SETTLED 1e-7
#define SETTLED_AT_FOLD 1e-5
#define SETTLED_AT_LAST 2e-4
#define SETTLED_VALUE 1e-9

/* In wanders: how far the true end may still be. */
#define REMAINING 5

/*
 * In extents of the cycle: it is by a point within NEAR, and must come within TOUCHING of a saddle, which is sought
 * where it would not go STALLED in a period. It must spend LEAST_STAY of its period by such points, as no canard does.
 */
#define NEAR 0.1
#define TOUCHING 5e-3
#define STALLED 0.1
#define LEAST_STAY 0.3

/* Regions: a variable that swings less counts as swinging so much. */
#define LEAST_EXTENT 1e-6

static double distance(const SxFlow *flow, const SxCycle *cycle, const double *a, const double *b)
{
    double largest = 0;
    for (int i = 0; i < cycle->dimension; i++)
        largest = fmax(largest, fabs(a[i] - b[i]) / fmax(cycle->max[i] - cycle->min[i], LEAST_EXTENT * flow->scale[i]));
    return largest;
}

/* The share of the period that it spends by a point, or 0 if it comes no nearer than `reach`. */
static double stay_by(const SxFlow *flow, const SxCycle *cycle, const double *point, double reach)
{
    double stay = 0, closest = INFINITY;
    for (int k = 1; k < cycle->path->count; k++) {
        const double gap = distance(flow, cycle, sx_path_state(cycle->path, k), point);
        closest = fmin(closest, gap);
        if (gap < NEAR)
            stay += sx_path_time(cycle->path, k) - sx_path_time(cycle->path, k - 1);
    }
    return closest < reach ? stay / cycle->period : 0;
}

static bool mark_fold(SxDiagram *diagram, const SxFlow *flow, const SxCycle *cycle, double fraction, double error)
{
    bool found = false;
    for (guint k = 0; k < diagram->points->len; k++) {
        SxBifurcation *fold = sx_diagram_point(diagram, k);
        if (fold->kind == SX_FOLD && fabs(sx_range_fraction(diagram->sweep.range, fold->value) - fraction) < error &&
            stay_by(flow, cycle, fold->point, TOUCHING) > LEAST_STAY)
            found = fold->on_cycle = true;
    }
    return found;
}

void sx_cycle_find_saddles(const SxFlow *flow, const SxCycle *cycle, SxSaddles *saddles)
{
    const SxPath *path = cycle->path;
    double tried[SX_MOST_SADDLES][SX_MAX_VARIABLES], total = 0, longest = 0;
    int tries = 0;
    saddles->count = 0;
    for (int k = 1; k < path->count && tries < SX_MOST_SADDLES; k++) {
        const double *state = sx_path_state(path, k), time = sx_path_time(path, k) - sx_path_time(path, k - 1);
        bool wanted = distance(flow, cycle, state, sx_path_state(path, k - 1)) * cycle->period < STALLED * time,
             isolated = true;
        for (int j = 0; j < tries; j++)
            wanted &= distance(flow, cycle, state, tried[j]) > NEAR;
        if (!wanted)
            continue;
        g_autoptr(SxEquilibrium) saddle = sx_equilibrium_near(flow, state, &isolated);
        const bool is_near = saddle && distance(flow, cycle, state, saddle->point) < NEAR;
        sx_copy(tried[tries++], is_near ? saddle->point : state, flow->dimension);
        if (!is_near || saddle->stability == SX_STABLE || (saddle->type == SX_TYPE_FOCUS && flow->memory == 0))
            continue;
        const double stay = stay_by(flow, cycle, saddle->point, TOUCHING);
        if (stay == 0)
            continue;
        total += stay;
        const int place = stay > longest ? 0 : saddles->count;
        memmove(saddles->points + place + 1, saddles->points + place,
                (size_t)(saddles->count++ - place) * sizeof *saddles->points);
        sx_copy(saddles->points[place], saddle->point, flow->dimension);
        longest = fmax(longest, stay);
    }
    if (total < LEAST_STAY)
        saddles->count = 0;
}

static bool mark_loop(SxDiagram *diagram, const SxFlow *flow, const SxCycle *cycle, double fraction, double error)
{
    const SxRange range = diagram->sweep.range;
    SxBifurcation end = {.value = sx_range_at(range, fraction), .touches_attractor = cycle->stability == SX_STABLE};
    SxSaddles saddles;
    sx_cycle_find_saddles(flow, cycle, &saddles);
    if (saddles.count == 0)
        return false;
    sx_copy(end.point, saddles.points[0], flow->dimension);
    g_autoptr(SxCycle) last = sx_cycle_copy(cycle);
    end.kind = saddles.count == 1 ? SX_HOMOCLINIC : SX_HETEROCLINIC;
    end.error = fmax(error, SETTLED) * sx_range_stretch(range, end.value);
    end.cycle = last;
    sx_diagram_add_point(diagram, flow, &end);
    return true;
}

bool sx_end_watch_step(SxEndWatch *self, SxDiagram *diagram, const SxFlow *flow, const SxCycle *cycle, double fraction,
                       bool is_last)
{
    self->wander = fmax(self->wander, fabs(fraction - self->fraction));
    if (!(cycle->period >= self->period) || self->period == 0)
        *self = (SxEndWatch){cycle->period, fraction};
    if (cycle->period > REVIEW_GROWTH * self->period)
        *self = (SxEndWatch){cycle->period, fraction, .last_wander = self->wander + G_MINDOUBLE};
    else if (!is_last)
        return false;
    const double wander = self->last_wander, value = sx_range_at(diagram->sweep.range, fraction);
    const double least =
        is_last ? SETTLED_AT_LAST : SETTLED_VALUE * fabs(value) / sx_range_stretch(diagram->sweep.range, value);
    if (wander == 0)
        return false;
    return (wander < fmax(SETTLED_AT_FOLD, least) &&
            mark_fold(diagram, flow, cycle, fraction, REMAINING * wander + SETTLED)) ||
           (wander < fmax(SETTLED, least) && mark_loop(diagram, flow, cycle, fraction, wander));
}
