/* The part of a portrait that follows from the seeds. It never changes, and is held with sx_shared_ref. */
#pragma once

#include "analysis/chance/ensemble.h"
#include "analysis/fit/misfit.h"
#include "portrait/field-layers.h"
#include "portrait/quantities.h"
#include "portrait/series.h"

typedef struct {
    SxDocument *document;
    GPtrArray *orbits;      /* an SxOrbit for each seed */
    double duration;        /* of the time series */
    int inks[SX_MAX_SEEDS]; /* see sx_document_orbit_inks */
    /* SxSeries: the selected orbit's first. Those that are shown have the document's series, then the level formula if
     * it is on. */
    GPtrArray *series;
    bool is_under_way;                  /* every orbit ends at one time, as in a frame of an animation */
    SxQuantities *quantities;           /* NULL without a helper on an axis */
    const SxEnsemble *ensemble;         /* from the selected seed, if chance applies; otherwise NULL */
    char *why_no_ensemble;              /* though it does; may be NULL */
    GArray *slopes;                     /* the slope field of one variable, or NULL */
    const SxObservations *observations; /* may be NULL */
    double misfit;                      /* of the selected orbit, or NaN */
} SxOrbitLayers;

/* `last_duration` is kept if it is about right, so that the time axis holds still under a slider. It may be 0. With
 * `keep`, it is kept anyway. */
SxOrbitLayers *sx_orbit_layers_new(const SxDocument *document, const SxFieldLayers *field_layers, const SxFlow *flow,
                                   double last_duration, bool keep);

/* The orbits of a document that travels, up to a time. */
SxOrbitLayers *sx_orbit_layers_until(const SxOrbitLayers *whole, double time);

static inline const SxSeries *sx_orbit_layers_series(const SxOrbitLayers *self, guint index)
{
    return self->series->pdata[index];
}

static inline SxRange sx_orbit_layers_time(const SxOrbitLayers *self)
{
    const double from = self->document->time_from, end = from + self->duration;
    if (!self->document->logarithmic_time || end <= 0)
        return (SxRange){from, end, false};
    return (SxRange){from > 0 ? from : pow(10, ceil(log10(end)) - 5), end, true};
}
