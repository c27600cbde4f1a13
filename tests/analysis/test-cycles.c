/* Limit cycles in the plane. */
#include "document/library.h"
#include "document/opening.h"
#include "support.h"

/* The scan must find them all by itself, without the help of sample orbits. */
static const GPtrArray *scanned_cycles(SxSurvey *survey)
{
    SxCycleScan *scan =
        sx_cycle_scan_new(sx_survey_flow(survey), sx_survey_view(survey), sx_survey_equilibria(survey), false);
    g_assert_cmpuint(scan->cycles->len, ==, sx_survey_cycles(survey)->len);
    sx_cycle_scan_free(scan);
    return sx_survey_cycles(survey);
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
        g_autoptr(SxSurvey) survey = sx_survey_new(&bench->flow, &bench->view);
        const GPtrArray *cycles = scanned_cycles(survey);
        g_assert_cmpint(cycles->len, ==, cases[k].count);
        bool stable = sx_equilibrium_set_at(sx_survey_equilibria(survey), 0)->stability == SX_STABLE;
        for (guint i = 0; i < cycles->len; i++) {
            const SxCycle *cycle = cycles->pdata[i];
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
        g_autoptr(SxSurvey) survey = sx_survey_new(&bench->flow, &bench->view);
        const GPtrArray *cycles = scanned_cycles(survey);
        g_assert_cmpuint(cycles->len, ==, cases[k].count);
    }
}

static guint count_cycles_shown(SxPortraitBuilder *builder, int spacing)
{
    g_assert_true(sx_portrait_builder_shade(builder, spacing));
    g_autoptr(SxPortrait) portrait = sx_portrait_builder_result(builder, 0);
    return portrait->basin_layers->cycles->len;
}

static void test_drafts_show_the_cycles_of_the_lessons(void)
{
    enum { VALUES = 5 };
    guint cycles = 0;
    for (const SxShelved *lesson = sx_library_contents(); lesson->name; lesson++) {
        g_autoptr(SxDocument) document = sx_document_open_built_in(lesson->name, NULL);
        const SxModel *model = document->system->model;
        SxFlow flow;
        sx_document_flow(document, &flow);
        for (int k = 0; k < VALUES && model->parameter_count > 0 && sx_flow_is_planar(&flow); k++) {
            document->parameters[0] = sx_range_at(model->parameters[0].range, (k + 0.5) / VALUES);
            g_test_message("%s at %g", lesson->name, document->parameters[0]);
            g_autoptr(SxPortraitBuilder) builder =
                sx_portrait_builder_new(document, (SxResolution){100, 100, 1}, 1, (SxCancel){0}, NULL);
            const guint drafted = count_cycles_shown(builder, 4);
            g_assert_cmpuint(drafted, ==, count_cycles_shown(builder, 1));
            cycles += drafted;
        }
    }
    g_assert_cmpuint(cycles, >, 0);
}

static void test_the_last_picture_has_the_close_cycles_that_a_draft_misses(void)
{
    g_autoptr(Bench) bench = bench_new("x' = g x - y;y' = x + g y;g = -(s - 0.25)(s - 1)(s - 2.25)(s - 2.56)(s - 3.24);"
                                       "s = x^2 + y^2;x in [-2, 2];y in [-2, 2];hide: basins");
    g_autoptr(SxPortraitBuilder) builder =
        sx_portrait_builder_new(bench->document, (SxResolution){100, 100, 1}, 1, (SxCancel){0}, NULL);
    g_assert_cmpuint(count_cycles_shown(builder, 4), <, 5);
    g_assert_cmpuint(count_cycles_shown(builder, 1), ==, 5);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_set_nonfatal_assertions();
    ADD_TEST(cycles_of_known_radius);
    ADD_TEST(cycles_among_several_equilibria);
    ADD_TEST(drafts_show_the_cycles_of_the_lessons);
    ADD_TEST(the_last_picture_has_the_close_cycles_that_a_draft_misses);
    return g_test_run();
}
