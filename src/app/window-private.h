/* What the files that make up the window share. */
#pragma once

#include "app/window.h"
#include "plot/panels.h"

struct _SxWindow {
    AdwApplicationWindow parent;
    SxSession *session;
    GCancellable *opening;
    guint busy_timer;

    AdwToastOverlay *toasts;
    AdwWindowTitle *title;
    GtkMenuButton *library_button;
    GtkWidget *spinner;
    GtkBox *controls, *inspector;
    GtkPaned *plots;
    GtkStack *views;

    AdwToast *toast;
};

void sx_window_install_actions(GtkWidgetClass *widget_class);

/* The one that is shown above the time series. */
SxPanels sx_window_panel(SxWindow *self);
