#include "plot/panels/space.h"

#include "analysis/field/nullcline-surfaces.h"
#include "plot/drawing/curves.h"
#include "plot/drawing/dots.h"
#include "plot/drawing/projection.h"
#include "plot/drawing/text.h"
#include "plot/layers/layers.h"
#include "plot/layers/names.h"
#include "plot/panels/surface.h"
#include "portrait/wording.h"

#include <glib/gi18n.h>

enum { DEPTHS = 6, SHADOW = DEPTHS, HIDDEN, LAYERS, MESH_CELLS = 3 };

typedef struct {
    cairo_t *cr;
    const SxStyle *style;
    SxProjection projection;
    SxLegend *legend;
    SxArrowheads heads;
    const SxDocument *document;
    const SxQuantities *quantities; /* NULL unless a helper is on an axis */
    const SxSurface *surface;       /* may be NULL */
    SxCurve *last;                  /* of the last path that was drawn */
} Space;

/* A path, with the parameters that it belongs to and the time at which it begins. */
typedef struct {
    const SxPath *path;
    const double *parameters;
    double origin;
} Track;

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
static void wrap_together(const Space *self, double *first, double *second)
{
    const SxModel *model = self->document->system->model;
    for (int i = 0; i < model->variable_count && !self->quantities; i++) {
        const SxVariable *variable = &model->variables[i];
        const double shift =
            variable->turn > 0 ? variable->turn * floor((first[i] - variable->range.low) / variable->turn) : 0;
        first[i] -= shift;
        second[i] -= shift;
    }
}

/* Sorts the part of a path that is in the box into layers by depth, and draws its arrowheads. */
static void sort_path(Space *self, const SxPath *path, SxPen pen, bool has_heads, GArray **layers)
{
    const SxProjection *projection = &self->projection;
    g_autoptr(GArray) whole = sx_curve_new();
    for (int k = 1; k < path->count; k++) {
        if (sx_path_time(path, k) == sx_path_time(path, k - 1) && sx_path_time(path, k) != 0) /* a jump */
            continue;
        double a[3], b[3], first[SX_MAX_VARIABLES], second[SX_MAX_VARIABLES];
        sx_copy(first, sx_path_state(path, k - 1), path->dimension);
        sx_copy(second, sx_path_state(path, k), path->dimension);
        wrap_together(self, first, second);
        sx_projection_place(projection, first, a);
        sx_projection_place(projection, second, b);
        if ((!is_inside(a) && !is_inside(b)) || !sx_all_finite(a, 3) || !sx_all_finite(b, 3))
            continue;
        if (!is_inside(a) || !is_inside(b))
            pull_inside(is_inside(a) ? b : a, is_inside(a) ? a : b);
        const SxPoint2 from = sx_projection_point(projection, a), to = sx_projection_point(projection, b);
        if (self->surface && sx_surface_hides(self->surface, a)) {
            add_segment(layers[HIDDEN], from, to);
            continue;
        }
        add_segment(whole, from, to);
        add_segment(layers[CLAMP((int)(DEPTHS * sx_projection_nearness(projection, a)), 0, DEPTHS - 1)], from, to);
        a[2] = b[2] = projection->near[2] < 0;
        add_segment(layers[SHADOW], sx_projection_point(projection, a), sx_projection_point(projection, b));
    }
    g_array_unref(self->last);
    self->last = curve_of(self, whole);
    if (has_heads)
        sx_curve_draw_arrowheads(self->last, &projection->frame, self->cr, pen, 1, 60, &self->heads);
}

static SxPath *path_in_box(const Space *self, Track track)
{
    return self->quantities ? sx_quantities_along(self->quantities, track.parameters, track.path, track.origin)
                            : sx_path_copy(track.path);
}

/* A frozen curve is pale already, so it does not fade with its distance. */
static void draw_lines(Space *self, const GArray *tracks, SxPen pen, bool is_frozen, bool has_shadows)
{
    GArray *layers[LAYERS];
    for (int k = 0; k < LAYERS; k++)
        layers[k] = sx_curve_new();
    for (guint k = 0; k < tracks->len; k++) {
        g_autoptr(SxPath) path = path_in_box(self, g_array_index(tracks, Track, k));
        sort_path(self, path, pen, !is_frozen, layers);
    }
    for (int turn = 0; turn < LAYERS; turn++) {
        const int layer = (turn + SHADOW) % LAYERS;
        g_autoptr(GArray) points = layers[layer], curve = curve_of(self, points);
        const double near = is_frozen || self->surface ? 0.8 : layer / (DEPTHS - 1.0);
        if (layer == HIDDEN)
            sx_curve_stroke(curve, self->cr,
                            (SxPen){sx_colour_mix(pen.colour, self->style->paper, 0.3), 1.1, SX_DOTTED});
        else if (layer != SHADOW)
            sx_curve_stroke(curve, self->cr,
                            (SxPen){sx_colour_mix(pen.colour, self->style->paper, 0.55 * (1 - near)),
                                    pen.width * (0.7 + 0.7 * near), pen.dashes});
        else if (has_shadows)
            sx_curve_stroke(curve, self->cr,
                            (SxPen){sx_colour_mix(self->style->rule, self->style->field, 0.35), 1, SX_SOLID});
        if (layer == HIDDEN && curve->len)
            sx_legend_add_text(self->legend, (SxKey){SX_KEY_LINE, .pen = {self->style->muted, 1.1, SX_DOTTED}},
                               _("behind the surface"));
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
static bool find_place(const Space *self, double time, const double *state, int columns, double *place)
{
    double own[SX_MAX_VARIABLES], ignored[SX_MAX_VARIABLES] = {0};
    sx_copy(own, state, columns);
    if (columns < self->document->system->columns)
        sx_system_extend(self->document->system, own);
    if (self->quantities)
        sx_quantities_at(self->quantities, time, state, columns, own);
    wrap_together(self, own, ignored);
    sx_projection_place(&self->projection, own, place);
    return is_inside(place);
}

/* Returns where its top is. On a surface a point needs none. */
static SxPoint2 draw_plumb_line(const Space *self, const double *place)
{
    const SxPoint2 top = sx_projection_point(&self->projection, place),
                   foot = sx_projection_point(&self->projection,
                                              (double[]){place[0], place[1], self->projection.near[2] < 0});
    if (self->surface)
        return top;
    sx_use_pen(self->cr, (SxPen){self->style->field, 1, SX_DOTTED});
    cairo_move_to(self->cr, top.u, top.v);
    cairo_line_to(self->cr, foot.u, foot.v);
    cairo_stroke(self->cr);
    return top;
}

static void draw_dots(const Space *self, const GArray *tracks, SxColour colour, double least_radius)
{
    g_autoptr(GArray) points = sx_curve_new();
    for (guint p = 0; p < tracks->len; p++) {
        g_autoptr(SxPath) path = path_in_box(self, g_array_index(tracks, Track, p));
        for (int k = 0; k < path->count; k++) {
            double state[SX_MAX_VARIABLES], ignored[SX_MAX_VARIABLES] = {0}, place[3];
            sx_copy(state, sx_path_state(path, k), path->dimension);
            wrap_together(self, state, ignored);
            sx_projection_place(&self->projection, state, place);
            const SxPoint2 at = sx_projection_point(&self->projection, place);
            if (is_inside(place))
                g_array_append_val(points, at);
        }
    }
    sx_dots_draw(&self->projection.frame, self->cr, colour, fmax(sx_dots_radius(points->len), least_radius), points);
}

/* The orbits of a map are points. */
static void draw_tracks(Space *self, const GArray *tracks, SxPen pen, bool is_frozen, bool has_shadows)
{
    if (self->document->system->model->is_map)
        draw_dots(self, tracks, pen.colour, pen.width > 2 && !is_frozen ? pen.width : 0);
    else
        draw_lines(self, tracks, pen, is_frozen, has_shadows && !self->surface);
}

static void draw_one(Space *self, const SxPath *path, SxPen pen, const char *title)
{
    g_autoptr(GArray) tracks = g_array_new(FALSE, FALSE, sizeof(Track));
    g_array_append_vals(tracks, &(Track){path, self->document->parameters, self->document->system->model->start_time},
                        1);
    draw_tracks(self, tracks, pen, false, false);
    sx_legend_add_text(self->legend, (SxKey){SX_KEY_LINE, .pen = pen}, title);
}

static Track track_of(const SxOrbitLayers *orbit_layers, int seed)
{
    return (Track){((const SxOrbit *)orbit_layers->orbits->pdata[seed])->forward.path,
                   orbit_layers->document->parameters, sx_document_seed_time(orbit_layers->document, seed)};
}

/* Those of one colour go together. With several colours there are no shadows, which would lie over the others. */
static void draw_orbits(Space *self, const SxOrbitLayers *orbit_layers, bool is_frozen)
{
    bool has_shadows = !is_frozen;
    for (guint k = 0; k < orbit_layers->orbits->len; k++)
        has_shadows &= orbit_layers->inks[k] == orbit_layers->inks[0];
    for (int ink = SX_NO_INK; ink < SX_INK_COUNT; ink++) {
        g_autoptr(GArray) tracks = g_array_new(FALSE, FALSE, sizeof(Track));
        for (int k = 0; k < (int)orbit_layers->orbits->len; k++)
            if (orbit_layers->inks[k] == ink)
                g_array_append_vals(tracks, (Track[]){track_of(orbit_layers, k)}, 1);
        const SxPen pen = sx_style_orbit_pen(self->style, ink);
        if (tracks->len)
            draw_tracks(self, tracks, is_frozen ? sx_style_frozen_pen(self->style, pen) : pen, is_frozen, has_shadows);
    }
}

static void draw_seeds(const Space *self, const SxOrbitLayers *orbit_layers)
{
    for (int k = 0; k < (int)orbit_layers->orbits->len; k++) {
        const Track track = track_of(orbit_layers, k);
        const int last = track.path->count - 1;
        const SxPen pen = sx_style_orbit_pen(self->style, orbit_layers->inks[k]);
        double place[3];
        if (find_place(self, track.origin, sx_path_state(track.path, 0), track.path->dimension, place))
            sx_seed_draw(self->cr, self->style, draw_plumb_line(self, place), k == orbit_layers->document->selected);
        if (orbit_layers->is_under_way && find_place(self, track.origin + sx_path_time(track.path, last),
                                                     sx_path_state(track.path, last), track.path->dimension, place))
            sx_traveller_draw(self->cr, self->style, sx_projection_point(&self->projection, place), pen.colour);
        if (orbit_layers->inks[k] != SX_NO_INK)
            sx_add_orbit_key(self->legend, orbit_layers, k, pen);
    }
}

static SxPen cycle_pen(const SxStyle *style, const SxCycle *cycle)
{
    return cycle->stability == SX_STABLE
               ? (SxPen){style->unstable, 3, SX_SOLID}
               : (SxPen){style->hues[0], 2.2, cycle->stability == SX_UNSTABLE ? SX_DASHED : SX_DOTTED};
}

static void draw_solutions(Space *self, const SxPortrait *portrait, SxLayers layers)
{
    const SxOrbitLayers *orbit_layers = portrait->orbit_layers;
    if (portrait->frozen_layers && (layers & SX_LAYER_ORBITS)) {
        draw_orbits(self, portrait->frozen_layers->orbit_layers, true);
        sx_add_frozen_key(self->legend, self->style, portrait);
    }
    if (orbit_layers->ensemble && (layers & SX_LAYER_ORBITS)) {
        g_autofree char *title = g_strdup_printf(ngettext("%u random run", "%u random runs", 1), 1U);
        draw_one(self, orbit_layers->ensemble->paths->pdata[0], (SxPen){self->style->hues[3], 1, SX_SOLID}, title);
    }
    if (layers & SX_LAYER_ORBITS)
        draw_orbits(self, orbit_layers, false);
    for (guint k = 0; (layers & SX_LAYER_CYCLES) && portrait->basin_layers && k < portrait->basin_layers->cycles->len;
         k++) {
        const SxCycle *cycle = portrait->basin_layers->cycles->pdata[k];
        draw_one(self, cycle->path, cycle_pen(self->style, cycle), sx_cycle_title(cycle));
    }
    if (layers & SX_LAYER_ORBITS)
        draw_seeds(self, orbit_layers);
}

static bool find_equilibrium(const Space *self, const SxEquilibrium *equilibrium, double *place)
{
    return find_place(self, self->document->system->model->start_time, equilibrium->point, equilibrium->dimension,
                      place);
}

static void draw_equilibria(const Space *self, const SxEquilibriumSet *equilibria)
{
    for (int k = 0; k < equilibria->in_view; k++) {
        const SxEquilibrium *equilibrium = sx_equilibrium_set_at(equilibria, (guint)k);
        double place[3];
        if (!find_equilibrium(self, equilibrium, place))
            continue;
        sx_mark_draw(sx_mark_of(equilibrium), self->cr, self->style, draw_plumb_line(self, place));
        sx_legend_add_text(self->legend, (SxKey){SX_KEY_MARK, .mark = sx_mark_of(equilibrium)},
                           sx_equilibrium_title(equilibrium));
    }
}

/* Of a point or a text that has all three coordinates. */
static bool find_given_place(const Space *self, const SxAnnotation *annotation, double *place)
{
    for (int k = 0; k < 3; k++) {
        g_autofree char *name = sx_document_axis_name(self->document, k);
        place[k] = sx_range_fraction(self->projection.ranges[k],
                                     name ? sx_annotation_value(annotation, self->document->parameters, name, 0)
                                          : (double)NAN);
    }
    return annotation->given.kind <= SX_DRAW_POINT && is_inside(place);
}

static void name_track(Space *self, const SxChartSetup *setup, const SxAnnotation *annotation, Track track, SxPen pen)
{
    g_autoptr(GArray) ignored = sx_curve_new();
    GArray *layers[LAYERS];
    for (int k = 0; k < LAYERS; k++)
        layers[k] = ignored;
    g_autoptr(SxPath) path = path_in_box(self, track);
    sort_path(self, path, pen, false, layers);
    sx_name_curve(setup, annotation, pen.colour, self->last);
}

/* Of several cycles, the first is named. */
static void name_solution(Space *self, const SxChartSetup *setup, const SxAnnotation *annotation,
                          const SxPortrait *portrait)
{
    const SxOrbitLayers *orbit_layers = portrait->orbit_layers;
    const SxDrawKind kind = annotation->given.kind;
    if (kind == SX_DRAW_ORBIT && annotation->index < (int)orbit_layers->orbits->len &&
        (self->document->layers & SX_LAYER_ORBITS) && !orbit_layers->is_under_way)
        name_track(self, setup, annotation, track_of(orbit_layers, annotation->index),
                   sx_style_orbit_pen(self->style, orbit_layers->inks[annotation->index]));
    if ((kind != SX_DRAW_STABLE_CYCLE && kind != SX_DRAW_UNSTABLE_CYCLE) ||
        !(self->document->layers & SX_LAYER_CYCLES) || !portrait->basin_layers)
        return;
    for (guint k = 0; k < portrait->basin_layers->cycles->len; k++) {
        const SxCycle *cycle = portrait->basin_layers->cycles->pdata[k];
        if (cycle->stability != (kind == SX_DRAW_STABLE_CYCLE ? SX_STABLE : SX_UNSTABLE))
            continue;
        name_track(self, setup, annotation,
                   (Track){cycle->path, self->document->parameters, self->document->system->model->start_time},
                   cycle_pen(self->style, cycle));
        return;
    }
}

static void annotate(Space *self, const SxChartSetup *setup, const SxPortrait *portrait)
{
    for (guint k = 0; k < sx_count_annotations(setup->annotated); k++) {
        const SxAnnotation *annotation = sx_document_annotation(setup->annotated, k);
        const SxEquilibrium *equilibrium = sx_named_equilibrium(annotation, portrait, self->legend);
        double place[3];
        name_solution(self, setup, annotation, portrait);
        if (equilibrium ? !find_equilibrium(self, equilibrium, place) : !find_given_place(self, annotation, place))
            continue;
        if (annotation->given.kind == SX_DRAW_POINT)
            sx_point_draw(self->cr, self->style, draw_plumb_line(self, place),
                          sx_annotation_colour(annotation, self->style, self->style->ink));
        sx_name_point(setup, annotation, self->style->ink, sx_projection_point(&self->projection, place));
    }
}

static void draw_sheets(Space *self, const SxFieldLayers *field_layers)
{
    for (int k = 0; k < 3 && field_layers->surfaces[k] && !self->quantities; k++) {
        const SxColour colour = sx_style_variable_pen(self->style, self->document->axes[k]).colour;
        g_autofree char *name = sx_column_markup(self->document->system->model, self->document->axes[k], false);
        draw_surface(self, field_layers->surfaces[k], colour);
        sx_legend_add(self->legend, (SxKey){SX_KEY_AREA, .pen.colour = sx_colour_mix(self->style->paper, colour, 0.3)},
                      "%s′ = 0", name);
    }
}

SxFrame sx_space_draw(SxSheet *sheet, const SxDocument *annotated, const SxPortrait *portrait)
{
    const SxRectangle outer = sheet->outer;
    /* Only the camera and the annotations may be newer than the portrait. */
    SxDocument seen = *portrait->orbit_layers->document;
    seen.camera = annotated->camera;
    const double above = seen.layers & SX_LAYER_LEGEND ? sx_sheet_top(sheet, 2) : 0;
    const SxFrame frame = {
        {outer.x + 16, outer.y + above, outer.width - 32, outer.height - above}, {0, 1, false}, {0, 1, false}};
    if (!sx_document_has_panels(&seen, SX_PANEL_SPACE))
        return frame;
    const SxQuantities *quantities = portrait->orbit_layers->quantities;
    Space self = {sheet->cr,
                  sheet->style,
                  sx_projection_new(&seen, quantities, frame.area),
                  sheet->legend,
                  .document = &seen,
                  .quantities = quantities,
                  .last = sx_curve_new()};
    g_autoptr(SxSurface) surface =
        quantities && sx_quantities_form_surface(quantities) ? sx_surface_new(quantities, &self.projection) : NULL;
    g_autoptr(SxLabels) labels = sx_labels_new(&frame, sheet->style->paper, false);
    self.surface = surface;
    sx_frame_clip(&frame, self.cr, 0);
    sx_projection_draw_box(&self.projection, self.cr, self.style, &seen);
    if (surface)
        sx_surface_draw(surface, self.cr, self.style);
    draw_sheets(&self, portrait->field_layers);
    if (sx_count_annotations(annotated) > 0)
        sx_labels_watch(labels, self.cr);
    draw_solutions(&self, portrait, seen.layers);
    if (seen.layers & SX_LAYER_EQUILIBRIA)
        draw_equilibria(&self, portrait->field_layers->equilibria);
    annotate(&self, &(SxChartSetup){sheet, frame, annotated, &seen, .labels = labels}, portrait);
    sx_labels_show(labels, self.cr, sheet->placed);
    cairo_restore(self.cr);
    g_array_unref(self.last);
    sx_add_portrait_doubts(sheet->legend, portrait, seen.layers & ~(SxLayers)SX_LAYER_BASINS);
    return frame;
}
