/* Exports are made from a copy of the document, so that the window can go on meanwhile. */
#pragma once

#include "app/session/session.h"
#include "plot/figures/frames.h"

#include <gtk/gtk.h>

typedef enum { SX_EXPORT_FIGURE, SX_EXPORT_FRAMES, SX_EXPORT_CLIPBOARD, SX_EXPORT_ORBITS, SX_EXPORT_ODE } SxExportKind;

typedef struct {
    SxExportKind kind;
    SxDocument *document;  /* its figure is the one that is drawn */
    char *path;            /* NULL for the clipboard */
    SxAnimation animation; /* of frames */
} SxExportJob;

/* Takes the document and the path, works in the background and reports in the window and its session. The program does
 * not quit before that. */
void sx_export_job_run(SxExportJob job, GtkWindow *window, SxSession *session);
