#include "app/widgets/widgets.h"

#include "app/widgets/accessible-names.h"
#include "base/number.h"
#include "plot/drawing/text.h"

void *sx_widget_state(GtkWidget *widget, size_t size)
{
    void *state = g_malloc0(size);
    g_object_set_data_full(G_OBJECT(widget), "state", state, g_free);
    return state;
}

void sx_widget_listen(GtkWidget *widget, void *controller, void *data, ...)
{
    va_list pairs;
    va_start(pairs, data);
    for (const char *signal; (signal = va_arg(pairs, const char *));)
        g_signal_connect_swapped(controller, signal, va_arg(pairs, GCallback), data);
    va_end(pairs);
    gtk_widget_add_controller(widget, controller);
}

void sx_widget_follow(GtkWidget *widget, void *instance, const char *signal, GCallback handler, void *data)
{
    GClosure *closure = g_cclosure_new_swap(handler, data, NULL);
    g_object_watch_closure(G_OBJECT(widget), closure);
    g_signal_connect_closure(instance, signal, closure, FALSE);
}

void sx_widget_set_label(GtkWidget *widget, const char *accessible_label)
{
    gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL, accessible_label, -1);
}

void sx_box_clear(GtkWidget *box)
{
    for (GtkWidget *child; (child = gtk_widget_get_first_child(box));)
        if (GTK_IS_GRID(box))
            gtk_grid_remove(GTK_GRID(box), child);
        else
            gtk_box_remove(GTK_BOX(box), child);
}

static GtkWidget *with_classes(GtkWidget *widget, const char *classes)
{
    g_auto(GStrv) names = g_strsplit(classes, " ", -1);
    for (char **name = names; *name; name++)
        gtk_widget_add_css_class(widget, *name);
    return widget;
}

GtkWidget *sx_label_new(const char *text, const char *classes)
{
    return with_classes(g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "wrap", TRUE, "wrap-mode",
                                     PANGO_WRAP_WORD_CHAR, "max-width-chars", 20, NULL),
                        classes);
}

GtkWidget *sx_line_new(const char *classes)
{
    return with_classes(g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars",
                                     8, "hexpand", TRUE, NULL),
                        classes);
}

void sx_label_set_text(GtkWidget *label, const char *text)
{
    gtk_widget_set_visible(label, *text);
    if (strcmp(gtk_label_get_label(GTK_LABEL(label)), text) != 0)
        gtk_label_set_text(GTK_LABEL(label), text);
}

void sx_label_set_markup(GtkWidget *label, const char *markup)
{
    gtk_widget_set_visible(label, *markup);
    if (strcmp(gtk_label_get_label(GTK_LABEL(label)), markup) != 0)
        gtk_label_set_markup(GTK_LABEL(label), markup);
}

GtkWidget *sx_icon_button_new(const char *icon, const char *tooltip)
{
    GtkWidget *button =
        g_object_new(GTK_TYPE_BUTTON, "icon-name", icon, "tooltip-text", tooltip, "valign", GTK_ALIGN_CENTER, NULL);
    sx_widget_set_label(button, tooltip);
    return with_classes(button, "flat small");
}

static void set_up_item_cb(GtkListItemFactory *factory, GtkListItem *item)
{
    gtk_list_item_set_child(item, g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END,
                                               "max-width-chars", 40, NULL));
}

static void bind_item_cb(GtkListItemFactory *factory, GtkListItem *item)
{
    gtk_label_set_text(GTK_LABEL(gtk_list_item_get_child(item)),
                       gtk_string_object_get_string(gtk_list_item_get_item(item)));
}

GtkWidget *sx_drop_down_new(const char *accessible_label)
{
    g_autoptr(GtkListItemFactory) factory = gtk_signal_list_item_factory_new();
    g_signal_connect(factory, "setup", G_CALLBACK(set_up_item_cb), NULL);
    g_signal_connect(factory, "bind", G_CALLBACK(bind_item_cb), NULL);
    GtkWidget *drop_down = g_object_new(GTK_TYPE_DROP_DOWN, "factory", factory, "tooltip-text", accessible_label, NULL);
    sx_widget_set_label(drop_down, accessible_label);
    sx_mend_accessible_names(drop_down);
    return drop_down;
}

GtkWidget *sx_section_new(const char *heading, GtkWidget *end)
{
    GtkWidget *section = gtk_box_new(GTK_ORIENTATION_VERTICAL, 6), *head = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6),
              *title = sx_line_new("heading");
    sx_label_set_text(title, heading);
    gtk_box_append(GTK_BOX(head), title);
    if (end)
        gtk_box_append(GTK_BOX(head), end);
    gtk_box_append(GTK_BOX(section), head);
    return section;
}

char *sx_symbol_markup(const char *name)
{
    g_autofree char *symbol = sx_name_markup(name);
    return g_strdup_printf("<span face='" SX_FIGURE_FONT "' size='122%%'>%s</span>", symbol);
}

GtkWidget *sx_symbol_check_new(const char *kind, const char *name, const char *suffix, const char *purpose)
{
    g_autofree char *symbol = sx_symbol_markup(name), *markup = g_strconcat(symbol, suffix, NULL),
                    *id = g_strconcat(kind, "-", name, NULL), *spoken = g_strconcat(purpose, ": ", name, suffix, NULL);
    GtkWidget *label = sx_line_new(""), *check = g_object_new(GTK_TYPE_CHECK_BUTTON, "child", label, "name", id, NULL);
    sx_label_set_markup(label, markup);
    sx_widget_set_label(check, spoken);
    g_object_set_data_full(G_OBJECT(check), "symbol", g_strdup(name), g_free);
    return check;
}

bool sx_is_cancelled(const void *cancellable)
{
    return g_cancellable_is_cancelled((GCancellable *)cancellable);
}
