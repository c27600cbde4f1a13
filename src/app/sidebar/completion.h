/* Completes the names of a model as they are typed. */
#pragma once

#include <gtksourceview/gtksource.h>

void sx_completion_attach(GtkSourceView *view);
