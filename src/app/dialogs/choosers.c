#include "app/dialogs/choosers.h"

#include "app/dialogs/dialogs.h"
#include "app/dialogs/transient.h"

#include <glib/gi18n.h>

typedef struct {
    GtkWidget *parent;
    SxFileChosen *chosen;
    GtkFileChooserAction action;
} Choice;

static void deliver(GtkWidget *parent, SxFileChosen *chosen, GFile *file)
{
    if (file && g_file_peek_path(file))
        chosen(parent, g_file_peek_path(file));
    else if (file)
        sx_show_error(parent, _("This File Cannot Be Reached"), _("Choose a place on this computer."));
}

void sx_choosers_begin_beside(GtkWindow *window, const char *path)
{
    g_object_set_data_full(G_OBJECT(window), "folder", path ? g_path_get_dirname(path) : NULL, g_free);
}

static GFile *first_folder(GtkWindow *window)
{
    for (; window; window = gtk_window_get_transient_for(window)) {
        const char *folder = g_object_get_data(G_OBJECT(window), "folder");
        if (folder)
            return g_file_test(folder, G_FILE_TEST_IS_DIR) ? g_file_new_for_path(folder) : NULL;
    }
    return NULL;
}

#if GTK_CHECK_VERSION(4, 10, 0)
#pragma GCC diagnostic ignored "-Wdeprecated-declarations" /* GtkFileDialog is newer than the pinned version */

static void finished_cb(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autofree Choice *choice = data;
    g_autoptr(GtkWidget) parent = choice->parent;
    g_autoptr(GFile) file = NULL;
    if (choice->action == GTK_FILE_CHOOSER_ACTION_OPEN)
        file = gtk_file_dialog_open_finish(GTK_FILE_DIALOG(source), result, NULL);
    else if (choice->action == GTK_FILE_CHOOSER_ACTION_SAVE)
        file = gtk_file_dialog_save_finish(GTK_FILE_DIALOG(source), result, NULL);
    else
        file = gtk_file_dialog_select_folder_finish(GTK_FILE_DIALOG(source), result, NULL);
    if (sx_open_window_of(parent))
        deliver(parent, choice->chosen, file);
}

static void show_chooser(Choice choice, const char *title, GFile *folder, const char *name, GListModel *filters)
{
    g_autoptr(GObject) dialog = g_object_new(GTK_TYPE_FILE_DIALOG, "title", title, "initial-folder", folder,
                                             "initial-name", name, "filters", filters, NULL);
    GtkWindow *window = GTK_WINDOW(gtk_widget_get_root(g_object_ref(choice.parent)));
    Choice *kept = g_memdup2(&choice, sizeof choice);
    if (choice.action == GTK_FILE_CHOOSER_ACTION_OPEN)
        gtk_file_dialog_open(GTK_FILE_DIALOG(dialog), window, NULL, finished_cb, kept);
    else if (choice.action == GTK_FILE_CHOOSER_ACTION_SAVE)
        gtk_file_dialog_save(GTK_FILE_DIALOG(dialog), window, NULL, finished_cb, kept);
    else
        gtk_file_dialog_select_folder(GTK_FILE_DIALOG(dialog), window, NULL, finished_cb, kept);
}
#else
static void response_cb(GtkNativeDialog *dialog, int response, const Choice *choice)
{
    g_autoptr(GtkWidget) parent = g_object_ref(choice->parent);
    SxFileChosen *chosen = choice->chosen;
    g_autoptr(GFile) file =
        response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file(GTK_FILE_CHOOSER(dialog)) : NULL;
    g_object_set_data(G_OBJECT(parent), "file-chooser", NULL);
    deliver(parent, chosen, file);
}

static void show_chooser(Choice choice, const char *title, GFile *folder, const char *name, GListModel *filters)
{
    GtkFileChooserNative *dialog =
        gtk_file_chooser_native_new(title, GTK_WINDOW(gtk_widget_get_root(choice.parent)), choice.action, NULL, NULL);
    g_object_set_data_full(G_OBJECT(choice.parent), "file-chooser", dialog,
                           g_object_unref); /* showing it takes no reference */
    g_object_set_data_full(G_OBJECT(dialog), "choice", g_memdup2(&choice, sizeof choice), g_free);
    for (guint k = 0; k < g_list_model_get_n_items(filters); k++) {
        g_autoptr(GtkFileFilter) filter = g_list_model_get_item(filters, k);
        gtk_file_chooser_add_filter(GTK_FILE_CHOOSER(dialog), filter);
    }
    if (folder)
        gtk_file_chooser_set_current_folder(GTK_FILE_CHOOSER(dialog), folder, NULL);
    if (name)
        gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(dialog), name);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(dialog), TRUE);
    g_signal_connect(dialog, "response", G_CALLBACK(response_cb), g_object_get_data(G_OBJECT(dialog), "choice"));
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(dialog));
}
#endif

void sx_choose_file(GtkWidget *parent, GtkFileChooserAction action, const char *title, const char *name,
                    GtkFileFilter *filter, SxFileChosen *chosen)
{
    g_autoptr(GListStore) filters = g_list_store_new(GTK_TYPE_FILE_FILTER);
    g_autoptr(GtkFileFilter) own = filter, all = gtk_file_filter_new();
    if (own)
        g_list_store_append(filters, own);
    gtk_file_filter_set_name(all, _("All files"));
    gtk_file_filter_add_pattern(all, "*");
    if (action == GTK_FILE_CHOOSER_ACTION_OPEN)
        g_list_store_append(filters, all);
    g_autoptr(GFile) folder = first_folder(GTK_WINDOW(gtk_widget_get_root(parent)));
    show_chooser((Choice){parent, chosen, action}, title, folder, name, G_LIST_MODEL(filters));
}

GtkFileFilter *sx_file_filter_new(const char *name, const char *suffixes)
{
    GtkFileFilter *filter = gtk_file_filter_new();
    g_auto(GStrv) list = g_strsplit(suffixes, " ", -1);
    gtk_file_filter_set_name(filter, name);
    for (char **suffix = list; *suffix; suffix++)
        gtk_file_filter_add_suffix(filter, *suffix);
    return filter;
}

char *sx_complete_path(GtkWidget *parent, const char *path, const char *extension)
{
    const char *dot = strrchr(path, '.');
    if (dot && g_ascii_strcasecmp(dot + 1, extension) == 0)
        return g_strdup(path);
    g_autofree char *full = g_strconcat(path, ".", extension, NULL), *name = g_filename_display_basename(full);
    const bool sandboxed =
        g_file_test("/.flatpak-info", G_FILE_TEST_EXISTS); /* the portal grants the chosen name and no other */
    if (!sandboxed && !g_file_test(full, G_FILE_TEST_EXISTS))
        return g_steal_pointer(&full);
    g_autofree char *message =
        g_strdup_printf(sandboxed ? _("Give the whole name, as in “%s”.")
                                  : _("“%s” exists. To replace it, choose it by its whole name."),
                        name);
    sx_show_error(parent, _("Nothing Was Written"), message);
    return NULL;
}
