#include "plot/panels/regimes.h"

#include "plot/drawing/labels.h"
#include "plot/layers/chart.h"
#include "plot/layers/layers.h"
#include "plot/layers/shading.h"
#include "plot/panels/sweep-axes.h"

#define MEETING_RADIUS 4.0

enum { MOST_LABELS_OF_A_KIND = 3 };

/* In cells of the lattice: how far to either side of a curve the regimes are compared, and an outline may be from it.
 */
#define BESIDE 2.0

/* Of the usual width, for a curve across which the regime stays the same. */
#define FAINTNESS 0.5

typedef struct {
    cairo_t *cr;
    const SxStyle *style;
    const SxRegimes *map;
    SxFrame frame, computed;
    SxLegend *legend;
    SxLabels *labels;
} Drawing;

static SxPen pen_of(const SxStyle *style, SxBifurcationKind kind)
{
    switch (kind) {
    case SX_FOLD: return (SxPen){style->ink, 2, SX_SOLID};
    case SX_TRANSCRITICAL: return (SxPen){style->muted, 1.3, SX_SOLID};
    case SX_PITCHFORK: return (SxPen){style->muted, 1.8, SX_DASH_DOTTED};
    case SX_HOPF: return (SxPen){style->hues[0], 2.2, SX_SOLID};
    case SX_CYCLE_FOLD: return (SxPen){style->hues[2], 2, SX_DASHED};
    case SX_PERIOD_DOUBLING: return (SxPen){style->hues[3], 2, SX_DASH_DOTTED};
    case SX_TORUS: return (SxPen){style->hues[4], 2, SX_SHORT_DASHED};
    case SX_CYCLE_BRANCH_POINT: return (SxPen){style->hues[2], 1.3, SX_SOLID};
    case SX_HOMOCLINIC: return (SxPen){style->hues[1], 2, SX_SHORT_DASHED};
    case SX_HETEROCLINIC: return (SxPen){style->hues[1], 2, SX_DASH_DOTTED};
    default: return (SxPen){style->muted, 2, SX_DOTTED};
    }
}

static SxKey key_of(const SxStyle *style, const SxRegimes *map, int label)
{
    if (strcmp(map->names->pdata[label], _("undecided")) == 0)
        return (SxKey){SX_KEY_AREA, .pen.colour = style->paper, .texture = SX_TEXTURE_STIPPLED};
    const SxTexture texture = (SxTexture)(label / SX_TINTS % (SX_TEXTURE_STIPPLED + 1));
    return (SxKey){SX_KEY_AREA, .pen.colour = style->tints[label % SX_TINTS], .texture = texture};
}

static void fill_regimes(const Drawing *self)
{
    for (int label = 0; label < (int)self->map->names->len; label++) {
        const SxKey key = key_of(self->style, self->map, label);
        sx_regions_path(self->map->regions, label, &self->computed, self->cr);
        sx_fill_textured(self->cr, self->style, key.pen.colour, key.texture);
    }
}

static bool parts_regimes(const SxRegimes *map, SxPoint2 from, SxPoint2 to)
{
    const double reach = BESIDE / SX_MAP_SIDE / hypot(to.u - from.u, to.v - from.v);
    const SxPoint2 middle = sx_point2_between(from, to, 0.5),
                   aside = {reach * (from.v - to.v), reach * (to.u - from.u)};
    return !isfinite(reach) || sx_regimes_label_at(map, (SxPoint2){middle.u + aside.u, middle.v + aside.v}) !=
                                   sx_regimes_label_at(map, (SxPoint2){middle.u - aside.u, middle.v - aside.v});
}

/* Its stretches that part two regimes, or the others. */
static SxCurve *stretches_of(const Drawing *self, const SxBoundary *boundary, bool parting)
{
    const guint count = boundary->places->len;
    g_autofree SxPoint2 *points = g_new(SxPoint2, count + 1);
    for (guint k = 0; k < count; k++)
        points[k] = sx_frame_place(&self->computed, sx_boundary_place(boundary, k));
    SxCurve *curve = sx_curve_new();
    for (guint first = 0, k = 1; k <= count; k++)
        if (k == count ||
            parts_regimes(self->map, sx_boundary_place(boundary, k - 1), sx_boundary_place(boundary, k)) != parting) {
            sx_curve_add_points(curve, &self->frame, points + first, (int)(k - first));
            first = k;
        }
    return curve;
}

/* The outlines of regimes where no curve is known. Each is drawn from the side of one of its two regimes. */
static void draw_other_outlines(const Drawing *self)
{
    const SxRegions *regions = self->map->regions;
    const double reach = BESIDE * fmax(self->computed.area.width, self->computed.area.height) / SX_MAP_SIDE;
    g_autoptr(GArray) curve = sx_curve_new(), points = sx_curve_new();
    for (guint k = 0; k < regions->outlines->len; k++) {
        const SxOutline outline = g_array_index(regions->outlines, SxOutline, k);
        for (guint i = 0; i < outline.count; i++) {
            const SxPoint2 from = g_array_index(regions->places, SxPoint2, outline.first + i),
                           to = g_array_index(regions->places, SxPoint2, outline.first + (i + 1) % outline.count);
            const SxPoint2 middle = sx_point2_between(from, to, 0.5);
            const SxPoint2 chord[] = {
                sx_frame_place(&self->computed, from), sx_frame_place(&self->computed, to), {NAN, NAN}};
            if (sx_place_is_inside(middle, 1.0 / SX_MAP_SIDE) &&
                !sx_labels_is_taken(self->labels, sx_frame_place(&self->computed, middle), reach))
                g_array_append_vals(points, chord, 3);
        }
    }
    sx_curve_add_points(curve, &self->frame, &g_array_index(points, SxPoint2, 0), (int)points->len);
    const SxPen pen = {self->style->field, 0.8, SX_SOLID};
    sx_curve_stroke(curve, self->cr, pen);
    sx_labels_avoid_curve(self->labels, curve);
    if (curve->len && self->map->finished)
        sx_legend_add_text(self->legend, (SxKey){SX_KEY_LINE, .pen = pen}, _("border found by sampling"));
}

static bool label_curve(const Drawing *self, const SxCurve *curve, SxBifurcationKind kind)
{
    SxPoint2 anchors[SX_CURVE_ANCHORS];
    return sx_labels_place_text(self->labels, pen_of(self->style, kind).colour, sx_bifurcation_kind_title(kind),
                                anchors, sx_curve_anchors(curve, &self->frame, 0.5, anchors));
}

static SxPoint2 meeting_point(const Drawing *self, guint index)
{
    return sx_frame_place(&self->computed, g_array_index(self->map->boundaries->meetings, SxMeeting, index).place);
}

static void draw_meetings(const Drawing *self)
{
    const GArray *meetings = self->map->boundaries->meetings;
    for (guint k = 0; k < meetings->len; k++) {
        const SxPoint2 at = meeting_point(self, k);
        if (!sx_frame_has(&self->frame, at, 1))
            continue;
        sx_ring_draw(self->cr, self->style, at, MEETING_RADIUS, (SxPen){self->style->ink, 1.6, SX_SOLID});
        sx_labels_avoid_mark(self->labels, at, MEETING_RADIUS, true);
    }
    for (guint k = 0; k < meetings->len; k++) {
        const SxPoint2 at = meeting_point(self, k);
        if (sx_frame_has(&self->frame, at, 1) &&
            !sx_labels_place_text(self->labels, self->style->ink,
                                  sx_meeting_title(g_array_index(meetings, SxMeeting, k).kind), &at, 1))
            sx_legend_add_text(self->legend, (SxKey){SX_KEY_DOUBT}, _("Some labels have no room."));
    }
}

/* Those that part regimes come first. The list has two curves for each boundary. */
static GPtrArray *draw_boundaries(const Drawing *self)
{
    const SxBoundaries *boundaries = self->map->boundaries;
    GPtrArray *curves = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (int parting = 1; parting >= 0; parting--)
        for (guint k = 0; k < boundaries->curves->len; k++) {
            SxCurve *curve = stretches_of(self, sx_boundary_at(boundaries, k), parting);
            SxPen pen = pen_of(self->style, sx_boundary_at(boundaries, k)->kind);
            pen.width *= parting ? 1 : FAINTNESS;
            sx_curve_stroke(curve, self->cr, pen);
            sx_labels_avoid_curve(self->labels, curve);
            g_ptr_array_add(curves, curve);
        }
    return curves;
}

/* Each kind is named beside a few of its curves, or else in the legend. */
static void name_boundaries(const Drawing *self, const GPtrArray *curves)
{
    const SxBoundaries *boundaries = self->map->boundaries;
    const guint count = boundaries->curves->len;
    g_autofree bool *has_label = g_new0(bool, count + 1);
    bool is_shown[SX_UNNAMED + 1] = {false};
    int labels[SX_UNNAMED + 1] = {0};
    for (guint k = 0; k < 2 * count; k++) {
        const SxBifurcationKind kind = sx_boundary_at(boundaries, k % count)->kind;
        is_shown[kind] |= ((const SxCurve *)curves->pdata[k])->len > 0;
        if (!has_label[k % count] && labels[kind] < MOST_LABELS_OF_A_KIND &&
            label_curve(self, curves->pdata[k], kind)) {
            has_label[k % count] = true;
            labels[kind]++;
        }
    }
    for (SxBifurcationKind kind = 0; kind <= SX_UNNAMED; kind++)
        if (is_shown[kind] && labels[kind] == 0)
            sx_legend_add_text(self->legend, (SxKey){SX_KEY_LINE, .pen = pen_of(self->style, kind)},
                               sx_bifurcation_kind_title(kind));
}

SxFrame sx_regimes_locate(const SxFrame *frame, const SxRegimes *map)
{
    return sx_frame_locate(frame, map->sweeps[0].range, map->sweeps[1].range);
}

SxFrame sx_regimes_draw(SxSheet *sheet, const SxDocument *document, const SxOverview *overview)
{
    cairo_t *cr = sheet->cr;
    const SxStyle *style = sheet->style;
    const SxRegimes *map = overview->map;
    SxLegend *legend = sheet->legend;
    for (int label = 0; label < (int)map->names->len; label++)
        if (sx_regimes_use_label(map, label))
            sx_legend_add_text(legend, key_of(style, map, label), map->names->pdata[label]);
    sx_legend_add_doubts(legend, sx_shown_doubts(document, overview));
    const SxRange ranges[] = {sx_shown_range(document, overview, 0), sx_shown_range(document, overview, 1)};
    const SxFrame frame = sx_sweep_frame(sheet, ranges[0], ranges[1], SX_SWEEP_LEGEND_ROWS);
    g_autoptr(SxLabels) labels = sx_labels_new(&frame, sheet->style->paper, false);
    const Drawing self = {cr, style, map, frame, sx_regimes_locate(&frame, map), legend, labels};
    sx_frame_clip(&frame, cr, 0);
    fill_regimes(&self);
    cairo_restore(cr);
    g_autofree char *across = sx_sweep_markup(document, map->sweeps[0]),
                    *up = sx_sweep_markup(document, map->sweeps[1]);
    const SxParameter *parameters = document->system->model->parameters;
    const SxChartAxis upright = {parameters[map->sweeps[1].parameter].name, frame.up};
    g_autoptr(SxChart) chart = sx_chart_new(&(SxChartSetup){
        sheet, frame, document, document, parameters[map->sweeps[0].parameter].name, &upright, 1, .labels = labels});
    sx_chart_draw_axes(chart, &frame, across, up);
    sx_frame_clip(&frame, cr, 0);
    g_autoptr(GPtrArray) curves = draw_boundaries(&self);
    draw_other_outlines(&self);
    cairo_restore(cr);
    const SxPoint2 at = sx_frame_point(&frame, document->parameters[map->sweeps[0].parameter],
                                       document->parameters[map->sweeps[1].parameter]);
    if (sx_frame_has(&frame, at, 1)) {
        sx_seed_draw(cr, style, at, true);
        sx_labels_avoid_mark(labels, at, 1.5 * MEETING_RADIUS, false);
    }
    sx_labels_watch(labels, cr);
    sx_chart_draw(chart, cr, legend);
    draw_meetings(&self);
    sx_chart_place_labels(chart);
    sx_shade_chart(sx_chart_setup(chart));
    name_boundaries(&self, curves);
    sx_labels_show(labels, cr, sheet->placed);
    return frame;
}
