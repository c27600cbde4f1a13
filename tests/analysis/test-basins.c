#include "analysis/survey.h"
#include "dynamics/stepping/sampling.h"
#include "support.h"

#define DUFFING "x' = y;y' = x - x^3 - 0.15y;x in [-2.5, 2.5];y in [-2.5, 2.5]"

typedef struct {
    guint8 *labels;
    double shares[SX_LABEL_MASK + 1], by_shape[SX_SHAPE_UNNAMED + 1];
    int attractors;
    bool conservative;
} Map;

static Map map_basins(Bench *bench, int side, bool exhaustive, int threads)
{
    bench->flow.threads = threads;
    g_autoptr(SxSurvey) survey = sx_survey_new(&bench->flow, &bench->view);
    g_autoptr(SxBasins) basins = sx_survey_basins_new(survey, side, side, exhaustive);
    const SxAttractors *attractors = sx_survey_attractors(survey);
    Map map = {.conservative = sx_attractors_are_conservative(attractors)};
    g_assert_true(sx_basins_refine(basins, 1));
    SxGrid grid;
    const guint8 *labels = sx_basins_labels(basins, &grid);
    map.labels = g_malloc0((size_t)side * side);
    for (int k = 0; k < grid.columns * grid.rows; k++)
        map.labels[k] = labels[k] & SX_LABEL_MASK;
    sx_basins_shares(basins, map.shares);
    for (guint k = 0; k < attractors->list->len; k++) {
        map.by_shape[g_array_index(attractors->list, SxAttractor, k).shape] += map.shares[k];
        map.attractors += map.shares[k] > 0;
    }
    return map;
}

static void test_every_kind_of_attractor(void)
{
    static const struct {
        const char *text;
        int attractors;
        SxShape shape;
        double share, escaped;
    } cases[] = {
        {"x' = x - x^3", 2, SX_SHAPE_EQUILIBRIUM, 1, 0},
        {"x' = x^2 - 6.25;y' = -y", 1, SX_SHAPE_EQUILIBRIUM, 0.75, 0.25},
        {"x' = x^2;y' = -y", 1, SX_SHAPE_EQUILIBRIUM, 0.5, 0.5},
        {"x' = -x^3;y' = -y^3", 1, SX_SHAPE_EQUILIBRIUM, 1, 0},
        {"x' = x^3;y' = -y", 0, SX_SHAPE_EQUILIBRIUM, 0, 1},
        {"x' = x^2 + 1e-7;y' = -y", 0, SX_SHAPE_EQUILIBRIUM, 0, 1},
        {"x' = -y - x(x^2 + y^2);y' = x - y(x^2 + y^2)", 1, SX_SHAPE_EQUILIBRIUM, 1, 0},
        {"x' = x(1 - x^2/1e4);y' = -y", 2, SX_SHAPE_EQUILIBRIUM, 1, 0},
        {"x' = 1e-3 x(1 - x^2);y' = 1e5(x - y)", 2, SX_SHAPE_EQUILIBRIUM, 1, 0},
        {"x' = -y + x(x^2 + y^2 - 9);y' = x + y(x^2 + y^2 - 9)", 1, SX_SHAPE_EQUILIBRIUM, 0.09 * G_PI, 1 - 0.09 * G_PI},
        {"x' = y;y' = (1 - x^2) y - x;x in [5, 6];y in [5, 6]", 1, SX_SHAPE_CYCLE, 1, 0},
        {"x' = y;y' = 300(1 - x^2) y - x", 1, SX_SHAPE_CYCLE, 1, 0},
        {"x' = x - y - x(x^2 + y^2);y' = x + y - y(x^2 + y^2);z' = x - z", 1, SX_SHAPE_CYCLE, 1, 0},
        {"x' = x(1 - x(t - 2));x in [0, 4]", 1, SX_SHAPE_CYCLE, 1, 0},
        {"x' = x(t - 1) - x^3;y' = -y", 2, SX_SHAPE_EQUILIBRIUM, 1, 0},
        {"x' = -2x y;y' = 2x y - y;x in [0, 1];y in [0, 1]", 1, SX_SHAPE_CURVE, 1, 0},
        {"x' = x(1 - x) - 3x y/(x + y);y' = y(x/(x + y) - 0.2);x in [0, 1];y in [0, 1]", 1, SX_SHAPE_EQUILIBRIUM, 1, 0},
        {"x' = 10(y - x);y' = x(28 - z) - y;z' = x y - 8z/3;x in [-20, 20];y in [-30, 30];z in [0, 50];z(0) = 5", 1,
         SX_SHAPE_CHAOTIC, 1, 0},
        {"x' = x(1 - x - 0.5y - 2z);y' = y(1 - y - 0.5z - 2x);z' = z(1 - z - 0.5x - 2y);x in [0, 1];y in [0, 1.1];z in "
         "[0, 1]",
         1, SX_SHAPE_CHAIN, 1, 0},
        {"x' = x(1 - x - 2y);y' = y(1 - y - 2x);z' = z(1 - z);x in [0, 1];y in [0, 1.1];z(0) = 0", 2,
         SX_SHAPE_EQUILIBRIUM, 1, 0},
    };
    for (size_t k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_test_message("%s", cases[k].text);
        g_autoptr(Bench) bench = bench_new("%s", cases[k].text);
        const Map map = map_basins(bench, 32, false, 2);
        g_assert_cmpint(map.attractors, ==, cases[k].attractors);
        g_assert_cmpfloat_with_epsilon(map.by_shape[cases[k].shape], cases[k].share, 0.02);
        g_assert_cmpfloat_with_epsilon(map.shares[SX_FATE_ESCAPED], cases[k].escaped, 0.02);
        g_free(map.labels);
    }
}

static void test_conservative_systems_are_left_unshaded(void)
{
    static const char *const models[] = {
        "x' = x(1 - y);y' = y(x - 1);x in [0, 4];y in [0, 4]",
        "x' = y;y' = -sin(x)",
        "x' = x(y - z);y' = y(z - x);z' = z(x - y);x in [0, 1];y in [0, 1];z in [0, 1]",
    };
    for (size_t k = 0; k < G_N_ELEMENTS(models); k++) {
        g_autoptr(Bench) bench = bench_new("%s", models[k]);
        const Map map = map_basins(bench, 100, false, 2);
        g_assert_true(map.conservative && map.attractors == 0);
        g_free(map.labels);
    }
}

static void test_refinement_and_threads_change_nothing(void)
{
    enum { SIDE = 301 };
    static const char *const models[] = {
        DUFFING, "x' = -y + x g;y' = x + y g;g = (x^2 + y^2 - 0.0025)(1 - x^2 - y^2)", /* a basin three cells wide */
        "x' = -x(x^2 - 1e-3)(x^2 - 4);y' = -y",                                        /* a strip two cells wide */
    };
    for (size_t k = 0; k < G_N_ELEMENTS(models); k++) {
        g_autoptr(Bench) bench = bench_new("%s", models[k]);
        const Map every = map_basins(bench, SIDE, true, 1), refined = map_basins(bench, SIDE, false, 1),
                  threaded = map_basins(bench, SIDE, false, 5);
        int differing = 0;
        for (int cell = 0; cell < SIDE * SIDE; cell++)
            differing += every.labels[cell] != refined.labels[cell];
        g_assert_cmpint(differing, <=, 0.0005 * SIDE * SIDE);
        g_assert_cmpint(refined.attractors, ==, every.attractors);
        g_assert_cmpint(refined.attractors, >=, 2);
        g_assert_cmpmem(refined.labels, SIDE * SIDE, threaded.labels, SIDE * SIDE);
        g_free(every.labels);
        g_free(refined.labels);
        g_free(threaded.labels);
    }
}

static void keep_last(double time, const double *state, void *last)
{
    sx_copy(last, state, 2);
}

static void test_a_draft_leaves_no_trace(void)
{
    g_autoptr(Bench) bench = bench_new(DUFFING);
    g_autoptr(SxSurvey) survey = sx_survey_new(&bench->flow, &bench->view);
    g_autoptr(SxBasins) drafted = sx_survey_basins_new(survey, 600, 600, false),
                        direct = sx_survey_basins_new(survey, 600, 600, false);
    SxGrid grid;
    g_assert_true(sx_basins_refine(drafted, 16));
    sx_basins_labels(drafted, &grid);
    g_assert_cmpint(grid.columns, ==, 39);
    g_assert_true(sx_basins_refine(drafted, 1) && sx_basins_refine(direct, 1));
    g_assert_cmpmem(sx_basins_labels(drafted, &grid), 600 * 600, sx_basins_labels(direct, &grid), 600 * 600);
}

/* The lanes' fates against a stepper's, where the delay bends the boundary far from that of the ordinary equation. */
static void test_basins_with_a_delay(void)
{
    enum { SIDE = 24 };
    g_autoptr(Bench) bench = bench_new("x' = y;y' = x(t - 0.3) - x^3 - 0.5y;x in [-2.5, 2.4];y in [-2.5, 2.5]");
    g_autoptr(SxSurvey) survey = sx_survey_new(&bench->flow, &bench->view);
    g_autoptr(SxBasins) basins = sx_survey_basins_new(survey, SIDE, SIDE, true);
    g_assert_true(sx_basins_refine(basins, 1));
    SxGrid grid;
    const guint8 *labels = sx_basins_labels(basins, &grid);
    for (int node = 0; node < SIDE * SIDE; node++) {
        double start[2], end[2] = {0};
        sx_view_state(&bench->view, sx_grid_place(&grid, node % SIDE, div(node, SIDE).quot), start);
        sx_sample_evenly(&bench->flow, start, 0, 60, 1, keep_last, end);
        g_assert_cmpint(labels[node], <, 2);
        assert_close(g_array_index(sx_survey_attractors(survey)->list, SxAttractor, labels[node]).point[0], end[0],
                     1e-3);
    }
}

static void test_each_instruction_set_agrees_with_gsl(void)
{
    g_autoptr(Bench) bench = bench_new("x' = y;y' = -sin(x) - 0.2y exp(-x^2) + 0.1abs(x)^1.5 - ln(1 + x^2) tanh(x)");
    for (SxSimd simd = 0; simd < SX_SIMD_COUNT && sx_simd_available(simd); simd++) {
        g_autoptr(SxLaneStepper) lanes = sx_lane_stepper_new(&bench->flow, 1e-9, simd);
        for (int lane = 0; lane < SX_LANES; lane++)
            sx_lane_stepper_start(lanes, lane, (double[]){0.03 * lane, 0.5});
        for (int step = 0; step < 60; step++)
            sx_lane_stepper_step(lanes);
        for (int lane = 0; lane < SX_LANES; lane++) {
            double got[2], want[2] = {0};
            sx_lane_stepper_read(lanes, lane, got);
            sx_sample_evenly(&bench->flow, (double[]){0.03 * lane, 0.5}, 0, lanes->time.at[lane], 1, keep_last, want);
            g_assert_cmpfloat(lanes->time.at[lane], >, 1);
            g_assert_cmpfloat(sx_flow_distance(&bench->flow, got, want), <, 1e-6);
        }
    }
}

static void test_outlines_keep_their_areas(void)
{
    enum { SIDE = 60 };
    guint8 labels[SIDE * SIDE];
    for (int k = 0; k < SIDE * SIDE; k++)
        labels[k] = hypot(k % SIDE - 29.5, div(k, SIDE).quot - 29.5) < 20;
    g_autoptr(SxRegions) regions =
        sx_regions_trace(&(SxGrid){SIDE, SIDE, {0.5 / SIDE, 0.5 / SIDE}, {1.0 / SIDE, 1.0 / SIDE}}, labels);
    double areas[2] = {0, 0};
    for (guint k = 0; k < regions->outlines->len; k++) {
        const SxOutline outline = g_array_index(regions->outlines, SxOutline, k);
        const SxPoint2 *places = &g_array_index(regions->places, SxPoint2, outline.first);
        for (guint i = 0; i < outline.count; i++)
            areas[outline.label] +=
                (places[i].v * places[(i + 1) % outline.count].u - places[i].u * places[(i + 1) % outline.count].v) / 2;
    }
    assert_close(areas[1], G_PI / 9, 0.015);
    assert_close(areas[0] + areas[1], 1, 0.002);
}

static void test_a_draft_has_the_first_of_the_random_runs(void)
{
    g_autoptr(Bench) bench = bench_new("x' = -x;noise x: 0.3;x(0) = 1");
    g_autoptr(SxPortraitBuilder) builder =
        sx_portrait_builder_new(bench->document, (SxResolution){200, 200, 1, 12}, 1, (SxCancel){0}, NULL);
    sx_portrait_builder_shade(builder, 4);
    g_autoptr(SxPortrait) draft = sx_portrait_builder_result(builder, 0);
    sx_portrait_builder_shade(builder, 1);
    g_autoptr(SxPortrait) whole = sx_portrait_builder_result(builder, 0);
    const GPtrArray *few = draft->orbit_layers->ensemble->paths, *all = whole->orbit_layers->ensemble->paths;
    g_assert_true(!draft->finished && whole->finished);
    g_assert_true(few->len == 12 && (int)all->len == bench->document->runs);
    const SxPath *a = few->pdata[11], *b = all->pdata[11];
    g_assert_cmpfloat(sx_path_state(a, a->count - 1)[0], ==, sx_path_state(b, b->count - 1)[0]);
}

static SxPortrait *portray(Bench *bench, double parameter, const SxPortrait *previous)
{
    bench->document->parameters[0] = parameter;
    g_autoptr(SxPortraitBuilder) builder =
        sx_portrait_builder_new(bench->document, (SxResolution){200, 200, 1}, 1, (SxCancel){0}, previous);
    sx_portrait_builder_shade(builder, 1);
    return sx_portrait_builder_result(builder, 0);
}

static void test_colours_stay_with_their_attractors(void)
{
    g_autoptr(Bench) bench = bench_new("x' = a + x - x^3;y' = -y;a = 0");
    g_autoptr(SxPortrait) one = portray(bench, 1, NULL), two = portray(bench, 0.3, one);
    g_assert_true(one->basin_layers->key_count == 1 && two->basin_layers->key_count == 2);
    g_assert_cmpfloat(two->basin_layers->keys[1].point[0], >, 0);
    g_assert_cmpint(two->basin_layers->keys[1].colour, ==, one->basin_layers->keys[0].colour);
    g_assert_cmpint(two->basin_layers->keys[0].colour, !=, one->basin_layers->keys[0].colour);
}

static void test_time_to_converge_grows_with_distance(void)
{
    g_autoptr(Bench) bench = bench_new("x' = -a x;y' = -a y;a = 1;show: convergence");
    g_autoptr(SxPortrait) portrait = portray(bench, 1, NULL);
    const SxConvergence convergence = portrait->basin_layers->convergence;
    int checked = 0;
    for (guint k = 0; k < convergence.bands->outlines->len; k++) {
        const SxOutline outline = g_array_index(convergence.bands->outlines, SxOutline, k);
        const SxPoint2 place = g_array_index(convergence.bands->places, SxPoint2, outline.first);
        const double radius = hypot(place.u - 0.5, place.v - 0.5), band = log(radius / 0.02) / convergence.band_width;
        if (radius > 0.1 && radius < 0.48) {
            g_assert_cmpfloat_with_epsilon(band, round(band), 0.1);
            checked++;
        }
    }
    g_assert_cmpint(checked, >=, 2);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_set_nonfatal_assertions();
    ADD_TEST(every_kind_of_attractor);
    ADD_TEST(conservative_systems_are_left_unshaded);
    ADD_TEST(refinement_and_threads_change_nothing);
    ADD_TEST(each_instruction_set_agrees_with_gsl);
    ADD_TEST(a_draft_leaves_no_trace);
    ADD_TEST(basins_with_a_delay);
    ADD_TEST(outlines_keep_their_areas);
    ADD_TEST(a_draft_has_the_first_of_the_random_runs);
    ADD_TEST(colours_stay_with_their_attractors);
    ADD_TEST(time_to_converge_grows_with_distance);
    return g_test_run();
}
