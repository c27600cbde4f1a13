/* What a period map draws: orbits, cycles and attractors as their states at whole periods. */
#include "plot/drawing/dots.h"
#include "plot/layers/layers.h"
#include "portrait/wording.h"

#include <glib/gi18n.h>

/* The first steps of a map's orbit are joined, to show their order, while they keep to a course. */
enum { JOINED_STEPS = 200 };
#define JOINED_LENGTH 2.5 /* in widths of the frame */

bool sx_plane_is_dotted(const SxPlane *plane)
{
    const SxKind *kind = plane->portrait->field_layers->kind;
    return !sx_kind_can(kind, SX_ABILITY_CONTINUOUS) ||
           (sx_kind_can(kind, SX_ABILITY_PERIOD_MAP) && (plane->layers & SX_LAYER_SECTION));
}

void sx_draw_cycle_points(SxPlane *plane, const SxCycle *cycle)
{
    /* A rotation at no distance is the middle of a polar plane. */
    const bool is_middle = plane->view->polar && cycle->max[plane->view->axes[0]] == 0;
    const SxMarkFill fill = cycle->stability == SX_STABLE     ? SX_FILL_FULL
                            : cycle->stability == SX_UNSTABLE ? SX_FILL_NONE
                                                              : SX_FILL_GREY;
    const SxMark mark = {SX_MARK_CIRCLE, fill, .is_small = !is_middle};
    /* An attractor that is no cycle is full of unstable ones, which would hide it. */
    if (cycle->laps > 1 && cycle->stability != SX_STABLE && plane->portrait->basin_layers->clouds->len > 0 &&
        plane->view->dimension > 1)
        return;
    for (int lap = 0; lap < (is_middle ? 1 : cycle->laps); lap++) {
        double point[SX_MAX_VARIABLES];
        sx_copy(point, sx_path_state(cycle->path, 0), cycle->dimension);
        if (cycle->laps > 0)
            sx_cycle_point(cycle, lap, point);
        const SxPoint2 at = sx_plane_point(&plane->frame, plane->view->axes, point);
        if (!sx_frame_has(&plane->frame, at, 0.5))
            continue;
        sx_mark_draw(mark, plane->cr, plane->style, at);
        if (is_middle)
            continue;
        const char *title = fill == SX_FILL_FULL   ? _("point of a stable cycle")
                            : fill == SX_FILL_NONE ? _("point of an unstable cycle")
                                                   : _("point of a neutral cycle");
        sx_legend_add_text(plane->legend, (SxKey){SX_KEY_MARK, .mark = mark}, title);
    }
}

static void join_first_steps(const SxPlane *plane, const SxPath *path)
{
    g_autoptr(GArray) points = sx_curve_new(), curve = sx_curve_new();
    double length = 0;
    for (int k = 0; k < MIN(path->count, JOINED_STEPS); k++) {
        const SxPoint2 at = sx_plane_point(&plane->frame, plane->view->axes, sx_path_state(path, k));
        const SxPoint2 last = k ? g_array_index(points, SxPoint2, k - 1) : at;
        length += hypot(at.u - last.u, at.v - last.v);
        if (!(length < JOINED_LENGTH * plane->frame.area.width))
            break;
        g_array_append_val(points, at);
    }
    sx_curve_add_points(curve, &plane->frame, &g_array_index(points, SxPoint2, 0), (int)points->len);
    sx_curve_stroke(curve, plane->cr, (SxPen){plane->style->past, 0.8, SX_SOLID});
}

/* Of the orbits with one colour, or with none. */
static void draw_orbit_points(const SxPlane *plane, int ink, bool has_cloud)
{
    const GPtrArray *orbits = plane->portrait->orbit_layers->orbits;
    const bool is_map = !sx_kind_can(plane->portrait->field_layers->kind, SX_ABILITY_CONTINUOUS);
    g_autoptr(GArray) early = sx_curve_new(), late = sx_curve_new();
    for (guint k = 0; k < orbits->len; k++) {
        if (plane->portrait->orbit_layers->inks[k] != ink)
            continue;
        const SxTrace *trace = &((const SxOrbit *)orbits->pdata[k])->forward;
        SxPath path = is_map ? *trace->path : trace->section ? *trace->section : (SxPath){0};
        if (is_map && !has_cloud && !(plane->frame.turns[0] + plane->frame.turns[1] > 0))
            join_first_steps(plane, &path);
        /* The steps of the time series are larger than those after them. */
        const int count = path.count;
        while (path.count > 0 && sx_path_time(&path, path.count - 1) > plane->portrait->orbit_layers->duration)
            path.count--;
        sx_dots_add_path(early, &plane->frame, &path, 0, plane->view->axes);
        const int first = path.count;
        path.count = count;
        if (!has_cloud)
            sx_dots_add_path(late, &plane->frame, &path, first, plane->view->axes);
    }
    const SxColour colour = sx_style_orbit_pen(plane->style, ink).colour;
    sx_dots_draw(&plane->frame, plane->cr, colour, fmin(sx_dots_radius(late->len), 1.2), late);
    sx_dots_draw(&plane->frame, plane->cr, has_cloud && ink == SX_NO_INK ? plane->style->hues[1] : colour,
                 sx_dots_radius(early->len), early);
}

void sx_draw_clouds(SxPlane *plane)
{
    const SxBasinLayers *basin_layers = plane->portrait->basin_layers;
    const guint count = basin_layers && (plane->layers & SX_LAYER_CYCLES) ? basin_layers->clouds->len : 0;
    for (guint k = 0; k < count; k++) {
        const SxAttractor *cloud = &g_array_index(basin_layers->clouds, SxAttractor, k);
        g_autoptr(GArray) points = sx_curve_new();
        sx_dots_add_path(points, &plane->frame, cloud->path, 0, plane->view->axes);
        const SxColour colour = sx_style_pen(plane->style, SX_PEN_STABLE_SET).colour;
        sx_dots_draw(&plane->frame, plane->cr, colour, sx_dots_radius(points->len), points);
        g_autofree char *title = sx_cloud_title(cloud);
        sx_legend_add_text(plane->legend, (SxKey){SX_KEY_LINE, .pen = {colour, 2.4, SX_DOTTED}}, title);
    }
    for (int ink = SX_NO_INK; ink < SX_INK_COUNT && (plane->layers & SX_LAYER_ORBITS); ink++)
        draw_orbit_points(plane, ink, count > 0);
}
