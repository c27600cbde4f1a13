/*
 * Gaussian elimination that stops after some columns, and passes over zeros. Collocation needs the first to condense
 * its blocks, and with delays the second makes it many times faster than a library's dense factorisation.
 */
#pragma once

#include <stdbool.h>

typedef struct {
    int rows, columns;
    int count;       /* of the columns to eliminate */
    int candidates;  /* the first so many rows may be pivots */
    double *entries; /* row by row */
    int *pivots;     /* room for `count` */
} SxTableau;

static inline double *sx_tableau_row(const SxTableau *self, int row)
{
    return self->entries + (long)row * self->columns;
}

/* With partial pivoting. What is left of the equations is then below and right of `count`. False if it is singular. */
bool sx_tableau_eliminate(const SxTableau *self);

/* Does the same to a right side, which has an entry for each row. */
void sx_tableau_forward(const SxTableau *self, double *right);

/* From that, gives the first `count` of the unknowns, which must hold the others. The two may be one array. */
void sx_tableau_back(const SxTableau *self, const double *right, double *unknowns);

/* Both, for a square one that has been eliminated whole: the right side becomes the solution. */
void sx_tableau_solve(const SxTableau *self, double *vector);
