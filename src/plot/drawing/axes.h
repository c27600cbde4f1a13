/* The frame of a plot, with round ticks. */
#pragma once

#include "analysis/view/view.h"
#include "base/number.h"
#include "plot/drawing/math-box.h"
#include "plot/drawing/style.h"

typedef struct {
    double x, y, width, height;
} SxRectangle;

/* Where two ranges are drawn. */
typedef struct {
    SxRectangle area;
    SxRange across, up;
    /* These concern states only. An angle is drawn again after each turn, across and up; 0 for any other axis. */
    double turns[2];
    enum { SX_FRAME_PLAIN, SX_FRAME_POLAR, SX_FRAME_COBWEB } kind; /* a polar one has its angle's turn as the second */
} SxFrame;

/* A point of the drawing; `v` grows downwards. */
static inline SxPoint2 sx_frame_place(const SxFrame *self, SxPoint2 fractions)
{
    return (SxPoint2){self->area.x + fractions.u * self->area.width,
                      self->area.y + (1 - fractions.v) * self->area.height};
}

static inline SxPoint2 sx_frame_point(const SxFrame *self, double across, double up)
{
    return sx_frame_place(self, (SxPoint2){sx_range_fraction(self->across, across), sx_range_fraction(self->up, up)});
}

/* The same for two variables of a state, with angles taken into view, or round the middle. */
SxPoint2 sx_frame_state_point(const SxFrame *self, double across, double up);

static inline SxPoint2 sx_frame_fractions(const SxFrame *self, double x, double y)
{
    return (SxPoint2){(x - self->area.x) / self->area.width, 1 - (y - self->area.y) / self->area.height};
}

static inline bool sx_frame_has(const SxFrame *self, SxPoint2 point, double margin)
{
    const SxRectangle area = self->area;
    return point.u >= area.x - margin && point.u <= area.x + area.width + margin && point.v >= area.y - margin &&
           point.v <= area.y + area.height + margin;
}

/* Where two other ranges lie in it. */
static inline SxFrame sx_frame_locate(const SxFrame *self, SxRange across, SxRange up)
{
    const SxPoint2 corner = sx_frame_point(self, across.low, up.high),
                   opposite = sx_frame_point(self, across.high, up.low);
    return (SxFrame){{corner.u, corner.v, opposite.u - corner.u, opposite.v - corner.v}, across, up};
}

enum { SX_MAX_TICKS = 40 };

typedef struct {
    int count;
    double values[SX_MAX_TICKS];
    SxNumberText labels[SX_MAX_TICKS];
    double widest; /* a bound on the labels' width that needs no font */
} SxTicks;

/* Round values, far enough apart along `length` that their labels cannot touch. */
SxTicks sx_ticks(SxRange range, double length, bool across);

/* Fits a frame into `outer`, leaving room for labels, and `above` and `right` besides. It needs no font. */
SxFrame sx_frame_fit(SxRectangle outer, SxRange across, SxRange up, double above, double right);

/* Takes a strip off the bottom of a frame, and returns it with another range upwards. */
SxFrame sx_frame_split(SxFrame *self, double height, SxRange up);

/* Shrinks it about its middle until a unit is as long across as up. A logarithmic axis goes only with another. */
void sx_frame_equalise(SxFrame *self);

/* Clips to the frame and a margin; undo with cairo_restore. */
void sx_frame_clip(const SxFrame *self, cairo_t *cr, double margin);

/* Light lines at the ticks. */
void sx_axes_draw_grid(const SxFrame *frame, cairo_t *cr, const SxStyle *style);

/* A value that is written as a formula, in place of the numbers near it. */
typedef struct {
    double fraction;
    SxMath *words;
} SxAxisMark;

typedef struct {
    const char *title;   /* markup. Without one, the ticks have no numbers either. */
    const GArray *marks; /* SxAxisMark; may be NULL */
} SxAxis;

/* The border, the ticks and the titles. */
void sx_axes_draw(const SxFrame *frame, cairo_t *cr, const SxStyle *style, SxAxis across, SxAxis up);

/* Of the words of a mark on the upright axis. */
double sx_axes_room_for_mark(const SxFrame *frame);

/* A second scale on the right. */
void sx_axes_draw_right(const SxFrame *frame, cairo_t *cr, const SxStyle *style, const char *label);

/* Rounds to the coarsest decimal that is within a pixel, so that a click gives numbers that can be read out. */
double sx_snap_to_pixel(SxRange range, double fraction, double pixels);
