#include "analysis/chance/ensemble.h"

#include "base/parallel.h"
#include "base/shared.h"
#include "numerics/vector.h"

#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdatomic.h>

/* Steps and single events of one run: for a picture, and for a command. A run that needs more says so. */
enum { DRAWN_BUDGET = 200000, BUDGET = 20000000 };

/* Runs are summed in so many groups, whatever the threads. */
enum { GROUPS = 64 };

/* A drawn run keeps about so many points, and a band has so many intervals. */
enum { PATH_POINTS = 1024, BAND_INTERVALS = 256 };

/* Of a step: a row this much after a state is still at that state. */
#define SAME_TIME 1e-9

typedef struct {
    const SxEnsembleRequest *request;
    SxReactions *reactions;
    atomic_int taken, done;
    SxEnsembleSummary *groups; /* with sums of squares for deviations, and counts for shares */
    SxEnsemble *ensemble;
    SxStop *stops;
} Job;

static SxReactions *reactions_for(const SxEnsembleRequest *request)
{
    return request->chance.individuals > 0 ? sx_reactions_new(request->flow->system) : NULL;
}

/* Chan's rule for joining sums. */
static void join(SxEnsembleSummary *self, const SxEnsembleSummary *other, int dimension)
{
    const double total = self->finished + other->finished;
    for (int i = 0; i < dimension && other->finished > 0; i++) {
        const double shift = other->mean[i] - self->mean[i];
        self->deviation[i] += other->deviation[i] + shift * shift * self->finished * other->finished / total;
        self->mean[i] += shift * other->finished / total;
        self->extinct[i] += other->extinct[i];
    }
    self->finished += other->finished;
    if (self->first_stop.reason == SX_STOP_NONE)
        self->first_stop = other->first_stop;
}

typedef struct {
    int dimension;
    double *state;
} Last;

static void keep_last(double time, const double *state, void *data)
{
    const Last *self = data;
    sx_copy(self->state, state, self->dimension);
}

static void summarise_groups(void *data)
{
    Job *self = data;
    const SxEnsembleRequest *request = self->request;
    const int n = request->flow->dimension;
    g_autoptr(SxSampler) sampler = sx_sampler_new(request->flow, self->reactions, request->chance);
    for (int group; (group = atomic_fetch_add(&self->taken, 1)) < GROUPS;)
        for (int run = group; run < request->runs; run += GROUPS) {
            SxEnsembleSummary one = {0};
            const SxStop stop = sx_sampler_run(sampler, run, request->start, request->duration, BUDGET, keep_last,
                                               &(Last){n, one.mean});
            if (stop.reason == SX_STOP_TIME)
                one.finished = 1;
            else
                one.first_stop = stop;
            for (int i = 0; i < n; i++)
                one.extinct[i] = one.mean[i] == 0;
            join(&self->groups[group], &one, n);
            sx_cancel_report(request->flow->cancel, (double)atomic_fetch_add(&self->done, 1) / request->runs);
        }
}

SxEnsembleSummary sx_ensemble_summarise(const SxEnsembleRequest *request)
{
    g_autoptr(SxReactions) reactions = reactions_for(request);
    g_autofree SxEnsembleSummary *groups = g_new0(SxEnsembleSummary, GROUPS);
    sx_parallel(request->flow->threads, summarise_groups, &(Job){request, reactions, .groups = groups});
    SxEnsembleSummary self = {0};
    for (int group = 0; group < GROUPS; group++)
        join(&self, &groups[group], request->flow->dimension);
    for (int i = 0; i < request->flow->dimension; i++) {
        self.mean[i] = self.finished ? self.mean[i] : (double)NAN;
        self.deviation[i] = self.finished > 1 ? sqrt(self.deviation[i] / (self.finished - 1)) : (double)NAN;
        self.extinct[i] /= self.finished;
    }
    return self;
}

/* Thins a run, but keeps its ends and both sides of each jump. */
typedef struct {
    SxPath *path;
    double origin, spacing;
    bool is_open; /* the last row may still be replaced */
} Thinning;

static void keep_some(double time, const double *state, void *data)
{
    Thinning *self = data;
    SxPath *path = self->path;
    time += self->origin;
    const bool jumps = path->count > 0 && sx_path_time(path, path->count - 1) == time;
    if (self->is_open && !jumps)
        path->count--;
    self->is_open = path->count > 0 && !jumps && time - sx_path_time(path, path->count - 1) < self->spacing;
    sx_path_add(path, time, state);
}

static void draw_runs(void *data)
{
    Job *self = data;
    const SxEnsembleRequest *request = self->request;
    const SxFlow *flow = request->flow;
    g_autoptr(SxSampler) sampler = sx_sampler_new(flow, self->reactions, request->chance);
    for (int run; (run = atomic_fetch_add(&self->taken, 1)) < request->runs;) {
        Thinning thinning = {sx_path_new(flow->columns), flow->origin, request->duration / PATH_POINTS};
        self->stops[run] = sx_sampler_run(sampler, run, request->start, request->duration,
                                          sx_flow_budget(flow, DRAWN_BUDGET), keep_some, &thinning);
        self->ensemble->paths->pdata[run] = thinning.path;
    }
}

static SxPath *find_band(const SxEnsemble *self, const SxEnsembleRequest *request, int variable, double known_until)
{
    const bool is_map = !sx_flow_can(request->flow, SX_ABILITY_CONTINUOUS);
    const double step = is_map ? ceil(request->duration / BAND_INTERVALS) : request->duration / BAND_INTERVALS;
    const size_t runs = self->paths->len;
    g_autofree double *values = g_new0(double, runs);
    g_autofree int *rows = g_new0(int, runs);
    SxPath *band = sx_path_new(SX_BAND_COLUMNS);
    for (int k = 0; k * step <= request->duration + SAME_TIME * step; k++) {
        const double time = request->flow->origin + k * step;
        double row[SX_BAND_COLUMNS] = {NAN, NAN, NAN, 0};
        for (size_t run = 0; run < runs; run++) {
            const SxPath *path = self->paths->pdata[run];
            while (rows[run] + 1 < path->count && sx_path_time(path, rows[run] + 1) <= time + SAME_TIME * step)
                rows[run]++;
            values[run] = sx_path_state(path, rows[run])[variable];
            row[SX_BAND_EXTINCT] += values[run] == 0;
        }
        row[SX_BAND_EXTINCT] /= (double)runs;
        gsl_sort(values, 1, runs);
        for (int column = SX_BAND_LOW; column <= SX_BAND_HIGH && time <= known_until; column++)
            row[column] = gsl_stats_quantile_from_sorted_data(values, 1, runs,
                                                              0.5 + 0.5 * SX_BAND_SHARE * (column - SX_BAND_MEDIAN));
        sx_path_add(band, time, row);
    }
    return band;
}

static void clear_ensemble(gpointer data)
{
    SxEnsemble *self = data;
    g_ptr_array_unref(self->paths);
    g_ptr_array_unref(self->bands);
}

SxEnsemble *sx_ensemble_new(const SxEnsembleRequest *request)
{
    SxEnsemble *self = sx_shared_new(sizeof *self, clear_ensemble);
    *self = (SxEnsemble){sx_path_list_new(), sx_path_list_new(), .first_stop.time = INFINITY};
    g_ptr_array_set_size(self->paths, request->runs);
    g_autoptr(SxReactions) reactions = reactions_for(request);
    g_autofree SxStop *stops = g_new0(SxStop, (size_t)request->runs);
    sx_parallel(request->flow->threads, draw_runs, &(Job){request, reactions, .ensemble = self, .stops = stops});
    for (int run = 0; run < request->runs; run++)
        if (stops[run].reason != SX_STOP_TIME) {
            self->unfinished++;
            self->first_stop = stops[run].time < self->first_stop.time ? stops[run] : self->first_stop;
        }
    for (int i = 0; i < request->flow->dimension; i++)
        g_ptr_array_add(self->bands, find_band(self, request, i, self->first_stop.time));
    return self;
}

/* Individuals stay as they are between two states, and a noisy variable is interpolated. */
typedef struct {
    const SxEnsembleRequest *request;
    double step;
    int next, intervals;
    SxRowFunction *row;
    void *data;
    double time, state[SX_MAX_VARIABLES];
} Rows;

static void give_rows(double time, const double *state, void *data)
{
    Rows *self = data;
    const SxFlow *flow = self->request->flow;
    const bool holds = self->request->chance.individuals > 0 || !sx_flow_can(flow, SX_ABILITY_CONTINUOUS);
    for (; self->next <= self->intervals && (self->next + SAME_TIME) * self->step < time; self->next++) {
        const double share =
            holds || isinf(time) ? 0 : fmax(self->next * self->step - self->time, 0) / (time - self->time);
        double between[SX_MAX_VARIABLES];
        for (int i = 0; i < flow->dimension; i++)
            between[i] = share > 0 ? self->state[i] + share * (state[i] - self->state[i]) : self->state[i];
        self->row(flow->origin + self->next * self->step, between, self->data);
    }
    self->time = time;
    sx_copy(self->state, state, flow->dimension);
}

SxStop sx_ensemble_sample_evenly(const SxEnsembleRequest *request, double step, int intervals, SxRowFunction *row,
                                 void *data)
{
    g_autoptr(SxReactions) reactions = reactions_for(request);
    g_autoptr(SxSampler) sampler = sx_sampler_new(request->flow, reactions, request->chance);
    Rows rows = {request, step, 0, intervals, row, data};
    const SxStop stop = sx_sampler_run(sampler, 0, request->start, request->duration, BUDGET, give_rows, &rows);
    if (stop.reason == SX_STOP_TIME)
        give_rows(INFINITY, rows.state, &rows);
    return stop;
}
