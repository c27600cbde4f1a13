/* Works in pixels. A new line starts one spacing beside an old one, and ends when it comes within half of that. */
#include "analysis/field/field.h"

enum { MAX_POINTS = 60000, SHORTEST_LINE = 14 };

#define SPACING 26.0
#define STRIDE 3.0

/* A line ends where it turns by more than this cosine in half a stride, which means an equilibrium or a pole. */
#define STRAIGHT_ENOUGH 0.9

/* A seed is one spacing from its neighbour, give or take rounding and the neighbour's bend. */
#define SEED_CLEARANCE (0.98 * SPACING)

/* Further seeds follow the two-dimensional golden sequence, which reaches the parts that no line borders. */
enum { SPREAD_SEEDS = 200 };
static const SxPoint2 first_seed = {0.55, 0.6}, seed_stride = {0.7548777, 0.5698403};

typedef struct {
    SxPoint2 at, heading;
    int line, place; /* which line, and how many strides from its seed */
    int next_in_cell;
} Point;

typedef struct {
    const SxView *view;
    SxScalar *field;
    GArray *points;
    int columns, rows, *cells; /* the last point in each square of one spacing, or -1 */
    int lines;
} Weave;

static void to_state(const Weave *self, SxPoint2 at, double *state)
{
    sx_view_state(self->view, (SxPoint2){at.u / self->view->pixels[0], at.v / self->view->pixels[1]}, state);
}

static SxPoint2 heading_at(const Weave *self, SxPoint2 at)
{
    double state[SX_MAX_VARIABLES], rates[SX_MAX_VARIABLES];
    to_state(self, at, state);
    sx_scalar_run(self->field, self->view->time, state, rates);
    const SxPoint2 velocity = sx_view_velocity(self->view, state, rates);
    const double speed = hypot(velocity.u, velocity.v);
    return (SxPoint2){velocity.u / speed, velocity.v / speed};
}

static SxPoint2 advance(SxPoint2 at, SxPoint2 heading, double distance)
{
    return (SxPoint2){at.u + distance * heading.u, at.v + distance * heading.v};
}

static int *cell_of(const Weave *self, SxPoint2 at)
{
    return &self->cells[(int)(at.v / SPACING + 1) * self->columns + (int)(at.u / SPACING + 1)];
}

static bool has_room_in(const Weave *self, int index, SxPoint2 at, double clearance, int place)
{
    while (index >= 0) {
        const Point *point = &g_array_index(self->points, Point, index);
        const double du = point->at.u - at.u, dv = point->at.v - at.v;
        if (du * du + dv * dv < clearance * clearance &&
            (point->line != self->lines || abs(point->place - place) * STRIDE >= 2 * SPACING))
            return false;
        index = point->next_in_cell;
    }
    return true;
}

/* Its own cell comes first, since most seeds fail there. */
static bool has_room(const Weave *self, SxPoint2 at, double clearance, int place)
{
    if (!(at.u >= 0 && at.u <= self->view->pixels[0] && at.v >= 0 && at.v <= self->view->pixels[1]))
        return false;
    const int *own = cell_of(self, at);
    if (!has_room_in(self, *own, at, clearance, place))
        return false;
    const int *first = cell_of(self, (SxPoint2){at.u - clearance, at.v - clearance}),
              *last = cell_of(self, (SxPoint2){at.u + clearance, at.v + clearance});
    const ptrdiff_t width = cell_of(self, (SxPoint2){at.u + clearance, at.v - clearance}) - first;
    for (const int *row = first; row <= last - width; row += self->columns)
        for (const int *cell = row; cell <= row + width; cell++)
            if (cell != own && !has_room_in(self, *cell, at, clearance, place))
                return false;
    return true;
}

/* The midpoint rule on the direction field. */
static void extend(Weave *self, SxPoint2 at, int way, SxPath *path)
{
    for (int place = 0; self->points->len < MAX_POINTS && has_room(self, at, SPACING / 2, place); place += way) {
        const SxPoint2 heading = heading_at(self, at),
                       middle = heading_at(self, advance(at, heading, way * STRIDE / 2));
        if (!(heading.u * middle.u + heading.v * middle.v > STRAIGHT_ENOUGH))
            break;
        if (place != 0 || way < 0) {
            const Point point = {at, heading, self->lines, place, *cell_of(self, at)};
            double state[SX_MAX_VARIABLES];
            *cell_of(self, at) = (int)self->points->len;
            g_array_append_val(self->points, point);
            to_state(self, at, state);
            sx_path_add(path, place, state);
        }
        at = advance(at, middle, way * STRIDE);
    }
}

static void try_seed(Weave *self, SxPoint2 seed, GPtrArray *paths)
{
    if (!has_room(self, seed, SEED_CLEARANCE, 0))
        return;
    const guint first = self->points->len;
    g_autoptr(SxPath) path = sx_path_new(self->view->dimension);
    extend(self, seed, -1, path);
    sx_path_reverse(path);
    extend(self, seed, 1, path);
    self->lines++;
    if (path->count >= SHORTEST_LINE) {
        g_ptr_array_add(paths, g_steal_pointer(&path));
        return;
    }
    for (guint k = self->points->len; k-- > first;)
        *cell_of(self, g_array_index(self->points, Point, k).at) = g_array_index(self->points, Point, k).next_in_cell;
    g_array_set_size(self->points, first);
}

GPtrArray *sx_field_streamlines(const SxFlow *flow, const SxView *view)
{
    g_autoptr(SxScalar) field = sx_scalar_new(flow->system->field, flow->parameters);
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(Point));
    const int columns = (int)(view->pixels[0] / SPACING) + 3, rows = (int)(view->pixels[1] / SPACING) + 3;
    g_autofree int *cells = g_new(int, (size_t)(columns * rows));
    memset(cells, -1, (size_t)(columns * rows) * sizeof *cells);
    Weave self = {view, field, points, columns, rows, cells, 0};
    GPtrArray *paths = sx_path_list_new();
    guint next = 0;

    for (int k = 0; k < SPREAD_SEEDS && !sx_flow_cancelled(flow); k++) {
        try_seed(&self,
                 (SxPoint2){fmod(first_seed.u + k * seed_stride.u, 1) * view->pixels[0],
                            fmod(first_seed.v + k * seed_stride.v, 1) * view->pixels[1]},
                 paths);
        for (; next < points->len; next += 2) {
            const Point point = g_array_index(points, Point, next);
            const SxPoint2 aside = {-point.heading.v, point.heading.u};
            try_seed(&self, advance(point.at, aside, SPACING), paths);
            try_seed(&self, advance(point.at, aside, -SPACING), paths);
        }
    }
    return paths;
}
