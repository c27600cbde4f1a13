/* A map of two parameters: its curves of bifurcations, and the regimes between them. */
#pragma once

#include "analysis/regimes/transects.h"
#include "analysis/view/regions.h"

/* Nodes along each parameter, both ends included. */
enum { SX_MAP_SIDE = 257 };

typedef struct {
    SxSweep sweeps[2];
    guint8 *labels;   /* row by row, indices into the names */
    GPtrArray *names; /* plain text; a later stage keeps an earlier one's, though it may not use them */
    SxRegions *regions;
    SxBoundaries *boundaries;
    SxDoubts doubts;
    int stage; /* from 0 */
    bool finished;
    const SxTransects *transects;
} SxRegimes;

/* A rough first stage if `previous` is NULL; then one with the curves of equilibria; and then the whole. */
SxRegimes *sx_regimes_new(const SxFlow *flow, const SxView *view, const SxSweep *sweeps, const SxRegimes *previous);
void sx_regimes_free(SxRegimes *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxRegimes, sx_regimes_free)

/* At the node that is nearest to a place. */
int sx_regimes_label_at(const SxRegimes *self, SxPoint2 place);

bool sx_regimes_use_label(const SxRegimes *self, int label);
