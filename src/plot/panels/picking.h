/* What lies under the pointer in the diagram or among the regimes. */
#pragma once

#include "plot/drawing/axes.h"
#include "portrait/overview.h"

typedef struct {
    char *title;      /* plain text; NULL if there is nothing */
    bool is_on_curve; /* or on a point; otherwise the title is that of a regime, and the rest is not set */
    SxPoint2 at;      /* in the drawing */
    double values[2]; /* of the sweeps */
    bool has_state;
    double state[SX_MAX_VARIABLES]; /* of an equilibrium */
    const SxCycle *cycle;           /* may be NULL; it belongs to the overview */
} SxPick;

/* The frame is the one that the overview was drawn in. Points come before curves. */
SxPick sx_pick(const SxFrame *frame, const SxOverview *overview, SxPoint2 pointer);

void sx_pick_clear(SxPick *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SxPick, sx_pick_clear)
