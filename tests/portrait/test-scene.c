/* Whole scenes, as figures and thumbnails get them. */
#include "analysis/bifurcations/stages.h"
#include "portrait/scene.h"
#include "support.h"

#define SPATIAL_CYCLE "x' = a x - y - x(x^2 + y^2);y' = x + a y - y(x^2 + y^2);z' = x - z;a = 1;x(0) = 2"

static SxScene *compute(const Bench *bench, SxPanels panels)
{
    const SxSceneRequest request = {.panels = panels, .resolution = {100, 100, 1}, .basin_spacing = 1, .threads = 2};
    return sx_scene_compute(bench->document, &request);
}

static double radius_of_only(const GPtrArray *cycles)
{
    g_assert_cmpuint(cycles->len, ==, 1);
    return ((const SxCycle *)cycles->pdata[0])->max[1];
}

static void test_cycles_do_not_depend_on_the_basins(void)
{
    g_autoptr(Bench) shaded = bench_new(DISTANT_CYCLE), bare = bench_new(DISTANT_CYCLE ";hide: basins");
    g_autoptr(SxScene) with = compute(shaded, SX_PANEL_PLANE), without = compute(bare, SX_PANEL_PLANE);
    g_assert_nonnull(with->portrait->basin_layers->regions);
    g_assert_null(without->portrait->basin_layers->regions);
    assert_close(radius_of_only(with->portrait->basin_layers->cycles), 20, 1e-7);
    assert_close(radius_of_only(without->portrait->basin_layers->cycles), 20, 1e-7);
}

static void test_a_frozen_cycle_in_space(void)
{
    g_autoptr(Bench) bench = bench_new(SPATIAL_CYCLE ";frozen: a = 0.25");
    g_autoptr(SxScene) scene = compute(bench, SX_PANEL_PLANE);
    g_assert_true(scene->portrait->finished);
    assert_close(radius_of_only(scene->portrait->basin_layers->cycles), 1, 1e-6);
    assert_close(radius_of_only(scene->portrait->frozen_layers->cycles), 0.5, 1e-6);
}

/* Pulse vaccination, whose two basins are mingled at every scale. */
static void test_basins_that_would_take_too_long_say_so(void)
{
    g_autoptr(Bench)
        bench = bench_new(
            "S' = 0.02 - 1800 S I - 0.02 S;I' = 1800 S I - 100.02 I;every 2: S = 0.5S;S in [0, 0.1];I in [0, 0.0013]"),
        plain = bench_new(DISTANT_CYCLE);
    const SxSceneRequest request = {
        .panels = SX_PANEL_PLANE, .resolution = {600, 600, 1}, .basin_spacing = 1, .threads = 2};
    g_autoptr(SxScene) rough = sx_scene_compute(bench->document, &request),
                       fine = sx_scene_compute(plain->document, &request);
    g_assert_true(rough->portrait->finished && (rough->portrait->doubts & SX_DOUBT_COARSE_BASINS));
    g_assert_false(fine->portrait->doubts & SX_DOUBT_COARSE_BASINS);
}

/* A period is a billionth of the model's time, so that no search by laps gets anywhere. */
static void test_attractors_that_would_take_too_long_say_so(void)
{
    g_autoptr(Bench) bench = bench_new(
        "x' = x(1 - x - y);y' = y(x - 0.5);every 1e-9: x = x;x(0) = 0.4;y(0) = 0.3;x in [0, 0.5];y in [0, 0.4]");
    g_autoptr(SxScene) scene = compute(bench, SX_PANEL_PLANE);
    g_assert_true(scene->portrait->finished && (scene->portrait->doubts & SX_DOUBT_OUT_OF_BUDGET));
    g_assert_true(!scene->portrait->basin_layers && scene->portrait->field_layers->nullclines[0]->len > 0);
}

static SxDiagram *diagram_within(Bench *bench, int64_t budget, int threads)
{
    bench->flow.threads = threads;
    bench->flow.cancel = budget ? sx_cancel_with_budget((SxCancel){0}, budget) : (SxCancel){0};
    return sx_diagram_compute(&bench->flow, bench->document->sweeps[0], &bench->view, NULL);
}

/* Rössler's system, stopped at many places on the way through its period doublings. */
static void test_a_diagram_at_its_budget_shows_only_what_is_true(void)
{
    g_autoptr(Bench) bench = bench_new(
        "x' = -y - z;y' = x + 0.2y;z' = 0.2 + z(x - c);c = 3 in [1, 4.2];x in [-10, 10];y in [-10, 10];z in [0, 10]");
    const int64_t before = sx_work_done;
    g_autoptr(SxDiagram) whole = diagram_within(bench, 0, 2);
    const int64_t needed = sx_work_done - before;
    g_assert_cmpuint(whole->points->len, >=, 2);
    guint fewest = whole->points->len;
    for (int64_t budget = needed; budget > needed / 100; budget = budget * 2 / 3) {
        const int64_t start = sx_work_done;
        g_autoptr(SxDiagram) part = diagram_within(bench, budget, 1);
        g_assert_cmpint(sx_work_done - start, <, 2 * budget);
        g_autoptr(SxDiagram) again = diagram_within(bench, budget, 3);
        g_assert_true(part->points->len == again->points->len && part->branches->len == again->branches->len);
        fewest = MIN(fewest, part->points->len);
        for (guint k = 0; k < part->points->len; k++) {
            bool is_true = false;
            for (guint j = 0; j < whole->points->len; j++)
                is_true |= sx_diagram_point(part, k)->kind == sx_diagram_point(whole, j)->kind &&
                           fabs(sx_diagram_point(part, k)->value - sx_diagram_point(whole, j)->value) < 1e-4;
            g_assert_true(is_true);
        }
    }
    g_assert_cmpuint(fewest, <, whole->points->len);
}

/* Each of its surveys has hundreds of equilibria. */
static void test_regimes_at_their_budget_are_undecided(void)
{
    g_autoptr(Bench) bench = bench_new("x' = sin(a x y);y' = cos(b (x - y) x);a = 50;b = 50");
    bench->flow.cancel = sx_cancel_with_budget((SxCancel){0}, 10000000);
    SxRegimes *map = sx_regimes_new(&bench->flow, &bench->view, bench->document->sweeps, NULL);
    g_assert_true(map->doubts & SX_DOUBT_OUT_OF_BUDGET);
    g_assert_cmpstr(map->names->pdata[sx_regimes_label_at(map, (SxPoint2){0.5, 0.5})], ==, "undecided");
    sx_regimes_free(map);
}

static bool is_finished(const SxPortraitBuilder *builder)
{
    g_autoptr(SxPortrait) portrait = sx_portrait_builder_result(builder, 0);
    return portrait->finished;
}

static void test_freezing_a_finished_portrait_waits_for_its_cycles(void)
{
    g_autoptr(Bench) bench = bench_new(SPATIAL_CYCLE);
    const SxResolution resolution = {100, 100, 1};
    g_autoptr(SxPortraitBuilder) builder = sx_portrait_builder_new(bench->document, resolution, 1, (SxCancel){0}, NULL);
    g_assert_true(sx_portrait_builder_shade(builder, 1) && is_finished(builder));

    sx_document_freeze(bench->document, true);
    g_assert_true(sx_portrait_builder_reseed(builder, bench->document, resolution) && !is_finished(builder));
    g_assert_true(sx_portrait_builder_shade(builder, 1) && is_finished(builder));

    g_assert_true(sx_document_set_duration(bench->document, 7, NULL));
    g_assert_true(sx_portrait_builder_reseed(builder, bench->document, resolution));
    g_autoptr(SxPortrait) portrait = sx_portrait_builder_result(builder, 0);
    g_assert_true(portrait->finished);
    assert_close(radius_of_only(portrait->frozen_layers->cycles), 1, 1e-6);
}

static void test_only_what_the_panels_show_is_computed(void)
{
    g_autoptr(Bench) bench = bench_new(SPATIAL_CYCLE);
    g_autoptr(SxScene) space = compute(bench, SX_PANEL_SPACE),
                       others = compute(bench, SX_PANEL_TIME | SX_PANEL_BIFURCATIONS);
    assert_close(radius_of_only(space->portrait->basin_layers->cycles), 1, 1e-6);
    g_assert_null(space->portrait->basin_layers->regions);
    g_assert_null(space->overviews->by_kind[SX_OVERVIEW_DIAGRAM]);
    g_assert_null(others->portrait->basin_layers);
    g_assert_nonnull(others->overviews->by_kind[SX_OVERVIEW_DIAGRAM]->diagram);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    ADD_TEST(cycles_do_not_depend_on_the_basins);
    ADD_TEST(a_frozen_cycle_in_space);
    ADD_TEST(basins_that_would_take_too_long_say_so);
    ADD_TEST(a_diagram_at_its_budget_shows_only_what_is_true);
    ADD_TEST(regimes_at_their_budget_are_undecided);
    ADD_TEST(attractors_that_would_take_too_long_say_so);
    ADD_TEST(freezing_a_finished_portrait_waits_for_its_cycles);
    ADD_TEST(only_what_the_panels_show_is_computed);
    return g_test_run();
}
