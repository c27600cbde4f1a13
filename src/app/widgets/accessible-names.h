/* Names for a screen reader, where GTK gives none or a wrong one. */
#pragma once

#include <gtk/gtk.h>

/* Names a widget after the labels inside it, and follows them as they change. Those of buttons in it are left out. */
void sx_name_after_labels(GtkWidget *widget);

/*
 * For a widget and all inside it. GTK 4.8 says a button's label twice and with the mark of its mnemonic, and leaves
 * expanders, the button of a drop-down and that of a toast without a name.
 */
void sx_mend_accessible_names(GtkWidget *widget);
