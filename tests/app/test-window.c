/* The real window, under real pointer and key events. Any warning from GTK is fatal. */
#include "driver.h"

static const SxPicture *plane_picture(void)
{
    return sx_canvas_picture(SX_CANVAS(driver_find("plane")));
}

static char *plane_checksum(void)
{
    GdkTexture *texture = plane_picture()->texture;
    const gsize stride = 4UL * gdk_texture_get_width(texture), size = stride * gdk_texture_get_height(texture);
    g_autofree guchar *pixels = g_malloc(size);
    gdk_texture_download(texture, pixels, stride);
    return g_compute_checksum_for_data(G_CHECKSUM_MD5, pixels, size);
}

static SxPoint2 on_plane(double x, double y)
{
    const SxPoint2 at = sx_frame_point(&plane_picture()->frame, x, y);
    return driver_locate(driver_find("plane"), at.u, at.v);
}

static void assert_seed_near(SxWindow *window, double x, double y, double tolerance)
{
    double seed[2];
    sx_document_seed(driver_document(window), driver_document(window)->selected, seed);
    g_assert_cmpfloat(hypot(seed[0] - x, seed[1] - y), <=, tolerance);
}

static void test_seeds_are_clicked_dragged_typed_and_deleted(void)
{
    SxWindow *window = driver_open(NULL);
    const guint before = driver_document(window)->seeds->len;
    driver_do("mousemove %.0f %.0f click 1", on_plane(4, 10).u, on_plane(4, 10).v);
    driver_settle(window);
    const GPtrArray *orbits = plane_picture()->scene->portrait->orbit_layers->orbits;
    g_assert_cmpuint(orbits->len, ==, before + 1);
    g_assert_cmpint(((const SxOrbit *)orbits->pdata[before])->forward.stop.reason, ==, SX_STOP_EQUILIBRIUM);
    g_assert_cmpint(((const SxOrbit *)orbits->pdata[before])->backward.stop.reason, ==, SX_STOP_BLOW_UP);
    assert_seed_near(window, 4, 10, 0.1);

    driver_drag(on_plane(4, 10), on_plane(8, 3));
    driver_do("mouseup 1");
    assert_seed_near(window, 8, 3, 0.1);
    driver_click("start-x");
    driver_do("key ctrl+a 7 comma 2 5 Tab ctrl+a 9 Return");
    assert_seed_near(window, 7.25, 9, 0);
    driver_do("key ctrl+a z Return");
    assert_seed_near(window, 7.25, 9, 0);
    g_assert_true(gtk_widget_has_css_class(driver_find("start-y"), "error"));
    driver_do("mousemove %.0f %.0f click 3", on_plane(7.25, 9).u, on_plane(7.25, 9).v);
    g_assert_cmpuint(driver_document(window)->seeds->len, ==, before);
    driver_close(window);
}

static void test_picture_follows_a_slider_while_it_is_held(void)
{
    SxWindow *window = driver_open("rosenzweig-macarthur");
    g_autofree char *before = plane_checksum();
    GtkWidget *slider = driver_find("slider-K");
    const double width = gtk_widget_get_width(slider), middle = gtk_widget_get_height(slider) / 2.0;
    g_assert_null(driver_find("cycles"));
    driver_drag(driver_locate(slider, 0.28 * width, middle), driver_locate(slider, 0.42 * width, middle));
    driver_settle(window);
    g_autofree char *during = plane_checksum();
    g_assert_cmpstr(during, !=, before);
    g_assert_cmpfloat(driver_document(window)->parameters[0], >, 70.0 / 3);
    driver_await(driver_find("cycles"));
    g_assert_nonnull(strstr(gtk_label_get_text(GTK_LABEL(driver_find("cycles"))), "stable, period"));
    driver_do("mouseup 1");
    driver_close(window);
}

static void test_pan_zoom_reset_and_layers(void)
{
    SxWindow *window = driver_open(NULL);
    const SxRange *across = &driver_document(window)->window.of[0];
    driver_drag(on_plane(8, 9), on_plane(6, 9));
    driver_do("mouseup 1");
    g_assert_cmpfloat_with_epsilon(across->low, 2, 0.1);
    driver_do("click 4");
    g_assert_cmpfloat(sx_range_span(*across), <, 13);
    driver_do("key ctrl+0");
    g_assert_true(across->low == 0 && across->high == 14);
    driver_click("layer-streamlines");
    driver_click("jacobian");
    driver_click("trace");
    driver_settle(window);
    g_assert_nonnull(plane_picture()->scene->portrait->field_layers->streamlines);
    driver_close(window);
}

static void test_export_writes_a_picture(void)
{
    SxWindow *window = driver_open(NULL);
    g_autofree char *path = g_build_filename(g_get_user_data_dir(), "figure.png", NULL);
    driver_click("export");
    driver_await(driver_find("preview") && gtk_picture_get_paintable(GTK_PICTURE(driver_find("preview"))));
    driver_click("save-figure");
    driver_choose_file(path);
    driver_await(g_file_test(path, G_FILE_TEST_EXISTS) && driver_find("AdwToastWidget"));
    g_autoptr(GdkTexture) figure = gdk_texture_new_from_filename(path, NULL);
    g_assert_cmpint(gdk_texture_get_width(figure), ==, 1520);
    driver_close(window);
}

static void test_failed_open_keeps_the_model(void)
{
    SxWindow *window = driver_open(NULL);
    const SxSystem *before = driver_document(window)->system;
    g_autofree char *path = driver_scratch("broken.sx", "x' = <b> & (1");
    sx_window_open(window, path);
    g_autofree char *body = driver_alert_body();
    g_assert_nonnull(strstr(body, "broken.sx:1:"));
    g_assert_true(driver_document(window)->system == before);
    driver_answer("close");
    driver_close(window);
}

static void test_awkward_models_take_a_click(void)
{
    static const char *const models[] = {
        "x' = x(1 - x) - h\nh = 0.2\ntitle: a < b & c\nlabel h: <i>\nnote: &\nscenario <&>: h = 0",
        "x' = y\ny' = sin(t) - x",
        "x' = 0\ny' = 0",
        "x' = sqrt(-1 - x^2)\ny' = y/0",
        "x' = -x\ny' = -y\nz' = x y - z",
    };
    for (size_t k = 0; k < G_N_ELEMENTS(models); k++) {
        g_autofree char *path = driver_scratch("awkward.sx", models[k]);
        SxWindow *window = driver_open(path);
        driver_click("plane");
        driver_click("add-orbit");
        driver_settle(window);
        g_assert_cmpuint(plane_picture()->scene->portrait->orbit_layers->series->len, >=, 1);
        driver_close(window);
    }
}

static void test_slices_axes_and_space(void)
{
    SxWindow *window = driver_open("squirrels");
    const SxDocument *document = driver_document(window);
    double seed[3];
    driver_click("slider-z");
    driver_click("plane");
    sx_document_seed(document, document->selected, seed);
    g_assert_cmpfloat(seed[2], ==, document->slice[2]);
    g_assert_cmpfloat_with_epsilon(seed[2], sx_range_at(document->home.of[2], 0.5), 0.05);
    gtk_drop_down_set_selected(GTK_DROP_DOWN(driver_find("up")), 2);
    driver_click("log-up");
    driver_click("series-y");
    driver_settle(window);
    g_assert_true(document->axes[1] == 2 && document->axes[2] == 1 && plane_picture()->frame.up.logarithmic);
    g_assert_cmpuint(sx_orbit_layers_series(plane_picture()->scene->portrait->orbit_layers, 0)->values->len, ==, 2);
    driver_show("space");
    driver_drag(driver_locate(driver_find("space"), 200, 200), driver_locate(driver_find("space"), 300, 200));
    driver_do("mouseup 1");
    g_assert_cmpfloat(document->camera.turn, >, SX_DEFAULT_CAMERA.turn + 30);
    driver_close(window);
}

static void test_delay_shows_its_oscillation(void)
{
    SxWindow *window = driver_open("hutchinson");
    driver_await(strstr(gtk_label_get_text(GTK_LABEL(driver_find("orbit-details"))), "period 7.53"));
    driver_click("plane");
    driver_click("jacobian");
    gtk_drop_down_set_selected(GTK_DROP_DOWN(driver_find("up")), 0);
    driver_settle(window);
    g_assert_nonnull(plane_picture()->scene->portrait->field_layers->graph);
    driver_close(window);
}

static void test_diagram_and_map_move_the_sliders(void)
{
    SxWindow *window = driver_open(NULL);
    SxSession *session = sx_window_session(window);
    const double *parameters = driver_document(window)->parameters;
    driver_await(sx_overview_set_marks(sx_session_overviews(session), driver_document(window), 1));
    g_assert_cmpfloat_with_epsilon(
        g_array_index(sx_overview_set_marks(sx_session_overviews(session), driver_document(window), 1), SxBifurcation,
                      0)
            .value,
        1, 1e-6);
    for (int map = 0; map < 2; map++) {
        driver_show(map ? "map" : "bifurcations");
        SxCanvas *canvas = SX_CANVAS(driver_find(map ? "map" : "bifurcations"));
        driver_await(sx_canvas_picture(canvas)->frame.area.width > 0);
        const SxPoint2 at = sx_frame_place(&sx_canvas_picture(canvas)->frame, (SxPoint2){0.2 + 0.1 * map, 0.2});
        const SxPoint2 screen = driver_locate(GTK_WIDGET(canvas), at.u, at.v);
        driver_do("mousemove %.0f %.0f click 1", screen.u, screen.v);
        g_assert_cmpfloat_with_epsilon(parameters[0], 0.5 + 0.25 * map, 0.02);
        g_assert_cmpfloat_with_epsilon(parameters[1], map ? 0.5 : 1.3, 0.03);
        g_assert_nonnull(driver_find("plane"));
    }
    sx_session_set_parameter(session, 0, 2);
    g_assert_null(sx_overview_set_marks(sx_session_overviews(session), driver_document(window), 1));
    driver_close(window);
}

static SxPoint2 on_screen(SxCanvas *canvas, double across, double up)
{
    const SxPoint2 at = sx_frame_point(&sx_canvas_picture(canvas)->frame, across, up);
    return driver_locate(GTK_WIDGET(canvas), at.u, at.v);
}

static bool shows_whole_diagram(SxWindow *window, SxCanvas *canvas)
{
    const SxOverviewSet *set = sx_canvas_picture(canvas)->scene->overviews;
    const SxOverview *overview = set ? set->by_kind[SX_OVERVIEW_DIAGRAM] : NULL;
    return overview && overview->finished &&
           sx_same_overview(SX_OVERVIEW_DIAGRAM, overview->document, driver_document(window)) &&
           strcmp(overview->heights->quantity, sx_document_upright(driver_document(window))) == 0;
}

static void test_diagram_is_an_instrument(void)
{
    SxWindow *window = driver_open("hutchinson");
    const SxDocument *document = driver_document(window);
    driver_show("bifurcations");
    SxCanvas *canvas = SX_CANVAS(driver_find("bifurcations"));
    driver_await(shows_whole_diagram(window, canvas));
    g_assert_null(driver_find("whole-range"));

    /* The peak at this lag lies beyond the plane's window, which has to widen. */
    SxPoint2 at = on_screen(canvas, 2.5, 4.7);
    driver_do("mousemove %.0f %.0f click 1", at.u, at.v);
    g_assert_cmpfloat_with_epsilon(document->parameters[0], 2.5, 0.1);
    g_assert_cmpint(sx_session_picked(sx_window_session(window))->count, >, 20);
    g_assert_cmpfloat(document->window.of[0].high, >, 4.4);
    driver_await(shows_whole_diagram(window, canvas));

    driver_drag(on_screen(canvas, document->parameters[0], 6.5), on_screen(canvas, 1, 6.5));
    driver_do("mouseup 1");
    g_assert_cmpfloat_with_epsilon(document->parameters[0], 1, 0.02);
    g_assert_null(sx_session_picked(sx_window_session(window)));

    at = on_screen(canvas, G_PI / 2, 1);
    driver_do("mousemove %.0f %.0f click 1 click --repeat 10 --delay 20 4", at.u, at.v);
    g_assert_cmpfloat_with_epsilon(document->parameters[0], G_PI / 2, 1e-8);
    g_assert_cmpfloat(sx_range_span(document->sweeps[0].range), <, 0.6);
    driver_await(shows_whole_diagram(window, canvas));
    g_assert_cmpfloat(sx_canvas_picture(canvas)->frame.up.high, <, 4);

    const double low = document->sweeps[0].range.low;
    driver_drag(on_screen(canvas, 1.45, 0.5), on_screen(canvas, 1.4, 0.5));
    driver_do("mouseup 1");
    g_assert_cmpfloat_with_epsilon(document->sweeps[0].range.low, low + 0.05, 0.005);

    driver_click("whole-range");
    g_assert_cmpfloat(document->sweeps[0].range.high, ==, 3);
    gtk_drop_down_set_selected(GTK_DROP_DOWN(driver_find("upright")), 1);
    driver_await(shows_whole_diagram(window, canvas));
    g_assert_cmpfloat(sx_canvas_picture(canvas)->frame.up.high, >, 20);
    driver_close(window);
}

static void test_infinity_seeds_and_blows_up(void)
{
    SxWindow *window = driver_open("holling-tanner-d");
    GtkApplication *application = gtk_window_get_application(GTK_WINDOW(window));
    driver_show("infinity");
    driver_await(sx_canvas_picture(SX_CANVAS(driver_find("infinity")))->frame.area.width > 0);
    driver_click("infinity");
    g_assert_cmpuint(driver_document(window)->seeds->len, ==, 3);
    driver_click("blow-up");
    const GList *windows = gtk_application_get_windows(application);
    SxWindow *blown = windows->data == window ? windows->next->data : windows->data;
    driver_await(gtk_widget_get_mapped(GTK_WIDGET(blown)));
    driver_settle(blown);
    const SxSystem *first = sx_shared_ref(driver_document(blown)->system);
    g_assert_nonnull(strstr(first->model->note->str, "Hyperbolic sector"));
    sx_session_set_parameter(sx_window_session(window), 1, 0.3);
    driver_await(driver_document(blown)->system != first);
    sx_shared_unref(first);
    driver_close(blown);
    driver_close(window);
}

static void test_doubts_appear_only_where_there_are_some(void)
{
    SxWindow *window = driver_open("competition");
    g_assert_null(driver_find("doubts"));
    driver_close(window);
    window = driver_open("hutchinson");
    driver_await(driver_find("doubts"));
    GtkLabel *doubts = GTK_LABEL(driver_find("doubts"));
    g_assert_nonnull(strstr(gtk_label_get_text(doubts), "Unstable cycles were sought only"));
    driver_show("map");
    driver_await(strstr(gtk_label_get_text(doubts), "equilibria alone"));
    driver_close(window);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    driver_init();
    g_test_add_func("/seeds", test_seeds_are_clicked_dragged_typed_and_deleted);
    g_test_add_func("/slider", test_picture_follows_a_slider_while_it_is_held);
    g_test_add_func("/navigation", test_pan_zoom_reset_and_layers);
    g_test_add_func("/export", test_export_writes_a_picture);
    g_test_add_func("/failed_open", test_failed_open_keeps_the_model);
    g_test_add_func("/awkward_models", test_awkward_models_take_a_click);
    g_test_add_func("/three_variables", test_slices_axes_and_space);
    g_test_add_func("/delay", test_delay_shows_its_oscillation);
    g_test_add_func("/sweeps", test_diagram_and_map_move_the_sliders);
    g_test_add_func("/instrument", test_diagram_is_an_instrument);
    g_test_add_func("/infinity", test_infinity_seeds_and_blows_up);
    g_test_add_func("/doubts", test_doubts_appear_only_where_there_are_some);
    return g_test_run();
}
