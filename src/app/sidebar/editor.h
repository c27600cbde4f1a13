/* The model's text, which the portrait follows as it is typed. */
#pragma once

#include "app/session/session.h"

#include <gtk/gtk.h>

/* It reads drafts for the whole window, so it has to exist even while it is hidden. */
GtkWidget *sx_editor_new(SxSession *session);

/* For a button that adds these parameters. */
char *sx_sliders_offer_title(const char *const *names);
