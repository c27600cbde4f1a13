#include "analysis/field/inequalities.h"

#include "analysis/field/contour.h"
#include "analysis/view/grid.h"
#include "dynamics/path.h"
#include "expression/scalar.h"

/* In pixels: the cells of the shading, and the steps along an edge. */
enum { CELL = 2, STEP = 2 };
enum { NEWTON_STEPS = 3 };
/* One part in so many of the cells. */
enum { FEW_ZEROS = 50 };
/* In radians: a flow that crosses an edge at a smaller angle runs along it. */
#define TANGENT 1e-7
/* Of its terms' sizes: a smaller sum is rounding. */
#define CANCELLED 1e-12

typedef struct {
    const SxView *view;
    SxScalar *field;     /* NULL if a point has no velocity of its own */
    GPtrArray *formulas; /* SxScalar */
    SxInequalities *result;
    SxPath *path; /* that is being made, or NULL */
    SxEdgeKind kind;
} Walk;

/* Moves a state onto the edge of one formula, which leaves that formula's gradient in `row`. */
static void project(const Walk *self, guint index, double *state, double *row)
{
    const SxView *view = self->view;
    for (int step = 0; step <= NEWTON_STEPS; step++) {
        sx_scalar_run(self->formulas->pdata[index], view->time, state, row);
        double moves[2], slope = 0;
        for (int k = 0; k < 2; k++) {
            const int i = view->axes[k];
            moves[k] = row[1 + i] * pow(sx_range_stretch(view->window.of[i], state[i]), 2);
            slope += moves[k] * row[1 + i];
        }
        for (int k = 0; k < 2 && step < NEWTON_STEPS && isfinite(row[0] / slope); k++)
            state[view->axes[k]] -= moves[k] * row[0] / slope;
    }
}

static SxEdgeKind judge(const Walk *self, const double *state, const double *slopes)
{
    if (!self->field)
        return SX_EDGE_UNKNOWN;
    double rates[SX_MAX_VARIABLES], flux = 0, steepness = 0, speed = 0;
    sx_scalar_run(self->field, self->view->time, state, rates);
    for (int i = 0; i < self->view->dimension; i++) {
        const double span = sx_range_span(self->view->window.of[i]);
        flux += slopes[i] * rates[i];
        steepness = hypot(steepness, slopes[i] * span);
        speed = hypot(speed, rates[i] / span);
    }
    if (!isfinite(flux))
        return SX_EDGE_UNKNOWN;
    return fabs(flux) <= TANGENT * steepness * speed ? SX_EDGE_FOLLOWED : flux > 0 ? SX_EDGE_ENTERED : SX_EDGE_LEFT;
}

static bool others_hold(const Walk *self, guint index, const double *state)
{
    double row[SX_MAX_VARIABLES + 1];
    for (guint k = 0; k < self->formulas->len; k++) {
        sx_scalar_run(self->formulas->pdata[k], self->view->time, state, row);
        if (k != index && !(row[0] >= 0))
            return false;
    }
    return true;
}

/* A path of another kind begins where the last one ends. */
static void visit(Walk *self, guint index, double *state)
{
    double row[SX_MAX_VARIABLES + 1];
    project(self, index, state, row);
    if (!others_hold(self, index, state)) {
        self->path = NULL;
        return;
    }
    const SxEdgeKind kind = judge(self, state, row + 1);
    if (self->path)
        sx_path_add(self->path, 0, state);
    if (self->path && kind == self->kind)
        return;
    self->kind = kind;
    self->path = sx_path_new(self->view->dimension);
    g_ptr_array_add(self->result->edges[kind], self->path);
    sx_path_add(self->path, 0, state);
}

static void walk_along(Walk *self, guint index, const SxPath *edge)
{
    const SxView *view = self->view;
    self->path = NULL;
    for (int k = 1; k < edge->count; k++) {
        const SxPoint2 from = sx_view_place(view, sx_path_state(edge, k - 1)),
                       to = sx_view_place(view, sx_path_state(edge, k));
        const double length = hypot((to.u - from.u) * view->pixels[0], (to.v - from.v) * view->pixels[1]);
        const int steps = 1 + (int)fmin(length / STEP, view->pixels[0] + view->pixels[1]);
        for (int step = k > 1; step <= steps; step++) {
            double state[SX_MAX_VARIABLES];
            sx_view_state(view, sx_point2_between(from, to, (double)step / steps), state);
            visit(self, index, state);
        }
    }
}

static SxRegions *find_inside(const double *parameters, const SxView *view, const SxTape *const *tapes, int count)
{
    const SxGrid grid = sx_grid_of_cells(view, CELL);
    const size_t cells = (size_t)grid.columns * (size_t)grid.rows;
    g_autofree guint8 *labels = g_new(guint8, cells);
    memset(labels, SX_INSIDE, cells);
    for (int k = 0; k < count; k++) {
        g_autofree double *values = sx_grid_evaluate(&grid, view, tapes[k], parameters, (int[]){0}, 1);
        for (size_t cell = 0; cell < cells; cell++)
            labels[cell] = values[cell] >= 0 ? labels[cell] : 0;
    }
    return sx_regions_trace(&grid, labels);
}

SxInequalities sx_inequalities_find(const SxSystem *system, const double *parameters, const SxView *view,
                                    const SxTape *const *tapes, int count, bool is_moving)
{
    SxInequalities self = {find_inside(parameters, view, tapes, count)};
    for (int kind = 0; kind < SX_EDGE_KINDS; kind++)
        self.edges[kind] = sx_path_list_new();
    const bool has_velocity = !is_moving && sx_kind_can(system->kind, SX_ABILITY_POINT_STATE | SX_ABILITY_CONTINUOUS);
    g_autoptr(SxScalar) field = has_velocity ? sx_scalar_new(system->field, parameters) : NULL;
    g_autoptr(GPtrArray) formulas = g_ptr_array_new_with_free_func(g_free);
    for (int k = 0; k < count; k++)
        g_ptr_array_add(formulas, sx_scalar_new(tapes[k], parameters));
    Walk walk = {view, field, formulas, &self};
    for (guint k = 0; k < formulas->len; k++) {
        g_autoptr(SxContours) contours = sx_contours_new(view, tapes[k], NULL, parameters);
        g_autoptr(GPtrArray) paths = sx_path_list_new();
        sx_contours_trace(contours, 0, paths);
        for (guint p = 0; p < paths->len; p++)
            walk_along(&walk, k, paths->pdata[p]);
    }
    return self;
}

void sx_inequalities_clear(SxInequalities *self)
{
    g_clear_pointer(&self->regions, sx_regions_free);
    for (int kind = 0; kind < SX_EDGE_KINDS; kind++)
        g_clear_pointer(&self->edges[kind], g_ptr_array_unref);
}

SxRegions *sx_rate_signs_find(const SxTape *tape, const double *parameters, const SxView *view)
{
    const SxGrid grid = sx_grid_of_cells(view, CELL);
    const size_t cells = (size_t)grid.columns * (size_t)grid.rows;
    g_autofree double *values = sx_grid_evaluate(&grid, view, tape, parameters, (int[]){0, 1}, 2);
    g_autofree guint8 *labels = g_new(guint8, cells);
    size_t zeros = 0;
    for (size_t cell = 0; cell < cells; cell++) {
        const double rate = values[2 * cell];
        if (!isfinite(rate))
            labels[cell] = SX_RATE_UNDEFINED;
        else if (fabs(rate) <= CANCELLED * values[2 * cell + 1])
            labels[cell] = SX_RATE_ZERO;
        else
            labels[cell] = rate > 0 ? SX_RATE_POSITIVE : SX_RATE_NEGATIVE;
        zeros += labels[cell] == SX_RATE_ZERO;
    }
    /* A few cells lie by chance on a curve of zeros, and are no area. */
    const size_t aside = (size_t)grid.columns + 2;
    for (size_t cell = 0; cell < cells && zeros < cells / FEW_ZEROS; cell++)
        if (labels[cell] == SX_RATE_ZERO)
            labels[cell] = labels[cell + aside < cells ? cell + aside : cell - MIN(aside, cell)];
    return sx_regions_trace(&grid, labels);
}
