/* The entry holds the whole list, and a scenario's check box adds its name to that or takes it out. */
#include "app/dialogs/panel-choices.h"

#include "app/widgets/widgets.h"
#include "document/comparing.h"

#include <glib/gi18n.h>

enum { MOST_LISTED = 24 };

typedef struct {
    SxPanelsChosen *chosen;
    void *data;
    GtkWidget *entry, *columns, *scenarios;
    bool updating;
} Choices;

static GStrv list_items(const Choices *self)
{
    GStrv items = g_strsplit(gtk_editable_get_text(GTK_EDITABLE(self->entry)), ";", -1);
    for (char **item = items; *item; item++)
        g_strstrip(*item);
    return items;
}

static const char *item_of(GtkWidget *check)
{
    return g_object_get_data(G_OBJECT(check), "item");
}

static void changed_cb(Choices *self)
{
    g_auto(GStrv) items = list_items(self);
    const bool was_updating = self->updating;
    self->updating = true;
    for (GtkWidget *check = gtk_widget_get_first_child(self->scenarios); check;
         check = gtk_widget_get_next_sibling(check))
        gtk_check_button_set_active(GTK_CHECK_BUTTON(check),
                                    g_strv_contains((const char *const *)items, item_of(check)));
    self->updating = was_updating;
    if (!was_updating)
        self->chosen(self->data);
}

static void toggled_cb(Choices *self, GtkWidget *check)
{
    if (self->updating)
        return;
    g_auto(GStrv) items = list_items(self);
    g_autoptr(GString) list = g_string_new(NULL);
    for (char **item = items; *item; item++)
        if (**item && strcmp(*item, item_of(check)) != 0)
            g_string_append_printf(list, "%s%s", list->len ? "; " : "", *item);
    if (gtk_check_button_get_active(GTK_CHECK_BUTTON(check)))
        g_string_append_printf(list, "%s%s", list->len ? "; " : "", item_of(check));
    gtk_editable_set_text(GTK_EDITABLE(self->entry), list->str);
}

static void add_scenarios(Choices *self, const SxModel *model)
{
    for (guint k = 0; k < MIN(model->scenarios->len, MOST_LISTED); k++) {
        const char *name = g_array_index(model->scenarios, SxSettings, k).name;
        g_autofree char *own = g_strdup_printf("compare-%u", k + 1);
        GtkWidget *check = g_object_new(GTK_TYPE_CHECK_BUTTON, "child", sx_label_new(name, ""), "name", own, NULL);
        sx_widget_set_label(check, name);
        g_object_set_data_full(G_OBJECT(check), "item",
                               strpbrk(name, ";#") ? g_strdup_printf("%u", k + 1) : g_strdup(name), g_free);
        gtk_box_append(GTK_BOX(self->scenarios), check);
        g_signal_connect_swapped(check, "toggled", G_CALLBACK(toggled_cb), self);
    }
}

GtkWidget *sx_panel_choices_new(const SxModel *model, SxPanelsChosen *chosen, void *data)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 4);
    Choices *self = sx_widget_state(box, sizeof *self);
    *self = (Choices){
        chosen, data,
        g_object_new(GTK_TYPE_ENTRY, "name", "compare", "placeholder-text", _("Compare: K = 20; K = 25"), NULL),
        sx_drop_down_new(_("Columns")), gtk_box_new(GTK_ORIENTATION_VERTICAL, 0)};
    g_autoptr(GtkStringList) counts = gtk_string_list_new((const char *[]){_("Automatic layout"), NULL});
    for (int k = 1; k <= SX_MAX_COLUMNS; k++) {
        g_autofree char *title = g_strdup_printf(ngettext("%d column", "%d columns", (unsigned long)k), k);
        gtk_string_list_append(counts, title);
    }
    g_object_set(self->columns, "name", "columns", "model", counts, NULL);
    sx_widget_set_label(self->entry, _("Scenarios or values to compare"));
    add_scenarios(self, model);
    gtk_box_append(GTK_BOX(box), self->entry);
    gtk_box_append(GTK_BOX(box), g_object_new(GTK_TYPE_EXPANDER, "name", "compare-scenarios", "label", _("Scenarios"),
                                              "child", self->scenarios, "visible", model->scenarios->len > 0, NULL));
    gtk_box_append(GTK_BOX(box), self->columns);
    sx_widget_follow(box, self->entry, "changed", G_CALLBACK(changed_cb), self);
    sx_widget_follow(box, self->columns, "notify::selected", G_CALLBACK(changed_cb), self);
    return box;
}

void sx_panel_choices_show(GtkWidget *choices, const SxFigure *figure)
{
    Choices *self = g_object_get_data(G_OBJECT(choices), "state");
    self->updating = true;
    gtk_editable_set_text(GTK_EDITABLE(self->entry), figure->compared);
    gtk_drop_down_set_selected(GTK_DROP_DOWN(self->columns), (guint)figure->columns);
    self->updating = false;
}

bool sx_panel_choices_read(GtkWidget *choices, const SxDocument *document, SxFigure *figure, GError **error)
{
    const Choices *self = g_object_get_data(G_OBJECT(choices), "state");
    figure->columns = (int)gtk_drop_down_get_selected(GTK_DROP_DOWN(self->columns));
    gtk_widget_set_visible(self->columns, figure->columns > 0 || __builtin_popcount(figure->panels) > 1 ||
                                              *gtk_editable_get_text(GTK_EDITABLE(self->entry)));
    return sx_figure_set_compared(figure, document, gtk_editable_get_text(GTK_EDITABLE(self->entry)), error);
}
