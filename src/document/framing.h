/* Finds a window that shows what a model does. */
#pragma once

#include "document/document.h"

/*
 * Frames the equilibria nearest the origin, the seeds, the observations, and the orbits as far as they settle. A
 * population begins at zero. Without `all`, a range that the file gives or the user has moved stays.
 */
void sx_document_frame(SxDocument *self, bool all, SxCancel cancel);

/* The same without `all`, and without the variables that are marked as `kept`. */
void sx_document_frame_others(SxDocument *self, const bool *kept);
