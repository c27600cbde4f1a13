#include "app/widgets/math-view.h"

#include "app/widgets/picture.h"

#include <adwaita.h>

enum { LEAST_WIDTH = 120, MARGIN = 2 };

struct _SxMathView {
    GtkWidget parent;
    SxTypesetter *typeset;
    void *data;
    SxMath *math;
    int width; /* that it was set for */
};

G_DEFINE_FINAL_TYPE(SxMathView, sx_math_view, GTK_TYPE_WIDGET)

/* Returns by how much it has to be shrunk. */
static double set_for_width(SxMathView *self, int width)
{
    if (!self->math || self->width != width) {
        g_clear_pointer(&self->math, sx_math_free);
        self->math = self->typeset(self->data, width);
        self->width = width;
    }
    return fmin(1, width / (self->math->width + MARGIN));
}

static int height_for_width(SxMathView *self, int width)
{
    const double shrink = set_for_width(self, width);
    return (int)ceil(shrink * self->math->descent) + 2 * MARGIN;
}

static GtkSizeRequestMode sx_math_view_get_request_mode(GtkWidget *widget)
{
    return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void sx_math_view_measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                                 int *natural, int *minimum_baseline, int *natural_baseline)
{
    /* Asked without a width, it promises nothing, so that no real width can need less. */
    *minimum = *natural = orientation == GTK_ORIENTATION_HORIZONTAL ? LEAST_WIDTH
                          : for_size <= LEAST_WIDTH                 ? 0
                                                                    : height_for_width(SX_MATH_VIEW(widget), for_size);
}

static void sx_math_view_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    SxMathView *self = SX_MATH_VIEW(widget);
    const int width = gtk_widget_get_width(widget), height = gtk_widget_get_height(widget);
    const double shrink = set_for_width(self, width);
    /* As an image, because the drawing itself would be replayed whenever anything beside it is redrawn. */
    cairo_t *cr = sx_picture_begin(width, height, sx_widget_scale(widget), NULL);
    cairo_scale(cr, shrink, shrink);
    sx_use_colour(cr, sx_current_style()->ink, 1);
    sx_math_draw(self->math, cr, 1, MARGIN);
    g_autoptr(GdkTexture) texture = sx_picture_finish(cr);
    if (!texture)
        return;
    GskRenderNode *node = sx_texture_node_new(widget, texture, width, height);
    gtk_snapshot_append_node(snapshot, node);
    gsk_render_node_unref(node);
}

static void sx_math_view_finalize(GObject *object)
{
    g_clear_pointer(&SX_MATH_VIEW(object)->math, sx_math_free);
    G_OBJECT_CLASS(sx_math_view_parent_class)->finalize(object);
}

static void sx_math_view_class_init(SxMathViewClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = sx_math_view_finalize;
    widget_class->get_request_mode = sx_math_view_get_request_mode;
    widget_class->measure = sx_math_view_measure;
    widget_class->snapshot = sx_math_view_snapshot;
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_MATH);
}

static void sx_math_view_init(SxMathView *self)
{
    sx_widget_watch_scale(GTK_WIDGET(self), G_CALLBACK(gtk_widget_queue_draw));
    g_signal_connect_object(adw_style_manager_get_default(), "notify::dark", G_CALLBACK(gtk_widget_queue_draw), self,
                            G_CONNECT_SWAPPED);
}

GtkWidget *sx_math_view_new(SxTypesetter *typeset, void *data, const char *accessible_label)
{
    SxMathView *self = g_object_new(sx_math_view_get_type(), NULL);
    self->typeset = typeset;
    self->data = data;
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_LABEL, accessible_label, -1);
    return GTK_WIDGET(self);
}

void sx_math_view_refresh(GtkWidget *view)
{
    SxMathView *self = SX_MATH_VIEW(view);
    g_clear_pointer(&self->math, sx_math_free);
    if (gtk_widget_get_mapped(view) && gtk_widget_get_width(view) > 0 &&
        height_for_width(self, gtk_widget_get_width(view)) == gtk_widget_get_height(view))
        gtk_widget_queue_draw(view);
    else
        gtk_widget_queue_resize(view);
}
