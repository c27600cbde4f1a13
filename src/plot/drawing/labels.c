/* What is taken is kept in a lattice of small cells. Places are tried in rings of growing distance. */
#include "plot/drawing/labels.h"

#include "plot/drawing/ink.h"
#include "plot/drawing/text.h"

#define TYPE_SIZE 12.5
/* The least that a label takes above and below its baseline. */
#define ASCENT 10.0
#define DESCENT 3.0
#define CELL 2.0
#define CLEARANCE 2.0
#define CROWDED_BACKING 0.8 /* its opacity, so that the curves under it still show */

/* From the anchor to the edge of a label. Beyond the first two it has a leader, which starts clear of the mark. */
static const double distances[] = {7, 11, 20, 30, 42, 56, 72, 92};
enum { WITHOUT_LEADER = 2, HEADINGS = 16 };
#define LEADER_START 6.0

/* In units of distance: what a later anchor costs, and a leader that crosses one cell of a curve. */
#define LATER_ANCHOR 1.0
#define CROSSING 5.0

typedef enum { FREE, LINE, SOLID } Cell;

typedef struct {
    SxRectangle box;
    SxPoint2 anchor, from, to; /* the last two are the leader */
    bool has_leader, is_crowded;
    double cost;
    SxLabel label;
} Place;

static void clear_place(gpointer place)
{
    sx_math_free(((Place *)place)->label.words);
}

struct SxLabels {
    SxRectangle area;
    int columns, rows;
    guint8 *cells;
    SxColour paper;
    bool is_backed;
    GArray *places; /* Place */
};

SxLabels *sx_labels_new(const SxFrame *frame, SxColour paper, bool is_backed)
{
    SxLabels *self = g_new(SxLabels, 1);
    *self = (SxLabels){frame->area, (int)(frame->area.width / CELL) + 1, (int)(frame->area.height / CELL) + 1};
    self->paper = paper;
    self->is_backed = is_backed;
    self->places = g_array_new(FALSE, FALSE, sizeof(Place));
    g_array_set_clear_func(self->places, clear_place);
    self->cells = g_malloc0((size_t)self->columns * (size_t)self->rows);
    return self;
}

void sx_labels_free(SxLabels *self)
{
    g_free(self->cells);
    g_array_unref(self->places);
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

void sx_labels_avoid_mark(SxLabels *self, SxPoint2 at, double radius, bool major)
{
    take_box(self, (SxRectangle){at.u - 0.7 * radius, at.v - 0.7 * radius, 1.4 * radius, 1.4 * radius},
             major ? SOLID : LINE);
}

static void note_ink(void *data, const SxPoint2 *points, guint count, double radius)
{
    SxLabels *self = data;
    const SxFrame frame = {self->area};
    for (guint k = 0; k < count; k++)
        if (radius > 0 && sx_frame_has(&frame, points[k], radius))
            sx_labels_avoid_mark(self, points[k], radius, false);
        else if (radius == 0 && k > 0 && !isnan(points[k - 1].u + points[k].u))
            take_line(self, points[k - 1], points[k], LINE);
}

void sx_labels_avoid_curve(SxLabels *self, const SxCurve *curve)
{
    note_ink(self, (const SxPoint2 *)(gconstpointer)curve->data, curve->len, 0);
}

void sx_labels_watch(SxLabels *self, cairo_t *cr)
{
    sx_ink_watch(cr, note_ink, self);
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
static Place place_at(SxPoint2 anchor, SxPoint2 size, int ring, int heading)
{
    const double angle = G_PI / 4 + 2 * G_PI * heading / HEADINGS, right = cos(angle), down = -sin(angle);
    const SxPoint2 edge = {anchor.u + distances[ring] * right, anchor.v + distances[ring] * down};
    const double before = CLAMP(0.5 - 2 * right, 0, 1), above = CLAMP(0.5 - down, 0, 1);
    return (Place){{edge.u - before * size.u, edge.v - above * size.v, size.u, size.v},
                   anchor,
                   {anchor.u + LEADER_START * right, anchor.v + LEADER_START * down},
                   {edge.u - right, edge.v - down},
                   ring >= WITHOUT_LEADER,
                   distances[ring]};
}

/* Within the frame. */
static SxRectangle box_around(const SxLabels *self, SxPoint2 middle, SxPoint2 size)
{
    const SxRectangle area = self->area;
    return (SxRectangle){
        fmax(fmin(middle.u - size.u / 2, area.x + area.width - size.u - CLEARANCE), area.x + CLEARANCE),
        fmax(fmin(middle.v - size.v / 2, area.y + area.height - size.v - CLEARANCE), area.y + CLEARANCE), size.u,
        size.v};
}

static Place find_place(const SxLabels *self, SxPoint2 size, const SxLabel *label)
{
    for (int k = 0; k < label->count && label->is_centred; k++)
        if (is_free(self, box_around(self, label->anchors[k], size)))
            return (Place){box_around(self, label->anchors[k], size)};
    Place best = {.cost = INFINITY};
    for (int ring = 0; ring < (int)G_N_ELEMENTS(distances) && distances[ring] < best.cost; ring++)
        for (int k = 0; k < label->count; k++)
            for (int heading = 0; heading < HEADINGS; heading++) {
                Place place = place_at(label->anchors[k], size, ring, heading);
                place.cost += LATER_ANCHOR * k + (label->is_centred ? 0 : leader_cost(self, &place));
                if (place.cost < best.cost && is_free(self, place.box))
                    best = place;
            }
    best.has_leader &= !label->is_centred;
    return best;
}

static SxPoint2 nearest_in(SxRectangle box, SxPoint2 point)
{
    return (SxPoint2){CLAMP(point.u, box.x, box.x + box.width), CLAMP(point.v, box.y, box.y + box.height)};
}

/* Its leader goes to the nearest anchor. */
static Place moved_place(const SxLabels *self, SxPoint2 size, const SxLabel *label, SxPoint2 offset)
{
    Place place = {box_around(self, (SxPoint2){label->anchors[0].u + offset.u, label->anchors[0].v + offset.v}, size)};
    double least = INFINITY;
    for (int k = 0; k < label->count; k++) {
        const SxPoint2 anchor = label->anchors[k], edge = nearest_in(place.box, anchor);
        const double distance = hypot(edge.u - anchor.u, edge.v - anchor.v);
        if (distance >= least)
            continue;
        least = distance;
        place.has_leader = !label->is_centred && distance >= distances[WITHOUT_LEADER];
        place.from = sx_point2_between(anchor, edge, LEADER_START / distance);
        place.to = sx_point2_between(edge, anchor, CLEARANCE / distance);
    }
    return place;
}

static bool keep_place(SxLabels *self, SxLabel label)
{
    const SxPoint2 size = {label.words->width, fmax(label.words->ascent, ASCENT) + fmax(label.words->descent, DESCENT)};
    const bool is_moved = label.annotation && label.annotation->given.is_moved;
    Place place =
        is_moved ? moved_place(self, size, &label, label.annotation->given.offset) : find_place(self, size, &label);
    if (isinf(place.cost) && !label.annotation && !label.is_needed)
        return false;
    if (isinf(place.cost)) {
        place = moved_place(self, size, &label,
                            label.is_centred ? (SxPoint2){0, 0} : (SxPoint2){size.u / 2 + distances[0], -size.v / 2});
        place.is_crowded = true;
    }
    take_box(self,
             (SxRectangle){place.box.x - CLEARANCE, place.box.y, place.box.width + 2 * CLEARANCE, place.box.height},
             SOLID);
    if (place.has_leader)
        take_line(self, place.from, place.to, SOLID);
    place.anchor = label.anchors[0];
    place.label = (SxLabel){label.words, label.colour, .annotation = label.annotation};
    g_array_append_val(self->places, place);
    return true;
}

bool sx_labels_place(SxLabels *self, SxLabel label)
{
    const bool is_kept = label.count > 0 && keep_place(self, label);
    if (!is_kept)
        sx_math_free(label.words);
    return is_kept;
}

bool sx_labels_place_text(SxLabels *self, SxColour colour, const char *text, const SxPoint2 *anchors, int count)
{
    g_autofree char *markup = g_markup_escape_text(text, -1);
    return sx_labels_place(self, (SxLabel){sx_math_text(markup, TYPE_SIZE), colour, anchors, count});
}

bool sx_labels_cover(const SxLabels *self, SxPoint2 at, double distance)
{
    for (guint k = 0; k < self->places->len; k++) {
        const SxPoint2 edge = nearest_in(g_array_index(self->places, Place, k).box, at);
        if (hypot(edge.u - at.u, edge.v - at.v) < distance)
            return true;
    }
    return false;
}

void sx_labels_clip(const SxLabels *self, cairo_t *cr)
{
    cairo_save(cr);
    if (self->places->len == 0)
        return;
    cairo_rectangle(cr, floor(self->area.x), floor(self->area.y), ceil(self->area.width) + 1,
                    ceil(self->area.height) + 1);
    for (guint k = 0; k < self->places->len; k++) {
        const SxRectangle box = g_array_index(self->places, Place, k).box;
        cairo_rectangle(cr, floor(box.x) - 1, floor(box.y) - 1, ceil(box.width) + 2, ceil(box.height) + 2);
    }
    cairo_set_fill_rule(cr, CAIRO_FILL_RULE_EVEN_ODD);
    cairo_clip(cr);
}

void sx_labels_show(SxLabels *self, cairo_t *cr, GArray *placed)
{
    sx_ink_watch(cr, NULL, NULL);
    for (guint k = 0; k < self->places->len; k++) {
        const Place *place = &g_array_index(self->places, Place, k);
        if (self->is_backed || place->is_crowded) {
            cairo_rectangle(cr, place->box.x - 1, place->box.y, place->box.width + 2, place->box.height);
            sx_use_colour(cr, self->paper, self->is_backed ? 1 : CROWDED_BACKING);
            cairo_fill(cr);
        }
        sx_use_pen(cr, (SxPen){place->label.colour, 0.7, SX_SOLID});
        if (place->has_leader) {
            cairo_move_to(cr, place->from.u, place->from.v);
            cairo_line_to(cr, place->to.u, place->to.v);
            cairo_stroke(cr);
        }
        sx_math_draw(place->label.words, cr, place->box.x, place->box.y + fmax(place->label.words->ascent, ASCENT));
        if (placed && place->label.annotation)
            g_array_append_vals(placed, &(SxPlacedLabel){place->label.annotation, place->box, place->anchor}, 1);
    }
    g_array_set_size(self->places, 0);
}
