#include "plot/panels/disc.h"

#include "plot/drawing/curves.h"
#include "plot/drawing/legend.h"
#include "plot/drawing/text.h"
#include "plot/layers/names.h"

#define MARGIN 28.0

static void draw_orbits(cairo_t *cr, const SxFrame *frame, const GPtrArray *paths, SxPen pen, int direction,
                        SxArrowheads *heads)
{
    g_autoptr(GArray) lines = sx_curve_new(), curve = sx_curve_new();
    for (guint k = 0; k < paths->len; k++) {
        g_array_set_size(curve, 0);
        sx_curve_add_path(curve, frame, paths->pdata[k], 0, 1);
        if (heads)
            sx_curve_draw_arrowheads(curve, frame, cr, pen, direction, 60, heads);
        g_array_append_vals(lines, curve->data, curve->len);
    }
    sx_curve_stroke(lines, cr, pen);
}

/* The disc may be of earlier seeds than the portrait, whose colours are then not theirs. */
static void draw_seeded(const SxSheet *sheet, const SxFrame *frame, const SxOverview *overview,
                        const SxOrbitLayers *orbit_layers, int forwards, SxArrowheads *heads)
{
    const GPtrArray *paths = overview->disc->orbits[forwards];
    const bool agrees =
        paths->len == orbit_layers->orbits->len && sx_document_same_seeds(overview->document, orbit_layers->document);
    for (guint k = 0; k < paths->len; k++) {
        const SxPen pen = sx_style_orbit_pen(sheet->style, agrees ? orbit_layers->inks[k] : SX_NO_INK);
        draw_orbits(sheet->cr, frame, &(GPtrArray){paths->pdata + k, 1}, pen, 2 * forwards - 1, heads);
        if (agrees)
            sx_add_orbit_key(sheet->legend, orbit_layers, (int)k, pen);
    }
}

static void draw_ground(cairo_t *cr, const SxStyle *style, const SxFrame *frame, const SxOverview *overview)
{
    const SxRectangle area = frame->area;
    const SxPoint2 middle = sx_frame_point(frame, 0, 0);
    g_autofree char *across = sx_column_markup(overview->document->system->model, 0, false),
                    *up = sx_column_markup(overview->document->system->model, 1, false);
    sx_use_pen(cr, (SxPen){style->field, 0.8, SX_DOTTED});
    cairo_move_to(cr, area.x, middle.v);
    cairo_rel_line_to(cr, area.width, 0);
    cairo_move_to(cr, middle.u, area.y);
    cairo_rel_line_to(cr, 0, area.height);
    cairo_stroke(cr);
    sx_use_pen(cr, (SxPen){style->ink, overview->disc->singular_equator ? 4 : 1.4, SX_SOLID});
    cairo_arc(cr, middle.u, middle.v, area.width / 2, 0, 2 * G_PI);
    cairo_stroke(cr);
    sx_text_draw(cr, across, SX_LABEL_SIZE, area.x + area.width + 12, middle.v + 5, 0);
    sx_text_draw(cr, up, SX_LABEL_SIZE, middle.u, area.y - 14, 0.5);
}

SxFrame sx_disc_draw(SxSheet *sheet, const SxOverview *overview, const SxOrbitLayers *orbit_layers)
{
    cairo_t *cr = sheet->cr;
    const SxStyle *style = sheet->style;
    const SxDisc *disc = overview->disc;
    const SxRectangle outer = sheet->outer;
    const double above = sx_sheet_top(sheet, 2),
                 side = fmax(20, fmin(outer.width - 2 * MARGIN, outer.height - above - 1.5 * MARGIN));
    const SxFrame frame = {{outer.x + (outer.width - side) / 2,
                            outer.y + above + MARGIN * 0.8 + (outer.height - above - 1.5 * MARGIN - side) / 2, side,
                            side},
                           {-1, 1, false},
                           {-1, 1, false}};
    SxLegend *legend = sheet->legend;
    SxArrowheads heads = {0};
    draw_ground(cr, style, &frame, overview);
    for (int forwards = 0; forwards < 2; forwards++)
        draw_orbits(cr, &frame, disc->sample_orbits[forwards],
                    (SxPen){sx_colour_mix(style->field, style->paper, 0.2), 0.7, SX_SOLID}, 1,
                    forwards ? &(SxArrowheads){0} : NULL);
    for (int forwards = 0; forwards < 2; forwards++) {
        const SxPen pen = sx_style_pen(style, forwards ? SX_PEN_UNSTABLE_MANIFOLD : SX_PEN_STABLE_MANIFOLD);
        draw_seeded(sheet, &frame, overview, orbit_layers, forwards, &heads);
        draw_orbits(cr, &frame, disc->separatrices[forwards], pen, 2 * forwards - 1, &heads);
        if (disc->separatrices[forwards]->len)
            sx_legend_add_text(legend, (SxKey){SX_KEY_LINE, .pen = pen},
                               forwards ? _("unstable manifold") : _("stable manifold"));
    }
    for (guint k = 0; k < disc->orbits[1]->len; k++)
        sx_seed_draw(cr, style,
                     sx_frame_point(&frame, sx_path_state(disc->orbits[1]->pdata[k], 0)[0],
                                    sx_path_state(disc->orbits[1]->pdata[k], 0)[1]),
                     false);
    for (guint k = 0; k < disc->points->len; k++) {
        const SxDiscPoint *point = &g_array_index(disc->points, SxDiscPoint, k);
        SxMark mark = sx_mark_of(point->equilibrium);

        if (mark.fill == SX_FILL_HALF && point->direction[0] == 0 && point->direction[1] == 0)
            mark.turn -= atan2(creal(point->equilibrium->eigenvectors[1]) / disc->units[1],
                               creal(point->equilibrium->eigenvectors[0]) / disc->units[0]);
        else if (mark.fill == SX_FILL_HALF)
            mark = (SxMark){SX_MARK_TRIANGLE, SX_FILL_NONE, 0, false}; /* its chart's sides are not the disc's */
        sx_legend_add_text(legend, (SxKey){SX_KEY_MARK, .mark = mark}, sx_equilibrium_title(point->equilibrium));
        sx_mark_draw(mark, cr, style, sx_frame_point(&frame, point->place.u, point->place.v));
    }
    if (disc->singular_equator)
        sx_legend_add_text(legend, (SxKey){SX_KEY_NOTE}, _("Every point at infinity is an equilibrium."));
    if (disc->reversed)
        sx_legend_add_text(legend, (SxKey){SX_KEY_NOTE}, _("Orbits end where a denominator is zero."));
    return frame;
}
