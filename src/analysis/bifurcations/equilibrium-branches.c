/*
 * Pseudo-arclength continuation from the equilibria at many values of the parameter, which finds isolated branches too.
 * A bifurcation is where the number of unstable eigenvalues changes, so a neutral saddle is never one.
 */
#include "analysis/bifurcations/equilibrium-branches.h"

#include "analysis/bifurcations/naming.h"
#include "numerics/matrix.h"

/* Lengths are in regions and in the parameter's range. */

/* The values of the seeds are off the round ones, at which models are apt to be degenerate, and short of the end. */
#define SEED_OFFSET 0.0137
#define LAST_SEED 0.99947

/* More equilibria than this outside the window are a pattern that repeats, and start no branches. */
enum { MOST_OUTER_SEEDS = 16 };

/* Whatever lies beyond these budgets is missing from the diagram. */
enum { MOST_STEPS = 3000, MOST_BRANCHES = 100, MOST_CHANGES_IN_STEP = 8 };

/*
 * Two changes of stability that cancel within the longest step are missed, and a branch ends at a corner that the
 * shortest cannot turn. A step is halved if correction stretches it or turns the tangent by more than the last two,
 * since it may have jumped to another branch.
 */
#define LONGEST_STEP 0.008
#define SHORTEST_STEP 1e-7
#define STEP_GROWTH 1.5
#define MOST_STRETCH 1.5
#define MOST_TURN 0.15

/* Outside the region a step may also be this share of the distance from it, and a branch ends so far away. */
#define OUTER_STEP 0.05
#define FURTHEST 1e5

/* A branch of more than FEWEST_IN_LOOP samples has closed if it is back within a step, heading the same way. */
enum { FEWEST_IN_LOOP = 20 };
#define SAME_HEADING 0.3

/* Where a node becomes a focus is bisected so often. */
enum { SPIRAL_BISECTIONS = 24 };

/* Newton's method aims at the first correction and settles for the second, with residuals below the third. */
#define EXACT_CORRECTION 1e-12
#define ROUGH_CORRECTION 1e-8
#define MOST_RESIDUAL 1e-7
enum { NEWTON_ROUNDS = 12 };

/* A point is trusted to the first of those, of its own size and of this share of a region, which may be far too wide.
 */
#define SHARE_OF_UNIT 1e-3

/* A population at zero stays there unless a correction, or a share of the tangent, is larger than these. */
#define LEAST_MOVE_FROM_ZERO 1e-9
#define LEAST_SLOPE_FROM_ZERO 1e-7

/* A change is bisected so often. Nearer a branch point than the first few, Newton's method only adds noise. */
enum { BISECTIONS = 38, CORRECTED_BISECTIONS = 12 };

/* A value is trusted to this share of the range, and to the second where branches cross or the change has no name. */
#define VALUE_ERROR 1e-9
#define CROSSING_ERROR 1e-7

/* A point this far outside is on the edge. At the very end of a range, usually 0, a whole term vanishes: no label. */
#define EDGE_SLACK 1e-7
#define END_OF_RANGE 1e-6

/*
 * An equilibrium is on a known branch if it is within ON_BRANCH, plus a share of the chord's own change, of a chord
 * that spans its value to within CHORD_SLACK. A branch that close to another at every seed is missed.
 */
#define ON_BRANCH 1e-4
#define SHARE_OF_CHORD 0.3
#define CHORD_SLACK 1e-6

/* The variables in units of the region, and last the parameter as a fraction of its range. */
typedef struct {
    double at[SX_MAX_VARIABLES + 1], tangent[SX_MAX_VARIABLES + 1];
    int unstable;
    double complex nearest_root; /* to the imaginary axis; only with delays */
    bool stable;
    int spirals; /* 1 for a focus, -1 for a node, and otherwise 0 */
} Point;

typedef struct {
    SxDiagram *diagram;
    SxVariant variant;

    int n;
    double unit[SX_MAX_VARIABLES];
    SxMember *member;
    double *matrix;
} Walk;

static void state_of(const Walk *self, const Point *point, double *state)
{
    for (int i = 0; i < self->n; i++)
        state[i] = point->at[i] * self->unit[i];
}

/* A step beyond the end of the range may make a delay negative, which the equilibria do not mind. */
static SxLinearDelays visit(const Walk *self, const Point *point)
{
    double state[SX_MAX_VARIABLES];
    state_of(self, point, state);
    sx_member_move(self->member, &point->at[self->n]);
    for (int k = 0; k < self->variant.flow.columns - self->n; k++)
        self->member->lags[k] = fmax(self->member->lags[k], 0);
    return sx_member_linearise(self->member, state);
}

/* The Jacobian by variables and parameter, with rows of size 1, over the tangent; and the residuals to match. */
static bool linearise(const Walk *self, const Point *point, double *residuals)
{
    const int n = self->n;
    const SxMember *member = self->member;
    visit(self, point);
    for (int i = 0; i < n; i++) {
        const double *slopes = member->rows + i * member->width;
        double *row = self->matrix + i * (n + 1), norm = 0;
        sx_fill(row, 0, n);
        for (int j = 0; j < self->variant.flow.columns; j++)
            row[member->sources[j]] += slopes[1 + j] * self->unit[member->sources[j]];
        row[n] = slopes[member->width - SX_MOST_SWEEPS];
        for (int j = 0; j <= n; j++)
            norm = fmax(norm, fabs(row[j]));
        for (int j = 0; j <= n; j++)
            row[j] = norm > 0 ? row[j] / norm : 0;
        residuals[i] = norm > 0 ? slopes[0] / norm : slopes[0];
    }
    sx_copy(self->matrix + n * (n + 1), point->tangent, n + 1);
    residuals[n] = 0;
    return sx_all_finite(residuals, n) && sx_all_finite(self->matrix, n * (n + 1));
}

/* Newton's method across the tangent, which is then brought up to date. A population at zero stays there. */
static bool correct(const Walk *self, Point *point)
{
    const int n = self->n;
    double change[SX_MAX_VARIABLES + 1], size = 1;
    for (int round = 0; round < NEWTON_ROUNDS && size > EXACT_CORRECTION; round++) {
        if (!linearise(self, point, change) || !sx_matrix_solve_shortest(n + 1, self->matrix, change))
            return false;
        size = 0;
        for (int i = 0; i <= n; i++) {
            size = fmax(size, fabs(change[i]) / (1 + fabs(point->at[i])));
            if (point->at[i] != 0 || fabs(change[i]) >= LEAST_MOVE_FROM_ZERO)
                point->at[i] -= change[i];
        }
    }
    double farthest = 0;
    for (int i = 0; i < n; i++)
        farthest = fmax(farthest, fabs(point->at[i]));
    if (size > ROUGH_CORRECTION || !linearise(self, point, change))
        return false;
    for (int i = 0; i <= n; i++) {
        if (fabs(change[i]) > MOST_RESIDUAL * (1 + farthest))
            return false;
        change[i] = i == n ? 1 : 0;
    }
    if (!sx_matrix_solve_shortest(n + 1, self->matrix, change))
        return false;
    double length = 0;
    for (int i = 0; i <= n; i++)
        length = hypot(length, change[i]);
    for (int i = 0; i <= n; i++)
        point->tangent[i] =
            point->at[i] == 0 && fabs(change[i]) < LEAST_SLOPE_FROM_ZERO * length ? 0 : change[i] / length;
    return length > 0;
}

static SxEquilibrium *describe(Walk *self, const Point *point)
{
    SxRoot root = {.proved = true};
    state_of(self, point, root.point);
    for (int i = 0; i < self->n; i++)
        root.error[i] =
            root.point[i] == 0 ? 0 : EXACT_CORRECTION * (SHARE_OF_UNIT * self->unit[i] + fabs(root.point[i]));
    sx_variant_set(&self->variant, self->diagram->sweep, point->at[self->n]);
    return sx_equilibrium_new(&self->variant.flow, &root);
}

static void count_unstable(Walk *self, Point *point)
{
    if (!sx_kind_can(self->variant.flow.system->kind, SX_ABILITY_POINT_STATE)) {
        const SxLinearDelays linear = visit(self, point);

        const int count = sx_characteristic_count(&linear, &point->nearest_root);
        point->unstable = count < 0 ? point->unstable : count;
        point->stable = count == 0 && sx_characteristic_is_off_axis(&linear, point->nearest_root);
        return;
    }
    g_autoptr(SxEquilibrium) equilibrium = describe(self, point);
    point->unstable = equilibrium->unstable;
    point->stable = equilibrium->stability == SX_STABLE;
    point->spirals = (equilibrium->type == SX_TYPE_FOCUS) - (equilibrium->type == SX_TYPE_NODE);
}

static bool is_inside(const Walk *self, const Point *point)
{
    for (int i = 0; i <= self->n; i++) {
        const SxRange range = i < self->n ? self->diagram->possible.of[i] : (SxRange){0, 1, false};
        const double unit = i < self->n ? self->unit[i] : 1;
        if (point->at[i] < range.low / unit - EDGE_SLACK || point->at[i] > range.high / unit + EDGE_SLACK)
            return false;
    }
    return true;
}

static double distance_outside(const Walk *self, const Point *point)
{
    double state[SX_MAX_VARIABLES];
    state_of(self, point, state);
    return sx_flow_outside(&self->variant.flow, state);
}

static void mark_change(Walk *self, const Point *point, int change, bool turns, bool touches_attractor)
{
    const SxRange range = self->diagram->sweep.range;
    if (!is_inside(self, point) || fabs(point->at[self->n] - 0.5) > 0.5 - END_OF_RANGE)
        return;
    SxBifurcation found = {
        .kind = SX_UNNAMED, .value = sx_range_at(range, point->at[self->n]), .touches_attractor = touches_attractor};
    state_of(self, point, found.point);
    visit(self, point);
    sx_variant_set(&self->variant, self->diagram->sweep, point->at[self->n]);
    sx_bifurcation_name_at(&found, self->member, &self->variant.flow, change, turns);

    /* Far out, small eigenvalues drown in the rounding of large ones. */
    if (found.kind == SX_UNNAMED && distance_outside(self, point) > 1)
        return;
    found.error = (found.kind == SX_HOPF || found.kind == SX_FOLD ? VALUE_ERROR : CROSSING_ERROR) *
                  sx_range_stretch(range, found.value);
    sx_diagram_add_point(self->diagram, &self->variant.flow, &found);
}

static void record(const Walk *self, const Point *point, SxBranch *branch)
{
    double state[SX_MAX_VARIABLES];
    state_of(self, point, state);
    SxStability stability = point->stable ? SX_STABLE : SX_UNDECIDED;
    if (point->unstable)
        stability = SX_UNSTABLE;
    const double value = sx_range_at(self->diagram->sweep.range, point->at[self->n]);
    sx_branch_add(branch, (SxBranchSample){.value = value, .stability = stability, .min = state, .max = state});
}

/* Beside an absent population, a delay gives turning modes that belong to no orbit which can be. */
static bool only_swings_below_zero(const Walk *self, const Point *from, const Point *to)
{
    if (from->unstable == 0 || to->unstable == 0 || (from->unstable - to->unstable) % 2)
        return false;
    const SxLinearDelays linear = visit(self, to);
    double complex mode[SX_MAX_VARIABLES];
    bool swings = false;
    for (int i = 0; i < self->n && cimag(to->nearest_root) > fabs(creal(to->nearest_root)); i++)
        if (to->at[i] == 0 && self->diagram->possible.of[i].low == 0)
            swings |= sx_characteristic_modes(&linear, to->nearest_root, mode, NULL) && cabs(mode[i]) > 0.5;
    return swings;
}

/* For a round of a bisection. False if it cannot be brought onto the branch. */
static bool find_middle(Walk *self, const Point *a, const Point *b, int round, Point *middle)
{
    *middle = *a;
    for (int i = 0; i <= self->n; i++)
        middle->at[i] = 0.5 * (a->at[i] + b->at[i]);
    if (round < CORRECTED_BISECTIONS && !correct(self, middle))
        return false;
    count_unstable(self, middle);
    return true;
}

/* Bisects for each change in the count between two points, and records the branch on both sides of it. */
static void locate(Walk *self, Point from, const Point *to, SxBranch *branch)
{
    const int n = self->n;
    if (only_swings_below_zero(self, &from, to))
        return;
    for (int found = 0; from.unstable != to->unstable && found < MOST_CHANGES_IN_STEP; found++) {
        Point a = from, b = *to;
        for (int round = 0; round < BISECTIONS; round++) {
            Point middle;
            if (!find_middle(self, &a, &b, round, &middle))
                break;
            if (middle.unstable == a.unstable)
                a = middle;
            else
                b = middle;
        }
        mark_change(self, a.unstable > b.unstable ? &a : &b, abs(a.unstable - b.unstable),
                    from.tangent[n] * to->tangent[n] < 0, MIN(a.unstable, b.unstable) == 0);
        a.stable = from.stable;
        b.stable = b.unstable == to->unstable && to->stable;
        record(self, &a, branch);
        record(self, &b, branch);
        from = b;
    }
}

static void mark_spiral(Walk *self, Point a, Point b)
{
    for (int round = 0; round < SPIRAL_BISECTIONS; round++) {
        Point middle;
        if (!find_middle(self, &a, &b, round, &middle))
            return;
        if (middle.spirals == a.spirals)
            a = middle;
        else
            b = middle;
    }
    const SxRange range = self->diagram->sweep.range;
    SxBifurcation spiral = {
        .kind = SX_UNNAMED, .value = sx_range_at(range, a.at[self->n]), .touches_attractor = a.stable};
    spiral.error = CROSSING_ERROR * sx_range_stretch(range, spiral.value);
    state_of(self, &a, spiral.point);
    if (b.spirals == -a.spirals && a.unstable == b.unstable && is_inside(self, &a))
        g_array_append_val(self->diagram->spirals, spiral);
}

static double distance(const Walk *self, const double *a, const double *b)
{
    double sum = 0;
    for (int i = 0; i <= self->n; i++)
        sum = hypot(sum, a[i] - b[i]);
    return sum;
}

/* An angle may have gone round on the way. */
static bool is_back(const Walk *self, const Point *point, const Point *start, double step)
{
    Point near = *point;
    for (int i = 0; i < self->n; i++)
        if (self->variant.flow.turns[i] > 0)
            near.at[i] =
                start->at[i] + remainder(point->at[i] - start->at[i], self->variant.flow.turns[i] / self->unit[i]);
    return distance(self, near.at, start->at) < step && distance(self, point->tangent, start->tangent) < SAME_HEADING;
}

/* Returns whether the branch came back to its start. */
static bool follow(Walk *self, const Point *start, SxBranch *branch)
{
    Point point = *start;
    double step = LONGEST_STEP;
    const int earlier = sx_branch_count(branch);
    record(self, &point, branch);
    for (int steps = 0; steps < MOST_STEPS && step > SHORTEST_STEP && is_inside(self, &point) &&
                        !sx_flow_cancelled(&self->variant.flow);
         steps++) {
        Point next = point;
        for (int i = 0; i <= self->n; i++)
            next.at[i] += step * point.tangent[i];
        if (!correct(self, &next) || distance(self, next.at, point.at) > MOST_STRETCH * step ||
            distance(self, next.tangent, point.tangent) > MOST_TURN) {
            step /= 2;
            continue;
        }
        count_unstable(self, &next);
        locate(self, point, &next, branch);
        if (point.spirals * next.spirals < 0)
            mark_spiral(self, point, next);
        record(self, &next, branch);
        point = next;
        if (sx_branch_count(branch) - earlier > FEWEST_IN_LOOP && is_back(self, &point, start, step)) {
            if (distance(self, point.at, start->at) < step)
                record(self, start, branch);
            return true;
        }
        step = fmin(STEP_GROWTH * step, LONGEST_STEP + OUTER_STEP * distance_outside(self, &point));
        step = fmin(step, LONGEST_STEP / fabs(point.tangent[self->n]));
    }
    if (is_inside(self, &point) && distance_outside(self, &point) < 1 &&
        fabs(point.at[self->n] - 0.5) < 0.5 - LONGEST_STEP)
        self->diagram->doubts |= SX_DOUBT_BRANCHES_CUT_SHORT;
    return false;
}

static bool is_on_chord(const Walk *self, SxBranchSample from, SxBranchSample to, const double *state, double value)
{
    const double share = (value - from.value) / (to.value - from.value);
    if (!(share > -CHORD_SLACK && share < 1 + CHORD_SLACK))
        return false;
    for (int i = 0; i < self->n; i++) {
        const double change = to.min[i] - from.min[i],
                     miss = fabs(sx_flow_difference(&self->variant.flow, i, from.min[i] + share * change, state[i]));
        if (!(miss <= ON_BRANCH * self->unit[i] + SHARE_OF_CHORD * fabs(change)))
            return false;
    }
    return true;
}

static bool is_on_a_branch(const Walk *self, const double *state, double value)
{
    for (guint b = 0; b < self->diagram->branches->len; b++) {
        const SxBranch *branch = self->diagram->branches->pdata[b];
        for (int k = 1; k < sx_branch_count(branch); k++)
            if (is_on_chord(self, sx_branch_at(branch, k - 1), sx_branch_at(branch, k), state, value))
                return true;
    }
    return false;
}

static void add_branch(Walk *self, const double *state, double fraction)
{
    Point start = {.at = {0}};
    for (int i = 0; i < self->n; i++)
        start.at[i] = state[i] / self->unit[i];
    start.at[self->n] = fraction;
    start.tangent[self->n] = -1;
    if (!correct(self, &start))
        return;
    count_unstable(self, &start);
    SxBranch *branch = sx_branch_new(SX_BRANCH_EQUILIBRIUM, self->n);
    if (!follow(self, &start, branch)) {
        sx_branch_reverse(branch);
        for (int i = 0; i <= self->n; i++)
            start.tangent[i] *= -1;
        follow(self, &start, branch);
    }
    g_ptr_array_add(self->diagram->branches, branch);
}

/* A variable is a population if it cannot cross zero, or if its range begins there. */
static SxRange possible_range(const SxFlow *flow, int variable)
{
    const SxRange own = flow->region.of[variable];
    const double room = FURTHEST * flow->scale[variable];
    const bool population =
        (own.low == 0 && flow->turns[variable] == 0) || (own.low > 0 && flow->axes[variable] != SX_AXIS_OPEN);
    return (SxRange){population ? 0 : own.low - room, own.high + room, false};
}

/* Where nothing in the window holds orbits, they go to what lies outside, so that is added. */
static guint count_seeds(SxEquilibriumSet *found, const SxFlow *flow)
{
    const guint inside = found->points->len;
    for (guint k = 0; k < inside; k++)
        if (!sx_equilibrium_set_at(found, k)->unstable)
            return inside;
    if (found->curves->len == 0)
        sx_equilibrium_set_add_all_outside(found, flow);
    return found->points->len - inside > MOST_OUTER_SEEDS ? inside : found->points->len;
}

static void note_doubts(SxDiagram *diagram, const SxFlow *flow)
{
    if (diagram->branches->len >= MOST_BRANCHES)
        diagram->doubts |= SX_DOUBT_BRANCHES_CUT_SHORT;
    if (sx_flow_has_guards(flow) && !flow->system->smooth) /* an event has a guard too */
        diagram->doubts |= SX_DOUBT_SWITCHES_LEFT_OUT;

    for (guint k = 0; k < diagram->points->len; k++)
        if (g_array_index(diagram->points, SxBifurcation, k).kind == SX_UNNAMED)
            diagram->doubts |= SX_DOUBT_UNNAMED_BIFURCATIONS;
}

void sx_diagram_add_equilibria(SxDiagram *diagram, const SxFamily *family, const SxView *view, const bool *confined,
                               int seeds)
{
    const SxFlow *flow = &family->flow;
    const int n = flow->dimension;
    const SxSweep sweep = diagram->sweep;
    g_autofree double *matrix = g_new0(double, (size_t)((n + 1) * (n + 1)));
    g_autoptr(SxMember) member = sx_member_new(family);
    Walk self = {.diagram = diagram, .n = n, .member = member, .matrix = matrix};
    sx_variant_init(&self.variant, flow);
    SxBox seeded = flow->region;
    for (int i = 0; i < n; i++) {
        diagram->possible.of[i] = possible_range(flow, i);
        if (confined && confined[i])
            diagram->possible.of[i] = seeded.of[i] = view->window.of[i];
        self.unit[i] = sx_range_span(seeded.of[i]);
    }

    for (int k = 0; k <= seeds && !sx_flow_cancelled(flow); k++) {
        const double fraction = CLAMP((k + SEED_OFFSET) / seeds, 0, LAST_SEED);
        if (!sx_variant_set(&self.variant, sweep, fraction))
            continue;
        sx_flow_drop_lags(&self.variant.flow); /* only the places are wanted */
        g_autoptr(SxEquilibriumSet) found = sx_equilibrium_set_find(&self.variant.flow, &seeded);
        if (found->curves->len)
            diagram->doubts |= SX_DOUBT_CURVES_LEFT_OUT;
        const guint count = count_seeds(found, &self.variant.flow);
        for (guint j = 0; j < count && diagram->branches->len < MOST_BRANCHES; j++) {
            const double *state = sx_equilibrium_set_at(found, j)->point;
            if (((int)j < found->in_view || sx_box_has(&diagram->possible, n, state)) &&
                !is_on_a_branch(&self, state, sx_range_at(sweep.range, fraction)))
                add_branch(&self, state, fraction);
        }
    }
    sx_variant_clear(&self.variant);
    note_doubts(diagram, flow);
}
