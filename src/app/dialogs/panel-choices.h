/* The part of the export dialog that sets scenes side by side. */
#pragma once

#include "document/document.h"

#include <gtk/gtk.h>

typedef void SxPanelsChosen(void *data);

GtkWidget *sx_panel_choices_new(const SxModel *model, SxPanelsChosen *chosen, void *data);

/* Tells nobody. */
void sx_panel_choices_show(GtkWidget *choices, const SxFigure *figure);

/* Gives the figure its columns and what it compares. */
bool sx_panel_choices_read(GtkWidget *choices, const SxDocument *document, SxFigure *figure, GError **error);
