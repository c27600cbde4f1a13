#include "analysis/chaos/tangent.h"

#include "numerics/vector.h"

#include <math.h>

/* What is left of a row is rounding if it is below this share of the row. */
#define LOST 1e-13

static double remove_earlier(double *rows, int row, int length)
{
    double *own = rows + row * length;
    for (int pass = 0; pass < 2; pass++)
        for (int k = 0; k < row; k++) {
            const double overlap = sx_dot(own, rows + k * length, length);
            for (int i = 0; i < length; i++)
                own[i] -= overlap * rows[k * length + i];
        }
    return sqrt(sx_dot(own, own, length));
}

void sx_tangents_orthonormalise(double *rows, int count, int length, double *logarithms)
{
    for (int row = 0; row < count; row++) {
        double *own = rows + row * length;
        const double before = sqrt(sx_dot(own, own, length));
        double size = remove_earlier(rows, row, length);
        const bool is_lost = !(size > LOST * before && isfinite(size));
        logarithms[row] = is_lost ? (double)NAN : log(size);
        if (is_lost) {
            for (int i = 0; i < length; i++)
                own[i] = sin((i + 1) * (row + G_SQRT2));
            size = remove_earlier(rows, row, length);
        }
        for (int i = 0; i < length; i++)
            own[i] /= size;
    }
}
