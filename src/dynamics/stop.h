/* Why an orbit ended. */
#pragma once

#include "dynamics/system.h"

typedef enum {
    SX_STOP_NONE,
    SX_STOP_TIME,
    SX_STOP_EQUILIBRIUM,
    SX_STOP_CLOSED,
    SX_STOP_CYCLE,
    SX_STOP_OSCILLATION, /* it repeats itself, but nothing shows that its loop attracts */
    SX_STOP_LEFT_VIEW,
    SX_STOP_UNBOUNDED,
    SX_STOP_BLOW_UP,
    SX_STOP_OVERFLOW,
    SX_STOP_DOMAIN,
    SX_STOP_CHATTER,
    SX_STOP_PILE_UP, /* of events */
    SX_STOP_ROUNDING,
    SX_STOP_BUDGET,
    SX_STOP_CANCELLED,
} SxStopReason;

typedef struct {
    SxStopReason reason;
    double time;
    int variable; /* whose equation is to blame, for a blow-up, an overflow or a domain */
} SxStop;

/* A phrase such as “blew up at t = 1”. */
char *sx_stop_describe(SxStop stop, const SxSystem *system);
