/*
 * A message with buttons: inside its window where libadwaita has that, and otherwise a window of its own. Either emits
 * "response", with the button's name as the detail and as the argument.
 */
#pragma once

#include <adwaita.h>

typedef enum {
    SX_BUTTON_DEFAULT = 1 << 0, /* which Enter presses */
    SX_BUTTON_CLOSING = 1 << 1, /* which closing the alert stands for */
    SX_BUTTON_SUGGESTED = 1 << 2,
    SX_BUTTON_DESTRUCTIVE = 1 << 3,
} SxButtonRoles;

/* `body` and `child` may be NULL. */
GtkWidget *sx_alert_new(const char *heading, const char *body, GtkWidget *child);
void sx_alert_add_button(GtkWidget *alert, const char *name, const char *label, SxButtonRoles roles);
void sx_alert_enable_button(GtkWidget *alert, const char *name, bool is_enabled);

/* NULL if it has no such button. */
const char *sx_alert_button_label(GtkWidget *alert, const char *name);

/* `parent` is any widget of its window, which may have closed. */
void sx_alert_present(GtkWidget *alert, GtkWidget *parent);

/* It may still give its closing response. */
void sx_alert_dismiss(GtkWidget *alert);

/* Whether one lies over the contents of a window, and takes its request to close. */
bool sx_alert_covers(AdwApplicationWindow *window);
