#include "app/sections.h"
#include "app/views.h"
#include "app/window-private.h"
#include "model/library.h"

#define FIRST_MODEL "competition"

enum { BUSY_DELAY = 400 }; /* milliseconds before the spinner shows */

G_DEFINE_FINAL_TYPE(SxWindow, sx_window, ADW_TYPE_APPLICATION_WINDOW)

static gboolean busy_cb(gpointer data)
{
    SxWindow *self = data;
    self->busy_timer = 0;
    gtk_spinner_start(GTK_SPINNER(self->spinner));
    return G_SOURCE_REMOVE;
}

static void update_spinner(SxWindow *self, bool progress)
{
    const bool settled = sx_session_is_settled(self->session);
    if (settled || progress)
        g_clear_handle_id(&self->busy_timer, g_source_remove);
    if (settled)
        gtk_spinner_stop(GTK_SPINNER(self->spinner));
    else if (!self->busy_timer)
        self->busy_timer = g_timeout_add(BUSY_DELAY, busy_cb, self);
}

static void changed_cb(SxWindow *self, SxChange change)
{
    update_spinner(self, false);
    if (!(change & SX_CHANGE_MODEL))
        return;
    const char *title = sx_session_document(self->session)->system->model->title;
    gtk_window_set_title(GTK_WINDOW(self), title);
    adw_window_title_set_title(self->title, title);
    const bool spatial = sx_panels_apply(SX_PANEL_SPACE, sx_session_document(self->session));
    if (!spatial && sx_window_panel(self) == SX_PANEL_SPACE)
        gtk_stack_set_visible_child_name(self->views, "plane");
    gtk_stack_page_set_visible(gtk_stack_get_page(self->views, gtk_stack_get_child_by_name(self->views, "space")),
                               spatial);
}

/* The views of parameters hold a plane of their own, and take the room of the time series. */
static void view_cb(SxWindow *self)
{
    if (!gtk_stack_get_visible_child(self->views) || !gtk_paned_get_end_child(self->plots))
        return;
    const SxQuestion question = sx_panel_question(sx_window_panel(self));
    gtk_widget_set_visible(gtk_paned_get_end_child(self->plots), question == SX_ASK_NOTHING);
    sx_session_ask(self->session, question);
}

static void computed_cb(SxWindow *self)
{
    update_spinner(self, true);
}

static void message_cb(SxWindow *self, const char *message)
{
    g_autofree char *markup = g_markup_escape_text(message, -1);
    if (self->toast)
        adw_toast_dismiss(self->toast);
    g_clear_object(&self->toast);
    self->toast = adw_toast_new(markup);
    adw_toast_overlay_add_toast(self->toasts, g_object_ref(self->toast));
}

static GMenuModel *library_menu_new(void)
{
    GMenu *menu = g_menu_new();
    g_auto(GStrv) names = sx_library_names();
    for (char **name = names; *name; name++) {
        g_autoptr(SxModel) model = sx_library_read(*name, NULL);
        g_autofree char *action = g_strconcat("win.open-built-in::", *name, NULL);
        g_menu_append(menu, model->title, action);
    }
    return G_MENU_MODEL(menu);
}

static void sx_window_dispose(GObject *object)
{
    SxWindow *self = SX_WINDOW(object);
    g_cancellable_cancel(self->opening);
    g_clear_object(&self->opening);
    if (self->session)
        g_signal_handlers_disconnect_by_data(self->views, self);
    G_OBJECT_CLASS(sx_window_parent_class)->dispose(object);
    g_clear_handle_id(&self->busy_timer, g_source_remove);
    g_clear_object(&self->toast);
    g_clear_object(&self->session);
}

static void sx_window_class_init(SxWindowClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = sx_window_dispose;
    gtk_widget_class_set_template_from_resource(widget_class, "/separatrix/ui/window.ui");
    gtk_widget_class_bind_template_child(widget_class, SxWindow, toasts);
    gtk_widget_class_bind_template_child(widget_class, SxWindow, title);
    gtk_widget_class_bind_template_child(widget_class, SxWindow, library_button);
    gtk_widget_class_bind_template_child(widget_class, SxWindow, spinner);
    gtk_widget_class_bind_template_child(widget_class, SxWindow, controls);
    gtk_widget_class_bind_template_child(widget_class, SxWindow, inspector);
    gtk_widget_class_bind_template_child(widget_class, SxWindow, plots);
    gtk_widget_class_bind_template_child(widget_class, SxWindow, views);

    sx_window_install_actions(widget_class);
}

static void sx_window_init(SxWindow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    SxSession *session = self->session =
        sx_session_new(sx_document_new(sx_system_new(sx_library_read(FIRST_MODEL, NULL), NULL)));
    gtk_box_append(self->controls, sx_equations_section_new(session));
    gtk_box_append(self->controls, sx_parameters_section_new(session));
    gtk_box_append(self->controls, sx_axes_section_new(session));
    gtk_box_append(self->controls, sx_layers_section_new(session));
    gtk_box_append(self->inspector, sx_note_section_new(session));
    gtk_box_append(self->inspector, sx_equilibria_section_new(session));
    gtk_box_append(self->inspector, sx_blow_up_section_new(session));
    gtk_box_append(self->inspector, sx_cycles_section_new(session));
    gtk_box_append(self->inspector, sx_linearisation_section_new(session));
    gtk_box_append(self->inspector, sx_orbits_section_new(session));
    GtkWidget *const views[] = {sx_plane_view_new(session), sx_space_view_new(session),
                                sx_sweep_view_new(session, SX_PANEL_BIFURCATIONS),
                                sx_sweep_view_new(session, SX_PANEL_MAP), sx_disc_view_new(session)};
    for (int k = 0; k < (int)G_N_ELEMENTS(views); k++)
        gtk_stack_add_titled(self->views, views[k], sx_panel_name(k), sx_panel_title(k));
    g_signal_connect_object(self->views, "notify::visible-child", G_CALLBACK(view_cb), self, G_CONNECT_SWAPPED);
    gtk_paned_set_end_child(self->plots, sx_series_view_new(session));
    gtk_widget_set_size_request(gtk_paned_get_end_child(self->plots), -1, 190);
    gtk_window_set_focus(GTK_WINDOW(self), gtk_stack_get_visible_child(self->views));
    g_autoptr(GMenuModel) library = library_menu_new();
    gtk_menu_button_set_menu_model(self->library_button, library);
    g_signal_connect_object(session, "changed", G_CALLBACK(changed_cb), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "computed", G_CALLBACK(computed_cb), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "message", G_CALLBACK(message_cb), self, G_CONNECT_SWAPPED);
    sx_session_replace(session, sx_document_copy(sx_session_document(session)));
}

SxWindow *sx_window_new(GtkApplication *application)
{
    return g_object_new(sx_window_get_type(), "application", application, NULL);
}

SxSession *sx_window_session(SxWindow *self)
{
    return self->session;
}

SxPanels sx_window_panel(SxWindow *self)
{
    int k = 0;
    while (strcmp(sx_panel_name(k), gtk_stack_get_visible_child_name(self->views)) != 0)
        k++;
    return 1U << k;
}
