#include "plot/layers/layers.h"

#define EIGENVECTOR_REACH 48.0

/* A unit vector of the drawing, or NaN if the eigenvector points out of the plane. */
static SxPoint2 heading_of(const SxPlane *plane, const SxEquilibrium *equilibrium, int which)
{
    double vector[SX_MAX_VARIABLES];
    for (int i = 0; i < equilibrium->dimension; i++)
        vector[i] = creal(equilibrium->eigenvectors[which * equilibrium->dimension + i]);
    const SxPoint2 velocity = sx_view_velocity(plane->view, equilibrium->point, vector);
    const double length = hypot(velocity.u, velocity.v);
    return (SxPoint2){velocity.u / length, -velocity.v / length};
}

static void draw_eigenvectors(const SxPlane *plane, const SxEquilibrium *equilibrium, SxPoint2 at)
{
    sx_frame_clip(&plane->frame, plane->cr, 4);
    for (int k = 0; k < equilibrium->eigenvalue_count; k++) {
        const double rate =
            equilibrium->has_multipliers ? cabs(equilibrium->eigenvalues[k]) - 1 : creal(equilibrium->eigenvalues[k]);
        const SxPoint2 heading = heading_of(plane, equilibrium, k);
        if (cimag(equilibrium->eigenvalues[k]) != 0 || isnan(heading.u))
            continue;
        sx_use_pen(plane->cr, (SxPen){rate > 0   ? plane->style->unstable
                                      : rate < 0 ? plane->style->stable
                                                 : plane->style->muted,
                                      2.6, SX_SOLID});
        cairo_move_to(plane->cr, at.u - EIGENVECTOR_REACH * heading.u, at.v - EIGENVECTOR_REACH * heading.v);
        cairo_line_to(plane->cr, at.u + EIGENVECTOR_REACH * heading.u, at.v + EIGENVECTOR_REACH * heading.v);
        cairo_stroke(plane->cr);
        for (int side = -1; side <= 1 && rate != 0; side += 2) {
            const double reach = side * EIGENVECTOR_REACH * (rate > 0 ? 1 : 0.6), way = side * copysign(1, rate);
            sx_arrowhead_path(plane->cr, (SxPoint2){at.u + reach * heading.u, at.v + reach * heading.v},
                              (SxPoint2){way * heading.u, way * heading.v}, 13);
            cairo_fill(plane->cr);
        }
    }
    cairo_restore(plane->cr);
}

/* Solid where it attracts from the side, dashed where it repels. */
static void draw_curve(const SxPlane *plane, const SxEquilibriumCurve *equilibria)
{
    const SxPath *curve = equilibria->path;
    const char *stable_title = equilibria->on_switch ? _("stretch of rest") : _("equilibria");
    g_autofree SxPoint2 *points = g_new(SxPoint2, (size_t)curve->count);
    for (int k = 0; k < curve->count; k++)
        points[k] = sx_plane_point(&plane->frame, plane->view->axes, sx_path_state(curve, k));
    for (int first = 0, last = 1; last < curve->count; last++) {
        const bool repels = equilibria->repels[first];
        if (last + 1 < curve->count && equilibria->repels[last] == repels)
            continue;
        SxPen pen = sx_style_pen(plane->style, repels ? SX_PEN_UNSTABLE_SET : SX_PEN_STABLE_SET);
        pen.width = 4;
        g_autoptr(GArray) piece = sx_curve_new();
        sx_curve_add_points(piece, &plane->frame, points + first, last - first + 1);
        sx_frame_clip(&plane->frame, plane->cr, 2);
        sx_curve_stroke(piece, plane->cr, (SxPen){plane->style->paper, pen.width, SX_SOLID});
        sx_curve_stroke(piece, plane->cr, pen);
        cairo_restore(plane->cr);
        sx_legend_add_text(plane->legend, (SxKey){SX_KEY_LINE, .pen = pen},
                           repels ? _("unstable equilibria") : stable_title);
        first = last;
    }
}

void sx_draw_equilibria(SxPlane *plane)
{
    const SxEquilibriumSet *equilibria = plane->portrait->field_layers->equilibria;
    if (!(plane->layers & SX_LAYER_EQUILIBRIA))
        return;
    for (guint k = 0; k < equilibria->curves->len && !sx_view_is_lagged(plane->view); k++)
        draw_curve(plane, equilibria->curves->pdata[k]);
    /* Those in the slice go over those that are only projected onto it. */
    for (int in_slice = 0; in_slice < 2; in_slice++)
        for (guint k = 0; k < equilibria->points->len; k++) {
            const SxEquilibrium *equilibrium = sx_equilibrium_set_at(equilibria, k);
            const SxPoint2 at = sx_plane_point(&plane->frame, plane->view->axes, equilibrium->point);
            if ((sx_view_is_lagged(plane->view) || sx_view_in_slice(plane->view, equilibrium->point)) != in_slice ||
                !sx_frame_has(&plane->frame, at, 0.01) || (!equilibrium->in_view && plane->view->dimension > 2))
                continue;
            if ((plane->layers & SX_LAYER_EIGENVECTORS) && plane->view->dimension > 1 &&
                sx_kind_can(plane->portrait->field_layers->kind, SX_ABILITY_POINT_STATE) &&
                !sx_view_is_lagged(plane->view))
                draw_eigenvectors(plane, equilibrium, at);
            SxMark mark = sx_mark_of(equilibrium);
            sx_legend_add_text(plane->legend, (SxKey){SX_KEY_MARK, .mark = mark}, sx_equilibrium_title(equilibrium));
            for (int which = 0;
                 mark.fill == SX_FILL_HALF && !sx_view_is_lagged(plane->view) && which < equilibrium->eigenvalue_count;
                 which++)
                if (equilibrium->eigenvalues[which] == 0)
                    mark.turn +=
                        atan2(heading_of(plane, equilibrium, which).v, heading_of(plane, equilibrium, which).u);
            mark.turn = isnan(mark.turn) ? 0 : mark.turn;
            mark.faint = !in_slice;
            sx_mark_draw(mark, plane->cr, plane->style, at);
            if (mark.faint)
                sx_legend_add_text(plane->legend, (SxKey){SX_KEY_NOTE}, _("grey marks: off the slice"));
        }
}
