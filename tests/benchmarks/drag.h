/* A slider of the real window under a scripted pointer. */
#pragma once

#include "driver.h"

/* A portrait counts once it is newly computed and painted. Its latency runs from the change to the end of that frame.
 */
typedef struct {
    double portraits, changes;                 /* a second */
    double median_latency, high_latency, rest; /* milliseconds; the 95th percentile, and on to full resolution */
    int unshaded;                              /* frames that lacked the basins */
} DragResult;

/* To and fro at 125 moves a second, as a mouse reports them, over `reach` of the slider from its handle. */
void drag_sweep(GtkWidget *slider, double reach, int moves);

/* Seeds orbits until there are so many, and sweeps. */
DragResult drag_measure(SxWindow *window, const char *slider, double reach, int moves, guint orbits);
void drag_print(const char *model, DragResult result);

/* Runs the main loop for so many milliseconds, and returns the processor time that was used meanwhile. */
double idle_for(guint time);
