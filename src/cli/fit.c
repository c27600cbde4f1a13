#include "base/number.h"
#include "cli/command.h"
#include "cli/output.h"
#include "cli/values.h"
#include "document/data.h"
#include "document/opening.h"

static char *hold_option, *free_option, *output_option, **from_option;
static gboolean log_option;

static const GOptionEntry options[] = {
    SX_DATA_OPTIONS,
    SX_OPTION("hold", &hold_option, N_("Parameters, and variables' starts, to leave as they are"), N_("NAME,...")),
    SX_OPTION("free", &free_option, N_("Fit only these, and hold the rest"), N_("NAME,...")),
    SX_REPEATED_OPTION("from", &from_option, N_("The start (default: the model's)"), N_("NAME=VALUE,...")),
    SX_FLAG("log", &log_option, N_("Compare the logarithms of the values")),
    {"output", 'o', 0, G_OPTION_ARG_FILENAME, &output_option, N_("Save the fitted model with its data"), N_("FILE")},
    G_OPTION_ENTRY_NULL,
};

static bool choose_held(SxDocument *document, GError **error)
{
    if (hold_option && free_option)
        return sx_fail_usage(error, _("give either --hold or --free"));
    g_autofree char *list =
        hold_option || free_option ? g_utf8_make_valid(hold_option ? hold_option : free_option, -1) : NULL;
    if (list && !sx_document_set_held(document, list, error))
        return false;
    if (!free_option)
        return true;
    const SxModel *model = document->system->model;
    g_autoptr(GString) others = g_string_new(NULL);
    for (int k = -model->variable_count; k < model->parameter_count; k++) {
        const char *name = k < 0 ? model->variables[k + model->variable_count].name : model->parameters[k].name;
        if (!sx_document_holds(document, name))
            g_string_append_printf(others, "%s%s", others->len ? "," : "", name);
    }
    return sx_document_set_held(document, others->str, error);
}

static double error_of(const SxFit *fit, bool start, int index)
{
    for (int k = 0; k < fit->count; k++)
        if (fit->unknowns[k].start == start && fit->unknowns[k].index == index)
            return fit->unknowns[k].error;
    return NAN;
}

static void write_values(JsonBuilder *json, const SxDocument *document, const SxFit *errors)
{
    const SxModel *model = document->system->model;
    double start[SX_MAX_VARIABLES];
    sx_json_object(json, "parameters");
    for (int i = 0; i < model->parameter_count; i++)
        sx_json_number(json, model->parameters[i].name, errors ? error_of(errors, false, i) : document->parameters[i]);
    json_builder_end_object(json);
    sx_document_seed(document, document->selected, start);
    for (int i = 0; errors && i < model->variable_count; i++)
        start[i] = error_of(errors, true, i);
    sx_json_numbers(json, "initial", start, model->variable_count);
}

static void print_json(const SxDocument *document, const SxFit *fit, const SxObservations *data)
{
    g_autoptr(JsonBuilder) json = sx_json_new(document->system->model);
    write_values(json, document, NULL);
    sx_json_object(json, "standard_errors");
    write_values(json, document, fit);
    json_builder_end_object(json);
    sx_json_number(json, "rss", fit->rss);
    sx_json_number(json, "residual_standard_error", fit->deviation);
    sx_json_int(json, "observations", data->count);
    sx_json_number(json, "origin", data->origin);
    sx_json_bool(json, "converged", fit->converged);
    sx_json_bool(json, "confirmed", fit->confirmed);
    sx_json_array(json, "undetermined");
    for (int k = 0; k < fit->count; k++) {
        g_autofree char *title = sx_unknown_title(document->system->model, &fit->unknowns[k]);
        if (fit->unknowns[k].group)
            sx_json_string(json, NULL, title);
    }
    json_builder_end_array(json);
    sx_json_object(json, "columns");
    for (int c = 0; c < document->data->columns; c++)
        if (*document->matches[c])
            sx_json_string(json, document->data->names[c], document->matches[c]);
    json_builder_end_object(json);
    sx_json_print(json, true);
}

static void print_table(const SxDocument *document, const SxFit *fit, const SxObservations *data)
{
    g_autoptr(GPtrArray) table = sx_table_new();
    sx_table_add(table, "%s", "");
    sx_table_add(table, "%s", _("value"));
    sx_table_add(table, "%s", _("standard error"));
    for (int k = 0; k < fit->count; k++) {
        g_ptr_array_add(table, sx_unknown_title(document->system->model, &fit->unknowns[k]));
        sx_table_add(table, "%s", sx_number_pretty(fit->unknowns[k].value, 6).text);
        sx_table_add(table, "%s", sx_number_pretty(fit->unknowns[k].error, 2).text);
    }
    sx_table_print(table, 3);
    sx_print("\n");
    sx_print(_("Sum of squares: %s. Observations: %d. Residual standard error: %s."),
             sx_number_pretty(fit->rss, 6).text, data->count, sx_number_pretty(fit->deviation, 3).text);
    sx_print("\n");
}

static bool fit_model(SxInvocation *invocation, GError **error)
{
    SxDocument *document = invocation->document;
    double start[SX_MAX_VARIABLES];
    sx_document_seed(document, document->selected, start);
    for (char **text = from_option; text && *text; text++)
        if (!sx_parse_assignments("--from", *text, document, SX_SYMBOL_VARIABLE, start, error))
            return false;
    if (from_option)
        sx_document_add_seed(document, start);
    if (log_option)
        sx_document_set_logarithmic_misfit(document, true);
    if (!document->data)
        return sx_fail_usage(error, _("name a table of observations with --data"));
    SxFit fit = {0};
    if (!choose_held(document, error) ||
        !sx_document_fit(document, &fit, invocation->flow.threads, (SxCancel){NULL, NULL}, error))
        return false;
    if (output_option && !(sx_check_not_source(output_option, invocation->model, error) &&
                           sx_document_save(document, output_option, error)))
        return false;
    g_autoptr(SxObservations) data = sx_document_observations(document, NULL);
    g_autofree char *warnings = sx_fit_warnings(document->system->model, &fit);
    (invocation->json ? print_json : print_table)(document, &fit, data);
    if (*warnings)
        sx_warn("%s", warnings);
    return true;
}

const SxCommand sx_fit_command = {"fit",
                                  N_("Fit the parameters and the start to observations"),
                                  N_("The first row's time is t = 0, and parameters keep their signs.\n\nExample:\n  "
                                     "separatrix-cli fit lotka-volterra --data pelts.csv --map x=Hare,y=Lynx"),
                                  true,
                                  options,
                                  fit_model,
                                  .keeps_axes = true};
