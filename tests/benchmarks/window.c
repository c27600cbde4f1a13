/* The real window: its launch against an empty one, and a slider under a scripted pointer. */
#include "app/application.h"
#include "driver.h"
#include "timing.h"

enum { MOVES = 600, SWEEP = 75, MOST_CHANGES = 1 << 16 };

typedef struct {
    SxSession *session;
    double changed_at[MOST_CHANGES]; /* by serial */
    guint64 painted;                 /* the serial on the screen */
    GArray *latencies;
    int unshaded;
    double first, last, finished;
} Drag;

static void changed_cb(Drag *self)
{
    self->changed_at[sx_session_serial(self->session) % MOST_CHANGES] = milliseconds();
}

static void painted_cb(Drag *self)
{
    const SxPortrait *portrait = sx_canvas_picture(SX_CANVAS(driver_find("plane")))->scene->portrait;
    if (portrait->finished && portrait->serial == sx_session_serial(self->session) &&
        self->finished < self->last + 1e-3)
        self->finished = milliseconds() + 2e-3;
    if (portrait->serial <= self->painted)
        return;
    self->painted = portrait->serial;
    self->last = milliseconds();
    self->first = self->latencies->len ? self->first : self->last;
    self->unshaded += !portrait->basin_layers;
    g_array_append_vals(self->latencies, &(double){self->last - self->changed_at[portrait->serial % MOST_CHANGES]}, 1);
}

static double processor_milliseconds(void)
{
    struct timespec used;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &used);
    return (double)used.tv_sec * 1e3 + (double)used.tv_nsec / 1e6;
}

static double resident_megabytes(void)
{
    g_autofree char *text = NULL;
    g_assert_true(g_file_get_contents("/proc/self/statm", &text, NULL, NULL));
    return g_ascii_strtod(strchr(text, ' '), NULL) * (double)sysconf(_SC_PAGESIZE) / (1 << 20);
}

/* To and fro at 125 moves a second, as a mouse reports them, over `reach` of the slider from its handle. */
static void sweep(GtkWidget *slider, double reach)
{
    const double share = GTK_IS_RANGE(slider) ? gtk_range_get_value(GTK_RANGE(slider)) : 0.2;
    const SxPoint2 at =
        driver_locate(slider, share * gtk_widget_get_width(slider), gtk_widget_get_height(slider) / 2.0);
    g_autoptr(GString) script = g_string_new(NULL);
    for (int k = 1; k <= MOVES; k++)
        g_string_append_printf(
            script, "mousemove %.0f %.0f sleep 0.008 ",
            at.u + reach * gtk_widget_get_width(slider) * (SWEEP - abs(k % (2 * SWEEP) - SWEEP)) / SWEEP, at.v);
    driver_do("mousemove %.0f %.0f mousedown 1 %s mouseup 1", at.u, at.v, script->str);
}

static gboolean wake_cb(gpointer done)
{
    *(bool *)done = true;
    return G_SOURCE_REMOVE;
}

static double idle_for(guint time)
{
    const double before = processor_milliseconds();
    bool done = false;
    for (g_timeout_add(time, wake_cb, &done); !done;)
        g_main_context_iteration(NULL, TRUE);
    return processor_milliseconds() - before;
}

/* With individuals, the runs take the place of the basins. */
static void measure_drag(const char *model, const char *slider, double reach, guint orbits, double individuals)
{
    SxWindow *window = driver_open(model);
    g_autofree Drag *self = g_new0(Drag, 1);
    g_autoptr(GArray) latencies = self->latencies = g_array_new(FALSE, FALSE, sizeof(double));
    self->session = sx_window_session(window);
    const SxDocument *document = sx_session_document(self->session);
    /* From the end where most goes on, if the drag leads down. */
    if (reach < 0 && document->system->model->is_map)
        sx_document_set_scenario(sx_session_edit(self->session), (int)document->system->model->scenarios->len - 1, NULL,
                                 NULL);
    sx_document_switch_layers(sx_session_edit(self->session), SX_LAYER_BASINS, individuals == 0);
    if (individuals > 0) {
        printf("%g individuals to a unit:\n", individuals);
        sx_session_edit(self->session)->chance.individuals = individuals;
    }
    for (int k = 0; document->seeds->len < orbits; k++) {
        double seed[SX_MAX_VARIABLES];
        sx_box_sample(&document->window, document->system->dimension, k, seed);
        sx_session_add_seed(self->session, seed);
    }
    driver_settle(window);
    const guint64 first_serial = self->painted = sx_session_serial(self->session);
    GdkFrameClock *clock = gtk_widget_get_frame_clock(GTK_WIDGET(window));
    g_signal_connect_swapped(self->session, "changed", G_CALLBACK(changed_cb), self);
    g_signal_connect_swapped(clock, "after-paint", G_CALLBACK(painted_cb), self);
    sweep(driver_find(slider), reach);
    driver_settle(window);
    idle_for(100);
    g_signal_handlers_disconnect_by_data(clock, self);
    printf("%-21s %.1f portraits/s for %.0f changes/s, latency %.1f ms median and %.1f ms at 95%%, %d frames without "
           "basins, full "
           "resolution after %.0f ms\n",
           model, 1000 * (latencies->len - 1) / (self->last - self->first),
           1000 * (double)(self->painted - first_serial) / (self->last - self->first),
           quantile((double *)latencies->data, latencies->len, 0.5),
           quantile((double *)latencies->data, latencies->len, 0.95), self->unshaded,
           self->finished - self->changed_at[sx_session_serial(self->session) % MOST_CHANGES]);
    const double before = resident_megabytes();
    for (int k = 0; k < (orbits < 10 ? 0 : 4); k++)
        sweep(driver_find(slider), reach);
    driver_settle(window);
    idle_for(1000);
    for (int wait = 0; wait < 100 && idle_for(300) > 10; wait++)
        continue; /* the sliders are still being marked */
    printf("%-21s %.0f MB, and %.0f MB after %lu changes; then %.1f ms of processor time in 2 s of rest\n", "", before,
           resident_megabytes(), (unsigned long)(sx_session_serial(self->session) - self->painted), idle_for(2000));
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
    sweep(driver_find("space"), 0.6);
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
