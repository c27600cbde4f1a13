/* Opens whatever holds a scene. Errors name the file. */
#pragma once

#include "base/digest.h"
#include "document/document.h"

typedef enum {
    SX_ORIGIN_BUILT_IN,
    SX_ORIGIN_DOCUMENT, /* a file that saving may replace */
    SX_ORIGIN_IMPORTED, /* a file of another kind, which it must not */
} SxOrigin;

/* A file if there is one of that name, and otherwise a built-in model. `origin` may be NULL. */
SxDocument *sx_document_open(const char *file_or_name, SxOrigin *origin, GError **error);
SxDocument *sx_document_open_built_in(const char *name, GError **error);

/* SX_NO_DIGEST only if there is no such file. One that cannot be read has the digest of the reason. */
SxDigest sx_document_file_digest(const char *path);

/* Reads the decoded text of an XPPAUT file. The model's text is its translation. */
SxDocument *sx_document_read_ode(const char *text, const char *name, GError **error);

/* As sx_file_write. A path that ends in .ode gets XPPAUT's language. */
bool sx_document_save(const SxDocument *self, const char *path, GError **error);
/* Fails if `path` is the XPPAUT file that a model came from, whose other contents would be lost. `source` may be NULL.
 */
bool sx_check_not_source(const char *path, const char *source, GError **error);
