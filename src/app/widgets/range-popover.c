#include "app/widgets/range-popover.h"

#include "app/widgets/accessible-names.h"
#include "app/widgets/widgets.h"
#include "base/number.h"

#include <glib/gi18n.h>

typedef struct {
    GtkWidget *popover, *ends[2], *logarithmic, *problem;
    SxRangeChosen *chosen;
    void *data;
    int index;
} RangeEditor;

static void apply_cb(const RangeEditor *self)
{
    SxRange range = {0, 0, gtk_check_button_get_active(GTK_CHECK_BUTTON(self->logarithmic))};
    const bool read = sx_number_parse(gtk_editable_get_text(GTK_EDITABLE(self->ends[0])), &range.low) &&
                      sx_number_parse(gtk_editable_get_text(GTK_EDITABLE(self->ends[1])), &range.high);
    if (read && sx_range_is_usable(range)) {
        gtk_popover_popdown(GTK_POPOVER(self->popover));
        self->chosen(self->data, self->index, range);
        return;
    }
    sx_label_set_text(self->problem, read && range.logarithmic && range.low <= 0
                                         ? _("a logarithmic range must begin above 0")
                                         : _("a range must go from a lower to a higher number, within ±1e100"));
}

GtkWidget *sx_range_popover_new(SxRange range, SxRangeChosen *chosen, void *data, int index)
{
    GtkWidget *grid = g_object_new(GTK_TYPE_GRID, "column-spacing", 8, "row-spacing", 6, NULL),
              *popover = g_object_new(GTK_TYPE_POPOVER, "child", grid, NULL);
    GtkWidget *apply = g_object_new(GTK_TYPE_BUTTON, "label", _("_Apply"), "use-underline", TRUE, "name", "apply-range",
                                    "css-classes", (const char *[]){"suggested-action", NULL}, NULL);
    RangeEditor *self = sx_widget_state(popover, sizeof *self);
    *self = (RangeEditor){popover,
                          {NULL},
                          g_object_new(GTK_TYPE_CHECK_BUTTON, "label", _("Logarithmic"), "name", "log-range", "active",
                                       range.logarithmic, NULL),
                          sx_label_new("", "error caption"),
                          chosen,
                          data,
                          index};
    for (int k = 0; k < 2; k++) {
        const char *caption = k ? _("To") : _("From");
        self->ends[k] = g_object_new(GTK_TYPE_ENTRY, "text", sx_number_exact(k ? range.high : range.low).text,
                                     "width-chars", 9, "max-width-chars", 9, "hexpand", TRUE, "xalign", 1.0, NULL);
        sx_widget_set_label(self->ends[k], caption);
        gtk_grid_attach(GTK_GRID(grid), g_object_new(GTK_TYPE_LABEL, "label", caption, "xalign", 0.0, NULL), 0, k, 1,
                        1);
        gtk_grid_attach(GTK_GRID(grid), self->ends[k], 1, k, 1, 1);
        g_signal_connect_swapped(self->ends[k], "activate", G_CALLBACK(apply_cb), self);
    }
    gtk_widget_hide(self->problem);
    gtk_label_set_width_chars(GTK_LABEL(self->problem), 20); /* a popover measures its height at the least width */
    gtk_grid_attach(GTK_GRID(grid), self->logarithmic, 0, 2, 2, 1);
    gtk_grid_attach(GTK_GRID(grid), self->problem, 0, 3, 2, 1);
    gtk_grid_attach(GTK_GRID(grid), apply, 0, 4, 2, 1);
    g_signal_connect_swapped(apply, "clicked", G_CALLBACK(apply_cb), self);
    sx_mend_accessible_names(popover);
    return popover;
}
