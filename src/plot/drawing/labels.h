/* Words inside a frame, each beside what it names and clear of the curves, the marks and the other words. */
#pragma once

#include "plot/drawing/curves.h"

typedef struct SxLabels SxLabels;

/* Labels are set on a patch of the `backing` colour, unless that is NULL. It is borrowed. */
SxLabels *sx_labels_new(const SxFrame *frame, const SxColour *backing);
void sx_labels_free(SxLabels *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxLabels, sx_labels_free)

void sx_labels_avoid_curve(SxLabels *self, const SxCurve *curve);
/* A leader may cross a mark that is not `major`. */
void sx_labels_avoid_mark(SxLabels *self, SxPoint2 at, double radius, bool major);

/* Whether anything has been drawn within a distance of a place. */
bool sx_labels_is_taken(const SxLabels *self, SxPoint2 at, double distance);

/*
 * Draws plain text at the best free place beside any of the anchors, of which the earlier are preferred, with a leader
 * if that is some way off. False, and nothing drawn, if there is no room.
 */
bool sx_labels_draw(SxLabels *self, cairo_t *cr, SxColour colour, const char *text, const SxPoint2 *anchors, int count);
