#include "analysis/cycles/grown-cycles.h"

#include "analysis/cycles/collocated.h"

/*
 * The turning modes that are tried in all, and the steps for each. An equilibrium's are tried as far as the first that
 * decays. With delays only the first is: the others give quick cycles with many unstable directions, which bound no
 * basin.
 */
enum { MOST_MODES = 8, MOST_STEPS = 70, HOPF_ROUNDS = 40 };

/* Only the end of a branch is wanted, so it is followed with this times the usual tolerance, and in long steps. */
#define ROUGHNESS 30
#define LONGEST_STEP 0.25
#define FIRST_STEP 0.01

/*
 * The push is in units of the mode's frequency. One below NEUTRAL belongs to a centre, whose orbits are no limit
 * cycles. A branch is given up once the push is MOST_DETOUR further from zero than at its start, the period has grown
 * by a factor, or the cycle is so many regions outside.
 */
#define NEUTRAL 1e-9
#define MOST_DETOUR 0.05
#define MOST_PERIOD_GROWTH 8
#define FURTHEST 3

/* A mode that decays faster than this times its frequency hardly turns. */
#define MOST_DAMPING 3

/* With delays, a root is pushed to the axis in steps that move it by no more than this share of its size. */
#define LONGEST_MOVE 0.03
#define PUSH_NUDGE 1e-7
#define ON_AXIS 1e-10

/* Of a mode's largest entry: a smaller one is rounding. */
#define LEAST_ENTRY 1e-7

static double complex root_when_pushed(SxLinearDelays linear, double push, double complex root, double complex *mode)
{
    const int n = linear.dimension, columns = n + linear.delay_count;
    g_autofree double *rows = g_memdup2(linear.rows, (size_t)(n * columns) * sizeof *rows);
    for (int i = 0; i < n; i++)
        rows[i * columns + i] += push;
    linear.rows = rows;
    for (int round = 0; round < SX_DEGREE; round++)
        root -= sx_characteristic_step(&linear, root);
    return !mode || sx_characteristic_modes(&linear, root, mode, NULL) ? root : (double)NAN;
}

/* Returns the rate of pushing that takes a root to the imaginary axis, or NaN, with that root and its mode. */
static double push_to_axis(SxLinearDelays linear, double complex *root, double complex *mode)
{
    double push = 0;
    for (int round = 0; round < HOPF_ROUNDS; round++) {
        const double size = cabs(*root), nudge = PUSH_NUDGE * size;
        if (fabs(creal(*root)) < ON_AXIS * size)
            return isnan(creal(root_when_pushed(linear, push, *root, mode))) ? (double)NAN : push;
        const double complex slope = (root_when_pushed(linear, push + nudge, *root, NULL) - *root) / nudge;
        const double longest = linear.delay_count ? LONGEST_MOVE * size / cabs(slope) : (double)INFINITY;
        const double change = CLAMP(-creal(*root) / creal(slope), -longest, longest);
        push += change;
        *root = root_when_pushed(linear, push, *root + change * slope, NULL);
    }
    return NAN;
}

/* Without delays, a push within the mode's own plane leaves the other eigenvalues where they are. */
static void lay_plane(SxPush *push, const SxInnerField *field, const double *point, const double complex *mode)
{
    const int n = field->flow->dimension;
    for (int k = 0; k < 2; k++) {
        double *row = push->plane[k];
        for (int i = 0; i < n; i++)
            row[i] = (k ? cimag(mode[i]) : creal(mode[i])) * (field->signs[i] ? field->flow->scale[i] / point[i] : 1) *
                     !field->absent[i];
        const double share = k ? sx_dot(row, push->plane[0], n) : 0;
        for (int i = 0; i < n; i++)
            row[i] -= share * push->plane[0][i];
        const double length = sqrt(sx_dot(row, row, n));
        for (int i = 0; i < n; i++)
            row[i] /= length;
    }
}

static void take_cycle(SxCycleScan *scan, const SxTracker *tracker, const double *point)
{
    const SxFamily *family = tracker->collocation->field.member->family;
    g_autoptr(SxPeriodic) orbit = sx_tracker_locate_fraction(tracker, 0);
    if (!orbit)
        return;
    g_autoptr(SxCollocation) plain = sx_collocation_new(family, point, SX_FINER * sx_branch_tolerance(&family->flow));
    g_autoptr(SxCycle) cycle = sx_cycle_settle(plain, orbit, NULL, NULL);
    if (cycle && (cycle->stability == SX_STABLE || cycle->stability == SX_UNSTABLE))
        sx_cycle_scan_add(scan, g_steal_pointer(&cycle));
}

static bool has_strayed(const SxTracker *tracker, double first_push, double frequency)
{
    const SxInnerField *field = &tracker->collocation->field;
    const double *extras = sx_periodic_extras(tracker->orbit);
    double lowest[SX_MAX_VARIABLES], highest[SX_MAX_VARIABLES];
    sx_periodic_extremes(tracker->orbit, lowest, highest);
    for (int i = 0; i < field->flow->dimension; i++) {
        lowest[i] = sx_inner_field_leave(field, i, lowest[i]);
        highest[i] = sx_inner_field_leave(field, i, highest[i]);
    }
    const double push = extras[SX_FIRST_FRACTION];
    return fabs(push) > MOST_DETOUR + (push * first_push > 0 ? fabs(first_push) : 0) ||
           exp(extras[SX_LOG_PERIOD]) * frequency > MOST_PERIOD_GROWTH * 2 * G_PI ||
           fmax(sx_flow_outside(field->flow, lowest), sx_flow_outside(field->flow, highest)) > FURTHEST;
}

static void grow_from(SxCycleScan *scan, const SxFamily *family, const double *point, double complex root)
{
    const SxFlow *flow = &family->flow;
    g_autoptr(SxCollocation) collocation = sx_collocation_new(family, point, ROUGHNESS * sx_branch_tolerance(flow));
    SxInnerField *field = &collocation->field;
    sx_member_move(field->member, (double[]){0, 0});
    double complex mode[SX_MAX_VARIABLES];
    const double rate = push_to_axis(sx_member_linearise(field->member, point), &root, mode),
                 frequency = fabs(cimag(root));
    if (!(fabs(rate) > NEUTRAL * frequency && fabs(rate) < MOST_DAMPING * frequency))
        return;
    SxPush push = {frequency};
    for (int i = 0; i < flow->dimension; i++) {
        if (point[i] == 0 && (field->absent[i] || flow->region.of[i].low == 0) && cabs(mode[i]) > LEAST_ENTRY)
            return;
        push.centre[i] = sx_inner_field_enter(field, i, point[i]);
    }
    if (flow->columns == flow->dimension)
        lay_plane(&push, field, point, mode);
    field->push = &push;
    g_auto(SxTracker) tracker = {0};
    sx_tracker_init_at_hopf(&tracker, collocation, point, (double[]){rate / frequency, 0}, frequency, mode);
    tracker.step = FIRST_STEP;
    for (int steps = sx_flow_budget(flow, MOST_STEPS); steps > 0 && sx_tracker_advance(&tracker, LONGEST_STEP);
         steps--) {
        if (sx_periodic_extras(tracker.before)[SX_FIRST_FRACTION] *
                sx_periodic_extras(tracker.orbit)[SX_FIRST_FRACTION] <
            0)
            take_cycle(scan, &tracker, point);
        if (has_strayed(&tracker, rate / frequency, frequency))
            break;
    }
}

void sx_cycles_grow(SxCycleScan *scan, const SxFlow *flow, const SxEquilibriumSet *equilibria)
{
    g_autoptr(SxFamily) family = NULL;
    int modes = 0;
    for (guint e = 0; e < equilibria->points->len && sx_can_collocate(flow); e++) {
        const SxEquilibrium *focus = sx_equilibrium_set_at(equilibria, e);
        bool wanted = focus->in_view;
        for (int k = 0; k < focus->eigenvalue_count && wanted && modes < MOST_MODES; k++) {
            if (!(cimag(focus->eigenvalues[k]) > 0))
                continue;
            if (!family)
                family = sx_family_new(flow, NULL, 0);
            modes++;
            grow_from(scan, family, focus->point, focus->eigenvalues[k]);
            wanted = creal(focus->eigenvalues[k]) > 0 && focus->eigenvectors;
        }
    }
}
