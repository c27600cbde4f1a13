#include "app/dialogs/alerts.h"

#include "app/dialogs/transient.h"

/* Before 1.7 the window's shortcuts would go on working under an alert that lies inside it. */
#if ADW_CHECK_VERSION(1, 7, 0)

#define ALERT_TYPE ADW_TYPE_ALERT_DIALOG
#define CALL(function, alert, ...) adw_alert_dialog_##function(ADW_ALERT_DIALOG(alert), __VA_ARGS__)

/* libadwaita 1.7 measures its large heading even where only the small one fits and is shown, which GTK warns of. */
static void let_heading_shrink(GtkWidget *widget)
{
    if (GTK_IS_LABEL(widget) && gtk_widget_has_css_class(widget, "title-2"))
        gtk_label_set_ellipsize(GTK_LABEL(widget), PANGO_ELLIPSIZE_END);
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child; child = gtk_widget_get_next_sibling(child))
        let_heading_shrink(child);
}

void sx_alert_present(GtkWidget *alert, GtkWidget *parent)
{
    GtkWindow *window = sx_open_window_of(parent);
    let_heading_shrink(adw_dialog_get_child(ADW_DIALOG(alert)));
    adw_dialog_present(ADW_DIALOG(alert), window ? GTK_WIDGET(window) : NULL);
    if (!window)
        gtk_window_set_application(GTK_WINDOW(gtk_widget_get_root(alert)),
                                   GTK_APPLICATION(g_application_get_default()));
}

void sx_alert_dismiss(GtkWidget *alert)
{
    if (gtk_widget_get_root(alert))
        adw_dialog_force_close(ADW_DIALOG(alert));
}

bool sx_alert_covers(AdwApplicationWindow *window)
{
    return adw_application_window_get_visible_dialog(window) != NULL;
}

#else

#define ALERT_TYPE ADW_TYPE_MESSAGE_DIALOG
#define CALL(function, alert, ...) adw_message_dialog_##function(ADW_MESSAGE_DIALOG(alert), __VA_ARGS__)

void sx_alert_present(GtkWidget *alert, GtkWidget *parent)
{
    sx_dialog_present(alert, parent);
}

void sx_alert_dismiss(GtkWidget *alert)
{
    gtk_window_destroy(GTK_WINDOW(alert));
}

bool sx_alert_covers(AdwApplicationWindow *window)
{
    return false;
}

#endif

GtkWidget *sx_alert_new(const char *heading, const char *body, GtkWidget *child)
{
    return g_object_new(ALERT_TYPE, "name", "alert", "heading", heading, "body", body ? body : "", "extra-child", child,
                        NULL);
}

void sx_alert_add_button(GtkWidget *alert, const char *name, const char *label, SxButtonRoles roles)
{
    CALL(add_response, alert, name, label);
    if (roles & (SX_BUTTON_SUGGESTED | SX_BUTTON_DESTRUCTIVE))
        CALL(set_response_appearance, alert, name,
             roles & SX_BUTTON_SUGGESTED ? ADW_RESPONSE_SUGGESTED : ADW_RESPONSE_DESTRUCTIVE);
    if (roles & SX_BUTTON_DEFAULT)
        CALL(set_default_response, alert, name);
    if (roles & SX_BUTTON_CLOSING)
        CALL(set_close_response, alert, name);
}

void sx_alert_enable_button(GtkWidget *alert, const char *name, bool is_enabled)
{
    CALL(set_response_enabled, alert, name, is_enabled);
}

const char *sx_alert_button_label(GtkWidget *alert, const char *name)
{
    return CALL(has_response, alert, name) ? CALL(get_response_label, alert, name) : NULL;
}
