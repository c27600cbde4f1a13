#include "analysis/field/switching-lines.h"

#include "analysis/field/contour.h"

/* The edges of a floor that are drawn at most. More would be only ink. */
enum { MOST_EDGES = 60 };

/* Of the window: how far to each side the field is read. Lines nearer than the second are one. */
#define BESIDE 1e-6
#define SAME_LINE 1e-7

/* The field jumps if it changes across the line this many times more than over the next such distance, and than
 * rounding. */
#define JUMP_RATIO 20
#define ROUNDING 1e-12

/* Where a line changes its kind is placed by so many bisections. */
enum { BISECTIONS = 10 };

typedef enum { LINE_NONE, LINE_CROSSED, LINE_SLIDING } LineKind;

typedef struct {
    const SxFlow *flow;
    const SxView *view;
    SxScalar *field, *argument;
    double edge;
} Line;

/* The point may lie on a chord, so it is first moved onto the line. */
static LineKind kind_at(const Line *self, const double *point)
{
    const int n = self->flow->dimension, *axes = self->view->axes;
    double row[SX_MAX_VARIABLES + 1], on_line[SX_MAX_VARIABLES], normal[2], steepness = 0;
    sx_copy(on_line, point, n);
    for (int round = 0; round < 2; round++) {
        sx_scalar_run(self->argument, self->view->time, on_line, row);
        steepness = 0;
        for (int k = 0; k < 2; k++) {
            const double stretch = sx_range_stretch(self->view->window.of[axes[k]], on_line[axes[k]]);
            normal[k] = row[1 + axes[k]] * stretch * stretch;
            steepness = hypot(steepness, row[1 + axes[k]] * stretch);
        }
        for (int k = 0; k < 2; k++)
            on_line[axes[k]] -= (row[0] - self->edge) * normal[k] / steepness / steepness;
    }
    /* Two places below the line, and two above. */
    double rates[4][SX_MAX_VARIABLES], speeds[4] = {0};
    for (int place = 0; place < 4; place++) {
        double state[SX_MAX_VARIABLES];
        sx_copy(state, on_line, n);
        for (int k = 0; k < 2; k++)
            state[axes[k]] += (2 * place - 3) * BESIDE * normal[k] / steepness;
        sx_scalar_run(self->field, self->view->time, state, rates[place]);
        for (int i = 0; i < n; i++)
            speeds[place] += row[1 + i] * rates[place][i];
    }
    bool jumps = false;
    for (int i = 0; i < n; i++) {
        const double smooth_change = fabs(rates[1][i] - rates[0][i]) + fabs(rates[3][i] - rates[2][i]);
        jumps |= fabs(rates[2][i] - rates[1][i]) > JUMP_RATIO * smooth_change + ROUNDING * fabs(rates[1][i]);
    }
    if (!jumps)
        return LINE_NONE;
    return speeds[1] > 0 && speeds[2] < 0 ? LINE_SLIDING : LINE_CROSSED;
}

static void find_change(const Line *self, const double *from, const double *to, LineKind kind, double *middle)
{
    double low = 0, high = 1;
    for (int round = 0; round < BISECTIONS; round++) {
        const double share = 0.5 * (low + high);
        for (int i = 0; i < self->flow->dimension; i++)
            middle[i] = from[i] + share * (to[i] - from[i]);
        if (kind_at(self, middle) == kind)
            low = share;
        else
            high = share;
    }
}

/* NULL where nothing is drawn. */
static SxPath *begin_piece(const Line *self, const SxSwitchingLines *lines, LineKind kind, const double *point)
{
    if (kind == LINE_NONE)
        return NULL;
    SxPath *piece = sx_path_new(self->flow->dimension);
    sx_path_add(piece, 0, point);
    g_ptr_array_add(kind == LINE_SLIDING ? lines->sliding : lines->crossed, piece);
    return piece;
}

static void add_pieces(const Line *self, const SxPath *path, const SxSwitchingLines *lines)
{
    LineKind kind = kind_at(self, sx_path_state(path, 0));
    SxPath *piece = begin_piece(self, lines, kind, sx_path_state(path, 0));
    for (int k = 1; k < path->count; k++) {
        const LineKind next = kind_at(self, sx_path_state(path, k));
        if (next != kind) {
            double change[SX_MAX_VARIABLES];
            find_change(self, sx_path_state(path, k - 1), sx_path_state(path, k), kind, change);
            if (piece)
                sx_path_add(piece, 0, change);
            kind = next;
            piece = begin_piece(self, lines, kind, change);
        }
        if (piece)
            sx_path_add(piece, 0, sx_path_state(path, k));
    }
}

static bool repeats_earlier(const SxView *view, const GPtrArray *paths, guint index)
{
    const SxPath *own = paths->pdata[index];
    for (guint k = 0; k < index; k++) {
        const SxPath *other = paths->pdata[k];
        if (other->count == own->count && sx_view_distance(view, sx_path_state(other, own->count / 2),
                                                           sx_path_state(own, own->count / 2)) < SAME_LINE)
            return true;
    }
    return false;
}

SxSwitchingLines sx_switching_lines_find(const SxFlow *flow, const SxView *view)
{
    const SxSwitches *switches = flow->system->field_switches;
    const SxSwitchingLines lines = {sx_path_list_new(), sx_path_list_new()};
    g_autoptr(SxScalar) field = sx_scalar_new(flow->system->field, flow->parameters);
    g_autoptr(GPtrArray) paths = sx_path_list_new();
    for (int k = 0; switches && k < switches->guard_count && !sx_flow_cancelled(flow); k++) {
        const SxGuard *guard = &switches->guards[k];
        g_autoptr(SxContours) contours = sx_contours_new(view, guard->line, NULL, flow->parameters);
        g_autoptr(SxScalar) argument = sx_scalar_new(guard->line, flow->parameters);
        const double first = sx_guard_nearest_edge(guard, sx_contours_quantile(contours, 0)),
                     last = sx_guard_nearest_edge(guard, sx_contours_quantile(contours, 1));
        for (int edge = 0; last - first < MOST_EDGES && edge <= last - first; edge++) {
            const Line line = {flow, view, field, argument, first + edge};
            const guint known = paths->len;
            sx_contours_trace(contours, line.edge, paths);
            for (guint p = known; p < paths->len; p++)
                if (!repeats_earlier(view, paths, p))
                    add_pieces(&line, paths->pdata[p], &lines);
        }
    }
    return lines;
}
