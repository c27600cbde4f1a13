/* The three pictures of the vector field: arrows, streamlines and sign regions. */
#include "plot/drawing/ink.h"
#include "plot/drawing/raster.h"
#include "plot/drawing/text.h"
#include "plot/layers/layers.h"

enum { ARROW_CORNERS = 7 };

/* Shaft and head are one outline, which is much quicker than a stroke and a fill. */
static void add_arrow(GArray *corners, SxPoint2 at, SxPoint2 direction, double length, double weight)
{
    const double tip = length / 2, neck = tip - 4.6 * weight, shaft = 0.45 * weight, barb = 2.1 * weight;
    const SxPoint2 outline[ARROW_CORNERS] = {{-tip, shaft},       {neck, shaft},  {neck - 0.6, barb}, {tip, 0},
                                             {neck - 0.6, -barb}, {neck, -shaft}, {-tip, -shaft}};
    for (size_t k = 0; k < G_N_ELEMENTS(outline); k++)
        g_array_append_vals(corners,
                            &(SxPoint2){at.u + outline[k].u * direction.u + outline[k].v * direction.v,
                                        at.v - outline[k].u * direction.v + outline[k].v * direction.u},
                            1);
}

static void fill_arrows(cairo_t *cr, const GArray *corners)
{
    const SxPoint2 *points = (const SxPoint2 *)(gconstpointer)corners->data;
    if (sx_raster_fill(cr, points, corners->len, ARROW_CORNERS))
        return;
    for (guint k = 0; k < corners->len; k++) {
        cairo_line_to(cr, points[k].u, points[k].v);
        if ((k + 1) % ARROW_CORNERS == 0)
            cairo_fill(cr);
    }
}

/* The drawing may be stretched against the view, while a newer portrait is on its way. */
static SxPoint2 direction_of(SxArrow arrow, const SxFrame *computed, const SxView *view)
{
    const double stretch = computed->area.width / view->pixels[0] * view->pixels[1] / computed->area.height;
    const double norm = hypot(arrow.direction.u * stretch, arrow.direction.v);
    return (SxPoint2){arrow.direction.u * stretch / norm, arrow.direction.v / norm};
}

static void draw_arrows(const SxPlane *plane, const GArray *arrows, double shortest, double longest, double weight)
{
    g_autoptr(GArray) corners = g_array_new(FALSE, FALSE, sizeof(SxPoint2));
    for (guint k = 0; k < arrows->len; k++) {
        const SxArrow arrow = g_array_index(arrows, SxArrow, k);
        const SxPoint2 at = sx_frame_place(&plane->computed, arrow.place);
        const double length = shortest + (longest - shortest) * arrow.speed;
        if (sx_frame_has(&plane->frame, at, 0) && !sx_labels_cover(plane->labels, at, length / 2 + 2))
            add_arrow(corners, at, direction_of(arrow, &plane->computed, plane->view), length, weight);
    }
    fill_arrows(plane->cr, corners);
}

void sx_draw_crossing_arrows(const GArray *arrows, const SxFrame *computed, const SxView *view, const SxFrame *frame,
                             cairo_t *cr, SxColour colour)
{
    enum { LENGTH = 22 };
    sx_use_colour(cr, colour, 1);
    g_autoptr(GArray) corners = g_array_new(FALSE, FALSE, sizeof(SxPoint2));
    for (guint k = 0; arrows && k < arrows->len; k++) {
        const SxArrow arrow = g_array_index(arrows, SxArrow, k);
        const SxPoint2 at = sx_frame_place(computed, arrow.place), way = direction_of(arrow, computed, view);
        const SxPoint2 ends[] = {{at.u - 0.5 * LENGTH * way.u, at.v + 0.5 * LENGTH * way.v},
                                 {at.u + 0.5 * LENGTH * way.u, at.v - 0.5 * LENGTH * way.v}};
        if (!sx_frame_has(frame, at, 1))
            continue;
        sx_ink_note(cr, ends, 2, 0);
        sx_ink_note(cr, ends + 1, 1, 5);
        add_arrow(corners, at, way, LENGTH, 1.7);
    }
    fill_arrows(cr, corners);
}

void sx_draw_field(SxPlane *plane)
{
    const SxFieldLayers *field_layers = plane->portrait->field_layers;
    sx_use_colour(plane->cr, plane->style->field, 1);
    if (field_layers->arrows)
        draw_arrows(plane, field_layers->arrows, 9, 21, 1);
    if (!field_layers->streamlines)
        return;
    sx_labels_clip(plane->labels, plane->cr);
    g_autoptr(GArray) lines = sx_curve_new(), curve = sx_curve_new();
    for (guint k = 0; k < field_layers->streamlines->len; k++) {
        g_array_set_size(curve, 0);
        sx_curve_add_path(curve, &plane->frame, field_layers->streamlines->pdata[k], plane->view->axes[0],
                          plane->view->axes[1]);
        sx_curve_draw_arrowheads(curve, &plane->frame, plane->cr, (SxPen){plane->style->field, 0, SX_SOLID}, 1,
                                 90 + 37 * (k % 4), &(SxArrowheads){0});
        g_array_append_vals(lines, curve->data, curve->len);
    }
    sx_curve_stroke(lines, plane->cr, (SxPen){plane->style->field, 0.8, SX_SOLID});
    cairo_restore(plane->cr);
}

void sx_draw_signs(SxPlane *plane)
{
    const SxFieldLayers *field_layers = plane->portrait->field_layers;
    if (!field_layers->signs)
        return;
    g_autofree char *across = sx_name_markup(plane->model->variables[plane->view->axes[0]].name);
    g_autofree char *up = sx_name_markup(plane->model->variables[plane->view->axes[1]].name);
    for (int signs = SX_SIGN_UNDEFINED - 1; signs >= 0; signs--) {
        sx_regions_path(field_layers->signs, signs, &plane->computed, plane->cr);
        if (cairo_has_current_point(plane->cr))
            sx_legend_add(plane->legend, (SxKey){SX_KEY_AREA, .pen.colour = plane->style->signs[signs]},
                          "%s′ %s 0, %s′ %s 0", across, signs & SX_SIGN_RIGHTWARDS ? "&gt;" : "&lt;", up,
                          signs & SX_SIGN_UPWARDS ? "&gt;" : "&lt;");
        sx_fill_textured(plane->cr, plane->style, plane->style->signs[signs], SX_TEXTURE_PLAIN);
    }
    sx_use_colour(plane->cr, plane->style->field, 1);
    if (!field_layers->streamlines)
        draw_arrows(plane, field_layers->sign_arrows, 22, 22, 1.5);
}
