/* Drag a label to move it, click it to edit it, and use the other button for the context menu. */
#include "app/dialogs/annotation-dialog.h"
#include "app/views/views.h"
#include "app/widgets/widgets.h"
#include "base/shared.h"

#define LABEL_GRIP 3.0
#define CLICK_SLOP 4.0

typedef struct {
    SxCanvas *canvas;
    const SxAnnotation *held; /* or NULL */
    SxPoint2 offset;          /* that it had when it was taken */
    bool moved;
} Hand;

const SxPlacedLabel *sx_label_at(SxCanvas *canvas, SxPoint2 point)
{
    const SxPicture *picture = sx_canvas_picture(canvas);
    for (guint k = 0; picture && k < picture->labels->len; k++) {
        const SxPlacedLabel *label = &g_array_index(picture->labels, SxPlacedLabel, k);
        if (sx_frame_has(&(SxFrame){label->box}, point, LABEL_GRIP))
            return label;
    }
    return NULL;
}

static void begin_cb(Hand *self, double x, double y, GtkGesture *gesture)
{
    const SxPlacedLabel *label = sx_label_at(self->canvas, sx_canvas_point(self->canvas, x, y));
    g_clear_pointer(&self->held, sx_shared_unref);
    if (!label || sx_session_has_pen(sx_canvas_session(self->canvas))) {
        gtk_gesture_set_state(gesture, GTK_EVENT_SEQUENCE_DENIED);
        return;
    }
    *self = (Hand){self->canvas,
                   sx_shared_ref(label->annotation),
                   {label->box.x + label->box.width / 2 - label->anchor.u,
                    label->box.y + label->box.height / 2 - label->anchor.v}};
    gtk_gesture_set_state(gesture, GTK_EVENT_SEQUENCE_CLAIMED);
}

static void update_cb(Hand *self, double dx, double dy)
{
    SxDocument *document = sx_session_edit(sx_canvas_session(self->canvas));
    const SxPoint2 shift = sx_canvas_point(self->canvas, dx, dy);
    self->moved |= hypot(shift.u, shift.v) > CLICK_SLOP;
    if (!self->held || !self->moved || sx_document_find_annotation(document, self->held->key) < 0)
        return;
    SxDrawing given = self->held->given;
    given.is_moved = true;
    given.offset = (SxPoint2){round(self->offset.u + shift.u) + 0, round(self->offset.v + shift.v) + 0};
    g_autoptr(SxAnnotation) moved = sx_annotation_new(document->system, given, NULL);
    if (moved)
        sx_document_annotate(document, moved, NULL, NULL);
}

static void end_cb(Hand *self)
{
    if (self->held && !self->moved)
        sx_annotation_dialog_edit(GTK_WIDGET(self->canvas), sx_canvas_session(self->canvas), self->held->key);
    g_clear_pointer(&self->held, sx_shared_unref);
}

/* A gesture that is taken away is no click. */
static void cancel_cb(Hand *self)
{
    g_clear_pointer(&self->held, sx_shared_unref);
}

static void secondary_click_cb(Hand *self, int presses, double x, double y)
{
    sx_context_menu_open(self->canvas, sx_canvas_point(self->canvas, x, y));
}

static void long_press_cb(Hand *self, double x, double y, GtkGesture *gesture)
{
    gtk_gesture_set_state(gesture, GTK_EVENT_SEQUENCE_CLAIMED);
    secondary_click_cb(self, 1, x, y);
}

static gboolean key_cb(Hand *self, guint key, guint code, GdkModifierType keys)
{
    const bool asks = key == GDK_KEY_Menu || (key == GDK_KEY_F10 && (keys & GDK_SHIFT_MASK));
    if (asks)
        sx_context_menu_open(self->canvas, (SxPoint2){NAN, NAN});
    return asks;
}

static void free_hand(gpointer hand)
{
    sx_shared_unref(((Hand *)hand)->held);
    g_free(hand);
}

void sx_canvas_add_annotating(SxCanvas *canvas)
{
    GtkWidget *widget = GTK_WIDGET(canvas);
    Hand *self = g_new(Hand, 1);
    *self = (Hand){canvas};
    g_object_set_data_full(G_OBJECT(canvas), "hand", self, free_hand);
    sx_widget_listen(widget, g_object_new(GTK_TYPE_GESTURE_DRAG, "propagation-phase", GTK_PHASE_CAPTURE, NULL), self,
                     "drag-begin", begin_cb, "drag-update", update_cb, "drag-end", end_cb, "cancel", cancel_cb, NULL);
    sx_widget_listen(widget, g_object_new(GTK_TYPE_GESTURE_CLICK, "button", GDK_BUTTON_SECONDARY, NULL), self,
                     "pressed", secondary_click_cb, NULL);
    sx_widget_listen(widget, g_object_new(GTK_TYPE_GESTURE_LONG_PRESS, "touch-only", TRUE, NULL), self, "pressed",
                     long_press_cb, NULL);
    sx_widget_listen(widget, gtk_event_controller_key_new(), self, "key-pressed", key_cb, NULL);
    sx_canvas_add_pen(canvas);
}
