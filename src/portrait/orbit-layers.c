#include "portrait/orbit-layers.h"

#include "base/parallel.h"
#include "document/data.h"
#include "document/time-span.h"

#include <stdatomic.h>

/* Of the span: an orbit whose seed lies beyond its end goes so far. */
#define LEAST_FUTURE 1e-6

static void clear_layers(gpointer data)
{
    SxOrbitLayers *self = data;
    sx_document_free(self->document);
    g_ptr_array_unref(self->orbits);
    g_ptr_array_unref(self->series);
    g_ptr_array_unref(self->quantities);
    sx_shared_unref(self->observations);
    sx_shared_unref(self->ensemble);
    g_free(self->why_no_ensemble);
    g_clear_pointer(&self->slopes, g_array_unref);
}

static double choose_duration(const SxOrbitLayers *self, const SxTracer *tracer, double last)
{
    double needed = 0;
    for (guint k = 0; k < self->orbits->len; k++) {
        const SxOrbit *orbit = self->orbits->pdata[k];
        if (sx_time_span_minds_seed(self->document, (int)k))
            needed = fmax(needed, sx_time_span_needed(self->document, (int)k, tracer, &orbit->forward));
    }
    return sx_time_span_choose(self->observations, tracer->flow, needed, last);
}

/* It counts from the seed's own time, to the ends of the span. It borrows `flow`. */
static SxTracer tracer_of_seed(const SxTracer *common, const SxDocument *document, int seed, SxFlow *flow)
{
    SxTracer tracer = *common;
    *flow = *common->flow;
    flow->origin = sx_document_seed_time(document, seed);
    tracer.flow = flow;
    tracer.past = flow->origin - document->time_from;
    if (common->duration > 0)
        tracer.duration = fmax(common->duration - tracer.past, LEAST_FUTURE * common->duration);
    return tracer;
}

/* Returns why it stopped. */
static SxStop add_half(SxPath *series, const SxTracer *tracer, const double *start, int direction)
{
    SxTrace trace = sx_trace(tracer, SX_TRACE_SERIES, start, direction);
    const int count = trace.path->count;
    for (int k = 0; k < count - (direction < 0); k++) {
        const int row = direction < 0 ? count - 1 - k : k;
        sx_path_add(series, tracer->flow->origin + direction * sx_path_time(trace.path, row),
                    sx_path_state(trace.path, row));
    }
    sx_trace_clear(&trace);
    return trace.stop;
}

static void add_series(SxOrbitLayers *self, const SxTracer *common, int seed)
{
    double start[SX_MAX_VARIABLES];
    sx_document_seed(self->document, seed, start);
    SxFlow flow;
    const SxTracer tracer = tracer_of_seed(common, self->document, seed, &flow);
    SxTracer backwards = tracer;
    backwards.duration = tracer.past;
    SxPath *series = sx_path_new(flow.columns);
    SxStop past = {SX_STOP_TIME};
    if (tracer.past > 0 && sx_flow_can(&flow, SX_ABILITY_BACKWARD_TIME))
        past = add_half(series, &backwards, start, -1);
    const SxStop future = add_half(series, &tracer, start, 1);
    if (self->series->len == 0) {
        self->series_start = past;
        self->series_stop = future;
    }
    g_ptr_array_add(self->series, series);
}

static void add_ensemble(SxOrbitLayers *self, const SxTracer *common)
{
    const SxDocument *document = self->document;
    double start[SX_MAX_VARIABLES];
    sx_document_seed(document, document->selected, start);
    SxFlow flow;
    const SxTracer tracer = tracer_of_seed(common, document, document->selected, &flow);
    g_autoptr(GError) error = NULL;
    if (sx_chance_check(document->chance, flow.system->model, start, &error))
        self->ensemble =
            sx_ensemble_new(&(SxEnsembleRequest){&flow, document->chance, start, tracer.duration, document->runs});
    else
        self->why_no_ensemble = g_strdup(error->message);
}

/* An angle is kept within its turn. A row of NaN parts its line where it goes from one end to the other. */
static void add_wrapped(SxPath *values, const SxVariable *angle, double time, double value, double last)
{
    const double turns = floor((value - angle->range.low) / angle->turn),
                 before = floor((last - angle->range.low) / angle->turn);
    if (fabs(turns - before) == 1) {
        const double edge = angle->range.low + angle->turn * fmax(turns, before),
                     then = sx_path_time(values, values->count - 1);
        const double crossing = then + (time - then) * (edge - last) / (value - last);
        sx_path_add(values, crossing, &(double){edge - angle->turn * before});
        sx_path_add(values, crossing, &(double){NAN});
        sx_path_add(values, crossing, &(double){edge - angle->turn * turns});
    }
    sx_path_add(values, time, &(double){value - angle->turn * turns});
}

static void add_quantity(SxOrbitLayers *self, const char *formula, const SxFlow *flow)
{
    const SxPath *path = self->series->pdata[0];
    const SxModel *model = flow->system->model;
    const int variable = sx_model_find(model, SX_SYMBOL_VARIABLE, formula, NULL);
    g_autoptr(SxTape) tape = sx_system_compile_along(flow->system, formula);
    g_autoptr(SxScalar) evaluator = sx_scalar_new(tape, flow->parameters);
    SxPath *values = sx_path_new(1);
    double value = NAN;
    for (int k = 0; k < path->count; k++) {
        const double last = sx_flow_can(flow, SX_ABILITY_CONTINUOUS) ? value : (double)NAN;
        sx_scalar_run(evaluator, sx_path_time(path, k), sx_path_state(path, k), &value);
        if (variable >= 0 && flow->turns[variable] > 0)
            add_wrapped(values, &model->variables[variable], sx_path_time(path, k), value, last);
        else
            sx_path_add(values, sx_path_time(path, k), &value);
    }
    g_ptr_array_add(self->quantities, values);
}

typedef struct {
    SxOrbitLayers *orbit_layers;
    const SxTracer *tracer;
    atomic_int taken;
} Orbits;

static void trace_orbits(void *data)
{
    Orbits *self = data;
    const SxDocument *document = self->orbit_layers->document;
    for (int k; (k = atomic_fetch_add(&self->taken, 1)) < (int)document->seeds->len;) {
        double seed[SX_MAX_VARIABLES];
        sx_document_seed(document, k, seed);
        SxFlow flow;
        const SxTracer tracer = tracer_of_seed(self->tracer, document, k, &flow);
        self->orbit_layers->orbits->pdata[k] = sx_orbit_new(&tracer, seed, k == document->selected);
    }
}

SxOrbitLayers *sx_orbit_layers_new(const SxDocument *document, const SxFieldLayers *field_layers, const SxFlow *flow,
                                   double last_duration, bool keep)
{
    SxOrbitLayers *self = sx_shared_new(sizeof *self, clear_layers);
    self->document = sx_document_copy(document);
    self->orbits = g_ptr_array_new_with_free_func((GDestroyNotify)sx_orbit_free);
    self->series = sx_path_list_new();
    self->quantities = sx_path_list_new();
    SxTracer tracer = {flow, &field_layers->view, field_layers->equilibria, document->duration,
                       document->logarithmic_time};
    self->observations = sx_document_observations(document, NULL);
    self->misfit = NAN;
    if (self->observations && document->seeds->len && !keep &&
        sx_document_seed_time(document, document->selected) == flow->origin) {
        double start[SX_MAX_VARIABLES];
        sx_document_seed(document, document->selected, start);
        self->misfit = sx_misfit(self->observations, flow, start, document->logarithmic_misfit);
    }
    tracer.duration = sx_time_span_in_advance(document, self->observations, flow);
    g_ptr_array_set_size(self->orbits, (int)document->seeds->len);
    sx_parallel(MIN(flow->threads, (int)document->seeds->len / 2), trace_orbits, &(Orbits){self, &tracer});
    if (keep)
        tracer.duration = last_duration;
    else if (tracer.duration == 0)
        tracer.duration = choose_duration(self, &tracer, last_duration);
    self->duration = tracer.duration;
    if (document->seeds->len)
        add_series(self, &tracer, document->selected);
    for (int k = 0; k < (int)document->seeds->len; k++)
        if (k != document->selected && sx_time_span_minds_seed(document, k))
            add_series(self, &tracer, k);
    for (char **name = document->series; self->series->len && *name; name++)
        add_quantity(self, *name, flow);
    if (field_layers->level && self->series->len)
        add_quantity(self, document->level, flow);
    if (document->seeds->len && !keep && sx_chance_applies(document->chance, flow->system->model))
        add_ensemble(self, &tracer);
    if (flow->dimension == 1 && sx_flow_can(flow, SX_ABILITY_POINT_STATE | SX_ABILITY_CONTINUOUS) &&
        (document->layers & SX_LAYER_FIELD))
        self->slopes = sx_field_slopes(flow, sx_orbit_layers_time(self), document->window.of[0]);
    return self;
}
