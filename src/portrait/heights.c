#include "portrait/heights.h"

#include "expression/scalar.h"

typedef struct {
    const SxHeights *heights;
    const SxSystem *system;
    int parameter;
    double *parameters;
    const SxTape *helper; /* NULL for a variable or the period */
} Gauge;

static SxExtremes exactly(double height)
{
    return (SxExtremes){height, height};
}

/* Over states that have every column. */
static SxExtremes measure_helper(const Gauge *self, double value, const SxPath *states)
{
    self->parameters[self->parameter] = value;
    g_autoptr(SxScalar) evaluator = sx_scalar_new(self->helper, self->parameters);
    SxExtremes extremes = exactly(NAN);
    for (int k = 0; k < states->count; k++) {
        double height = NAN;
        sx_scalar_run(evaluator, 0, sx_path_state(states, k), &height);
        if (isfinite(height))
            extremes = (SxExtremes){fmin(extremes.low, height), fmax(extremes.high, height)};
    }
    return extremes;
}

static SxExtremes measure_point(const Gauge *self, double value, const double *point)
{
    if (self->heights->variable >= 0)
        return exactly(point[self->heights->variable]);
    if (!self->helper)
        return exactly(NAN);
    double columns[SX_MAX_VARIABLES];
    sx_copy(columns, point, self->system->dimension);
    sx_system_extend(self->system, columns);
    g_autoptr(SxPath) state = sx_path_new(self->system->columns);
    sx_path_add(state, 0, columns);
    return measure_helper(self, value, state);
}

static double measure_lap(const Gauge *self, double value, const SxCycle *cycle, int lap)
{
    double point[SX_MAX_VARIABLES];
    sx_cycle_point(cycle, lap, point);
    return measure_point(self, value, point).high;
}

static SxExtremes measure_cycle(const Gauge *self, double value, const SxCycle *cycle)
{
    if (cycle->laps > 0 && !self->heights->is_period) {
        SxExtremes extremes = exactly(NAN);
        for (int lap = 0; lap < cycle->laps; lap++) {
            const double height = measure_lap(self, value, cycle, lap);
            extremes = (SxExtremes){fmin(extremes.low, height), fmax(extremes.high, height)};
        }
        return extremes;
    }
    const int variable = self->heights->variable;
    if (variable >= 0)
        return (SxExtremes){cycle->min[variable], cycle->max[variable]};
    return self->helper ? measure_helper(self, value, cycle->path) : exactly(cycle->period);
}

static SxExtremes *measure_branch(const Gauge *self, const SxBranch *branch)
{
    const int variable = self->heights->variable;
    SxExtremes *extremes = g_new(SxExtremes, (size_t)sx_branch_count(branch) + 1);
    for (int k = 0; k < sx_branch_count(branch); k++) {
        const SxBranchSample sample = sx_branch_at(branch, k);
        if (variable >= 0 && !(sample.cycle && sample.cycle->laps > 0))
            extremes[k] = (SxExtremes){sample.min[variable], sample.max[variable]};
        else if (self->heights->is_period && sx_branch_kind(branch) == SX_BRANCH_CYCLE)
            extremes[k] = exactly(sample.period);
        else if (sample.cycle)
            extremes[k] = measure_cycle(self, sample.value, sample.cycle);
        else if (memcmp(sample.min, sample.max, (size_t)self->system->dimension * sizeof(double)) == 0)
            extremes[k] = measure_point(self, sample.value, sample.min);
        else
            extremes[k] = exactly(NAN);
    }
    return extremes;
}

static int laps_of(const SxBranch *branch)
{
    const SxCycle *cycle = sx_branch_count(branch) > 0 ? sx_branch_at(branch, 0).cycle : NULL;
    return cycle ? cycle->laps : 0;
}

static double *measure_strands(const Gauge *self, const SxBranch *branch)
{
    const int laps = self->heights->is_period ? 0 : laps_of(branch);
    double *heights = laps ? g_new(double, (size_t)(laps * sx_branch_count(branch))) : NULL;
    for (int k = 0; k < laps * sx_branch_count(branch); k++)
        heights[k] =
            measure_lap(self, sx_branch_at(branch, k / laps).value, sx_branch_at(branch, k / laps).cycle, k % laps);
    return heights;
}

int sx_heights_count_strands(const SxHeights *self, const SxDiagram *diagram, guint branch)
{
    if (self->strands->pdata[branch])
        return laps_of(diagram->branches->pdata[branch]);
    return sx_branch_kind(diagram->branches->pdata[branch]) == SX_BRANCH_CYCLE && !self->is_period ? 2 : 1;
}

double sx_heights_of_strand(const SxHeights *self, const SxDiagram *diagram, guint branch, int sample, int strand)
{
    const double *strands = self->strands->pdata[branch];
    if (strands)
        return strands[sample * laps_of(diagram->branches->pdata[branch]) + strand];
    return strand == 0 ? sx_heights_of_sample(self, branch, sample).high
                       : sx_heights_of_sample(self, branch, sample).low;
}

static SxExtremes measure_bifurcation(const Gauge *self, const SxBifurcation *point)
{
    if (self->heights->is_period && sx_bifurcation_ends_cycles(point))
        return exactly(INFINITY);
    if (self->heights->is_period && point->kind == SX_HOPF)
        return exactly(2 * G_PI / point->frequency);
    return point->cycle && !sx_bifurcation_ends_cycles(point) ? measure_cycle(self, point->value, point->cycle)
                                                              : measure_point(self, point->value, point->point);
}

static GArray *measure_bifurcations(const Gauge *self, const GArray *points)
{
    GArray *heights = g_array_new(FALSE, FALSE, sizeof(SxExtremes));
    for (guint k = 0; k < points->len; k++) {
        const SxExtremes extremes = measure_bifurcation(self, &g_array_index(points, SxBifurcation, k));
        g_array_append_val(heights, extremes);
    }
    return heights;
}

SxHeights *sx_heights_new(const SxDiagram *diagram, const SxDocument *document)
{
    const SxModel *model = document->system->model;
    const char *quantity = sx_document_upright(document);
    SxHeights *self = g_new(SxHeights, 1);
    *self = (SxHeights){g_strdup(quantity), sx_model_find(model, SX_SYMBOL_VARIABLE, quantity, NULL),
                        strcmp(quantity, SX_UPRIGHT_PERIOD) == 0, g_ptr_array_new_with_free_func(g_free)};
    g_autofree double *parameters = g_memdup2(document->parameters, (size_t)model->parameter_count * sizeof(double));
    g_autoptr(SxTape) tape =
        self->variable < 0 && !self->is_period ? sx_system_compile_along(document->system, quantity) : NULL;

    const Gauge gauge = {self, document->system, diagram->sweep.parameter, parameters, tape};
    self->strands = g_ptr_array_new_with_free_func(g_free);
    for (guint k = 0; k < diagram->branches->len; k++) {
        g_ptr_array_add(self->branches, measure_branch(&gauge, diagram->branches->pdata[k]));
        g_ptr_array_add(self->strands, measure_strands(&gauge, diagram->branches->pdata[k]));
    }
    self->points = measure_bifurcations(&gauge, diagram->points);
    self->spirals = measure_bifurcations(&gauge, diagram->spirals);
    return self;
}

void sx_heights_free(SxHeights *self)
{
    g_free(self->quantity);
    g_ptr_array_unref(self->branches);
    g_ptr_array_unref(self->strands);
    g_array_unref(self->points);
    g_array_unref(self->spirals);
    g_free(self);
}
