/* What lies in the window attracts the orbits round it. For anything else, sample orbits have to get there. */
#include "analysis/regimes/outcomes.h"

#include "analysis/basins/fates.h"
#include "analysis/degenerate-points.h"

/* Along each side. An attractor outside the window that draws none of them is not counted. */
enum { SAMPLE_SIDE = 6, SAMPLES = SAMPLE_SIDE * SAMPLE_SIDE };

/* More sinks than this outside the window are a pattern that repeats, and only those inside are counted. */
enum { MOST_CANDIDATES = 4 };

/* One orbit is followed for so many steps, in case it settles beyond every search; and again while it moves away. */
enum { FAR_STEPS = 400, FAR_ROUNDS = 12 };
#define FAR_TOLERANCE 1e-5

/* An orbit is at a sink within this gap, and grows if it is so many regions away in the end. */
#define AT_SINK 1e-2
#define GROWN 1e7

/* Regions: an attractor is an equilibrium of the list within this. */
#define SAME_POINT 1e-9

static bool may_draw_some(const SxEquilibrium *equilibrium)
{
    return equilibrium->stability == SX_STABLE ||
           (equilibrium->type == SX_TYPE_DEGENERATE &&
            (equilibrium->eigenvalue_count == 0 || equilibrium->detail == SX_DETAIL_ZERO_JACOBIAN));
}

static void add_sink(SxOutcomes *self, const double *point)
{
    g_array_append_vals(self->sinks, point, 1);
}

static bool is_empty(const SxOutcomes *self)
{
    return self->sinks->len == 0 && self->cycles == 0 && !self->has_centre && !self->has_curve;
}

static bool attracts_somewhere(const SxEquilibriumCurve *curve)
{
    for (int k = 0; k < curve->path->count; k++)
        if (!curve->repels[k])
            return true;
    return false;
}

/* Takes what is certain, and lists the equilibria and the cycles that are not. */
static void sort_out(SxOutcomes *self, SxSurvey *survey, GPtrArray *points, GPtrArray *cycles)
{
    const SxEquilibriumSet *sets[] = {sx_survey_equilibria(survey), sx_survey_distant_equilibria(survey)};
    for (int set = 0; set < 2; set++)
        for (guint k = 0; k < sets[set]->points->len; k++) {
            SxEquilibrium *equilibrium = sets[set]->points->pdata[k];
            self->has_centre |= equilibrium->stability == SX_NEUTRAL && set == 0;
            if (equilibrium->in_view && may_draw_some(equilibrium) &&
                (equilibrium->stability == SX_STABLE || sx_point_draws_a_sector(equilibrium, sx_survey_flow(survey))))
                add_sink(self, equilibrium->point);
            else if (may_draw_some(equilibrium))
                g_ptr_array_add(points, equilibrium);
        }
    for (guint k = 0; k < sets[0]->curves->len; k++)
        self->has_curve |= attracts_somewhere(sx_equilibrium_curve_at(sets[0]->curves, k));
    if (!sx_flow_is_planar(sx_survey_flow(survey)))
        return;
    const GPtrArray *all = sx_survey_cycles_for_sweep(survey);
    for (guint k = 0; k < all->len; k++) {
        SxCycle *cycle = all->pdata[k];
        if (cycle->stability == SX_STABLE && sx_cycle_meets_window(cycle, sx_survey_view(survey)))
            self->cycles++;
        else if (cycle->stability == SX_STABLE)
            g_ptr_array_add(cycles, cycle);
    }
}

static bool is_reached(const SxAttractors *attractors, const guint8 *labels, const double *point)
{
    for (int k = 0; k < SAMPLES; k++)
        if (labels[k] < attractors->list->len &&
            sx_flow_gap(attractors->flow, point, g_array_index(attractors->list, SxAttractor, labels[k]).point) <=
                SAME_POINT)
            return true;
    return false;
}

/* Near a bifurcation the samples are too slow. If none has got anywhere, whatever is stable counts. */
static void add_reached(SxOutcomes *self, SxSurvey *survey, const GPtrArray *points, const GPtrArray *cycles)
{
    g_autoptr(SxAttractors) attractors = sx_survey_attractors_for_sweep(survey);
    for (guint k = 0; k < points->len; k++)
        sx_attractors_add_equilibrium(attractors, points->pdata[k], false);
    SxLattice lattice = sx_lattice_new(sx_survey_view(survey), SAMPLE_SIDE, SAMPLE_SIDE, 1);
    lattice.fills_window = true;
    guint8 labels[SAMPLES] = {0};
    sx_fates_find(attractors->traps, &lattice, NULL, SAMPLES, SX_EFFORT_FULL, labels);
    sx_lattice_clear(&lattice);

    bool too_slow = is_empty(self) && memchr(labels, SX_FATE_UNDECIDED, SAMPLES);
    for (int k = 0; k < SAMPLES; k++)
        too_slow &= labels[k] >= attractors->list->len;
    for (guint k = 0; k < points->len; k++) {
        const SxEquilibrium *equilibrium = points->pdata[k];
        if (is_reached(attractors, labels, equilibrium->point) || (too_slow && equilibrium->stability == SX_STABLE))
            add_sink(self, equilibrium->point);
    }
    for (guint k = 0; k < cycles->len; k++)
        if (too_slow || is_reached(attractors, labels, sx_path_state(((const SxCycle *)cycles->pdata[k])->path, 0)))
            self->cycles++;
}

static void follow_far(SxOutcomes *self, const SxFlow *flow, const SxView *view)
{
    g_autoptr(SxStepper) stepper = sx_stepper_new(flow, FAR_TOLERANCE);
    double start[SX_MAX_VARIABLES];
    sx_box_sample(&view->window, flow->dimension, 1, start);
    sx_stepper_start(stepper, start, 1);
    SxStopReason reason = SX_STOP_NONE;
    double farthest = 0, before = -1;
    for (int round = 0;
         round < FAR_ROUNDS && farthest > 2 * before && sx_flow_outside(flow, sx_stepper_now(stepper)->state) <= GROWN;
         round++) {
        before = farthest;
        for (int steps = sx_flow_budget(flow, FAR_STEPS); steps > 0 && reason == SX_STOP_NONE; steps--) {
            reason = sx_stepper_step(stepper, SX_FOREVER * flow->time_scale);
            farthest = fmax(farthest, sx_flow_outside(flow, sx_stepper_now(stepper)->state));
        }
    }
    const double *end = sx_stepper_now(stepper)->state;
    bool isolated = true;
    g_autoptr(SxEquilibrium) near = sx_equilibrium_near(flow, end, &isolated);
    if (near && near->stability == SX_STABLE && sx_flow_gap(flow, end, near->point) < AT_SINK) {
        add_sink(self, near->point);
        return;
    }
    self->leaves_domain = reason == SX_STOP_DOMAIN;
    self->grows = !self->leaves_domain && (reason == SX_STOP_BLOW_UP || sx_flow_outside(flow, end) > GROWN);
    for (int i = 0; i < flow->dimension; i++)
        self->turns_negative |= self->grows && flow->region.of[i].low >= 0 && end[i] < -flow->scale[i];
}

SxOutcomes sx_outcomes_find(SxSurvey *survey)
{
    const SxFlow *flow = sx_survey_flow(survey);
    SxOutcomes self = {.sinks = g_array_new(FALSE, FALSE, (guint)((size_t)flow->dimension * sizeof(double)))};
    g_autoptr(GPtrArray) points = g_ptr_array_new(), cycles = g_ptr_array_new();
    sort_out(&self, survey, points, cycles);
    self.are_countless = points->len > MOST_CANDIDATES && !is_empty(&self);
    if ((points->len || cycles->len) && !self.are_countless)
        add_reached(&self, survey, points, cycles);
    for (guint k = 0; k < points->len && is_empty(&self); k++)
        self.has_distant_sink |= ((const SxEquilibrium *)points->pdata[k])->stability == SX_STABLE;
    if (is_empty(&self))
        follow_far(&self, flow, sx_survey_view(survey));
    return self;
}

void sx_outcomes_clear(SxOutcomes *self)
{
    g_array_unref(self->sinks);
}
