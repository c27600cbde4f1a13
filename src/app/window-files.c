/* Opening models. */
#include "app/window-private.h"
#include "model/library.h"

static void read_in_thread(GTask *task, gpointer source, gpointer name, GCancellable *cancellable)
{
    GError *error = NULL;
    SxDocument *document = sx_document_new(sx_system_new(sx_model_open(name, &error), &error));
    if (document)
        g_task_return_pointer(task, document, (GDestroyNotify)sx_document_free);
    else
        g_task_return_error(task, error);
}

static void read_cb(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(GError) error = NULL;
    SxDocument *document = g_task_propagate_pointer(G_TASK(result), &error);
    if (document)
        sx_session_replace(SX_WINDOW(source)->session, document);
    else if (!g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        sx_show_error(GTK_WIDGET(source), _("The Model Was Not Opened"), error->message);
}

void sx_window_open(SxWindow *self, const char *file_or_name)
{
    g_cancellable_cancel(self->opening);
    g_clear_object(&self->opening);
    self->opening = g_cancellable_new();
    g_autoptr(GTask) task = g_task_new(self, self->opening, read_cb, NULL);
    g_task_set_task_data(task, g_strdup(file_or_name), g_free);
    g_task_run_in_thread(task, read_in_thread);
}
