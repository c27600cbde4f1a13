/* What the window offers for maps, forcing, angles, chaos and chance. */
#include "driver.h"
#include "language/formula.h"
#include "language/printer.h"

static const SxPortrait *portrait_of(SxWindow *window)
{
    return sx_session_portrait(sx_window_session(window));
}

static void test_one_switch_brings_chance(void)
{
    SxWindow *window = driver_open("rosenzweig-macarthur");
    g_assert_true(!driver_find("redraw") && !driver_find("reactions") && !driver_find("layer-section") &&
                  !driver_find("layer-polar"));
    driver_click("chance");
    driver_await(driver_find("redraw"));
    driver_settle(window);
    g_assert_nonnull(portrait_of(window)->orbit_layers->ensemble);
    const guint32 seed = driver_document(window)->chance.seed;
    driver_click("redraw");
    driver_await(driver_document(window)->chance.seed != seed);
    driver_do("key ctrl+z");
    driver_await(driver_document(window)->chance.seed == seed);
    driver_do("key ctrl+z");
    driver_await(!driver_find("redraw"));
    driver_settle(window);
    g_assert_null(portrait_of(window)->orbit_layers->ensemble);
    driver_close(window);
}

static void test_the_reactions_of_a_delay_are_listed(void)
{
    SxWindow *window = driver_open("hutchinson");
    const SxModel *model = driver_document(window)->system->model;
    g_autoptr(GPtrArray) arena = sx_syntax_arena_new();
    g_autofree char *rate =
        sx_formula_text(sx_formula_of(model, model->graph, model->variables[0].rate, arena), SX_DIALECT_OWN);
    g_assert_nonnull(strstr(rate, "(t - tau)"));
    driver_click("chance");
    driver_await(driver_find("reactions"));
    gtk_expander_set_expanded(GTK_EXPANDER(driver_find("reactions")), TRUE);
    driver_await(gtk_widget_get_height(gtk_expander_get_child(GTK_EXPANDER(driver_find("reactions")))) > 0);
    driver_close(window);
}

static void test_only_populations_have_the_switch(void)
{
    SxWindow *window = driver_open("van-der-pol");
    g_assert_null(driver_find("chance"));
    driver_close(window);
}

static void test_a_click_starts_a_cobweb(void)
{
    SxWindow *window = driver_open("logistic-map");
    g_assert_null(driver_find("layer-field"));
    const guint seeds = driver_document(window)->seeds->len;
    driver_click("plane");
    driver_await(driver_document(window)->seeds->len == seeds + 1);
    driver_show("bifurcations");
    driver_close(window);
}

static void test_the_field_follows_the_cursor(void)
{
    SxWindow *window = driver_open("forced-duffing");
    GtkWidget *series = driver_find("series");
    const SxPoint2 at = driver_locate(series, gtk_widget_get_width(series) / 2.0, gtk_widget_get_height(series) / 2.0);
    driver_click("layer-nullclines");
    driver_do("mousemove %.0f %.0f mousemove_relative 2 0", at.u, at.v);
    driver_await(portrait_of(window)->field_layers->view.time > 0 &&
                 portrait_of(window)->field_layers->view.time == sx_session_cursor(sx_window_session(window)));
    g_assert_true(driver_document(window)->field_time == 0);
    driver_close(window);
}

static void test_the_section_is_moved_by_typing(void)
{
    SxWindow *window = driver_open("rossler");
    driver_show("section");
    g_assert_null(driver_find("layer-field"));
    driver_click("section-level");
    driver_do("key ctrl+a type \"y = -1\" ");
    driver_do("key Return");
    driver_await(sx_document_section_variable(driver_document(window)) == 1);
    driver_close(window);
}

static void test_more_time_is_offered_only_at_a_budget(void)
{
    SxWindow *window = driver_open("competition");
    g_assert_null(driver_find("layer-thorough"));
    g_autofree char *path = driver_scratch(
        "slow.sx", "x' = x(1 - x - y)\ny' = y(x - 0.5)\nevery 1e-9: x = x\nx in [0, 0.5]\ny in [0, 0.4]");
    sx_window_open(window, path);
    driver_click("layer-thorough");
    driver_await(driver_document(window)->layers & SX_LAYER_THOROUGH);
    driver_close(window);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    driver_init();
    g_test_add_func("/chance", test_one_switch_brings_chance);
    g_test_add_func("/delayed_reactions", test_the_reactions_of_a_delay_are_listed);
    g_test_add_func("/no_chance", test_only_populations_have_the_switch);
    g_test_add_func("/cobweb", test_a_click_starts_a_cobweb);
    g_test_add_func("/cursor", test_the_field_follows_the_cursor);
    g_test_add_func("/more_time", test_more_time_is_offered_only_at_a_budget);
    g_test_add_func("/section", test_the_section_is_moved_by_typing);
    return g_test_run();
}
