/* The values of options. One that is malformed is bad usage; one that names nothing in the model is bad input. */
#pragma once

#include "document/document.h"

bool sx_fail_usage(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Splits at the commas that come before a name, which leaves decimal commas alone. */
GStrv sx_split_list(const char *text);

/* sx_model_find for a name as it was typed. */
int sx_find_name(const SxDocument *document, SxSymbolKind kind, const char *name, GError **error);

bool sx_parse_positive(const char *option, const char *text, double *value, GError **error);

/* Leaves `value` as it is if the option was not given. */
bool sx_parse_whole(const char *option, const char *text, int least, int most, int *value, GError **error);

/* a=1,b=2 into the entries of `values` that the names index. */
bool sx_parse_assignments(const char *option, const char *text, const SxDocument *document, SxSymbolKind kind,
                          double *values, GError **error);

/* x=0:30. Returns the name's index, or -1. */
int sx_parse_named_range(const char *option, const char *text, const SxDocument *document, SxSymbolKind kind,
                         SxRange *range, GError **error);

/* 800x600, or one number for a square. */
bool sx_parse_size(const char *text, double *width, double *height, GError **error);

bool sx_parse_until(const char *text, double from, bool may_be_first, double *time, GError **error);
