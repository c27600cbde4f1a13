/* Orbits as they are drawn, and separatrices. */
#include "document/time-span.h"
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
        {"x' = -x + cos(1e9 t);x(0) = 1", SX_STOP_TIME},
        {"x' = x;y' = -y;x(0) = 1", SX_STOP_UNBOUNDED},
        {"y' = -y;x' = 1 + x^2;x(0) = 0", SX_STOP_BLOW_UP, G_PI_2, 1},
        {"x' = exp(x);x(0) = 0;x in [-1, 30]", SX_STOP_BLOW_UP, 1},
        {"x' = -1;y' = sqrt(x);x(0) = 2", SX_STOP_DOMAIN, 2, 1},
        {"x' = -1/x;x(0) = 2", SX_STOP_DOMAIN, 2},
        {"x' = -y - x(x^2 + y^2);y' = x - y(x^2 + y^2);x(0) = 1", SX_STOP_BUDGET},
        {"x' = cos(t);x(0) = 0;t in [0, 5]", SX_STOP_TIME, 5},
        {"x' = 1.5x^2 - 2x y;y' = y^2 - 1.5x y;x(0) = 0.25;y(0) = 0.25;x in [-1, 1];y in [-1, 1]", SX_STOP_EQUILIBRIUM},
        {"x' = y;y' = -x - 0.1 sign(y);x(0) = 1.05;y(0) = 0", SX_STOP_EQUILIBRIUM},
        {"x' = -(pi/2) x(t - 1);x(0) = 1", SX_STOP_OSCILLATION},
    };
    for (size_t k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_test_message("%s", cases[k].text);
        g_autoptr(Bench) bench = bench_new("%s", cases[k].text);
        g_autoptr(SxSurvey) survey = sx_survey_new(&bench->flow, &bench->view);
        const SxEquilibriumSet *equilibria = sx_survey_equilibria(survey);
        g_autoptr(SxOrbit) orbit = sx_orbit_new(
            &(SxTracer){&bench->flow, &bench->view, equilibria, bench->document->duration}, bench->view.slice, false);
        g_assert_cmpint(orbit->forward.stop.reason, ==, cases[k].reason);
        if (cases[k].time > 0) {
            assert_close(orbit->forward.stop.time, cases[k].time, 1e-5);
            g_assert_cmpint(orbit->forward.stop.variable, ==, cases[k].variable);
        }
    }
}

/* The last orbit falls by over 300 e-foldings, but the prey gain on the predators all the while, and recover. */
static void test_orbits_die_out_where_the_rates_are_zero_over_zero(void)
{
    static const struct {
        const char *text;
        double prey_at_end;
    } cases[] = {
        {"x' = 0.35x(1 - x/7)(x - 1) - 0.48x y/(x + 1);y' = 0.3y(1 - y/x);x(0) = 4;y(0) = 7", 0},
        {"x' = 0.35x(1 - x/7)x - 0.7x y/(x + 1);y' = 0.3y(1 - y/x);x(0) = 4;y(0) = 7", 0},
        {"x' = x(1 - x) - 3x y/(x + y);y' = y(x/(x + y) - 0.5);x(0) = 0.1;y(0) = 1", 0},
        {"x' = x(1 - x) - 1.5x y/(x + y);y' = y(0.5x/(x + y) - 0.6);x(0) = 1e-30;y(0) = 1", 1},
    };
    for (size_t k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_test_message("%s", cases[k].text);
        g_autoptr(Bench) bench = bench_new("%s;x in [0, 8];y in [0, 8]", cases[k].text);
        g_autoptr(SxSurvey) survey = sx_survey_new(&bench->flow, &bench->view);
        g_autoptr(SxOrbit) orbit = sx_orbit_new(
            &(SxTracer){&bench->flow, &bench->view, sx_survey_equilibria(survey), 0}, bench->view.slice, false);
        g_assert_cmpint(orbit->forward.stop.reason, ==, SX_STOP_EQUILIBRIUM);
        const double *end = sx_path_state(orbit->forward.path, orbit->forward.path->count - 1);
        g_assert_cmpfloat_with_epsilon(end[0], cases[k].prey_at_end, 1e-3);
        g_assert_cmpfloat_with_epsilon(end[1], 0, 1e-3);
    }
}

/* While the prey are far rarer than the predators, both fall at constant rates. */
static void test_dying_populations_keep_their_true_depths(void)
{
    g_autoptr(Bench) bench = bench_new("x' = x(1 - x) - 1.5x y/(x + y);y' = y(0.5x/(x + y) - 0.6)");
    g_autoptr(SxStepper) stepper = sx_stepper_new(&bench->flow, 1e-8);
    sx_stepper_start(stepper, (double[]){1e-30, 1}, 1);
    for (int time = 100; time <= 500; time += 100) {
        g_assert_cmpint(sx_stepper_run(stepper, time, &(int){10000}), ==, SX_STOP_TIME);
        assert_close(log(sx_stepper_now(stepper)->state[0]), log(1e-30) - 0.5 * time, 1e-6);
        assert_close(log(sx_stepper_now(stepper)->state[1]), -0.6 * time, 1e-6);
    }
}

static void test_closed_orbit_has_volterras_means(void)
{
    g_autoptr(Bench) bench = bench_new("x' = x(0.4 - 0.017y);y' = y(0.0119x - 1.2);x in [0, 250];y in [0, 80]");
    g_autoptr(SxSurvey) survey = sx_survey_new(&bench->flow, &bench->view);
    const SxEquilibriumSet *equilibria = sx_survey_equilibria(survey);
    g_autoptr(SxOrbit) orbit =
        sx_orbit_new(&(SxTracer){&bench->flow, &bench->view, equilibria, 0}, (double[]){140, 40}, true);
    assert_close(orbit->forward.loop->mean[0], 1.2 / 0.0119, 1e-6);
    assert_close(orbit->forward.loop->mean[1], 0.4 / 0.017, 1e-6);
    g_assert_cmpfloat(orbit->forward.loop->period, >, 2 * G_PI / sqrt(0.4 * 1.2));
}

static void test_separatrices_lie_on_the_homoclinic_loops(void)
{
    g_autoptr(Bench) bench = bench_new("x' = y;y' = x - x^3;x in [-2, 2];y in [-2, 2]");
    g_autoptr(SxSurvey) survey = sx_survey_new(&bench->flow, &bench->view);
    const SxSeparatrices *found = sx_survey_separatrices(survey);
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

/* A window round the start, or beside it, from a hundredth to a hundred times the usual size. */
static void test_no_window_changes_an_orbit(void)
{
    static const char *const models[] = {
        "x' = 20 - 0.0005x y - 0.02x;y' = 0.0005x y - 0.12y",
        "x' = x(1 - x/5) - x y/(1 + x);y' = y(x/(1 + x) - 0.5)",
        "x' = x(1 - y);y' = y(x - 1)",
        "x' = y;y' = x - x^3 - 0.5y",
        "x' = -x + 300y;y' = -2y",
        "x' = x^2;y' = -y",
    };
    g_autoptr(GRand) random = g_rand_new_with_seed(14);
    for (size_t k = 0; k < 5 * G_N_ELEMENTS(models); k++) {
        const double start[] = {g_rand_double_range(random, 1.5, 3), g_rand_double_range(random, 0.5, 3)};
        SxStopReason reason = SX_STOP_NONE;
        double period = 0, end = 0;
        for (int framing = 0; framing < 6; framing++) {
            g_autoptr(GString) text = g_string_new(models[k % G_N_ELEMENTS(models)]);
            const double span = 3 * pow(10, g_rand_double_range(random, -2, 2));
            for (int i = 0; framing > 0 && i < 2; i++) {
                const double low = fmax(0, start[i] + span * g_rand_double_range(random, -2, 1));
                g_string_append_printf(text, ";%c in [%.17g, %.17g]", "xy"[i], low, low + span);
            }
            g_test_message("%s from %.17g, %.17g", text->str, start[0], start[1]);
            g_autoptr(Bench) bench = bench_new("%s", text->str);
            g_autoptr(SxSurvey) survey = sx_survey_new(&bench->flow, &bench->view);
            const SxTrace trace = sx_trace(&(SxTracer){&bench->flow, &bench->view, sx_survey_equilibria(survey)},
                                           SX_TRACE_ORBIT, start, 1);
            const double last = sx_path_state(trace.path, trace.path->count - 1)[0];
            sx_path_free(trace.path);
            if (framing == 0) {
                reason = trace.stop.reason;
                period = trace.period;
                end = last;
            }
            g_assert_cmpint(trace.stop.reason, ==, reason);
            if (reason == SX_STOP_EQUILIBRIUM) /* it ends about a pixel away */
                g_assert_cmpfloat_with_epsilon(last, end, 2e-3 * (10 + fabs(end) + span));
            else if (reason != SX_STOP_BLOW_UP)
                assert_close(trace.period, period, 0.01);
        }
    }
}

/* Chaos would magnify any difference between their steps. */
static void test_the_series_is_the_orbit_of_the_plane(void)
{
    static const char *const models[] = {
        "x' = y;y' = x - x^3 - 0.25y + 0.4cos(t);t in [0, 300]",
        "x' = y;y' = -x - 0.1y + 1000(40 < t < 40.001);x(0) = 0;y(0) = 0;t in [0, 60]",
        "x' = 10(y - x);y' = x(28 - z) - y;z' = x y - 8z/3;x in [-20, 20];y in [-30, 30];z in [0, 50];t in [0, 60]",
    };
    for (size_t k = 0; k < G_N_ELEMENTS(models); k++) {
        g_autoptr(Bench) bench = bench_new("%s", models[k]);
        g_autoptr(SxSurvey) survey = sx_survey_new(&bench->flow, &bench->view);
        const SxTracer tracer = {&bench->flow, &bench->view, sx_survey_equilibria(survey), bench->document->duration};
        SxTrace traces[] = {sx_trace(&tracer, SX_TRACE_ORBIT, bench->view.slice, 1),
                            sx_trace(&tracer, SX_TRACE_SERIES, bench->view.slice, 1)};
        const SxPath *plane = traces[0].path, *series = traces[1].path;
        const double *end = sx_path_state(plane, plane->count - 1);
        g_assert_cmpfloat(sx_path_time(plane, plane->count - 1), ==, bench->document->duration);
        g_assert_cmpfloat(fabs(end[0]) + fabs(end[1]), >, 0.1);
        g_assert_cmpfloat(sx_flow_distance(&bench->flow, end, sx_path_state(series, series->count - 1)), <, 1e-9);
        sx_trace_clear(&traces[0]);
        sx_trace_clear(&traces[1]);
    }
}

static void test_the_time_span_is_that_of_the_action(void)
{
    static const char *const windows[] = {"", ";S in [0, 1000];I in [0, 1000];R in [0, 1000]", ";R in [0, 1]"};
    for (size_t k = 0; k < G_N_ELEMENTS(windows); k++) {
        g_autoptr(Bench) bench =
            bench_new("S' = -0.0003S I;I' = 0.0003S I - 0.1I;R' = 0.1I;S(0) = 999;I(0) = 1;R(0) = 0%s", windows[k]);
        const double span = sx_document_time_span(bench->document);
        g_assert_true(span >= 100 && span <= 200);
    }
}

/* The hypotenuse of rock, paper and scissors is invariant, and repels its neighbours in backward time. */
static void test_a_separatrix_ends_at_the_saddle_that_it_joins(void)
{
    g_autoptr(Bench) bench = bench_new("z = 1 - x - y;u = z - 1.5y;v = x - 1.5z;m = x u + y v + z(y - 1.5x);"
                                       "x' = x(u - m);y' = y(v - m);x in [0, 1];y in [0, 1]");
    g_autoptr(SxSurvey) survey = sx_survey_new(&bench->flow, &bench->view);
    const GPtrArray *stable = sx_survey_separatrices(survey)->stable;
    g_assert_cmpuint(stable->len, >=, 3);
    double deepest = 0;
    for (guint k = 0; k < stable->len; k++)
        for (int i = 0; i < ((const SxPath *)stable->pdata[k])->count; i++) {
            const double *point = sx_path_state(stable->pdata[k], i);
            deepest = fmax(deepest, fmin(fmin(point[0], point[1]), 1 - point[0] - point[1]));
        }
    g_assert_cmpfloat(deepest, <, 1e-3);
    const SxTracer tracer = {&bench->flow, &bench->view, sx_survey_equilibria(survey), 2000};
    const SxTrace series = sx_trace(&tracer, SX_TRACE_SERIES, (double[]){0.3, 0.3}, 1);
    g_assert_cmpint(series.stop.reason, ==, SX_STOP_ROUNDING);
    sx_path_free(series.path);
}

/* An implicit method's own estimate says nothing of how such a variable moves within a step. */
static void test_a_stiff_variable_is_drawn_truly_between_steps(void)
{
    g_autoptr(Bench) bench = bench_new("x' = -1e7 (x - cos(y));y' = 1;x in [-1, 1];y in [0, 60]");
    g_autoptr(SxEquilibriumSet) equilibria = sx_equilibrium_set_find(&bench->flow, &bench->view.window);
    SxTrace trace =
        sx_trace(&(SxTracer){&bench->flow, &bench->view, equilibria, 60}, SX_TRACE_SERIES, (double[]){1, 0}, 1);
    g_assert_cmpint(trace.path->count, >, 300);
    for (int k = 0; k < trace.path->count; k++)
        g_assert_cmpfloat_with_epsilon(sx_path_state(trace.path, k)[0], cos(sx_path_time(trace.path, k)), 1e-5);
    sx_trace_clear(&trace);
}

static void test_a_stiff_variable_sets_off_every_event(void)
{
    g_autoptr(Bench) bench = bench_new("x' = -1e7 (x - cos(y));y' = 1;n' = 0;when x < -0.99: n = n + 1");
    g_autoptr(SxStepper) stepper = sx_stepper_new(&bench->flow, 1e-6);
    sx_stepper_start(stepper, (double[]){1, 0, 0}, 1);
    g_assert_cmpint(sx_stepper_run(stepper, 100 * G_PI, &(int){100000}), ==, SX_STOP_TIME);
    g_assert_cmpfloat(sx_stepper_now(stepper)->state[2], ==, 50);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_set_nonfatal_assertions();
    ADD_TEST(orbits_say_why_they_stop);
    ADD_TEST(orbits_die_out_where_the_rates_are_zero_over_zero);
    ADD_TEST(dying_populations_keep_their_true_depths);
    ADD_TEST(a_stiff_variable_sets_off_every_event);
    ADD_TEST(a_stiff_variable_is_drawn_truly_between_steps);
    ADD_TEST(closed_orbit_has_volterras_means);
    ADD_TEST(no_window_changes_an_orbit);
    ADD_TEST(the_series_is_the_orbit_of_the_plane);
    ADD_TEST(the_time_span_is_that_of_the_action);
    ADD_TEST(separatrices_lie_on_the_homoclinic_loops);
    ADD_TEST(a_separatrix_ends_at_the_saddle_that_it_joins);
    return g_test_run();
}
