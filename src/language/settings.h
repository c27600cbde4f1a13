/* Lists of values and ranges in the names of a finished model, as the scene's lines hold them. */
#pragma once

#include "language/model.h"

/* The SxSetting of a list such as “K = 25, x = 1”, or NULL. */
GArray *sx_settings_read(const SxModel *model, const char *text, GError **error);
/* Returns the “x” of “x in [0, 30]”, or NULL. Without an “in”, `range` is left alone. */
char *sx_settings_split_range(const SxModel *model, const char *text, SxRange *range, GError **error);
/* Splits at the commas that are outside brackets. */
GStrv sx_settings_split(const char *text);

/* The next sign of comparison outside brackets, with its length; or the end, and 0. */
const char *sx_find_comparison(const char *text, size_t *length);

bool sx_settings_equal(const SxSettings *a, const SxSettings *b);
