#include "analysis/basins/lattice.h"

static double *lay_nodes(SxRange range, int cells, int spacing, int *count)
{
    *count = (cells + spacing - 2) / spacing + 1;
    double *coordinates = g_new(double, (size_t)*count);
    for (int k = 0; k < *count; k++)
        coordinates[k] = sx_range_at(range, (MIN(k * spacing, cells - 1) + 0.5) / cells);
    return coordinates;
}

SxLattice sx_lattice_new(const SxView *view, int width, int height, int spacing)
{
    SxLattice lattice = {.view = view};
    lattice.across = lay_nodes(view->window.of[view->axes[0]], width, spacing, &lattice.columns);
    lattice.up = lay_nodes(view->window.of[MAX(view->axes[1], 0)], height, spacing, &lattice.rows);
    return lattice;
}

void sx_lattice_clear(SxLattice *self)
{
    g_free(self->across);
    g_free(self->up);
}

void sx_lattice_state(const SxLattice *self, guint32 node, double *state)
{
    const SxView *view = self->view;
    if (self->fills_window)
        sx_box_sample(&view->window, view->dimension, (int)node, state);
    else if (view->dimension > 2)
        sx_copy(state, view->slice, view->dimension);
    state[view->axes[0]] = self->across[node % (guint32)self->columns];
    if (view->axes[1] >= 0)
        state[view->axes[1]] = self->up[node / (guint32)self->columns];
    if (view->polar)
        sx_view_state(view,
                      (SxPoint2){sx_range_fraction(view->window.of[view->axes[0]], state[view->axes[0]]),
                                 sx_range_fraction(view->window.of[view->axes[1]], state[view->axes[1]])},
                      state);
}
