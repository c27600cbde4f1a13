#include "analysis/chance/ensemble.h"

#include "base/number.h"
#include "cli/command.h"
#include "cli/output.h"
#include "cli/values.h"
#include "document/time-span.h"

#include <glib/gi18n.h>

enum { USUAL_RUNS = 1000, DIGITS = 5 };

static char *runs_option, *until_option;

static const GOptionEntry options[] = {
    SX_OPTION("runs", &runs_option, N_("The number of runs (default: 1000)"), "N"),
    SX_OPTION("until", &until_option, N_("The last time (default: the model's, or one that suits the orbit)"), "T"),
    SX_FROM_OPTION,
    SX_CHANCE_OPTIONS,
    G_OPTION_ENTRY_NULL,
};

static void print_json(const SxEnsembleSummary *summary, const SxEnsembleRequest *request)
{
    const int n = request->flow->dimension;
    g_autoptr(JsonBuilder) json = sx_json_new(request->flow->system->model);
    sx_json_number(json, "time", request->flow->origin + request->duration);
    sx_json_int(json, "runs", request->runs);
    sx_json_int(json, "finished", summary->finished);
    sx_json_numbers(json, "mean", summary->mean, n);
    sx_json_numbers(json, "sd", summary->deviation, n);
    sx_json_numbers(json, "extinct", summary->extinct, n);
    sx_json_doubts(json, 0);
    sx_json_print(json, true);
}

static void print_table(const SxEnsembleSummary *summary, const SxModel *model)
{
    g_autoptr(GPtrArray) table = sx_table_new();
    const char *const heads[] = {"", _("mean"), _("standard deviation"), _("extinct")};
    for (size_t k = 0; k < G_N_ELEMENTS(heads); k++)
        sx_table_add(table, "%s", heads[k]);
    for (int i = 0; i < model->variable_count; i++) {
        sx_table_add(table, "%s", model->variables[i].name);
        sx_table_add(table, "%s", sx_number_pretty(summary->mean[i], DIGITS).text);
        sx_table_add(table, "%s", sx_number_pretty(summary->deviation[i], DIGITS).text);
        sx_table_add(table, "%s%%", sx_number_pretty(100 * summary->extinct[i], 3).text);
    }
    sx_table_print(table, G_N_ELEMENTS(heads));
}

static bool run_ensemble(SxInvocation *invocation, GError **error)
{
    const SxDocument *document = invocation->document;
    const SxModel *model = document->system->model;
    int runs = USUAL_RUNS;
    if (!sx_parse_whole("--runs", runs_option, 1, SX_MOST_RUNS, &runs, error))
        return false;
    double start[SX_MAX_VARIABLES], until = 0;
    if (!sx_invocation_start(invocation, start, error) ||
        (until_option && !sx_parse_until(until_option, invocation->flow.origin, true, &until, error)))
        return false;
    if (!sx_chance_applies(document->chance, model))
        return sx_fail(error, _("nothing in this model is left to chance; give --individuals, or add a noise line"));
    if (!sx_chance_check(document->chance, model, start, error))
        return false;
    until = until_option ? until : document->time_from + sx_document_time_span(document);
    const SxEnsembleRequest request = {&invocation->flow, document->chance, start, until - invocation->flow.origin,
                                       runs};
    const SxEnsembleSummary summary = sx_ensemble_summarise(&request);
    g_autofree char *why = sx_stop_describe(summary.first_stop, document->system);
    if (summary.finished == 0)
        return sx_fail(error, _("no run lasted to the end; one %s"), why);
    if (summary.finished < request.runs)
        sx_warn(_("Runs that ended early are left out: %d of %d. One %s."), request.runs - summary.finished,
                request.runs, why);
    if (invocation->json)
        print_json(&summary, &request);
    else
        print_table(&summary, model);
    return true;
}

const SxCommand sx_ensemble_command = {
    "ensemble",
    N_("Follow many random runs, and sum up where they end"),
    N_("Example:\n  separatrix-cli ensemble rosenzweig-macarthur --set K=60 --individuals 2 --until 10"),
    true,
    options,
    run_ensemble};
