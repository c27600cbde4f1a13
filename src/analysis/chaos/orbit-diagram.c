#include "analysis/chaos/orbit-diagram.h"

#include "analysis/chaos/peaks.h"
#include "base/parallel.h"
#include "base/shared.h"
#include "expression/derivative.h"
#include "expression/lanes.h"
#include "language/references.h"
#include "numerics/vector.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* An orbit settles for so many steps or peaks, and then gives so many. A slower transient blurs the picture. */
enum { MAP_COLUMNS = 24 * SX_LANES, MAP_SETTLING = 1000, MAP_KEPT = 400, MAP_STARTS = 2 };
enum { FLOW_COLUMNS = 480, FLOW_SETTLING = 100, FLOW_KEPT = 150, FLOW_STARTS = 3, FLOW_STEPS = 30000 };

enum { COST_OF_DELAY = 4 };
/* Zooming lengthens an orbit at most so many times. */
enum { MOST_PATIENCE_OF_MAP = 50, MOST_PATIENCE_OF_FLOW = 4 };

#define TOLERANCE 1e-6

/* Peaks repeat if they agree to this share of the orbit's swing, and are only rounding below the second, in regions. */
#define REPEATS 1e-4
#define AT_REST 1e-4
enum { LONGEST_REPEAT = 16 };

/* Regions: an orbit this far out has escaped. */
#define ESCAPED 1e6

/* A map's deviation is brought back to size after so many steps, before it can leave the range of numbers. */
enum { STEPS_IN_STRETCH = 8 };

typedef struct {
    const SxOrbitDiagramRequest *request;
    SxOrbitDiagram *diagram;
    SxTape *tape;
    double patience; /* for settling */

} Job;

bool sx_orbit_diagram_applies(const SxFlow *flow)
{
    if (flow->period > 0)
        return !sx_flow_can(flow, SX_ABILITY_BACKWARD_TIME) || flow->dimension > 1 || flow->has_angles;
    return flow->system->columns > 2 || flow->system->columns > flow->dimension ||
           (flow->dimension == 2 && sx_flow_has_events(flow));
}

static void keep(const Job *self, int column, double height)
{
    SxOrbitDiagram *diagram = self->diagram;
    const double fraction = (height - diagram->unit.low) / sx_range_span(diagram->unit);
    if (sx_range_is_usable(self->request->focus) ? fabs(fraction - 0.5) <= 0.5 : fabs(fraction) < (double)FLT_MAX)
        diagram->heights[column * diagram->room + diagram->counts[column]++] = (float)fraction;
}

static void choose_start(const Job *self, int which, double *state)
{
    const SxFlow *flow = self->request->flow;
    if (which == 0)
        sx_copy(state, self->request->start, flow->dimension);
    else
        sx_box_sample(&flow->region, flow->dimension, which, state);
}

/* It takes the state, a deviation and the parameter, and gives the next state, the next deviation and the quantity. */
static SxTape *compile_map(const SxOrbitDiagramRequest *request)
{
    const SxModel *model = request->flow->system->model;
    const int n = model->variable_count;
    g_autoptr(SxGraph) graph = sx_graph_copy(model->graph);
    SxNode outputs[2 * SX_MAX_VARIABLES + 1] = {0}, slopes[SX_MAX_VARIABLES] = {0};
    for (int i = 0; i < n; i++)
        outputs[i] = model->variables[i].rate;
    for (int j = 0; j < n; j++) {
        sx_derive(graph, outputs, n, sx_graph_leaf(graph, SX_OP_VARIABLE, j), slopes);
        for (int i = 0; i < n; i++) {
            const SxNode part =
                sx_graph_binary(graph, SX_OP_MUL, slopes[i], sx_graph_leaf(graph, SX_OP_VARIABLE, n + j));
            outputs[n + i] = j > 0 ? sx_graph_binary(graph, SX_OP_ADD, outputs[n + i], part) : part;
        }
    }
    outputs[2 * n] = sx_model_read_formula(model, request->quantity, (SxPlace){1, 1}, graph, NULL);
    const SxNode parameter = sx_graph_leaf(graph, SX_OP_PARAMETER, request->sweep.parameter),
                 own = sx_graph_leaf(graph, SX_OP_VARIABLE, 2 * n);
    sx_graph_substitute(graph, outputs, 2 * n + 1, &parameter, &own, 1);
    return sx_tape_compile(graph, 2 * n + 1, outputs, 2 * n + 1);
}

/* `heights` gets the quantity before the step. */
static void step_lanes(const SxFlow *flow, SxLanes *lanes, SxBlock *spare, SxBlock *heights)
{
    const int n = flow->dimension;
    sx_lanes_run(lanes);
    sx_copy(heights->at, sx_lanes_output(lanes, 2 * n), SX_LANES);
    for (int i = 0; i < 2 * n; i++)
        memcpy(spare[i].at, sx_lanes_output(lanes, i), sizeof spare->at);
    memcpy(lanes->registers, spare, 2 * (size_t)n * sizeof *spare);
    for (int i = 0; i < n && flow->has_angles; i++) {
        const double turn = flow->turns[i], low = flow->system->model->variables[i].range.low;
        for (int lane = 0; lane < SX_LANES && turn > 0; lane++)
            lanes->registers[i].at[lane] -= turn * floor((lanes->registers[i].at[lane] - low) / turn);
    }
}

/* Adds the logarithms of the deviations' growth. Marks the lanes that have escaped. */
static void rescale(const SxFlow *flow, SxLanes *lanes, SxBlock *growth, bool *is_lost)
{
    const int n = flow->dimension;
    for (int lane = 0; lane < SX_LANES; lane++) {
        double size = 0;
        for (int i = 0; i < n; i++) {
            size += fabs(lanes->registers[n + i].at[lane]) / flow->scale[i];
            is_lost[lane] |= !(fabs(lanes->registers[i].at[lane] - flow->region.of[i].low) < ESCAPED * flow->scale[i]);
        }
        const bool is_usable = size > DBL_MIN && isfinite(size);
        if (growth)
            growth->at[lane] += log(MAX(size, DBL_MIN));
        for (int i = 0; i < n; i++) {
            double *deviation = &lanes->registers[n + i].at[lane], *state = &lanes->registers[i].at[lane];
            *deviation = is_usable ? *deviation / size : flow->scale[i] / n;
            *state = fabs(*state) < DBL_MIN / DBL_EPSILON ? 0 : *state; /* subnormal numbers are slow */
        }
    }
}

static void follow_lanes(const Job *self, SxLanes *lanes, SxBlock *spare, int first, int which)
{
    const SxFlow *flow = self->request->flow;
    SxOrbitDiagram *diagram = self->diagram;
    double start[SX_MAX_VARIABLES];
    choose_start(self, which, start);
    for (int i = 0; i < flow->dimension; i++) {
        sx_fill(lanes->registers[i].at, start[i], SX_LANES);
        sx_fill(lanes->registers[flow->dimension + i].at, flow->scale[i], SX_LANES);
    }
    int earlier[SX_LANES];
    memcpy(earlier, diagram->counts + first, sizeof earlier);
    const int settling = (int)(self->patience * MAP_SETTLING / STEPS_IN_STRETCH) * STEPS_IN_STRETCH;
    const int most = settling + MAP_KEPT * (sx_range_is_usable(self->request->focus) ? MOST_PATIENCE_OF_MAP : 1);
    SxBlock heights, growth = {{0}};
    bool is_lost[SX_LANES] = {false}, wants_more = true;
    int steps = 0;
    while (steps < most && (wants_more || steps % STEPS_IN_STRETCH)) {
        step_lanes(flow, lanes, spare, &heights);
        wants_more = ++steps <= settling;
        for (int lane = 0; lane < SX_LANES && steps > settling; lane++)
            if (!is_lost[lane] && diagram->counts[first + lane] < (which + 1) * MAP_KEPT) {
                keep(self, first + lane, heights.at[lane]);
                wants_more = true;
            }
        if (steps % STEPS_IN_STRETCH == 0)
            rescale(flow, lanes, 2 * steps > settling ? &growth : NULL, is_lost);
    }
    const int measured = steps - settling / 2 / STEPS_IN_STRETCH * STEPS_IN_STRETCH;
    for (int lane = 0; lane < SX_LANES; lane++) {
        if (is_lost[lane])
            diagram->counts[first + lane] = earlier[lane];
        else if (isnan(diagram->exponents[first + lane]))
            diagram->exponents[first + lane] = growth.at[lane] / measured;
    }
}

static void fill_map_columns(void *data, int block, SxCancel cancel)
{
    const Job *self = data;
    const SxFlow *flow = self->request->flow;
    g_autoptr(SxLanes) lanes = sx_lanes_new(self->tape, flow->parameters, sx_simd_best());
    SxBlock *spare = g_aligned_alloc0(2 * (size_t)flow->dimension, sizeof(SxBlock), _Alignof(SxBlock));
    for (int lane = 0; lane < SX_LANES; lane++)
        lanes->registers[2 * flow->dimension].at[lane] =
            sx_range_at(self->request->sweep.range, (block * SX_LANES + lane + 0.5) / MAP_COLUMNS);
    for (int which = 0; which < MAP_STARTS && !sx_cancel_is_requested(cancel); which++)
        follow_lanes(self, lanes, spare, block * SX_LANES, which);
    g_aligned_free(spare);
}

/* What one orbit of a flow has given. */
typedef struct {
    const SxFlow *flow;
    SxStepper *stepper;
    SxScalar *quantity;
    GArray *heights;
    int budget;
    double min[SX_MAX_VARIABLES], max[SX_MAX_VARIABLES]; /* since the last height */
} Run;

static SxStopReason add_height(Run *self)
{
    const SxFlow *flow = self->flow;
    double row[SX_MAX_VARIABLES + 1];
    SxStopReason reason = SX_STOP_NONE;
    if (flow->period > 0) {
        reason = sx_stepper_run(self->stepper, (self->heights->len + 1) * flow->period, &self->budget);
        SxSample end = *sx_stepper_now(self->stepper);
        sx_flow_wrap(flow, end.state);
        sx_scalar_run(self->quantity, end.time, end.state, row);
        reason = reason == SX_STOP_TIME ? SX_STOP_NONE : reason;
    } else {
        sx_fill(self->min, INFINITY, flow->dimension);
        sx_fill(self->max, -INFINITY, flow->dimension);
        do {
            reason =
                self->budget-- > 0 ? sx_stepper_step(self->stepper, SX_FOREVER * flow->time_scale) : SX_STOP_BUDGET;
            for (int i = 0; i < flow->dimension; i++) {
                self->min[i] = MIN(self->min[i], sx_stepper_now(self->stepper)->state[i]);
                self->max[i] = MAX(self->max[i], sx_stepper_now(self->stepper)->state[i]);
            }
        } while (reason == SX_STOP_NONE && !sx_peaks_find(self->quantity, self->stepper, row));
        if (reason == SX_STOP_TIME || (reason == SX_STOP_NONE && sx_flow_extent(flow, self->min, self->max) < AT_REST))
            return SX_STOP_EQUILIBRIUM;
    }
    if (reason == SX_STOP_NONE)
        g_array_append_vals(self->heights, row, 1);
    return sx_flow_outside(flow, sx_stepper_now(self->stepper)->state) > ESCAPED ? SX_STOP_UNBOUNDED : reason;
}

/* After how many heights the last few repeat, or 0. */
static int find_repeat(const GArray *list, double reach)
{
    const double *last = &g_array_index(list, double, list->len - 1);
    for (int period = 1; period <= LONGEST_REPEAT && 2 * LONGEST_REPEAT <= (int)list->len; period++) {
        int back = 0;
        while (back < LONGEST_REPEAT && fabs(last[-back] - last[-back - period]) < reach)
            back++;
        if (back == LONGEST_REPEAT)
            return period;
    }
    return 0;
}

/* Heights that only fall, or only rise, are still on their way to an equilibrium or a cycle. */
static bool is_drifting(const GArray *list, guint first)
{
    const double *heights = &g_array_index(list, double, 0);
    for (guint k = first + 2; k < list->len; k++)
        if ((heights[k] - heights[k - 1]) * (heights[k - 1] - heights[k - 2]) < 0)
            return false;
    return true;
}

/* Returns false if the orbit was lost, so that another start is worth trying. */
static bool follow_flow(const Job *self, const SxFlow *flow, int column, int which)
{
    g_autoptr(SxStepper) stepper = sx_stepper_new(flow, TOLERANCE);
    g_autoptr(SxScalar) quantity = sx_flow_scalar(flow, self->tape);
    g_autoptr(GArray) heights = g_array_new(FALSE, FALSE, sizeof(double));
    const bool has_focus = sx_range_is_usable(self->request->focus);
    const guint settling = (guint)(self->patience * FLOW_SETTLING),
                most = settling + FLOW_KEPT * (has_focus ? MOST_PATIENCE_OF_FLOW : 1U);
    Run run = {flow, stepper, quantity, heights,
               sx_flow_budget(flow, FLOW_STEPS / (flow->memory > 0 ? COST_OF_DELAY : 1) * (int)most /
                                        (FLOW_SETTLING + FLOW_KEPT))};
    double start[SX_MAX_VARIABLES];
    choose_start(self, which, start);
    sx_stepper_start(stepper, start, 1);
    SxStopReason reason = SX_STOP_NONE;
    SxRange swing = {INFINITY, -INFINITY, false};
    int period = 0;
    while (heights->len < most && period == 0 && (reason = add_height(&run)) == SX_STOP_NONE) {
        const double height = g_array_index(heights, double, heights->len - 1);
        swing = (SxRange){fmin(swing.low, height), fmax(swing.high, height), false};
        period = find_repeat(heights, REPEATS * fmin(sx_range_span(swing),
                                                     has_focus ? sx_range_span(self->request->focus) : fabs(height)));
    }
    if (reason != SX_STOP_NONE && reason != SX_STOP_BUDGET)
        return reason == SX_STOP_EQUILIBRIUM;
    const guint first = period ? heights->len - (guint)period : MIN(settling, heights->len / 2);
    for (guint k = period || !is_drifting(heights, first) ? first : heights->len;
         k < heights->len && self->diagram->counts[column] < self->diagram->room; k++)
        keep(self, column, g_array_index(heights, double, k));
    return true;
}

static void fill_flow_column(void *data, int column, SxCancel cancel)
{
    const Job *self = data;
    const SxFlow *flow = self->request->flow;
    g_auto(SxVariant) variant = {0};
    sx_variant_init(&variant, flow);
    variant.flow.cancel = cancel;
    if (!sx_variant_set(&variant, self->request->sweep, (column + 0.5) / FLOW_COLUMNS) ||
        (variant.flow.period > 0) != (flow->period > 0))
        return;
    for (int which = 0; which < FLOW_STARTS; which++)
        if (follow_flow(self, &variant.flow, column, which))
            break;
}

static void clear_diagram(gpointer data)
{
    SxOrbitDiagram *self = data;
    g_free(self->counts);
    g_free(self->heights);
    g_free(self->exponents);
}

SxOrbitDiagram *sx_orbit_diagram_new(const SxOrbitDiagramRequest *request)
{
    const SxFlow *flow = request->flow;
    const bool is_map = !sx_flow_can(flow, SX_ABILITY_CONTINUOUS);
    SxOrbitDiagram *self = sx_shared_new(sizeof *self, clear_diagram);
    self->columns = is_map ? MAP_COLUMNS : FLOW_COLUMNS;
    self->room = is_map ? MAP_STARTS * MAP_KEPT : FLOW_KEPT;
    self->counts = g_new0(int, (size_t)self->columns);
    self->heights = g_new(float, (size_t)(self->columns * self->room));
    self->unit = sx_range_is_usable(request->focus) ? request->focus : (SxRange){0, 1, false};
    if (is_map) {
        self->exponents = g_new(double, MAP_COLUMNS);
        sx_fill(self->exponents, NAN, MAP_COLUMNS);
    }
    g_autoptr(SxTape) tape = is_map ? compile_map(request) : sx_peaks_compile(flow->system, request->quantity);
    Job job = {request, self, tape,
               CLAMP(sqrt(request->zoom), 1, is_map ? MOST_PATIENCE_OF_MAP : MOST_PATIENCE_OF_FLOW)};
    if (tape)
        self->is_cut_short =
            !sx_parallel_items(flow->threads, flow->cancel, is_map ? MAP_COLUMNS / SX_LANES : FLOW_COLUMNS,
                               is_map ? fill_map_columns : fill_flow_column, &job);
    return self;
}
