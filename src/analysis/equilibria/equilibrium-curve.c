#include "analysis/equilibria/equilibrium-curve.h"

#include "numerics/matrix.h"

/* Per time scale: along a curve one eigenvalue is zero but for noise, and slower growth is not counted. */
#define LEAST_GROWTH 1e-7

SxEquilibriumCurve *sx_equilibrium_curve_new(const SxFlow *flow, SxPath *path)
{
    const int n = flow->dimension;
    SxEquilibriumCurve *self = g_malloc(sizeof *self + (size_t)path->count * sizeof *self->repels);
    self->path = path;
    self->on_switch = false;
    g_autoptr(SxScalar) linear = sx_scalar_new(flow->system->linear, flow->parameters);
    g_autofree double *values = g_new(double, (size_t)(n * (n + 1)));
    for (int k = 0; k < path->count; k++) {
        double complex eigenvalues[SX_MAX_VARIABLES];
        sx_scalar_run(linear, 0, sx_path_state(path, k), values);
        const bool is_known = sx_matrix_eigen(n, values + n, eigenvalues, NULL);
        const double shift = sx_flow_can(flow, SX_ABILITY_CONTINUOUS) ? 0 : 1; /* from a map's change to the map */
        self->repels[k] = false;
        for (int j = 0; j < n && is_known; j++)
            self->repels[k] |= flow->kind->growth(eigenvalues[j] + shift) > LEAST_GROWTH / flow->time_scale;
    }
    return self;
}

void sx_equilibrium_curve_free(SxEquilibriumCurve *self)
{
    sx_path_free(self->path);
    g_free(self);
}

double sx_distance_to_curves(const GPtrArray *curves, const SxFlow *flow, const double *point)
{
    double nearest = INFINITY;
    for (guint c = 0; c < curves->len; c++) {
        const SxPath *curve = sx_equilibrium_curve_at(curves, c)->path;
        for (int k = 1; k < curve->count; k++) {
            const double *a = sx_path_state(curve, k - 1), *b = sx_path_state(curve, k);
            double along = 0, length = 0, foot[SX_MAX_VARIABLES];
            for (int i = 0; i < flow->dimension; i++) {
                const double side = (b[i] - a[i]) / flow->scale[i];
                along += side * (point[i] - a[i]) / flow->scale[i];
                length += side * side;
            }
            for (int i = 0; i < flow->dimension; i++)
                foot[i] = a[i] + CLAMP(along / length, 0, 1) * (b[i] - a[i]);
            nearest = fmin(nearest, sx_flow_distance(flow, foot, point));
        }
    }
    return nearest;
}
