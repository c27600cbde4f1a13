#include "analysis/orbits/manifolds.h"

#include "analysis/cycles/periodic-points.h"
#include "dynamics/stepping/lane-map.h"
#include "numerics/matrix.h"

#include <math.h>

/* A short piece of the eigenvector is mapped again and again, and points are added where its image grows coarse. */

/* Regions: where the first piece ends, which is about its error too. */
#define OFFSET 1e-3

#define TOLERANCE 1e-6

/*
 * In windows: a chord is divided while it is longer than the first, or longer than the second and at a bend of more
 * than so many radians. One that stays long after all the rounds spans a jump, and is left out.
 */
#define LONGEST_CHORD 0.015
#define SHORTEST_CHORD 1e-3
#define SHARPEST_BEND 0.15
enum { ROUNDS = 14 };

/* Regions: further out a branch is not followed. */
#define FAR 2

/* A branch ends when it is so many windows long, as more would paint over the picture, or a piece is the second long.
 */
#define LONGEST_BRANCH 5
#define SHORTEST_PIECE 1e-5
enum { MOST_PIECES = 300, MOST_POINTS = 2500, MOST_SADDLES = 6, COST_WITHOUT_LANES = 8 };

/* The inverse of a map is found by Newton's method, to so many regions. */
#define INVERTED 1e-10
enum { NEWTON_ROUNDS = 12 };

typedef struct {
    double from[2], to[2]; /* a point of the last piece and its image, which may be NaN */
} Pair;

typedef struct {
    const SxFlow *flow;
    const SxView *view;
    SxLaneMap *map;     /* NULL for the inverse of a map */
    SxStepper *stepper; /* for that */
    int laps, points_left;
} Branch;

static bool invert(const Branch *self, const double *target, double *point)
{
    const SxFlow *flow = self->flow;
    double jacobian[4];
    SxAdvance image = {.jacobian = jacobian};
    for (int round = 0; round < NEWTON_ROUNDS && flow->kind->advance(self->stepper, point, self->laps, &image);
         round++) {
        double change[2];
        for (int i = 0; i < 2; i++)
            change[i] = sx_flow_difference(flow, i, target[i], image.end.state[i]) / flow->scale[i];
        if (hypot(change[0], change[1]) < INVERTED)
            return true;
        if (!sx_matrix_solve(2, jacobian, change))
            break;
        for (int i = 0; i < 2; i++)
            point[i] += change[i] * flow->scale[i];
    }
    return false;
}

/* Maps those whose image is marked as infinite. The inverse starts from the last image before it, or from `guess`. */
static void map_pairs(Branch *self, GArray *pairs, const double *guess)
{
    g_autoptr(GArray) states = g_array_new(FALSE, FALSE, 2 * sizeof(double));
    for (guint k = 0; k < pairs->len && self->map; k++)
        if (isinf(g_array_index(pairs, Pair, k).to[0]))
            g_array_append_vals(states, g_array_index(pairs, Pair, k).from, 1);
    double *images = &g_array_index(states, double, 0);
    if (states->len)
        sx_lane_map_apply(self->map, images, (int)states->len, self->laps, NULL);
    for (guint k = 0; k < pairs->len; k++) {
        Pair *pair = &g_array_index(pairs, Pair, k);
        if (isinf(pair->to[0])) {
            sx_copy(pair->to, self->map ? images : guess, 2);
            images += self->map ? 2 : 0;
            self->points_left--;
            if ((!self->map && !invert(self, pair->from, pair->to)) ||
                sx_flow_outside(self->flow, pair->to) > 1 / OFFSET)
                sx_fill(pair->to, NAN, 2);
        }
        guess = isnan(pair->to[0]) ? guess : pair->to;
    }
}

static SxPoint2 chord_between(const Branch *self, const double *a, const double *b)
{
    return (SxPoint2){sx_view_difference(self->view, 0, b[0], a[0]), sx_view_difference(self->view, 1, b[1], a[1])};
}

static double length_of(SxPoint2 chord)
{
    return hypot(chord.u, chord.v);
}

static double bend_at(const Branch *self, const GArray *pairs, guint index)
{
    if (index == 0 || index + 1 >= pairs->len)
        return 0;
    const Pair *pair = &g_array_index(pairs, Pair, index);
    const SxPoint2 a = chord_between(self, pair[-1].to, pair->to), b = chord_between(self, pair->to, pair[1].to);
    return fabs(atan2(a.u * b.v - a.v * b.u, a.u * b.u + a.v * b.v));
}

static double outside(const Branch *self, const double *point)
{
    return isnan(point[0]) ? (double)INFINITY : sx_flow_outside(self->flow, point);
}

/* Of the chord that begins at an index. Outside the region it may be as long as it is far. */
static bool is_coarse(const Branch *self, const GArray *pairs, guint index)
{
    const Pair *pair = &g_array_index(pairs, Pair, index);
    const double nearest = fmin(outside(self, pair->to), outside(self, pair[1].to));
    const double length = length_of(chord_between(self, pair->to, pair[1].to));
    if (isnan(pair->from[0]) || isnan(pair[1].from[0]) || isinf(nearest))
        return false;
    if (!(length <= LONGEST_CHORD + nearest / 4))
        return nearest < FAR || length > nearest;
    return nearest == 0 && length > SHORTEST_CHORD &&
           (bend_at(self, pairs, index) > SHARPEST_BEND || bend_at(self, pairs, index + 1) > SHARPEST_BEND);
}

static GArray *refine(Branch *self, GArray *pairs, const double *guess)
{
    map_pairs(self, pairs, guess);
    for (int round = 0; round < ROUNDS && self->points_left > 0; round++) {
        GArray *finer = g_array_new(FALSE, FALSE, sizeof(Pair));
        for (guint k = 0; k < pairs->len; k++) {
            const Pair *pair = &g_array_index(pairs, Pair, k);
            g_array_append_vals(finer, pair, 1);
            if (k + 1 == pairs->len || !is_coarse(self, pairs, k))
                continue;
            Pair middle = {.to = {INFINITY, INFINITY}};
            for (int i = 0; i < 2; i++)
                middle.from[i] =
                    pair->from[i] + 0.5 * sx_flow_difference(self->flow, i, pair[1].from[i], pair->from[i]);
            g_array_append_val(finer, middle);
        }
        const bool is_fine = finer->len == pairs->len;
        g_array_unref(pairs);
        pairs = finer;
        if (is_fine)
            break;
        map_pairs(self, pairs, guess);
    }
    return pairs;
}

/* Adds the images to the path, and makes them the points of the next piece. Returns their length within the region. */
static double add_piece(const Branch *self, SxPath *path, GArray *pairs, GArray *next)
{
    double length = 0;
    for (guint k = 0; k < pairs->len; k++) {
        const double *image = g_array_index(pairs, Pair, k).to, *last = sx_path_state(path, path->count - 1);
        const double chord = length_of(chord_between(self, last, image)), away = outside(self, image);
        const bool breaks = away > FAR || chord > 2 * LONGEST_CHORD + away / 2;
        if (breaks && self->points_left <= 0) /* the rest would be scraps */
            break;
        Pair pair = {{NAN, NAN}, {NAN, NAN}};
        if (breaks && !isnan(last[0])) {
            sx_path_add(path, 0, pair.from);
            g_array_append_val(next, pair);
            last = sx_path_state(path, path->count - 1);
        }
        if (away > FAR)
            continue;
        for (int i = 0; i < 2; i++) {
            pair.from[i] = isnan(last[i]) || self->flow->turns[i] == 0
                               ? image[i]
                               : last[i] + sx_flow_difference(self->flow, i, image[i], last[i]);
            pair.to[i] = INFINITY;
        }
        length += away == 0 && !breaks && !isnan(chord) ? chord : 0;
        sx_path_add(path, 0, pair.from);
        g_array_append_val(next, pair);
    }
    return length;
}

/* `growth` is that of the offset in one application. */
static SxPath *grow(Branch self, const double *saddle, const double *heading, double growth)
{
    SxPath *path = sx_path_new(2);
    sx_path_add(path, 0, saddle);
    GArray *pairs = g_array_new(FALSE, FALSE, sizeof(Pair));
    for (int end = 2; end >= 1; end--) {
        const double offset = OFFSET / pow(growth, end);
        const Pair pair = {{saddle[0] + offset * heading[0], saddle[1] + offset * heading[1]}, {INFINITY, INFINITY}};
        g_array_append_val(pairs, pair);
    }
    double length = 0;
    for (int piece = 0; piece < MOST_PIECES && length < LONGEST_BRANCH && self.points_left > 0 && pairs->len > 1;
         piece++) {
        double guess[2];
        sx_copy(guess, g_array_index(pairs, Pair, pairs->len - 1).from, 2);
        g_autoptr(GArray) mapped = refine(&self, pairs, isnan(guess[0]) ? saddle : guess);
        pairs = g_array_new(FALSE, FALSE, sizeof(Pair));
        const double added = add_piece(&self, path, mapped, pairs);
        length += added;
        if (added > 0 && added < SHORTEST_PIECE && length > 2 * OFFSET)
            break;
    }
    g_array_unref(pairs);
    return path;
}

static void add_branches(SxSeparatrices *self, const SxFlow *flow, const SxView *view, const double *saddle,
                         double multiplier, const double complex *vector)
{
    const bool is_unstable = fabs(multiplier) > 1, has_map = is_unstable || sx_flow_can(flow, SX_ABILITY_BACKWARD_TIME);
    if (!has_map && (sx_flow_can(flow, SX_ABILITY_CONTINUOUS) || multiplier == 0))
        return;
    g_autoptr(SxLaneMap) map = has_map ? sx_lane_map_new(flow, TOLERANCE, is_unstable ? 1 : -1) : NULL;
    g_autoptr(SxStepper) stepper = sx_stepper_new(flow, TOLERANCE);
    const int laps = multiplier < 0 ? 2 : 1;
    const Branch branch = {
        flow, view, map, stepper, laps, MOST_POINTS / (map && !sx_lane_map_is_parallel(map) ? COST_WITHOUT_LANES : 1)};
    for (int side = 1; side >= -1; side -= 2) {
        double heading[2];
        bool is_hidden = false; /* behind an invariant axis */
        for (int i = 0; i < 2; i++) {
            heading[i] = side * creal(vector[i]) * flow->scale[i];
            is_hidden |=
                flow->axes[i] != SX_AXIS_OPEN && saddle[i] + OFFSET * heading[i] < 0 && flow->region.of[i].low >= 0;
        }
        if (!is_hidden)
            g_ptr_array_add(is_unstable ? self->unstable : self->stable,
                            grow(branch, saddle, heading, pow(fabs(multiplier), is_unstable ? laps : -laps)));
    }
}

SxSeparatrices *sx_manifolds_find(const SxFlow *flow, const SxView *view, const SxEquilibriumSet *equilibria,
                                  const GPtrArray *cycles)
{
    SxSeparatrices *self = sx_separatrices_new();
    const guint points = equilibria->points->len;
    for (guint k = 0, saddles = 0; flow->dimension == 2 && k < points + (cycles ? cycles->len : 0); k++) {
        const SxCycle *cycle = k < points ? NULL : cycles->pdata[k - points];
        const double *point = cycle ? sx_path_state(cycle->path, 0) : sx_equilibrium_set_at(equilibria, k)->point;
        double jacobian[4];
        double complex values[2], vectors[4];
        if ((cycle && (cycle->laps > 1 || cycle->stability != SX_UNSTABLE)) ||
            !sx_periodic_point_jacobian(flow, point, 1, jacobian) || !sx_matrix_eigen(2, jacobian, values, vectors) ||
            !((cabs(values[0]) - 1) * (cabs(values[1]) - 1) < 0) || cimag(values[0]) != 0)
            continue;
        self->cut_short = saddles++ == MOST_SADDLES;
        if (self->cut_short)
            break;
        for (int j = 0; j < 2; j++)
            add_branches(self, flow, view, point, creal(values[j]), vectors + 2 * j);
    }
    return self;
}
