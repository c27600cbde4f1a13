#include "app/dialogs/transient.h"

#include "app/widgets/accessible-names.h"

/* GTK 4.8 leaves a closed dialog that something still holds pointing at its parent, even once that has been freed. */
static void let_go_cb(GtkWindow *dialog)
{
    gtk_window_set_transient_for(dialog, NULL);
}

GtkWindow *sx_open_window_of(GtkWidget *widget)
{
    GtkRoot *root = gtk_widget_get_root(widget);
    return root && gtk_widget_get_mapped(GTK_WIDGET(root)) ? GTK_WINDOW(root) : NULL;
}

void sx_dialog_present(GtkWidget *dialog, GtkWidget *parent)
{
    GtkWindow *window = sx_open_window_of(parent);
    if (window)
        gtk_window_set_transient_for(GTK_WINDOW(dialog), window);
    else /* the program would end before it is read */
        gtk_window_set_application(GTK_WINDOW(dialog), GTK_APPLICATION(g_application_get_default()));
    g_signal_connect_after(dialog, "unrealize", G_CALLBACK(let_go_cb), NULL);
    sx_mend_accessible_names(dialog);
    gtk_window_present(GTK_WINDOW(dialog));
}
