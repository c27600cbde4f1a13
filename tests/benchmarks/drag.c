#include "drag.h"

#include "timing.h"

enum { SWEEP = 75, MOST_CHANGES = 1 << 16 };

typedef struct {
    SxSession *session;
    SxCanvas *canvas;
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
    const SxPortrait *portrait = sx_canvas_picture(self->canvas)->scene->portrait;
    if (portrait->finished && portrait->serial == sx_session_serial(self->session) &&
        self->finished < self->last + 1e-3)
        self->finished = milliseconds() + 2e-3;
    if (portrait->serial <= self->painted)
        return;
    self->painted = portrait->serial;
    self->last = milliseconds();
    self->first = self->latencies->len ? self->first : self->last;
    self->unshaded += !portrait->basin_layers && !portrait->finished;
    g_array_append_vals(self->latencies, &(double){self->last - self->changed_at[portrait->serial % MOST_CHANGES]}, 1);
}

static double processor_milliseconds(void)
{
    struct timespec used;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &used);
    return (double)used.tv_sec * 1e3 + (double)used.tv_nsec / 1e6;
}

void drag_sweep(GtkWidget *slider, double reach, int moves)
{
    const double share = GTK_IS_RANGE(slider) ? gtk_range_get_value(GTK_RANGE(slider)) : 0.2;
    const SxPoint2 at =
        driver_locate(slider, share * gtk_widget_get_width(slider), gtk_widget_get_height(slider) / 2.0);
    g_autoptr(GString) script = g_string_new(NULL);
    for (int k = 1; k <= moves; k++)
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

double idle_for(guint time)
{
    const double before = processor_milliseconds();
    bool done = false;
    for (g_timeout_add(time, wake_cb, &done); !done;)
        g_main_context_iteration(NULL, TRUE);
    return processor_milliseconds() - before;
}

DragResult drag_measure(SxWindow *window, const char *slider, double reach, int moves, guint orbits)
{
    g_autofree Drag *self = g_new0(Drag, 1);
    g_autoptr(GArray) latencies = self->latencies = g_array_new(FALSE, FALSE, sizeof(double));
    self->session = sx_window_session(window);
    const SxDocument *document = sx_session_document(self->session);
    for (int k = 0; document->seeds->len < orbits; k++) {
        double seed[SX_MAX_VARIABLES];
        sx_box_sample(&document->window, document->system->dimension, k, seed);
        sx_session_add_seed(self->session, seed);
    }
    driver_settle(window);
    self->canvas =
        SX_CANVAS(driver_find(driver_find("plane") ? "plane" : sx_panel_name(g_bit_nth_lsf(document->view, -1))));
    driver_await(sx_canvas_picture(self->canvas));
    const guint64 first_serial = self->painted = sx_session_serial(self->session);
    GdkFrameClock *clock = gtk_widget_get_frame_clock(GTK_WIDGET(window));
    g_signal_connect_swapped(self->session, "changed", G_CALLBACK(changed_cb), self);
    g_signal_connect_swapped(clock, "after-paint", G_CALLBACK(painted_cb), self);
    drag_sweep(driver_find(slider), reach, moves);
    driver_settle(window);
    idle_for(100);
    g_signal_handlers_disconnect_by_data(clock, self);
    g_signal_handlers_disconnect_by_data(self->session, self);
    const double seconds = (self->last - self->first) / 1000;
    return (DragResult){(latencies->len - 1) / seconds,
                        (double)(self->painted - first_serial) / seconds,
                        quantile((double *)latencies->data, latencies->len, 0.5),
                        quantile((double *)latencies->data, latencies->len, 0.95),
                        self->finished - self->changed_at[sx_session_serial(self->session) % MOST_CHANGES],
                        self->unshaded};
}

void drag_print(const char *model, DragResult result)
{
    printf(
        "%-25s %4.1f portraits/s for %2.0f changes/s, latency %3.0f ms median and %3.0f ms at 95%%, %3d frames without "
        "basins, full resolution after %.0f ms\n",
        model, result.portraits, result.changes, result.median_latency, result.high_latency, result.unshaded,
        result.rest);
    (void)fflush(stdout);
}
