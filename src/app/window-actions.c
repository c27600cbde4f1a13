#include "app/export-dialog.h"
#include "app/views.h"
#include "app/window-private.h"

#define ZOOM_STEP 1.4

static SxSession *session_of(GtkWidget *window)
{
    return SX_WINDOW(window)->session;
}

static void open_chosen_cb(GtkWidget *window, const char *path)
{
    sx_window_open(SX_WINDOW(window), path);
}

static void open_cb(GtkWidget *window, const char *action, GVariant *parameter)
{
    sx_choose_file(window, GTK_FILE_CHOOSER_ACTION_OPEN, _("Open Model"), NULL, sx_file_filter_new(_("Models"), "sx"),
                   open_chosen_cb);
}

static void open_built_in_cb(GtkWidget *window, const char *action, GVariant *name)
{
    sx_window_open(SX_WINDOW(window), g_variant_get_string(name, NULL));
}

static void export_cb(GtkWidget *window, const char *action, GVariant *parameter)
{
    sx_export_dialog_present(GTK_WINDOW(window), session_of(window), sx_window_panel(SX_WINDOW(window)));
}

static void zoom_cb(GtkWidget *window, const char *action, GVariant *parameter)
{
    const double factor = strcmp(action, "win.zoom-in") == 0 ? 1 / ZOOM_STEP : ZOOM_STEP;
    SxCamera *camera = &sx_session_document(session_of(window))->camera;
    if (sx_window_panel(SX_WINDOW(window)) != SX_PANEL_SPACE) {
        sx_plane_zoom(session_of(window), (SxSpot){0.5, 0.5}, (SxSpot){factor, factor});
        return;
    }
    camera->zoom = CLAMP(camera->zoom / factor, 0.3, 20);
    sx_session_changed(session_of(window), SX_CHANGE_CAMERA);
}

static void reset_view_cb(GtkWidget *window, const char *action, GVariant *parameter)
{
    SxDocument *document = sx_session_document(session_of(window));
    document->window = document->home;
    document->camera = SX_DEFAULT_CAMERA;
    sx_session_changed(session_of(window), SX_CHANGE_WINDOW | SX_CHANGE_CAMERA);
}

static void clear_orbits_cb(GtkWidget *window, const char *action, GVariant *parameter)
{
    SxDocument *document = sx_session_document(session_of(window));
    g_array_set_size(document->seeds, 0);
    document->selected = 0;
    sx_session_changed(session_of(window), SX_CHANGE_ORBITS);
}

static void about_cb(GtkWidget *window, const char *action, GVariant *parameter)
{
    adw_show_about_window(GTK_WINDOW(window), "application-name", "Separatrix", "application-icon", "separatrix",
                          "version", SX_VERSION, "comments",
                          _("Explore differential equations through live phase portraits."), "license-type",
                          GTK_LICENSE_GPL_3_0, NULL);
}

void sx_window_install_actions(GtkWidgetClass *widget_class)
{
    static const struct {
        const char *name, *parameter;
        GtkWidgetActionActivateFunc activate;
    } actions[] = {
        {"win.open", NULL, open_cb},
        {"win.open-built-in", "s", open_built_in_cb},
        {"win.export", NULL, export_cb},
        {"win.zoom-in", NULL, zoom_cb},
        {"win.zoom-out", NULL, zoom_cb},
        {"win.reset-view", NULL, reset_view_cb},
        {"win.clear-orbits", NULL, clear_orbits_cb},
        {"win.about", NULL, about_cb},
    };
    for (size_t k = 0; k < G_N_ELEMENTS(actions); k++)
        gtk_widget_class_install_action(widget_class, actions[k].name, actions[k].parameter, actions[k].activate);
}
