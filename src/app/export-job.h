/* A figure to be made from a copy of the document, so that the window can go on meanwhile. */
#pragma once

#include "app/widgets.h"
#include "plot/export.h"

typedef struct {
    SxDocument *document;
    const SxPortrait *shown; /* whose colours the figure keeps */
    SxFigure figure;
    char *path;
} SxExportJob;

SxExportJob *sx_export_job_new(SxSession *session, const SxFigure *figure);
void sx_export_job_free(SxExportJob *self);

/* Takes the job, writes the file in the background and reports in the window. The program does not quit before that. */
void sx_export_job_run(SxExportJob *self, GtkWindow *window, SxSession *session, const char *path);
