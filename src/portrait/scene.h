/* A document with whatever has been computed for it: all that a picture is drawn from. Held with sx_shared_ref. */
#pragma once

#include "portrait/overview.h"
#include "portrait/portrait.h"

typedef struct {
    SxDocument *document; /* its window may have moved on since the portrait was computed */
    const SxPortrait *portrait;
    const SxOverviewSet *overviews; /* may be NULL */
    GPtrArray *compared; /* a scene for each that a figure compares, or NULL; the portrait is then the first one's */
} SxScene;

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxScene, sx_shared_unref)

SxScene *sx_scene_new(const SxDocument *document, const SxPortrait *portrait, const SxOverviewSet *overviews);

typedef struct {
    SxPanels panels;
    SxResolution resolution; /* of the plane */
    int basin_spacing;       /* see sx_portrait_builder_shade */
    gint64 patience;         /* microseconds after which cycles and basins are left out, or 0 for no limit */
    int threads;
    SxCancel cancel;
    const SxScene *previous; /* lends its colours and its time span in place of the document's own; may be NULL */
} SxSceneRequest;

/* Computes all that the panels show, at once: for a figure, a frame or a thumbnail. */
SxScene *sx_scene_compute(const SxDocument *document, const SxSceneRequest *request);

/* The same for each of some documents, with one span of time. */
SxScene *sx_scene_compare(const SxDocument *document, const GPtrArray *compared, const SxSceneRequest *request);

/* See sx_portrait_until. */
SxScene *sx_scene_until(const SxScene *self, double time);

static inline guint sx_scene_count(const SxScene *self)
{
    return self->compared ? self->compared->len : 1;
}

/* Itself, or one of those that it compares. */
static inline const SxScene *sx_scene_part(const SxScene *self, guint index)
{
    return self->compared ? self->compared->pdata[index] : self;
}

/* A copy without the layers that these panels never show, which spares computing them. */
SxDocument *sx_document_for_panels(const SxDocument *document, SxPanels panels);
