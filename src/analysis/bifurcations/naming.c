#include "analysis/bifurcations/naming.h"

#include "analysis/equilibria/normal-form.h"
#include "expression/jet.h"
#include "numerics/matrix.h"

/*
 * Against the flow's rate, the critical eigenvalue must be within ON_AXIS of the imaginary axis; otherwise the count
 * has jumped at a pole or a switch. A second one within SECOND_ZERO times its size vanishes with it. A pair turns
 * HOPF_RATIO times faster than it grows, so a Hopf point very near a double zero gets no label.
 */
#define ON_AXIS 1e-5
#define SECOND_ZERO 1e3
#define HOPF_RATIO 1e3

/*
 * Regions: how far the bisected point may be from the true one, for the normal form; less if it cannot have slipped
 * along the critical mode. A transcritical point whose cubic term outweighs the square within that is called a
 * pitchfork.
 */
#define POINT_DOUBT 1e-5
#define HELD_POINT_DOUBT 1e-9

/* Shares of a point's coordinates, and of the region, to which it is known. */
#define POINT_ERROR 1e-12
#define REGION_ERROR 1e-15

/* A singular value below this share of the largest, or of the flow's rate, belongs to the kernel. */
#define IN_KERNEL 1e-6

/* With delays, a smaller Lyapunov coefficient is rounding. */
#define LEAST_COEFFICIENT 1e-9

/* Steps the shares of the kernel's vectors in a direction that no symmetry singles out. */
#define GOLDEN_SHARE 0.6180339887

enum { ROOT_ROUNDS = 20 };

static void set_term(SxJet *columns, const SxMember *member, int term, const double complex *values,
                     double complex root)
{
    const SxFlow *flow = &member->family->flow;
    for (int j = 0; j < flow->columns; j++)
        columns[j].terms[term] = flow->scale[j] * values[member->sources[j]] *
                                 (j < flow->dimension ? 1 : cexp(-root * member->lags[j - flow->dimension]));
}

/* The centre manifold to the second degree, whose term in z^j w^k turns j - k times as fast as the mode. */
double sx_hopf_coefficient(SxMember *member, const double *point, double frequency)
{
    const SxFlow *flow = &member->family->flow;
    const int n = flow->dimension;
    const SxLinearDelays linear = sx_member_linearise(member, point);
    const double complex root = sx_complex(0, frequency);
    double complex right[SX_MAX_VARIABLES], left[SX_MAX_VARIABLES], values[SX_MAX_VARIABLES];
    if (!sx_characteristic_modes(&linear, root, right, left))
        return NAN;
    g_autofree SxJet *columns = g_new0(SxJet, (size_t)(flow->columns + n)), *rates = g_new0(SxJet, (size_t)n);
    g_autofree double complex *matrix = g_new(double complex, (size_t)(2 * n * n));
    g_autoptr(SxScalar) evaluator = sx_scalar_new(flow->system->rates, member->parameters);
    for (int j = 0; j < flow->columns; j++)
        columns[j].terms[0] = point[member->sources[j]];
    double length = 0;
    for (int i = 0; i < n; i++) {
        values[i] = conj(right[i]);
        length = hypot(length, cabs(right[i]));
    }
    set_term(columns, member, sx_jet_term(1, 0), right, root);
    set_term(columns, member, sx_jet_term(0, 1), values, -root);
    sx_jet_run(evaluator, 2, columns, rates);
    for (int k = 0; k < 2; k++) {
        for (int i = 0; i < n; i++)
            values[i] = rates[i].terms[sx_jet_term(2 - k, k)] / flow->scale[i];
        sx_characteristic_matrix(&linear, (2 - 2 * k) * root, matrix, NULL);
        if (!sx_matrix_solve_complex(n, matrix, values))
            return NAN;
        set_term(columns, member, sx_jet_term(2 - k, k), values, (2 - 2 * k) * root);
    }
    sx_jet_run(evaluator, 3, columns, rates);
    sx_characteristic_matrix(&linear, root, matrix, matrix + n * n);
    double complex force = 0, inertia = 0;
    for (int i = 0; i < n; i++) {
        force += left[i] * rates[i].terms[sx_jet_term(2, 1)] / flow->scale[i];
        for (int j = 0; j < n; j++)
            inertia += left[i] * matrix[(n + i) * n + j] * right[j];
    }
    return creal(force / inertia) / frequency / (length * length);
}

static int most_critical(const SxEquilibrium *equilibrium)
{
    int best = 0;
    for (int k = 1; k < equilibrium->eigenvalue_count; k++)
        if (fabs(creal(equilibrium->eigenvalues[k])) < fabs(creal(equilibrium->eigenvalues[best])))
            best = k;
    return best;
}

static double complex critical_root(SxMember *member, const double *point)
{
    const SxLinearDelays linear = sx_member_linearise(member, point);
    double complex root = NAN;
    sx_characteristic_count(&linear, &root);
    for (int round = 0; round < ROOT_ROUNDS; round++)
        root -= sx_characteristic_step(&linear, root);
    return root;
}

/* Fills the last rows of both with the vectors that the Jacobian and its transpose take to zero. Returns how many. */
static int find_kernel(const SxFlow *flow, const double *jacobian, double *right, double *left)
{
    const int n = flow->dimension;
    g_autofree double *scaled = g_new(double, (size_t)(2 * n * n));
    double sizes[SX_MAX_VARIABLES];
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            scaled[i * n + j] = scaled[(n + j) * n + i] = jacobian[i * n + j] * flow->scale[j] / flow->scale[i];
    if (!sx_matrix_singular(n, scaled, sizes, right) || !sx_matrix_singular(n, scaled + n * n, sizes, left))
        return 0;
    int count = 0;
    while (count < n && sizes[n - 1 - count] < IN_KERNEL * fmax(sizes[0], 1 / flow->time_scale))
        count++;
    return count;
}

/* Without friction or with symmetry there is no centre manifold of one dimension, but the equilibria still reduce. */
static int order_in_kernel(const SxFlow *flow, const SxEquilibrium *equilibrium)
{
    const int n = flow->dimension;
    g_autofree double *right = g_new(double, (size_t)(n * n)), *left = g_new(double, (size_t)(n * n));
    const int count = find_kernel(flow, equilibrium->jacobian, right, left), first = (n - count) * n;
    double complex direction[SX_MAX_VARIABLES] = {0};
    for (int k = 0; k < count; k++)
        for (int i = 0; i < n; i++)
            direction[i] += pow(GOLDEN_SHARE, k) * right[first + k * n + i] * flow->scale[i];
    const SxCriticalMode mode = {equilibrium->point, equilibrium->jacobian, 0, direction, count,
                                 right + first,      left + first};
    return count ? sx_normal_form(flow, mode, POINT_DOUBT).order : 0;
}

/* Of the first term that decides how the equilibria branch, or 0. */
static int order_of_branching(const SxFlow *flow, const SxEquilibrium *equilibrium, double rate)
{
    int which = 0, zeros = 0;
    for (int k = 0; k < equilibrium->eigenvalue_count; k++)
        if (cabs(equilibrium->eigenvalues[k]) < cabs(equilibrium->eigenvalues[which]))
            which = k;
    for (int k = 0; k < equilibrium->eigenvalue_count; k++)
        zeros += cabs(equilibrium->eigenvalues[k]) <=
                 SECOND_ZERO * (cabs(equilibrium->eigenvalues[which]) + POINT_ERROR * rate);
    if (zeros > 1)
        return order_in_kernel(flow, equilibrium);
    const SxCriticalMode mode = {equilibrium->point, equilibrium->jacobian, 0,
                                 equilibrium->eigenvectors + which * flow->dimension};
    bool is_held_at_zero = false;
    for (int i = 0; i < flow->dimension; i++)
        is_held_at_zero |= equilibrium->point[i] == 0 && mode.eigenvector[i] != 0;
    return sx_normal_form(flow, mode, is_held_at_zero ? HELD_POINT_DOUBT : POINT_DOUBT).order;
}

static SxCriticality criticality_of(SxMember *member, const SxFlow *flow, const SxEquilibrium *equilibrium,
                                    double frequency)
{
    double coefficient = 0;
    if (flow->columns > flow->dimension) {
        coefficient = sx_hopf_coefficient(member, equilibrium->point, frequency);
        coefficient = fabs(coefficient) > LEAST_COEFFICIENT ? coefficient : 0;
    } else {
        const int which = most_critical(equilibrium);
        const SxCriticalMode mode = {equilibrium->point, equilibrium->jacobian,
                                     sx_complex(0, cimag(equilibrium->eigenvalues[which])),
                                     equilibrium->eigenvectors + which * flow->dimension};
        const SxNormalForm form = sx_normal_form(flow, mode, POINT_DOUBT);
        coefficient = form.order == 3 ? form.coefficient : 0;
    }
    if (coefficient == 0)
        return SX_CRITICALITY_DEGENERATE;
    return coefficient < 0 ? SX_SUPERCRITICAL : SX_SUBCRITICAL;
}

void sx_bifurcation_name_at(SxBifurcation *found, SxMember *member, const SxFlow *flow, int change, bool turns)
{
    SxFlow held = *flow;
    sx_flow_drop_lags(&held);
    SxRoot root = {.proved = true};
    for (int i = 0; i < flow->dimension; i++) {
        root.point[i] = found->point[i];
        root.error[i] = root.point[i] == 0 ? 0 : REGION_ERROR * flow->scale[i] + POINT_ERROR * fabs(root.point[i]);
    }
    g_autoptr(SxEquilibrium) equilibrium = sx_equilibrium_new(&held, &root);
    if (equilibrium->eigenvalue_count == 0)
        return;
    const double complex critical =
        flow->memory > 0 ? critical_root(member, found->point) : equilibrium->eigenvalues[most_critical(equilibrium)];
    const double rate = fmax(cabs(critical), 1 / flow->time_scale), growth = fabs(creal(critical));
    g_autofree double *room = g_new(double, (size_t)(2 * flow->dimension * flow->dimension));
    /* Without friction, the eigenvalues are the square root of the distance from the point. */
    const bool is_singular =
        find_kernel(&held, equilibrium->jacobian, room, room + flow->dimension * flow->dimension) > 0;
    if (!(growth <= ON_AXIS * rate || (is_singular && growth <= sqrt(ON_AXIS) * rate)))
        return;
    if (change % 2 == 0 && fabs(cimag(critical)) > HOPF_RATIO * growth && fabs(cimag(critical)) > ON_AXIS * rate) {
        found->kind = SX_HOPF;
        found->frequency = fabs(cimag(critical));
        found->criticality = criticality_of(member, flow, equilibrium, found->frequency);
    } else if (turns && change % 2) {
        found->kind = SX_FOLD;
    } else {
        const int order = order_of_branching(&held, equilibrium, rate);
        if (order != 0)
            found->kind = order % 2 ? SX_PITCHFORK : SX_TRANSCRITICAL;
    }
}
