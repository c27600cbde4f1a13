/* Opens whatever holds a scene. Errors name the file. */
#pragma once

#include "scene/document.h"

typedef enum {
    SX_ORIGIN_BUILT_IN,
    SX_ORIGIN_DOCUMENT, /* a file that saving may replace */
    SX_ORIGIN_IMPORTED, /* a file of another kind, which it must not */
} SxOrigin;

/* A file if there is one of that name, and otherwise a built-in model. `origin` may be NULL. */
SxDocument *sx_document_open(const char *file_or_name, SxOrigin *origin, GError **error);
SxDocument *sx_document_open_built_in(const char *name, GError **error);

/* Replaces the file in one step, or leaves it as it was. */
bool sx_document_save(const SxDocument *self, const char *path, GError **error);
