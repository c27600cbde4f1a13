#include "plot/figure.h"

#include "plot/plane.h"

#define MARGIN 6.0
#define FINEST_BASINS 3.0 /* cells to a unit; their outlines are smooth beyond that */

/* The panels stand side by side, over the time series. */
static int count_across(SxPanels panels)
{
    return __builtin_popcount(panels & ~(SxPanels)SX_PANEL_TIME);
}

SxFigure sx_figure_default(SxPanels panels)
{
    const double height = panels == SX_PANEL_TIME ? 340 : panels & SX_PANEL_TIME ? 860 : 640;
    return (SxFigure){panels, count_across(panels) > 1 ? 620 * count_across(panels) : 760, height, 2, &sx_light_style};
}

void sx_figure_set_pixels(SxFigure *self, double width, double height, double dpi)
{
    self->scale =
        dpi > 0 ? dpi / SX_UNITS_PER_INCH : fmax(fmin(1, fmin(width, height) / 320), fmin(width / 760, height / 560));
    self->width = width / self->scale;
    self->height = height / self->scale;
}

bool sx_figure_check(const SxFigure *self, GError **error)
{
    if (!(fmax(self->width, self->height) * fmax(self->scale, 1) <= SX_MAX_IMAGE_SIDE))
        return sx_fail(error, _("a figure can be at most %d pixels on a side"), SX_MAX_IMAGE_SIDE);
    if (!(fmin(self->width, self->height) >= SX_MIN_FIGURE_SIDE && self->scale >= 0.05))
        return sx_fail(error, _("the figure is too small for its labels: enlarge it, or lower its resolution"));
    return true;
}

static SxRectangle panel_area(const SxFigure *self, SxPanels panel)
{
    SxRectangle area = {MARGIN, MARGIN, self->width - 2 * MARGIN, self->height - 2 * MARGIN};
    const int across = count_across(self->panels);
    const double split = across == 0                    ? 0
                         : self->panels & SX_PANEL_TIME ? round(0.69 * area.height)
                                                        : area.height,
                 width = floor(area.width / MAX(across, 1));
    if (panel == SX_PANEL_TIME)
        return (SxRectangle){area.x, area.y + split, area.width, area.height - split};
    return (SxRectangle){area.x + width * count_across(self->panels & (panel - 1)), area.y, width,
                         split > 0 ? split : area.height};
}

SxScene *sx_figure_compute(const SxFigure *self, const SxDocument *document, int threads, SxCancel cancel,
                           const SxPortrait *colours_from)
{
    const SxRectangle area = sx_plane_frame(document, NULL, panel_area(self, SX_PANEL_PLANE)).area;
    const SxResolution resolution = {(int)area.width, (int)area.height, fmin(self->scale, FINEST_BASINS)};
    g_autoptr(SxStudy) study = sx_study_new(document, resolution, threads, cancel, colours_from);
    if (self->panels & (SX_PANEL_PLANE | SX_PANEL_SPACE))
        sx_study_shade(study, 1);
    g_autoptr(SxPortrait) portrait = sx_study_portrait(study, 0);
    SxFindings *findings = sx_findings_new(NULL);
    for (SxPanels panel = 1; panel <= self->panels; panel <<= 1)
        if ((self->panels & panel) && sx_panel_question(panel) != SX_ASK_NOTHING)
            findings->answers[sx_panel_question(panel)] =
                sx_finding_complete(sx_panel_question(panel), document, threads, cancel);
    SxScene *scene = sx_scene_new(document, portrait, findings);
    sx_shared_unref(findings);
    return scene;
}

void sx_figure_draw(const SxFigure *self, cairo_t *cr, const SxScene *scene)
{
    sx_use_colour(cr, self->style->paper, 1);
    cairo_paint(cr);
    for (SxPanels panel = 1; panel <= self->panels; panel <<= 1)
        if (self->panels & panel)
            sx_panel_draw(panel, cr, panel_area(self, panel), self->style, scene);
}
