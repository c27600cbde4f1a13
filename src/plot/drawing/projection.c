#include "plot/drawing/projection.h"

#include "language/references.h"
#include "plot/drawing/text.h"

#define LABEL_ROOM 48.0
#define HEIGHT 0.85 /* of the box, against its other edges */

SxProjection sx_projection_new(const SxDocument *document, const SxQuantities *quantities, SxRectangle area)
{
    const SxCamera camera = document->camera;
    const double turn = camera.turn * G_PI / 180, tilt = camera.tilt * G_PI / 180;
    const double c = cos(turn), s = sin(turn), level = cos(tilt), lift = sin(tilt);
    SxProjection self = {.frame = {area, {0, 1, false}, {0, 1, false}},
                         .right = {c, -s, 0},
                         .up = {s * lift, c * lift, HEIGHT * level},
                         .near = {-s * level, -c * level, lift}};
    for (int k = 0; k < 3; k++) {
        self.axes[k] = quantities ? k : document->axes[k];
        self.ranges[k] = quantities ? quantities->ranges[k] : document->window.of[document->axes[k]];
    }
    /* The same at every turn, so that the box does not breathe as it goes round. */
    self.size =
        camera.zoom * fmax(20, fmin((area.width - 3 * LABEL_ROOM) / G_SQRT2,
                                    (area.height - 1.3 * LABEL_ROOM) / (G_SQRT2 * fabs(lift) + HEIGHT * level)));
    return self;
}

void sx_projection_place(const SxProjection *self, const double *state, double *place)
{
    for (int k = 0; k < 3; k++)
        place[k] = sx_range_fraction(self->ranges[k], state[self->axes[k]]);
}

static double along(const double *direction, const double *place)
{
    return direction[0] * (place[0] - 0.5) + direction[1] * (place[1] - 0.5) + direction[2] * (place[2] - 0.5);
}

SxPoint2 sx_projection_point(const SxProjection *self, const double *place)
{
    const SxPoint2 middle = sx_frame_place(&self->frame, (SxPoint2){0.5, 0.5});
    return (SxPoint2){middle.u + self->size * along(self->right, place),
                      middle.v - 0.3 * LABEL_ROOM - self->size * along(self->up, place)};
}

double sx_projection_nearness(const SxProjection *self, const double *place)
{
    return 0.5 + along(self->near, place) / (fabs(self->near[0]) + fabs(self->near[1]) + fabs(self->near[2]));
}

/* The point whose fractions are a, b and c along axis k and the two after it. */
static SxPoint2 point_from(const SxProjection *self, int k, double a, double b, double c)
{
    double place[3];
    place[k] = a;
    place[(k + 1) % 3] = b;
    place[(k + 2) % 3] = c;
    return sx_projection_point(self, place);
}

static void line_to(cairo_t *cr, SxPoint2 point)
{
    cairo_line_to(cr, point.u, point.v);
}

static SxTicks ticks_of(const SxProjection *self, int k)
{
    return sx_ticks(self->ranges[k], 0.8 * self->size * hypot(self->right[k], self->up[k]),
                    fabs(self->right[k]) > 1.5 * fabs(self->up[k]));
}

static void draw_wall(const SxProjection *self, cairo_t *cr, const SxStyle *style, int k)
{
    const double wall = self->near[k] < 0;
    for (int corner = 0; corner < 4; corner++)
        line_to(cr, point_from(self, k, wall, corner == 1 || corner == 2, corner >= 2));
    cairo_close_path(cr);
    sx_use_colour(cr, sx_colour_mix(style->paper, style->rule, 0.2 + 0.14 * k), 1);
    cairo_fill_preserve(cr);
    sx_use_pen(cr, (SxPen){style->field, 0.8, SX_SOLID});
    cairo_stroke(cr);
    sx_use_pen(cr, (SxPen){sx_colour_mix(style->rule, style->field, 0.15), 0.8, SX_SOLID});
    for (int way = 1; way <= 2; way++) {
        const SxTicks ticks = ticks_of(self, (k + way) % 3);
        for (int tick = 0; tick < ticks.count; tick++) {
            const double at = sx_range_fraction(self->ranges[(k + way) % 3], ticks.values[tick]);
            for (int end = 0; end < 2 && at > 1e-6 && at < 1 - 1e-6; end++)
                line_to(cr, point_from(self, k, wall, way == 1 ? at : end, way == 1 ? end : at));
            cairo_stroke(cr);
        }
    }
}

/* Puts a label beside a point, clear of it in a direction, and returns how far it then reaches. */
static double draw_beside(cairo_t *cr, const char *markup, double size, SxPoint2 at, SxPoint2 away, double gap)
{
    const double half = 0.5 * (fabs(away.u) * sx_text_width(markup, size) + fabs(away.v) * size);
    sx_text_draw(cr, markup, size, at.u + (gap + half) * away.u, at.v + (gap + half) * away.v + 0.33 * size, 0.5);
    return gap + 2 * half;
}

/* Two edges along an axis are on the outline. The lower one, or for the upright axis the left one, gets the scale. */
static void draw_scale(const SxProjection *self, cairo_t *cr, const SxStyle *style, int k, const char *label)
{
    double b = self->near[(k + 1) % 3] < 0, c = self->near[(k + 2) % 3] >= 0;
    const SxPoint2 one = point_from(self, k, 0.5, b, c), other = point_from(self, k, 0.5, 1 - b, 1 - c);
    const double length = hypot(self->right[k], self->up[k]);
    if (length < 0.2)
        return;
    SxPoint2 away = {self->up[k] / length, self->right[k] / length};
    const double side = (k == 2 ? away.u > 0 : away.v < 0) ? -1 : 1;
    away = (SxPoint2){side * away.u, side * away.v};
    if ((other.u - one.u) * away.u + (other.v - one.v) * away.v > 0) {
        b = 1 - b;
        c = 1 - c;
    }
    sx_use_pen(cr, (SxPen){style->muted, 1.1, SX_SOLID});
    line_to(cr, point_from(self, k, 0, b, c));
    line_to(cr, point_from(self, k, 1, b, c));
    cairo_stroke(cr);
    const SxTicks ticks = ticks_of(self, k);
    double reach = 0;
    for (int tick = 0; tick < ticks.count; tick++) {
        const SxPoint2 at = point_from(self, k, sx_range_fraction(self->ranges[k], ticks.values[tick]), b, c);
        line_to(cr, at);
        line_to(cr, (SxPoint2){at.u + 5 * away.u, at.v + 5 * away.v});
        cairo_stroke(cr);
        reach = fmax(reach, draw_beside(cr, ticks.labels[tick].text, SX_TICK_SIZE, at, away, 9));
    }
    const SxPoint2 middle = point_from(self, k, 0.5, b, c);
    cairo_save(cr);
    cairo_translate(cr, middle.u + (reach + 14) * away.u, middle.v + (reach + 14) * away.v);
    if (sx_text_width(label, SX_LABEL_SIZE) > 1.3 * SX_LABEL_SIZE)
        cairo_rotate(cr, k == 2 ? -G_PI_2 : -atan(self->up[k] / self->right[k]));
    sx_use_colour(cr, style->ink, 1);
    sx_text_draw(cr, label, SX_LABEL_SIZE, 0, 0.3 * SX_LABEL_SIZE, 0.5);
    cairo_restore(cr);
}

char *sx_axis_markup(const SxDocument *document, int axis)
{
    const SxModel *model = document->system->model;
    if (sx_document_has_helper_on(document, axis))
        return sx_name_markup(document->quantities[axis]);
    return sx_column_markup(model,
                            document->quantities ? sx_model_find_column(model, document->quantities[axis], NULL)
                                                 : document->axes[axis],
                            true);
}

void sx_projection_draw_box(const SxProjection *self, cairo_t *cr, const SxStyle *style, const SxDocument *document)
{
    for (int k = 0; k < 3; k++)
        draw_wall(self, cr, style, k);
    for (int k = 0; k < 3; k++) {
        g_autofree char *label = sx_axis_markup(document, k);
        draw_scale(self, cr, style, k, label);
    }
}
