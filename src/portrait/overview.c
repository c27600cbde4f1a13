#include "portrait/overview.h"

#include "analysis/bifurcations/cycle-branches.h"
#include "analysis/bifurcations/stages.h"
#include "analysis/cycles/collocated.h"
#include "document/changes.h"

/* After the diagram's own stages. */
enum { CYCLES_FROM_HOME = SX_DIAGRAM_STAGES };

enum { FIRST_SECTION_STEPS = 16000, SECTION_STEPS = 300000 };

/* The work of a diagram or of the regimes: in all, and the least and the most that each stage gets of that. */
#define WHOLE_BUDGET 6e9
#define LEAST_BUDGET 1e9
static const double most_budgets[] = {1.5e9, 2.5e9, 5e9};

static void clear_overview(gpointer data)
{
    SxOverview *self = data;
    sx_document_free(self->document);
    g_clear_pointer(&self->diagram, sx_diagram_free);
    g_clear_pointer(&self->heights, sx_heights_free);
    g_clear_pointer(&self->map, sx_regimes_free);
    g_clear_pointer(&self->disc, sx_disc_free);
    g_free(self->why_not);
    g_clear_pointer(&self->periods, sx_period_function_free);
    sx_shared_unref(self->orbits);
    g_clear_pointer(&self->section, sx_poincare_section_free);
}

static void find_disc(SxOverview *self, const SxFlow *flow)
{
    g_autoptr(GError) error = NULL;
    self->disc = sx_disc_new(flow, &error);
    if (!self->disc) {
        self->why_not = g_strdup(error->message);
        return;
    }
    double seeds[2 * SX_MAX_SEEDS + SX_MAX_VARIABLES];
    for (int k = 0; k < (int)self->document->seeds->len; k++)
        sx_document_seed(self->document, k, seeds + 2 * k);
    sx_disc_add_orbits(self->disc, flow, seeds, (int)self->document->seeds->len);
}

static void find_periods(SxOverview *self, const SxFlow *flow, const SxView *view)
{
    g_autoptr(SxPath) seeds = sx_path_new(flow->dimension);
    for (int k = 0; k < (int)self->document->seeds->len; k++) {
        double seed[SX_MAX_VARIABLES];
        sx_document_seed(self->document, k, seed);
        sx_path_add(seeds, 0, seed);
    }
    self->periods = sx_period_function_new(flow, view, seeds);
    self->why_not =
        self->periods ? NULL : g_strdup(_("The window holds no centre, so there is no family of closed orbits."));
}

/* So that zooming in loses no cycle whose branch was born outside the view. */
static void add_cycles_from_home(SxOverview *self, const SxFamily *family, const SxView *view)
{
    const SxSweep home = {self->diagram->sweep.parameter, self->document->sweep_homes[0]};
    g_autoptr(SxDiagram) diagram = sx_diagram_compute(&family->flow, home, view, NULL);
    sx_diagram_add_cycles_of(self->diagram, family, diagram);
    self->diagram->doubts |= diagram->doubts & SX_DOUBT_OUT_OF_BUDGET;
}

static int last_stage(const SxDocument *document, const SxFlow *flow)
{
    if (flow->columns == 1 && !sx_flow_can_return(flow))
        return SX_STAGE_EQUILIBRIA;
    const SxRange range = document->sweeps[0].range, home = document->sweep_homes[0];
    return (range.low > home.low || range.high < home.high) && sx_can_follow_cycles(flow) ? CYCLES_FROM_HOME
                                                                                          : SX_STAGE_FOUND_CYCLES;
}

static void give_budget(const SxOverview *self, SxFlow *flow)
{
    const int patience = sx_document_patience(self->document);
    const double left = WHOLE_BUDGET - (double)self->work / patience,
                 most = most_budgets[MIN(self->stage, (int)G_N_ELEMENTS(most_budgets) - 1)];
    flow->cancel = sx_cancel_with_budget(flow->cancel, (int64_t)(patience * CLAMP(left, LEAST_BUDGET, most)));
}

static void add_orbits(SxOverview *self, const SxFlow *stage)
{
    SxFlow flow = *stage;
    give_budget(self, &flow); /* anew, since a map's come in the first stage */
    const SxDocument *document = self->document;
    const SxSweep sweep = document->sweeps[0];
    const double zoom = 1 / (sx_range_fraction(document->sweep_homes[0], sweep.range.high) -
                             sx_range_fraction(document->sweep_homes[0], sweep.range.low));
    double start[SX_MAX_VARIABLES];
    sx_document_seed(document, -1, start);
    self->orbits = sx_orbit_diagram_new(
        &(SxOrbitDiagramRequest){&flow, sweep, sx_document_upright(document), start, document->upright_range, zoom});
    if (self->orbits->is_cut_short)
        self->diagram->doubts |= SX_DOUBT_OUT_OF_BUDGET;
}

static bool wants_orbits(const SxDocument *document, const SxFlow *flow)
{
    return sx_orbit_diagram_applies(flow) && (document->layers & SX_LAYER_ORBITS) &&
           strcmp(sx_document_upright(document), SX_UPRIGHT_PERIOD) != 0;
}

/* A map's orbits are quick and come with the first stage. Those of a flow are a stage after the last. */
static void find_diagram(SxOverview *self, const SxOverview *previous, const SxFlow *flow, const SxView *view)
{
    g_autoptr(SxFamily) family = sx_family_new(flow, self->document->sweeps, 1);
    const int last = last_stage(self->document, flow);
    self->diagram = previous ? sx_diagram_copy(previous->diagram) : sx_diagram_new(self->document->sweeps[0]);
    if (self->stage == CYCLES_FROM_HOME && self->stage <= last)
        add_cycles_from_home(self, family, view);
    else if (self->stage <= last)
        sx_diagram_add_stage(self->diagram, (SxDiagramStage)self->stage, family, view, NULL);
    if (sx_cancel_is_spent(flow->cancel))
        self->diagram->doubts |= SX_DOUBT_OUT_OF_BUDGET;
    self->orbits = previous ? sx_shared_ref(previous->orbits) : NULL;
    const bool lacks_orbits = !self->orbits && wants_orbits(self->document, flow);
    if (lacks_orbits && (self->stage > last || !sx_flow_can(flow, SX_ABILITY_CONTINUOUS)))
        add_orbits(self, flow);
    self->heights = sx_heights_new(self->diagram, self->document);
    self->finished = self->stage >= last && (self->orbits || !lacks_orbits);
    self->diagram->doubts &= ~(SxDoubts)SX_DOUBT_UNFINISHED;
    self->diagram->doubts |= self->finished ? 0 : SX_DOUBT_UNFINISHED;
}

/* A short orbit first, so that the view follows a drag. */
static void find_section(SxOverview *self, const SxFlow *flow)
{
    const SxDocument *document = self->document;
    double start[SX_MAX_VARIABLES];
    sx_document_seed(document, document->selected, start);
    self->section =
        sx_poincare_section_new(flow, start, sx_document_section_variable(document), document->section_level,
                                self->stage == 0 ? FIRST_SECTION_STEPS : SECTION_STEPS);
    self->finished = self->stage > 0 || self->section->stop.reason != SX_STOP_NONE;
}

SxOverview *sx_overview_new(SxOverviewKind kind, const SxDocument *document, const SxOverview *previous, int threads,
                            SxCancel cancel)
{
    const SxAbilities needed = kind == SX_OVERVIEW_MAP ? SX_ABILITY_REGIMES : SX_ABILITY_BIFURCATIONS;
    SxOverview *self = sx_shared_new(sizeof *self, clear_overview);
    *self = (SxOverview){.kind = kind,
                         .document = sx_document_copy(document),
                         .stage = previous ? previous->stage + 1 : 0,
                         .work = previous ? previous->work : 0,
                         .finished = true};
    const int64_t work_before = sx_work_done;
    SxFlow flow;
    sx_document_flow(self->document, &flow);
    flow.threads = threads;
    flow.cancel = cancel;
    SxView view = sx_document_view(document, 600, 600);
    for (int i = 0; i < view.dimension; i++)
        view.window.of[i].low = view.window.of[i].logarithmic ? 0 : view.window.of[i].low;
    for (int i = 0; i < view.dimension; i++)
        view.window.of[i].logarithmic = false;
    view.polar = false;
    if (kind == SX_OVERVIEW_DISC) {
        find_disc(self, &flow);
    } else if (kind == SX_OVERVIEW_PERIODS) {
        find_periods(self, &flow, &view);
    } else if (kind == SX_OVERVIEW_SECTION) {
        find_section(self, &flow);
    } else if (!sx_flow_can(&flow, needed)) {
        self->why_not = g_strdup(sx_kind_why_not(flow.kind, needed));
    } else if (document->sweeps[kind == SX_OVERVIEW_MAP].parameter < 0) {
        self->why_not = g_strdup(kind == SX_OVERVIEW_MAP ? _("Regimes need two parameters.")
                                                         : _("The model has no parameter to vary."));
    } else if (kind == SX_OVERVIEW_MAP) {
        give_budget(self, &flow);
        self->map = sx_regimes_new(&flow, &view, document->sweeps, previous ? previous->map : NULL);
        self->finished = self->map->finished;
    } else {
        give_budget(self, &flow);
        find_diagram(self, previous, &flow, &view);
    }
    self->work += sx_work_done - work_before;
    if (!sx_cancel_is_requested(cancel))
        return self;
    sx_shared_unref(self);
    return NULL;
}

SxOverview *sx_overview_measure_anew(const SxOverview *overview, const SxDocument *document)
{
    SxOverview *self = sx_shared_new(sizeof *self, clear_overview);
    *self = *overview;
    self->document = sx_document_copy(document);
    self->diagram = sx_diagram_copy(overview->diagram);
    self->heights = sx_heights_new(self->diagram, document);
    SxFlow flow;
    sx_document_flow(document, &flow);
    self->orbits = NULL;
    self->work = 0;
    self->finished &= !wants_orbits(document, &flow);
    return self;
}

bool sx_same_upright(const SxDocument *a, const SxDocument *b)
{
    if (strcmp(sx_document_upright(a), sx_document_upright(b)) != 0)
        return false;
    if (sx_range_is_same(a->upright_range, b->upright_range) && !((a->layers ^ b->layers) & SX_LAYER_ORBITS))
        return true;
    /* Last, since the main thread asks at every move of a slider. */
    SxFlow flow;
    sx_document_flow(a, &flow);
    return !sx_orbit_diagram_applies(&flow);
}

SxOverview *sx_overview_of_branches(const SxDocument *document, SxCancel cancel)
{
    g_autoptr(SxDocument) bare = sx_document_copy(document);
    sx_document_switch_layers(bare, SX_LAYER_ORBITS, false);
    return sx_overview_complete(SX_OVERVIEW_DIAGRAM, bare, 1, cancel);
}

SxOverview *sx_overview_complete(SxOverviewKind kind, const SxDocument *document, int threads, SxCancel cancel)
{
    SxOverview *overview = NULL;
    do {
        const SxOverview *previous = overview;
        overview = sx_overview_new(kind, document, previous, threads, cancel);
        sx_shared_unref(previous);
    } while (overview && !overview->finished);
    return overview;
}

static bool agree_but_for(const SxDocument *a, const SxDocument *b, const SxSweep *own, const SxSweep *other, int count)
{
    bool same = a->system == b->system && !((a->layers ^ b->layers) & SX_LAYER_THOROUGH);
    for (int k = 0; k < count; k++)
        same &= own[k].parameter == other[k].parameter && sx_range_is_same(own[k].range, other[k].range);
    for (int i = 0; same && i < a->system->model->parameter_count; i++)
        same = a->parameters[i] == b->parameters[i] || i == own[0].parameter || i == own[count - 1].parameter;
    for (int i = 0; same && i < a->system->dimension; i++)
        same = sx_range_is_same(a->window.of[i], b->window.of[i]);
    return same;
}

bool sx_same_overview(SxOverviewKind kind, const SxDocument *a, const SxDocument *b)
{
    if (kind == SX_OVERVIEW_SECTION &&
        (a->selected != b->selected || sx_document_section_variable(a) != sx_document_section_variable(b) ||
         (a->section_level != b->section_level && !(isnan(a->section_level) && isnan(b->section_level)))))
        return false;
    if (kind == SX_OVERVIEW_DISC || kind == SX_OVERVIEW_SECTION) {
        SxDocument unlayered = *b;
        unlayered.layers = a->layers;
        return sx_document_same_field(a, &unlayered) && sx_document_same_seeds(a, b);
    }
    return kind < SX_OVERVIEW_DISC && agree_but_for(a, b, a->sweeps, b->sweeps, kind == SX_OVERVIEW_MAP ? 2 : 1);
}

bool sx_same_overview_but_for_ranges(SxOverviewKind kind, const SxDocument *a, const SxDocument *b)
{
    SxDocument moved = *b;
    for (int k = 0; k < 2; k++)
        moved.sweeps[k].range = a->sweeps[k].range;
    return sx_same_overview(kind, a, &moved);
}

static void clear_overviews(gpointer data)
{
    SxOverviewSet *self = data;
    for (int k = 0; k < SX_OVERVIEW_NONE; k++)
        sx_shared_unref(self->by_kind[k]);
    for (int k = 0; k < SX_MOST_MARKED; k++)
        sx_shared_unref(self->marks[k]);
}

SxOverviewSet *sx_overview_set_new(const SxOverviewSet *from)
{
    SxOverviewSet *self = sx_shared_new(sizeof *self, clear_overviews);
    for (int k = 0; from && k < SX_OVERVIEW_NONE; k++)
        self->by_kind[k] = sx_shared_ref(from->by_kind[k]);
    for (int k = 0; from && k < SX_MOST_MARKED; k++)
        self->marks[k] = sx_shared_ref(from->marks[k]);
    return self;
}

const GArray *sx_overview_set_marks(const SxOverviewSet *self, const SxDocument *document, int parameter)
{
    const SxOverview *overview = self && parameter < SX_MOST_MARKED ? self->marks[parameter] : NULL;
    const SxSweep slider = {parameter, document->system->model->parameters[parameter].range};
    return overview && overview->diagram &&
                   agree_but_for(overview->document, document, overview->document->sweeps, &slider, 1)
               ? overview->diagram->points
               : NULL;
}

SxOverviewKind sx_panel_overview(SxPanels panel)
{
    switch (panel) {
    case SX_PANEL_BIFURCATIONS: return SX_OVERVIEW_DIAGRAM;
    case SX_PANEL_MAP: return SX_OVERVIEW_MAP;
    case SX_PANEL_INFINITY: return SX_OVERVIEW_DISC;
    case SX_PANEL_PERIODS: return SX_OVERVIEW_PERIODS;
    case SX_PANEL_SECTION:
    case SX_PANEL_MAXIMA: return SX_OVERVIEW_SECTION;
    default: return SX_OVERVIEW_NONE;
    }
}
