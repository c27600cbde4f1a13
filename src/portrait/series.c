#include "portrait/series.h"

#include "analysis/cycles/shooting.h"
#include "expression/scalar.h"

/* Returns why it stopped. */
static SxStop add_half(SxPath *series, const SxTracer *tracer, const double *start, int direction)
{
    SxTrace trace = sx_trace(tracer, SX_TRACE_SERIES, start, direction);
    const int count = trace.path->count;
    for (int k = 0; k < count - (direction < 0); k++) {
        const int row = direction < 0 ? count - 1 - k : k;
        sx_path_add(series, tracer->flow->origin + direction * sx_path_time(trace.path, row),
                    sx_path_state(trace.path, row));
    }
    sx_trace_clear(&trace);
    return trace.stop;
}

static SxSeries *new_empty(int seed, int columns)
{
    SxSeries *self = g_new(SxSeries, 1);
    *self = (SxSeries){seed,           sx_path_new(columns), {SX_STOP_TIME},
                       {SX_STOP_TIME}, sx_path_list_new(),   g_array_new(FALSE, FALSE, sizeof(double))};
    return self;
}

SxSeries *sx_series_new(const SxTracer *tracer, int seed, const double *start)
{
    SxSeries *self = new_empty(seed, tracer->flow->columns);
    SxTracer backwards = *tracer;
    backwards.duration = tracer->past;
    if (tracer->past > 0 && sx_flow_can(tracer->flow, SX_ABILITY_BACKWARD_TIME))
        self->start = add_half(self->path, &backwards, start, -1);
    self->stop = add_half(self->path, tracer, start, 1);
    return self;
}

void sx_series_free(SxSeries *self)
{
    sx_path_free(self->path);
    g_ptr_array_unref(self->values);
    g_array_unref(self->means);
    g_clear_pointer(&self->loop, sx_cycle_free);
    g_free(self);
}

/* An angle is kept within its turn. A row of NaN parts its line where it goes from one end to the other. */
static void add_wrapped(SxPath *values, const SxVariable *angle, double time, double value, double last)
{
    const double turns = floor((value - angle->range.low) / angle->turn),
                 before = floor((last - angle->range.low) / angle->turn);
    if (fabs(turns - before) == 1) {
        const double edge = angle->range.low + angle->turn * fmax(turns, before),
                     then = sx_path_time(values, values->count - 1);
        const double crossing = then + (time - then) * (edge - last) / (value - last);
        sx_path_add(values, crossing, &(double){edge - angle->turn * before});
        sx_path_add(values, crossing, &(double){NAN});
        sx_path_add(values, crossing, &(double){edge - angle->turn * turns});
    }
    sx_path_add(values, time, &(double){value - angle->turn * turns});
}

/*
 * Of a path whose times count from `origin`: by trapezoids, less their error on the parabola through the point before,
 * or for a map of all its points.
 */
static double mean_over(SxScalar *evaluator, const SxPath *path, double origin, bool is_continuous)
{
    double sum = 0, last = NAN, last_step = 0, last_slope = NAN;
    for (int k = 0; k < path->count; k++) {
        double value = NAN;
        sx_scalar_run(evaluator, origin + sx_path_time(path, k), sx_path_state(path, k), &value);
        const double step = sx_path_time(path, k) - sx_path_time(path, MAX(k - 1, 0)), slope = (value - last) / step,
                     bend = (slope - last_slope) / (step + last_step); /* not finite at a jump */
        if (!is_continuous)
            sum += value;
        else if (k > 0)
            sum += step * ((last + value) / 2 - (isfinite(bend) ? bend * step * step / 6 : 0));
        last = value;
        last_step = step;
        last_slope = slope;
    }
    return sum / (is_continuous ? sx_path_time(path, path->count - 1) - sx_path_time(path, 0) : path->count);
}

static double find_mean(const SxSeries *self, SxScalar *evaluator, int variable, const SxFlow *flow)
{
    const bool is_continuous = sx_flow_can(flow, SX_ABILITY_CONTINUOUS);
    if (variable >= 0 && flow->turns[variable] > 0)
        return NAN;
    if (self->loop)
        return variable >= 0 ? self->loop->mean[variable]
                             : mean_over(evaluator, self->loop->path, flow->origin, is_continuous);
    return self->stop.reason == SX_STOP_TIME ? mean_over(evaluator, self->path, 0, is_continuous) : (double)NAN;
}

/* An orbit ends as soon as it looks like its cycle, which is too soon for a mean. */
void sx_series_find_loop(SxSeries *self, const SxTracer *tracer, const SxTrace *forward)
{
    if (forward->loop)
        self->loop = sx_cycle_copy(forward->loop);
    else if (forward->stop.reason == SX_STOP_CYCLE && tracer->flow->period == 0 &&
             sx_flow_can(tracer->flow, SX_ABILITY_SHOOTING | SX_ABILITY_CONTINUOUS))
        self->loop = sx_cycle_correct(tracer->flow, tracer->view,
                                      sx_path_state(forward->path, forward->path->count - 1), forward->period);
}

void sx_series_add_formula(SxSeries *self, const char *formula, const SxFlow *flow, bool with_mean)
{
    const SxPath *path = self->path;
    const SxModel *model = flow->system->model;
    const int variable = sx_model_find(model, SX_SYMBOL_VARIABLE, formula, NULL);
    g_autoptr(SxTape) tape = sx_system_compile_along(flow->system, formula);
    g_autoptr(SxScalar) evaluator = sx_scalar_new(tape, flow->parameters);
    SxPath *values = sx_path_new(1);
    double value = NAN;
    for (int k = 0; k < path->count; k++) {
        const double last = sx_flow_can(flow, SX_ABILITY_CONTINUOUS) ? value : (double)NAN;
        sx_scalar_run(evaluator, sx_path_time(path, k), sx_path_state(path, k), &value);
        if (variable >= 0 && flow->turns[variable] > 0)
            add_wrapped(values, &model->variables[variable], sx_path_time(path, k), value, last);
        else
            sx_path_add(values, sx_path_time(path, k), &value);
    }
    g_ptr_array_add(self->values, values);
    const double mean = with_mean ? find_mean(self, evaluator, variable, flow) : (double)NAN;
    g_array_append_val(self->means, mean);
}

/* A path that begins later keeps its first point. */
static void copy_until(SxPath *to, const SxPath *from, double time)
{
    int count = 0;
    for (; count < from->count && (count == 0 || sx_path_time(from, count) <= time); count++)
        sx_path_add(to, sx_path_time(from, count), sx_path_state(from, count));
    if (count == from->count || sx_path_time(from, count - 1) >= time)
        return;
    double state[SX_MAX_VARIABLES];
    sx_path_state_at(from, time, state);
    sx_path_add(to, time, state);
}

SxSeries *sx_series_until(const SxSeries *self, double time)
{
    SxSeries *part = new_empty(self->seed, self->path->dimension);
    part->start = self->start;
    part->stop = self->stop;
    part->loop = self->loop ? sx_cycle_copy(self->loop) : NULL;
    g_array_append_vals(part->means, self->means->data, self->means->len);
    copy_until(part->path, self->path, time);
    for (guint k = 0; k < self->values->len; k++) {
        g_ptr_array_add(part->values, sx_path_new(1));
        copy_until(part->values->pdata[k], self->values->pdata[k], time);
    }
    return part;
}
