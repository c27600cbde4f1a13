/* Choosing files. */
#pragma once

#include <gtk/gtk.h>

/* Runs a dialog for one file. The handler is not called if it is cancelled. */
typedef void SxFileChosen(GtkWidget *parent, const char *path);
void sx_choose_file(GtkWidget *parent, GtkFileChooserAction action, const char *title, const char *name,
                    GtkFileFilter *filter, SxFileChosen *chosen);

/* `suffixes` are parted by spaces. */
GtkFileFilter *sx_file_filter_new(const char *name, const char *suffixes);
/* Adds the extension if it is missing. If that names a file which the chooser did not ask about, says so and returns
 * NULL. */
char *sx_complete_path(GtkWidget *parent, const char *path, const char *extension);

/* Those of a window and of its dialogs then begin in the folder of this file. `path` may be NULL. */
void sx_choosers_begin_beside(GtkWindow *window, const char *path);
