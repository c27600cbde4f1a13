#include "app/export-job.h"

SxExportJob *sx_export_job_new(SxSession *session, const SxFigure *figure)
{
    SxExportJob *self = g_new(SxExportJob, 1);
    *self = (SxExportJob){sx_document_copy(sx_session_document(session)), sx_shared_ref(sx_session_portrait(session)),
                          *figure, NULL};
    return self;
}

void sx_export_job_free(SxExportJob *self)
{
    sx_document_free(self->document);
    sx_shared_unref(self->shown);
    g_free(self->path);
    g_free(self);
}

static void export_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    const SxExportJob *self = data;
    GError *error = NULL;
    g_autoptr(SxScene) scene = sx_figure_compute(&self->figure, self->document, (int)g_get_num_processors(),
                                                 (SxCancel){NULL, NULL}, self->shown);
    if (sx_export_to_file(&self->figure, scene, self->path, &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

static void exported_cb(GObject *window, GAsyncResult *result, gpointer data)
{
    g_autoptr(SxSession) session = data;
    g_autoptr(GError) error = NULL;
    const SxExportJob *self = g_task_get_task_data(G_TASK(result));
    g_autofree char *name = g_filename_display_basename(self->path),
                    *message = g_strdup_printf(_("Exported “%s”"), name);
    if (g_task_propagate_boolean(G_TASK(result), &error))
        sx_session_tell(session, message);
    else
        sx_show_error(GTK_WIDGET(window), _("The Figure Was Not Exported"), error->message);
    g_application_release(g_application_get_default());
}

void sx_export_job_run(SxExportJob *self, GtkWindow *window, SxSession *session, const char *path)
{
    self->path = g_strdup(path);
    g_application_hold(g_application_get_default());
    g_autoptr(GTask) task = g_task_new(window, NULL, exported_cb, g_object_ref(session));
    g_task_set_task_data(task, self, (GDestroyNotify)sx_export_job_free);
    g_task_run_in_thread(task, export_in_thread);
}
