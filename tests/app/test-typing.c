/* The window as a student uses it, who copies a model or a table and has read nothing. */
#include "app/views/canvas.h"
#include "driver.h"

static const SxModel *model_of(SxWindow *window)
{
    return driver_document(window)->system->model;
}

static SxWindow *open_text(const char *name, const char *text)
{
    g_autofree char *path = driver_scratch(name, text);
    return driver_open(path);
}

static GtkTextBuffer *begin_editing(void)
{
    driver_do("key F2");
    driver_await(driver_find("source"));
    return gtk_text_view_get_buffer(GTK_TEXT_VIEW(driver_find("source")));
}

static bool has_text(GtkTextBuffer *buffer, const char *wanted)
{
    g_autofree char *text = NULL;
    g_object_get(buffer, "text", &text, NULL);
    return strstr(text, wanted) != NULL;
}

static void test_one_click_makes_every_slider(void)
{
    SxWindow *window = open_text("empty.sx", "x' = 0");
    gtk_text_buffer_set_text(begin_editing(), "dx/dt = rx(1 - x/K) - axy/(1+ahx)\ndy/dt = eaxy/(1+ahx) - my", -1);
    driver_await(driver_find("add-slider"));
    driver_click("add-slider");
    driver_await(driver_document(window)->system->dimension == 2);
    for (const char *name = "rKahem"; *name; name++) {
        g_autofree char *slider = g_strdup_printf("slider-%c", *name);
        driver_await(driver_find(slider));
    }
    driver_await(driver_document(window)->window.of[0].low == 0 && driver_document(window)->window.of[1].low == 0);
    driver_close(window);
}

static void test_an_efficiency_is_offered_its_slider(void)
{
    SxWindow *window = open_text("efficiency.sx", "x' = x - x y\ny' = e x y - y");
    driver_click("add-e");
    driver_await(driver_find("slider-e"));
    g_assert_false(model_of(window)->offers_e);
    g_assert_null(driver_find("add-e"));
    driver_close(window);
}

static void test_tab_completes_and_enter_does_not(void)
{
    SxWindow *window = open_text("names.sx", "growth = 1\nx' = -x\n");
    GtkTextBuffer *buffer = begin_editing();
    driver_do("key ctrl+End q equal g r");
    driver_await(driver_find("GtkSourceCompletionListBoxRow"));
    driver_do("key Tab");
    driver_await(has_text(buffer, "q=growth"));
    driver_await(!driver_find("GtkSourceCompletionListBoxRow"));
    driver_do("key plus s i");
    driver_await(driver_find("GtkSourceCompletionListBoxRow"));
    driver_do("key Return");
    driver_await(has_text(buffer, "q=growth+si\n"));
    driver_close(window);
}

static void test_a_slope_field_opens_and_takes_a_click(void)
{
    SxWindow *window = open_text("slopes.sx", "dy/dx = x - y\ny in [-5, 5]");
    SxCanvas *canvas = SX_CANVAS(driver_find("time"));
    driver_await(sx_canvas_picture(canvas));
    g_assert_null(driver_find("layer-basins"));
    const SxPoint2 at = sx_frame_point(&sx_canvas_picture(canvas)->frame, 2, 3),
                   screen = driver_locate(GTK_WIDGET(canvas), at.u, at.v);
    driver_do("mousemove %.0f %.0f click 1", screen.u, screen.v);
    driver_await(sx_canvas_picture(canvas)->scene->portrait->orbit_layers->series->len == 1);
    double value;
    sx_path_state_at(sx_orbit_layers_series(sx_canvas_picture(canvas)->scene->portrait->orbit_layers, 0)->path, 3,
                     &value);
    g_assert_cmpfloat_with_epsilon(value, 2 + 2 * exp(-1), 0.03);
    driver_do("click 4");
    driver_await(sx_range_span(driver_document(window)->window.of[0]) < 10);
    driver_close(window);
}

static void test_cells_are_pasted(void)
{
    SxWindow *window = open_text("hares.sx", "hare' = hare - hare lynx\nlynx' = hare lynx - lynx");
    gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(window)),
                           "Year\tLynxes\tHares\n1900\t4\t30\n1901\t6.1\t47.2\n1902\t9.8\t70.2\n");
    driver_do("key ctrl+v");
    driver_await(driver_document(window)->data);
    double seed[2];
    sx_document_seed(driver_document(window), driver_document(window)->selected, seed);
    g_assert_true(seed[0] == 30 && seed[1] == 4);
    driver_close(window);
}

static void test_the_text_may_outlive_its_window(void)
{
    SxWindow *window = open_text("late.sx", "x' = -x");
    GtkTextBuffer *buffer = begin_editing();
    g_autoptr(GtkWidget) view = g_object_ref(driver_find("source"));
    g_autoptr(GtkAdjustment) scroll = g_object_ref(gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(view)));
    g_object_add_weak_pointer(G_OBJECT(window), (gpointer *)&window);
    driver_close(window);
    driver_await(!window);
    gtk_adjustment_set_page_size(scroll, 1);
    gtk_text_buffer_set_text(buffer, "", -1);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    driver_init();
    g_test_add_func("/sliders", test_one_click_makes_every_slider);
    g_test_add_func("/efficiency", test_an_efficiency_is_offered_its_slider);
    g_test_add_func("/completion", test_tab_completes_and_enter_does_not);
    g_test_add_func("/slope_field", test_a_slope_field_opens_and_takes_a_click);
    g_test_add_func("/paste", test_cells_are_pasted);
    g_test_add_func("/late_text", test_the_text_may_outlive_its_window);
    return g_test_run();
}
