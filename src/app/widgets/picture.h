/* Cairo drawings as textures, made off the main thread. */
#pragma once

#include "plot/panels/panels.h"

#include <gtk/gtk.h>

typedef struct {
    GdkTexture *texture;
    GskRenderNode *node;  /* made on the main thread, when it is first shown */
    double width, height; /* in drawing units */
    SxFrame frame;
    const SxScene *scene;
    GArray *labels; /* SxPlacedLabel, of the scene's annotations */
} SxPicture;

/* Starts a drawing of that many units, on the style's paper, or transparent without a style. */
cairo_t *sx_picture_begin(double width, double height, double scale, const SxStyle *style);

/* Destroys the context. */
GdkTexture *sx_picture_finish(cairo_t *cr);

/* Shows a texture from sx_picture_finish in the way that is quickest for the widget's renderer. */
GskRenderNode *sx_texture_node_new(GtkWidget *widget, GdkTexture *texture, double width, double height);

void sx_picture_free(SxPicture *self);

/* The style that goes with the desktop's. */
const SxStyle *sx_current_style(void);

GdkRGBA sx_rgba(SxColour colour, float opacity);

/* Device pixels to a unit of the widget. From GTK 4.12 on that may be a fraction. */
double sx_widget_scale(GtkWidget *widget);

/* Calls `changed` with the widget whenever that scale changes. */
void sx_widget_watch_scale(GtkWidget *widget, GCallback changed);
