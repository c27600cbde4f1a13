#pragma once

#include "app/widgets.h"

G_DECLARE_FINAL_TYPE(SxWindow, sx_window, SX, WINDOW, AdwApplicationWindow)

/* Opens with the first built-in model. */
SxWindow *sx_window_new(GtkApplication *application);

/* NULL once the window is destroyed. */
SxSession *sx_window_session(SxWindow *self);

/* Reads a file or a built-in model in the background. If that fails, the window says why and stays as it was. */
void sx_window_open(SxWindow *self, const char *file_or_name);
