#include "plot/layers/chart.h"

#include "analysis/field/contour.h"
#include "language/settings.h"
#include "plot/drawing/text.h"
#include "plot/typeset/words.h"
#include "portrait/annotating.h"

/* Of a curve's length: where its name is tried first. The middle is often where another curve crosses it. */
#define NAME_SHARE 0.3

/* An annotation that is in view, as a curve or else as a point. */
typedef struct {
    const SxAnnotation *annotation;
    SxCurve *curve;
    SxPoint2 at;
    SxPen pen;
} Item;

struct SxChart {
    SxChartSetup setup;
    GArray *items;
    GArray *marks[2]; /* SxAxisMark, across and up */
};

guint sx_count_annotations(const SxDocument *document)
{
    return document->layers & SX_LAYER_ANNOTATIONS ? document->annotations->len : 0;
}

SxColour sx_annotation_colour(const SxAnnotation *annotation, const SxStyle *style, SxColour usual)
{
    return annotation->given.ink == SX_NO_INK ? usual : style->inks[annotation->given.ink];
}

SxMath *sx_annotation_words(const SxAnnotation *annotation, const SxDocument *document, double size)
{
    g_autofree char *text = sx_annotation_label(annotation, document->parameters);
    return sx_typeset_words(text, size);
}

static void place(const SxChartSetup *setup, const SxAnnotation *annotation, SxColour usual, const SxPoint2 *anchors,
                  int count)
{
    const bool is_labelled = *annotation->given.label;
    if (!is_labelled && !(annotation->given.kind == SX_DRAW_LINE && annotation->coordinates->len == 1))
        return;
    SxMath *words = is_labelled
                        ? sx_annotation_words(annotation, setup->document, SX_ANNOTATION_SIZE)
                        : sx_typeset_relations(setup->document->system->model, annotation->given.subject, SX_TICK_SIZE);
    sx_labels_place(setup->labels, (SxLabel){words, sx_annotation_colour(annotation, setup->sheet->style, usual),
                                             anchors, count, annotation->given.kind == SX_DRAW_TEXT, annotation});
}

void sx_name_point(const SxChartSetup *setup, const SxAnnotation *annotation, SxColour usual, SxPoint2 at)
{
    place(setup, annotation, usual, &at, sx_frame_has(&setup->frame, at, 1));
}

void sx_name_curve(const SxChartSetup *setup, const SxAnnotation *annotation, SxColour usual, const SxCurve *curve)
{
    SxPoint2 anchors[SX_CURVE_ANCHORS];
    place(setup, annotation, usual, anchors, sx_curve_anchors(curve, &setup->frame, NAME_SHARE, anchors));
}

/* In fractions of the frame; NaN along an axis of which the annotation says nothing. */
static SxPoint2 fractions_of(const SxChartSetup *setup, const SxAnnotation *annotation, int end)
{
    const double *parameters = setup->document->parameters;
    const double across = sx_annotation_value(annotation, parameters, setup->across, end);
    SxPoint2 place = {isnan(across) ? across : sx_range_fraction(setup->frame.across, across), NAN};
    for (int k = 0; k < setup->up_count && isnan(place.v); k++) {
        const double up = sx_annotation_value(annotation, parameters, setup->ups[k].name, end);
        const bool wraps = annotation->given.kind <= SX_DRAW_POINT && setup->frame.turns[0] + setup->frame.turns[1] > 0;
        if (setup->frame.kind == SX_FRAME_POLAR || wraps) {
            const SxPoint2 at = sx_frame_state_point(&setup->frame, across, up);
            return sx_frame_fractions(&setup->frame, at.u, at.v);
        }
        place.v = isnan(up) ? up : sx_range_fraction(setup->ups[k].range, up);
    }
    return place;
}

static SxCurve *line_of(const SxChartSetup *setup, const SxAnnotation *annotation)
{
    SxPoint2 from = fractions_of(setup, annotation, 0), to = fractions_of(setup, annotation, 1);
    if (annotation->coordinates->len == 1) {
        to = isnan(from.u) ? (SxPoint2){1, from.v} : (SxPoint2){from.u, 0};
        from = isnan(from.u) ? (SxPoint2){0, from.v} : (SxPoint2){from.u, 1};
    }
    SxCurve *curve = sx_curve_new();
    sx_curve_add_points(curve, &setup->frame,
                        (SxPoint2[]){sx_frame_place(&setup->frame, from), sx_frame_place(&setup->frame, to)}, 2);
    return curve;
}

SxView sx_chart_view(const SxChartSetup *setup, int up)
{
    return (SxView){2,
                    {{setup->frame.across, setup->ups[up].range}},
                    {0, 1, -1},
                    .pixels = {(int)fmax(setup->frame.area.width, 16), (int)fmax(setup->frame.area.height, 16)}};
}

SxTape *sx_chart_compile(const SxChartSetup *setup, int up, const char *formula, SxAxisUse *use)
{
    return sx_chart_formula_compile(setup->document->system->model, formula,
                                    (const char *[]){setup->across, setup->ups[up].name}, use);
}

static void add_zeros(SxCurve *curve, const SxFrame *frame, const SxView *view, const SxTape *tape,
                      const double *parameters)
{
    g_autoptr(SxContours) contours = sx_contours_new(view, tape, NULL, parameters);
    g_autoptr(GPtrArray) paths = sx_path_list_new();
    sx_contours_trace(contours, 0, paths);
    for (guint k = 0; k < paths->len; k++)
        sx_curve_add_path(curve, frame, paths->pdata[k], view->axes[0], view->axes[1]);
}

static SxCurve *zeros_of(const SxChartSetup *setup, const char *formula)
{
    SxCurve *curve = sx_curve_new();
    for (int k = 0; k < setup->up_count && curve->len == 0; k++) {
        SxAxisUse use = 0;
        g_autoptr(SxTape) tape = sx_chart_compile(setup, k, formula, &use);
        const SxView view = sx_chart_view(setup, k);
        if (tape && use)
            add_zeros(curve, &(SxFrame){setup->frame.area, setup->frame.across, setup->ups[k].range}, &view, tape,
                      setup->document->parameters);
    }
    return curve;
}

static SxCurve *curve_of(const SxChartSetup *setup, const SxAnnotation *annotation)
{
    const SxRelation *relation = sx_annotation_relation(annotation, 0);
    if (!setup->view)
        return zeros_of(setup, relation->formula);
    SxCurve *curve = sx_curve_new();
    add_zeros(curve, &setup->frame, setup->view, relation->slope, setup->document->parameters);
    return curve;
}

/* Whether the one value of a line or a mark depends on a parameter that is on an axis. */
static bool varies(const SxChartSetup *setup, const SxAnnotation *annotation)
{
    if (setup->view || setup->up_count != 1 || annotation->coordinates->len != 1)
        return false;
    const SxCoordinate *coordinate = sx_annotation_coordinate(annotation, 0);
    SxAxisUse use = 0;
    g_autoptr(SxTape) tape = sx_chart_compile(setup, 0, coordinate->formula, &use);
    return tape && (use & (strcmp(coordinate->name, setup->across) == 0 ? SX_USES_UP : SX_USES_ACROSS));
}

static SxCurve *varying_line_of(const SxChartSetup *setup, const SxAnnotation *annotation)
{
    const SxCoordinate *coordinate = sx_annotation_coordinate(annotation, 0);
    g_autofree char *difference = g_strdup_printf("%s - (%s)", coordinate->name, coordinate->formula);
    const bool is_on_axis =
        strcmp(coordinate->name, setup->across) == 0 || strcmp(coordinate->name, setup->ups[0].name) == 0;
    return is_on_axis ? zeros_of(setup, difference) : sx_curve_new();
}

static bool fits_margin(const SxChart *self, const SxAxisMark *mark, bool is_up)
{
    const SxChartSetup *setup = &self->setup;
    if (is_up ? setup->sheet->hides_up || mark->words->width > sx_axes_room_for_mark(&setup->frame)
              : setup->sheet->hides_across || setup->has_strip)
        return false;
    for (guint k = 0; k < self->marks[is_up]->len; k++) {
        const SxAxisMark *other = &g_array_index(self->marks[is_up], SxAxisMark, k);
        const double gap =
            fabs(other->fraction - mark->fraction) * (is_up ? setup->frame.area.height : setup->frame.area.width);
        if (other->words->width > 0 &&
            gap < (is_up ? SX_TICK_SIZE : (other->words->width + mark->words->width + SX_TICK_SIZE) / 2))
            return false;
    }
    return true;
}

/* One that has no room in the margin is written inside the frame. */
static void add_mark(SxChart *self, const SxAnnotation *annotation)
{
    const SxChartSetup *setup = &self->setup;
    const SxPoint2 place = fractions_of(setup, annotation, 0);
    const bool is_up = isnan(place.u);
    if (!(fabs((is_up ? place.v : place.u) - 0.5) <= 0.5 + 1e-9) || varies(setup, annotation))
        return;
    SxAxisMark mark = {is_up ? place.v : place.u,
                       *annotation->given.label
                           ? sx_annotation_words(annotation, setup->document, SX_TICK_SIZE)
                           : sx_typeset_relations(setup->document->system->model,
                                                  sx_annotation_coordinate(annotation, 0)->formula, SX_TICK_SIZE)};
    if (!fits_margin(self, &mark, is_up)) {
        g_array_append_vals(self->items,
                            &(Item){annotation, .at = sx_frame_place(&setup->frame, is_up ? (SxPoint2){0, place.v}
                                                                                          : (SxPoint2){place.u, 0})},
                            1);
        sx_math_free(mark.words);
        mark.words = sx_math_new();
    }
    g_array_append_val(self->marks[is_up], mark);
}

static void add_item(SxChart *self, const SxAnnotation *annotation, int *curves)
{
    static const SxDashes dashes[] = {SX_DASH_DOTTED, SX_SHORT_DASHED, SX_SOLID, SX_DOTTED};
    static const int inks[] = {4, 3, 5, 1};
    const SxChartSetup *setup = &self->setup;
    const SxStyle *style = setup->sheet->style;
    Item item = {annotation, .pen = {style->ink}};
    if (annotation->given.kind == SX_DRAW_CURVE) {
        const size_t turn = (size_t)(*curves)++ % G_N_ELEMENTS(inks);
        item.curve = curve_of(setup, annotation);
        item.pen = (SxPen){style->inks[inks[turn]], 1.7, dashes[turn]};
    } else if (annotation->given.kind == SX_DRAW_LINE) {
        item.curve = varies(setup, annotation) ? varying_line_of(setup, annotation) : line_of(setup, annotation);
        item.pen = annotation->coordinates->len == 1 ? (SxPen){style->muted, 1, SX_SHORT_DASHED}
                                                     : (SxPen){style->ink, 1.2, SX_SOLID};
    } else {
        item.at = sx_frame_place(&setup->frame, fractions_of(setup, annotation, 0));
    }
    item.pen.colour = sx_annotation_colour(annotation, style, item.pen.colour);
    g_array_append_val(self->items, item);
}

static void clear_item(gpointer item)
{
    g_clear_pointer(&((Item *)item)->curve, g_array_unref);
}

static void clear_mark(gpointer mark)
{
    sx_math_free(((SxAxisMark *)mark)->words);
}

SxChart *sx_chart_new(const SxChartSetup *setup)
{
    SxChart *self = g_new(SxChart, 1);
    *self = (SxChart){*setup, g_array_new(FALSE, FALSE, sizeof(Item))};
    g_array_set_clear_func(self->items, clear_item);
    for (int k = 0; k < 2; k++) {
        self->marks[k] = g_array_new(FALSE, FALSE, sizeof(SxAxisMark));
        g_array_set_clear_func(self->marks[k], clear_mark);
    }
    int curves = 0;
    for (guint k = 0; k < sx_count_annotations(setup->annotated); k++) {
        const SxAnnotation *annotation = sx_document_annotation(setup->annotated, k);
        if (annotation->given.kind == SX_DRAW_TICK)
            add_mark(self, annotation);
        else if (annotation->given.kind <= SX_DRAW_CURVE)
            add_item(self, annotation, &curves);
    }
    return self;
}

const SxChartSetup *sx_chart_setup(const SxChart *self)
{
    return &self->setup;
}

void sx_chart_free(SxChart *self)
{
    g_array_unref(self->items);
    g_array_unref(self->marks[0]);
    g_array_unref(self->marks[1]);
    g_free(self);
}

void sx_chart_draw_axes(const SxChart *self, const SxFrame *frame, const char *across, const char *up)
{
    sx_sheet_draw_axes(self->setup.sheet, frame, (SxAxis){across, self->marks[0]}, (SxAxis){up, self->marks[1]});
}

void sx_chart_draw(const SxChart *self, cairo_t *cr, SxLegend *legend)
{
    const SxChartSetup *setup = &self->setup;
    for (guint k = 0; k < self->items->len; k++) {
        const Item *item = &g_array_index(self->items, Item, k);
        const SxDrawing *given = &item->annotation->given;
        if (given->kind == SX_DRAW_POINT && sx_frame_has(&setup->frame, item->at, 1))
            sx_point_draw(cr, setup->sheet->style, item->at, item->pen.colour);
        if (!item->curve || item->curve->len == 0)
            continue;
        sx_frame_clip(&setup->frame, cr, 1);
        sx_curve_stroke(item->curve, cr, item->pen);
        cairo_restore(cr);
        if (given->kind != SX_DRAW_CURVE || *given->label)
            continue;
        size_t length = 0;
        sx_find_comparison(given->subject, &length);
        g_autofree char *equation = g_strconcat(given->subject, length ? "" : " = 0", NULL);
        sx_legend_add_math(legend, (SxKey){SX_KEY_LINE, .pen = item->pen}, equation,
                           sx_typeset_relations(setup->document->system->model, equation, SX_TICK_SIZE));
    }
}

static void place_item(const SxChartSetup *setup, const Item *item)
{
    const SxAnnotation *annotation = item->annotation;
    if (item->curve)
        sx_name_curve(setup, annotation, item->pen.colour, item->curve);
    else if (annotation->given.kind != SX_DRAW_TICK || *annotation->given.label)
        sx_name_point(setup, annotation, setup->sheet->style->ink, item->at);
    else
        sx_labels_place(setup->labels,
                        (SxLabel){sx_typeset_relations(setup->document->system->model,
                                                       sx_annotation_coordinate(annotation, 0)->formula, SX_TICK_SIZE),
                                  setup->sheet->style->ink, &item->at, 1, .annotation = annotation});
}

/* Points have the least choice, so they go first. */
void sx_chart_place_labels(const SxChart *self)
{
    for (int curves = 0; curves < 2; curves++)
        for (guint k = 0; k < self->items->len; k++)
            if ((g_array_index(self->items, Item, k).curve != NULL) == curves)
                place_item(&self->setup, &g_array_index(self->items, Item, k));
}
