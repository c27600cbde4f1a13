#include "app/widgets/accessible-names.h"

#include <glib/gi18n.h>

static GList *list_labels(GtkWidget *widget, GList *labels)
{
    for (GtkWidget *child = gtk_widget_get_last_child(widget); child; child = gtk_widget_get_prev_sibling(child))
        if (GTK_IS_LABEL(child))
            labels = g_list_prepend(labels, child);
        else if (!GTK_IS_BUTTON(child))
            labels = list_labels(child, labels);
    return labels;
}

static void name_after(GtkWidget *widget, GList *others)
{
    g_auto(GValue) value = G_VALUE_INIT;
    g_value_set_pointer(g_value_init(&value, G_TYPE_POINTER), others);
    gtk_accessible_update_relation_value(GTK_ACCESSIBLE(widget), 1,
                                         (GtkAccessibleRelation[]){GTK_ACCESSIBLE_RELATION_LABELLED_BY}, &value);
    gtk_accessible_reset_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL);
}

void sx_name_after_labels(GtkWidget *widget)
{
    GList *labels = list_labels(widget, NULL);
    if (labels)
        name_after(widget, labels);
}

void sx_mend_accessible_names(GtkWidget *widget)
{
    if (GTK_IS_DROP_DOWN(widget)) {
        name_after(gtk_widget_get_first_child(widget), g_list_prepend(NULL, widget));
        return;
    }
    if (GTK_IS_BUTTON(widget)) {
        if (g_strcmp0(gtk_button_get_icon_name(GTK_BUTTON(widget)), "window-close-symbolic") == 0)
            gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL, _("Close"), -1);
        sx_name_after_labels(widget);
        return;
    }
    if (GTK_IS_EXPANDER(widget) && gtk_expander_get_label_widget(GTK_EXPANDER(widget)))
        name_after(widget, g_list_prepend(NULL, gtk_expander_get_label_widget(GTK_EXPANDER(widget))));
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child; child = gtk_widget_get_next_sibling(child))
        sx_mend_accessible_names(child);
}
