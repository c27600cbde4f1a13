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
    g_clear_pointer(&self->quantities, sx_quantities_free);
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

/* Of the document's series, and then of the level formula if it is on. */
static void add_series(SxOrbitLayers *self, const SxTracer *common, int seed, bool has_level)
{
    const SxDocument *document = self->document;
    double start[SX_MAX_VARIABLES];
    sx_document_seed(document, seed, start);
    SxFlow flow;
    const SxTracer tracer = tracer_of_seed(common, document, seed, &flow);
    SxSeries *series = sx_series_new(&tracer, seed, start);
    const bool is_shown = seed == document->selected || (document->layers & SX_LAYER_ALL_SERIES),
               has_means = is_shown && (document->layers & SX_LAYER_MEANS);
    if (has_means)
        sx_series_find_loop(series, &tracer, &((const SxOrbit *)self->orbits->pdata[seed])->forward);
    for (char **name = document->series; is_shown && *name; name++)
        sx_series_add_formula(series, *name, &flow, has_means);
    if (is_shown && has_level)
        sx_series_add_formula(series, document->level, &flow, false);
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
        self->orbit_layers->orbits->pdata[k] =
            sx_orbit_new(&tracer, seed, k == document->selected || (document->layers & SX_LAYER_MEANS));
    }
}

static SxOrbitLayers *new_empty(const SxDocument *document)
{
    SxOrbitLayers *self = sx_shared_new(sizeof *self, clear_layers);
    self->document = sx_document_copy(document);
    self->orbits = g_ptr_array_new_with_free_func((GDestroyNotify)sx_orbit_free);
    self->series = g_ptr_array_new_with_free_func((GDestroyNotify)sx_series_free);
    sx_document_orbit_inks(document, self->inks);
    return self;
}

SxOrbitLayers *sx_orbit_layers_new(const SxDocument *document, const SxFieldLayers *field_layers, const SxFlow *flow,
                                   double last_duration, bool keep)
{
    SxOrbitLayers *self = new_empty(document);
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
    sx_parallel(MIN(flow->threads, ((int)document->seeds->len + 1) / 2), trace_orbits, &(Orbits){self, &tracer});
    if (keep)
        tracer.duration = last_duration;
    else if (tracer.duration == 0)
        tracer.duration = choose_duration(self, &tracer, last_duration);
    self->duration = tracer.duration;
    if (document->seeds->len)
        add_series(self, &tracer, document->selected, field_layers->level);
    for (int k = 0; k < (int)document->seeds->len; k++)
        if (k != document->selected && sx_time_span_minds_seed(document, k))
            add_series(self, &tracer, k, field_layers->level);
    if (document->quantities)
        self->quantities = sx_quantities_new(self->document, self->orbits, field_layers->equilibria);
    if (document->seeds->len && !keep && sx_chance_applies(document->chance, flow->system->model))
        add_ensemble(self, &tracer);
    if (flow->dimension == 1 && sx_flow_can(flow, SX_ABILITY_POINT_STATE | SX_ABILITY_CONTINUOUS) &&
        (document->layers & SX_LAYER_FIELD))
        self->slopes = sx_field_slopes(flow, sx_orbit_layers_time(self), document->window.of[0]);
    return self;
}

static SxOrbit *orbit_of_series(const SxSeries *series, double origin)
{
    SxOrbit *orbit = g_new0(SxOrbit, 1);
    orbit->forward.path = sx_path_new(series->path->dimension);
    orbit->backward.path = sx_path_new(series->path->dimension);
    for (int k = 0; k < series->path->count; k++)
        if (sx_path_time(series->path, k) >= origin || k + 1 == series->path->count)
            sx_path_add(orbit->forward.path, sx_path_time(series->path, k) - origin, sx_path_state(series->path, k));
    return orbit;
}

SxOrbitLayers *sx_orbit_layers_until(const SxOrbitLayers *whole, double time)
{
    SxOrbitLayers *self = new_empty(whole->document);
    self->duration = whole->duration;
    self->is_under_way = true;
    self->observations = sx_shared_ref(whole->observations);
    self->ensemble = sx_shared_ref(whole->ensemble);
    self->slopes = whole->slopes ? g_array_copy(whole->slopes) : NULL;
    self->quantities = whole->quantities ? sx_quantities_copy(whole->quantities, self->document) : NULL;
    g_ptr_array_set_size(self->orbits, (int)whole->orbits->len);
    for (guint k = 0; k < whole->series->len; k++) {
        SxSeries *series = sx_series_until(whole->series->pdata[k], time);
        g_ptr_array_add(self->series, series);
        self->orbits->pdata[series->seed] =
            orbit_of_series(series, sx_document_seed_time(self->document, series->seed));
    }
    return self;
}
