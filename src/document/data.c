#include "document/data.h"

#include "base/number.h"
#include "document/changes-private.h"
#include "formats/table/headings.h"
#include "language/references.h"

#include <gsl/gsl_sort.h>

static int matched_column(const SxDocument *self, const char *name)
{
    for (int c = 0; self->data && c < self->data->columns; c++)
        if (strcmp(self->matches[c], name) == 0)
            return c;
    return -1;
}

void sx_data_set_match(SxDocument *self, int column, const char *name)
{
    g_free(self->matches[column]);
    self->matches[column] = g_strdup(name);
}

bool sx_document_match(SxDocument *self, int column, const char *name, GError **error)
{
    g_return_val_if_fail(self->data && column >= 0 && column < self->data->columns, false);
    const bool time = sx_scope_is_time(self->system->model->scope, name);
    name = time ? SX_TIME_NAME : name;
    g_auto(GStrv) names = time ? NULL : sx_model_read_names(self->system->model, name, SX_NAMES_SERIES, error);
    if (!time && !names)
        return false;
    if (*name && *self->data->flaws[column])
        return sx_fail(error, "%s", self->data->flaws[column]);
    if (time && matched_column(self, name) >= 0)
        sx_data_set_match(self, matched_column(self, name), "");
    sx_data_set_match(self, column, name);
    sx_document_report(self, SX_CHANGE_TABLE);
    return true;
}

static bool match_each(SxDocument *self, const char *list, GError **error)
{
    g_auto(GStrv) parts = g_strsplit(list, ",", -1);
    for (int c = 0; c < self->data->columns; c++)
        if (strcmp(self->matches[c], SX_TIME_NAME) != 0)
            sx_data_set_match(self, c, "");
    for (char **part = parts; *part; part++) {
        g_auto(GStrv) sides = g_strsplit(*part, "=", 2);
        if (g_strv_length(sides) != 2)
            return sx_fail(error, _("columns are matched as in x=Hare,y=Lynx, not “%s”"), *part);
        const bool unmatched = !*g_strstrip(sides[1]);
        const int column =
            unmatched ? matched_column(self, g_strstrip(sides[0])) : sx_dataset_find(self->data, sides[1], error);
        if (column < 0 ? !unmatched : !sx_document_match(self, column, unmatched ? "" : g_strstrip(sides[0]), error))
            return false;
    }
    return true;
}

bool sx_document_match_list(SxDocument *self, const char *list, GError **error)
{
    if (!self->data)
        return !*list || sx_fail(error, _("there is no table of observations"));
    g_autoptr(SxDocument) trial = sx_document_copy(self);
    if (!match_each(trial, list, error))
        return false;
    g_strfreev(self->matches);
    self->matches = g_steal_pointer(&trial->matches);
    sx_document_report(self, SX_CHANGE_TABLE);
    return true;
}

char *sx_document_matches_text(const SxDocument *self)
{
    GString *text = g_string_new(self->data && matched_column(self, SX_TIME_NAME) < 0 ? SX_TIME_NAME " =" : "");
    for (int c = 0; self->data && c < self->data->columns; c++)
        if (*self->matches[c])
            g_string_append_printf(text, "%s%s = %s", text->len ? ", " : "", self->matches[c], self->data->names[c]);
    return g_string_free(text, FALSE);
}

/* The step between its values if they are evenly spaced, and otherwise NaN. `ordered` tells whether they never turn
 * back. */
static double spacing(const SxDataset *data, int column, bool *ordered)
{
    double last = NAN, least = INFINITY, most = -INFINITY;
    for (int r = 0; r < data->rows; r++) {
        const double value = sx_dataset_at(data, r, column);
        least = fmin(least, value - last);
        most = fmax(most, value - last);
        last = isnan(value) ? last : value;
    }
    *ordered = (least >= 0 && most > 0) || (most <= 0 && least < 0);
    return most - least <= 1e-9 * fabs(most) ? most : (double)NAN;
}

bool sx_data_numbers_rows(const SxDataset *data)
{
    static const char *const names[] = {"rownames", "row.names", "row", "id",         "index", "no",
                                        "no.",      "nr",        "obs", "unnamed: 0", "...1",  NULL};
    g_autofree char *name = g_utf8_strdown(data->names[0], -1);
    bool ordered = false;
    return data->columns > 2 &&
           (g_strv_contains(names, name) ||
            (spacing(data, 0, &ordered) == 1 && sx_dataset_at(data, 0, 0) <= 1 && !sx_heading_is_time(name) &&
             (fabs(spacing(data, 1, &ordered)) > 0 ||
              (strcmp(name, "1") == 0 && strcmp(data->names[1], "2") != 0 && ordered))));
}

static bool repeats(const SxDataset *data, int column)
{
    for (int r = 1; r < data->rows; r++)
        if (sx_dataset_at(data, r, column) == sx_dataset_at(data, r - 1, column))
            return true;
    return false;
}

/*
 * Of those that are named as times, one whose values are in order, and “Day” before “T cells”. Years that repeat beside
 * months are only part of the time. Without a name, the first column after any row numbers, if it is in order.
 */
static int guess_time(const SxDataset *data, const SxScope *scope)
{
    int best = -1, best_rank = 0, named = 0;
    for (int c = 0; c < data->columns; c++) {
        const char *name = data->names[c];
        bool ordered = false;
        if (!sx_heading_is_time(name) || sx_scope_find(scope, name))
            continue;
        spacing(data, c, &ordered);
        const bool plain = *name != 'T' || g_ascii_isalpha(name[1]);
        const int rank = 2 * (ordered || *data->flaws[c]) + plain;
        named += plain;
        best = rank > best_rank ? c : best;
        best_rank = MAX(best_rank, rank);
    }
    if (best >= 0)
        return named > 1 && repeats(data, best) ? -1 : best;
    const int column = sx_data_numbers_rows(data);
    bool ordered = false;
    spacing(data, column, &ordered);
    return ordered && !sx_scope_find(scope, data->names[column]) ? column : -1;
}

/* 3 for the name itself, 2 for it in another case, and 1 if the column's words begin those of the label, as Hare does
 * “hares”. */
static int likeness(const char *column, const char *name, const char *label)
{
    g_autofree char *stem = g_strndup(column, strcspn(column, "([")), *folded = g_utf8_casefold(g_strchomp(stem), -1),
                    *own = g_utf8_casefold(name, -1);
    if (strcmp(folded, own) == 0)
        return strcmp(stem, name) == 0 ? 3 : 2;
    return g_utf8_strlen(stem, -1) > 2 &&
           (label && (g_str_match_string(stem, label, TRUE) || g_str_match_string(label, stem, TRUE)));
}

static int match_by_names(SxDocument *self, int level)
{
    const SxModel *model = self->system->model;
    int matched = 0;
    for (int c = 0; self->matches[c]; c++) {
        const char *found = NULL;
        int candidates = 0;
        for (guint k = 0; k < model->scope->symbols->len && !*self->matches[c]; k++) {
            const SxSymbol *symbol = model->scope->symbols->pdata[k];
            const bool variable = symbol->kind == SX_SYMBOL_VARIABLE;
            if ((variable || symbol->kind == SX_SYMBOL_HELPER) && matched_column(self, symbol->name) < 0 &&
                likeness(self->data->names[c], symbol->name, variable ? model->variables[symbol->index].label : NULL) ==
                    level) {
                found = symbol->name;
                candidates++;
            }
        }
        if (candidates == 1)
            sx_data_set_match(self, c, found);
        matched += candidates == 1;
    }
    return matched;
}

/* Files rely on this very guess, since they only say where their matches differ from it. */
static void guess_matches(SxDocument *self)
{
    const SxDataset *data = self->data;
    const SxModel *model = self->system->model;
    const int time = guess_time(data, model->scope);
    self->matches = g_new0(char *, (size_t)data->columns + 1);
    for (int c = 0; c < data->columns; c++)
        self->matches[c] = g_strdup(c == time ? SX_TIME_NAME : "");
    int matched = 0;
    for (int level = 3; level > 0; level--)
        matched += match_by_names(self, level);
    for (int c = time + 1;
         matched == 0 && time >= 0 && data->columns - time - 1 == model->variable_count && c < data->columns; c++)
        sx_data_set_match(self, c, model->variables[c - time - 1].name);
}

void sx_document_set_data(SxDocument *self, const SxDataset *data)
{
    const SxDataset *old = self->data;
    self->data = sx_shared_ref(data);
    sx_shared_unref(old);
    g_clear_pointer(&self->matches, g_strfreev);
    if (data)
        guess_matches(self);
    sx_document_report(self, SX_CHANGE_TABLE);
}

static void fill_rows(SxObservations *self, const SxDataset *data, int time, const int *columns)
{
    g_autofree double *keys = g_new(double, (size_t)data->rows);
    g_autofree size_t *order = g_new(size_t, (size_t)data->rows);
    for (int r = 0; r < data->rows; r++)
        keys[r] = isnan(sx_dataset_at(data, r, time)) ? (double)INFINITY : sx_dataset_at(data, r, time);
    gsl_sort_index(order, keys, 1, (size_t)data->rows);
    self->origin = keys[order[0]];
    self->rows = 0;
    for (int r = 0; r < data->rows && isfinite(keys[order[r]]); r++) {
        bool any = false;
        for (int c = 0; c < self->columns; c++)
            any |= !isnan(self->values[r * self->columns + c] = sx_dataset_at(data, (int)order[r], columns[c]));
        self->times[r] = keys[order[r]] - self->origin;
        self->rows = any ? r + 1 : self->rows;
    }
}

/* A start at a time of its own, such as x(1900), is on the table's clock. The first row is that of the start, so an
 * empty one is put before a table that begins later. */
static bool share_clock(SxObservations *self, double start_time, GError **error)
{
    const double wait = self->origin - start_time;
    if (wait < 0)
        return sx_fail(error,
                       _("the table begins at %s, before the model's start at %s; give the start at an earlier time"),
                       sx_number_pretty(self->origin, 10).text, sx_number_pretty(start_time, 10).text);
    if (wait == 0 || self->rows == 0)
        return true;
    for (int r = self->rows++; r > 0; r--) {
        self->times[r] = self->times[r - 1] + wait;
        sx_copy(self->values + (ptrdiff_t)r * self->columns, self->values + (ptrdiff_t)(r - 1) * self->columns,
                self->columns);
    }
    sx_fill(self->values, NAN, self->columns);
    self->origin = start_time;
    return true;
}

SxObservations *sx_document_observations(const SxDocument *self, GError **error)
{
    const SxDataset *data = self->data;
    int columns[SX_MAX_OBSERVED], count = 0;
    const int time = matched_column(self, SX_TIME_NAME);
    if (!data) {
        sx_fail(error, _("there is no table of observations"));
        return NULL;
    }
    bool sound = true;
    for (int c = 0; sound && c < data->columns; c++) {
        sound = !*self->matches[c] || !*data->flaws[c] || sx_fail(error, "%s", data->flaws[c]);
        if (*self->matches[c] && c != time && count < SX_MAX_OBSERVED)
            columns[count++] = c;
    }
    if (!sound || (time < 0 && !sx_fail(error, _("no column is known to hold the times"))) ||
        (count == 0 && !sx_fail(error, _("no column is matched to a variable"))))
        return NULL;
    g_autoptr(SxObservations) observations = sx_observations_new(data->rows + 1, count);
    for (int c = 0; c < count; c++) {
        const SxSymbol *symbol = sx_scope_find(self->system->model->scope, self->matches[columns[c]]);
        observations->observed[c] = (SxObserved){symbol->name, symbol->kind == SX_SYMBOL_VARIABLE ? symbol->index : -1,
                                                 sx_system_compile_along(self->system, symbol->name)};
    }
    fill_rows(observations, data, time, columns);
    const double start_time = self->system->model->start_time;
    if (start_time != 0 && !share_clock(observations, start_time, error))
        return NULL;
    sx_observations_finish(observations);
    return observations->count || sx_fail(error, _("no column is matched to a variable"))
               ? g_steal_pointer(&observations)
               : NULL;
}

static void make_room(SxDocument *self, const SxObserved *observed)
{
    const SxRange extent = observed->extent, window = self->window.of[observed->variable];
    const double pad = 0.15 * fmax(sx_range_span(extent), 1e-3 * fabs(extent.high)),
                 step = sx_number_nice_above(pad / 2);
    const SxRange range = {extent.low >= 0 ? 0 : sx_number_round(step * floor((extent.low - pad) / step), 12),
                           sx_number_round(step * ceil((extent.high + pad) / step), 12), false};
    if (!sx_range_is_usable(range) ||
        (window.low <= extent.low && window.high >= extent.high && sx_range_span(window) < 4 * sx_range_span(range)))
        return;
    for (int i = 0; i < self->system->columns; i++)
        if (sx_model_source(self->system->model, i) == observed->variable) {
            self->window.of[i] = self->home.of[i] = range;
            sx_document_set_logarithmic(self, i, window.logarithmic);
        }
}

void sx_document_show_data(SxDocument *self)
{
    g_autoptr(SxObservations) data = sx_document_observations(self, NULL);
    if (!data)
        return;
    sx_document_begin_group(self);
    double seed[SX_MAX_VARIABLES];
    sx_document_seed(self, self->selected, seed);
    g_autofree char *shown = g_strjoinv(",", self->series);
    g_autoptr(GString) series = g_string_new(shown);
    for (int c = data->columns - 1; c >= 0; c--) {
        const SxObserved *observed = &data->observed[c];
        for (int r = data->rows - 1; r >= 0 && observed->variable >= 0; r--)
            seed[observed->variable] =
                isnan(sx_observation(data, r, c)) ? seed[observed->variable] : sx_observation(data, r, c);
        if (observed->variable >= 0 && observed->extent.low <= observed->extent.high)
            make_room(self, observed);
        if (!g_strv_contains((const char *const *)self->series, observed->name))
            g_string_append_printf(series, "%s%s", series->len ? "," : "", observed->name);
        sx_document_set_series(self, series->str, NULL);
    }
    if (self->seeds->len)
        sx_document_move_seed(self, self->selected, seed);
    else
        sx_document_add_seed(self, seed);
    sx_document_set_duration(self, 0, NULL);
    sx_document_switch_layers(self, SX_LAYER_ORBITS, true);
    sx_document_end_group(self);
}
