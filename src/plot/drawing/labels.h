/* Words inside a frame, each beside what it names and clear of the curves, the marks and the other words. */
#pragma once

#include "plot/drawing/curves.h"
#include "plot/drawing/math-box.h"

typedef struct SxLabels SxLabels;

/* With `is_backed` each label is set on a patch of the paper's colour, and otherwise only one that has no room. */
SxLabels *sx_labels_new(const SxFrame *frame, SxColour paper, bool is_backed);
void sx_labels_free(SxLabels *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxLabels, sx_labels_free)

/* Avoids all that is drawn with the context from now until sx_labels_show, or until the context is destroyed. */
void sx_labels_watch(SxLabels *self, cairo_t *cr);

void sx_labels_avoid_curve(SxLabels *self, const SxCurve *curve);
/* A leader may cross a mark that is not `major`. */
void sx_labels_avoid_mark(SxLabels *self, SxPoint2 at, double radius, bool major);

/* Whether anything has been drawn within a distance of a place. */
bool sx_labels_is_taken(const SxLabels *self, SxPoint2 at, double distance);

typedef struct {
    SxMath *words;
    SxColour colour;
    const SxPoint2 *anchors; /* the earlier are preferred */
    int count;
    bool is_centred;                /* on an anchor if there is room, as text that names nothing */
    const SxAnnotation *annotation; /* may be NULL. Its label is needed, and is set where it was moved to. */
    bool is_needed;                 /* even without room */
} SxLabel;

/*
 * Takes the words, and keeps the best free place beside any of the anchors for them, with a leader if that is some way
 * off. False if there is no room.
 */
bool sx_labels_place(SxLabels *self, SxLabel label);
bool sx_labels_place_text(SxLabels *self, SxColour colour, const char *text, const SxPoint2 *anchors, int count);

/* Whether one that has been placed is within a distance of a point. */
bool sx_labels_cover(const SxLabels *self, SxPoint2 at, double distance);
/* Keeps what is drawn off them; undo with cairo_restore. */
void sx_labels_clip(const SxLabels *self, cairo_t *cr);

/* Where an annotation's label came to lie. */
typedef struct {
    const SxAnnotation *annotation;
    SxRectangle box;
    SxPoint2 anchor; /* that its offset counts from */
} SxPlacedLabel;

/* Draws those that have been placed since the last time, and adds to `placed` unless that is NULL. */
void sx_labels_show(SxLabels *self, cairo_t *cr, GArray *placed);
