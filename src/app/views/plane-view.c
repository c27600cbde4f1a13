/* Click to seed an orbit, drag a seed to move it, drag elsewhere to pan, scroll or pinch to zoom. */
#include "app/views/views.h"
#include "app/widgets/widgets.h"
#include "plot/drawing/text.h"
#include "plot/layers/layers.h"
#include "plot/panels/plane.h"

#define GRIP 9.0
#define CLICK_SLOP 4.0
#define KEY_STEP 0.02

typedef struct {
    SxCanvas *canvas;
    SxSession *session;
    SxPoint2 pointer;   /* NaN when it is elsewhere */
    SxPoint2 crosshair; /* the keyboard's, in fractions */
    SxPoint2 press;
    SxFrame pressed_frame;
    int dragged_seed;
    bool pressed, moved;
    bool steered; /* by the arrow keys; until then an audience is spared the crosshair */

    double pinch;
} PlaneView;

/* With a helper on an axis, a place is no state. */
static bool has_states(const PlaneView *self)
{
    return !sx_document_has_helper_plane(sx_session_document(self->session));
}

/* The window as it is now, which the picture may be a frame behind. */
static SxFrame frame_of(const PlaneView *self)
{
    const SxDocument *document = sx_session_document(self->session);
    const SxPicture *picture = sx_canvas_picture(self->canvas);
    SxFrame frame = picture ? picture->frame : (SxFrame){{-2, -2, 1, 1}, {0, 1, false}, {0, 1, false}};
    if (frame.kind == SX_FRAME_POLAR)
        return frame;
    frame.across = document->window.of[document->axes[0]];
    if (document->axes[1] >= 0 || frame.kind == SX_FRAME_COBWEB)
        frame.up = document->window.of[MAX(document->axes[1], 0)];
    return frame;
}

/* Leaves the other variables of `state` alone. */
static void place_state(const PlaneView *self, SxPoint2 point, double *state)
{
    const SxFrame frame = frame_of(self);
    const SxPoint2 fractions = sx_frame_fractions(&frame, point.u, point.v);
    const SxView view = sx_document_view(sx_session_document(self->session), 1, 1);
    const int *axes = view.axes;
    if (view.polar) {
        sx_view_state(&view, fractions, state);
        for (int k = 0; k < 2; k++)
            state[k] = sx_number_round(state[k], 3);
        return;
    }
    state[axes[0]] = sx_snap_to_pixel(frame.across, CLAMP(fractions.u, 0, 1), frame.area.width);
    if (axes[1] >= 0)
        state[axes[1]] = sx_snap_to_pixel(frame.up, CLAMP(fractions.v, 0, 1), frame.area.height);
    /* A history is constant, so a delayed axis sets its variable, unless the other axis does. */
    for (int k = 0; k < 2 && axes[1] >= 0; k++) {
        const int source = sx_model_source(sx_session_document(self->session)->system->model, axes[k]);
        state[source] = source == axes[1 - k] ? state[source] : state[axes[k]];
    }
}

static double gap_to(const PlaneView *self, SxPoint2 point, const double *state)
{
    const SxFrame frame = frame_of(self);
    const SxPoint2 at = sx_plane_point(&frame, sx_document_view(sx_session_document(self->session), 1, 1).axes, state);
    return hypot(at.u - point.u, at.v - point.v);
}

static int seed_at(const PlaneView *self, SxPoint2 point)
{
    const SxDocument *document = sx_session_document(self->session);
    int found = -1;
    double nearest = GRIP, seed[SX_MAX_VARIABLES];
    for (int k = 0; has_states(self) && (document->layers & SX_LAYER_ORBITS) && k < (int)document->seeds->len; k++) {
        sx_document_seed(document, k, seed);
        if (gap_to(self, point, seed) < nearest) {
            nearest = gap_to(self, point, seed);
            found = k;
        }
    }
    return found;
}

static const SxEquilibrium *equilibrium_at(const PlaneView *self, SxPoint2 point)
{
    const SxPortrait *portrait = sx_session_portrait(self->session);
    for (int k = 0; portrait && (sx_session_document(self->session)->layers & SX_LAYER_EQUILIBRIA) &&
                    has_states(self) && k < portrait->field_layers->equilibria->in_view;
         k++)
        if (gap_to(self, point, sx_equilibrium_set_at(portrait->field_layers->equilibria, (guint)k)->point) <
            0.7 * GRIP)
            return sx_equilibrium_set_at(portrait->field_layers->equilibria, (guint)k);
    return NULL;
}

static void click(const PlaneView *self, SxPoint2 point)
{
    const SxFrame frame = frame_of(self);
    const SxEquilibrium *equilibrium = equilibrium_at(self, point);
    SxView view = sx_document_view(sx_session_document(self->session), 1, 1);
    place_state(self, point, view.slice);
    if (equilibrium)
        sx_session_choose(self->session, equilibrium->point);
    else if (!has_states(self))
        sx_session_tell(self->session, _("An orbit can be started only with variables on both axes"));
    else if (sx_frame_has(&frame, point, CLICK_SLOP))
        sx_session_add_seed(self->session, view.slice);
}

static void pan(const PlaneView *self, const SxFrame *from, SxPoint2 shift)
{
    if (from->kind == SX_FRAME_POLAR || !has_states(self)) /* the first keeps its middle */
        return;
    sx_document_move_window(sx_session_edit(self->session), sx_range_part(from->across, shift.u, 1 + shift.u),
                            sx_range_part(from->up, shift.v, 1 + shift.v));
}

void sx_plane_zoom(SxSession *session, SxPoint2 about, SxPoint2 factors)
{
    const SxDocument *document = sx_session_document(session);
    if (sx_document_has_helper_plane(document))
        return;
    if (sx_document_view(document, 1, 1).polar) {
        const bool is_radius_across = document->system->model->variables[document->axes[0]].turn == 0;
        about = (SxPoint2){0, 0};
        factors = is_radius_across ? (SxPoint2){factors.u, 1} : (SxPoint2){1, factors.v};
    }
    sx_document_move_window(sx_session_edit(session),
                            sx_range_zoom(document->window.of[document->axes[0]], about.u, factors.u),
                            sx_range_zoom(document->window.of[MAX(document->axes[1], 0)], about.v, factors.v));
}

static void zoom_at(const PlaneView *self, SxPoint2 point, SxPoint2 factors)
{
    const SxFrame frame = frame_of(self);
    const SxPoint2 about = isnan(point.u) ? (SxPoint2){0.5, 0.5} : sx_frame_fractions(&frame, point.u, point.v);
    sx_plane_zoom(self->session, (SxPoint2){CLAMP(about.u, 0, 1), CLAMP(about.v, 0, 1)}, factors);
}

static void drag_begin_cb(PlaneView *self, double x, double y)
{
    self->press = sx_canvas_point(self->canvas, x, y);
    self->pressed_frame = frame_of(self);
    self->pressed = sx_canvas_picture(self->canvas) != NULL;
    self->moved = false;
    self->dragged_seed = seed_at(self, self->press);
    gtk_widget_grab_focus(GTK_WIDGET(self->canvas));
    if (self->dragged_seed >= 0)
        sx_document_select_seed(sx_session_edit(self->session), self->dragged_seed);
}

static void drag_update_cb(PlaneView *self, double dx, double dy)
{
    SxDocument *document = sx_session_edit(self->session);
    const SxPoint2 shift = sx_canvas_point(self->canvas, dx, dy);
    self->moved |= hypot(shift.u, shift.v) > CLICK_SLOP;
    if (!self->pressed || !self->moved || self->dragged_seed >= (int)document->seeds->len)
        return;
    if (self->dragged_seed < 0) {
        pan(self, &self->pressed_frame,
            (SxPoint2){-shift.u / self->pressed_frame.area.width, shift.v / self->pressed_frame.area.height});
        return;
    }
    double seed[SX_MAX_VARIABLES];
    sx_document_seed(document, self->dragged_seed, seed);
    place_state(self, (SxPoint2){self->press.u + shift.u, self->press.v + shift.v}, seed);
    sx_document_move_seed(document, self->dragged_seed, seed);
}

static void drag_end_cb(PlaneView *self)
{
    if (self->pressed && !self->moved && self->dragged_seed < 0)
        click(self, self->press);
    self->pressed = false;
}

/* Elsewhere it is left to the context menu. */
static void secondary_click_cb(PlaneView *self, int presses, double x, double y, GtkGesture *gesture)
{
    const int seed = seed_at(self, sx_canvas_point(self->canvas, x, y));
    gtk_gesture_set_state(gesture, seed >= 0 ? GTK_EVENT_SEQUENCE_CLAIMED : GTK_EVENT_SEQUENCE_DENIED);
    sx_session_remove_seed(self->session, seed);
}

double sx_scroll_factor(GtkEventControllerScroll *controller, double amount)
{
    return pow(1.2, amount / (gtk_event_controller_scroll_get_unit(controller) == GDK_SCROLL_UNIT_WHEEL ? 1 : 30));
}

SxPoint2 sx_scroll_factors(GtkEventControllerScroll *controller, double amount)
{
    const GdkModifierType keys = gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(controller));
    const double factor = sx_scroll_factor(controller, amount);
    return (SxPoint2){keys & GDK_CONTROL_MASK ? 1 : factor, keys & GDK_SHIFT_MASK ? 1 : factor};
}

static gboolean scroll_cb(PlaneView *self, double dx, double dy, GtkEventControllerScroll *controller)
{
    zoom_at(self, self->pointer, sx_scroll_factors(controller, dx + dy));
    return TRUE;
}

static void pinch_begin_cb(PlaneView *self)
{
    self->pinch = 1;
    self->pressed = false;
}

static void pinch_cb(PlaneView *self, double scale, GtkGesture *gesture)
{
    double x = 0, y = 0;
    gtk_gesture_get_bounding_box_center(gesture, &x, &y);
    zoom_at(self, sx_canvas_point(self->canvas, x, y), (SxPoint2){self->pinch / scale, self->pinch / scale});
    self->pinch = scale;
}

static void motion_cb(PlaneView *self, double x, double y)
{
    self->pointer = sx_canvas_point(self->canvas, x, y);
    const SxFrame frame = frame_of(self);
    const char *cursor = sx_session_has_pen(self->session)                                               ? "cell"
                         : seed_at(self, self->pointer) >= 0 || sx_label_at(self->canvas, self->pointer) ? "grab"
                         : equilibrium_at(self, self->pointer)                                           ? "pointer"
                         : sx_frame_has(&frame, self->pointer, 0)                                        ? "crosshair"
                                                                                                         : "default";
    sx_canvas_set_cursor(self->canvas, cursor);
    gtk_widget_queue_draw(GTK_WIDGET(self->canvas));
}

static void leave_cb(PlaneView *self)
{
    self->pointer = (SxPoint2){NAN, NAN};
    gtk_widget_queue_draw(GTK_WIDGET(self->canvas));
}

static gboolean key_cb(PlaneView *self, guint key, guint code, GdkModifierType keys)
{
    const SxFrame frame = frame_of(self);
    const SxPoint2 step = {KEY_STEP * ((key == GDK_KEY_Right) - (key == GDK_KEY_Left)),
                           KEY_STEP * ((key == GDK_KEY_Up) - (key == GDK_KEY_Down))};
    if (keys & (GDK_CONTROL_MASK | GDK_ALT_MASK))
        return FALSE;
    if ((step.u != 0 || step.v != 0) && (keys & GDK_SHIFT_MASK)) {
        pan(self, &frame, (SxPoint2){4 * step.u, 4 * step.v});
    } else if (step.u != 0 || step.v != 0) {
        self->crosshair = (SxPoint2){CLAMP(self->crosshair.u + step.u, 0, 1), CLAMP(self->crosshair.v + step.v, 0, 1)};
        self->steered = true;
        leave_cb(self);
    } else if (key == GDK_KEY_Return || key == GDK_KEY_KP_Enter) {
        click(self, sx_frame_place(&frame, self->crosshair));
    } else if (key == GDK_KEY_Delete || key == GDK_KEY_BackSpace) {
        sx_session_remove_seed(self->session, sx_session_document(self->session)->selected);
    } else {
        return FALSE;
    }
    return TRUE;
}

static void draw_readout(const PlaneView *self, GtkSnapshot *snapshot, const SxFrame *frame, SxPoint2 point)
{
    const SxDocument *document = sx_session_document(self->session);
    double state[SX_MAX_VARIABLES] = {0};
    place_state(self, point, state);
    g_autoptr(GString) text = g_string_new(NULL);
    for (int k = 0; k < 2 && document->axes[k] >= 0; k++) {
        g_autofree char *name = sx_column_markup(document->system->model, document->axes[k], false);
        g_string_append_printf(text, "%s%s = %s", k ? ",  " : "", name,
                               sx_number_pretty(state[document->axes[k]], 12).text);
    }
    sx_overlay_readout(snapshot, self->canvas, frame, text->str);
}

static SxPoint2 place_cb(const void *data, const double *state)
{
    const SxPicture *picture = data;
    const SxOrbitLayers *orbit_layers = picture->scene->portrait->orbit_layers;
    if (sx_document_has_helper_plane(orbit_layers->document)) {
        double values[3];
        sx_quantities_at(orbit_layers->quantities, picture->scene->portrait->field_layers->view.time, state,
                         orbit_layers->document->system->dimension, values);
        return sx_frame_point(&picture->frame, values[0], values[1]);
    }
    return sx_plane_point(&picture->frame, picture->scene->portrait->field_layers->view.axes, state);
}

static void overlay_cb(PlaneView *self, GtkSnapshot *snapshot)
{
    const SxPicture *picture = sx_canvas_picture(self->canvas);
    const SxFrame *frame = &picture->frame;
    const SxStyle *style = sx_current_style();
    double state[SX_MAX_VARIABLES];
    sx_overlay_particles(snapshot, self->canvas, place_cb, picture);
    sx_overlay_picked(snapshot, self->canvas, place_cb, picture);
    if (sx_cursor_state(self->canvas, state))
        sx_overlay_cursor(snapshot, frame, place_cb(picture, state));
    if (!has_states(self))
        return;
    if (sx_frame_has(frame, self->pointer, 0)) {
        draw_readout(self, snapshot, frame, self->pointer);
    } else if (gtk_widget_has_visible_focus(GTK_WIDGET(self->canvas)) &&
               (self->steered || sx_session_zoom(self->session) == 1)) {
        const SxPoint2 at = sx_frame_place(frame, self->crosshair);
        sx_overlay_dot(snapshot, at, 8, style->ink, false);
        sx_overlay_dot(snapshot, at, 1.5, style->ink, true);
        draw_readout(self, snapshot, frame, at);
    }
}

GtkWidget *sx_plane_view_new(SxSession *session)
{
    SxCanvas *canvas =
        sx_canvas_new(session, SX_PANEL_PLANE, "plane",
                      _("Phase plane. The arrow keys move a crosshair, and Enter starts an orbit there."));
    GtkWidget *widget = GTK_WIDGET(canvas);
    PlaneView *self = sx_widget_state(widget, sizeof *self);
    *self = (PlaneView){canvas, session, .pointer = {NAN, NAN}, .crosshair = {0.5, 0.5}};
    gtk_widget_set_focusable(widget, TRUE);
    g_signal_connect_swapped(canvas, "overlay", G_CALLBACK(overlay_cb), self);
    sx_widget_listen(widget, gtk_gesture_drag_new(), self, "drag-begin", drag_begin_cb, "drag-update", drag_update_cb,
                     "drag-end", drag_end_cb, NULL);
    sx_widget_listen(widget,
                     g_object_new(GTK_TYPE_GESTURE_CLICK, "button", GDK_BUTTON_SECONDARY, "propagation-phase",
                                  GTK_PHASE_CAPTURE, NULL),
                     self, "pressed", secondary_click_cb, NULL);
    sx_widget_listen(widget, gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES), self, "scroll",
                     scroll_cb, NULL);
    sx_widget_listen(widget, gtk_gesture_zoom_new(), self, "begin", pinch_begin_cb, "scale-changed", pinch_cb, NULL);
    sx_widget_listen(widget, gtk_event_controller_motion_new(), self, "motion", motion_cb, "leave", leave_cb, NULL);
    sx_widget_listen(widget, gtk_event_controller_key_new(), self, "key-pressed", key_cb, NULL);
    sx_canvas_add_annotating(canvas);
    return widget;
}
