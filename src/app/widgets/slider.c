#include "app/widgets/slider.h"

#include "app/widgets/picture.h"
#include "app/widgets/widgets.h"
#include "base/number.h"
#include "portrait/wording.h"

enum { POSITIONS = 600 };
#define SECONDS_TO_CROSS 12.0

/* The scale itself runs from 0 to 1, so that it serves logarithmic ranges too. */
typedef struct {
    GtkWidget *scale, *entry;
    SxNumberTyped *changed;
    void *data;
    int index;
    SxRange range;
    double value;
    GtkWidget *ticks; /* holds the marks */
    SxRangeChosen *ranged;
    GtkWidget *play;
    guint tick;
    gint64 last_frame;
    double position, direction; /* while it plays */
} Slider;

static void move_to(const Slider *self, double position)
{
    const double value = position <= 0   ? self->range.low
                         : position >= 1 ? self->range.high
                                         : sx_snap_to_pixel(self->range, position, POSITIONS);
    if (value != self->value)
        self->changed(self->data, self->index, CLAMP(value, self->range.low, self->range.high));
}

static void stop_playing(const Slider *self)
{
    gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(self->play), FALSE);
}

static gboolean change_value_cb(Slider *self, GtkScrollType scroll, double position)
{
    stop_playing(self);
    move_to(self, position);
    return TRUE;
}

/* To and fro. */
static gboolean tick_cb(GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
    Slider *self = data;
    const gint64 now = gdk_frame_clock_get_frame_time(clock);
    self->position += self->direction * fmin((double)(now - self->last_frame) / G_USEC_PER_SEC, 0.1) / SECONDS_TO_CROSS;
    self->direction = self->position >= 1 ? -1 : self->position <= 0 ? 1 : self->direction;
    self->last_frame = now;
    move_to(self, self->position);
    return G_SOURCE_CONTINUE;
}

static void play_cb(Slider *self)
{
    const bool playing = gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(self->play));
    if (self->tick)
        gtk_widget_remove_tick_callback(self->scale, self->tick);
    self->tick = playing ? gtk_widget_add_tick_callback(self->scale, tick_cb, self, NULL) : 0;
    self->position = sx_range_fraction(self->range, self->value);
    self->direction = 1;
    gtk_button_set_icon_name(GTK_BUTTON(self->play),
                             playing ? "media-playback-pause-symbolic" : "media-playback-start-symbolic");
}

void sx_slider_stop(GtkWidget *slider)
{
    stop_playing(g_object_get_data(G_OBJECT(slider), "state"));
}

static void popup_cb(GtkMenuButton *button, gpointer data)
{
    const Slider *self = data;
    stop_playing(self);
    gtk_menu_button_set_popover(button, sx_range_popover_new(self->range, self->ranged, self->data, self->index));
}

static GtkWidget *small_button_new(GType type, const char *icon, const char *kind, const char *name,
                                   const char *tooltip)
{
    g_autofree char *id = g_strconcat(kind, "-", name, NULL), *spoken = g_strdup_printf("%s: %s", name, tooltip);
    GtkWidget *button = g_object_new(type, "icon-name", icon, "name", id, "tooltip-text", tooltip, "has-frame", FALSE,
                                     "valign", GTK_ALIGN_CENTER, NULL);
    gtk_widget_add_css_class(button, "tiny");
    sx_widget_set_label(button, spoken);
    return button;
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
        if (keyboard || fabs(place_of(self, k) - x) < 7) {
            g_autofree char *label = sx_bifurcation_label(point, 5);
            g_string_append_printf(text, "%s%s", text->len ? "\n" : "", label);
        }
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

GtkWidget *sx_slider_new(const char *name, const char *label, SxNumberTyped *changed, SxRangeChosen *ranged, void *data,
                         int index)
{
    GtkWidget *grid = g_object_new(GTK_TYPE_GRID, "column-spacing", 6, NULL), *caption = sx_line_new("");
    Slider *self = sx_widget_state(grid, sizeof *self);
    g_autofree char *spoken = label ? g_strdup_printf("%s, %s", name, label) : g_strdup(name),
                    *symbol = sx_symbol_markup(name);
    g_autofree char *words = g_markup_escape_text(label ? label : "", -1),
                    *markup = g_strdup_printf("%s  <span alpha='68%%' size='92%%'>%s</span>", symbol, words);
    g_autofree char *id = g_strconcat("slider-", name, NULL);
    *self = (Slider){
        gtk_scale_new_with_range(GTK_ORIENTATION_HORIZONTAL, 0, 1, 0.01),
        sx_number_entry_new(spoken, changed, data, index),
        changed,
        data,
        index,
        .value = NAN,
        .ranged = ranged,
        .play = small_button_new(GTK_TYPE_TOGGLE_BUTTON, "media-playback-start-symbolic", "play", name, _("Play"))};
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
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    gtk_widget_set_hexpand(overlay, TRUE);
    gtk_box_append(GTK_BOX(row), self->play);
    gtk_box_append(GTK_BOX(row), overlay);
    g_signal_connect_swapped(self->play, "toggled", G_CALLBACK(play_cb), self);
    if (ranged) {
        GtkWidget *button =
            small_button_new(GTK_TYPE_MENU_BUTTON, "view-more-symbolic", "range", name, _("Change the Range"));
        gtk_menu_button_set_create_popup_func(GTK_MENU_BUTTON(button), popup_cb, self, NULL);
        gtk_box_append(GTK_BOX(row), button);
    }
    gtk_grid_attach(GTK_GRID(grid), row, 0, 1, 3, 1);
    return grid;
}
