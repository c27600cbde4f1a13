/* Makes or changes one annotation. `parent` is any widget of the session's window. */
#pragma once

#include "app/session/session.h"

#include <gtk/gtk.h>

/* A point of a picture, as an annotation would give it. */
typedef struct {
    const char *names[2], *values[2];
    bool has_field; /* the picture is a plane of variables */
} SxPointedPlace;

/* One of the kinds that the user places. */
void sx_annotation_dialog_add(GtkWidget *parent, SxSession *session, SxPointedPlace place);

/* For something that the program has found, or the name that it has already. */
void sx_annotation_dialog_name(GtkWidget *parent, SxSession *session, SxDrawKind kind, const char *subject);

/* An unknown key opens nothing. */
void sx_annotation_dialog_edit(GtkWidget *parent, SxSession *session, const char *key);
