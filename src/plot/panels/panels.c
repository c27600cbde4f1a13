#include "plot/panels/panels.h"

#include "plot/drawing/text.h"
#include "plot/panels/diagram.h"
#include "plot/panels/disc.h"
#include "plot/panels/functions.h"
#include "plot/panels/plane.h"
#include "plot/panels/regimes.h"
#include "plot/panels/section.h"
#include "plot/panels/series.h"
#include "plot/panels/space.h"
#include "plot/panels/sweep-axes.h"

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
static SxFrame draw_overview(SxPanels panel, cairo_t *cr, SxRectangle outer, const SxStyle *style, const SxScene *scene)
{
    const SxOverviewKind kind = sx_panel_overview(panel);
    const SxOverview *overview = scene->overviews ? scene->overviews->by_kind[kind] : NULL;
    const SxDocument *document = scene->document;
    const bool has_come = overview && overview->document->system == document->system;
    if (!has_come && kind < SX_OVERVIEW_DISC) {
        sx_sweep_draw_empty(kind, cr, outer, style, document);
        return (SxFrame){0};
    }
    if (!has_come || overview->why_not) {
        draw_notice(cr, outer, style, has_come ? overview->why_not : _("Working…"));
        return (SxFrame){0};
    }
    if (kind == SX_OVERVIEW_DISC)
        return sx_disc_draw(cr, outer, style, overview);
    if (kind == SX_OVERVIEW_SECTION)
        return sx_document_has_panels(overview->document, panel) ? sx_section_draw(panel, cr, outer, style, overview)
                                                                 : (SxFrame){0};
    const SxFrame frame =
        (kind == SX_OVERVIEW_MAP ? sx_regimes_draw : sx_diagram_draw)(cr, outer, style, document, overview);
    if (!sx_same_overview_but_for_ranges(kind, overview->document, document)) {
        cairo_rectangle(cr, outer.x, outer.y, outer.width, outer.height);
        sx_use_colour(cr, style->paper, 0.55);
        cairo_fill(cr);
    }
    return frame;
}

SxFrame sx_panel_draw(SxPanels panel, cairo_t *cr, SxRectangle outer, const SxStyle *style, const SxScene *scene)
{
    if (sx_panel_overview(panel) != SX_OVERVIEW_NONE)
        return draw_overview(panel, cr, outer, style, scene);
    switch (panel) {
    case SX_PANEL_SPACE: return sx_space_draw(cr, outer, style, scene);
    case SX_PANEL_GRAPH: return sx_functions_draw(cr, outer, style, scene->portrait);
    case SX_PANEL_TIME: return sx_series_draw(cr, outer, style, scene->portrait);
    default: return sx_plane_draw(cr, outer, style, scene->document, scene->portrait);
    }
}
