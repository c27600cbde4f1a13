/* Showing a dialog that is a window of its own. */
#pragma once

#include <gtk/gtk.h>

/* The window that holds a widget, or NULL if that has closed. */
GtkWindow *sx_open_window_of(GtkWidget *widget);

/* For every such dialog, in place of gtk_window_present. `parent` is any widget of the window that it belongs to. */
void sx_dialog_present(GtkWidget *dialog, GtkWidget *parent);
