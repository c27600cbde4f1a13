/* Figures as files. */
#pragma once

#include "plot/figures/figure.h"

typedef enum { SX_FORMAT_PNG, SX_FORMAT_SVG, SX_FORMAT_PDF, SX_FORMAT_GIF, SX_FORMAT_COUNT } SxFormat;

/* "png", "svg", "pdf" or "gif". The last is only for plot/figures/frames.h. */
const char *sx_format_extension(SxFormat format);

/* By the end of the file's name. */
bool sx_format_of_path(const char *path, SxFormat *format, GError **error);

/* A PNG or an SVG carries the scene. A `plate` of NULL is fitted to it. */
GBytes *sx_export(const SxFigure *figure, SxPlate *plate, const SxScene *scene, SxFormat format, GError **error);

/* A file that is there already stays whole if this fails. */
bool sx_export_to_file(const SxFigure *figure, SxPlate *plate, const SxScene *scene, const char *path, GError **error);
