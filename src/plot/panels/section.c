#include "plot/panels/section.h"

#include "plot/drawing/curves.h"
#include "plot/drawing/dots.h"
#include "plot/drawing/legend.h"
#include "plot/drawing/text.h"
#include "portrait/wording.h"

#include <glib/gi18n.h>

enum { LEGEND_ROWS = 3, MOST_EXPONENTS = 3 };

/* Points within this share of the window are one, as a cycle's are, and are shown in so much of it. */
#define ONE_POINT 2e-3
#define ROUND_ONE_POINT 0.1

#define MARGIN 0.04

static SxRange extent_of(const SxPath *path, int first, int last, SxRange window)
{
    SxRange extent = {INFINITY, -INFINITY, false};
    for (int k = 0; k < path->count; k++)
        for (int column = first; column <= last; column++)
            extent = (SxRange){fmin(extent.low, sx_path_state(path, k)[column]),
                               fmax(extent.high, sx_path_state(path, k)[column]), false};
    if (path->count == 0)
        return window;
    const double size = fmin(sx_range_span(window), fmax(fabs(extent.low), fabs(extent.high)));
    const double room =
        sx_range_span(extent) > ONE_POINT * size ? MARGIN * sx_range_span(extent) : ROUND_ONE_POINT * size;
    const SxRange range = {extent.low - room, extent.high + room, false};
    return sx_range_is_usable(range) ? range : window;
}

/* The first two of the plane's columns, and then of the others, that are not the section's own. */
static void choose_columns(const SxDocument *document, int variable, int *columns)
{
    for (int k = 0, count = 0; count < 2; k++) {
        const int column = k < 2 ? document->axes[k] : k - 2;
        if (column >= 0 && column != variable && (count == 0 || column != columns[0]))
            columns[count++] = column;
    }
}

static guint count_distinct(const GArray *points)
{
    g_autoptr(GHashTable) cells = g_hash_table_new(NULL, NULL);
    for (guint k = 0; k < points->len; k++)
        g_hash_table_add(cells, GINT_TO_POINTER((int)g_array_index(points, SxPoint2, k).u << 14 ^
                                                (int)g_array_index(points, SxPoint2, k).v));
    return g_hash_table_size(cells);
}

static void add_verdict(SxLegend *legend, const SxOverview *overview, const SxPath *points)
{
    const SxPoincareSection *section = overview->section;
    if (section->stop.reason != SX_STOP_NONE) {
        g_autofree char *why = sx_stop_describe(section->stop, overview->document->system),
                        *text = g_strdup_printf(_("The orbit %s."), why);
        sx_legend_add_text(legend, (SxKey){SX_KEY_NOTE}, text);
    } else if (points->count == 0) {
        sx_legend_add_text(legend, (SxKey){SX_KEY_NOTE}, _("The orbit gives no points here."));
    }
    /* A note for each, so that they can go into rows. */
    const char *motion = sx_motion_title(section->motion);
    if (motion)
        sx_legend_add_text(legend, (SxKey){SX_KEY_NOTE}, motion);
    for (int k = 0; k < MIN(section->spectrum.count, MOST_EXPONENTS); k++) {
        g_autofree char *title = sx_exponent_title(section->spectrum.exponents[k], section->spectrum.errors[k]);
        sx_legend_add(legend, (SxKey){SX_KEY_NOTE}, "<i>λ</i>%s = %s", (const char *[]){"₁", "₂", "₃"}[k], title);
    }
    sx_legend_add_doubts(legend, overview->finished ? 0 : SX_DOUBT_UNFINISHED);
}

SxFrame sx_section_draw(SxPanels panel, SxSheet *sheet, const SxOverview *overview)
{
    cairo_t *cr = sheet->cr;
    const SxStyle *style = sheet->style;
    const SxPoincareSection *section = overview->section;
    const SxDocument *document = overview->document;
    const SxModel *model = document->system->model;
    const bool is_maxima = panel == SX_PANEL_MAXIMA;
    const SxPath *path = is_maxima ? section->maxima : section->crossings;
    int columns[2] = {0, 1};
    if (!is_maxima)
        choose_columns(document, section->variable, columns);
    SxRange ranges[2];
    for (int k = 0; k < 2; k++)
        ranges[k] = is_maxima ? extent_of(path, 0, 1, document->home.of[section->variable])
                              : extent_of(path, columns[k], columns[k], document->home.of[columns[k]]);
    const SxFrame frame = sx_frame_fit(sheet->outer, sx_sheet_share(sheet, 0, ranges[0]),
                                       sx_sheet_share(sheet, 1, ranges[1]), sx_sheet_top(sheet, LEGEND_ROWS), 18);

    g_autofree char *name = sx_column_markup(model, section->variable, false);
    g_autofree char *across =
        is_maxima ? g_strdup_printf(_("maximum of %s"), name) : sx_column_markup(model, columns[0], true);
    g_autofree char *up =
        is_maxima ? g_strdup_printf(_("next maximum of %s"), name) : sx_column_markup(model, columns[1], true);
    sx_sheet_draw_axes(sheet, &frame, (SxAxis){across}, (SxAxis){up});
    SxLegend *legend = sheet->legend;
    g_autoptr(GArray) diagonal = sx_curve_new(), points = sx_curve_new();
    sx_frame_clip(&frame, cr, 0);
    if (is_maxima)
        sx_curve_add_points(
            diagonal, &frame,
            (SxPoint2[]){sx_frame_place(&frame, (SxPoint2){0, 0}), sx_frame_place(&frame, (SxPoint2){1, 1})}, 2);
    else if (!isnan(section->level))
        sx_legend_add(legend, (SxKey){SX_KEY_NOTE}, _("Where %s rises through %s."), name,
                      sx_number_pretty(section->level, 6).text);
    sx_curve_stroke(diagonal, cr, (SxPen){style->muted, 1, SX_DASHED});
    sx_dots_add_path(points, &frame, path, 0, columns);
    sx_dots_draw(&frame, cr, style->hues[3], 1.3 * sx_dots_radius(count_distinct(points)), points);
    cairo_restore(cr);
    add_verdict(legend, overview, path);
    return frame;
}
