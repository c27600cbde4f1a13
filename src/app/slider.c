#include "app/slider.h"

#include "app/views.h"
#include "app/widgets.h"

enum { POSITIONS = 600 };

/* The scale itself runs from 0 to 1, so that it serves logarithmic ranges too. */
typedef struct {
    GtkWidget *scale, *entry;
    SxNumberTyped *changed;
    void *data;
    int index;
    SxRange range;
    double value;
} Slider;

static gboolean change_value_cb(Slider *self, GtkScrollType scroll, double position)
{
    const double value = position <= 0   ? self->range.low
                         : position >= 1 ? self->range.high
                                         : sx_snap_to_pixel(self->range, position, POSITIONS);
    if (value != self->value)
        self->changed(self->data, self->index, CLAMP(value, self->range.low, self->range.high));
    return TRUE;
}

void sx_slider_set(GtkWidget *slider, double value, SxRange range)
{
    Slider *self = g_object_get_data(G_OBJECT(slider), "state");
    const SxRange old = self->range;
    /* A stretched range stays while the value is within it, or the handle would run away from the pointer. */
    if (!(value < range.low || value > range.high) || value < old.low || value > old.high || isnan(self->value))
        self->range = (SxRange){fmin(range.low, value), fmax(range.high, value), range.logarithmic && value > 0};
    if (gtk_widget_has_css_class(self->scale, "dragging"))
        self->range = old;
    if (value == self->value && old.low == self->range.low && old.high == self->range.high &&
        old.logarithmic == self->range.logarithmic)
        return;
    self->value = value;
    gtk_range_set_value(GTK_RANGE(self->scale), sx_range_fraction(self->range, value));
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->scale), GTK_ACCESSIBLE_PROPERTY_VALUE_TEXT,
                                   sx_number_exact(value).text, -1);
    sx_number_entry_set(self->entry, value);
}

/* The wheel scrolls the sidebar. It would otherwise change whichever slider passed under the pointer. */
static void ignore_scrolling(GtkWidget *scale)
{
    g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(scale);
    for (guint k = 0; k < g_list_model_get_n_items(controllers); k++) {
        g_autoptr(GtkEventController) controller = g_list_model_get_item(controllers, k);
        if (GTK_IS_EVENT_CONTROLLER_SCROLL(controller))
            gtk_event_controller_set_propagation_phase(controller, GTK_PHASE_NONE);
    }
}

GtkWidget *sx_slider_new(const char *name, const char *label, SxNumberTyped *changed, void *data, int index)
{
    GtkWidget *grid = g_object_new(GTK_TYPE_GRID, "column-spacing", 6, NULL), *caption = sx_line_new("");
    Slider *self = sx_widget_state(grid, sizeof *self);
    g_autofree char *spoken = label ? g_strdup_printf("%s, %s", name, label) : g_strdup(name),
                    *symbol = sx_symbol_markup(name);
    g_autofree char *words = g_markup_escape_text(label ? label : "", -1),
                    *markup = g_strdup_printf("%s  <span alpha='68%%' size='92%%'>%s</span>", symbol, words);
    g_autofree char *id = g_strconcat("slider-", name, NULL);
    *self = (Slider){gtk_scale_new_with_range(GTK_ORIENTATION_HORIZONTAL, 0, 1, 0.01),
                     sx_number_entry_new(spoken, changed, data, index),
                     changed,
                     data,
                     index,
                     .value = NAN};
    sx_label_set_markup(caption, markup);
    gtk_widget_set_tooltip_text(caption, label);
    gtk_range_set_round_digits(GTK_RANGE(self->scale), -1);
    gtk_widget_set_name(self->scale, id);
    sx_widget_set_label(self->scale, spoken);
    ignore_scrolling(self->scale);
    g_signal_connect_swapped(self->scale, "change-value", G_CALLBACK(change_value_cb), self);
    gtk_widget_add_css_class(grid, "slider-row");
    gtk_grid_attach(GTK_GRID(grid), caption, 0, 0, 1, 1);
    gtk_grid_attach(GTK_GRID(grid), self->entry, 2, 0, 1, 1);
    gtk_grid_attach(GTK_GRID(grid), self->scale, 0, 1, 3, 1);
    return grid;
}
