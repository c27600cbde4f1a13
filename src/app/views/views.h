/* The canvases, each with what the pointer and the keys do on it. */
#pragma once

#include "app/views/canvas.h"
#include "plot/drawing/labels.h"

GtkWidget *sx_plane_view_new(SxSession *session);
GtkWidget *sx_space_view_new(SxSession *session);
GtkWidget *sx_sweep_view_new(SxSession *session, SxPanels panel);
GtkWidget *sx_disc_view_new(SxSession *session);

/* It holds the maxima too. */
GtkWidget *sx_section_view_new(SxSession *session);
GtkWidget *sx_series_view_new(SxSession *session, const char *name);

/* Both take the pointer before the view's own gestures. The first lets labels be dragged, and adds the context menu and
 * the second. */
void sx_canvas_add_annotating(SxCanvas *canvas);
void sx_canvas_add_pen(SxCanvas *canvas);

/* The label at a point, or NULL. */
const SxPlacedLabel *sx_label_at(SxCanvas *canvas, SxPoint2 point);

/* A point of NaN is the keyboard's. */
void sx_context_menu_open(SxCanvas *canvas, SxPoint2 point);

GtkWidget *sx_sweep_bar_new(SxSession *session, bool is_map);

/* Scales the window about a place in it, by a factor for each axis; below 1 zooms in. */
void sx_plane_zoom(SxSession *session, SxPoint2 about, SxPoint2 factors);

/* By how much a wheel or a touchpad asks to widen the view. */
double sx_scroll_factor(GtkEventControllerScroll *controller, double amount);

/* The same for each axis: Shift keeps it to the horizontal one, and Ctrl to the upright one. */
SxPoint2 sx_scroll_factors(GtkEventControllerScroll *controller, double amount);
