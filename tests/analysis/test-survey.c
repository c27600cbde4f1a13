/* The survey as a whole: what it doubts, and what only its sample orbits find. */
#include "analysis/survey.h"
#include "support.h"

static void test_a_cycle_round_a_distant_equilibrium(void)
{
    g_autoptr(Bench) bench = bench_new(DISTANT_CYCLE);
    for (int sweep = 0; sweep < 2; sweep++) {
        g_autoptr(SxSurvey) survey = (sweep ? sx_survey_new_for_sweep : sx_survey_new)(&bench->flow, &bench->view);
        g_assert_cmpint(sx_survey_equilibria(survey)->in_view, ==, 0);
        const GPtrArray *cycles = sweep ? sx_survey_cycles_for_sweep(survey) : sx_survey_cycles(survey);
        g_assert_cmpuint(cycles->len, ==, 1);
        assert_close(((const SxCycle *)cycles->pdata[0])->period, 2 * G_PI, 1e-7);
        assert_close(((const SxCycle *)cycles->pdata[0])->max[0], 40, 1e-7);
    }
}

static void test_doubts(void)
{
    static const struct {
        const char *text;
        SxDoubts doubts;
    } cases[] = {
        {"x' = y;y' = (1 - x^2) y - x", 0},
        {"x' = x - x^3", 0},
        {"x' = sin(t)", 0},
        {"x' = sin(t^2)", 0},
        {"x' = x(1 - x(t - 2));x in [0, 4]", SX_DOUBT_UNSTABLE_CYCLES},
        {"x' = -x;y' = -y;z' = -z", SX_DOUBT_UNSTABLE_CYCLES},
        {"x' = -2x y;y' = 2x y - y;x in [0, 1];y in [0, 1]", SX_DOUBT_UNPROVED_EQUILIBRIA},
        {"x' = sin(x);y' = sin(y);x in [-13, 13];y in [-13, 13]", SX_DOUBT_SCAN_CUT_SHORT},
        {"x' = sin(x);y' = -y;x in [-500, 500]",
         SX_DOUBT_TOO_MANY_SADDLES | SX_DOUBT_TOO_MANY_ATTRACTORS | SX_DOUBT_UNDECIDED_ORBITS},
    };
    for (size_t k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_autoptr(Bench) bench = bench_new("%s", cases[k].text);
        g_autoptr(SxSurvey) survey = sx_survey_new(&bench->flow, &bench->view);
        sx_survey_separatrices(survey);
        sx_survey_attractors(survey);
        g_test_message("%s", cases[k].text);
        g_assert_cmphex(sx_survey_doubts(survey), ==, cases[k].doubts);
    }
}

static bool is_set(const void *flag)
{
    return *(const bool *)flag;
}

static void test_what_a_cancellation_spoilt_is_found_again(void)
{
    g_autoptr(Bench) bench = bench_new("x' = y;y' = (1 - x^2) y - x");
    bool cancelled = false;
    bench->flow.cancel = (SxCancel){is_set, &cancelled};
    g_autoptr(SxSurvey) survey = sx_survey_new(&bench->flow, &bench->view);
    cancelled = true;
    g_assert_cmpuint(sx_survey_cycles(survey)->len, ==, 0);
    cancelled = false;
    sx_survey_forget_attractors(survey);
    g_assert_cmpuint(sx_survey_cycles(survey)->len, ==, 1);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_set_nonfatal_assertions();
    ADD_TEST(a_cycle_round_a_distant_equilibrium);
    ADD_TEST(doubts);
    ADD_TEST(what_a_cancellation_spoilt_is_found_again);
    return g_test_run();
}
