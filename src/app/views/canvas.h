/*
 * Shows one panel of the session, drawn on a thread of its own. What follows the pointer is drawn over the picture
 * by handlers of "overlay" (GtkSnapshot, in drawing units), so that it costs no redrawing.
 */
#pragma once

#include "app/session/session.h"
#include "app/widgets/picture.h"

G_DECLARE_FINAL_TYPE(SxCanvas, sx_canvas, SX, CANVAS, GtkWidget)

SxCanvas *sx_canvas_new(SxSession *session, SxPanels panel, const char *name, const char *accessible_label);

SxSession *sx_canvas_session(SxCanvas *self);

SxPanels sx_canvas_panel(SxCanvas *self);

/* At a point in drawing units. */
void sx_canvas_open_menu(SxCanvas *self, GMenuModel *menu, SxPoint2 at);

/* What is on the screen, or NULL if that is nothing yet, or still of an earlier model. */
const SxPicture *sx_canvas_picture(SxCanvas *self);

/* Widget coordinates in drawing units. */
SxPoint2 sx_canvas_point(SxCanvas *self, double x, double y);

/* Leaves it alone if it has that name already. */
void sx_canvas_set_cursor(SxCanvas *self, const char *name);

/* For overlays. */
void sx_overlay_dot(GtkSnapshot *snapshot, SxPoint2 at, double radius, SxColour colour, bool filled);
void sx_overlay_bar(GtkSnapshot *snapshot, SxRectangle area, SxColour colour);

/* A small label in the frame's top right corner. */
void sx_overlay_readout(GtkSnapshot *snapshot, SxCanvas *canvas, const SxFrame *frame, const char *markup);

/* The selected orbit's state at the session's cursor, if there is one, and its mark. */
bool sx_cursor_state(SxCanvas *canvas, double *state);
void sx_overlay_cursor(GtkSnapshot *snapshot, const SxFrame *frame, SxPoint2 at);

/* The session's particles, if it has any. A placer returns NaN for a state that is not to be seen. */
typedef SxPoint2 SxPlacer(const void *data, const double *state);
void sx_overlay_particles(GtkSnapshot *snapshot, SxCanvas *canvas, SxPlacer *place, const void *data);

/* Likewise what was picked in the diagram, as with a highlighter. */
void sx_overlay_picked(GtkSnapshot *snapshot, SxCanvas *canvas, SxPlacer *place, const void *data);
