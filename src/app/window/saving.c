/* Saving, asking about unsaved work, and keeping it against a crash. */
#include "app/dialogs/choosers.h"
#include "app/dialogs/dialogs.h"
#include "app/session/preferences.h"
#include "app/widgets/widgets.h"
#include "app/window/window-private.h"
#include "base/files.h"
#include "document/opening.h"
#include "document/storage.h"

enum { RECOVERY_INTERVAL = 1000 }; /* milliseconds */
enum { LONGEST_STEM = 200 };       /* bytes */

/* What is waiting for a save to succeed. */
typedef struct {
    SxWindowStep *step;
    void *data;
    GDestroyNotify free_data;
} Sequel;

typedef struct {
    SxDocument *document;
    char *path;
    bool may_replace_any; /* the user has chosen the file by its name, and agreed to replace it */
    SxDigest known;       /* otherwise, the contents that may be replaced */
    SxDigest present;     /* what the file holds afterwards */
    Sequel *sequel;
    GCancellable *opening; /* the window's at the time, which tells whether it still holds this document */
} Saving;

static void free_sequel(gpointer data)
{
    Sequel *self = data;
    if (self->free_data)
        self->free_data(self->data);
    g_free(self);
}

static void free_saving(gpointer data)
{
    Saving *self = data;
    sx_document_free(self->document);
    g_clear_object(&self->opening);
    g_free(self->path);
    g_free(self);
}

/* Returns FALSE without an error if the file holds what the user has not seen. */
static void save_in_thread(GTask *task, gpointer window, gpointer data, GCancellable *cancellable)
{
    Saving *saving = data;
    GError *error = NULL;
    g_autofree char *text = sx_document_write(saving->document, &error);
    saving->present = saving->may_replace_any ? SX_NO_DIGEST : sx_document_file_digest(saving->path);
    if (text && saving->present != SX_NO_DIGEST && saving->present != saving->known) {
        g_task_return_boolean(task, FALSE);
    } else if (text && sx_file_write(saving->path, text, strlen(text), &error)) {
        saving->present = sx_digest(text, strlen(text));
        g_task_return_boolean(task, TRUE);
    } else {
        g_task_return_error(task, error);
    }
}

static void ask_to_replace(SxWindow *self, SxDigest present);

static void saved_cb(GObject *window, GAsyncResult *result, gpointer data)
{
    SxWindow *self = SX_WINDOW(window);
    Saving *saving = g_task_get_task_data(G_TASK(result));
    g_autoptr(GError) error = NULL;
    self->saving--;
    const bool is_saved = g_task_propagate_boolean(G_TASK(result), &error),
               is_current = self->session && self->opening == saving->opening;
    if (error || (!is_saved && !is_current)) {
        sx_show_error(GTK_WIDGET(self), _("The Model Was Not Saved"),
                      error ? error->message : _("Another program has changed this file."));
    } else if (!is_saved) {
        if (saving->sequel)
            g_object_set_data_full(G_OBJECT(self), "sequel", g_steal_pointer(&saving->sequel), free_sequel);
        ask_to_replace(self, saving->present);
    } else if (is_current) {
        sx_window_set_file(self, saving->path, saving->present);
        sx_recent_files_add(saving->path);
        sx_edit_history_confine(self->history);
        sx_edit_history_set_saved(self->history, saving->document);
        if (saving->sequel)
            saving->sequel->step(self, saving->sequel->data);
    }
    g_clear_pointer(&saving->sequel, free_sequel);
    g_application_release(g_application_get_default());
}

/* With NULL for `known`, any contents may be replaced. */
static void save_to(SxWindow *self, const char *path, const SxDigest *known)
{
    if (self->saving) { /* two writes at once might finish in either order */
        sx_session_tell(self->session, _("Still saving; try again in a moment"));
        return;
    }
    const Saving saving = {sx_session_copy(self->session),
                           g_strdup(path),
                           !known,
                           known ? *known : SX_NO_DIGEST,
                           SX_NO_DIGEST,
                           g_object_steal_data(G_OBJECT(self), "sequel"),
                           self->opening ? g_object_ref(self->opening) : NULL};
    g_autoptr(GTask) task = g_task_new(self, NULL, saved_cb, NULL);
    self->saving++;
    g_application_hold(g_application_get_default());
    g_task_set_task_data(task, g_memdup2(&saving, sizeof saving), free_saving);
    g_task_run_in_thread(task, save_in_thread);
}

static void name_chosen_cb(GtkWidget *window, const char *path)
{
    g_autofree char *full = sx_complete_path(window, path, "sx");
    if (full)
        save_to(SX_WINDOW(window), full, NULL);
}

char *sx_window_suggest_stem(SxWindow *self)
{
    const char *file = self->path ? self->path : self->imported;
    g_autofree char *stem =
        file ? g_filename_display_basename(file) : g_strdup(sx_session_document(self->session)->system->model->title);
    if (file && strrchr(stem, '.'))
        *strrchr(stem, '.') = '\0';
    g_autofree char *name = g_strdelimit(g_strndup(stem, LONGEST_STEM), "/", '-');
    return g_utf8_make_valid(name, -1);
}

char *sx_window_suggest_name(SxWindow *self, const char *extension)
{
    g_autofree char *stem = sx_window_suggest_stem(self);
    return g_strconcat(stem, ".", extension, NULL);
}

static void save(SxWindow *self, bool ask_name);

static void replace_cb(SxWindow *self, const char *response, GObject *dialog)
{
    if (strcmp(response, "accept") == 0)
        save(self, true);
    else if (strcmp(response, "discard") == 0 && self->path)
        save_to(self, self->path, g_object_get_data(dialog, "present"));
}

static void ask_to_replace(SxWindow *self, SxDigest present)
{
    g_autofree char *name = g_filename_display_basename(self->path),
                    *body = g_strdup_printf(
                        _("“%s” has been changed since this window had it. Replacing it will discard those changes."),
                        name);
    GtkWidget *dialog =
        sx_ask(GTK_WIDGET(self), _("Replace the File?"), body, _("_Cancel"), _("_Replace"), _("Save _As…"));
    g_object_set_data_full(G_OBJECT(dialog), "present", g_memdup2(&present, sizeof present), g_free);
    g_signal_connect_object(dialog, "response", G_CALLBACK(replace_cb), self, G_CONNECT_SWAPPED);
}

static void save(SxWindow *self, bool ask_name)
{
    g_autofree char *name = sx_window_suggest_name(self, "sx");
    if (self->path && !ask_name)
        save_to(self, self->path, &self->seen);
    else
        sx_choose_file(GTK_WIDGET(self), GTK_FILE_CHOOSER_ACTION_SAVE, _("Save Model"), name,
                       sx_file_filter_new(_("Models"), "sx"), name_chosen_cb);
}

/* A number counts once its entry is left, which a shortcut does not do. */
static void finish_typing(SxWindow *self)
{
    GtkWidget *focus = gtk_window_get_focus(GTK_WINDOW(self));
    if (GTK_IS_TEXT(focus) && gtk_widget_has_css_class(gtk_widget_get_parent(focus), "number"))
        g_signal_emit_by_name(gtk_widget_get_parent(focus), "activate");
}

void sx_window_save(SxWindow *self, bool ask_name)
{
    finish_typing(self);
    g_object_set_data(G_OBJECT(self), "sequel", NULL);
    save(self, ask_name);
}

static void answer_cb(SxWindow *self, const char *response)
{
    if (strcmp(response, "accept") == 0) {
        save(self, false);
        return;
    }
    Sequel *sequel = g_object_steal_data(G_OBJECT(self), "sequel");
    if (sequel && strcmp(response, "discard") == 0)
        sequel->step(self, sequel->data);
    g_clear_pointer(&sequel, free_sequel);
}

void sx_window_guard(SxWindow *self, SxWindowStep *step, void *data, GDestroyNotify free_data)
{
    g_object_set_data_full(G_OBJECT(self), "sequel", g_memdup2(&(Sequel){step, data, free_data}, sizeof(Sequel)),
                           free_sequel);
    finish_typing(self);
    sx_edit_history_end_step(self->history);
    if (!sx_edit_history_is_modified(self->history)) {
        answer_cb(self, "discard");
        return;
    }
    g_autofree char *body = g_strdup_printf(_("“%s” has changes that will be lost unless they are saved."),
                                            sx_session_document(self->session)->system->model->title);
    GtkWidget *dialog = sx_ask(GTK_WIDGET(self), _("Save Changes?"), body, _("_Cancel"), _("_Discard"), _("_Save"));
    g_signal_connect_object(dialog, "response", G_CALLBACK(answer_cb), self, G_CONNECT_SWAPPED);
}

static void close_step(SxWindow *self, void *data)
{
    sx_window_remember(self);
    gtk_window_destroy(GTK_WINDOW(self));
}

static gboolean close_request_cb(SxWindow *self)
{
    if (sx_alert_covers(ADW_APPLICATION_WINDOW(self)))
        return FALSE;
    sx_window_guard(self, close_step, NULL, NULL);
    return TRUE;
}

static void unkept_cb(void *reason, void *window)
{
    g_autofree char *why = reason,
                    *message = g_strdup_printf(_("No copy can be kept against a crash, so save often. %s"), why);
    sx_session_tell(SX_WINDOW(window)->session, message);
}

static gboolean keep_cb(gpointer data)
{
    SxWindow *self = data;
    g_autoptr(SxDocument) document = sx_edit_history_is_modified(self->history) ? sx_session_copy(self->session) : NULL;
    self->recovery_timer = 0;
    sx_recovery_keep(self->recovery, document, self->path, self->seen, unkept_cb, self);
    return G_SOURCE_REMOVE;
}

static void keep_soon(SxWindow *self)
{
    if (!self->recovery_timer)
        self->recovery_timer = g_timeout_add(RECOVERY_INTERVAL, keep_cb, self);
}

static void history_cb(SxWindow *self)
{
    const char *file = self->path ? self->path : self->imported;
    const bool modified = sx_edit_history_is_modified(self->history);
    g_autofree char *name = file ? g_filename_display_basename(file) : g_strdup("");
    g_autofree char *title =
        g_strconcat(modified ? "• " : "", sx_session_document(self->session)->system->model->title, NULL);
    gtk_window_set_title(GTK_WINDOW(self), title);
    adw_window_title_set_title(self->title, title);
    adw_window_title_set_subtitle(self->title, name);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "win.undo", sx_edit_history_can_move(self->history, -1));
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "win.redo", sx_edit_history_can_move(self->history, 1));
    keep_soon(self);
}

static void changed_cb(SxWindow *self, SxChange change)
{
    (change & SX_CHANGE_MODEL ? history_cb : keep_soon)(self);
}

void sx_window_init_saving(SxWindow *self)
{
    self->history = sx_edit_history_new(self->session, GTK_WIDGET(self));
    self->recovery = sx_recovery_new();
    g_signal_connect(self, "close-request", G_CALLBACK(close_request_cb), NULL);
    g_signal_connect_object(self->history, "changed", G_CALLBACK(history_cb), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->session, "changed", G_CALLBACK(changed_cb), self, G_CONNECT_SWAPPED);
    history_cb(self);
}
