#include "plot/panels.h"

#include "plot/plane.h"
#include "plot/series.h"
#include "plot/space.h"

static const struct {
    const char *name, *title;
} panels[SX_PANEL_COUNT] = {{"plane", N_("Plane")}, {"space", N_("Space")}, {"time", N_("Time series")}};

const char *sx_panel_name(int i)
{
    return panels[i].name;
}

const char *sx_panel_title(int i)
{
    return _(panels[i].title);
}

bool sx_panels_apply(SxPanels chosen, const SxDocument *document)
{
    return !(chosen & SX_PANEL_SPACE) || document->axes[2] >= 0;
}

SxFrame sx_panel_draw(SxPanels panel, cairo_t *cr, SxRectangle outer, const SxStyle *style, const SxScene *scene)
{
    switch (panel) {
    case SX_PANEL_SPACE: return sx_space_draw(cr, outer, style, scene);
    case SX_PANEL_TIME: return sx_series_draw(cr, outer, style, scene->portrait);
    default: return sx_plane_draw(cr, outer, style, scene->document, scene->portrait);
    }
}
