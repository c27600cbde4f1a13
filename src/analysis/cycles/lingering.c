#include "analysis/cycles/lingering.h"

/* An orbit is by a saddle within NEAR of its loop's extent, or else of the region. */
#define NEAR 0.01

/* Of that extent: a saddle is sought where a loop is too slow to go so far in a period. */
#define STALLED 0.05

/* In tolerances: a true cycle that passes nearer than this to a stable manifold is not told from the loop. */
#define ERROR_MARGIN 30

/* Regions: a variable that swings less along a loop counts as swinging so much. */
#define LEAST_EXTENT 1e-6

/* Of the saddle's rates: where the divergence differs from its own by more, it is not near on the model's own scale. */
#define SAME_DIVERGENCE 0.3

static bool is_governed_by(const SxFlow *flow, const SxEquilibrium *saddle, const double *state)
{
    const int n = flow->dimension;
    g_autoptr(SxScalar) linear = sx_scalar_new(flow->system->linear, flow->parameters);
    g_autofree double *values = g_new(double, (size_t)(n * (n + 1)));
    sx_scalar_run(linear, 0, state, values);
    double difference = 0, rates = 0;
    for (int i = 0; i < n; i++)
        difference += values[n + i * n + i] - saddle->jacobian[i * n + i];
    for (int k = 0; k < saddle->eigenvalue_count; k++)
        rates += cabs(saddle->eigenvalues[k]);
    return fabs(difference) < SAME_DIVERGENCE * rates;
}

/* Whether some species are absent and stay so, and it is these that grow, in proportion to themselves. */
static bool is_invaded(const SxEquilibrium *saddle, const double complex *mode)
{
    const int n = saddle->dimension;
    bool grows = false, some_present = false, coupled = false;
    for (int i = 0; i < n; i++) {
        some_present |= saddle->point[i] != 0;
        grows |= saddle->point[i] == 0 && mode[i] != 0;
        for (int j = 0; j < n; j++)
            coupled |= saddle->point[i] == 0 && saddle->point[j] != 0 && saddle->jacobian[i * n + j] != 0;
    }
    return grows && some_present && !coupled;
}

/* 0 if it is no saddle, or if only invaders leave it, which take the right time from any depth. */
static double growth_of_errors(const SxFlow *flow, const SxEquilibrium *saddle, int direction)
{
    const int n = flow->dimension;
    if (!saddle->eigenvectors || (saddle->type != SX_TYPE_SADDLE && saddle->type != SX_TYPE_SADDLE_FOCUS))
        return 0;
    int modes = 0, invaded = 0, invaders = 0;
    for (int k = 0; k < saddle->eigenvalue_count; k++)
        if (direction * creal(saddle->eigenvalues[k]) > 0) {
            modes++;
            invaded += is_invaded(saddle, saddle->eigenvectors + k * n);
        }
    for (int i = 0; i < n; i++)
        if (flow->axes[i] != SX_AXIS_OPEN && saddle->point[i] == 0 && direction * saddle->jacobian[i * n + i] > 0)
            invaders++;
    return modes > MAX(invaded, invaders) ? sx_equilibrium_growth(saddle, direction) : 0;
}

/* In extents of the loop. */
static double distance(const double *a, const double *b, const double *extents, int dimension)
{
    double largest = 0;
    for (int i = 0; i < dimension; i++)
        largest = fmax(largest, fabs(a[i] - b[i]) / extents[i]);
    return largest;
}

/* The last point, going one way from point k, before the path leaves a centre. */
static int end_of_stay(const SxPath *path, int k, int way, const double *centre, const double *extents, int dimension)
{
    while (k + way >= 0 && k + way < path->count &&
           distance(sx_path_state(path, k + way), centre, extents, dimension) < NEAR)
        k += way;
    return k;
}

static double foldings_at(const SxFlow *flow, const SxPath *path, int k, const double *extents)
{
    bool isolated = true;
    g_autoptr(SxEquilibrium) saddle = sx_equilibrium_near(flow, sx_path_state(path, k), &isolated);
    if (!saddle)
        return 0;
    const int first = end_of_stay(path, k, -1, saddle->point, extents, flow->dimension),
              last = end_of_stay(path, k, 1, saddle->point, extents, flow->dimension);
    const double growth = growth_of_errors(flow, saddle, 1);
    double stay = 0;
    for (int j = first; j < last && growth > 0; j++)
        if (is_governed_by(flow, saddle, sx_path_state(path, j)) &&
            is_governed_by(flow, saddle, sx_path_state(path, j + 1)))
            stay += sx_path_time(path, j + 1) - sx_path_time(path, j);
    return growth * stay;
}

bool sx_lingers_by_saddle(const SxFlow *flow, const SxPath *path, double period, double tolerance)
{
    if (!sx_flow_can(flow, SX_ABILITY_POINT_STATE))
        return false;
    const int n = flow->dimension, end = path->count - 1;
    double extents[SX_MAX_VARIABLES] = {0};
    for (int i = 0; i < n; i++)
        extents[i] = LEAST_EXTENT * flow->scale[i];
    int k = end;
    for (; k > 1 && sx_path_time(path, k) > sx_path_time(path, end) - period; k--)
        for (int i = 0; i < n; i++)
            extents[i] = fmax(extents[i], fabs(sx_path_state(path, k)[i] - sx_path_state(path, end)[i]));
    for (k = MAX(k, 1); k <= end; k++) {
        const double way = distance(sx_path_state(path, k - 1), sx_path_state(path, k), extents, n),
                     time = sx_path_time(path, k) - sx_path_time(path, k - 1);
        if (!(way * period < STALLED * time))
            continue;
        if (foldings_at(flow, path, k, extents) > log(NEAR / (ERROR_MARGIN * tolerance)))
            return true;
        k = end_of_stay(path, k, 1, sx_path_state(path, k), extents, n);
    }
    return false;
}

static bool is_by(const SxSaddleWatch *self, const SxEquilibrium *saddle, const double *state)
{
    return sx_flow_distance(self->flow, state, saddle->point) < NEAR &&
           growth_of_errors(self->flow, saddle, self->direction) > 0 && is_governed_by(self->flow, saddle, state);
}

bool sx_saddle_watch_step(SxSaddleWatch *self, const SxSample *now, double tolerance)
{
    const SxEquilibrium *last = self->saddle;
    if (last && is_by(self, last, now->state))
        return false;
    self->saddle = NULL;
    if (last && self->was_away &&
        growth_of_errors(self->flow, last, self->direction) * (now->time - self->since) > log(NEAR / tolerance))
        return true;
    for (guint k = 0; k < self->equilibria->points->len && !self->saddle; k++) {
        const SxEquilibrium *equilibrium = sx_equilibrium_set_at(self->equilibria, k);
        if (is_by(self, equilibrium, now->state))
            self->saddle = equilibrium;
    }
    self->since = now->time;
    self->was_away |= !self->saddle;
    return false;
}
