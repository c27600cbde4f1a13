/* Changes of the views that have parameters on their axes. */
#include "document/changes-private.h"

void sx_document_set_sweep(SxDocument *self, int which, int parameter)
{
    g_return_if_fail((which == 0 || which == 1) && parameter >= 0 && parameter < self->system->model->parameter_count);
    if (self->sweeps[1 - which].parameter == parameter) {
        self->sweeps[1 - which] = self->sweeps[which];
        self->sweep_homes[1 - which] = self->sweep_homes[which];
    }
    self->sweeps[which].parameter = parameter;
    sx_document_set_sweep_range(self, which, self->system->model->parameters[parameter].range);
}

void sx_document_set_sweep_range(SxDocument *self, int which, SxRange range)
{
    g_return_if_fail((which == 0 || which == 1) && sx_range_is_usable(range));
    self->sweeps[which].range = self->sweep_homes[which] = range;
    sx_document_report(self, SX_CHANGE_AXES);
}

static bool is_fit_for_sweep(SxRange range)
{
    return sx_range_is_usable(range) &&
           sx_range_span(range) > SX_NARROWEST_SWEEP * fmax(fabs(range.low), fabs(range.high));
}

bool sx_document_move_sweeps(SxDocument *self, SxRange across, SxRange up)
{
    if (!is_fit_for_sweep(across) || !is_fit_for_sweep(up))
        return false;
    self->sweeps[0].range = across;
    self->sweeps[1].range = up;
    sx_document_report(self, SX_CHANGE_SWEEP_WINDOW);
    return true;
}

bool sx_document_move_diagram(SxDocument *self, SxRange across, const SxRange *up)
{
    if (!is_fit_for_sweep(across) || (up && !sx_range_is_usable(*up)))
        return false;
    self->sweeps[0].range = across;
    if (up) {
        if (!self->upright)
            self->upright = g_strdup(sx_document_upright(self));
        self->upright_range = *up;
    }
    sx_document_report(self, SX_CHANGE_SWEEP_WINDOW);
    return true;
}

void sx_document_reset_sweeps(SxDocument *self)
{
    for (int k = 0; k < 2; k++)
        self->sweeps[k].range = self->sweep_homes[k];
    self->upright_range = (SxRange){0};
    sx_document_report(self, SX_CHANGE_SWEEP_WINDOW);
}

bool sx_document_set_upright(SxDocument *self, const char *name, GError **error)
{
    const SxSymbol *symbol = sx_scope_find(self->system->model->scope, name);
    const bool is_quantity = symbol && (symbol->kind == SX_SYMBOL_VARIABLE || symbol->kind == SX_SYMBOL_HELPER);
    if (!is_quantity && strcmp(name, "period") == 0)
        name = SX_UPRIGHT_PERIOD;
    if (!is_quantity && *name && strcmp(name, SX_UPRIGHT_PERIOD) != 0)
        return sx_fail(error, _("the upright axis can show a variable, a helper or “period”, but not “%s”"), name);
    char *own = *name ? g_strdup(name) : NULL;
    g_free(self->upright);
    self->upright = own;
    self->upright_range = (SxRange){0};
    sx_document_report(self, SX_CHANGE_AXES);
    return true;
}

const char *sx_document_upright(const SxDocument *self)
{
    const SxModel *model = self->system->model;
    return self->upright ? self->upright : model->variables[sx_model_source(model, self->axes[0])].name;
}
