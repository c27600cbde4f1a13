/* The pointer is a cursor in time, which the plane shows on the orbit. With one variable, a click seeds the solution
 * through it, and the wheel zooms the variable. */
#include "app/views/views.h"
#include "app/widgets/widgets.h"
#include "plot/drawing/text.h"

enum { MOST_READ_OUT = 4 };

/* Where the pointer is, as a fraction of the upright axis. */
static double *height_of(SxCanvas *canvas)
{
    return g_object_get_data(G_OBJECT(canvas), "height");
}

static void motion_cb(SxCanvas *canvas, double x, double y)
{
    const SxPicture *picture = sx_canvas_picture(canvas);
    const SxPoint2 point = sx_canvas_point(canvas, x, y);
    const bool inside = picture && sx_frame_has(&picture->frame, point, 0);
    *height_of(canvas) = inside ? sx_frame_fractions(&picture->frame, point.u, point.v).v : 0.5;
    sx_session_set_cursor(
        sx_canvas_session(canvas),
        inside ? sx_range_at(picture->frame.across, sx_frame_fractions(&picture->frame, point.u, point.v).u)
               : (double)NAN);
}

static void leave_cb(SxCanvas *canvas)
{
    sx_session_set_cursor(sx_canvas_session(canvas), NAN);
}

static gboolean scroll_cb(SxCanvas *canvas, double dx, double dy, GtkEventControllerScroll *controller)
{
    SxSession *session = sx_canvas_session(canvas);
    if (sx_session_document(session)->system->dimension > 1)
        return FALSE;
    const double factor = sx_scroll_factor(controller, dx + dy);
    sx_plane_zoom(session, (SxPoint2){*height_of(canvas), *height_of(canvas)}, (SxPoint2){factor, factor});
    return TRUE;
}

static void click_cb(SxCanvas *canvas, int presses, double x, double y)
{
    const SxPicture *picture = sx_canvas_picture(canvas);
    const SxPoint2 point = sx_canvas_point(canvas, x, y);
    if (!picture || picture->scene->document->system->dimension > 1 || !sx_frame_has(&picture->frame, point, 0))
        return;
    const SxFrame *frame = &picture->frame;
    const SxPoint2 place = sx_frame_fractions(frame, point.u, point.v);
    const double start = sx_snap_to_pixel(frame->up, place.v, frame->area.height);
    SxDocument *document = sx_session_edit(sx_canvas_session(canvas));
    const guint count = document->seeds->len;
    sx_document_begin_group(document);
    sx_session_add_seed(sx_canvas_session(canvas), &start);
    if (document->seeds->len > count && sx_kind_can(document->system->kind, SX_ABILITY_BACKWARD_TIME))
        sx_document_set_seed_time(document, document->selected,
                                  sx_snap_to_pixel(frame->across, place.u, frame->area.width));
    sx_document_end_group(document);
}

static void overlay_cb(SxCanvas *canvas, GtkSnapshot *snapshot)
{
    const SxPicture *picture = sx_canvas_picture(canvas);
    const SxOrbitLayers *orbit_layers = picture->scene->portrait->orbit_layers;
    const double time = sx_session_cursor(sx_canvas_session(canvas));
    if (orbit_layers->series->len == 0) {
        g_autofree char *hint = g_markup_escape_text(orbit_layers->document->system->dimension == 1
                                                         ? _("Click to draw the solution through a point")
                                                         : _("Click the plane to start an orbit"),
                                                     -1);
        sx_overlay_readout(snapshot, canvas, &picture->frame, hint);
        return;
    }
    const SxPath *series = sx_orbit_layers_series(orbit_layers, 0)->path;
    if (!(time >= fmax(picture->frame.across.low, sx_path_time(series, 0)) &&
          time <= sx_path_time(series, series->count - 1)))
        return;
    const SxRectangle area = picture->frame.area;
    sx_overlay_bar(snapshot, (SxRectangle){floor(sx_frame_point(&picture->frame, time, 1).u), area.y, 1, area.height},
                   sx_current_style()->muted);

    g_autoptr(GString) text = g_string_new(NULL);
    g_autofree char *clock = sx_name_markup(orbit_layers->document->system->model->scope->time);
    const double shown =
        sx_snap_to_pixel(picture->frame.across, sx_range_fraction(picture->frame.across, time), area.width);
    g_string_printf(text, "%s = %s", clock, sx_number_pretty(shown, 10).text);
    for (int i = 0; i < MOST_READ_OUT && orbit_layers->document->series[i]; i++) {
        g_autofree char *name = sx_name_markup(orbit_layers->document->series[i]);
        double value;
        sx_path_state_at(sx_orbit_layers_series(orbit_layers, 0)->values->pdata[i], time, &value);
        g_string_append_printf(text, ",  %s = %s", name, sx_number_pretty(value, 3).text);
    }
    sx_overlay_readout(snapshot, canvas, &picture->frame, text->str);
}

GtkWidget *sx_series_view_new(SxSession *session, const char *name)
{
    SxCanvas *canvas = sx_canvas_new(session, SX_PANEL_TIME, name, _("Time series of the selected orbit"));
    g_object_set_data_full(G_OBJECT(canvas), "height", g_new0(double, 1), g_free);
    g_signal_connect(canvas, "overlay", G_CALLBACK(overlay_cb), NULL);
    sx_widget_listen(GTK_WIDGET(canvas), gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES), canvas,
                     "scroll", scroll_cb, NULL);
    sx_widget_listen(GTK_WIDGET(canvas), gtk_event_controller_motion_new(), canvas, "motion", motion_cb, "leave",
                     leave_cb, NULL);
    sx_widget_listen(GTK_WIDGET(canvas), gtk_gesture_click_new(), canvas, "released", click_cb, NULL);
    sx_canvas_add_annotating(canvas);
    return GTK_WIDGET(canvas);
}
