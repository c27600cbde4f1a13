/* Named columns of observed numbers. A dataset never changes, and is held with sx_shared_ref. */
#pragma once

#include "base/error.h"
#include "base/shared.h"

typedef struct {
    int rows, columns;
    GStrv names;    /* different, and free of the commas, = and # that the lines of a file use */
    double *values; /* row by row; NaN where one is missing */
    GStrv flaws;    /* for each column, why it could not be read, or "". One with a flaw has no values. */
    char *remarks;  /* sentences on how its times were read, or NULL; they are not saved */
    char *text;     /* as the lines of a file hold it, without the flaws */
} SxDataset;

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxDataset, sx_shared_unref)

/* Takes the arrays, and mends the names. `flaws` may be NULL. */
SxDataset *sx_dataset_new(int rows, GStrv names, double *values, GStrv flaws);
/* Reads a dataset's own text: a line of names, and lines of numbers and NA, all parted by commas. */
SxDataset *sx_dataset_parse(const char *text, GError **error);
bool sx_dataset_check_size(size_t rows, size_t columns, GError **error);

static inline double sx_dataset_at(const SxDataset *self, int row, int column)
{
    return self->values[(size_t)row * (size_t)self->columns + (size_t)column];
}

/* By its name in any case. -1 and an error if there is none, or if it has a flaw. */
int sx_dataset_find(const SxDataset *self, const char *name, GError **error);
