#include "analysis/view/grid.h"

#include "expression/lanes.h"

SxGrid sx_grid_of_cells(const SxView *view, double pixels)
{
    const int columns = MAX(2, (int)lround(view->pixels[0] / pixels)),
              rows = MAX(2, (int)lround(view->pixels[1] / pixels));
    return (SxGrid){columns, rows, {0.5 / columns, 0.5 / rows}, {1.0 / columns, 1.0 / rows}};
}

double *sx_grid_evaluate(const SxGrid *self, const SxView *view, const SxTape *tape, const double *parameters,
                         const int *outputs, int count)
{
    g_autoptr(SxLanes) lanes = sx_lanes_new(tape, parameters, sx_simd_best());
    double *values = g_new(double, (size_t)self->columns *(size_t)self->rows *(size_t)count);
    for (int i = 0; i < view->dimension; i++)
        for (int lane = 0; lane < SX_LANES; lane++)
            lanes->registers[i].at[lane] = view->slice[i];
    sx_fill(lanes->registers[tape->variable_count].at, view->time, SX_LANES);
    for (int first = 0; first < self->columns; first += SX_LANES) {
        const int used = MIN(SX_LANES, self->columns - first);
        for (int lane = 0; lane < SX_LANES; lane++)
            lanes->registers[view->axes[0]].at[lane] =
                sx_range_at(view->window.of[view->axes[0]], sx_grid_place(self, first + MIN(lane, used - 1), 0).u);
        for (int row = 0; row < self->rows; row++) {
            if (view->axes[1] >= 0) {
                const double height = sx_range_at(view->window.of[view->axes[1]], sx_grid_place(self, 0, row).v);
                for (int lane = 0; lane < SX_LANES; lane++)
                    lanes->registers[view->axes[1]].at[lane] = height;
            }
            for (int lane = 0; lane < used && view->polar; lane++) {
                double state[SX_MAX_VARIABLES];
                sx_view_state(view, sx_grid_place(self, first + lane, row), state);
                for (int k = 0; k < 2; k++)
                    lanes->registers[view->axes[k]].at[lane] = state[view->axes[k]];
            }
            sx_lanes_run(lanes);
            double *to = values + ((size_t)row * (size_t)self->columns + (size_t)first) * (size_t)count;
            for (int k = 0; k < count; k++)
                for (int lane = 0; lane < used; lane++)
                    to[lane * count + k] = sx_lanes_output(lanes, outputs[k])[lane];
        }
    }
    return values;
}
