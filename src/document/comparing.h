/* The scenes that a figure sets side by side. */
#pragma once

#include "document/document.h"

/*
 * A document for each item of a list, in which semicolons part the names of scenarios and settings such as “K = 25”.
 * They get one window, which holds all of theirs. An empty list gives no document, and an error gives NULL.
 */
GPtrArray *sx_document_compared(const SxDocument *self, const char *list, GError **error);

/* Checks such a list, and gives it to the figure. */
bool sx_figure_set_compared(SxFigure *self, const SxDocument *document, const char *list, GError **error);
