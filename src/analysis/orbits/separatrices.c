#include "analysis/orbits/separatrices.h"

/* Beyond this many, the remaining saddles get none, and the result says so. */
enum { MAX_BRANCHES = 400 };

/* Offsets from the saddle, as fractions of the window. Along a zero eigenvalue orbits barely move, so it is larger. */
#define OFFSET 2e-5
#define WEAK_OFFSET 1.5e-3

/* They shrink with the zoom down to this, and to this share of the way to another equilibrium, or the eigenvector would
 * lead off the manifold. */
#define DEEPEST_ZOOM 1e-6
#define SHARE_OF_NEIGHBOUR 0.05

/* In regions. In space a branch may wind for ever, and would paint over the picture. */
#define LONGEST_IN_SPACE 8

/* The direction of time in which orbits leave along an eigenvector, on one side. */
static int leaving_direction(const SxEquilibrium *saddle, int which, int side)
{
    const double rate = creal(saddle->eigenvalues[which]);
    if (rate != 0)
        return sx_sign(rate);
    return sx_sign(saddle->coefficient) * (saddle->order % 2 ? 1 : side);
}

/* A branch is a separatrix if it is the only way out in its direction of time, at least on one side of the point. */
static bool is_separatrix(const SxEquilibrium *saddle, int which, int side)
{
    const int direction = leaving_direction(saddle, which, side);
    for (int k = 0; k < saddle->eigenvalue_count; k++)
        if (k != which && leaving_direction(saddle, k, 1) == direction && leaving_direction(saddle, k, -1) == direction)
            return false;
    return direction != 0 && cimag(saddle->eigenvalues[which]) == 0;
}

/* `heading` is how far each variable moves for an offset of 1. */
static void trace_branch(SxSeparatrices *self, const SxTracer *tracer, const SxEquilibrium *saddle,
                         const double *heading, double offset, int direction)
{
    const int n = saddle->dimension;
    double start[SX_MAX_VARIABLES], zoom = 1;
    for (int i = 0; i < n; i++)
        zoom = fmin(zoom, sx_range_span(tracer->view->window.of[i]) / tracer->flow->scale[i]);
    offset *= fmax(zoom, DEEPEST_ZOOM);
    for (guint k = 0; k < tracer->equilibria->points->len; k++) {
        const SxEquilibrium *other = sx_equilibrium_set_at(tracer->equilibria, k);
        if (other != saddle)
            offset = fmin(offset, SHARE_OF_NEIGHBOUR * sx_flow_distance(tracer->flow, other->point, saddle->point));
    }
    for (int i = 0; i < n; i++) {
        start[i] = saddle->point[i] + offset * heading[i];
        /* A branch that sets off behind an invariant axis can never be seen. */
        const SxRange range = tracer->view->window.of[i];
        if (tracer->flow->axes[i] != SX_AXIS_OPEN &&
            ((start[i] < 0 && range.low >= 0) || (start[i] > 0 && range.high <= 0)))
            return;
    }
    SxPath *path = sx_trace(tracer, SX_TRACE_SEPARATRIX, start, direction).path;
    sx_copy(path->rows + 1, saddle->point, n);
    g_ptr_array_add(direction > 0 ? self->unstable : self->stable, path);
}

static void trace_eigenvector(SxSeparatrices *self, const SxTracer *tracer, const SxEquilibrium *saddle, int which,
                              int side)
{
    double heading[SX_MAX_VARIABLES];
    for (int i = 0; i < saddle->dimension; i++)
        heading[i] = side * creal(saddle->eigenvectors[which * saddle->dimension + i]);
    trace_branch(self, tracer, saddle, heading, saddle->eigenvalues[which] == 0 ? WEAK_OFFSET : OFFSET,
                 leaving_direction(saddle, which, side));
}

/* Two branches run along the switching line, and the other two meet it from its sides. */
static void trace_pseudo_saddle(SxSeparatrices *self, const SxTracer *tracer, const SxEquilibrium *saddle)
{
    const double *scale = tracer->flow->scale, *normal = saddle->normal;
    const int direction = sx_sign(saddle->sliding_rate);
    for (int side = 1; side >= -1; side -= 2) {
        const double along[SX_MAX_VARIABLES] = {-side * normal[1] * scale[0], side * normal[0] * scale[1]},
                     across[SX_MAX_VARIABLES] = {side * normal[0] * scale[0], side * normal[1] * scale[1]};
        trace_branch(self, tracer, saddle, along, OFFSET, direction);
        trace_branch(self, tracer, saddle, across, OFFSET, -direction);
    }
}

static void clear_separatrices(gpointer data)
{
    SxSeparatrices *self = data;
    g_ptr_array_unref(self->stable);
    g_ptr_array_unref(self->unstable);
}

SxSeparatrices *sx_separatrices_new(void)
{
    SxSeparatrices *self = sx_shared_new(sizeof *self, clear_separatrices);
    *self = (SxSeparatrices){sx_path_list_new(), sx_path_list_new()};
    return self;
}

SxSeparatrices *sx_separatrices_find(const SxFlow *flow, const SxView *view, const SxEquilibriumSet *equilibria)
{
    SxSeparatrices *self = sx_separatrices_new();
    const SxTracer tracer = {flow, view, equilibria, .longest_path = flow->dimension > 2 ? LONGEST_IN_SPACE : 0};
    if (!sx_flow_can(flow, SX_ABILITY_BACKWARD_TIME))
        return self;
    for (guint k = 0; k < equilibria->points->len; k++) {
        const SxEquilibrium *saddle = sx_equilibrium_set_at(equilibria, k);
        if (saddle->type != SX_TYPE_SADDLE && saddle->type != SX_TYPE_SADDLE_FOCUS &&
            saddle->detail != SX_DETAIL_SADDLE_NODE && saddle->detail != SX_DETAIL_WEAK_SADDLE)
            continue;
        if (self->stable->len + self->unstable->len >= MAX_BRANCHES) {
            self->cut_short = true;
            break;
        }
        if (saddle->sliding_rate != 0)
            trace_pseudo_saddle(self, &tracer, saddle);
        for (int which = 0; which < saddle->eigenvalue_count; which++)
            for (int side = 1; side >= -1; side -= 2)
                if (is_separatrix(saddle, which, side))
                    trace_eigenvector(self, &tracer, saddle, which, side);
    }
    return self;
}
