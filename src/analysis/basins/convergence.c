#include "analysis/basins/convergence.h"

#include "base/number.h"
#include "base/parallel.h"
#include "numerics/hermite.h"

#include <gsl/gsl_statistics_double.h>
#include <stdatomic.h>

enum { MOST_ATTEMPTS = 3000, MAGNIFICATION = 3 };

/* Cells are larger, up to the second, where their orbits would take more than this share of the basins' budget. */
#define CELL_PIXELS 6.0
#define LARGEST_CELL_PIXELS 48.0
#define SHARE_OF_BUDGET 0.2
#define NEAR 0.02 /* regions from an equilibrium; any other attractor is reached within its cover */

/* The bands span this multiple of the time in which nine orbits of ten arrive, before it is rounded up. */
#define BAND_MARGIN 1.4

/* In cells: keeps a place short of the last node, so that it has a next one to interpolate to. */
#define INSIDE_LAST 1.001

typedef struct {
    const SxAttractors *attractors;
    SxCellCover *covers[SX_MAX_ATTRACTORS];
    SxGrid grid;
    const guint8 *labels; /* of each place in the grid */
    double *times;        /* NaN where there is no attractor, and infinite where the budget ran out */
    atomic_int taken;
} Race;

static bool is_near(const Race *self, int label, const double *state)
{
    if (self->covers[label])
        return sx_cell_cover_has(self->covers[label], state);
    const SxFlow *flow = self->attractors->flow;
    const double *point = g_array_index(self->attractors->list, SxAttractor, label).point;
    double squared = 0;
    for (int i = 0; i < flow->dimension; i++)
        squared += (state[i] - point[i]) / flow->scale[i] * (state[i] - point[i]) / flow->scale[i];
    return squared < NEAR * NEAR;
}

/* When in its last step a lane came near, by bisection on the step's cubic. */
static double arrival_time(const Race *self, const SxLaneStepper *lanes, int lane, int label)
{
    const double stride = lanes->stride.at[lane];
    double early = 0, late = 1, state[SX_MAX_VARIABLES];
    for (int round = 0; round < 6; round++) {
        const double s = 0.5 * (early + late);
        for (int i = 0; i < lanes->flow->dimension; i++)
            state[i] = sx_hermite(lanes->state_before[i].at[lane], lanes->state[i].at[lane],
                                  stride * lanes->rates_before[i].at[lane], stride * lanes->rates[i].at[lane], s);
        if (is_near(self, label, state))
            late = s;
        else
            early = s;
    }
    return lanes->time.at[lane] - (1 - late) * stride;
}

/* For an orbit that the lanes cannot follow further, as where it slides. Infinite if it does not arrive. */
static double finish_alone(const Race *self, const double *state, int label)
{
    g_autoptr(SxStepper) stepper = sx_stepper_new(self->attractors->flow, SX_BASIN_TOLERANCE);
    sx_stepper_start(stepper, state, 1);
    for (int steps = 0; steps < MOST_ATTEMPTS && sx_stepper_step(stepper, INFINITY) == SX_STOP_NONE; steps++)
        if (is_near(self, label, sx_stepper_now(stepper)->state))
            return sx_stepper_now(stepper)->time;
    return INFINITY;
}

/* Returns the place that the lane now runs from, or -1. */
static int start_next(Race *self, SxLaneStepper *lanes, int lane)
{
    for (int place; (place = atomic_fetch_add(&self->taken, 1)) < self->grid.columns * self->grid.rows;) {
        const int label = self->labels[place];
        self->times[place] = NAN;
        if (label >= SX_MAX_ATTRACTORS ||
            g_array_index(self->attractors->list, SxAttractor, label).shape == SX_SHAPE_CURVE)
            continue;
        const div_t at = div(place, self->grid.columns);
        double state[SX_MAX_VARIABLES];
        sx_view_state(self->attractors->view, sx_grid_place(&self->grid, at.rem, at.quot), state);
        sx_lane_stepper_start(lanes, lane, state);
        return place;
    }
    sx_lane_stepper_park(lanes, lane);
    return -1;
}

static void run_race(void *data)
{
    Race *self = data;
    const SxFlow *flow = self->attractors->flow;
    g_autoptr(SxLaneStepper) lanes = sx_lane_stepper_new(flow, SX_BASIN_TOLERANCE, sx_simd_best());
    int places[SX_LANES], busy = 0;
    for (int lane = 0; lane < SX_LANES; lane++) {
        places[lane] = start_next(self, lanes, lane);
        if (places[lane] >= 0)
            busy++;
    }
    while (busy && !sx_flow_cancelled(flow)) {
        sx_lane_stepper_step(lanes);
        for (int lane = 0; lane < SX_LANES; lane++) {
            if (places[lane] < 0)
                continue;
            double state[SX_MAX_VARIABLES];
            sx_lane_stepper_read(lanes, lane, state);
            const int label = self->labels[places[lane]];
            const bool near = is_near(self, label, state);
            const bool stalled = lanes->step.at[lane] == 0;
            if (near || stalled || lanes->attempts.at[lane] >= MOST_ATTEMPTS) {
                self->times[places[lane]] = near ? arrival_time(self, lanes, lane, label) : (double)INFINITY;
                if (stalled && !near)
                    self->times[places[lane]] = lanes->time.at[lane] + finish_alone(self, state, label);
                places[lane] = start_next(self, lanes, lane);
                if (places[lane] < 0)
                    busy--;
            }
        }
    }
}

static double choose_band_width(const Race *self)
{
    const size_t places = (size_t)self->grid.columns * (size_t)self->grid.rows;
    g_autofree double *finite = g_new(double, places);
    size_t count = 0;
    for (size_t k = 0; k < places; k++)
        if (isfinite(self->times[k]))
            finite[count++] = self->times[k];
    const double typical = count ? gsl_stats_select(finite, 1, count, count * 9 / 10) : 0;
    return typical > 0 ? sx_number_nice_above(typical / (BAND_MARGIN * SX_CONVERGENCE_BANDS)) : 0;
}

/* Interpolates onto a finer grid, so that the bands' edges come out smooth. */
static SxRegions *trace_bands(const Race *self, double band_width)
{
    const SxGrid *grid = &self->grid, fine = sx_grid_of_cells(self->attractors->view, CELL_PIXELS / MAGNIFICATION);
    g_autofree guint8 *bands = g_new(guint8, (size_t)fine.columns * (size_t)fine.rows);
    for (int row = 0; row < fine.rows; row++)
        for (int column = 0; column < fine.columns; column++) {
            const SxPoint2 place = sx_grid_place(&fine, column, row);
            const double u = CLAMP(place.u * grid->columns - 0.5, 0, grid->columns - INSIDE_LAST),
                         v = CLAMP(place.v * grid->rows - 0.5, 0, grid->rows - INSIDE_LAST);
            double band = 0;
            for (int corner = 0; corner < 4; corner++) {
                const double time = self->times[((int)v + corner / 2) * grid->columns + (int)u + corner % 2];
                const double across = u - floor(u), up = v - floor(v);
                const double weight = (corner % 2 ? across : 1 - across) * (corner / 2 ? up : 1 - up);
                band += isnan(time) ? 0 : weight * fmin(time / band_width, SX_CONVERGENCE_BANDS + 1);
            }
            bands[row * fine.columns + column] = (guint8)MIN(band, SX_CONVERGENCE_BANDS - 1);
        }
    return sx_regions_trace(&fine, bands);
}

SxConvergence sx_convergence_find(const SxAttractors *attractors, const SxBasins *basins)
{
    SxGrid map;
    const guint8 *map_labels = sx_basins_labels(basins, &map);
    const double pixels = (double)attractors->view->pixels[0] * attractors->view->pixels[1];
    const double affordable = sqrt(pixels / (SHARE_OF_BUDGET * sx_basins_affordable_orbits(basins)));
    const SxGrid grid = sx_grid_of_cells(attractors->view, fmin(fmax(affordable, CELL_PIXELS), LARGEST_CELL_PIXELS));
    g_autofree guint8 *labels = g_new(guint8, (size_t)grid.columns * (size_t)grid.rows);
    g_autofree double *times = g_new0(double, (size_t)grid.columns *(size_t)grid.rows);
    for (int row = 0; row < grid.rows; row++)
        for (int column = 0; column < grid.columns; column++) {
            const SxPoint2 place = sx_grid_place(&grid, column, row);
            const long i = lround((place.u - map.origin.u) / map.step.u),
                       j = lround((place.v - map.origin.v) / map.step.v);
            labels[row * grid.columns + column] =
                map_labels[CLAMP(j, 0, map.rows - 1) * map.columns + CLAMP(i, 0, map.columns - 1)] & SX_LABEL_MASK;
        }
    Race race = {.attractors = attractors, .grid = grid, .labels = labels, .times = times};
    for (guint k = 0; k < attractors->list->len; k++) {
        const SxPath *path = g_array_index(attractors->list, SxAttractor, k).path;
        race.covers[k] = path ? sx_cell_cover_new(attractors->flow, path, 0, path->count) : NULL;
    }
    sx_parallel(attractors->flow->threads, run_race, &race);
    for (guint k = 0; k < attractors->list->len; k++)
        g_clear_pointer(&race.covers[k], sx_cell_cover_free);
    const double band_width = sx_flow_cancelled(attractors->flow) ? 0 : choose_band_width(&race);
    return (SxConvergence){band_width > 0 ? trace_bands(&race, band_width) : NULL, band_width};
}
