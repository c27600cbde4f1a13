/* Everything that is a solution: orbits with their seeds, separatrices and cycles. */
#include "plot/layers/layers.h"
#include "plot/layers/names.h"
#include "portrait/wording.h"

static void draw_jumps(const SxPlane *plane, const SxPath *path, SxPen pen)
{
    if (sx_jumps_stroke(&plane->frame, path, plane->view->axes[0], plane->view->axes[1], plane->cr, pen))
        sx_legend_add_text(plane->legend, (SxKey){SX_KEY_LINE, .pen = {plane->style->orbit, 1.3, SX_DOTTED}},
                           _("jump"));
}

static void draw_loop(SxPlane *plane, const SxPath *path, SxPen pen)
{
    g_autoptr(GArray) curve = sx_curve_new();
    sx_curve_add_path(curve, &plane->frame, path, plane->view->axes[0], plane->view->axes[1]);
    sx_curve_stroke(curve, plane->cr, pen);
    sx_curve_draw_arrowheads(curve, &plane->frame, plane->cr, pen, 1, 110, &plane->heads);
    draw_jumps(plane, path, pen);
}

static void draw_coloured_orbit(SxPlane *plane, int seed)
{
    const SxOrbitLayers *orbit_layers = plane->portrait->orbit_layers;
    const SxOrbit *orbit = orbit_layers->orbits->pdata[seed];
    const SxPen pen = sx_style_orbit_pen(plane->style, orbit_layers->inks[seed]);
    for (int is_future = plane->view->dimension > 2; is_future < 2; is_future++) {
        const SxPen own =
            is_future ? pen : (SxPen){sx_colour_mix(pen.colour, plane->style->paper, 0.45), 1.15, pen.dashes};
        g_autoptr(GArray) curve = sx_curve_new();
        sx_curve_add_path(curve, &plane->frame, is_future ? orbit->forward.path : orbit->backward.path,
                          plane->view->axes[0], plane->view->axes[1]);
        sx_curve_stroke(curve, plane->cr, own);
        sx_curve_draw_arrowheads(curve, &plane->frame, plane->cr, own, is_future ? 1 : -1, is_future ? 60 : 130,
                                 &plane->heads);
    }
    draw_jumps(plane, orbit->forward.path, pen);
}

/* The past is paler than the future, and the selected orbit heavier. Those of one pen are stroked together. */
void sx_draw_orbits(SxPlane *plane)
{
    const SxOrbitLayers *orbit_layers = plane->portrait->orbit_layers;
    if (sx_plane_is_dotted(plane))
        return;
    enum { PAST, FUTURE, SELECTED };
    /* Projected from space, a past only tangles the picture. */
    for (int part = plane->view->dimension > 2 ? FUTURE : PAST; part <= SELECTED && (plane->layers & SX_LAYER_ORBITS);
         part++) {
        SxPen pen = sx_style_pen(plane->style, SX_PEN_ORBIT);
        pen.colour = part == PAST || sx_kind_can(plane->portrait->field_layers->kind, SX_ABILITY_PERIOD_MAP)
                         ? plane->style->past
                         : pen.colour;
        pen.width *= part == SELECTED && orbit_layers->orbits->len > 1 ? 1.45 : 1;
        g_autoptr(GArray) all = sx_curve_new();
        for (guint k = 0; k < orbit_layers->orbits->len; k++) {
            const SxOrbit *orbit = orbit_layers->orbits->pdata[k];
            if (orbit_layers->inks[k] != SX_NO_INK ||
                (part != PAST && ((int)k == orbit_layers->document->selected) != (part == SELECTED)))
                continue;
            g_autoptr(GArray) curve = sx_curve_new();
            sx_curve_add_path(curve, &plane->frame, part == PAST ? orbit->backward.path : orbit->forward.path,
                              plane->view->axes[0], plane->view->axes[1]);
            sx_curve_draw_arrowheads(curve, &plane->frame, plane->cr, pen, part == PAST ? -1 : 1,
                                     part == PAST ? 130 : 60, &plane->heads);
            g_array_append_vals(all, curve->data, curve->len);
            if (part != PAST)
                draw_jumps(plane, orbit->forward.path, pen);
        }
        sx_curve_stroke(all, plane->cr, pen);
    }
    for (int k = 0; (plane->layers & SX_LAYER_ORBITS) && k < (int)orbit_layers->orbits->len; k++)
        if (orbit_layers->inks[k] != SX_NO_INK)
            draw_coloured_orbit(plane, k);
}

void sx_draw_seeds(SxPlane *plane)
{
    const SxOrbitLayers *orbit_layers = plane->portrait->orbit_layers;
    const SxDocument *document = orbit_layers->document;
    for (int k = 0; (plane->layers & SX_LAYER_ORBITS) && k < (int)document->seeds->len; k++) {
        const SxPath *path = ((const SxOrbit *)orbit_layers->orbits->pdata[k])->forward.path;
        const SxPoint2 at = sx_plane_point(&plane->frame, plane->view->axes, sx_path_state(path, 0));
        if (sx_frame_has(&plane->frame, at, 0.5))
            sx_seed_draw(plane->cr, plane->style, at, k == document->selected);
        const SxPen pen = sx_style_orbit_pen(plane->style, orbit_layers->inks[k]);
        const SxPoint2 head = sx_plane_point(&plane->frame, plane->view->axes, sx_path_state(path, path->count - 1));
        if (orbit_layers->is_under_way && sx_frame_has(&plane->frame, head, 0.5))
            sx_traveller_draw(plane->cr, plane->style, head, pen.colour);
        /* A name alone is written beside the curve. */
        if (orbit_layers->inks[k] != SX_NO_INK && (plane->view->axes[1] >= 0 || plane->frame.kind == SX_FRAME_COBWEB))
            sx_add_orbit_key(plane->legend, orbit_layers, k, pen);
    }
}

/* One that runs along an invariant axis would only hide the nullcline there, so it gets arrowheads alone. */
static bool lies_on_axis(const SxPlane *plane, const SxPath *path)
{
    const double *first = sx_path_state(path, 0), *last = sx_path_state(path, path->count - 1);
    const int x = plane->view->axes[0], y = plane->view->axes[1];
    return (plane->layers & SX_LAYER_NULLCLINES) && !plane->view->polar &&
           ((first[x] == 0 && last[x] == 0) || (first[y] == 0 && last[y] == 0));
}

void sx_draw_separatrices(SxPlane *plane)
{
    const SxSeparatrices *separatrices = plane->portrait->field_layers->separatrices;
    for (int direction = 1; direction >= -1 && separatrices && (plane->layers & SX_LAYER_SEPARATRICES);
         direction -= 2) {
        const GPtrArray *paths = direction > 0 ? separatrices->unstable : separatrices->stable;
        const SxPen pen = sx_style_pen(plane->style, direction > 0 ? SX_PEN_UNSTABLE_MANIFOLD : SX_PEN_STABLE_MANIFOLD);
        for (guint k = 0; k < paths->len; k++) {
            g_autoptr(GArray) curve = sx_curve_new();
            sx_curve_add_path(curve, &plane->frame, paths->pdata[k], plane->view->axes[0], plane->view->axes[1]);
            if (curve->len && !lies_on_axis(plane, paths->pdata[k])) {
                sx_curve_stroke(curve, plane->cr, pen);
                sx_legend_add_text(plane->legend, (SxKey){SX_KEY_LINE, .pen = pen},
                                   direction > 0 ? _("unstable manifold") : _("stable manifold"));
            }
            sx_curve_draw_arrowheads(curve, &plane->frame, plane->cr, pen, direction, 55, &plane->heads);
        }
    }
}

SxPen sx_cycle_pen(const SxStyle *style, const SxCycle *cycle)
{
    static const SxPenRole roles[] = {SX_PEN_STABLE_SET, SX_PEN_UNSTABLE_SET, SX_PEN_UNDECIDED_SET,
                                      SX_PEN_UNDECIDED_SET};
    return sx_style_pen(style, roles[cycle->stability]);
}

void sx_draw_cycles(SxPlane *plane)
{
    const SxBasinLayers *basin_layers = plane->portrait->basin_layers;
    for (guint k = 0; basin_layers && (plane->layers & SX_LAYER_CYCLES) && k < basin_layers->cycles->len; k++) {
        const SxCycle *cycle = basin_layers->cycles->pdata[k];
        const SxPen pen = sx_cycle_pen(plane->style, cycle);
        if (cycle->laps > 0 && (sx_plane_is_dotted(plane) ||
                                (cycle->stability != SX_STABLE && (cycle->laps > 1 || basin_layers->clouds->len > 0))))
            continue;
        plane->heads.count = 0; /* its own arrowheads matter more than those of the orbits that crowd round it */
        draw_loop(plane, cycle->path, pen);
        sx_legend_add_text(plane->legend, (SxKey){SX_KEY_LINE, .pen = pen}, sx_cycle_title(cycle));
    }
    for (guint k = 0; basin_layers && (plane->layers & SX_LAYER_CYCLES) && k < basin_layers->cycles->len; k++)
        sx_draw_cycle_points(plane, basin_layers->cycles->pdata[k]);
}
