/* Notices when an orbit comes back to where it has been. */
#pragma once

#include "dynamics/stepping/stepper.h"

/* A loop that passes its start more often before it closes is not recognised. */
enum { SX_MOST_RETURNS_IN_PERIOD = 8 };

/* Watches a plane across the flow, which moves up to the orbit whenever the orbit stays away from it. */
typedef struct {
    SxFlow flow; /* with delayed values as variables */
    bool planar;
    double anchor[SX_MAX_VARIABLES], normal[SX_MAX_VARIABLES], anchor_time;
    double extent;                     /* the farthest the orbit has been from the anchor */
    double peaks[SX_MAX_VARIABLES];    /* of each variable since */
    double farthest[SX_MAX_VARIABLES]; /* where it was so, on the last loop */
    double length, patience;           /* how far it has gone since, and may */
    double gap;                        /* by how much it missed the anchor last time; NaN before a return */
    double period, last_extent;        /* of the last loop */
    bool is_steady;                    /* it had about the extent of the one before */
    int streak;                        /* returns in a row after about the same time */
    bool at_start;
    double trust; /* the share of the usual gap that it takes to be converging */

    int return_count; /* through the present plane, of which the last few are kept */
    double return_times[2 * SX_MOST_RETURNS_IN_PERIOD + 1],
        returns[2 * SX_MOST_RETURNS_IN_PERIOD + 1][SX_MAX_VARIABLES];
} SxRecurrence;

void sx_recurrence_init(SxRecurrence *self, const SxFlow *flow, const SxStepper *stepper);

/*
 * Call after each step. SX_STOP_CLOSED: the orbit is back at its start, after `period`. SX_STOP_CYCLE: its returns
 * converge, and the anchor is within 0.4% of its size of their limit. Otherwise SX_STOP_NONE.
 */
SxStopReason sx_recurrence_watch(SxRecurrence *self, SxStepper *stepper);

/* After a false alarm, so that the next needs closer returns. */
void sx_recurrence_distrust(SxRecurrence *self);
