/* Editing, presenting and the other switches of the window, and the layout that follows from them. */
#include "app/session/preferences.h"
#include "app/widgets/accessible-names.h"
#include "app/widgets/widgets.h"
#include "app/window/window-private.h"
#include "plot/panels/panels.h"

enum { CONTROLS_WIDTH = 280, EDITOR_WIDTH = 400, STRIP_HEIGHT = 190, ROOM_FOR_BOTH = 1240 };

/* In some languages the names of the views take most of a small screen. */
static void arrange_header(SxWindow *self, bool narrow)
{
    gtk_widget_set_visible(self->header, !self->presenting);
    gtk_widget_set_visible(self->reset_button, !narrow);
    if (narrow)
        gtk_button_set_icon_name(GTK_BUTTON(self->export_button), "image-x-generic-symbolic");
    else
        gtk_button_set_label(GTK_BUTTON(self->export_button), _("_Export…"));
    sx_widget_set_label(self->export_button, _("Export a Figure"));
    sx_mend_accessible_names(self->export_button);
}

void sx_window_arrange(SxWindow *self)
{
    GtkWidget *widget = GTK_WIDGET(self);
    const SxDocument *document = sx_session_document(self->session);
    const int width = gtk_widget_get_width(widget), height = gtk_widget_get_height(widget);
    const bool editing = self->editing && !self->presenting;
    const double zoom = self->presenting ? CLAMP(round(4 * fmin(width / 860.0, height / 640.0)) / 4, 1.25, 3) : 1;
    sx_session_set_zoom(self->session, zoom);
    (self->presenting ? gtk_widget_add_css_class : gtk_widget_remove_css_class)(widget, "presenting");
    (zoom > 1.4 ? gtk_widget_add_css_class : gtk_widget_remove_css_class)(widget, "large");
    arrange_header(self, width < ROOM_FOR_BOTH);
    gtk_widget_set_visible(self->stage_bar, self->presenting);
    gtk_widget_set_visible(GTK_WIDGET(self->details), !self->presenting);
    gtk_widget_set_visible(gtk_paned_get_start_child(self->sidebar), editing);
    gtk_widget_set_visible(self->inspector_pane,
                           self->inspecting && !self->presenting && !(editing && width < ROOM_FOR_BOTH));
    gtk_widget_set_size_request(self->controls_pane, editing ? EDITOR_WIDTH : (int)(CONTROLS_WIDTH * fmin(zoom, 1.6)),
                                -1);
    /* The views of parameters hold a plane of their own, and take the room of the time series. */
    gtk_widget_set_visible(GTK_WIDGET(self->strip),
                           sx_panel_overview(document->view) == SX_OVERVIEW_NONE && document->view != SX_PANEL_TIME);
    gtk_widget_set_size_request(GTK_WIDGET(self->strip), -1,
                                (int)(self->presenting ? 0.85 * STRIP_HEIGHT * zoom : STRIP_HEIGHT));
    gtk_widget_set_visible(self->graph, document->graph != NULL);
    gtk_widget_set_size_request(self->graph, (int)((width < ROOM_FOR_BOTH || editing ? 200 : 260) * zoom), -1);
}

void sx_window_set_mode(SxWindow *self, const char *action, bool on)
{
    g_action_change_state(g_action_map_lookup_action(G_ACTION_MAP(self), action), g_variant_new_boolean(on));
}

static GSimpleAction *action_named(SxWindow *self, const char *name)
{
    return G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self), name));
}

static void present(SxWindow *self, bool on)
{
    if (on)
        self->was_fullscreen = gtk_window_is_fullscreen(GTK_WINDOW(self));
    self->presenting = on;
    if (!on) {
        sx_window_set_mode(self, "pen", false);
        sx_session_wipe(self->session);
    }
    g_simple_action_set_enabled(action_named(self, "pen"), on);
    (on || self->was_fullscreen ? gtk_window_fullscreen : gtk_window_unfullscreen)(GTK_WINDOW(self));
    gtk_widget_child_focus(gtk_stack_get_visible_child(self->views), GTK_DIR_TAB_FORWARD);
    if (on)
        sx_session_tell(self->session, _("Page Down: next scenario · L: next layer · G: pen · Esc: leave"));
}

static void mode_cb(GSimpleAction *action, GVariant *state, gpointer data)
{
    SxWindow *self = data;
    const char *name = g_action_get_name(G_ACTION(action));
    const bool on = g_variant_get_boolean(state);
    g_autoptr(GVariant) old = g_action_get_state(G_ACTION(action));
    if (on == g_variant_get_boolean(old))
        return;
    g_simple_action_set_state(action, state);
    if (strcmp(name, "edit") == 0)
        self->editing = on;
    else if (strcmp(name, "inspect") == 0)
        self->inspecting = on;
    else if (strcmp(name, "pen") == 0)
        sx_session_set_pen(self->session, on);
    else if (strcmp(name, "present") == 0)
        present(self, on);
    else
        sx_motion_set(self->motion, strcmp(name, "travel") == 0 ? SX_MOTION_TRAVEL : SX_MOTION_DRIFT, on);
    sx_window_arrange(self);
}

static void wipe_cb(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    sx_session_wipe(SX_WINDOW(data)->session);
}

static void freeze_cb(GSimpleAction *action, GVariant *state, gpointer data)
{
    sx_document_freeze(sx_session_edit(SX_WINDOW(data)->session), g_variant_get_boolean(state));
}

static void changed_cb(SxWindow *self, SxChange change)
{
    const SxDocument *document = sx_session_document(self->session);
    g_simple_action_set_state(action_named(self, "freeze"), g_variant_new_boolean(document->frozen.parameters != NULL));
    if (change & SX_CHANGE_MODEL) {
        self->veiled = 0;
        const bool drifts = sx_motion_can_drift(document);
        if (!drifts)
            sx_window_set_mode(self, "drift", false);
        g_simple_action_set_enabled(action_named(self, "drift"), drifts);
        sx_label_set_text(self->stage_title, document->system->model->title);
    }
    if (change & SX_CHANGE_AXES)
        sx_window_arrange(self);
}

static void step_scenario_cb(GtkWidget *widget, const char *action, GVariant *step)
{
    SxSession *session = SX_WINDOW(widget)->session;
    const int count = (int)sx_session_document(session)->system->model->scenarios->len;
    /* Moving a slider leaves the scenario, but not the place in the lecture. */
    const int last = sx_session_last_scenario(session), direction = g_variant_get_int32(step);
    if (count == 0)
        return;
    const int first = direction > 0 ? 0 : count - 1;
    sx_session_set_scenario(session, last < 0 ? first : (last + direction + count) % count);
}

/* From a full picture, the first step forwards clears the plane. */
static void step_layer_cb(GtkWidget *widget, const char *action, GVariant *step)
{
    static const SxLayers order[] = {SX_LAYER_FIELD,        SX_LAYER_NULLCLINES, SX_LAYER_EQUILIBRIA, SX_LAYER_ORBITS,
                                     SX_LAYER_SEPARATRICES, SX_LAYER_CYCLES,     SX_LAYER_BASINS};
    const int count = G_N_ELEMENTS(order);
    const bool forwards = g_variant_get_int32(step) > 0;
    SxSession *session = SX_WINDOW(widget)->session;
    const SxDocument *document = sx_session_document(session);
    int k = forwards ? 0 : count - 1;
    while (k >= 0 && k < count && ((document->layers & order[k]) != 0) == forwards)
        k += forwards ? 1 : -1;
    if (k < 0)
        return;
    /* The layers that have no turn of their own come back with the field, or last. */
    SxLayers *veiled = &SX_WINDOW(widget)->veiled;
    const SxLayers kept = SX_LAYER_LEGEND | SX_LAYER_EQUAL_SCALES | SX_LAYER_COLOURS | SX_LAYER_ALL_SERIES |
                          (document->annotations->len ? 0 : SX_LAYER_ANNOTATIONS);
    const SxLayers others = (~(SxLayers)SX_LAYERS_DEFAULT | SX_LAYER_ANNOTATIONS) & ~kept,
                   companions = k == 0           ? SX_LAYER_STREAMLINES | SX_LAYER_SIGNS
                                : k == count - 1 ? others
                                                 : 0;
    if (k == count)
        *veiled = document->layers & others;
    const SxLayers stepped =
        k == count ? document->layers & kept : (document->layers ^ order[k]) | (forwards ? *veiled & companions : 0);
    sx_document_set_layers(sx_session_edit(session), stepped);
    if (forwards && k < count)
        sx_session_tell(session, sx_layer_title(g_bit_nth_lsf(order[k], -1)));
}

/* Before sliders and toasts get them, since these are the keys that a presenter's remote control sends. */
static gboolean stage_key_cb(SxWindow *self, guint key)
{
    GtkWidget *focus = gtk_window_get_focus(GTK_WINDOW(self));
    if (self->presenting && key == GDK_KEY_Escape && !(focus && gtk_widget_get_ancestor(focus, GTK_TYPE_POPOVER))) {
        sx_window_set_mode(self, "present", false);
        return TRUE;
    }

    if (!self->presenting || (key != GDK_KEY_Page_Down && key != GDK_KEY_Page_Up))
        return FALSE;
    return gtk_widget_activate_action(GTK_WIDGET(self), "win.step-scenario", "i", key == GDK_KEY_Page_Down ? 1 : -1);
}

/* Plain letters, which an entry that has the focus takes first. */
void sx_window_install_presenting(GtkWidgetClass *widget_class)
{
    gtk_widget_class_install_action(widget_class, "win.step-scenario", "i", step_scenario_cb);
    gtk_widget_class_install_action(widget_class, "win.step-layer", "i", step_layer_cb);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_n, 0, "win.step-scenario", "i", 1);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_p, 0, "win.step-scenario", "i", -1);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_l, 0, "win.step-layer", "i", 1);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_l, GDK_SHIFT_MASK, "win.step-layer", "i", -1);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_f, 0, "win.freeze", NULL);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_t, 0, "win.travel", NULL);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_d, 0, "win.drift", NULL);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_g, 0, "win.pen", NULL);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_w, 0, "win.wipe", NULL);
}

void sx_window_remember(SxWindow *self)
{
    GSettings *settings = sx_preferences();
    int width = 0, height = 0;
    if (!settings)
        return;
    gtk_window_get_default_size(GTK_WINDOW(self), &width, &height);
    g_settings_set(settings, "window-size", "(ii)", width, height);
    g_settings_set_boolean(settings, "maximized", gtk_window_is_maximized(GTK_WINDOW(self)));
    g_settings_set_boolean(settings, "show-results", self->inspecting);
}

static void restore(SxWindow *self)
{
    GSettings *settings = sx_preferences();
    int width = 1280, height = 800;
    GdkRectangle screen = {0, 0, G_MAXINT, G_MAXINT};
    g_autoptr(GdkMonitor) monitor =
        g_list_model_get_item(gdk_display_get_monitors(gtk_widget_get_display(GTK_WIDGET(self))), 0);
    if (monitor)
        gdk_monitor_get_geometry(monitor, &screen);
    if (settings)
        g_settings_get(settings, "window-size", "(ii)", &width, &height);
    gtk_window_set_default_size(GTK_WINDOW(self), CLAMP(width, 1, screen.width), CLAMP(height, 1, screen.height));
    if (settings && g_settings_get_boolean(settings, "maximized"))
        gtk_window_maximize(GTK_WINDOW(self));
    sx_window_set_mode(self, "inspect", !settings || g_settings_get_boolean(settings, "show-results"));
}

void sx_window_init_modes(SxWindow *self)
{
    static const GActionEntry modes[] = {
        {"edit", NULL, NULL, "false", mode_cb},    {"present", NULL, NULL, "false", mode_cb},
        {"inspect", NULL, NULL, "false", mode_cb}, {"travel", NULL, NULL, "false", mode_cb},
        {"drift", NULL, NULL, "false", mode_cb},   {"freeze", NULL, NULL, "false", freeze_cb},
        {"pen", NULL, NULL, "false", mode_cb},     {"wipe", wipe_cb}};
    GtkEventController *keys = gtk_event_controller_key_new();
    self->motion = sx_motion_new(self->session, GTK_WIDGET(self));
    g_action_map_add_action_entries(G_ACTION_MAP(self), modes, G_N_ELEMENTS(modes), self);
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    sx_widget_listen(GTK_WIDGET(self), keys, self, "key-pressed", stage_key_cb, NULL);
    g_signal_connect_object(self->session, "changed", G_CALLBACK(changed_cb), self, G_CONNECT_SWAPPED);
    g_simple_action_set_enabled(action_named(self, "pen"), false);
    restore(self);
}
