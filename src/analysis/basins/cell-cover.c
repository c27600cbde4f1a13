#include "analysis/basins/cell-cover.h"

/* Cells along a side. Two attractors within about three cells of one another cannot be told apart. */
enum { PLANAR_SIDE = 96, SPATIAL_SIDE = 48 };

/* The bounds' margin, in shares of that side and of the longest, and in regions. Orbits that stray further leave it. */
#define MARGIN_OF_SIDE 0.04
#define MARGIN_OF_SIZE 0.005
#define LEAST_MARGIN 1e-12

/* A side below this share of the longest is not divided. */
#define FLAT_SIDE 0.02

/* An angle is taken by whole turns to its bounds. */
static double coordinate_of(const SxCellCover *self, const double *state, int i)
{
    const double turn = self->turns[i];
    return turn > 0 ? state[i] - turn * rint((state[i] - sx_range_at(self->bounds.of[i], 0.5)) / turn) : state[i];
}

static void place_in_cells(const SxCellCover *self, const double *state, int *place)
{
    for (int k = 0; k < 3; k++) {
        const int axis = self->axes[k];
        const int cell =
            self->sides[k] > 1
                ? (int)((coordinate_of(self, state, axis) - self->bounds.of[axis].low) * self->densities[k])
                : 0;
        place[k] = CLAMP(cell, 0, self->sides[k] - 1);
    }
}

static bool *cell_at(const SxCellCover *self, int i, int j, int k)
{
    return &self->cells[(i * self->sides[1] + j) * self->sides[2] + k];
}

static void mark(const SxCellCover *self, const double *state)
{
    int at[3];
    place_in_cells(self, state, at);
    for (int i = MAX(at[0] - 1, 0); i <= MIN(at[0] + 1, self->sides[0] - 1); i++)
        for (int j = MAX(at[1] - 1, 0); j <= MIN(at[1] + 1, self->sides[1] - 1); j++)
            for (int k = MAX(at[2] - 1, 0); k <= MIN(at[2] + 1, self->sides[2] - 1); k++)
                *cell_at(self, i, j, k) = true;
}

static void choose_cells(SxCellCover *self, const SxFlow *flow, const SxPath *path, int first, int end)
{
    double extents[SX_MAX_VARIABLES] = {0};
    for (int i = 0; i < self->dimension; i++) {
        SxRange range = {INFINITY, -INFINITY, false};
        for (int k = first; k < end; k++)
            range = (SxRange){fmin(range.low, sx_path_state(path, k)[i]), fmax(range.high, sx_path_state(path, k)[i]),
                              false};
        self->turns[i] = flow->turns[i];
        if (flow->turns[i] > 0 && sx_range_span(range) > flow->turns[i])
            range = (SxRange){0, flow->turns[i], false};
        self->bounds.of[i] = range;
        extents[i] = sx_range_span(range) / flow->scale[i];
        self->size = fmax(self->size, extents[i]);
    }
    for (int i = 0; i < self->dimension; i++) {
        const double margin =
            (MARGIN_OF_SIDE * extents[i] + MARGIN_OF_SIZE * self->size + LEAST_MARGIN) * flow->scale[i];
        self->bounds.of[i].low -= margin;
        self->bounds.of[i].high += margin;
    }
    for (int k = 0; k < 3; k++) {
        for (int i = 0; i < self->dimension; i++)
            if (extents[i] > extents[self->axes[k]])
                self->axes[k] = i;
        if (extents[self->axes[k]] < FLAT_SIDE * self->size)
            self->sides[k] = 1;
        else
            self->sides[k] = self->dimension > 2 ? SPATIAL_SIDE : PLANAR_SIDE;
        self->densities[k] = self->sides[k] / sx_range_span(self->bounds.of[self->axes[k]]);
        extents[self->axes[k]] = -1;
    }
}

SxCellCover *sx_cell_cover_new(const SxFlow *flow, const SxPath *path, int first, int end)
{
    SxCellCover *self = g_new0(SxCellCover, 1);
    self->dimension = sx_flow_state_columns(flow);
    choose_cells(self, flow, path, first, end);
    self->cells = g_new0(bool, (size_t)(self->sides[0] * self->sides[1] * self->sides[2]));
    for (int k = first + 1; k < end; k++) {
        const double *a = sx_path_state(path, k - 1), *b = sx_path_state(path, k);
        int from[3], to[3];
        place_in_cells(self, a, from);
        place_in_cells(self, b, to);
        const bool is_joined = flow->period == 0 && sx_path_time(path, k) != sx_path_time(path, k - 1);
        const int pieces = 1 + (is_joined ? abs(to[0] - from[0]) + abs(to[1] - from[1]) + abs(to[2] - from[2]) : 0);
        for (int piece = 0; piece < pieces; piece++) {
            double state[SX_MAX_VARIABLES];
            for (int i = 0; i < self->dimension; i++)
                state[i] = a[i] + (b[i] - a[i]) * piece / pieces;
            mark(self, state);
        }
    }
    return self;
}

void sx_cell_cover_free(SxCellCover *self)
{
    g_free(self->cells);
    g_free(self);
}

void sx_cell_cover_fill(SxCellCover *self)
{
    self->sides[0] = self->sides[1] = self->sides[2] = 1;
    self->cells[0] = true;
}

bool sx_cell_cover_has(const SxCellCover *self, const double *state)
{
    for (int i = 0; i < self->dimension; i++)
        if (!(coordinate_of(self, state, i) >= self->bounds.of[i].low &&
              coordinate_of(self, state, i) <= self->bounds.of[i].high))
            return false;
    int at[3];
    place_in_cells(self, state, at);
    return *cell_at(self, at[0], at[1], at[2]);
}
