#include "app/dialogs/choosers.h"
#include "app/dialogs/dialogs.h"
#include "app/dialogs/export-dialog.h"
#include "app/dialogs/export-job.h"
#include "app/dialogs/library-dialog.h"
#include "app/dialogs/transient.h"
#include "app/views/views.h"
#include "app/window/window-private.h"
#include "document/framing.h"
#include "document/opening.h"
#include "plot/figures/figure.h"
#include "plot/typeset/latex.h"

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
    sx_choose_file(window, GTK_FILE_CHOOSER_ACTION_OPEN, _("Open Model"), NULL,
                   sx_file_filter_new(_("Models, figures and tables"), "sx ode png svg " SX_TABLE_SUFFIXES),
                   open_chosen_cb);
}

static void table_chosen_cb(GtkWidget *window, const char *path)
{
    sx_window_open_table(SX_WINDOW(window), path);
}

static void open_table_cb(GtkWidget *window, const char *action, GVariant *parameter)
{
    sx_choose_file(window, GTK_FILE_CHOOSER_ACTION_OPEN, _("Open Observations"), NULL,
                   sx_file_filter_new(_("Tables"), SX_TABLE_SUFFIXES), table_chosen_cb);
}

static void paste_table_cb(GtkWidget *window, const char *action, GVariant *parameter)
{
    sx_window_paste_table(SX_WINDOW(window));
}

static void open_recent_cb(GtkWidget *window, const char *action, GVariant *path)
{
    sx_window_open(SX_WINDOW(window), g_variant_get_bytestring(path));
}

static void new_cb(GtkWidget *window, const char *action, GVariant *parameter)
{
    sx_window_open_blank(SX_WINDOW(window));
}

static void built_in_chosen_cb(GtkWidget *window, const char *name)
{
    sx_window_open_built_in(SX_WINDOW(window), name);
}

static void library_cb(GtkWidget *window, const char *action, GVariant *parameter)
{
    sx_library_dialog_present(window, built_in_chosen_cb);
}

static void save_cb(GtkWidget *window, const char *action, GVariant *parameter)
{
    sx_window_save(SX_WINDOW(window), strcmp(action, "win.save-as") == 0);
}

static void undo_cb(GtkWidget *window, const char *action, GVariant *parameter)
{
    sx_edit_history_move(SX_WINDOW(window)->history, strcmp(action, "win.undo") == 0 ? -1 : 1);
}

static void export_cb(GtkWidget *window, const char *action, GVariant *parameter)
{
    g_autofree char *stem = sx_window_suggest_stem(SX_WINDOW(window));
    sx_export_dialog_present(GTK_WINDOW(window), session_of(window), stem);
}

static void copy_cb(GtkWidget *window, const char *action, GVariant *parameter)
{
    g_autoptr(SxDocument) document = sx_session_copy(session_of(window));
    g_autoptr(GError) error = NULL;
    const SxFigure figure = sx_figure_of_view(document);
    if (!sx_document_set_figure(document, &figure, &error)) {
        sx_show_error(window, _("The Export Failed"), error->message);
        return;
    }
    sx_export_job_run((SxExportJob){SX_EXPORT_CLIPBOARD, g_steal_pointer(&document)}, GTK_WINDOW(window),
                      session_of(window));
}

static void copy_latex_cb(GtkWidget *window, const char *action, GVariant *parameter)
{
    g_autofree char *latex = sx_equations_latex(sx_session_document(session_of(window))->system->model);
    gdk_clipboard_set_text(gtk_widget_get_clipboard(window), latex);
    sx_session_tell(session_of(window), _("Copied as LaTeX"));
}

static void orbits_chosen_cb(GtkWidget *window, const char *path)
{
    char *full = sx_complete_path(window, path, "csv");
    if (full)
        sx_export_job_run((SxExportJob){SX_EXPORT_ORBITS, sx_session_copy(session_of(window)), full},
                          GTK_WINDOW(window), session_of(window));
}

static void export_orbits_cb(GtkWidget *window, const char *action, GVariant *parameter)
{
    g_autofree char *name = sx_window_suggest_name(SX_WINDOW(window), "csv");
    if (sx_session_document(session_of(window))->seeds->len == 0)
        sx_session_tell(session_of(window), _("Click the plane to start an orbit"));
    else
        sx_choose_file(window, GTK_FILE_CHOOSER_ACTION_SAVE, _("Export Orbits"), name, sx_file_filter_new("CSV", "csv"),
                       orbits_chosen_cb);
}

static void ode_chosen_cb(GtkWidget *window, const char *path)
{
    g_autoptr(GError) error = NULL;
    char *full =
        sx_check_not_source(path, SX_WINDOW(window)->imported, &error) ? sx_complete_path(window, path, "ode") : NULL;
    if (error)
        sx_show_error(window, _("Nothing Was Written"), error->message);
    if (full)
        sx_export_job_run((SxExportJob){SX_EXPORT_ODE, sx_session_copy(session_of(window)), full}, GTK_WINDOW(window),
                          session_of(window));
}

static void export_ode_cb(GtkWidget *window, const char *action, GVariant *parameter)
{
    g_autofree char *name = sx_window_suggest_name(SX_WINDOW(window), "ode");
    sx_choose_file(window, GTK_FILE_CHOOSER_ACTION_SAVE, _("Export for XPPAUT"), name,
                   sx_file_filter_new("XPPAUT", "ode"), ode_chosen_cb);
}

static void view_cb(GtkWidget *window, const char *action, GVariant *name)
{
    if (sx_document_has_panels(sx_session_document(session_of(window)),
                               sx_panel_find(g_variant_get_string(name, NULL))))
        gtk_stack_set_visible_child_name(SX_WINDOW(window)->views, g_variant_get_string(name, NULL));
}

static void frame_in_thread(GTask *task, gpointer window, gpointer document, GCancellable *cancellable)
{
    sx_document_frame(document, true, (SxCancel){sx_is_cancelled, cancellable});
    g_task_return_boolean(task, TRUE);
}

static void framed_cb(GObject *window, GAsyncResult *result, gpointer data)
{
    const SxDocument *framed = g_task_get_task_data(G_TASK(result));
    SxSession *session = SX_WINDOW(window)->session;
    if (!g_task_propagate_boolean(G_TASK(result), NULL) || !session ||
        sx_session_document(session)->system != framed->system)
        return;
    sx_document_set_home(sx_session_edit(session), &framed->home);
}

static void frame_cb(GtkWidget *window, const char *action, GVariant *parameter)
{
    g_autoptr(GTask) task = g_task_new(window, SX_WINDOW(window)->opening, framed_cb, NULL);
    g_task_set_task_data(task, sx_session_copy(session_of(window)), (GDestroyNotify)sx_document_free);
    g_task_run_in_thread(task, frame_in_thread);
}

static void shortcuts_cb(GtkWidget *window, const char *action, GVariant *parameter)
{
    g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource("/separatrix/ui/shortcuts.ui");
    sx_dialog_present(GTK_WIDGET(gtk_builder_get_object(builder, "shortcuts")), window);
}

static void zoom_cb(GtkWidget *window, const char *action, GVariant *parameter)
{
    const double factor = strcmp(action, "win.zoom-in") == 0 ? 1 / ZOOM_STEP : ZOOM_STEP;
    SxCamera camera = sx_session_document(session_of(window))->camera;
    if (sx_session_document(session_of(window))->view != SX_PANEL_SPACE) {
        sx_plane_zoom(session_of(window), (SxPoint2){0.5, 0.5}, (SxPoint2){factor, factor});
        return;
    }
    camera.zoom /= factor;
    sx_document_set_camera(sx_session_edit(session_of(window)), camera);
}

static void reset_view_cb(GtkWidget *window, const char *action, GVariant *parameter)
{
    sx_document_reset_view(sx_session_edit(session_of(window)));
}

static void clear_orbits_cb(GtkWidget *window, const char *action, GVariant *parameter)
{
    sx_document_clear_seeds(sx_session_edit(session_of(window)));
}

static void about_cb(GtkWidget *window, const char *action, GVariant *parameter)
{
    adw_show_about_window(GTK_WINDOW(window), "application-name", "Separatrix", "application-icon", "separatrix",
                          "version", SX_VERSION, "comments",
                          _("Explore differential equations through live phase portraits."), "translator-credits",
                          _("translator-credits"), "license-type", GTK_LICENSE_GPL_3_0, NULL);
}

void sx_window_install_actions(GtkWidgetClass *widget_class)
{
    static const struct {
        const char *name, *parameter;
        GtkWidgetActionActivateFunc activate;
    } actions[] = {
        {"win.open", NULL, open_cb},
        {"win.open-recent", "ay", open_recent_cb},
        {"win.new", NULL, new_cb},
        {"win.open-table", NULL, open_table_cb},
        {"win.paste-table", NULL, paste_table_cb},
        {"win.export-ode", NULL, export_ode_cb},
        {"win.library", NULL, library_cb},
        {"win.save", NULL, save_cb},
        {"win.save-as", NULL, save_cb},
        {"win.undo", NULL, undo_cb},
        {"win.redo", NULL, undo_cb},
        {"win.copy", NULL, copy_cb},
        {"win.copy-latex", NULL, copy_latex_cb},
        {"win.export-orbits", NULL, export_orbits_cb},
        {"win.view", "s", view_cb},
        {"win.frame", NULL, frame_cb},
        {"win.shortcuts", NULL, shortcuts_cb},
        {"win.export", NULL, export_cb},
        {"win.zoom-in", NULL, zoom_cb},
        {"win.zoom-out", NULL, zoom_cb},
        {"win.reset-view", NULL, reset_view_cb},
        {"win.clear-orbits", NULL, clear_orbits_cb},
        {"win.about", NULL, about_cb},
    };
    for (size_t k = 0; k < G_N_ELEMENTS(actions); k++)
        gtk_widget_class_install_action(widget_class, actions[k].name, actions[k].parameter, actions[k].activate);
    /* Not an accelerator, which would take the keys from the editor and the entries. */
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_v, GDK_CONTROL_MASK, "win.paste-table", NULL);
}
