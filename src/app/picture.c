#include "app/picture.h"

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
    return height ? gdk_memory_texture_new(cairo_image_surface_get_width(surface), height, GDK_MEMORY_DEFAULT, bytes,
                                           stride)
                  : NULL;
}

void sx_picture_free(SxPicture *self)
{
    g_clear_object(&self->texture);
    sx_shared_unref(self->scene);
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
