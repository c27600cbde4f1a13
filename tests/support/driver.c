#include "driver.h"

#include "app/application.h"
#include "app/dialogs/alerts.h"

#include <gdk/x11/gdkx.h>

static gboolean heartbeat_cb(gpointer data)
{
    return G_SOURCE_CONTINUE;
}

void driver_init(void)
{
    GApplication *application = sx_application_new();
    g_assert_true(g_application_register(application, NULL, NULL));
    g_object_set(gtk_settings_get_default(), "gtk-enable-animations", FALSE, NULL);
}

void driver_turn(gint64 deadline, const char *what)
{
    if (g_get_monotonic_time() > deadline)
        g_error("it never came true that %s", what);
    const guint heartbeat = g_timeout_add(20, heartbeat_cb, NULL);
    g_main_context_iteration(NULL, TRUE);
    g_source_remove(heartbeat);
}

static void pause_for(int milliseconds)
{
    const gint64 end = g_get_monotonic_time() + milliseconds * G_TIME_SPAN_MILLISECOND;
    driver_await(g_get_monotonic_time() > end);
}

static GtkWidget *search(GtkWidget *widget, const char *name)
{
    if (!gtk_widget_get_mapped(widget))
        return NULL;
    if (strcmp(gtk_widget_get_name(widget), name) == 0)
        return widget;
    GtkWidget *found = NULL;
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child && !found;
         child = gtk_widget_get_next_sibling(child))
        found = search(child, name);
    return found;
}

GtkWidget *driver_find(const char *name)
{
    g_autoptr(GList) windows = gtk_window_list_toplevels();
    GtkWidget *found = NULL;
    for (const GList *link = windows; link && !found; link = link->next)
        found = search(link->data, name);
    return found;
}

static bool is_shown(SxWindow *window)
{
    SxSession *session = sx_window_session(window);
    GtkWidget *plane = search(GTK_WIDGET(window), "plane");
    const SxPicture *picture = plane ? sx_canvas_picture(SX_CANVAS(plane)) : NULL;
    return sx_session_is_settled(session) &&
           (!plane || (picture && picture->scene->portrait == sx_session_portrait(session)));
}

void driver_settle(SxWindow *window)
{
    driver_await(is_shown(window));
}

static void exited_cb(GPid pid, int status, gpointer done)
{
    g_assert_true(g_spawn_check_wait_status(status, NULL));
    *(bool *)done = true;
}

void driver_do(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *words = g_strdup_vprintf(format, arguments), *line = g_strconcat("xdotool ", words, NULL);
    va_end(arguments);
    g_auto(GStrv) argv = NULL;
    GPid pid = 0;
    bool done = false;
    g_assert_true(g_shell_parse_argv(line, NULL, &argv, NULL));
    g_assert_true(
        g_spawn_async(NULL, argv, NULL, G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD, NULL, NULL, &pid, NULL));
    g_child_watch_add(pid, exited_cb, &done);
    driver_await(done);
    gdk_display_sync(gdk_display_get_default());
    pause_for(60);
}

static Window xid_of(GtkWidget *widget)
{
    return gdk_x11_surface_get_xid(gtk_native_get_surface(gtk_widget_get_native(widget)));
}

SxPoint2 driver_locate(GtkWidget *widget, double x, double y)
{
    GtkNative *native = gtk_widget_get_native(widget);
    Display *display = gdk_x11_display_get_xdisplay(gdk_display_get_default());
    double dx = 0, dy = 0;
    int left = 0, top = 0;
    Window child = 0;
    gtk_widget_translate_coordinates(widget, GTK_WIDGET(native), x, y, &x, &y);
    gtk_native_get_surface_transform(native, &dx, &dy);
    XTranslateCoordinates(display, xid_of(widget), DefaultRootWindow(display), 0, 0, &left, &top, &child);
    return (SxPoint2){left + dx + x, top + dy + y};
}

void driver_focus(GtkWidget *widget)
{
    pause_for(100);
    driver_do("windowfocus --sync %lu", xid_of(widget));
}

void driver_click(const char *name)
{
    driver_await(driver_find(name) && gtk_widget_get_width(driver_find(name)) > 0);
    GtkWidget *widget = driver_find(name);
    gtk_widget_grab_focus(widget);
    pause_for(100);
    const SxPoint2 at = driver_locate(widget, gtk_widget_get_width(widget) / 2.0, gtk_widget_get_height(widget) / 2.0);
    driver_do("mousemove %.0f %.0f sleep 0.03 click 1", at.u, at.v);
}

static GtkWidget *find_item(GtkWidget *widget, const char *title)
{
    GtkWidget *found = GTK_IS_LABEL(widget) && gtk_widget_get_mapped(widget) &&
                               g_str_has_prefix(gtk_label_get_text(GTK_LABEL(widget)), title)
                           ? widget
                           : NULL;
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child && !found;
         child = gtk_widget_get_next_sibling(child))
        found = find_item(child, title);
    return found;
}

void driver_choose_item(const char *title)
{
    driver_await(driver_find("GtkPopoverMenu") && find_item(driver_find("GtkPopoverMenu"), title));
    GtkWidget *item = find_item(driver_find("GtkPopoverMenu"), title);
    driver_await(gtk_widget_get_width(item) > 0);
    pause_for(100);
    const SxPoint2 place = driver_locate(item, 10, gtk_widget_get_height(item) / 2.0);
    driver_do("mousemove %.0f %.0f sleep 0.1 mousemove_relative 3 0 sleep 0.1 click 1", place.u, place.v);
}

SxWindow *driver_open(const char *model)
{
    SxWindow *window = sx_window_new(GTK_APPLICATION(g_application_get_default()));
    const SxSystem *first = sx_session_document(sx_window_session(window))->system;
    gtk_window_present(GTK_WINDOW(window));
    if (model)
        sx_window_open(window, model);
    driver_await(!model || sx_session_document(sx_window_session(window))->system != first);
    driver_settle(window);
    driver_focus(GTK_WIDGET(window));
    return window;
}

void driver_close(SxWindow *window)
{
    gtk_window_destroy(GTK_WINDOW(window));
    pause_for(30);
}

void driver_resize(SxWindow *window, int width, int height)
{
    driver_do("windowmove %lu 0 0 windowsize --sync %lu %d %d", xid_of(GTK_WIDGET(window)), xid_of(GTK_WIDGET(window)),
              width, height);
    driver_await(gdk_surface_get_height(gtk_native_get_surface(GTK_NATIVE(window))) == height);
    driver_settle(window);
}

void driver_show(const char *view)
{
    gtk_stack_set_visible_child_name(GTK_STACK(driver_find("views")), view);
    driver_await(driver_find(view) && sx_canvas_picture(SX_CANVAS(driver_find(view))));
}

const SxDocument *driver_document(SxWindow *window)
{
    return sx_session_document(sx_window_session(window));
}

void driver_drag(SxPoint2 from, SxPoint2 to)
{
    driver_do("mousemove %.0f %.0f mousedown 1", from.u, from.v);
    for (int k = 1; k <= 4; k++)
        driver_do("mousemove %.0f %.0f", sx_point2_between(from, to, k / 4.0).u,
                  sx_point2_between(from, to, k / 4.0).v);
}

static GtkWidget *find_button(GtkWidget *widget, const char *label)
{
    GtkWidget *found =
        GTK_IS_BUTTON(widget) && g_strcmp0(gtk_button_get_label(GTK_BUTTON(widget)), label) == 0 ? widget : NULL;
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child && !found;
         child = gtk_widget_get_next_sibling(child))
        found = find_button(child, label);
    return found;
}

GtkWidget *driver_alert_button(const char *response)
{
    driver_await(driver_find("alert") && sx_alert_button_label(driver_find("alert"), response));
    return find_button(driver_find("alert"), sx_alert_button_label(driver_find("alert"), response));
}

char *driver_alert_body(void)
{
    char *body = NULL;
    driver_await(driver_find("alert"));
    g_object_get(driver_find("alert"), "body", &body, NULL);
    return body;
}

void driver_answer(const char *response)
{
    g_autoptr(GtkWidget) button = g_object_ref(driver_alert_button(response));
    g_signal_emit_by_name(button, "clicked");
    driver_await(!gtk_widget_get_mapped(button));
}

void driver_choose_file(const char *path)
{
    driver_await(driver_find("GtkFileChooserDialog"));
    driver_focus(driver_find("GtkFileChooserDialog"));
    GtkWindow *dialog = GTK_WINDOW(driver_find("GtkFileChooserDialog"));
    if (gtk_file_chooser_get_action(GTK_FILE_CHOOSER(dialog)) != GTK_FILE_CHOOSER_ACTION_SAVE)
        driver_do("key ctrl+l");
    /* All at once, since typing would race with the entry's own completion. */
    driver_await(GTK_IS_TEXT(gtk_window_get_focus(dialog)));
    gtk_editable_set_text(GTK_EDITABLE(gtk_window_get_focus(dialog)), path);
    driver_do("sleep 0.5 key Return");
}

char *driver_scratch(const char *name, const char *text)
{
    char *path = g_build_filename(g_get_user_data_dir(), name, NULL);
    g_assert_true(!text || g_file_set_contents(path, text, -1, NULL));
    return path;
}
