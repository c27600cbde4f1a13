/* Drag or use the arrow keys to turn the box, and scroll or pinch to zoom. */
#include "app/views/views.h"
#include "app/widgets/widgets.h"
#include "plot/drawing/projection.h"

#define DEGREES_PER_PIXEL 0.5

typedef struct {
    SxCanvas *canvas;
    SxSession *session;
    SxCamera pressed;
} SpaceView;

static void aim(const SpaceView *self, SxCamera from, double right, double down, double zoom)
{
    const SxCamera camera = {remainder(from.turn + DEGREES_PER_PIXEL * right, 360),
                             from.tilt + DEGREES_PER_PIXEL * down, from.zoom * zoom};
    sx_document_set_camera(sx_session_edit(self->session), camera);
}

static void begin_cb(SpaceView *self)
{
    self->pressed = sx_session_document(self->session)->camera;
    gtk_widget_grab_focus(GTK_WIDGET(self->canvas));
}

static void drag_cb(SpaceView *self, double dx, double dy)
{
    aim(self, self->pressed, dx, dy, 1);
}

static void pinch_cb(SpaceView *self, double scale)
{
    aim(self, self->pressed, 0, 0, scale);
}

static gboolean scroll_cb(SpaceView *self, double dx, double dy, GtkEventControllerScroll *controller)
{
    aim(self, sx_session_document(self->session)->camera, 0, 0, 1 / sx_scroll_factor(controller, dy));
    return TRUE;
}

static gboolean key_cb(SpaceView *self, guint key)
{
    const int right = (key == GDK_KEY_Right) - (key == GDK_KEY_Left),
              down = (key == GDK_KEY_Down) - (key == GDK_KEY_Up);
    if (right || down)
        aim(self, sx_session_document(self->session)->camera, 10 * right, 10 * down, 1);
    return right || down;
}

typedef struct {
    SxProjection projection;
    const SxPortrait *portrait;
} Placing;

static SxPoint2 place_cb(const void *data, const double *state)
{
    const Placing *self = data;
    const SxQuantities *quantities = self->portrait->orbit_layers->quantities;
    double values[3], place[3];
    if (quantities)
        sx_quantities_at(quantities, self->portrait->field_layers->view.time, state,
                         quantities->document->system->dimension, values);
    sx_projection_place(&self->projection, quantities ? values : state, place);
    return fmax(fabs(place[0] - 0.5), fmax(fabs(place[1] - 0.5), fabs(place[2] - 0.5))) < 0.501
               ? sx_projection_point(&self->projection, place)
               : (SxPoint2){NAN, NAN};
}

static void overlay_cb(SpaceView *self, GtkSnapshot *snapshot)
{
    const SxPicture *picture = sx_canvas_picture(self->canvas);
    double state[SX_MAX_VARIABLES];
    const SxOrbitLayers *orbit_layers = picture->scene->portrait->orbit_layers;
    SxDocument seen = *orbit_layers->document;
    seen.camera = picture->scene->document->camera;
    if (!sx_document_has_panels(&seen, SX_PANEL_SPACE))
        return;
    const Placing placing = {sx_projection_new(&seen, orbit_layers->quantities, picture->frame.area),
                             picture->scene->portrait};
    sx_overlay_particles(snapshot, self->canvas, place_cb, &placing);
    sx_overlay_picked(snapshot, self->canvas, place_cb, &placing);
    if (sx_cursor_state(self->canvas, state))
        sx_overlay_cursor(snapshot, &picture->frame, place_cb(&placing, state));
}

GtkWidget *sx_space_view_new(SxSession *session)
{
    SxCanvas *canvas = sx_canvas_new(session, SX_PANEL_SPACE, "space", _("Phase space. The arrow keys turn it."));
    GtkWidget *widget = GTK_WIDGET(canvas);
    SpaceView *self = sx_widget_state(widget, sizeof *self);
    *self = (SpaceView){canvas, session};
    gtk_widget_set_focusable(widget, TRUE);
    gtk_widget_set_cursor_from_name(widget, "grab");
    g_signal_connect_swapped(canvas, "overlay", G_CALLBACK(overlay_cb), self);
    sx_widget_listen(widget, gtk_gesture_drag_new(), self, "drag-begin", begin_cb, "drag-update", drag_cb, NULL);
    sx_widget_listen(widget, gtk_gesture_zoom_new(), self, "begin", begin_cb, "scale-changed", pinch_cb, NULL);
    sx_widget_listen(widget, gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_VERTICAL), self, "scroll",
                     scroll_cb, NULL);
    sx_widget_listen(widget, gtk_event_controller_key_new(), self, "key-pressed", key_cb, NULL);
    sx_canvas_add_annotating(canvas);
    return widget;
}
