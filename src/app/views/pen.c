/* A pen for guesses. Its strokes keep their places on the axes, and go when those show something else. */
#include "app/views/views.h"
#include "app/widgets/widgets.h"
#include "plot/drawing/curves.h"

#define PEN_WIDTH 3.5
enum { MOST_POINTS = 50000 };

typedef struct {
    SxCanvas *canvas;
    GArray *points; /* values on the two axes, with NaN before each stroke */
    SxPoint2 press;
    int axes[2];
} Pen;

static void add_point(const Pen *self, SxPoint2 point)
{
    const SxPicture *picture = sx_canvas_picture(self->canvas);
    if (!picture || picture->frame.area.width == 0 || self->points->len >= MOST_POINTS)
        return;
    const SxPoint2 place = sx_frame_fractions(&picture->frame, point.u, point.v);
    g_array_append_vals(
        self->points, &(SxPoint2){sx_range_at(picture->frame.across, place.u), sx_range_at(picture->frame.up, place.v)},
        1);
    gtk_widget_queue_draw(GTK_WIDGET(self->canvas));
}

static void begin_cb(Pen *self, double x, double y, GtkGesture *gesture)
{
    const bool draws = sx_session_has_pen(sx_canvas_session(self->canvas));
    gtk_gesture_set_state(gesture, draws ? GTK_EVENT_SEQUENCE_CLAIMED : GTK_EVENT_SEQUENCE_DENIED);
    if (!draws)
        return;
    self->press = sx_canvas_point(self->canvas, x, y);
    add_point(self, (SxPoint2){NAN, NAN});
    for (int k = 0; k < 2; k++) /* so that a click leaves a dot */
        add_point(self, (SxPoint2){self->press.u + 0.5 * k, self->press.v});
}

static void update_cb(Pen *self, double dx, double dy)
{
    const SxPoint2 shift = sx_canvas_point(self->canvas, dx, dy);
    add_point(self, (SxPoint2){self->press.u + shift.u, self->press.v + shift.v});
}

static void wipe_cb(Pen *self)
{
    g_array_set_size(self->points, 0);
    gtk_widget_queue_draw(GTK_WIDGET(self->canvas));
}

static void changed_cb(Pen *self)
{
    const SxDocument *document = sx_session_document(sx_canvas_session(self->canvas));
    if (sx_canvas_panel(self->canvas) != SX_PANEL_TIME && memcmp(self->axes, document->axes, sizeof self->axes) != 0)
        wipe_cb(self);
    memcpy(self->axes, document->axes, sizeof self->axes);
}

static void overlay_cb(Pen *self, GtkSnapshot *snapshot)
{
    const SxFrame *frame = &sx_canvas_picture(self->canvas)->frame;
    if (self->points->len == 0 || frame->area.width == 0)
        return;
    g_autofree SxPoint2 *points = g_new(SxPoint2, self->points->len);
    for (guint k = 0; k < self->points->len; k++)
        points[k] = sx_frame_point(frame, g_array_index(self->points, SxPoint2, k).u,
                                   g_array_index(self->points, SxPoint2, k).v);
    for (guint k = 0; k < self->points->len; k++) /* a logarithmic axis has a place even for NaN */
        points[k].u = isnan(g_array_index(self->points, SxPoint2, k).u) ? (double)NAN : points[k].u;
    g_autoptr(GArray) curve = sx_curve_new();
    sx_curve_add_points(curve, frame, points, (int)self->points->len);
    const SxRectangle area = frame->area;
    cairo_t *cr = gtk_snapshot_append_cairo(
        snapshot, &GRAPHENE_RECT_INIT((float)area.x, (float)area.y, (float)area.width, (float)area.height));
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    sx_curve_stroke(curve, cr, (SxPen){sx_current_style()->inks[1], PEN_WIDTH, SX_SOLID});
    cairo_destroy(cr);
}

void sx_canvas_add_pen(SxCanvas *canvas)
{
    GtkWidget *widget = GTK_WIDGET(canvas);
    Pen *self = g_new(Pen, 1);
    *self = (Pen){canvas, sx_curve_new()};
    g_object_set_data_full(G_OBJECT(canvas), "pen", self, g_free);
    g_object_set_data_full(G_OBJECT(canvas), "strokes", self->points, (GDestroyNotify)g_array_unref);
    sx_widget_listen(widget, g_object_new(GTK_TYPE_GESTURE_DRAG, "propagation-phase", GTK_PHASE_CAPTURE, NULL), self,
                     "drag-begin", begin_cb, "drag-update", update_cb, NULL);
    g_signal_connect_swapped(canvas, "overlay", G_CALLBACK(overlay_cb), self);
    sx_widget_follow(widget, sx_canvas_session(canvas), "wipe", G_CALLBACK(wipe_cb), self);
    sx_widget_follow(widget, sx_canvas_session(canvas), "changed", G_CALLBACK(changed_cb), self);
}
