#include "plot/figures/plate.h"

#include "plot/drawing/ink.h"
#include "plot/drawing/text.h"
#include "plot/panels/panels.h"
#include "plot/panels/plane.h"

#define LEAST_LEGEND_TYPE 12.5
#define LEGEND_INDENT 62.0
#define MOST_FOR_LEGEND 0.4 /* of the height */
#define HEADING 22.0
/* What a panel saves without the numbers and the title of an axis. */
#define SAVED_ACROSS 34.0
#define SAVED_UP 44.0
/* Of a plane's height: that of a row with only time series and graphs. */
#define LOW_ROW 0.72
enum { MOST_REHEARSALS = 3, MOST_DIFFERENCES = 3 };

typedef struct {
    SxPanels panel;
    guint scene;
    SxSheet sheet;
    SxFrame frame;
} Cell;

struct SxPlate {
    SxFigure figure;
    SxRectangle area;
    int columns, rows;
    GArray *cells; /* row by row */
    SxSharedScales scales[SX_PANEL_COUNT];
    double legend_height; /* of a grid */
};

static Cell *cell_at(const SxPlate *self, int index)
{
    return &g_array_index(self->cells, Cell, index);
}

static void clear_cell(gpointer cell)
{
    g_array_unref(((Cell *)cell)->sheet.legend);
}

/* A row for each view; or with one view, rows of at most three. */
static int count_columns(const SxFigure *figure, guint scenes)
{
    const int views = __builtin_popcount(figure->panels), cells = views * (int)scenes;
    if (figure->columns > 0)
        return MIN(figure->columns, cells);
    return views > 1 && scenes > 1 ? (int)scenes : cells == 4 ? 2 : MIN(cells, 3);
}

/* With as many columns as views, each scene has a row. */
static void add_cells(SxPlate *self, guint scenes)
{
    const int views = __builtin_popcount(self->figure.panels);
    const bool goes_by_scene = self->columns == views && self->columns != (int)scenes;
    g_array_set_size(self->cells, (guint)views * scenes);
    for (int bit = 0, view = 0; bit < SX_PANEL_COUNT; bit++) {
        if (!(self->figure.panels >> bit & 1))
            continue;
        for (int scene = 0; scene < (int)scenes; scene++)
            *cell_at(self, goes_by_scene ? scene * views + view : view * (int)scenes + scene) =
                (Cell){1U << bit,
                       (guint)scene,
                       {.style = sx_style_of(self->figure.style),
                        .legend = sx_legend_new(),
                        .is_in_grid = sx_figure_is_grid(&self->figure),
                        .scales = &self->scales[bit]}};
        view++;
    }
}

/* Panels of one view have the same axes. */
static bool shares_axes(const SxPlate *self, int index, int other)
{
    return other >= 0 && other < (int)self->cells->len && cell_at(self, index)->panel == cell_at(self, other)->panel &&
           !(cell_at(self, index)->panel & (SX_PANEL_SPACE | SX_PANEL_INFINITY));
}

static void hide_shared_axes(const SxPlate *self)
{
    for (int k = 0; k < (int)self->cells->len; k++) {
        cell_at(self, k)->sheet.hides_up = k % self->columns > 0 && shares_axes(self, k, k - 1);
        cell_at(self, k)->sheet.hides_across = shares_axes(self, k, k + self->columns);
    }
}

static double saved_before_column(const SxPlate *self, int column)
{
    for (int k = column; k < (int)self->cells->len; k += self->columns)
        if (!cell_at(self, k)->sheet.hides_up)
            return 0;
    return SAVED_UP;
}

static double saved_under_row(const SxPlate *self, int row)
{
    for (int k = row * self->columns; k < MIN((row + 1) * self->columns, (int)self->cells->len); k++)
        if (!cell_at(self, k)->sheet.hides_across)
            return 0;
    return SAVED_ACROSS;
}

static double weight_of_row(const SxPlate *self, int row)
{
    for (int k = row * self->columns; k < MIN((row + 1) * self->columns, (int)self->cells->len); k++)
        if (!(cell_at(self, k)->panel & (SX_PANEL_TIME | SX_PANEL_GRAPH)))
            return 1;
    return LOW_ROW;
}

/* Neighbours overlap by what they save, so that their frames are of one size. */
static void lay_out_grid(const SxPlate *self)
{
    double width = self->area.width, height = self->area.height - self->legend_height, weights = 0;
    for (int column = 0; column < self->columns; column++)
        width += saved_before_column(self, column);
    for (int row = 0; row < self->rows; row++) {
        height += saved_under_row(self, row) - HEADING;
        weights += weight_of_row(self, row);
    }
    width = floor(width / self->columns);
    double y = self->area.y + self->legend_height;
    for (int row = 0; row < self->rows; row++) {
        const double own = floor(fmax(height, 0) * weight_of_row(self, row) / weights);
        double x = self->area.x;
        for (int column = 0; column < self->columns && row * self->columns + column < (int)self->cells->len; column++) {
            x -= saved_before_column(self, column);
            cell_at(self, row * self->columns + column)->sheet.outer = (SxRectangle){x, y + HEADING, width, own};
            x += width;
        }
        y += HEADING + own - saved_under_row(self, row);
    }
}

static int count_across(SxPanels panels)
{
    return __builtin_popcount(panels & ~(SxPanels)SX_PANEL_TIME);
}

static void lay_out_over_series(const SxPlate *self)
{
    const SxRectangle area = self->area;
    const SxPanels panels = self->figure.panels;
    const int across = count_across(panels);
    const double split = across == 0              ? 0
                         : panels & SX_PANEL_TIME ? round(0.69 * area.height)
                                                  : area.height,
                 width = floor(area.width / MAX(across, 1));
    for (int k = 0; k < (int)self->cells->len; k++) {
        Cell *cell = cell_at(self, k);
        cell->sheet.outer =
            cell->panel == SX_PANEL_TIME
                ? (SxRectangle){area.x, area.y + split, area.width, area.height - split}
                : (SxRectangle){area.x + width * count_across(panels & (cell->panel - 1)), area.y, width, split};
    }
}

SxPlate *sx_plate_new(const SxFigure *figure, guint scenes, SxRectangle area)
{
    SxPlate *self = g_new(SxPlate, 1);
    *self = (SxPlate){*figure, area, MAX(count_columns(figure, scenes), 1),
                      .cells = g_array_new(FALSE, TRUE, sizeof(Cell))};
    g_array_set_clear_func(self->cells, clear_cell);
    add_cells(self, scenes);
    self->rows = ((int)self->cells->len + self->columns - 1) / self->columns;
    if (sx_figure_is_grid(figure)) {
        hide_shared_axes(self);
        lay_out_grid(self);
    } else {
        lay_out_over_series(self);
    }
    return self;
}

void sx_plate_free(SxPlate *self)
{
    g_array_unref(self->cells);
    g_free(self);
}

SxPoint2 sx_plate_usual_size(const SxFigure *figure, guint scenes)
{
    const SxPanels panels = figure->panels;
    if (!sx_figure_is_grid(figure))
        return (SxPoint2){count_across(panels) > 1 ? 620 * count_across(panels) : 760,
                          panels == SX_PANEL_TIME || panels == SX_PANEL_GRAPH ? 340
                          : panels & SX_PANEL_TIME                            ? 860
                                                                              : 640};
    g_autoptr(SxPlate) plate = sx_plate_new(figure, scenes, (SxRectangle){0});
    const double side = plate->columns == 1 ? 700 : plate->columns == 2 ? 490 : 400;
    SxPoint2 size = {0, 2 * SX_LEGEND_ROW + 12};
    for (int column = 0; column < plate->columns; column++)
        size.u += side - saved_before_column(plate, column);
    for (int row = 0; row < plate->rows; row++)
        size.v += HEADING + round(0.88 * fmin(side, 490) * weight_of_row(plate, row)) - saved_under_row(plate, row);
    return size;
}

SxRectangle sx_plate_plane_area(const SxPlate *self, const SxDocument *document)
{
    SxSheet sheet = self->cells->len ? cell_at(self, 0)->sheet : (SxSheet){.outer = self->area};
    sheet.scales = NULL;
    return sx_plane_frame(&sheet, document, NULL).area;
}

static void append_differences(GString *text, const SxScene *scene, guint index)
{
    const SxDocument *own = sx_scene_part(scene, index)->document;
    const SxModel *model = own->system->model;
    g_autoptr(GString) values = g_string_new(NULL);
    int count = 0;
    for (int i = 0; i < model->parameter_count; i++) {
        bool differs = false;
        for (guint k = 0; k < sx_scene_count(scene); k++)
            differs |= sx_scene_part(scene, k)->document->parameters[i] != own->parameters[i];
        g_autofree char *name = differs ? sx_name_markup(model->parameters[i].name) : NULL;
        if (name)
            g_string_append_printf(values, "%s%s = %s", count++ ? ", " : "", name,
                                   sx_number_pretty(own->parameters[i], 6).text);
    }
    if (count > 0 && (own->scenario < 0 || count <= MOST_DIFFERENCES))
        g_string_append_printf(text, "%s %s", own->scenario < 0 ? "" : ":", values->str);
}

/* Its letter, its scenario, and the parameters that tell it from the others. */
static void draw_heading(const SxPlate *self, cairo_t *cr, const SxScene *scene, int index)
{
    const Cell *cell = cell_at(self, index);
    const SxDocument *document = sx_scene_part(scene, cell->scene)->document;
    g_autoptr(GString) text = g_string_new(NULL);
    if (self->cells->len > 1)
        g_string_printf(text, "<b>(%s)</b>", sx_panel_letter((guint)index).text);
    if (scene->compared && document->scenario >= 0) {
        g_autofree char *name = g_markup_escape_text(
            g_array_index(document->system->model->scenarios, SxSettings, document->scenario).name, -1);
        g_string_append_printf(text, " %s", name);
    }
    append_differences(text, scene, cell->scene);
    const SxRectangle outer = cell->sheet.outer;
    const double left = cell->frame.area.width > 0 && !(cell->panel & (SX_PANEL_SPACE | SX_PANEL_INFINITY))
                            ? cell->frame.area.x
                            : outer.x + LEGEND_INDENT;
    const double room = fmax(outer.x + outer.width - 10 - left, 1), size = SX_LABEL_SIZE - 1;
    sx_use_colour(cr, cell->sheet.style->ink, 1);
    sx_text_draw(cr, text->str, fmax(size * fmin(1, room / fmax(sx_text_width(text->str, size), 1)), 1), left,
                 outer.y + 3, 0);
}

/* Returns the legend of a grid, or NULL. */
static SxLegend *draw_cells(const SxPlate *self, cairo_t *cr, const SxScene *scene)
{
    g_autofree SxLegend **legends = g_new(SxLegend *, self->cells->len + 1);
    for (int k = 0; k < (int)self->cells->len; k++) {
        Cell *cell = cell_at(self, k);
        cell->sheet.cr = cr;
        cell->frame = sx_panel_draw(cell->panel, &cell->sheet, sx_scene_part(scene, cell->scene));
        legends[k] = cell->sheet.legend;
        if (cell->sheet.is_in_grid)
            draw_heading(self, cr, scene, k);
    }
    return sx_figure_is_grid(&self->figure) && (scene->document->layers & SX_LAYER_LEGEND)
               ? sx_legend_join(legends, self->cells->len)
               : NULL;
}

static SxRectangle legend_area(const SxPlate *self)
{
    return (SxRectangle){self->area.x + LEGEND_INDENT, self->area.y, fmax(self->area.width - LEGEND_INDENT - 18, 20),
                         self->legend_height};
}

/* Returns whether anything has moved. */
static bool rehearse(SxPlate *self, cairo_t *cr, const SxScene *scene)
{
    SxSharedScales scales[SX_PANEL_COUNT];
    memcpy(scales, self->scales, sizeof scales);
    g_autoptr(GArray) legend = draw_cells(self, cr, scene);
    bool has_moved = false;
    for (int k = 0; k < SX_PANEL_COUNT && scene->compared; k++)
        has_moved |= !sx_range_is_same(scales[k].ranges[0], self->scales[k].ranges[0]) ||
                     !sx_range_is_same(scales[k].ranges[1], self->scales[k].ranges[1]);
    for (int k = 0; k < (int)self->cells->len; k++)
        has_moved |= sx_panel_make_room(&cell_at(self, k)->sheet, &cell_at(self, k)->frame, LEAST_LEGEND_TYPE);
    const double needed = legend ? fmin(sx_legend_height(legend, legend_area(self).width, SX_TICK_SIZE),
                                        floor(MOST_FOR_LEGEND * self->area.height))
                                 : 0;
    if (needed <= self->legend_height)
        return has_moved;
    self->legend_height = needed;
    lay_out_grid(self);
    return true;
}

void sx_plate_fit(SxPlate *self, const SxScene *scene)
{
    cairo_t *cr = sx_rehearsal_new();
    for (int k = 0; k < MOST_REHEARSALS; k++)
        if (!rehearse(self, cr, scene))
            break;
    cairo_destroy(cr);
}

void sx_plate_draw(SxPlate *self, cairo_t *cr, const SxScene *scene)
{
    g_autoptr(GArray) legend = draw_cells(self, cr, scene);
    if (legend)
        sx_legend_draw(legend, cr, sx_style_of(self->figure.style), legend_area(self));
}
