/*
 * The bifurcation diagram or the regimes, under a second view of the plane. Click to set the sliders, exactly onto a
 * branch, a curve or a point if one is there. Drag their mark to move them, drag elsewhere to pan, scroll or pinch to
 * zoom.
 */
#include "app/views/views.h"
#include "app/widgets/widgets.h"
#include "plot/panels/picking.h"

#define GRIP 9.0
#define CLICK_SLOP 4.0
#define KEY_STEP 0.01
#define KEY_PAN 0.08
#define KEY_ZOOM 1.25

typedef struct {
    SxCanvas *canvas;
    SxSession *session;
    bool is_map;
    SxPoint2 pointer; /* NaN when it is elsewhere */
    SxPoint2 press;
    SxFrame pressed_frame;
    bool pressed, moved, holds_mark;
    double pinch;
} SweepView;

/* NULL unless it is on the screen, for the parameters that now vary. */
static const SxOverview *overview_of(const SweepView *self)
{
    const SxPicture *picture = sx_canvas_picture(self->canvas);
    if (!picture || picture->frame.area.width == 0)
        return NULL;
    const SxOverview *overview =
        picture->scene->overviews->by_kind[self->is_map ? SX_OVERVIEW_MAP : SX_OVERVIEW_DIAGRAM];
    for (int k = 0; k < (self->is_map ? 2 : 1); k++)
        if (overview->document->sweeps[k].parameter != sx_session_document(self->session)->sweeps[k].parameter)
            return NULL;
    return overview;
}

/* With the ranges as they are now, which the picture may be a frame behind. There has to be an overview. */
static SxFrame frame_of(const SweepView *self)
{
    const SxDocument *document = sx_session_document(self->session);
    SxFrame frame = sx_canvas_picture(self->canvas)->frame;
    frame.across = document->sweeps[0].range;
    if (self->is_map)
        frame.up = document->sweeps[1].range;
    else if (sx_range_is_usable(document->upright_range))
        frame.up = document->upright_range;
    return frame;
}

/* What was computed for other values of the remaining parameters is not to be picked. */
static SxPick pick_at(const SweepView *self, SxPoint2 point)
{
    const SxOverview *overview = overview_of(self);
    if (!overview ||
        !sx_same_overview_but_for_ranges(overview->kind, overview->document, sx_session_document(self->session)))
        return (SxPick){0};
    return sx_pick(&sx_canvas_picture(self->canvas)->frame, overview, point);
}

static SxPoint2 mark_place(const SweepView *self)
{
    const SxDocument *document = sx_session_document(self->session);
    const SxFrame frame = frame_of(self);
    return sx_frame_point(&frame, document->parameters[document->sweeps[0].parameter],
                          self->is_map ? document->parameters[document->sweeps[1].parameter] : frame.up.low);
}

static bool is_on_mark(const SweepView *self, SxPoint2 point)
{
    const SxPoint2 mark = mark_place(self);
    return hypot(point.u - mark.u, self->is_map ? point.v - mark.v : 0) < GRIP;
}

static bool set_sliders(const SweepView *self, const double *values)
{
    SxDocument *document = sx_session_edit(self->session);
    bool good = true;
    sx_document_begin_group(document);
    for (int k = 0; k < (self->is_map ? 2 : 1); k++)
        good &= sx_session_set_parameter(self->session, document->sweeps[k].parameter, values[k]);
    sx_document_end_group(document);
    return good;
}

static void read_values(const SweepView *self, SxPoint2 point, double *values)
{
    const SxFrame frame = frame_of(self);
    const SxPoint2 fractions = sx_frame_fractions(&frame, point.u, point.v);
    values[0] = sx_snap_to_pixel(frame.across, CLAMP(fractions.u, 0, 1), frame.area.width);
    values[1] = sx_snap_to_pixel(frame.up, CLAMP(fractions.v, 0, 1), frame.area.height);
}

static void move_mark(const SweepView *self, SxPoint2 point)
{
    double values[2];
    read_values(self, point, values);
    set_sliders(self, values);
}

static void show_in_portrait(const SweepView *self, SxPick *pick)
{
    const SxSystem *system = sx_session_document(self->session)->system;
    SxPath *states = pick->cycle ? sx_path_copy(pick->cycle->path) : sx_path_new(system->columns);
    if (!pick->cycle) {
        sx_system_extend(system, pick->state);
        sx_path_add(states, 0, pick->state);
        sx_session_choose(self->session, pick->state);
    }
    sx_document_bring_into_view(sx_session_edit(self->session), states);
    sx_session_set_picked(self->session, states);
}

static void click(const SweepView *self, SxPoint2 point)
{
    const SxFrame frame = frame_of(self);
    g_auto(SxPick) pick = pick_at(self, point);
    if (!pick.is_on_curve && sx_frame_has(&frame, point, CLICK_SLOP))
        move_mark(self, point);
    else if (pick.is_on_curve && set_sliders(self, pick.values) && (pick.cycle || pick.has_state))
        show_in_portrait(self, &pick);
}

/* The diagram's upright axis goes on framing itself unless it is to be fixed. */
static void move_view(const SweepView *self, SxRange across, SxRange up, bool fixes_upright)
{
    SxDocument *document = sx_session_edit(self->session);
    if (self->is_map)
        sx_document_move_sweeps(document, across, up);
    else
        sx_document_move_diagram(document, across,
                                 fixes_upright || sx_range_is_usable(document->upright_range) ? &up : NULL);
}

static void pan(const SweepView *self, const SxFrame *from, SxPoint2 shift)
{
    move_view(self, sx_range_part(from->across, shift.u, 1 + shift.u), sx_range_part(from->up, shift.v, 1 + shift.v),
              false);
}

static void zoom_at(const SweepView *self, SxPoint2 point, SxPoint2 factors)
{
    if (!overview_of(self))
        return;
    const SxFrame frame = frame_of(self);
    const SxPoint2 about = isnan(point.u) ? (SxPoint2){0.5, 0.5} : sx_frame_fractions(&frame, point.u, point.v);
    move_view(self, sx_range_zoom(frame.across, CLAMP(about.u, 0, 1), factors.u),
              sx_range_zoom(frame.up, CLAMP(about.v, 0, 1), factors.v), factors.u == 1 && factors.v != 1);
}

static void drag_begin_cb(SweepView *self, double x, double y)
{
    self->press = sx_canvas_point(self->canvas, x, y);
    self->pressed = overview_of(self) != NULL;
    self->moved = false;
    gtk_widget_grab_focus(GTK_WIDGET(self->canvas));
    if (!self->pressed)
        return;
    self->pressed_frame = frame_of(self);
    self->holds_mark = is_on_mark(self, self->press);
}

static void drag_update_cb(SweepView *self, double dx, double dy)
{
    const SxPoint2 shift = sx_canvas_point(self->canvas, dx, dy);
    const SxRectangle area = self->pressed_frame.area;
    self->moved |= hypot(shift.u, shift.v) > CLICK_SLOP;
    if (!self->pressed || !self->moved || !overview_of(self))
        return;
    if (self->holds_mark)
        move_mark(self, (SxPoint2){self->press.u + shift.u, self->press.v + shift.v});
    else
        pan(self, &self->pressed_frame, (SxPoint2){-shift.u / area.width, shift.v / area.height});
}

static void drag_end_cb(SweepView *self)
{
    if (self->pressed && !self->moved && overview_of(self))
        click(self, self->press);
    self->pressed = false;
}

static gboolean scroll_cb(SweepView *self, double dx, double dy, GtkEventControllerScroll *controller)
{
    zoom_at(self, self->pointer, sx_scroll_factors(controller, dx + dy));
    return TRUE;
}

static void pinch_begin_cb(SweepView *self)
{
    self->pinch = 1;
    self->pressed = false;
}

static void pinch_cb(SweepView *self, double scale, GtkGesture *gesture)
{
    double x = 0, y = 0;
    gtk_gesture_get_bounding_box_center(gesture, &x, &y);
    zoom_at(self, sx_canvas_point(self->canvas, x, y), (SxPoint2){self->pinch / scale, self->pinch / scale});
    self->pinch = scale;
}

static void motion_cb(SweepView *self, double x, double y)
{
    self->pointer = sx_canvas_point(self->canvas, x, y);
    g_auto(SxPick) pick = pick_at(self, self->pointer);
    const char *cursor = pick.is_on_curve ? "pointer" : "crosshair";
    if (overview_of(self) && is_on_mark(self, self->pointer))
        cursor = self->is_map ? "grab" : "ew-resize";
    sx_canvas_set_cursor(self->canvas, cursor);
    gtk_widget_queue_draw(GTK_WIDGET(self->canvas));
}

static void leave_cb(SweepView *self)
{
    self->pointer = (SxPoint2){NAN, NAN};
    gtk_widget_queue_draw(GTK_WIDGET(self->canvas));
}

static gboolean key_cb(SweepView *self, guint key, guint code, GdkModifierType keys)
{
    const SxPoint2 step = {(key == GDK_KEY_Right) - (key == GDK_KEY_Left), (key == GDK_KEY_Up) - (key == GDK_KEY_Down)};
    const bool is_in = key == GDK_KEY_Page_Up, is_out = key == GDK_KEY_Page_Down;
    if (!overview_of(self) || (keys & (GDK_CONTROL_MASK | GDK_ALT_MASK)) ||
        (step.u == 0 && step.v == 0 && !is_in && !is_out))
        return FALSE;
    const SxFrame frame = frame_of(self);
    const SxPoint2 mark = mark_place(self);
    const double factor = is_in ? 1 / KEY_ZOOM : KEY_ZOOM;
    if (is_in || is_out)
        zoom_at(self, self->is_map ? mark : (SxPoint2){mark.u, frame.area.y + frame.area.height / 2},
                (SxPoint2){factor, factor});
    else if (keys & GDK_SHIFT_MASK)
        pan(self, &frame, (SxPoint2){KEY_PAN * step.u, KEY_PAN * step.v});
    else
        move_mark(self, (SxPoint2){mark.u + KEY_STEP * step.u * frame.area.width,
                                   mark.v - KEY_STEP * step.v * frame.area.height});
    return TRUE;
}

static void overlay_cb(SweepView *self, GtkSnapshot *snapshot)
{
    if (self->pressed && self->moved)
        return;
    g_auto(SxPick) pick = pick_at(self, self->pointer);
    if (!pick.title)
        return;
    g_autofree char *markup = g_markup_escape_text(pick.title, -1);
    if (pick.is_on_curve)
        sx_overlay_dot(snapshot, pick.at, 8, sx_current_style()->ink, false);
    sx_overlay_readout(snapshot, self->canvas, &sx_canvas_picture(self->canvas)->frame, markup);
}

GtkWidget *sx_sweep_view_new(SxSession *session, SxPanels panel)
{
    const bool is_map = panel == SX_PANEL_MAP;
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    SweepView *self = sx_widget_state(box, sizeof *self);
    *self = (SweepView){sx_canvas_new(session, panel, is_map ? "map" : "bifurcations",
                                      is_map ? _("Regimes of two parameters") : _("Bifurcation diagram")),
                        session,
                        is_map,
                        {NAN, NAN}};
    GtkWidget *widget = GTK_WIDGET(self->canvas);
    gtk_widget_set_focusable(widget, TRUE);
    gtk_box_append(GTK_BOX(box), sx_plane_view_new(session));
    gtk_box_append(GTK_BOX(box), sx_sweep_bar_new(session, is_map));
    gtk_box_append(GTK_BOX(box), widget);
    g_signal_connect_swapped(widget, "overlay", G_CALLBACK(overlay_cb), self);
    sx_widget_listen(widget, gtk_gesture_drag_new(), self, "drag-begin", drag_begin_cb, "drag-update", drag_update_cb,
                     "drag-end", drag_end_cb, NULL);
    sx_widget_listen(widget, gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES), self, "scroll",
                     scroll_cb, NULL);
    sx_widget_listen(widget, gtk_gesture_zoom_new(), self, "begin", pinch_begin_cb, "scale-changed", pinch_cb, NULL);
    sx_widget_listen(widget, gtk_event_controller_motion_new(), self, "motion", motion_cb, "leave", leave_cb, NULL);
    sx_widget_listen(widget, gtk_event_controller_key_new(), self, "key-pressed", key_cb, NULL);
    sx_canvas_add_annotating(self->canvas);
    return box;
}
