#include "numerics/tableau.h"

#include "base/work.h"
#include "numerics/vector.h"

enum { WORK_OF_ROW = 7, WORK_OF_FILLING = 30 };

static void swap(double *a, double *b, int count)
{
    for (int k = 0; k < count; k++) {
        const double kept = a[k];
        a[k] = b[k];
        b[k] = kept;
    }
}

static void subtract(double *restrict row, const double *restrict other, double factor, int count)
{
#pragma omp simd
    for (int k = 0; k < count; k++)
        row[k] -= factor * other[k];
}

static int choose_pivot(const SxTableau *self, int column)
{
    int best = column;
    double largest = 0;
    for (int row = column; row < self->candidates; row++) {
        const double size = fabs(sx_tableau_row(self, row)[column]);
        if (size > largest) {
            largest = size;
            best = row;
        }
    }
    return best;
}

/* The diagonal is left as its reciprocal, and the multipliers below it. */
bool sx_tableau_eliminate(const SxTableau *self)
{
    sx_work_add((int64_t)self->rows * (WORK_OF_FILLING + self->count + self->columns));
    for (int k = 0; k < self->count; k++) {
        double *pivot = sx_tableau_row(self, k);
        self->pivots[k] = choose_pivot(self, k);
        if (self->pivots[k] != k)
            swap(pivot, sx_tableau_row(self, self->pivots[k]), self->columns);
        const double reciprocal = 1 / pivot[k];
        if (!isfinite(reciprocal))
            return false;
        pivot[k] = reciprocal;
        for (int i = k + 1; i < self->rows; i++) {
            double *row = sx_tableau_row(self, i);
            if (row[k] == 0)
                continue;
            row[k] *= reciprocal;
            sx_work_add(WORK_OF_ROW + (self->columns - k) / 8);
            subtract(row + k + 1, pivot + k + 1, row[k], self->columns - k - 1);
        }
    }
    return true;
}

void sx_tableau_forward(const SxTableau *self, double *right)
{
    sx_work_add((int64_t)self->rows * (WORK_OF_ROW + self->columns));
    for (int k = 0; k < self->count; k++)
        swap(right + k, right + self->pivots[k], 1);
    for (int i = 1; i < self->rows; i++)
        right[i] -= sx_dot(sx_tableau_row(self, i), right, i < self->count ? i : self->count);
}

void sx_tableau_back(const SxTableau *self, const double *right, double *unknowns)
{
    for (int k = self->count - 1; k >= 0; k--) {
        const double *row = sx_tableau_row(self, k);
        unknowns[k] = (right[k] - sx_dot(row + k + 1, unknowns + k + 1, self->columns - k - 1)) * row[k];
    }
}

void sx_tableau_solve(const SxTableau *self, double *vector)
{
    sx_tableau_forward(self, vector);
    sx_tableau_back(self, vector, vector);
}
