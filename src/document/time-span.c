#include "document/time-span.h"

#include "analysis/orbits/duration.h"
#include "analysis/survey.h"
#include "base/number.h"
#include "document/data.h"

/* In time scales: the span without an orbit, that of orbits which never end by themselves, and of a slope field. */
enum { EMPTY_SPAN = 8, ENDLESS_SPAN = 20, SLOPE_FIELD_SPAN = 4 };

enum { ENDLESS_STEPS = 50, VIEW_PIXELS = 1000 };

/* Observations set the span, with a margin, unless they are all of one time. */
#define OBSERVED_MARGIN 1.03
#define SHORTEST_OBSERVED 1e-90

/* The last span is about right between these multiples of the new one. */
#define LEAST_KEPT 0.7
#define MOST_KEPT 1.7

double sx_time_span_in_advance(const SxDocument *document, const SxObservations *observations, const SxFlow *flow)
{
    const double past = document->system->model->start_time - document->time_from;
    if (document->duration == 0 && past > 0 && !observations)
        return 2 * past;
    if (document->duration > 0 || sx_flow_can(flow, SX_ABILITY_CYCLES))
        return document->duration;
    if (observations)
        return sx_time_span_choose(observations, flow, 0, 0);
    if (!sx_flow_can(flow, SX_ABILITY_CONTINUOUS))
        return ENDLESS_STEPS;
    return sx_number_nice_above((flow->dimension == 1 && flow->memory == 0 ? SLOPE_FIELD_SPAN : ENDLESS_SPAN) *
                                flow->time_scale);
}

bool sx_time_span_minds_seed(const SxDocument *document, int seed)
{
    return document->system->dimension == 1 || seed == document->selected || (document->layers & SX_LAYER_ALL_SERIES) ||
           document->travels;
}

/* A seed at a time of its own was put into the picture as it is, and only has to stay in it. */
double sx_time_span_needed(const SxDocument *document, int seed, const SxTracer *tracer, const SxTrace *forward)
{
    const double lead = sx_document_seed_time(document, seed) - document->time_from;
    return lead > 0 ? lead / LEAST_KEPT : sx_trace_duration(forward, tracer->flow, tracer->view);
}

double sx_time_span_choose(const SxObservations *observations, const SxFlow *flow, double needed, double last)
{
    if (observations && observations->times[observations->rows - 1] > SHORTEST_OBSERVED)
        return OBSERVED_MARGIN * observations->times[observations->rows - 1];
    const double span =
        needed > 0 ? needed : sx_number_nice_above(EMPTY_SPAN * fmax(flow->time_scale, 0.5 * flow->period));
    return last > LEAST_KEPT * span && last < MOST_KEPT * span ? last : span;
}

double sx_document_time_span(const SxDocument *self)
{
    SxFlow flow;
    sx_document_flow(self, &flow);
    g_autoptr(SxObservations) observations = sx_document_observations(self, NULL);
    const double settled = sx_time_span_in_advance(self, observations, &flow);
    if (settled > 0)
        return settled;

    const SxView view = sx_document_view(self, VIEW_PIXELS, VIEW_PIXELS);
    g_autoptr(SxSurvey) survey = sx_survey_new(&flow, &view);
    const SxTracer tracer = {.flow = &flow, .view = &view, .equilibria = sx_survey_equilibria(survey)};
    double needed = 0;
    for (int k = 0; k < (int)self->seeds->len; k++) {
        if (!sx_time_span_minds_seed(self, k))
            continue;
        double seed[SX_MAX_VARIABLES];
        sx_document_seed(self, k, seed);
        SxTrace trace = sx_trace(&tracer, SX_TRACE_ORBIT, seed, 1);
        needed = fmax(needed, sx_time_span_needed(self, k, &tracer, &trace));
        sx_trace_clear(&trace);
    }
    return sx_time_span_choose(observations, &flow, needed, self->automatic.duration);
}
