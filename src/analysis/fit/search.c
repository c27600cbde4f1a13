#include "analysis/fit/search.h"

#include "analysis/fit/balance.h"
#include "analysis/fit/objective.h"
#include "base/parallel.h"

enum {
    SCATTERED = 48,
    SCREENED = 300,
    BATCH = 4,
    MOST_REFINED = 32,
    ENOUGH_AGREEING = 3,
    FEWEST_BLIND = 16,
    MOST_RESTARTS = 3,
    MOST_HOPS = 5
};
#define TIE 1e-3  /* costs within this share of one another are equally good */
#define POOR 0.01 /* of the data's squared range: an eighth of their variance or so is left unexplained */

/* Residuals that correlate more than this with their neighbours hold more than noise, so a better fit may exist. */
#define WAVY 0.25

/* Of the same: a cost below this is a perfect fit, whatever its ratio to another. */
#define NEGLIGIBLE 1e-9

/* Of equally good fits, a later one wins if it travels this many times less. An alias nearer than that may stay. */
#define SLOWER 1.3

/* An undetermined value that has shrunk to this share of its start is said to have gone to 0. */
#define PINNED 1e-4

/* How widely starts are scattered, in logarithms: round the given value, and below the slider's end. */
#define SPREAD_ROUND_GIVEN 2.5
#define SPREAD_IN_SLIDER 1.5

/* Rates are tried from so many e-foldings in the whole series up to one in each row, and hidden starts down to
 * e^-RAREST of their size. */
#define SLOWEST 3.0
#define RAREST 6

/* How far a hop goes at most, in logarithms, and the share of that for an unknown that may change its sign. */
#define HOP_REACH 0.7
#define SIGNED_HOP 0.3

/* Refining begins with so many segments, or with one orbit over one part in so many, if that has enough rows. */
enum { MOST_SEGMENTS = 12, SHORTEST_PART = 6, FEWEST_ROWS = 3 };

typedef enum { JOB_SLOPES, JOB_SCREEN, JOB_SCREEN_WHOLE, JOB_HOP, JOB_REFINE } JobKind;

typedef struct {
    SxGuess guess;
    bool informed; /* by the data's slopes, so that segments can take it further */
    bool direct;   /* goes straight to the whole series */
    double travel;
} Candidate;

typedef struct {
    const SxProblem *problem;
    JobKind kind;
    Candidate *candidates;
    int count;
    atomic_int taken;
} Job;

/* Short stretches first, since they have few false minima, and lead to the valley of the whole. */
static void refine(const SxProblem *problem, Candidate *candidate)
{
    const SxFlow *flow = problem->fit->flow;
    const int rows = problem->fit->observations->rows;
    const bool segments =
        candidate->informed &&
        sx_kind_can(flow->system->kind, SX_ABILITY_FIELD | SX_ABILITY_POINT_STATE | SX_ABILITY_CONTINUOUS) &&
        !sx_flow_has_events(flow);
    if (segments) {
        for (int parts = MOST_SEGMENTS; parts > 1; parts /= 2)
            if (rows / parts >= 1)
                sx_stage_minimise(problem, (SxStage){SX_STAGE_SEGMENTS, rows / parts}, &candidate->guess);
    } else {
        for (int parts = SHORTEST_PART; parts > 1; parts /= 2)
            if (rows / parts >= FEWEST_ROWS)
                sx_stage_minimise(problem, (SxStage){SX_STAGE_ROUGH, rows / parts + 1}, &candidate->guess);
    }
    sx_stage_minimise(problem, (SxStage){SX_STAGE_ROUGH, rows}, &candidate->guess);
}

static void work(void *data)
{
    Job *job = data;
    const int rows = job->problem->fit->observations->rows;
    for (int k; (k = atomic_fetch_add(&job->taken, 1)) < job->count;) {
        Candidate *candidate = &job->candidates[k];
        if (job->kind == JOB_SLOPES) {
            sx_stage_minimise(job->problem, (SxStage){SX_STAGE_SLOPES, rows}, &candidate->guess);
        } else if (job->kind != JOB_REFINE) {
            candidate->guess.cost = sx_stage_cost(
                job->problem, (SxStage){SX_STAGE_ROUGH, job->kind != JOB_SCREEN ? rows : MAX(rows / 3, MIN(rows, 4))},
                &candidate->guess);
        } else {
            if (candidate->direct)
                sx_stage_minimise(job->problem, (SxStage){SX_STAGE_ROUGH, rows}, &candidate->guess);
            else
                refine(job->problem, candidate);
            candidate->travel = sx_guess_travel(job->problem, &candidate->guess);
        }
    }
}

static void run(const SxProblem *problem, JobKind kind, Candidate *candidates, int count)
{
    sx_parallel(MIN(problem->fit->flow->threads, count), work, &(Job){problem, kind, candidates, count});
}

static double typical_size(const SxProblem *problem, int variable)
{
    const SxObservations *data = problem->fit->observations;
    double sum = 0;
    int count = 0;
    for (int r = 0; r < data->rows; r++)
        if (!isnan(sx_observed_variable(data, r, variable))) {
            sum += fabs(sx_observed_variable(data, r, variable));
            count++;
        }
    return sum > 0 ? sum / count : (double)NAN;
}

/* In the data's units. A variable that was not observed is about as large as what was, or else as its window. */
static void scatter_by_data(const SxProblem *problem, SxGuess *guess, GRand *random)
{
    const SxFit *fit = problem->fit;
    const SxObservations *data = fit->observations;
    const SxRange extent = data->observed[g_rand_int_range(random, 0, data->columns)].extent;
    const double largest = fmax(fabs(extent.low), fabs(extent.high));
    const bool is_alike = largest > 0 && isfinite(largest) && g_rand_int_range(random, 0, 4) > 0;
    double sizes[SX_MAX_VARIABLES];
    for (int i = 0; i < fit->flow->dimension; i++) {
        const double seen = typical_size(problem, i);
        sizes[i] = isnan(seen)
                       ? (is_alike ? largest : fit->flow->scale[i] / 2) * exp(g_rand_double_range(random, -1, 1))
                       : seen;
    }
    for (int k = 0; k < fit->count; k++) {
        const SxUnknown *unknown = &fit->unknowns[k];
        if (!unknown->start || !isnan(typical_size(problem, unknown->index)))
            continue;
        const double share =
            exp(g_rand_boolean(random) ? g_rand_double_range(random, 0, 1) : -RAREST * g_rand_double(random));
        guess->at[k] = sx_problem_coordinate(problem, k, share * sizes[unknown->index]);
    }
    const double slowest = log(SLOWEST / data->times[data->rows - 1]);
    sx_guess_balance(problem, guess, sizes, exp(slowest + g_rand_double(random) * log(fmax(data->rows / SLOWEST, 1))),
                     random);
}

/* Round what was given, within the sliders, or mostly at the scales of the data. */
static Candidate scatter(const SxProblem *problem, const Candidate *given, int number, GRand *random)
{
    const SxFit *fit = problem->fit;
    enum { ROUND_GIVEN, IN_SLIDERS, WAYS = 5 };
    const int way = (number - 1) % WAYS;
    Candidate candidate = *given;
    for (int k = 0; k < fit->count && number > 0; k++) {
        const SxUnknown *unknown = &fit->unknowns[k];
        const double spread = g_rand_double_range(random, -1, 1),
                     first = unknown->start ? sx_observed_variable(fit->observations, 0, unknown->index) : (double)NAN;
        if (!isnan(first) && !(first == 0 && problem->sign[k]))
            continue;
        if (!problem->sign[k])
            candidate.guess.at[k] += spread;
        else if (first == 0)
            candidate.guess.at[k] += SPREAD_ROUND_GIVEN * (spread - 1);
        else if (way == IN_SLIDERS && !unknown->start)
            candidate.guess.at[k] = log(2 * problem->scale[k]) + SPREAD_IN_SLIDER * (spread - 1);
        else
            candidate.guess.at[k] += SPREAD_ROUND_GIVEN * spread;
    }
    if (way > IN_SLIDERS)
        scatter_by_data(problem, &candidate.guess, random);
    return candidate;
}

/* Over many cycles, the valleys of slightly different periods lie side by side. */
static Candidate hop(const SxProblem *problem, const Candidate *from, const SxGuess *speedup, GRand *random)
{
    Candidate candidate = *from;
    const double reach = g_rand_double_range(random, 0, HOP_REACH),
                 speed = g_rand_double_range(random, -HOP_REACH, HOP_REACH);
    for (int k = 0; k < problem->fit->count; k++)
        candidate.guess.at[k] +=
            g_rand_double_range(random, -reach, reach) * (problem->sign[k] ? 1 : SIGNED_HOP) + speed * speedup->at[k];
    return candidate;
}

static int compare_costs(const void *a, const void *b)
{
    const double first = ((const Candidate *)a)->guess.cost, second = ((const Candidate *)b)->guess.cost;
    return (first > second) - (first < second);
}

/* Adds the best few of many, leaving out those that came to the same cost. */
static void shortlist(const SxProblem *problem, JobKind kind, const Candidate *given, guint most, GArray *list)
{
    const int count = kind == JOB_SLOPES ? SCATTERED : SCREENED;
    g_autoptr(GRand) random = g_rand_new_with_seed(kind + 1 + list->len);
    const SxGuess speedup = kind == JOB_HOP ? sx_guess_speedup(problem, &given->guess) : (SxGuess){{0}, 0};
    g_autofree Candidate *all = g_new(Candidate, (size_t)count);
    for (int k = 0; k < count; k++) {
        all[k] = kind == JOB_HOP ? hop(problem, given, &speedup, random) : scatter(problem, given, k, random);
        all[k].direct = kind == JOB_HOP || (kind == JOB_SCREEN_WHOLE && k % 2);
        all[k].informed = kind == JOB_SLOPES;
    }
    run(problem, kind, all, count);
    qsort(all, (size_t)count, sizeof *all, compare_costs);
    for (int k = 0; k < count && list->len < most; k++)
        if (k == 0 || all[k].guess.cost > all[k - 1].guess.cost * (1 + TIE))
            g_array_append_val(list, all[k]);
}

static void report(const SxFit *self, int progress)
{
    if (self->progress)
        *self->progress = progress;
}

/* Evenly spaced samples also fit a cycle that goes round once more between them, so the slowest of equals wins. */
static const Candidate *choose(const Candidate *candidates, int count, double negligible, int *agreeing)
{
    double least = INFINITY;
    for (int k = 0; k < count; k++)
        least = fmin(least, candidates[k].guess.cost);
    const Candidate *best = NULL;
    *agreeing = 0;
    for (const Candidate *other = candidates; other < candidates + count; other++) {
        if (other->guess.cost > least * (1 + TIE) + negligible)
            continue;
        ++*agreeing;
        if (!best || other->travel < best->travel / SLOWER)
            best = other;
    }
    return best ? best : candidates;
}

static double total_variation(const SxFit *self)
{
    double total = 0;
    for (int c = 0; c < self->observations->columns; c++) {
        const double span = self->logarithmic ? 1 : sx_range_span(self->observations->observed[c].extent);
        total += isfinite(span) ? span * span * self->observations->rows : 0;
    }
    return total;
}

/* Refines what has been added to the list since `first`, and returns the best of all. */
static Candidate refine_rest(const SxProblem *problem, GArray *list, guint first, int *agreeing)
{
    run(problem, JOB_REFINE, &g_array_index(list, Candidate, first), (int)(list->len - first));
    return *choose(&g_array_index(list, Candidate, 0), (int)list->len, NEGLIGIBLE * total_variation(problem->fit),
                   agreeing);
}

static bool is_unconvincing(const SxProblem *problem, const Candidate *best, int agreeing)
{
    return best->guess.cost > NEGLIGIBLE * total_variation(problem->fit) &&
           (agreeing < 2 || sx_guess_waviness(problem, &best->guess) > WAVY);
}

static SxGuess search(const SxProblem *problem, bool *is_confirmed)
{
    const SxFit *self = problem->fit;
    g_autoptr(GArray) list = g_array_new(FALSE, FALSE, sizeof(Candidate));
    Candidate given = {.direct = true}; /* so that no fit is worse than its start */
    for (int k = 0; k < self->count; k++)
        given.guess.at[k] = sx_problem_coordinate(problem, k, self->unknowns[k].value);
    g_array_append_val(list, given);
    for (int k = 0; k < self->count; k++) {
        const double first = self->unknowns[k].start
                                 ? sx_observed_variable(self->observations, 0, self->unknowns[k].index)
                                 : (double)NAN;
        if (!isnan(first) && (first * problem->sign[k] > 0 || !problem->sign[k]))
            given.guess.at[k] = sx_problem_coordinate(problem, k, first);
        else if (self->unknowns[k].start && problem->unseen[self->unknowns[k].index] > 0 &&
                 (first == 0 || self->unknowns[k].value <= 0))
            given.guess.at[k] = sx_problem_coordinate(problem, k, problem->unseen[self->unknowns[k].index]);
    }
    if (problem->states)
        shortlist(problem, JOB_SLOPES, &given, 2 * BATCH, list);
    report(self, 5);
    shortlist(problem, JOB_SCREEN, &given, MOST_REFINED, list);
    const double negligible = NEGLIGIBLE * total_variation(self);
    Candidate best = given;
    int done = 0, agreeing = 0;
    while (done < (int)list->len &&
           (agreeing < ENOUGH_AGREEING || done < (problem->states ? 2 * BATCH : FEWEST_BLIND))) {
        report(self, 10 + 50 * done / (int)list->len);
        const int count = MIN(BATCH, (int)list->len - done);
        run(problem, JOB_REFINE, &g_array_index(list, Candidate, done), count);
        done += count;
        best = *choose(&g_array_index(list, Candidate, 0), done, negligible, &agreeing);
    }
    g_array_set_size(list, (guint)done);
    for (int round = 0; round < MOST_RESTARTS && is_unconvincing(problem, &best, agreeing); round++) {
        const guint first = list->len;
        report(self, 60 + 10 * round / MOST_RESTARTS);
        shortlist(problem, JOB_SCREEN_WHOLE, &given, first + FEWEST_BLIND, list);
        best = refine_rest(problem, list, first, &agreeing);
    }
    for (int round = 0; round < MOST_HOPS && best.guess.cost > POOR * total_variation(self); round++) {
        const guint first = list->len;
        const double before = best.guess.cost;
        report(self, 70 + 20 * round / MOST_HOPS);
        shortlist(problem, JOB_HOP, &best, first + 2 * BATCH, list);
        best = refine_rest(problem, list, first, &agreeing);
        if (best.guess.cost > before * (1 - TIE))
            break;
    }
    *is_confirmed = agreeing > 1 || !(sx_guess_waviness(problem, &best.guess) > WAVY);
    return best.guess;
}

static bool check(const SxFit *self, GError **error)
{
    const SxObservations *data = self->observations;
    if (self->count == 0)
        return sx_fail(error, _("everything is held, so there is nothing to fit"));
    if (data->count < self->count || data->times[data->rows - 1] == 0)
        return sx_fail(error,
                       _("there are too few observations (%d) for what is to be fitted (%d), or all are of one time"),
                       data->count, self->count);
    if (!self->logarithmic)
        return true;
    for (int c = 0; c < data->columns; c++)
        if (data->observed[c].extent.low <= 0)
            return sx_fail(error, _("on a logarithmic scale every observation must be above 0, but one of %s is not"),
                           data->observed[c].name);
    return true;
}

bool sx_fit_run(SxFit *self, GError **error)
{
    if (!check(self, error))
        return false;
    g_auto(SxProblem) problem = {0};
    sx_problem_init(&problem, self);
    SxGuess guess = search(&problem, &self->confirmed);
    report(self, 90);
    self->converged = sx_stage_minimise(&problem, (SxStage){SX_STAGE_FINAL, self->observations->rows}, &guess);
    self->rss = sx_guess_misfit(&problem, &guess);
    if (isnan(self->rss))
        return sx_fail(error, _("no values were found at which the orbit lasts through the observations; try other "
                                "values to start from"));
    sx_fit_judge(self, &problem, &guess);
    for (int k = 0; k < self->count; k++) {
        SxUnknown *unknown = &self->unknowns[k];
        const double value = sx_problem_value(&problem, &guess, k);
        unknown->pinned = problem.sign[k] && unknown->group && fabs(value) < PINNED * fabs(unknown->value);
        unknown->value = value;
    }
    return true;
}
