/* Lines in a frame: cut to it, thinned to what can be seen, and given arrowheads. */
#pragma once

#include "dynamics/path.h"
#include "plot/drawing/axes.h"

/* Stands for a path's time where the index of a variable is wanted. */
enum { SX_COLUMN_TIME = -1 };

/* Points of the drawing, in runs that are parted by a point of NaN. */
typedef GArray SxCurve;

SxCurve *sx_curve_new(void);

/* Adds a path with one column across and another up. An orbit is parted where it jumps. */
void sx_curve_add_path(SxCurve *self, const SxFrame *frame, const SxPath *path, int across, int up);

/* The same more quickly, without the points that are within so many units of the last. */
void sx_curve_add_rough_path(SxCurve *self, const SxFrame *frame, const SxPath *path, const int *columns,
                             double spacing);

/* Draws those jumps, as dotted lines. Returns whether there is any. */
bool sx_jumps_stroke(const SxFrame *frame, const SxPath *path, int across, int up, cairo_t *cr, SxPen pen);

/* Adds a run of points, which may lie far outside the frame or be NaN. */
void sx_curve_add_points(SxCurve *self, const SxFrame *frame, const SxPoint2 *points, int count);

void sx_curve_stroke(const SxCurve *self, cairo_t *cr, SxPen pen);

/* Strokes a list of paths. */
void sx_curves_stroke(const GPtrArray *paths, const SxFrame *frame, const int *columns, cairo_t *cr, SxPen pen);

enum { SX_CURVE_ANCHORS = 15 };

/* Places for its name, from a share of its length outwards. Returns how many; a very short curve has none. */
int sx_curve_anchors(const SxCurve *self, const SxFrame *frame, double first, SxPoint2 *anchors);

double sx_curve_distance(const SxCurve *self, SxPoint2 point);

/* The places of the arrowheads so far, which later ones keep clear of. */
typedef struct {
    int count;
    SxPoint2 places[256];
} SxArrowheads;

/* The first comes after `first` units and the rest ever more rarely. `direction` is -1 for a curve that runs backwards.
 */
void sx_curve_draw_arrowheads(const SxCurve *self, const SxFrame *frame, cairo_t *cr, SxPen pen, int direction,
                              double first, SxArrowheads *drawn);

/* Adds to the current path a head whose middle is at `at`, pointing along a unit vector of the drawing. */
void sx_arrowhead_path(cairo_t *cr, SxPoint2 at, SxPoint2 heading, double length);
