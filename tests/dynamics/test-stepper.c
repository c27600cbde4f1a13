/* The stepper on ordinary equations. */
#include "dynamics/stepping/sampling.h"
#include "support.h"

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
        sx_sample_evenly(&bench->flow, (double[]){1e-6, 0}, 0, 10, 12, keep_row, path);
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
    g_assert_cmpint(sx_sample_evenly(&bench->flow, (double[]){1, 0, 0}, 0, 1e11, 1, keep_row, path).reason, ==,
                    SX_STOP_TIME);
    assert_close(sx_path_state(path, 1)[0], 2.083340149701255e-8, 1e-4);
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
    ADD_TEST(population_recovers_on_time);
    ADD_TEST(stiff_kinetics);
    ADD_TEST(orbit_at_rest_runs_out_of_time);
    return g_test_run();
}
