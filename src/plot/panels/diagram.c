#include "plot/panels/diagram.h"

#include "plot/drawing/labels.h"
#include "plot/layers/chart.h"
#include "plot/layers/shading.h"
#include "plot/panels/diagram-range.h"
#include "plot/panels/orbit-diagram.h"
#include "plot/panels/sweep-axes.h"
#include "portrait/wording.h"

#define MARK_RADIUS 4.0
#define SPIRAL_RADIUS 2.6
#define SLIVER 0.01
#define STRIP_SHARE 0.2 /* of the height, for the exponent of a map */

/* Of the sweep: a branch that ends so near a loop ends in it. */
#define AT_LOOP 1e-3

/* Below these widths the legend needs another row: with doubts, and at all. */
#define WIDE 900
#define NARROW 520

/* Labels cost time, and more than these could not be read. */
enum { MOST_LABELS = 24 };

enum { FEWEST_DIGITS = 4 };

typedef struct {
    cairo_t *cr;
    const SxStyle *style;
    const SxOverview *overview;
    SxFrame frame;
    SxLegend *legend;
    SxLabels *labels;
} Drawing;

/* A branch takes one step beyond its sweep, which is not to get into the legend. */
static bool is_in_range(const Drawing *self, SxPoint2 from, SxPoint2 to)
{
    const SxRectangle area = self->frame.area;
    return fmax(from.u, to.u) > area.x + SLIVER && fmin(from.u, to.u) < area.x + area.width - SLIVER;
}

static void add_chords(const Drawing *self, SxCurve *curve, guint index, SxStability stability, int strand)
{
    const SxBranch *branch = self->overview->diagram->branches->pdata[index];
    const int count = sx_branch_count(branch);
    g_autofree SxPoint2 *points = g_new(SxPoint2, (size_t)count + 1);
    const SxHeights *heights = self->overview->heights;
    const double turn =
        heights->variable >= 0 ? self->overview->document->system->model->variables[heights->variable].turn : 0;
    const SxFrame wrapping = {self->frame.area, self->frame.across, self->frame.up, {0, turn}};
    for (int k = 0; k < count; k++)
        points[k] = sx_frame_state_point(&wrapping, sx_branch_at(branch, k).value,
                                         sx_heights_of_strand(heights, self->overview->diagram, index, k, strand));
    const double longest =
        turn > 0 ? 0.5 * turn / sx_range_span(self->frame.up) * self->frame.area.height : (double)INFINITY;
    for (int first = 0, k = 1; k <= count; k++)
        if (k == count || sx_branch_chord_stability(branch, k) != stability ||
            !is_in_range(self, points[k - 1], points[k]) || fabs(points[k].v - points[k - 1].v) > longest) {
            sx_curve_add_points(curve, &self->frame, points + first, k - first);
            first = k;
        }
}

static void draw_branches(const Drawing *self, SxBranchKind kind, SxStability stability, SxPen pen, const char *title)
{
    const GPtrArray *branches = self->overview->diagram->branches;
    for (guint k = 0; k < branches->len; k++) {
        if (sx_branch_kind(branches->pdata[k]) != kind)
            continue;
        g_autoptr(GArray) curve = sx_curve_new();
        for (int strand = 0; strand < sx_heights_count_strands(self->overview->heights, self->overview->diagram, k);
             strand++)
            add_chords(self, curve, k, stability, strand);
        if (curve->len == 0)
            continue;
        /* Dashed branches that lie on top of one another would fill each other's gaps. */
        if (pen.dashes != SX_SOLID && !self->overview->orbits)
            sx_curve_stroke(curve, self->cr, (SxPen){self->style->paper, pen.width, SX_SOLID});
        sx_curve_stroke(curve, self->cr, pen);
        sx_labels_avoid_curve(self->labels, curve);
        sx_legend_add_text(self->legend, (SxKey){SX_KEY_LINE, .pen = pen}, title);
    }
}

/* What attracts goes on top. */
static void draw_all_branches(const Drawing *self)
{
    const SxStyle *style = self->style;
    if (sx_kind_can(self->overview->document->system->kind, SX_ABILITY_PERIOD_MAP)) {
        draw_branches(self, SX_BRANCH_CYCLE, SX_UNDECIDED, (SxPen){style->hues[0], 1.4, SX_DOTTED},
                      _("neutral or undecided cycle"));
        draw_branches(self, SX_BRANCH_CYCLE, SX_UNSTABLE, (SxPen){style->hues[0], 0.9, SX_SHORT_DASHED},
                      _("unstable cycle"));
        draw_branches(self, SX_BRANCH_EQUILIBRIUM, SX_UNSTABLE, (SxPen){style->muted, 1.3, SX_DASHED},
                      _("unstable fixed point"));
        draw_branches(self, SX_BRANCH_EQUILIBRIUM, SX_UNDECIDED, (SxPen){style->muted, 2, SX_DOTTED},
                      _("neutral or undecided"));
        draw_branches(self, SX_BRANCH_CYCLE, SX_STABLE, (SxPen){style->hues[0], 1.7, SX_SOLID}, _("stable cycle"));
        draw_branches(self, SX_BRANCH_EQUILIBRIUM, SX_STABLE, (SxPen){style->ink, 2.2, SX_SOLID},
                      _("stable fixed point"));
        return;
    }
    const bool is_period = self->overview->heights->is_period;
    draw_branches(self, SX_BRANCH_CYCLE, SX_UNDECIDED, (SxPen){style->hues[0], 2, SX_DOTTED},
                  _("neutral or undecided cycle"));
    draw_branches(self, SX_BRANCH_CYCLE, SX_UNSTABLE, (SxPen){style->hues[0], 1.6, SX_DASHED},
                  is_period ? _("unstable cycle") : _("extremes of an unstable cycle"));
    draw_branches(self, SX_BRANCH_EQUILIBRIUM, SX_UNSTABLE, (SxPen){style->muted, 1.5, SX_DASHED},
                  _("unstable equilibrium"));
    draw_branches(self, SX_BRANCH_EQUILIBRIUM, SX_UNDECIDED, (SxPen){style->muted, 2, SX_DOTTED},
                  _("neutral or undecided"));
    draw_branches(self, SX_BRANCH_CYCLE, SX_STABLE, (SxPen){style->hues[0], 2.4, SX_SOLID},
                  is_period ? _("stable cycle") : _("extremes of a stable cycle"));
    draw_branches(self, SX_BRANCH_EQUILIBRIUM, SX_STABLE, (SxPen){style->ink, 2.6, SX_SOLID}, _("stable equilibrium"));
}

/* Where cycles end in a loop, a line spans the loop. */
static void draw_loops(const Drawing *self)
{
    const SxDiagram *diagram = self->overview->diagram;
    g_autoptr(GArray) curve = sx_curve_new();
    for (guint b = 0; b < diagram->branches->len; b++)
        for (int end = 0; end < 2 && sx_branch_kind(diagram->branches->pdata[b]) == SX_BRANCH_CYCLE; end++) {
            const int index = end ? sx_branch_count(diagram->branches->pdata[b]) - 1 : 0;
            const double value = sx_branch_at(diagram->branches->pdata[b], index).value;
            const SxExtremes extremes = sx_heights_of_sample(self->overview->heights, b, index);
            const SxPoint2 ends[] = {
                sx_frame_point(&self->frame, value, extremes.low),
                sx_frame_point(&self->frame, value,
                               self->overview->heights->is_period ? self->frame.up.high : extremes.high)};
            for (guint k = 0; k < diagram->points->len; k++) {
                const SxBifurcation *point = sx_diagram_point(diagram, k);
                if (sx_bifurcation_ends_cycles(point) &&
                    fabs(point->value - value) < AT_LOOP * sx_range_stretch(diagram->sweep.range, value))
                    sx_curve_add_points(curve, &self->frame, ends, 2);
            }
        }
    sx_curve_stroke(curve, self->cr, (SxPen){self->style->hues[1], 0.9, SX_SOLID});
    sx_labels_avoid_curve(self->labels, curve);
}

static void draw_spirals(const Drawing *self)
{
    const GArray *spirals = self->overview->diagram->spirals;
    const SxPen pen = {self->style->muted, 1, SX_SOLID};
    for (guint k = 0; k < spirals->len; k++) {
        const SxPoint2 at = sx_frame_point(&self->frame, g_array_index(spirals, SxBifurcation, k).value,
                                           g_array_index(self->overview->heights->spirals, SxExtremes, k).high);
        if (!sx_frame_has(&self->frame, at, 1))
            continue;
        sx_ring_draw(self->cr, self->style, at, SPIRAL_RADIUS, pen);
        sx_labels_avoid_mark(self->labels, at, SPIRAL_RADIUS, false);
        sx_legend_add_text(self->legend, (SxKey){SX_KEY_RING, .pen = pen}, _("node turns into focus"));
    }
}

SxPoint2 sx_diagram_mark_place(const SxFrame *frame, const SxOverview *overview, guint index, bool at_top)
{
    const SxExtremes extremes = g_array_index(overview->heights->points, SxExtremes, index);
    const double height = at_top ? extremes.high : extremes.low;
    return sx_frame_point(frame, sx_diagram_point(overview->diagram, index)->value,
                          isinf(height) ? frame->up.high : height);
}

/* Returns how many of the two places are in view. */
static int visible_places(const Drawing *self, guint index, SxPoint2 *places)
{
    int count = 0;
    for (int at_top = 1; at_top >= 0; at_top--) {
        places[count] = sx_diagram_mark_place(&self->frame, self->overview, index, at_top);
        if (sx_frame_has(&self->frame, places[count], 1))
            count++;
    }
    return count;
}

static void draw_marks(const Drawing *self)
{
    int unseen = 0;
    for (guint k = 0; k < self->overview->diagram->points->len; k++) {
        const SxBifurcation *point = sx_diagram_point(self->overview->diagram, k);
        SxPoint2 places[2];
        const int count = visible_places(self, k, places);
        if (count == 0 && point->value >= self->frame.across.low && point->value <= self->frame.across.high &&
            !isnan(places[0].v))
            unseen++;
        for (int j = 0; j < count; j++) {
            sx_use_colour(self->cr, self->style->hues[1], 1);
            cairo_arc(self->cr, places[j].u, places[j].v,
                      point->cycle && point->cycle->laps > 2 ? SPIRAL_RADIUS : MARK_RADIUS, 0, 2 * G_PI);
            cairo_fill(self->cr);
            sx_labels_avoid_mark(self->labels, places[j], MARK_RADIUS, true);
        }
    }
    g_autofree char *text = g_strdup_printf(
        ngettext("%d bifurcation is out of view.", "%d bifurcations are out of view.", (unsigned long)unseen), unseen);
    if (unseen)
        sx_legend_add_text(self->legend, (SxKey){SX_KEY_DOUBT}, text);
}

/* With enough digits to place it in the view. */
static char *label_of(const Drawing *self, guint index)
{
    const SxBifurcation *point = sx_diagram_point(self->overview->diagram, index);
    const double narrowness = fabs(point->value) / sx_range_stretch(self->frame.across, point->value);
    return sx_bifurcation_label(point, (int)fmax(FEWEST_DIGITS, FEWEST_DIGITS - 1 + log10(narrowness)));
}

/* Twins by symmetry often share a place, and then a label. */
static bool repeats_label(const Drawing *self, guint index, const char *text)
{
    const SxPoint2 at = sx_diagram_mark_place(&self->frame, self->overview, index, true);
    for (guint k = 0; k < index; k++) {
        const SxPoint2 other = sx_diagram_mark_place(&self->frame, self->overview, k, true);
        if (!(hypot(at.u - other.u, at.v - other.v) < MARK_RADIUS))
            continue;
        g_autofree char *others = label_of(self, k);
        if (strcmp(text, others) == 0)
            return true;
    }
    return false;
}

/* Those that change what attracts choose their places first. */
static void label_marks(const Drawing *self)
{
    int room = MOST_LABELS;
    bool all = true;
    for (int touching = 1; touching >= 0; touching--)
        for (guint k = 0; k < self->overview->diagram->points->len; k++) {
            const SxBifurcation *point = sx_diagram_point(self->overview->diagram, k);
            SxPoint2 places[2];
            const int count = visible_places(self, k, places);
            if (point->touches_attractor != touching || count == 0)
                continue;
            g_autofree char *text = label_of(self, k);
            if (!repeats_label(self, k, text))
                all &= room-- > 0 && sx_labels_place_text(self->labels, self->style->hues[1], text, places, count);
        }
    if (!all)
        sx_legend_add_text(self->legend, (SxKey){SX_KEY_DOUBT}, _("Some labels have no room."));
}

static void draw_cursor(const Drawing *self, double value)
{
    cairo_move_to(self->cr, CLAMP(sx_frame_point(&self->frame, value, 1).u, -1e4, 1e5), self->frame.area.y);
    cairo_rel_line_to(self->cr, 0, self->frame.area.height);
    sx_use_pen(self->cr, (SxPen){sx_colour_mix(self->style->paper, self->style->stable, 0.4), 2, SX_SOLID});
    cairo_stroke(self->cr);
}

static bool has_cycles(const SxDiagram *diagram)
{
    return diagram->branches->len > 0 &&
           sx_branch_kind(diagram->branches->pdata[diagram->branches->len - 1]) == SX_BRANCH_CYCLE;
}

SxFrame sx_diagram_draw(SxSheet *sheet, const SxDocument *document, const SxOverview *overview)
{
    cairo_t *cr = sheet->cr;
    const SxStyle *style = sheet->style;
    const SxDiagram *diagram = overview->diagram;
    const SxRange range = sx_shown_range(document, overview, 0);
    const bool has_doubts = diagram->doubts & ~(SxDoubts)SX_DOUBT_UNFINISHED;
    const int rows = SX_SWEEP_LEGEND_ROWS + (has_doubts && sheet->outer.width < WIDE ? 1 : 0) +
                     (sheet->outer.width < NARROW ? 1 : 0);
    SxFrame frame = sx_sweep_frame(sheet, range,
                                   sx_sheet_share(sheet, 0, sx_diagram_upright_range(document, overview, range)), rows);
    const bool has_strip = overview->orbits && overview->orbits->exponents;
    const SxFrame strip =
        has_strip ? sx_frame_split(&frame, STRIP_SHARE * frame.area.height, sx_exponents_range(overview->orbits))
                  : frame;
    SxLegend *legend = sheet->legend;
    g_autoptr(SxLabels) labels = sx_labels_new(&frame, style->paper, true);
    const Drawing self = {cr, style, overview, frame, legend, labels};
    g_autofree char *across = sx_sweep_markup(document, diagram->sweep),
                    *up = sx_upright_markup(document->system->model, overview->heights->quantity);
    if (has_strip)
        sx_exponents_draw(cr, &strip, style, overview, sheet->hides_across ? NULL : across);
    const SxChartAxis upright = {overview->heights->is_period ? "period" : overview->heights->quantity, frame.up};
    g_autoptr(SxChart) chart = sx_chart_new(&(SxChartSetup){
        sheet, frame, document, document, document->system->model->parameters[diagram->sweep.parameter].name, &upright,
        1, .labels = labels, .has_strip = has_strip});
    sx_chart_draw_axes(chart, &frame, has_strip ? NULL : across, up);
    if (sx_kind_can(document->system->kind, SX_ABILITY_PERIOD_MAP | SX_ABILITY_CONTINUOUS) &&
        !overview->heights->is_period)
        sx_legend_add_text(legend, (SxKey){SX_KEY_NOTE}, _("Values whole periods after the start."));
    sx_frame_clip(&frame, cr, 2);
    draw_cursor(&self, document->parameters[diagram->sweep.parameter]);
    if (overview->orbits)
        sx_orbit_diagram_draw(cr, &frame, style, overview, legend);
    draw_loops(&self);
    draw_all_branches(&self);
    cairo_restore(cr);
    draw_spirals(&self);
    draw_marks(&self);
    sx_labels_watch(labels, cr);
    sx_chart_draw(chart, cr, legend);
    sx_chart_place_labels(chart);
    sx_shade_chart(sx_chart_setup(chart));
    label_marks(&self);
    sx_labels_show(labels, cr, sheet->placed);
    if (overview->heights->is_period && overview->finished && !has_cycles(diagram))
        sx_legend_add_text(legend, (SxKey){SX_KEY_NOTE}, _("No cycle was found in this range."));
    if (diagram->branches->len == 0 && overview->finished && !diagram->doubts)
        sx_legend_add_text(legend, (SxKey){SX_KEY_NOTE}, _("No equilibrium or cycle was found in this range."));
    sx_legend_add_doubts(legend, sx_shown_doubts(document, overview));
    return frame;
}
