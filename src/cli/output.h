/* Results on standard output, as UTF-8 whatever the locale. Write errors are caught once, when the program ends. */
#pragma once

#include "analysis/doubts/doubts.h"
#include "dynamics/path.h"
#include "language/model.h"

#include <complex.h>
#include <json-glib/json-glib.h>

void sx_print(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* A line on standard error. */
void sx_warn(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* Cells row by row, which are padded into columns. */
typedef GPtrArray SxTable;
SxTable *sx_table_new(void);
void sx_table_add(SxTable *self, const char *format, ...) G_GNUC_PRINTF(2, 3);
void sx_table_print(const SxTable *self, guint columns);

/* Begins the top object, with the model's `variables` if there is a model. */
JsonBuilder *sx_json_new(const SxModel *model);

/* Ends the top object and prints it. Without `close`, the last brace is left for the caller to write. */
void sx_json_print(JsonBuilder *json, bool close);

/* One list of numbers at once, for a list of them that is too long to be held. */
void sx_json_print_row(const double *values, int count, bool follows_another);

/* Prints an object that names the file that was written. */
void sx_json_print_file(const char *path);

/* Each adds a member, or an element if `name` is NULL. Numbers that are not finite become null. */
void sx_json_object(JsonBuilder *json, const char *name);
void sx_json_array(JsonBuilder *json, const char *name);
void sx_json_string(JsonBuilder *json, const char *name, const char *value);
void sx_json_bool(JsonBuilder *json, const char *name, bool value);
void sx_json_int(JsonBuilder *json, const char *name, int value);
void sx_json_number(JsonBuilder *json, const char *name, double value);
void sx_json_numbers(JsonBuilder *json, const char *name, const double *values, int count);
void sx_json_complexes(JsonBuilder *json, const char *name, const double complex *values, int count);

void sx_json_doubts(JsonBuilder *json, SxDoubts doubts);

/* The same under a table, a sentence to a line. */
void sx_print_doubts(SxDoubts doubts);

/* Paths as lists of points. `columns` picks two variables; NULL gives all. */
void sx_json_paths(JsonBuilder *json, const char *name, const GPtrArray *paths, const int *columns);
