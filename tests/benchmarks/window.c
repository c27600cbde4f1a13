/* The real window: its launch against an empty one, and a slider under a scripted pointer. */
#include "app/application.h"
#include "drag.h"
#include "timing.h"

enum { MOVES = 600 };

static double resident_megabytes(void)
{
    g_autofree char *text = NULL;
    g_assert_true(g_file_get_contents("/proc/self/statm", &text, NULL, NULL));
    return g_ascii_strtod(strchr(text, ' '), NULL) * (double)sysconf(_SC_PAGESIZE) / (1 << 20);
}

/* With individuals, the runs take the place of the basins. */
static void measure_drag(const char *model, const char *slider, double reach, guint orbits, double individuals)
{
    SxWindow *window = driver_open(model);
    SxSession *session = sx_window_session(window);
    const SxDocument *document = sx_session_document(session);
    /* From the end where most goes on, if the drag leads down. */
    if (reach < 0 && document->system->model->is_map)
        sx_document_set_scenario(sx_session_edit(session), (int)document->system->model->scenarios->len - 1, NULL,
                                 NULL);
    sx_document_switch_layers(sx_session_edit(session), SX_LAYER_BASINS, individuals == 0);
    if (individuals > 0) {
        printf("%g individuals to a unit:\n", individuals);
        sx_session_edit(session)->chance.individuals = individuals;
    }
    drag_print(model, drag_measure(window, slider, reach, MOVES, orbits));
    const guint64 serial = sx_session_serial(session);
    const double before = resident_megabytes();
    for (int k = 0; k < (orbits < 10 ? 0 : 4); k++)
        drag_sweep(driver_find(slider), reach, MOVES);
    driver_settle(window);
    idle_for(1000);
    for (int wait = 0; wait < 100 && idle_for(300) > 10; wait++)
        continue; /* the sliders are still being marked */
    printf("%-21s %.0f MB, and %.0f MB after %lu changes; then %.1f ms of processor time in 2 s of rest\n", "", before,
           resident_megabytes(), (unsigned long)(sx_session_serial(session) - serial), idle_for(2000));
    driver_close(window);
}

static void count_turns_cb(GArray *turns)
{
    const SxPicture *picture = sx_canvas_picture(SX_CANVAS(driver_find("space")));
    if (picture &&
        (turns->len == 0 || g_array_index(turns, SxPoint2, turns->len - 1).u != picture->scene->document->camera.turn))
        g_array_append_vals(turns, &(SxPoint2){picture->scene->document->camera.turn, milliseconds()}, 1);
}

static void measure_turning(const char *model)
{
    SxWindow *window = driver_open(model);
    g_autoptr(GArray) turns = g_array_new(FALSE, FALSE, sizeof(SxPoint2));
    driver_click("layer-surfaces");
    driver_show("space");
    driver_settle(window);
    GdkFrameClock *clock = gtk_widget_get_frame_clock(GTK_WIDGET(window));
    g_signal_connect_swapped(clock, "after-paint", G_CALLBACK(count_turns_cb), turns);
    drag_sweep(driver_find("space"), 0.6, MOVES);
    g_signal_handlers_disconnect_by_data(clock, turns);
    printf("%-21s %.1f pictures/s while turning, with nullcline sheets\n", model,
           1000 * (turns->len - 2) /
               (g_array_index(turns, SxPoint2, turns->len - 1).v - g_array_index(turns, SxPoint2, 1).v));
    driver_close(window);
}

static void quit_when_shown_cb(GdkFrameClock *clock, gpointer empty)
{
    const SxPicture *picture =
        empty || !driver_find("plane") ? NULL : sx_canvas_picture(SX_CANVAS(driver_find("plane")));
    if (empty || (picture && picture->scene->portrait->finished))
        _exit(0);
}

static void launch(bool empty)
{
    GApplication *application = empty ? g_object_new(ADW_TYPE_APPLICATION, NULL) : sx_application_new();
    g_application_register(application, NULL, NULL);
    GtkWidget *window = empty ? adw_application_window_new(GTK_APPLICATION(application))
                              : GTK_WIDGET(sx_window_new(GTK_APPLICATION(application)));
    gtk_window_set_default_size(GTK_WINDOW(window), 1280, 800);
    gtk_window_present(GTK_WINDOW(window));
    g_signal_connect(gtk_widget_get_frame_clock(window), "after-paint", G_CALLBACK(quit_when_shown_cb),
                     empty ? window : NULL);
    idle_for(60000);
}

int main(int argc, char **argv)
{
    if (argc > 1) {
        launch(strcmp(argv[1], "empty") == 0);
        return 1;
    }
    driver_init();
    printf("launch to a full portrait %.0f ms; baseline, an empty window, %.0f ms\n",
           time_process((const char *[]){argv[0], "full", NULL}, 7, NULL),
           time_process((const char *[]){argv[0], "empty", NULL}, 7, NULL));

    measure_drag("holling-tanner-d", "slider-Q", -0.4, 10, 0);
    measure_drag("rosenzweig-macarthur", "slider-K", 0.33, 10, 0);
    measure_drag("delay-both", "slider-tau", 0.8, 3, 0);
    measure_drag("logistic-map", "slider-r", -0.5, 1, 0);
    measure_drag("henon", "slider-a", -0.5, 1, 0);
    measure_drag("forced-duffing", "slider-F", 0.65, 1, 0);
    for (int power = 0; power <= 6; power++)
        measure_drag("enrichment-extinction", "slider-K", -0.7, 1, pow(10, power));
    measure_turning("squirrels");
    return 0;
}
