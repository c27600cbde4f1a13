#include "plot/layers/shading.h"

#include "analysis/field/contour.h"
#include "analysis/field/inequalities.h"
#include "expression/scalar.h"
#include "plot/drawing/text.h"
#include "plot/layers/layers.h"
#include "plot/typeset/words.h"

#include <glib/gi18n.h>

#define OPACITY 0.17
enum { LATTICE = 14 };

typedef struct {
    const SxAnnotation *annotation;
    GPtrArray *tapes; /* its own in a chart, and otherwise those of the annotation */
    SxView view;
    SxFrame frame;
    SxInequalities shape;
    SxColour colour;
} Region;

struct SxShading {
    const SxChartSetup *setup;
    GArray *regions;
    const SxAnnotation *rate; /* may be NULL */
    SxRegions *signs;
    GPtrArray *zeros;
    size_t turn; /* among all the regions, so that each has its colour in every view */
};

static void clear_region(gpointer region)
{
    sx_inequalities_clear(&((Region *)region)->shape);
    g_ptr_array_unref(((Region *)region)->tapes);
}

/* NULL unless all of them are formulas of those axes, and one at least uses them. */
static GPtrArray *compile_in_chart(const SxChartSetup *setup, const SxAnnotation *annotation, int up)
{
    g_autoptr(GPtrArray) tapes = g_ptr_array_new_with_free_func((GDestroyNotify)sx_tape_free);
    bool uses_axis = false;
    for (guint k = 0; k < annotation->relations->len; k++) {
        SxAxisUse use = 0;
        SxTape *tape = sx_chart_compile(setup, up, sx_annotation_relation(annotation, k)->formula, &use);
        if (!tape)
            return NULL;
        g_ptr_array_add(tapes, tape);
        uses_axis |= use != 0;
    }
    return uses_axis ? g_steal_pointer(&tapes) : NULL;
}

/* NULL for a region of time and the parameters alone. */
static GPtrArray *list_in_plane(const SxAnnotation *annotation, bool *is_moving)
{
    g_autoptr(GPtrArray) tapes = g_ptr_array_new();
    bool uses_variable = false;
    *is_moving = false;
    for (guint k = 0; k < annotation->relations->len; k++) {
        const SxRelation *relation = sx_annotation_relation(annotation, k);
        g_ptr_array_add(tapes, relation->slope);
        *is_moving |= relation->uses_time;
        uses_variable |= relation->uses_variable;
    }
    return uses_variable ? g_steal_pointer(&tapes) : NULL;
}

static void add_region(SxShading *self, const SxAnnotation *annotation)
{
    static const int inks[] = {2, 4, 3, 0, 5};
    const SxChartSetup *setup = self->setup;
    const SxStyle *style = setup->sheet->style;
    Region region = {annotation, .frame = setup->frame};
    bool is_moving = true;
    if (setup->view) {
        region.tapes = list_in_plane(annotation, &is_moving);
        region.view = *setup->view;
    }
    for (int up = 0; !setup->view && !region.tapes && up < setup->up_count; up++) {
        region.tapes = compile_in_chart(setup, annotation, up);
        region.view = sx_chart_view(setup, up);
        region.frame.up = setup->ups[up].range;
    }
    const size_t turn = self->turn++ % G_N_ELEMENTS(inks);
    if (!region.tapes)
        return;
    region.shape = sx_inequalities_find(setup->document->system, setup->document->parameters, &region.view,
                                        (const SxTape *const *)region.tapes->pdata, (int)region.tapes->len, is_moving);
    region.colour = sx_annotation_colour(annotation, style, style->inks[inks[turn]]);
    g_array_append_val(self->regions, region);
}

static bool has_label(const SxRegions *regions, int label)
{
    for (guint k = 0; k < regions->outlines->len; k++)
        if (g_array_index(regions->outlines, SxOutline, k).label == label)
            return true;
    return false;
}

/* Where a rate is zero all over, its curves would be those of the rounding. */
static void add_rate(SxShading *self, const SxAnnotation *annotation)
{
    const SxChartSetup *setup = self->setup;
    self->rate = annotation;
    self->signs = sx_rate_signs_find(annotation->rate_size, setup->document->parameters, setup->view);
    self->zeros = sx_path_list_new();
    if (!has_label(self->signs, SX_RATE_NEGATIVE) && !has_label(self->signs, SX_RATE_POSITIVE))
        return;
    g_autoptr(SxContours) contours = sx_contours_new(setup->view, annotation->rate, NULL, setup->document->parameters);
    sx_contours_trace(contours, 0, self->zeros);
}

SxShading *sx_shading_new(const SxChartSetup *setup)
{
    SxShading *self = g_new(SxShading, 1);
    *self = (SxShading){setup, g_array_new(FALSE, FALSE, sizeof(Region))};
    g_array_set_clear_func(self->regions, clear_region);
    for (guint k = 0; k < sx_count_annotations(setup->annotated); k++) {
        const SxAnnotation *annotation = sx_document_annotation(setup->annotated, k);
        if (annotation->given.kind == SX_DRAW_REGION)
            add_region(self, annotation);
        else if (annotation->given.kind == SX_DRAW_RATE && setup->view)
            add_rate(self, annotation);
    }
    return self;
}

void sx_shading_free(SxShading *self)
{
    g_array_unref(self->regions);
    g_clear_pointer(&self->signs, sx_regions_free);
    g_clear_pointer(&self->zeros, g_ptr_array_unref);
    g_free(self);
}

bool sx_shading_is_opaque(const SxShading *self)
{
    return self->rate != NULL;
}

/* Such as “V′ < 0”. */
static void add_rate_key(const SxShading *self, SxLegend *legend, SxKey key, const char *ending)
{
    const SxDocument *document = self->setup->document;
    const SxDrawing *given = &self->rate->given;
    const bool is_map = document->system->model->is_map;
    SxMath *name = *given->label ? sx_annotation_words(self->rate, document, SX_TICK_SIZE)
                                 : sx_typeset_relations(document->system->model, given->subject, SX_TICK_SIZE);
    if (!*given->label && !sx_scope_find(document->system->model->scope, given->subject))
        name = sx_math_bracket(name, "()", SX_TICK_SIZE);
    g_autofree char *after = g_markup_printf_escaped("%s %s", is_map ? "" : "′", ending);
    g_autofree char *label = sx_annotation_label(self->rate, document->parameters),
                    *identity = g_strconcat(label, after, NULL);
    sx_legend_add_math(legend, key, identity,
                       sx_math_append(sx_math_append(sx_math_text(is_map ? "Δ" : "", SX_TICK_SIZE), 0, name), 0,
                                      sx_math_text(after, SX_TICK_SIZE)));
}

static void fill_signs(const SxShading *self, cairo_t *cr, SxLegend *legend)
{
    const SxStyle *style = self->setup->sheet->style;
    const char *const endings[] = {"< 0", "> 0", "= 0", _("is undefined")};
    const SxColour colours[] = {style->tints[0], style->tints[style->is_grey ? 2 : 5],
                                style->tints[style->is_grey ? 1 : 6], style->paper};
    for (int sign = 0; sign <= SX_RATE_UNDEFINED; sign++) {
        const SxKey key = {SX_KEY_AREA, .pen.colour = colours[sign],
                           .texture = sign == SX_RATE_UNDEFINED ? SX_TEXTURE_HATCHED : SX_TEXTURE_PLAIN};
        if (!has_label(self->signs, sign))
            continue;
        sx_regions_path(self->signs, sign, &self->setup->frame, cr);
        sx_fill_textured(cr, style, key.pen.colour, key.texture);
        add_rate_key(self, legend, key, endings[sign]);
    }
}

void sx_shading_fill(const SxShading *self, cairo_t *cr, SxLegend *legend)
{
    const SxChartSetup *setup = self->setup;
    if (self->rate)
        fill_signs(self, cr, legend);
    for (guint k = 0; k < self->regions->len; k++) {
        const Region *region = &g_array_index(self->regions, Region, k);
        sx_frame_clip(&setup->frame, cr, 0);
        sx_regions_path(region->shape.regions, SX_INSIDE, &setup->frame, cr);
        sx_use_colour(cr, region->colour, OPACITY);
        cairo_fill(cr);
        cairo_restore(cr);
        SxMath *words =
            sx_typeset_relations(setup->document->system->model, region->annotation->given.subject, SX_TICK_SIZE);
        if (*region->annotation->given.label)
            words =
                sx_math_append(sx_math_append(sx_annotation_words(region->annotation, setup->document, SX_TICK_SIZE), 0,
                                              sx_math_text(": ", SX_TICK_SIZE)),
                               0, words);
        g_autofree char *label = sx_annotation_label(region->annotation, setup->document->parameters),
                        *identity = g_strconcat(region->annotation->key, label, NULL);
        sx_legend_add_math(
            legend,
            (SxKey){SX_KEY_AREA, .pen.colour = sx_colour_mix(setup->sheet->style->paper, region->colour, OPACITY)},
            identity, words);
    }
}

static void draw_edge(const SxChartSetup *setup, const Region *region, SxEdgeKind kind, cairo_t *cr, SxLegend *legend)
{
    const GPtrArray *paths = region->shape.edges[kind];
    const char *const titles[SX_EDGE_KINDS] = {_("the flow enters"), _("the flow runs along"), _("the flow leaves")};
    const SxPen pens[SX_EDGE_KINDS] = {{region->colour, 2.2, SX_SOLID},
                                       {region->colour, 2.6, SX_DOTTED},
                                       {setup->sheet->style->inks[1], 2.2, SX_DASHED},
                                       {region->colour, 1.2, SX_SOLID}};
    if (paths->len == 0)
        return;
    sx_frame_clip(&setup->frame, cr, 2);
    sx_curves_stroke(paths, &region->frame, region->view.axes, cr, pens[kind]);
    cairo_restore(cr);
    if (kind == SX_EDGE_UNKNOWN)
        return;
    g_autoptr(GArray) arrows =
        sx_field_arrows_along(setup->document->system, setup->document->parameters, setup->view, paths, -1);
    sx_draw_crossing_arrows(arrows, &setup->frame, setup->view, &setup->frame, cr, pens[kind].colour);
    sx_legend_add_text(legend, (SxKey){SX_KEY_LINE, .pen = pens[kind]}, titles[kind]);
}

void sx_shading_draw_edges(const SxShading *self, cairo_t *cr, SxLegend *legend)
{
    const SxChartSetup *setup = self->setup;
    if (self->rate && self->zeros->len > 0) {
        const SxPen pen = {sx_annotation_colour(self->rate, setup->sheet->style, setup->sheet->style->inks[4]), 1.7,
                           SX_DASH_DOTTED};
        sx_frame_clip(&setup->frame, cr, 1);
        sx_curves_stroke(self->zeros, &setup->frame, setup->view->axes, cr, pen);
        cairo_restore(cr);
        add_rate_key(self, legend, (SxKey){SX_KEY_LINE, .pen = pen}, "= 0");
    }
    for (guint k = 0; k < self->regions->len; k++)
        for (SxEdgeKind kind = 0; kind < SX_EDGE_KINDS; kind++)
            draw_edge(setup, &g_array_index(self->regions, Region, k), kind, cr, legend);
}

static bool is_inside(const SxChartSetup *setup, const Region *region, SxPoint2 place)
{
    double state[SX_MAX_VARIABLES], row[SX_MAX_VARIABLES + 1];
    sx_view_state(&region->view, place, state);
    for (guint k = 0; k < region->tapes->len; k++) {
        g_autoptr(SxScalar) evaluator = sx_scalar_new(region->tapes->pdata[k], setup->document->parameters);
        sx_scalar_run(evaluator, region->view.time, state, row);
        if (!(row[0] > 0))
            return false;
    }
    return true;
}

static int compare_distances(gconstpointer a, gconstpointer b, gpointer middle)
{
    const SxPoint2 *first = a, *second = b, *to = middle;
    const double difference = hypot(first->u - to->u, first->v - to->v) - hypot(second->u - to->u, second->v - to->v);
    return (difference > 0) - (difference < 0);
}

/* At a point of a lattice inside it, the nearer to its middle the better. */
static void name_region(const SxChartSetup *setup, const Region *region)
{
    g_autoptr(GArray) anchors = sx_curve_new();
    SxPoint2 middle = {0, 0};
    for (int k = 0; k < LATTICE * LATTICE; k++) {
        const div_t cell = div(k, LATTICE);
        const SxPoint2 place = {(cell.rem + 0.5) / LATTICE, (cell.quot + 0.5) / LATTICE},
                       at = sx_frame_place(&setup->frame, place);
        if (!is_inside(setup, region, place))
            continue;
        g_array_append_val(anchors, at);
        middle = sx_point2_between(middle, at, 1.0 / anchors->len);
    }
    g_array_sort_with_data(anchors, compare_distances, &middle);
    sx_labels_place(setup->labels,
                    (SxLabel){sx_annotation_words(region->annotation, setup->document, SX_ANNOTATION_SIZE),
                              region->colour, (const SxPoint2 *)(gconstpointer)anchors->data, (int)anchors->len, true,
                              region->annotation});
}

void sx_shading_place_labels(const SxShading *self)
{
    for (guint k = 0; k < self->regions->len; k++)
        if (*g_array_index(self->regions, Region, k).annotation->given.label)
            name_region(self->setup, &g_array_index(self->regions, Region, k));
}

void sx_shade_chart(const SxChartSetup *setup)
{
    g_autoptr(SxShading) self = sx_shading_new(setup);
    sx_shading_fill(self, setup->sheet->cr, setup->sheet->legend);
    sx_shading_place_labels(self);
}
