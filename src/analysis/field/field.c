#include "analysis/field/field.h"

#include "dynamics/limit.h"
#include "expression/enclosure.h"

#include <gsl/gsl_statistics_double.h>

#define ARROW_SPACING 34.0

#define EDGE_ARROW_SPACING 52.0

enum { MOST_EDGE_ARROWS = 200 };
#define SIGN_CELL 2.0
#define SIGN_ARROW_SPACING 64.0

static void add_arrow(GArray *arrows, SxPoint2 place, SxPoint2 velocity)
{
    const double speed = hypot(velocity.u, velocity.v);
    const SxArrow arrow = {place, {velocity.u / speed, velocity.v / speed}, log(speed)};
    if (isfinite(arrow.speed))
        g_array_append_val(arrows, arrow);
}

/* The median is in the middle of the scale, and a factor of 20 either way reaches its ends. */
static void rank_speeds(GArray *arrows)
{
    g_autofree double *speeds = g_new(double, arrows->len + 1);
    for (guint k = 0; k < arrows->len; k++)
        speeds[k] = g_array_index(arrows, SxArrow, k).speed;
    const double median = gsl_stats_median(speeds, 1, arrows->len);
    for (guint k = 0; k < arrows->len; k++) {
        SxArrow *arrow = &g_array_index(arrows, SxArrow, k);
        arrow->speed = CLAMP(0.5 + (arrow->speed - median) / 6, 0, 1);
    }
}

GArray *sx_field_arrows(const SxFlow *flow, const SxView *view)
{
    const SxGrid grid = sx_grid_of_cells(view, fmax(ARROW_SPACING, view->pixels[0] / 60.0));
    g_autofree double *values = sx_grid_evaluate(&grid, view, flow->system->field, flow->parameters, view->axes, 2);
    GArray *arrows = g_array_new(FALSE, FALSE, sizeof(SxArrow));
    for (int k = 0; k < grid.columns * grid.rows; k++) {
        const div_t at = div(k, grid.columns);
        const SxPoint2 place = sx_grid_place(&grid, at.rem, at.quot);
        double state[SX_MAX_VARIABLES], rates[SX_MAX_VARIABLES];
        sx_view_state(view, place, state);
        rates[view->axes[0]] = values[2 * k];
        rates[view->axes[1]] = values[2 * k + 1];
        add_arrow(arrows, place, sx_view_velocity(view, state, rates));
    }
    rank_speeds(arrows);
    return arrows;
}

static double pixels_between(const SxView *view, const SxPath *path, int row)
{
    const SxPoint2 from = sx_view_place(view, sx_path_state(path, row - 1)),
                   to = sx_view_place(view, sx_path_state(path, row));
    return hypot((to.u - from.u) * view->pixels[0], (to.v - from.v) * view->pixels[1]);
}

/* The field may turn fast beside a path, so a rate that is zero on it is not taken from a chord. */
static void add_arrows_along(GArray *arrows, SxScalar *field, const SxView *view, const SxPath *path, int resting)
{
    double length = 0, gone = 0;
    for (int k = 1; k < path->count; k++)
        length += pixels_between(view, path, k);
    const int count = length > 0 ? (int)fmin(round(length / EDGE_ARROW_SPACING), MOST_EDGE_ARROWS) : 0;
    for (int k = 1, placed = 0; k < path->count && placed < count; k++) {
        const double step = pixels_between(view, path, k);
        for (; placed < count && (placed + 0.5) * length / count <= gone + step; placed++) {
            const double share = ((placed + 0.5) * length / count - gone) / step;
            double state[SX_MAX_VARIABLES], rates[SX_MAX_VARIABLES];
            for (int i = 0; i < view->dimension; i++)
                state[i] =
                    sx_path_state(path, k - 1)[i] + share * (sx_path_state(path, k)[i] - sx_path_state(path, k - 1)[i]);
            sx_scalar_run(field, view->time, state, rates);
            if (resting >= 0)
                rates[resting] = 0;
            add_arrow(arrows, sx_view_place(view, state), sx_view_velocity(view, state, rates));
        }
        gone += step;
    }
}

GArray *sx_field_arrows_along(const SxSystem *system, const double *parameters, const SxView *view,
                              const GPtrArray *paths, int resting)
{
    g_autoptr(SxScalar) field = sx_scalar_new(system->field, parameters);
    GArray *arrows = g_array_new(FALSE, FALSE, sizeof(SxArrow));
    for (guint k = 0; k < paths->len; k++)
        add_arrows_along(arrows, field, view, paths->pdata[k], resting);
    return arrows;
}

GArray *sx_field_slopes(const SxFlow *flow, SxRange time, SxRange range)
{
    const SxGrid grid = {SX_SLOPE_COLUMNS,
                         SX_SLOPE_ROWS,
                         {0.5 / SX_SLOPE_COLUMNS, 0.5 / SX_SLOPE_ROWS},
                         {1.0 / SX_SLOPE_COLUMNS, 1.0 / SX_SLOPE_ROWS}};
    g_autoptr(SxScalar) field = sx_scalar_new(flow->system->field, flow->parameters);
    GArray *arrows = g_array_new(FALSE, FALSE, sizeof(SxArrow));
    for (int row = 0; row < grid.rows; row++)
        for (int column = 0; column < grid.columns; column++) {
            const SxPoint2 place = sx_grid_place(&grid, column, row);
            const double now = sx_range_at(time, place.u), state = sx_range_at(range, place.v);
            double rate;
            sx_scalar_run(field, now, &state, &rate);
            add_arrow(arrows, place,
                      (SxPoint2){1 / sx_range_stretch(time, now), rate / sx_range_stretch(range, state)});
        }
    rank_speeds(arrows);
    return arrows;
}

static bool is_deep_inside(const SxGrid *grid, const guint8 *labels, int column, int row)
{
    const int reach = (int)(11 / SIGN_CELL);
    for (int j = MAX(row - reach, 0); j <= MIN(row + reach, grid->rows - 1); j++)
        for (int i = MAX(column - reach, 0); i <= MIN(column + reach, grid->columns - 1); i++)
            if (labels[j * grid->columns + i] != labels[row * grid->columns + column])
                return false;
    return true;
}

SxRegions *sx_field_signs(const SxFlow *flow, const SxView *view, GArray **arrows)
{
    const SxGrid grid = sx_grid_of_cells(view, SIGN_CELL), coarse = sx_grid_of_cells(view, SIGN_ARROW_SPACING);
    g_autofree double *rates = sx_grid_evaluate(&grid, view, flow->system->field, flow->parameters, view->axes, 2);
    g_autofree guint8 *labels = g_new0(guint8, (size_t)(grid.columns * grid.rows));
    for (int k = 0; k < grid.columns * grid.rows; k++) {
        const double across = rates[2 * k], up = rates[2 * k + 1];
        labels[k] = !(fabs(across) > 0 && fabs(up) > 0)
                        ? SX_SIGN_UNDEFINED
                        : (guint8)((across > 0 ? SX_SIGN_RIGHTWARDS : 0) | (up > 0 ? SX_SIGN_UPWARDS : 0));
    }
    *arrows = g_array_new(FALSE, FALSE, sizeof(SxArrow));
    for (int j = 0; j < coarse.rows; j++)
        for (int i = 0; i < coarse.columns; i++) {
            const SxPoint2 place = sx_grid_place(&coarse, i, j);
            const int column = (int)(place.u * grid.columns), row = (int)(place.v * grid.rows),
                      label = labels[row * grid.columns + column];
            if (label != SX_SIGN_UNDEFINED && is_deep_inside(&grid, labels, column, row))
                add_arrow(*arrows, place,
                          (SxPoint2){label & SX_SIGN_RIGHTWARDS ? 1 : -1, label & SX_SIGN_UPWARDS ? 1 : -1});
        }
    return sx_regions_trace(&grid, labels);
}

/* At a removable 0/0 the intervals break too, but the graph bends by less than these shares of its slope and its
 * height. */
static bool goes_on_smoothly(const SxPath *path, double rate)
{
    static const double of_slope = 0.5, of_height = 1e-3;
    if (path->count < 2)
        return false;
    const double last = sx_path_state(path, path->count - 1)[1],
                 change = last - sx_path_state(path, path->count - 2)[1];
    return fabs(rate - last - change) <= of_slope * fabs(change) + of_height * fabs(last);
}

/* Intervals tell where the graph breaks, so that no line is drawn across a pole or a jump. */
GPtrArray *sx_field_graph(const SxFlow *flow, const SxView *view)
{
    g_autoptr(SxScalar) field = sx_scalar_new(flow->system->field, flow->parameters);
    g_autoptr(SxEnclosure) enclosure = sx_enclosure_new(flow->system->field, flow->parameters);
    sx_enclosure_set_time(enclosure, view->time, view->time);
    GPtrArray *paths = sx_path_list_new();
    SxPath *path = NULL;
    for (int k = 0; k <= view->pixels[0]; k++) {
        const double state = sx_range_at(view->window.of[0], (double)k / view->pixels[0]);
        double rate;
        sx_run_with_limits(flow, field, view->time, &state, &rate);
        SxInterval between = {0, 0, false};
        if (path)
            sx_enclosure_run(enclosure, &(SxInterval){*sx_path_state(path, path->count - 1), state, false}, &between);
        if (!isfinite(rate) || (between.broken && !goes_on_smoothly(path, rate)))
            path = NULL;
        if (isfinite(rate) && !path) {
            path = sx_path_new(2);
            g_ptr_array_add(paths, path);
        }
        if (path)
            sx_path_add(path, 0, (double[]){state, rate});
    }
    return paths;
}
