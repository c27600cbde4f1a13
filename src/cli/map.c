#include "analysis/regimes/regimes.h"
#include "base/number.h"
#include "cli/command.h"
#include "cli/output.h"
#include "cli/values.h"
#include "portrait/wording.h"

enum { SIDE = 129 };

static const GOptionEntry options[] = {SX_VARY_OPTION, G_OPTION_ENTRY_NULL};

static int label_of(const SxRegimes *map, int node)
{
    return map->labels[(node / SIDE * SX_MAP_SIDE + node % SIDE) * ((SX_MAP_SIDE - 1) / (SIDE - 1))];
}

static double share_of(const SxRegimes *map, int label)
{
    int count = 0;
    for (int node = 0; node < SIDE * SIDE; node++)
        count += label_of(map, node) == label;
    return count / (double)(SIDE * SIDE);
}

static void add_values(JsonBuilder *json, const char *name, const SxRegimes *map, SxPoint2 place)
{
    sx_json_numbers(json, name,
                    (double[]){sx_range_at(map->sweeps[0].range, place.u), sx_range_at(map->sweeps[1].range, place.v)},
                    2);
}

static void add_boundaries(JsonBuilder *json, const SxRegimes *map)
{
    sx_json_array(json, "curves");
    for (guint c = 0; c < map->boundaries->curves->len; c++) {
        const SxBoundary *curve = sx_boundary_at(map->boundaries, c);
        sx_json_object(json, NULL);
        sx_json_string(json, "kind", sx_bifurcation_name(curve->kind));
        sx_json_array(json, "samples");
        for (guint k = 0; k < curve->places->len; k++)
            add_values(json, NULL, map, sx_boundary_place(curve, k));
        json_builder_end_object(json_builder_end_array(json));
    }
    sx_json_array(json_builder_end_array(json), "points");
    for (guint k = 0; k < map->boundaries->meetings->len; k++) {
        const SxMeeting *meeting = &g_array_index(map->boundaries->meetings, SxMeeting, k);
        sx_json_object(json, NULL);
        sx_json_string(json, "kind", sx_meeting_name(meeting->kind));
        add_values(json, "values", map, meeting->place);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
}

static void print_json(const SxRegimes *map)
{
    g_autoptr(JsonBuilder) json = sx_json_new(NULL);
    sx_json_array(json, "regimes");
    for (guint label = 0; label < map->names->len; label++) {
        sx_json_object(json, NULL);
        sx_json_string(json, "title", map->names->pdata[label]);
        sx_json_number(json, "fraction", share_of(map, (int)label));
        json_builder_end_object(json);
    }
    sx_json_array(json_builder_end_array(json), "labels");
    for (int row = 0; row < SIDE; row++) {
        sx_json_array(json, NULL);
        for (int column = 0; column < SIDE; column++)
            sx_json_int(json, NULL, label_of(map, row * SIDE + column));
        json_builder_end_array(json);
    }
    add_boundaries(json_builder_end_array(json), map);
    sx_json_doubts(json, map->doubts);
    sx_json_print(json, true);
}

static void print_table(const SxRegimes *map)
{
    g_autoptr(GPtrArray) table = sx_table_new();
    for (guint label = 0; label < map->names->len; label++) {
        sx_table_add(table, "%s", (const char *)map->names->pdata[label]);
        sx_table_add(table, "%s%%", sx_number_pretty(100 * share_of(map, (int)label), 3).text);
    }
    for (guint k = 0; k < map->boundaries->meetings->len; k++) {
        const SxMeeting *meeting = &g_array_index(map->boundaries->meetings, SxMeeting, k);
        sx_table_add(table, "%s", sx_meeting_title(meeting->kind));
        g_ptr_array_add(table, sx_meeting_place_title(map, meeting, 6));
    }
    sx_table_print(table, 2);
    sx_print_doubts(map->doubts);
}

static bool map_regimes(SxInvocation *invocation, GError **error)
{
    if (!sx_vary_option || !sx_vary_option[1])
        return sx_fail_usage(error, _("name two parameters, each with its own --vary"));
    if (!sx_kind_require(invocation->flow.kind, SX_ABILITY_REGIMES, error))
        return false;
    g_autoptr(SxRegimes) map = NULL;
    while (!map || !map->finished) {
        g_autoptr(SxRegimes) previous = map;
        map = sx_regimes_new(&invocation->flow, &invocation->view, invocation->document->sweeps, previous);
    }
    if (invocation->json)
        print_json(map);
    else
        print_table(map);
    return true;
}

const SxCommand sx_map_command = {"map",
                                  N_("Map the regimes of two parameters"),
                                  N_("Example:\n  separatrix-cli map competition --vary a1=0:2 --vary a2=0:2"),
                                  true,
                                  options,
                                  map_regimes};
