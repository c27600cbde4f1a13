/* An animated GIF that loops, written by giflib. A frame holds only what has changed. */
#pragma once

#include <cairo.h>
#include <glib.h>

typedef struct SxGif SxGif;

SxGif *sx_gif_new(int width, int height);

/* An RGB24 image of that size, shown for so many hundredths of a second. */
void sx_gif_add(SxGif *self, cairo_surface_t *image, int delay);

/* Frees it. NULL if anything has failed. */
GBytes *sx_gif_finish(SxGif *self);
