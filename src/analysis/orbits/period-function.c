#include "analysis/orbits/period-function.h"

#include "base/shared.h"

enum { SAMPLES = 60 };
/* Of the widest seed's reach from the centre: how far the curve goes. */
#define BEYOND_SEEDS 1.1

/* NULL unless it closes. */
static SxCycle *closed_orbit(const SxTracer *tracer, const double *start)
{
    SxTrace trace = sx_trace(tracer, SX_TRACE_MEASURED, start, 1);
    SxCycle *loop = trace.stop.reason == SX_STOP_CLOSED ? g_steal_pointer(&trace.loop) : NULL;
    sx_trace_clear(&trace);
    return loop;
}

static bool goes_round(const SxCycle *loop, const double *point)
{
    bool is_inside = false;
    for (int k = 0; loop && k < loop->path->count; k++) {
        const double *a = sx_path_state(loop->path, k), *b = sx_path_state(loop->path, (k + 1) % loop->path->count);
        if ((a[1] > point[1]) != (b[1] > point[1]) &&
            a[0] + (point[1] - a[1]) / (b[1] - a[1]) * (b[0] - a[0]) > point[0])
            is_inside = !is_inside;
    }
    return is_inside;
}

/* An orbit that goes round other equilibria too is of another family. */
static bool belongs_to(const SxCycle *loop, const SxEquilibriumSet *equilibria, const SxEquilibrium *centre)
{
    for (guint k = 0; k < equilibria->points->len; k++)
        if (goes_round(loop, sx_equilibrium_set_at(equilibria, k)->point) !=
            (sx_equilibrium_set_at(equilibria, k) == centre))
            return false;
    return true;
}

static const SxEquilibrium *choose_centre(const SxEquilibriumSet *equilibria, const GPtrArray *loops)
{
    const SxEquilibrium *best = NULL;
    int most = -1;
    for (int k = 0; k < equilibria->in_view; k++) {
        const SxEquilibrium *centre = sx_equilibrium_set_at(equilibria, (guint)k);
        int count = 0;
        for (guint j = 0; j < loops->len; j++)
            count += belongs_to(loops->pdata[j], equilibria, centre);
        if (centre->type == SX_TYPE_CENTER && centre->stability == SX_NEUTRAL && count > most) {
            most = count;
            best = centre;
        }
    }
    return best;
}

static void add_loop(SxPath *path, const SxCycle *loop, int variable)
{
    sx_path_add(path, 0,
                loop ? (double[]){(loop->max[variable] - loop->min[variable]) / 2, loop->period}
                     : (double[]){NAN, NAN});
}

static void free_loop(gpointer loop)
{
    if (loop)
        sx_cycle_free(loop);
}

SxPeriodFunction *sx_period_function_new(const SxFlow *flow, const SxView *view, const SxPath *seeds)
{
    g_autoptr(SxEquilibriumSet) equilibria = sx_equilibrium_set_find(flow, &view->window);
    const SxTracer tracer = {flow, view, equilibria};
    g_autoptr(GPtrArray) loops = g_ptr_array_new_with_free_func(free_loop);
    for (int k = 0; k < seeds->count; k++)
        g_ptr_array_add(loops, closed_orbit(&tracer, sx_path_state(seeds, k)));
    const SxEquilibrium *centre = choose_centre(equilibria, loops);
    if (!centre)
        return NULL;

    const int across = view->axes[0];
    SxPeriodFunction *self = g_new(SxPeriodFunction, 1);
    *self = (SxPeriodFunction){sx_path_new(2), sx_path_new(2)};
    double reach = 0, start[] = {centre->point[0], centre->point[1]};
    for (guint k = 0; k < loops->len; k++) {
        const SxCycle *loop = belongs_to(loops->pdata[k], equilibria, centre) ? loops->pdata[k] : NULL;
        add_loop(self->seeds, loop, across);
        reach = loop ? fmax(reach, BEYOND_SEEDS * (loop->max[across] - centre->point[across])) : reach;
    }
    reach = reach > 0 ? reach : view->window.of[across].high - centre->point[across];
    sx_path_add(self->curve, 0, (double[]){0, 2 * G_PI / fabs(cimag(centre->eigenvalues[0]))});
    for (int k = 1; k <= SAMPLES && !sx_flow_cancelled(flow); k++) {
        start[across] = centre->point[across] + reach * k / SAMPLES;
        g_autoptr(SxCycle) loop = closed_orbit(&tracer, start);
        if (!belongs_to(loop, equilibria, centre))
            break;
        add_loop(self->curve, loop, across);
    }
    return self;
}

void sx_period_function_free(SxPeriodFunction *self)
{
    sx_path_free(self->curve);
    sx_path_free(self->seeds);
    g_free(self);
}
