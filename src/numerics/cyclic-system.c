#include "numerics/cyclic-system.h"

#include "base/limits.h"
#include "numerics/tableau.h"
#include "numerics/vector.h"

/*
 * From mesh point `first` to `last`. Its columns are those of its inner points, its last point, its first point and the
 * extras. Its rows end with one for each extra.
 */
typedef struct {
    SxTableau tableau;
    int first, last;
    int halves[2]; /* -1 for a single interval */
    double *right; /* as the last solution left it */
} Stretch;

struct SxCyclicSystem {
    int dimension, intervals;
    Stretch *stretches; /* the intervals, then each after its halves */
    SxTableau closure;  /* of the whole, whose ends are one point */
    double *numbers;
    int *pivots;
};

typedef struct {
    double *numbers;
    int *pivots;
    int stretches;
} Supply;

static SxTableau take_tableau(Supply *supply, int count, int kept_rows, int kept_columns)
{
    const SxTableau tableau = {
        count + kept_rows, count + kept_columns, count, kept_rows ? count + kept_rows - SX_EXTRAS : count,
        supply->numbers,   supply->pivots};
    supply->numbers += tableau.rows * tableau.columns;
    supply->pivots += count;
    return tableau;
}

static int lay_stretch(SxCyclicSystem *self, Supply *supply, int first, int last)
{
    const int n = self->dimension;
    Stretch stretch = {.first = first, .last = last, .halves = {-1, -1}};
    const bool single = last == first + 1;
    if (!single) {
        stretch.halves[0] = lay_stretch(self, supply, first, (first + last) / 2);
        stretch.halves[1] = lay_stretch(self, supply, (first + last) / 2, last);
    }
    stretch.tableau = take_tableau(supply, single ? (SX_DEGREE - 1) * n : n, n + SX_EXTRAS, 2 * n + SX_EXTRAS);
    stretch.right = supply->numbers;
    supply->numbers += stretch.tableau.rows;
    const int index = single ? first : supply->stretches++;
    self->stretches[index] = stretch;
    return index;
}

SxCyclicSystem *sx_cyclic_system_new(int dimension, int intervals)
{
    const size_t n = (size_t)dimension, count = (size_t)intervals;
    const size_t numbers = (SX_DEGREE * n + SX_EXTRAS) * ((SX_DEGREE + 1) * n + SX_EXTRAS + 1) +
                           (2 * n + SX_EXTRAS) * (3 * n + SX_EXTRAS + 1);
    SxCyclicSystem *self = g_new(SxCyclicSystem, 1);
    *self = (SxCyclicSystem){dimension, intervals, g_new(Stretch, 2 * count), .numbers = g_new0(double, count *numbers),
                             .pivots = g_new(int, count *SX_DEGREE *n + SX_EXTRAS)};
    Supply supply = {self->numbers, self->pivots, intervals};
    lay_stretch(self, &supply, 0, intervals);
    self->closure = take_tableau(&supply, dimension + SX_EXTRAS, 0, 0);
    return self;
}

void sx_cyclic_system_free(SxCyclicSystem *self)
{
    g_free(self->stretches);
    g_free(self->numbers);
    g_free(self->pivots);
    g_free(self);
}

double *sx_cyclic_system_entries(SxCyclicSystem *self, int interval, int equation, int node)
{
    const int place = node == 0 ? SX_DEGREE : node - (node <= SX_DEGREE);
    return sx_tableau_row(&self->stretches[interval].tableau, equation) + place * self->dimension;
}

/* Of what is left of a stretch: the last point's coefficients, the first's and the extras'. */
static const double *kept_row(const Stretch *stretch, int row)
{
    return sx_tableau_row(&stretch->tableau, stretch->tableau.count + row) + stretch->tableau.count;
}

static void add(double *to, const double *from, int count)
{
    for (int k = 0; k < count; k++)
        to[k] += from[k];
}

/* The halves' own rows follow one another, and their last rows add up. */
static int row_in_whole(int n, int half, int row)
{
    return row < n ? half * n + row : n + row;
}

static void join_halves(const SxCyclicSystem *self, const Stretch *stretch)
{
    const int n = self->dimension;
    for (int half = 0; half < 2; half++)
        for (int row = 0; row < n + SX_EXTRAS; row++) {
            const double *from = kept_row(&self->stretches[stretch->halves[half]], row);
            double *to = sx_tableau_row(&stretch->tableau, row_in_whole(n, half, row));
            add(to + (half ? n : 0), from, n);
            add(to + (half ? 0 : 2 * n), from + n, n);
            add(to + 3 * n, from + 2 * n, SX_EXTRAS);
        }
}

static const Stretch *whole_of(const SxCyclicSystem *self)
{
    return &self->stretches[2 * self->intervals - 2];
}

bool sx_cyclic_system_factor(SxCyclicSystem *self, SxPeriodic *const *borders)
{
    const int n = self->dimension;
    for (int k = 0; k < 2 * self->intervals - 1; k++) {
        for (int node = 0; k < self->intervals && node < SX_DEGREE; node++)
            for (int b = 0; b < SX_EXTRAS; b++)
                sx_copy(sx_cyclic_system_entries(self, k, SX_DEGREE * n + b, node),
                        sx_periodic_node(borders[b], k * SX_DEGREE + node), n);
        if (k >= self->intervals)
            join_halves(self, &self->stretches[k]);
        if (!sx_tableau_eliminate(&self->stretches[k].tableau))
            return false;
    }
    for (int row = 0; row < n + SX_EXTRAS; row++) {
        double *to = sx_tableau_row(&self->closure, row);
        add(to, kept_row(whole_of(self), row), n);
        add(to, kept_row(whole_of(self), row) + n, n + SX_EXTRAS);
        if (row >= n)
            add(to + n, sx_periodic_extras(borders[row - n]), SX_EXTRAS);
    }
    return sx_tableau_eliminate(&self->closure);
}

static void carry_forward(const SxCyclicSystem *self, const Stretch *stretch, const double *vector)
{
    const int n = self->dimension;
    sx_fill(stretch->right, 0, stretch->tableau.rows);
    if (stretch->halves[0] < 0)
        sx_copy(stretch->right, vector + stretch->first * SX_DEGREE * n, SX_DEGREE * n);
    for (int half = 0; stretch->halves[0] >= 0 && half < 2; half++) {
        const Stretch *part = &self->stretches[stretch->halves[half]];
        for (int row = 0; row < n + SX_EXTRAS; row++)
            stretch->right[row_in_whole(n, half, row)] += part->right[part->tableau.count + row];
    }
    sx_tableau_forward(&stretch->tableau, stretch->right);
}

static void fill_inside(const SxCyclicSystem *self, const Stretch *stretch, double *vector)
{
    const int n = self->dimension, count = stretch->tableau.count, stride = SX_DEGREE * n;
    double unknowns[(SX_DEGREE + 1) * SX_MAX_VARIABLES + SX_EXTRAS];
    sx_copy(unknowns + count, vector + stretch->last % self->intervals * stride, n);
    sx_copy(unknowns + count + n, vector + stretch->first * stride, n);
    sx_copy(unknowns + count + 2 * n, vector + self->intervals * stride, SX_EXTRAS);
    sx_tableau_back(&stretch->tableau, stretch->right, unknowns);
    const int place =
        stretch->halves[0] < 0 ? stretch->first * stride + n : (stretch->first + stretch->last) / 2 * stride;
    sx_copy(vector + place, unknowns, count);
}

void sx_cyclic_system_solve(const SxCyclicSystem *self, double *vector)
{
    const int n = self->dimension, count = 2 * self->intervals - 1;
    double *extras = vector + self->intervals * SX_DEGREE * n, ends[SX_MAX_VARIABLES + SX_EXTRAS];
    for (int k = 0; k < count; k++)
        carry_forward(self, &self->stretches[k], vector);
    sx_copy(ends, whole_of(self)->right + whole_of(self)->tableau.count, n + SX_EXTRAS);
    add(ends + n, extras, SX_EXTRAS);
    sx_tableau_solve(&self->closure, ends);
    sx_copy(vector, ends, n);
    sx_copy(extras, ends + n, SX_EXTRAS);
    for (int k = count - 1; k >= 0; k--)
        fill_inside(self, &self->stretches[k], vector);
}

bool sx_cyclic_system_transfer(const SxCyclicSystem *self, int interval, double *matrix)
{
    const int n = self->dimension;
    g_autofree double *entries = g_new(double, (size_t)(n * n));
    int pivots[SX_MAX_VARIABLES];
    const SxTableau end = {n, n, n, n, entries, pivots};
    for (int i = 0; i < n; i++)
        sx_copy(entries + i * n, kept_row(&self->stretches[interval], i), n);
    if (!sx_tableau_eliminate(&end))
        return false;
    for (int j = 0; j < n; j++) {
        double column[SX_MAX_VARIABLES];
        for (int i = 0; i < n; i++)
            column[i] = -kept_row(&self->stretches[interval], i)[n + j];
        sx_tableau_solve(&end, column);
        for (int i = 0; i < n; i++)
            matrix[i * n + j] = column[i];
    }
    return true;
}
