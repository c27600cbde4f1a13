/*
 * A text view can move its adjustment between the layout and the drawing of a frame, and GTK then warns of a scrollbar
 * that has no place. This one has an adjustment of its own, which follows the text's between frames.
 */
#include "app/widgets/text-scrollbar.h"

#include "app/widgets/widgets.h"

typedef struct {
    GtkAdjustment *of_text, *of_bar;
    GtkWidget *bar;
    guint idle;
    bool is_following;
} TextScrollbar;

static gboolean follow_cb(gpointer data)
{
    TextScrollbar *self = data;
    GtkAdjustment *text = self->of_text;
    const double upper = gtk_adjustment_get_upper(text), page = gtk_adjustment_get_page_size(text);
    self->idle = 0;
    self->is_following = true;
    gtk_adjustment_configure(self->of_bar, gtk_adjustment_get_value(text), 0, upper,
                             gtk_adjustment_get_step_increment(text), gtk_adjustment_get_page_increment(text), page);
    self->is_following = false;
    gtk_widget_set_visible(self->bar, upper > page);
    return G_SOURCE_REMOVE;
}

static void text_moved_cb(TextScrollbar *self)
{
    if (!self->idle)
        self->idle = g_idle_add_full(G_PRIORITY_HIGH_IDLE, follow_cb, self, NULL);
}

static void bar_moved_cb(const TextScrollbar *self)
{
    if (!self->is_following)
        gtk_adjustment_set_value(self->of_text, gtk_adjustment_get_value(self->of_bar));
}

static void destroy_cb(TextScrollbar *self)
{
    g_signal_handlers_disconnect_by_data(self->of_text, self);
    g_signal_handlers_disconnect_by_data(self->of_bar, self);
    g_clear_handle_id(&self->idle, g_source_remove);
    g_object_unref(self->of_text);
    g_object_unref(self->of_bar);
}

GtkWidget *sx_with_text_scrollbar(GtkScrolledWindow *scroller)
{
    GtkWidget *overlay = g_object_new(GTK_TYPE_OVERLAY, "child", scroller, NULL);
    TextScrollbar *self = sx_widget_state(overlay, sizeof *self);
    self->of_text = g_object_ref(gtk_scrolled_window_get_vadjustment(scroller));
    self->of_bar = g_object_ref_sink(gtk_adjustment_new(0, 0, 0, 0, 0, 0));
    self->bar = g_object_new(GTK_TYPE_SCROLLBAR, "name", "text-scrollbar", "orientation", GTK_ORIENTATION_VERTICAL,
                             "adjustment", self->of_bar, "halign", GTK_ALIGN_END, "visible", FALSE, NULL);
    gtk_scrolled_window_set_policy(scroller, GTK_POLICY_EXTERNAL, GTK_POLICY_EXTERNAL);
    gtk_overlay_add_overlay(GTK_OVERLAY(overlay), self->bar);
    g_signal_connect_swapped(self->of_text, "changed", G_CALLBACK(text_moved_cb), self);
    g_signal_connect_swapped(self->of_text, "value-changed", G_CALLBACK(text_moved_cb), self);
    g_signal_connect_swapped(self->of_bar, "value-changed", G_CALLBACK(bar_moved_cb), self);
    g_signal_connect_swapped(overlay, "destroy", G_CALLBACK(destroy_cb), self);
    return overlay;
}
