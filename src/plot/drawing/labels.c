/* What is taken is kept in a lattice of small cells. Places are tried in rings of growing distance. */
#include "plot/drawing/labels.h"

#include "plot/drawing/text.h"

#define TYPE_SIZE 12.5
#define LINE_HEIGHT 14.0
#define BASELINE 11.0
#define CELL 2.0
#define CLEARANCE 2.0

/* From the anchor to the edge of a label. Beyond the first two it has a leader, which starts clear of the mark. */
static const double distances[] = {7, 11, 20, 30, 42, 56, 72, 92};
enum { WITHOUT_LEADER = 2, HEADINGS = 16 };
#define LEADER_START 6.0

/* In units of distance: what a later anchor costs, and a leader that crosses one cell of a curve. */
#define LATER_ANCHOR 1.0
#define CROSSING 5.0

typedef enum { FREE, LINE, SOLID } Cell;

struct SxLabels {
    SxRectangle area;
    int columns, rows;
    guint8 *cells;
    const SxColour *backing;
};

SxLabels *sx_labels_new(const SxFrame *frame, const SxColour *backing)
{
    SxLabels *self = g_new(SxLabels, 1);
    *self = (SxLabels){frame->area, (int)(frame->area.width / CELL) + 1, (int)(frame->area.height / CELL) + 1};
    self->backing = backing;
    self->cells = g_malloc0((size_t)self->columns * (size_t)self->rows);
    return self;
}

void sx_labels_free(SxLabels *self)
{
    g_free(self->cells);
    g_free(self);
}

static int column_of(const SxLabels *self, double x)
{
    return (int)CLAMP((x - self->area.x) / CELL, 0, self->columns - 1);
}

static int row_of(const SxLabels *self, double y)
{
    return (int)CLAMP((y - self->area.y) / CELL, 0, self->rows - 1);
}

static guint8 *cell_at(const SxLabels *self, SxPoint2 at)
{
    return &self->cells[row_of(self, at.v) * self->columns + column_of(self, at.u)];
}

static int count_steps(SxPoint2 from, SxPoint2 to)
{
    return (int)(hypot(to.u - from.u, to.v - from.v) / CELL) + 1;
}

static void take_line(SxLabels *self, SxPoint2 from, SxPoint2 to, Cell kind)
{
    const int steps = count_steps(from, to);
    for (int k = 0; k <= steps; k++) {
        guint8 *cell = cell_at(self, sx_point2_between(from, to, (double)k / steps));
        *cell = (guint8)MAX(*cell, kind);
    }
}

static void take_box(SxLabels *self, SxRectangle box, Cell kind)
{
    const int first = column_of(self, box.x), last = column_of(self, box.x + box.width);
    for (int row = row_of(self, box.y); row <= row_of(self, box.y + box.height); row++)
        memset(self->cells + row * self->columns + first, (int)kind, (size_t)(last - first) + 1);
}

void sx_labels_avoid_curve(SxLabels *self, const SxCurve *curve)
{
    for (guint k = 1; k < curve->len; k++) {
        const SxPoint2 from = g_array_index(curve, SxPoint2, k - 1), to = g_array_index(curve, SxPoint2, k);
        if (!isnan(from.u) && !isnan(to.u))
            take_line(self, from, to, LINE);
    }
}

void sx_labels_avoid_mark(SxLabels *self, SxPoint2 at, double radius, bool major)
{
    take_box(self, (SxRectangle){at.u - 0.7 * radius, at.v - 0.7 * radius, 1.4 * radius, 1.4 * radius},
             major ? SOLID : LINE);
}

static bool is_empty(const SxLabels *self, double left, double top, double right, double bottom)
{
    const int first = column_of(self, left), last = column_of(self, right), last_row = row_of(self, bottom);
    for (int row = row_of(self, top); row <= last_row; row++)
        for (int column = first; column <= last; column++)
            if (self->cells[row * self->columns + column] != FREE)
                return false;
    return true;
}

bool sx_labels_is_taken(const SxLabels *self, SxPoint2 at, double distance)
{
    return !is_empty(self, at.u - distance, at.v - distance, at.u + distance, at.v + distance);
}

static bool is_free(const SxLabels *self, SxRectangle box)
{
    const double left = box.x - CLEARANCE, right = box.x + box.width + CLEARANCE, top = box.y - CLEARANCE / 2,
                 bottom = box.y + box.height + CLEARANCE / 2;
    return left >= self->area.x && right <= self->area.x + self->area.width && top >= self->area.y &&
           bottom <= self->area.y + self->area.height && is_empty(self, left, top, right, bottom);
}

typedef struct {
    SxRectangle box;
    SxPoint2 anchor, from, to; /* the last two are the leader */
    bool has_leader;
    double cost;
} Place;

/* It may cross a curve, but no mark, label or other leader. */
static double leader_cost(const SxLabels *self, const Place *place)
{
    const int steps = count_steps(place->from, place->to);
    /* A label without a leader must not lie beyond a neighbouring curve. */
    const bool is_beyond = *cell_at(self, sx_point2_between(place->anchor, place->from, 0.6)) == LINE;
    double cost = is_beyond ? CROSSING : 0;
    for (int k = 1; k <= steps; k++) {
        const guint8 cell = *cell_at(self, sx_point2_between(place->from, place->to, (double)k / steps));
        if (cell == SOLID)
            return INFINITY;
        cost += cell == LINE ? CROSSING : 0;
    }
    return cost;
}

/* Headings begin at the upper right, where a reader looks first. */
static Place place_at(SxPoint2 anchor, double width, int ring, int heading)
{
    const double angle = G_PI / 4 + 2 * G_PI * heading / HEADINGS, right = cos(angle), down = -sin(angle);
    const SxPoint2 edge = {anchor.u + distances[ring] * right, anchor.v + distances[ring] * down};
    const double before = CLAMP(0.5 - 2 * right, 0, 1), above = CLAMP(0.5 - down, 0, 1);
    return (Place){{edge.u - before * width, edge.v - above * LINE_HEIGHT, width, LINE_HEIGHT},
                   anchor,
                   {anchor.u + LEADER_START * right, anchor.v + LEADER_START * down},
                   {edge.u - right, edge.v - down},
                   ring >= WITHOUT_LEADER,
                   distances[ring]};
}

static Place find_place(const SxLabels *self, double width, const SxPoint2 *anchors, int count)
{
    Place best = {.cost = INFINITY};
    for (int ring = 0; ring < (int)G_N_ELEMENTS(distances) && distances[ring] < best.cost; ring++)
        for (int k = 0; k < count; k++)
            for (int heading = 0; heading < HEADINGS; heading++) {
                Place place = place_at(anchors[k], width, ring, heading);
                place.cost += LATER_ANCHOR * k + leader_cost(self, &place);
                if (place.cost < best.cost && is_free(self, place.box))
                    best = place;
            }
    return best;
}

bool sx_labels_draw(SxLabels *self, cairo_t *cr, SxColour colour, const char *text, const SxPoint2 *anchors, int count)
{
    g_autofree char *markup = g_markup_escape_text(text, -1);
    const Place place = find_place(self, sx_text_width(markup, TYPE_SIZE), anchors, count);
    if (isinf(place.cost))
        return false;
    take_box(self,
             (SxRectangle){place.box.x - CLEARANCE, place.box.y, place.box.width + 2 * CLEARANCE, place.box.height},
             SOLID);
    if (self->backing) {
        cairo_rectangle(cr, place.box.x - 1, place.box.y + 1, place.box.width + 2, place.box.height - 1);
        sx_use_colour(cr, *self->backing, 1);
        cairo_fill(cr);
    }
    sx_use_pen(cr, (SxPen){colour, 0.7, SX_SOLID});
    if (place.has_leader) {
        take_line(self, place.from, place.to, SOLID);
        cairo_move_to(cr, place.from.u, place.from.v);
        cairo_line_to(cr, place.to.u, place.to.v);
        cairo_stroke(cr);
    }
    sx_text_draw(cr, markup, TYPE_SIZE, place.box.x, place.box.y + BASELINE, 0);
    return true;
}
