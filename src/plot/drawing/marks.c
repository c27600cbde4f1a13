#include "plot/drawing/marks.h"

#include "plot/drawing/ink.h"

SxMark sx_mark_of(const SxEquilibrium *equilibrium)
{
    static const SxMarkShape shapes[] = {[SX_TYPE_NODE] = SX_MARK_SQUARE,    [SX_TYPE_FOCUS] = SX_MARK_CIRCLE,
                                         [SX_TYPE_SADDLE] = SX_MARK_DIAMOND, [SX_TYPE_SADDLE_FOCUS] = SX_MARK_DIAMOND,
                                         [SX_TYPE_CENTER] = SX_MARK_CIRCLE,  [SX_TYPE_DEGENERATE] = SX_MARK_TRIANGLE};
    static const SxMarkFill fills[] = {[SX_STABLE] = SX_FILL_FULL,
                                       [SX_UNSTABLE] = SX_FILL_NONE,
                                       [SX_NEUTRAL] = SX_FILL_DOT,
                                       [SX_UNDECIDED] = SX_FILL_GREY};
    if (equilibrium->detail == SX_DETAIL_SEMI_STABLE ||
        (equilibrium->detail == SX_DETAIL_SADDLE_NODE && !equilibrium->unstable))
        return (SxMark){SX_MARK_CIRCLE, SX_FILL_HALF, equilibrium->coefficient > 0 ? G_PI : 0, false};
    return (SxMark){equilibrium->dimension == 1 ? SX_MARK_CIRCLE : shapes[equilibrium->type],
                    equilibrium->type == SX_TYPE_SADDLE_FOCUS ? SX_FILL_DOT : fills[equilibrium->stability], 0, false};
}

static void outline(SxMarkShape shape, cairo_t *cr, SxPoint2 at, double size)
{
    static const struct {
        int corners;
        double radius, start;
    } polygons[] = {
        [SX_MARK_SQUARE] = {4, 6.4, G_PI_4}, [SX_MARK_DIAMOND] = {4, 6.6, 0}, [SX_MARK_TRIANGLE] = {3, 7, -G_PI_2}};
    cairo_new_path(cr);
    if (shape == SX_MARK_CIRCLE)
        cairo_arc(cr, at.u, at.v, 5.2 * size, 0, 2 * G_PI);
    for (int k = 0; k < polygons[shape].corners; k++) {
        const double angle = polygons[shape].start + 2 * G_PI * k / polygons[shape].corners,
                     radius = polygons[shape].radius * size;
        cairo_line_to(cr, at.u + radius * cos(angle), at.v + radius * sin(angle));
    }
    cairo_close_path(cr);
}

void sx_mark_draw(SxMark mark, cairo_t *cr, const SxStyle *style, SxPoint2 at)
{
    const SxColour ink = mark.faint ? style->past : style->ink;
    const double size = mark.is_small ? 0.62 : mark.faint ? 0.78 : 1;
    sx_ink_note(cr, &at, 1, 8 * size);
    outline(mark.shape, cr, at, size);
    sx_use_pen(cr, (SxPen){style->paper, 3.6 * size, SX_SOLID});
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    cairo_stroke_preserve(cr);
    sx_use_colour(cr,
                  mark.fill == SX_FILL_FULL   ? ink
                  : mark.fill == SX_FILL_GREY ? sx_colour_mix(ink, style->paper, 0.6)
                                              : style->paper,
                  1);
    cairo_fill_preserve(cr);
    sx_use_colour(cr, ink, 1);
    cairo_set_line_width(cr, 1.6 * size);
    cairo_stroke(cr);
    if (mark.fill == SX_FILL_DOT)
        cairo_arc(cr, at.u, at.v, 1.7 * size, 0, 2 * G_PI);
    else if (mark.fill == SX_FILL_HALF)
        cairo_arc(cr, at.u, at.v, 5.2 * size, mark.turn - G_PI_2, mark.turn + G_PI_2);
    cairo_fill(cr);
}

/* A small cross, which cannot be taken for an equilibrium. */
void sx_seed_draw(cairo_t *cr, const SxStyle *style, SxPoint2 at, bool selected)
{
    const double arm = selected ? 4.2 : 3.2;
    sx_ink_note(cr, &at, 1, 1.5 * arm);
    cairo_move_to(cr, at.u - arm, at.v - arm);
    cairo_line_to(cr, at.u + arm, at.v + arm);
    cairo_move_to(cr, at.u - arm, at.v + arm);
    cairo_line_to(cr, at.u + arm, at.v - arm);
    cairo_save(cr);
    sx_use_pen(cr, (SxPen){style->paper, selected ? 4.4 : 3.6, SX_SOLID});
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    cairo_stroke_preserve(cr);
    sx_use_pen(cr, (SxPen){style->orbit, selected ? 2 : 1.4, SX_SOLID});
    cairo_stroke(cr);
    cairo_restore(cr);
}

void sx_ring_draw(cairo_t *cr, const SxStyle *style, SxPoint2 at, double radius, SxPen pen)
{
    sx_ink_note(cr, &at, 1, radius + 1);
    cairo_new_path(cr);
    cairo_arc(cr, at.u, at.v, radius, 0, 2 * G_PI);
    sx_use_colour(cr, style->paper, 1);
    cairo_fill_preserve(cr);
    sx_use_pen(cr, pen);
    cairo_stroke(cr);
}

void sx_traveller_draw(cairo_t *cr, const SxStyle *style, SxPoint2 at, SxColour colour)
{
    sx_ring_draw(cr, style, at, 4.2, (SxPen){colour, 3.4, SX_SOLID});
}

void sx_point_draw(cairo_t *cr, const SxStyle *style, SxPoint2 at, SxColour colour)
{
    enum { POINT_RADIUS = 3 };
    sx_ink_note(cr, &at, 1, POINT_RADIUS + 1);
    cairo_new_path(cr);
    cairo_arc(cr, at.u, at.v, POINT_RADIUS, 0, 2 * G_PI);
    sx_use_pen(cr, (SxPen){style->paper, 2, SX_SOLID});
    cairo_stroke_preserve(cr);
    sx_use_colour(cr, colour, 1);
    cairo_fill(cr);
}
