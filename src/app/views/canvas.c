#include "app/views/canvas.h"

#include "analysis/field/particles.h"
#include "app/session/handoff.h"
#include "base/mailbox.h"
#include "plot/drawing/curves.h"
#include "plot/drawing/labels.h"

#include <adwaita.h>

enum { MARGIN = 4, LEAST_SIDE = 130 };
#define LEAST_LEGEND_TYPE 10.5

struct _SxCanvas {
    GtkWidget parent;
    SxSession *session;
    SxPanels panel;
    SxMailbox *painter;
    SxHandoff *pictures;
    SxPicture *picture;
    const SxPortrait *ordered; /* only to compare */
    GtkWidget *popover;        /* the last that was opened over it, or NULL */
    /* The painter's thread owns these. The legend keeps its room while the rest is the same, so that the axes hold
     * still. */
    double legend_height, legend_width;
    const SxSystem *legend_system; /* only to compare */
    SxLayers legend_layers;
};

G_DEFINE_FINAL_TYPE(SxCanvas, sx_canvas, GTK_TYPE_WIDGET)

static guint overlay_signal;

typedef struct {
    SxScene *scene;
    const SxStyle *style;
    double width, height, scale;
} Order;

static void free_order(gpointer order)
{
    sx_shared_unref(((Order *)order)->scene);
    g_free(order);
}

static SxFrame draw_anew(const SxCanvas *self, SxSheet *sheet, const Order *order)
{
    g_clear_pointer(&sheet->cr, cairo_destroy);
    sheet->cr = sx_picture_begin(order->width, order->height, order->scale, order->style);
    return sx_panel_draw(self->panel, sheet, order->scene);
}

static void paint_cb(SxMailbox *mailbox, void *request, void *data)
{
    SxCanvas *self = data;
    const Order *order = request;
    const SxDocument *document = order->scene->portrait->field_layers->document;
    if (self->legend_width != order->width || self->legend_system != document->system ||
        self->legend_layers != document->layers)
        self->legend_height = 0;
    g_autoptr(GArray) legend = sx_legend_new();
    SxSheet sheet = {NULL,   order->style,        {0, 0, order->width - MARGIN, order->height},
                     legend, self->legend_height, .placed = g_array_new(FALSE, FALSE, sizeof(SxPlacedLabel))};
    SxFrame frame = draw_anew(self, &sheet, order);
    if (sx_panel_make_room(&sheet, &frame, LEAST_LEGEND_TYPE))
        frame = draw_anew(self, &sheet, order);
    self->legend_height = sheet.legend_height;
    self->legend_width = order->width;
    self->legend_system = document->system;
    self->legend_layers = document->layers;
    SxPicture *picture = g_new(SxPicture, 1);
    *picture = (SxPicture){sx_picture_finish(sheet.cr), NULL,        order->width, order->height, frame,
                           sx_shared_ref(order->scene), sheet.placed};
    sx_handoff_put(self->pictures, picture);
}

static void receive_cb(void *item, void *data)
{
    SxCanvas *self = data;
    g_clear_pointer(&self->picture, sx_picture_free);
    self->picture = item;
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void order_picture(SxCanvas *self)
{
    GtkWidget *widget = GTK_WIDGET(self);
    if (!gtk_widget_get_mapped(widget) || gtk_widget_get_width(widget) == 0)
        return;
    const SxPoint2 size = sx_canvas_point(self, gtk_widget_get_width(widget), gtk_widget_get_height(widget));
    const double scale = sx_widget_scale(widget) * gtk_widget_get_width(widget) / size.u;
    /* Another view stands in for the plane until that has been shown. */
    const bool is_main = self->panel < SX_PANEL_TIME || self->panel == sx_session_document(self->session)->view;
    if (self->panel == SX_PANEL_PLANE || (is_main && sx_session_serial(self->session) == 0))
        sx_session_set_room(self->session, size.u - MARGIN, size.v, scale);
    const Order order = {sx_session_scene(self->session), sx_current_style(), size.u, size.v, scale};
    self->ordered = sx_session_portrait(self->session);
    if (order.scene)
        sx_mailbox_post(self->painter, g_memdup2(&order, sizeof order));
}

static void computed_cb(SxCanvas *self)
{
    if (self->ordered != sx_session_portrait(self->session))
        order_picture(self);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

/* The old portrait follows a pan or a zoom at once, since it is still true. */
static void changed_cb(SxCanvas *self, SxChange change)
{
    const bool is_sweep = self->panel & (SX_PANEL_BIFURCATIONS | SX_PANEL_MAP);
    const SxChange move = self->panel == SX_PANEL_SPACE ? SX_CHANGE_CAMERA : SX_CHANGE_WINDOW;
    if (change == SX_CHANGE_ANNOTATIONS ||
        (is_sweep ? change & SX_CHANGE_SWEEP_WINDOW : change == move && self->panel < SX_PANEL_TIME))
        order_picture(self);
}

static void found_cb(SxCanvas *self)
{
    if (sx_panel_overview(self->panel) != SX_OVERVIEW_NONE)
        order_picture(self);
}

static void sx_canvas_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    SxCanvas *self = SX_CANVAS(widget);
    const GdkRGBA paper = sx_rgba(sx_current_style()->paper, 1);
    const SxPoint2 size = sx_canvas_point(self, gtk_widget_get_width(widget), gtk_widget_get_height(widget));
    const float zoom = (float)(gtk_widget_get_width(widget) / size.u);
    SxPicture *picture = self->picture;
    gtk_snapshot_scale(snapshot, zoom, zoom);
    if (!picture || picture->width < size.u || picture->height < size.v)
        gtk_snapshot_append_color(snapshot, &paper, &GRAPHENE_RECT_INIT(0, 0, (float)size.u, (float)size.v));
    if (picture && picture->texture && !picture->node)
        picture->node = sx_texture_node_new(widget, picture->texture, picture->width, picture->height);
    if (picture && picture->node)
        gtk_snapshot_append_node(snapshot, picture->node);
    if (sx_canvas_picture(self))
        g_signal_emit(self, overlay_signal, 0, snapshot);
}

static void sx_canvas_size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    SxCanvas *self = SX_CANVAS(widget);
    order_picture(self);
    if (self->popover && gtk_widget_get_visible(self->popover))
        gtk_popover_present(GTK_POPOVER(self->popover));
}

static void sx_canvas_dispose(GObject *object)
{
    g_clear_pointer(&SX_CANVAS(object)->popover, gtk_widget_unparent);
    G_OBJECT_CLASS(sx_canvas_parent_class)->dispose(object);
}

static void sx_canvas_map(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(sx_canvas_parent_class)->map(widget);
    order_picture(SX_CANVAS(widget));
}

static void sx_canvas_finalize(GObject *object)
{
    SxCanvas *self = SX_CANVAS(object);
    sx_mailbox_free(self->painter);
    sx_handoff_free(self->pictures);
    g_clear_pointer(&self->picture, sx_picture_free);
    g_object_unref(self->session);
    G_OBJECT_CLASS(sx_canvas_parent_class)->finalize(object);
}

static void sx_canvas_class_init(SxCanvasClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = sx_canvas_dispose;
    G_OBJECT_CLASS(class)->finalize = sx_canvas_finalize;
    widget_class->snapshot = sx_canvas_snapshot;
    widget_class->size_allocate = sx_canvas_size_allocate;
    widget_class->map = sx_canvas_map;
    gtk_widget_class_set_css_name(widget_class, "canvas");
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_IMG);
    overlay_signal = g_signal_new("overlay", G_TYPE_FROM_CLASS(class), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                  G_TYPE_NONE, 1, GTK_TYPE_SNAPSHOT);
}

static void sx_canvas_init(SxCanvas *self)
{
    GtkWidget *widget = GTK_WIDGET(self);
    self->pictures = sx_handoff_new(receive_cb, (GDestroyNotify)sx_picture_free, self);
    self->painter = sx_mailbox_new(paint_cb, free_order, self);
    gtk_widget_set_size_request(widget, 3 * LEAST_SIDE / 2, LEAST_SIDE);
    gtk_widget_set_hexpand(widget, TRUE);
    gtk_widget_set_vexpand(widget, TRUE);
    gtk_widget_set_overflow(widget, GTK_OVERFLOW_HIDDEN);
    sx_widget_watch_scale(widget, G_CALLBACK(order_picture));
    g_signal_connect_object(adw_style_manager_get_default(), "notify::dark", G_CALLBACK(order_picture), self,
                            G_CONNECT_SWAPPED);
}

SxCanvas *sx_canvas_new(SxSession *session, SxPanels panel, const char *name, const char *accessible_label)
{
    SxCanvas *self = g_object_new(sx_canvas_get_type(), "name", name, NULL);
    self->session = g_object_ref(session);
    self->panel = panel;
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_LABEL, accessible_label, -1);
    g_signal_connect_object(session, "computed", G_CALLBACK(computed_cb), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "changed", G_CALLBACK(changed_cb), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "found", G_CALLBACK(found_cb), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "zoom", G_CALLBACK(order_picture), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "cursor", G_CALLBACK(gtk_widget_queue_draw), self, G_CONNECT_SWAPPED);
    return self;
}

SxSession *sx_canvas_session(SxCanvas *self)
{
    return self->session;
}

SxPanels sx_canvas_panel(SxCanvas *self)
{
    return self->panel;
}

void sx_canvas_open_menu(SxCanvas *self, GMenuModel *menu, SxPoint2 at)
{
    const double zoom = sx_session_zoom(self->session);
    g_clear_pointer(&self->popover, gtk_widget_unparent);
    self->popover = gtk_popover_menu_new_from_model(menu);
    gtk_widget_set_parent(self->popover, GTK_WIDGET(self));
    g_object_set(self->popover, "has-arrow", FALSE, "halign", GTK_ALIGN_START, "pointing-to",
                 &(GdkRectangle){(int)(at.u * zoom), (int)(at.v * zoom), 1, 1}, NULL);
    gtk_popover_popup(GTK_POPOVER(self->popover));
}

const SxPicture *sx_canvas_picture(SxCanvas *self)
{
    return self->picture && self->picture->scene->document->system == sx_session_document(self->session)->system
               ? self->picture
               : NULL;
}

SxPoint2 sx_canvas_point(SxCanvas *self, double x, double y)
{
    return (SxPoint2){x / sx_session_zoom(self->session), y / sx_session_zoom(self->session)};
}

void sx_canvas_set_cursor(SxCanvas *self, const char *name)
{
    GdkCursor *current = gtk_widget_get_cursor(GTK_WIDGET(self));
    if (!current || g_strcmp0(gdk_cursor_get_name(current), name) != 0)
        gtk_widget_set_cursor_from_name(GTK_WIDGET(self), name);
}

static graphene_rect_t rectangle_of(SxRectangle area)
{
    return GRAPHENE_RECT_INIT((float)area.x, (float)area.y, (float)area.width, (float)area.height);
}

static void overlay_ring(GtkSnapshot *snapshot, SxPoint2 at, double radius, float width, GdkRGBA rgba)
{
    const graphene_rect_t bounds = rectangle_of((SxRectangle){at.u - radius, at.v - radius, 2 * radius, 2 * radius});
    GskRoundedRect circle;
    gsk_rounded_rect_init_from_rect(&circle, &bounds, (float)radius);
    gtk_snapshot_append_border(snapshot, &circle, (float[]){width, width, width, width},
                               (GdkRGBA[]){rgba, rgba, rgba, rgba});
}

void sx_overlay_dot(GtkSnapshot *snapshot, SxPoint2 at, double radius, SxColour colour, bool filled)
{
    overlay_ring(snapshot, at, radius, filled ? (float)radius : 1.5F, sx_rgba(colour, filled ? 1 : 0.7F));
}

void sx_overlay_bar(GtkSnapshot *snapshot, SxRectangle area, SxColour colour)
{
    const graphene_rect_t bounds = rectangle_of(area);
    const GdkRGBA rgba = sx_rgba(colour, 0.88F);
    gtk_snapshot_append_color(snapshot, &rgba, &bounds);
}

void sx_overlay_readout(GtkSnapshot *snapshot, SxCanvas *canvas, const SxFrame *frame, const char *markup)
{
    g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(GTK_WIDGET(canvas), NULL);
    g_autofree char *small = g_strdup_printf("<span size='10pt' font_features='tnum'>%s</span>", markup);
    int width, height;
    pango_layout_set_markup(layout, small, -1);
    pango_layout_get_pixel_size(layout, &width, &height);
    const double x = floor(frame->area.x + frame->area.width - width - 10), y = ceil(frame->area.y + 5);
    const GdkRGBA ink = sx_rgba(sx_current_style()->ink, 1);
    sx_overlay_bar(snapshot, (SxRectangle){x - 5, y - 1, width + 10, height + 2}, sx_current_style()->paper);
    gtk_snapshot_save(snapshot);
    gtk_snapshot_translate(snapshot, &GRAPHENE_POINT_INIT((float)x, (float)y));
    gtk_snapshot_append_layout(snapshot, layout, &ink);
    gtk_snapshot_restore(snapshot);
}

bool sx_cursor_state(SxCanvas *canvas, double *state)
{
    const GPtrArray *series = canvas->picture->scene->portrait->orbit_layers->series;
    if (series->len == 0 || isnan(sx_session_cursor(canvas->session)))
        return false;
    sx_path_state_at(((const SxSeries *)series->pdata[0])->path, sx_session_cursor(canvas->session), state);
    return true;
}

void sx_overlay_cursor(GtkSnapshot *snapshot, const SxFrame *frame, SxPoint2 at)
{
    if (!sx_frame_has(frame, at, 1))
        return;
    sx_overlay_dot(snapshot, at, 7, sx_current_style()->paper, true);
    sx_overlay_dot(snapshot, at, 5.5, sx_current_style()->hues[0], true);
}

void sx_overlay_particles(GtkSnapshot *snapshot, SxCanvas *canvas, SxPlacer *place, const void *data)
{
    const GArray *tails = sx_session_particles(canvas->session);
    if (!tails)
        return;
    const graphene_rect_t bounds = rectangle_of(canvas->picture->frame.area);
    cairo_t *cr = gtk_snapshot_append_cairo(snapshot, &bounds);
    cairo_set_line_width(cr, 2.4);
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    cairo_set_antialias(cr, CAIRO_ANTIALIAS_FAST);
    for (guint k = 0; k < tails->len; k++) {
        const SxParticleTail *particle = &g_array_index(tails, SxParticleTail, k);
        const SxPath *tail = particle->path;
        for (int j = (tail->count - 1) % 3; j < tail->count; j += 3) {
            const SxPoint2 at = place(data, sx_path_state(tail, j));
            if (sx_frame_has(&canvas->picture->frame, at, 20))
                cairo_line_to(cr, at.u, at.v);
            else
                cairo_new_sub_path(cr);
        }
        sx_use_colour(cr, sx_current_style()->orbit, 0.55 * particle->visibility);
        cairo_stroke(cr);
    }
    cairo_destroy(cr);
}

void sx_overlay_picked(GtkSnapshot *snapshot, SxCanvas *canvas, SxPlacer *place, const void *data)
{
    const SxPath *picked = sx_session_picked(canvas->session);
    if (!picked)
        return;
    const SxFrame *frame = &canvas->picture->frame;
    const SxColour colour = sx_current_style()->hues[4];
    if (picked->count == 1) {
        const SxPoint2 at = place(data, sx_path_state(picked, 0));
        if (sx_frame_has(frame, at, 1))
            overlay_ring(snapshot, at, 13, 3.5, sx_rgba(colour, 0.8F));
        return;
    }
    g_autofree SxPoint2 *points = g_new(SxPoint2, (size_t)picked->count);
    for (int k = 0; k < picked->count; k++)
        points[k] = place(data, sx_path_state(picked, k));
    g_autoptr(GArray) curve = sx_curve_new();
    sx_curve_add_points(curve, frame, points, picked->count);
    const graphene_rect_t bounds = rectangle_of(frame->area);
    gtk_snapshot_push_opacity(snapshot, 0.45);
    cairo_t *cr = gtk_snapshot_append_cairo(snapshot, &bounds);
    sx_curve_stroke(curve, cr, (SxPen){colour, 8, SX_SOLID});
    cairo_destroy(cr);
    gtk_snapshot_pop(snapshot);
}
