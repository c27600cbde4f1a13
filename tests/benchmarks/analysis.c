/* The analysis of each planar reference model. The arguments are separatrix-cli and reference/models.json. */
#include "analysis/field/nullclines.h"
#include "support.h"
#include "timing.h"

#include <json-glib/json-glib.h>

enum { RUNS = 9, MOST_MODELS = 64 };

static double time_skeleton(const Bench *bench)
{
    double times[RUNS];
    for (int run = 0; run < RUNS; run++) {
        const double start = milliseconds();
        g_autoptr(SxEquilibriumSet) equilibria = sx_equilibrium_set_find(&bench->flow, &bench->view.window);
        sx_equilibrium_set_add_surroundings(equilibria, &bench->flow);
        for (int k = 0; k < 2; k++)
            g_ptr_array_unref(sx_nullclines_find(&bench->flow, &bench->view, k));
        times[run] = milliseconds() - start;
    }
    return quantile(times, RUNS, 0.5);
}

int main(int argc, char **argv)
{
    g_autoptr(JsonParser) parser = json_parser_new();
    g_assert_true(json_parser_load_from_file(parser, argv[2], NULL));
    JsonObject *models = json_node_get_object(json_parser_get_root(parser));
    g_autoptr(GList) names = json_object_get_members(models);
    g_autofree char *path = g_build_filename(g_get_user_data_dir(), "model.sx", NULL);
    double skeletons[MOST_MODELS] = {0}, wholes[MOST_MODELS] = {0};
    size_t count = 0;
    printf("%-22s %s\n", "", "equilibria and nullclines, and `analyze` as a process");
    for (const GList *name = names; name && count < MOST_MODELS; name = name->next) {
        JsonArray *lines = json_object_get_array_member(models, name->data);
        g_autoptr(GString) text = g_string_new(NULL);
        for (guint k = 0; k < json_array_get_length(lines); k++)
            g_string_append_printf(text, "%s\n", json_array_get_string_element(lines, k));
        g_autoptr(Bench) bench = strstr(text->str, "(t - ") ? NULL : bench_new("%s", text->str);
        if (!bench || bench->flow.dimension != 2)
            continue;
        g_file_set_contents(path, text->str, -1, NULL);
        skeletons[count] = time_skeleton(bench);
        wholes[count] = time_process((const char *[]){argv[1], "analyze", path, NULL}, RUNS, NULL);
        printf("%-22s %6.2f ms %6.1f ms\n", (const char *)name->data, skeletons[count], wholes[count]);
        count++;
    }
    printf("%-22s %6.2f ms %6.1f ms\n", "median", quantile(skeletons, count, 0.5), quantile(wholes, count, 0.5));
    printf("%-22s %6.2f ms %6.1f ms\n", "worst", quantile(skeletons, count, 1), quantile(wholes, count, 1));
    printf("%-22s %9s %6.1f ms\n", "baseline: --version", "",
           time_process((const char *[]){argv[1], "--version", NULL}, RUNS, NULL));
    printf("lynx and hare fitted from all parameters 1, as a process: %.0f ms\n",
           time_process(
               (const char *[]){argv[1], "fit", "lynx-hare", "--set", "a=1,b=1,c=1,d=1", "--from", "x=1,y=1", NULL},
               RUNS, NULL));
    return 0;
}
