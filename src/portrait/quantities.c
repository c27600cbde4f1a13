#include "portrait/quantities.h"

#include "analysis/orbits/orbit.h"
#include "expression/scalar.h"
#include "language/references.h"

#include <gsl/gsl_sort_double.h>

enum { LATTICE = 20, SAMPLES = LATTICE * LATTICE, TRIMMED_PARTS = 10 };
/* Of the orbits' heights: the surface goes on so far beyond them. */
#define SURFACE_MARGIN 0.2
/* Of their size: heights that differ less are those of one level. */
#define CONSTANT 1e-4

static void evaluate(const SxQuantities *self, SxScalar *evaluator, double time, const double *state, int columns,
                     double *values)
{
    const SxSystem *system = self->document->system;
    double own[SX_MAX_VARIABLES];
    sx_copy(own, state, MIN(columns, system->columns));
    if (columns < system->columns)
        sx_system_extend(system, own);
    for (int i = 0; i < system->dimension; i++) {
        const SxVariable *variable = &system->model->variables[i];
        own[i] -= variable->turn > 0 ? variable->turn * floor((own[i] - variable->range.low) / variable->turn) : 0;
    }
    values[2] = 0;
    sx_scalar_run(evaluator, time, own, values);
}

void sx_quantities_at(const SxQuantities *self, double time, const double *state, int columns, double *values)
{
    g_autoptr(SxScalar) evaluator = sx_scalar_new(self->tape, self->document->parameters);
    evaluate(self, evaluator, time, state, columns, values);
}

static bool passes_turn(const SxModel *model, const double *from, const double *to)
{
    for (int i = 0; i < model->variable_count; i++) {
        const SxVariable *variable = &model->variables[i];
        if (variable->turn > 0 && floor((from[i] - variable->range.low) / variable->turn) !=
                                      floor((to[i] - variable->range.low) / variable->turn))
            return true;
    }
    return false;
}

SxPath *sx_quantities_along(const SxQuantities *self, const double *parameters, const SxPath *path, double origin)
{
    g_autoptr(SxScalar) evaluator = sx_scalar_new(self->tape, parameters);
    SxPath *mapped = sx_path_new(3);
    for (int k = 0; k < path->count; k++) {
        double values[3] = {NAN, NAN, NAN};
        if (k > 0 && passes_turn(self->document->system->model, sx_path_state(path, k - 1), sx_path_state(path, k)))
            sx_path_add(mapped, sx_path_time(path, k), values);
        evaluate(self, evaluator, origin + sx_path_time(path, k), sx_path_state(path, k), path->dimension, values);
        sx_path_add(mapped, sx_path_time(path, k), values);
    }
    return mapped;
}

static void hold(const SxQuantities *self, SxScalar *evaluator, const SxView *view, double time, const double *state,
                 int columns, SxRange *extents)
{
    double values[3];
    evaluate(self, evaluator, time, state, columns, values);
    for (int k = 0; k < self->count && sx_view_has(view, state); k++)
        if (isfinite(values[k]))
            extents[k] = (SxRange){fmin(extents[k].low, values[k]), fmax(extents[k].high, values[k]), false};
}

/* Over the window, without one part in so many at either end, where it may have a pole. */
static SxRange usual_extent(const SxQuantities *self, SxScalar *evaluator, const SxView *view, int axis, size_t parts)
{
    double heights[SAMPLES];
    size_t count = 0;
    for (int k = 0; k < SAMPLES; k++) {
        const div_t at = div(k, LATTICE);
        double state[SX_MAX_VARIABLES], values[3];
        sx_view_state(view, (SxPoint2){(at.rem + 0.5) / LATTICE, (at.quot + 0.5) / LATTICE}, state);
        evaluate(self, evaluator, view->time, state, view->dimension, values);
        if (isfinite(values[axis]))
            heights[count++] = values[axis];
    }
    gsl_sort(heights, 1, count);
    return count ? (SxRange){heights[count / parts], heights[count - 1 - count / parts], false}
                 : (SxRange){0, 1, false};
}

/* From that of the solutions. A surface gets its margin only on a side where it goes on. */
static SxRange widened(const SxQuantities *self, SxScalar *evaluator, const SxView *view, int axis, SxRange extent,
                       bool has_orbits)
{
    if (has_orbits && extent.low <= extent.high && !sx_quantities_form_surface(self))
        return extent;
    const bool is_spread = has_orbits && sx_range_span(extent) > CONSTANT * fabs(extent.high);
    const SxRange plane = usual_extent(self, evaluator, view, axis, is_spread ? SAMPLES + 1 : TRIMMED_PARTS);
    const double margin = is_spread ? SURFACE_MARGIN * sx_range_span(extent) : (double)INFINITY;
    return (SxRange){fmin(extent.low, fmax(plane.low, extent.low - margin)),
                     fmax(extent.high, fmin(plane.high, extent.high + margin)), false};
}

static void choose_ranges(SxQuantities *self, const GPtrArray *orbits, const SxEquilibriumSet *equilibria)
{
    const SxDocument *document = self->document;
    const SxView view = sx_document_view(document, 1, 1);
    g_autoptr(SxScalar) evaluator = sx_scalar_new(self->tape, document->parameters);
    SxRange extents[3] = {{INFINITY, -INFINITY}, {INFINITY, -INFINITY}, {INFINITY, -INFINITY}};
    for (guint j = 0; j < orbits->len; j++) {
        const SxPath *path = ((const SxOrbit *)orbits->pdata[j])->forward.path;
        for (int k = 0; k < path->count; k++)
            hold(self, evaluator, &view, sx_document_seed_time(document, (int)j) + sx_path_time(path, k),
                 sx_path_state(path, k), path->dimension, extents);
    }
    for (int k = 0; k < equilibria->in_view; k++)
        hold(self, evaluator, &view, view.time, sx_equilibrium_set_at(equilibria, (guint)k)->point, view.dimension,
             extents);
    for (int k = 0; k < self->count; k++) {
        if (!sx_document_has_helper_on(document, k)) {
            self->ranges[k] =
                document->window.of[sx_model_find_column(document->system->model, document->quantities[k], NULL)];
            continue;
        }
        const SxRange extent = widened(self, evaluator, &view, k, extents[k], orbits->len > 0);
        self->ranges[k] = sx_range_is_usable(document->quantity_ranges[k])
                              ? document->quantity_ranges[k]
                              : sx_range_around_data(extent.low, extent.high, false);
    }
}

static SxQuantities *compile(const SxDocument *document)
{
    const SxModel *model = document->system->model;
    SxQuantities *self = g_new(SxQuantities, 1);
    *self = (SxQuantities){document, (int)g_strv_length(document->quantities)};
    g_autoptr(SxGraph) graph = sx_graph_copy(model->graph);
    SxNode nodes[3] = {0};
    for (int k = 0; k < self->count; k++)
        nodes[k] = sx_model_read_formula(model, document->quantities[k], (SxPlace){1, 1}, graph, NULL);
    self->tape = sx_tape_compile(graph, document->system->columns, nodes, self->count);
    return self;
}

SxQuantities *sx_quantities_new(const SxDocument *document, const GPtrArray *orbits, const SxEquilibriumSet *equilibria)
{
    SxQuantities *self = compile(document);
    choose_ranges(self, orbits, equilibria);
    return self;
}

SxQuantities *sx_quantities_copy(const SxQuantities *self, const SxDocument *document)
{
    SxQuantities *copy = compile(document);
    memcpy(copy->ranges, self->ranges, sizeof self->ranges);
    return copy;
}

void sx_quantities_free(SxQuantities *self)
{
    sx_tape_free(self->tape);
    g_free(self);
}

bool sx_quantities_form_surface(const SxQuantities *self)
{
    return self->document->system->columns == 2 && self->count == 3 && !sx_document_has_helper_plane(self->document) &&
           self->document->system->dimension == 2;
}
