/* The phase plane, or the phase line of one variable. */
#pragma once

#include "plot/drawing/sheet.h"
#include "portrait/portrait.h"

/* Where the plane goes on a sheet. `portrait` may be NULL; it only sets the scale of a phase line's graph. */
SxFrame sx_plane_frame(SxSheet *sheet, const SxDocument *document, const SxPortrait *portrait);

/* What an annotation calls that axis. Over one variable it is the rate, or the next value, as in x'. */
char *sx_plane_axis_name(const SxDocument *document, int axis);

/* Draws the portrait in the window and with the annotations of `annotated`, which may have been moved since the
 * portrait was computed. */
SxFrame sx_plane_draw(SxSheet *sheet, const SxDocument *annotated, const SxPortrait *portrait);
