#include "analysis/fit/objective.h"

#include "dynamics/populations.h"
#include "dynamics/stepping/stepper.h"
#include "expression/scalar.h"
#include "numerics/matrix.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_multifit_nlinear.h>

#define DIFFERENCE 1e-4
#define LOST 30.0 /* a residual where the orbit has none, in sizes of the data */
#define LARGEST_COORDINATE 200.0
#define SMALLEST_VALUE 1e-80 /* stands in for 0 under a logarithm */
#define LOST_SLOPE 1e3       /* a residual where the field is undefined */

/* Of the region: an amount that may be 0 counts by its logarithm above this. */
#define SMALL_AMOUNT 1e-3

#define ROUGH_TOLERANCE 1e-7
#define FINAL_TOLERANCE 1e-11

/* A stage has converged after two steps in a row that gain less than this share. A long flat valley passes too. */
#define ROUGH_GAIN 1e-4
#define FINAL_GAIN 1e-10

static double size_of(const SxObserved *observed)
{
    const double size = fmax(fabs(observed->extent.low), fabs(observed->extent.high));
    return size > 0 && isfinite(size) ? size : 1;
}

/* Half the least amount that was seen of a population: what a count of 0 may have missed. Otherwise 0. */
static double least_visible(const SxFit *fit, int variable)
{
    const SxObservations *data = fit->observations;
    double least = INFINITY;
    for (int r = 0; r < data->rows; r++)
        least = fmin(least, sx_observed_variable(data, r, variable) == 0 ? (double)NAN
                                                                         : sx_observed_variable(data, r, variable));
    return fit->flow->axes[variable] != SX_AXIS_OPEN && least > 0 && isfinite(least) ? least / 2 : 0;
}

/* Straight lines between the observations of a variable, held level beyond them. False if it has fewer than two. */
static bool fill_variable(const SxObservations *data, int variable, int dimension, double *states)
{
    double *column = states + variable;
    int last = -1, known = 0;
    for (int r = 0; r < data->rows; r++) {
        const double value = sx_observed_variable(data, r, variable);
        if (isnan(value))
            continue;
        const double before = last < 0 ? value : column[last * dimension],
                     span = last < 0 ? 0 : data->times[r] - data->times[last];
        for (int k = last + 1; k < r; k++)
            column[k * dimension] =
                span > 0 ? before + (value - before) * (data->times[k] - data->times[last]) / span : before;
        column[r * dimension] = value;
        known++;
        last = r;
    }
    if (known < 2)
        return false;
    for (int k = last + 1; k < data->rows; k++)
        column[k * dimension] = column[last * dimension];
    return true;
}

void sx_problem_init(SxProblem *self, const SxFit *fit)
{
    const SxFlow *flow = fit->flow;
    *self = (SxProblem){fit, .states = g_new0(double, (size_t)fit->observations->rows *(size_t)flow->dimension)};
    for (int i = 0; i < flow->dimension; i++)
        if (!fill_variable(fit->observations, i, flow->dimension, self->states)) {
            g_clear_pointer(&self->states, g_free);
            break;
        }
    bool is_amount[SX_MAX_VARIABLES];
    for (int i = 0; i < flow->dimension; i++)
        is_amount[i] = true;
    sx_populations_find(flow, is_amount);
    bool is_seen[SX_MAX_VARIABLES] = {false};
    for (int c = 0; c < fit->observations->columns; c++)
        if (fit->observations->observed[c].variable >= 0)
            is_seen[fit->observations->observed[c].variable] = true;
    for (int i = 0; i < flow->dimension; i++) {
        self->unseen[i] = least_visible(fit, i);
        for (int r = 0; self->states && r < fit->observations->rows; r++)
            if (self->states[r * flow->dimension + i] == 0)
                self->states[r * flow->dimension + i] = self->unseen[i];
    }
    for (int k = 0; k < fit->count; k++) {
        const SxUnknown *unknown = &fit->unknowns[k];
        const bool keeps_sign = !unknown->start || flow->axes[unknown->index] != SX_AXIS_OPEN ||
                                (is_amount[unknown->index] && !is_seen[unknown->index] && unknown->value > 0);
        self->sign[k] = keeps_sign ? sx_sign(unknown->value) : 0;
        /* A population that is seen later was there at the start. */
        if (unknown->start && self->unseen[unknown->index] > 0)
            self->sign[k] = 1;
        self->scale[k] = unknown->start ? flow->scale[unknown->index]
                                        : sx_range_span(flow->system->model->parameters[unknown->index].range) / 2;
        self->is_graded[k] = unknown->start && !self->sign[k] && is_amount[unknown->index];
        self->scale[k] *= self->is_graded[k] ? SMALL_AMOUNT : 1;
    }
}

void sx_problem_clear(SxProblem *self)
{
    g_free(self->states);
}

double sx_problem_value(const SxProblem *self, const SxGuess *guess, int unknown)
{
    const double at = guess->at[unknown];
    return self->sign[unknown]
               ? self->sign[unknown] * exp(CLAMP(at, -LARGEST_COORDINATE, LARGEST_COORDINATE))
               : self->scale[unknown] *
                     (self->is_graded[unknown] ? sinh(CLAMP(at, -LARGEST_COORDINATE, LARGEST_COORDINATE)) : at);
}

double sx_problem_coordinate(const SxProblem *self, int unknown, double value)
{
    return self->sign[unknown]        ? log(fmax(fabs(value), SMALLEST_VALUE))
           : self->is_graded[unknown] ? asinh(value / self->scale[unknown])
                                      : value / self->scale[unknown];
}

/* The model at a guess. */
typedef struct {
    SxFlow flow;
    double *parameters, start[SX_MAX_VARIABLES];
} Trial;

static void trial_clear(Trial *self)
{
    g_free(self->parameters);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Trial, trial_clear)

static bool trial_init(Trial *self, const SxProblem *problem, const SxGuess *guess)
{
    const SxFit *fit = problem->fit;
    const SxModel *model = fit->flow->system->model;
    self->parameters = g_memdup2(fit->flow->parameters, (size_t)model->parameter_count * sizeof(double));
    sx_copy(self->start, fit->start, model->variable_count);
    for (int k = 0; k < fit->count; k++) {
        double *values = fit->unknowns[k].start ? self->start : self->parameters;
        values[fit->unknowns[k].index] = sx_problem_value(problem, guess, k);
    }
    for (int i = 0; i < model->variable_count; i++)
        if (isnan(fit->start[i]))
            self->start[i] = sx_graph_value(model->graph, model->variables[i].start, self->parameters);
    if (!sx_all_finite(self->parameters, model->parameter_count) ||
        !sx_model_lags(model, self->parameters, self->flow.lags, NULL))
        return false;
    sx_flow_init(&self->flow, fit->flow->system, self->parameters, &fit->flow->region);
    self->flow.cancel = fit->flow->cancel;
    return true;
}

/* The data's state at a row, with its delayed values. */
static void observed_state(const SxProblem *problem, const SxFlow *flow, int row, double *state)
{
    const SxObservations *data = problem->fit->observations;
    const int n = flow->dimension;
    sx_copy(state, problem->states + row * n, n);
    for (int column = n; column < flow->columns; column++) {
        const double time = data->times[row] - flow->lags[column - n],
                     *values = problem->states + sx_model_source(flow->system->model, column);
        int low = 0, high = row;
        while (high - low > 1) {
            const int middle = (low + high) / 2;
            if (data->times[middle] <= time)
                low = middle;
            else
                high = middle;
        }
        const double span = data->times[high] - data->times[low],
                     share = span > 0 ? CLAMP((time - data->times[low]) / span, 0, 1) : 0;
        state[column] = (1 - share) * values[low * n] + share * values[high * n];
    }
}

/* The trapezoid rule from each row to the next, for a population on its logarithm. */
static void slope_residuals(const SxProblem *problem, const SxFlow *flow, double *residuals)
{
    const SxObservations *data = problem->fit->observations;
    g_autoptr(SxScalar) field = sx_flow_scalar(flow, flow->system->rates);
    double states[2][SX_MAX_VARIABLES] = {{0}}, rates[2][SX_MAX_VARIABLES] = {{0}};
    for (int r = 0; r < data->rows; r++) {
        const int now = r % 2, before = !now;
        observed_state(problem, flow, r, states[now]);
        sx_scalar_run(field, data->times[r], states[now], rates[now]);
        for (int c = 0; c < data->columns; c++) {
            const int i = data->observed[c].variable;
            double *residual = &residuals[r * data->columns + c];
            *residual = 0;
            if (r == 0 || i < 0 || isnan(sx_observation(data, r, c)))
                continue;
            const double half = (data->times[r] - data->times[r - 1]) / 2, a = states[before][i], b = states[now][i];
            const double error =
                problem->fit->flow->axes[i] != SX_AXIS_OPEN && a > 0 && b > 0
                    ? (half * (rates[before][i] / a + rates[now][i] / b) - log(b / a)) *
                          sqrt(sqrt(a * b) / size_of(&data->observed[c]))
                    : (half * (rates[before][i] + rates[now][i]) - (b - a)) / size_of(&data->observed[c]);
            *residual = isfinite(error) ? asinh(error) : LOST_SLOPE;
        }
    }
}

/* Leaves NaN where there is no prediction. */
static void predict(const SxProblem *problem, SxStage stage, const Trial *trial, double *predicted)
{
    const SxObservations *data = problem->fit->observations;
    if (stage.kind != SX_STAGE_SEGMENTS) {
        sx_predict(data, &trial->flow, trial->start, 0, stage.rows,
                   stage.kind == SX_STAGE_FINAL ? FINAL_TOLERANCE : ROUGH_TOLERANCE, predicted);
        return;
    }
    /* Last to first, so that a segment's end overwrites the start of the next. */
    for (int first = (data->rows - 2) / stage.rows * stage.rows; first >= 0; first -= stage.rows)
        sx_predict(data, &trial->flow, problem->states + first * trial->flow.dimension, first,
                   MIN(first + stage.rows + 1, data->rows), ROUGH_TOLERANCE, predicted);
}

static void find_residuals(const SxProblem *problem, SxStage stage, const SxGuess *guess, double *residuals)
{
    const SxObservations *data = problem->fit->observations;
    const int size = data->rows * data->columns;
    g_auto(Trial) trial = {0};
    const bool possible = !sx_flow_cancelled(problem->fit->flow) && trial_init(&trial, problem, guess);
    if (possible && stage.kind == SX_STAGE_SLOPES) {
        slope_residuals(problem, &trial.flow, residuals);
        return;
    }
    for (int k = 0; k < size; k++)
        residuals[k] = NAN;
    if (possible)
        predict(problem, stage, &trial, residuals);
    const bool whole = stage.kind == SX_STAGE_FINAL || (stage.kind == SX_STAGE_ROUGH && stage.rows == data->rows);
    for (int k = 0; k < size; k++) {
        const double unit = problem->fit->logarithmic ? 1 : size_of(&data->observed[k % data->columns]);
        const double error =
            (problem->fit->logarithmic ? log(residuals[k] / data->values[k]) : residuals[k] - data->values[k]) / unit;
        const bool counts = !isnan(data->values[k]) && (stage.kind != SX_STAGE_ROUGH || k / data->columns < stage.rows);
        const double lost = problem->fit->logarithmic ? 10 * LOST : LOST;
        /* On the way, every column weighs the same. */
        const double bounded = isnan(error) ? lost : CLAMP(error, -lost, lost), weight = whole ? unit : 1;
        residuals[k] = counts ? bounded * weight : 0;
    }
}

typedef struct {
    const SxProblem *problem;
    SxStage stage;
    size_t size; /* of the residuals, with zeros after them if there are fewer than unknowns */
    double *ahead, *behind;
} Work;

static Work work_new(const SxProblem *problem, SxStage stage)
{
    const size_t size =
        (size_t)MAX(problem->fit->observations->rows * problem->fit->observations->columns, problem->fit->count);
    double *both = g_new0(double, 2 * size);
    return (Work){problem, stage, size, both, both + size};
}

static void work_clear(Work *self)
{
    g_free(self->ahead);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Work, work_clear)

static SxGuess guess_of(const gsl_vector *vector)
{
    SxGuess guess = {{0}, 0};
    for (size_t k = 0; k < vector->size; k++)
        guess.at[k] = gsl_vector_get(vector, k);
    return guess;
}

static int residuals_cb(const gsl_vector *at, void *data, gsl_vector *residuals)
{
    const Work *work = data;
    const SxGuess guess = guess_of(at);
    find_residuals(work->problem, work->stage, &guess, work->ahead);
    for (size_t k = 0; k < work->size; k++)
        gsl_vector_set(residuals, k, work->ahead[k]);
    return GSL_SUCCESS;
}

/* GSL's own differences are in proportion to the coordinate, which for a logarithm near 0 would be noise. */
static int jacobian_cb(const gsl_vector *at, void *data, gsl_matrix *jacobian)
{
    const Work *work = data;
    const bool central = work->stage.kind == SX_STAGE_FINAL;
    SxGuess guess = guess_of(at);
    if (!central)
        find_residuals(work->problem, work->stage, &guess, work->behind);
    for (size_t j = 0; j < at->size; j++) {
        const bool matters = work->stage.kind >= SX_STAGE_ROUGH || !work->problem->fit->unknowns[j].start;
        guess.at[j] = gsl_vector_get(at, j) + DIFFERENCE;
        if (matters)
            find_residuals(work->problem, work->stage, &guess, work->ahead);
        guess.at[j] = gsl_vector_get(at, j) - DIFFERENCE;
        if (central)
            find_residuals(work->problem, work->stage, &guess, work->behind);
        guess.at[j] = gsl_vector_get(at, j);
        for (size_t k = 0; k < work->size; k++)
            gsl_matrix_set(jacobian, k, j,
                           matters ? (work->ahead[k] - work->behind[k]) / (central ? 2 * DIFFERENCE : DIFFERENCE) : 0);
    }
    return GSL_SUCCESS;
}

double sx_stage_cost(const SxProblem *problem, SxStage stage, const SxGuess *guess)
{
    g_auto(Work) work = work_new(problem, stage);
    double cost = 0;
    find_residuals(problem, stage, guess, work.ahead);
    for (size_t k = 0; k < work.size; k++)
        cost += work.ahead[k] * work.ahead[k];
    return cost;
}

double sx_guess_waviness(const SxProblem *problem, const SxGuess *guess)
{
    const SxObservations *data = problem->fit->observations;
    const SxStage stage = {SX_STAGE_ROUGH, data->rows};
    g_auto(Work) work = work_new(problem, stage);
    find_residuals(problem, stage, guess, work.ahead);
    double products = 0, squares = 0;
    for (int c = 0; c < data->columns; c++) {
        double last = 0;
        for (int r = 0; r < data->rows; r++) {
            const double residual = work.ahead[r * data->columns + c];
            products += residual * last;
            squares += residual * residual;
            last = isnan(sx_observation(data, r, c)) ? last : residual;
        }
    }
    return products / squares;
}

bool sx_stage_minimise(const SxProblem *problem, SxStage stage, SxGuess *guess)
{
    static const int iterations[] = {
        [SX_STAGE_SLOPES] = 80, [SX_STAGE_SEGMENTS] = 12, [SX_STAGE_ROUGH] = 30, [SX_STAGE_FINAL] = 200};
    const size_t count = (size_t)problem->fit->count;
    g_auto(Work) work = work_new(problem, stage);
    gsl_multifit_nlinear_fdf functions = {residuals_cb, jacobian_cb, NULL, work.size, count, &work};
    gsl_multifit_nlinear_parameters settings = gsl_multifit_nlinear_default_parameters();
    settings.scale = gsl_multifit_nlinear_scale_levenberg; /* an unknown that hardly matters must not leap for that */
    gsl_multifit_nlinear_workspace *solver =
        gsl_multifit_nlinear_alloc(gsl_multifit_nlinear_trust, &settings, work.size, count);
    gsl_vector_view at = gsl_vector_view_array(guess->at, count);
    int status = gsl_multifit_nlinear_init(&at.vector, &functions, solver), calm = 0;
    guess->cost = pow(gsl_blas_dnrm2(gsl_multifit_nlinear_residual(solver)), 2);
    for (int k = 0;
         k < iterations[stage.kind] && status == GSL_SUCCESS && calm < 2 && !sx_flow_cancelled(problem->fit->flow);
         k++) {
        status = gsl_multifit_nlinear_iterate(solver);
        const double cost = pow(gsl_blas_dnrm2(gsl_multifit_nlinear_residual(solver)), 2);
        if (!(cost <= guess->cost) || !sx_all_finite(gsl_multifit_nlinear_position(solver)->data, (int)count))
            break;
        calm = guess->cost - cost <= (stage.kind == SX_STAGE_FINAL ? FINAL_GAIN : ROUGH_GAIN) * cost ? calm + 1 : 0;
        guess->cost = cost;
        gsl_vector_memcpy(&at.vector, gsl_multifit_nlinear_position(solver));
    }
    gsl_multifit_nlinear_free(solver);
    return calm >= 2 || status == GSL_ENOPROG;
}

double *sx_stage_jacobian(const SxProblem *problem, const SxGuess *guess)
{
    const size_t count = (size_t)problem->fit->count;
    g_auto(Work) work = work_new(problem, (SxStage){SX_STAGE_FINAL, problem->fit->observations->rows});
    double *jacobian = g_new(double, work.size *count);
    gsl_matrix_view matrix = gsl_matrix_view_array(jacobian, work.size, count);
    const gsl_vector_const_view at = gsl_vector_const_view_array(guess->at, count);
    jacobian_cb(&at.vector, &work, &matrix.matrix);
    return jacobian;
}

double sx_guess_travel(const SxProblem *problem, const SxGuess *guess)
{
    const SxObservations *data = problem->fit->observations;
    g_auto(Trial) trial = {0};
    if (!trial_init(&trial, problem, guess) || !sx_all_finite(trial.start, trial.flow.dimension))
        return INFINITY;
    g_autoptr(SxStepper) stepper = sx_stepper_new(&trial.flow, ROUGH_TOLERANCE);
    double travel = 0;
    sx_stepper_start(stepper, trial.start, 1);
    for (int budget = 100 * data->rows + 5000;
         budget > 0 && sx_stepper_step(stepper, data->times[data->rows - 1]) == SX_STOP_NONE; budget--)
        travel += sx_flow_distance(&trial.flow, sx_stepper_before(stepper)->state, sx_stepper_now(stepper)->state);
    return travel;
}

double sx_guess_misfit(const SxProblem *problem, const SxGuess *guess)
{
    g_auto(Trial) trial = {0};
    return trial_init(&trial, problem, guess)
               ? sx_misfit(problem->fit->observations, &trial.flow, trial.start, problem->fit->logarithmic)
               : (double)NAN;
}

enum { SPEEDUP_POINTS = 8 };

/* In units of the region, at points spread over it. */
static void sample_field(const SxProblem *problem, const SxGuess *guess, double *rates)
{
    const SxFlow *flow = problem->fit->flow;
    g_auto(Trial) trial = {0};
    const bool possible = trial_init(&trial, problem, guess);
    g_autoptr(SxScalar) field = sx_scalar_new(flow->system->field, trial.parameters);
    for (int k = 0; k < SPEEDUP_POINTS; k++, rates += flow->dimension) {
        double point[SX_MAX_VARIABLES];
        sx_box_sample(&flow->region, flow->dimension, k + 1, point);
        sx_scalar_run(field, 0, point, rates);
        for (int i = 0; i < flow->dimension; i++)
            rates[i] = possible && isfinite(rates[i]) ? rates[i] / flow->scale[i] : 0;
    }
}

/* By least squares, the change of the unknowns whose effect on the field is the field itself. */
SxGuess sx_guess_speedup(const SxProblem *problem, const SxGuess *guess)
{
    const int count = problem->fit->count, size = SPEEDUP_POINTS * problem->fit->flow->dimension;
    g_autofree double *effects = g_new(double, (size_t)((count + 1) * size)),
                      *normal = g_new0(double, (size_t)(count * count));
    const double *field = effects + count * size;
    SxGuess speedup = {{0}, 0};
    sample_field(problem, guess, effects + count * size);
    for (int j = 0; j < count; j++) {
        SxGuess moved = *guess;
        moved.at[j] += DIFFERENCE;
        sample_field(problem, &moved, effects + j * size);
        for (int k = 0; k < size; k++)
            effects[j * size + k] = (effects[j * size + k] - field[k]) / DIFFERENCE;
    }
    for (int j = 0; j < count; j++)
        for (int k = 0; k < size; k++) {
            speedup.at[j] += effects[j * size + k] * field[k];
            for (int i = 0; i < count; i++)
                normal[j * count + i] += effects[j * size + k] * effects[i * size + k];
        }
    return sx_matrix_solve_shortest(count, normal, speedup.at) && sx_all_finite(speedup.at, count) ? speedup
                                                                                                   : (SxGuess){{0}, 0};
}
