/* The window among others: the keyboard under a window manager, and names for a screen reader. */
#include "driver.h"

static void assert_shortcuts_work(SxWindow *window)
{
    driver_await(!driver_find("GtkPopoverMenu"));
    const double before = sx_range_span(driver_document(window)->window.of[0]);

    driver_do("key ctrl+minus");
    driver_await(sx_range_span(driver_document(window)->window.of[0]) > before);
}

static void test_shortcuts_outlive_a_submenu(void)
{
    SxWindow *window = driver_open("competition");
    for (int round = 0; round < 2; round++) {
        driver_click("menu");
        driver_choose_item(round ? "Export" : "View");
        driver_choose_item(round ? "Equations as LaTeX" : "Zoom In");
        assert_shortcuts_work(window);
    }
    driver_close(window);
}

static bool is_control(GtkWidget *widget)
{
    return GTK_IS_BUTTON(widget) || GTK_IS_CHECK_BUTTON(widget) || GTK_IS_EDITABLE(widget) || GTK_IS_SCALE(widget) ||
           GTK_IS_DROP_DOWN(widget) || GTK_IS_EXPANDER(widget) || GTK_IS_TEXT_VIEW(widget) || GTK_IS_SWITCH(widget) ||
           GTK_IS_LIST_BOX_ROW(widget) || GTK_IS_FLOW_BOX_CHILD(widget) || SX_IS_CANVAS(widget);
}

/* Returns how many controls there are. */
static int check_names(GtkWidget *widget)
{
    if (!gtk_widget_get_mapped(widget) || GTK_IS_WINDOW_CONTROLS(widget))
        return 0;
    GtkWidget *parent = gtk_widget_get_parent(widget);
    GtkAccessible *accessible =
        GTK_ACCESSIBLE(GTK_IS_MENU_BUTTON(parent) ? parent : widget); /* which names its inner button */
    if (is_control(widget)) {
        g_autofree char *label = gtk_test_accessible_has_property(accessible, GTK_ACCESSIBLE_PROPERTY_LABEL)
                                     ? gtk_test_accessible_check_property(accessible, GTK_ACCESSIBLE_PROPERTY_LABEL, "")
                                     : NULL;
        const bool has_picture = GTK_IS_BUTTON(widget) && gtk_button_get_icon_name(GTK_BUTTON(widget));
        const bool is_labelled =
            !has_picture && gtk_test_accessible_has_relation(accessible, GTK_ACCESSIBLE_RELATION_LABELLED_BY);
        if (label ? strchr(label, '_') && GTK_IS_BUTTON(widget) && gtk_button_get_use_underline(GTK_BUTTON(widget))
                  : !is_labelled)
            g_test_fail_printf("%s “%s” in a %s is called “%s”", G_OBJECT_TYPE_NAME(widget),
                               gtk_widget_get_name(widget), G_OBJECT_TYPE_NAME(parent), label ? label : "");
    }
    int count = is_control(widget);
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child && !GTK_IS_EDITABLE(widget);
         child = gtk_widget_get_next_sibling(child))
        count += check_names(child);
    return count;
}

static void check_dialog(SxWindow *window, const char *action, const char *inside)
{
    gtk_widget_activate_action(GTK_WIDGET(window), action, NULL);
    driver_await(driver_find(inside));
    GtkWidget *dialog = GTK_WIDGET(gtk_widget_get_root(driver_find(inside)));
    g_assert_cmpint(check_names(dialog), >, 5);
    gtk_window_destroy(GTK_WINDOW(dialog));
}

static void test_every_control_has_a_name(void)
{
    static const char *const lessons[] = {"lynx-hare",  "lorenz",  "enrichment-extinction", "delay-may",
                                          "degenerate", "bazykin", "logistic-prey"};
    for (size_t k = 0; k < G_N_ELEMENTS(lessons); k++) {
        SxWindow *window = driver_open(lessons[k]);
        g_assert_cmpint(check_names(GTK_WIDGET(window)), >, 20);
        gtk_widget_activate_action(GTK_WIDGET(window), k % 2 ? "win.present" : "win.edit", NULL);
        driver_do("sleep 0.2");
        check_names(GTK_WIDGET(window));
        if (k == 0) {
            check_dialog(window, "win.export", "SxExportDialog");
            check_dialog(window, "win.library", "lotka-volterra");
        }
        driver_close(window);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    driver_init();
    g_test_add_func("/every_control_has_a_name", test_every_control_has_a_name);
    g_test_add_func("/shortcuts_outlive_a_submenu", test_shortcuts_outlive_a_submenu);
    return g_test_run();
}
