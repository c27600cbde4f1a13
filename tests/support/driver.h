/* Runs the real window, and works it through the X server with xdotool as a hand would. */
#pragma once

#include "app/views/canvas.h"
#include "app/window/window.h"

/* Starts the application. Run under tests/support/with-display. */
void driver_init(void);

/* A window of 1280 by 800 with a finished portrait. `model` may be NULL. */
SxWindow *driver_open(const char *model);
void driver_close(SxWindow *window);
void driver_resize(SxWindow *window, int width, int height);

/* Runs the main loop until a condition holds. The deadline only turns a hang into a failure. */
#define driver_await(condition)                                                    \
    do {                                                                           \
        const gint64 deadline = g_get_monotonic_time() + 120 * G_TIME_SPAN_SECOND; \
        while (!(condition))                                                       \
            driver_turn(deadline, #condition);                                     \
    } while (0)
void driver_turn(gint64 deadline, const char *what);

/* Waits until the screen shows the final portrait of the document. */
void driver_settle(SxWindow *window);

/* Runs xdotool, and the main loop meanwhile. */
void driver_do(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* A mapped widget in any window by its name or the name of its type, or NULL. */
GtkWidget *driver_find(const char *name);

/* Screen coordinates of a point of a widget, given in its own. */
SxPoint2 driver_locate(GtkWidget *widget, double x, double y);

/* Scrolls to the widget if need be, and clicks its middle. */
void driver_click(const char *name);

/* Clicks the item of the open menu whose title begins so. */
void driver_choose_item(const char *title);

/* Gives the keyboard to the window that holds a widget. */
void driver_focus(GtkWidget *widget);

/* Switches to a view by its name, and waits for its picture. */
void driver_show(const char *view);

const SxDocument *driver_document(SxWindow *window);
/* Leaves the button held. */
void driver_drag(SxPoint2 from, SxPoint2 to);
/* These wait for their dialog. */
GtkWidget *driver_alert_button(const char *response);
char *driver_alert_body(void);
void driver_answer(const char *response);
void driver_choose_file(const char *path);
/* A path in the test's own folder, and with `text`, a file there. */
char *driver_scratch(const char *name, const char *text);
