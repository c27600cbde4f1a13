/* Changes of where the user looks: the window, its axes and scales, the slice and the camera. */
#include "base/number.h"
#include "document/changes-private.h"
#include "language/formula.h"
#include "language/references.h"
#include "language/settings.h"
#include "language/source.h"

#include <glib/gi18n.h>

/* Shares of the window: the room round what is brought into view, and what still counts as on its edge. */
#define VIEW_MARGIN 0.06
#define ON_EDGE 1e-6

bool sx_document_move_window(SxDocument *self, SxRange across, SxRange up)
{
    const bool has_up = self->axes[1] >= 0;
    if (!sx_range_is_usable(across) || (has_up && !sx_range_is_usable(up)))
        return false;
    self->window.of[self->axes[0]] = across;
    if (has_up)
        self->window.of[self->axes[1]] = up;
    sx_document_report(self, SX_CHANGE_WINDOW);
    return true;
}

void sx_document_bring_into_view(SxDocument *self, const SxPath *states)
{
    SxRange ranges[2] = {{0}};
    bool is_wider = false;
    for (int axis = 0; axis < 2 && self->axes[axis] >= 0; axis++) {
        const SxRange range = self->window.of[self->axes[axis]];
        double from = 0, to = 1;
        for (int k = 0; k < states->count; k++) {
            const double value = sx_path_state(states, k)[self->axes[axis]];
            from = fmin(from, range.logarithmic ? 0 : sx_range_fraction(range, value));
            to = fmax(to, sx_range_fraction(range, value));
        }
        const double margin = VIEW_MARGIN * (to - from);
        ranges[axis] = range;
        if (from < -ON_EDGE)
            ranges[axis].low = sx_range_at(range, from - margin);
        if (to > 1 + ON_EDGE)
            ranges[axis].high = sx_range_at(range, to + margin);
        is_wider |= !sx_range_is_same(range, ranges[axis]);
    }
    if (is_wider)
        sx_document_move_window(self, ranges[0], ranges[1]);
}

void sx_document_set_range(SxDocument *self, int variable, SxRange range)
{
    g_return_if_fail(variable >= 0 && variable < self->system->dimension && sx_range_is_usable(range));
    for (int i = 0; i < self->system->columns; i++)
        if (sx_model_source(self->system->model, i) == variable)
            self->window.of[i] = self->home.of[i] = range;
    sx_document_report(self, SX_CHANGE_WINDOW | SX_CHANGE_AXES);
}

void sx_document_set_home(SxDocument *self, const SxBox *home)
{
    for (int i = 0; i < self->system->columns; i++)
        g_return_if_fail(sx_range_is_usable(home->of[i]));
    self->window = self->home = *home;
    sx_document_report(self, SX_CHANGE_WINDOW | SX_CHANGE_AXES);
}

void sx_document_reset_view(SxDocument *self)
{
    sx_document_begin_group(self);
    self->window = self->home;
    self->camera = SX_DEFAULT_CAMERA;
    sx_document_reset_sweeps(self);
    sx_document_report(self, SX_CHANGE_WINDOW | SX_CHANGE_CAMERA);
    sx_document_end_group(self);
}

/* Only the first two axes can hold a delayed value, so the third may need a variable that they leave over. */
static void swap_axes(int *axes, int axis, int column, int dimension)
{
    for (int k = 0; k < 3; k++)
        if (k != axis && axes[k] == column)
            axes[k] = axes[axis];
    axes[axis] = column;
    for (int spare = 0; axes[2] >= dimension; spare++)
        if (spare != axes[0] && spare != axes[1])
            axes[2] = spare;
}

/* Helpers decide which views and layers there are. */
static void report_axes(SxDocument *self, bool had_helpers)
{
    if (had_helpers && self->view == SX_PANEL_SPACE && !sx_document_has_panels(self, SX_PANEL_SPACE))
        self->view = SX_PANEL_PLANE;
    sx_document_report(self, SX_CHANGE_AXES | (had_helpers || self->quantities ? SX_CHANGE_VIEW : 0));
}

void sx_document_set_axis(SxDocument *self, int axis, int column)
{
    const int n = self->system->dimension;
    g_return_if_fail(axis >= 0 && axis < MAX(MIN(n, 3), 2) && column >= 0 && column < self->system->columns);
    const bool had_helpers = self->quantities != NULL;
    g_clear_pointer(&self->quantities, g_strfreev);
    if (n > 1) {
        swap_axes(self->axes, axis, column, n);
    } else {
        self->axes[0] = 0;
        self->axes[1] = column > 0 ? column : -1;
    }
    report_axes(self, had_helpers);
}

static bool is_helper(const SxModel *model, const char *name)
{
    const SxSymbol *symbol = sx_scope_find(model->scope, name);
    return symbol && symbol->kind == SX_SYMBOL_HELPER && sx_model_find_column(model, name, NULL) < 0;
}

bool sx_document_has_helper_on(const SxDocument *self, int axis)
{
    return self->quantities && self->quantities[axis] && is_helper(self->system->model, self->quantities[axis]);
}

char *sx_document_axis_name(const SxDocument *self, int axis)
{
    if (self->quantities)
        return g_strdup(self->quantities[axis]);
    return self->axes[axis] < 0 ? NULL : sx_column_text(self->system->model, self->axes[axis]);
}

/* Parts a list into the helpers, by their places, and the rest. */
static bool find_helpers(const SxModel *model, GStrv parts, GStrv helpers, SxRange *ranges, GString *rest,
                         GError **error)
{
    for (int k = 0; parts[k]; k++) {
        SxRange range = {0};
        g_autofree char *name = sx_settings_split_range(model, parts[k], &range, NULL);
        if (!name || !is_helper(model, name)) {
            g_string_append_printf(rest, "%s%s", rest->len ? ", " : "", *parts[k] ? parts[k] : " ");
            continue;
        }
        if (g_strv_length(parts) > 3 || g_strcmp0(helpers[0], name) == 0 || g_strcmp0(helpers[1], name) == 0)
            return sx_fail(error, _("there are two or three axes, each with something else on it"));
        g_autoptr(SxGraph) graph = sx_graph_copy(model->graph);
        if (sx_model_read_formula(model, name, (SxPlace){1, 1}, graph, error) == SX_NO_NODE)
            return false;
        helpers[k] = g_steal_pointer(&name);
        ranges[k] = range;
    }
    return true;
}

bool sx_document_set_axes(SxDocument *self, const char *list, GError **error)
{
    const SxModel *model = self->system->model;
    g_auto(GStrv) parts = sx_settings_split(list ? list : "");
    char *names[4] = {NULL};
    SxRange ranges[3] = {{0}};
    g_autoptr(GString) rest = g_string_new(NULL);
    int axes[3];
    const bool good =
        find_helpers(model, parts, names, ranges, rest, error) && sx_model_read_axes(model, rest->str, axes, error);
    const bool has_helpers = names[0] || names[1] || names[2];
    for (int k = 0, next = 0; good && has_helpers && k < 3; k++)
        if (!names[k] && axes[next] >= 0 && (k < 2 || model->variable_count > 2 || g_strv_length(parts) > 2))
            names[k] = sx_column_text(model, axes[next++]);
    if (good) {
        memcpy(self->axes, axes, sizeof axes);
        memcpy(self->quantity_ranges, ranges, sizeof ranges);
        const bool had_helpers = self->quantities != NULL;
        g_strfreev(self->quantities);
        self->quantities = has_helpers ? g_memdup2(names, sizeof names) : NULL;
        report_axes(self, had_helpers);
    }
    for (int k = 0; k < 3 && !good; k++)
        g_free(names[k]);
    return good;
}

static char *axis_text(const SxDocument *self, int axis)
{
    g_autofree char *name = sx_document_axis_name(self, axis);
    if (!name || !self->quantities || !sx_range_is_usable(self->quantity_ranges[axis]))
        return g_steal_pointer(&name);
    g_autofree char *range = sx_source_range(self->quantity_ranges[axis]);
    return g_strconcat(name, " ", range, NULL);
}

char *sx_document_axes_text(const SxDocument *self)
{
    g_autofree char *across = axis_text(self, 0), *up = axis_text(self, 1), *third = axis_text(self, 2);
    return g_strjoin(", ", across, up, third, NULL);
}

bool sx_document_set_axis_name(SxDocument *self, int axis, const char *name, GError **error)
{
    g_return_val_if_fail(axis >= 0 && axis < 3, false);
    const int column = sx_model_find_column(self->system->model, name, NULL);
    if (!self->quantities && column >= 0 && axis < MAX(MIN(self->system->dimension, 3), 2)) {
        sx_document_set_axis(self, axis, column);
        return true;
    }
    g_autofree char *old = axis_text(self, axis);
    g_autoptr(GString) list = g_string_new(NULL);
    for (int k = 0; k < 3; k++) {
        g_autofree char *own = sx_document_axis_name(self, k), *text = axis_text(self, k);
        const char *next = k == axis ? name : g_strcmp0(own, name) == 0 ? old : text;
        if (next && *next)
            g_string_append_printf(list, "%s%s", list->len ? ", " : "", next);
    }
    return sx_document_set_axes(self, list->str, error);
}

static SxRange rescale(SxRange range, bool logarithmic)
{
    if (!logarithmic)
        return (SxRange){range.logarithmic && range.low < 1e-3 * range.high ? 0 : range.low, range.high, false};
    const double high = range.high > 1e-90 ? range.high : 1;
    return (SxRange){range.low > 1e-190 && range.low < high ? range.low
                                                            : sx_number_round(1e-4 * sx_number_nice_above(high) / 2, 1),
                     high, true};
}

void sx_document_set_logarithmic(SxDocument *self, int column, bool logarithmic)
{
    g_return_if_fail(column >= 0 && column < self->system->columns);
    self->window.of[column] = rescale(self->window.of[column], logarithmic);
    self->home.of[column] = rescale(self->home.of[column], logarithmic);
    sx_document_report(self, SX_CHANGE_AXES | SX_CHANGE_WINDOW);
}

void sx_document_set_series_scales(SxDocument *self, bool time, bool values)
{
    self->logarithmic_time = time;
    self->logarithmic_series = values;
    sx_document_report(self, SX_CHANGE_AXES);
}

bool sx_document_set_scales(SxDocument *self, const char *list, GError **error)
{
    const SxModel *model = self->system->model;
    g_auto(GStrv) names = sx_model_read_names(model, list ? list : "", SX_NAMES_SCALES, error);
    if (!names)
        return false;
    const char *const *listed = (const char *const *)names;
    sx_document_begin_group(self);
    for (int i = 0; i < self->system->columns; i++)
        sx_document_set_logarithmic(self, i, g_strv_contains(listed, model->variables[sx_model_source(model, i)].name));
    sx_document_set_series_scales(self, g_strv_contains(listed, "t") || g_strv_contains(listed, model->scope->time),
                                  g_strv_contains(listed, "series"));
    sx_document_end_group(self);
    return true;
}

void sx_document_set_slice(SxDocument *self, int variable, double value)
{
    g_return_if_fail(variable >= 0 && variable < self->system->dimension && !isinf(value));
    self->slice[variable] = value;
    sx_document_report(self, SX_CHANGE_AXES);
}

void sx_document_set_camera(SxDocument *self, SxCamera camera)
{
    g_return_if_fail(isfinite(camera.turn) && !isnan(camera.tilt) && !isnan(camera.zoom));
    self->camera = (SxCamera){camera.turn, CLAMP(camera.tilt, -SX_STEEPEST_TILT, SX_STEEPEST_TILT),
                              CLAMP(camera.zoom, SX_LEAST_ZOOM, SX_GREATEST_ZOOM)};
    sx_document_report(self, SX_CHANGE_CAMERA);
}
