#include "plot/panels/space.h"

#include "analysis/field/nullcline-surfaces.h"
#include "plot/drawing/curves.h"
#include "plot/drawing/dots.h"
#include "plot/drawing/projection.h"
#include "plot/drawing/text.h"
#include "plot/layers/layers.h"
#include "portrait/wording.h"

enum { DEPTHS = 6, SHADOW = DEPTHS, MESH_CELLS = 3 };

typedef struct {
    cairo_t *cr;
    const SxStyle *style;
    SxProjection projection;
    SxLegend *legend;
    SxArrowheads heads;
    const SxModel *model;
} Space;

static bool is_inside(const double *place)
{
    return fabs(place[0] - 0.5) < 0.5001 && fabs(place[1] - 0.5) < 0.5001 && fabs(place[2] - 0.5) < 0.5001;
}

/* Moves a point that is outside the box along the way to one inside, until it meets a wall. */
static void pull_inside(double *outside, const double *inside)
{
    double share = 1;
    for (int k = 0; k < 3; k++)
        if (outside[k] < 0 || outside[k] > 1)
            share = fmin(share, ((outside[k] > 1) - inside[k]) / (outside[k] - inside[k]));
    for (int k = 0; k < 3; k++)
        outside[k] = inside[k] + fmax(share, 0) * (outside[k] - inside[k]);
}

/* Continues the last run if the segment begins where that ends. */
static void add_segment(GArray *points, SxPoint2 a, SxPoint2 b)
{
    const SxPoint2 last = points->len ? g_array_index(points, SxPoint2, points->len - 1) : (SxPoint2){NAN, NAN};
    if (last.u != a.u || last.v != a.v)
        g_array_append_vals(points, (SxPoint2[]){{NAN, NAN}, a}, 2);
    g_array_append_val(points, b);
}

static SxCurve *curve_of(const Space *self, const GArray *points)
{
    SxCurve *curve = sx_curve_new();
    sx_curve_add_points(curve, &self->projection.frame, (const SxPoint2 *)(gconstpointer)points->data,
                        (int)points->len);
    return curve;
}

/* Moves both ends of a step by the whole turns that bring the first into its range. */
static void wrap_together(const SxModel *model, double *first, double *second)
{
    for (int i = 0; i < model->variable_count; i++) {
        const SxVariable *variable = &model->variables[i];
        const double shift =
            variable->turn > 0 ? variable->turn * floor((first[i] - variable->range.low) / variable->turn) : 0;
        first[i] -= shift;
        second[i] -= shift;
    }
}

/* Sorts the part of a path that is in the box into layers by depth, and draws its arrowheads. */
static void sort_path(Space *self, const SxPath *path, SxPen pen, int direction, GArray **layers)
{
    const SxProjection *projection = &self->projection;
    g_autoptr(GArray) whole = sx_curve_new();
    for (int k = 1; k < path->count; k++) {
        if (sx_path_time(path, k) == sx_path_time(path, k - 1) && sx_path_time(path, k) != 0) /* a jump */
            continue;
        double a[3], b[3], first[SX_MAX_VARIABLES], second[SX_MAX_VARIABLES];
        sx_copy(first, sx_path_state(path, k - 1), path->dimension);
        sx_copy(second, sx_path_state(path, k), path->dimension);
        wrap_together(self->model, first, second);
        sx_projection_place(projection, first, a);
        sx_projection_place(projection, second, b);
        if (!is_inside(a) && !is_inside(b))
            continue;
        if (!is_inside(a) || !is_inside(b))
            pull_inside(is_inside(a) ? b : a, is_inside(a) ? a : b);
        const SxPoint2 from = sx_projection_point(projection, a), to = sx_projection_point(projection, b);
        add_segment(whole, from, to);
        add_segment(layers[CLAMP((int)(DEPTHS * sx_projection_nearness(projection, a)), 0, DEPTHS - 1)], from, to);
        a[2] = b[2] = projection->near[2] < 0;
        add_segment(layers[SHADOW], sx_projection_point(projection, a), sx_projection_point(projection, b));
    }
    g_autoptr(GArray) curve = curve_of(self, whole);
    sx_curve_draw_arrowheads(curve, &projection->frame, self->cr, pen, direction, 60, &self->heads);
}

static void draw_paths(Space *self, const GPtrArray *paths, SxPen pen, int direction, bool shadows)
{
    GArray *layers[DEPTHS + 1];
    for (int k = 0; k <= DEPTHS; k++)
        layers[k] = sx_curve_new();
    for (guint k = 0; k < paths->len; k++)
        sort_path(self, paths->pdata[k], pen, direction, layers);
    for (int k = -1; k < DEPTHS; k++) {
        g_autoptr(GArray) points = layers[k < 0 ? SHADOW : k], curve = curve_of(self, points);
        const double near = k / (DEPTHS - 1.0);
        if (k >= 0)
            sx_curve_stroke(curve, self->cr,
                            (SxPen){sx_colour_mix(pen.colour, self->style->paper, 0.55 * (1 - near)),
                                    pen.width * (0.7 + 0.7 * near), pen.dashes});
        else if (shadows)
            sx_curve_stroke(curve, self->cr,
                            (SxPen){sx_colour_mix(self->style->rule, self->style->field, 0.35), 1, SX_SOLID});
    }
}

static bool is_on_mesh(const double *a, const double *b)
{
    for (int k = 0; k < 3; k++)
        if (a[k] == b[k] && fmod(a[k], MESH_CELLS) == 0)
            return true;
    return false;
}

/* All triangles are filled at once and wound alike, so that no seams show. */
static void draw_surface(Space *self, const GArray *triangles, SxColour colour)
{
    g_autoptr(GArray) mesh = sx_curve_new();
    for (guint k = 0; k < triangles->len; k++) {
        const SxTriangle *triangle = &g_array_index(triangles, SxTriangle, k);
        SxPoint2 at[3];
        for (int i = 0; i < 3; i++) {
            const double *corner = triangle->corners[i];
            at[i] = sx_projection_point(
                &self->projection,
                (double[]){corner[0] / SX_SURFACE_CELLS, corner[1] / SX_SURFACE_CELLS, corner[2] / SX_SURFACE_CELLS});
        }
        const bool clockwise = (at[1].u - at[0].u) * (at[2].v - at[0].v) > (at[1].v - at[0].v) * (at[2].u - at[0].u);
        cairo_new_sub_path(self->cr);
        for (int i = 0; i < 3; i++) {
            cairo_line_to(self->cr, at[clockwise ? i : 2 - i].u, at[clockwise ? i : 2 - i].v);
            if (is_on_mesh(triangle->corners[i], triangle->corners[(i + 1) % 3]))
                add_segment(mesh, at[i], at[(i + 1) % 3]);
        }
    }
    cairo_set_fill_rule(self->cr, CAIRO_FILL_RULE_WINDING);
    sx_use_colour(self->cr, colour, 0.13);
    cairo_fill(self->cr);
    g_autoptr(GArray) curve = curve_of(self, mesh);
    sx_curve_stroke(curve, self->cr, (SxPen){sx_colour_mix(colour, self->style->paper, 0.55), 0.7, SX_SOLID});
}

/* Returns false for a point outside the box. */
static bool draw_plumb_line(const Space *self, const double *state, SxPoint2 *at)
{
    double place[3];
    sx_projection_place(&self->projection, state, place);
    if (!is_inside(place))
        return false;
    *at = sx_projection_point(&self->projection, place);
    place[2] = self->projection.near[2] < 0;
    sx_use_pen(self->cr, (SxPen){self->style->field, 1, SX_DOTTED});
    cairo_move_to(self->cr, at->u, at->v);
    cairo_line_to(self->cr, sx_projection_point(&self->projection, place).u,
                  sx_projection_point(&self->projection, place).v);
    cairo_stroke(self->cr);
    return true;
}

static void draw_dots(const Space *self, const GPtrArray *paths, SxColour colour, double least_radius)
{
    g_autoptr(GArray) points = sx_curve_new();
    for (guint p = 0; p < paths->len; p++)
        for (int k = 0; k < ((const SxPath *)paths->pdata[p])->count; k++) {
            double state[SX_MAX_VARIABLES], ignored[SX_MAX_VARIABLES] = {0}, place[3];
            sx_copy(state, sx_path_state(paths->pdata[p], k), self->model->variable_count);
            wrap_together(self->model, state, ignored);
            sx_projection_place(&self->projection, state, place);
            const SxPoint2 at = sx_projection_point(&self->projection, place);
            if (is_inside(place))
                g_array_append_val(points, at);
        }
    sx_dots_draw(&self->projection.frame, self->cr, colour, fmax(sx_dots_radius(points->len), least_radius), points);
}

/* The orbits of a map are points. */
static void draw_orbits(Space *self, const GPtrArray *paths, SxPen pen, bool shadows)
{
    if (self->model->is_map)
        draw_dots(self, paths, pen.colour, pen.width > 2 ? pen.width : 0);
    else
        draw_paths(self, paths, pen, 1, shadows);
}

static void draw_frozen(Space *self, const SxPortrait *portrait)
{
    g_autoptr(GPtrArray) orbits = g_ptr_array_new();
    for (guint k = 0; k < portrait->frozen_layers->orbit_layers->orbits->len; k++)
        g_ptr_array_add(orbits,
                        ((const SxOrbit *)portrait->frozen_layers->orbit_layers->orbits->pdata[k])->forward.path);
    draw_orbits(self, orbits, (SxPen){self->style->muted, 1.15, SX_SHORT_DASHED}, false);
    sx_add_frozen_key(self->legend, self->style, portrait);
}

static void draw_cycle(Space *self, const SxCycle *cycle)
{
    const SxDashes dashes = cycle->stability == SX_UNSTABLE ? SX_DASHED : SX_DOTTED;
    const SxPen pen = cycle->stability == SX_STABLE ? (SxPen){self->style->unstable, 3, SX_SOLID}
                                                    : (SxPen){self->style->hues[0], 2.2, dashes};
    g_autoptr(GPtrArray) paths = g_ptr_array_new();
    g_ptr_array_add(paths, cycle->path);
    draw_orbits(self, paths, pen, false);
    sx_legend_add_text(self->legend, (SxKey){SX_KEY_LINE, .pen = pen}, sx_cycle_title(cycle));
}

static void draw_solutions(Space *self, const SxPortrait *portrait, SxLayers layers)
{
    g_autoptr(GPtrArray) orbits = g_ptr_array_new();
    for (guint k = 0; (layers & SX_LAYER_ORBITS) && k < portrait->orbit_layers->orbits->len; k++)
        g_ptr_array_add(orbits, ((const SxOrbit *)portrait->orbit_layers->orbits->pdata[k])->forward.path);

    if (portrait->frozen_layers && (layers & SX_LAYER_ORBITS))
        draw_frozen(self, portrait);
    if (portrait->orbit_layers->ensemble && (layers & SX_LAYER_ORBITS)) {
        g_autoptr(GPtrArray) run = g_ptr_array_new();
        g_ptr_array_add(run, portrait->orbit_layers->ensemble->paths->pdata[0]);
        const SxPen pen = {self->style->hues[3], 1, SX_SOLID};
        draw_orbits(self, run, pen, false);
        g_autofree char *title = g_strdup_printf(ngettext("%u random run", "%u random runs", 1), 1U);
        sx_legend_add_text(self->legend, (SxKey){SX_KEY_LINE, .pen = pen}, title);
    }
    draw_orbits(self, orbits, sx_style_pen(self->style, SX_PEN_ORBIT), true);
    for (guint k = 0; (layers & SX_LAYER_CYCLES) && portrait->basin_layers && k < portrait->basin_layers->cycles->len;
         k++)
        draw_cycle(self, portrait->basin_layers->cycles->pdata[k]);
    SxPoint2 at;
    for (guint k = 0; k < orbits->len; k++)
        if (draw_plumb_line(self, sx_path_state(orbits->pdata[k], 0), &at))
            sx_seed_draw(self->cr, self->style, at, (int)k == portrait->orbit_layers->document->selected);
}

SxFrame sx_space_draw(cairo_t *cr, SxRectangle outer, const SxStyle *style, const SxScene *scene)
{
    const SxFieldLayers *field_layers = scene->portrait->field_layers;
    const SxLayers layers = field_layers->document->layers;
    const SxModel *model = field_layers->document->system->model;
    const double above = layers & SX_LAYER_LEGEND ? 12 + 2 * SX_LEGEND_ROW : 0;
    /* Only the camera may be newer than the portrait. */
    SxDocument seen = *field_layers->document;
    seen.camera = scene->document->camera;
    const SxFrame frame = {
        {outer.x + 16, outer.y + above, outer.width - 32, outer.height - above}, {0, 1, false}, {0, 1, false}};
    if (seen.axes[2] < 0)
        return frame;
    g_autoptr(GArray) legend = sx_legend_new();
    Space self = {cr, style, sx_projection_new(&seen, frame.area), legend, .model = scene->document->system->model};
    sx_frame_clip(&frame, cr, 0);
    sx_projection_draw_box(&self.projection, cr, style, model);
    for (int k = 0; k < 3 && field_layers->surfaces[k]; k++) {
        const SxColour colour = sx_style_variable_pen(style, seen.axes[k]).colour;
        g_autofree char *name = sx_column_markup(model, seen.axes[k], false);
        draw_surface(&self, field_layers->surfaces[k], colour);
        sx_legend_add(legend, (SxKey){SX_KEY_AREA, .pen.colour = sx_colour_mix(style->paper, colour, 0.3)}, "%s′ = 0",
                      name);
    }
    draw_solutions(&self, scene->portrait, layers);
    for (int k = 0; (layers & SX_LAYER_EQUILIBRIA) && k < field_layers->equilibria->in_view; k++) {
        const SxEquilibrium *equilibrium = sx_equilibrium_set_at(field_layers->equilibria, (guint)k);
        SxPoint2 at;
        if (draw_plumb_line(&self, equilibrium->point, &at))
            sx_mark_draw(sx_mark_of(equilibrium), cr, style, at);
        sx_legend_add_text(legend, (SxKey){SX_KEY_MARK, .mark = sx_mark_of(equilibrium)},
                           sx_equilibrium_title(equilibrium));
    }
    cairo_restore(cr);
    sx_add_portrait_doubts(legend, scene->portrait, layers & ~(SxLayers)SX_LAYER_BASINS);
    sx_legend_draw(legend, cr, style, &frame, above > 0 ? 2 : 0);
    return frame;
}
