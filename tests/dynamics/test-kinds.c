/* The kinds of dynamics and their abilities. */
#include "support.h"

#define ORDINARY "x' = -x"
#define FORCED "x' = -x + sin(t^2)"
#define DELAYED "x' = -x(t - a);a = 1"
#define BOTH "x' = -x(t - a) + sin(t^2);a = 1"

static void test_each_lack_has_a_sentence(void)
{
    static const char *const models[] = {ORDINARY,
                                         FORCED,
                                         DELAYED,
                                         BOTH,
                                         "x' = -x + sin(t)",
                                         "x(n+1) = x(n)/2",
                                         "x(n+1) = n*x(n)",
                                         "x' = 1;when x > 1: x = 0",
                                         "x' = x;every 1: x = x/3",
                                         "x' = sin(t);when x > 1: x = 0",
                                         "x' = t;every 1: x = 0",
                                         "x' = -x(t - 1);every 1: x = 1"};
    for (size_t k = 0; k < G_N_ELEMENTS(models); k++) {
        g_autoptr(Bench) bench = bench_new("%s", models[k]);
        const SxKind *kind = bench->flow.kind;
        for (SxAbilities ability = 1; ability & SX_ABILITIES_ALL; ability <<= 1) {
            g_autoptr(GError) error = NULL;
            const bool can = sx_kind_can(kind, ability);
            g_assert_true(can == (sx_kind_why_not(kind, ability) == NULL));
            g_assert_true(can == sx_kind_require(kind, ability, &error));
            g_assert_true(can == (error == NULL));
        }
        g_assert_nonnull(kind->scheme);
        g_assert_true(!sx_kind_can(kind, SX_ABILITY_SHOOTING) || kind->advance);
        g_assert_true(!sx_kind_can(kind, SX_ABILITY_EQUILIBRIA) || kind->growth);
    }
}

static void test_the_sentence_names_the_cause(void)
{
    g_autoptr(Bench) bench = bench_new(BOTH);
    g_assert_nonnull(strstr(sx_kind_why_not(bench->flow.kind, SX_ABILITY_EQUILIBRIA), "contain t"));
    g_assert_nonnull(strstr(sx_kind_why_not(bench->flow.kind, SX_ABILITY_BACKWARD_TIME), "delay"));
}

static void test_a_delay_of_zero_is_none(void)
{
    static const char *const pairs[][2] = {{DELAYED, ORDINARY}, {BOTH, FORCED}};
    for (size_t k = 0; k < G_N_ELEMENTS(pairs); k++) {
        g_autoptr(Bench) delayed = bench_new("%s", pairs[k][0]), plain = bench_new("%s", pairs[k][1]);
        g_assert_false(sx_flow_can(&delayed->flow, SX_ABILITY_BACKWARD_TIME));
        g_assert_true(sx_document_set_parameter(delayed->document, 0, 0, NULL));
        bench_update(delayed);
        g_assert_true(delayed->flow.kind == plain->flow.kind);
        g_assert_false(sx_kind_can(delayed->document->system->kind, SX_ABILITY_BACKWARD_TIME));
    }
}

static void test_time_counts_only_in_the_rates(void)
{
    g_autoptr(Bench) history = bench_new(DELAYED ";history x: cos(t)"), unused = bench_new(ORDINARY ";h = sin(t)"),
                     used = bench_new("x' = h - x;h = sin(t)");
    g_assert_true(sx_flow_can(&history->flow, SX_ABILITY_EQUILIBRIA));
    g_assert_true(sx_flow_can(&unused->flow, SX_ABILITY_EQUILIBRIA));
    g_assert_false(sx_flow_can(&used->flow, SX_ABILITY_EQUILIBRIA));
}

static void test_advance_of_a_rotation(void)
{
    g_autoptr(Bench) bench = bench_new("x' = -y;y' = x");
    g_autoptr(SxStepper) stepper = sx_stepper_new(&bench->flow, 1e-12);
    double jacobian[4];
    SxAdvance advance = {.jacobian = jacobian};
    g_assert_true(bench->flow.kind->advance(stepper, (double[]){1, 0}, 1, &advance));
    assert_close(advance.end.state[0], cos(1), 1e-10);
    assert_close(advance.end.state[1], sin(1), 1e-10);
    const double rotation[] = {cos(1), -sin(1), sin(1), cos(1)};
    for (int k = 0; k < 4; k++)
        assert_close(jacobian[k], rotation[k], 1e-9);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    ADD_TEST(each_lack_has_a_sentence);
    ADD_TEST(the_sentence_names_the_cause);
    ADD_TEST(a_delay_of_zero_is_none);
    ADD_TEST(time_counts_only_in_the_rates);
    ADD_TEST(advance_of_a_rotation);
    return g_test_run();
}
