#pragma once

#include <gtk/gtk.h>

/* Returns a scrolled window of wrapped text in an overlay, with a scrollbar that shows while the text is too long. */
GtkWidget *sx_with_text_scrollbar(GtkScrolledWindow *scroller);
