#include "analysis/field/nullclines.h"

#include "analysis/field/contour.h"
#include "base/number.h"

enum { LEVELS = 10 };

/* Odd places along an axis, in shares of the window. A rate that is defined only between them loses that nullcline. */
static const double axis_trials[] = {0.13, 0.32, 0.51, 0.7, 0.89};

/* Whether a factor, which is zero along a path, leaves the rate undefined there, as x does in x*log(x). */
static bool is_defined_on_axis(const SxFlow *flow, const SxView *view, const SxEquation *equation, int variable)
{
    g_autoptr(SxScalar) rate = sx_scalar_new(equation->whole.value, flow->parameters);
    for (size_t k = 0; k < G_N_ELEMENTS(axis_trials); k++) {
        double state[SX_MAX_VARIABLES], value;
        sx_view_state(view, (SxPoint2){axis_trials[k], axis_trials[k]}, state);
        state[variable] = 0;
        sx_scalar_run(rate, view->time, state, &value);
        if (isfinite(value))
            return true;
    }
    return false;
}

GPtrArray *sx_nullclines_find(const SxFlow *flow, const SxView *view, int variable)
{
    const SxEquation *equation = &flow->system->equations[variable];
    GPtrArray *paths = sx_path_list_new();
    for (int k = 0; k < equation->count && !sx_flow_cancelled(flow); k++) {
        const SxTerm factor = sx_graph_term(flow->system->graph, equation->factors[k].node);
        if (!(factor.uses & SX_USES_VARIABLE) ||
            (factor.op == SX_OP_VARIABLE && !is_defined_on_axis(flow, view, equation, factor.index)))
            continue;
        g_autoptr(SxContours) contours =
            sx_contours_new(view, equation->factors[k].slope, equation->whole.value, flow->parameters);
        sx_contours_trace(contours, 0, paths);
    }
    return paths;
}

static void clear_level(gpointer level)
{
    g_ptr_array_unref(((SxLevel *)level)->paths);
}

GArray *sx_levels_find(const SxFlow *flow, const SxView *view, const SxTape *tape)
{
    GArray *levels = g_array_new(FALSE, FALSE, sizeof(SxLevel));
    g_array_set_clear_func(levels, clear_level);
    g_autoptr(SxContours) contours = sx_contours_new(view, tape, NULL, flow->parameters);
    /* Closer towards both ends, where the small loops round an extreme are. */
    double values[LEVELS + 2], last = -INFINITY;
    for (int k = 0; k < LEVELS + 2; k++)
        values[k] = sx_contours_quantile(contours, 0.5 - 0.5 * cos(G_PI * k / (LEVELS + 1)));
    for (int k = 1; k <= LEVELS && !sx_flow_cancelled(flow); k++) {
        const double room = fmin(values[k] - values[k - 1], values[k + 1] - values[k]);
        if (!(room > 0))
            continue;
        const double unit = sx_number_nice_above(room / 4), level = sx_number_round(unit * round(values[k] / unit), 12);
        if (level > last) {
            const SxLevel traced = {level, sx_path_list_new()};
            sx_contours_trace(contours, level, traced.paths);
            g_array_append_val(levels, traced);
            last = level;
        }
    }
    return levels;
}
