/* The first slider of every lesson, or of those that are named, dragged to its further end at a projector's size. */
#include "document/library.h"
#include "drag.h"
#include "timing.h"

enum { WIDTH = 1920, HEIGHT = 1080, MOVES = 300, ORBITS = 3 };

typedef struct {
    const char *title;
    GArray *rates, *latencies;
} Group;

static void measure(const char *lesson, const Group *groups)
{
    SxWindow *window = driver_open(lesson);
    const SxDocument *document = driver_document(window);
    const SxModel *model = document->system->model;
    if (model->parameter_count > 0) {
        driver_resize(window, WIDTH, HEIGHT);
        g_autofree char *slider = g_strconcat("slider-", model->parameters[0].name, NULL);
        const double share = gtk_range_get_value(GTK_RANGE(driver_find(slider)));
        const DragResult result =
            drag_measure(window, slider, 0.95 * (share < 0.5 ? 1 - share : -share), MOVES, ORBITS);
        drag_print(lesson, result);
        const SxKind *kind = document->system->kind;
        const bool is_forced = !model->is_map && !sx_kind_can(kind, SX_ABILITY_EQUILIBRIA);
        const Group *group = &groups[!sx_kind_can(kind, SX_ABILITY_POINT_STATE) ? 1 : is_forced ? 2 : 0];
        g_array_append_val(group->rates, result.portraits);
        g_array_append_val(group->latencies, result.high_latency);
    }
    driver_close(window);
}

static double quantile_of(GArray *values, double share)
{
    return quantile(&g_array_index(values, double, 0), values->len, share);
}

int main(int argc, char **argv)
{
    Group groups[] = {{"without delays or forcing"}, {"with delays"}, {"with forcing"}};
    for (size_t k = 0; k < G_N_ELEMENTS(groups); k++) {
        groups[k].rates = g_array_new(FALSE, FALSE, sizeof(double));
        groups[k].latencies = g_array_new(FALSE, FALSE, sizeof(double));
    }
    driver_init();
    for (const SxShelved *lesson = sx_library_contents(); lesson->name; lesson++)
        if (argc == 1 || g_strv_contains((const char *const *)argv + 1, lesson->name))
            measure(lesson->name, groups);
    for (const Group *group = groups; group < groups + G_N_ELEMENTS(groups); group++)
        if (group->rates->len > 0)
            printf("%u lessons %s: portraits/s %.0f median and %.0f worst; latency at 95%% %.0f ms median and %.0f ms "
                   "worst\n",
                   group->rates->len, group->title, quantile_of(group->rates, 0.5), quantile_of(group->rates, 0),
                   quantile_of(group->latencies, 0.5), quantile_of(group->latencies, 1));
    return 0;
}
