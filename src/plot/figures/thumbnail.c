#include "plot/figures/thumbnail.h"

#include "document/changes.h"
#include "plot/panels/plane.h"

#define SHRINK 0.6
enum { PATIENCE = 400000, BASIN_SPACING = 4 };

void sx_thumbnail_draw(cairo_t *cr, double width, double height, const SxStyle *style, const SxDocument *document)
{
    g_autoptr(SxDocument) bare = sx_document_copy(document);
    sx_document_switch_layers(bare, SX_LAYER_LEGEND | SX_LAYER_ANNOTATIONS | SX_LAYER_DATES | SX_LAYER_EQUAL_SCALES,
                              false);
    if (!(bare->view & (SX_PANEL_SPACE | SX_PANEL_INFINITY)))
        sx_document_set_view(bare, SX_PANEL_PLANE);
    const SxRectangle inner = {0, 0, width / SHRINK, height / SHRINK};
    const SxSceneRequest request = {.panels = bare->view,
                                    .resolution = {(int)inner.width, (int)inner.height, 1},
                                    .basin_spacing = BASIN_SPACING,
                                    .patience = PATIENCE,
                                    .threads = 1};
    g_autoptr(SxScene) scene = sx_scene_compute(bare, &request);
    SxRectangle outer = {-20, -24, inner.width + 40, inner.height + 44};
    /* The plane is drawn so large that its axes fall outside, but for a rim that holds the marks on them. */
    for (int pass = 0; pass < 2 && bare->view == SX_PANEL_PLANE; pass++) {
        const double rim = 4.5;
        const SxRectangle area = sx_plane_frame(&(SxSheet){.outer = outer}, bare, scene->portrait).area;
        outer = (SxRectangle){outer.x - area.x + rim, outer.y - area.y + rim,
                              outer.width + inner.width - area.width - 2 * rim,
                              outer.height + inner.height - area.height - 2 * rim};
    }
    cairo_scale(cr, SHRINK, SHRINK);
    g_autoptr(GArray) legend = sx_legend_new();
    sx_panel_draw(bare->view, &(SxSheet){cr, style, outer, legend, .is_in_grid = true}, scene);
}
