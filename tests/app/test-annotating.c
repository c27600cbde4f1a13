/* Naming, drawing, formulas, panels and the pen, with the pointer. */
#include "document/opening.h"
#include "document/storage.h"
#include "driver.h"
#include "plot/drawing/labels.h"

static const SxPicture *picture_of(void)
{
    return sx_canvas_picture(SX_CANVAS(driver_find("plane")));
}

static SxPoint2 on_screen(SxPoint2 point)
{
    const double scale = gtk_widget_get_width(driver_find("plane")) / picture_of()->width;
    return driver_locate(driver_find("plane"), point.u * scale, point.v * scale);
}

static SxPoint2 state_on_screen(double x, double y)
{
    return on_screen(sx_frame_point(&picture_of()->frame, x, y));
}

static void choose_from_menu(SxPoint2 at, const char *title)
{
    driver_do("mousemove %.0f %.0f click 3", at.u, at.v);
    driver_choose_item(title);
    driver_await(!driver_find("GtkPopoverMenu"));
}

static void fill_in(const char *name, const char *text)
{
    driver_await(driver_find(name));
    gtk_editable_set_text(GTK_EDITABLE(driver_find(name)), text);
}

static void test_naming_dragging_and_undoing(void)
{
    SxWindow *window = driver_open("lotka-volterra");
    choose_from_menu(state_on_screen(1, 1), "Name This Equilibrium");
    fill_in("annotation-label", "$E^*$");
    driver_answer("accept");
    driver_await(picture_of()->labels->len == 1);
    driver_settle(window);
    g_assert_cmpstr(sx_document_annotation(driver_document(window), 0)->key, ==, "equilibrium x > 0, y > 0");

    const SxRectangle box = g_array_index(picture_of()->labels, SxPlacedLabel, 0).box;
    const SxPoint2 from = on_screen((SxPoint2){box.x + box.width / 2, box.y + box.height / 2});
    driver_drag(from, (SxPoint2){from.u + 80, from.v - 40});
    driver_do("mouseup 1");
    driver_await(fabs(g_array_index(picture_of()->labels, SxPlacedLabel, 0).box.x - box.x - 80) < 2);
    g_assert_cmpuint(driver_document(window)->seeds->len, ==, 4);

    driver_focus(GTK_WIDGET(window));
    driver_do("key ctrl+z");
    driver_await(!sx_document_annotation(driver_document(window), 0)->given.is_moved);
    driver_do("key ctrl+z");
    driver_await(picture_of()->labels->len == 0 && !driver_find("annotations"));
    driver_close(window);
}

static void test_a_region_is_refused_until_it_is_one(void)
{
    SxWindow *window = driver_open("competition");
    choose_from_menu(state_on_screen(9, 9), "Add Text");
    driver_await(driver_find("annotation-kind"));
    gtk_drop_down_set_selected(GTK_DROP_DOWN(driver_find("annotation-kind")), SX_DRAW_REGION);
    fill_in("annotation-subject", "x = 3");
    g_assert_false(gtk_widget_is_sensitive(driver_alert_button("accept")));
    fill_in("annotation-subject", "x < K1, y < K2");
    driver_answer("accept");
    driver_await(sx_document_find_annotation(driver_document(window), "region x < K1, y < K2") >= 0);
    driver_settle(window);
    choose_from_menu(state_on_screen(9, 2), "Arrows on nullclines");
    driver_await(driver_document(window)->layers & SX_LAYER_NULLCLINE_ARROWS);
    driver_close(window);
}

static void text_read_cb(GObject *clipboard, GAsyncResult *result, gpointer text)
{
    *(char **)text = gdk_clipboard_read_text_finish(GDK_CLIPBOARD(clipboard), result, NULL);
}

static void test_formulas_are_copied_as_latex(void)
{
    SxWindow *window = driver_open("lotka-volterra");
    const SxPoint2 at = state_on_screen(1, 1);
    driver_do("mousemove %.0f %.0f click 1", at.u, at.v);
    driver_await(driver_find("copy-formulas"));
    g_signal_emit_by_name(driver_find("copy-formulas"), "clicked");
    g_autofree char *text = NULL;
    gdk_clipboard_read_text_async(gtk_widget_get_clipboard(GTK_WIDGET(window)), NULL, text_read_cb, (gpointer)&text);
    driver_await(text);
    g_assert_nonnull(strstr(text, "\\frac{d}{c}"));
    driver_close(window);
}

static void test_export_compares_and_animates(void)
{
    SxWindow *window = driver_open("rosenzweig-macarthur");
    g_autofree char *grid = driver_scratch("grid.png", NULL), *film = driver_scratch("film.gif", NULL);
    driver_click("export");
    fill_in("compare", "K = 20; Q = 25");
    driver_await(!gtk_widget_is_sensitive(driver_find("save-figure")));
    fill_in("compare", "K = 20; K = 25");
    driver_click("save-figure");
    driver_choose_file(grid);
    driver_await(g_file_test(grid, G_FILE_TEST_EXISTS) && !driver_find("alert"));
    g_autoptr(SxDocument) reopened = sx_document_open(grid, NULL, NULL);
    g_assert_cmpstr(reopened->figure.compared, ==, "K = 20; K = 25");

    driver_click("export");
    driver_await(driver_find("format"));
    gtk_drop_down_set_selected(GTK_DROP_DOWN(driver_find("format")), 3);
    driver_await(driver_find("frames"));
    fill_in("frames", "3");
    g_signal_emit_by_name(driver_find("frames"), "activate");
    driver_click("save-figure");
    driver_choose_file(film);
    driver_await(g_file_test(film, G_FILE_TEST_EXISTS) && !driver_find("alert"));
    g_autofree char *bytes = NULL;
    g_assert_true(g_file_get_contents(film, &bytes, NULL, NULL) && g_str_has_prefix(bytes, "GIF89a"));
    driver_close(window);
}

static void test_the_pen_leaves_the_document_alone(void)
{
    SxWindow *window = driver_open("lotka-volterra");
    g_autoptr(SxDocument) before = sx_document_copy(driver_document(window));
    driver_do("key F5");
    driver_await(sx_session_zoom(sx_window_session(window)) > 1);
    driver_do("key g");
    driver_settle(window);
    const GArray *strokes = g_object_get_data(G_OBJECT(driver_find("plane")), "strokes");
    driver_drag(state_on_screen(2, 1), state_on_screen(3, 3));
    driver_do("mouseup 1");
    driver_await(strokes->len > 3 && fabs(g_array_index(strokes, SxPoint2, strokes->len - 1).v - 3) < 0.05);
    g_assert_true(sx_document_equal(before, driver_document(window)));
    driver_do("key w");
    driver_await(strokes->len == 0);
    driver_do("key Escape");
    driver_await(!sx_session_has_pen(sx_window_session(window)));
    driver_close(window);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    driver_init();
    g_test_add_func("/naming", test_naming_dragging_and_undoing);
    g_test_add_func("/region", test_a_region_is_refused_until_it_is_one);
    g_test_add_func("/formulas", test_formulas_are_copied_as_latex);
    g_test_add_func("/export", test_export_compares_and_animates);
    g_test_add_func("/pen", test_the_pen_leaves_the_document_alone);
    return g_test_run();
}
