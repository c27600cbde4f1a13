/* The span of a document's time series, where the user has left it to the program. */
#pragma once

#include "analysis/fit/misfit.h"
#include "analysis/orbits/orbit.h"
#include "document/document.h"

/* The span if it is settled before any orbit is followed, and otherwise 0. `observations` may be NULL. */
double sx_time_span_in_advance(const SxDocument *document, const SxObservations *observations, const SxFlow *flow);

/* Whether a seed's orbit is in the time series, and so has a say in its span. */
bool sx_time_span_minds_seed(const SxDocument *document, int seed);

/* What one orbit needs. */
double sx_time_span_needed(const SxDocument *document, int seed, const SxTracer *tracer, const SxTrace *forward);

/*
 * `needed` is the longest sx_time_span_needed of those orbits, or 0. `last`, which may be 0, is kept if it is about
 * right, so that the time axis holds still under a slider.
 */
double sx_time_span_choose(const SxObservations *observations, const SxFlow *flow, double needed, double last);

/* All of that, for a caller that has no portrait. */
double sx_document_time_span(const SxDocument *self);
