/* Documents from text and back. docs/language.md describes the format. */
#pragma once

#include "scene/document.h"

/* `name` heads error messages, and gives the title if the text has none. */
SxDocument *sx_document_read(const char *text, const char *name, GError **error);

/* The author's text, and after it whatever else is needed to bring the scene back. */
char *sx_document_write(const SxDocument *self, GError **error);

/* The document of an edited text, with the user's changes to the scene, except where the edit itself changed them. */
SxDocument *sx_document_edit(const SxDocument *self, const char *text, GError **error);

/* Whether there is no change between them that would be undone or asked about. */
bool sx_document_equal(const SxDocument *a, const SxDocument *b);
