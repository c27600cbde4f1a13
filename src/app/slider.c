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
    GtkWidget *ticks; /* holds the marks */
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
    if (value == self->value && sx_range_is_same(old, self->range))
        return;
    self->value = value;
    if (!sx_range_is_same(old, self->range))
        gtk_widget_queue_draw(self->ticks);
    gtk_range_set_value(GTK_RANGE(self->scale), sx_range_fraction(self->range, value));
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->scale), GTK_ACCESSIBLE_PROPERTY_VALUE_TEXT,
                                   sx_number_exact(value).text, -1);
    sx_number_entry_set(self->entry, value);
}

static const GArray *marks_of(const Slider *self)
{
    return g_object_get_data(G_OBJECT(self->ticks), "marks");
}

void sx_slider_set_marks(GtkWidget *slider, const GArray *bifurcations)
{
    const Slider *self = g_object_get_data(G_OBJECT(slider), "state");
    if (bifurcations == marks_of(self))
        return;
    g_object_set_data_full(G_OBJECT(self->ticks), "marks", bifurcations ? g_array_ref((GArray *)bifurcations) : NULL,
                           (GDestroyNotify)g_array_unref);
    gtk_widget_queue_draw(self->ticks);
}

/* In the coordinates of the ticks, which lie over the scale. */
static double place_of(const Slider *self, guint mark)
{
    GdkRectangle trough;
    double x = 0, y = 0;
    gtk_range_get_range_rect(GTK_RANGE(self->scale), &trough);
    gtk_widget_translate_coordinates(
        self->scale, self->ticks,
        trough.x +
            trough.width * sx_range_fraction(self->range, g_array_index(marks_of(self), SxBifurcation, mark).value),
        0, &x, &y);
    return x;
}

static void draw_ticks_cb(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    const Slider *self = data;
    sx_use_colour(cr, sx_current_style()->hues[0], 1);
    for (guint k = 0; marks_of(self) && k < marks_of(self)->len; k++) {
        cairo_move_to(cr, place_of(self, k), height - 6);
        cairo_rel_line_to(cr, 4, 6);
        cairo_rel_line_to(cr, -8, 0);
        cairo_fill(cr);
    }
}

static gboolean tooltip_cb(const Slider *self, int x, int y, gboolean keyboard, GtkTooltip *tooltip)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint k = 0; marks_of(self) && k < marks_of(self)->len; k++) {
        const SxBifurcation *point = &g_array_index(marks_of(self), SxBifurcation, k);
        if (keyboard || fabs(place_of(self, k) - x) < 7)
            g_string_append_printf(text, "%s%s, %s", text->len ? "\n" : "", sx_bifurcation_title(point),
                                   sx_number_pretty(point->value, 5).text);
    }
    gtk_tooltip_set_text(tooltip, text->str);
    return text->len > 0;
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
    GtkWidget *overlay = g_object_new(GTK_TYPE_OVERLAY, "child", self->scale, "has-tooltip", TRUE, NULL);
    self->ticks = g_object_new(GTK_TYPE_DRAWING_AREA, "can-target", FALSE, NULL);
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self->ticks), draw_ticks_cb, self, NULL);
    gtk_overlay_add_overlay(GTK_OVERLAY(overlay), self->ticks);
    g_signal_connect_swapped(overlay, "query-tooltip", G_CALLBACK(tooltip_cb), self);
    gtk_grid_attach(GTK_GRID(grid), overlay, 0, 1, 3, 1);
    return grid;
}
