/*
 * Marching squares with exact crossings. Each side of a cell is searched for up to two zeros, the zeros round a cell
 * are joined in pairs, and each chord is then bent onto the curve.
 */
#include "analysis/field/contour.h"

#include "numerics/find-zero.h"

#include <gsl/gsl_statistics_double.h>

enum { MAX_CELLS = 200, BEND_DEPTH = 4 };

#define CELL_PIXELS 7.0
#define FLATNESS 0.05 /* pixels */

/* The lattice overhangs the window by odd shares of a cell, so that no node falls on an axis or a diagonal. */
#define OVERHANG_ACROSS 0.4142136
#define OVERHANG_UP 0.6180340

/* In shares of a cell's side: how exactly a crossing is placed. */
#define CROSSING_TOLERANCE 1e-13

enum { EDGE_BISECTIONS = 45, BEND_ROUNDS = 12 };

/*
 * At a pole or a jump the sign changes while the value stays large. It is a zero if the value is below these shares of
 * the smaller end and of the whole change. A jump smaller than that is drawn, and a steep root such as x^(1/9) is not.
 */
#define ZERO_OF_END 1e-3
#define ZERO_OF_CHANGE 1e-9

/*
 * An expression has a zero if, on one side, it falls by this factor between two shares of a cell's side. A root as
 * steep as x^(1/20) does not.
 */
#define BESIDE_ZERO 1e-6
#define AWAY_FROM_ZERO 1e-2
#define SHRINKING 0.6

/* A valley touches zero if its depth is below this share of its sides. One that only comes so near is drawn too. */
#define TOUCHING 1e-7

/* The same for the value on the domain's edge, which is placed less well. */
#define ZERO_ON_EDGE 1e-5

/* A chord is tried against the curve at these shares of its length. One that leaves the domain gets the worst score. */
#define NEAR_TRIAL 0.3
#define FAR_TRIAL 0.7
#define WORST_MISFIT 1e3

/* Of the window: a curve this near its lower or left edge is on it. */
#define ON_BORDER 1e-8

/* The expression less the level, and its slopes across and up the plane. */
typedef struct {
    double value, slope[2];
} Height;

typedef struct {
    SxPoint2 place;
    int neighbours[2]; /* or -1 */
    bool used;
} Crossing;

struct SxContours {
    const SxView *view;
    SxGrid grid;
    double *lattice; /* three numbers a node: the value, and its derivatives by the two variables */
    SxScalar *expression, *domain;
    double level;
    GArray *crossings;
    int *first_crossing; /* of each side; a node's side to the right comes before its side upwards */
    SxPoint2 from, to;   /* the side being searched */
    int way;             /* 0 if it runs across, 1 if up */
};

SxContours *sx_contours_new(const SxView *view, const SxTape *tape, const SxTape *domain, const double *parameters)
{
    SxContours *self = g_new0(SxContours, 1);
    self->view = view;

    const SxGrid cells =
        sx_grid_of_cells(view, fmax(CELL_PIXELS, (double)MAX(view->pixels[0], view->pixels[1]) / MAX_CELLS));
    self->grid = (SxGrid){
        cells.columns + 2, cells.rows + 2, {-OVERHANG_ACROSS * cells.step.u, -OVERHANG_UP * cells.step.v}, cells.step};
    self->lattice =
        sx_grid_evaluate(&self->grid, view, tape, parameters, (int[]){0, 1 + view->axes[0], 1 + view->axes[1]}, 3);
    self->expression = sx_scalar_new(tape, parameters);
    self->domain = domain ? sx_scalar_new(domain, parameters) : NULL;
    self->crossings = g_array_new(FALSE, FALSE, sizeof(Crossing));
    self->first_crossing = g_new(int, 2 * (size_t)(self->grid.columns * self->grid.rows) + 1);
    return self;
}

void sx_contours_free(SxContours *self)
{
    g_free(self->lattice);
    g_free(self->expression);
    g_free(self->domain);
    g_array_unref(self->crossings);
    g_free(self->first_crossing);
    g_free(self);
}

static Height height_at(const SxContours *self, SxPoint2 place)
{
    const SxView *view = self->view;
    double state[SX_MAX_VARIABLES], row[SX_MAX_VARIABLES + 1];
    sx_view_state(view, place, state);
    sx_scalar_run(self->expression, self->view->time, state, row);
    const SxPoint2 slope = sx_view_gradient(view, state, row + 1);
    return (Height){row[0] - self->level, {slope.u, slope.v}};
}

static double value_along(double share, void *data)
{
    const SxContours *self = data;
    return height_at(self, sx_point2_between(self->from, self->to, share)).value;
}

static double slope_along(double share, void *data)
{
    const SxContours *self = data;
    return height_at(self, sx_point2_between(self->from, self->to, share)).slope[self->way];
}

static double domain_value(const SxContours *self, double share)
{
    double state[SX_MAX_VARIABLES], value;
    sx_view_state(self->view, sx_point2_between(self->from, self->to, share), state);
    sx_scalar_run(self->domain, self->view->time, state, &value);
    return fabs(value);
}

/* A factor's zero is none of the whole expression where that is undefined, or where a denominator vanishes with it. */
static bool is_zero_of_whole(const SxContours *self, double share)
{
    if (!self->domain)
        return true;
    for (int side = 1; side >= -1; side -= 2) {
        const double near = domain_value(self, share + side * BESIDE_ZERO);
        if (isfinite(near) && !(near > SHRINKING * domain_value(self, share + side * AWAY_FROM_ZERO)))
            return true;
    }
    return false;
}

static void add_crossing(SxContours *self, double share)
{
    const Crossing crossing = {sx_point2_between(self->from, self->to, share), {-1, -1}, false};
    if (is_zero_of_whole(self, share))
        g_array_append_val(self->crossings, crossing);
}

static void add_sign_change(SxContours *self, SxBracket bracket)
{
    const double share = sx_find_zero(value_along, self, bracket, CROSSING_TOLERANCE);
    if (fabs(value_along(share, self)) <=
        ZERO_OF_END * fmin(fabs(bracket.at_a), fabs(bracket.at_b)) + ZERO_OF_CHANGE * fabs(bracket.at_a - bracket.at_b))
        add_crossing(self, share);
}

/* The value heads for zero from both ends: it may touch it, or dip through. */
static void search_valley(SxContours *self, double a, double b, double slope_a, double slope_b)
{
    const double bottom = sx_find_zero(slope_along, self, (SxBracket){0, 1, slope_a, slope_b}, CROSSING_TOLERANCE),
                 depth = value_along(bottom, self);
    if (fabs(depth) <= TOUCHING * fmax(fabs(a), fabs(b))) {
        add_crossing(self, bottom);
    } else if ((depth > 0) != (a > 0)) {
        add_sign_change(self, (SxBracket){0, bottom, a, depth});
        add_sign_change(self, (SxBracket){bottom, 1, depth, b});
    }
}

/* One end is outside the domain. The zero may be on the way to its edge, or on the edge, as for sqrt(x) - 0. */
static void search_to_edge(SxContours *self, double inside, double at_inside)
{
    double last = inside, outside = 1 - inside;
    for (int round = 0; round < EDGE_BISECTIONS; round++) {
        const double middle = 0.5 * (last + outside);
        if (isfinite(value_along(middle, self)))
            last = middle;
        else
            outside = middle;
    }
    const double at_edge = value_along(last, self);
    if ((at_edge > 0) != (at_inside > 0))
        add_sign_change(self, (SxBracket){inside, last, at_inside, at_edge});
    else if (fabs(at_edge) < ZERO_ON_EDGE * fabs(at_inside))
        add_crossing(self, last);
}

/* Most sides are dismissed here. */
static inline bool may_hold_zero(const SxContours *self, int node, int way)
{
    const double *first = self->lattice + 3 * node, *second = first + 3 * (way ? self->grid.columns : 1);
    const double a = first[0] - self->level, b = second[0] - self->level;
    return !(a * b > 0) || (a * first[1 + way] < 0 && b * second[1 + way] > 0);
}

__attribute__((noinline)) static void search_side(SxContours *self, int column, int row, int way)
{
    const double *first = self->lattice + 3 * (row * self->grid.columns + column),
                 *second = first + 3 * (way ? self->grid.columns : 1);
    const double a = first[0] - self->level, b = second[0] - self->level;
    if ((a == 0 && b == 0) || (!isfinite(a) && !isfinite(b)))
        return;
    self->from = sx_grid_place(&self->grid, column, row);
    self->to = sx_grid_place(&self->grid, column + !way, row + way);
    self->way = way;
    if (!isfinite(a) || !isfinite(b))
        search_to_edge(self, isfinite(a) ? 0 : 1, isfinite(a) ? a : b);
    else if (a == 0 || b == 0)
        add_crossing(self, a == 0 ? 0 : 1);
    else if ((a > 0) != (b > 0))
        add_sign_change(self, (SxBracket){0, 1, a, b});
    else if (a * first[1 + way] < 0 && b * second[1 + way] > 0)
        search_valley(self, a, b, slope_along(0, self), slope_along(1, self));
}

static Crossing *crossing_at(const SxContours *self, int index)
{
    return &g_array_index(self->crossings, Crossing, index);
}

/* Newton's step to the curve, in pixels. */
static SxPoint2 offset_to_curve(const SxContours *self, SxPoint2 place)
{
    const Height height = height_at(self, place);
    const double across = height.slope[0] / self->view->pixels[0], up = height.slope[1] / self->view->pixels[1],
                 norm = hypot(across, up);
    return height.value == 0 ? (SxPoint2){0, 0}
                             : (SxPoint2){-height.value / norm * across / norm, -height.value / norm * up / norm};
}

static double pixels_between(const SxContours *self, SxPoint2 a, SxPoint2 b)
{
    return hypot((a.u - b.u) * self->view->pixels[0], (a.v - b.v) * self->view->pixels[1]);
}

/* How far a chord strays from the curve, for its length. */
static double misfit(const SxContours *self, SxPoint2 a, SxPoint2 b)
{
    const SxPoint2 near = offset_to_curve(self, sx_point2_between(a, b, NEAR_TRIAL)),
                   far = offset_to_curve(self, sx_point2_between(a, b, FAR_TRIAL));
    const double share = (hypot(near.u, near.v) + hypot(far.u, far.v)) / pixels_between(self, a, b);
    return isnan(share) ? WORST_MISFIT : share;
}

static void link_crossings(const SxContours *self, int a, int b)
{
    int *first = crossing_at(self, a)->neighbours, *second = crossing_at(self, b)->neighbours;
    first[first[0] < 0 ? 0 : 1] = b;
    second[second[0] < 0 ? 0 : 1] = a;
}

static void join_in_cell(const SxContours *self, int column, int row)
{
    const int node = row * self->grid.columns + column;
    const int sides[] = {2 * node, 2 * node + 1, 2 * (node + 1) + 1, 2 * (node + self->grid.columns)};
    if (self->first_crossing[sides[0]] == self->first_crossing[sides[2] + 1] &&
        self->first_crossing[sides[3]] == self->first_crossing[sides[3] + 1])
        return;
    int found[8], count = 0;
    for (int k = 0; k < 4; k++)
        for (int index = self->first_crossing[sides[k]]; index < self->first_crossing[sides[k] + 1]; index++)
            found[count++] = index;
    while (count >= 2) {
        int best[2] = {0, 1};
        double least = INFINITY;
        if (count > 2)
            for (int a = 0; a < count; a++)
                for (int b = a + 1; b < count; b++) {
                    const double cost =
                        misfit(self, crossing_at(self, found[a])->place, crossing_at(self, found[b])->place);
                    if (cost < least) {
                        least = cost;
                        best[0] = a;
                        best[1] = b;
                    }
                }
        link_crossings(self, found[best[0]], found[best[1]]);
        found[best[1]] = found[--count];
        found[best[0]] = found[--count];
    }
}

/* Appends the curve from `a`, which is there already, to `b`. */
static void bend(const SxContours *self, SxPoint2 a, SxPoint2 b, int depth, GArray *places)
{
    if (depth == BEND_DEPTH) {
        g_array_append_val(places, b);
        return;
    }
    SxPoint2 middle = sx_point2_between(a, b, 0.5);
    const double length = pixels_between(self, a, b);
    double moved = 0;
    for (int round = 0; round < BEND_ROUNDS; round++) {
        const SxPoint2 offset = offset_to_curve(self, middle);
        const double size = hypot(offset.u, offset.v);
        if (size < 0.5 * FLATNESS || !(moved + size < length))
            break;
        middle = (SxPoint2){middle.u + offset.u / self->view->pixels[0], middle.v + offset.v / self->view->pixels[1]};
        moved += size;
    }
    if (moved > FLATNESS) {
        bend(self, a, middle, depth + 1, places);
        bend(self, middle, b, depth + 1, places);
    } else {
        g_array_append_val(places, b);
    }
}

static void add_place(const SxContours *self, SxPath *path, SxPoint2 place)
{
    double state[SX_MAX_VARIABLES];
    sx_view_state(self->view,
                  (SxPoint2){place.u < ON_BORDER ? 0 : MIN(place.u, 1), place.v < ON_BORDER ? 0 : MIN(place.v, 1)},
                  state);
    sx_path_add(path, 0, state);
}

static void add_clipped(const SxContours *self, const GArray *places, GPtrArray *paths)
{
    SxPath *path = NULL;
    for (guint k = 1; k < places->len; k++) {
        const SxPoint2 a = g_array_index(places, SxPoint2, k - 1), b = g_array_index(places, SxPoint2, k);
        double enter, leave;
        const bool seen = sx_segment_clip(a, b, (SxPoint2){0, 0}, (SxPoint2){1, 1}, &enter, &leave);
        if (seen && !path) {
            path = sx_path_new(self->view->dimension);
            g_ptr_array_add(paths, path);
            add_place(self, path, sx_point2_between(a, b, enter));
        }
        if (seen)
            add_place(self, path, sx_point2_between(a, b, leave));
        if (!seen || leave < 1)
            path = NULL;
    }
}

static void follow_chain(const SxContours *self, int start, GPtrArray *paths)
{
    g_autoptr(GArray) places = g_array_new(FALSE, FALSE, sizeof(SxPoint2));
    g_array_append_val(places, crossing_at(self, start)->place);
    crossing_at(self, start)->used = true;
    for (int previous = start, next = crossing_at(self, start)->neighbours[0]; next >= 0;) {
        Crossing *crossing = crossing_at(self, next);
        bend(self, crossing_at(self, previous)->place, crossing->place, 0, places);
        if (crossing->used)
            break;
        crossing->used = true;
        const int onward = crossing->neighbours[crossing->neighbours[0] == previous ? 1 : 0];
        previous = next;
        next = onward;
    }
    add_clipped(self, places, paths);
}

void sx_contours_trace(SxContours *self, double level, GPtrArray *paths)
{
    const int columns = self->grid.columns, rows = self->grid.rows;
    self->level = level;
    g_array_set_size(self->crossings, 0);
    int side = 0;
    for (int row = 0; row < rows; row++)
        for (int column = 0; column < columns; column++)
            for (int way = 0; way < 2; way++) {
                self->first_crossing[side++] = (int)self->crossings->len;
                if ((way ? row + 1 < rows : column + 1 < columns) && may_hold_zero(self, row * columns + column, way))
                    search_side(self, column, row, way);
            }
    self->first_crossing[side] = (int)self->crossings->len;
    if (self->crossings->len == 0)
        return;
    for (int row = 0; row + 1 < rows; row++)
        for (int column = 0; column + 1 < columns; column++)
            join_in_cell(self, column, row);
    /* Open chains are followed from an end; what remains is loops. */
    for (int loops = 0; loops < 2; loops++)
        for (int index = 0; index < (int)self->crossings->len; index++)
            if (!crossing_at(self, index)->used && (loops || crossing_at(self, index)->neighbours[1] < 0))
                follow_chain(self, index, paths);
}

double sx_contours_quantile(const SxContours *self, double share)
{
    const size_t nodes = (size_t)self->grid.columns * (size_t)self->grid.rows;
    g_autofree double *values = g_new(double, nodes);
    size_t count = 0;
    for (size_t node = 0; node < nodes; node += 3)
        if (isfinite(self->lattice[3 * node]))
            values[count++] = self->lattice[3 * node];
    return count ? gsl_stats_select(values, 1, count, (size_t)(share * (double)(count - 1))) : (double)NAN;
}
