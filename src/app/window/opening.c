/* Opening files, built-in models and work that was left unsaved. */
#include "document/opening.h"

#include "app/dialogs/dialogs.h"
#include "app/session/preferences.h"
#include "app/widgets/widgets.h"
#include "app/window/window-private.h"
#include "base/encoding.h"
#include "base/files.h"
#include "document/framing.h"
#include "document/storage.h"

typedef struct {
    char *name;
    bool built_in;
    SxRecovery *recovery; /* that `name` belongs to, or NULL */
    SxDocument *document;
    SxOrigin origin;
    SxDigest seen;   /* of the file, taken before it is read, so that a change meanwhile counts as unseen */
    bool is_unsaved; /* no file holds it */
    char *broken;    /* the text of a file that has an error */
} Opening;

static void free_opening(gpointer data)
{
    Opening *self = data;
    if (self->recovery)
        sx_recovery_free(self->recovery, true);
    g_clear_pointer(&self->document, sx_document_free);
    g_free(self->name);
    g_free(self->broken);
    g_free(self);
}

static void install(SxWindow *self, Opening *opening, bool undoable);

static void stale_draft_cb(SxWindow *self, const char *response, GObject *dialog)
{
    if (strcmp(response, "discard") == 0)
        return;
    SxWindow *window = sx_window_new(GTK_APPLICATION(g_application_get_default()));
    install(window, &(Opening){.document = g_object_steal_data(dialog, "edit"), .is_unsaved = true}, false);
    gtk_window_present(GTK_WINDOW(window));
}

/* Once mended, the draft would take the place of a text that the user has not been shown. */
static void part_from_draft(SxWindow *self, SxDocument *document)
{
    SxDocument *edit = sx_document_copy(document);
    edit->is_draft_stale = false;
    sx_document_set_draft(document, NULL);
    GtkWidget *dialog = sx_ask(GTK_WIDGET(self), _("Keep the Unfinished Edit?"),
                               _("This file was saved with an unfinished edit, and its model may have been changed "
                                 "since. This window has the model. The edit can be opened beside it, as a copy."),
                               _("_Open the Edit"), _("_Discard"), NULL);
    g_object_set_data_full(G_OBJECT(dialog), "edit", edit, (GDestroyNotify)sx_document_free);
    g_signal_connect_object(dialog, "response", G_CALLBACK(stale_draft_cb), self, G_CONNECT_SWAPPED);
}

static void install(SxWindow *self, Opening *opening, bool undoable)
{
    const bool recovered = opening->recovery != NULL, is_file = !recovered && opening->origin != SX_ORIGIN_BUILT_IN;
    if (opening->document->is_draft_stale && !recovered)
        part_from_draft(self, opening->document);
    opening->document->is_draft_stale = false;
    const bool drafted = opening->document->draft != NULL;
    g_autofree char *path = recovered ? sx_recovery_own_path(opening->recovery)
                            : is_file ? g_canonicalize_filename(opening->name, NULL)
                                      : NULL;
    g_free(self->imported);
    self->imported = is_file && opening->origin == SX_ORIGIN_IMPORTED ? g_steal_pointer(&path) : NULL;
    sx_window_set_file(self, path, recovered ? sx_recovery_seen(opening->recovery) : opening->seen);
    if (is_file)
        sx_recent_files_add(opening->name);
    if (recovered) {
        sx_recovery_free(self->recovery, false);
        self->recovery = g_steal_pointer(&opening->recovery);
    }
    sx_edit_history_end_step(self->history);
    sx_session_replace(self->session, g_steal_pointer(&opening->document), 0);
    sx_edit_history_set_saved(self->history,
                              recovered || opening->is_unsaved ? NULL : sx_session_document(self->session));
    if (!undoable)
        sx_edit_history_restart(self->history);
    if (drafted || !opening->name)
        sx_window_set_mode(self, "edit", true);
}

static void install_step(SxWindow *self, void *opening)
{
    install(self, opening, false);
}

bool sx_window_is_own_work(SxWindow *self)
{
    if (!self->session)
        return false;
    const SxDocument *saved = sx_edit_history_saved(self->history), *present = sx_session_document(self->session);
    return self->path || self->imported || !saved || saved->system != present->system || saved->data != present->data ||
           present->draft;
}

/* Going from one built-in model to the next asks nothing where only the scene was changed; it can be undone instead. */
static void offer(SxWindow *self, Opening *opening)
{
    if (opening->origin == SX_ORIGIN_BUILT_IN && !sx_window_is_own_work(self)) {
        install(self, opening, true);
        free_opening(opening);
    } else {
        sx_window_guard(self, install_step, opening, free_opening);
    }
}

static void renew_opening(SxWindow *self)
{
    g_cancellable_cancel(self->opening);
    g_clear_object(&self->opening);
    self->opening = g_cancellable_new();
}

static void open_draft(SxWindow *self, const char *draft)
{
    g_autofree char *text = g_strdup_printf(
        "title: %s\n\n# %s\nx' = y\ny' = -x - c*y\n\n# %s\nc = 0.3 in [-1, 2]\n\n# %s\nx(0) = 1\ny(0) = 0\n",
        _("New model"), _("The picture follows your typing."), _("A name with a number becomes a slider."),
        _("The start of the first orbit."));
    Opening *opening = g_new0(Opening, 1);
    opening->document = sx_document_read(text, "untitled", NULL);
    sx_document_set_draft(opening->document, draft);
    for (int i = 0; i < 2; i++)
        sx_document_set_range(opening->document, i, (SxRange){-1.5, 1.5, false});
    renew_opening(self);
    offer(self, opening);
}

void sx_window_open_blank(SxWindow *self)
{
    open_draft(self, NULL);
}

static void read_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    Opening *opening = data;
    GError *error = NULL;
    opening->seen = opening->built_in ? SX_NO_DIGEST : sx_document_file_digest(opening->name);
    opening->document = opening->built_in ? sx_document_open_built_in(opening->name, &error)
                                          : sx_document_open(opening->name, &opening->origin, &error);
    if (opening->document && !opening->document->system->model->saved)
        sx_document_frame(opening->document, false, (SxCancel){sx_is_cancelled, cancellable});
    g_autoptr(GBytes) bytes = error && opening->origin == SX_ORIGIN_DOCUMENT
                                  ? sx_file_read(opening->name, SX_MAX_FILE_BYTES / 4, NULL)
                                  : NULL;
    if (bytes && g_bytes_get_size(bytes))
        opening->broken = sx_text_decode(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), NULL);
    if (error)
        g_task_return_error(task, error);
    else
        g_task_return_boolean(task, TRUE);
}

static void mend_cb(SxWindow *self, const char *response, GObject *dialog)
{
    open_draft(self, g_object_get_data(dialog, "text"));
}

static void read_cb(GObject *source, GAsyncResult *result, gpointer data)
{
    Opening *opening = data;
    g_autoptr(GError) error = NULL;
    if (g_task_propagate_boolean(G_TASK(result), &error)) {
        offer(SX_WINDOW(source), opening);
        return;
    }
    const bool cancelled = g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED),
               table = sx_is_table_name(opening->name);
    if (table && !cancelled)
        sx_window_open_table(SX_WINDOW(source), opening->name);
    GtkWidget *dialog =
        cancelled || table ? NULL : sx_show_error(GTK_WIDGET(source), _("The Model Was Not Opened"), error->message);
    if (dialog && opening->broken) {
        sx_alert_add_button(dialog, "edit", _("_Edit a Copy"), 0);
        g_object_set_data_full(G_OBJECT(dialog), "text", g_steal_pointer(&opening->broken), g_free);
        g_signal_connect_object(dialog, "response::edit", G_CALLBACK(mend_cb), source, G_CONNECT_SWAPPED);
    }
    free_opening(opening);
}

static void begin(SxWindow *self, Opening opening)
{
    Opening *own = g_memdup2(&opening, sizeof opening);
    renew_opening(self);
    g_autoptr(GTask) task = g_task_new(self, self->opening, read_cb, own);
    g_task_set_task_data(task, own, NULL);
    g_task_run_in_thread(task, read_in_thread);
}

void sx_window_open(SxWindow *self, const char *file_or_name)
{
    begin(self, (Opening){g_strdup(file_or_name)});
}

void sx_window_open_built_in(SxWindow *self, const char *name)
{
    begin(self, (Opening){g_strdup(name), true});
}

void sx_window_show_derived(SxWindow *self, SxDocument *document)
{
    install(self, &(Opening){.name = (char[]){""}, .document = document}, false);
}

static void leave_recovery(gpointer recovery)
{
    sx_recovery_free(recovery, true);
}

static void recovery_cb(SxWindow *self, const char *response, GObject *dialog)
{
    SxRecovery *recovery = g_object_steal_data(dialog, "recovery");
    if (!recovery)
        return;
    if (strcmp(response, "accept") != 0) {
        sx_recovery_free(recovery, strcmp(response, "discard") != 0);
    } else {
        const bool taken = g_object_get_data(G_OBJECT(self), "restored") || self->path || self->imported;
        SxWindow *window = taken ? sx_window_new(gtk_window_get_application(GTK_WINDOW(self))) : self;
        g_object_set_data(G_OBJECT(window), "restored", window);
        begin(window, (Opening){sx_recovery_scene_path(recovery), .recovery = recovery});
        gtk_window_present(GTK_WINDOW(window));
    }
    if (strcmp(response, "cancel") != 0)
        sx_window_offer_recovery(self);
}

void sx_window_offer_recovery(SxWindow *self)
{
    SxRecovery *recovery = sx_recovery_claim();
    if (!recovery)
        return;
    g_autofree char *path = sx_recovery_own_path(recovery), *name = path ? g_filename_display_basename(path) : NULL;
    g_autoptr(GDateTime) date = sx_recovery_date(recovery);
    /* Translators: a date and a time, as g_date_time_format takes them. */
    g_autofree char *when = g_date_time_format(date, _("%Y-%m-%d, %H:%M"));
    g_autofree char *body =
        name ? g_strdup_printf(_("Separatrix was stopped while “%s” had unsaved changes. They date from %s."), name,
                               when)
             : g_strdup_printf(_("Separatrix was stopped while a model had unsaved changes. They date from %s."), when);
    GtkWidget *dialog =
        sx_ask(GTK_WIDGET(self), _("Restore Unsaved Work?"), body, _("_Later"), _("_Discard"), _("_Restore"));
    g_object_set_data_full(G_OBJECT(dialog), "recovery", recovery, leave_recovery);
    g_signal_connect_object(dialog, "response", G_CALLBACK(recovery_cb), self, G_CONNECT_SWAPPED);
}

static gboolean drop_cb(SxWindow *self, const GValue *value)
{
    const char *path = g_file_peek_path(g_value_get_object(value));
    if (path)
        sx_window_open(self, path);
    return path != NULL;
}

static void list_recent(SxWindow *self)
{
    g_auto(GStrv) paths = sx_recent_files();
    g_menu_remove_all(self->recent_menu);
    for (char **path = paths; *path; path++) {
        g_autofree char *name = g_filename_display_basename(*path);
        g_autoptr(GString) label = g_string_new(name);
        g_string_replace(label, "_", "__", 0);
        g_autoptr(GMenuItem) item = g_menu_item_new(label->str, NULL);
        g_menu_item_set_action_and_target_value(item, "win.open-recent", g_variant_new_bytestring(*path));
        g_menu_append_item(self->recent_menu, item);
    }
    if (!*paths)
        g_menu_append(self->recent_menu, _("No Recent Files"), "win.none");
}

void sx_window_init_opening(SxWindow *self)
{
    GtkDropTarget *target = gtk_drop_target_new(G_TYPE_FILE, GDK_ACTION_COPY);
    gtk_event_controller_set_propagation_phase(GTK_EVENT_CONTROLLER(target), GTK_PHASE_CAPTURE);
    sx_widget_listen(GTK_WIDGET(self), target, self, "drop", drop_cb, NULL);
    if (sx_preferences())
        g_signal_connect_object(sx_preferences(), "changed::recent-files", G_CALLBACK(list_recent), self,
                                G_CONNECT_SWAPPED);
    list_recent(self);
}
