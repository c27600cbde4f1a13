#include "analysis/chance/ensemble.h"
#include "base/number.h"
#include "cli/command.h"
#include "cli/output.h"
#include "cli/progress.h"
#include "cli/values.h"
#include "document/time-span.h"
#include "dynamics/stepping/sampling.h"

enum { MOST_ROWS = 100000000, DEFAULT_ROWS = 400 };

static char *until_option, *step_option;

static const GOptionEntry options[] = {
    SX_FROM_OPTION,
    SX_OPTION("until", &until_option, N_("The last time (default: the model's, or one that suits the orbit)"), "T"),
    SX_OPTION("step", &step_option, N_("The time between rows; it does not affect the accuracy"), "DT"),
    SX_CHANCE_OPTIONS,
    G_OPTION_ENTRY_NULL,
};

typedef struct {
    int dimension;
    bool is_json;
    int written, count;
} Rows;

static void write_row(double time, const double *state, void *data)
{
    Rows *rows = data;
    double row[SX_MAX_VARIABLES + 1] = {sx_number_round(time, 15)};
    sx_copy(row + 1, state, rows->dimension);
    if (rows->is_json)
        sx_json_print_row(row, rows->dimension + 1, rows->written > 0);
    sx_progress_report((double)++rows->written / rows->count);
    for (int i = 0; !rows->is_json && i <= rows->dimension; i++)
        sx_print("%s%c", sx_number_exact(row[i]).text, i < rows->dimension ? ',' : '\n');
}

static double suitable_duration(const SxInvocation *invocation, const double *start)
{
    g_autoptr(SxDocument) document = sx_document_copy(invocation->document);
    sx_document_clear_seeds(document);
    sx_document_add_seed(document, start);
    return sx_document_time_span(document);
}

static bool run_orbit(SxInvocation *invocation, GError **error)
{
    const SxDocument *document = invocation->document;
    const SxModel *model = document->system->model;
    double start[SX_MAX_VARIABLES], until = 0, step = 0;
    const bool is_random = sx_chance_applies(document->chance, model);
    double from = document->duration > 0 ? document->time_from : model->start_time;
    if (is_random || model->is_map) /* it has no past */
        from = sx_document_seed_time(document, document->selected);
    if (!sx_invocation_start(invocation, start, error) || !sx_chance_check(document->chance, model, start, error))
        return false;
    if (until_option && !sx_parse_until(until_option, from, true, &until, error))
        return false;
    if (step_option && !sx_parse_positive("--step", step_option, &step, error))
        return false;
    const double duration = until_option             ? until - from
                            : document->duration > 0 ? document->duration
                                                     : suitable_duration(invocation, start);
    if (model->is_map && step != floor(step))
        return sx_fail_usage(error, _("--step must be a whole number for a map"));
    step = step > 0 ? step : duration > 0 && !model->is_map ? sx_number_nice_above(duration / DEFAULT_ROWS) : 1;
    const double intervals = floor((duration + 1e-12 * (duration + fabs(from))) / step);
    if (!(intervals < MOST_ROWS))
        return sx_fail_usage(error, _("that would be more than %d rows; choose a larger --step"), MOST_ROWS);

    g_autoptr(JsonBuilder) json = invocation->json ? sx_json_new(model) : NULL;
    if (json) {
        sx_json_print(json, false);
        sx_print(",\"rows\":[");
    }
    for (int i = -1; !json && i < model->variable_count; i++)
        sx_print("%s%c", i < 0 ? model->scope->time : model->variables[i].name,
                 i + 1 < model->variable_count ? ',' : '\n');
    Rows rows = {model->variable_count, json != NULL, 0, (int)intervals + 1};
    const SxEnsembleRequest run = {&invocation->flow, document->chance, start, duration, 1};
    const SxStop stop = is_random
                            ? sx_ensemble_sample_evenly(&run, step, (int)intervals, write_row, &rows)
                            : sx_sample_evenly(&invocation->flow, start, from, step, (int)intervals, write_row, &rows);
    g_autofree char *why = sx_stop_describe(stop, document->system);
    if (stop.reason != SX_STOP_TIME)
        sx_warn(_("The orbit ends early: %s."), why);
    if (json)
        sx_print("],\"finished\":%s}\n", stop.reason == SX_STOP_TIME ? "true" : "false");
    return true;
}

const SxCommand sx_run_command = {
    "run",
    N_("Integrate one orbit and write it as CSV"),
    N_("An orbit that ends early keeps its rows, and the reason goes to standard error.\n\n"
       "Example:\n  separatrix-cli run lotka-volterra --from x=2,y=1 --until 20 --step 0.1"),
    true,
    options,
    run_orbit};
