#include "plot/panels/spectrum.h"

#include "plot/drawing/curves.h"
#include "plot/drawing/marks.h"
#include "plot/drawing/text.h"

#define SMALL_TYPE 11.5

double sx_spectrum_reach(const SxEquilibrium *equilibrium, double last)
{
    double size = 0;
    for (int k = 0; k < equilibrium->eigenvalue_count && (equilibrium->eigenvectors || k < equilibrium->unstable + 2);
         k++)
        size = fmax(size, cabs(equilibrium->eigenvalues[k]));
    if (last > 1.05 * size && (last < 6 * size || size == 0))
        return last;
    return size > 1e-90 && size < 1e90 ? sx_number_nice_above(1.15 * size) : 1;
}

static void caption(cairo_t *cr, const SxFrame *frame, SxPoint2 fractions, const char *text)
{
    g_autofree char *markup = g_markup_escape_text(text, -1);
    const SxPoint2 at = sx_frame_place(frame, fractions);
    sx_text_draw(cr, markup, SMALL_TYPE, at.u, at.v, fractions.u < 0.1 ? 0 : fractions.u > 0.9 ? 1 : 0.5);
}

/* Axes through the origin, each with its name and its extent at its end. */
static void draw_cross(cairo_t *cr, const SxStyle *style, const SxFrame *frame, const char *across, const char *up)
{
    const SxRectangle area = frame->area;
    const SxPoint2 origin = sx_frame_point(frame, 0, 0), crisp = {floor(origin.u) + 0.5, floor(origin.v) + 0.5};
    sx_use_pen(cr, (SxPen){style->muted, 1, SX_SOLID});
    cairo_move_to(cr, area.x, crisp.v);
    cairo_rel_line_to(cr, area.width, 0);
    cairo_move_to(cr, crisp.u, area.y);
    cairo_rel_line_to(cr, 0, area.height);
    cairo_stroke(cr);
    sx_text_draw(cr, across, SMALL_TYPE, area.x + area.width - 3, crisp.v - 4, 1);
    sx_text_draw(cr, sx_number_pretty(frame->across.high, 3).text, SMALL_TYPE, area.x + area.width - 3,
                 crisp.v + SMALL_TYPE + 1, 1);
    sx_text_draw(cr, up, SMALL_TYPE, crisp.u + 4, area.y + SMALL_TYPE, 0);
    sx_text_draw(cr, sx_number_pretty(frame->up.high, 3).text, SMALL_TYPE, crisp.u - 4, area.y + SMALL_TYPE, 1);
}

static void fill_part(cairo_t *cr, const SxFrame *frame, SxColour colour, SxPoint2 low, SxPoint2 high)
{
    const SxPoint2 a = sx_frame_place(frame, low), b = sx_frame_place(frame, high);
    cairo_rectangle(cr, a.u, b.v, b.u - a.u, a.v - b.v);
    sx_use_colour(cr, colour, 1);
    cairo_fill(cr);
}

/* Those of a map decay inside the unit circle. */
static void draw_multipliers(cairo_t *cr, SxRectangle outer, const SxStyle *style, const SxEquilibrium *equilibrium,
                             double reach)
{
    const double height = fmax(reach, 1.5), width = height * outer.width / outer.height;
    const SxFrame frame = {outer, {-width, width, false}, {-height, height, false}};
    const SxPoint2 middle = sx_frame_point(&frame, 0, 0);
    fill_part(cr, &frame, style->tints[1], (SxPoint2){0, 0}, (SxPoint2){1, 1});
    cairo_arc(cr, middle.u, middle.v, 0.5 * outer.height / height, 0, 2 * G_PI);
    sx_use_colour(cr, style->tints[0], 1);
    cairo_fill(cr);
    draw_cross(cr, style, &frame, "Re <i>λ</i>", "Im <i>λ</i>");
    caption(cr, &frame, (SxPoint2){0.97, 0.04}, _("growth"));
    for (int k = 0; k < equilibrium->eigenvalue_count; k++) {
        const double complex value = equilibrium->eigenvalues[k];
        sx_mark_draw((SxMark){SX_MARK_CIRCLE, cabs(value) < 1 ? SX_FILL_FULL : SX_FILL_NONE}, cr, style,
                     sx_frame_point(&frame, creal(value), cimag(value)));
    }
}

void sx_spectrum_draw(cairo_t *cr, SxRectangle outer, const SxStyle *style, const SxEquilibrium *equilibrium,
                      double reach)
{
    if (equilibrium->has_multipliers) {
        draw_multipliers(cr, outer, style, equilibrium, reach);
        return;
    }
    /* The roots of a delay crowd along the imaginary axis, so the real one is magnified for them. */
    const double width =
        equilibrium->eigenvectors
            ? reach
            : fmax(reach / 4,
                   sx_number_nice_above(
                       1.1 * fabs(creal(equilibrium->eigenvalue_count ? equilibrium->eigenvalues[0] : 0)) + 1e-90));
    const SxFrame frame = {outer, {-width, width, false}, {-reach, reach, false}};
    fill_part(cr, &frame, style->tints[0], (SxPoint2){0, 0}, (SxPoint2){0.5, 1});
    fill_part(cr, &frame, style->tints[1], (SxPoint2){0.5, 0}, (SxPoint2){1, 1});
    draw_cross(cr, style, &frame, "Re <i>λ</i>", "Im <i>λ</i>");
    caption(cr, &frame, (SxPoint2){0.03, 0.04}, _("decay"));
    caption(cr, &frame, (SxPoint2){0.97, 0.04}, _("growth"));
    for (int k = 0; k < equilibrium->eigenvalue_count; k++) {
        const double complex value = equilibrium->eigenvalues[k];
        const SxPoint2 at = sx_frame_point(&frame, creal(value), cimag(value));
        if (sx_frame_has(&frame, at, 0))
            sx_mark_draw((SxMark){SX_MARK_CIRCLE,
                                  creal(value) < 0   ? SX_FILL_FULL
                                  : creal(value) > 0 ? SX_FILL_NONE
                                                     : SX_FILL_DOT,
                                  0, false},
                         cr, style, at);
    }
}

void sx_trace_determinant_draw(cairo_t *cr, SxRectangle outer, const SxStyle *style, const SxEquilibrium *equilibrium,
                               double reach)
{
    enum { POINTS = 41 };
    const double complex *values = equilibrium->eigenvalues;
    const SxFrame frame = {outer, {-2 * reach, 2 * reach, false}, {-reach * reach, reach * reach, false}};
    fill_part(cr, &frame, style->tints[1], (SxPoint2){0, 0}, (SxPoint2){1, 1});
    fill_part(cr, &frame, style->tints[0], (SxPoint2){0, 0.5}, (SxPoint2){0.5, 1});
    SxPoint2 parabola[POINTS];
    for (int k = 0; k < POINTS; k++) {
        const double trace = sx_range_at(frame.across, k / (POINTS - 1.0));
        parabola[k] = sx_frame_point(&frame, trace, trace * trace / 4);
    }
    g_autoptr(GArray) curve = sx_curve_new();
    sx_curve_add_points(curve, &frame, parabola, POINTS);
    sx_curve_stroke(curve, cr, (SxPen){style->muted, 1, SX_DASHED});
    draw_cross(cr, style, &frame, "tr <i>J</i>", "det <i>J</i>");
    caption(cr, &frame, (SxPoint2){0.02, 0.56}, _("nodes"));
    caption(cr, &frame, (SxPoint2){0.27, 0.8}, _("foci"));
    caption(cr, &frame, (SxPoint2){0.02, 0.04}, _("saddles"));
    if (equilibrium->eigenvalue_count == 2)
        sx_mark_draw(sx_mark_of(equilibrium), cr, style,
                     sx_frame_point(&frame, creal(values[0] + values[1]), creal(values[0] * values[1])));
}
