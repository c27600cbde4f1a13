/* A slider's sweep or the orbits' travel, as numbered figures or as one GIF. */
#pragma once

#include "plot/figures/export.h"

enum { SX_MAX_FRAMES = 9999, SX_MAX_GIF_FRAMES = 600, SX_MAX_GIF_SIDE = 4000, SX_USUAL_FRAMES = 60 };

typedef struct {
    int frames;
    bool travels; /* time runs, and the sliders stay; otherwise the document's first sweep goes from end to end */
} SxAnimation;

/* Frame 7 of “sweep.png” is “sweep-0007.png”. */
char *sx_frame_path(const char *path, int number);

/* Fails if that cannot be written in this format, or would show nothing that moves. */
bool sx_animation_check(SxAnimation self, const SxFigure *figure, const SxDocument *document, SxFormat format,
                        GError **error);

/* The path's ending decides the format. Cancelling is no error; it keeps numbered frames so far, but no GIF. */
bool sx_export_frames(const SxFigure *figure, const SxDocument *document, SxAnimation animation, const char *path,
                      int threads, SxCancel cancel, GError **error);
