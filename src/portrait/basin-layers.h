/* The slow part of a portrait: cycles and basins. It never changes, and is held with sx_shared_ref. */
#pragma once

#include "analysis/basins/convergence.h"
#include "analysis/survey.h"
#include "document/document.h"

typedef struct {
    SxShape shape;
    double point[SX_MAX_VARIABLES], middle[SX_MAX_VARIABLES], period;
    bool listed; /* false for one that is outside the window and draws nothing from it */
    int colour;
} SxBasinKey;

typedef struct {
    GPtrArray *cycles; /* the SxCycle that reach into the window */
    GArray *clouds;    /* the SxAttractor of a period map that are no cycles, with points to draw as their paths */
    const char *why_no_basins; /* translated; NULL unless they are wanted and nothing attracts */
    SxRegions *regions;        /* NULL without basins */
    int key_count;
    SxBasinKey *keys; /* by label */
    double shares[SX_LABEL_MASK + 1];
    bool is_cut_short; /* by the budget */
    SxConvergence convergence;
} SxBasinLayers;

/* `basins` is NULL unless they are wanted. Attractors take the colours of those nearest to them in `previous`, or if
 * that is NULL, those that the document has noted. */
SxBasinLayers *sx_basin_layers_new(SxSurvey *survey, const SxBasins *basins, SxConvergence convergence,
                                   const SxBasinLayers *previous, const SxAutomaticChoices *automatic, bool is_fine);
