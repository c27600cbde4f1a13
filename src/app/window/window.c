#include "app/sidebar/editor.h"
#include "app/sidebar/sections.h"
#include "app/views/canvas.h"
#include "app/views/views.h"
#include "app/widgets/accessible-names.h"
#include "app/window/window-private.h"
#include "document/opening.h"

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

static GtkStackPage *page_of(const SxWindow *self, const char *name)
{
    return gtk_stack_get_page(self->views, gtk_stack_get_child_by_name(self->views, name));
}

static bool asks_for_time(const SxModel *model)
{
    for (guint k = 0; k < model->scene->len; k++) {
        const SxSceneLine *line = &g_array_index(model->scene, SxSceneLine, k);
        if (strcmp(line->key, "view") == 0 && g_str_has_prefix(line->text, "time"))
            return true;
    }
    return false;
}

static SxPanels page_for(SxPanels view)
{
    return view == SX_PANEL_MAXIMA ? SX_PANEL_SECTION : view;
}

static bool is_of_use(const SxDocument *document, SxPanels view)
{
    const SxKind *kind = document->system->kind;
    switch (view) {
    case SX_PANEL_BIFURCATIONS: return sx_kind_can(kind, SX_ABILITY_BIFURCATIONS);
    case SX_PANEL_MAP: return sx_kind_can(kind, SX_ABILITY_REGIMES);
    case SX_PANEL_INFINITY:
        return sx_kind_can(kind, SX_ABILITY_PLANAR_THEORY) && document->system->dimension == 2 &&
               sx_model_count_angles(document->system->model) == 0;
    case SX_PANEL_SECTION: return sx_document_has_panels(document, SX_PANEL_MAXIMA);
    default: return sx_document_has_panels(document, view);
    }
}

/* The time series is under every portrait, and has a view of its own only where it is the main picture. */
static void offer_views(const SxWindow *self, const SxDocument *document)
{
    const bool is_slope_field = sx_document_is_slope_field(document);
    const bool has_others =
        !sx_model_is_graph(document->system->model) || sx_kind_can(document->system->kind, SX_ABILITY_FIELD);
    for (int k = 0; 1U << k <= SX_PANEL_SECTION; k++)
        gtk_stack_page_set_visible(page_of(self, sx_panel_name(k)),
                                   page_for(document->view) == 1U << k || (has_others && is_of_use(document, 1U << k)));

    gtk_stack_page_set_visible(page_of(self, "time"), is_slope_field || document->view == SX_PANEL_TIME ||
                                                          document->system->dimension > 3 ||
                                                          asks_for_time(document->system->model));
    gtk_stack_page_set_title(page_of(self, "time"),
                             is_slope_field && !document->system->model->is_map ? _("Slope Field") : _("Time"));
    gtk_stack_page_set_title(page_of(self, "section"),
                             sx_document_has_panels(document, SX_PANEL_SECTION) ? _("Section") : _("Maxima"));
    gtk_stack_page_set_title(page_of(self, "plane"), document->system->model->is_map && document->system->dimension == 1
                                                         ? _("Cobweb")
                                                         : _("Plane"));
}

static void changed_cb(SxWindow *self, SxChange change)
{
    const SxDocument *document = sx_session_document(self->session);
    update_spinner(self, false);
    if (!(change & SX_CHANGE_VIEW))
        return;
    self->syncing = true;
    offer_views(self, document);
    gtk_stack_set_visible_child_name(self->views, sx_panel_name(g_bit_nth_lsf(page_for(document->view), -1)));
    self->syncing = false;
    sx_window_arrange(self);
}

static void view_cb(SxWindow *self)
{
    if (self->syncing || !gtk_stack_get_visible_child(self->views))
        return;
    SxDocument *document = sx_session_edit(self->session);
    const SxPanels view = sx_panel_find(gtk_stack_get_visible_child_name(self->views));
    sx_document_set_view(document,
                         view == SX_PANEL_SECTION && !sx_document_has_panels(document, view) ? SX_PANEL_MAXIMA : view);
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
    adw_toast_set_timeout(self->toast, strlen(message) < 24 ? 2 : 5);
    adw_toast_overlay_add_toast(self->toasts, g_object_ref(self->toast));
    sx_mend_accessible_names(gtk_widget_get_last_child(GTK_WIDGET(self->toasts)));
}

static gboolean arrange_cb(gpointer window)
{
    if (SX_WINDOW(window)->session)
        sx_window_arrange(window);
    return G_SOURCE_REMOVE;
}

static gboolean rescue_focus_cb(gpointer window)
{
    GtkWidget *focus = gtk_window_get_focus(window),
              *popover = focus ? gtk_widget_get_ancestor(focus, GTK_TYPE_POPOVER) : NULL;
    if (SX_WINDOW(window)->session && popover && !gtk_widget_get_visible(popover)) {
        gtk_window_set_focus(window, NULL);
        gtk_widget_grab_focus(gtk_widget_get_parent(popover));
    }
    return G_SOURCE_REMOVE;
}

/* GTK 4.8 leaves the focus in a menu that was closed from a submenu, and no key reaches the window from there. */
static void focus_moved_cb(SxWindow *self)
{
    GtkWidget *focus = gtk_window_get_focus(GTK_WINDOW(self));
    if (focus && gtk_widget_get_ancestor(focus, GTK_TYPE_POPOVER))
        g_idle_add_full(G_PRIORITY_HIGH_IDLE, rescue_focus_cb, g_object_ref(self), g_object_unref);
}

static void sx_window_size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    SxWindow *self = SX_WINDOW(widget);
    GTK_WIDGET_CLASS(sx_window_parent_class)->size_allocate(widget, width, height, baseline);
    if (width != self->width || height != self->height)
        g_idle_add_full(G_PRIORITY_HIGH_IDLE, arrange_cb, g_object_ref(self), g_object_unref);
    self->width = width;
    self->height = height;
}

/* A task may hold a destroyed window for a while, but whatever works for the window ends with it. */
static void close_down(SxWindow *self)
{
    g_cancellable_cancel(self->opening);
    g_clear_object(&self->opening);
    g_cancellable_cancel(self->tabling);
    g_clear_object(&self->tabling);
    g_clear_object(&self->monitor);
    g_clear_handle_id(&self->busy_timer, g_source_remove);
    g_clear_handle_id(&self->recovery_timer, g_source_remove);
    if (!self->session)
        return;
    g_signal_handlers_disconnect_by_data(self->views, self);
    g_signal_handlers_disconnect_by_data(self->session, self);
    g_signal_handlers_disconnect_by_data(self->history, self);
    g_clear_pointer(&self->motion, sx_motion_free);
    g_clear_object(&self->history);
    sx_recovery_free(g_steal_pointer(&self->recovery), false);
    g_object_set_data_full(G_OBJECT(self), "session", g_steal_pointer(&self->session),
                           g_object_unref); /* for the widgets' sake */
}

static void sx_window_unrealize(GtkWidget *widget)
{
    close_down(SX_WINDOW(widget));
    GTK_WIDGET_CLASS(sx_window_parent_class)->unrealize(widget);
}

static void sx_window_dispose(GObject *object)
{
    SxWindow *self = SX_WINDOW(object);
    close_down(self);
    G_OBJECT_CLASS(sx_window_parent_class)->dispose(object);
    g_clear_object(&self->toast);
    g_clear_pointer(&self->path, g_free);
    g_clear_pointer(&self->imported, g_free);
}

static void sx_window_class_init(SxWindowClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = sx_window_dispose;
    widget_class->size_allocate = sx_window_size_allocate;
    widget_class->unrealize = sx_window_unrealize;
    gtk_widget_class_set_template_from_resource(widget_class, "/separatrix/ui/window.ui");
    gtk_widget_class_bind_template_child(widget_class, SxWindow, toasts);
    gtk_widget_class_bind_template_child(widget_class, SxWindow, title);
    gtk_widget_class_bind_template_child(widget_class, SxWindow, recent_menu);
    gtk_widget_class_bind_template_child(widget_class, SxWindow, spinner);
    gtk_widget_class_bind_template_child(widget_class, SxWindow, changed_bar);
    gtk_widget_class_bind_template_child(widget_class, SxWindow, header);
    gtk_widget_class_bind_template_child(widget_class, SxWindow, stage_title);
    gtk_widget_class_bind_template_child(widget_class, SxWindow, stage_bar);
    gtk_widget_class_bind_template_child(widget_class, SxWindow, inspector_pane);
    gtk_widget_class_bind_template_child(widget_class, SxWindow, controls_pane);
    gtk_widget_class_bind_template_child(widget_class, SxWindow, controls);
    gtk_widget_class_bind_template_child(widget_class, SxWindow, tools);
    gtk_widget_class_bind_template_child(widget_class, SxWindow, details);
    gtk_widget_class_bind_template_child(widget_class, SxWindow, inspector);
    gtk_widget_class_bind_template_child(widget_class, SxWindow, strip);
    gtk_widget_class_bind_template_child(widget_class, SxWindow, sidebar);
    gtk_widget_class_bind_template_child(widget_class, SxWindow, views);

    gtk_widget_class_bind_template_child(widget_class, SxWindow, reset_button);
    gtk_widget_class_bind_template_child(widget_class, SxWindow, export_button);

    sx_window_install_presenting(widget_class);
    sx_window_install_actions(widget_class);
}

static void sx_window_init(SxWindow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    SxSession *session = self->session = sx_session_new(sx_document_open_built_in(FIRST_MODEL, NULL));
    gtk_paned_set_start_child(self->sidebar, sx_editor_new(session));
    gtk_box_insert_child_after(self->controls, sx_equations_section_new(session), self->stage_bar);
    gtk_box_insert_child_after(self->controls, sx_slice_section_new(session), GTK_WIDGET(self->tools));
    gtk_box_insert_child_after(self->controls, sx_chance_section_new(session), GTK_WIDGET(self->tools));
    gtk_box_insert_child_after(self->controls, sx_parameters_section_new(session), GTK_WIDGET(self->tools));
    gtk_box_append(self->details, sx_layers_section_new(session));
    gtk_box_append(self->details, sx_axes_section_new(session));
    gtk_box_append(self->inspector, sx_note_section_new(session));
    gtk_box_append(self->inspector, sx_data_section_new(session));
    gtk_box_append(self->inspector, sx_equilibria_section_new(session));
    gtk_box_append(self->inspector, sx_formulas_section_new(session));
    gtk_box_append(self->inspector, sx_blow_up_section_new(session, sx_window_open_blow_up));
    gtk_box_append(self->inspector, sx_cycles_section_new(session));
    gtk_box_append(self->inspector, sx_doubts_section_new(session));
    gtk_box_append(self->inspector, sx_linearisation_section_new(session));
    gtk_box_append(self->inspector, sx_orbits_section_new(session));
    gtk_box_append(self->inspector, sx_annotations_section_new(session));
    GtkWidget *const views[] = {sx_plane_view_new(session),
                                sx_space_view_new(session),
                                sx_sweep_view_new(session, SX_PANEL_BIFURCATIONS),
                                sx_sweep_view_new(session, SX_PANEL_MAP),
                                sx_disc_view_new(session),
                                sx_section_view_new(session),
                                NULL,
                                sx_series_view_new(session, "time")};
    for (int k = 0; k < (int)G_N_ELEMENTS(views); k++)
        if (views[k])
            gtk_stack_add_titled(self->views, views[k], sx_panel_name(k), sx_panel_title(k));
    g_signal_connect_object(self->views, "notify::visible-child", G_CALLBACK(view_cb), self, G_CONNECT_SWAPPED);
    self->graph = GTK_WIDGET(sx_canvas_new(session, SX_PANEL_GRAPH, "graph", _("Graph of the model's functions")));
    gtk_widget_set_hexpand(self->graph, FALSE);
    gtk_box_append(self->strip, sx_series_view_new(session, "series"));
    gtk_box_append(self->strip, self->graph);
    gtk_window_set_focus(GTK_WINDOW(self), gtk_stack_get_visible_child(self->views));
    g_signal_connect(self, "notify::focus-widget", G_CALLBACK(focus_moved_cb), NULL);
    sx_window_init_modes(self);
    g_signal_connect_object(session, "changed", G_CALLBACK(changed_cb), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "computed", G_CALLBACK(computed_cb), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "message", G_CALLBACK(message_cb), self, G_CONNECT_SWAPPED);
    sx_session_replace(session, sx_document_copy(sx_session_document(session)), SX_CHANGE_MODEL);
    sx_window_init_saving(self);
    sx_window_init_opening(self);
    sx_window_init_watching(self);
    sx_mend_accessible_names(GTK_WIDGET(self));
}

SxWindow *sx_window_new(GtkApplication *application)
{
    return g_object_new(sx_window_get_type(), "application", application, NULL);
}

SxSession *sx_window_session(SxWindow *self)
{
    return self->session;
}
