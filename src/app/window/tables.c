/* Opening or pasting a table of observations for the model that is there. */
#include "app/dialogs/dialogs.h"
#include "app/window/window-private.h"
#include "document/matching.h"
#include "formats/table/table.h"

typedef struct {
    char *path, *text; /* one or the other */
    SxDecimalMark mark;
    SxDocument *document; /* a copy, which gets the table */
    bool is_by_fits;
} Reading;

static void free_reading(gpointer data)
{
    Reading *self = data;
    g_free(self->path);
    g_free(self->text);
    sx_document_free(self->document);
    g_free(self);
}

static void read_in_thread(GTask *task, gpointer window, gpointer data, GCancellable *cancellable)
{
    Reading *self = data;
    GError *error = NULL;
    g_autoptr(SxDataset) table = self->path ? sx_table_read(self->path, self->mark, &error)
                                            : sx_table_parse_pasted(self->text, self->mark, &error);
    if (!table) {
        g_task_return_error(task, error);
        return;
    }
    self->is_by_fits = sx_document_match_data(self->document, table, (int)g_get_num_processors(),
                                              (SxCancel){sx_is_cancelled, cancellable});
    g_task_return_boolean(task, TRUE);
}

static void begin(SxWindow *self, const char *path, const char *text, SxDecimalMark mark);

static void mark_cb(SxWindow *self, const char *response, GObject *dialog)
{
    if (strcmp(response, "close") != 0)
        begin(self, g_object_get_data(dialog, "path"), g_object_get_data(dialog, "text"),
              strcmp(response, "point") == 0 ? SX_DECIMAL_POINT : SX_DECIMAL_COMMA);
}

static void take_table(SxWindow *self, const Reading *reading)
{
    const SxDataset *table = reading->document->data;
    g_autofree char *matches = sx_document_matches_text(reading->document);
    sx_edit_history_end_step(self->history);
    SxDocument *document = sx_session_edit(self->session);
    sx_document_begin_group(document);
    sx_document_take_matches(document, reading->document);
    sx_document_show_data(document);
    sx_document_end_group(document);
    sx_window_set_mode(self, "inspect", true);
    g_autofree char *message = g_strdup_printf(
        reading->is_by_fits ? _("Check the columns, taken as they fit best: %s") : _("Check the columns: %s"), matches);
    g_autofree char *whole = g_strjoin(". ", message, table->remarks, NULL);
    sx_session_tell(self->session, whole);
}

static void read_cb(GObject *window, GAsyncResult *result, gpointer unused)
{
    SxWindow *self = SX_WINDOW(window);
    const Reading *reading = g_task_get_task_data(G_TASK(result));
    g_autoptr(GError) error = NULL;
    const bool is_read = g_task_propagate_boolean(G_TASK(result), &error);
    if (!self->session || g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        return;
    if (is_read && reading->document->system != sx_session_document(self->session)->system) {
        begin(self, reading->path, reading->text, reading->mark);
        return;
    }
    if (is_read) {
        take_table(self, reading);
        return;
    }
    GtkWidget *dialog = sx_show_error(GTK_WIDGET(self), _("The Table Was Not Opened"), error->message);
    if (!g_error_matches(error, SX_ERROR, SX_ERROR_AMBIGUOUS))
        return;
    sx_alert_add_button(dialog, "point", _("Decimal _Point"), 0);
    sx_alert_add_button(dialog, "comma", _("Decimal Co_mma"), 0);
    g_object_set_data_full(G_OBJECT(dialog), "path", g_strdup(reading->path), g_free);
    g_object_set_data_full(G_OBJECT(dialog), "text", g_strdup(reading->text), g_free);
    g_signal_connect_object(dialog, "response", G_CALLBACK(mark_cb), self, G_CONNECT_SWAPPED);
}

static void begin(SxWindow *self, const char *path, const char *text, SxDecimalMark mark)
{
    g_cancellable_cancel(self->tabling);
    g_clear_object(&self->tabling);
    self->tabling = g_cancellable_new();
    Reading *reading = g_new(Reading, 1);
    *reading = (Reading){g_strdup(path), g_strdup(text), mark, sx_document_copy(sx_session_document(self->session))};
    g_autoptr(GTask) task = g_task_new(self, self->tabling, read_cb, NULL);
    g_task_set_task_data(task, reading, free_reading);
    g_task_run_in_thread(task, read_in_thread);
}

void sx_window_open_table(SxWindow *self, const char *path)
{
    begin(self, path, NULL, SX_DECIMAL_UNKNOWN);
}

static void pasted_cb(GObject *clipboard, GAsyncResult *result, gpointer window)
{
    g_autoptr(SxWindow) self = window;
    g_autofree char *text = gdk_clipboard_read_text_finish(GDK_CLIPBOARD(clipboard), result, NULL);
    if (self->session && text)
        begin(self, NULL, text, SX_DECIMAL_UNKNOWN);
    else if (self->session)
        sx_session_tell(self->session, _("Copy the cells of a table first"));
}

void sx_window_paste_table(SxWindow *self)
{
    gdk_clipboard_read_text_async(gtk_widget_get_clipboard(GTK_WIDGET(self)), NULL, pasted_cb, g_object_ref(self));
}

bool sx_is_table_name(const char *path)
{
    g_auto(GStrv) suffixes = g_strsplit(SX_TABLE_SUFFIXES, " ", -1);
    g_autofree char *suffix = g_ascii_strdown(strrchr(path, '.') ? strrchr(path, '.') + 1 : "", -1);
    return g_strv_contains((const char *const *)suffixes, suffix);
}
