#include "app/widgets/picture.h"

#include <adwaita.h>

cairo_t *sx_picture_begin(double width, double height, double scale, const SxStyle *style)
{
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, MAX(1, (int)lround(width * scale)),
                                                          MAX(1, (int)lround(height * scale)));
    cairo_t *cr = cairo_create(surface);
    cairo_surface_destroy(surface);
    if (style) {
        sx_use_colour(cr, style->paper, 1);
        cairo_paint(cr);
    }
    cairo_scale(cr, scale, scale);
    return cr;
}

GdkTexture *sx_picture_finish(cairo_t *cr)
{
    cairo_surface_t *surface = cairo_surface_reference(cairo_get_target(cr));
    cairo_destroy(cr);
    cairo_surface_flush(surface);
    const int height = cairo_image_surface_get_height(surface);
    const gsize stride = (gsize)cairo_image_surface_get_stride(surface);
    g_autoptr(GBytes) bytes = g_bytes_new_with_free_func(cairo_image_surface_get_data(surface), stride * (gsize)height,
                                                         (GDestroyNotify)cairo_surface_destroy, surface);
    if (height == 0)
        return NULL;
    GdkTexture *texture =
        gdk_memory_texture_new(cairo_image_surface_get_width(surface), height, GDK_MEMORY_DEFAULT, bytes, stride);
    g_object_set_data(G_OBJECT(texture), "surface", surface);
    return texture;
}

/* GTK 4.8's Cairo renderer converts a texture to floats and back whenever any part of it is redrawn. */
GskRenderNode *sx_texture_node_new(GtkWidget *widget, GdkTexture *texture, double width, double height)
{
    const graphene_rect_t bounds = GRAPHENE_RECT_INIT(0, 0, (float)width, (float)height);
    if (strcmp(G_OBJECT_TYPE_NAME(gtk_native_get_renderer(gtk_widget_get_native(widget))), "GskCairoRenderer") != 0)
        return gsk_texture_node_new(texture, &bounds);
    GskRenderNode *node = gsk_cairo_node_new(&bounds);
    cairo_t *cr = gsk_cairo_node_get_draw_context(node);
    cairo_scale(cr, width / gdk_texture_get_width(texture), height / gdk_texture_get_height(texture));
    cairo_set_source_surface(cr, g_object_get_data(G_OBJECT(texture), "surface"), 0, 0);
    cairo_paint(cr);
    cairo_destroy(cr);
    return node;
}

void sx_picture_free(SxPicture *self)
{
    g_clear_pointer(&self->node, gsk_render_node_unref);
    g_clear_object(&self->texture);
    sx_shared_unref(self->scene);
    g_array_unref(self->labels);
    g_free(self);
}

const SxStyle *sx_current_style(void)
{
    return adw_style_manager_get_dark(adw_style_manager_get_default()) ? &sx_dark_style : &sx_light_style;
}

GdkRGBA sx_rgba(SxColour colour, float opacity)
{
    return (GdkRGBA){(float)(colour >> 16 & 0xff) / 255, (float)(colour >> 8 & 0xff) / 255,
                     (float)(colour & 0xff) / 255, opacity};
}

#if GTK_CHECK_VERSION(4, 12, 0)
#pragma GCC diagnostic ignored "-Wdeprecated-declarations" /* the scale is newer than the pinned version */

static GdkSurface *surface_of(GtkWidget *widget)
{
    return gtk_widget_get_native(widget) ? gtk_native_get_surface(gtk_widget_get_native(widget)) : NULL;
}

double sx_widget_scale(GtkWidget *widget)
{
    return surface_of(widget) ? gdk_surface_get_scale(surface_of(widget)) : gtk_widget_get_scale_factor(widget);
}

static void realize_cb(GtkWidget *widget, const GCallback *changed)
{
    g_signal_connect_object(surface_of(widget), "notify::scale", *changed, widget, G_CONNECT_SWAPPED);
}

void sx_widget_watch_scale(GtkWidget *widget, GCallback changed)
{
    GCallback *kept = g_memdup2(&changed, sizeof changed);
    g_object_set_data_full(G_OBJECT(widget), "scale-watcher", kept, g_free);
    g_signal_connect_after(widget, "realize", G_CALLBACK(realize_cb), kept);
}
#else
double sx_widget_scale(GtkWidget *widget)
{
    return gtk_widget_get_scale_factor(widget);
}

void sx_widget_watch_scale(GtkWidget *widget, GCallback changed)
{
    g_signal_connect(widget, "notify::scale-factor", changed, NULL);
}
#endif
