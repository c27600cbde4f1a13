#include "app/dialogs/export-job.h"

#include "app/dialogs/dialogs.h"
#include "app/widgets/widgets.h"
#include "base/files.h"
#include "document/opening.h"
#include "plot/figures/frames.h"
#include "portrait/orbit-table.h"

enum { SILENT_TIME = 700 }; /* milliseconds, after which an export offers to be stopped */

typedef struct {
    GtkWindow *window;
    GCancellable *cancellable;
    GtkWidget *dialog;
    guint timer;
} Progress;

static void free_job(gpointer data)
{
    SxExportJob *self = data;
    sx_document_free(self->document);
    g_free(self->path);
    g_free(self);
}

/* Returns the picture for the clipboard. */
static GBytes *work(const SxExportJob *self, GCancellable *cancellable, GError **error)
{
    const SxFigure *figure = &self->document->figure;
    const int threads = (int)g_get_num_processors();
    const SxCancel cancel = {sx_is_cancelled, cancellable};
    if (self->kind == SX_EXPORT_ORBITS) {
        g_autofree char *table = sx_orbit_table(self->document, cancel);
        if (!sx_cancel_is_requested(cancel))
            sx_file_write(self->path, table, strlen(table), error);
    } else if (self->kind == SX_EXPORT_ODE) {
        sx_document_save(self->document, self->path, error);
    } else if (self->kind == SX_EXPORT_FRAMES) {
        sx_export_frames(figure, self->document, self->animation, self->path, threads, cancel, error);
    } else {
        g_autoptr(SxScene) scene = sx_figure_compute(figure, self->document, threads, cancel, NULL);
        if (sx_cancel_is_requested(cancel))
            return NULL;
        if (self->kind == SX_EXPORT_CLIPBOARD)
            return sx_export(figure, NULL, scene, SX_FORMAT_PNG, error);
        sx_export_to_file(figure, NULL, scene, self->path, error);
    }
    return NULL;
}

static void export_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    GError *error = NULL;
    GBytes *picture = work(data, cancellable, &error);
    if (error)
        g_task_return_error(task, error);
    else
        g_task_return_pointer(task, picture, picture ? (GDestroyNotify)g_bytes_unref : NULL);
}

static void exported_cb(GObject *window, GAsyncResult *result, gpointer data)
{
    Progress *progress = data;
    const SxExportJob *self = g_task_get_task_data(G_TASK(result));
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) picture = g_task_propagate_pointer(G_TASK(result), &error);
    SxFormat format = SX_FORMAT_PNG;
    const bool is_numbered =
        self->kind == SX_EXPORT_FRAMES && sx_format_of_path(self->path, &format, NULL) && format != SX_FORMAT_GIF;
    g_autofree char *first = is_numbered ? sx_frame_path(self->path, 1) : g_strdup(self->path ? self->path : "");
    g_autofree char *name = g_filename_display_basename(first);
    g_autofree char *message =
        picture ? g_strdup(_("Copied the figure"))
                : g_strdup_printf(is_numbered ? _("Exported the frames from “%s” on") : _("Exported “%s”"), name);
    g_clear_handle_id(&progress->timer, g_source_remove);
    if (progress->dialog)
        sx_alert_dismiss(progress->dialog);
    g_clear_object(&progress->dialog);
    g_free(progress);
    if (picture) {
        g_autoptr(GdkContentProvider) content = gdk_content_provider_new_for_bytes("image/png", picture);
        gdk_clipboard_set_content(gdk_display_get_clipboard(gdk_display_get_default()), content);
    }
    if (error && !g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        sx_show_error(GTK_WIDGET(window), _("The Export Failed"), error->message);
    else if (!error)
        sx_session_tell(g_object_get_data(G_OBJECT(result), "session"), message);
    g_application_release(g_application_get_default());
}

/*
 * If its window has closed meanwhile, the dialog stands alone, so that the program never works unseen. Closing the
 * window afterwards stops the export.
 */
static gboolean show_progress_cb(gpointer data)
{
    Progress *self = data;
    self->timer = 0;
    self->dialog =
        g_object_ref(sx_alert_new(_("Exporting…"), NULL, g_object_new(GTK_TYPE_SPINNER, "spinning", TRUE, NULL)));
    sx_alert_add_button(self->dialog, "stop", _("_Stop"), SX_BUTTON_CLOSING);
    g_signal_connect_object(self->dialog, "response", G_CALLBACK(g_cancellable_cancel), self->cancellable,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(self->window, "unrealize", G_CALLBACK(g_cancellable_cancel), self->cancellable,
                            G_CONNECT_SWAPPED);
    sx_alert_present(self->dialog, GTK_WIDGET(self->window));
    return G_SOURCE_REMOVE;
}

void sx_export_job_run(SxExportJob job, GtkWindow *window, SxSession *session)
{
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_application_hold(g_application_get_default());
    Progress *progress = g_new(Progress, 1);
    *progress = (Progress){window, cancellable, NULL, g_timeout_add(SILENT_TIME, show_progress_cb, progress)};
    g_autoptr(GTask) task = g_task_new(window, cancellable, exported_cb, progress);
    if (job.kind == SX_EXPORT_CLIPBOARD) /* which would end with the program anyway */
        g_signal_connect_object(window, "unrealize", G_CALLBACK(g_cancellable_cancel), cancellable, G_CONNECT_SWAPPED);
    g_task_set_task_data(task, g_memdup2(&job, sizeof job), free_job);
    g_object_set_data_full(G_OBJECT(task), "session", g_object_ref(session), g_object_unref);
    g_task_run_in_thread(task, export_in_thread);
}
