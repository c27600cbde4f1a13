/* Finding models: the built-in ones, which are .sx files compiled in as resources, and files on disk. */
#pragma once

#include "model/model.h"

/* The names of the built-in models, sorted. */
GStrv sx_library_names(void);

SxModel *sx_library_read(const char *name, GError **error);

SxModel *sx_model_read_file(const char *path, GError **error);

/* A file if there is one of that name, and otherwise a built-in model. */
SxModel *sx_model_open(const char *file_or_name, GError **error);
