/* Changes of parameters, by hand or by a scenario. */
#include "document/changes-private.h"
#include "language/settings.h"

static double *copy_parameters(const SxDocument *self)
{
    return g_memdup2(self->parameters, ((size_t)self->system->model->parameter_count + 1) * sizeof(double));
}

static bool replace_parameters(SxDocument *self, const double *values, GError **error)
{
    double lags[SX_MAX_VARIABLES];
    if (!sx_model_lags(self->system->model, values, lags, error))
        return false;
    sx_copy(self->parameters, values, self->system->model->parameter_count);
    return true;
}

bool sx_document_set_parameter(SxDocument *self, int index, double value, GError **error)
{
    g_return_val_if_fail(index >= 0 && index < self->system->model->parameter_count && isfinite(value), false);
    g_autofree double *values = copy_parameters(self);
    values[index] = value;
    if (!replace_parameters(self, values, error))
        return false;
    self->scenario = SX_NO_SCENARIO;
    sx_document_report(self, SX_CHANGE_PARAMETERS);
    return true;
}

bool sx_document_set_parameters(SxDocument *self, const double *values, GError **error)
{
    g_autofree double *merged = copy_parameters(self);
    sx_copy_known(merged, values, self->system->model->parameter_count);
    if (!replace_parameters(self, merged, error))
        return false;
    sx_document_report(self, SX_CHANGE_PARAMETERS);
    return true;
}

static double *append_default_seed(SxDocument *self)
{
    g_array_set_size(self->seeds, self->seeds->len + 1);
    double *row = sx_document_seed_row(self, (int)self->seeds->len - 1);
    sx_fill(row, NAN, self->system->dimension + 1);
    return row;
}

/* A variable that is given again begins another seed. */
static void apply_settings(SxDocument *self, const SxSettings *list)
{
    double *seed = NULL;
    for (guint k = 0; k < list->settings->len; k++) {
        const SxSetting *setting = &g_array_index(list->settings, SxSetting, k);
        switch (setting->kind) {
        case SX_SETTING_PARAMETER: self->parameters[setting->index] = setting->value; break;
        case SX_SETTING_RANGE: self->home.of[setting->index] = setting->range; break;
        case SX_SETTING_SPAN:
            self->time_from = setting->range.low;
            self->duration = sx_range_span(setting->range);
            break;
        case SX_SETTING_START:
            if (!seed && list->name)
                g_array_set_size(self->seeds, 0);
            if (!seed || (!isnan(seed[setting->index]) && self->seeds->len < SX_MAX_SEEDS))
                seed = append_default_seed(self);
            seed[setting->index] = setting->value;
            break;
        }
    }
}

static void return_home(SxDocument *self, int column)
{
    const bool logarithmic = self->window.of[column].logarithmic;
    self->window.of[column] = self->home.of[column] = self->home.of[sx_model_source(self->system->model, column)];
    sx_document_set_logarithmic(self, column, logarithmic);
}

bool sx_document_apply_settings(SxDocument *self, const char *list, GError **error)
{
    g_autoptr(GArray) settings = sx_settings_read(self->system->model, list, error);
    if (!settings)
        return false;
    g_autoptr(SxDocument) trial = sx_document_copy(self);
    apply_settings(trial, &(SxSettings){list, settings});
    if (!sx_document_check(trial, error))
        return false;
    const SxBox home = self->home;
    sx_document_begin_group(self);
    apply_settings(self, &(SxSettings){list, settings});
    for (int i = 0; i < self->system->columns; i++) {
        const int variable = sx_model_source(self->system->model, i);
        if (!sx_range_is_same(home.of[variable], trial->home.of[variable]))
            return_home(self, i);
    }
    self->selected = CLAMP((int)self->seeds->len - 1, 0, self->selected);
    self->scenario = SX_NO_SCENARIO;
    sx_document_report(self, SX_CHANGE_SCENARIO);
    sx_document_end_group(self);
    return true;
}

void sx_document_apply_scenario(SxDocument *self, int scenario)
{
    const SxModel *model = self->system->model;
    sx_document_begin_group(self);
    for (int i = 0; i < model->parameter_count; i++)
        self->parameters[i] = model->parameters[i].value;
    g_array_set_size(self->seeds, 0);
    for (int i = 0; i < model->variable_count; i++) {
        if (model->variables[i].framed ||
            !sx_range_is_usable(self->home.of[i])) /* otherwise the window that was found stays */
            self->home.of[i] = model->variables[i].range;
        self->slice[i] = NAN;
        if (model->variables[i].start != SX_NO_NODE && self->seeds->len == 0)
            append_default_seed(self);
    }
    self->time_from = model->span.from;
    self->duration = model->span.length;
    for (guint k = 0; k < model->seeds->len; k++)
        apply_settings(self, &g_array_index(model->seeds, SxSettings, k));
    if (scenario != SX_NO_SCENARIO)
        apply_settings(self, &g_array_index(model->scenarios, SxSettings, scenario));
    for (guint k = 0; k < model->slices->len; k++) {
        const GArray *settings = g_array_index(model->slices, SxSettings, k).settings;
        for (guint j = 0; j < settings->len; j++)
            self->slice[g_array_index(settings, SxSetting, j).index] = g_array_index(settings, SxSetting, j).value;
    }
    for (int i = 0; i < self->system->columns; i++)
        return_home(self, i);
    sx_document_restore_orbit_names(self);
    self->selected = 0;
    self->scenario = scenario;
    sx_document_report(self, SX_CHANGE_SCENARIO);
    sx_document_end_group(self);
}

bool sx_document_set_scenario(SxDocument *self, int scenario, const double *values, GError **error)
{
    const SxModel *model = self->system->model;
    g_return_val_if_fail(scenario >= SX_NO_SCENARIO && scenario < (int)model->scenarios->len, false);
    g_autoptr(SxDocument) trial = sx_document_copy(self);
    sx_document_apply_scenario(trial, scenario);
    if (values)
        sx_copy_known(trial->parameters, values, model->parameter_count);
    if (!sx_document_check(trial, error))
        return false;
    sx_document_begin_group(self);
    sx_document_apply_scenario(self, scenario);
    sx_copy(self->parameters, trial->parameters, model->parameter_count);
    sx_document_end_group(self);
    return true;
}
