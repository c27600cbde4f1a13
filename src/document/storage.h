/* Documents from text and back. docs/language.md describes the format. */
#pragma once

#include "document/document.h"

/* `name` heads error messages, and gives the title if the text has none. */
SxDocument *sx_document_read(const char *text, const char *name, GError **error);

/* The author's text, and after it whatever else is needed to bring the scene back. */
char *sx_document_write(const SxDocument *self, GError **error);

/* The scene as the author of a model that has been read wrote it, without what was saved. */
SxDocument *sx_document_authored(const SxSystem *system);

/* The same with the lines of one of its figures. */
SxDocument *sx_document_of_figure(const SxSystem *system, int figure);

/* Whether there is no change between them that would be undone or asked about. */
bool sx_document_equal(const SxDocument *a, const SxDocument *b);
