/* Messages and questions. Those that return the dialog leave its responses to the caller. */
#pragma once

#include "app/dialogs/alerts.h"

GtkWidget *sx_show_error(GtkWidget *parent, const char *heading, const char *message);

/* Its responses are "cancel", which closing it gives too, "discard", and "accept", the default. `accept` may be NULL.
 */
GtkWidget *sx_ask(GtkWidget *parent, const char *heading, const char *body, const char *cancel, const char *discard,
                  const char *accept);
