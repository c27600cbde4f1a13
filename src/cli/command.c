#include "cli/command.h"

#include "base/number.h"
#include "cli/output.h"
#include "cli/progress.h"
#include "cli/values.h"
#include "document/opening.h"
#include "document/storage.h"

enum { VIEW_PIXELS = 1000, MAX_THREADS = 256 };

char *sx_axes_option, **sx_at_option, **sx_vary_option, **sx_from_option, *sx_individuals_option, *sx_seed_option,
    *sx_figure_option;
static char **set_option, **range_option, *scenario_option, *threads_option;
static gboolean json_option;

static const GOptionEntry model_options[] = {
    SX_REPEATED_OPTION("set", &set_option, N_("Change parameters"), N_("NAME=VALUE,...")),
    SX_REPEATED_OPTION("range", &range_option, N_("Change the window of a variable"), N_("NAME=LOW:HIGH")),
    SX_OPTION("scenario", &scenario_option, N_("Start from one of the model's scenarios, by name or number"),
              N_("NAME")),
    SX_OPTION("threads", &threads_option, N_("Use this many threads (default: one for each core)"), "N"),
    SX_FLAG("json", &json_option, N_("Write JSON instead of a table")),
    G_OPTION_ENTRY_NULL,
};

static bool apply_axes(SxDocument *document, GError **error)
{
    g_autofree char *list = g_utf8_make_valid(sx_axes_option, -1);
    g_auto(GStrv) names = g_strsplit(list, ",", -1);
    const guint count = g_strv_length(names);
    if (count > 3 || (int)count < MIN(document->system->dimension, 2) ||
        (count > 1 && strcmp(g_strstrip(names[0]), g_strstrip(names[1])) == 0))
        return sx_fail_usage(error, _("--axes takes two different variables, as in x,y"));
    return sx_document_set_axes(document, list, error);
}

static bool apply_sweeps(SxDocument *document, GError **error)
{
    for (int k = 0; sx_vary_option && sx_vary_option[k]; k++) {
        SxRange range = {0, 0, false};
        const char *text = sx_vary_option[k];
        const int parameter = strchr(text, '=')
                                  ? sx_parse_named_range("--vary", text, document, SX_SYMBOL_PARAMETER, &range, error)
                                  : sx_find_name(document, SX_SYMBOL_PARAMETER, text, error);
        if (parameter < 0)
            return false;
        if (k > 1 || (k == 1 && parameter == document->sweeps[0].parameter))
            return sx_fail_usage(error, _("--vary takes at most two different parameters"));
        sx_document_set_sweep(document, k, parameter);
        if (sx_range_is_usable(range))
            sx_document_set_sweep_range(document, k, range);
    }
    return true;
}

static bool apply_values(SxDocument *document, const char *model_name, GError **error)
{
    int scenario = SX_NO_SCENARIO;
    if (scenario_option) {
        g_autofree char *name = g_utf8_make_valid(scenario_option, -1);
        scenario = sx_document_find_scenario(document, name, error);
        if (scenario < 0)
            return false;
    }
    const int count = document->system->model->parameter_count;
    g_autofree double *values = g_new(double, (size_t)count + 1);
    sx_fill(values, NAN, count);
    for (char **text = set_option; text && *text; text++)
        if (!sx_parse_assignments("--set", *text, document, SX_SYMBOL_PARAMETER, values, error))
            return false;

    const bool possible = scenario_option ? sx_document_set_scenario(document, scenario, values, error)
                                          : sx_document_set_parameters(document, values, error);
    if (!possible)
        g_prefix_error(error, "%s:", model_name);
    return possible;
}

static bool take_time(SxDocument *document, const char *assignment)
{
    const SxModel *model = document->system->model;
    g_auto(GStrv) sides = g_strsplit(assignment, "=", 2);
    double time = 0;
    if (!sides[0] || !sides[1] || !sx_scope_is_time(model->scope, g_strstrip(sides[0])) ||
        !sx_number_parse(sides[1], &time))
        return false;
    sx_document_set_field_time(document, time - model->start_time);
    return true;
}

static bool apply_chance(SxDocument *document, GError **error)
{
    double individuals = 0;
    g_autoptr(GError) cause = NULL;
    if (sx_individuals_option && !sx_number_parse(sx_individuals_option, &individuals))
        return sx_parse_positive("--individuals", sx_individuals_option, &individuals, error);
    if (sx_individuals_option && !sx_document_set_individuals(document, individuals, &cause))
        return sx_fail_usage(error, "--individuals: %s", cause->message);
    guint64 seed = document->chance.seed;
    if (sx_seed_option && !g_ascii_string_to_unsigned(sx_seed_option, 10, 0, G_MAXUINT32, &seed, NULL))
        return sx_fail_usage(error, _("the seed of the random numbers is a whole number from 0 to %u"), G_MAXUINT32);
    sx_document_set_chance_seed(document, (guint32)seed);
    return true;
}

bool sx_invocation_start(SxInvocation *invocation, double *start, GError **error)
{
    const SxDocument *document = invocation->document;
    sx_document_seed(document, document->selected, start);
    invocation->flow.origin = sx_document_seed_time(document, document->selected);
    for (char **text = sx_from_option; text && *text; text++)
        if (!sx_parse_assignments("--from", *text, document, SX_SYMBOL_VARIABLE, start, error))
            return false;
    return sx_all_finite(start, document->system->dimension) ||
           sx_fail(error, _("the start is not a finite number at these parameter values"));
}

static bool apply_slice(SxDocument *document, GError **error)
{
    double slice[SX_MAX_VARIABLES];
    sx_copy(slice, document->slice, document->system->dimension);
    for (char **text = sx_at_option; text && *text; text++) {
        g_auto(GStrv) parts = sx_split_list(*text);
        if (!*parts)
            return sx_parse_assignments("--at", *text, document, SX_SYMBOL_VARIABLE, slice, error);
        for (char **part = parts; *part; part++)
            if (!take_time(document, *part) &&
                !sx_parse_assignments("--at", *part, document, SX_SYMBOL_VARIABLE, slice, error))
                return false;
    }
    for (int i = 0; i < document->system->dimension; i++)
        sx_document_set_slice(document, i, slice[i]);
    return true;
}

static bool apply_options(SxInvocation *invocation, int threads, GError **error)
{
    SxDocument *document = invocation->document;
    if (!apply_values(document, invocation->model, error) || !sx_apply_data_options(document, threads, error))
        return false;
    for (char **text = range_option; text && *text; text++) {
        g_auto(GStrv) parts = sx_split_list(*text);
        for (char **part = parts; *part; part++) {
            SxRange range;
            const int variable = sx_parse_named_range("--range", *part, document, SX_SYMBOL_VARIABLE, &range, error);
            if (variable < 0)
                return false;
            sx_document_set_range(document, variable, range);
            invocation->ranged[variable] = true;
        }
    }
    return apply_slice(document, error) && (!sx_axes_option || apply_axes(document, error)) &&
           apply_sweeps(document, error) && apply_chance(document, error);
}

static bool parse_arguments(const SxCommand *command, int *argc, char ***argv, GError **error)
{
    g_autofree char *name = g_strconcat("separatrix-cli ", command->name, NULL);
    g_set_prgname(name);
    g_autoptr(GOptionContext) context = g_option_context_new(command->needs_model ? N_("MODEL") : NULL);
    g_option_context_set_translation_domain(context, GETTEXT_PACKAGE);
    g_option_context_set_summary(context, command->summary);
    g_option_context_set_description(context, command->description);
    if (command->options)
        g_option_context_add_main_entries(context, command->options, GETTEXT_PACKAGE);
    g_option_context_add_main_entries(context, model_options, GETTEXT_PACKAGE);
    g_autoptr(GError) cause = NULL;
    if (!g_option_context_parse(context, argc, argv, &cause))
        return sx_fail_usage(error, "%s", cause->message);
    if (*argc > 1 && strcmp((*argv)[1], "--") == 0) {
        --*argc;
        ++*argv;
    }
    if (*argc < 1 + command->needs_model)
        return sx_fail_usage(error, _("name a model: a file, or one that “separatrix-cli list” shows"));
    if (*argc > 1 + command->needs_model)
        return sx_fail_usage(error, _("unexpected argument “%s”"), (*argv)[1 + command->needs_model]);
    return true;
}

static SxDocument *open_model(const char *model, GError **error)
{
    g_autoptr(SxDocument) document = sx_document_open(model, NULL, error);
    if (!document || !sx_figure_option)
        return g_steal_pointer(&document);
    g_autofree char *name = g_utf8_make_valid(sx_figure_option, -1);
    const int figure = sx_document_find_figure(document, name, error);
    return figure < 0 ? NULL : sx_document_of_figure(document->system, figure);
}

bool sx_command_invoke(const SxCommand *command, int argc, char **argv, GError **error)
{
    if (!parse_arguments(command, &argc, &argv, error))
        return false;
    int threads = (int)MIN(g_get_num_processors(), MAX_THREADS);
    if (!sx_parse_whole("--threads", threads_option, 1, MAX_THREADS, &threads, error))
        return false;
    SxInvocation invocation = {.model = argv[1], .json = json_option};
    if (!command->needs_model)
        return command->run(&invocation, error);
    g_autoptr(SxDocument) document = invocation.document = open_model(argv[1], error);
    if (!document || !apply_options(&invocation, threads, error))
        return false;
    const GPtrArray *warnings = document->system->model->warnings;
    for (guint k = 0; k < warnings->len; k++)
        sx_warn("%s:%s", document->system->model->name, ((const GError *)warnings->pdata[k])->message);
    if (!command->keeps_axes) {
        sx_document_switch_layers(document, SX_LAYER_POLAR, false);
        for (int i = 0; i < document->system->columns; i++)
            sx_document_set_logarithmic(document, i, false);
        if (!sx_axes_option && MAX(document->axes[0], document->axes[1]) >= document->system->dimension)
            sx_document_set_axes(document, NULL, NULL);
        if (sx_axes_option && document->quantities)
            return sx_fail(error, _("a helper can be an axis only in a figure"));
        if (MAX(document->axes[0], document->axes[1]) >= document->system->dimension)
            return sx_fail(error, _("a delayed value can be an axis only in a figure"));
    }
    sx_document_flow(document, &invocation.flow);
    invocation.flow.threads = threads;
    invocation.view = sx_document_view(document, VIEW_PIXELS, VIEW_PIXELS);
    invocation.flow.cancel.report = sx_progress_report;
    sx_progress_begin();
    const bool good = command->run(&invocation, error);
    sx_progress_end();
    return good;
}
