#include "plot/panels/panels.h"

#include "plot/drawing/text.h"
#include "plot/panels/diagram.h"
#include "plot/panels/disc.h"
#include "plot/panels/functions.h"
#include "plot/panels/helper-plane.h"
#include "plot/panels/periods.h"
#include "plot/panels/plane.h"
#include "plot/panels/regimes.h"
#include "plot/panels/section.h"
#include "plot/panels/series.h"
#include "plot/panels/space.h"
#include "plot/panels/sweep-axes.h"

#define USUAL_INDENT 64.0
#define DEEPEST_INDENT 90.0
/* Of the height. Beyond that the type shrinks. */
#define MOST_FOR_LEGEND 0.45

static void draw_notice(cairo_t *cr, SxRectangle outer, const SxStyle *style, const char *text)
{
    g_autofree char *markup = g_markup_escape_text(text, -1);
    g_autoptr(PangoLayout) shared = sx_text_layout(markup, SX_LABEL_SIZE), layout = pango_layout_copy(shared);
    pango_layout_set_width(layout, pango_units_from_double(0.8 * outer.width));
    pango_layout_set_alignment(layout, PANGO_ALIGN_CENTER);
    sx_use_colour(cr, style->muted, 1);
    sx_text_show(cr, layout, outer.x + 0.1 * outer.width, outer.y + 0.45 * outer.height);
}

/* A diagram or a map of other parameter values is veiled until its successor comes. */
static SxFrame draw_overview(SxPanels panel, SxSheet *sheet, const SxScene *scene)
{
    cairo_t *cr = sheet->cr;
    const SxRectangle outer = sheet->outer;
    const SxOverviewKind kind = sx_panel_overview(panel);
    const SxOverview *overview = scene->overviews ? scene->overviews->by_kind[kind] : NULL;
    const SxDocument *document = scene->document;
    const bool has_come = overview && overview->document->system == document->system;
    if (!has_come && kind < SX_OVERVIEW_DISC) {
        sx_sweep_draw_empty(kind, sheet, document);
        return (SxFrame){0};
    }
    if (!has_come || overview->why_not) {
        draw_notice(cr, outer, sheet->style, has_come ? overview->why_not : _("Working…"));
        return (SxFrame){0};
    }
    if (kind == SX_OVERVIEW_DISC)
        return sx_disc_draw(sheet, overview, scene->portrait->orbit_layers);
    if (kind == SX_OVERVIEW_PERIODS)
        return sx_periods_draw(sheet, overview, scene->portrait->orbit_layers);
    if (kind == SX_OVERVIEW_SECTION)
        return sx_document_has_panels(overview->document, panel) ? sx_section_draw(panel, sheet, overview)
                                                                 : (SxFrame){0};
    const SxFrame frame = (kind == SX_OVERVIEW_MAP ? sx_regimes_draw : sx_diagram_draw)(sheet, document, overview);
    if (!sx_same_overview_but_for_ranges(kind, overview->document, document)) {
        cairo_rectangle(cr, outer.x, outer.y, outer.width, outer.height);
        sx_use_colour(cr, sheet->style->paper, 0.55);
        cairo_fill(cr);
    }
    return frame;
}

static SxFrame draw_contents(SxPanels panel, SxSheet *sheet, const SxScene *scene)
{
    if (sx_panel_overview(panel) != SX_OVERVIEW_NONE)
        return draw_overview(panel, sheet, scene);
    /* The annotations may be newer than the portrait, but not of another model. */
    const SxDocument *computed = scene->portrait->orbit_layers->document,
                     *document = scene->document->system == computed->system ? scene->document : computed;
    switch (panel) {
    case SX_PANEL_SPACE: return sx_space_draw(sheet, document, scene->portrait);
    case SX_PANEL_GRAPH: return sx_functions_draw(sheet, document, scene->portrait);
    case SX_PANEL_TIME: return sx_series_draw(sheet, document, scene->portrait);
    default:
        return (sx_document_has_helper_plane(computed) ? sx_helper_plane_draw : sx_plane_draw)(sheet, document,
                                                                                               scene->portrait);
    }
}

/* It begins over the frame, unless that stands far in. */
static SxRectangle legend_area(const SxSheet *sheet, const SxFrame *frame)
{
    const SxRectangle outer = sheet->outer;
    const double left = frame->area.width > 0 ? fmin(frame->area.x, outer.x + DEEPEST_INDENT) : outer.x + USUAL_INDENT;
    return (SxRectangle){left, outer.y + 5, fmax(outer.x + outer.width - 18 - left, 20), sheet->legend_room};
}

SxFrame sx_panel_draw(SxPanels panel, SxSheet *sheet, const SxScene *scene)
{
    g_array_set_size(sheet->legend, 0);
    if (sheet->placed)
        g_array_set_size(sheet->placed, 0);
    sheet->legend_room = 0;
    const SxFrame frame = draw_contents(panel, sheet, scene);
    if (sheet->legend_room > 0)
        sx_legend_draw(sheet->legend, sheet->cr, sheet->style, legend_area(sheet, &frame));
    return frame;
}

bool sx_panel_make_room(SxSheet *sheet, const SxFrame *frame, double least_type)
{
    if (sheet->legend_room == 0)
        return false;
    const double needed = fmin(sx_legend_height(sheet->legend, legend_area(sheet, frame).width, least_type),
                               floor(MOST_FOR_LEGEND * sheet->outer.height));
    if (needed <= sheet->legend_room)
        return false;
    sheet->legend_height = needed;
    return true;
}
