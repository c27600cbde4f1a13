#include "document/matching.h"

#include "document/changes-private.h"
#include "formats/table/headings.h"
#include "language/spelling.h"

/* With more orders or rows than these, the columns are taken as they come. A later order has to be clearly better. */
enum { MOST_ORDERS = 24, MOST_ROWS = 2000, SHORTEST_WORD = 3 };
#define CLEARLY_BETTER 0.98

/* How well a heading names a quantity. Each shared word of a label adds 1. */
enum { BY_BEGINNING = 1, BY_LABEL = 10, BY_WORD = 100, BY_OTHER_CASE = 200, BY_NAME = 300 };

/* Small, and without the ending of an English plural. */
static char *singular_of(const char *word)
{
    static const char *const endings[][2] = {{"mice", "mouse"}, {"geese", "goose"}, {"lves", "lf"}, {"ies", "y"},
                                             {"xes", "x"},      {"shes", "sh"},     {"ches", "ch"}, {"sses", "ss"},
                                             {"ss", "ss"},      {"ae", "a"},        {"s", ""}};
    g_autofree char *small = g_utf8_casefold(word, -1), *plain = g_str_to_ascii(small, "C");
    char *own = strchr(plain, '?') ? small : plain;
    for (size_t k = 0; k < G_N_ELEMENTS(endings) && strlen(own) > SHORTEST_WORD; k++)
        if (g_str_has_suffix(own, endings[k][0])) {
            own[strlen(own) - strlen(endings[k][0])] = '\0';
            return g_strconcat(own, endings[k][1], NULL);
        }
    return g_strdup(own);
}

/* How many of a text's words the heading has. With `by_beginning`, one may begin the other, as “pred” does “predators”.
 */
static int count_shared(const char *heading, const char *text, bool by_beginning)
{
    g_auto(GStrv) own = sx_heading_words(heading), wanted = sx_heading_words(text);
    int count = 0;
    for (char **word = wanted; *word; word++) {
        g_autofree char *stem = singular_of(*word);
        const bool is_long = g_utf8_strlen(*word, -1) >= SHORTEST_WORD;
        bool is_shared = false;
        for (char **other = own; *other && !is_shared && !sx_heading_has(*word, " the and for per of in "); other++) {
            g_autofree char *other_stem = singular_of(*other);
            is_shared = !is_long || g_utf8_strlen(*other, -1) < SHORTEST_WORD ? strcmp(*word, *other) == 0
                        : by_beginning ? g_str_has_prefix(stem, other_stem) || g_str_has_prefix(other_stem, stem)
                                       : strcmp(stem, other_stem) == 0;
        }
        count += is_shared;
    }
    return count;
}

/* Without a unit in brackets, or the “(2)” of a name that is repeated. */
static char *stem_of(const char *heading)
{
    return g_strchomp(g_strndup(heading, strcspn(heading, "([")));
}

static int likeness(const char *heading, const char *name, const char *label, bool may_be_numbered)
{
    g_autofree char *stem = stem_of(heading), *key = sx_name_key(stem), *own_key = sx_name_key(name);
    g_autofree char *folded = g_utf8_casefold(key, -1), *own = g_utf8_casefold(own_key, -1);
    if (strcmp(folded, own) == 0)
        return strcmp(key, own_key) == 0 ? BY_NAME : BY_OTHER_CASE;
    g_auto(GStrv) words = sx_heading_words(name), parts = sx_heading_words(stem);
    const int count = (int)g_strv_length(words);
    /* x1 and x2 are replicates of x only if they cannot be two variables, and P_aurelia is no P. */
    bool is_telling = g_utf8_strlen(name, -1) >= SHORTEST_WORD;
    for (char **part = parts; *part && !is_telling; part++)
        if (!g_strv_contains((const char *const *)words, *part) && !(may_be_numbered && g_ascii_isdigit(**part)) &&
            !sx_heading_is_replicate(*part) &&
            !sx_heading_has(*part, " mean average avg count counts obs observed data density total "))
            break;
        else
            is_telling = !part[1];
    if (is_telling && count > 0 && count_shared(stem, name, false) == count)
        return BY_WORD + count;
    const int shared = label && g_utf8_strlen(stem, -1) >= SHORTEST_WORD ? count_shared(stem, label, false) : 0;
    if (shared > 0)
        return BY_LABEL + shared;
    return g_utf8_strlen(stem, -1) >= SHORTEST_WORD &&
                   ((label && count_shared(stem, label, true) > 0) ||
                    (is_telling && count > 0 && count_shared(stem, name, true) == count))
               ? BY_BEGINNING
               : 0;
}

/* A column of times, row numbers, replicates, spreads or sample sizes is no series, unless the model has its very name.
 */
static bool may_be_series(const SxDocument *self, int column)
{
    const SxDataset *data = self->data;
    const char *name = data->names[column];
    bool has_mean = false;
    for (int c = 0; c < data->columns; c++)
        has_mean |= c != column && sx_heading_has(data->names[c], " mean average avg median ");
    g_autofree char *stem = stem_of(name);
    if (*self->matches[column] || (has_mean && g_ascii_strcasecmp(stem, "n") == 0))
        return false;
    return sx_scope_find(self->system->model->scope, stem) ||
           !(sx_heading_is_spread(name) || sx_heading_is_replicate(name) ||
             (column == 0 && sx_data_numbers_rows(data)));
}

/* The one quantity that a heading names best, or NULL. */
static const char *find_named(const SxModel *model, const char *heading, bool may_be_numbered, int *best)
{
    enum { MOST_TRIED = 200 };
    const char *found = NULL;
    *best = 0;
    for (guint k = 0, helpers = 0; k < model->scope->symbols->len; k++) {
        const SxSymbol *symbol = model->scope->symbols->pdata[k];
        const bool is_variable = symbol->kind == SX_SYMBOL_VARIABLE;
        if (!is_variable &&
            (symbol->kind != SX_SYMBOL_HELPER || (helpers++ >= MOST_TRIED && strcmp(symbol->name, heading) != 0)))
            continue;
        const int own = likeness(heading, symbol->name, is_variable ? model->variables[symbol->index].label : NULL,
                                 may_be_numbered);
        found = own > *best ? symbol->name : own == *best ? NULL : found;
        *best = MAX(*best, own);
    }
    return found;
}

/* A quantity gets all the columns that name it best. Returns whether any column was named. */
static bool match_by_names(SxDocument *self, const GArray *series)
{
    const SxModel *model = self->system->model;
    const char *names[SX_MAX_TABLE_COLUMNS];
    int scores[SX_MAX_TABLE_COLUMNS];
    for (guint k = 0; k < series->len; k++)
        names[k] = find_named(model, self->data->names[g_array_index(series, int, k)],
                              (int)series->len > model->variable_count || model->variable_count == 1, &scores[k]);
    bool any = false;
    for (guint k = 0; k < series->len; k++) {
        bool is_best = names[k] != NULL;
        for (guint j = 0; j < series->len; j++)
            is_best &=
                names[j] != names[k] || scores[j] <= scores[k] || (scores[k] > BY_WORD && scores[k] < BY_OTHER_CASE);
        if (is_best)
            sx_data_set_match(self, g_array_index(series, int, k), names[k]);
        any |= is_best;
    }
    return any;
}

typedef struct {
    SxDocument *document;
    const GArray *series;
    int groups[SX_MAX_TABLE_COLUMNS], group_count; /* series with one name are one group */
    int order[SX_MAX_VARIABLES], best[SX_MAX_VARIABLES];
    double least;
    int threads;
    SxCancel cancel;
} Trial;

static void group_series(Trial *self)
{
    g_autoptr(GPtrArray) stems = g_ptr_array_new_with_free_func(g_free);
    for (guint k = 0; k < self->series->len; k++) {
        const char *name = self->document->data->names[g_array_index(self->series, int, k)];
        const bool is_repeat = g_regex_match_simple(" \\(\\d+\\)$", name, 0, 0);
        g_autofree char *stem = g_strndup(name, is_repeat ? (gsize)(strrchr(name, ' ') - name) : strlen(name));
        guint group = stems->len;
        if (!g_ptr_array_find_with_equal_func(stems, stem, g_str_equal, &group))
            g_ptr_array_add(stems, g_steal_pointer(&stem));
        self->groups[k] = (int)group;
    }
    self->group_count = (int)stems->len;
}

static void apply_order(const Trial *self, SxDocument *document, const int *order)
{
    for (guint k = 0; k < self->series->len; k++)
        sx_data_set_match(document, g_array_index(self->series, int, k),
                          document->system->model->variables[order[self->groups[k]]].name);
}

static void try_orders(Trial *self, int group, guint64 taken)
{
    for (int i = 0; i < self->document->system->dimension && group < self->group_count; i++)
        if (!(taken >> i & 1)) {
            self->order[group] = i;
            try_orders(self, group + 1, taken | (guint64)1 << i);
        }
    if (group < self->group_count)
        return;
    g_autoptr(SxDocument) copy = sx_document_copy(self->document);
    apply_order(self, copy, self->order);
    sx_document_show_data(copy);
    SxFit fit = {0};
    if (sx_document_fit(copy, &fit, self->threads, self->cancel, NULL) && fit.rss < CLEARLY_BETTER * self->least) {
        self->least = fit.rss;
        memcpy(self->best, self->order, sizeof self->best);
    }
}

static bool match_by_fits(Trial *self)
{
    const int variables = self->document->system->dimension;
    group_series(self);
    double orders = 1;
    for (int k = 0; k < MIN(self->group_count, variables); k++) {
        orders *= variables - k;
        self->best[k] = k;
    }
    if (self->group_count == 0 || self->group_count > variables)
        return false;
    if (orders > 1 && orders <= MOST_ORDERS && self->document->data->rows <= MOST_ROWS)
        try_orders(self, 0, 0);
    if (isfinite(self->least) || self->group_count == variables)
        apply_order(self, self->document, self->best);
    return isfinite(self->least);
}

bool sx_document_match_data(SxDocument *self, const SxDataset *data, int threads, SxCancel cancel)
{
    sx_document_begin_group(self);
    sx_document_set_data(self, data);
    g_autoptr(GArray) series = g_array_new(FALSE, FALSE, sizeof(int));
    bool has_times = false;
    for (int c = 0; c < data->columns; c++) {
        has_times |= strcmp(self->matches[c], SX_TIME_NAME) == 0;
        if (strcmp(self->matches[c], SX_TIME_NAME) != 0)
            sx_data_set_match(self, c,
                              !has_times && strcmp(data->names[c], self->system->model->scope->time) == 0 ? SX_TIME_NAME
                                                                                                          : "");
        if (may_be_series(self, c))
            g_array_append_val(series, c);
    }
    const bool is_by_fits =
        !match_by_names(self, series) && match_by_fits(&(Trial){self, series, .least = INFINITY, threads, cancel});
    sx_document_end_group(self);
    return is_by_fits;
}

void sx_document_take_matches(SxDocument *self, const SxDocument *other)
{
    g_return_if_fail(self->system == other->system && other->data);
    sx_document_begin_group(self);
    sx_document_set_data(self, other->data);
    for (int c = 0; c < other->data->columns; c++)
        sx_data_set_match(self, c, other->matches[c]);
    sx_document_end_group(self);
}
