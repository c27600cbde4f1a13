/* Text that refers to a finished model: formulas in its names, and lists of its variables. */
#pragma once

#include "language/model.h"

/* Reads a formula in the model's names into `graph`, a copy of the model's graph. SX_NO_NODE on an error. */
SxNode sx_model_read_formula(const SxModel *self, const char *text, SxPlace place, SxGraph *graph, GError **error);

/* The same as it is written, or NULL. The arena also takes its names. */
const SxSyntax *sx_model_parse_formula(const SxModel *self, const char *text, SxSyntaxArena *arena);

/* Whether such a formula uses notation that format 2 lacks. */
bool sx_model_formula_is_new(const SxModel *self, const char *text);

/* The column of a variable or of a delayed value such as x(t - tau), or -1 and an error. */
int sx_model_find_column(const SxModel *self, const char *text, GError **error);

/* Two or three different columns, parted by commas. Those that are not given are chosen. */
bool sx_model_read_axes(const SxModel *self, const char *list, int *axes, GError **error);

typedef enum {
    SX_NAMES_SERIES, /* variables and helpers */
    SX_NAMES_SCALES, /* variables, t, and "series" for the upright axis of the time series */
} SxNameList;

/* Splits a list at its commas and checks it. NULL on an error. */
GStrv sx_model_read_names(const SxModel *self, const char *list, SxNameList kind, GError **error);
