/* A fit as the document sets it up and receives it. */
#include "analysis/fit/search.h"
#include "base/number.h"
#include "document/changes-private.h"
#include "document/data.h"

bool sx_document_set_held(SxDocument *self, const char *list, GError **error)
{
    g_auto(GStrv) names = g_strsplit(list, ",", -1);
    for (char **name = names; *name; name++)
        if (sx_model_find(self->system->model, SX_SYMBOL_VARIABLE, g_strstrip(*name), NULL) < 0 &&
            sx_model_find(self->system->model, SX_SYMBOL_PARAMETER, *name, error) < 0)
            return false;
    g_strfreev(self->held);
    self->held = g_steal_pointer(&names);
    sx_document_report(self, SX_CHANGE_TABLE);
    return true;
}

void sx_document_set_logarithmic_misfit(SxDocument *self, bool logarithmic)
{
    self->logarithmic_misfit = logarithmic;
    sx_document_report(self, SX_CHANGE_TABLE);
}

bool sx_document_holds(const SxDocument *self, const char *name)
{
    return self->held && g_strv_contains((const char *const *)self->held, name);
}

/* A start that is held and that the model gives as a formula goes on following it. */
static bool choose_unknowns(const SxDocument *self, SxFit *fit, double *start, GError **error)
{
    const SxModel *model = self->system->model;
    sx_document_seed(self, self->selected, start);
    for (int k = 0; k < model->parameter_count + model->variable_count; k++) {
        const int i = k - model->parameter_count;
        if (sx_document_holds(self, i < 0 ? model->parameters[k].name : model->variables[i].name)) {
            if (i >= 0 && model->variables[i].start != SX_NO_NODE &&
                (self->seeds->len == 0 || isnan(sx_document_seed_row(self, self->selected)[i])))
                start[i] = NAN;
        } else if (fit->count == SX_MAX_UNKNOWNS) {
            return sx_fail(error, _("at most %d values can be fitted at once; hold the others"), SX_MAX_UNKNOWNS);
        } else {
            if (i >= 0 && !isfinite(start[i]))
                start[i] = sx_range_at(self->home.of[i], 0.5);
            fit->unknowns[fit->count++] = (SxUnknown){i >= 0, i < 0 ? k : i, i < 0 ? self->parameters[k] : start[i]};
        }
    }
    return true;
}

/* `seed` holds the starts that were not fitted. */
static bool set_unknowns(SxDocument *self, const SxFit *fit, double *seed, GError **error)
{
    const int count = self->system->model->parameter_count;
    g_autofree double *parameters = g_new(double, (size_t)count + 1);
    sx_fill(parameters, NAN, count);
    for (int k = 0; k < fit->count; k++) {
        double *values = fit->unknowns[k].start ? seed : parameters;
        values[fit->unknowns[k].index] = fit->unknowns[k].value;
    }
    sx_document_begin_group(self);
    const bool possible = sx_document_set_parameters(self, parameters, error);
    if (possible) {
        self->scenario = SX_NO_SCENARIO;
        if (self->seeds->len)
            sx_document_move_seed(self, self->selected, seed);
        else
            sx_document_add_seed(self, seed);
        sx_document_set_seed_time(self, self->selected, self->system->model->start_time);
    }
    sx_document_end_group(self);
    return possible;
}

bool sx_document_take_fit(SxDocument *self, const SxFit *fit, int digits, GError **error)
{
    SxFit rounded = *fit;
    for (int k = 0; k < fit->count; k++)
        rounded.unknowns[k].value = sx_number_round(fit->unknowns[k].value, digits);
    double seed[SX_MAX_VARIABLES];
    if (self->seeds->len)
        sx_copy(seed, sx_document_seed_row(self, self->selected), self->system->dimension);
    else
        sx_document_seed(self, 0, seed);
    return set_unknowns(self, &rounded, seed, error);
}

/* The data set the scales, so that the result does not depend on the window. A hidden variable without a range is taken
 * to be like them. */
static SxBox region_of_data(const SxDocument *self, const SxObservations *data)
{
    SxBox region = self->home;
    SxRange extents[SX_MAX_OBSERVED], widest = {0, 0, false};
    for (int c = 0; c < data->columns; c++) {
        extents[c] = (SxRange){fmin(data->observed[c].extent.low, 0), fmax(data->observed[c].extent.high, 0), false};
        widest = sx_range_span(extents[c]) > sx_range_span(widest) ? extents[c] : widest;
    }
    for (int i = 0; i < self->system->columns; i++) {
        region.of[i].logarithmic = false;
        if (i < self->system->dimension && !self->system->model->variables[i].framed && sx_range_is_usable(widest))
            region.of[i] = widest;
    }
    for (int c = 0; c < data->columns; c++)
        if (data->observed[c].variable >= 0 && sx_range_is_usable(extents[c]))
            region.of[data->observed[c].variable] = extents[c];
    return region;
}

bool sx_document_fit(SxDocument *self, SxFit *fit, int threads, SxCancel cancel, GError **error)
{
    g_autoptr(SxObservations) data = sx_document_observations(self, error);
    if (!data)
        return false;
    double start[SX_MAX_VARIABLES];

    const SxBox region = region_of_data(self, data);
    SxFlow flow;
    sx_flow_init(&flow, self->system, self->parameters, &region);
    flow.threads = threads;
    flow.cancel = cancel;
    SxFit own = {data, &flow, start, self->logarithmic_misfit, fit->progress};
    if (!choose_unknowns(self, &own, start, error) || !sx_fit_run(&own, error))
        return false;
    if (!set_unknowns(self, &own, start, error))
        return false;
    *fit = own;
    fit->observations = NULL;
    fit->flow = NULL;
    fit->start = NULL;
    return true;
}

char *sx_unknown_title(const SxModel *model, const SxUnknown *unknown)
{
    return unknown->start ? g_strdup_printf("%s(%s)", model->variables[unknown->index].name,
                                            sx_number_pretty(model->start_time, 10).text)
                          : g_strdup(model->parameters[unknown->index].name);
}

char *sx_fit_warnings(const SxModel *model, const SxFit *fit)
{
    GString *text = g_string_new(
        !fit->converged ? _("The fit was still improving when its budget ran out; fit again to go on.")
        : !fit->confirmed
            ? _("Only one of many starts came to this fit, and its residuals run in waves, so a better one may exist.")
            : "");
    for (int group = 1; group <= fit->groups; group++) {
        g_autoptr(GString) names = g_string_new(NULL);
        int members = 0;
        bool pinned = false;
        for (int k = 0; k < fit->count; k++) {
            g_autofree char *title = sx_unknown_title(model, &fit->unknowns[k]);
            pinned |= fit->unknowns[k].group == group && fit->unknowns[k].pinned;
            if (fit->unknowns[k].group == group)
                g_string_append_printf(names, "%s%s", members++ ? ", " : "", title);
        }
        g_string_append(text, members && text->len ? "\n" : "");
        if (members)
            g_string_append_printf(text,
                                   members > 1 ? _("The data cannot tell these apart: %s. Hold one of them.")
                                   : pinned
                                       ? _("%s went to 0, and may not change its sign. To let it, start it from 0.")
                                       : _("The data do not determine %s."),
                                   names->str);
    }
    return g_string_free(text, FALSE);
}
