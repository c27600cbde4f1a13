/*
 * Works the window at random, with warnings fatal. MONKEY_STEPS and MONKEY_SEED choose the run; the steps follow from
 * the seed and from which widgets are on the screen.
 */
#include "app/views/canvas.h"
#include "document/library.h"
#include "document/storage.h"
#include "driver.h"

static GRand *chance;

static int below(size_t count)
{
    return g_rand_int_range(chance, 0, (int)MAX(count, 1));
}

#define ONE_OF(list) (list)[below(G_N_ELEMENTS(list))]

static const char *any_text(void)
{
    static const char *const texts[] = {"0",
                                        "1",
                                        "-3",
                                        "0,5",
                                        "1e-9",
                                        "1e99",
                                        "",
                                        "x",
                                        "x^2",
                                        "<b>&",
                                        "40",
                                        "\nz' = -z",
                                        "\nq = 2",
                                        " + q",
                                        "(",
                                        "\n",
                                        "t",
                                        " sin(x)",
                                        "\nlog: x",
                                        "/0",
                                        "\ngraph: x",
                                        "(t - 1)",
                                        "\nnoise x: 0.1",
                                        "\nevery 1: x = x/2",
                                        "\nwhen x > 1: x = 0",
                                        " + cos(t)",
                                        " periodic",
                                        "x < y",
                                        "x = 1, y = 1",
                                        "$\\frac{x^$ {1/0}",
                                        "\ndraw: region x > y; \"R\"",
                                        "\ndraw: rate x y",
                                        "\ndraw: orbit 1; \"A\"",
                                        "\nh = x^2\naxes: x, h",
                                        "\nshow: means, all-series, equal-scales",
                                        "\nshow: thorough",
                                        "ž"};
    return ONE_OF(texts);
}

static bool is_menu_item(GtkWidget *widget)
{
    return strcmp(G_OBJECT_TYPE_NAME(widget), "GtkModelButton") == 0;
}

static void collect(GtkWidget *widget, GPtrArray *found)
{
    if (!gtk_widget_get_mapped(widget) || !gtk_widget_is_sensitive(widget) || GTK_IS_WINDOW_CONTROLS(widget) ||
        (GTK_IS_POPOVER_MENU(widget) && !SX_IS_CANVAS(gtk_widget_get_parent(widget))))
        return;
    const bool whole = GTK_IS_DROP_DOWN(widget) || GTK_IS_ENTRY(widget) || GTK_IS_SCALE(widget) ||
                       GTK_IS_TEXT_VIEW(widget) || SX_IS_CANVAS(widget) || GTK_IS_BUTTON(widget) ||
                       GTK_IS_CHECK_BUTTON(widget) || GTK_IS_SWITCH(widget) || GTK_IS_FLOW_BOX_CHILD(widget) ||
                       is_menu_item(widget);
    for (int k = GTK_IS_TEXT_VIEW(widget) || SX_IS_CANVAS(widget)
                     ? 8
                     : whole || GTK_IS_LIST_BOX_ROW(widget) || GTK_IS_EXPANDER(widget);
         k > 0; k--)
        g_ptr_array_add(found, widget);
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child && !whole;
         child = gtk_widget_get_next_sibling(child))
        collect(child, found);
}

static void work_canvas(GtkWidget *canvas)
{
    const SxPoint2 from =
        driver_locate(canvas, below(gtk_widget_get_width(canvas)), below(gtk_widget_get_height(canvas)));
    static const char *const gestures[] = {
        "click 1", "click 1", "click 3",
        "click 4", "click 5", "mousedown 1 mousemove_relative 30 20 mousemove_relative -- -70 15 mouseup 1"};
    driver_do("mousemove %.0f %.0f %s", from.u, from.v, ONE_OF(gestures));
}

static void edit(GtkTextBuffer *buffer)
{
    GtkTextIter from, to;
    gtk_text_buffer_get_iter_at_offset(buffer, &from, below(gtk_text_buffer_get_char_count(buffer) + 1));
    if (below(3))
        gtk_text_iter_forward_to_line_end(&from);
    to = from;
    gtk_text_iter_forward_chars(&to, below(4) ? 0 : below(30));
    gtk_text_buffer_delete(buffer, &from, &to);
    gtk_text_buffer_insert(buffer, &from, any_text(), -1);
}

static void work(GtkWidget *widget)
{
    gboolean handled = FALSE;
    g_test_message("%s", gtk_widget_get_name(widget));
    if (SX_IS_CANVAS(widget)) {
        work_canvas(widget);
    } else if (GTK_IS_TEXT_VIEW(widget)) {
        edit(gtk_text_view_get_buffer(GTK_TEXT_VIEW(widget)));
    } else if (GTK_IS_DROP_DOWN(widget)) {
        gtk_drop_down_set_selected(GTK_DROP_DOWN(widget),
                                   below(g_list_model_get_n_items(gtk_drop_down_get_model(GTK_DROP_DOWN(widget)))));
    } else if (GTK_IS_SCALE(widget)) {
        g_signal_emit_by_name(widget, "change-value", GTK_SCROLL_JUMP, g_rand_double_range(chance, -0.1, 1.1),
                              &handled);
    } else if (GTK_IS_ENTRY(widget)) {
        gtk_editable_set_text(GTK_EDITABLE(widget), any_text());
        g_signal_emit_by_name(widget, "activate");
    } else if (GTK_IS_BUTTON(widget) || is_menu_item(widget)) {
        g_signal_emit_by_name(widget, "clicked");
    } else {
        gtk_widget_activate(widget);
    }
}

static void act(SxWindow *window)
{
    static const char *const actions[] = {
        "win.undo",       "win.undo",         "win.undo",  "win.redo",   "win.edit",          "win.present",
        "win.inspect",    "win.freeze",       "win.drift", "win.travel", "win.frame",         "win.zoom-in",
        "win.reset-view", "win.clear-orbits", "win.new",   "win.copy",   "win.save",          "win.export",
        "win.library",    "win.pen",          "win.wipe",  "win.reload", "win.ignore-change", "win.copy-latex"};
    /* Another program keeps changing the model's file. */
    static const char *const outside_edits[] = {"x' = y\ny' = -a x\na = 1", "x' = y\ny' = -a x(t - 1)\na = 1",
                                                "x' = ("};
    g_autofree char *table = driver_scratch("table.csv", "t,x,y\n0,1,2\n1,2,1\n2,1.5,0.5\n3,1,1\n4,2,2\n"),
                    *model = driver_scratch("own.sx", ONE_OF(outside_edits));
    size_t count = 0;
    while (sx_library_contents()[count].name)
        count++;
    const char *action = ONE_OF(actions), *name = sx_library_contents()[below(count)].name;
    const int choice = below(12);
    g_test_message("%d %s %s", choice, action, name);
    if (choice < 2)
        sx_window_open_built_in(window, name);
    else if (choice == 2)
        sx_window_open(window, below(2) ? table : model);
    else if (choice == 3)
        gtk_widget_activate_action(GTK_WIDGET(window), below(2) ? "win.step-layer" : "win.step-scenario", "i",
                                   below(2) ? 1 : -1);
    else
        gtk_widget_activate_action(GTK_WIDGET(window), action, NULL);
}

/* A dialog if there is one, and otherwise any of the program's windows. */
static GtkWindow *choose_window(void)
{
    g_autoptr(GList) windows = gtk_window_list_toplevels();
    GtkWindow *chosen = NULL;
    for (const GList *link = windows; link; link = link->next)
        if (gtk_widget_get_mapped(link->data) &&
            (!chosen || gtk_window_get_transient_for(link->data) == chosen ||
             (SX_IS_WINDOW(chosen) && (gtk_window_get_transient_for(link->data) || below(2)))))
            chosen = link->data;
    return chosen;
}

static void step(SxWindow *first)
{
    GtkWindow *window = choose_window();
    g_autoptr(GPtrArray) widgets = g_ptr_array_new();
    GtkWidget *popover = driver_find("GtkPopover") ? driver_find("GtkPopover") : driver_find("GtkPopoverMenu");
    GtkWidget *alert = driver_find("alert");
    const bool is_covered = alert && gtk_widget_is_ancestor(alert, GTK_WIDGET(window));
    collect(popover ? popover : is_covered ? alert : GTK_WIDGET(window), widgets);
    if (popover && (below(4) == 0 || widgets->len == 0)) {
        gtk_popover_popdown(GTK_POPOVER(popover));
    } else if (GTK_IS_FILE_CHOOSER(window)) {
        driver_do("sleep 1"); /* GTK 4.18 crashes if its chooser goes while it is still looking up its folder */
        gtk_dialog_response(GTK_DIALOG(window), GTK_RESPONSE_CANCEL);
    } else if (!popover && window != GTK_WINDOW(first) && (below(8) == 0 || widgets->len == 0)) {
        gtk_window_close(window);
    } else if (!popover && !is_covered && SX_IS_WINDOW(window) && below(4) == 0) {
        act(SX_WINDOW(window));
    } else if (widgets->len) {
        g_autoptr(GtkWidget) widget = g_object_ref(widgets->pdata[below(widgets->len)]);
        /* Only a hand opens a popover, since GTK cannot place one whose button has been scrolled off the screen. */
        const SxPoint2 at = driver_locate(widget, 8, 8);
        if (!GTK_IS_MENU_BUTTON(gtk_widget_get_parent(widget)))
            work(widget);
        else if (at.v > 60 && at.v < 700)
            driver_do("mousemove %.0f %.0f click 1", at.u, at.v);
    }
    const gint64 end = g_get_monotonic_time() + (below(10) ? below(25) : 300) * G_TIME_SPAN_MILLISECOND;
    driver_await(g_get_monotonic_time() > end);
}

static guint64 setting(const char *name, guint64 usual)
{
    return g_getenv(name) ? g_ascii_strtoull(g_getenv(name), NULL, 10) : usual;
}

static void test_random_use_breaks_nothing(void)
{
    SxWindow *window = driver_open(NULL);
    chance = g_rand_new_with_seed(setting("MONKEY_SEED", 1));
    for (guint64 k = setting("MONKEY_STEPS", 300); k > 0; k--) {
        step(window);
        g_autoptr(GError) error = NULL;
        g_autofree char *text = sx_document_write(driver_document(window), &error);
        g_autoptr(SxDocument) again = text ? sx_document_read(text, "saved", &error) : NULL;
        g_assert_no_error(error);
    }
    driver_close(window);
    g_rand_free(chance);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    driver_init();
    g_test_add_func("/random_use", test_random_use_breaks_nothing);
    return g_test_run();
}
