/* What was computed for one document. All its parts belong to the same parameter values. */
#pragma once

#include "portrait/basin-layers.h"
#include "portrait/frozen-layers.h"
#include "portrait/orbit-layers.h"

/* It never changes, and is held with sx_shared_ref. */
typedef struct {
    const SxFieldLayers *field_layers;
    const SxOrbitLayers *orbit_layers;
    const SxFrozenLayers *frozen_layers; /* NULL unless something is frozen */
    const SxBasinLayers *basin_layers;   /* NULL until it is known */
    SxDoubts doubts;
    bool finished;  /* nothing finer will follow */
    guint64 serial; /* of the request that it answers */
} SxPortrait;

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxPortrait, sx_shared_unref)

/* Notes the portrait's colours and time span in the document. NULL, and a portrait of another model, change nothing. */
void sx_portrait_note_choices(const SxPortrait *self, SxDocument *document);

/* With the orbits of a document that travels only up to a time. */
SxPortrait *sx_portrait_until(const SxPortrait *self, double time);

/* The size of the plane in the units of drawing, and device pixels to one of those. */
typedef struct {
    int width, height;
    double scale;
    int draft_runs; /* the most random runs until the portrait is finished, or 0 for all */
} SxResolution;

/* Computes a portrait in stages, on one thread at a time. */
typedef struct SxPortraitBuilder SxPortraitBuilder;

/* In the units of drawing. Where orbits are slow, the first draft of the basins is no finer, whatever is asked. */
enum { SX_SLOW_DRAFT_SPACING = 16 };

/* Computes everything but the cycles and basins. `previous`, which may be NULL, lends its colours and its time span. */
SxPortraitBuilder *sx_portrait_builder_new(const SxDocument *document, SxResolution resolution, int threads,
                                           SxCancel cancel, const SxPortrait *previous);
void sx_portrait_builder_free(SxPortraitBuilder *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxPortraitBuilder, sx_portrait_builder_free)

/* Takes over a document that differs only in its orbits, or returns false. */
bool sx_portrait_builder_reseed(SxPortraitBuilder *self, const SxDocument *document, SxResolution resolution);

/* Adds the cycles, and basins with nodes at most `spacing` device pixels apart; 1 finishes the portrait. False if it
 * was cancelled. */
bool sx_portrait_builder_shade(SxPortraitBuilder *self, int spacing);

/* Whether that stage fills the picture, with basins or the dots of an attractor, and does not only add cycles. */
bool sx_portrait_builder_fills(const SxPortraitBuilder *self);

bool sx_portrait_builder_is_shaded(const SxPortraitBuilder *self);

/* Whether a draft of the basins at this spacing would add to what it has. */
bool sx_portrait_builder_is_coarser(const SxPortraitBuilder *self, int spacing);
SxPortrait *sx_portrait_builder_result(const SxPortraitBuilder *self, guint64 serial);
