#include "plot/drawing/raster.h"
#include "support.h"

enum { SIDE = 64, CORNERS = 4 };

static cairo_t *begin(void)
{
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_A8, SIDE, SIDE);
    cairo_t *cr = cairo_create(surface);
    cairo_surface_destroy(surface);
    cairo_translate(cr, 3.3, -1.6);
    cairo_scale(cr, 1.5, 1.5);
    return cr;
}

/* Darts of either winding at every angle, some of them over the image's edge. */
static void test_polygons_are_filled_as_by_cairo(void)
{
    static const SxPoint2 dart[CORNERS] = {{12, 0}, {-9, 6}, {-4, 0}, {-9, -6}};
    for (int turn = 0; turn < 72; turn++) {
        cairo_t *ours = begin(), *theirs = begin();
        const double c = cos(turn * G_PI / 36), s = sin(turn * G_PI / 36), mirror = turn % 2 ? 1 : -1;
        SxPoint2 points[CORNERS];
        for (int k = 0; k < CORNERS; k++) {
            points[k] = (SxPoint2){turn / 2.0 + c * dart[k].u - s * mirror * dart[k].v,
                                   20 + s * dart[k].u + c * mirror * dart[k].v};
            cairo_line_to(theirs, points[k].u, points[k].v);
        }
        cairo_fill(theirs);
        g_assert_true(sx_raster_fill(ours, points, CORNERS, CORNERS));
        const guint8 *got = cairo_image_surface_get_data(cairo_get_target(ours)),
                     *want = cairo_image_surface_get_data(cairo_get_target(theirs));
        for (int k = 0; k < SIDE * SIDE; k++)
            g_assert_cmpint(abs(got[k] - want[k]), <=, 255 / 15); /* Cairo samples 15 rows in a pixel */
        cairo_destroy(ours);
        cairo_destroy(theirs);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    ADD_TEST(polygons_are_filled_as_by_cairo);
    return g_test_run();
}
