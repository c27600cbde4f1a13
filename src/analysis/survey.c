#include "analysis/survey.h"

#include "analysis/basins/labelling.h"
#include "analysis/cycles/grown-cycles.h"
#include "analysis/cycles/periodic-points.h"
#include "analysis/cycles/rotations.h"
#include "analysis/degenerate-points.h"
#include "analysis/orbits/manifolds.h"
#include "language/references.h"

/* Degenerate points further down the list stay undecided. */
enum { MOST_JUDGED = 100 };

/* More distant equilibria than this are a pattern that repeats, and a sweep misses cycles round them. */
enum { MOST_DISTANT = 16 };

struct SxSurvey {
    const SxFlow *flow;
    SxView view;
    SxView plane; /* from which orbits start: the view, unless that has a delayed axis */
    const SxEquilibriumSet *equilibria;

    SxFlow wider; /* see sx_survey_new_for_sweep */
    bool is_hasty;

    /* NULL until they are asked for. */
    const SxEquilibriumSet *distant;
    const SxSeparatrices *separatrices;
    SxCycleScan *scan;
    SxAttractors *attractors;
};

SxSurvey *sx_survey_new(const SxFlow *flow, const SxView *view)
{
    SxEquilibriumSet *equilibria = sx_equilibrium_set_find(flow, &view->window);
    sx_equilibrium_set_add_surroundings(equilibria, flow);
    for (guint k = 0; k < MIN(equilibria->points->len, MOST_JUDGED) && sx_flow_can(flow, SX_ABILITY_CONTINUOUS); k++)
        sx_judge_degenerate_point(equilibria->points->pdata[k], flow);
    SxSurvey *self = g_new(SxSurvey, 1);
    *self = (SxSurvey){.flow = flow, .view = *view, .plane = *view, .equilibria = equilibria};
    if (sx_view_is_lagged(view))
        sx_model_read_axes(flow->system->model, NULL, self->plane.axes, NULL);
    return self;
}

/* Returns whether there was any such point. */
static bool widen_to_centres(SxFlow *flow, const SxEquilibriumSet *distant)
{
    bool any = false;
    for (guint k = 0; k < distant->points->len && distant->points->len <= MOST_DISTANT; k++) {
        const SxEquilibrium *centre = sx_equilibrium_set_at(distant, k);
        if (!sx_may_be_encircled(flow, centre))
            continue;
        any = true;
        for (int i = 0; i < flow->dimension; i++) {
            SxRange *range = &flow->region.of[i];
            const double place = centre->point[i];
            const double room =
                flow->axes[i] != SX_AXIS_OPEN ? fabs(place) : sx_flow_outside(flow, centre->point) * flow->scale[i];
            *range = (SxRange){fmin(range->low, place - room), fmax(range->high, place + room), false};
        }
    }
    return any;
}

SxSurvey *sx_survey_new_for_sweep(const SxFlow *flow, const SxView *view)
{
    const SxEquilibriumSet *distant = sx_flow_is_planar(flow) ? sx_equilibrium_set_find_distant(flow) : NULL;
    SxFlow wider = *flow;
    if (!distant || !widen_to_centres(&wider, distant)) {
        SxSurvey *self = sx_survey_new(flow, view);
        self->distant = distant;
        return self;
    }
    sx_shared_unref(distant);
    const SxBox region = wider.region;
    sx_flow_init(&wider, flow->system, flow->parameters, &region);
    wider.cancel = flow->cancel;
    SxSurvey *self = sx_survey_new(&wider, view);
    self->wider = wider;
    self->flow = &self->wider;
    return self;
}

void sx_survey_forget_attractors(SxSurvey *self)
{
    g_clear_pointer(&self->attractors, sx_attractors_free);
    g_clear_pointer(&self->scan, sx_cycle_scan_free);
}

void sx_survey_hurry(SxSurvey *self)
{
    self->is_hasty = self->flow->period > 0 ? self->flow->dimension > 1 : sx_flow_is_planar(self->flow);
}

bool sx_survey_is_hasty(const SxSurvey *self)
{
    return self->is_hasty;
}

void sx_survey_take_time(SxSurvey *self)
{
    self->is_hasty = false;
    sx_survey_forget_attractors(self);
}

void sx_survey_free(SxSurvey *self)
{
    sx_survey_forget_attractors(self);
    sx_shared_unref(self->separatrices);
    sx_shared_unref(self->distant);
    sx_shared_unref(self->equilibria);
    g_free(self);
}

const SxFlow *sx_survey_flow(const SxSurvey *self)
{
    return self->flow;
}

const SxView *sx_survey_view(const SxSurvey *self)
{
    return &self->view;
}

const SxEquilibriumSet *sx_survey_equilibria(const SxSurvey *self)
{
    return self->equilibria;
}

const SxEquilibriumSet *sx_survey_distant_equilibria(SxSurvey *self)
{
    if (!self->distant)
        self->distant = sx_equilibrium_set_find_distant(self->flow);
    return self->distant;
}

static const SxCycleScan *scan_of(SxSurvey *self)
{
    if (self->scan)
        return self->scan;
    const SxFlow *flow = self->flow;
    self->scan = sx_cycle_scan_new(flow, &self->view, self->equilibria, self->is_hasty);
    if (flow->period > 0)
        sx_periodic_points_find(self->scan, flow, &self->plane, self->is_hasty);
    else if (sx_flow_is_planar(flow))
        sx_rotations_find(self->scan, flow, &self->view);
    else if (!sx_flow_has_events(flow))
        sx_cycles_grow(self->scan, flow, self->equilibria);
    return self->scan;
}

const SxSeparatrices *sx_survey_separatrices(SxSurvey *self)
{
    if (self->separatrices)
        return self->separatrices;
    if (self->flow->period > 0)
        self->separatrices =
            sx_manifolds_find(self->flow, &self->view, self->equilibria,
                              sx_flow_can(self->flow, SX_ABILITY_EQUILIBRIA) ? NULL : scan_of(self)->cycles);
    else
        self->separatrices = sx_separatrices_find(self->flow, &self->view, self->equilibria);
    return self->separatrices;
}

const GPtrArray *sx_survey_scanned_cycles(SxSurvey *self)
{
    return scan_of(self)->cycles;
}

void sx_survey_add_cycle(SxSurvey *self, SxCycle *cycle)
{
    scan_of(self);
    sx_cycle_scan_add(self->scan, cycle);
}

const SxAttractors *sx_survey_attractors(SxSurvey *self)
{
    if (self->attractors)
        return self->attractors;
    scan_of(self);
    self->attractors = sx_attractors_new(self->flow, &self->plane, self->equilibria, self->scan);
    if (sx_flow_can(self->flow, SX_ABILITY_BASINS))
        sx_attractors_sample(self->attractors, self->is_hasty);
    return self->attractors;
}

static bool may_have_cycles(const SxFlow *flow)
{
    return sx_flow_can(flow, SX_ABILITY_CYCLES) && sx_flow_can_return(flow);
}

const GPtrArray *sx_survey_cycles(SxSurvey *self)
{
    if (may_have_cycles(self->flow))
        sx_survey_attractors(self);
    return scan_of(self)->cycles;
}

const GPtrArray *sx_survey_cycles_for_sweep(SxSurvey *self)
{
    if (sx_flow_is_planar(self->flow) && !scan_of(self)->cut_short)
        return self->scan->cycles;
    return sx_survey_cycles(self);
}

SxAttractors *sx_survey_attractors_for_sweep(SxSurvey *self)
{
    if (!self->scan)
        self->scan = sx_cycle_scan_new(self->flow, &self->view, self->equilibria, false);
    return sx_attractors_new(self->flow, &self->plane, self->equilibria, self->scan);
}

GPtrArray *sx_survey_cycles_in_window(SxSurvey *self)
{
    const GPtrArray *all = sx_survey_cycles(self);
    GPtrArray *seen = g_ptr_array_new_with_free_func((GDestroyNotify)sx_cycle_free);
    for (guint k = 0; k < all->len; k++)
        if (sx_cycle_meets_window(all->pdata[k], &self->view))
            g_ptr_array_add(seen, sx_cycle_copy(all->pdata[k]));
    return seen;
}

/* In the plane, basins may be thin along stable manifolds and unstable cycles. */
static GPtrArray *list_hints(SxSurvey *self)
{
    GPtrArray *hints = g_ptr_array_new();
    g_ptr_array_extend(hints, sx_survey_separatrices(self)->stable, NULL, NULL);
    for (guint k = 0; k < self->scan->cycles->len; k++) {
        const SxCycle *cycle = self->scan->cycles->pdata[k];
        if (cycle->stability != SX_STABLE && cycle->laps == 0)
            g_ptr_array_add(hints, cycle->path);
    }
    return hints;
}

SxBasins *sx_survey_basins_new(SxSurvey *self, int width, int height, bool exhaustive)
{
    sx_survey_attractors(self);
    /* The manifolds of a period map cost as much as its basins, so they serve only if they are there anyway. */
    const bool has_hints =
        sx_flow_is_planar(self->flow) || (self->flow->period > 0 && self->flow->dimension == 2 && self->separatrices);
    GPtrArray *hints = has_hints && !exhaustive ? list_hints(self) : g_ptr_array_new();
    return sx_basins_new(self->attractors, width, height, hints, exhaustive);
}

static SxDoubts doubts_of_unstable_cycles(const SxSurvey *self)
{
    const SxFlow *flow = self->flow;
    if (flow->period > 0)
        return sx_periodic_points_may_lack(self->scan, flow) ? SX_DOUBT_LONG_CYCLES : 0;
    if (sx_flow_is_planar(flow) || (flow->columns == 1 && sx_flow_can(flow, SX_ABILITY_POINT_STATE)))
        return 0;
    return sx_flow_has_events(flow) ? SX_DOUBT_CYCLES_THROUGH_EVENTS : SX_DOUBT_UNSTABLE_CYCLES;
}

SxDoubts sx_survey_doubts(const SxSurvey *self)
{
    if (self->equilibria->undefined)
        return SX_DOUBT_UNDEFINED_EQUATIONS;
    SxDoubts doubts = 0;
    for (int k = 0; k < self->equilibria->in_view; k++)
        if (sx_equilibrium_set_at(self->equilibria, (guint)k)->stability == SX_UNDECIDED)
            doubts |= SX_DOUBT_UNDECIDED_EQUILIBRIA;
    for (guint k = 0; self->scan && k < self->scan->cycles->len; k++)
        if (((const SxCycle *)self->scan->cycles->pdata[k])->stability == SX_UNDECIDED &&
            !((const SxCycle *)self->scan->cycles->pdata[k])->is_semi_stable)
            doubts |= SX_DOUBT_UNDECIDED_CYCLES;
    for (guint k = 0; self->attractors && k < self->attractors->list->len; k++)
        if (g_array_index(self->attractors->list, SxAttractor, k).shape == SX_SHAPE_UNNAMED)
            doubts |= SX_DOUBT_UNNAMED_ATTRACTOR;
    if (sx_flow_can(self->flow, SX_ABILITY_EQUILIBRIA) && !self->equilibria->complete)
        doubts |= SX_DOUBT_UNPROVED_EQUILIBRIA;
    if (self->separatrices && self->separatrices->cut_short)
        doubts |= SX_DOUBT_TOO_MANY_SADDLES;
    if (self->scan && self->scan->cut_short && !(self->attractors && sx_attractors_are_conservative(self->attractors)))
        doubts |= SX_DOUBT_SCAN_CUT_SHORT;
    if (self->scan && may_have_cycles(self->flow))
        doubts |= doubts_of_unstable_cycles(self);
    if (self->attractors && self->attractors->list->len == SX_MAX_ATTRACTORS)
        doubts |= SX_DOUBT_TOO_MANY_ATTRACTORS;
    if (self->attractors && self->attractors->some_undecided && !self->attractors->without_basins)
        doubts |= SX_DOUBT_UNDECIDED_ORBITS;
    return doubts;
}

SxDoubts sx_survey_doubts_of_map(const SxSurvey *self, const double *shares)
{
    return sx_survey_doubts(self) | (shares[SX_FATE_UNDECIDED] > 0 ? SX_DOUBT_UNDECIDED_ORBITS : 0);
}
