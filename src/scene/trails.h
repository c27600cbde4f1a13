/* The part of a portrait that follows from the seeds. It never changes, and is held with sx_shared_ref. */
#pragma once

#include "scene/skeleton.h"

typedef struct {
    SxDocument *document;
    GPtrArray *orbits; /* an SxOrbit for each seed */
    double duration;   /* of the time series */
    GPtrArray *series; /* paths in time: the selected orbit's first, and with one variable all the others too */
    SxStop series_stop;
    SxPath *level;  /* the level formula along the first of them, or NULL */
    GArray *slopes; /* the slope field of one variable, or NULL */
} SxTrails;

/* `last_duration` is kept if it is about right, so that the time axis holds still under a slider. It may be 0. */
SxTrails *sx_trails_new(const SxDocument *document, const SxSkeleton *skeleton, const SxFlow *flow,
                        double last_duration);
