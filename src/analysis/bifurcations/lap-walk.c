#include "analysis/bifurcations/lap-walk.h"

#include "analysis/cycles/periodic-points.h"
#include "dynamics/stepping/period-map.h"
#include "numerics/curve-tracer.h"
#include "numerics/matrix.h"

#include <math.h>

/* The unknowns are a point of the cycle in regions, and the parameter as a fraction of its range. */

#define TOLERANCE 1e-11

/* A population of a flow goes in as its logarithm times this weight, and its branch ends below so many regions. */
#define LOGARITHM_WEIGHT 0.1
#define DEEPEST 1e-40

/*
 * A step changes the picture by no more than VISIBLE_STEP, so two changes of stability that cancel within it are
 * missed. Where little is to be seen, it may be as long as the last.
 */
#define FIRST_STEP 1e-3
#define VISIBLE_STEP 0.01
#define LONGEST_STEP 0.3
enum { MOST_STEPS = 1000, FEWEST_IN_LOOP = 12 };

/* A change is bisected so often. Nearer a branch point than the first few, Newton's method only adds noise. */
enum { BISECTIONS = 34, CORRECTED_BISECTIONS = 10 };

/* A value is trusted to this share of the range, or for a flow to the second. At the very end of a range it is no mark.
 */
#define ERROR_OF_MAP 1e-8
#define ERROR_OF_FLOW 1e-6
#define END_OF_RANGE 1e-6

/* A change has a name only if a multiplier is this near to the unit circle. At a corner of a map it jumps over. */
#define ON_CIRCLE 1e-2

/* Regions: how far beside a point its doubled cycle is sought, and its map is probed for a square term. */
#define BESIDE 5e-4

/* Doublings are followed up to so many laps. A long cycle is left once a multiplier is above MOST_UNSTABLE. */
enum { MOST_LAPS_OF_MAP = 16, MOST_LAPS_OF_FLOW = 4, SHORT_CYCLE = 3 };
#define MOST_UNSTABLE 6

/* A single shot cannot place a cycle with a larger multiplier. */
#define UNTRACEABLE 1e5

typedef struct {
    const SxLapWalks *walks;
    int n, laps;
    SxVariant variant;
    double fraction; /* of the variant */
    SxStepper *stepper;
    bool is_absent[SX_MAX_VARIABLES], is_logarithmic[SX_MAX_VARIABLES];
    SxCurveProblem problem;
    SxBranch *branch;
    GArray *doublings; /* SxCurvePoint */
} Walk;

static bool is_map(const Walk *self)
{
    return !sx_flow_can(self->walks->flow, SX_ABILITY_CONTINUOUS);
}

static double unknown_of(const Walk *self, int i, double value)
{
    const double share = value / self->walks->flow->scale[i];
    return self->is_logarithmic[i] ? LOGARITHM_WEIGHT * log(share) : share;
}

/* Also moves the variant there. False if the forcing has no period at that value. */
static bool visit(Walk *self, const double *unknowns, double *state)
{
    for (int i = 0; i < self->n; i++) {
        const double share = self->is_logarithmic[i] ? exp(unknowns[i] / LOGARITHM_WEIGHT) : unknowns[i];
        state[i] = self->is_absent[i] ? 0 : share * self->walks->flow->scale[i];
    }
    if (unknowns[self->n] != self->fraction) {
        self->fraction = unknowns[self->n];
        g_clear_pointer(&self->stepper, sx_stepper_free);
        sx_variant_set(&self->variant, self->walks->diagram->sweep, self->fraction);
        self->stepper = sx_stepper_new(&self->variant.flow, TOLERANCE);
    }
    return self->variant.flow.period > 0;
}

static bool find_change(Walk *self, const double *unknowns, int laps, double *change)
{
    double state[SX_MAX_VARIABLES], image[SX_MAX_VARIABLES];
    if (!visit(self, unknowns, state))
        return false;
    const SxFlow *flow = &self->variant.flow;
    sx_copy(image, state, self->n);
    if (sx_period_map_apply(flow, self->stepper, image, laps, 1) != SX_STOP_NONE)
        return false;
    for (int i = 0; i < self->n; i++)
        change[i] = self->is_absent[i]        ? unknowns[i]
                    : self->is_logarithmic[i] ? unknown_of(self, i, image[i]) - unknowns[i]
                                              : sx_flow_difference(flow, i, image[i], state[i]) / flow->scale[i];
    return true;
}

static bool evaluate(const double *unknowns, double *residuals, void *data)
{
    Walk *self = data;
    return find_change(self, unknowns, self->laps, residuals);
}

static SxCycle *measure(Walk *self, const SxCurvePoint *point)
{
    double state[SX_MAX_VARIABLES];
    return visit(self, point->at, state)
               ? sx_periodic_point_measure(&self->variant.flow, self->walks->view, state, self->laps)
               : NULL;
}

/* The multipliers with their vectors in rows, or those of the transpose. */
static bool find_modes(Walk *self, const SxCurvePoint *point, bool transposed, double complex *values,
                       double complex *vectors)
{
    const int n = self->n;
    g_autofree double *jacobian = g_new0(double, (size_t)(2 * n * n));
    double state[SX_MAX_VARIABLES];
    if (!visit(self, point->at, state) || !sx_periodic_point_jacobian(&self->variant.flow, state, self->laps, jacobian))
        return false;
    for (int k = 0; k < n * n; k++)
        jacobian[n * n + k] = jacobian[k % n * n + k / n];
    return sx_matrix_eigen(n, jacobian + (transposed ? n * n : 0), values, vectors);
}

static int count_outside(const double complex *values, int count)
{
    int outside = 0;
    for (int k = 0; k < count; k++)
        outside += cabs(values[k]) > 1 + ERROR_OF_MAP;
    return outside;
}

static int nearest_to_circle(const double complex *values, int count)
{
    int nearest = 0;
    for (int k = 1; k < count; k++)
        if (fabs(cabs(values[k]) - 1) < fabs(cabs(values[nearest]) - 1))
            nearest = k;
    return nearest;
}

/* The real vector of the multiplier that is on the unit circle, in regions. */
static bool find_critical_vector(Walk *self, const SxCurvePoint *point, bool transposed, double *vector)
{
    double complex values[SX_MAX_VARIABLES];
    g_autofree double complex *vectors = g_new0(double complex, (size_t)(self->n * self->n));
    if (!find_modes(self, point, transposed, values, vectors))
        return false;
    for (int i = 0; i < self->n; i++)
        vector[i] = creal(vectors[nearest_to_circle(values, self->n) * self->n + i]);
    return true;
}

/* Where branches of fixed points cross, the change along the critical vector is even or odd. */
static SxBifurcationKind name_crossing(Walk *self, const SxCurvePoint *point)
{
    double right[SX_MAX_VARIABLES], left[SX_MAX_VARIABLES], state[SX_MAX_VARIABLES], pushes[3] = {0};
    if (!find_critical_vector(self, point, false, right) || !find_critical_vector(self, point, true, left))
        return SX_UNNAMED;
    visit(self, point->at, state);
    const SxFlow *flow = &self->variant.flow;
    static const double offsets[] = {-BESIDE, BESIDE, 2 * BESIDE};
    for (int side = 0; side < 3; side++) {
        double beside[SX_MAX_VARIABLES], image[SX_MAX_VARIABLES];
        for (int i = 0; i < self->n; i++)
            image[i] = beside[i] = state[i] + offsets[side] * right[i] * flow->scale[i];
        if (sx_period_map_apply(flow, self->stepper, image, 1, 1) != SX_STOP_NONE)
            return SX_UNNAMED;
        for (int i = 0; i < self->n; i++)
            pushes[side] += left[i] * sx_flow_difference(flow, i, image[i], beside[i]) / flow->scale[i];
    }
    /* Where a whole line is fixed, what push there is comes from the error in the parameter, and is linear. */
    if (fabs(pushes[0]) < TOLERANCE * BESIDE || fabs(pushes[2]) < 3 * fabs(pushes[1]))
        return SX_UNNAMED;
    return pushes[0] * pushes[1] > 0 ? SX_TRANSCRITICAL : SX_PITCHFORK;
}

static SxBifurcationKind name_change(Walk *self, const SxCurvePoint *point, const SxCycle *cycle, bool turns)
{
    const double complex critical = cycle->multipliers[nearest_to_circle(cycle->multipliers, self->n)];
    const bool is_fixed_point = sx_branch_kind(self->branch) == SX_BRANCH_EQUILIBRIUM;
    if (!(fabs(cabs(critical) - 1) < ON_CIRCLE))
        return SX_UNNAMED;
    if (cimag(critical) != 0)
        return SX_TORUS;
    if (creal(critical) < 0)
        return SX_PERIOD_DOUBLING;
    if (turns)
        return is_fixed_point ? SX_FOLD : SX_CYCLE_FOLD;
    return is_fixed_point ? name_crossing(self, point) : SX_CYCLE_BRANCH_POINT;
}

static void record(const Walk *self, const SxCycle *cycle, double fraction, SxStability stability)
{
    const bool is_cycle = sx_branch_kind(self->branch) == SX_BRANCH_CYCLE;
    sx_branch_add(self->branch, (SxBranchSample){sx_range_at(self->walks->diagram->sweep.range, fraction),
                                                 stability == SX_NEUTRAL ? SX_UNDECIDED : stability, cycle->period,
                                                 cycle->min, cycle->max, is_cycle ? cycle : NULL});
}

static bool is_possible(Walk *self, const SxCurvePoint *point)
{
    double state[SX_MAX_VARIABLES];
    visit(self, point->at, state);
    for (int i = 0; i < self->n; i++) {
        const SxRange range = self->walks->diagram->possible.of[i];
        const double slack = END_OF_RANGE * self->walks->flow->scale[i];
        if (state[i] < range.low - slack || state[i] > range.high + slack ||
            (self->is_logarithmic[i] && state[i] < DEEPEST * self->walks->flow->scale[i]))
            return false;
    }
    return point->at[self->n] >= 0 && point->at[self->n] <= 1;
}

static SxCurvePoint bisect(Walk *self, SxCurvePoint a, SxCurvePoint b, int outside)
{
    for (int round = 0; round < BISECTIONS; round++) {
        SxCurvePoint middle = a;
        for (int i = 0; i <= self->n; i++)
            middle.at[i] = 0.5 * (a.at[i] + b.at[i]);
        SxCurvePoint corrected = middle;
        if (round < CORRECTED_BISECTIONS && sx_curve_correct(&self->problem, &corrected))
            sx_copy(middle.at, corrected.at, self->n + 1);
        double complex values[SX_MAX_VARIABLES];
        if (!find_modes(self, &middle, false, values, NULL))
            break;
        if (count_outside(values, self->n) == outside)
            a = middle;
        else
            b = middle;
    }
    return a;
}

static void mark_change(Walk *self, const SxCurvePoint *from, const SxCurvePoint *to, const SxCycle *before,
                        const SxCycle *after)
{
    SxDiagram *diagram = self->walks->diagram;
    const int n = self->n;
    const SxCurvePoint point = bisect(self, *from, *to, count_outside(before->multipliers, n));
    g_autoptr(SxCycle) cycle = measure(self, &point);
    if (!cycle)
        return;
    record(self, cycle, point.at[n], before->stability);
    record(self, cycle, point.at[n], after->stability);
    if (!is_possible(self, &point) || fabs(point.at[n] - 0.5) > 0.5 - END_OF_RANGE)
        return;
    SxBifurcation found = {.kind = name_change(self, &point, cycle, from->tangent[n] * to->tangent[n] < 0),
                           .value = sx_range_at(diagram->sweep.range, point.at[n]),
                           .touches_attractor = before->stability == SX_STABLE || after->stability == SX_STABLE,
                           .cycle = sx_branch_kind(self->branch) == SX_BRANCH_CYCLE ? cycle : NULL};
    found.error = (is_map(self) ? ERROR_OF_MAP : ERROR_OF_FLOW) * sx_range_stretch(diagram->sweep.range, found.value);
    sx_copy(found.point, cycle->max, n);
    if (found.kind == SX_UNNAMED)
        diagram->doubts |= SX_DOUBT_UNNAMED_BIFURCATIONS;
    if (sx_diagram_add_point(diagram, self->walks->flow, &found) && found.kind == SX_PERIOD_DOUBLING &&
        found.touches_attractor)
        g_array_append_val(self->doublings, point);
}

/* Through the cycle that it doubles, a branch only comes back along itself, half a period later. */
static bool has_halved(Walk *self, const SxCurvePoint *from, const SxCurvePoint *to)
{
    double before[SX_MAX_VARIABLES], after[SX_MAX_VARIABLES];
    return self->laps % 2 == 0 && find_change(self, from->at, self->laps / 2, before) &&
           find_change(self, to->at, self->laps / 2, after) && sx_dot(before, after, self->n) < 0;
}

static double longest_step(const Walk *self, const SxCurvePoint *point)
{
    double seen = 0;
    for (int i = 0; i <= self->n; i++) {
        const bool is_logarithmic = i < self->n && self->is_logarithmic[i];
        seen = fmax(seen, fabs(point->tangent[i]) *
                              (is_logarithmic ? fmin(exp(point->at[i] / LOGARITHM_WEIGHT), 1) / LOGARITHM_WEIGHT
                                              : 1 / fmax(1, fabs(point->at[i]) - 1)));
    }
    return fmin(VISIBLE_STEP * (is_map(self) ? 1 : 2) / seen, LONGEST_STEP);
}

static bool has_closed(const Walk *self, const SxCurvePoint *point, const SxCurvePoint *start, double step)
{
    double squares = 0;
    for (int i = 0; i <= self->n; i++) {
        const double turn = i < self->n ? self->walks->flow->turns[i] / self->walks->flow->scale[i] : 0;
        squares += pow(turn > 0 ? remainder(point->at[i] - start->at[i], turn) : point->at[i] - start->at[i], 2);
    }
    return squares < step * step && sx_dot(point->tangent, start->tangent, self->n + 1) > 0;
}

/* Returns whether the branch came back to its start. */
static bool follow(Walk *self, const SxCurvePoint *start)
{
    SxDiagram *diagram = self->walks->diagram;
    SxCurvePoint point = *start;
    g_autoptr(SxCycle) cycle = measure(self, &point);
    if (!cycle)
        return false;
    record(self, cycle, point.at[self->n], cycle->stability);
    double step = FIRST_STEP;
    for (int steps = 0; is_possible(self, &point) && !sx_flow_cancelled(self->walks->flow); steps++) {
        SxCurvePoint next = point;
        const bool goes_on = steps < MOST_STEPS && cabs(cycle->multipliers[0]) < UNTRACEABLE &&
                             sx_curve_advance(&self->problem, &next, &step);
        g_autoptr(SxCycle) reached = goes_on ? measure(self, &next) : NULL;
        if (!reached) {
            if (fabs(point.at[self->n] - 0.5) < 0.5 - VISIBLE_STEP &&
                sx_flow_outside(self->walks->flow, cycle->max) < 1)
                diagram->doubts |= SX_DOUBT_BRANCHES_CUT_SHORT;
            return false;
        }
        if (has_halved(self, &point, &next))
            return false;
        if (count_outside(cycle->multipliers, self->n) != count_outside(reached->multipliers, self->n))
            mark_change(self, &point, &next, cycle, reached);
        record(self, reached, next.at[self->n], reached->stability);
        if (self->laps > (is_map(self) ? SHORT_CYCLE : 1) && cabs(reached->multipliers[0]) > MOST_UNSTABLE) {
            diagram->doubts |= SX_DOUBT_NARROW_BRANCHES;
            return false;
        }
        point = next;
        sx_cycle_free(cycle);
        cycle = g_steal_pointer(&reached);
        step = fmin(step, longest_step(self, &point));
        if (steps > FEWEST_IN_LOOP && has_closed(self, &point, start, step))
            return true;
    }
    return false;
}

static void begin_branch(Walk *self)
{
    const bool is_fixed_point = self->laps == 1 && is_map(self);
    self->branch = sx_branch_new(is_fixed_point ? SX_BRANCH_EQUILIBRIUM : SX_BRANCH_CYCLE, self->n);
}

/* Those of equilibria come first. */
static void end_branch(const Walk *self)
{
    const bool is_cycle = sx_branch_kind(self->branch) == SX_BRANCH_CYCLE;
    if (sx_branch_count(self->branch) > 1)
        g_ptr_array_insert(self->walks->diagram->branches, is_cycle ? -1 : 0, self->branch);
    else
        sx_branch_free(self->branch);
}

static void follow_doublings(Walk *self)
{
    g_autoptr(GArray) doublings = g_steal_pointer(&self->doublings);
    const int laps = self->laps;
    for (guint k = 0; k < doublings->len; k++) {
        SxCurvePoint start = g_array_index(doublings, SxCurvePoint, k);
        double state[SX_MAX_VARIABLES];
        self->laps = laps;
        sx_fill(start.tangent, 0, self->n + 1);
        bool is_found = 2 * laps <= (is_map(self) ? MOST_LAPS_OF_MAP : MOST_LAPS_OF_FLOW) &&
                        find_critical_vector(self, &start, false, start.tangent);
        visit(self, start.at, state);
        for (int i = 0; i < self->n; i++)
            start.tangent[i] *= self->is_logarithmic[i] ? LOGARITHM_WEIGHT * self->walks->flow->scale[i] / state[i] : 1;
        const double length = sqrt(sx_dot(start.tangent, start.tangent, self->n));
        for (int i = 0; i < self->n && is_found; i++) {
            start.tangent[i] /= length;
            start.at[i] += BESIDE * start.tangent[i];
        }
        self->laps = 2 * laps;
        if (!is_found || !sx_curve_correct(&self->problem, &start)) {
            self->walks->diagram->doubts |= SX_DOUBT_DOUBLINGS_LEFT_OUT;
            continue;
        }
        self->doublings = g_array_new(FALSE, FALSE, sizeof(SxCurvePoint));
        begin_branch(self);
        follow(self, &start);
        end_branch(self);
        follow_doublings(self);
    }
}

void sx_lap_walk(const SxLapWalks *walks, const double *point, int laps, double fraction)
{
    const SxFlow *flow = walks->flow;
    const int n = flow->dimension;
    Walk self = {walks, n, laps, .fraction = NAN, .doublings = g_array_new(FALSE, FALSE, sizeof(SxCurvePoint))};
    self.problem = (SxCurveProblem){n + 1, evaluate, &self};
    sx_variant_init(&self.variant, flow);
    SxCurvePoint start = {{0}};
    for (int i = 0; i < n; i++) {
        self.is_absent[i] = flow->axes[i] != SX_AXIS_OPEN && point[i] == 0;
        self.is_logarithmic[i] = flow->axes[i] != SX_AXIS_OPEN && point[i] > 0 && !is_map(&self);
        start.at[i] = unknown_of(&self, i, point[i]);
    }
    start.at[n] = fraction;
    start.tangent[n] = -1;
    begin_branch(&self);
    if (sx_curve_correct(&self.problem, &start) && !follow(&self, &start)) {
        sx_branch_reverse(self.branch);
        for (int i = 0; i <= n; i++)
            start.tangent[i] *= -1;
        follow(&self, &start);
    }
    end_branch(&self);
    follow_doublings(&self);
    g_clear_pointer(&self.stepper, sx_stepper_free);
    sx_variant_clear(&self.variant);
}
