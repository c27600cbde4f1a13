/* Cells are cut to the box, and painted from the back. Their shade follows their slope. */
#include "plot/panels/surface.h"

#include "expression/scalar.h"

enum { CELLS = 40, CELLS_IN_MESH = 2, SIDE = CELLS + 1, MOST_CORNERS = 8 };
/* In edges of the box: the steps of a line of sight, how far it goes before anything can hide it, and the height that
 * stands for a pole. */
#define SIGHT_STEP 0.02
#define OWN_SLOPE 0.06
#define POLE 4.0

struct SxSurface {
    const SxProjection *projection;
    double heights[SIDE * SIDE]; /* NaN where there is none */
};

typedef struct {
    double at[3];
} Corner;

SxSurface *sx_surface_new(const SxQuantities *quantities, const SxProjection *projection)
{
    const SxDocument *document = quantities->document;
    SxSurface *self = g_new(SxSurface, 1);
    self->projection = projection;
    g_autoptr(SxScalar) evaluator = sx_scalar_new(quantities->tape, document->parameters);
    for (int k = 0; k < SIDE * SIDE; k++) {
        const div_t node = div(k, SIDE);
        double state[2], values[3];
        state[document->axes[0]] = sx_range_at(quantities->ranges[0], (double)node.rem / CELLS);
        state[document->axes[1]] = sx_range_at(quantities->ranges[1], (double)node.quot / CELLS);
        sx_scalar_run(evaluator, document->system->model->start_time, state, values);
        self->heights[k] = CLAMP(sx_range_fraction(quantities->ranges[2], values[2]), -POLE, POLE);
    }
    return self;
}

void sx_surface_free(SxSurface *self)
{
    g_free(self);
}

/* Keeps what is above the floor, or below the ceiling. Returns how many corners are left. */
static int cut(Corner *corners, int count, bool at_ceiling)
{
    Corner kept[MOST_CORNERS];
    int left = 0;
    for (int k = 0; k < count && left + 1 < MOST_CORNERS; k++) {
        const Corner a = corners[k], b = corners[(k + 1) % count];
        const double first = at_ceiling ? 1 - a.at[2] : a.at[2], second = at_ceiling ? 1 - b.at[2] : b.at[2];
        if (first >= 0)
            kept[left++] = a;
        if ((first >= 0) == (second >= 0))
            continue;
        for (int i = 0; i < 3; i++)
            kept[left].at[i] = a.at[i] + first / (first - second) * (b.at[i] - a.at[i]);
        left++;
    }
    memcpy(corners, kept, (size_t)left * sizeof *kept);
    return left;
}

static bool is_on_mesh(const Corner *a, const Corner *b)
{
    for (int k = 0; k < 2; k++)
        if (a->at[k] == b->at[k] && fabs(remainder(a->at[k] * CELLS, CELLS_IN_MESH)) < 1e-9)
            return true;
    return a->at[2] * (1 - a->at[2]) < 1e-9 && fabs(a->at[2] - b->at[2]) < 1e-9;
}

static void trace(const SxSurface *self, cairo_t *cr, const Corner *corner)
{
    const SxPoint2 at = sx_projection_point(self->projection, corner->at);
    cairo_line_to(cr, at.u, at.v);
}

static void draw_cell(const SxSurface *self, cairo_t *cr, const SxStyle *style, int column, int row)
{
    static const int steps[4][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
    Corner corners[MOST_CORNERS];
    for (int k = 0; k < 4; k++)
        corners[k] = (Corner){{(double)(column + steps[k][0]) / CELLS, (double)(row + steps[k][1]) / CELLS,
                               self->heights[(row + steps[k][1]) * SIDE + column + steps[k][0]]}};
    const double across = CELLS * (corners[1].at[2] + corners[2].at[2] - corners[0].at[2] - corners[3].at[2]) / 2,
                 along = CELLS * (corners[3].at[2] + corners[2].at[2] - corners[0].at[2] - corners[1].at[2]) / 2;
    const int count = isnan(across) ? 0 : cut(corners, cut(corners, 4, false), true);
    if (count == 0)
        return;
    const double *near = self->projection->near, *right = self->projection->right;
    const double light[] = {near[0] - 0.6 * right[0], near[1] - 0.6 * right[1], near[2] + 0.5};
    const double facing = fabs(light[2] - across * light[0] - along * light[1]) /
                          sqrt(1 + across * across + along * along) /
                          sqrt(light[0] * light[0] + light[1] * light[1] + light[2] * light[2]);
    const SxColour deep = style->is_grey ? style->field : style->hues[5],
                   shade = sx_colour_mix(style->paper, deep, 0.62 - 0.5 * facing);
    for (int k = 0; k < count; k++)
        trace(self, cr, &corners[k]);
    cairo_close_path(cr);
    sx_use_pen(cr, (SxPen){shade, 0.6, SX_SOLID}); /* which closes the seams */
    cairo_fill_preserve(cr);
    cairo_stroke(cr);
    for (int k = 0; k < count; k++)
        if (is_on_mesh(&corners[k], &corners[(k + 1) % count])) {
            cairo_new_sub_path(cr);
            trace(self, cr, &corners[k]);
            trace(self, cr, &corners[(k + 1) % count]);
        }
    sx_use_pen(cr, (SxPen){sx_colour_mix(shade, style->ink, 0.22), 0.6, SX_SOLID});
    cairo_stroke(cr);
}

void sx_surface_draw(const SxSurface *self, cairo_t *cr, const SxStyle *style)
{
    const double *near = self->projection->near;
    for (int row = 0; row < CELLS; row++)
        for (int column = 0; column < CELLS; column++)
            draw_cell(self, cr, style, near[0] < 0 ? CELLS - 1 - column : column, near[1] < 0 ? CELLS - 1 - row : row);
}

static double height_at(const SxSurface *self, const double *place)
{
    const double x = place[0] * CELLS, y = place[1] * CELLS;
    const int column = CLAMP((int)x, 0, CELLS - 1), row = CLAMP((int)y, 0, CELLS - 1);
    const double *first = self->heights + row * SIDE + column, u = x - column, v = y - row;
    return (1 - v) * ((1 - u) * first[0] + u * first[1]) + v * ((1 - u) * first[SIDE] + u * first[SIDE + 1]);
}

/* The line of sight passes from one side of it to the other. */
bool sx_surface_hides(const SxSurface *self, const double *place)
{
    double last = NAN;
    for (int step = 0;; step++) {
        double at[3];
        for (int k = 0; k < 3; k++) {
            at[k] = place[k] + (OWN_SLOPE + step * SIGHT_STEP) * self->projection->near[k];
            if (!(fabs(at[k] - 0.5) <= 0.5))
                return false;
        }
        const double above = at[2] - height_at(self, at);
        if (above * last < 0)
            return true;
        last = above;
    }
}
