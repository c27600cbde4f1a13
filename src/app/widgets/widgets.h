/* Small things that the parts of the window have in common. */
#pragma once

#include "app/session/session.h"

#include <adwaita.h>

/* Zeroed memory that lives as long as the widget, for parts that need state but no type of their own. */
void *sx_widget_state(GtkWidget *widget, size_t size);

/* Adds an event controller and connects pairs of a signal and a handler, which gets `data` first. */
void sx_widget_listen(GtkWidget *widget, void *controller, void *data, ...) G_GNUC_NULL_TERMINATED;

/* Connects a handler, which gets `data` first, for as long as the widget lives. That has to be the one that owns
 * `data`: GTK may keep a child of it for longer. */
void sx_widget_follow(GtkWidget *widget, void *instance, const char *signal, GCallback handler, void *data);

void sx_widget_set_label(GtkWidget *widget, const char *accessible_label);
void sx_box_clear(GtkWidget *box);

/* Left-aligned, and wrapped so that it never widens its column. `classes` are parted by spaces. */
GtkWidget *sx_label_new(const char *text, const char *classes);

/* On one line, cut short if need be. */
GtkWidget *sx_line_new(const char *classes);

/* These leave an unchanged label alone, which saves a layout in every frame. An empty text hides the label. */
void sx_label_set_text(GtkWidget *label, const char *text);
void sx_label_set_markup(GtkWidget *label, const char *markup);

GtkWidget *sx_icon_button_new(const char *icon, const char *tooltip);

/* Its items are strings, which are cut short rather than widen it. */
GtkWidget *sx_drop_down_new(const char *accessible_label);

/* A column under a heading. `end`, which may be NULL, goes beside the heading. */
GtkWidget *sx_section_new(const char *heading, GtkWidget *end);

/* A name in the face of the figures. */
char *sx_symbol_markup(const char *name);

/* A check box for a name of the model, which it keeps as its data "symbol". Its own name is “kind-name”. */
GtkWidget *sx_symbol_check_new(const char *kind, const char *name, const char *suffix, const char *purpose);

/* For an SxCancel whose data is a GCancellable. */
bool sx_is_cancelled(const void *cancellable);
