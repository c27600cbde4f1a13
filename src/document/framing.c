#include "document/framing.h"

#include "analysis/chance/ensemble.h"
#include "base/number.h"
#include "document/data.h"
#include "document/time-span.h"
#include "dynamics/path.h"
#include "dynamics/populations.h"
#include "dynamics/stepping/stepper.h"

/* With more variables than the last, equilibria take long to find, and the orbits alone are framed. */
enum { MOST_FRAMED = 6, MOST_STEPS = 4000, MOST_FOLLOWED = 8, MOST_SEARCHED = 6 };

enum { GRAPH_SAMPLES = 32 };

/* In time scales: how long an orbit is followed to see where it settles. */
#define SETTLING_TIME 1e6

/*
 * A variable drifts if its extent grows by the first factor in the second half of that time, and runs away if it grows
 * by the second. One that runs away is shown to so many regions, and is not followed beyond the last number of them.
 */
#define DRIFTING 1.25
#define RUNNING_AWAY 6
#define SHOWN_OF_RUNAWAY 0.5
#define FURTHEST 1e12

/* Without a span, noise is followed for so many time scales. It is shown to so many regions. */
enum { NOISY_TIME = 20, REACH_OF_NOISE = 2 };

/* In regions from the middle. */
#define STAND_IN_OFFSET 0.1

typedef struct {
    SxDocument *document;
    SxCancel cancel;
    bool open[SX_MAX_VARIABLES], population[SX_MAX_VARIABLES];
    SxBox held; /* all that has to be seen */
} Framing;

static void hold(SxBox *box, const double *point, int dimension)
{
    for (int i = 0; i < dimension; i++)
        box->of[i] = (SxRange){fmin(box->of[i].low, point[i]), fmax(box->of[i].high, point[i]), false};
}

static SxFlow flow_in(const Framing *self, const SxBox *box)
{
    SxFlow flow;
    sx_flow_init(&flow, self->document->system, self->document->parameters, box);
    flow.cancel = self->cancel;
    return flow;
}

static SxBox box_of_size(const Framing *self, double size)
{
    SxBox box = self->document->window;
    for (int i = 0; i < self->document->system->dimension; i++)
        box.of[i] = self->open[i] ? (SxRange){self->population[i] ? 0 : -size, size, false}
                                  : (SxRange){box.of[i].low, box.of[i].high, false};
    return box;
}

static double norm(const SxEquilibrium *equilibrium)
{
    double size = 0;
    for (int i = 0; i < equilibrium->dimension; i++)
        size = hypot(size, equilibrium->point[i]);
    return size;
}

static int compare_norms(gconstpointer a, gconstpointer b)
{
    const double first = norm(*(SxEquilibrium *const *)a), second = norm(*(SxEquilibrium *const *)b);
    return (first > second) - (first < second);
}

/* In ever larger boxes, until there are plenty. */
static void hold_equilibria(Framing *self)
{
    int count = 0;
    for (int power = 1; power <= 7 && count < MOST_FRAMED - 1; power += 2) {
        const SxBox box = box_of_size(self, pow(10, power));
        const SxFlow flow = flow_in(self, &box);
        g_autoptr(SxEquilibriumSet) found = sx_equilibrium_set_find(&flow, &box);
        if (power > 1 && (found->curves->len || (count > 1 && !found->complete)))
            return;
        g_ptr_array_sort(found->points, compare_norms);
        count = (int)found->points->len;
        for (int k = 0; k < MIN(count, MOST_FRAMED - 1); k++)
            hold(&self->held, sx_equilibrium_set_at(found, (guint)k)->point, flow.dimension);
    }
}

/* `margin` is a share of the extent. One that has none borrows the size of the others. */
static SxBox padded(const Framing *self, double margin)
{
    const int n = self->document->system->dimension;
    SxBox box = box_of_size(self, 1);
    double widest = 0;
    for (int i = 0; i < n; i++)
        widest = fmax(widest, sx_range_span(self->held.of[i]));
    for (int i = 0; i < n; i++) {
        const SxRange held = self->held.of[i];
        const double span = sx_range_span(held) > 1e-9 * widest ? sx_range_span(held) : 0;
        const double pad = span > 0     ? margin * span
                           : widest > 0 ? (0.5 + margin) * widest
                                        : 2,
                     step = sx_number_nice_above((span + 2 * pad) / 20);
        const SxRange range = {self->population[i] ? 0 : sx_number_round(step * floor((held.low - pad) / step), 12),
                               sx_number_round(step * ceil((held.high + pad) / step), 12), false};
        box.of[i] = self->open[i] && sx_range_is_usable(range) ? range : box.of[i];
    }
    return box;
}

static SxRange extent_until(const SxPath *path, int variable, double end)
{
    SxRange extent = {INFINITY, -INFINITY, false};
    for (int k = 0; k < path->count && sx_path_time(path, k) <= end; k++)
        extent = (SxRange){fmin(extent.low, sx_path_state(path, k)[variable]),
                           fmax(extent.high, sx_path_state(path, k)[variable]), false};
    return extent;
}

static bool settles(const SxPath *path, int variable)
{
    const double end = sx_path_time(path, path->count - 1);
    return sx_range_span(extent_until(path, variable, end)) <=
           DRIFTING * sx_range_span(extent_until(path, variable, end / 2));
}

/* What is to be seen of one variable: all of it if it settles, and otherwise the span of time, as far as is sensible.
 */
static SxRange extent_to_show(const SxPath *path, int variable, double span, SxRange region)
{
    const double end = sx_path_time(path, path->count - 1);
    const SxRange whole = extent_until(path, variable, end), shown = extent_until(path, variable, span),
                  near = sx_range_part(region, -SHOWN_OF_RUNAWAY, 1 + SHOWN_OF_RUNAWAY);
    if (settles(path, variable))
        return whole;
    if (span > 0 && span <= end &&
        sx_range_span(shown) <= RUNNING_AWAY * sx_range_span(extent_until(path, variable, span / 2)))
        return shown;
    const SxRange part = span > 0 ? shown : whole;
    return (SxRange){fmax(part.low, near.low), fmin(part.high, near.high), false};
}

/* `span` is the time that is shown in this direction, or 0 if that is open. */
static SxPath *follow(SxFlow flow, const double *start, int direction, double span)
{
    const double unit = fmax(flow.time_scale, flow.memory);
    const bool may_settle = sx_flow_can(&flow, SX_ABILITY_CYCLES) && direction > 0;

    const double end = may_settle ? fmax(span, SETTLING_TIME * unit) : span;
    g_autoptr(SxStepper) stepper = sx_stepper_new(&flow, 1e-5);
    SxPath *path = sx_path_new(flow.dimension);
    sx_stepper_start(stepper, start, direction);
    sx_path_add(path, 0, start);
    for (int k = sx_flow_budget(&flow, MOST_STEPS);
         k > 0 && sx_flow_outside(&flow, sx_stepper_now(stepper)->state) < FURTHEST; k--) {
        /* It lands on the middle and the end of the span. */
        const double now = sx_stepper_now(stepper)->time, stop = now < span / 2 ? span / 2 : now < span ? span : end;
        SxStopReason reason = now < end ? sx_stepper_step(stepper, stop) : SX_STOP_BUDGET;
        if (reason == SX_STOP_TIME && stop < end) /* no step of a map ends there */
            reason = sx_stepper_step(stepper, end);
        if (reason != SX_STOP_NONE && reason != SX_STOP_TIME)
            break;
        sx_path_add(path, sx_stepper_now(stepper)->time, sx_stepper_now(stepper)->state);
    }
    return path;
}

/* Returns whether the orbit moves. One that only stands in is left out unless it settles. */
static bool hold_orbit(Framing *self, SxFlow flow, const double *start, int direction, double span, bool stands_in)
{
    g_autoptr(SxPath) path = follow(flow, start, direction, span);
    for (int i = 0; i < flow.dimension && stands_in && sx_flow_can(&flow, SX_ABILITY_CYCLES); i++)
        if (flow.turns[i] == 0 && !settles(path, i))
            return false;
    bool moves = false;
    for (int i = 0; i < flow.dimension; i++) {
        const SxRange extent = extent_to_show(path, i, span, flow.region.of[i]), held = self->held.of[i];
        self->held.of[i] = (SxRange){fmin(held.low, extent.low), fmax(held.high, extent.high), false};
        moves |= sx_range_span(extent) > 0;
    }
    return moves;
}

/* Without a seed that moves, two orbits from within the frame stand in. */
static void hold_orbits(Framing *self)
{
    const SxDocument *document = self->document;
    const SxBox rough = padded(self, 0.3);
    SxFlow flow = flow_in(self, &rough);
    double seed[SX_MAX_VARIABLES];
    const double duration = sx_time_span_in_advance(document, NULL, &flow);
    bool moves = false;
    for (int k = 0; k < MIN((int)document->seeds->len, MOST_FOLLOWED); k++) {
        sx_document_seed(document, k, seed);
        flow.origin = sx_document_seed_time(document, k);
        const double past = flow.origin - document->time_from;
        if (sx_all_finite(seed, flow.dimension) && (duration == 0 || duration > past))
            moves |= hold_orbit(self, flow, seed, 1, duration > 0 ? duration - past : 0, false);
        if (sx_all_finite(seed, flow.dimension) && past > 0 && sx_flow_can(&flow, SX_ABILITY_BACKWARD_TIME))
            moves |= hold_orbit(self, flow, seed, -1, past, false);
    }
    for (int side = -1; side <= 1 && !moves; side += 2) {
        for (int i = 0; i < flow.dimension; i++)
            seed[i] = sx_range_at(rough.of[i], 0.5 + side * STAND_IN_OFFSET);
        hold_orbit(self, flow, seed, 1, duration, true);
    }
}

/* Noise can carry an orbit where the equations never would, as into another well. */
static void hold_noisy_runs(Framing *self)
{
    const SxDocument *document = self->document;
    const SxBox rough = padded(self, 0.3);
    const SxFlow flow = flow_in(self, &rough);
    const double span = sx_time_span_in_advance(document, NULL, &flow);
    double seed[SX_MAX_VARIABLES];
    sx_document_seed(document, document->selected, seed);
    if (!sx_all_finite(seed, flow.dimension))
        return;
    const SxEnsemble *runs = sx_ensemble_new(&(SxEnsembleRequest){
        &flow, {.seed = document->chance.seed}, seed, span > 0 ? span : NOISY_TIME * flow.time_scale, MOST_FOLLOWED});
    for (guint k = 0; k < runs->paths->len; k++)
        for (int i = 0; i < flow.dimension; i++) {
            const SxRange extent = extent_until(runs->paths->pdata[k], i, INFINITY),
                          near = sx_range_part(rough.of[i], -REACH_OF_NOISE, 1 + REACH_OF_NOISE);
            SxRange *held = &self->held.of[i];
            *held = (SxRange){fmin(held->low, fmax(extent.low, near.low)),
                              fmax(held->high, fmin(extent.high, near.high)), false};
            self->population[i] &= !(extent.low < 0);
        }
    sx_shared_unref(runs);
}

static void hold_observations(Framing *self)
{
    g_autoptr(SxObservations) data = sx_document_observations(self->document, NULL);
    for (int c = 0; data && c < data->columns; c++) {
        SxRange *held = data->observed[c].variable >= 0 ? &self->held.of[data->observed[c].variable] : NULL;
        if (held)
            *held = (SxRange){fmin(held->low, data->observed[c].extent.low),
                              fmax(held->high, data->observed[c].extent.high), false};
    }
}

/* A cobweb needs the top of its map's hump too, unless that is far above the orbits. */
static void hold_graph(Framing *self, const SxFlow *flow)
{
    g_autoptr(SxScalar) map = sx_flow_scalar(flow, flow->rates);
    const SxRange held = self->held.of[0], near = sx_range_part(held, -SHOWN_OF_RUNAWAY, 1 + SHOWN_OF_RUNAWAY);
    for (int k = 0; k <= GRAPH_SAMPLES; k++) {
        double next = 0;
        sx_scalar_run(map, 0, (double[]){sx_range_at(held, (double)k / GRAPH_SAMPLES)}, &next);
        if (next > near.low && next < near.high)
            hold(&self->held, &next, 1);
    }
}

/* The seeds and observations are held already. */
static SxBox choose_box(Framing *self, const SxFlow *flow)
{
    const bool has_equilibria = sx_flow_can(flow, SX_ABILITY_EQUILIBRIA);
    SxRange *held = self->held.of;
    /* A slope field in x and y gets the window of a graphing calculator, if its points are in that. */
    if (sx_model_is_graph(flow->system->model) && !has_equilibria && fmax(held->high, -held->low) < SX_DEFAULT_REACH)
        return (SxBox){{{-SX_DEFAULT_REACH, SX_DEFAULT_REACH, false}}};
    if (has_equilibria && (flow->dimension <= MOST_SEARCHED || self->document->seeds->len == 0))
        hold_equilibria(self);
    hold_orbits(self);
    if (sx_model_has_rule(flow->system->model, SX_RULE_NOISE))
        hold_noisy_runs(self);
    for (int i = 0; i < 2 && sx_is_linear_in_plane(flow); i++)
        held[i] = (SxRange){fmin(held[i].low, -held[i].high), fmax(held[i].high, -held[i].low), false};
    if (flow->dimension == 1 && !sx_flow_can(flow, SX_ABILITY_CONTINUOUS))
        hold_graph(self, flow);
    return padded(self, 0.2);
}

static void frame(SxDocument *self, bool all, const bool *kept, SxCancel cancel)
{
    const SxModel *model = self->system->model;
    const int n = model->variable_count;
    Framing framing = {self, cancel};
    bool any = false;
    for (int i = 0; i < n; i++) {
        framing.open[i] =
            (all && model->variables[i].turn == 0) ||
            (!kept[i] && !model->variables[i].framed && sx_range_is_same(self->window.of[i], self->home.of[i]));
        any |= framing.open[i];
    }
    if (!any)
        return;
    const SxBox unit = box_of_size(&framing, 1);
    const SxFlow first = flow_in(&framing, &unit);
    double seed[SX_MAX_VARIABLES];
    for (int k = 0; k < (int)self->seeds->len; k++) {
        sx_document_seed(self, k, seed);
        if (sx_all_finite(seed, n))
            hold(&framing.held, seed, n);
    }
    hold_observations(&framing);

    for (int i = 0; i < n; i++)
        framing.population[i] = framing.held.of[i].low >= 0;
    sx_populations_find(&first, framing.population);
    const SxBox box = choose_box(&framing, &first);
    sx_document_begin_group(self);
    for (int i = 0; i < self->system->columns; i++) {
        const bool logarithmic = self->window.of[i].logarithmic;
        if (!framing.open[sx_model_source(model, i)])
            continue;
        self->window.of[i] = self->home.of[i] = box.of[sx_model_source(model, i)];
        sx_document_set_logarithmic(self, i, logarithmic);
    }
    sx_document_end_group(self);
}

void sx_document_frame(SxDocument *self, bool all, SxCancel cancel)
{
    frame(self, all, (const bool[SX_MAX_VARIABLES]){false}, cancel);
}

void sx_document_frame_others(SxDocument *self, const bool *kept)
{
    frame(self, false, kept, (SxCancel){NULL, NULL});
}
