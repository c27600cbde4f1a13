/* Orbits, separatrices, cycles and contours. */
#include "analysis/nullclines.h"
#include "solve/sampling.h"
#include "solve/stepper.h"
#include "support.h"

static void test_orbits_say_why_they_stop(void)
{
    static const struct {
        const char *text;
        SxStopReason reason;
        double time; /* or 0 */
        int variable;
    } cases[] = {
        {"x' = y;y' = -x - y;x(0) = 1", SX_STOP_EQUILIBRIUM},
        {"x' = -x^3;y' = -y;x(0) = 1", SX_STOP_EQUILIBRIUM},
        {"x' = x(1 - x - y);y' = y(2x - 1);x(0) = 0.2;y(0) = 0", SX_STOP_EQUILIBRIUM},
        {"x' = -2x y;y' = 2x y - y;x(0) = 0.99;y(0) = 0.01;x in [0, 1];y in [0, 1]", SX_STOP_EQUILIBRIUM},
        {"x' = y;y' = -x;x(0) = 1", SX_STOP_CLOSED},
        {"x' = x(1 - y);y' = y(x - 1);x(0) = 40;y(0) = 1;x in [0, 50];y in [0, 50]", SX_STOP_CLOSED},
        {"x' = y;y' = (1 - x^2) y - x;x(0) = 0.1", SX_STOP_CYCLE},
        {"x' = y;y' = 200(1 - x^2) y - x;x(0) = 0.1;y in [-300, 300]", SX_STOP_CYCLE},
        {"x' = x;y' = -y;x(0) = 1", SX_STOP_LEFT_VIEW},
        {"y' = -y;x' = 1 + x^2;x(0) = 0", SX_STOP_BLOW_UP, G_PI_2, 1},
        {"x' = exp(x);x(0) = 0;x in [-1, 30]", SX_STOP_BLOW_UP, 1},
        {"x' = -1;y' = sqrt(x);x(0) = 2", SX_STOP_DOMAIN, 2, 1},
        {"x' = -1/x;x(0) = 2", SX_STOP_DOMAIN, 2},
        {"x' = -y - x(x^2 + y^2);y' = x - y(x^2 + y^2);x(0) = 1", SX_STOP_BUDGET},
        {"x' = cos(t);x(0) = 0;t in [0, 5]", SX_STOP_TIME, 5},
    };
    for (size_t k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_test_message("%s", cases[k].text);
        g_autoptr(Bench) bench = bench_new("%s", cases[k].text);
        g_autoptr(SxEquilibria) equilibria = sx_equilibria_find(&bench->flow, &bench->view.window);
        g_autoptr(SxOrbit) orbit = sx_orbit_new(
            &(SxTracer){&bench->flow, &bench->view, equilibria, bench->document->duration}, bench->view.slice, false);
        g_assert_cmpint(orbit->forward.stop.reason, ==, cases[k].reason);
        if (cases[k].time > 0) {
            assert_close(orbit->forward.stop.time, cases[k].time, 1e-5);
            g_assert_cmpint(orbit->forward.stop.variable, ==, cases[k].variable);
        }
    }
}

static void keep_row(double time, const double *state, void *path)
{
    sx_path_add(path, time, state);
}

static void test_population_recovers_on_time(void)
{
    /* Both are x = exp(t²/2 - 60 t), which dips to 1e-782; the second has no factor x to be seen. */
    static const char *const models[] = {"x' = x(y - 60);y' = 1", "x' = (1 - exp(-x))(y - 60);y' = 1"};
    for (int k = 0; k < 2; k++) {
        g_autoptr(Bench) bench = bench_new("%s", models[k]);
        g_autoptr(SxPath) path = sx_path_new(2);
        sx_sample_evenly(&bench->flow, (double[]){1e-6, 0}, 10, 12, keep_row, path);
        for (int row = 0; row < path->count; row++)
            g_assert_cmpfloat(sx_path_state(path, row)[0], >, 0);
        assert_close(sx_path_state(path, 12)[0], 1e-6, 1e-4);
    }
}

static void test_stiff_kinetics(void)
{
    /* Robertson's problem; the values are Hairer and Wanner's. */
    g_autoptr(Bench) bench = bench_new("x' = -0.04x + 1e4 y z;y' = 0.04x - 1e4 y z - 3e7 y^2;z' = 3e7 y^2");
    g_autoptr(SxPath) path = sx_path_new(3);
    g_assert_cmpint(sx_sample_evenly(&bench->flow, (double[]){1, 0, 0}, 1e11, 1, keep_row, path).reason, ==,
                    SX_STOP_TIME);
    assert_close(sx_path_state(path, 1)[0], 2.083340149701255e-8, 1e-4);
}

static void test_closed_orbit_has_volterras_means(void)
{
    g_autoptr(Bench) bench = bench_new("x' = x(0.4 - 0.017y);y' = y(0.0119x - 1.2);x in [0, 250];y in [0, 80]");
    g_autoptr(SxEquilibria) equilibria = sx_equilibria_find(&bench->flow, &bench->view.window);
    g_autoptr(SxOrbit) orbit =
        sx_orbit_new(&(SxTracer){&bench->flow, &bench->view, equilibria, 0}, (double[]){140, 40}, true);
    assert_close(orbit->forward.loop->mean[0], 1.2 / 0.0119, 1e-6);
    assert_close(orbit->forward.loop->mean[1], 0.4 / 0.017, 1e-6);
    g_assert_cmpfloat(orbit->forward.loop->period, >, 2 * G_PI / sqrt(0.4 * 1.2));
}

static void test_separatrices_lie_on_the_homoclinic_loops(void)
{
    g_autoptr(Bench) bench = bench_new("x' = y;y' = x - x^3;x in [-2, 2];y in [-2, 2]");
    g_autoptr(SxEquilibria) equilibria = sx_equilibria_find(&bench->flow, &bench->view.window);
    g_autoptr(SxSeparatrices) found = sx_separatrices_find(&bench->flow, &bench->view, equilibria);
    g_assert_true(found->stable->len == 2 && found->unstable->len == 2);
    for (int k = 0; k < 4; k++) {
        const SxPath *path = (k < 2 ? found->stable : found->unstable)->pdata[k % 2];
        double farthest = 0;
        for (int i = 0; i < path->count; i++) {
            const double x = sx_path_state(path, i)[0], y = sx_path_state(path, i)[1];
            g_assert_cmpfloat_with_epsilon(y * y, x * x - pow(x, 4) / 2, 1e-4);
            farthest = fmax(farthest, fabs(x));
        }
        assert_close(farthest, G_SQRT2, 1e-3);
        g_assert_cmpfloat(fabs(sx_path_state(path, path->count - 1)[0]), <, 0.01);
    }
}

static void test_cycles_of_known_radius(void)
{
    static const struct {
        const char *growth; /* r'/r, with s = r² */
        int count;
        double radii[6];
    } cases[] = {
        {"1 - s", 1, {1}},
        {"s - 1", 1, {1}},
        {"1e-7 - s", 1, {3.16227766e-4}},
        {"50(1 - s)", 1, {1}},
        {"50(s - 1)", 1, {1}},
        {"1e-4(1 - s)", 1, {1}},
        {"(s - 1)(1.02 - s)", 2, {1, 1.00995049}},
        {"-(s - 1)^2 - 1e-4", 0},
        {"-s", 0},
        {"0", 0},
        {"-(s - 0.25)(s - 1)(s - 2.25)(s - 2.56)(s - 3.24)", 5, {0.5, 1, 1.5, 1.6, 1.8}},
    };
    for (size_t k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_test_message("%s", cases[k].growth);
        g_autoptr(Bench) bench =
            bench_new("x' = g x - y;y' = x + g y;g = 0s + %s;s = x^2 + y^2;x in [-2, 2];y in [-2, 2]", cases[k].growth);
        g_autoptr(SxEquilibria) equilibria = sx_equilibria_find(&bench->flow, &bench->view.window);
        g_autoptr(SxCycles) found = sx_cycles_find(&bench->flow, &bench->view, equilibria);
        g_assert_cmpint(found->cycles->len, ==, cases[k].count);
        bool stable = sx_equilibria_at(equilibria, 0)->stability == SX_STABLE;
        for (guint i = 0; i < found->cycles->len; i++) {
            const SxCycle *cycle = found->cycles->pdata[i];
            stable = !stable;
            assert_close(cycle->max[0], cases[k].radii[i], 1e-3);
            assert_close(cycle->period, 2 * G_PI, 1e-7);
            g_assert_true((cycle->stability == SX_STABLE) == stable && (cabs(cycle->multipliers[0]) < 1) == stable);
        }
    }
}

static void test_cycles_among_several_equilibria(void)
{
    static const struct {
        const char *text;
        guint count;
    } cases[] = {
        /* The level sets H = c of Duffing's energy are the cycles: two inside the loops, or one round everything. */
        {"x' = y;y' = x - x^3 - y(y^2/2 - x^2/2 + x^4/4 + 0.1)", 2},
        {"x' = y;y' = x - x^3 - y(y^2/2 - x^2/2 + x^4/4 - 0.3)", 1},
        {"x' = y;y' = x - x^3 - y(y^2/2 - x^2/2 + x^4/4 + 1e-5)", 2},
        {"x' = y;y' = x - x^3 + y(y^2/2 - x^2/2 + x^4/4 - 1e-4)", 1},
        {"x' = y;y' = 100(1 - x^2) y - x;y in [-150, 150]", 1},
        {"x' = y;y' = 10(1 - x^2) y - x", 1},
        {"x' = (x - x^3/3 - y)/0.01;y' = x + 0.5", 1},
        {"x' = y;y' = -x - 0.5y + if(y > 0, 1, -1) abs(y)^0.5", 1},
    };
    for (size_t k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_test_message("%s", cases[k].text);
        g_autoptr(Bench) bench = bench_new("%s", cases[k].text);
        g_autoptr(SxEquilibria) equilibria = sx_equilibria_find(&bench->flow, &bench->view.window);
        g_autoptr(SxCycles) found = sx_cycles_find(&bench->flow, &bench->view, equilibria);
        g_assert_cmpuint(found->cycles->len, ==, cases[k].count);
    }
}

static void test_nullclines_have_the_right_length(void)
{
    static const struct {
        const char *rate, *window;
        double length;
    } cases[] = {
        {"x^2 + y^2 - 1", "x in [-2, 2];y in [-2, 2]", 2 * G_PI},
        {"(x^2 + y^2)^2 - 2(x^2 + y^2) + 1", "x in [-2, 2];y in [-2, 2]", 2 * G_PI},
        {"1 - cos(x - y)", "x in [0, 1];y in [0, 1]", G_SQRT2},
        {"x^2 - y^2", "x in [-1, 1];y in [-1, 1]", 4 * G_SQRT2},
        {"x y(1 - x)(1 - y)", "x in [0, 1];y in [0, 1]", 4},
        {"sqrt(x) - x", "x in [0, 2];y in [0, 1]", 2},
        {"x^2 - 1e-5", "x in [-1, 1];y in [0, 1]", 2},
        {"tan(x)", "x in [1, 5];y in [0, 1]", 1},
        {"1/(x - y)", "x in [0, 1];y in [0, 1]", 0},
        {"floor(x) - 0.5", "x in [0, 3];y in [0, 1]", 0},
        {"x^2 + y^2 - 2", "x in [0.999999, 1.000001];y in [0.999999, 1.000001]", 2e-6 * G_SQRT2},
    };
    for (size_t k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_test_message("%s", cases[k].rate);
        g_autoptr(Bench) bench = bench_new("x' = %s;y' = 1;%s", cases[k].rate, cases[k].window);
        g_autoptr(GPtrArray) paths = sx_nullclines_find(&bench->flow, &bench->view, 0);
        double length = 0;
        for (guint p = 0; p < paths->len; p++)
            for (int i = 1; i < ((const SxPath *)paths->pdata[p])->count; i++) {
                const double *a = sx_path_state(paths->pdata[p], i - 1), *b = sx_path_state(paths->pdata[p], i);
                length += hypot(b[0] - a[0], b[1] - a[1]);
            }
        assert_close(length, cases[k].length, 2e-3);
    }
}

static void test_levels_and_streamlines_follow_circles(void)
{
    g_autoptr(Bench) bench = bench_new("x' = -y;y' = x");
    g_autoptr(SxTape) energy = sx_system_compile(bench->flow.system, "x^2 + y^2", NULL);
    g_autoptr(GPtrArray) levels = sx_levels_find(&bench->flow, &bench->view, energy),
                         lines = sx_field_streamlines(&bench->flow, &bench->view);
    g_assert_true(levels->len >= 8 && lines->len >= 10);
    for (guint p = 0; p < levels->len + lines->len; p++) {
        const SxPath *path = p < levels->len ? levels->pdata[p] : lines->pdata[p - levels->len];
        const double radius =
            p < levels->len ? sqrt(sx_path_time(path, 0)) : hypot(sx_path_state(path, 0)[0], sx_path_state(path, 0)[1]);
        for (int i = 0; i < path->count; i++)
            g_assert_cmpfloat_with_epsilon(hypot(sx_path_state(path, i)[0], sx_path_state(path, i)[1]), radius, 0.01);
    }
}

static void test_orbit_at_rest_runs_out_of_time(void)
{
    g_autoptr(Bench) bench = bench_new("x' = 0; y' = -x y");
    g_autoptr(SxStepper) stepper = sx_stepper_new(&bench->flow, 1e-5);
    SxStopReason reason = SX_STOP_NONE;
    sx_stepper_start(stepper, (double[]){0, 1}, 1);
    for (int k = 0; k < 2000 && reason == SX_STOP_NONE; k++)
        reason = sx_stepper_step(stepper, INFINITY);
    g_assert_true(reason == SX_STOP_TIME && isfinite(sx_stepper_now(stepper)->time));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_set_nonfatal_assertions();
    ADD_TEST(orbits_say_why_they_stop);
    ADD_TEST(population_recovers_on_time);
    ADD_TEST(stiff_kinetics);
    ADD_TEST(closed_orbit_has_volterras_means);
    ADD_TEST(separatrices_lie_on_the_homoclinic_loops);
    ADD_TEST(cycles_of_known_radius);
    ADD_TEST(cycles_among_several_equilibria);
    ADD_TEST(nullclines_have_the_right_length);
    ADD_TEST(levels_and_streamlines_follow_circles);
    ADD_TEST(orbit_at_rest_runs_out_of_time);
    return g_test_run();
}
