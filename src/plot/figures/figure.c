#include "plot/figures/figure.h"

#include "document/comparing.h"
#include "plot/drawing/text.h"
#include "plot/typeset/caption.h"

#define MARGIN 6.0
#define CAPTION_MARGIN 24.0
#define TITLE_SIZE 20.0
#define FINEST_BASINS 3.0 /* cells to a unit; their outlines are smooth beyond that */

SxFigure sx_figure_of(const SxDocument *document)
{
    SxFigure figure = document->figure;
    if (!figure.panels || !sx_document_has_panels(document, figure.panels)) {
        figure.panels = sx_document_has_panels(document, document->view) ? document->view : SX_PANEL_PLANE;
        figure.width = figure.height = 0;
    }
    figure.scale = figure.scale > 0 ? figure.scale : 2;
    return figure;
}

/* None if the list no longer applies. */
static GPtrArray *compared_of(const SxFigure *self, const SxDocument *document)
{
    GPtrArray *compared = sx_document_compared(document, self->compared, NULL);
    return compared ? compared : g_ptr_array_new();
}

static double title_height(const SxFigure *self)
{
    return *self->title ? 1.7 * TITLE_SIZE : 0;
}

void sx_figure_choose_size(SxFigure *self, const SxDocument *document)
{
    g_autoptr(GPtrArray) compared = compared_of(self, document);
    const SxPoint2 size = sx_plate_usual_size(self, MAX(compared->len, 1));
    self->width = size.u;
    g_autoptr(SxMath) caption =
        sx_caption_new(document, compared, self->equations, self->values, self->width - 2 * CAPTION_MARGIN);
    self->height = size.v + round(title_height(self) + (caption ? fmin(caption->descent, 400) + 2 * MARGIN : 0));
}

SxFigure sx_figure_of_view(const SxDocument *document)
{
    SxFigure figure = sx_figure_of(document);
    if (!(figure.panels & document->view) && figure.width > 0)
        figure = (SxFigure){.panels = document->view, .scale = figure.scale, .style = figure.style};
    if (figure.width == 0)
        sx_figure_choose_size(&figure, document);
    return figure;
}

/* The caption, which may be NULL, is shrunk until it fits the width and leaves most of the height to the panels. */
typedef struct {
    SxMath *caption;
    double shrink;
    SxRectangle panels;
} Page;

static Page lay_out(const SxFigure *self, const SxDocument *document)
{
    const double room = self->width - 2 * CAPTION_MARGIN;
    g_autoptr(GPtrArray) compared = self->values ? compared_of(self, document) : NULL;
    Page page = {sx_caption_new(document, compared, self->equations, self->values, room),
                 1,
                 {MARGIN, MARGIN + title_height(self), self->width - 2 * MARGIN,
                  self->height - 2 * MARGIN - title_height(self)}};
    if (page.caption) {
        page.shrink = fmin(1, fmin(room / page.caption->width, 0.4 * page.panels.height / page.caption->descent));
        page.panels.height -= round(page.shrink * page.caption->descent + 2 * MARGIN);
    }
    return page;
}

void sx_figure_set_pixels(SxFigure *self, double width, double height, double dpi)
{
    self->scale =
        dpi > 0 ? dpi / SX_UNITS_PER_INCH : fmax(fmin(1, fmin(width, height) / 320), fmin(width / 760, height / 560));
    /* A strip gets larger type than its height would ask for, or it would be too many units long. */
    if (dpi == 0)
        self->scale =
            fmax(self->scale, fmin(fmin(width, height) / SX_MIN_FIGURE_SIDE, fmax(width, height) / SX_MAX_IMAGE_SIDE));
    self->width = width / self->scale;
    self->height = height / self->scale;
}

SxPlate *sx_figure_plate(const SxFigure *self, const SxDocument *document, guint scenes)
{
    Page page = lay_out(self, document);
    g_clear_pointer(&page.caption, sx_math_free);
    return sx_plate_new(self, scenes, page.panels);
}

SxScene *sx_figure_compute(const SxFigure *self, const SxDocument *document, int threads, SxCancel cancel,
                           const SxScene *previous)
{
    g_autoptr(GPtrArray) compared = compared_of(self, document);
    g_autoptr(SxPlate) plate = sx_figure_plate(self, document, MAX(compared->len, 1));
    const SxRectangle area = sx_plate_plane_area(plate, compared->len ? compared->pdata[0] : document);
    const SxSceneRequest request = {.panels = self->panels,
                                    .resolution = {(int)area.width, (int)area.height, fmin(self->scale, FINEST_BASINS)},
                                    .basin_spacing = 1,
                                    .threads = threads,
                                    .cancel = cancel,
                                    .previous = previous};
    return compared->len ? sx_scene_compare(document, compared, &request) : sx_scene_compute(document, &request);
}

void sx_figure_draw_on(const SxFigure *self, SxPlate *plate, cairo_t *cr, const SxScene *scene)
{
    const SxStyle *style = sx_style_of(self->style);
    const Page page = lay_out(self, scene->document);
    g_autoptr(SxMath) caption = page.caption;
    sx_use_colour(cr, style->paper, 1);
    if (self->style != SX_STYLE_TRANSPARENT)
        cairo_paint(cr);
    sx_plate_draw(plate, cr, scene);
    sx_use_colour(cr, style->ink, 1);
    if (*self->title) {
        g_autofree char *markup = g_markup_escape_text(self->title, -1);
        g_autoptr(SxMath) title = sx_math_text(markup, TITLE_SIZE);
        const double scale = fmin(1, page.panels.width / fmax(title->width, 1));
        sx_math_draw_scaled(title, cr, (self->width - scale * title->width) / 2, MARGIN + 1.1 * TITLE_SIZE, scale);
    }
    if (caption)
        sx_math_draw_scaled(caption, cr, (self->width - page.shrink * caption->width) / 2,
                            page.panels.y + page.panels.height + MARGIN, page.shrink);
}

void sx_figure_draw(const SxFigure *self, cairo_t *cr, const SxScene *scene)
{
    g_autoptr(SxPlate) plate = sx_figure_plate(self, scene->document, sx_scene_count(scene));
    sx_plate_fit(plate, scene);
    sx_figure_draw_on(self, plate, cr, scene);
}
