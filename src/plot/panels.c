#include "plot/panels.h"

#include "plot/plane.h"
#include "plot/series.h"

static const struct {
    const char *name, *title;
} panels[SX_PANEL_COUNT] = {{"plane", N_("Plane")}, {"time", N_("Time series")}};

const char *sx_panel_name(int i)
{
    return panels[i].name;
}

const char *sx_panel_title(int i)
{
    return _(panels[i].title);
}

SxFrame sx_panel_draw(SxPanels panel, cairo_t *cr, SxRectangle outer, const SxStyle *style, const SxScene *scene)
{
    switch (panel) {
    case SX_PANEL_TIME: return sx_series_draw(cr, outer, style, scene->portrait);
    default: return sx_plane_draw(cr, outer, style, scene->document, scene->portrait);
    }
}
