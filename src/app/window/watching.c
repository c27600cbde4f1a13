/* Noticing that another program has changed the document's file. */
#include "app/dialogs/choosers.h"
#include "app/window/window-private.h"
#include "document/opening.h"

typedef struct {
    char *path;
    SxDigest seen, found;
} Look;

static void free_look(gpointer data)
{
    g_free(((Look *)data)->path);
    g_free(data);
}

static void look_in_thread(GTask *task, gpointer window, gpointer data, GCancellable *cancellable)
{
    Look *look = data;
    look->found = sx_document_file_digest(look->path);
    g_task_return_boolean(task, TRUE);
}

/* What was found says nothing if the window has saved or opened anything since. */
static void looked_cb(GObject *window, GAsyncResult *result, gpointer data)
{
    SxWindow *self = SX_WINDOW(window);
    const Look *look = g_task_get_task_data(G_TASK(result));
    if (!self->session || self->saving || look->seen != self->seen || g_strcmp0(look->path, self->path) != 0)
        return;
    gtk_widget_set_visible(self->changed_bar,
                           look->found != self->seen && look->found != SX_NO_DIGEST && look->found != self->ignored);
    self->found = look->found;
}

static void look_cb(SxWindow *self)
{
    if (!self->session || !self->path)
        return;
    g_autoptr(GTask) task = g_task_new(self, NULL, looked_cb, NULL);
    g_task_set_task_data(task, g_memdup2(&(Look){g_strdup(self->path), self->seen}, sizeof(Look)), free_look);
    g_task_run_in_thread(task, look_in_thread);
}

void sx_window_set_file(SxWindow *self, const char *path, SxDigest seen)
{
    char *own = g_strdup(path);
    g_free(self->path);
    self->path = own;
    sx_choosers_begin_beside(GTK_WINDOW(self), own ? own : self->imported);
    self->seen = seen;
    self->ignored = SX_NO_DIGEST;
    gtk_widget_set_visible(self->changed_bar, FALSE);
    g_clear_object(&self->monitor);
    g_autoptr(GFile) file = own ? g_file_new_for_path(own) : NULL;
    self->monitor = file ? g_file_monitor_file(file, G_FILE_MONITOR_WATCH_HARD_LINKS, NULL, NULL) : NULL;
    if (self->monitor)
        g_signal_connect_object(self->monitor, "changed", G_CALLBACK(look_cb), self, G_CONNECT_SWAPPED);
    look_cb(self);
}

static void reload_cb(GSimpleAction *action, GVariant *unused, gpointer window)
{
    if (SX_WINDOW(window)->path)
        sx_window_open(window, SX_WINDOW(window)->path);
}

static void ignore_cb(GSimpleAction *action, GVariant *unused, gpointer window)
{
    SxWindow *self = window;
    self->ignored = self->found;
    gtk_widget_set_visible(self->changed_bar, FALSE);
}

/* A network's folders and a sandbox's tell no monitor, so it also looks whenever the user comes back. */
void sx_window_init_watching(SxWindow *self)
{
    static const GActionEntry entries[] = {{"reload", reload_cb}, {"ignore-change", ignore_cb}};
    g_action_map_add_action_entries(G_ACTION_MAP(self), entries, G_N_ELEMENTS(entries), self);
    g_signal_connect(self, "notify::is-active", G_CALLBACK(look_cb), NULL);
}
