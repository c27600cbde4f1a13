/* Reading and writing whole files. Errors name the file. */
#pragma once

#include "base/error.h"

/* Refuses a file of more than `limit` bytes without reading it all. */
GBytes *sx_file_read(const char *path, size_t limit, GError **error);

/*
 * Replaces the file, or leaves it as it was, and keeps its links, owner, group and permissions. That is one step,
 * unless they or its folder allow only writing in place.
 */
bool sx_file_write(const char *path, const void *data, size_t length, GError **error);

/* A path below the folder above the program's own, which is the prefix that it is installed under. */
char *sx_path_in_prefix(const char *relative);
