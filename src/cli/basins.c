#include "analysis/survey.h"
#include "base/number.h"
#include "cli/command.h"
#include "cli/output.h"
#include "cli/values.h"
#include "portrait/wording.h"

enum { MOST_CELLS_ALONG = 16384 };

static char *size_option;
static gboolean exhaustive_option, labels_option;

static const GOptionEntry options[] = {
    SX_OPTION("size", &size_option, N_("The number of cells across and up (default: 512x512)"), "WxH"),
    SX_SLICE_OPTIONS,
    SX_FLAG("exhaustive", &exhaustive_option, N_("Integrate every cell, instead of refining along the edges")),
    SX_FLAG("labels", &labels_option, N_("Also give each cell's attractor")),
    G_OPTION_ENTRY_NULL,
};

typedef struct {
    const SxAttractors *attractors;
    const SxBasins *basins;
    int height;
    SxDoubts doubts;
    double shares[SX_LABEL_MASK + 1];
    int numbers[SX_LABEL_MASK + 1]; /* what each label is called in the output */
} Map;

static const SxAttractor *attractor_at(const Map *self, guint label)
{
    return &g_array_index(self->attractors->list, SxAttractor, label);
}

static void number_labels(Map *self)
{
    for (int label = 0; label <= SX_LABEL_MASK; label++)
        self->numbers[label] = label == SX_FATE_ESCAPED || label == SX_FATE_LEFT_DOMAIN ? -1 : -2;
    for (guint label = 0, next = 0; label < self->attractors->list->len; label++)
        if (self->shares[label] > 0 || attractor_at(self, label)->certain)
            self->numbers[label] = (int)next++;
}

/* Written by hand, because a tree of millions of JSON nodes would take gigabytes. */
static void print_labels(const Map *self, bool json)
{
    SxGrid grid;
    const guint8 *labels = sx_basins_labels(self->basins, &grid);
    char words[SX_LABEL_MASK + 1][8];
    for (int label = 0; label <= SX_LABEL_MASK; label++)
        g_snprintf(words[label], sizeof words[label], json ? "%d," : "%2d ", self->numbers[label]);
    g_autoptr(GString) line = g_string_new(NULL);
    for (int k = 0; k < self->height; k++) {
        const int row = MIN(json ? k : self->height - 1 - k, grid.rows - 1);
        g_string_truncate(line, 0);
        for (int column = 0; column < grid.columns; column++)
            g_string_append(line, words[labels[(size_t)row * (size_t)grid.columns + (size_t)column] & SX_LABEL_MASK]);
        g_string_truncate(line, line->len - 1);
        sx_print(json ? "%s[%s]" : "%s%s\n", k ? (json ? "," : "") : (json ? ",\"labels\":[" : "\n"), line->str);
    }
    sx_print("%s", json ? "]}\n" : "");
}

static void print_json(const Map *self, const SxModel *model)
{
    g_autoptr(JsonBuilder) json = sx_json_new(model);
    sx_json_array(json, "attractors");
    for (guint label = 0; label < self->attractors->list->len; label++) {
        const SxAttractor *attractor = attractor_at(self, label);
        if (self->numbers[label] < 0)
            continue;
        sx_json_object(json, NULL);
        sx_json_string(json, "kind", sx_shape_kind(attractor->shape));
        sx_json_numbers(json, "point", attractor->point, model->variable_count);
        if (attractor->shape == SX_SHAPE_CYCLE)
            sx_json_number(json, "period", attractor->period);
        if (sx_shape_detail(attractor->shape))
            sx_json_string(json, "detail", sx_shape_detail(attractor->shape));
        sx_json_number(json, "fraction", self->shares[label]);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
    sx_json_number(json, "escaped", self->shares[SX_FATE_ESCAPED] + self->shares[SX_FATE_LEFT_DOMAIN]);
    sx_json_number(json, "left_domain", self->shares[SX_FATE_LEFT_DOMAIN]);
    sx_json_number(json, "undecided", self->shares[SX_FATE_UNDECIDED] + self->shares[SX_FATE_CLOSED]);
    sx_json_bool(json, "conservative", sx_attractors_are_conservative(self->attractors));
    sx_json_doubts(json, self->doubts);
    sx_json_print(json, !labels_option);
}

static void add_row(SxTable *table, int number, const char *name, double share)
{
    sx_table_add(table, "%d", number);
    sx_table_add(table, "%s", name);
    sx_table_add(table, "%s%%", sx_number_pretty(100 * share, 4).text);
}

static void print_table(const Map *self, const SxModel *model)
{
    g_autoptr(GPtrArray) table = sx_table_new();
    sx_table_add(table, "%s", _("label"));
    sx_table_add(table, "%s", _("attractor"));
    sx_table_add(table, "%s", _("share"));
    for (guint label = 0; label < self->attractors->list->len; label++) {
        const SxAttractor *attractor = attractor_at(self, label);
        g_autofree char *title =
            sx_attractor_title(attractor->shape, attractor->point, attractor->period, model->variable_count, 6);
        if (self->numbers[label] >= 0)
            add_row(table, self->numbers[label], title, self->shares[label]);
    }
    add_row(table, -1, _("escaped"), self->shares[SX_FATE_ESCAPED]);
    if (self->shares[SX_FATE_LEFT_DOMAIN] > 0)
        add_row(table, -1, _("leaves the domain"), self->shares[SX_FATE_LEFT_DOMAIN]);
    add_row(table, -2, _("undecided"), self->shares[SX_FATE_UNDECIDED] + self->shares[SX_FATE_CLOSED]);
    sx_table_print(table, 3);
    sx_print_doubts(self->doubts);
}

static bool map_basins(SxInvocation *invocation, GError **error)
{
    double width = 512, height = 512;
    if (size_option && !sx_parse_size(size_option, &width, &height, error))
        return false;
    if (width != floor(width) || height != floor(height) || fmax(width, height) > MOST_CELLS_ALONG)
        return sx_fail_usage(error, _("--size takes whole numbers up to %d"), MOST_CELLS_ALONG);
    if (!sx_kind_require(invocation->flow.kind, SX_ABILITY_BASINS, error))
        return false;
    const SxFlow *flow = &invocation->flow;
    g_autoptr(SxSurvey) survey = sx_survey_new(flow, &invocation->view);
    g_autoptr(SxBasins) basins = sx_survey_basins_new(survey, (int)width, (int)height, exhaustive_option);
    Map map = {.attractors = sx_survey_attractors(survey), .basins = basins, .height = (int)height};
    sx_basins_refine(basins, 1);
    sx_basins_shares(basins, map.shares);
    number_labels(&map);
    map.doubts = sx_survey_doubts_of_map(survey, map.shares) & (SX_DOUBTS_OF_BASINS | SX_DOUBT_UNDEFINED_EQUATIONS);
    if (map.attractors->without_basins)
        sx_warn("%s", sx_no_basins_title(sx_attractors_are_conservative(map.attractors)));
    if (invocation->json)
        print_json(&map, flow->system->model);
    else
        print_table(&map, flow->system->model);
    if (labels_option)
        print_labels(&map, invocation->json);
    return true;
}

const SxCommand sx_basins_command = {
    "basins",
    N_("Measure the basins of attraction in the window"),
    N_("Example:\n  separatrix-cli basins competition --set a2=1.3 --size 40x20 --labels"),
    true,
    options,
    map_basins};
