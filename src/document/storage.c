#include "document/storage.h"

#include "base/digest.h"
#include "base/shared.h"
#include "document/changes-private.h"
#include "document/properties.h"
#include "language/oldest-format.h"
#include "language/reader.h"
#include "language/settings.h"
#include "language/source.h"

/* Takes the system. None of its scene lines is applied yet. */
static SxDocument *document_new(SxSystem *system)
{
    SxDocument *self = g_new0(SxDocument, 1);
    self->system = system;
    self->parameters = g_new0(double, (size_t)system->model->parameter_count + 1);
    for (int k = 0; k < 2; k++) {
        self->sweeps[k] = k < system->model->parameter_count ? (SxSweep){k, system->model->parameters[k].range}
                                                             : (SxSweep){-1, {0, 1, false}};
        self->sweep_homes[k] = self->sweeps[k].range;
    }
    self->camera = SX_DEFAULT_CAMERA;
    self->annotations = sx_annotation_list_copy(NULL);
    self->authored = sx_annotation_list_copy(NULL);
    self->chance.seed = SX_USUAL_SEED;
    self->runs = SX_USUAL_RUNS;
    self->section_variable = -1;
    self->section_level = NAN;
    sx_document_set_axes(self, NULL, NULL);
    sx_document_set_series(self, NULL, NULL);
    self->seeds = g_array_new(FALSE, FALSE, (guint)((size_t)(system->dimension + 1) * sizeof(double)));
    self->layers = SX_LAYERS_DEFAULT;
    self->view = sx_document_is_slope_field(self) ? SX_PANEL_TIME : SX_PANEL_PLANE;
    sx_document_apply_scenario(self, SX_NO_SCENARIO);

    return self;
}

static const SxProperty *property_of(const SxSceneLine *line)
{
    const SxProperty *property = sx_properties;
    while (property->key && strcmp(property->key, line->key) != 0)
        property++;
    return property;
}

static char *text_of(const SxSceneLine *line)
{
    const SxPropertyFlags flags = property_of(line)->flags;
    const char *end = line->text;
    for (bool is_quoted = false; *end && (*end != '#' || is_quoted || (flags & SX_PROPERTY_VERBATIM)); end++)
        is_quoted ^= *end == '"' && (flags & SX_PROPERTY_LIST);
    return g_strchomp(g_strndup(line->text, (gsize)(end - line->text)));
}

static bool apply_line(SxDocument *self, const SxSceneLine *line, const char *text, bool is_authored, GError **error)
{
    const SxProperty *property = property_of(line);
    if (!property->key || (is_authored && !(property->flags & SX_PROPERTY_AUTHORED)))
        return sx_fail_at(error, line->place, _("“%s:” is not known; a line may begin with %s"), line->key,
                          SX_KEYWORDS);
    g_autoptr(GError) cause = NULL;
    if (property->read(self, text, &cause))
        return true;
    SxPlace place = line->text_place;
    place.column += strpbrk(text, ",;") ? 0 : MAX(sx_error_place(cause).column - 1, 0);
    return sx_fail_at(error, place, "%s", sx_error_without_place(cause));
}

/* Tables come first, since other lines speak of their columns. */
static bool apply_lines(SxDocument *self, bool saved, GError **error)
{
    const GArray *lines = self->system->model->scene;
    g_autoptr(GString) rows = g_string_new(NULL);
    const SxSceneLine *first_row = NULL;
    for (guint k = 0; k < lines->len; k++) {
        const SxSceneLine *line = &g_array_index(lines, SxSceneLine, k);
        g_autofree char *text =
            line->saved == saved && (property_of(line)->flags & SX_PROPERTY_ROWS) ? text_of(line) : NULL;
        if (text)
            g_string_append(g_string_append(rows, first_row ? "\n" : ""), text);
        first_row = text && !first_row ? line : first_row;
    }
    bool good = !first_row || apply_line(self, first_row, rows->str, !saved, error);
    for (guint k = 0; good && k < lines->len; k++) {
        const SxSceneLine *line = &g_array_index(lines, SxSceneLine, k);
        g_autofree char *text =
            line->saved == saved && !(property_of(line)->flags & SX_PROPERTY_ROWS) ? text_of(line) : NULL;
        good = !text || apply_line(self, line, text, !saved, error);
    }
    if (!saved) {
        g_ptr_array_unref(self->authored);
        self->authored = sx_annotation_list_copy(self->annotations);
    }
    return good;
}

/* Its lines may be any that saving writes, but for a table. */
static bool apply_figure(SxDocument *self, guint figure, GError **error)
{
    const GArray *lines = g_array_index(self->system->model->figures, SxFigureLines, figure).lines;
    for (guint k = 0; k < lines->len; k++) {
        const SxSceneLine *line = &g_array_index(lines, SxSceneLine, k);
        g_autofree char *text = text_of(line);
        if (!property_of(line)->key || (property_of(line)->flags & SX_PROPERTY_ROWS))
            return sx_fail_at(error, line->place, _("“%s:” cannot be a line of a figure"), line->key);
        if (!apply_line(self, line, text, false, error))
            return false;
        /* A saved scenario is only a name, which later lines fill in. */
        if (strcmp(line->key, "scenario") == 0)
            sx_document_apply_scenario(self, self->scenario);
    }
    return sx_document_check(self, error);
}

static bool check_figures(const SxDocument *authored, GError **error)
{
    bool good = true;
    for (guint k = 0; good && k < authored->system->model->figures->len; k++) {
        g_autoptr(SxDocument) trial = sx_document_copy(authored);
        good = apply_figure(trial, k, error);
    }
    return good;
}

SxDocument *sx_document_authored(const SxSystem *system)
{
    SxDocument *self = document_new(sx_shared_ref(system));
    apply_lines(self, false, NULL);
    return self;
}

SxDocument *sx_document_of_figure(const SxSystem *system, int figure)
{
    SxDocument *self = sx_document_authored(system);
    apply_figure(self, (guint)figure, NULL);
    return self;
}

/* The comment that ties a draft to the text beside it, which another program may change. Any release can pass over it.
 */
static char *draft_note(const SxModel *model)
{
    g_autofree char *text = g_strstrip(g_strdup(model->text));
    return g_strdup_printf("  # the draft goes with the text %016" G_GINT64_MODIFIER "x",
                           sx_digest(text, strlen(text)));
}

SxDocument *sx_document_read(const char *text, const char *name, GError **error)
{
    SxSystem *system = sx_system_new(sx_model_read(text, name, error), error);
    if (!system)
        return NULL;
    g_autoptr(SxDocument) self = document_new(system);
    if (apply_lines(self, false, error) && check_figures(self, error) && apply_lines(self, true, error) &&
        sx_document_check(self, error)) {
        g_autofree char *note = self->draft ? draft_note(system->model) : NULL;
        self->is_draft_stale = note && !strstr(text, note);
        return g_steal_pointer(&self);
    }
    g_prefix_error(error, "%s:", name);
    return NULL;
}

bool sx_document_equal(const SxDocument *a, const SxDocument *b)
{
    bool equal = a->system == b->system || strcmp(a->system->model->text, b->system->model->text) == 0;
    for (const SxProperty *property = sx_properties; equal && property->key; property++) {
        g_autoptr(GPtrArray) changed =
            property->flags & SX_PROPERTY_PASSING ? NULL : sx_property_differences(property, a, b);
        g_autoptr(GPtrArray) lacking =
            property->flags & SX_PROPERTY_LIST ? sx_property_differences(property, b, a) : NULL;
        equal = (!changed || changed->len == 0) && (!lacking || lacking->len == 0);
    }
    return equal;
}

/* A scenario that leaves a parameter out relies on the file's value, which therefore has to stay. */
static char *text_with_values(const SxDocument *self)
{
    const SxModel *model = self->system->model;
    g_autofree double *values = g_new(double, (size_t)model->parameter_count + 1);
    g_autofree guint *settled = g_new0(guint, (size_t)model->parameter_count + 1);
    for (guint k = 0; k < model->scenarios->len; k++) {
        const GArray *settings = g_array_index(model->scenarios, SxSettings, k).settings;
        for (guint j = 0; j < settings->len; j++) {
            const SxSetting setting = g_array_index(settings, SxSetting, j);
            if (setting.kind == SX_SETTING_PARAMETER && settled[setting.index] == k)
                settled[setting.index]++;
        }
    }
    for (int i = 0; i < model->parameter_count; i++)
        values[i] = settled[i] == model->scenarios->len ? self->parameters[i] : (double)NAN;
    return sx_source_with_values(model, values);
}

static bool same_settings(const GArray *a, const GArray *b)
{
    bool same = true;
    for (guint k = 0; k < a->len; k++)
        same &= sx_settings_equal(&g_array_index(a, SxSettings, k), &g_array_index(b, SxSettings, k));
    return same;
}

/* Ranges, seeds and scenarios may be formulas of the file's values. */
static bool same_but_for_values(const SxModel *a, const SxModel *b)
{
    bool same = a->span.from == b->span.from && a->span.length == b->span.length &&
                same_settings(a->scenarios, b->scenarios) && same_settings(a->seeds, b->seeds) &&
                same_settings(a->slices, b->slices);
    for (int i = 0; i < a->variable_count; i++)
        same &= sx_range_is_same(a->variables[i].range, b->variables[i].range);
    for (int i = 0; i < a->parameter_count; i++)
        same &= sx_range_is_same(a->parameters[i].range, b->parameters[i].range);
    return same;
}

/* Adds their line to the text, and applies it to `reread`. */
static bool save_items(GString *text, const SxProperty *property, const gpointer *items, guint count,
                       SxDocument *reread, GError **error)
{
    g_autoptr(GString) line = g_string_new(NULL);
    for (guint k = 1; k < count; k += 2)
        g_string_append(g_string_append(line, k > 1 ? ", " : ""), items[k]);
    for (const char *row = line->str; row; row = strchr(row, '\n') ? strchr(row, '\n') + 1 : NULL)
        g_string_append_printf(text, "saved %s:%s%.*s\n", property->key, *row ? " " : "", (int)strcspn(row, "\n"), row);
    return property->read(reread, line->str, error);
}

/* Each line is applied to the scene that a reader would have by then, so later lines make up for its side effects. */
char *sx_document_write(const SxDocument *self, GError **error)
{
    const SxModel *model = self->system->model;
    g_autofree char *updated = text_with_values(self);
    g_autoptr(SxDocument) changed =
        strcmp(updated, model->text) != 0 ? sx_document_read(updated, model->name, NULL) : NULL;
    g_autoptr(SxDocument) reread = changed && same_but_for_values(model, changed->system->model)
                                       ? g_steal_pointer(&changed)
                                       : sx_document_authored(self->system);
    g_autoptr(GString) text = g_string_new(reread->system->model->text);
    const gssize end_of_own = (gssize)text->len;
    for (const SxProperty *property = sx_properties; property->key; property++) {
        g_autoptr(GPtrArray) items = sx_property_differences(property, self, reread);
        const guint step = property->flags & SX_PROPERTY_LIST ? 2 : items->len;
        for (guint k = 0; k < items->len; k += step)
            if (!save_items(text, property, items->pdata + k, step, reread, error))
                return NULL;
    }
    g_autofree char *note = self->draft && !self->is_draft_stale ? draft_note(reread->system->model) : g_strdup(""),
                    *heading = g_strdup_printf("\n" SX_SAVED_HEADING "\nformat: %d%s\n",
                                               sx_oldest_format(model, text->str), note);
    g_string_insert(text, end_of_own, heading);
    if (text->len <= SX_MAX_FILE_BYTES)
        return g_string_free(g_steal_pointer(&text), FALSE);
    sx_fail(error, _("the file is larger than the limit of %d MB"), SX_MAX_FILE_BYTES >> 20);
    return NULL;
}
