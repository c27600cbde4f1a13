/* What annotations and the layers for figures show, against values worked out on paper. */
#include "analysis/field/inequalities.h"
#include "analysis/orbits/period-function.h"
#include "document/editing.h"
#include "plot/drawing/ink.h"
#include "plot/drawing/labels.h"
#include "plot/panels/panels.h"
#include "portrait/annotating.h"
#include "support.h"

#include <gsl/gsl_sf_ellint.h>

#define VOLTERRA "x' = x(a - y);y' = y(x - d);a = 1;d = 2;x in [0, 6];y in [0, 4];x(0) = 3;y(0) = 1"
#define SQUARE "x in [-2, 2];y in [-2, 2]"

static SxScene *compute(const Bench *bench, SxPanels panels)
{
    const SxSceneRequest request = {.panels = panels, .resolution = {300, 300, 1}, .basin_spacing = 4, .threads = 2};
    return sx_scene_compute(bench->document, &request);
}

static const SxAnnotation *draw(const Bench *bench, const char *text)
{
    g_autoptr(GError) error = NULL;
    sx_document_draw(bench->document, text, &error);
    g_assert_no_error(error);
    return sx_document_annotation(bench->document, bench->document->annotations->len - 1);
}

static SxInequalities find_region(const Bench *bench, const char *text)
{
    const SxAnnotation *region = draw(bench, text);
    const SxTape *tapes[4];
    for (guint k = 0; k < region->relations->len; k++)
        tapes[k] = sx_annotation_relation(region, k)->slope;
    return sx_inequalities_find(bench->document->system, bench->document->parameters, &bench->view, tapes,
                                (int)region->relations->len, false);
}

static double length_of(const GPtrArray *paths)
{
    double length = 0;
    for (guint k = 0; k < paths->len; k++)
        for (int i = 1; i < ((const SxPath *)paths->pdata[k])->count; i++) {
            const double *a = sx_path_state(paths->pdata[k], i - 1), *b = sx_path_state(paths->pdata[k], i);
            length += hypot(a[0] - b[0], a[1] - b[1]);
        }
    return length;
}

static void assert_edges(const SxInequalities *found, double entered, double followed, double left)
{
    g_assert_cmpfloat_with_epsilon(length_of(found->edges[SX_EDGE_ENTERED]), entered, 0.06);
    g_assert_cmpfloat_with_epsilon(length_of(found->edges[SX_EDGE_FOLLOWED]), followed, 0.06);
    g_assert_cmpfloat_with_epsilon(length_of(found->edges[SX_EDGE_LEFT]), left, 0.06);
}

static void test_the_flow_on_a_regions_edge(void)
{
    g_autoptr(Bench) saddle = bench_new("x' = -x;y' = y;" SQUARE),
                     circle = bench_new("x' = -y + x(1 - x^2 - y^2);y' = x + y(1 - x^2 - y^2);" SQUARE);
    g_auto(SxInequalities) box = find_region(saddle, "region 0 < x < 1, -1 < y < 0.5"),
                           ring = find_region(circle, "region 0.25 < x^2 + y^2 < 2.25"),
                           disc = find_region(circle, "region x^2 + y^2 <= 1"),
                           inner = find_region(circle, "region x^2 + y^2 < 0.25");
    assert_edges(&box, 1.5, 1.5, 2);
    assert_edges(&ring, 4 * G_PI, 0, 0);
    assert_edges(&disc, 0, 2 * G_PI, 0);
    assert_edges(&inner, 0, 0, G_PI);
}

/* The share of the window that has a label. */
static double share_of(const SxRegions *regions, int label)
{
    double area = 0;
    for (guint k = 0; k < regions->outlines->len; k++) {
        const SxOutline outline = g_array_index(regions->outlines, SxOutline, k);
        const SxPoint2 *places = &g_array_index(regions->places, SxPoint2, outline.first);
        for (guint i = 0; outline.label == label && i < outline.count; i++) {
            const SxPoint2 a = places[i], b = places[(i + 1) % outline.count];
            area += (CLAMP(a.u, 0, 1) * CLAMP(b.v, 0, 1) - CLAMP(b.u, 0, 1) * CLAMP(a.v, 0, 1)) / 2;
        }
    }
    return fabs(area);
}

static void test_the_sign_of_a_rate(void)
{
    static const struct {
        const char *model, *rate;
        SxRateSign sign;
        double share;
    } cases[] = {
        {"x' = -y + x(1 - x^2 - y^2);y' = x + y(1 - x^2 - y^2);" SQUARE, "rate x^2 + y^2", SX_RATE_POSITIVE, G_PI / 16},
        {"x(n+1) = x(n)^2;y(n+1) = y(n);" SQUARE, "rate x", SX_RATE_NEGATIVE, 0.25},
        {VOLTERRA, "rate d ln(x) - x + a ln(y) - y", SX_RATE_ZERO, 1}};
    for (size_t k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_autoptr(Bench) bench = bench_new("%s", cases[k].model);
        g_autoptr(SxRegions) signs =
            sx_rate_signs_find(draw(bench, cases[k].rate)->rate_size, bench->document->parameters, &bench->view);
        g_assert_cmpfloat_with_epsilon(share_of(signs, cases[k].sign), cases[k].share, 0.01);
    }
}

static void test_a_pendulums_period_is_the_elliptic_integral(void)
{
    g_autoptr(Bench) bench = bench_new("x' = y;y' = -sin(x);x in [-3, 3];y in [-3, 3]");
    g_autoptr(SxPath) seeds = sx_path_new(2);
    sx_path_add(seeds, 0, (double[]){2.5, 0});
    sx_path_add(seeds, 0, (double[]){0, 2.5}); /* goes over the top */
    SxPeriodFunction *periods = sx_period_function_new(&bench->flow, &bench->view, seeds);
    g_assert_cmpint(periods->curve->count, >, 10);
    for (int k = 0; k < periods->curve->count; k++) {
        const double *point = sx_path_state(periods->curve, k);
        assert_close(point[1], 4 * gsl_sf_ellint_Kcomp(sin(point[0] / 2), GSL_PREC_DOUBLE), 1e-3);
    }
    assert_close(sx_path_state(periods->seeds, 0)[0], 2.5, 1e-4);
    g_assert_true(isnan(sx_path_state(periods->seeds, 1)[1]));
    sx_period_function_free(periods);
}

static void test_means_are_over_a_period_where_there_is_one(void)
{
    g_autoptr(Bench) closed = bench_new(VOLTERRA ";t in [0, 7];show: means"),
                     decay = bench_new("x' = -x;y' = -y;x(0) = 1;t in [0, 2];show: means");
    g_autoptr(SxScene) one = compute(closed, SX_PANEL_TIME), other = compute(decay, SX_PANEL_TIME);
    const SxSeries *cycle = sx_orbit_layers_series(one->portrait->orbit_layers, 0),
                   *fall = sx_orbit_layers_series(other->portrait->orbit_layers, 0);
    g_assert_true(cycle->loop && !fall->loop);
    assert_close(g_array_index(cycle->means, double, 0), 2, 1e-4);
    assert_close(g_array_index(cycle->means, double, 1), 1, 1e-4);
    assert_close(g_array_index(fall->means, double, 0), (1 - exp(-2)) / 2, 1e-3);
}

static double first_mean(const char *model)
{
    g_autoptr(Bench) bench = bench_new("%s;show: means", model);
    g_autoptr(SxScene) scene = compute(bench, SX_PANEL_TIME);
    return g_array_index(sx_orbit_layers_series(scene->portrait->orbit_layers, 0)->means, double, 0);
}

static void test_means_on_a_limit_cycle_and_of_a_map(void)
{
    assert_close(
        first_mean(
            "g = (1 - x^2 - y^2)/20;x' = -y + g x;y' = x + g y;s = x^2;series: s;x(0) = 2;t in [0, 900];" SQUARE),
        0.5, 2e-4);
    assert_close(first_mean("x(n+1) = x(n)/2;x(0) = 8;t in [0, 3]"), 3.75, 1e-12);
}

static void test_a_name_stays_with_its_equilibrium(void)
{
    g_autoptr(Bench) bench = bench_new("x' = x(1 - x)(x - m);y' = -y;m = 0.3;x in [-0.2, 1.2];y in [-1, 1]");
    g_autoptr(SxScene) before = compute(bench, SX_PANEL_PLANE);
    const SxFieldLayers *field = before->portrait->field_layers;
    g_autofree char *conditions =
        sx_equilibrium_conditions(equilibrium_at(field->equilibria, &bench->flow, (double[]){0.3, 0}), field);
    g_autofree char *line = g_strconcat("equilibrium ", conditions, NULL);
    const SxAnnotation *name = draw(bench, line), *vague = draw(bench, "equilibrium x > 0");
    sx_document_set_parameter(bench->document, 0, 0.9, NULL);
    g_autoptr(SxScene) after = compute(bench, SX_PANEL_PLANE);
    int count = 0;
    assert_close(sx_annotated_equilibrium(name, after->portrait->field_layers, &count)->point[0], 0.9, 1e-9);
    g_assert_null(sx_annotated_equilibrium(vague, after->portrait->field_layers, &count));
    g_assert_cmpint(count, ==, 2);
    assert_close(
        sx_annotated_equilibrium(draw(bench, "equilibrium x > 0.1, stable"), after->portrait->field_layers, &count)
            ->point[0],
        1, 1e-9);
}

static GArray *place_labels(const SxScene *scene, SxFrame *frame)
{
    g_autoptr(GArray) legend = sx_legend_new();
    SxSheet sheet = {sx_rehearsal_new(),
                     sx_style_of(SX_STYLE_LIGHT),
                     {0, 0, 600, 600},
                     legend,
                     .placed = g_array_new(FALSE, FALSE, sizeof(SxPlacedLabel))};
    *frame = sx_panel_draw(SX_PANEL_PLANE, &sheet, scene);
    cairo_destroy(sheet.cr);
    return sheet.placed;
}

static void test_labels_keep_clear_of_each_other_and_of_the_curves(void)
{
    g_autoptr(Bench) bench = bench_new(VOLTERRA ";hide: field");
    for (int k = 0; k < 6; k++) {
        g_autofree char *text = g_strdup_printf("point x = d + %d/1000, y = a; \"$E_%d$\"", k, k);
        draw(bench, text);
    }
    g_autoptr(SxScene) scene = compute(bench, SX_PANEL_PLANE);
    SxFrame frame;
    g_autoptr(GArray) placed = place_labels(scene, &frame);
    const SxPoint2 centre = sx_frame_point(&frame, 2, 1);
    g_assert_cmpuint(placed->len, ==, 6);
    for (guint k = 0; k < placed->len; k++) {
        const SxRectangle a = g_array_index(placed, SxPlacedLabel, k).box;
        /* The nullclines cross at the centre. */
        g_assert_true(a.x > centre.u || a.x + a.width < centre.u);
        g_assert_true(a.y > centre.v || a.y + a.height < centre.v);
        for (guint j = 0; j < k; j++) {
            const SxRectangle b = g_array_index(placed, SxPlacedLabel, j).box;
            g_assert_true(a.x >= b.x + b.width || b.x >= a.x + a.width || a.y >= b.y + b.height ||
                          b.y >= a.y + a.height);
        }
    }
}

static void test_a_moved_label_follows_its_formula(void)
{
    g_autoptr(Bench) bench = bench_new(VOLTERRA ";show: equal-scales");
    const SxAnnotation *point = draw(bench, "point x = d, y = a; \"$a^{2}$ = {a^2}\"; offset 40, 30");
    sx_document_set_parameter(bench->document, 0, 1.5, NULL);
    g_autofree char *label = sx_annotation_label(point, bench->document->parameters);
    g_assert_cmpstr(label, ==, "$a^{2}$ = 2.25");
    g_autoptr(SxScene) scene = compute(bench, SX_PANEL_PLANE);
    SxFrame frame;
    g_autoptr(GArray) placed = place_labels(scene, &frame);
    const SxRectangle box = g_array_index(placed, SxPlacedLabel, 0).box;
    g_assert_cmpfloat_with_epsilon(box.x + box.width / 2, sx_frame_point(&frame, 2, 1.5).u + 40, 0.5);
    g_assert_cmpfloat_with_epsilon(box.y + box.height / 2, sx_frame_point(&frame, 2, 1.5).v - 30, 0.5);
    assert_close(frame.area.width / sx_range_span(frame.across), frame.area.height / sx_range_span(frame.up), 0.005);
}

static void test_an_orbit_keeps_its_name_when_another_goes(void)
{
    g_autoptr(Bench) bench = bench_new(VOLTERRA ";orbit: x = 4;orbit: x = 5");
    draw(bench, "orbit 1; \"first\"");
    draw(bench, "orbit 3; \"last\"; gold");
    sx_document_remove_seed(bench->document, 0);
    g_assert_null(sx_document_name_of(bench->document, SX_DRAW_ORBIT, 0));
    g_assert_cmpstr(sx_document_name_of(bench->document, SX_DRAW_ORBIT, 1)->given.label, ==, "last");
}

static void test_an_edit_keeps_what_was_drawn_and_erased(void)
{
    g_autoptr(Bench) bench = bench_new(VOLTERRA ";draw: tick x = d");
    sx_document_erase(bench->document, "tick x = d");
    draw(bench, "tick y = a");
    g_autoptr(SxDocument) edited = sx_document_edit(
        bench->document, "x' = a - y\ny' = x - d\na = 1\nd = 2\ndraw: tick x = d\ndraw: line x = 1", NULL);
    g_assert_cmpuint(edited->annotations->len, ==, 2);
    g_assert_cmpint(sx_document_find_annotation(edited, "tick y = a"), >=, 0);
    g_assert_cmpint(sx_document_find_annotation(edited, "line x = 1"), >=, 0);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    ADD_TEST(the_flow_on_a_regions_edge);
    ADD_TEST(the_sign_of_a_rate);
    ADD_TEST(a_pendulums_period_is_the_elliptic_integral);
    ADD_TEST(means_are_over_a_period_where_there_is_one);
    ADD_TEST(means_on_a_limit_cycle_and_of_a_map);
    ADD_TEST(a_name_stays_with_its_equilibrium);
    ADD_TEST(labels_keep_clear_of_each_other_and_of_the_curves);
    ADD_TEST(a_moved_label_follows_its_formula);
    ADD_TEST(an_orbit_keeps_its_name_when_another_goes);
    ADD_TEST(an_edit_keeps_what_was_drawn_and_erased);
    return g_test_run();
}
