/* Reads the model language; docs/language.md describes it. */
#pragma once

#include "language/model.h"

/* `name` heads error messages, as NAME:LINE:COLUMN, and gives the title if the text has none. */
SxModel *sx_model_read(const char *text, const char *name, GError **error);

/* The parameters that a text lacks, or NULL if it has no unknown name. */
GStrv sx_model_find_missing(const char *text);
