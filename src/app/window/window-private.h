/* What the files that make up the window share. */
#pragma once

#include "app/session/edit-history.h"
#include "app/session/motion.h"
#include "app/session/recovery.h"
#include "app/sidebar/sections.h"
#include "app/window/window.h"

struct _SxWindow {
    AdwApplicationWindow parent;
    SxSession *session;
    SxEditHistory *history;
    SxMotion *motion;
    guint busy_timer;
    int width, height;
    SxLayers veiled; /* while the layers are being revealed */

    char *path;              /* the file that Save replaces, or NULL */
    SxDigest seen;           /* of that file, as this document last read or wrote it */
    SxDigest found, ignored; /* as it was last found, and as the user chose not to reload it */
    GFileMonitor *monitor;
    char *imported;                  /* the file that it came from otherwise, or NULL */
    GCancellable *opening, *tabling; /* the reading of a model, and of a table */
    SxRecovery *recovery;
    guint recovery_timer;
    int saving; /* how many writes are under way */
    bool editing, presenting, inspecting, was_fullscreen, syncing;

    AdwToastOverlay *toasts;
    AdwWindowTitle *title;

    GMenu *recent_menu;
    GtkWidget *spinner, *changed_bar, *header, *reset_button, *export_button, *stage_title, *stage_bar, *inspector_pane,
        *controls_pane, *graph;
    GtkBox *controls, *tools, *details, *inspector, *strip;
    GtkPaned *sidebar;
    GtkStack *views;
    AdwToast *toast;
};

/* actions.c */
void sx_window_install_actions(GtkWidgetClass *widget_class);

/* modes.c: editing, presenting, and the remembered size. */
void sx_window_install_presenting(GtkWidgetClass *widget_class);
void sx_window_init_modes(SxWindow *self);
void sx_window_set_mode(SxWindow *self, const char *action, bool on);
/* Shows, hides and sizes the parts to suit the modes and the room. */
void sx_window_arrange(SxWindow *self);
void sx_window_remember(SxWindow *self);

/* opening.c */
void sx_window_init_opening(SxWindow *self);
void sx_window_open_blank(SxWindow *self);

/* watching.c */
void sx_window_init_watching(SxWindow *self);
/* The only way to change the file that Save replaces. `path` may be NULL. */
void sx_window_set_file(SxWindow *self, const char *path, SxDigest seen);

/* tables.c */
#define SX_TABLE_SUFFIXES "csv tsv txt dat tab xlsx xls ods"
bool sx_is_table_name(const char *path);
void sx_window_open_table(SxWindow *self, const char *path);
void sx_window_paste_table(SxWindow *self);

/* blowup.c */
SxBlowUpChosen sx_window_open_blow_up;

/* saving.c */
typedef void SxWindowStep(SxWindow *self, void *data);
void sx_window_init_saving(SxWindow *self);
void sx_window_save(SxWindow *self, bool ask_name);

/* A name for a new file, after the document's own or its title, without its extension and with it. */
char *sx_window_suggest_stem(SxWindow *self);
char *sx_window_suggest_name(SxWindow *self, const char *extension);

/* Calls `step` at once, or after unsaved work has been saved or given up. `data` is freed in any case. */
void sx_window_guard(SxWindow *self, SxWindowStep *step, void *data, GDestroyNotify free_data);
