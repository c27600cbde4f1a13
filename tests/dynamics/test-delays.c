#include "analysis/survey.h"
#include "dynamics/stepping/history.h"
#include "dynamics/stepping/sampling.h"
#include "support.h"

static void keep_last(double time, const double *state, void *last)
{
    *(double *)last = state[0];
}

static double solve(const char *text, double start, double until)
{
    g_autoptr(Bench) bench = bench_new("%s", text);
    double last = NAN;
    g_assert_cmpint(sx_sample_evenly(&bench->flow, (double[2]){start, start}, 0, until, 1, keep_last, &last).reason, ==,
                    SX_STOP_TIME);
    return last;
}

static void test_solutions_by_the_method_of_steps(void)
{
    assert_close(solve("x' = -x(t - 1)", 1, 3), -1.0 / 6, 1e-9);
    assert_close(solve("x' = -x(t - 1);history x: 0", 1, 3), -0.5, 1e-9); /* a start that differs from the history */
    assert_close(solve("x' = -x(t - pi/2);history x: cos(t)", 1, 20), cos(20), 1e-8);
    assert_close(solve("x' = x(t - 1) + x(t - 0.6);history x: 0", 1, 1.1), 1.6, 1e-9);
    assert_close(solve("x' = -x(t - tau);tau = 0", 1, 2), exp(-2), 1e-10);
    /* exp(-t) solves this for any delay, however short beside the step. */
    for (int power = 0; power < 8; power++) {
        g_autofree char *text = g_strdup_printf("x' = -exp(-tau) x(t - tau);history x: exp(-t);tau = 1e-%d", power);
        assert_close(solve(text, 1, 5), exp(-5), 1e-7);
    }
}

static int count_unstable(Bench *bench, const double *point)
{
    g_autoptr(SxEquilibriumSet) found = sx_equilibrium_set_find(&bench->flow, &bench->view.window);
    const SxEquilibrium *equilibrium = equilibrium_at(found, &bench->flow, point);
    g_assert_cmpint(equilibrium->eigenvalue_count, >=, 4);
    g_assert_cmpint(equilibrium->stability, ==, equilibrium->unstable ? SX_UNSTABLE : SX_STABLE);
    return equilibrium->unstable;
}

/* How many of first, first + gap, ... are below a limit. */
static int crossings(double first, double gap, double limit)
{
    return limit > first ? 1 + (int)((limit - first) / gap) : 0;
}

static void test_closed_form_stability(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(5);
    for (int k = 0; k < 60; k++) {
        const double tau = pow(10, g_rand_double_range(random, -2, 1.5)), r = g_rand_double_range(random, 0.2, 4);
        g_autoptr(Bench) hutchinson = bench_new("x' = x(%.17g - x(t - %.17g));x in [0.1, 5]", r, tau);
        g_assert_cmpint(count_unstable(hutchinson, &r), ==, 2 * crossings(G_PI_2, 2 * G_PI, r * tau));

        const double p = g_rand_double_range(random, -2, 2), q = g_rand_double_range(random, -2, 3),
                     lag = g_rand_double_range(random, 0.05, 3);
        g_autoptr(Bench) scalar = bench_new("x' = -p x - q x(t - %.17g);p = %.17g;q = %.17g", lag, p, q);
        const bool stable = (-p < q && q <= p) || (fabs(p) < q && lag < acos(-p / q) / sqrt(q * q - p * p));
        g_assert_cmpint(count_unstable(scalar, &(double){0}) == 0, ==, stable);

        const double kappa = pow(10, g_rand_double_range(random, -1.2, 1)),
                     delay = g_rand_double_range(random, 0.1, 30);
        const double alpha = 1 / (kappa + 1), omega = alpha * sqrt(kappa * (kappa + 2)), fast = omega + alpha,
                     slow = fabs(omega - alpha);
        g_autoptr(Bench) both = bench_new("x' = x(1 - x(t - tau) - k y);y' = y(-1 + (k + 2) x - y(t - tau));x in "
                                          "[0.01, 1];y in [0.01, 1];k = %.17g;tau = %.17g",
                                          kappa, delay);
        const int second =
            omega > alpha ? -crossings(3 * G_PI_2, 2 * G_PI, slow * delay) : crossings(G_PI_2, 2 * G_PI, slow * delay);
        g_assert_cmpint(count_unstable(both, (double[]){alpha, alpha}), ==,
                        2 * (crossings(G_PI_2, 2 * G_PI, fast * delay) + second));

        /* Faria's: with λ² + λ + 1/4 + 3/4 exp(-λ(τ₁ + τ₂)) = 0, roots cross at ω² = 1/2. */
        const double sum = g_rand_double_range(random, 0.2, 12), share = g_rand_double(random);
        g_autoptr(Bench) faria =
            bench_new("x' = x(1 - x - y(t - %.17g));y' = y(-1 + 3x(t - %.17g) - y);x in [0.1, 2];y in [0.1, 2]",
                      share * sum, (1 - share) * sum);
        g_assert_cmpint(count_unstable(faria, (double[]){0.5, 0.5}), ==,
                        2 * crossings(acos(1.0 / 3), 2 * G_PI, sum / G_SQRT2));

        /* With βγ = -w², λ = ±iw - α exp(-λτ). For α < 0 and w > 2|α|, the first stable window is this. */
        const double a = g_rand_double_range(random, 0.1, 1), w = a * g_rand_double_range(random, 2.2, 5),
                     late = g_rand_double_range(random, 0.1, 5) / w;
        g_autoptr(Bench) linear =
            bench_new("x' = a x(t - tau) - w y;y' = w x + a y(t - tau);a = %.17g;w = %.17g;tau = %.17g", a, w, late);
        g_assert_cmpint(count_unstable(linear, (double[]){0, 0}) == 0, ==,
                        late > G_PI_2 / (w - a) && late < 3 * G_PI_2 / (w + a));
    }
}

static void test_too_long_a_delay_is_not_called_stable(void)
{
    g_autoptr(Bench) bench = bench_new("x' = y;y' = -x - y - 0.1x(t - 5000)");
    g_autoptr(SxEquilibriumSet) found = sx_equilibrium_set_find(&bench->flow, &bench->view.window);
    g_assert_cmpint(sx_equilibrium_set_at(found, 0)->stability, ==, SX_UNDECIDED);
}

/* x' = -a x - b x(t - τ) is stable for every delay if a > |b|. */
static void test_strong_decay_is_stable_at_any_delay(void)
{
    g_autoptr(Bench) bench = bench_new("x' = -x - 0.5x(t - 5000)");
    g_assert_cmpint(count_unstable(bench, &(double){0}), ==, 0);
}

static void test_stiff_orbits(void)
{
    const char *text = "x' = -1e7 (x - cos(t)) - sin(t) + x(t - 1) - cos(t - 1);history x: cos(t)";
    assert_close(solve(text, 1, 50), cos(50), 1e-8);
    /* A fast filter in Hutchinson's equation adds its own time to the delay. */
    assert_close(solve("x' = x(1 - y);y' = 1e6 (x(t - 1.8) - y)", 0.5, 50),
                 solve("x' = x(1 - x(t - 1.800001))", 0.5, 50), 1e-6);
}

static void test_stiff_roots_and_multipliers(void)
{
    g_autoptr(Bench) stiff = bench_new("x' = x(1 - y);y' = 1e6 (x(t - 1.8) - y);x in [0, 4];y in [0, 4]"),
                     plain = bench_new("x' = x(1 - x(t - 1.8));x in [0, 4]");
    g_assert_cmpint(count_unstable(stiff, (double[]){1, 1}), ==, 2);
    g_autoptr(SxSurvey) survey = sx_survey_new(&stiff->flow, &stiff->view),
                        reference = sx_survey_new(&plain->flow, &plain->view);
    g_assert_true(sx_survey_cycles(survey)->len == 1 && sx_survey_cycles(reference)->len == 1);
    const SxCycle *got = sx_survey_cycles(survey)->pdata[0], *want = sx_survey_cycles(reference)->pdata[0];
    assert_close(got->period, want->period, 1e-5);
    assert_close(cabs(got->multipliers[0]), cabs(want->multipliers[0]), 1e-3);
    g_assert_false(sx_survey_doubts(survey) & SX_DOUBT_UNDECIDED_ORBITS);
}

static void keep_pair(double time, const double *state, void *last)
{
    sx_copy(last, state, 2);
}

/* With delays that are long, far shorter than a step, zero and incommensurate; and where the pieces are polynomials. */
static void test_lanes_agree_with_the_stepper(void)
{
    static const char *const texts[] = {
        "x' = x(1 - x(t - 2) - y);y' = y(-1 + 3x - y)",
        "x' = x(1 - x - y(t - 0.003));y' = y(-1 + 3x(t - 0.01) - y)",
        "x' = x(1 - x - y(t - a));y' = y(-1 + 3x(t - 1.5) - y);a = 0",
        "x' = y(t - 1);y' = -x(t - 0.1414) - 2y",
        "x' = -x(t - 1.5);y' = x - y(t - 1.5)",
    };
    for (size_t k = 0; k < G_N_ELEMENTS(texts); k++) {
        g_autoptr(Bench) bench = bench_new("%s;x in [0, 2];y in [0, 2]", texts[k]);
        g_assert_true(sx_lane_stepper_can_follow(&bench->flow));
        g_autoptr(SxLaneStepper) lanes = sx_lane_stepper_new(&bench->flow, 1e-7, sx_simd_best());
        for (int lane = 0; lane < SX_LANES; lane++)
            sx_lane_stepper_start(lanes, lane, (double[]){0.2 + 0.01 * lane, 0.5});
        int checked = 0;
        for (int step = 0; step < 1000 && checked < SX_LANES; step++) {
            sx_lane_stepper_step(lanes);
            for (int lane = 0; lane < SX_LANES; lane++) {
                if (lanes->time.at[lane] < 12 || lanes->step.at[lane] == 0)
                    continue;
                double got[2], want[2] = {0};
                sx_lane_stepper_read(lanes, lane, got);
                sx_sample_evenly(&bench->flow, (double[]){0.2 + 0.01 * lane, 0.5}, 0, lanes->time.at[lane], 1,
                                 keep_pair, want);
                g_assert_cmpfloat(sx_flow_distance(&bench->flow, got, want), <, 2e-5);
                sx_lane_stepper_park(lanes, lane);
                checked++;
            }
        }
        g_assert_cmpint(checked, ==, SX_LANES);
    }
}

static void test_growing_bursts_are_no_cycle(void)
{
    g_autoptr(Bench) bench =
        bench_new("x' = x(1 - x(t - 3) - 5y);y' = y(-1 + 7x - y(t - 3));x in [0, 0.7];y in [0, 0.7]");
    g_autoptr(SxPortraitBuilder) builder =
        sx_portrait_builder_new(bench->document, (SxResolution){16, 16, 1}, 2, (SxCancel){0}, NULL);
    sx_portrait_builder_shade(builder, 1);
    g_autoptr(SxPortrait) portrait = sx_portrait_builder_result(builder, 0);
    g_assert_cmpuint(portrait->basin_layers->cycles->len, <=, 1);
}

static void test_history_stays_bounded(void)
{
    SxHistory *history = sx_history_new(1);
    for (int k = 0; k < 100000; k++) {
        sx_history_push(history, k, &(double){(double)k * k}, &(double){2.0 * k});
        sx_history_forget_before(history, k - 50);
    }
    assert_close(sx_history_value(history, 99960.5, 0, &(double){0}), 99960.5 * 99960.5, 1e-14);
    g_assert_cmpint(sx_history_capacity(history), <=, 256);
    sx_history_free(history);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_set_nonfatal_assertions();
    ADD_TEST(solutions_by_the_method_of_steps);
    ADD_TEST(closed_form_stability);
    ADD_TEST(too_long_a_delay_is_not_called_stable);
    ADD_TEST(strong_decay_is_stable_at_any_delay);
    ADD_TEST(stiff_orbits);
    ADD_TEST(stiff_roots_and_multipliers);
    ADD_TEST(lanes_agree_with_the_stepper);
    ADD_TEST(growing_bursts_are_no_cycle);
    ADD_TEST(history_stays_bounded);
    return g_test_run();
}
