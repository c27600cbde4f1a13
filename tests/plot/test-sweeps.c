/* The diagram and the regimes as instruments: their upright axis, their labels, and what a click picks. */
#include "plot/drawing/labels.h"
#include "plot/panels/diagram-range.h"
#include "plot/panels/picking.h"
#include "support.h"

/* Circles of radius √a, which turn with the period π. */
#define HOPF \
    "x' = (a - s) x - 2y;y' = 2x + (a - s) y;s = x^2 + y^2;h = s + a + x;a = 0 in [-1, 1];x in [-9, 9];y in [-9, 9]"

static const SxRectangle area = {0, 0, 600, 400};

static SxOverview *overview_of(const Bench *bench, SxOverviewKind kind)
{
    return sx_overview_complete(kind, bench->document, 2, (SxCancel){0});
}

static void test_heights_of_a_helper_and_of_the_period(void)
{
    g_autoptr(Bench) bench = bench_new(HOPF ";upright: h");
    const SxOverview *helper = overview_of(bench, SX_OVERVIEW_DIAGRAM);
    g_assert_true(sx_document_set_upright(bench->document, "period", NULL));
    const SxOverview *period = sx_overview_measure_anew(helper, bench->document);
    g_assert_cmpuint(helper->diagram->branches->len, ==, 2);
    for (guint b = 0; b < 2; b++)
        for (int k = 0; k < sx_branch_count(helper->diagram->branches->pdata[b]); k++) {
            const double a = sx_branch_at(helper->diagram->branches->pdata[b], k).value, root = sqrt(fmax(a, 0));
            g_assert_cmpfloat_with_epsilon(sx_heights_of_sample(helper->heights, b, k).high, b ? 2 * a + root : a,
                                           3e-3);
            g_assert_cmpfloat_with_epsilon(sx_heights_of_sample(helper->heights, b, k).low, b ? 2 * a - root : a, 3e-3);
            const double height = sx_heights_of_sample(period->heights, b, k).high;
            g_assert_true(b ? fabs(height - G_PI) < 1e-5 : isnan(height));
        }
    sx_shared_unref(helper);
    sx_shared_unref(period);
}

static void test_the_upright_axis_frames_what_is_in_view(void)
{
    g_autoptr(Bench) bench = bench_new(HOPF);
    const SxOverview *overview = overview_of(bench, SX_OVERVIEW_DIAGRAM);
    const double ends[] = {1, 0.09};
    for (int k = 0; k < 2; k++) {
        const SxRange range = sx_diagram_upright_range(bench->document, overview, (SxRange){0, ends[k], false});
        g_assert_true(range.high > sqrt(ends[k]) && range.high < 1.4 * sqrt(ends[k]));
        assert_close(range.low, -range.high, 1e-9);
    }
    sx_shared_unref(overview);
}

static void test_a_pole_does_not_flatten_the_diagram(void)
{
    g_autoptr(Bench) bench = bench_new("x' = 1 - (1 - a) x;a = 0 in [0, 1];x in [0, 3]");
    const SxOverview *overview = overview_of(bench, SX_OVERVIEW_DIAGRAM);
    const SxRange range = sx_diagram_upright_range(bench->document, overview, overview->diagram->sweep.range);
    g_assert_true(range.high > 5 && range.high < 20);
    sx_shared_unref(overview);
}

/* No orbit settles on this cycle and no focus lies beside it, so only its branch from the doubling leads there. */
static void test_zooming_loses_no_cycle(void)
{
    g_autoptr(Bench) bench = bench_new("x' = -y - z;y' = x + a y;z' = 2 + z(x - 4);a = 0.3 in [0.1, 0.4];"
                                       "x in [-6, 8];y in [-8, 5];z in [0, 8]");
    g_assert_true(sx_document_move_diagram(bench->document, (SxRange){0.378, 0.38, false}, NULL));
    const SxOverview *overview = overview_of(bench, SX_OVERVIEW_DIAGRAM);
    int laps = 0, count = 0;
    for (guint b = 0; b < overview->diagram->branches->len; b++) {
        const SxBranchSample sample = sx_branch_at(overview->diagram->branches->pdata[b], 1);
        laps += (int)lround(sample.period / 6.2);
        count += sample.cycle != NULL;
    }
    g_assert_cmpint(count, ==, 3);
    g_assert_cmpint(laps, ==, 1 + 2 + 4);
    sx_shared_unref(overview);
}

static void test_picking_in_the_diagram(void)
{
    g_autoptr(Bench) bench = bench_new(HOPF);
    const SxOverview *overview = overview_of(bench, SX_OVERVIEW_DIAGRAM);
    const SxFrame frame = {area, {-1, 1, false}, {-1.2, 1.2, false}};
    g_auto(SxPick) point = sx_pick(&frame, overview, sx_frame_point(&frame, 0.01, 0.02));
    g_assert_true(point.values[0] == 0 && point.has_state && strstr(point.title, "Hopf"));
    g_auto(SxPick) cycle = sx_pick(&frame, overview, sx_frame_point(&frame, 0.49, -0.71));
    g_assert_cmpfloat_with_epsilon(cycle.values[0], 0.49, 0.05);
    assert_close(cycle.cycle->max[0], sqrt(cycle.values[0]), 1e-5);
    g_auto(SxPick) rest = sx_pick(&frame, overview, sx_frame_point(&frame, 0.5, 0.01));
    g_assert_true(rest.values[0] == 0.5 && rest.has_state && !rest.cycle);
    g_assert_cmpstr(rest.title, ==, "unstable equilibrium");
    g_assert_null(sx_pick(&frame, overview, sx_frame_point(&frame, -0.5, 0.5)).title);
    sx_shared_unref(overview);
}

static void test_picking_among_the_regimes(void)
{
    g_autoptr(Bench) bench = bench_new("x' = a + b x - x^3;a = 0 in [-1, 1];b = 1 in [-0.5, 1.5];x in [-2, 2]");
    const SxOverview *overview = overview_of(bench, SX_OVERVIEW_MAP);
    const SxFrame frame = {area, {-0.5, 0.7, false}, {-0.2, 1.2, false}};
    g_auto(SxPick) fold = sx_pick(&frame, overview, sx_frame_point(&frame, 0.385, 1));
    g_assert_cmpstr(fold.title, ==, "fold");
    assert_close(27 * pow(fold.values[0], 2), 4 * pow(fold.values[1], 3), 1e-7);
    g_auto(SxPick) cusp = sx_pick(&frame, overview, sx_frame_point(&frame, 0.005, 0.005));
    g_assert_true(strcmp(cusp.title, "cusp") == 0 && hypot(cusp.values[0], cusp.values[1]) < 1e-5);
    g_auto(SxPick) regime = sx_pick(&frame, overview, sx_frame_point(&frame, 0, 1));
    g_assert_true(!regime.is_on_curve && strcmp(regime.title, "2 steady states") == 0);
    sx_shared_unref(overview);
}

/* Each label is drawn alone, and no pixel may be inked twice or lie on the curve. */
static void test_labels_never_collide(void)
{
    enum { WIDTH = 600, HEIGHT = 400, LINE = 200 };
    const SxFrame frame = {area, {0, 1, false}, {0, 1, false}};
    g_autoptr(SxLabels) labels = sx_labels_new(&frame, sx_light_style.paper, false);
    g_autoptr(GArray) curve = sx_curve_new();
    sx_curve_add_points(curve, &frame, (SxPoint2[]){{0, LINE}, {WIDTH, LINE}}, 2);
    sx_labels_avoid_curve(labels, curve);
    g_autofree guint8 *inked = g_malloc0((size_t)WIDTH * HEIGHT);
    int placed = 0;
    for (int k = 0; k < 30; k++) {
        cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_A8, WIDTH, HEIGHT);
        cairo_t *cr = cairo_create(surface);
        placed += sx_labels_place_text(labels, 0, "period doubling, 0.3748", &(SxPoint2){270 + 2.0 * k, LINE}, 1);
        sx_labels_show(labels, cr, NULL);
        cairo_surface_flush(surface);
        const guint8 *pixels = cairo_image_surface_get_data(surface);
        for (int pixel = 0; pixel < WIDTH * HEIGHT; pixel++)
            if (pixels[pixel] > 200) {
                g_assert_cmpint(inked[pixel]++, ==, 0);
                g_assert_cmpint(pixel / WIDTH, !=, LINE);
            }
        cairo_destroy(cr);
        cairo_surface_destroy(surface);
    }
    g_assert_cmpint(placed, >=, 4);
    g_assert_cmpint(placed, <, 30);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    ADD_TEST(heights_of_a_helper_and_of_the_period);
    ADD_TEST(the_upright_axis_frames_what_is_in_view);
    ADD_TEST(a_pole_does_not_flatten_the_diagram);
    ADD_TEST(zooming_loses_no_cycle);
    ADD_TEST(picking_in_the_diagram);
    ADD_TEST(picking_among_the_regimes);
    ADD_TEST(labels_never_collide);
    return g_test_run();
}
