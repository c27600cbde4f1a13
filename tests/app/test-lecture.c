/* The window as a lecturer uses it: the library, the editor, documents and presenting. */
#include "app/session/preferences.h"
#include "app/views/canvas.h"
#include "document/opening.h"
#include "document/storage.h"
#include "driver.h"

#include <glib/gstdio.h>
#include <sys/wait.h>

static const SxModel *model_of(SxWindow *window)
{
    return driver_document(window)->system->model;
}

static bool is_gone(SxWindow *window)
{
    return !g_list_find(gtk_application_get_windows(GTK_APPLICATION(g_application_get_default())), window);
}

static void test_picture_follows_the_typing(void)
{
    SxWindow *window = driver_open(NULL);
    driver_do("key ctrl+n");
    driver_await(driver_find("source"));
    driver_do("key ctrl+a type \"x' = x(1 - x/5000)\"");
    driver_await(model_of(window)->variable_count == 1 && !driver_document(window)->draft);
    driver_settle(window);
    g_assert_cmpint(sx_session_portrait(sx_window_session(window))->field_layers->equilibria->in_view, ==, 2);
    g_assert_true(driver_document(window)->window.of[0].low == 0 && driver_document(window)->window.of[0].high < 10000);

    const SxSystem *good = driver_document(window)->system;
    driver_do("type \" - h\"");
    driver_await(driver_find("add-slider"));
    g_assert_true(sx_canvas_picture(SX_CANVAS(driver_find("plane")))->scene->document->system == good);
    GtkTextBuffer *buffer = gtk_text_view_get_buffer(GTK_TEXT_VIEW(driver_find("source")));
    GtkTextIter at;
    gtk_text_buffer_get_iter_at_offset(buffer, &at, 21);
    g_assert_true(
        gtk_text_iter_starts_tag(&at, gtk_text_tag_table_lookup(gtk_text_buffer_get_tag_table(buffer), "problem")));
    driver_click("add-slider");
    driver_await(driver_find("slider-h") && !driver_find("problem"));

    driver_click("range-h");
    driver_await(driver_find("log-range"));
    driver_do("key ctrl+a type 0,5");
    driver_click("log-range");
    driver_click("apply-range");
    driver_await(model_of(window)->parameters[0].range.logarithmic);
    g_autofree char *text = NULL;
    g_object_get(buffer, "text", &text, NULL);
    g_assert_cmpstr(text, ==, "x' = x(1 - x/5000) - h\nh = 1 in [0.5, 2] log\n");
    driver_focus(GTK_WIDGET(window)); /* the popover had grabbed the keyboard */
    driver_do("key ctrl+z");
    driver_await(!model_of(window)->parameters[0].range.logarithmic);
    driver_close(window);
}

static void test_a_drag_is_one_step(void)
{
    SxWindow *window = driver_open("rosenzweig-macarthur");
    g_autoptr(SxDocument) before = sx_document_copy(driver_document(window));
    GtkWidget *slider = driver_find("slider-K");
    const double width = gtk_widget_get_width(slider), middle = gtk_widget_get_height(slider) / 2.0;
    driver_drag(driver_locate(slider, 0.28 * width, middle), driver_locate(slider, 0.42 * width, middle));
    driver_do("sleep 1.5 mousemove_relative 20 0 mouseup 1");
    const double dragged = driver_document(window)->parameters[0];
    driver_click("plane");
    driver_click("layer-field");
    driver_click("freeze");
    g_autoptr(SxDocument) after = sx_document_copy(driver_document(window));
    driver_do("key ctrl+z ctrl+z ctrl+z");
    g_assert_true(driver_document(window)->parameters[0] == dragged && driver_document(window)->seeds->len == 1);
    driver_do("key ctrl+z");
    g_assert_true(sx_document_equal(driver_document(window), before));
    g_assert_false(g_str_has_prefix(gtk_window_get_title(GTK_WINDOW(window)), "•"));
    driver_do("key ctrl+shift+z ctrl+shift+z ctrl+shift+z ctrl+shift+z");
    g_assert_true(sx_document_equal(driver_document(window), after) && after->frozen.parameters);
    driver_close(window);
}

static void test_library_is_searched_and_undone(void)
{
    SxWindow *window = driver_open(NULL);
    const guint seeds = driver_document(window)->seeds->len;
    driver_click("plane");
    driver_click("library");
    driver_await(driver_find("lotka-volterra") && gtk_picture_get_paintable(GTK_PICTURE(gtk_widget_get_first_child(
                                                      gtk_widget_get_first_child(driver_find("lotka-volterra"))))));
    driver_focus(driver_find("search"));
    driver_do("type hutchin");
    driver_await(!driver_find("lotka-volterra"));
    driver_do("key Return");
    driver_await(model_of(window)->delay_count == 1);
    driver_focus(GTK_WIDGET(window));
    driver_do("key ctrl+z");
    g_assert_true(model_of(window)->delay_count == 0 && driver_document(window)->seeds->len == seeds + 1);
    driver_close(window);
}

static void test_closing_asks_and_saving_keeps_everything(void)
{
    SxWindow *window = driver_open(NULL);
    g_autofree char *path = driver_scratch("lesson.sx", NULL);
    driver_click("plane");
    g_autoptr(SxDocument) shown = sx_document_copy(driver_document(window));
    driver_do("key ctrl+w");
    driver_answer("cancel");
    g_assert_false(is_gone(window));
    gtk_window_close(GTK_WINDOW(window));
    driver_answer("accept");
    driver_choose_file(path);
    driver_await(is_gone(window));
    window = driver_open(path);
    g_assert_true(sx_document_equal(driver_document(window), shown));
    g_auto(GStrv) recent = sx_recent_files();
    g_assert_cmpstr(recent[0], ==, path);
    gtk_window_close(GTK_WINDOW(window));
    g_assert_true(is_gone(window));
}

static void test_a_long_text_has_a_scrollbar(void)
{
    SxWindow *window = driver_open(NULL);
    driver_do("key ctrl+n");
    driver_await(driver_find("source"));
    g_assert_null(driver_find("text-scrollbar"));
    driver_do("key ctrl+End key --repeat 80 --delay 5 Return");
    driver_await(driver_find("text-scrollbar"));
    GtkWidget *bar = driver_find("text-scrollbar");
    GtkAdjustment *text = gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(driver_find("source"))),
                  *shown = gtk_scrollbar_get_adjustment(GTK_SCROLLBAR(bar));
    driver_await(gtk_adjustment_get_value(text) > 100 &&
                 gtk_adjustment_get_value(shown) == gtk_adjustment_get_value(text));
    const double middle = gtk_widget_get_width(bar) / 2.0;
    driver_drag(driver_locate(bar, middle, gtk_widget_get_height(bar) - 20), driver_locate(bar, middle, -40));
    driver_do("mouseup 1");
    driver_await(gtk_adjustment_get_value(text) == 0);
    driver_do("key ctrl+a type \"x' = -x\"");
    driver_await(!driver_find("text-scrollbar"));
    driver_close(window);
}

static void test_saving_takes_what_is_typed_and_spares_other_work(void)
{
    g_autofree char *path = driver_scratch("second.sx", NULL);
    SxWindow *window = driver_open("lotka-volterra");
    GtkWidget *entry =
        gtk_grid_get_child_at(GTK_GRID(gtk_widget_get_ancestor(driver_find("slider-a"), GTK_TYPE_GRID)), 2, 0);
    gtk_widget_grab_focus(entry);
    driver_do("key ctrl+a type 0.0000248318");
    driver_do("key ctrl+s");
    driver_choose_file(path);
    driver_await(!g_str_has_prefix(gtk_window_get_title(GTK_WINDOW(window)), "•"));
    g_autoptr(SxDocument) saved = sx_document_open(path, NULL, NULL);
    g_assert_cmpfloat(saved->parameters[0], ==, 2.48318e-5);
    driver_focus(GTK_WIDGET(window));
    driver_click("layer-field");
    g_assert_cmpstr(gtk_editable_get_text(GTK_EDITABLE(entry)), ==, "2.48e-5");
    driver_do("key ctrl+z ctrl+z ctrl+z");
    g_assert_cmpstr(model_of(window)->title, ==, saved->system->model->title);
    g_free(driver_scratch("second.sx", "x' = 1"));
    driver_do("key ctrl+s");
    driver_answer("cancel");
    g_autoptr(SxDocument) spared = sx_document_open(path, NULL, NULL);
    g_assert_cmpint(spared->system->dimension, ==, 1);
    driver_close(window);
}

static void test_failed_save_keeps_the_window(void)
{
    g_autofree char *folder = driver_scratch("vanishing", NULL);
    g_assert_cmpint(g_mkdir(folder, 0700), ==, 0);
    g_autofree char *path = driver_scratch("vanishing/m.sx", "x' = -x\ny' = -y");
    SxWindow *window = driver_open(path);
    driver_click("layer-field");
    g_assert_true(g_unlink(path) == 0 && g_rmdir(folder) == 0);
    gtk_window_close(GTK_WINDOW(window));
    driver_answer("accept");
    driver_answer("close");
    g_assert_true(!is_gone(window) && g_str_has_prefix(gtk_window_get_title(GTK_WINDOW(window)), "•"));
    driver_close(window);
}

static bool has_unsaved(const char *words)
{
    g_autofree char *parent = g_build_filename(g_get_user_state_dir(), "separatrix", NULL);
    g_autoptr(GDir) folders = g_dir_open(parent, 0, NULL);
    for (const char *name; folders && (name = g_dir_read_name(folders));) {
        g_autofree char *path = g_build_filename(parent, name, "unsaved.sx", NULL), *text = NULL;
        if (g_file_get_contents(path, &text, NULL, NULL) && strstr(text, words))
            return true;
    }
    return false;
}

static void test_work_survives_a_kill(void)
{
    g_autofree char *path = driver_scratch("precious.sx", "title: Precious\nx' = -x\n");
    g_autofree char *program = g_test_build_filename(G_TEST_BUILT, "..", "src", "separatrix", NULL);
    GPid pid = 0;
    g_assert_true(g_spawn_async(NULL, (char *[]){program, path, NULL}, NULL,
                                G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_STDOUT_TO_DEV_NULL, NULL, NULL, &pid, NULL));
    driver_do("search --sync --onlyvisible --name Precious windowfocus --sync sleep 0.5 key F2 sleep 1 key ctrl+End "
              "type \"y' = x - y\"");
    driver_await(has_unsaved("y' = x - y\n"));
    driver_do("type \" + (\"");
    driver_await(has_unsaved("+ ("));
    SxWindow *window = driver_open(NULL);
    sx_window_offer_recovery(window);
    g_assert_null(driver_find("alert"));
    kill(pid, SIGKILL);
    waitpid(pid, NULL, 0);
    sx_window_offer_recovery(window);
    driver_answer("accept");
    driver_await(driver_find("problem"));
    g_assert_cmpint(model_of(window)->variable_count, ==, 2);
    g_assert_true(g_str_has_suffix(driver_document(window)->draft, "y' = x - y + ("));
    driver_focus(GTK_WIDGET(window));
    driver_do("key ctrl+s");
    driver_await(!has_unsaved("Precious"));
    g_autoptr(SxDocument) saved = sx_document_open(path, NULL, NULL);
    g_assert_true(sx_document_equal(saved, driver_document(window)));
    driver_close(window);
}

static void test_presenting(void)
{
    SxWindow *window = driver_open("rosenzweig-macarthur");
    SxSession *session = sx_window_session(window);
    driver_do("key F5");
    driver_await(sx_session_zoom(session) > 1 && !driver_find("export") && !driver_find("equilibria") &&
                 driver_find("slider-K"));
    driver_do("key f Page_Down Page_Down");
    driver_settle(window);
    const SxPortrait *portrait = sx_session_portrait(session);
    g_assert_true(portrait->frozen_layers->field_layers->document->parameters[0] == 20 &&
                  portrait->field_layers->document->parameters[0] == 25);
    driver_do("key l");
    g_assert_cmpuint(driver_document(window)->layers & ~SX_LAYER_ANNOTATIONS, ==, SX_LAYER_LEGEND);
    driver_do("key l l l shift+l");
    g_assert_cmpuint(driver_document(window)->layers & ~SX_LAYER_ANNOTATIONS, ==,
                     SX_LAYER_LEGEND | SX_LAYER_FIELD | SX_LAYER_NULLCLINES);
    driver_do("key t d");
    driver_await(sx_session_cursor(session) > 0 && sx_session_particles(session) &&
                 sx_session_particles(session)->len > 100);
    driver_click("play-K");
    driver_await(driver_document(window)->parameters[0] > 27);
    driver_do("key Page_Down sleep 0.3");
    g_assert_cmpfloat(driver_document(window)->parameters[0], ==, 60);
    driver_do("key t d Escape");
    driver_await(sx_session_zoom(session) == 1 && driver_find("export") && !sx_session_particles(session));
    driver_close(window);
}

static void test_exports_of_other_kinds(void)
{
    SxWindow *window = driver_open("lotka-volterra");
    g_autofree char *table = driver_scratch("orbits.csv", NULL), *sweep = driver_scratch("sweep", NULL),
                    *last = driver_scratch("sweep/Lotka–Volterra-0003.png", NULL);
    g_assert_cmpint(g_mkdir(sweep, 0700), ==, 0);
    driver_do("key ctrl+shift+c");
    GdkClipboard *clipboard = gtk_widget_get_clipboard(GTK_WIDGET(window));
    driver_await(gdk_content_formats_contain_mime_type(gdk_clipboard_get_formats(clipboard), "image/png"));
    gtk_widget_activate_action(GTK_WIDGET(window), "win.export-orbits", NULL);
    driver_choose_file(table);
    driver_await(g_file_test(table, G_FILE_TEST_EXISTS));
    driver_click("export");
    driver_click("with-values");
    gtk_editable_set_text(GTK_EDITABLE(driver_find("figure-title")), "a < b & c");
    gtk_drop_down_set_selected(GTK_DROP_DOWN(driver_find("sweep")), 3);
    driver_focus(driver_find("sweep"));
    driver_click("frames");
    driver_do("key ctrl+a 3 Return");
    driver_click("save-figure");
    driver_choose_file(sweep);
    driver_await(g_file_test(last, G_FILE_TEST_EXISTS) && !driver_find("alert"));
    g_autoptr(SxDocument) frame = sx_document_open(last, NULL, NULL);
    g_assert_true(frame->figure.values && frame->parameters[1] == model_of(window)->parameters[1].range.high);
    g_assert_cmpstr(frame->figure.title, ==, "a < b & c");
    driver_close(window);
}

static const char *text_of(const char *label)
{
    return driver_find(label) ? gtk_label_get_text(GTK_LABEL(driver_find(label))) : "";
}

/* From a window of its own, through the X server. */
static void drop(const char *path, const char *target)
{
    g_autoptr(GFile) file = g_file_new_for_path(path);
    g_autofree char *uri = g_file_get_uri(file), *list = g_strconcat(uri, "\r\n", NULL);
    g_autoptr(GBytes) bytes = g_bytes_new(list, strlen(list));
    g_autoptr(GdkContentProvider) content = gdk_content_provider_new_for_bytes("text/uri-list", bytes);
    GtkWidget *source =
        g_object_new(GTK_TYPE_WINDOW, "decorated", FALSE, "default-width", 80, "default-height", 80, NULL);
    gtk_widget_add_controller(source, g_object_new(GTK_TYPE_DRAG_SOURCE, "content", content, NULL));
    gtk_window_present(GTK_WINDOW(source));
    driver_focus(source);
    driver_do("mousemove 20 20 mousedown 1 sleep 0.2 mousemove 50 50 sleep 0.2");
    const SxPoint2 to = driver_locate(driver_find(target), 200, 200);
    driver_do("mousemove %.0f %.0f sleep 0.2 mousemove_relative 5 5 sleep 0.2 mouseup 1 sleep 0.3", to.u, to.v);
    gtk_window_destroy(GTK_WINDOW(source));
}

static void test_table_is_dropped_fitted_and_undone(void)
{
    g_autofree char *model =
        driver_scratch("growth.sx", "x' = r x\ny' = -y\nr = 0.1 in [0, 1]\nx in [0, 1]\ny in [0, 1]");
    g_autofree char *table = driver_scratch("counts.csv", "day;cells\n3;1,000\n4;2,000\n5;4,000\n6;8,000\n");
    SxWindow *window = driver_open(model);
    drop(table, "plane");
    driver_answer("comma");
    driver_await(driver_find("column-2"));
    driver_focus(GTK_WIDGET(window));
    gtk_drop_down_set_selected(GTK_DROP_DOWN(driver_find("column-2")), 2);
    driver_await(strstr(text_of("misfit"), "52.7"));
    g_assert_cmpfloat(driver_document(window)->window.of[0].high, >, 8);
    driver_click("fit");
    driver_await(strstr(text_of("fit-result"), "r = 0.6931"));
    g_assert_nonnull(strstr(text_of("fit-warnings"), "y(0)"));
    driver_settle(window);
    g_assert_cmpfloat(sx_session_portrait(sx_window_session(window))->orbit_layers->misfit, <, 1e-8);
    driver_do("key ctrl+z");
    g_assert_true(driver_document(window)->parameters[0] == 0.1 && !driver_find("fit-result"));
    g_signal_emit_by_name(driver_find("fit"), "clicked");
    g_signal_emit_by_name(driver_find("fit"), "clicked");
    driver_do("sleep 1");
    g_assert_cmpfloat(driver_document(window)->parameters[0], ==, 0.1);
    driver_click("remove-data");
    g_assert_null(driver_document(window)->data);
    driver_close(window);
}

static void test_closing_in_the_middle_of_work_loses_nothing(void)
{
    g_autofree char *path =
        driver_scratch("busy.sx", "x' = x(1 - x(t - tau) - 5y)\ny' = y(7x - 1 - y(t - tau))\ntau = 1\nx in [0, 1]\ny "
                                  "in [0, 1]\ndata: t, x\ndata: 0, 0.2\ndata: 50, 0.1\ndata: 90, 0.3\ndata: 99, 0.2");
    SxWindow *window = driver_open(path);
    sx_session_set_parameter(sx_window_session(window), 0, 6.3);
    g_signal_emit_by_name(driver_find("fit"), "clicked");
    gtk_window_close(GTK_WINDOW(window));
    g_assert_false(sx_session_is_settled(sx_window_session(window)));
    driver_answer("accept");
    driver_await(is_gone(window));
    g_autoptr(SxDocument) saved = sx_document_open(path, NULL, NULL);
    g_assert_true(saved->parameters[0] != 1 && saved->data->rows == 4);
}

static void test_other_windows_open_and_a_small_screen_suffices(void)
{
    SxWindow *window = driver_open("squirrels");
    for (int k = 0; k < 3; k++) {
        int width = 0, height = 0;
        gtk_widget_measure(GTK_WIDGET(window), GTK_ORIENTATION_HORIZONTAL, -1, &width, NULL, NULL, NULL);
        gtk_widget_measure(GTK_WIDGET(window), GTK_ORIENTATION_VERTICAL, 1024, &height, NULL, NULL, NULL);
        g_assert_cmpint(width, <=, 1024);
        g_assert_cmpint(height, <=, 700);
        driver_do(k ? "key F5" : "key F2");
    }
    for (int k = 0; k < 2; k++) {
        const char *type = k ? "AdwAboutWindow" : "GtkShortcutsWindow";
        gtk_widget_activate_action(GTK_WIDGET(window), k ? "win.about" : "win.shortcuts", NULL);
        driver_await(driver_find(type));
        gtk_window_destroy(GTK_WINDOW(driver_find(type)));
    }
    driver_focus(GTK_WIDGET(window));
    driver_do("key F9 ctrl+w");
    driver_await(is_gone(window));
    window = driver_open(NULL);
    g_assert_null(driver_find("equilibria"));
    g_settings_reset(sx_preferences(), "show-results");
    driver_close(window);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    driver_init();
    g_test_add_func("/typing", test_picture_follows_the_typing);
    g_test_add_func("/scrollbar", test_a_long_text_has_a_scrollbar);
    g_test_add_func("/undo", test_a_drag_is_one_step);
    g_test_add_func("/library", test_library_is_searched_and_undone);
    g_test_add_func("/saving", test_closing_asks_and_saving_keeps_everything);
    g_test_add_func("/careful_saving", test_saving_takes_what_is_typed_and_spares_other_work);
    g_test_add_func("/failed_save", test_failed_save_keeps_the_window);
    g_test_add_func("/recovery", test_work_survives_a_kill);
    g_test_add_func("/presenting", test_presenting);
    g_test_add_func("/exports", test_exports_of_other_kinds);
    g_test_add_func("/fit", test_table_is_dropped_fitted_and_undone);
    g_test_add_func("/closing_while_busy", test_closing_in_the_middle_of_work_loses_nothing);
    g_test_add_func("/habits", test_other_windows_open_and_a_small_screen_suffices);
    return g_test_run();
}
