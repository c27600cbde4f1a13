/* The part of the plane where some formulas are positive, and what the flow does on its edge. */
#pragma once

#include "analysis/view/regions.h"
#include "dynamics/system.h"

typedef enum { SX_EDGE_ENTERED, SX_EDGE_FOLLOWED, SX_EDGE_LEFT, SX_EDGE_UNKNOWN, SX_EDGE_KINDS } SxEdgeKind;

enum { SX_INSIDE = 1 };

typedef struct {
    SxRegions *regions;              /* with the label SX_INSIDE */
    GPtrArray *edges[SX_EDGE_KINDS]; /* paths of states; only the last without a velocity at each point */
} SxInequalities;

/*
 * The tapes are from sx_system_compile. The edge is judged at points two pixels apart, which is no proof, and not at
 * all if it `is_moving` with time.
 */
SxInequalities sx_inequalities_find(const SxSystem *system, const double *parameters, const SxView *view,
                                    const SxTape *const *tapes, int count, bool is_moving);
void sx_inequalities_clear(SxInequalities *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SxInequalities, sx_inequalities_clear)

typedef enum { SX_RATE_NEGATIVE, SX_RATE_POSITIVE, SX_RATE_ZERO, SX_RATE_UNDEFINED } SxRateSign;

/* Labelled by SxRateSign. The tape gives a sum, and then the sum of its terms' sizes, by which it may be zero. */
SxRegions *sx_rate_signs_find(const SxTape *tape, const double *parameters, const SxView *view);
